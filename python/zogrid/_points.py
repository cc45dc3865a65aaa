"""What users give as a point, as the doubles that the protocol carries."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._errors import Array, InvalidPoint

DOUBLE = np.dtype("<f8")


def numbers(x: ArrayLike, box: tuple[Array, Array] | None = None) -> Array:
    """Return x as doubles. With a box, a half-precision copy of a bound becomes that bound.

    The testbed forgives the rounding of single precision itself. Half precision is too coarse to forgive unseen.
    """
    try:
        given = np.asarray(x)
        if given.dtype is DOUBLE:
            return given
        if given.dtype.kind == "c":
            raise TypeError("it is complex")
        doubles = given.astype(DOUBLE)
    except (TypeError, ValueError) as error:
        raise InvalidPoint(f"a point must be a vector of numbers: {error}") from None
    is_half = given.dtype.itemsize == 2 and given.dtype.kind in "fV"  # bfloat16 is of kind V
    if not box or not is_half or given.shape[-1:] != box[0].shape:
        return doubles
    with np.errstate(over="ignore"):
        rounding = np.maximum(*(np.nan_to_num(abs(bound.astype(given.dtype).astype(DOUBLE) - bound), posinf=0) for bound in box))
    nearest = np.clip(doubles, *box)
    slack = rounding + 2.0**-10 * np.maximum(-box[0], box[1])  # and one step, for arithmetic
    return np.where(abs(doubles - nearest) <= slack, nearest, doubles)
