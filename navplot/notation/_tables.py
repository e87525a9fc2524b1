"""A result as an HTML table, which is how a notebook shows it."""

import datetime
from collections.abc import Iterable, Sequence

import numpy as np

from navplot._core.frames import Tabular
from navplot._core.text import printable
from navplot.notation._printing import format_course, format_duration, format_latitude, format_longitude, format_time

# A table with more rows than this shows only so many at each end.
_MOST_ROWS = 100
_ROWS_AT_EACH_END = 15
_DIRECTIONS = ("course", "heading", "set", "zn", "bearing")


def _number_cell(name: str, value: float) -> str:
    """Return a number as the last word of its column's name says that it should be printed."""
    last_word = name.rpartition("_")[2]
    if last_word == "lat":
        return format_latitude(value)
    if last_word == "lon":
        return format_longitude(value)
    if last_word in _DIRECTIONS:
        return format_course(value)
    if last_word in ("nm", "kn"):
        return f"{value:z.1f}"
    return f"{value:z.3f}"


def _cell(name: str, value: object) -> str:
    """Return the text of a value in the column of that name. What is missing has none."""
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = value.astype(f"{value.dtype.kind}8[s]").item()
    is_nan = value != value
    if value is None or is_nan or value is False:
        return ""
    if isinstance(value, datetime.datetime):
        return format_time(value.replace(tzinfo=value.tzinfo or datetime.UTC))
    if isinstance(value, datetime.time):
        return format_time(value)
    if isinstance(value, datetime.timedelta):
        return format_duration(value) if value else ""
    if isinstance(value, float):
        return _number_cell(name, value)
    return str(value)


def _row(tag: str, cells: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{_escaped(cell)}</{tag}>" for cell in cells) + "</tr>"


def _escaped(text: str) -> str:
    import html

    # A notebook would take what stands between two dollars for mathematics.
    return html.escape(printable(text)).replace("$", "<span>$</span>")


class Tabulated(Tabular):
    """A result that shows itself as a table. A long one shows its two ends."""

    def _caption(self) -> str:
        earth = getattr(self, "earth", None)
        return f"Earth {earth}" if earth else ""

    def _repr_html_(self) -> str:
        table = self._table()
        count = len(next(iter(table.values()), ()))
        shown: Sequence[int] = range(count)
        if count > _MOST_ROWS:
            shown = [*shown[:_ROWS_AT_EACH_END], *shown[-_ROWS_AT_EACH_END:]]
        columns = {}
        for name, column in table.items():
            cells = [_cell(name, column[row]) for row in shown]
            if any(cells):
                columns[name] = cells
        rows = [_row("td", cells) for cells in zip(*columns.values(), strict=True)]
        if count > _MOST_ROWS:
            rows.insert(
                _ROWS_AT_EACH_END, f'<tr><td colspan="{len(columns)}">… {count - len(shown):,} more rows …</td></tr>'
            )
        head = f"<caption>{_escaped(self._caption())}</caption><thead>{_row('th', columns)}</thead>"
        return f'<table style="white-space: nowrap">{head}<tbody>{"".join(rows)}</tbody></table>'
