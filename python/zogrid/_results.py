"""What the commands return: their JSON as a dict, with records for pandas and figures for a notebook."""

from __future__ import annotations

import os
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Mapping, Sequence

from ._errors import Error
from ._inputs import Inputs
from ._output import Output, Record, flat
from ._program import output_of

if TYPE_CHECKING:
    import pandas

_ZERO_BY_DEFAULT = ("delay", "dropout", "meter_noise", "model_error")


@dataclass(frozen=True)
class Figure:
    """A picture, which a notebook shows as the value of a cell."""

    name: str
    png: bytes = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_bytes(self.png)

    def _repr_png_(self) -> bytes:
        return self.png


def _method(nested: Mapping[str, Any]) -> Record:
    """The JSON has `told` only where `grey_box` does not say it all."""
    return {**flat(nested), "told": nested.get("told") or ("grey box" if nested["grey_box"] else "black box")}


class Results(Output):
    """What `-json` prints of an experiment."""

    def __init__(self, digest: Mapping[str, Any], folders: Sequence[Path], export: Path | None = None,
                 inputs: Inputs | None = None) -> None:
        super().__init__(digest)
        self._folders, self._export = folders, export
        self._inputs = inputs  # whose temporary files last as long as it does

    def records(self) -> list[Record]:
        """Return a flat record per run, with its problem's scenario, case, instance, day, budget and conditions."""
        about, conditions = ("scenario", "case", "instance", "day_seed", "budget"), self._conditions()
        problems = {problem["id"]: {**{name: problem.get(name) for name in about}, **conditions[problem["group"]]}
                    for problem in self["problems"]}
        return [{**problems[run["problem"]], **_method(run)} for run in self["runs"]]

    def summary(self) -> list[Record]:
        """Return a flat record per method and group of problems, with the group's conditions."""
        conditions = self._conditions()
        return [{**_method(method), **conditions.get(method["group"], {})} for method in self["summary"]]

    def differences(self) -> list[Record]:
        """Return a record per group and pair of methods: the median of their paired differences, with its interval."""
        return [flat(difference) for difference in self.get("differences", ())]

    def _conditions(self) -> dict[str, Record]:
        """Return each group's conditions under their keywords. The JSON leaves out one that is at its default."""
        stated = {problem["group"]: {"noise": problem.get("noise"), **{
            each["name"].replace("-", "_"): each["text"] if each.get("value") is None else each["value"]
            for each in problem.get("conditions", ())}} for problem in self["problems"]}
        defaults = {name: 0 if name in _ZERO_BY_DEFAULT else None for conditions in stated.values() for name in conditions}
        return {group: {**defaults, **conditions} for group, conditions in stated.items()}

    def steps(self) -> pandas.DataFrame:
        """Return a row per query or step, of runs that were made with export=True or export="FILE.csv". It needs pandas."""
        if not self._export:
            raise Error("steps are kept only on request: make the runs with export=True")
        import pandas

        steps = pandas.read_csv(self._export, float_precision="round_trip", keep_default_na=False, na_values=[""],
                                dtype={"problem": str, "method": str})
        # The file guards a label such as "+momentum" from spreadsheets with an apostrophe.
        labels = {run["label"] for run in self["runs"]}
        steps["method"] = steps["method"].map(lambda label: label if label in labels else label.removeprefix("'"))
        return steps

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


class Ranking(Output):
    """What `testbed bench -json` prints."""

    def records(self) -> list[Record]:
        """Return a flat record per track and method."""
        return [{"track": track["name"], **flat(entry)} for track in self["tracks"] for entry in track["ranking"]]

    def _shown(self) -> list[Record]:
        names = "track rank label told score_value score_low score_high failed wins"
        return [{name: record.get(name) for name in names.split()} for record in self.records()]


class PowerFlow(Output):
    """What `testbed pf -json` prints."""

    def __init__(self, solution: Mapping[str, Any], arguments: list[str], inputs: Inputs | None = None) -> None:
        super().__init__(solution)
        self._arguments, self._inputs = arguments, inputs

    def records(self) -> list[Record]:
        """Return a record per bus, or per node of a three-phase circuit."""
        return [flat(place) for place in self.get("nodes") or self.get("buses") or ()]

    def figure(self) -> Figure:
        """Draw the voltages, or the nose curve."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "pf.png")
            output_of([*self._arguments, f"-plot={path}"])
            return Figure(path.stem, path.read_bytes())

    def _shown(self) -> list[Record]:
        return [{"name": name, "value": value} for name, value in flat(self).items() if name != "format"]
