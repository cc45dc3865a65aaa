"""SciPy's SLSQP with forward differences, as a zogrid method.

    testbed compare -alg "zobceg,exec:python3 examples/python/slsqp.py"
"""

from __future__ import annotations

import functools
from typing import Iterable

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

import zogrid

Array = NDArray[np.float64]


def optimise(testbed: zogrid.Testbed) -> None:
    # SciPy asks for the objective and the constraints separately, and one query answers both.
    @functools.lru_cache(maxsize=4)
    def values(x: tuple[float, ...]) -> Array:
        answer = testbed.query(x)
        return np.array([answer.objective, *answer.constraints])

    @functools.lru_cache(maxsize=4)
    def jacobian(x: tuple[float, ...]) -> Array:
        # SLSQP takes a gradient at each iterate that it accepts.
        testbed.recommend(x)
        base, point = values(x), np.array(x)
        above, below = np.array(testbed.upper) - point, point - np.array(testbed.lower)
        radius = testbed.params.get("radius", 1e-7) * np.maximum(1, np.abs(point))
        steps = np.where(above >= np.minimum(radius, below), np.minimum(radius, above), -np.minimum(radius, below))
        answers = testbed.query_many(point + np.diag(steps))
        changes = np.array([[answer.objective, *answer.constraints] for answer in answers]) - base
        slopes: Array = changes.T / np.where(steps == 0, 1, steps)
        return slopes

    def key(x: Iterable[float]) -> tuple[float, ...]:
        return tuple(testbed.clip(x))

    # SciPy's constraints are feasible at or above 0, and zogrid's at or below.
    constraints = {"type": "ineq", "fun": lambda x: -values(key(x))[1:], "jac": lambda x: -jacobian(key(x))[1:]}
    result = minimize(
        lambda x: values(key(x))[0],
        testbed.start,
        jac=lambda x: jacobian(key(x))[0].copy(),
        method="SLSQP",
        bounds=list(zip(testbed.lower, testbed.upper)),
        constraints=constraints if testbed.constraint_count else (),
        options={"maxiter": 1000, "ftol": 1e-9},
    )
    testbed.recommend(key(result.x))


if __name__ == "__main__":
    zogrid.run_optimiser(optimise)
