"""Zeroth-order optimisation on power grids, from Python.

    with zogrid.open(case=141, scenario="penalized", budget=5000) as p:
        f, g = p(p.start)
        p.recommend(p.start)

Counting, noise, scoring and storing are done by the program `testbed`. Keyword
options are its flags, with _ for -. The Gymnasium environment is in zogrid.gym.
"""

from ._adapter import Adapter
from ._commands import bench, compare, pf, rank, report, run, suite, tune
from ._errors import AlreadyStored, BudgetSpent, Error, InvalidPoint, PointFailed, TestbedWarning
from ._method import Method
from ._opening import attach, open
from ._problem import Problem
from ._results import Figure, PowerFlow, Ranking, Results
from ._structure import Limit, Names, Penalty, Structure
from ._tuning import Tuning

__all__ = [
    "Adapter", "AlreadyStored", "BudgetSpent", "Error", "Figure", "InvalidPoint", "Limit", "Method", "Names", "Penalty",
    "PointFailed", "PowerFlow", "Problem", "Ranking", "Results", "Structure", "TestbedWarning", "Tuning",
    "attach", "bench", "compare", "open", "pf", "rank", "report", "run", "suite", "tune",
]
