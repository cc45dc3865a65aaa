"""What a search found."""

from __future__ import annotations

from typing import Any, Mapping, Sequence

from ._errors import Error
from ._method import Method, given_to
from ._output import Output, Record, flat


class Tuning(Output):
    """What `testbed tune -json` prints. The other calls take it as a method."""

    def __init__(self, output: Mapping[str, Any], methods: Sequence[Method]) -> None:
        super().__init__(output)
        self._methods = methods

    @property
    def method(self) -> Method:
        """The method with the settings that were found."""
        if len(self["tuned"]) != 1:
            raise Error(f"{len(self['tuned'])} searches were made: for one result, tune one method on one kind of problem")
        [given], found = self._methods, self["tuned"][0]["settings"]
        if isinstance(given.method, str):
            return Method(given.method, given.label or given.method, **found)
        settings = {**given.settings, **found.get("params", {}), **given_to(given.method, found)}
        return Method(given.method, given.label, **settings)

    def records(self) -> list[Record]:
        """Return a flat record per method and group of problems."""
        return [flat(tuned) for tuned in self["tuned"]]

    def _shown(self) -> list[Record]:
        shown = []
        for tuned in self["tuned"]:
            settings = {name.removeprefix("params_"): value for name, value in flat(tuned["settings"]).items()}
            check = tuned.get("check", {})
            figure = "live_regret" if tuned.get("profile") else "stays_solved_at"
            fresh = {f"{side}_{figure.removeprefix('live_')}": flat(check.get(side, {})).get(f"{figure}_median")
                     for side in ("start", "winner")}
            shown.append({"group": tuned["group"], "label": tuned["label"], **settings, "passed": check.get("passed"), **fresh})
        return shown
