"""Plane and parallel sailing: the triangle of distance, d.lat and departure, which needs no position."""

import math
from dataclasses import dataclass

from navplot._core.angles import cos_latitude, course_of, sin_cos, wrap_course
from navplot._core.arrays import single
from navplot._core.frames import Tabular
from navplot.errors import InputError, NoAnswerError
from navplot.notation import format_course, format_latitude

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
    if abs(side) > distance_nm * (1 + 1e-12):
        raise NoAnswerError(f"no answer: the {name} of {abs(side):.1f} miles is more than the distance")
    other = math.sqrt(max(distance_nm**2 - side**2, 0))
    return [other, -other] if other else [0.0]


def _along(course: float, side: float, share: float, name: str) -> float:
    """The distance at which a course has made that side."""
    if not share and not side:
        raise NoAnswerError(f"endless answers: course {format_course(course)} makes no {name}; give a distance")
    if not share or side / share < 0:
        raise NoAnswerError(f"no answer: course {format_course(course)} never makes that {name}; check its direction")
    return side / share


def _sides(course: float | None, miles: float | None, north: float | None, east: float | None) -> list[_Sides]:
    """(north, east) from any two."""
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


def plane_sailing(
    *,
    course: float | None = None,
    distance_nm: float | None = None,
    dlat: float | None = None,
    departure_nm: float | None = None,
    dlon: float | None = None,
    lat: float | None = None,
) -> tuple[PlaneLeg, ...]:
    """The legs that have any two of course, distance, `dlat` and departure; two of them if a side has no direction.

    With `lat`, the latitude of the start, each has its `dlon` too. For parallel sailing give `lat` with a departure
    or a `dlon` alone; or give those two, to find the latitude.

    >>> (leg,) = plane_sailing(dlat=30 / 60, departure_nm=-40)
    >>> round(leg.course, 1), leg.distance_nm
    (306.9, 50.0)
    >>> round(plane_sailing(lat=60, dlon=2)[0].departure_nm, 6)
    60.0
    """
    values = {"course": course, "distance_nm": distance_nm, "dlat": dlat, "departure_nm": departure_nm, "dlon": dlon}
    given = {
        name: single(value, name, *[0.0] * (name == "distance_nm"))
        for name, value in values.items()
        if value is not None
    }
    names, mid_lat = tuple(given), None
    if lat is not None:
        mid_lat = single(lat, "lat", -90, 90) + given.get("dlat", 0) / 2
    if names in (("dlon",), ("dlat", "dlon")) and mid_lat is not None:
        given = {"dlat": given.get("dlat", 0.0), "departure_nm": given["dlon"] * 60 * float(cos_latitude(mid_lat))}
    elif names == ("departure_nm",) and lat is not None:
        given["dlat"] = 0.0
    elif names in (("departure_nm", "dlon"), ("distance_nm", "dlon")) and lat is None and given["dlon"]:
        miles, minutes = abs(given[names[0]]), given["dlon"] * 60
        if miles > abs(minutes):
            raise NoAnswerError(
                f"no answer: even on the equator {abs(minutes):g}′ of longitude are under {miles:g} miles"
            )
        mid_lat = math.degrees(math.acos(miles / abs(minutes)))
        given = {"dlat": 0.0, "departure_nm": math.copysign(miles, minutes)}
    if len(given) != 2 or "dlon" in given:
        raise InputError(
            "without a position give two of course, distance, d.lat and departure; or along a parallel, two of its "
            f"latitude, the departure and the change of longitude. Found {', '.join(names) or 'none'}"
        )
    north_nm, legs = given["dlat"] * 60 if "dlat" in given else None, []
    for north, east in _sides(given.get("course"), given.get("distance_nm"), north_nm, given.get("departure_nm")):
        if lat is not None:
            if abs(lat + north / 60) > 90 or abs(mid_lat := lat + north / 120) == 90:
                raise NoAnswerError(f"no answer: from {format_latitude(lat)} that reaches the pole")
            dlon = east / 60 / float(cos_latitude(mid_lat))
        way = (
            wrap_course(given["course"]) if "course" in given else course_of(east, north) if north or east else math.nan
        )
        legs.append(PlaneLeg(float(way), math.hypot(north, east), north / 60, east, dlon, mid_lat, names))
    return tuple(legs)
