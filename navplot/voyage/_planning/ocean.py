"""Ocean passages: rhumb line against great circle, composite sailing, and legs that can be steered."""

import itertools
from dataclasses import dataclass, replace

from navplot import great_circle, rhumb
from navplot._core.angles import short_way
from navplot._core.arrays import positive
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.great_circle import GreatCircle, Vertex
from navplot.rhumb import Leg
from navplot.voyage._planning.splitting import Arc, fewest_cuts
from navplot.voyage._route.route import GREAT_CIRCLE, RHUMB, Route, Waypoint, rescheduled


@dataclass(frozen=True)
class Comparison:
    """The two sailings between the same positions."""

    rhumb: Leg
    great_circle: GreatCircle
    saving_nm: float
    vertex: Vertex | None


def compare(lat: float, lon: float, end_lat: float, end_lon: float, *, earth: str | Earth = "wgs84") -> Comparison:
    """Rhumb line and great circle side by side. Antipodes raise `NoAnswerError`."""
    ends = (lat, lon, end_lat, end_lon)
    top = great_circle.vertex(*ends, earth=earth)
    line, circle = rhumb.between(*ends, earth=earth), great_circle.between(*ends, earth=earth)
    return Comparison(line, circle, max(line.distance_nm - circle.distance_nm, 0.0), top)


def _rebuilt(route: Route, waypoints: list[Waypoint]) -> Route:
    return route if waypoints == list(route) else rescheduled(Route(waypoints, name=route.name, note=route.note))


def _ends(start: Waypoint, end: Waypoint) -> tuple[float, float, float, float]:
    return start.lat, start.lon, end.lat, end.lon


def limit_latitude(route: Route, limit_lat: float, *, earth: str | Earth = "wgs84") -> Route:
    """Composite sailing: each great-circle leg that would pass the limit becomes a great circle to the
    limiting parallel, a rhumb line along it, and a great circle again.

    A waypoint beyond the limit raises `InputError`.
    """
    waypoints = [route[0]]
    for start, end in itertools.pairwise(route):
        # A rhumb line never passes the latitude of its ends, so only they need checking.
        tested = [(start, end)] if end.sailing == GREAT_CIRCLE else [(start, start), (end, end)]
        touches, *_ = [great_circle.limit_points(*_ends(*pair), limit_lat, earth=earth) for pair in tested]
        if touches and abs(short_way(touches[0][1], touches[1][1])) > 1e-9:
            if start.lat != limit_lat:
                waypoints.append(Waypoint(*touches[0], "Join limit", sailing=GREAT_CIRCLE, speed_kn=end.speed_kn))
            if end.lat != limit_lat:
                waypoints.append(Waypoint(*touches[1], "Leave limit", speed_kn=end.speed_kn))
            else:
                end = replace(end, sailing=RHUMB)
        waypoints.append(end)
    return _rebuilt(route, waypoints)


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
    if sum(option is not None for option in (tolerance_nm, every_lon, every_nm)) > 1:
        raise InputError("give only one of a tolerance, an interval of longitude and an interval of distance")
    earth, legs = get_earth(earth), list(itertools.pairwise(route))
    arcs = {
        index: Arc(circle)
        for index, leg in enumerate(legs)
        if leg[1].sailing == GREAT_CIRCLE and (circle := great_circle.single_circle(*_ends(*leg), earth)).distance_nm
    }
    if every_lon is not None:
        cuts = [arc.at_meridians(positive(every_lon, "the interval of longitude")) for arc in arcs.values()]
    elif every_nm is not None:
        cuts = [arc.at_distances(positive(every_nm, "the interval of distance")) for arc in arcs.values()]
    else:
        cuts = fewest_cuts(list(arcs.values()), positive(1 if tolerance_nm is None else tolerance_nm, "the tolerance"))
    cuts_of_leg = dict(zip(arcs, cuts, strict=True))

    waypoints, number = [route[0]], itertools.count(1)
    for index, (_, end) in enumerate(legs):
        if index in arcs:
            for lat, lon in zip(*arcs[index].positions(cuts_of_leg[index][1:-1]), strict=True):
                lon = round(float(lon), 10) if every_lon else float(lon)
                waypoints.append(Waypoint(float(lat), lon, f"GC{next(number)}", speed_kn=end.speed_kn))
        waypoints.append(replace(end, sailing=RHUMB))
    return _rebuilt(route, waypoints)
