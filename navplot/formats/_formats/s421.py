"""S-421 route plans (IEC 63173-1), in any edition.

The editions differ in their namespaces and in the letter case of their names, and `Node` ignores both. A file is a flat
list of objects that point to each other by their ids:

    RouteWaypoints ─▶ RouteWaypoint ─▶ RouteWaypointLeg, which arrives there
    RouteSchedule ─▶ RouteScheduleManual and RouteScheduleCalculated ─▶ RouteScheduleElement
"""

import re
from collections.abc import Iterator

from navplot._core.diagnostics import Diagnostics
from navplot._core.messages import located, quote
from navplot.earth import METRES_PER_NM
from navplot.errors import InputError
from navplot.formats._io.decoding import Text
from navplot.formats._io.xml import Node, walk
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.format import Format, of_text
from navplot.formats._routes.kept import Kept
from navplot.formats._routes.schedule import Element, Entries, entries_of, put_schedule

_IS_GREAT_CIRCLE = {"": False, "1": False, "loxodrome": False, "2": True, "orthodrome": True}
# A leg's values by their fields, without the "routeWaypointLeg" with which every name begins.
_LIMITS_IN_METRES = {"xtd_port_nm": "PortXTDL", "xtd_starboard_nm": "StarboardXTDL"}
_OTHER_LIMITS = {
    "safety_contour_m": "SafetyContour",
    "safety_depth_m": "SafetyDepth",
    "speed_min_kn": "SOGMin",
    "speed_max_kn": "SOGMax",
}
_SCHEDULED = {
    "eta": "routeScheduleElementETA",
    "etd": "routeScheduleElementETD",
    "speed": "routeScheduleElementPlanSOG",
}
_OF_A_LEG = (*_LIMITS_IN_METRES.values(), *_OTHER_LIMITS.values(), "GeometryType", "Note")
_UNDERSTOOD = {
    name.lower()
    for name in (
        *(f"routeWaypointLeg{name}" for name in _OF_A_LEG),
        *_SCHEDULED.values(),
        *("routeInfoName", "routeInfoDescription", "routeWaypointID", "routeWaypointName", "routeWaypointTurnRadius"),
    )
}
# Objects that no other format can hold, and what a warning calls them.
_NOT_READ = {"routeactionpoint": "action points", "routeschedulerecommended": "the recommended schedule"}
_NOTHING = Node("", {})


def _value(node: Node, name: str) -> str:
    """Return an object's value, which is a child or, in some drafts, an attribute."""
    return node.child(name.lower()).text or node.get(name)


class _Dataset:
    """The objects of a file, and the links between them."""

    def __init__(self, root: Node) -> None:
        self._root = root
        self._by_id: dict[str, Node] = {}
        self._index(root)

    def _index(self, node: Node) -> None:
        for child in node.children:
            self._by_id.setdefault(child.get("id"), child)
            self._index(child)

    def all(self, tag: str) -> list[Node]:
        """Return the objects of one kind, without the links to them that have the same name."""
        return [node for node in self._root.descendants(tag) if not node.get("href")]

    def first(self, tag: str) -> Node:
        """Return the first object of one kind, or an empty node."""
        return next(iter(self.all(tag)), _NOTHING)

    def linked(self, node: Node, tag: str) -> Iterator[Node]:
        """Yield the objects that a node's children of that name point to, or that they hold themselves."""
        for link in (child for child in node.children if child.tag == tag):
            target = link.get("href").rpartition("#")[2]
            if not target:
                yield link
            elif target in self._by_id:
                yield self._by_id[target]
            else:
                raise InputError(
                    f"line {link.line}: it points to {quote(target)}, which the file lacks; export it again"
                )


def _position(waypoint: Node) -> tuple[str, str]:
    """Return a waypoint's latitude and longitude. They stand in that order, unless the point says CRS84."""
    point = next(waypoint.descendants("point"), waypoint)
    text = next(point.descendants("pos"), _NOTHING).text
    parts = text.split()
    if len(parts) not in (2, 3):
        raise InputError(f"the waypoint's position is {quote(text)}, and not a latitude and a longitude")
    if point.get("srsName").upper().endswith("CRS84"):
        return parts[1], parts[0]
    return parts[0], parts[1]


def _put_leg(points: RouteBuilder, index: int, leg: Node) -> None:
    """Give a waypoint the sailing, limits and note of the leg that arrives there."""

    def value(name: str) -> str:
        return _value(leg, f"routeWaypointLeg{name}")

    geometry = value("GeometryType") or leg.child("routewaypointleggeometrytype").get("code")
    word = geometry.lower().partition(" ")[0]
    if word not in _IS_GREAT_CIRCLE:
        raise InputError(f"the leg's geometry type {quote(geometry)} is neither 1, loxodrome, nor 2, orthodrome")
    points.put(index, great_circle=_IS_GREAT_CIRCLE[word])
    points.put_limits(index, 1 / METRES_PER_NM, **{field: value(name) for field, name in _LIMITS_IN_METRES.items()})
    points.put_limits(index, **{field: value(name) for field, name in _OTHER_LIMITS.items()})
    points.describe(index, "", value("Note"))


