"""RTZ 1.0 to 1.2, the route format of ECDIS (IEC 61174). A leg is described at the waypoint where it arrives."""

import math
from collections.abc import Callable
from functools import partial
from typing import IO, TextIO

from navplot._core.messages import counted, located, quote, warn
from navplot.errors import InputError
from navplot.formats._io import literals
from navplot.formats._io.xml import Node, walk
from navplot.formats._io.xml_writer import NAVPLOT, XmlWriter, decimal, document, west_of_180
from navplot.formats._routes.builder import RouteBuilder
from navplot.notation import iso_time
from navplot.voyage import GREAT_CIRCLE, Route, Waypoint

_ELEMENTS = ("scheduleelement", "sheduleelement")
_SCHEDULED: dict[str, Callable[[str], float]] = {
    "eta": literals.seconds,
    "etd": literals.seconds,
    "stay": literals.duration_seconds,
    "speed": partial(literals.number, what="speed"),
}


def _is_great_circle(geometry: str) -> bool:
    if geometry.lower() not in ("", "loxodrome", "orthodrome"):
        raise InputError(f"the geometryType {quote(geometry)} is neither Loxodrome nor Orthodrome")
    return geometry.lower() == "orthodrome"


def _entries(part: Node, index_of: dict[str, int | None]) -> dict[int, dict[str, float]]:
    """The times, stay and speed that the manual or the calculated part gives each waypoint."""
    entries: dict[int, dict[str, float]] = {}
    for element in part.descendants(*_ELEMENTS):
        index = index_of.get(element.get("waypointId").lstrip("0"))
        if index is None:
            warn(f"line {element.line}: the schedule names no single waypoint, so this entry is not used")
            continue
        values = {key: parse(element.get(key)) for key, parse in _SCHEDULED.items() if element.get(key)}
        entries.setdefault(index, {}).update({key: value for key, value in values.items() if value or key != "speed"})
    return entries


def _read_schedule(schedule: Node, points: RouteBuilder, index_of: dict[str, int | None]) -> None:
    manual, calculated = (_entries(schedule.child(part), index_of) for part in ("manual", "calculated"))
    # Times that were calculated from another departure still tell how long the legs take.
    shift_s = manual.get(0, {}).get("etd", math.nan) - calculated.get(0, {}).get("etd", math.nan)
    stale = [
        index
        for index, values in manual.items()
        for key, value in values.items()
        if key != "speed" and abs(value - calculated.get(index, {}).get(key, value)) > 60
    ]
    if stale:
        where = counted(f"waypoint {stale[0] + 1}", len(set(stale)))
        warn(f"the manual and the calculated times disagree at {where}; the manual ones are used")
    for index, values in calculated.items():
        eta, etd = (values.get(key, math.nan) + (0 if math.isnan(shift_s) else shift_s) for key in ("eta", "etd"))
        points.stays[index] = stay_s = round(etd - eta, 6) if etd > eta else values.get("stay", 0.0)
        points.time_s[index] = etd - stay_s if math.isnan(eta) else eta
        points.worked_times.add(index)
        if "speed" in values:
            points.speeds[index] = values["speed"]
            points.worked_speeds.add(index)
    for index, values in manual.items():
        if "etd" in values:  # The wait for it is worked again.
            points.departures[index], points.stays[index] = values["etd"], 0.0
        if "stay" in values:
            points.stays[index] = values["stay"]
        if "eta" in values:
            points.time_s[index] = values["eta"]
            points.worked_times.discard(index)
        if "speed" in values:
            points.speeds[index] = values["speed"]
            points.worked_speeds.discard(index)


