"""Pick the problem that two given things pose, and explain a missing answer."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from navplot._core.angles import short_way, sin_cos
from navplot._core.arrays import Floats, single
from navplot._core.frames import columns_from
from navplot.earth import Earth
from navplot.errors import InputError, NoAnswerError
from navplot.notation import Tabulated, format_course, format_dlon, format_latitude
from navplot.rhumb import _problems
from navplot.rhumb._leg import Leg
from navplot.rhumb._methods import method_of
from navplot.rhumb._plane import plane_sailing
from navplot.rhumb._sixth import length_range

_ELEMENTS = {
    "course": "course",
    "distance_nm": "distance",
    "end_lat": "latitude",
    "dlat": "latitude",
    "end_lon": "longitude",
    "dlon": "longitude",
}
GIVENS = tuple(_ELEMENTS)
_PROBLEMS = {
    ("course", "distance"): 1,
    ("course", "latitude"): 2,
    ("distance", "latitude"): 3,
    ("latitude", "longitude"): 4,
    ("course", "longitude"): 5,
    ("distance", "longitude"): 6,
}


GIVEN_IN_PROBLEM = {number: " and ".join(elements) for elements, number in _PROBLEMS.items()}


@dataclass(frozen=True)
class Answer(Tabulated):
    """Which of the six problems was posed, and every leg that solves it."""

    problem: int
    earth: Earth
    method: str
    solutions: tuple[Leg, ...]

    def _table(self) -> dict[str, Floats]:
        return columns_from(leg.as_dict() for leg in self.solutions)


def problem_of(given: Collection[str]) -> int:
    """The number of the problem that these of `GIVENS` pose."""
    elements = tuple(sorted(_ELEMENTS[name] for name in given))
    if elements not in _PROBLEMS:
        raise InputError(
            "give exactly two of course, distance, latitude (to or change of) and longitude (to or change of); "
            f"found {', '.join(elements) or 'none'}"
        )
    return _PROBLEMS[elements]


def _absolute(lat: Floats, lon: Floats, given: dict[str, Floats]) -> dict[str, Floats]:
    """With end_lat for dlat (NaN past a pole), and dlon beside end_lon."""
    given = dict(given)
    if "dlat" in given:
        end_lat = lat + given["dlat"]
        given["end_lat"] = np.where(abs(end_lat) > 90 + 1e-13, np.nan, np.clip(end_lat, -90, 90))
    if "end_lon" in given:
        given["dlon"] = short_way(lon, given["end_lon"])
    return given


def candidates(lat: Floats, lon: Floats, given: dict[str, Floats], earth: str | Earth, method: str) -> list[Leg]:
    """Every leg that the problem can have, solved or not, for scalars or arrays."""
    problem, values = problem_of(given), _absolute(lat, lon, given)
    function, first, second = {
        1: (_problems.destination, "course", "distance_nm"),
        2: (_problems.by_course_and_latitude, "course", "end_lat"),
        3: (_problems.by_distance_and_latitude, "distance_nm", "end_lat"),
        4: (_problems.winding, "end_lat", "dlon") if "dlon" in given else (_problems.between, "end_lat", "end_lon"),
        5: (_problems.by_course_and_longitude, "course", "dlon"),
        6: (_problems.by_distance_and_longitude, "distance_nm", "dlon"),
    }[problem]
    legs = function(lat, lon, values[first], values[second], earth=earth, method=method)
    return [legs] if isinstance(legs, Leg) else list(legs)


def distinct(problem: int, legs: list[Leg]) -> list[Floats]:
    """For each candidate, where it is an answer that no earlier one repeats."""
    answers = [leg.solved for leg in legs]
    if problem == 3:
        answers[1] = answers[1] & (legs[1].departure_nm != 0)
    return answers


def solve(
    lat: float,
    lon: float,
    *,
    course: float | None = None,
    distance_nm: float | None = None,
    end_lat: float | None = None,
    dlat: float | None = None,
    end_lon: float | None = None,
    dlon: float | None = None,
    departure_nm: float | None = None,
    earth: str | Earth = "wgs84",
    method: str = "exact",
) -> Answer:
    """Answer one question, posed by two of: course, distance, end_lat or dlat, end_lon or dlon.

    `end_lon` is reached the short way round. Raises `NoAnswerError`, with the reason, when there is
    no answer or there are endless ones. A `departure_nm`, east positive, goes with a course, a distance or a latitude;
    alone, it is run along the parallel.

    >>> answer = solve(50, -5, course=225, distance_nm=100)
    >>> round(answer.solutions[0].end_lat, 4)
    48.8225
    """
    lat, lon = single(lat, "lat", -90, 90), single(lon, "lon")
    values = (course, distance_nm, end_lat, dlat, end_lon, dlon)
    given = {name: single(value, name) for name, value in zip(GIVENS, values, strict=True) if value is not None}
    if departure_nm is not None:
        return _by_departure(lat, lon, given, single(departure_nm, "departure_nm"), earth, method)
    problem, legs = problem_of(given), candidates(lat, lon, given, earth, method)
    solutions = tuple(leg for leg, keep in zip(legs, distinct(problem, legs), strict=True) if keep)
    if not solutions:
        raise NoAnswerError(why_not(lat, lon, given, earth, method))
    return Answer(problem, legs[0].earth, legs[0].method, solutions)


def _by_departure(
    lat: float, lon: float, given: dict[str, float], east: float, earth: str | Earth, method: str
) -> Answer:
    """The plane triangle gives the course and the distance, which make it problem 1."""
    if len(given) > 1 or given.keys() & {"end_lon", "dlon"}:
        raise InputError("a departure goes with one of course, distance and latitude (to or change of), or with none")
    if not given.keys() & {"course", "distance_nm"}:
        meridian = solve(lat, lon, **given or {"dlat": 0.0}, dlon=0, earth=earth, method=method).solutions[0]
        given = {"dlat": math.copysign(meridian.distance_nm, meridian.dlat) / 60}
    answers = [
        solve(lat, lon, course=np.nan_to_num(leg.course), distance_nm=leg.distance_nm, earth=earth, method=method)
        for leg in plane_sailing(departure_nm=east, **given)
    ]
    return replace(answers[0], solutions=tuple(answer.solutions[0] for answer in answers))


def _miles(distance_nm: float, asked_nm: float) -> str:
    """A bound, with as many decimals as it takes to tell it from the distance asked for."""
    decimals = next((n for n in range(1, 9) if round(distance_nm, n) != round(asked_nm, n)), 9)
    return f"{distance_nm:.{decimals}f} NM"


def why_not(lat: float, lon: float, given: dict[str, float], earth: str | Earth, method: str) -> str:
    """Why a question has no single answer."""
    problem, values = problem_of(given), {k: float(v) for k, v in _absolute(lat, lon, given).items()}
    course, distance_nm = values.get("course", 0.0), values.get("distance_nm", 0.0)
    end_lat, dlon = values.get("end_lat", 0.0), values.get("dlon", 0.0)
    sine, cosine = sin_cos(course)
    steering = f"course {format_course(course)}"

    if np.isnan(end_lat):
        return f"no answer: a change of latitude of {values['dlat']:g}° from {format_latitude(lat)} passes the pole"
    if problem == 3:
        least = _problems.between(lat, 0, end_lat, 0, earth=earth, method=method).distance_nm
        if least > distance_nm:
            return (
                f"no answer: {format_latitude(end_lat)} is {_miles(least, distance_nm)} away "
                f"along the meridian, farther than {distance_nm:.10g} NM"
            )
    if abs(lat) == 90 and not (sine == 0 and problem < 3) and not (problem == 6 and dlon == 0):
        return (
            "no single answer: every longitude meets at the pole, and a leg from it runs along a meridian; "
            f"give the destination, or course {'180' if lat > 0 else '000'} and the meridian as the longitude"
        )
    if problem == 1:
        pole = 90.0 if cosine > 0 else -90.0
        reach = _problems.by_course_and_latitude(lat, 0, course, pole, earth=earth, method=method).distance_nm
        return (
            f"no answer: on {steering} the {'north' if pole > 0 else 'south'} pole is reached after "
            f"{_miles(reach, distance_nm)}, and a rhumb line ends there"
        )
    if problem == 2:
        if cosine == 0 and end_lat == lat:
            return f"endless answers: {steering} stays on this parallel; give a distance or a longitude instead"
        way = "stays on its parallel" if cosine == 0 else f"leads {'north' if cosine > 0 else 'south'}"
        return f"no answer: {steering} from {format_latitude(lat)} {way}, and never reaches {format_latitude(end_lat)}"
    if problem == 5:
        return _why_not_meridian(steering, sine, dlon, method)
    least, most = length_range(method_of(method, earth), lat, dlon)
    bound = f"least possible is {_miles(least, distance_nm)}"
    if distance_nm > least:
        bound = f"greatest possible is {_miles(most, distance_nm)}"
    return (
        f"no answer: no rhumb line of {distance_nm:.10g} NM from {format_latitude(lat)} "
        f"makes {format_dlon(dlon)} of longitude; the {bound}"
    )


def _why_not_meridian(steering: str, sine: float, dlon: float, method: str) -> str:
    if sine == 0 and dlon == 0:
        return f"endless answers: {steering} stays on this meridian; give a distance or a latitude instead"
    if sine == 0:
        return f"no answer: {steering} stays on its meridian, and never makes {format_dlon(dlon)} of longitude"
    if sine * dlon > 0:
        return f"no answer: by {method} sailing, {steering} reaches the pole before that longitude"
    return (
        f"no answer: {steering} leads {'east' if sine > 0 else 'west'}, but the change of longitude is "
        f"{format_dlon(dlon)}; for the long way round give a dlon of {dlon % (360 if sine > 0 else -360):g}"
    )
