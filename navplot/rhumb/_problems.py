"""The six problems as array functions."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import BLOCK, Floats, blockwise, broadcast, checked, frozen, latitudes
from navplot._core.frames import labelled_result
from navplot.earth import Earth
from navplot.rhumb import _kernels, _sixth
from navplot.rhumb._leg import Leg
from navplot.rhumb._methods import Method, method_of


class EastAndWest(NamedTuple):
    """The two answers of problem 3. Along a meridian they are the same leg."""

    eastward: Leg
    westward: Leg


def _check(name: str, values: Floats) -> Floats:
    if name == "end_lat":
        return latitudes(values, name)
    return checked(values, name, 0.0) if name == "distance_nm" else checked(values, name)


def _legs(
    kernel: Callable[..., tuple[Floats, ...]],
    sought: tuple[str, ...],
    earth: str | Earth,
    method: str,
    lat: Floats,
    lon: Floats,
    block: int = BLOCK,
    **others: Floats,
) -> list[Leg]:
    """Run a kernel that returns the `sought` fields of each answer in turn."""
    sailing = method_of(method, earth)
    given = {"start_lat": latitudes(lat), "start_lon": checked(lon, "lon")}
    for name, values in others.items():
        given[name] = _check(name, values)
    results = blockwise(partial(kernel, sailing), *given.values(), length=block)
    if len(results) > len(sought):  # One copy serves all the answers.
        given = {name: frozen(values) for name, values in given.items()}
    return [
        Leg(sailing.earth, sailing.name, given, dict(zip(sought, results[first:], strict=False)))
        for first in range(0, len(results), len(sought))
    ]


@labelled_result
def destination(
    lat: Floats,
    lon: Floats,
    course: Floats,
    distance_nm: Floats,
    *,
    earth: str | Earth = "wgs84",
    method: str = "exact",
) -> Leg:
    """Problem 1: where a course and a distance lead.

    No answer past a pole, or from a pole on any course but the meridian's.

    >>> leg = destination(50, -5, 270, 600)
    >>> round(leg.end_lat, 3), round(leg.end_lon, 3)
    (50.0, -20.499)
    """
    sought = ("end_lon", "dlon", "end_lat")
    return _legs(_kernels.destination, sought, earth, method, lat, lon, course=course, distance_nm=distance_nm)[0]


@labelled_result
def by_course_and_latitude(
    lat: Floats,
    lon: Floats,
    course: Floats,
    end_lat: Floats,
    *,
    earth: str | Earth = "wgs84",
    method: str = "exact",
) -> Leg:
    """Problem 2: where a course reaches a parallel.

    No answer if the course leads away from it, or is 090 or 270.

    >>> round(by_course_and_latitude(0, 0, 60, 10, earth="sphere").distance_nm, 1)
    1200.0
    """
    kernel, sought = _kernels.by_course_and_latitude, ("end_lon", "dlon", "distance_nm")
    return _legs(kernel, sought, earth, method, lat, lon, course=course, end_lat=end_lat)[0]


@labelled_result
def by_distance_and_latitude(
    lat: Floats,
    lon: Floats,
    distance_nm: Floats,
    end_lat: Floats,
    *,
    earth: str | Earth = "wgs84",
    method: str = "exact",
) -> EastAndWest:
    """Problem 3: the eastward and the westward leg that reach a parallel in a given distance.

    No answer if the parallel is farther away than that.
    """
    kernel, sought = _kernels.by_distance_and_latitude, ("end_lon", "dlon", "course")
    return EastAndWest(*_legs(kernel, sought, earth, method, lat, lon, distance_nm=distance_nm, end_lat=end_lat))


@labelled_result
def between(
    lat: Floats,
    lon: Floats,
    end_lat: Floats,
    end_lon: Floats,
    *,
    earth: str | Earth = "wgs84",
    method: str = "exact",
) -> Leg:
    """Problem 4: the course and distance from one position to another, the short way round.

    Opposite meridians are joined eastward. Coincident points have distance 0 and course NaN. A leg to
    or from a pole runs along the other end's meridian.

    >>> leg = between(50, -5, 40, -30)
    >>> round(leg.course, 1), round(leg.distance_nm, 1)
    (240.5, 1218.3)
    """
    sought = ("distance_nm", "course")
    return _legs(_kernels.between, sought, earth, method, lat, lon, end_lat=end_lat, end_lon=end_lon)[0]


def winding(lat: Floats, lon: Floats, end_lat: Floats, dlon: Floats, *, earth: str | Earth, method: str) -> Leg:
    """Problem 4 with the change of longitude given, so that the leg may go the long way round."""

    def kernel(sailing: Method, lat: Floats, lon: Floats, end_lat: Floats, dlon: Floats) -> _kernels.Results:
        return _kernels.across(sailing, lat, end_lat, dlon + 0 * lon)

    dlon = _check("dlon", dlon) * ((abs(latitudes(lat)) < 90) & (abs(_check("end_lat", end_lat)) < 90))
    return _legs(kernel, ("distance_nm", "course"), earth, method, lat, lon, end_lat=end_lat, dlon=dlon)[0]


@labelled_result
def by_course_and_longitude(
    lat: Floats,
    lon: Floats,
    course: Floats,
    dlon: Floats,
    *,
    earth: str | Earth = "wgs84",
    method: str = "exact",
) -> Leg:
    """Problem 5: where a course has made a change of longitude, which may exceed 360°.

    No answer if the course leads the other way, is 000 or 180, or starts at a pole.

    >>> round(by_course_and_longitude(0, 0, 60, 10).end_lat, 3)
    5.802
    """
    kernel, sought = _kernels.by_course_and_longitude, ("distance_nm", "end_lat")
    return _legs(kernel, sought, earth, method, lat, lon, course=course, dlon=dlon)[0]


@labelled_result
def by_distance_and_longitude(
    lat: Floats,
    lon: Floats,
    distance_nm: Floats,
    dlon: Floats,
    *,
    earth: str | Earth = "wgs84",
    method: str = "exact",
) -> tuple[Leg, ...]:
    """Problem 6: the legs of a given length that make a change of longitude.

    Four legs: the answers, smallest change of latitude first, then NaN legs (see `Leg.solved`). There are
    six if a question has more than four answers, as one from an ellipsoid's equator can.
    Answers within 1e-6° of a pole are left out.
    """
    rare = np.any(_sixth.may_have_six(*broadcast(latitudes(lat), _check("dlon", dlon))))
    kernel = partial(_sixth.answers, most=_sixth.MOST_ANSWERS if rare else _sixth.USUAL_ANSWERS)
    # In a search the slowest element sets the number of rounds, so longer blocks pay.
    legs = _legs(kernel, ("end_lat", "course"), earth, method, lat, lon, 2 * BLOCK, distance_nm=distance_nm, dlon=dlon)
    return tuple(legs if rare and np.any(legs[_sixth.USUAL_ANSWERS].solved) else legs[: _sixth.USUAL_ANSWERS])