def read(text: TextIO) -> list[Route]:
    points, name, note, usual = RouteBuilder(), "", "", ""
    index_of: dict[str, int | None] = {}
    geometries, schedules = [], []
    for node in walk(text, {"routeinfo", "defaultwaypoint", "waypoint", "schedule"}):
        with located(f"line {node.line}"):
            leg, place = node.child("leg"), node.child("position")
            if node.tag == "routeinfo":
                name = node.get("routeName")
                note = next((own.get("note") for own in node.descendants("details")), "")
            elif node.tag == "defaultwaypoint":
                usual = leg.get("geometryType")
            elif node.tag == "waypoint":
                notes = dict.fromkeys(filter(None, (leg.get(key) for key in ("legInfo", "legNote1", "legNote2"))))
                index = points.add(place.get("lat"), place.get("lon"), node.get("name"), "\n".join(notes))
                key = node.get("id").lstrip("0")
                index_of[key] = None if key in index_of else index
                geometries.append(leg.get("geometryType"))
                for own in node.descendants("details"):
                    points.stays[index] = literals.duration_seconds(own.get("stay") or "PT0S")
            elif next(node.descendants(*_ELEMENTS), None):
                schedules.append(node)
    points.great_circles = {index for index, kind in enumerate(geometries) if _is_great_circle(kind or usual)}
    if schedules:
        long_stays = dict(points.stays)
        with located(f"the schedule at line {schedules[0].line}"):
            _read_schedule(schedules[0], points, index_of)
        points.stays |= long_stays
    if len(schedules) > 1:
        warn(f"the route has {len(schedules)} schedules; the first is used")
    return [points.build(name, note, is_track=False)] if points else []


def _write_details(xml: XmlWriter, **details: str) -> None:
    with xml.element("extensions"), xml.element("extension", manufacturer="navplot", name="details", version="1"):
        xml.leaf("navplot:details", **details)


def _stay(point: Waypoint, version: str) -> str | None:
    """Version 1.0 holds a stay as a time of day, so none of a day or more."""
    if not point.stay or (version == "1.0" and point.stay.days):
        return None
    return str(point.stay).rjust(15 if point.stay.microseconds else 8, "0") if version == "1.0" else _iso_stay(point)


def _iso_stay(point: Waypoint) -> str:
    return literals.iso_duration(point.stay.total_seconds())


def _write_schedule(xml: XmlWriter, route: Route, version: str) -> None:
    with xml.element("schedules"), xml.element("schedule", id="1", name="Passage plan"), xml.element("manual"):
        for number, point in enumerate(route, 1):
            arrives = point.time if number > 1 or point.stay else None
            leaves = point.time + point.stay if point.time and (number < len(route) or point.stay) else None
            xml.leaf(
                "sheduleElement" if version == "1.0" else "scheduleElement",
                waypointId=str(number),
                eta=arrives and iso_time(arrives),
                etd=leaves and iso_time(leaves),
                stay=_stay(point, version),
                speed=point.speed_kn and decimal(point.speed_kn),
            )


def write(route: Route, stream: IO[bytes], version: str = "1.2") -> None:
    if len(route) < 2:
        raise InputError("an RTZ route needs at least two waypoints")
    namespace = "http://www.cirm.org/RTZ/" + version.replace(".", "/")
    with document(stream, namespace, navplot=NAVPLOT) as xml, xml.element("route", version=version):
        with xml.element("routeInfo", routeName=route.name):
            if route.note:
                _write_details(xml, note=route.note)
        with xml.element("waypoints"):
            for number, point in enumerate(route, 1):
                with xml.element("waypoint", id=str(number), revision="0", name=point.name or None):
                    xml.leaf("position", lat=decimal(point.lat), lon=decimal(west_of_180(point.lon)))
                    geometry = "Orthodrome" if point.sailing == GREAT_CIRCLE else "Loxodrome"
                    if number > 1 or point.note:
                        xml.leaf("leg", geometryType=geometry, legNote1=point.note or None)
                    if point.stay and not _stay(point, version):
                        _write_details(xml, stay=_iso_stay(point))
        if any(point.time or point.speed_kn or point.stay for point in route):
            _write_schedule(xml, route, version)
