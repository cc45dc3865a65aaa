import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

import zogrid

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session", autouse=True)
def program(tmp_path_factory):
    """The program of this checkout, unless ZOGRID_TESTBED names another."""
    with pytest.MonkeyPatch.context() as patch:
        if not os.environ.get("ZOGRID_TESTBED"):
            path = tmp_path_factory.mktemp("bin") / "testbed"
            subprocess.run(["go", "build", "-o", path, "./cmd/testbed"], cwd=ROOT, check=True)
            patch.setenv("ZOGRID_TESTBED", str(path))
        patch.setenv("PYTHONPATH", str(Path(zogrid.__file__).parents[1]), prepend=os.pathsep)
        yield os.environ["ZOGRID_TESTBED"]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def script():
    """Write a Python program, and return the command that runs it."""
    def write(text, name="script.py"):
        Path(name).write_text(text)
        return f'"{sys.executable}" "{Path(name).absolute()}"'
    return write


@pytest.fixture
def simulator(script):
    """A simulator of 1/x on [0, 2], which raises at 0 and crashes at 2."""
    return script(f"""
import os, runpy
client = runpy.run_path({str(ROOT / "examples/python/zogrid.py")!r})
client["run_simulator"](lambda x: os._exit(3) if x[0] == 2 else (1 / x[0], []), [0], [2], 0)
""", "simulator.py")


@pytest.fixture
def eventually():
    def wait(condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.02)
    return wait
