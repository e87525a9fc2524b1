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

# Each row's line number and cells. A short row is padded to this many, so that any field can be read.
_Rows = Iterator[tuple[int, list[str]]]
_MOST_FIELDS = 14
_NO_HEIGHT = -777
_METRES_PER_FOOT = 0.3048


def _text(cell: str) -> str:
    return cell.replace("Ñ", ",")  # Character 209 stands for a comma.


def _routes(rows: _Rows, kept: Kept, diagnostics: Diagnostics) -> list[RouteBuilder]:
    """Return the routes of a .rte file, in which an R row names a route and a W row is one of its waypoints."""
    routes: dict[str, RouteBuilder] = {}
    for line, cells in rows:
        kind = cells[0].upper()
        if kind not in ("R", "W"):
            diagnostics.count("# line(s) is|are neither a route nor a waypoint, and is|are not used", line)
            continue
        points = routes.setdefault(cells[1], RouteBuilder(kept, is_track=False))
        if kind == "R":
            points.name = _text(cells[2])
            points.note = _text(cells[3])
        else:
            with located(f"line {line}"):
                points.add(lat=cells[5], lon=cells[6], name=_text(cells[4]), note=_text(cells[13]), line=line)
    return list(routes.values())


def _track(rows: _Rows, kept: Kept) -> RouteBuilder:
    """Return the track of a .plt file. Its first row has its name, and its second the number of points."""
    points = RouteBuilder(kept, is_track=True)
    about = [cells for _, cells in itertools.islice(rows, 2)]
    if about:
        points.name = _text(about[0][3])
    for line, (lat, lon, new_part, height, date, *_) in rows:
        with located(f"line {line}"):
            index = points.add(lat, lon, line=line)
            feet = literals.number(height or 0, "height")
            days = literals.number(date or 0, "date")
        if new_part == "1":
            points.put(index, starts_part=True)
        if feet != _NO_HEIGHT:
            points.put(index, height_m=feet * _METRES_PER_FOOT)
        if days:
            points.put(index, time_s=literals.serial_seconds(date))
    return points


def _marks(rows: _Rows, kept: Kept) -> RouteBuilder:
    """Return the waypoints of a .wpt file."""
    points = RouteBuilder(kept, is_track=False, is_loose=True)
    for line, cells in rows:
        with located(f"line {line}"):
            points.add(lat=cells[2], lon=cells[3], name=_text(cells[1]), note=_text(cells[10]), line=line)
    return points


def _rows(lines: Iterator[tuple[int, str]]) -> _Rows:
    for number, line in lines:
        if line.strip("\x1a"):
            yield number, [cell.strip() for cell in line.split(",")] + [""] * _MOST_FIELDS


def read(text: Text, diagnostics: Diagnostics) -> list[RouteBuilder]:
    """Return what a file holds. Of its four first lines, one says which kind it is, and the next names its datum."""
    lines = numbered_lines(text)
    kept = Kept("ozi")
    kept.lose(["symbols and colours"])
    title, datum, *_ = [line for _, line in itertools.islice(lines, 4)] + [""]
    check_datum(datum.partition(",")[0], diagnostics)
    if "track" in title.lower():
        routes = [_track(_rows(lines), kept)]
    elif "route" in title.lower():
        routes = _routes(_rows(lines), kept, diagnostics)
    else:
        routes = [_marks(_rows(lines), kept)]
    return [points for points in routes if points]


FORMAT = Format(
    name="ozi",
    title="An OziExplorer file",
    maker="OziExplorer",
    has_signature=starting_with(r".{0,9}OziExplorer\s(Route|Track\sPoint|Waypoint)\sFile"),
    read=of_text(read, noisy=True),
    position_marks=(b"\n",),
)
