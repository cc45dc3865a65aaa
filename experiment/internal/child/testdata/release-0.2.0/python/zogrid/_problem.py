"""A problem that the user's code calls."""

from __future__ import annotations

import functools
import io
import os
import sys
import threading
import weakref
from pathlib import Path
from types import TracebackType
from typing import Any, Mapping

import numpy as np
from numpy.typing import ArrayLike

from ._channel import DOUBLE, HEADER, PROTOCOL, QUERY, RECOMMEND, Channel, Message, line
from ._errors import Array, BudgetSpent, Error, InvalidPoint, PointFailed
from ._program import Program, flags, warn
from ._results import Results
from ._structure import Structure, read_structure


class Problem:
    """One run: minimise f(x) in the box [lower, upper], with every g(x) <= 0. Get one from zogrid.open."""

    def __init__(self, channel: Channel, options: Mapping[str, object]) -> None:
        self._channel = channel
        problem = channel.request(b"")
        if problem.get("protocol") != PROTOCOL or "corrections" not in problem.get("offers", ()):
            raise Error("this package and the program testbed are of releases that do not fit each other")
        channel.request(line(type="options", options=["binary", "failures", "corrections"]))
        self.options = dict(options)
        self.lower: Array = np.array(problem["lower"], float)
        self.upper: Array = np.array(problem["upper"], float)
        self.start: Array = np.array(problem["start"], float)
        self.constraint_count: int = problem["constraint_count"]
        self.budget: int = problem["budget"]
        self.remaining: int = self.budget
        self.seed: int = problem["seed"]
        """For the optimiser's own generator. It follows from the run's seed."""
        self.noise: float = problem["noise"]
        self.params: dict[str, float] = problem["settings"].get("params", {})
        self.interval_seconds: float = problem.get("interval_seconds", 0.0)
        """The time that a live problem moves on with each query, or 0."""
        self._constraints = slice(1, 1 + self.constraint_count)
        self._structure: Structure | None = None
        self._recommended = False
        self._folder = Path(str(options["out"])).absolute() if options.get("out") else None
        weakref.finalize(self, _finish_forgotten, channel)

    def __repr__(self) -> str:
        state = self._channel.why_closed or f"{self.remaining} of {self.budget} queries left"
        return f"<zogrid.Problem with {len(self.lower)} variables and {self.constraint_count} constraints: {state}>"

    def __call__(self, x: ArrayLike) -> tuple[Any, Array]:
        """Return f and g at a point: a float and a vector. For a batch, with a point per row, each has a row per point."""
        points = _numbers(x)
        if points.ndim == 1:
            failed = self._channel.ask(HEADER.pack(QUERY, 1, len(points)) + points.tobytes())
            self.remaining -= 1
            if failed:
                raise _failure(failed)
            numbers = self._channel.numbers
            return numbers.item(0), numbers[self._constraints].copy()
        if points.ndim != 2:
            raise InvalidPoint(f"x has the shape {points.shape}: give a vector, or a batch with a point per row")
        failed = self._channel.ask(HEADER.pack(QUERY, *points.shape) + points.tobytes())
        self.remaining -= len(points)
        if failed:
            raise _failure(failed)
        table = self._table(len(points))
        return table[:, 0].copy(), table[:, self._constraints].copy()

    def _table(self, rows: int) -> Array:
        columns = 1 + self.constraint_count + (self._structure.measurement_count if self._structure else 0)
        return self._channel.numbers[:rows * columns].reshape(rows, columns)

    def measure(self, x: ArrayLike) -> tuple[Any, Array, Array]:
        """Return f, g and the measurements, for a point or a batch. The run is then marked grey box."""
        self.structure()
        objective, constraints = self(x)
        measurements = self._table(np.size(objective))[:, self._constraints.stop:].copy()
        return objective, constraints, measurements if constraints.ndim == 2 else measurements[0]

    def structure(self) -> Structure:
        """Return how f and g follow from x and the measurements. The run is then marked grey box."""
        if not self._structure:
            sent = self._channel.request(line(type="options", options=["structure"])).get("structure")
            if not sent:
                raise Error("this problem has no known structure")
            self._structure = read_structure(sent)
        return self._structure

    def recommend(self, x: ArrayLike, y: ArrayLike = ()) -> None:
        """Make x the present answer, with its multipliers y if there are any. This is free, and only this is scored."""
        point, multipliers = _numbers(x), _numbers(y)
        if point.ndim != 1 or multipliers.ndim != 1:
            raise InvalidPoint(f"x and y have the shapes {point.shape} and {multipliers.shape}: each must be a vector")
        self._channel.ask(HEADER.pack(RECOMMEND, len(point), len(multipliers)) + point.tobytes() + multipliers.tobytes())
        self._recommended = True

    def clip(self, x: ArrayLike) -> Array:
        """Return the nearest point of the box."""
        clipped: Array = np.clip(_numbers(x), self.lower, self.upper)
        return clipped

    def for_scipy(self) -> dict[str, Any]:
        """Return fun, x0, bounds, constraints and callback, for scipy.optimize.minimize(**p.for_scipy()).

        SciPy asks for f and g separately, and here one query answers both. Points are
        clipped to the box, and the callback recommends each iterate.
        """
        # SciPy takes differences of f at every coordinate before it turns to g.
        @functools.lru_cache(maxsize=2 * len(self.lower) + 16)
        def remembered(point: bytes) -> tuple[float, Array]:
            return self(np.frombuffer(point))

        def values(x: ArrayLike) -> tuple[float, Array]:
            return remembered(self.clip(x).tobytes())

        def callback(x: ArrayLike, *_: object) -> None:
            self.recommend(self.clip(x))

        # SciPy's constraints are feasible at or above 0.
        constraints = [{"type": "ineq", "fun": lambda x: -values(x)[1]}] if self.constraint_count else []
        return {
            "fun": lambda x: values(x)[0], "x0": self.start.copy(), "bounds": list(zip(self.lower, self.upper)),
            "constraints": constraints, "callback": callback,
        }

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
        return Results(self._channel.result, [self._folder] if self._folder else [])

    def __enter__(self) -> Problem:
        return self

    def __exit__(self, kind: type[BaseException] | None, fault: BaseException | None, trace: TracebackType | None) -> bool:
        spent = isinstance(fault, BudgetSpent)
        if spent and not self._recommended and self._channel.attached and not self._channel.why_closed:
            self.recommend(self.start)  # or exec: would take it for an optimiser that forgot to answer
        self._channel.finish(fault)
        return isinstance(fault, BudgetSpent) and fault.channel_id in (0, id(self._channel))  # not another problem's


