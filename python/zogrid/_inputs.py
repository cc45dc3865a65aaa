"""Files that stand for Python objects, since the testbed reads only files."""

from __future__ import annotations

import hashlib
import json
import os
import re
import shutil
import sys
import tempfile
import uuid
import weakref
from pathlib import Path
from typing import Mapping

from ._errors import Error
from ._options import as_list


class Scratch:
    """A temporary folder, which is made when first needed and lasts as long as this object."""

    def __init__(self) -> None:
        self._path: Path | None = None

    @property
    def path(self) -> Path:
        if not self._path:
            self._path = Path(tempfile.mkdtemp(prefix="zogrid-"))
            weakref.finalize(self, _remove, self._path, os.getpid())
        return self._path


def _remove(folder: Path, owner: int) -> None:
    if os.getpid() == owner:  # and not a forked copy
        shutil.rmtree(folder, ignore_errors=True)


class Inputs:
    """The files of one call. They are kept beside its stored results, so that it can be repeated without this process."""

    def __init__(self, kept_in: Path | None = None) -> None:
        self.scratch, self._kept_in = Scratch(), kept_in

    @classmethod
    def beside(cls, out: object) -> Inputs:
        return cls(Path(os.fsdecode(out), "inputs") if out and isinstance(out, (str, os.PathLike)) else None)

    @property
    def folder(self) -> Path:
        return self._kept_in or self.scratch.path

    def write(self, name: str, suffix: str, data: bytes, identity: bytes | None = None) -> Path:
        """Write a file whose name follows from its content, or from what decides its content."""
        stem = re.sub(r"[^A-Za-z0-9_]+", "-", name).strip("-")[:40] or "unnamed"
        path = self.folder / f"{stem}-{hashlib.sha256(identity or data).hexdigest()[:10]}{suffix}"
        draft = path.with_name(f".{uuid.uuid4().hex}.draft")  # other processes may be reading it
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(data)
            draft.replace(path)
        except OSError as error:
            raise Error(f"{name} cannot be stored in {path.parent}: {error}") from None
        return path

    def export(self, given: object) -> Path | None:
        """Return the file that the option export means."""
        if isinstance(given, (str, os.PathLike)):
            return Path(os.path.abspath(given))
        return self.scratch.path / "steps.csv" if given else None

    def with_networks(self, options: Mapping[str, object]) -> dict[str, object]:
        """Return the options with a file in place of each pandapower network."""
        if options.get("case") is None:
            return dict(options)
        cases = [self._network(case) if isinstance(case, Mapping) else case for case in as_list(options["case"])]
        return {**options, "case": cases}

    def _network(self, net: Mapping[str, object]) -> Path:
        """Whoever has a network has imported pandapower, and its own writer knows its version."""
        to_json = getattr(sys.modules.get("pandapower"), "to_json", None)
        if not to_json or "pandapowerNet" not in (kind.__name__ for kind in type(net).__mro__):
            raise Error(f"case is a {type(net).__name__}: give a built-in case, a file, or a pandapower network")
        tree = json.loads(to_json(net))
        if isinstance(tables := tree["_object"], dict):  # solving a network must not make it another
            tree["_object"] = {name: tables[name] for name in sorted(tables) if not _is_result(name)}
        return self.write(str(net.get("name") or "net"), ".json", json.dumps(tree).encode())


def _is_result(table: str) -> bool:
    return table.startswith("res_") or table.endswith("converged")
