"""Writing a route as a waypoint list, in CSV or xlsx."""

import csv
import errno
import io
import math
import os
import re
from collections.abc import Iterator
from datetime import datetime
from typing import IO, Any

from navplot._core.frames import columns_from
from navplot._core.instants import HOUR
from navplot._core.text import guard_formula, unguard_formula
from navplot.errors import InputError
from navplot.formats._formats.lists.columns import KNOWN, SIZES
from navplot.formats._formats.lists.reader import SEPARATOR
from navplot.formats._io.rows import OWN_HEADER
from navplot.formats._io.xml_writer import storable
from navplot.formats._routes.format import WriteJob
from navplot.formats._routes.kept import kept_for
from navplot.formats._tables.headings import heading_of
from navplot.notation import iso_time
from navplot.voyage import PlanRow, PlanTable, Route, columns_of

_WIDTHS = (24, 14, 14, 13, 10, 20, 8, 30, 24)
Worked = dict[str, list[Any]]
_MOST_SHEET_ROWS = 1_048_575
_NUMBER = r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?"


class _Number(str):
    """A carried cell that holds a number, as it was written."""


def _worked_cells(row: PlanRow) -> dict[str, float | str | None]:
    """Return what a plan adds to one waypoint of its route."""
    leg = row.leg
    headings = row.headings
    cells: dict[str, float | str | None] = {
        "course": leg.course if leg else None,
        "heading": leg.heading if leg else None,
        "distance_nm": leg.distance_nm if leg else None,
        "run_nm": leg.run_nm if leg else None,
        "to_go_nm": row.to_go_nm,
        "duration_h": None,
        "magnetic_course": headings.start.magnetic if headings else None,
        "compass_course": None,
        "wheel_over_nm": row.wheel_over_nm,
        "light": row.light,
    }
    if leg and leg.duration is not None:
        cells["duration_h"] = leg.duration / HOUR
    if headings and row.table.has_deviation:
        cells["compass_course"] = headings.start.compass
    return cells


def _rounded(value: object) -> object:
    """Return a worked value for its cell: a number to a millionth, and None for one that does not exist."""
    if not isinstance(value, float):
        return value
    if not math.isfinite(value):
        return None
    return round(value, 6) + 0.0  # Adding 0 turns −0 into 0.


def worked_columns(job: WriteJob) -> Worked:
    """Return the columns that a plan adds to its route. A reader drops these, since they are worked out anew."""
    if job.plan is None or job.route.is_track:
        return {}
    columns = columns_from(map(_worked_cells, PlanTable(job.plan, compass=job.compass)))
    rounded = {name: [_rounded(value) for value in values] for name, values in columns.items()}
    return {name: values for name, values in rounded.items() if any(value is not None for value in values)}


def _rows(route: Route, worked: Worked) -> Iterator[tuple[Any, ...]]:
    """The header first. A column that the route has no use for is left out, unless it was always there."""
    columns = columns_of(route)
    kept, origin = kept_for(route, "table")
    details = [field for field in (*SIZES, "id", "revision") if columns.has(field)]
    # Under its own title, a column that was passed over might be taken for one of ours.
    titles = [f"input {title}" if heading_of(title, KNOWN).field else title for title in kept.document or ()]
    noted = ["route_note"] * bool(route.note)
    yield *OWN_HEADER, *("waypoint_id" if field == "id" else field for field in details), *noted, *titles, *worked
    for index, point in enumerate(route):
        leg = (point.sailing if index else "", point.speed_kn)
        stay_h = point.stay.total_seconds() / 3600 or None
        rest = [getattr(point, field) for field in details] + [route.note * (index == 0)] * bool(noted)
        cells = kept.points[origin[index]].split(SEPARATOR) + [""] * len(titles)
        rest += [
            _Number(cell) if re.fullmatch(_NUMBER, cell) else unguard_formula(cell) for cell in cells[: len(titles)]
        ]
        yield (
            point.name,
            point.lat,
            point.lon,
            *leg,
            point.time,
            stay_h,
            point.note,
            route.name,
            *rest,
            *(values[index] for values in worked.values()),
        )


def write_csv(route: Route, stream: IO[bytes], worked: Worked | None = None) -> None:
    def cell(value: Any) -> Any:
        if isinstance(value, datetime):
            return iso_time(value)
        if type(value) is str:
            return guard_formula(value)
        return value

    # Excel takes a file for UTF-8 only if it has the mark, which plain ASCII does not need.
    texts = (route.name, route.note, *columns_of(route).names.values(), *columns_of(route).notes.values())
    kept, origin = kept_for(route, "table")
    carried = (*kept.document, *(kept.points[at] for at in origin)) if kept.document else ()
    texts += carried
    text = io.TextIOWrapper(stream, "utf-8" if all(map(str.isascii, texts)) else "utf-8-sig", "replace", newline="")
    writer = csv.writer(text)
    writer.writerows(map(cell, row) for row in _rows(route, worked or {}))
    text.detach()


def write_xlsx(route: Route, stream: IO[bytes], worked: Worked | None = None) -> None:
    from lxml.etree import SerialisationError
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
        if isinstance(value, _Number):
            return float(value)
        if not isinstance(value, str) or not value:
            return value or (0 if value == 0 else None)
        text = WriteOnlyCell(sheet, storable(value))
        text.data_type = "s"  # Or =1+1 would become a formula.
        return text

    # openpyxl cannot be stopped half way, so the caller's stream gets the workbook only when it is whole.
    try:
        for row in _rows(route, worked or {}):
            sheet.append([cell(value) for value in row])
        book.save(whole := io.BytesIO())
    except SerialisationError as error:  # This is how lxml reports that the temporary file could not be written.
        number = getattr(errno, str(error).removeprefix("IO_"), errno.EIO)
        raise OSError(number, f"{os.strerror(number)}, in the folder for temporary files") from None
    stream.write(whole.getbuffer())
