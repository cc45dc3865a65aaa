"""Sends a function to a new process.

Pickle sends a function or a class as its name, which a new process cannot find in a notebook, and in a
script only by running all of it again. Those are sent by value here, with the globals that they use.
"""

from __future__ import annotations

import dataclasses
import dis
import enum
import functools
import hashlib
import importlib
import io
import marshal
import pickle
import sys
import types
from pathlib import Path
from typing import Any, Callable, Iterator

_Cached = type(functools.lru_cache(len))
_SENTINELS = {  # which dataclasses knows by their identity
    id(getattr(dataclasses, name)): name for name in ("MISSING", "_FIELD", "_FIELD_CLASSVAR", "_FIELD_INITVAR")}
_READS_A_GLOBAL = ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_FROM_DICT_OR_GLOBALS")
_EMPTY_CELL = types.CellType()
_MADE_BY_THE_CLASS = {"__dict__", "__weakref__", "_abc_impl", "__firstlineno__"}


def dumps(thing: object) -> bytes:
    stream = io.BytesIO()
    _ByValue(stream).dump(thing)
    return stream.getvalue()


def identity(thing: object) -> bytes:
    """Return bytes that change with the code and the data, and not with the session or the line numbers."""
    stream = io.BytesIO()
    (pickler := _Identity(stream)).dump(thing)
    return stream.getvalue() + b"".join(path.read_bytes() for path in sorted(pickler.sources))


def _importable(thing: Any) -> bool:
    module = sys.modules.get(thing.__module__) if thing.__module__ != "__main__" else None
    return functools.reduce(lambda found, name: getattr(found, name, None), thing.__qualname__.split("."), module) is thing


def _nested(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _nested(constant)


class _ByValue(pickle.Pickler):
    """An object is made empty and then filled, so that it may refer to itself."""

    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream, protocol=4)
        self._stand_ins: dict[int, Any] = {}
        """What functions share, their globals and their cells, they share afterwards too."""

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, types.ModuleType):
            return importlib.import_module, (thing.__name__,)
        if isinstance(thing, types.CodeType):
            return marshal.loads, (marshal.dumps(thing),)
        if isinstance(thing, types.CellType):
            return _new_cell, ()
        if isinstance(thing, types.FunctionType) and not _importable(thing):
            return self._function(thing)
        if isinstance(thing, type) and thing.__module__ != "builtins" and not _importable(thing):
            return _class(thing)
        if isinstance(thing, _Cached) and not _importable(thing):
            return _new_cached, (thing.__wrapped__, getattr(thing, "cache_parameters")())
        if isinstance(thing, (staticmethod, classmethod)):
            return type(thing), (thing.__func__,)
        if isinstance(thing, property):
            return property, (thing.fget, thing.fset, thing.fdel)
        if isinstance(thing, types.MappingProxyType):
            return dict, (dict(thing),)
        if id(thing) in _SENTINELS:
            return getattr, (dataclasses, _SENTINELS[id(thing)])
        return NotImplemented

    def _function(self, function: types.FunctionType) -> tuple[object, ...]:
        codes, cells = list(_nested(function.__code__)), function.__closure__ or ()
        read = {step.argval for code in codes for step in dis.get_instructions(code) if step.opname in _READS_A_GLOBAL}
        used = {name: function.__globals__[name] for name in sorted(read) if name in function.__globals__}
        enclosed = {place: cell.cell_contents for place, cell in enumerate(cells) if cell != _EMPTY_CELL}
        # After `import scipy.optimize`, the function's global is scipy alone.
        names = {name for code in codes for name in code.co_names}
        packages = [value.__name__ + "." for value in (*used.values(), *enclosed.values()) if isinstance(value, types.ModuleType)]
        parts = [module for name, module in sorted(sys.modules.items()) for package in packages
                 if name.startswith(package) and names.issuperset(name[len(package):].split("."))]
        attributes = {name: getattr(function, name) for name in
                      ("__name__", "__qualname__", "__module__", "__defaults__", "__kwdefaults__", "__annotations__", "__dict__")}
        namespace = self._stand_ins.setdefault(id(function.__globals__), {"__name__": function.__globals__.get("__name__")})
        closure = tuple(self._stand_ins.setdefault(id(cell), types.CellType()) for cell in cells)
        state = used, enclosed, attributes, parts
        return _new_function, (function.__code__, namespace, closure), state, None, None, _fill_function


