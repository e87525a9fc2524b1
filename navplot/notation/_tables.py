"""A result as an HTML table, which is how a notebook shows it."""

import datetime
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from navplot._core.frames import Tabular
from navplot._core.text import printable
from navplot.notation._printing import format_course, format_duration, format_latitude, format_longitude, format_time

_MOST_ROWS = 100
_DIRECTIONS = ("course", "heading", "set", "zn", "bearing")


def _cell(name: str, value: Any) -> str:
    value = (
        value.astype(f"{value.dtype.kind}8[s]").item() if isinstance(value, np.datetime64 | np.timedelta64) else value
    )
    if value is None or value != value or value is False:
        return ""
    if isinstance(value, datetime.datetime | datetime.time):
        return format_time(
            value.replace(tzinfo=value.tzinfo or datetime.UTC) if isinstance(value, datetime.datetime) else value
        )
    if isinstance(value, datetime.timedelta):
        return format_duration(value) if value else ""
    if not isinstance(value, float):
        return str(value)
    last = name.rpartition("_")[2]
    if last in ("lat", "lon"):
        return format_latitude(value) if last == "lat" else format_longitude(value)
    return format_course(value) if last in _DIRECTIONS else f"{value:z.{1 if last in ('nm', 'kn') else 3}f}"


def _row(tag: str, cells: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{_escaped(cell)}</{tag}>" for cell in cells) + "</tr>"


def _escaped(text: str) -> str:
    import html

    # A notebook would take what stands between two dollars for mathematics.
    return html.escape(printable(text)).replace("$", "<span>$</span>")


class Tabulated(Tabular):
    """A result that shows itself as a table. A long one shows its two ends."""

    def _caption(self) -> str:
        return f"Earth {earth}" if (earth := getattr(self, "earth", None)) else ""

    def _repr_html_(self) -> str:
        table = self._table()
        count = len(next(iter(table.values()), ()))
        shown: Sequence[int] = range(count) if count <= _MOST_ROWS else [*range(15), *range(count - 15, count)]
        columns = {name: [_cell(name, column[at]) for at in shown] for name, column in table.items()}
        columns = {name: cells for name, cells in columns.items() if any(cells)}
        rows = [_row("td", cells) for cells in zip(*columns.values(), strict=True)]
        if count > _MOST_ROWS:
            rows.insert(15, f'<tr><td colspan="{len(columns)}">… {count - 30:,} more rows …</td></tr>')
        head = f"<caption>{_escaped(self._caption())}</caption><thead>{_row('th', columns)}</thead>"
        return f'<table style="white-space: nowrap">{head}<tbody>{"".join(rows)}</tbody></table>'
