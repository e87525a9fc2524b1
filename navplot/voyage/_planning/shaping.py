"""Changing how a route's legs are sailed: their sailing, a limiting latitude, and pieces that can be steered."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from navplot import great_circle
from navplot._core.angles import short_way
from navplot._core.arrays import Bools, Floats, Ints, positive
from navplot._core.diagnostics import spelled, warn
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.notation import format_latitude, parse_latitude_near
from navplot.voyage._planning.splitting import Arc, fewest_cuts
from navplot.voyage._route.columns import is_great_circle
from navplot.voyage._route.route import HasRoute, Route, as_route, columns_of, on_columns
from navplot.voyage._route.steaming import with_great_circles, without_calculated_values

_DEFAULT_TOLERANCE_NM = 1
# A cut on a meridian is found to about 1e-12°, so this many decimals make it the round number that it stands for.
_MERIDIAN_DECIMALS = 10


class Shaped(NamedTuple):
    """A route that may have gained waypoints, and the index at which each of the old ones now stands."""

    route: Route
    new_index: Ints


class _AddedPoint(NamedTuple):
    leg: int
    lat: float
    lon: float
    name: str


def _unchanged(route: Route) -> Shaped:
    return Shaped(route, np.arange(len(route)))


def _resailed(route: Route, is_curved: Bools, earth: Earth) -> Route:
    """Return the route with great circles arriving at the marked waypoints, and rhumb lines at the others."""
    return on_columns(route, with_great_circles(columns_of(route), is_curved, earth))


def _with_points(route: Route, points: list[_AddedPoint], earth: Earth) -> Shaped:
    if not points:
        return _unchanged(route)
    leg, lat, lon, names = zip(*points, strict=True)
    columns = without_calculated_values(columns_of(route), earth)
    columns, new_index = columns.cut(np.array(leg), lat, lon, list(names))
    return Shaped(on_columns(route, columns), new_index)


def _ends(route: Route, start: int, end: int) -> tuple[float, float, float, float]:
    return float(route.lat[start]), float(route.lon[start]), float(route.lat[end]), float(route.lon[end])


def _curved_legs(route: Route) -> list[int]:
    return np.flatnonzero(columns_of(route).great_circle[1:]).tolist()


def _limited(route: Route, limit_lat: float, earth: Earth) -> Shaped:
    """Return the route by composite sailing. If no leg reaches the limit, it is the very same route."""
    # This raises for a waypoint beyond the limit. A rhumb line never passes the latitude of its ends.
    for farthest in (int(route.lat.argmax()), int(route.lat.argmin())):
        great_circle.limit_points(*_ends(route, farthest, farthest), limit_lat, earth=earth)

    points = []
    # The indices, in the new route, of the waypoints at which a run along the limit arrives.
    along_the_limit = []
    for leg in _curved_legs(route):
        touches = great_circle.limit_points(*_ends(route, leg, leg + 1), limit_lat, earth=earth)
        if touches is None:
            continue
        joins, leaves = touches
        if abs(short_way(joins[1], leaves[1])) <= 1e-9:  # The great circle only grazes the limit.
            continue
        if route.lat[leg] != limit_lat:
            points.append(_AddedPoint(leg, *joins, "Join limit"))
        along_the_limit.append(leg + len(points) + 1)
        if route.lat[leg + 1] != limit_lat:
            points.append(_AddedPoint(leg, *leaves, "Leave limit"))

    route, new_index = _with_points(route, points, earth)
    is_curved = columns_of(route).great_circle.copy()
    is_curved[along_the_limit] = False
    return Shaped(_resailed(route, is_curved, earth), new_index)


def _cuts(arcs: list[Arc], shaping: "Shaping") -> list[Floats]:
    """Return, for each arc, the distances along it at which it is cut."""
    if shaping.every_lon is not None:
        return [arc.at_meridians(positive(shaping.every_lon, "the interval of longitude")) for arc in arcs]
    if shaping.every_nm is not None:
        return [arc.at_distances(positive(shaping.every_nm, "the interval of distance")) for arc in arcs]
    if shaping.tolerance_nm is not None:
        return fewest_cuts(arcs, positive(shaping.tolerance_nm, "the tolerance"))
    return fewest_cuts(arcs, _DEFAULT_TOLERANCE_NM)


def _spacings_given(shaping: "Shaping") -> int:
    return sum(spacing is not None for spacing in (shaping.tolerance_nm, shaping.every_lon, shaping.every_nm))


def _cut(route: Route, shaping: "Shaping", earth: Earth) -> Shaped:
    """Return the route with each great circle replaced by rhumb legs, at the spacing that the shaping asks for."""
    if _spacings_given(shaping) > 1:
        raise InputError("give only one of a tolerance, an interval of longitude and an interval of distance")
    circles = {leg: great_circle.single_circle(*_ends(route, leg, leg + 1), earth) for leg in _curved_legs(route)}
    arcs = {leg: Arc(circle) for leg, circle in circles.items() if circle.distance_nm}
    points: list[_AddedPoint] = []
    for (leg, arc), cuts_nm in zip(arcs.items(), _cuts(list(arcs.values()), shaping), strict=True):
        for lat, lon in zip(*arc.positions(cuts_nm[1:-1]), strict=True):
            if shaping.every_lon:
                lon = round(float(lon), _MERIDIAN_DECIMALS)
            points.append(_AddedPoint(leg, lat, lon, f"GC{len(points) + 1}"))
    route, new_index = _with_points(route, points, earth)
    return Shaped(_resailed(route, False, earth), new_index)


def limit_latitude(route: Route | HasRoute, limit_lat: float, *, earth: str | Earth = "wgs84") -> Route:
    """Return a `route` by composite sailing on an `earth`, so that it goes no nearer the pole than `limit_lat`.

    Each great-circle leg that would pass the limit becomes a great circle to that parallel, a rhumb line along it,
    and a great circle again. A waypoint beyond the limit raises `InputError`.
    """
    return _limited(as_route(route), limit_lat, get_earth(earth)).route


def steerable(
    route: Route | HasRoute,
    *,
    tolerance_nm: float | None = None,
    every_lon: float | None = None,
    every_nm: float | None = None,
    earth: str | Earth = "wgs84",
) -> Route:
    """Return a `route` with each great-circle leg replaced by rhumb legs between points on it, on that `earth`.

    The points lie on each meridian that is a multiple of `every_lon`, or `every_nm` apart, or by
    default are as few as keep the whole route's extra distance within `tolerance_nm` (1 NM).
    """
    shaping = Shaping(tolerance_nm=tolerance_nm, every_lon=every_lon, every_nm=every_nm)
    return _cut(as_route(route), shaping, get_earth(earth)).route


@dataclass(frozen=True, kw_only=True)
class Shaping:
    """How to sail a route: first by a `sailing`, then within a `limit_lat`, then in legs that are `steerable`.

    `tolerance_nm`, `every_lon` and `every_nm` are as in the function `steerable`, and any of them implies it. If the
    route marks some legs as great circles, only those are limited or cut; otherwise all are. As text without N or S,
    `limit_lat` is in the voyage's hemisphere.
    """

    sailing: str | None = None
    limit_lat: float | str | None = None
    steerable: bool = False
    tolerance_nm: float | None = None
    every_lon: float | None = None
    every_nm: float | None = None

    def applied_to(self, route: Route | HasRoute, *, earth: str | Earth = "wgs84") -> Route:
        """Return the `route` as it is sailed in this way on that `earth`."""
        return shaped(as_route(route), self, get_earth(earth)).route


def shaped(route: Route, shaping: Shaping, earth: Earth) -> Shaped:
    """Return the route as the shaping has it sailed, and where its own waypoints then stand."""
    is_to_be_cut = shaping.steerable or _spacings_given(shaping) > 0
    limit_lat = shaping.limit_lat
    if shaping.sailing is not None:
        route = _resailed(route, is_great_circle(shaping.sailing), earth)
    elif (is_to_be_cut or limit_lat is not None) and not _curved_legs(route):
        route = _resailed(route, True, earth)

    result = _unchanged(route)
    if isinstance(limit_lat, str):
        limit_lat = parse_latitude_near(limit_lat, [route.lat.min(), route.lat.max()])
    if limit_lat is not None:
        result = _limited(route, limit_lat, earth)
        if result.route is route and _curved_legs(route):
            warn(
                f"no great circle reaches the limit, {format_latitude(limit_lat)}, "
                f"so {spelled('limit_lat')} leaves them as they are"
            )
    if is_to_be_cut:
        cut = _cut(result.route, shaping, earth)
        result = Shaped(cut.route, cut.new_index[result.new_index])
    return result
