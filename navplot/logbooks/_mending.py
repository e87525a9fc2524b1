"""What a writer probably meant: the slips of the pen, tried one by one."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from navplot.logbooks._entries import Entry, with_values
from navplot.logbooks._runs import Position, made_good
from navplot.notation import POINT, format_course, format_latitude, format_longitude

AXIS_NAMES = {"lat": "latitude", "lon": "longitude"}
# A mend must leave no more than this share of the error.
_GOOD_ENOUGH = 0.35
_WORST_MENDED_DEGREES = 1.5
# A changed digit fits nearly anything, so its error counts this much more. Errors below the floors count alike.
_HANDICAP_OF_A_DIGIT = 1.5
_FLOOR_DEGREES = 0.2
_FLOOR_NM = 2


class Slip(NamedTuple):
    """Why an entry does not fit, and the entry as it was probably meant. `about` is "lat", "lon", "run" or "date"."""

    about: str
    cause: str
    meant: Entry | None = None


class _Guess(NamedTuple):
    """A number that may have been meant, the slip that would explain it, and the factor by which its error counts."""

    value: float
    slip: str
    handicap: float = 1.0


def written(axis: str, value: float) -> str:
    """Return a "lat" or a "lon" as text."""
    if axis == "lat":
        return format_latitude(value)
    return format_longitude(math.remainder(value, 360))


def _miswritten(number: int) -> Iterator[_Guess]:
    """Yield each whole number that one slip of the pen would turn into this one."""
    digits = f"{number:02}"
    for place in range(len(digits) - 1):
        yield _Guess(int(digits[:place] + digits[place + 1] + digits[place] + digits[place + 2 :]), "swapped digits")
    for place in range(len(digits)):
        for digit in "0123456789":
            yield _Guess(int(digits[:place] + digit + digits[place + 1 :]), "a wrong digit", _HANDICAP_OF_A_DIGIT)
    if number < 100:
        yield _Guess(number + 100, "a dropped digit", _HANDICAP_OF_A_DIGIT)


def _angle_guesses(value: float, limit: float) -> list[_Guess]:
    """Return each angle up to the limit that one slip would turn into this one."""
    degrees, minutes = divmod(round(abs(value) * 60, 6), 60)  # Rounded, so that 30′ is not 29.999….
    sizes = [guess._replace(value=guess.value + minutes / 60) for guess in _miswritten(int(degrees))]
    if minutes % 10 < 6:  # Otherwise the swapped digits would make 60 minutes or more.
        swapped_minutes = int(f"{int(minutes):02}"[::-1])
        sizes.append(_Guess(degrees + swapped_minutes / 60, "swapped digits"))
    if degrees < 60:
        sizes.append(_Guess(minutes + degrees / 60, "degrees and minutes swapped"))
    guesses = [size._replace(value=math.copysign(size.value, value)) for size in sizes if size.value <= limit]
    return [*guesses, _Guess(-value, "the wrong hemisphere")]


def angle_slip(entry: Entry, axis: str, kind: str, expected: float, cause: str) -> Slip:
    """Return the slip in one coordinate of an entry, with a mend if one comes near the `expected` value.

    That value counts from Greenwich.
    """
    values = getattr(entry, axis)
    value = values[kind]
    zero = 0.0
    limit = 90
    if axis == "lon":
        zero = entry.meridian or 0.0
        limit = 360

    def error(candidate: float) -> float:
        return abs(math.remainder(candidate + zero - expected, 360))

    best = min(_angle_guesses(value, limit), key=lambda guess: (error(guess.value) + _FLOOR_DEGREES) * guess.handicap)
    if error(best.value) > min(_GOOD_ENOUGH * error(value), _WORST_MENDED_DEGREES):
        return Slip(axis, cause)
    offer = f"{cause}; perhaps {written(axis, best.value)} for {written(axis, value)} ({best.slip})"
    return Slip(axis, offer, with_values(entry, axis, {**values, kind: best.value}))


def _course_guesses(course: float) -> list[_Guess]:
    """Return each course that one slip would turn into this one."""
    guesses = [
        _Guess(-course, "the wrong quadrant: east and west"),
        _Guess(180 - course, "the wrong quadrant: north and south"),
        _Guess(180 + course, "the wrong quadrant: reversed"),
    ]
    points = course / POINT
    if points % 1 in (0.25, 0.5, 0.75):
        # SW½S for SW½W is mirrored in the whole point.
        for whole in (math.floor(points), math.ceil(points)):
            guesses.append(_Guess(2 * POINT * whole - course, "the fraction towards the wrong side"))
    return guesses


def run_slip(entry: Entry, start: Position, way: complex, cause: str) -> Slip:
    """Return the slip in an entry's run, with a mend if one comes near the `way` that the positions make good."""
    if len(entry.runs) != 1 or entry.runs[0].course is None:
        return Slip("run", cause)
    run = entry.runs[0]
    offers = []
    for guess in _course_guesses(entry.runs[0].course):
        words = f"{format_course(guess.value)} for {format_course(run.course)} ({guess.slip})"
        offers.append((replace(entry, runs=(run._replace(course=guess.value % 360),)), words, guess.handicap))
    for guess in _miswritten(round(run.distance_nm)):
        words = f"{guess.value} NM for {run.distance_nm:.0f} ({guess.slip})"
        offers.append((replace(entry, runs=(run._replace(distance_nm=guess.value),)), words, guess.handicap))

    def error(entry: Entry) -> float:
        return abs(way - (made_good(entry, start) or 0))

    meant, words, _ = min(offers, key=lambda offer: (error(offer[0]) + _FLOOR_NM) * offer[2])
    if error(meant) <= _GOOD_ENOUGH * error(entry):
        return Slip("run", f"{cause}; perhaps {words}", meant)
    course = format_course(math.degrees(cmath.phase(way)) % 360)
    return Slip("run", f"{cause}, which make {course} and {abs(way):.0f} NM")
