"""The testbed's commands as calls."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Iterator, Mapping, Sequence

from ._errors import AlreadyStored, Error
from ._inputs import Inputs
from ._invocation import Invocation
from ._opening import open
from ._options import AnyPath, flags
from ._problem import Problem
from ._program import output_of, warn
from ._results import PowerFlow, Ranking, Results
from ._tuning import Tuning


def _absolute(*paths: AnyPath) -> list[str]:
    return [os.path.abspath(path) for path in paths]  # and so never taken for a flag


def _results(invocation: Invocation, folders: list[str]) -> Results:
    """Some failed or missing runs are a warning. If no run is sound, that is an error."""
    digest, error = invocation.call()
    if error and all(run.get("error") or run["stop"] == "interrupted" for run in digest["runs"]):
        raise error
    if error:
        warn(str(error))
    return Results(digest, [Path(folder) for folder in folders], invocation.export, invocation.inputs)


def _experiment(command: str, file: AnyPath | None, out: AnyPath | None, options: Mapping[str, object]) -> Results:
    inputs = Inputs.beside(out)
    if out is None:
        out = inputs.scratch.path / "results"  # figures are drawn from stored runs
    return _results(Invocation(command, {**options, "out": out}, inputs, file), _absolute(out))


def run(*, out: AnyPath | None = None, **options: object) -> Results:
    """Run one method, with the options of `testbed run`. alg is a name, a function or a Method."""
    return _experiment("run", None, out, options)


def compare(file: AnyPath | None = None, *, out: AnyPath | None = None, **options: object) -> Results:
    """Compare methods, from an experiment file or the options of `testbed compare`, such as alg=[mine, "zosqp"]."""
    return _experiment("compare", file, out, options)


def tune(alg: object, *, search: Mapping[str, Sequence[object]] | None = None, save: AnyPath | None = None,
         **options: object) -> Tuning:
    """Search a method's settings, as in search={"step": (0.01, 1)}, with the options of `testbed tune`.

    The result can be given as alg to the other calls. save names an experiment file to write.
    """
    inputs = Inputs(Path(save).parent if save else None)
    invocation = Invocation("tune", {**options, "alg": alg, "search": search, "save": save}, inputs)
    output, error = invocation.call()
    if error:
        raise error
    return Tuning(output, invocation.methods)


def bench(alg: object, *, out: AnyPath | None = None, **options: object) -> Ranking:
    """Run a method on the benchmark suite and rank it, with the options of `testbed bench`."""
    board, error = Invocation("bench", {**options, "alg": alg, "out": out}, Inputs.beside(out)).call()
    ranking = Ranking(board)
    own = [record for record in ranking.records() if not record["built_in"]]
    problems = {track["name"]: track["problems"] for track in board["tracks"]}
    if error and all(record["failed"] == problems[record["track"]] for record in own):
        raise error
    if error:
        warn(str(error))
    return ranking


def report(*folders: AnyPath, **options: object) -> Results:
    """Merge the runs that are stored in or below the folders, and write their tables, figures and page."""
    invocation = Invocation("report", options, Inputs())
    invocation.arguments += _absolute(*folders)
    return _results(invocation, _absolute(*folders))


def pf(**options: object) -> PowerFlow:
    """Solve one power flow, with the options of `testbed pf`."""
    inputs = Inputs()
    arguments = ["pf", *flags(inputs.with_networks(options))]
    return PowerFlow(json.loads(output_of([*arguments, "-json"])), arguments, inputs)


def suite(track: str | None = None, *, suite: str | None = None, **options: object) -> Iterator[Problem]:
    """Open each problem of a benchmark suite, or of one track, and close it when the next is asked for.

    The options, such as out and label, go to zogrid.open. Runs that are already in out are skipped.
    """
    listing = json.loads(output_of(["bench", "-list", "-json", *flags({"suite": suite, "track": track})]))
    skipped = 0
    for item in listing["problems"]:
        fixed = {name: value for name, value in item.items() if name not in ("id", "track")}
        if clash := sorted(fixed.keys() & options.keys()):
            raise Error(f"the suite fixes {' and '.join(clash)}")
        try:
            problem = open(**fixed, **options)
        except AlreadyStored:
            skipped += 1
            continue
        with problem:
            yield problem
    if skipped:
        warn(f"{skipped} runs were already stored, and were skipped: replace=True makes them again")


def rank(*folders: AnyPath, **options: object) -> Ranking:
    """Rank the suite's runs that are stored in or below the folders among the built-in methods."""
    return Ranking(json.loads(output_of(["bench", "-json", *flags(options), *_absolute(*folders)])))
