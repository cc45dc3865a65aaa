"""A problem that the user's code calls."""

from __future__ import annotations

import sys
import threading
import weakref
from pathlib import Path
from types import TracebackType
from typing import Any, Mapping

import numpy as np
from numpy.typing import ArrayLike

from ._adapter import Adapter
from ._channel import HEADER, PROTOCOL, QUERY, RECOMMEND, Channel, Message, line
from ._errors import Array, BudgetSpent, Error, InvalidPoint, PointFailed
from ._inputs import Inputs
from ._points import numbers
from ._program import warn
from ._results import Results
from ._sharing import ForScipy, OfOneProcess
from ._structure import Names, Structure, read_structure


class Problem(OfOneProcess):
    """One run: minimise f(x) in the box [lower, upper], with every g(x) <= 0. Get one from zogrid.open.

    Threads may share it. They take turns, and spend one budget.
    """

    def __init__(self, channel: Channel, options: Mapping[str, object], inputs: Inputs | None = None,
                 export: Path | None = None) -> None:
        self._channel, self._inputs, self._export = channel, inputs, export
        problem = channel.request(b"")
        if problem.get("protocol") != PROTOCOL or "corrections" not in problem.get("offers", ()):
            raise Error("this package and the program testbed are of releases that do not fit each other")
        channel.request(line(type="options", options=["binary", "failures", "corrections"]))
        self.options = dict(options)
        self._offers: list[str] = problem["offers"]
        self.lower: Array = np.array(problem["lower"], float)
        self.upper: Array = np.array(problem["upper"], float)
        self.start: Array = np.array(problem["start"], float)
        self.constraint_count: int = problem["constraint_count"]
        self.budget: int = problem["budget"]
        self.remaining: int = self.budget
        """The largest batch that still fits."""
        self.seed: int = problem["seed"]
        """For the optimiser's own generator. It follows from the run's seed."""
        self.noise: float = problem["noise"]
        self.settings: dict[str, Any] = problem["settings"]
        """The method's settings that were given, such as step, with schedules as text."""
        self.params: dict[str, float] = self.settings.get("params", {})
        self.interval_seconds: float = problem.get("interval_seconds", 0.0)
        """The time that a live problem moves on with each query, or 0."""
        self.delay_steps: int = problem.get("delay_steps", 0)
        """How many steps a reading takes to arrive. Each call waits for its readings, unless stream was called."""
        self._wait_steps = self.delay_steps
        self._names: Names | None = None
        self._box = self.lower.copy(), self.upper.copy()
        self._constraints = slice(1, 1 + self.constraint_count)
        self._structure: Structure | None = None
        self._recommended = False
        self._folder = Path(str(options["out"])).absolute() if options.get("out") else None
        weakref.finalize(self, _finish_forgotten, channel, inputs)

    def __repr__(self) -> str:
        state = self._channel.why_closed or f"{self.remaining} of {self.budget} queries left"
        return f"<zogrid.Problem with {len(self.lower)} variables and {self.constraint_count} constraints: {state}>"

    def __call__(self, x: ArrayLike) -> tuple[Any, Array]:
        """Return f and g at a point: a float and a vector. For a batch, with a point per row, each has a row per point."""
        points, channel = numbers(x, self._box), self._channel
        with channel.lock:
            if points.ndim == 1:
                self._query(1, points)
                return channel.numbers.item(0), channel.numbers[self._constraints].copy()
            if points.ndim != 2:
                raise InvalidPoint(f"x has the shape {points.shape}: give a vector, or a batch with a point per row")
            self._query(len(points), points)
            table = self._table(len(points))
            return table[:, 0].copy(), table[:, self._constraints].copy()

    def _query(self, count: int, points: Array) -> None:
        failed = self._channel.ask(HEADER.pack(QUERY, count, points.shape[-1]) + points.tobytes())
        self.remaining = max(0, self.remaining - count - self._wait_steps)
        if failed:
            raise _failure(failed)

    def _table(self, rows: int) -> Array:
        columns = 1 + self.constraint_count + (self._structure.measurement_count if self._structure else 0)
        return self._channel.numbers[:rows * columns].reshape(rows, columns)

    def measure(self, x: ArrayLike) -> tuple[Any, Array, Array]:
        """Return f, g and the measurements, for a point or a batch. The run is then marked grey box."""
        with self._channel.lock:
            self.structure()
            objective, constraints = self(x)
            measurements = self._table(np.size(objective))[:, self._constraints.stop:].copy()
        return objective, constraints, measurements if constraints.ndim == 2 else measurements[0]

    def structure(self) -> Structure:
        """Return how f and g follow from x and the measurements. The run is then marked grey box."""
        with self._channel.lock:
            if not self._structure:
                sent = self._choose("structure").get("structure")
                if not sent:
                    raise Error("this problem has no known structure")
                self._structure, self._names = read_structure(sent), None
            return self._structure

    @property
    def names(self) -> Names:
        """The names of the variables and the constraints, and of the measurements once the run is grey box."""
        with self._channel.lock:
            if not self._names:
                sent = self._choose("names")["names"]
                self._names = Names(*(sent.get(part, []) for part in Names._fields))
            return self._names

    def stream(self) -> None:
        """Stop waiting for readings: a point takes one step, and gets the values of the point delay_steps before it."""
        with self._channel.lock:
            if self._wait_steps:
                self.remaining = self._choose("stream")["remaining"]
                self.budget, self._wait_steps = self.budget + self._wait_steps, 0

    def _choose(self, option: str) -> Message:
        if option not in self._offers:
            raise Error(f"this release of the program testbed does not offer the {option}")
        return self._channel.request(line(type="options", options=[option]))

    def recommend(self, x: ArrayLike, y: ArrayLike = ()) -> None:
        """Make x the present answer, with its multipliers y if there are any. This is free, and only this is scored."""
        point, multipliers = numbers(x, self._box), numbers(y)
        if point.ndim != 1 or multipliers.ndim != 1:
            raise InvalidPoint(f"x and y have the shapes {point.shape} and {multipliers.shape}: each must be a vector")
        with self._channel.lock:
            self._channel.ask(HEADER.pack(RECOMMEND, len(point), len(multipliers)) + point.tobytes() + multipliers.tobytes())
        self._recommended = True

    def clip(self, x: ArrayLike) -> Array:
        """Return the nearest point of the box."""
        clipped: Array = np.minimum(np.maximum(numbers(x), self.lower), self.upper)
        return clipped

    def for_scipy(self) -> dict[str, Any]:
        """Return fun, x0, bounds, constraints and callback, for scipy.optimize.minimize(**p.for_scipy()).

        SciPy asks for f and g separately, and here one query answers both. On a noisy or live problem,
        asking again is a new query. Points are clipped to the box, and the callback recommends each iterate.
        """
        self._check_paired()
        return ForScipy(self).arguments()

    def for_solver(self, *, unit_box: bool = False, weight: float = 100.0, radius: float | None = None) -> Adapter:
        """Return the problem as plain functions, for a solver that runs its own loop.

        With unit_box, the solver sees every variable from 0 to 1. weight is the cost of a unit of violation, and
        radius the step of differences, as a share of each range: 1e-7, or 0.05 if the problem is noisy or live.
        """
        self._check_paired()
        return Adapter(self, unit_box, weight, radius)

    def _check_paired(self) -> None:
        if self._wait_steps != self.delay_steps:
            raise Error("a solver needs the values of the point that it asks, and a stream gives those of earlier points")

    def close(self) -> None:
        """End the run, which is then scored, and stored if there is a folder for it."""
        self._channel.finish()

    def discard(self) -> None:
        """End the run without scoring or storing it."""
        self._channel.abandon("the run was discarded")

    @property
    def results(self) -> Results:
        """The run's scores. They are withheld until it is closed, as they are from every method."""
        if not self._channel.result:
            raise Error(f"there are no results: {self._channel.why_closed or 'the problem is still open'}")
        return Results(self._channel.result, [self._folder] if self._folder else [], self._export, self._inputs)

    def __enter__(self) -> Problem:
        return self

    def __exit__(self, kind: type[BaseException] | None, fault: BaseException | None, trace: TracebackType | None) -> bool:
        if isinstance(fault, SystemError) and isinstance(fault.__cause__, BudgetSpent):
            fault = fault.__cause__  # it passed through C code that expects no exception, as SciPy's direct is
        spent = isinstance(fault, BudgetSpent)
        if spent and not self._recommended and self._channel.attached and not self._channel.why_closed:
            self.recommend(self.start)  # or exec: would take it for an optimiser that forgot to answer
        self._channel.finish(fault)
        return isinstance(fault, BudgetSpent) and fault.channel_id in (0, id(self._channel))  # not another problem's


def _failure(answer: Message) -> PointFailed:
    failures = {failure["point"]: failure["message"] for failure in answer["failures"]}
    count, (place, reason) = len(answer["objectives"]), next(iter(failures.items()))
    error = PointFailed(reason if count == 1 else f"{len(failures)} of {count} points failed; point {place}: {reason}")
    error.failures = failures
    error.objectives, error.constraints = np.array(answer["objectives"], float), np.array(answer["constraints"], float)
    return error


def _finish_forgotten(channel: Channel, _: Inputs | None) -> None:
    """The inputs are passed so that their files outlast the run."""
    # A script that is dying of an exception has not finished its run. At a prompt, the exception may be an old one.
    fault = None if hasattr(sys, "ps1") else getattr(sys, "last_value", None)
    try:
        if channel.used or channel.attached:
            channel.finish(fault if _exiting() else None)
        else:
            channel.abandon("the problem was never used")
    except Error as error:
        warn(f"a problem that was left open could not be closed: {error}")


def _exiting() -> bool:
    return not threading.main_thread().is_alive()
