"""What a writer probably meant: the slips of the pen, tried one by one."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from navplot.logbooks._entries import Entry, with_values
from navplot.logbooks._runs import Place, made_good
from navplot.notation import POINT, format_course, format_latitude, format_longitude

AXIS_NAMES = {"lat": "latitude", "lon": "longitude"}
# A mend must leave no more than this share of the error.
_GOOD_ENOUGH = 0.35


class Slip(NamedTuple):
    """Why an entry does not fit, and the entry as it was probably meant. `about` is "lat", "lon", "run" or "date"."""

    about: str
    cause: str
    meant: Entry | None = None


def written(axis: str, value: float) -> str:
    return format_latitude(value) if axis == "lat" else format_longitude(math.remainder(value, 360))


def _miswritten(number: int) -> Iterator[tuple[int, str, float]]:
    """What may have been meant, the slip, and a handicap: a changed digit fits nearly anything, so it must fit
    better."""
    digits = f"{number:02}"
    for at in range(len(digits) - 1):
        yield int(digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :]), "swapped digits", 1.0
    for at in range(len(digits)):
        for digit in "0123456789":
            yield int(digits[:at] + digit + digits[at + 1 :]), "a wrong digit", 1.5
    if number < 100:
        yield number + 100, "a dropped digit", 1.5


def angle_slip(entry: Entry, axis: str, kind: str, expected: float, cause: str) -> Slip:
    """`expected` is from Greenwich."""
    values = getattr(entry, axis)
    value, zero = values[kind], (entry.meridian or 0.0) * (axis == "lon")
    most = 90 if axis == "lat" else 360
    whole, minutes = divmod(round(abs(value) * 60, 6), 60)
    tried = [(degrees + minutes / 60, slip, handicap) for degrees, slip, handicap in _miswritten(int(whole))]
    tried += [(whole + int(f"{int(minutes):02}"[::-1]) / 60, "swapped digits", 1.0)] * (minutes % 10 < 6)
    tried += [(minutes + whole / 60, "degrees and minutes swapped", 1.0)] * (whole < 60)
    tried = [(math.copysign(size, value), slip, handicap) for size, slip, handicap in tried if size <= most]
    tried.append((-value, "the wrong hemisphere", 1.0))

    def error(candidate: float) -> float:
        return abs(math.remainder(candidate + zero - expected, 360))

    meant, slip, _ = min(tried, key=lambda found: (error(found[0]) + 0.2) * found[2])
    if error(meant) > min(_GOOD_ENOUGH * error(value), 1.5):
        return Slip(axis, cause)
    offer = f"{cause}; perhaps {written(axis, meant)} for {written(axis, value)} ({slip})"
    return Slip(axis, offer, with_values(entry, axis, {**values, kind: meant}))


def run_slip(entry: Entry, start: Place, way: complex, cause: str) -> Slip:
    """`way` is what the positions make good."""
    if len(entry.runs) != 1 or (run := entry.runs[0]).course is None:
        return Slip("run", cause)
    # SW½S for SW½W is mirrored in the whole point.
    share = run.course / POINT
    beside = [POINT * math.floor(share), POINT * math.ceil(share)] * (share % 0.25 == 0 and share % 1 > 0)
    tried = [
        (run._replace(course=course % 360), f"{format_course(course)} for {format_course(run.course)} ({slip})", 1.0)
        for course, slip in (
            (-run.course, "the wrong quadrant: east and west"),
            (180 - run.course, "the wrong quadrant: north and south"),
            (180 + run.course, "the wrong quadrant: reversed"),
            *((2 * point - run.course, "the fraction towards the wrong side") for point in beside),
        )
    ]
    tried += [
        (run._replace(distance_nm=miles), f"{miles} NM for {run.distance_nm:.0f} ({slip})", handicap)
        for miles, slip, handicap in _miswritten(round(run.distance_nm))
    ]

    def error(entry: Entry) -> float:
        return abs(way - (made_good(entry, start) or 0))

    offers = [(replace(entry, runs=(other,)), words, handicap) for other, words, handicap in tried]
    meant, words, _ = min(offers, key=lambda offer: (error(offer[0]) + 2) * offer[2])
    if error(meant) <= _GOOD_ENOUGH * error(entry):
        return Slip("run", f"{cause}; perhaps {words}", meant)
    course = format_course(math.degrees(cmath.phase(way)) % 360)
    return Slip("run", f"{cause}, which make {course} and {abs(way):.0f} NM")
