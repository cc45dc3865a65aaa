"""Client for the zogrid protocol, version 1. Copy this file next to your own.

An optimiser is a function that takes a Testbed, passed to run_optimiser.
A simulator is a function that takes x, passed to run_simulator.
While either runs, print() goes to stderr, so it cannot disturb the protocol.
"""

from __future__ import annotations

import contextlib
import json
import sys
from typing import Callable, Iterable, NamedTuple, Sequence, TextIO

PROTOCOL = 1


class BudgetSpent(Exception):
    """A query did not fit the budget. Uncaught, it ends the run normally."""


class Values(NamedTuple):
    """The answer to one query. A point is feasible if no constraint is above 0."""

    objective: float
    constraints: list[float]


def _send(out: TextIO, **message: object) -> None:
    out.write(json.dumps(message, separators=(",", ":")) + "\n")
    out.flush()


def _floats(values: Iterable[float]) -> list[float]:
    return [float(value) for value in values]


def _read_line() -> str:
    line = sys.stdin.readline()
    if not line:
        sys.exit("the testbed closed the connection")
    return line


class Testbed:
    """The problem, as an optimiser sees it."""

    def __init__(self, out: TextIO) -> None:
        problem = json.loads(_read_line())
        if problem.get("protocol") != PROTOCOL:
            sys.exit(f"this client speaks protocol {PROTOCOL}, not {problem.get('protocol')}")
        self._out = out
        self.lower: list[float] = _floats(problem["lower"])
        self.upper: list[float] = _floats(problem["upper"])
        self.start: list[float] = _floats(problem["start"])
        self.constraint_count: int = problem["constraint_count"]
        self.remaining: int = problem["budget"]
        self.seed: int = problem["seed"]
        self.noise: float = problem["noise"]
        self.params: dict[str, float] = problem["settings"].get("params", {})

    def clip(self, x: Iterable[float]) -> list[float]:
        """Return the nearest point of the box."""
        return [min(max(float(value), low), high) for value, low, high in zip(x, self.lower, self.upper)]

    def query_many(self, points: Iterable[Iterable[float]]) -> list[Values]:
        """Evaluate points of the box, at one query each."""
        _send(self._out, type="query", points=[_floats(x) for x in points])
        reply = json.loads(_read_line())
        self.remaining = reply["remaining"]
        if reply["type"] == "refused":
            raise BudgetSpent
        return [Values(float(f), _floats(c)) for f, c in zip(reply["objectives"], reply["constraints"])]

    def query(self, x: Iterable[float]) -> Values:
        """Evaluate one point of the box."""
        return self.query_many([x])[0]

    def recommend(self, x: Iterable[float], y: Iterable[float] = ()) -> None:
        """Make x the present answer, with its multipliers y if there are any. This is free."""
        _send(self._out, type="recommend", x=_floats(x), y=_floats(y))


def run_optimiser(optimise: Callable[[Testbed], None]) -> None:
    """Serve one run of `-alg exec:...`."""
    out = sys.stdout
    with contextlib.redirect_stdout(sys.stderr), contextlib.suppress(BudgetSpent):
        optimise(Testbed(out))
    _send(out, type="done")


def run_simulator(
    simulate: Callable[[list[float]], tuple[float, Sequence[float]]],
    lower: Sequence[float],
    upper: Sequence[float],
    constraint_count: int,
    optimum: float | None = None,
) -> None:
    """Serve `-blackbox ...`. simulate(x) returns the objective and the constraints."""
    out = sys.stdout
    with contextlib.redirect_stdout(sys.stderr):
        for line in sys.stdin:
            request = json.loads(line)
            if request["type"] == "describe":
                _send(out, type="problem", protocol=PROTOCOL, lower=_floats(lower), upper=_floats(upper),
                      constraint_count=constraint_count, optimum=optimum)
            else:
                answers = [simulate(_floats(x)) for x in request["points"]]
                _send(out, type="values", objectives=[float(f) for f, _ in answers],
                      constraints=[_floats(c) for _, c in answers])
