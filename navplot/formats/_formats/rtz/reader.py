"""Reading RTZ 1.0 to 1.2, the routes of ECDIS (IEC 61174). A leg is described at the waypoint where it arrives."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from navplot._core.diagnostics import Diagnostics, warn
from navplot._core.messages import counted, located, quote
from navplot.errors import InputError
from navplot.formats._io import literals
from navplot.formats._io.decoding import Text
from navplot.formats._io.xml import Node, walk
from navplot.formats._io.xml_writer import markup
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.kept import Kept

ELEMENTS = ("scheduleelement", "sheduleelement")
# How each attribute of a schedule's element is read.
SCHEDULED: dict[str, Callable[[str], float]] = {
    "eta": literals.seconds,
    "etd": literals.seconds,
    "stay": literals.duration_seconds,
    "speed": partial(literals.number, what="speed"),
}
LEG_FIELDS = {
    "portsideXTD": "xtd_port_nm",
    "starboardXTD": "xtd_starboard_nm",
    "safetyContour": "safety_contour_m",
    "safetyDepth": "safety_depth_m",
    "speedMin": "speed_min_kn",
    "speedMax": "speed_max_kn",
}
NOTES = ("legInfo", "legNote1", "legNote2")
_UNDERSTOOD = {*LEG_FIELDS, *NOTES, *SCHEDULED, "routeName", "id", "revision", "name", "radius", "lat", "lon"}
_UNDERSTOOD |= {"geometryType", "waypointId", "version"}


# The values of one part of a schedule, by the waypoint's index and the attribute.
_Entries = dict[int, dict[str, float]]


def _is_great_circle(geometry: str) -> bool:
    if geometry.lower() not in ("", "loxodrome", "orthodrome"):
        raise InputError(f"the geometryType {quote(geometry)} is neither Loxodrome nor Orthodrome")
    return geometry.lower() == "orthodrome"


def _entries(part: Node, index_of: dict[str, int | None], diagnostics: Diagnostics) -> _Entries:
    """Return the times, stay and speed that the manual or the calculated part gives, by the waypoint's index."""
    entries: _Entries = {}
    for element in part.descendants(*ELEMENTS):
        index = index_of.get(element.get("waypointId").lstrip("0"))
        if index is None:
            diagnostics.count("# schedule element(s) names|name no single waypoint, and is|are not used", element.line)
            continue
        values = {key: parse(element.get(key)) for key, parse in SCHEDULED.items() if element.get(key)}
        if values.get("speed") == 0:  # Devices write 0 for "not planned".
            del values["speed"]
        entries.setdefault(index, {}).update(values)
    return entries


def _warn_of_stale_times(manual: _Entries, calculated: _Entries) -> None:
    """Warn if a manual time or stay differs by over a minute from the calculated one."""
    stale = []
    for index, stated in manual.items():
        worked = calculated.get(index, {})
        if any(abs(stated[key] - worked[key]) > 60 for key in (stated.keys() & worked.keys()) - {"speed"}):
            stale.append(index)
    if stale:
        where = counted(f"waypoint {stale[0] + 1}", len(stale))
        warn(f"the manual and the calculated times disagree at {where}; the manual ones are used")


def _read_schedule(schedule: Node, points: RouteBuilder, index_of: dict[str, int | None]) -> None:
    """Give the points a schedule's calculated values, and then its manual ones over them."""
    manual = _entries(schedule.child("manual"), index_of, points.diagnostics)
    calculated = _entries(schedule.child("calculated"), index_of, points.diagnostics)
    _warn_of_stale_times(manual, calculated)
    # Times that were calculated from another departure still tell how long the legs take.
    shift_s = 0.0
    if "etd" in manual.get(0, {}) and "etd" in calculated.get(0, {}):
        shift_s = manual[0]["etd"] - calculated[0]["etd"]

    for index, values in calculated.items():
        eta = values.get("eta", math.nan) + shift_s
        etd = values.get("etd", math.nan) + shift_s
        stay_s = values.get("stay", 0.0)
        if etd > eta:
            stay_s = round(etd - eta, 6)  # A datetime has whole microseconds.
        if math.isnan(eta):
            eta = etd - stay_s
        points.put(index, stay_s=stay_s, time_s=eta, worked_time=True)
        points.put(index, speed_kn=values.get("speed"), worked_speed="speed" in values)
    for index, values in manual.items():
        if "etd" in values:  # The wait for it is worked again.
            points.put(index, leave_s=values["etd"], stay_s=0.0)
        points.put(index, stay_s=values.get("stay"))
        if "eta" in values:
            points.put(index, time_s=values["eta"], worked_time=False)
        if "speed" in values:
            points.put(index, speed_kn=values["speed"], worked_speed=False)