def _class(kind: type) -> tuple[object, ...]:
    members = getattr(kind, "__members__") if isinstance(kind, enum.EnumMeta) else {}
    attributes = {name: value for name, value in vars(kind).items()
                  if name not in _MADE_BY_THE_CLASS and not isinstance(value, types.MemberDescriptorType)}
    if members:
        attributes = {name: value for name, value in attributes.items() if not name.startswith("_") and name not in members}
    first = {name: attributes.pop(name) for name in ("__module__", "__slots__") if name in attributes}
    first.update((name, member.value) for name, member in members.items())
    is_named_tuple = kind.__bases__ == (tuple,)
    bases = kind.__bases__ if is_named_tuple else vars(kind).get("__orig_bases__", kind.__bases__)
    return _new_class, (kind.__name__, bases, type(kind), first), attributes, None, None, _fill_class


class _Identity(_ByValue):
    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream)
        self.sources: set[Path] = set()
        """The user's own modules, which are sent by name."""

    def persistent_id(self, thing: Any) -> int | None:
        if isinstance(thing, (types.ModuleType, types.FunctionType, type)):
            self._note(thing.__name__ if isinstance(thing, types.ModuleType) else thing.__module__)
        if isinstance(thing, (str, set, frozenset, types.CodeType)):
            return int.from_bytes(hashlib.sha256(_steady(thing).encode()).digest()[:8], "little")
        return None

    def _note(self, module: str | None) -> None:
        file = getattr(sys.modules.get(module or ""), "__file__", None)
        if file and module != "__main__" and (path := Path(file)).is_file() and path.parent != Path(__file__).parent:
            if not {"site-packages", "dist-packages"} & set(path.parts) and not path.is_relative_to(Path(dis.__file__).parent):
                self.sources.add(path)


def _steady(thing: object) -> str:
    if isinstance(thing, types.CodeType):
        return repr((thing.co_code, thing.co_names, thing.co_varnames, [_steady(constant) for constant in thing.co_consts]))
    return repr(sorted(map(_steady, thing))) if isinstance(thing, (set, frozenset)) else repr(thing)


# Stored methods name the functions below, so those must stay as they are.

def _new_cell() -> types.CellType:
    return types.CellType()


def _new_cached(function: Callable[..., object], parameters: dict[str, Any]) -> object:
    return functools.lru_cache(**parameters)(function)


def _new_function(code: types.CodeType, namespace: dict[str, object], closure: tuple[types.CellType, ...]) -> object:
    namespace.setdefault("__builtins__", __builtins__)
    return types.FunctionType(code, namespace, closure=closure)


def _fill_function(function: types.FunctionType, state: tuple[Any, ...]) -> None:
    used, enclosed, attributes, _ = state
    function.__globals__.update(used)
    for place, value in enclosed.items():
        (function.__closure__ or ())[place].cell_contents = value
    for name, value in attributes.items():
        setattr(function, name, value)


def _new_class(name: str, bases: tuple[type, ...], metaclass: type, first: dict[str, object]) -> type:
    def begin(namespace: dict[str, object]) -> None:
        for key, value in first.items():
            namespace[key] = value  # one by one, as an enum counts them

    return types.new_class(name, bases, {"metaclass": metaclass}, begin)


def _fill_class(kind: type, attributes: dict[str, object]) -> None:
    for name, value in attributes.items():
        setattr(kind, name, value)
