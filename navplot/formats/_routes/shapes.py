"""Routes from the lines and points of a map file, which does not say how they belong together."""

import math
import re
from collections import defaultdict, deque
from collections.abc import Mapping
from dataclasses import dataclass, field

from navplot._core.arrays import Floats
from navplot._core.messages import warn
from navplot.formats._io import literals
from navplot.formats._routes.builder import RouteBuilder, check_count
from navplot.voyage import Route, Waypoint, columns_of


@dataclass
class Line:
    """`waypoints` is navplot's own list of the vertices that are waypoints: "0 1 9g", g for a great circle."""

    points: RouteBuilder = field(default_factory=RouteBuilder)
    name: str = ""
    note: str = ""
    waypoints: str = ""
    is_track: bool | None = None


def waypoint_list(route: Route, waypoint: Floats) -> str:
    curved = columns_of(route).great_circle
    return " ".join(f"{at}{'g' * bool(curved[index])}" for at, index in enumerate(waypoint.tolist()) if index >= 0)


def schedule_of(point: Waypoint) -> dict[str, float]:
    """navplot's own properties of a mark, for what a map file has no word for."""
    values = {"navplot_speed_kn": point.speed_kn, "navplot_stay_s": point.stay.total_seconds()}
    return {key: value for key, value in values.items() if value}


def read_schedule(marks: RouteBuilder, index: int, properties: Mapping[str, object]) -> None:
    for key, column in (("navplot_speed_kn", marks.speeds), ("navplot_stay_s", marks.stays)):
        if properties.get(key):
            column[index] = literals.number(properties[key], key)


def _place(points: RouteBuilder, index: int) -> tuple[float, float]:
    return round(points.lat[index], 6), round(points.lon[index] % 360, 6) % 360


def same_place(points: RouteBuilder, index: int, other: RouteBuilder, other_index: int) -> bool:
    return _place(points, index) == _place(other, other_index)


def extend(points: RouteBuilder, more: RouteBuilder, *, merge: bool) -> None:
    """With `merge`, a point that ends one part and begins the next counts once."""
    first = int(merge and bool(points) and bool(more) and same_place(points, -1, more, 0))
    for column, added in ((points.lat, more.lat), (points.lon, more.lon), (points.time_s, more.time_s)):
        column.extend(added[first:])
    check_count(len(points))


def _chained(lines: list[Line]) -> list[Line]:
    """Lines that each begin where the last one ended are one voyage."""
    chains: list[Line] = []
    for line in lines:
        last = chains[-1] if chains else None
        # Two long lines with names of their own are two routes, such as the way out and the way home.
        apart = last is None or (len(line.points) > 2 and line.name and line.name != last.name)
        if last and not (apart or last.waypoints or line.waypoints) and same_place(last.points, -1, line.points, 0):
            extend(last.points, line.points, merge=True)
            last.name = last.name if last.name == line.name else ""
        else:
            chains.append(line)
    return chains


def _mark_added(line: Line) -> None:
    marks = re.findall(r"([0-9]{1,9})(g?)", line.waypoints)
    # A list that does not fit belongs to a line that has been edited since.
    if marks and int(marks[-1][0]) == len(line.points) - 1 >= max(int(at) for at, _ in marks):
        line.points.added = set(range(len(line.points))) - {int(at) for at, _ in marks}
        line.points.great_circles = {int(at) for at, curved in marks if curved}


def assemble(lines: list[Line], marks: RouteBuilder, name: str) -> list[Route]:
    """Marks lend their names and times to the vertices they stand on. Without lines, they are the route."""
    lines = _chained([line for line in lines if line.points])
    check_count(len(marks) + sum(len(line.points) for line in lines))
    if not lines:
        return [marks.build(name)] if marks else []
    waiting: dict[tuple[float, float], deque[int]] = defaultdict(deque)
    for index in range(len(marks)):
        waiting[_place(marks, index)].append(index)
    used = set()
    for line in lines:
        _mark_added(line)
        points = line.points
        for index in range(len(points)) if marks else ():
            if index not in points.added and (here := waiting.get(_place(points, index))):
                mark = here.popleft() if len(here) > 1 or line.waypoints else here[0]
                own_time = points.time_s[index]
                time_s = marks.time_s[mark] if math.isnan(own_time) and mark not in used else own_time
                points.describe(index, marks.names.get(mark, ""), marks.notes.get(mark, ""), time_s)
                for own, lent in ((points.speeds, marks.speeds), (points.stays, marks.stays)):
                    if mark in lent:
                        own[index] = lent[mark]
                used.add(mark)
    if len(used) < len(marks):
        warn(f"{len(marks) - len(used)} marks stand on no line, and are not used")
    return [line.points.build(line.name or name, line.note, is_track=line.is_track) for line in lines]
