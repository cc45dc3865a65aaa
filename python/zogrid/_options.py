"""Keywords as flags. The package knows no list of options, so each flag of the program is a keyword."""

from __future__ import annotations

import datetime
import os
from typing import Iterable, Mapping, Union

AnyPath = Union[str, "os.PathLike[str]"]

_REPEATED = {"switch"}  # whose values may hold commas


def _text(value: object, separator: str = ",") -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():f}s"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))  # so that budget=1e4 is a count
    if _is_list(value):
        return separator.join(_text(item) for item in as_list(value))
    return str(value)


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, Mapping)) and getattr(value, "ndim", 1) > 0


def as_list(value: object) -> list[object]:
    """Return the items of a list, or a list of the one value."""
    return list(value) if isinstance(value, Iterable) and _is_list(value) else [value]


def flags(options: Mapping[str, object]) -> list[str]:
    """Turn keywords into flags. A list is joined with commas, a mapping repeats its flag, and None is left out."""
    words = []
    for keyword, value in options.items():
        name = keyword.rstrip("_").replace("_", "-")  # from_ stands for from
        if isinstance(value, Mapping):
            words += [f"-{name}={key}={_text(item, ':')}" for key, item in value.items()]
        elif isinstance(value, range) and name.endswith("-seed") and value.step == 1 and len(value) > 2:
            words.append(f"-{name}={value[0]}-{value[-1]}")
        elif value is not None:
            words += [f"-{name}={_text(item)}" for item in (as_list(value) if name in _REPEATED else [value])]
    return words
