"""Routes from the lines and points of a map file, which does not say how they belong together."""

import math
import re
from collections import defaultdict, deque
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.diagnostics import Diagnostics
from navplot.formats._io import literals
from navplot.formats._routes.added_points import Drawn
from navplot.formats._routes.builder import RouteBuilder, check_count
from navplot.formats._routes.kept import Kept
from navplot.voyage import Route, Waypoint, columns_of


@dataclass
class Line:
    """`waypoints` is navplot's own list of the vertices that are waypoints: "0 1 9g", g for a great circle.

    `source` is the feature as it was read, for the writer of that format.
    """

    points: RouteBuilder
    source: Any
    waypoints: str = ""


def waypoint_list(route: Route, waypoint: Floats) -> str:
    curved = columns_of(route).great_circle
    return " ".join(f"{at}{'g' * bool(curved[index])}" for at, index in enumerate(waypoint.tolist()) if index >= 0)


def schedule_of(point: Waypoint) -> dict[str, float]:
    """navplot's own properties of a mark, for what a map file has no word for."""
    values = {"navplot_speed_kn": point.speed_kn, "navplot_stay_s": point.stay.total_seconds()}
    return {key: value for key, value in values.items() if value}


def read_schedule(marks: RouteBuilder, index: int, properties: Mapping[str, object]) -> None:
    for field in ("speed_kn", "stay_s"):
        value = properties.get(f"navplot_{field}")
        if value:
            marks.put(index, **{field: literals.number(value, field)})


def heights_of(route: Route, drawn: Drawn) -> Floats | None:
    """For each point of the line, if the route has any but 0."""
    own = np.flatnonzero(drawn.waypoint >= 0)
    heights = columns_of(route).height_m
    known = ~np.isnan(heights)
    if heights[known].any():
        return np.interp(np.arange(len(drawn.lat)), own[known], heights[known])
    return None


def part_starts(route: Route, drawn: Drawn) -> list[int]:
    """The points of the line at which it begins anew after a gap. No part is left with a single point."""
    starts = [0]
    for at in np.flatnonzero(columns_of(route).gap[drawn.waypoint] & (drawn.waypoint > 0)).tolist():
        starts += [at] * (starts[-1] + 1 < at < len(drawn.lat) - 1)
    return starts[1:]


def _place(points: RouteBuilder, index: int) -> tuple[float, float]:
    return round(points.get("lat", index), 6), round(points.get("lon", index) % 360, 6) % 360


def same_place(points: RouteBuilder, index: int, other: RouteBuilder, other_index: int) -> bool:
    return _place(points, index) == _place(other, other_index)


def extend(points: RouteBuilder, more: RouteBuilder, *, merge: bool) -> None:
    """With `merge`, a point that ends one part and begins the next counts once."""
    first = int(merge and bool(points) and bool(more) and same_place(points, -1, more, 0))
    start = len(points)
    points.extend(**{field: more.column(field)[first:] for field in ("lat", "lon", "time_s", "height_m", "line")})
    if start and not first and more:
        points.put(start, starts_part=True)


def _chained(lines: list[Line]) -> list[Line]:
    """Lines that each begin where the last one ended are one voyage."""
    chains: list[Line] = []
    for line in lines:
        last = chains[-1] if chains else None
        # Two long lines with names of their own are two routes, such as the way out and the way home.
        apart = last is None or (len(line.points) > 2 and line.points.name not in ("", last.points.name))
        if last and not (apart or last.waypoints or line.waypoints) and same_place(last.points, -1, line.points, 0):
            extend(last.points, line.points, merge=True)
            last.points.name *= last.points.name == line.points.name
        else:
            chains.append(line)
    return chains


def _mark_added(line: Line) -> None:
    marks = re.findall(r"([0-9]{1,9})(g?)", line.waypoints)
    # A list that does not fit belongs to a line that has been edited since.
    if marks and int(marks[-1][0]) == len(line.points) - 1 >= max(int(at) for at, _ in marks):
        indices = np.arange(len(line.points))
        line.points.replace("added", ~np.isin(indices, [int(at) for at, _ in marks]))
        line.points.replace("great_circle", np.isin(indices, [int(at) for at, curved in marks if curved]))


def assemble(
    lines: list[Line], marks: RouteBuilder, name: str, kept: Kept, diagnostics: Diagnostics
) -> list[RouteBuilder]:
    """Marks lend their names and times to the vertices they stand on. Without lines, they are the route.

    A mark that stands on no line joins `kept.document`, the list of what goes back into such a file as it came.
    """
    lines = _chained([line for line in lines if line.points])
    check_count(len(marks) + sum(len(line.points) for line in lines))
    if not lines:
        marks.name = name
        marks.is_loose = True
        return [marks] if marks else []
    waiting: dict[tuple[float, float], deque[int]] = defaultdict(deque)
    for index in range(len(marks)):
        waiting[_place(marks, index)].append(index)
    used = set()
    for line in lines:
        _mark_added(line)
        points = line.points
        points.name = points.name or name
        points.kept = replace(kept, route=line.source)
        for index in np.flatnonzero(~points.marked("added")).tolist() if marks else ():
            here = waiting.get(_place(points, index))
            if here:
                mark = here.popleft() if len(here) > 1 or line.waypoints else here[0]
                points.describe(index, marks.names.get(mark, ""), marks.notes.get(mark, ""))
                points.put(index, **{field: marks.get(field, mark) for field in ("speed_kn", "stay_s", "origin")})
                if math.isnan(points.get("time_s", index)) and mark not in used:
                    points.put(index, time_s=marks.get("time_s", mark))
                used.add(mark)
    for mark in sorted(set(range(len(marks))) - used):
        diagnostics.count(
            "# mark(s) stands|stand on no line, and is|are not used", int(np.nan_to_num(marks.get("line", mark)))
        )
        kept.document.append(kept.points[int(marks.get("origin", mark))])
        kept.carry(["marks beside the line"])
    diagnostics.include(marks.diagnostics)
    return [line.points for line in lines]
