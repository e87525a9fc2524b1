"""Transas .rt3, whose positions are in minutes of arc."""

from typing import TextIO

from navplot._core.messages import located, warn
from navplot.formats._io.literals import number
from navplot.formats._io.xml import walk
from navplot.formats._routes.builder import RouteBuilder
from navplot.voyage import Route


def read(text: TextIO) -> list[Route]:
    points, name, speeds = RouteBuilder(), "", []
    for node in walk(text, {"tsh_route", "waypoint", "waypointex"}):
        with located(f"line {node.line}"):
            if node.tag == "tsh_route":
                name = node.get("RtName")
            elif node.tag == "waypointex":
                speeds.append(number(node.get("Speed") or 0, "speed"))
            else:
                lat, lon = number(node.get("Lat"), "latitude") / 60, number(node.get("Lon"), "longitude") / 60
                index = points.add(lat, lon, node.get("WPName"))
                if node.get("LegType") not in ("", "0"):
                    points.great_circles.add(index)
    points.speeds = dict(enumerate(speeds[: len(points)]))
    if points.great_circles or len(set(points.speeds.values()) - {0}) > 1:
        warn("a waypoint's leg type and speed were read as those of the leg that arrives there; check them")
    return [points.build(name, is_track=False)] if points else []
