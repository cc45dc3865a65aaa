"""The command line for a call whose options hold Python objects."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any, Mapping

from ._errors import Error
from ._inputs import Inputs
from ._method import Method, environment, experiment_file
from ._options import AnyPath, as_list, flags
from ._program import call
from ._tuning import Tuning


class Invocation:
    def __init__(self, command: str, options: Mapping[str, object], inputs: Inputs, file: AnyPath | None = None) -> None:
        self.inputs, self._command, self._options = inputs, command, inputs.with_networks(options)
        self._operands = [os.path.abspath(file)] if file else []
        self._environment: dict[str, str] = {}
        self._passing_file: Path | None = None
        self.export = self._options["export"] = inputs.export(options.get("export"))
        self.methods: list[Method] = []
        if self._options.get("alg") is not None and command != "report":
            self._place_methods()
        self.arguments = [command, *self._operands, *flags(self._options)]

    def _place_methods(self) -> None:
        given, searched = self._options["alg"], self._options.get("search")
        if isinstance(given, Mapping) and not isinstance(given, Tuning):
            self.methods = [_method(each, label) for label, each in given.items()]
        else:
            self._options["alg"] = listed = as_list(given)
            if all(isinstance(each, str) for each in listed):
                self.methods = [_method(each, self._options.get("label")) for each in listed]
                return
            self.methods = [_method(each) for each in listed]
        del self._options["alg"]
        if len(self.methods) == 1:
            self.methods = [_method(self.methods[0], self._options.pop("label", None))]
        if isinstance(params := self._options.get("param"), Mapping) and self.methods:
            self.methods[0].check_names([name for name in params if not any(each.takes(name) for each in self.methods)])
        if isinstance(searched, Mapping):
            self.methods = [method.starting(searched) for method in self.methods]
            self._options["search"] = dict(self._range(name, ends) for name, ends in searched.items())
        entries = [method.entry(self.inputs) for method in self.methods]
        self._environment = environment(self.inputs)
        if self._command in ("compare", "tune") and not self._operands:
            self._place_in_file(entries)
        elif len(entries) == 1:
            names = {"name": "alg", "params": "param"}
            self._operands += flags({names.get(key, key): value for key, value in entries[0].items()})
        else:
            raise Error(f"{self._command} takes one function or Method here, and {len(entries)} were given")

    def _range(self, name: str, ends: object) -> tuple[str, object]:
        """A function's parameter may have the name of a built-in setting, such as step."""
        functions = [method for method in self.methods if not isinstance(method.method, str)]
        if any(method.counts(name) for method in functions):
            ends = [*as_list(ends), "int"][:3]
        return f"param.{name}" if functions else name, ends

    def _place_in_file(self, entries: list[dict[str, Any]]) -> None:
        """Only a file gives each method its own label and settings. Its commands run in its folder."""
        home = self.inputs
        if any(str(method.method).startswith("exec:") for method in self.methods):
            if self._command == "compare":
                self._options["file_dir"] = os.getcwd()
            else:
                home = Inputs(Path())
        file = home.write("methods", ".toml", experiment_file(entries))
        self._operands = [os.path.join(os.curdir, file)]  # and so never taken for a flag
        self._passing_file = file if self._command == "tune" else None

    def call(self) -> tuple[dict[str, Any], Error | None]:
        """Return the command's JSON, with its complaint if some of its work failed."""
        try:
            output, error = call([*self.arguments, "-json"], self._environment)
        finally:
            if self._passing_file:
                self._passing_file.unlink(missing_ok=True)
        if error and "different settings" in str(error) and str(error).count("zogrid._worker") > 1:
            raise Error(f"{error}\nIf the function or what it uses was edited, give another out, or delete that folder.")
        if error and not output:
            raise error
        return json.loads(output), error


def _method(given: object, label: object = None) -> Method:
    if isinstance(given, Tuning):
        given = given.method
    if not isinstance(given, (Method, str)) and not callable(given):
        raise Error(f"{given!r} is no method: give a function that takes a problem, a Method, or a name")
    method = given if isinstance(given, Method) else Method(given)
    return method if label is None else Method(method.method, str(label), **method.settings)
