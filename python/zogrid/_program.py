"""Finding, starting and ending the program."""

from __future__ import annotations

import contextlib
import io
import os
import shutil
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Mapping, cast

from ._errors import AlreadyStored, Error, TestbedWarning

_WARNING = "warning: "


def find_program() -> str:
    """Return the program that ZOGRID_TESTBED names, else the wheel's own, else the one on the PATH."""
    if named := os.environ.get("ZOGRID_TESTBED"):
        if found := shutil.which(named):
            return found
        raise Error(f"ZOGRID_TESTBED is {named!r}, which is not a program")
    if found := shutil.which("testbed", path=Path(__file__).with_name("bin")) or shutil.which("testbed"):
        return found
    raise Error("the program testbed was not found: install zogrid's wheel, put testbed on the PATH, or set ZOGRID_TESTBED")


def _environment(added: Mapping[str, str]) -> dict[str, str]:
    environment = {**os.environ, **added, "ZOGRID_OWNER": str(os.getpid())}
    home = Path(__file__).parents[1]
    if home.name not in ("site-packages", "dist-packages"):  # a method's process must find this package too
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(home)]))
    return environment


class Program:
    """A running testbed, which cannot outlive this process."""

    def __init__(self, arguments: list[str], environment: Mapping[str, str] | None = None) -> None:
        command = [find_program(), *arguments]
        self._log = tempfile.TemporaryFile("a+b")  # a pipe that nobody reads would fill
        self._warned = 0
        own_group = 0
        if sys.platform == "win32":
            own_group = subprocess.CREATE_NEW_PROCESS_GROUP
        try:
            # In a group of its own, so that Ctrl-C reaches Python alone, which decides what to end.
            self._process = subprocess.Popen(
                command, bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._log,
                env=_environment(environment or {}), start_new_session=True, creationflags=own_group,
            )
        except OSError as error:
            self._log.close()
            raise Error(f"cannot start {command[0]}: {error}") from error
        self.input, self.output = cast(io.FileIO, self._process.stdin), cast(io.FileIO, self._process.stdout)

    def _lines(self) -> list[str]:
        self._log.seek(0)
        return self._log.read().decode(errors="replace").splitlines()

    def pass_on_warnings(self) -> None:
        lines = self._lines()
        fresh, self._warned = lines[self._warned:], len(lines)
        for line in fresh:
            if line.startswith(_WARNING):
                warn(line.removeprefix(_WARNING))

    def wait(self) -> Error | None:
        """Wait for the end, and return the program's complaint if it failed."""
        try:
            code = self._process.wait()
            self.pass_on_warnings()
            said = "\n".join(line.removeprefix("testbed: ") for line in self._lines() if not line.startswith(_WARNING))
        finally:
            self.stop()
        if code == 0:
            return None
        if code < 0 or not said:
            return Error(f"the testbed ended with status {code}\n{said}".strip())
        return AlreadyStored(said) if "already holds this run" in said else Error(said)

    def stop(self) -> None:
        """End the program now, if it is still running."""
        self._process.terminate()
        try:
            self._process.wait(timeout=5)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        for stream in self.input, self.output, self._log:
            with contextlib.suppress(OSError):
                stream.close()


def warn(text: str) -> None:
    """Warn at the user's own line."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, TestbedWarning, stacklevel=level)


def call(arguments: list[str], environment: Mapping[str, str] | None = None) -> tuple[bytes, Error | None]:
    """Run a command to its end, and return what it printed and its complaint, if any."""
    program = Program(arguments, environment)
    try:
        return program.output.readall(), program.wait()
    finally:
        program.stop()


def output_of(arguments: list[str]) -> bytes:
    output, error = call(arguments)
    if error:
        raise error
    return output
