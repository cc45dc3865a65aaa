"""What the commands return: their JSON as a dict, with records for pandas and figures for a notebook."""

from __future__ import annotations

import html
import os
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Dict, Iterable, Mapping, Sequence

from ._errors import Error
from ._program import output_of

Record = Dict[str, Any]


@dataclass(frozen=True)
class Figure:
    """A picture, which a notebook shows as the value of a cell."""

    name: str
    png: bytes = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_bytes(self.png)

    def _repr_png_(self) -> bytes:
        return self.png


def _flat(nested: Mapping[str, Any], prefix: str = "") -> Record:
    """Name inner fields as outer_inner, and leave lists out."""
    record: Record = {}
    for name, value in nested.items():
        if isinstance(value, dict):
            record.update(_flat(value, f"{prefix}{name}_"))
        elif not isinstance(value, list):
            record[prefix + name] = value
    return record


def _method(nested: Mapping[str, Any]) -> Record:
    """The JSON has `told` only where `grey_box` does not say it all."""
    return {**_flat(nested), "told": nested.get("told") or ("grey box" if nested["grey_box"] else "black box")}


class _Output(Dict[str, Any]):
    """A command's JSON, which shows as a short table."""

    def _shown(self) -> list[Record]:
        raise NotImplementedError

    def _cells(self) -> list[list[str]]:
        def text(value: object) -> str:
            return "-" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)

        records = self._shown()
        names = list(dict.fromkeys(name for record in records for name, value in record.items() if value is not None))
        return [names, *([text(record.get(name)) for name in names] for record in records)]

    def __repr__(self) -> str:
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)

    def _repr_html_(self) -> str:
        def row(tag: str, cells: Iterable[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        names, *rows = self._cells()
        return "<table>" + row("th", names) + "".join(row("td", cells) for cells in rows) + "</table>"


class Results(_Output):
    """What `-json` prints of an experiment."""

    def __init__(self, digest: Mapping[str, Any], folders: Sequence[Path]) -> None:
        super().__init__(digest)
        self._folders = folders

    def records(self) -> list[Record]:
        """Return a flat record per run, with its problem's scenario, case, instance, noise and budget."""
        about = ("scenario", "case", "instance", "noise", "budget")
        problems = {problem["id"]: {name: problem.get(name) for name in about} for problem in self["problems"]}
        return [{**problems[run["problem"]], **_method(run)} for run in self["runs"]]

    def summary(self) -> list[Record]:
        """Return a flat record per method and group of problems."""
        return [_method(method) for method in self["summary"]]

    def figures(self) -> dict[str, Figure]:
        """Draw the report's figures of all that is stored in the results' folder."""
        if not self._folders:
            raise Error("figures are drawn from stored runs: open the problem with out=FOLDER")
        with tempfile.TemporaryDirectory() as into:
            output_of(["report", f"-into={into}", *map(str, self._folders)])
            return {path.stem: Figure(path.stem, path.read_bytes()) for path in sorted(Path(into).rglob("*.png"))}

    def _shown(self) -> list[Record]:
        if len(self["runs"]) == 1:
            records, names = self.records(), "problem label told queries stop objective gap violation solved_at live_regret"
        elif self.get("live"):
            records, names = self.summary(), "group label told runs failed live_regret_median live_priced_mean_median"
        else:
            records, names = self.summary(), "group label told runs solved failed solved_at_median gap violation"
        return [{name: record.get(name) for name in names.split()} for record in records]


class Ranking(_Output):
    """What `testbed bench -json` prints."""

    def records(self) -> list[Record]:
        """Return a flat record per track and method."""
        return [{"track": track["name"], **_flat(entry)} for track in self["tracks"] for entry in track["ranking"]]

    def _shown(self) -> list[Record]:
        names = "track rank label told score_value score_low score_high failed wins"
        return [{name: record.get(name) for name in names.split()} for record in self.records()]


class PowerFlow(_Output):
    """What `testbed pf -json` prints."""

    def __init__(self, solution: Mapping[str, Any], arguments: list[str]) -> None:
        super().__init__(solution)
        self._arguments = arguments

    def records(self) -> list[Record]:
        """Return a record per bus, or per node of a three-phase circuit."""
        return [_flat(place) for place in self.get("nodes") or self.get("buses") or ()]

    def figure(self) -> Figure:
        """Draw the voltages, or the nose curve."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "pf.png")
            output_of([*self._arguments, f"-plot={path}"])
            return Figure(path.stem, path.read_bytes())

    def _shown(self) -> list[Record]:
        return [{"name": name, "value": value} for name, value in _flat(self).items() if name != "format"]
