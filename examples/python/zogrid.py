"""Client for the zogrid protocol, version 1. Copy this file next to your own.

An optimiser is a function that takes a Testbed, passed to run_optimiser.
A simulator is a function that takes x, passed to run_simulator.
From then on, all output goes to stderr, even that of subprocesses and C
libraries, so it cannot disturb the protocol.
"""

from __future__ import annotations

import json
import math
import os
import struct
import sys
import traceback
from typing import Any, Callable, Iterable, NamedTuple, Sequence

PROTOCOL = 1
_QUERY, _VALUES, _RECOMMEND = 1, 2, 3
_HEADER = struct.Struct("<III")


class BudgetSpent(Exception):
    """A query did not fit the budget. Uncaught, it ends the run normally."""


class Values(NamedTuple):
    """The answer to one query. A point is feasible if no constraint is above 0."""

    objective: float
    constraints: list[float]


def _floats(values: Iterable[float | None]) -> list[float]:
    return [math.nan if value is None else float(value) for value in values]


class _Link:
    """Sole owner of the process's standard input and output."""

    def __init__(self) -> None:
        self.binary = False
        self._in, self._out = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        with open(os.devnull, "rb") as nothing:
            os.dup2(nothing.fileno(), 0)

    def send(self, **message: object) -> None:
        self._out.write(json.dumps(message, separators=(",", ":")).encode() + b"\n")
        self._out.flush()

    def send_rows(self, kind: int, rows: list[list[float]]) -> bool:
        """Send a frame, unless frames are not agreed or the rows are ragged."""
        if not self.binary or len({len(row) for row in rows}) != 1:
            return False
        row_format = struct.Struct(f"<{len(rows[0])}d")
        self._out.write(_HEADER.pack(kind, len(rows), len(rows[0])) + b"".join(row_format.pack(*row) for row in rows))
        self._out.flush()
        return True

    def receive(self) -> dict[str, Any] | None:
        """Return a message, a frame as {"rows": ...}, or None at the end of input."""
        first = self._in.read(1)
        if not first:
            return None
        if first[0] > _RECOMMEND:
            return dict(json.loads(first + self._in.readline()))
        _, rows, columns = _HEADER.unpack(first + self._in.read(_HEADER.size - 1))
        return {"rows": [list(row) for row in struct.iter_unpack(f"<{columns}d", self._in.read(8 * rows * columns))]}