def _numbers(x: ArrayLike) -> Array:
    try:
        return np.asarray(x, DOUBLE)
    except (TypeError, ValueError) as error:
        raise InvalidPoint(f"a point must be a vector of numbers: {error}") from None


def _failure(answer: Message) -> PointFailed:
    failures = {failure["point"]: failure["message"] for failure in answer["failures"]}
    count, (place, reason) = len(answer["objectives"]), next(iter(failures.items()))
    error = PointFailed(reason if count == 1 else f"{len(failures)} of {count} points failed; point {place}: {reason}")
    error.failures = failures
    error.objectives, error.constraints = np.array(answer["objectives"], float), np.array(answer["constraints"], float)
    return error


def _finish_forgotten(channel: Channel) -> None:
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


_storing: weakref.WeakValueDictionary[tuple[str, ...], Channel] = weakref.WeakValueDictionary()


def open(**options: object) -> Problem:
    """Start a run on the problem that the options of `testbed run` describe.

    With out, the run is stored in that folder under its label when it is closed.
    replace=True lets it take the place of a stored run of the same label, problem and seed.
    """
    arguments = ["serve", *flags(options)]
    key = (os.getcwd(), *sorted(flags({"seed": 1, **options, "replace": None})))
    if earlier := _storing.get(key):  # a cell that is run again
        earlier.abandon("the same run was opened again")
    program = Program(arguments)
    channel = Channel(program.output, program.input, program)
    if options.get("out"):
        _storing[key] = channel
    try:
        problem = Problem(channel, options)
        program.pass_on_warnings()
    except BaseException:
        channel.abandon("the problem could not be opened")
        raise
    return problem


def attach() -> Problem:
    """Return the problem of the testbed that started this program, with -alg "exec:python3 mine.py".

    From here on, all that is printed goes to stderr, where it cannot disturb the protocol.
    """
    incoming, outgoing = io.FileIO(os.dup(0), "r"), io.FileIO(os.dup(1), "w")
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return Problem(Channel(incoming, outgoing), {})
