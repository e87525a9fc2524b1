"""Transas .rt3, whose positions are in minutes of arc.

No description of it is published. That a waypoint describes the leg which leaves it is as the Danish Maritime
Authority's reader has it.
"""

import numpy as np

from navplot._core.diagnostics import Diagnostics
from navplot._core.messages import located
from navplot.formats._io.decoding import Text
from navplot.formats._io.literals import number
from navplot.formats._io.xml import walk
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.format import Format, of_text
from navplot.formats._routes.kept import Kept

_SIZES = {"PortXTE": "xtd_port_nm", "StbXTE": "xtd_starboard_nm", "TurnRadius": "turn_radius_nm"}
_UNDERSTOOD = {*_SIZES, "WPName", "LegType", "Lat", "Lon", "Speed", "ChangedData", "TTG", "TotalTime"}


def read(text: Text, diagnostics: Diagnostics) -> list[RouteBuilder]:
    """Return the file's route, with the speeds of its last schedule."""
    kept = Kept("rt3")
    points = RouteBuilder(kept, is_track=False)
    *waypoints, root = walk(text, {"waypoint"})
    calculations = [list(calculation.descendants("waypointex")) for calculation in root.descendants("calculation")]
    schedule = next(filter(None, reversed(calculations)), list(root.descendants("waypointex")))
    for node in waypoints:
        with located(f"line {node.line}"):
            lat = number(node.get("Lat"), "latitude") / 60
            lon = number(node.get("Lon"), "longitude") / 60
            index = points.add(lat, lon, node.get("WPName"), line=node.line)
            points.put(index, great_circle=node.get("LegType") not in ("", "0"))
            points.put_limits(index, **{field: node.get(key) for key, field in _SIZES.items()})
    for index, node in enumerate(schedule[: len(points)]):
        with located(f"line {node.line}"):
            points.put(index, speed_kn=number(node.get("Speed") or 0, "speed") or None)
    for field in _SIZES.values():  # They are stored in single precision.
        points.replace(field, np.round(points.column(field), decimals=6))
    given = {key for node in (*waypoints, *schedule) for key, value in node.attributes.items() if value.strip("0. ")}
    kept.lose(sorted(given - _UNDERSTOOD))
    times = sorted(given & {"ETA", "ETD", "Stay"})
    if times:
        diagnostics.warn(f"the schedule's {' and '.join(times)} cannot be read, as their units are not published")
    if sum(map(bool, calculations)) > 1:
        diagnostics.warn("the route has several schedules; the last is used")
    if points:
        points.as_leaving("great_circle", "speed_kn", "xtd_port_nm", "xtd_starboard_nm")
    if points.marked("great_circle").any() or np.unique(points.column("speed_kn")[1:]).size > 1:
        diagnostics.warn("a waypoint's leg type and speed were read as those of the leg that leaves it; check them")
    points.name = root.get("RtName")
    return [points] if points else []


FORMAT = Format(
    name="rt3",
    title="A Transas route",
    maker="Transas",
    xml_root="tsh_route",
    read=of_text(read),
    position_marks=(b"<WayPoint ",),
)