def note_of(leg: Node) -> str:
    """Return a leg's different notes, each on a line."""
    return "\n".join(dict.fromkeys(filter(None, map(leg.get, NOTES))))


def own_details(node: Node) -> Node:
    """Return navplot's extension of a node, which holds what RTZ has no word for; or an empty node."""
    extensions = node.child("extensions").children
    return next((own.child("details") for own in extensions if own.get("manufacturer") == "navplot"), Node("", {}))


def schedules_of(root: Node) -> list[Node]:
    """Return the schedules that are not empty."""
    return [schedule for schedule in root.descendants("schedule") if next(schedule.descendants(*ELEMENTS), None)]


def _unknown(node: Node) -> Iterator[str]:
    """Yield a name for each attribute and each maker's extension in a tree that navplot does not use."""
    for key, value in node.attributes.items():
        if value and key not in _UNDERSTOOD and "xmlns" not in key and ":" not in key:
            yield key
    for child in node.children:
        if child.tag == "extensions":
            makers = (extension.get("manufacturer") or extension.name for extension in child.children)
            yield from (f"{maker} extensions" for maker in makers if maker != "navplot")
        else:
            yield from _unknown(child)


def _add(points: RouteBuilder, node: Node, usual: Node) -> int:
    """Add a waypoint, and return its index. What it does not say comes from the `usual` one, the file's default."""
    leg = node.child("leg")
    place = node.child("position")
    index = points.add(place.get("lat"), place.get("lon"), node.get("name"), note_of(leg), line=node.line)
    limits = {field: leg.get(key) or usual.child("leg").get(key) for key, field in LEG_FIELDS.items()}
    radius = node.get("radius") or usual.get("radius")
    points.put_limits(index, **limits, turn_radius_nm=radius, id=node.get("id"), revision=node.get("revision"))
    points.put(index, great_circle=_is_great_circle(leg.get("geometryType") or usual.child("leg").get("geometryType")))
    points.keep(index, markup(node))
    return index


def read(text: Text, diagnostics: Diagnostics) -> list[RouteBuilder]:
    """Return the file's route, with its first schedule."""
    kept = Kept("rtz")
    points = RouteBuilder(kept, is_track=False)
    *waypoints, root = walk(text, {"waypoint"}, kept.top)
    kept.document = root
    usual = next(kept.document.descendants("defaultwaypoint"), Node("", {}))
    info = root.child("routeinfo")
    own = own_details(root.child("routeinfo"))
    # RTZ wants a route named as its file is. The name that it had holds until someone renames it.
    points.name = info.get("routeName")
    if points.name and points.name == own.get("file"):
        points.name = own.get("name")
    points.note = own.get("note")
    # Each waypoint's index by its id, or None for an id that comes twice.
    index_of: dict[str, int | None] = {}
    # Version 1.0 cannot hold a stay of a day or more, so navplot writes that into its extension.
    long_stays = {}
    for node in waypoints:
        with located(f"line {node.line}"):
            index = _add(points, node, usual)
            key = node.get("id").lstrip("0")
            index_of[key] = None if key in index_of else index
            stay = own_details(node).get("stay")
            if stay:
                long_stays[index] = literals.duration_seconds(stay)
    schedules = schedules_of(root)
    if schedules:
        with located(f"the schedule at line {schedules[0].line}"):
            _read_schedule(schedules[0], points, index_of)
    for index, stay_s in long_stays.items():
        points.put(index, stay_s=stay_s)
    if len(schedules) > 1:
        diagnostics.warn(f"the route has {len(schedules)} schedules; the first is used")
        kept.carry(["other schedules"])
    kept.carry(name for node in (root, *waypoints) for name in _unknown(node))
    kept.carry(f"the default {key}" for key in NOTES if usual.child("leg").get(key))
    return [points] if points else []
