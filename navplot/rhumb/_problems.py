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
    """Return the argument of that name as an array, once it is known to be in range."""
    if name == "end_lat":
        return latitudes(values, name)
    if name == "distance_nm":
        return checked(values, name, 0.0)
    return checked(values, name)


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
    """Return a leg for each answer of a kernel, which returns the `sought` fields of one answer after another.

    The kernel takes the method, the start, and the `others` in their order, `block` elements at a time.
    """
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
    """Problem 1: return the leg from `lat`, `lon` on a true `course` for `distance_nm`.

    Angles are in degrees, and arrays broadcast. The leg is sailed on that `earth` by a `method` of `METHODS`. There is
    no answer past a pole, or from a pole on any course but the meridian's.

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
    """Problem 2: return the leg from `lat`, `lon` on a true `course` to the parallel `end_lat`.

    Angles are in degrees, and arrays broadcast. The leg is sailed on that `earth` by a `method` of `METHODS`. There is
    no answer if the course leads away from the parallel, or is 090 or 270.

    >>> round(by_course_and_latitude(0, 0, 60, 10, earth="sphere").distance_nm, 1)
    1200.0
    """
    kernel = _kernels.by_course_and_latitude
    sought = ("end_lon", "dlon", "distance_nm")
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
    """Problem 3: return the eastward and the westward leg from `lat`, `lon` that reach `end_lat` in `distance_nm`.

    Angles are in degrees, and arrays broadcast. The legs are sailed on that `earth` by a `method` of `METHODS`. There
    is no answer if the parallel is farther away than the distance.
    """
    kernel = _kernels.by_distance_and_latitude
    sought = ("end_lon", "dlon", "course")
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
    """Problem 4: return the leg from `lat`, `lon` to `end_lat`, `end_lon`, the short way round.

    Angles are in degrees, and arrays broadcast. The leg is sailed on that `earth` by a `method` of `METHODS`. Opposite
    meridians are joined eastward. Coincident points have distance 0 and course NaN. A leg to or from a pole runs along
    the other end's meridian.

    >>> leg = between(50, -5, 40, -30)
    >>> round(leg.course, 1), round(leg.distance_nm, 1)
    (240.5, 1218.3)
    """
    sought = ("distance_nm", "course")
    return _legs(_kernels.between, sought, earth, method, lat, lon, end_lat=end_lat, end_lon=end_lon)[0]


def winding(lat: Floats, lon: Floats, end_lat: Floats, dlon: Floats, *, earth: str | Earth, method: str) -> Leg:
    """Return the leg of problem 4 with its change of longitude given, so that it may go the long way round."""

    def kernel(sailing: Method, lat: Floats, lon: Floats, end_lat: Floats, dlon: Floats) -> _kernels.Results:
        # Adding 0 × lon passes on a NaN in the longitude.
        return _kernels.across(sailing, lat, end_lat, dlon + 0 * lon)

    clear_of_the_poles = (abs(latitudes(lat)) < 90) & (abs(_check("end_lat", end_lat)) < 90)
    dlon = _check("dlon", dlon) * clear_of_the_poles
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
    """Problem 5: return the leg from `lat`, `lon` on a true `course` that makes `dlon` east, which may exceed 360°.

    Angles are in degrees, and arrays broadcast. The leg is sailed on that `earth` by a `method` of `METHODS`. There is
    no answer if the course leads the other way, is 000 or 180, or starts at a pole.

    >>> round(by_course_and_longitude(0, 0, 60, 10).end_lat, 3)
    5.802
    """
    kernel = _kernels.by_course_and_longitude
    sought = ("distance_nm", "end_lat")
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
    """Problem 6: return the legs from `lat`, `lon` that make `dlon` east in `distance_nm`.

    Angles are in degrees, and arrays broadcast. The legs are sailed on that `earth` by a `method` of `METHODS`.

    There are four legs: the answers, with the smallest change of latitude first, and then NaN legs (see `Leg.solved`).
    There are six if a question has more than four answers, as one from an ellipsoid's equator can. Answers within 1e-6°
    of a pole are left out.
    """
    may_have_six = np.any(_sixth.may_have_six(*broadcast(latitudes(lat), _check("dlon", dlon))))
    most = _sixth.MOST_ANSWERS if may_have_six else _sixth.USUAL_ANSWERS
    kernel = partial(_sixth.answers, most=most)
    # In a search the slowest element sets the number of rounds, so longer blocks pay.
    legs = _legs(kernel, ("end_lat", "course"), earth, method, lat, lon, 2 * BLOCK, distance_nm=distance_nm, dlon=dlon)
    if may_have_six and np.any(legs[_sixth.USUAL_ANSWERS].solved):
        return tuple(legs)
    return tuple(legs[: _sixth.USUAL_ANSWERS])
