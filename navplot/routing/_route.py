"""A route by sea between places."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from navplot import geodata
from navplot._core.arrays import Floats, single
from navplot._core.diagnostics import spelled, warn
from navplot._core.frames import Frame
from navplot._core.messages import choose, quote
from navplot._core.sphere import arc_nm, degrees_of, divided, unit_vectors
from navplot.earth import Earth, get_earth
from navplot.errors import InputError, NoAnswerError
from navplot.geodata import Place
from navplot.notation import format_latitude, format_position, parse_latitude_near
from navplot.routing._graph import REEF, graph, hazard_cells
from navplot.routing._legs import sailed
from navplot.routing._naming import with_names
from navplot.routing._obstacles import Obstacles, Rules
from navplot.routing._offing import stood_off
from navplot.routing._passages import named, passages, straits_on
from navplot.routing._pulling import taut
from navplot.routing._search import End, Search, Stretch, nearest_nodes
from navplot.routing._shore import clearance_nm, meets_shore
from navplot.voyage import LEG_KINDS, Route, Shaping, Waypoint, waypoint_at, with_columns

# How far from the water an end may be: a position that was typed, and a port, which may lie up a river.
_ASHORE_NM, _UP_RIVER_NM = 25, 150
_LEAST_OFFING_NM, _MOST_OFFING_NM = 0.05, 100
# The rhumb legs that stand for the great circles may add this share to the distance.
_CUTTING_LOSS = 0.001
_LONGEST_QUIET_APPROACH_NM = 20


@dataclass(frozen=True)
class SeaRoute:
    """`kinds` has "sea", "canal" or "approach" for each leg of the `route`, and `passages` the keys of the canals
    and straits that it uses, in order. `places` are those of its ends that were given by name.
    """

    route: Route
    kinds: tuple[str, ...]
    passages: tuple[str, ...]
    places: tuple[Place, ...]

    def to_frame(self) -> Frame:
        """Return a pandas DataFrame with a row for each waypoint, and the `kind` of the leg that arrives there."""
        frame = self.route.to_frame()
        frame["kind"] = [None, *self.kinds]
        return frame


def _off(place: Place, offing_nm: float) -> Waypoint:
    """A ship does not call at a cape or a rock, but passes it: at the nearest point that has the offing."""
    here, net = unit_vectors(place.lat, place.lon), graph()
    near = net.points[nearest_nodes(here, 60, net.way == 0)]
    room = clearance_nm(near, offing_nm)
    goal = near[(room >= 0.9 * room.max()).argmax()]
    line = divided(np.array([here, goal]), max(0.2, float(arc_nm(here, goal)) / 200))[0]
    roomy = line[clearance_nm(line, offing_nm) >= 0.99 * room.max()]
    lat, lon = degrees_of(next((point for point in roomy if not meets_shore(point, goal)), goal))
    return Waypoint(float(lat), float(lon), f"Off {place.name}", str(place))


def _call(given: Any, offing_nm: float) -> tuple[Waypoint, End, Place | None]:
    found = geodata.place_or_position(given) if isinstance(given, str) else given
    place = found if isinstance(found, Place) else None
    point = (
        _off(place, offing_nm) if place and place.kind in ("cape", "rock", "island") else Route([waypoint_at(found)])[0]
    )
    here, name = (
        unit_vectors(point.lat, point.lon),
        quote(point.name) if point.name else format_position(point.lat, point.lon),
    )
    is_port = place or any(
        other.kind == "port" and arc_nm(here, unit_vectors(other.lat, other.lon)) < 5
        for other in geodata.near(point.lat, point.lon)
    )
    return point, End(here, name, _UP_RIVER_NM if is_port else _ASHORE_NM), place


def _usable_offing(offing_nm: float) -> float:
    """Return the offing that a route can keep, with a warning if that is more than was asked for."""
    offing_nm = single(offing_nm, "the offing", 0, _MOST_OFFING_NM)
    if offing_nm >= _LEAST_OFFING_NM:
        return offing_nm
    warn(
        f"{spelled('offing_nm')} is {offing_nm:g} NM, which is finer than the shoreline is known; "
        f"{_LEAST_OFFING_NM:g} NM is used"
    )
    return _LEAST_OFFING_NM


def _cutting(shaping: Shaping, distance_nm: float) -> Shaping:
    """Unless great circles are asked for, they are cut into rhumb legs."""
    spaced = any(size is not None for size in (shaping.tolerance_nm, shaping.every_lon, shaping.every_nm))
    uncut = shaping.sailing is not None and choose(shaping.sailing, ("rhumb", "great-circle"), "sailing") != "rhumb"
    if spaced or shaping.steerable or uncut:
        return replace(shaping, sailing=None)
    return replace(shaping, sailing=None, tolerance_nm=max(_CUTTING_LOSS * distance_nm, 0.5))


def _warn_of_hazards(line: Floats) -> None:
    points = divided(line, 3.0)[0]
    lat, lon = degrees_of(points[graph().hazards[hazard_cells(points)] >= REEF])
    for _, name, outline in geodata.table_rows("barriers.txt") if lat.size else ():
        if shapely.contains_xy(shapely.Polygon(geodata.listed_points(outline)), lat, lon).sum() > 2:
            warn(f"the route enters {name}, since it has no reasonable way round")


def _legs_of(stretch: Stretch, rules: Rules, shaping: Shaping, earth: Earth) -> Iterator[tuple[Waypoint, str]]:
    """The waypoint at which each leg arrives, and the leg's kind."""
    if stretch.way == 0:
        obstacles = Obstacles(stood_off(stretch.line, rules.offing_nm), rules)
        _warn_of_hazards(line := taut(obstacles))
        route = sailed(line, obstacles, _cutting(shaping, float(arc_nm(line[:-1], line[1:]).sum())), earth)
        yield from ((point, "sea") for point in list(route)[1:])
        return
    name, kind = geodata.waterways()[stretch.way - 1][1:3] if stretch.way > 0 else ("", "approach")
    corners = shapely.get_coordinates(shapely.LineString(np.transpose(degrees_of(stretch.line))).simplify(0.003))
    yield from ((Waypoint(lat, lon, note=name), kind) for lat, lon in corners[1:].tolist())


