"""Plane and parallel sailing: the triangle of distance, d.lat and departure, which needs no position."""

import math
from dataclasses import dataclass

from navplot._core.angles import cos_latitude, course_of, sin_cos, wrap_course
from navplot._core.arrays import single
from navplot._core.frames import Tabular
from navplot.errors import InputError, NoAnswerError
from navplot.notation import format_course, format_latitude

# Miles north and miles east.
_Sides = tuple[float, float]


@dataclass(frozen=True)
class PlaneLeg(Tabular):
    """A leg on which a minute of latitude is a mile. `dlat` and `dlon` are degrees, and `departure_nm` is east.

    `dlon` and the `mid_lat` at which it holds are None, unless a latitude or a change of longitude was given.
    A latitude that had to be found is given as north, and may as well be south. `given` names what was given.
    """

    course: float
    distance_nm: float
    dlat: float
    departure_nm: float
    dlon: float | None
    mid_lat: float | None
    given: tuple[str, ...]


def _other_side(distance_nm: float, side: float, name: str) -> list[float]:
    """Return the third side of the right triangle, with each sign that it may have. `name` names the `side`."""
    if abs(side) > distance_nm * (1 + 1e-12):  # Rounding must not refuse a side that is the whole distance.
        raise NoAnswerError(f"no answer: the {name} of {abs(side):.1f} miles is more than the distance")
    other = math.sqrt(max(distance_nm**2 - side**2, 0))
    if other == 0:
        return [0.0]
    return [other, -other]


def _along(course: float, side: float, share: float, name: str) -> float:
    """Return the distance at which a course has made a side, of which it makes that `share` in each mile."""
    if not share and not side:
        raise NoAnswerError(f"endless answers: course {format_course(course)} makes no {name}; give a distance")
    if not share or side / share < 0:
        raise NoAnswerError(f"no answer: course {format_course(course)} never makes that {name}; check its direction")
    return side / share


def _sides(course: float | None, miles: float | None, north: float | None, east: float | None) -> list[_Sides]:
    """Return each pair of miles north and east that fits the two of these that are given."""
    if course is not None:
        sine, cosine = map(float, sin_cos(course))
        if north is not None:
            miles = _along(course, north, cosine, "d.lat")
        elif east is not None:
            miles = _along(course, east, sine, "departure")
        assert miles is not None
        return [(miles * cosine + 0.0, miles * sine + 0.0)]
    if miles is not None and north is not None:
        return [(north, other) for other in _other_side(miles, north, "d.lat")]
    if miles is not None and east is not None:
        return [(other, east) for other in _other_side(miles, east, "departure")]
    return [(north or 0.0, east or 0.0)]


def _parallel_latitude(miles: float, dlon: float) -> float:
    """Return the northern latitude in which a change of longitude is so many miles."""
    minutes = abs(dlon * 60)
    if miles > minutes:
        raise NoAnswerError(f"no answer: even on the equator {minutes:g}′ of longitude are under {miles:g} miles")
    return math.degrees(math.acos(miles / minutes))


def _as_triangle(given: dict[str, float], lat: float | None) -> tuple[dict[str, float], float | None]:
    """Return a question of parallel sailing as a d.lat and a departure, with its latitude if that had to be found.

    Any other question is returned as it is.
    """
    names = tuple(given)
    if lat is not None and names in (("dlon",), ("dlat", "dlon")):
        dlat = given.get("dlat", 0.0)
        return {"dlat": dlat, "departure_nm": given["dlon"] * 60 * float(cos_latitude(lat + dlat / 2))}, None
    if lat is not None and names == ("departure_nm",):
        return {**given, "dlat": 0.0}, None
    if lat is None and names in (("departure_nm", "dlon"), ("distance_nm", "dlon")) and given["dlon"]:
        miles = abs(given[names[0]])
        sides = {"dlat": 0.0, "departure_nm": math.copysign(miles, given["dlon"])}
        return sides, _parallel_latitude(miles, given["dlon"])
    return given, None


def _course(stated: float | None, north: float, east: float) -> float:
    """Return the course that was `stated`, or else that of the two sides; NaN if both are 0."""
    if stated is not None:
        return float(wrap_course(stated))
    if north or east:
        return float(course_of(east, north))
    return math.nan


def plane_sailing(
    *,
    course: float | None = None,
    distance_nm: float | None = None,
    dlat: float | None = None,
    departure_nm: float | None = None,
    dlon: float | None = None,
    lat: float | None = None,
) -> tuple[PlaneLeg, ...]:
    """Return the legs that have any two of `course`, `distance_nm`, `dlat` (degrees) and `departure_nm` (east).

    There are two if a side's direction is left open. With `lat`, the latitude of the start, each has its `dlon` too.
    For parallel sailing give `lat` with a departure or a `dlon` alone; or give those two, to find the latitude.

    >>> (leg,) = plane_sailing(dlat=30 / 60, departure_nm=-40)
    >>> round(leg.course, 1), leg.distance_nm
    (306.9, 50.0)
    >>> round(plane_sailing(lat=60, dlon=2)[0].departure_nm, 6)
    60.0
    """
    stated = {"course": course, "distance_nm": distance_nm, "dlat": dlat, "departure_nm": departure_nm, "dlon": dlon}
    given = {}
    for name, value in stated.items():
        if value is None:
            continue
        if name == "distance_nm":
            given[name] = single(value, name, 0.0)
        else:
            given[name] = single(value, name)
    if lat is not None:
        lat = single(lat, "lat", -90, 90)
    parts, mid_lat = _as_triangle(given, lat)
    if len(parts) != 2 or "dlon" in parts:
        raise InputError(
            "without a position give two of course, distance, d.lat and departure; or along a parallel, two of its "
            f"latitude, the departure and the change of longitude. Found {', '.join(given) or 'none'}"
        )

    north_nm = parts["dlat"] * 60 if "dlat" in parts else None
    legs = []
    for north, east in _sides(parts.get("course"), parts.get("distance_nm"), north_nm, parts.get("departure_nm")):
        if lat is not None:
            mid_lat = lat + north / 60 / 2
            if abs(lat + north / 60) > 90 or abs(mid_lat) == 90:
                raise NoAnswerError(f"no answer: from {format_latitude(lat)} that reaches the pole")
            dlon = east / 60 / float(cos_latitude(mid_lat))
        course = _course(parts.get("course"), north, east)
        legs.append(PlaneLeg(course, math.hypot(north, east), north / 60, east, dlon, mid_lat, tuple(given)))
    return tuple(legs)
