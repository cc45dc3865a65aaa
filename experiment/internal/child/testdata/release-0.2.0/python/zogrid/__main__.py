"""The command `testbed`, and `python -m zogrid`."""

import os
import subprocess
import sys

from ._errors import Error
from ._program import find_program


def main() -> None:
    try:
        command = [find_program(), *sys.argv[1:]]
    except Error as error:
        sys.exit(str(error))
    if os.name == "nt":  # where exec does not wait
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


if __name__ == "__main__":
    main()
