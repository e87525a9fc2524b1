"""OziExplorer's routes (.rte), tracks (.plt) and waypoints (.wpt)."""

import itertools
from collections.abc import Iterator

from navplot._core.diagnostics import Diagnostics
from navplot._core.messages import located
from navplot.formats._io import literals
from navplot.formats._io.decoding import Text, numbered_lines
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.format import Format, of_text, starting_with
from navplot.formats._routes.kept import Kept
from navplot.formats._routes.plausibility import check_datum

_Rows = Iterator[tuple[int, list[str]]]
_NO_HEIGHT = -777


def _text(cell: str) -> str:
    return cell.replace("Ñ", ",")  # Character 209 stands for a comma.


def _routes(rows: _Rows, kept: Kept, diagnostics: Diagnostics) -> list[RouteBuilder]:
    routes: dict[str, RouteBuilder] = {}
    for line, cells in rows:
        if cells[0].upper() not in ("R", "W"):
            diagnostics.count("# line(s) is|are neither a route nor a waypoint, and is|are not used", line)
            continue
        points = routes.setdefault(cells[1], RouteBuilder(kept, is_track=False))
        if cells[0].upper() == "R":
            points.name = _text(cells[2])
            points.note = _text(cells[3])
            continue
        with located(f"line {line}"):
            points.add(cells[5], cells[6], _text(cells[4]), _text(cells[13]), line=line)
    return list(routes.values())


def _track(rows: _Rows, kept: Kept) -> RouteBuilder:
    points = RouteBuilder(kept, is_track=True)
    for line, cells in rows:
        with located(f"line {line}"):
            index = points.add(cells[0], cells[1], line=line)
            feet, days = (
                literals.number(cell or 0, what) for cell, what in zip(cells[3:], ("height", "date"), strict=False)
            )
        points.put(index, starts_part=cells[2] == "1" or None, height_m=None if feet == _NO_HEIGHT else feet * 0.3048)
        points.put(index, time_s=literals.serial_seconds(cells[4]) if days else None)
    return points


def _marks(rows: _Rows, kept: Kept) -> RouteBuilder:
    points = RouteBuilder(kept, is_track=False, is_loose=True)
    for line, cells in rows:
        with located(f"line {line}"):
            points.add(cells[2], cells[3], _text(cells[1]), _text(cells[10]), line=line)
    return points


def read(text: Text, diagnostics: Diagnostics) -> list[RouteBuilder]:
    lines = numbered_lines(text)
    kept = Kept("ozi")
    title, datum, *_ = [line for _, line in itertools.islice(lines, 4)] + [""]
    check_datum(datum.partition(",")[0], diagnostics)
    kept.lose(["symbols and colours"])
    rows = (
        (number, [cell.strip() for cell in line.split(",")] + [""] * 14) for number, line in lines if line.strip("\x1a")
    )
    if "track" in title.lower():
        about = [cells for _, cells in itertools.islice(rows, 2)]
        found = [_track(rows, kept)]
        found[0].name = _text(about[0][3]) if about else ""
    else:
        found = _routes(rows, kept, diagnostics) if "route" in title.lower() else [_marks(rows, kept)]
    return [points for points in found if points]


FORMAT = Format(
    name="ozi",
    title="An OziExplorer file",
    maker="OziExplorer",
    has_signature=starting_with(r".{0,9}OziExplorer\s(Route|Track\sPoint|Waypoint)\sFile"),
    read=of_text(read, noisy=True),
    position_marks=(b"\n",),
)
