"""Answering one question: pick the problem that two given things pose, and solve it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from navplot._core.arrays import single
from navplot._core.frames import TableColumns, columns_from
from navplot.earth import Earth
from navplot.errors import InputError, NoAnswerError
from navplot.notation import Tabulated
from navplot.rhumb._leg import Leg
from navplot.rhumb._no_answer import why_not
from navplot.rhumb._plane import plane_sailing
from navplot.rhumb._posing import GIVENS, candidates, distinct, problem_of


@dataclass(frozen=True)
class Answer(Tabulated):
    """Which `problem` of the six was posed, and the `solutions` that a `method` finds for it on an `earth`."""

    problem: int
    earth: Earth
    method: str
    solutions: tuple[Leg, ...]
    # The numbers that `solve` was given, so that the same question can be put to another method.
    _question: Mapping[str, float] | None = field(default=None, repr=False, compare=False)

    def _table(self) -> TableColumns:
        return columns_from(leg.as_dict() for leg in self.solutions)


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
    """Return every rhumb line from `lat`, `lon` that has two given things, on an `earth` and by a `method`.

    Give two of: the `course`; the `distance_nm`; `end_lat` or `dlat`; `end_lon` or `dlon`. `end_lon` is reached the
    short way round. A `departure_nm`, east positive, goes with a course, a distance or a latitude; alone, it is run
    along the parallel. When there is no answer, or there are endless ones, `NoAnswerError` gives the reason.

    >>> answer = solve(50, -5, course=225, distance_nm=100)
    >>> round(answer.solutions[0].end_lat, 4)
    48.8225
    """
    lat = single(lat, "lat", -90, 90)
    lon = single(lon, "lon")
    values = (course, distance_nm, end_lat, dlat, end_lon, dlon)
    given = {name: single(value, name) for name, value in zip(GIVENS, values, strict=True) if value is not None}
    question = {"lat": lat, "lon": lon, **given}
    if departure_nm is not None:
        question["departure_nm"] = single(departure_nm, "departure_nm")
        answer = _by_departure(lat, lon, given, question["departure_nm"], earth, method)
        return replace(answer, _question=question)

    problem = problem_of(given)
    legs = candidates(lat, lon, given, earth, method)
    solutions = tuple(leg for leg, is_answer in zip(legs, distinct(problem, legs), strict=True) if is_answer)
    if not solutions:
        raise NoAnswerError(why_not(lat, lon, given, earth, method))
    return Answer(problem, legs[0].earth, legs[0].method, solutions, question)


def _by_departure(
    lat: float, lon: float, given: dict[str, float], departure_nm: float, earth: str | Earth, method: str
) -> Answer:
    """Return the answer to a question with a departure. Its plane triangle gives course and distance: problem 1."""
    if len(given) > 1 or given.keys() & {"end_lon", "dlon"}:
        raise InputError("a departure goes with one of course, distance and latitude (to or change of), or with none")
    if not given.keys() & {"course", "distance_nm"}:
        # Plane sailing takes a minute for a mile, so it is given the true northing in the place of the latitude.
        latitude = given or {"dlat": 0.0}
        meridian = solve(lat, lon, **latitude, dlon=0, earth=earth, method=method).solutions[0]
        given = {"dlat": math.copysign(meridian.distance_nm, meridian.dlat) / 60}
    answers = [
        solve(lat, lon, course=np.nan_to_num(leg.course), distance_nm=leg.distance_nm, earth=earth, method=method)
        for leg in plane_sailing(departure_nm=departure_nm, **given)
    ]
    return replace(answers[0], solutions=tuple(answer.solutions[0] for answer in answers))


def exact_solutions(answer: Answer) -> tuple[Leg, ...]:
    """Return the exact method's solutions to the same question. There may be none, though a textbook finds one."""
    if answer.method == "exact":
        return answer.solutions
    if answer._question is None:
        raise InputError("this answer does not know its question; take one from navplot.rhumb.solve")
    try:
        return solve(**answer._question, earth=answer.earth, method="exact").solutions
    except NoAnswerError:
        return ()
