"""Makes one run of a function that was given as a method: python -m zogrid._worker FILE."""

from __future__ import annotations

import contextlib
import importlib.util
import json
import os
import pickle
import random
import sys
from pathlib import Path
from typing import Any, Callable

import numpy as np

from ._errors import BudgetSpent, Error, InvalidPoint
from ._method import FILE_FORMAT, INPUTS_VARIABLE, given_to, keywords_of
from ._opening import attach
from ._problem import Problem


def _load(name: str) -> Callable[..., Any]:
    found = [path for path in (Path(os.environ.get(INPUTS_VARIABLE, ""), name), Path(name)) if path.is_file()]
    if not found:
        sys.exit(f"{name} was not found: set {INPUTS_VARIABLE} to its folder, which is `inputs` in that of the results")
    first_line, data = found[0].read_bytes().split(b"\n", 1)
    header = json.loads(first_line)
    if (header["format"], header["python"]) != (FILE_FORMAT, importlib.util.MAGIC_NUMBER.hex()):
        sys.exit(f"{name} was written by another version of Python or zogrid: give the function itself again")
    with contextlib.suppress(OSError):  # on another machine
        os.chdir(header["folder"])
    sys.path[:0] = header["path"]
    function: Callable[..., Any] = pickle.loads(data)
    return function


def _arguments(function: Callable[..., Any], problem: Problem) -> dict[str, object]:
    """The protocol has only floats, and a whole number may be meant as a count."""
    taken, takes_any = keywords_of(function)

    def typed(name: str, value: float) -> float:
        is_float = name in taken and (isinstance(taken[name].default, float) or taken[name].annotation in (float, "float"))
        return int(value) if float(value).is_integer() and not is_float else float(value)

    params = {name: typed(name, value) for name, value in problem.params.items() if name in taken or takes_any}
    return {**params, **given_to(function, problem.settings)}


def _run(function: Callable[..., Any], problem: Problem) -> None:
    try:
        answer = function(problem, **_arguments(function, problem))
    except BudgetSpent:
        if problem._recommended or problem.interval_seconds:
            raise
        raise Error("the budget was spent before any point was recommended: call p.recommend(x) at each iterate") from None
    try:
        if answer is not None:
            problem.recommend(answer)
    except InvalidPoint as fault:
        raise Error(f"the function must return its answer x, or nothing: {fault}") from None


def main(name: str) -> None:
    with attach() as problem:
        function = _load(name)
        # A method that draws from the global generators repeats its runs too.
        random.seed(problem.seed)
        np.random.seed(problem.seed)
        _run(function, problem)


if __name__ == "__main__":
    main(sys.argv[1])
