"""GPX 1.0 and 1.1."""

import math
from typing import IO, TextIO

from navplot._core.instants import to_seconds
from navplot._core.messages import located, warn
from navplot.errors import InputError
from navplot.formats._io import literals
from navplot.formats._io.xml import Node, walk
from navplot.formats._io.xml_writer import NAVPLOT, XmlWriter, decimal, document, west_of_180
from navplot.formats._routes.added_points import as_rhumb, with_added
from navplot.formats._routes.builder import RouteBuilder, check_count
from navplot.notation import iso_time
from navplot.voyage import GREAT_CIRCLE, Route, Waypoint, columns_of

# Coarser than for viewers, since chart plotters hold only a few hundred points in a route.
_TOLERANCE_NM = 0.5
# OpenCPN's default, which it leaves out of the file.
_OPENCPN_SPEED_KN = 5.0


def _add(points: RouteBuilder, node: Node) -> None:
    details = {child.tag: child for child in node.children}
    name, note, comment, time = (details[tag].text if tag in details else "" for tag in ("name", "desc", "cmt", "time"))
    # Outside a track, `time` is when the mark was made, and no part of a plan.
    index = points.add(node.get("lat"), node.get("lon"), name, note or comment, time if node.tag == "trkpt" else "")
    for extension in details["extensions"].children if "extensions" in details else ():
        if extension.tag == "added":
            points.added.add(index)
        elif extension.tag == "leg":
            _read_leg(points, index, extension)
        elif extension.tag == "rte_properties":
            if extension.get("planned_speed"):
                points.speeds[index] = literals.number(extension.get("planned_speed"), "speed")
            if extension.get("etd"):
                points.departures[index] = literals.seconds(extension.get("etd"))


def _read_leg(points: RouteBuilder, index: int, leg: Node) -> None:
    if leg.get("sailing") == GREAT_CIRCLE:
        points.great_circles.add(index)
    if leg.get("speed_kn"):
        points.speeds[index] = literals.number(leg.get("speed_kn"), "speed")
    if leg.get("stay"):
        points.stays[index] = literals.duration_seconds(leg.get("stay"))
    if leg.get("eta"):
        points.time_s[index] = literals.seconds(leg.get("eta"))


def _finish(points: RouteBuilder, node: Node) -> Route:
    speed, departure = (node.child("extensions").child(tag).text for tag in ("planned_speed", "planned_departure"))
    if speed or departure or points.departures:
        speed_kn = literals.number(speed, "planned speed") if speed else _OPENCPN_SPEED_KN
        points.speeds = {index: points.speeds.get(index) or speed_kn for index in range(len(points))}
    if departure and math.isnan(points.time_s[0]):
        points.describe(0, "", "", departure)
    return points.build(node.child("name").text, node.child("desc").text, is_track=node.tag == "trk")


def read(text: TextIO) -> list[Route]:
    """Routes, then tracks with their segments joined. Loose waypoints make a route when there is no other."""
    points = {tag: RouteBuilder() for tag in ("rtept", "trkpt", "wpt")}
    found: dict[str, list[Route]] = {"rte": [], "trk": []}
    for count, node in enumerate(walk(text, {*points, *found})):
        check_count(count)
        try:
            if node.tag in points:
                _add(points[node.tag], node)
            elif points[node.tag + "pt"]:
                found[node.tag].append(_finish(points[node.tag + "pt"], node))
                points[node.tag + "pt"] = RouteBuilder()
        except InputError:
            with located(f"line {node.line}"):
                raise
    routes, loose = found["rte"] + found["trk"], points["wpt"]
    if not routes:
        return [loose.build(is_track=False)] if loose else []
    used = {place for route in found["rte"] for place in zip(route.lat.tolist(), route.lon.tolist(), strict=True)}
    if unused := sum(place not in used for place in zip(loose.lat, loose.lon, strict=True)):
        warn(f"{unused} loose waypoints belong to no route, and are not used")
    return routes


def _write_point(xml: XmlWriter, point: Waypoint, is_track: bool) -> None:
    time = point.time and iso_time(point.time)
    xml.leaf("time", time if time and is_track else "")
    xml.leaf("name", point.name)
    xml.leaf("desc", point.note)
    leg = {
        "sailing": GREAT_CIRCLE if point.sailing == GREAT_CIRCLE else None,
        "speed_kn": point.speed_kn and decimal(point.speed_kn),
        "eta": None if is_track else time,
        "stay": literals.iso_duration(point.stay.total_seconds()) if point.stay else None,
    }
    if any(leg.values()):
        with xml.element("extensions"):
            xml.leaf("navplot:leg", **leg)


def write(route: Route, stream: IO[bytes]) -> None:
    drawn = with_added(route, as_rhumb, _TOLERANCE_NM, "GPX cannot mark a leg as a great circle")
    namespaces = {"navplot": NAVPLOT, "opencpn": "http://www.opencpn.org"}

    def write_points(tag: str) -> None:
        for lat, lon, index in zip(*(column.tolist() for column in drawn), strict=True):
            with xml.element(tag, lat=decimal(lat), lon=decimal(west_of_180(lon))):
                if index >= 0:
                    _write_point(xml, route[index], route.is_track)
                else:
                    with xml.element("extensions"):
                        xml.leaf("navplot:added")

    with (
        document(stream, "http://www.topografix.com/GPX/1/1", **namespaces) as xml,
        xml.element("gpx", version="1.1", creator="navplot"),
        xml.element("trk" if route.is_track else "rte"),
    ):
        xml.leaf("name", route.name)
        xml.leaf("desc", route.note)
        if route.is_track:
            with xml.element("trkseg"):
                write_points("trkpt")
            return
        speeds, start = set(columns_of(route).speed_kn[1:].tolist()), route[0]
        if len(speeds) == 1 and not math.isnan(speed_kn := speeds.pop()):
            with xml.element("extensions"):
                xml.leaf("opencpn:planned_speed", decimal(speed_kn))
                if start.time and not start.stay and to_seconds(start.time) > 0:
                    xml.leaf("opencpn:planned_departure", iso_time(start.time))
        write_points("rtept")
