"""What a grey-box method is told."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ._channel import Message
from ._errors import Array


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


def read_structure(sent: Message) -> Structure:
    return Structure(
        np.array(sent["quadratic"], float), np.array(sent["linear"], float), sent["measurement_count"],
        [Penalty(*(penalty[name] for name in Penalty._fields)) for penalty in sent["penalties"]],
        [Limit(*(limit[name] for name in Limit._fields)) for limit in sent["limits"]],
        sent.get("price"),
    )
