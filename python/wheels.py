"""Builds zogrid's wheel, with the program in it. It needs Go, and nothing from PyPI.

pip calls this as its build backend. scripts/release runs it on a program built for any system:

    python3 python/wheels.py FOLDER PROGRAM OS/ARCH NOTICES
"""

from __future__ import annotations

import base64
import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

PYTHON = Path(__file__).resolve().parent
ROOT = PYTHON.parent
VERSION = re.findall(r'const Release = "(.+)"', (ROOT / "internal/version/version.go").read_text("utf-8"))[0]
INFO = f"zogrid-{VERSION}.dist-info"
NOTICES = "THIRD-PARTY-NOTICES.txt"

METADATA = f"""\
Metadata-Version: 2.1
Name: zogrid
Version: {VERSION}
Summary: A testbed for zeroth-order optimisation on power grids
License: MIT; the bundled program includes the work of others, under the licences in {NOTICES}
Classifier: Typing :: Typed
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
Provides-Extra: gym
Requires-Dist: gymnasium>=1.0; extra == "gym"
Provides-Extra: pandas
Requires-Dist: pandas; extra == "pandas"
"""

# The program is linked statically, so it runs with either C library. Go 1.26 needs macOS 12.
PLATFORMS = {
    "linux/amd64": "manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
}


def _write_wheel(folder: str, platform: str, notices: bytes, files: dict[str, bytes]) -> str:
    tags = "".join(f"Tag: py3-none-{tag}\n" for tag in platform.split("."))
    files = {
        **files,
        f"{INFO}/METADATA": METADATA.encode(),
        f"{INFO}/LICENSE": (ROOT / "LICENSE").read_bytes(),
        f"{INFO}/{NOTICES}": notices,
        f"{INFO}/entry_points.txt": b"[console_scripts]\ntestbed = zogrid.__main__:main\n",
        f"{INFO}/WHEEL": f"Wheel-Version: 1.0\nGenerator: zogrid\nRoot-Is-Purelib: false\n{tags}".encode(),
    }
    record = "".join(
        f"{path},sha256={base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip('=')},{len(data)}\n"
        for path, data in files.items()
    )
    files[f"{INFO}/RECORD"] = f"{record}{INFO}/RECORD,,\n".encode()
    name = f"zogrid-{VERSION}-py3-none-{platform}.whl"
    with zipfile.ZipFile(Path(folder, name), "w") as wheel:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)  # undated, so that a build repeats byte for byte
            entry.create_system, entry.external_attr = 3, (0o100755 if "/bin/" in path else 0o100644) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return name


def _package(program: Path) -> dict[str, bytes]:
    sources = [*sorted(PYTHON.glob("zogrid/*.py")), PYTHON / "zogrid/py.typed"]
    return {**{f"zogrid/{path.name}": path.read_bytes() for path in sources}, f"zogrid/bin/{program.name}": program.read_bytes()}


def _build_program(folder: Path) -> tuple[Path, str, bytes]:
    """Return the program, built for this system, its wheel's platform, and its third-party notices."""
    if not shutil.which("go"):
        sys.exit("installing zogrid from its source needs Go on the PATH; a released wheel does not")
    system, machine, suffix = subprocess.check_output(["go", "env", "GOOS", "GOARCH", "GOEXE"], cwd=ROOT, text=True).splitlines()
    program = folder / f"testbed{suffix}"
    target, environment = f"{system}/{machine}", {**os.environ, "CGO_ENABLED": "0"}
    subprocess.run(["go", "build", "-trimpath", "-ldflags=-s -w", "-o", str(program), "./cmd/testbed"],
                   cwd=ROOT, env=environment, check=True)
    notices = subprocess.check_output(["go", "run", "-trimpath", "./internal/notices/print", "./cmd/testbed", target],
                                      cwd=ROOT, env={**environment, "GOOS": "", "GOARCH": ""})
    return program, PLATFORMS.get(target, re.sub(r"[-.]", "_", sysconfig.get_platform())), notices


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        program, platform, notices = _build_program(Path(scratch))
        return _write_wheel(wheel_directory, platform, notices, _package(program))


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    _, platform, notices = _build_program(PYTHON / "zogrid/bin")
    return _write_wheel(wheel_directory, platform, notices, {"zogrid.pth": os.fsencode(PYTHON) + b"\n"})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    name = f"zogrid-{VERSION}"
    tracked = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True).rstrip("\0").split("\0")
    with tarfile.open(Path(sdist_directory, f"{name}.tar.gz"), "w:gz") as archive, tempfile.TemporaryDirectory() as scratch:
        for path in tracked:
            archive.add(ROOT / path, f"{name}/{path}")
        Path(scratch, "PKG-INFO").write_text(METADATA, "utf-8")
        archive.add(Path(scratch, "PKG-INFO"), f"{name}/PKG-INFO")
    return f"{name}.tar.gz"


if __name__ == "__main__":
    if len(sys.argv) != 5 or sys.argv[3] not in PLATFORMS:
        sys.exit(f"usage: wheels.py FOLDER PROGRAM OS/ARCH NOTICES, with one of {', '.join(PLATFORMS)}")
    print(_write_wheel(sys.argv[1], PLATFORMS[sys.argv[3]], Path(sys.argv[4]).read_bytes(), _package(Path(sys.argv[2]))))
