"""Zeroth-order optimisation on power grids, from Python.

    with zogrid.open(case=141, scenario="penalized", budget=5000) as p:
        f, g = p(p.start)
        p.recommend(p.start)

Counting, noise, scoring and storing are done by the program `testbed`. Keyword
options are its flags, with _ for -. The Gymnasium environment is in zogrid.gym.
"""

from ._commands import compare, pf, rank, report, run, suite
from ._errors import AlreadyStored, BudgetSpent, Error, InvalidPoint, PointFailed, TestbedWarning
from ._problem import Problem, attach, open
from ._results import Figure, PowerFlow, Ranking, Results
from ._structure import Limit, Penalty, Structure

__all__ = [
    "AlreadyStored", "BudgetSpent", "Error", "Figure", "InvalidPoint", "Limit", "Penalty", "PointFailed", "PowerFlow",
    "Problem", "Ranking", "Results", "Structure", "TestbedWarning",
    "attach", "compare", "open", "pf", "rank", "report", "run", "suite",
]
