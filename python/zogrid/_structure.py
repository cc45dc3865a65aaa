"""What a method is told beyond the values."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ._channel import Message
from ._errors import Array


class Names(NamedTuple):
    """What each part of a problem is, such as "q at bus 18"."""

    variables: list[str]
    constraints: list[str]
    measurements: list[str]


class Penalty(NamedTuple):
    """A term of the objective: weight times the squared distance of a measurement from [low, high]."""

    measurement: int
    low: float
    high: float
    weight: float


class Limit(NamedTuple):
    """A constraint: measurement - bound, or with at_least, bound - measurement."""

    measurement: int
    bound: float
    at_least: bool


@dataclass(frozen=True, eq=False)
class Structure:
    """How the values follow from x and the measurements: objective = quadratic @ x**2 + linear @ x + the penalties."""

    quadratic: Array
    linear: Array
    measurement_count: int
    penalties: list[Penalty]
    limits: list[Limit]
    price: float | None
    """What a unit of violation costs, on a live problem from zogrid.open."""
    loading_count: int = 0
    """How many of the last measurements are loadings over 10, which are the magnitudes of flows."""
    regulated: bool = False
    """Whether taps or capacitors move by themselves, so that measurements may jump."""


def read_structure(sent: Message) -> Structure:
    return Structure(
        np.array(sent["quadratic"], float), np.array(sent["linear"], float), sent["measurement_count"],
        [Penalty(*(penalty[name] for name in Penalty._fields)) for penalty in sent["penalties"]],
        [Limit(*(limit[name] for name in Limit._fields)) for limit in sent["limits"]],
        sent.get("price"), sent.get("loading_count", 0), sent.get("regulated", False),
    )
