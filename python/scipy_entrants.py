"""SciPy's SLSQP and COBYLA as entrants of a suite. scripts/leaderboard-scipy runs this.

Like a built-in method, each may know what kind of problem it is on, and has one choice
of settings for each track. With --trials, this prints how the candidates do on instances outside the suite.
"""

from __future__ import annotations

import argparse
import contextlib
import itertools
import json
import math
import statistics
import tempfile
import warnings
from pathlib import Path
from typing import Any, Callable, Iterator

import scipy
from scipy.optimize import minimize

import zogrid
from zogrid._program import output_of

# scale multiplies SLSQP's objective, whose curvature it takes to be 1 at first, and radius is a share of each range.
# rhobeg and tol are COBYLA's first and last radius, in radians. The first value of each list did best in the trials.
CANDIDATES: dict[str, dict[str, dict[str, list[float]]]] = {
    "slsqp": {
        "exact": {"scale": [0.5, 0.25, 1, 2], "radius": [1e-7]},
        "noisy": {"scale": [0.5, 0.1, 0.02], "radius": [0.3, 0.1, 0.5]},
        "live": {"scale": [0.5, 0.02, 0.003], "radius": [0.1, 0.02, 0.003]},
        "ideal": {"scale": [0.003, 0.02, 0.5], "radius": [0.05, 0.02, 0.007]},
        "all-conditions": {"scale": [0.02, 0.5, 2], "radius": [0.1, 0.05, 0.25]},
        "safe": {"scale": [0.5, 0.25, 0.1, 1], "radius": [1e-7]},
    },
    "cobyla": {
        "exact": {"rhobeg": [0.5, 1, 1.5], "tol": [3e-4]},
        "noisy": {"rhobeg": [1.2, 0.5], "tol": [0.03, 0.2]},
        "live": {"rhobeg": [0.3, 0.1, 0.03], "tol": [0.02, 0.003]},
        "ideal": {"rhobeg": [0.6, 0.3, 1.2], "tol": [0.02, 0.1]},
        "all-conditions": {"rhobeg": [0.6, 0.3, 1.2], "tol": [0.02, 0.1]},
        "safe": {"rhobeg": [1.5, 0.5, 0.1], "tol": [3e-4]},
    },
}


def rounds(p: zogrid.Problem) -> Iterator[None]:
    """Noise and drift make a solver stop too soon, so it starts again from its answer until the budget is spent."""
    yield
    while (p.noise or p.interval_seconds) and p.remaining:
        yield


def slsqp(p: zogrid.Problem, scale: float, radius: float) -> None:
    a = p.for_solver(radius=radius)
    slack = {"type": "ineq", "fun": lambda x: -a.constraints(x), "jac": lambda x: -a.jacobian(x)}
    a.recommend(p.start)
    for _ in rounds(p):
        with contextlib.suppress(zogrid.InvalidPoint):  # an iterate that is NaN
            result = minimize(lambda x: scale * a.objective(x), a.recommended, jac=lambda x: scale * a.gradient(x),
                              method="SLSQP", bounds=a.bounds, constraints=[slack] * bool(p.constraint_count),
                              callback=a.recommend, options={"maxiter": p.budget, "ftol": 1e-12})
            a.recommend(result.x)


def cobyla(p: zogrid.Problem, rhobeg: float, tol: float) -> None:
    x = p.start
    for _ in rounds(p):
        a = p.for_solver()  # which forgets a reading that was only lucky
        a.x0 = x
        x = a.scipy("COBYLA", rhobeg=rhobeg, tol=tol)


SOLVERS: dict[str, Callable[..., None]] = {"slsqp": slsqp, "cobyla": cobyla}


class Suite:
    def __init__(self, name: str) -> None:
        self.name = name
        self.tracks: dict[str, list[dict[str, Any]]] = {}
        """Each problem as the options of its run."""
        for problem in json.loads(output_of(["bench", "-list", "-json", f"-suite={name}"]))["problems"]:
            del problem["id"]
            self.tracks.setdefault(problem.pop("track"), []).append(problem)

    def candidates(self, solver: str, track: str) -> Iterator[dict[str, Any]]:
        lists = CANDIDATES[solver]["ideal" if track == "switching" else track]  # no method is told of a switching
        return (dict(zip(lists, values)) for values in itertools.product(*lists.values()))


