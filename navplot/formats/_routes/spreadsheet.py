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

from navplot._core.text import guard_formula, unguard_formula
from navplot.compass import Compass
from navplot.errors import InputError
from navplot.formats._io.rows import OWN_HEADER
from navplot.formats._io.xml_writer import storable
from navplot.formats._routes.kept import kept_for
from navplot.formats._routes.list_columns import KNOWN, SIZES
from navplot.formats._routes.waypoint_list import SEPARATOR
from navplot.formats._tables.headings import heading_of
from navplot.notation import iso_time
from navplot.voyage import PassagePlan, Route, columns_of, compass_courses

_WIDTHS = (24, 14, 14, 13, 10, 20, 8, 30, 24)
Worked = dict[str, list[Any]]
_MOST_SHEET_ROWS = 1_048_575
_NUMBER = r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?"


class _Number(str):
    """A carried cell that holds a number, as it was written."""


def worked_columns(plan: PassagePlan, compass: Compass | None) -> Worked:
    """What a plan adds to its route. A reader drops these, since they are worked out anew."""
    legs = plan.legs
    found: dict[str, list[Any]] = {
        name: [None, *(getattr(leg, name) for leg in legs)] for name in ("course", "heading", "distance_nm", "run_nm")
    }
    found["to_go_nm"] = [plan.distance_nm, *(leg.to_go_nm for leg in legs)]
    found["duration_h"] = [
        None,
        *(None if leg.duration is None else leg.duration.total_seconds() / 3600 for leg in legs),
    ]
    for north in ("magnetic", "compass")[: bool(compass) + bool(compass and compass.deviation)]:
        assert compass
        found[f"{north}_course"] = [None, *(getattr(leg.start, north) for leg in compass_courses(plan, compass))]
    found |= {"wheel_over_nm": plan.wheel_over_nm.tolist(), "light": list(plan.lights)}

    def plain(value: Any) -> Any:
        return value if not isinstance(value, float) else round(value, 6) + 0.0 if math.isfinite(value) else None

    found = {name: list(map(plain, values)) for name, values in found.items()}
    return {name: values for name, values in found.items() if any(value is not None for value in values)}


def _rows(route: Route, worked: Worked) -> Iterator[tuple[Any, ...]]:
    """The header first. A column that the route has no use for is left out, unless it was always there."""
    columns, (kept, origin) = columns_of(route), kept_for(route, "table")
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
        return guard_formula(value) if type(value) is str else value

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
