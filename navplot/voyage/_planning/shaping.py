"""Changing how a route's legs are sailed: their sailing, a limiting latitude, and pieces that can be steered."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from navplot import great_circle
from navplot._core.angles import short_way
from navplot._core.arrays import positive
from navplot._core.messages import choose, warn
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.notation import format_latitude, parse_latitude_near
from navplot.voyage._planning.own_times import loosened
from navplot.voyage._planning.splitting import Arc, fewest_cuts
from navplot.voyage._route.route import GREAT_CIRCLE, SAILINGS, Route, columns_of, route_of, with_columns


class Shaped(NamedTuple):
    """`own` is where the waypoints of the route that was given now stand."""

    route: Route
    own: Any


class _Point(NamedTuple):
    leg: int
    lat: float
    lon: float
    name: str


def _unchanged(route: Route) -> Shaped:
    return Shaped(route, np.arange(len(route)))


def _resailed(route: Route, curved: Any, earth: Earth) -> Route:
    curved = np.broadcast_to(curved, len(route))
    if (columns_of(route).great_circle == curved)[1:].all():
        return route
    return with_columns(loosened(route, earth), great_circle=curved)


def _with_points(route: Route, points: list[_Point], earth: Earth) -> Shaped:
    if not points:
        return _unchanged(route)
    leg, lat, lon, names = zip(*points, strict=True)
    columns, own = columns_of(loosened(route, earth)).cut(np.array(leg), lat, lon, list(names))
    return Shaped(route_of(columns, route.name, route.note, route.is_track), own)


def _ends(route: Route, start: int, end: int) -> tuple[float, float, float, float]:
    return float(route.lat[start]), float(route.lon[start]), float(route.lat[end]), float(route.lon[end])


def _curved_legs(route: Route) -> list[int]:
    return np.flatnonzero(columns_of(route).great_circle[1:]).tolist()


def _limited(route: Route, limit_lat: float, earth: Earth) -> Shaped:
    # A rhumb line never passes the latitude of its ends, so only the farthest waypoints need checking.
    for index in (int(route.lat.argmax()), int(route.lat.argmin())):
        great_circle.limit_points(*_ends(route, index, index), limit_lat, earth=earth)
    points, parallels = [], []
    for leg in _curved_legs(route):
        touches = great_circle.limit_points(*_ends(route, leg, leg + 1), limit_lat, earth=earth)
        if touches and abs(short_way(touches[0][1], touches[1][1])) > 1e-9:
            points += [_Point(leg, *touches[0], "Join limit")] * bool(route.lat[leg] != limit_lat)
            parallels.append(leg + len(points) + 1)
            points += [_Point(leg, *touches[1], "Leave limit")] * bool(route.lat[leg + 1] != limit_lat)
    route, own = _with_points(route, points, earth)
    curved = columns_of(route).great_circle.copy()
    curved[parallels] = False
    return Shaped(_resailed(route, curved, earth), own)


def _cut(
    route: Route, tolerance_nm: float | None, every_lon: float | None, every_nm: float | None, earth: Earth
) -> Shaped:
    if sum(option is not None for option in (tolerance_nm, every_lon, every_nm)) > 1:
        raise InputError("give only one of a tolerance, an interval of longitude and an interval of distance")
    circles = {leg: great_circle.single_circle(*_ends(route, leg, leg + 1), earth) for leg in _curved_legs(route)}
    arcs = {leg: Arc(circle) for leg, circle in circles.items() if circle.distance_nm}
    if every_lon is not None:
        cuts = [arc.at_meridians(positive(every_lon, "the interval of longitude")) for arc in arcs.values()]
    elif every_nm is not None:
        cuts = [arc.at_distances(positive(every_nm, "the interval of distance")) for arc in arcs.values()]
    else:
        cuts = fewest_cuts(list(arcs.values()), positive(1 if tolerance_nm is None else tolerance_nm, "the tolerance"))
    points: list[_Point] = []
    for (leg, arc), along in zip(arcs.items(), cuts, strict=True):
        for lat, lon in zip(*arc.positions(along[1:-1]), strict=True):
            points.append(_Point(leg, lat, round(float(lon), 10) if every_lon else lon, f"GC{len(points) + 1}"))
    route, own = _with_points(route, points, earth)
    return Shaped(_resailed(route, False, earth), own)


def limit_latitude(route: Route, limit_lat: float, *, earth: str | Earth = "wgs84") -> Route:
    """Composite sailing: each great-circle leg that would pass the limit becomes a great circle to the
    limiting parallel, a rhumb line along it, and a great circle again.

    A waypoint beyond the limit raises `InputError`.
    """
    return _limited(route, limit_lat, get_earth(earth)).route


def steerable(
    route: Route,
    *,
    tolerance_nm: float | None = None,
    every_lon: float | None = None,
    every_nm: float | None = None,
    earth: str | Earth = "wgs84",
) -> Route:
    """The route with each great-circle leg replaced by rhumb legs between points on it.

    The points lie on each meridian that is a multiple of `every_lon`, or `every_nm` apart, or by
    default are as few as keep the whole route's extra distance within `tolerance_nm` (1 NM).
    """
    return _cut(route, tolerance_nm, every_lon, every_nm, get_earth(earth)).route


@dataclass(frozen=True, kw_only=True)
class Shaping:
    """How to sail a route: as `Route.with_sailing`, then `limit_latitude`, then `steerable`.

    Any of the last three fields implies `steerable`. If the route marks some legs as great circles, only those
    are limited or cut; otherwise all are. As text without N or S, `limit_lat` is in the voyage's hemisphere.
    """

    sailing: str | None = None
    limit_lat: float | str | None = None
    steerable: bool = False
    tolerance_nm: float | None = None
    every_lon: float | None = None
    every_nm: float | None = None

    def applied_to(self, route: Route, *, earth: str | Earth = "wgs84") -> Route:
        return shaped(route, self, get_earth(earth)).route


def shaped(route: Route, shaping: Shaping, earth: Earth) -> Shaped:
    spacing, limit = (shaping.tolerance_nm, shaping.every_lon, shaping.every_nm), shaping.limit_lat
    cuts = shaping.steerable or any(size is not None for size in spacing)
    if shaping.sailing is not None:
        route = _resailed(route, choose(shaping.sailing, SAILINGS, "sailing") == GREAT_CIRCLE, earth)
    elif (cuts or limit is not None) and not _curved_legs(route):
        route = _resailed(route, True, earth)
    result = _unchanged(route)
    if limit is not None:
        limit = parse_latitude_near(limit, [route.lat.min(), route.lat.max()]) if isinstance(limit, str) else limit
        result = _limited(route, limit, earth)
        if result.route is route and _curved_legs(route):
            warn(f"no great circle reaches the limit, {format_latitude(limit)}, so --limit-lat leaves them as they are")
    if cuts:
        route, own = _cut(result.route, *spacing, earth)
        result = Shaped(route, own[result.own])
    return result
