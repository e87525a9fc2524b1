"""A position: every way of cutting the text in two is tried, and exactly one must make sense."""

import math
import re
from collections.abc import Iterator

from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation._angles import Angle, coordinate, normalise, scan
from navplot.notation._meridians import from_meridian
from navplot.notation._printing import format_position
from navplot.notation._south import unit_or_south

_CUTS = r" ?[,;/] ?| |(?<=[NSEW'\"])(?=[-+0-9NSEW])|(?<=[0-9°])(?=[NSEW])"


def _halves(text: str) -> Iterator[tuple[Angle, Angle]]:
    for cut in re.finditer(_CUTS, text):
        left, right = text[: cut.start()], text[cut.end() :]
        between_digits = left[-1:].isdigit() and right[:1].isdigit()
        first, second = scan(left), scan(right)
        if not first or not second or first.only_minutes or second.only_minutes:
            continue
        lettered = bool(first.letter and second.letter)
        # One of several commas between digits is a decimal comma.
        if between_digits and cut[0] == "," and text.count(",") > 1:
            continue
        # A bare space parts only two angles that are written alike: 50 30 4 15, but not 50 30 4.
        if between_digits and cut[0] == " " and len(first.parts) != len(second.parts):
            continue
        # With one hemisphere named, the other may have been forgotten, unless it has a sign.
        if not lettered and (first.letter or second.letter) and not all(a.letter or a.sign for a in (first, second)):
            continue
        yield first, second


def parse_position(text: str) -> tuple[float, float]:
    """(lat, lon) from `50.5,-4.25`, `50°30.0′N 004°15.0′W`, `N50 30 W4 15`, `5030.0N 00415.0W` and the like.

    Latitude comes first, unless the hemispheres say otherwise. It may end like `7 33W of Paris`.

    >>> parse_position("LAT 50°30'N, LONG 4°15'W")
    (50.5, -4.25)
    """
    if counted := from_meridian(text):
        lat, lon = parse_position(counted[0])
        return lat, math.remainder(lon + counted[1], 360)
    return unit_or_south(text, _position)


def _position(text: str) -> tuple[float, float]:
    plain = normalise(text, "position")
    plain = re.sub(r"^[(\[] ?(.*?) ?[)\]]$", r"\1", plain)
    readings: set[tuple[float, float]] = set()
    faults: list[InputError] = []
    for first, second in _halves(plain):
        if first.letter in ("E", "W") or second.letter in ("N", "S"):
            first, second = second, first
        try:
            readings.add((coordinate(first, "latitude", text), coordinate(second, "longitude", text)))
        except InputError as fault:
            faults.append(fault)
    if len(readings) == 1:
        return readings.pop()
    if readings:
        options = " or ".join(format_position(*reading) for reading in sorted(readings))
        raise InputError(f"{quote(text)} is ambiguous: it may be {options}; add N or S and E or W")
    if faults:
        raise faults[0]
    raise InputError(
        f"cannot read {quote(text)} as a position: it does not part clearly into a latitude and a longitude; "
        'write it like "50 30.0N 004 15.0W" or 50.5,-4.25'
    )
