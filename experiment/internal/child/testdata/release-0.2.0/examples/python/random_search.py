"""Random search on an exact penalty: a method to copy and change. It needs only Python.

    testbed -scenario two-user -alg "exec:python3 examples/python/random_search.py"
"""

from __future__ import annotations

import random

import zogrid


def optimise(testbed: zogrid.Testbed) -> None:
    rng = random.Random(testbed.seed)
    weight = testbed.params.get("penalty", 5)

    def merit(x: list[float]) -> float:
        objective, constraints = testbed.query(x)
        return objective + weight * sum(max(value, 0) for value in constraints)

    best, least = testbed.start, merit(testbed.start)
    while True:  # until a query raises BudgetSpent
        reach = 10 ** rng.uniform(-3, 0)
        trial = testbed.clip(
            value + reach * (high - low) * rng.gauss(0, 1) for value, low, high in zip(best, testbed.lower, testbed.upper)
        )
        if (value := merit(trial)) < least:
            best, least = trial, value
            testbed.recommend(best)


if __name__ == "__main__":
    zogrid.run_optimiser(optimise)
