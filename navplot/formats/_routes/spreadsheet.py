"""Writing a route as a waypoint list, in CSV or xlsx."""

import csv
import io
from collections.abc import Iterator
from datetime import datetime
from typing import IO, Any

from navplot._core.text import guard_formula
from navplot.errors import InputError
from navplot.formats._io.xml_writer import storable
from navplot.notation import iso_time
from navplot.voyage import Route, columns_of

_HEADER = ("name", "lat", "lon", "sailing", "speed_kn", "time_utc", "stay_h", "note", "route")
_WIDTHS = (24, 14, 14, 13, 10, 20, 8, 30, 24)
_MOST_SHEET_ROWS = 1_048_575


def _rows(route: Route) -> Iterator[tuple[Any, ...]]:
    for index, point in enumerate(route):
        leg = (point.sailing if index else "", point.speed_kn)
        stay_h = point.stay.total_seconds() / 3600 or None
        yield point.name, point.lat, point.lon, *leg, point.time, stay_h, point.note, route.name


def write_csv(route: Route, stream: IO[bytes]) -> None:
    def cell(value: Any) -> Any:
        if isinstance(value, datetime):
            return iso_time(value)
        return guard_formula(value) if isinstance(value, str) else value

    # Excel takes a file for UTF-8 only if it has the mark, which plain ASCII does not need.
    texts = (route.name, *columns_of(route).names.values(), *columns_of(route).notes.values())
    text = io.TextIOWrapper(stream, "utf-8" if all(map(str.isascii, texts)) else "utf-8-sig", "replace", newline="")
    writer = csv.writer(text)
    writer.writerow(_HEADER)
    writer.writerows(map(cell, row) for row in _rows(route))
    text.detach()


def write_xlsx(route: Route, stream: IO[bytes]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    if len(route) > _MOST_SHEET_ROWS:
        raise InputError(f"a sheet holds {_MOST_SHEET_ROWS:,} positions, and this has {len(route):,}; write CSV")
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Route")
    sheet.freeze_panes = "A2"
    for letter, width in zip("ABCDEFGHI", _WIDTHS, strict=True):
        sheet.column_dimensions[letter].width = width

    def cell(value: Any) -> Any:
        if isinstance(value, datetime):
            # A sheet's dates begin in 1900 and lose fractions of a second.
            value = iso_time(value) if value.year <= 1900 or value.microsecond else value.replace(tzinfo=None)
        if not isinstance(value, str) or not value:
            return value or (0 if value == 0 else None)
        text = WriteOnlyCell(sheet, storable(value))
        text.data_type = "s"  # Or =1+1 would become a formula.
        return text

    sheet.append(_HEADER)
    for row in _rows(route):
        sheet.append([cell(value) for value in row])
    book.save(stream)
