"""Solvers ask for the objective and the constraints separately, and one query answers both."""

from __future__ import annotations

import collections
import threading
from typing import TYPE_CHECKING, Any, Callable, Generic, NoReturn, TypeVar

from numpy.typing import ArrayLike

from ._errors import Array, NotPicklable

if TYPE_CHECKING:
    from ._problem import Problem

OBJECTIVE, CONSTRAINTS = 1, 2
BOTH = OBJECTIVE | CONSTRAINTS

Answer = TypeVar("Answer")
Self = TypeVar("Self")


class OfOneProcess:
    """A handle on a run. A copy is the same handle, and none can be sent to another process."""

    def __copy__(self: Self) -> Self:
        return self

    def __deepcopy__(self: Self, _: object) -> Self:
        return self

    def __reduce__(self) -> NoReturn:
        raise NotPicklable("a problem cannot be pickled, since it is one run with one budget: open one in each worker"
                           " with zogrid.open, or share this one between threads")


class SharedAnswers(Generic[Answer]):
    """Remembers recent answers for as long as a new query would give nothing new.

    Under noise, each part of an answer is given once. On a live problem it must also be the latest.
    """

    def __init__(self, problem: Problem, ask: Callable[[Array], Answer], kept: int) -> None:
        self._problem, self._ask, self._most = problem, ask, kept
        self._kept: collections.OrderedDict[bytes, tuple[Answer, int, int]] = collections.OrderedDict()
        """Each answer has the parts that were given, and the queries that were left after it."""
        self._lock = threading.RLock()

    def get(self, x: Array, parts: int) -> Answer:
        problem, key = self._problem, x.tobytes()
        with self._lock:
            if kept := self._kept.pop(key, None):
                answer, given, remaining = kept
                repeated, stale = given & parts, remaining != problem.remaining
                if problem.interval_seconds and (repeated or stale) or problem.noise and repeated:
                    kept = None
            if not kept:
                answer, given, remaining = self._ask(x), 0, problem.remaining
            self._kept[key] = answer, given | parts, remaining
            if len(self._kept) > self._most:
                self._kept.popitem(last=False)
            return answer


def points_kept(problem: Problem) -> int:
    """SciPy takes differences of the objective at every coordinate before it turns to the constraints."""
    return 2 * len(problem.lower) + 16


class ForScipy(OfOneProcess):
    """What Problem.for_scipy hands out."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._answers = problem, SharedAnswers(problem, problem, points_kept(problem))

    def arguments(self) -> dict[str, Any]:
        problem = self._problem
        return {
            "fun": self.objective, "x0": problem.start.copy(), "bounds": list(zip(problem.lower, problem.upper)),
            "constraints": [{"type": "ineq", "fun": self.slack}] if problem.constraint_count else [], "callback": self.recommend,
        }

    def objective(self, x: ArrayLike) -> float:
        return float(self._answers.get(self._problem.clip(x), OBJECTIVE)[0])

    def slack(self, x: ArrayLike) -> Array:
        """SciPy's constraints are feasible at or above 0."""
        return -self._answers.get(self._problem.clip(x), CONSTRAINTS)[1]

    def recommend(self, x: ArrayLike, *_: object) -> None:
        self._problem.recommend(self._problem.clip(x))
