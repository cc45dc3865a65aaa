"""The testbed's commands as calls."""

from __future__ import annotations

import json
import os
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import Iterator, Mapping, Union

from ._errors import AlreadyStored, Error
from ._problem import Problem, open
from ._program import call, flags, output_of, warn
from ._results import PowerFlow, Ranking, Results

AnyPath = Union[str, "os.PathLike[str]"]


def _absolute(*paths: AnyPath) -> list[str]:
    return [os.path.abspath(path) for path in paths]  # and so never taken for a flag


def _results(arguments: list[str], folders: list[str]) -> Results:
    """Some failed or missing runs are a warning. If no run is sound, that is an error."""
    output, error = call([*arguments, "-json"])
    if error and not output:
        raise error
    results = Results(json.loads(output), [Path(folder) for folder in folders])
    if error and all(run.get("error") or run["stop"] == "interrupted" for run in results["runs"]):
        raise error
    if error:
        warn(str(error))
    return results


def _experiment(arguments: list[str], out: AnyPath | None, options: Mapping[str, object]) -> Results:
    if out is not None:
        return _results([*arguments, *flags({**options, "out": out})], _absolute(out))
    scratch = tempfile.mkdtemp(prefix="zogrid-")  # figures are drawn from stored runs
    try:
        results = _experiment(arguments, scratch, options)
    except BaseException:
        shutil.rmtree(scratch, ignore_errors=True)
        raise
    weakref.finalize(results, shutil.rmtree, scratch, ignore_errors=True)
    return results


def run(*, out: AnyPath | None = None, **options: object) -> Results:
    """Run one built-in method, with the options of `testbed run`."""
    return _experiment(["run"], out, options)


def compare(file: AnyPath | None = None, *, out: AnyPath | None = None, **options: object) -> Results:
    """Compare methods, from an experiment file or the options of `testbed compare`, such as alg=["zobceg", "zosqp"]."""
    return _experiment(["compare", *(_absolute(file) if file else ())], out, options)


def report(*folders: AnyPath, **options: object) -> Results:
    """Merge the runs that are stored in or below the folders, and write their tables, figures and page."""
    return _results(["report", *flags(options), *_absolute(*folders)], _absolute(*folders))


def pf(**options: object) -> PowerFlow:
    """Solve one power flow, with the options of `testbed pf`."""
    arguments = ["pf", *flags(options)]
    return PowerFlow(json.loads(output_of([*arguments, "-json"])), arguments)


def suite(track: str | None = None, **options: object) -> Iterator[Problem]:
    """Open each problem of the benchmark suite, or of one track, and close it when the next is asked for.

    The options, such as out and label, go to zogrid.open. Runs that are already in out are skipped.
    """
    listing = json.loads(output_of(["bench", "-list", "-json", *flags({"track": track})]))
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
