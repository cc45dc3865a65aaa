"""A problem as plain functions, for solvers that run their own loop."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Mapping

import numpy as np
from numpy.typing import ArrayLike

from . import _solvers
from ._errors import Array, Error, InvalidPoint, PointFailed
from ._points import numbers
from ._sharing import BOTH, CONSTRAINTS, OBJECTIVE, OfOneProcess, SharedAnswers, points_kept

if TYPE_CHECKING:
    from ._problem import Problem


class Adapter(OfOneProcess):
    """Get one from Problem.for_solver.

    A point outside the box is evaluated at the nearest point inside. A point that has no values gets
    some that are worse than any seen. When the budget is spent, BudgetSpent ends the solver. The point
    with the least penalized value is recommended, or on a live problem the latest.
    """

    def __init__(self, problem: Problem, unit_box: bool, weight: float, radius: float | None) -> None:
        if radius is None:
            radius = 0.05 if problem.noise or problem.interval_seconds else 1e-7
        if not (0 < radius <= 0.5 and 0 <= weight < math.inf):
            raise Error(f"radius is {radius} and weight is {weight}: they must be in (0, 0.5], and finite and not negative")
        self.problem, self._weight, self._radius, self._unit_box = problem, weight, radius, unit_box
        self._width = problem.upper - problem.lower
        self.lower: Array = np.zeros_like(self._width) if unit_box else problem.lower.copy()
        self.upper: Array = np.ones_like(self._width) if unit_box else problem.upper.copy()
        self.bounds: list[tuple[float, float]] = list(zip(self.lower.tolist(), self.upper.tolist()))
        self.x0: Array = _ratio(problem.start - problem.lower, self._width) if unit_box else problem.start.copy()
        self.recommended: Array = problem.start.copy()
        """The present answer, in the problem's own coordinates."""
        self._least, self._chooses = math.inf, True
        self._worst: Array | None = None
        self._values = SharedAnswers(problem, self._ask_values, points_kept(problem))
        self._slopes = SharedAnswers(problem, self._ask_slopes, 2)

    def point(self, x: ArrayLike) -> Array:
        """Return the point of the problem's box that the solver's x stands for."""
        given = numbers(x)
        if given.shape != self._width.shape:
            raise InvalidPoint(f"x has the shape {given.shape}, and the problem has {len(self._width)} variables")
        return self.problem.clip(self.problem.lower + given * self._width if self._unit_box else given)

    def objective(self, x: ArrayLike) -> float:
        return float(self._values.get(self.point(x), OBJECTIVE)[0])

    def constraints(self, x: ArrayLike) -> Array:
        """Return the constraints. A point is feasible if none is above 0."""
        return self._values.get(self.point(x), CONSTRAINTS)[1:].copy()

    def penalized(self, x: ArrayLike) -> float:
        """Return the objective, plus weight times the violations and the squared distance from the box."""
        values = self._values.get(self.point(x), BOTH)
        outside = _ratio(numbers(x) - np.clip(numbers(x), self.lower, self.upper), self.upper - self.lower)
        return float(self._penalized(values) + self._weight * outside @ outside)

    def gradient(self, x: ArrayLike) -> Array:
        """Return the objective's forward differences, from one batch with a query per variable."""
        gradient: Array = self._slopes.get(self.point(x), OBJECTIVE)[0].copy()
        return gradient

    def jacobian(self, x: ArrayLike) -> Array:
        """Return a row of differences per constraint, from the same batch as the gradient."""
        return self._slopes.get(self.point(x), CONSTRAINTS)[1:].copy()

    def penalized_gradient(self, x: ArrayLike) -> Array:
        """Return the gradient of penalized, inside the box."""
        broken = self._values.get(self.point(x), 0)[1:] > 0
        slopes = self._slopes.get(self.point(x), BOTH)
        gradient: Array = slopes[0] + self._weight * slopes[1:][broken].sum(axis=0)
        return gradient

    def recommend(self, x: ArrayLike, *_: object, **__: object) -> None:
        """Recommend the solver's x, as its callback. From then on the adapter leaves that choice to the solver."""
        self._chooses = False
        self._recommend(self.point(x))

    def scipy(self, method: str, **options: object) -> Array:
        """Run a method of scipy.optimize.minimize until it stops or the budget is spent, and return the answer."""
        self._chooses = True  # an earlier solver's callback does not speak for this one
        _solvers.run_scipy(self, method, options)
        return self.recommended

    def nlopt(self, algorithm: str, **settings: float) -> Array:
        """Run an algorithm of NLopt such as "LN_BOBYQA" in the same way. xtol_rel=1e-6 stands for set_xtol_rel(1e-6)."""
        self._chooses = True
        _solvers.run_nlopt(self, algorithm, settings)
        return self.recommended

    def _recommend(self, point: Array) -> None:
        self.problem.recommend(point)
        self.recommended = point

    def _penalized(self, values: Array) -> Array:
        penalized: Array = values[..., 0] + self._weight * np.maximum(values[..., 1:], 0).sum(axis=-1)
        return penalized

    def _query(self, points: Array) -> tuple[Array, Mapping[int, str]]:
        """Return a row per point, with the objective and then the constraints, and the points that failed."""
        try:
            table, failures = np.column_stack(self.problem(points)), {}
        except PointFailed as failed:
            table, failures = np.column_stack([failed.objectives, failed.constraints]), failed.failures
            if self._worst is None and len(failures) == len(points):
                raise
        worst = self._worst = np.fmax.reduce(table if self._worst is None else np.vstack([table, self._worst]))
        if failures:
            table[list(failures)] = worst + abs(worst) + 1  # infinity would wreck a solver's model
        return table, failures

    def _ask_values(self, point: Array) -> Array:
        table, failures = self._query(point[np.newaxis])
        values: Array = table[0]
        penalized = float(self._penalized(values))
        if not failures and (penalized < self._least or self.problem.interval_seconds):
            self._least = penalized
            if self._chooses:
                self._recommend(point)
        return values

    def _ask_slopes(self, point: Array) -> Array:
        steps = self._radius * self._width
        moved = self.problem.clip(np.where(point + steps <= self.problem.upper, point + steps, point - steps))
        steps, slopes = moved - point, np.zeros((1 + self.problem.constraint_count, len(point)))
        if len(free := np.flatnonzero(steps)):
            base, probes = self._values.get(point, 0), np.tile(point, (len(free), 1))
            probes[np.arange(len(free)), free] = moved[free]
            slopes[:, free] = (self._query(probes)[0] - base).T / steps[free]
        return slopes * self._width if self._unit_box else slopes


def _ratio(above: Array, below: Array) -> Array:
    """A variable that is fixed has no width."""
    ratio: Array = np.divide(above, below, out=np.zeros_like(above), where=below != 0)
    return ratio
