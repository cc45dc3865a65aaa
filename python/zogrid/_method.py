"""A plain function as a method, which the testbed runs in a process of its own for each run."""

from __future__ import annotations

import functools
import importlib.util
import inspect
import json
import math
import numbers
import os
import pickle
import sys
from typing import Any, Callable, Iterable, Mapping

from . import _pickling
from ._errors import Error, NotPicklable
from ._inputs import Inputs

INPUTS_VARIABLE = "ZOGRID_INPUTS"
FILE_FORMAT = 1


class Method:
    """A function or a built-in method's name, with its label and settings.

    A function takes a Problem and then keywords, as in Method(mine, "fast", step=0.1). It may return its answer.
    For a name, the keywords are settings, as in Method("zobceg", "blocks of 10", block=10).
    """

    def __init__(self, method: Callable[..., object] | str, /, label: str | None = None, **settings: object) -> None:
        if not callable(method) and not isinstance(method, str):
            raise Error(f"{method!r} is no method: give a function that takes a problem, or a name")
        self.method, self.settings = method, settings
        self.label = label if label or isinstance(method, str) else _name_of(method)
        self.check_names(settings)

    def __repr__(self) -> str:
        name = repr(self.method) if isinstance(self.method, str) else _name_of(self.method)
        return f"Method({', '.join([name, repr(self.label), *(f'{key}={value!r}' for key, value in self.settings.items())])})"

    def takes(self, name: str) -> bool:
        """A function without keywords reads Problem.params, so any name may be meant."""
        taken, takes_any = ({}, True) if isinstance(self.method, str) else keywords_of(self.method)
        return name in taken or takes_any or not taken

    def check_names(self, names: Iterable[str]) -> None:
        if not isinstance(self.method, str) and (unknown := [name for name in names if not self.takes(name)]):
            taken = keywords_of(self.method)[0]
            raise Error(f"{_name_of(self.method)} has no parameter {unknown[0]!r}: it has {', '.join(taken)}")

    def starting(self, searched: Iterable[str]) -> Method:
        """Return the method with its function's own defaults for these names, where a search begins."""
        self.check_names(searched)
        taken = {} if isinstance(self.method, str) else keywords_of(self.method)[0]
        defaults = {name: taken[name].default for name in searched if name in taken and _is_number(taken[name].default)}
        return Method(self.method, self.label, **{**defaults, **self.settings})

    def counts(self, name: str) -> bool:
        """Tell whether the function's parameter is annotated as an int."""
        taken = {} if isinstance(self.method, str) else keywords_of(self.method)[0]
        return name in taken and taken[name].annotation in (int, "int")

    def entry(self, inputs: Inputs) -> dict[str, Any]:
        """Return the method as a table of an experiment file has it."""
        if isinstance(self.method, str):
            return {"name": self.method, "label": self.label, **self.settings}
        params = {name: value for name, value in self.settings.items() if _is_number(value)}
        fixed = {name: value for name, value in self.settings.items() if name not in params}
        file = _store(functools.partial(self.method, **fixed), inputs)
        python = "'" + sys.executable.replace("'", "'\"'\"'") + "'"
        return {"name": f"exec:{python} -m zogrid._worker {file}", "label": self.label, "params": params or None}


def _is_number(value: object) -> bool:
    """Tell whether the protocol's finite floats can carry it. Any other value is sent with the function."""
    if isinstance(value, numbers.Integral):
        return not isinstance(value, bool) and abs(int(value)) <= 2**53
    return isinstance(value, numbers.Real) and math.isfinite(value)


def given_to(function: Callable[..., object], settings: Mapping[str, Any]) -> dict[str, object]:
    """In run(alg=mine, step=0.1), the keyword is a built-in setting, and it is meant for the function all the same."""
    taken = keywords_of(function)[0]
    return {name: float(value) if isinstance(value, str) else value
            for name, value in settings.items() if name in taken and name != "params"}


def _name_of(function: Callable[..., object]) -> str:
    inner = getattr(function, "func", function)  # of a partial
    return str(getattr(inner, "__name__", type(inner).__name__)).strip("<>")


def keywords_of(function: Callable[..., object]) -> tuple[dict[str, inspect.Parameter], bool]:
    """Return the parameters after the problem, and whether there is a **rest."""
    after = list(inspect.signature(function).parameters.values())[1:]
    named = {each.name: each for each in after if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)}
    return named, any(each.kind == each.VAR_KEYWORD for each in after)


def _store(function: Callable[..., object], inputs: Inputs) -> str:
    """The file's name follows from the code, so that a folder never resumes with a function that was edited."""
    name = _name_of(function)
    try:
        data, identity = _pickling.dumps(function), _pickling.identity(function)
    except (TypeError, AttributeError, pickle.PicklingError) as error:
        raise NotPicklable(f"{name} cannot be sent to the processes that run it, with all that it uses: {error}."
                           " Make that object inside the function") from error
    header = {"format": FILE_FORMAT, "python": importlib.util.MAGIC_NUMBER.hex(), "folder": os.getcwd(),
              "path": [os.path.abspath(entry) for entry in sys.path]}
    return inputs.write(name, ".method", json.dumps(header).encode() + b"\n" + data, identity).name


def experiment_file(entries: Iterable[Mapping[str, object]]) -> bytes:
    def toml(value: object) -> str:
        if isinstance(value, Mapping):
            return "{ " + ", ".join(f"{toml(key)} = {toml(item)}" for key, item in value.items()) + " }"
        if isinstance(value, numbers.Real) and not isinstance(value, bool):
            return str(int(value)) if isinstance(value, numbers.Integral) else repr(float(value))
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")

    tables = ("".join(f"{key} = {toml(value)}\n" for key, value in entry.items() if value is not None) for entry in entries)
    return "\n[[method]]\n".join(["format = 1\n", *tables]).encode()


def environment(inputs: Inputs) -> dict[str, str]:
    """Runs take a core each, so NumPy's own threads would only be in each other's way."""
    threads = {name: "1" for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS") if name not in os.environ}
    return {INPUTS_VARIABLE: os.path.abspath(inputs.folder), **threads}