def _waypoints(dataset: _Dataset, diagnostics: Diagnostics) -> list[Node]:
    """Return the waypoints in the order of their list, or else in that of the file."""
    in_the_file = dataset.all("routewaypoint")
    listed = list(dataset.linked(dataset.first("routewaypoints"), "routewaypoint"))
    if not listed:
        return in_the_file
    for waypoint in set(in_the_file) - set(listed):
        diagnostics.count("# waypoint(s) is|are not in the route's list, and is|are not used", waypoint.line)
    return listed


def _arriving_legs(dataset: _Dataset, waypoints: list[Node], diagnostics: Diagnostics) -> list[Node]:
    """Return the leg that arrives at each waypoint, or an empty node."""
    legs = [next(dataset.linked(waypoint, "routewaypointleg"), _NOTHING) for waypoint in waypoints]
    if legs[0] is _NOTHING or legs[-1] is not _NOTHING:
        return legs
    diagnostics.warn("the first waypoint has a leg and the last has none, so each is read as the leg that leaves")
    return [_NOTHING, *legs[:-1]]


def _entries(dataset: _Dataset, schedule: Node, part: str, ids: list[str], points: RouteBuilder) -> Entries:
    """Return what the manual or the calculated part of a schedule gives."""
    elements = (
        Element(
            node.line, _value(node, "routeWaypointID"), {key: _value(node, name) for key, name in _SCHEDULED.items()}
        )
        for collection in dataset.linked(schedule, part)
        for node in dataset.linked(collection, "routescheduleelement")
    )
    return entries_of(elements, ids, points)


def _put_first_schedule(dataset: _Dataset, waypoints: list[Node], points: RouteBuilder) -> None:
    schedules = dataset.all("routeschedule")
    if not schedules:
        return
    ids = [_value(waypoint, "routeWaypointID") for waypoint in waypoints]
    with located(f"the schedule at line {schedules[0].line}"):
        manual = _entries(dataset, schedules[0], "routeschedulemanual", ids, points)
        put_schedule(points, manual, _entries(dataset, schedules[0], "routeschedulecalculated", ids, points))
    if len(schedules) > 1:
        points.diagnostics.warn(f"the route has {len(schedules)} schedules; the first is used")


def _unused(dataset: _Dataset) -> Iterator[str]:
    """Yield a name for each thing in the file that navplot does not use."""
    for tag in ("routeinfo", "routewaypoint", "routewaypointleg", "routescheduleelement"):
        for child in (child for node in dataset.all(tag) for child in node.children):
            if child.tag.endswith("extensions"):
                yield "extensions"
            elif child.text and child.tag not in _UNDERSTOOD:
                yield re.sub(r"^route(Info|WaypointLeg|Waypoint|ScheduleElement)", "", child.name)
    yield from (name for tag, name in _NOT_READ.items() if dataset.all(tag))


def read(text: Text, diagnostics: Diagnostics) -> list[RouteBuilder]:
    """Return the file's route, with its legs and its first schedule."""
    *_, root = walk(text, ())
    dataset = _Dataset(root)
    waypoints = _waypoints(dataset, diagnostics)
    if not waypoints:
        return []
    kept = Kept("s421")
    kept.lose(_unused(dataset))
    points = RouteBuilder(kept, is_track=False)
    points.name = _value(dataset.first("routeinfo"), "routeInfoName") or _value(dataset.first("route"), "routeID")
    points.note = _value(dataset.first("routeinfo"), "routeInfoDescription")
    for waypoint, leg in zip(waypoints, _arriving_legs(dataset, waypoints, diagnostics), strict=True):
        with located(f"line {waypoint.line}"):
            index = points.add(*_position(waypoint), _value(waypoint, "routeWaypointName"), line=waypoint.line)
            radius = _value(waypoint, "routeWaypointTurnRadius")
            points.put_limits(index, id=_value(waypoint, "routeWaypointID"), turn_radius_nm=radius)
            _put_leg(points, index, leg)
    _put_first_schedule(dataset, waypoints, points)
    return [points]


FORMAT = Format(
    name="s421",
    title="An S-421 route plan",
    listed_as="S-421",
    xml_root="dataset",
    has_signature=lambda start: bool(re.search(r"(?i)S-?421|<(\w+:)?routeWaypoints?\b", start)),
    read=of_text(read),
    position_marks=(b"<gml:pos>",),
)
