"""The places at which a route begins, calls and ends."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from navplot import geodata
from navplot._core.arrays import Floats
from navplot._core.messages import quote
from navplot._core.sphere import NM_PER_RADIAN, arc_nm, cross, degrees_of, normalised, unit_vectors
from navplot.errors import InputError, NoAnswerError
from navplot.geodata import Place
from navplot.notation import format_latitude, format_position
from navplot.routing._geometry.arcs import boxes_round
from navplot.routing._harbours.gateway import Gateway, gateway_of
from navplot.routing._network.costs import Network, network_for
from navplot.routing._rules import Rules
from navplot.voyage import LEG_LIMITS, Route, Waypoint, waypoint_at

Stop = str | Place | Waypoint | tuple[float, float]

# How far from the water a position that was typed may be, and a place, which may lie up a river.
_ASHORE_NM = 25.0
_UP_RIVER_NM = 150.0
# A position so near a port is taken to be that port.
_AT_A_PORT_NM = 5
# A town's middle is moved to its waterfront if that is no farther.
_TO_THE_WATERFRONT_NM = 6
# These are passed at a distance, and not called at.
_PASSED_KINDS = ("cape", "rock", "island")
# The point from which one is passed is sought on so many bearings, and on circles that each are this much larger.
_BEARINGS = 48
_CIRCLE_GROWTH = 1.12
_LARGEST_CIRCLE_NM = 900
# It has this much more than the offing, so that the legs to it and from it can keep that too.
_SPARE_OFFING = 1.12


@dataclass(frozen=True)
class Call:
    """A `waypoint` that a route must reach, and the `place` that it stands for, if it was given as one.

    `limits` are those that came with it for the leg that arrives there, by their names in a `Waypoint`.
    """

    waypoint: Waypoint
    place: Place | None
    limits: tuple[tuple[str, float], ...] = ()

    @cached_property
    def point(self) -> Floats:
        """Its position as a unit vector."""
        return unit_vectors(self.waypoint.lat, self.waypoint.lon)

    @property
    def label(self) -> str:
        """Its name, or else its position."""
        return self.waypoint.name or format_position(self.waypoint.lat, self.waypoint.lon)

    @property
    def in_a_message(self) -> str:
        """Its name in quotation marks, or else its position."""
        return quote(self.waypoint.name) if self.waypoint.name else self.label

    def _is_at_a_port(self) -> bool:
        for other in geodata.near(self.waypoint.lat, self.waypoint.lon):
            if other.kind == "port" and arc_nm(self.point, unit_vectors(other.lat, other.lon)) < _AT_A_PORT_NM:
                return True
        return False

    def gateway(self, network: Network) -> Gateway:
        """Return its ways into the graph, or raise a `NoAnswerError` if it lies too far inland."""
        farthest_nm = _UP_RIVER_NM if self.place else _ASHORE_NM
        gateway = gateway_of(network, self.waypoint.lat, self.waypoint.lon, farthest_nm)
        if gateway is None and not self.place and self._is_at_a_port():
            farthest_nm = _UP_RIVER_NM
            gateway = gateway_of(network, self.waypoint.lat, self.waypoint.lon, farthest_nm)
        if gateway is None:
            raise NoAnswerError(
                f"there is no way by sea to {self.in_a_message}: "
                f"it lies more than {farthest_nm:g} NM from navigable water"
            )
        return gateway

    def moved_to(self, point: Floats) -> "Call":
        """Return the same call at another position, which is a unit vector."""
        lat, lon = degrees_of(point)
        return replace(self, waypoint=replace(self.waypoint, lat=float(lat), lon=float(lon)))


def _room_nm(points: Floats, most_nm: float, rules: Rules) -> Floats:
    """Return how far each of some points is from the shore, up to a limit; 0 if it is ashore or in a danger."""
    lat, lon = degrees_of(points)
    # The thinned shoreline is enough to tell a great offing by, and much quicker.
    room_nm = np.zeros(len(points))
    is_afloat = ~geodata.is_land(lat, lon)
    room_nm[is_afloat] = np.minimum(geodata.shore_distance_nm(lat[is_afloat], lon[is_afloat], most_nm), most_nm)
    for area in rules.waters.areas_meeting(boxes_round(points, most_nm)):
        if area.kind != "ice" and area.depth_m is None:
            squeeze = np.array([np.cos(np.radians(lat.mean())), 1])
            outline = shapely.transform(area.outline, lambda corners, squeeze=squeeze: corners * squeeze)
            room_nm = np.minimum(room_nm, 60 * shapely.distance(outline, shapely.points(lon * squeeze[0], lat)))
    return room_nm


def _passing_point(place: Place, rules: Rules) -> Floats:
    """Return the nearest point to a cape, a rock or an island that has the offing, or else the roomiest near it."""
    middle = unit_vectors(place.lat, place.lon)
    east = normalised(cross(np.array([0.0, 0, 1]), middle))
    angles = np.linspace(0, 2 * np.pi, _BEARINGS, endpoint=False)[:, None]
    directions = np.cos(angles) * east + np.sin(angles) * cross(middle, east)
    wanted_nm = _SPARE_OFFING * rules.offing_nm
    best_room_nm = 0.0
    best = middle
    radius_nm = wanted_nm
    circles_since_water = 0
    # In a strait no point has the offing, so the search ends when the circles are twice as large as at the first water.
    while radius_nm < _LARGEST_CIRCLE_NM and best_room_nm < wanted_nm and _CIRCLE_GROWTH**circles_since_water < 2:
        points = normalised(middle + np.tan(radius_nm / NM_PER_RADIAN) * directions)
        room_nm = _room_nm(points, 2 * wanted_nm, rules)
        if room_nm.max() > best_room_nm:
            best_room_nm = float(room_nm.max())
            best = points[room_nm.argmax()]
        circles_since_water += best_room_nm > wanted_nm / 4
        radius_nm *= _CIRCLE_GROWTH
    return best


def _call_at(stop: Place | Waypoint | tuple[float, float], rules: Rules) -> Call:
    """Return the call for a stop. A ship passes a cape or an island, and lies at a town's waterfront."""
    place = stop if isinstance(stop, Place) else None
    given = waypoint_at(stop)
    limits = tuple((name, getattr(given, name)) for name in LEG_LIMITS if getattr(given, name) is not None)
    call = Call(Route([given])[0], place, limits)
    if place and place.kind in _PASSED_KINDS:
        passing = Call(replace(call.waypoint, name=f"Off {place.name}"), place)
        return passing.moved_to(_passing_point(place, rules))
    if place and place.kind == "town":
        gateway = gateway_of(network_for(rules), place.lat, place.lon, _UP_RIVER_NM)
        if gateway and gateway.afloat is not None and arc_nm(gateway.afloat, call.point) < _TO_THE_WATERFRONT_NM:
            return call.moved_to(gateway.afloat)
    return call


def _refuse_if_closed(call: Call, rules: Rules) -> None:
    """Raise an error if a call lies where the rules let no route go."""
    limit = rules.limit_lat
    if limit is not None and rules.is_beyond_limit(call.point):
        raise InputError(
            f"{call.in_a_message} lies beyond the limit, {format_latitude(limit)}; give one nearer the pole"
        )
    for area in rules.waters.own_areas:
        if shapely.intersects_xy(area.outline, call.waypoint.lon, call.waypoint.lat):
            raise NoAnswerError(
                f"there is no way to {call.in_a_message}: it lies in {quote(area.name)}, which is to be avoided"
            )


def listed(places: Iterable[Stop]) -> list[Stop]:
    """Return a caller's places as a list, even if there is only one."""
    if isinstance(places, str) or not isinstance(places, Iterable):
        return [places]
    return list(places)


def calls_at(stops: Iterable[Place | Waypoint | tuple[float, float]], rules: Rules) -> list[Call]:
    """Return the call for each stop."""
    calls = [_call_at(stop, rules) for stop in stops]
    for call in calls:
        _refuse_if_closed(call, rules)
    return calls