def sea_route(
    places: Iterable[str | Place | Waypoint | tuple[float, float]],
    *,
    avoid: str | Iterable[str] = (),
    offing_nm: float = 3.0,
    shaping: Shaping | None = None,
    earth: str | Earth = "wgs84",
) -> SeaRoute:
    """Return a short way by sea through two or more `places`, in few rhumb legs on that `earth`.

    It knows nothing of dangers or traffic schemes.
    It keeps `offing_nm` from the land wherever there is room, and out of the `PASSAGES` that `avoid` names.
    `shaping` says how its great circles are cut, or gives a limiting latitude. Where there is no way by sea it
    raises `NoAnswerError`.

    >>> sea_route(["Piraeus", "Istanbul"]).passages
    ('dardanelles',)
    """
    earth, shaping, avoided = get_earth(earth), shaping or Shaping(), named(avoid)
    offing_nm = _usable_offing(offing_nm)
    calls = [_call(place, offing_nm) for place in ([places] if isinstance(places, str) else places)]
    if len(calls) < 2:
        raise InputError("a route needs at least two places")
    limit, lats = shaping.limit_lat, [point.lat for point, _, _ in calls]
    limit = parse_latitude_near(limit, lats) if isinstance(limit, str) else limit
    rules = Rules(offing_nm, [tuple(passage.gate) for passage in avoided if passage.gate is not None], limit)
    for _, end, _ in calls if limit is not None else ():
        if not 0 < abs(limit or 0) <= 90 or rules.beyond_limit(end.point):
            raise InputError(
                f"{end.name} lies beyond the limit, {format_latitude(limit or 0)}; give one nearer the pole"
            )
    search, shaping = Search(rules, avoided), replace(shaping, limit_lat=limit)
    points, kinds, used = [calls[0][0]], ["sea"], list[str]()
    for (_, start, _), (call, end, _) in itertools.pairwise(calls):
        try:
            stretches = list(search.stretches(start, end)) if arc_nm(start.point, end.point) > 1e-4 else []
        except NoAnswerError as error:
            closed = [f"avoids {passage.name}" for passage in avoided] + ["keeps within the limit"] * (
                limit is not None
            )
            raise NoAnswerError(f"{error}{', if it ' * bool(closed)}{' and '.join(closed)}") from None
        for stretch in stretches:
            legs = list(_legs_of(stretch, rules, shaping, earth))
            line = unit_vectors(
                *np.transpose([(point.lat, point.lon) for point in (points[-1], *(leg[0] for leg in legs))])
            )
            used += [passage.key for passage in passages().values() if passage.way == stretch.way > 0] or [
                key for _, key in straits_on(line)
            ]
            points += [point for point, _ in legs]
            kinds += [kind for _, kind in legs]
            if stretch.way < 0 and (length_nm := float(arc_nm(*stretch.line))) > _LONGEST_QUIET_APPROACH_NM:
                warn(f"an approach is a straight line of {length_nm:.0f} NM; navplot does not know that river")
        if not stretches:
            points, kinds = [*points, call], [*kinds, "sea"]
        points[-1] = replace(call, sailing=points[-1].sailing)
    ends = [point.name.removeprefix("Off ") for point in (points[0], points[-1])]
    route = Route(with_names(points, kinds, offing_nm), name=" to ".join(ends) if all(ends) else "")
    route = with_columns(route, leg_kind=list(map(LEG_KINDS.index, kinds)))
    return SeaRoute(route, tuple(kinds[1:]), tuple(dict.fromkeys(used)), tuple(place for _, _, place in calls if place))
