"""Which of the six problems two given things pose, and which function solves it."""

from collections.abc import Callable, Collection

import numpy as np

from navplot._core.angles import short_way
from navplot._core.arrays import Bools, Floats
from navplot.earth import Earth
from navplot.errors import InputError
from navplot.rhumb import _problems
from navplot.rhumb._leg import Leg

# What may be given, and which of the four elements of a rhumb line it settles.
_ELEMENTS = {
    "course": "course",
    "distance_nm": "distance",
    "end_lat": "latitude",
    "dlat": "latitude",
    "end_lon": "longitude",
    "dlon": "longitude",
}
GIVENS = tuple(_ELEMENTS)
# Möllinger's numbers, by the two elements in alphabetical order.
_PROBLEMS = {
    ("course", "distance"): 1,
    ("course", "latitude"): 2,
    ("distance", "latitude"): 3,
    ("latitude", "longitude"): 4,
    ("course", "longitude"): 5,
    ("distance", "longitude"): 6,
}
GIVEN_IN_PROBLEM = {number: " and ".join(elements) for elements, number in _PROBLEMS.items()}
# A sum of latitudes may pass 90° by this much through rounding alone.
_ROUNDING_AT_A_POLE = 1e-13


def problem_of(given: Collection[str]) -> int:
    """Return the number of the problem that these names, from `GIVENS`, pose."""
    elements = tuple(sorted(_ELEMENTS[name] for name in given))
    if elements not in _PROBLEMS:
        raise InputError(
            "give exactly two of course, distance, latitude (to or change of) and longitude (to or change of); "
            f"found {', '.join(elements) or 'none'}"
        )
    return _PROBLEMS[elements]


def completed(lat: Floats, lon: Floats, given: dict[str, Floats]) -> dict[str, Floats]:
    """Return the given values, with `end_lat` added for a `dlat` (NaN past a pole), and `dlon` for an `end_lon`."""
    values = dict(given)
    if "dlat" in given:
        end_lat = lat + given["dlat"]
        values["end_lat"] = np.where(abs(end_lat) > 90 + _ROUNDING_AT_A_POLE, np.nan, np.clip(end_lat, -90, 90))
    if "end_lon" in given:
        values["dlon"] = short_way(lon, given["end_lon"])
    return values


def candidates(lat: Floats, lon: Floats, given: dict[str, Floats], earth: str | Earth, method: str) -> list[Leg]:
    """Return every leg that the problem can have, solved or not, for scalars or arrays."""
    problem = problem_of(given)
    values = completed(lat, lon, given)
    solvers: dict[int, tuple[Callable[..., Leg | tuple[Leg, ...]], str, str]] = {
        1: (_problems.destination, "course", "distance_nm"),
        2: (_problems.by_course_and_latitude, "course", "end_lat"),
        3: (_problems.by_distance_and_latitude, "distance_nm", "end_lat"),
        4: (_problems.between, "end_lat", "end_lon"),
        5: (_problems.by_course_and_longitude, "course", "dlon"),
        6: (_problems.by_distance_and_longitude, "distance_nm", "dlon"),
    }
    function, first, second = solvers[problem]
    if problem == 4 and "dlon" in given:  # That may go the long way, or several times round.
        function = _problems.winding
        second = "dlon"
    legs = function(lat, lon, values[first], values[second], earth=earth, method=method)
    if isinstance(legs, Leg):
        return [legs]
    return list(legs)


def distinct(problem: int, legs: list[Leg]) -> list[Bools]:
    """Return, for each of the `candidates`, where it is an answer that no earlier one repeats."""
    is_answer = [leg.solved for leg in legs]
    if problem == 3:  # Along the meridian, the eastern and the western answer are the same.
        is_answer[1] = is_answer[1] & (legs[1].departure_nm != 0)
    return is_answer