class Testbed:
    """The problem, as an optimiser sees it."""

    def __init__(self, link: _Link, options: list[str]) -> None:
        self._link = link
        problem = self._receive()
        if problem.get("protocol") != PROTOCOL:
            sys.exit(f"this client speaks protocol {PROTOCOL}, not {problem.get('protocol')}")
        self.lower: list[float] = _floats(problem["lower"])
        self.upper: list[float] = _floats(problem["upper"])
        self.start: list[float] = _floats(problem["start"])
        self.constraint_count: int = problem["constraint_count"]
        self.remaining: int = problem["budget"]
        self.seed: int = problem["seed"]
        self.noise: float = problem["noise"]
        self.params: dict[str, float] = problem["settings"].get("params", {})
        self.interval_seconds: float = problem.get("interval_seconds", 0.0)  # 0 unless the problem is live
        self.delay_steps: int = problem.get("delay_steps", 0)  # how late readings arrive
        self.recommended = False
        # Of the latest batch, by each point's place in it:
        self.measurements: list[list[float]] = []
        self.failures: dict[int, str] = {}
        agreed: dict[str, Any] = {"options": []}
        if "offers" in problem:
            link.send(type="options", options=["binary", "names", *options])
            agreed = self._receive()
        if missing := set(options) - set(agreed["options"]):
            sys.exit(f"this testbed or problem does not offer {' or '.join(sorted(missing))}")
        link.binary = "binary" in agreed["options"]
        self.structure: dict[str, Any] | None = agreed.get("structure")
        self.names: dict[str, list[str]] = agreed.get("names", {})  # of variables, constraints and any measurements
        self.remaining = agreed.get("remaining", self.remaining)
        self._wait_steps = 0 if "stream" in options else self.delay_steps

    def _receive(self) -> dict[str, Any]:
        return self._link.receive() or sys.exit("the testbed closed the connection")

    def clip(self, x: Iterable[float]) -> list[float]:
        """Return the nearest point of the box."""
        return [min(max(float(value), low), high) for value, low, high in zip(x, self.lower, self.upper)]

    def query_many(self, points: Iterable[Iterable[float]]) -> list[Values]:
        """Evaluate points of the box, at one query each."""
        batch = [list(map(float, x)) for x in points]
        if not self._link.send_rows(_QUERY, batch):
            self._link.send(type="query", points=batch)
        reply = self._receive()
        if reply.get("type") == "refused":
            raise BudgetSpent
        self.remaining = max(0, self.remaining - len(batch) - self._wait_steps)
        rows = reply.get("rows") or [
            _floats([f, *c, *w])
            for f, c, w in zip(reply["objectives"], reply["constraints"], reply.get("measurements", [[]] * len(batch)))
        ]
        self.measurements = [row[1 + self.constraint_count:] for row in rows]
        self.failures = {failure["point"]: failure["message"] for failure in reply.get("failures", ())}
        return [Values(row[0], row[1:1 + self.constraint_count]) for row in rows]

    def query(self, x: Iterable[float]) -> Values:
        """Evaluate one point of the box."""
        return self.query_many([x])[0]

    def recommend(self, x: Iterable[float], y: Iterable[float] = ()) -> None:
        """Make x the present answer, with its multipliers y if there are any. This is free."""
        self._link.send(type="recommend", x=_floats(x), y=_floats(y))
        self.recommended = True


def run_optimiser(optimise: Callable[[Testbed], None], failures: bool = False, structure: bool = False,
                  stream: bool = False) -> None:
    """Serve one run of `-alg exec:...`.

    With failures, a point that cannot be evaluated has NaN for its values, and the run goes on.
    With structure, the Testbed has the structure and the measurements, and the run is marked grey box.
    With stream, a query does not wait for late readings, and gets those of the point delay_steps before it.
    """
    link = _Link()
    testbed = Testbed(link, ["failures"] * failures + ["structure"] * structure + ["stream"] * stream)
    start = list(testbed.start)
    try:
        optimise(testbed)
    except BudgetSpent:
        if not testbed.recommended:
            testbed.recommend(start)
    link.send(type="done")


def run_simulator(
    simulate: Callable[[list[float]], tuple[float, Sequence[float]]],
    lower: Sequence[float],
    upper: Sequence[float],
    constraint_count: int,
    optimum: float | None = None,
) -> None:
    """Serve `-blackbox ...`. simulate(x) returns the objective and the constraints.

    An exception or a NaN fails that point alone, which some methods can step back from.
    """
    link, offers = _Link(), []
    while request := link.receive():
        if request.get("type") == "describe":
            offers = request.get("offers", [])
            link.binary = "binary" in offers
            link.send(type="problem", protocol=PROTOCOL, lower=_floats(lower), upper=_floats(upper),
                      constraint_count=constraint_count, optimum=optimum, options=["binary"] * link.binary)
            continue
        rows, failures = [], []
        for place, x in enumerate(request.get("rows") or map(_floats, request["points"])):
            try:
                objective, constraints = simulate(x)
            except Exception as error:
                if "failures" not in offers:
                    raise
                source = traceback.extract_tb(error.__traceback__)[-1]
                reason = f"{type(error).__name__}: {error} ({os.path.basename(source.filename)}, line {source.lineno})"
                failures.append({"point": place, "message": reason})
                objective, constraints = math.nan, []
            rows.append(_floats([objective, *constraints]))
        if failures or not link.send_rows(_VALUES, rows):
            link.send(type="values", objectives=[row[0] for row in rows], constraints=[row[1:] for row in rows],
                      failures=failures)
