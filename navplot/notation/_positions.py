"""A position: every way of cutting the text in two is tried, and exactly one must make sense."""

import math
import re
from collections.abc import Iterator

from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation._angles import coordinate
from navplot.notation._meridians import from_meridian
from navplot.notation._printing import format_position
from navplot.notation._scanner import WrittenAngle
from navplot.notation._south import unit_or_south
from navplot.notation._spelling import normalise, well_formed_angle

# A position may be cut at a comma, a semicolon, a stroke or a space, or where a hemisphere or a mark meets a figure.
_CUTS = r" ?[,;/] ?| |(?<=[NSEW'\"])(?=[-+0-9NSEW])|(?<=[0-9°])(?=[NSEW])"


def _halves(text: str) -> Iterator[tuple[WrittenAngle, WrittenAngle]]:
    """Yield every way of cutting a normalised text into two angles."""
    for cut in re.finditer(_CUTS, text):
        left = text[: cut.start()]
        right = text[cut.end() :]
        first = well_formed_angle(left)
        second = well_formed_angle(right)
        if not first or not second or first.only_minutes or second.only_minutes:
            continue
        between_digits = left[-1:].isdigit() and right[:1].isdigit()
        # One of several commas between digits is a decimal comma.
        if between_digits and cut[0] == "," and text.count(",") > 1:
            continue
        # A bare space parts only two angles that are written alike: 50 30 4 15, but not 50 30 4.
        if between_digits and cut[0] == " " and len(first.parts) != len(second.parts):
            continue
        # With one hemisphere named, the other may have been forgotten, unless it has a sign.
        if (first.letter or second.letter) and not all(angle.letter or angle.sign for angle in (first, second)):
            continue
        yield first, second


def parse_position(text: str) -> tuple[float, float]:
    """Return (lat, lon) from a `text` like `50.5,-4.25`, `50°30.0′N 004°15.0′W`, `N50 30 W4 15` or `5030.0N 00415.0W`.

    Latitude comes first, unless the hemispheres say otherwise. The text may end like `7 33W of Paris`.

    >>> parse_position("LAT 50°30'N, LONG 4°15'W")
    (50.5, -4.25)
    """
    counted = from_meridian(text)
    if counted:
        position_text, meridian_lon = counted
        lat, lon = parse_position(position_text)
        return lat, math.remainder(lon + meridian_lon, 360)
    return unit_or_south(text, _position)


def _position(text: str) -> tuple[float, float]:
    """Return the one reading of a position that makes sense, or raise an error that says why there is not just one."""
    plain = normalise(text, "position")
    plain = re.sub(r"^[(\[] ?(.*?) ?[)\]]$", r"\1", plain)  # Brackets round the whole are dropped.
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
