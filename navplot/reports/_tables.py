"""A nautical table: as a list, or in pages with the degrees across and the minutes down."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from navplot.errors import InputError
from navplot.notation import format_course, format_latitude
from navplot.reports._report import Record, Report
from navplot.reports._text import aligned
from navplot.tables import Table

_TITLES = {"parts": "Meridional parts", "degrees": "Length of a degree", "traverse": "Traverse table"}
_UNITS = {"minutes": "minutes of the equator", "geographic-miles": "geographic miles", "nm": "NM"}
# The headings that are not simply a column's name.
_HEADINGS = {
    "lat": "Latitude",
    "secant_difference": "Secant rule",
    "delambre_parts": "Delambre",
    "distance_nm": "Distance",
    "dlat_nm": "d.lat",
    "departure_nm": "Departure",
}
_DEGREES_ACROSS = 10
_MOST_DECIMALS_OF_A_MINUTE = 4
# The error of Delambre's series is some thousand times smaller than the parts' last digit.
_MORE_DECIMALS_FOR_DELAMBRE = 3


class _Degree(NamedTuple):
    """A column of a page. The hemisphere is "S", or "" for the north."""

    hemisphere: str
    degree: int

    def __str__(self) -> str:
        return f"{self.degree}°{self.hemisphere}"


def _kind_of(table: Table) -> str:
    if "course" in table.columns:
        return "traverse"
    if "meridional_parts" in table.columns:
        return "parts"
    return "degrees"


def _number(value: float, decimals: int) -> str:
    if math.isnan(value):
        return ""
    if math.isinf(value):
        return "infinite"
    return f"{value:z.{decimals}f}"


def _decimals_of_a_minute(step: float) -> int:
    """Return how many decimals it takes to write a step of so many degrees in minutes."""
    minutes = step * 60
    for decimals in range(1, _MOST_DECIMALS_OF_A_MINUTE):
        if abs(round(minutes, decimals) - minutes) < 1e-9:  # What is left is only rounding.
            return decimals
    return _MOST_DECIMALS_OF_A_MINUTE


def _list_lines(table: Table, decimals: int, step: float) -> Iterator[str]:
    """Yield a table with one row for each angle, written as finely as the `step` between them needs."""
    latitude_decimals = _decimals_of_a_minute(step)
    # A course is in decimal degrees, so a fine step needs one more place there.
    course_decimals = latitude_decimals + 1 if step < 0.1 else latitude_decimals

    def cell(name: str, value: float) -> str:
        if name == "course" and value >= 360:  # The table's last row, which must not look like its first.
            return "360.0°"
        if name == "course":
            return format_course(value, decimals=course_decimals)
        if name == "lat":
            return format_latitude(value, decimals=latitude_decimals)
        if name == "delambre_error":
            return _number(value, decimals + _MORE_DECIMALS_FOR_DELAMBRE)
        return _number(value, decimals)

    header = [_HEADINGS.get(name, name.replace("_", " ").capitalize()) for name in table.columns]
    return aligned(header, ([cell(name, value) for name, value in row.items()] for row in table.rows()))


def _parts_by_degree(table: Table) -> dict[_Degree, dict[float, float]]:
    """Return the meridional parts by their degree and then their minute, with the degrees in order."""
    parts: dict[_Degree, dict[float, float]] = {}
    for row in table.rows():
        # Rounding keeps 59.9999999′ from standing for the next degree.
        degree, minute = divmod(round(abs(row["lat"]) * 60, 6), 60)
        hemisphere = "S" if row["lat"] < 0 else ""
        parts.setdefault(_Degree(hemisphere, int(degree)), {})[minute] = row["meridional_parts"]
    return dict(sorted(parts.items()))


def _page_rows(parts: dict[_Degree, dict[float, float]], degrees: list[_Degree]) -> Iterator[Record]:
    """Yield a row for each minute that any of these degrees has."""
    for minute in sorted({minute for degree in degrees for minute in parts[degree]}):
        yield {"minutes": minute, **{str(degree): parts[degree].get(minute, math.nan) for degree in degrees}}


def _page_lines(table: Table, decimals: int) -> Iterator[str]:
    """Yield the meridional parts in pages of ten degrees across, with the minutes down."""
    parts = _parts_by_degree(table)
    pages = itertools.groupby(parts, key=lambda column: (column.hemisphere, column.degree // _DEGREES_ACROSS))
    for number, (_, on_page) in enumerate(pages):
        degrees = list(on_page)
        rows = (
            [f"{row['minutes']:g}′", *(_number(row[str(degree)], decimals) for degree in degrees)]
            for row in _page_rows(parts, degrees)
        )
        if number > 0:
            yield ""
        yield from aligned(["", *map(str, degrees)], rows)


def _step_of(table: Table) -> float:
    angles = next(iter(table.columns.values()))
    if len(angles) < 2:
        return 1.0
    return abs(float(angles[1] - angles[0]))


def table_report(table: Table, *, page: bool = False, decimals: int | None = None, step: float | None = None) -> Report:
    """Return the report of a `table` of `navplot.tables`. As a `page`, the meridional parts have the degrees across.

    `decimals` are those of the text: by default one on a page and in the traverse table, and otherwise three.
    Angles are written as finely as their `step` needs, which by default is that between the first two rows.
    """
    kind = _kind_of(table)
    if page and kind != "parts":
        raise InputError("only a table of meridional parts can be set as a page")
    default_decimals = 1 if page or kind == "traverse" else 3
    text_decimals = default_decimals if decimals is None else decimals

    def result() -> Record:
        return {"table": kind, "earth": table.earth, "unit": table.unit, "rows": table.rows()}

    def rows() -> Iterator[Record]:
        if not page:
            return table.rows()
        parts = _parts_by_degree(table)
        return _page_rows(parts, list(parts))  # A spreadsheet has room for all the degrees across.

    def lines() -> Iterator[str]:
        yield f"{_TITLES[kind]} in {_UNITS.get(table.unit, table.unit)}. Earth {table.earth}."
        yield ""
        if page:
            yield from _page_lines(table, text_decimals)
        else:
            yield from _list_lines(table, text_decimals, step or _step_of(table))

    return Report(result, rows, lines)