def enter(solver: str, suite: Suite, tracks: list[str], out: Path, into: Path, workers: int | None) -> None:
    label = f"scipy-{solver}"
    for track in tracks:
        method = zogrid.Method(SOLVERS[solver], label, **next(suite.candidates(solver, track)))
        zogrid.bench(method, track=track, out=out, timeout="10m", workers=workers, suite=suite.name)
    with tempfile.TemporaryDirectory() as records:
        ranking = zogrid.rank(out, records=records, suite=suite.name)
        record = json.loads(Path(records, f"{label}.json").read_text())
    whole = tuple(f"{row['track']}-" for row in ranking.records() if not row["built_in"])
    record["outcomes"] = [outcome for outcome in record["outcomes"] if outcome["problem"].startswith(whole)]
    record.update(algorithm=f"scipy.optimize.minimize {solver.upper()}", outside=f"SciPy {scipy.__version__}")
    text = json.dumps(record, separators=(",", ":")).replace('{"problem":', '\n{"problem":')
    into.mkdir(parents=True, exist_ok=True)
    (into / f"{suite.name}_{label}.json").write_text(text + "\n")


def log_loss(run: dict[str, Any], budget: int, track: str) -> float:
    """As the suite ranks: by unsafe queries, by the cost over the optimum, or by the queries to each level."""
    if track == "safe":
        return math.log(1 + (budget if run["reached"][0].get("at") is None else run["unsafe_queries"]))
    if "live" in run:
        return math.log(1000 if run["live"]["regret"] is None else min(1 + run["live"]["regret"], 1000))
    return statistics.fmean(math.log(10 * budget if level.get("at") is None else max(level["at"], 1)) for level in run["reached"])


def try_candidates(solver: str, suite: Suite, track: str, case: str | None) -> None:
    """There is a trial on each kind of problem, with seeds that are 100 above those of its first instance."""
    case = case or next(problem["case"] for problem in suite.tracks[track] if "case" in problem)
    problems = [{name: value + 100 if name.endswith("seed") else value for name, value in problem.items()}
                for problem in suite.tracks[track] if problem["instance_seed"] == 1 and problem.get("case", case) == case]
    for settings in suite.candidates(solver, track):
        losses = []
        for options in problems:
            with zogrid.open(**options) as p:
                SOLVERS[solver](p, **settings)
            losses.append(log_loss(p.results["runs"][0], p.budget, track))
        scores = [f"{math.exp(loss):.4g}" for loss in (statistics.fmean(losses), *losses)]
        print(solver, track, settings, f"{scores[0]}, from", *scores[1:], flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite")
    parser.add_argument("--solver", choices=list(SOLVERS), action="append", help="default: both")
    parser.add_argument("--track", action="append", help="default: all; every track that is whole in --out is shipped")
    parser.add_argument("--out", type=Path, help="folder for the runs, from which a later call resumes")
    parser.add_argument("--into", type=Path, default=Path(__file__).parents[1] / "cli/internal/suite/builtin/outside")
    parser.add_argument("--workers", type=int)
    parser.add_argument("--trials", action="store_true", help="enter nothing, and try the candidates on other instances")
    parser.add_argument("--case", help="of the trials; default: the track's first")
    given = parser.parse_args()
    warnings.filterwarnings("ignore", "the run ended further from the optimum|Values in x were outside bounds")
    suite = Suite(given.suite)
    tracks = given.track or list(suite.tracks)
    for solver in given.solver or SOLVERS:
        if given.trials:
            for track in tracks:
                try_candidates(solver, suite, track, given.case)
            continue
        with tempfile.TemporaryDirectory() as scratch:
            enter(solver, suite, tracks, Path(given.out or scratch, suite.name, solver), given.into, given.workers)


if __name__ == "__main__":
    main()
