"""A command's JSON as a dict that shows as a table."""

from __future__ import annotations

import html
from typing import Any, Dict, Iterable, Mapping

Record = Dict[str, Any]


def flat(nested: Mapping[str, Any], prefix: str = "") -> Record:
    """Name inner fields as outer_inner, and leave lists out."""
    record: Record = {}
    for name, value in nested.items():
        if isinstance(value, dict):
            record.update(flat(value, f"{prefix}{name}_"))
        elif not isinstance(value, list):
            record[prefix + name] = value
    return record


class Output(Dict[str, Any]):
    """A command's JSON, which shows as a short table."""

    def _shown(self) -> list[Record]:
        raise NotImplementedError

    def _cells(self) -> list[list[str]]:
        def text(value: object) -> str:
            return "-" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)

        records = self._shown()
        names = list(dict.fromkeys(name for record in records for name, value in record.items() if value is not None))
        return [names, *([text(record.get(name)) for name in names] for record in records)]

    def __repr__(self) -> str:
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)

    def _repr_html_(self) -> str:
        def row(tag: str, cells: Iterable[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        names, *rows = self._cells()
        return "<table>" + row("th", names) + "".join(row("td", cells) for cells in rows) + "</table>"
