"""What can go wrong. Messages are the testbed's own."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Error(Exception):
    """The testbed refused, or failed."""


class InvalidPoint(Error, ValueError):
    """A point has the wrong shape, or is outside the box. Nothing was counted, and the run goes on."""


class BudgetSpent(Error):
    """A query did not fit the budget, and nothing was evaluated. It ends a `with` block normally."""

    channel_id = 0


class AlreadyStored(Error):
    """The folder has a run of this label, problem and seed."""


class NotPicklable(Error, TypeError):
    """Something cannot be sent to another process."""


class PointFailed(Error):
    """Some points have no values. They were counted, and the run goes on."""

    failures: dict[int, str]
    """The reason for each failed point, by its place in the batch."""
    objectives: Array
    """The whole batch's, with NaN at the failed points; constraints likewise."""
    constraints: Array


class TestbedWarning(UserWarning):
    """A warning that the testbed printed."""

    __test__ = False  # pytest would take it for a test, by its name
