"""Reading one angle: a latitude, a longitude, a difference, a compass error or a leeway."""

import math
import re
from collections.abc import Collection
from typing import NamedTuple

from navplot._core.diagnostics import warn
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation._meridians import from_meridian, meridian_named
from navplot.notation._scanner import WrittenAngle, sexagesimal
from navplot.notation._south import unit_or_south
from navplot.notation._spelling import normalise, points_in_degrees, well_formed_angle
from navplot.notation._text import tidy, without_fractions

_SIDES = "STARBOARD|STBD|STB|SB|S|PORT|PT|P"


class _Axis(NamedTuple):
    letters: str
    degree_digits: int
    limit: int


_AXES = {"latitude": _Axis("NS", 2, 90), "longitude": _Axis("EW", 3, 180)}


def degrees(angle: WrittenAngle, text: str) -> float:
    """Return an angle in degrees, negative for south and west. `text` is what the user wrote, for an error."""
    numbers = [float(part) for part in angle.parts]
    for number, unit in zip(numbers[1:], ("minutes", "seconds"), strict=False):
        if number >= 60:
            raise InputError(f"{quote(text)} has {number:g} {unit}; they must be less than 60")
    letter = angle.letter
    if angle.sign == "-" and letter in ("S", "W"):
        raise InputError(f"{quote(text)} has both a minus sign and {letter}; give one or the other")
    if angle.sign + letter in ("-N", "-E", "+S", "+W"):
        raise InputError(f"in {quote(text)} the sign and the hemisphere disagree; give one or the other")

    size = sexagesimal(numbers)
    if not math.isfinite(size):
        raise InputError(f"{quote(text)} is too large for an angle")
    if angle.only_minutes:
        size /= 60
    if angle.sign == "-" or letter in ("S", "W"):
        size = -size
    return size + 0.0  # Adding zero turns −0.0 into 0.0.


def _unpacked(angle: WrittenAngle, kind: str, text: str) -> WrittenAngle:
    """Return an angle with its parts set apart, if they were run together as in 5030.0N."""
    whole = angle.parts[0].partition(".")[0]
    if len(angle.parts) > 1 or len(whole) <= 3 or not whole.isdigit():
        return angle
    digits = _AXES[kind].degree_digits
    if not angle.letter or len(whole) not in (digits + 2, digits + 4):
        raise InputError(
            f"{quote(text)} is not a clear {kind}; degrees and minutes run together need "
            "all their digits and a hemisphere, as in 5030.0N 00415.0W"
        )
    rest = angle.parts[0][digits:]
    if len(whole) == digits + 2:
        return angle._replace(parts=(whole[:digits], rest))
    return angle._replace(parts=(whole[:digits], rest[:2], rest[2:]))


def coordinate(angle: WrittenAngle, kind: str, text: str) -> float:
    """Return an angle as the `kind` "latitude" or "longitude", checked for its letter and its range."""
    axis = _AXES[kind]
    if angle.letter not in axis.letters:
        raise InputError(
            f"{quote(text)} has {angle.letter}, but a {kind} is {' or '.join(axis.letters)}; "
            "latitude and longitude may be swapped"
        )
    value = degrees(_unpacked(angle, kind, text), text)
    if abs(value) > axis.limit:
        message = f"the {kind} in {quote(text)} is {abs(value):g}°, beyond {axis.limit}°"
        if kind == "latitude" and abs(value) <= 180:
            message += "; latitude and longitude may be swapped"
        raise InputError(message)
    return value


def _angle_in(text: str, what: str, example: str) -> WrittenAngle:
    """Return the angle that a text is, or raise an error that says `what` was wanted and gives an `example`."""
    plain = normalise(text, what)
    if what in ("compass error", "angle"):
        plain = points_in_degrees(plain)
    angle = well_formed_angle(plain)
    if angle is None or (angle.only_minutes and what in _AXES):
        article = "an" if what == "angle" else "a"
        raise InputError(f"cannot read {quote(text)} as {article} {what}; write it like {example}")
    return angle


def parse_latitude(text: str) -> float:
    """Return degrees north from a `text` like `50.5`, `-10 30`, `50°30.0′N`, `N 50:30:00` or `5030.0N`."""

    def latitude(spelling: str) -> float:
        return coordinate(_angle_in(spelling, "latitude", "50 30.0N or -33.9"), "latitude", text)

    return unit_or_south(text, latitude)


def parse_latitude_near(text: str, lats: Collection[float]) -> float:
    """Return a latitude. Without a sign or a letter, it is on the side of the equator where `lats` reach farther."""
    lat = parse_latitude(text)
    angle = well_formed_angle(normalise(text, "latitude"))
    if angle is None or angle.sign or angle.letter or not len(lats):
        return lat
    south = min(lats)
    north = max(lats)
    if -south > north:
        lat = -abs(lat)
    if south < 0 < north and lat:
        side = "south" if lat < 0 else "north"
        warn(f"the latitude {quote(text)} has no N or S and may be on either side of the equator; it is read as {side}")
    return lat


def parse_longitude(text: str) -> float:
    """Return degrees east from a `text` like `-4.25`, `4 15 W`, `W004°15′00″`, `00415.0W` or `7 33 W of Paris`."""
    counted = from_meridian(text)
    if counted:
        lon_text, meridian_lon = counted
        return math.remainder(parse_meridian(lon_text) + meridian_lon, 360)
    return coordinate(_angle_in(text, "longitude", "004 15.0W or 151.2"), "longitude", text)


def _difference(text: str, what: str, letters: str, example: str) -> float:
    """Return a signed angle of any size, which may carry one of the `letters`."""
    angle = _angle_in(text, what, example)
    if angle.letter not in letters:
        raise InputError(f"{quote(text)} has {angle.letter}, which does not suit the {what}; write it like {example}")
    if angle.only_minutes and re.fullmatch(r"[^0-9]*[1-9][0-9]{0,2},[0-9]{3}[^0-9]*", text):
        raise InputError(f"in {quote(text)} the comma may mark thousands or decimals; leave it out, or use a point")

    # Degrees and minutes run together mean what they do in a position. No plain number of degrees is written so.
    if angle.letter and not angle.only_minutes:
        if letters == "EW" and re.match(r"0[0-9]{3}", angle.parts[0]):
            return coordinate(angle, "longitude", text)
        if letters == "NS" and re.match(r"[0-9]{4}", angle.parts[0]):
            return coordinate(angle, "latitude", text)
    return degrees(angle, text)


def parse_angle(text: str) -> float:
    """Return signed degrees from a `text` like `2.5` or `2°30′`. A prime alone marks minutes: `150'`."""
    return _difference(text, "angle", "", "2.5, 2°30' or 150'")


def parse_dlat(text: str) -> float:
    """Return a change of latitude, in degrees north, from a `text` like `2.5`, `2°30'S` or `150'N`."""
    return unit_or_south(text, lambda read: _difference(read, "change of latitude", "NS", "2.5, 2°30'S or 150'N"))


def parse_dlon(text: str) -> float:
    """Return a change of longitude of any size, in degrees east, from a `text` like `40`, `3°30'W` or `210'E`."""
    return _difference(text, "change of longitude", "EW", "40, 3°30'W or 210'E")


def parse_variation(text: str) -> float:
    """Return a variation or deviation, in degrees east, from a `text` like `4W`, `1°30′E`, `-4` or `1½ points W`."""
    value = _difference(text, "compass error", "EW", "4W or 1.5E")
    if abs(value) > 180:
        raise InputError(f"the compass error {quote(text)} is beyond 180°")
    return value


def _side_and_size(plain: str) -> tuple[str, str]:
    """Return the word for the side in a leeway, if there is one, and the rest of the text."""
    side_first = re.fullmatch(rf"({_SIDES})\.? ?([0-9.].*)", plain)
    if side_first:
        return side_first[1], side_first[2]
    side_last = re.fullmatch(rf"(.*?) ?(?:TO )?({_SIDES})\.?", plain)
    if side_last:
        return side_last[2], side_last[1]
    return "", plain


def sided_leeway(text: str) -> tuple[float, bool]:
    """Return a leeway in degrees to starboard, and whether the `text` says which side."""
    plain = without_fractions(tidy(text, "leeway").upper())
    # The points go first, so that the S of POINTS is not taken for starboard.
    plain = points_in_degrees(re.sub(r" ?(?:POINTS?|PTS)\b", "@", plain))
    side, size = _side_and_size(plain)
    angle = None
    if size:
        angle = well_formed_angle(points_in_degrees(normalise(size, "leeway")))
    if angle is None or angle.letter or (angle.sign and side):
        raise InputError(f"cannot read {quote(text)} as a leeway; write it like 5S to starboard or 5P to port")
    leeway = degrees(angle, text)
    if side.startswith("P"):
        leeway = 0.0 - leeway
    return leeway, bool(side or angle.sign)


def parse_leeway(text: str) -> float:
    """Return degrees to starboard from a `text` like `5S`, `5 stbd`, `+5`, `5P` or `-5`. Without a side it warns."""
    leeway, has_a_side = sided_leeway(text)
    if leeway and not has_a_side:
        warn(f"the leeway {quote(text)} has no side, and is read as to starboard; add S for starboard or P for port")
    return leeway


def parse_meridian(text: str) -> float:
    """Return a longitude that may run on past 180°, as the edge of an area does."""
    try:
        return parse_longitude(text)
    except InputError:
        return parse_dlon(text)


def parse_prime_meridian(text: str) -> float:
    """Return degrees east of Greenwich, from a `text` like `Paris`, `Ferro`, `Tenerife` or `16 39W`.

    >>> round(parse_prime_meridian("Cádiz"), 2)
    -6.3
    """
    lon = meridian_named(tidy(text, "prime meridian"))
    if lon is not None:
        return lon
    if not re.search("[0-9]", text):
        raise InputError(
            f"{quote(text)} is not a known prime meridian; "
            "give its longitude, like 16 39W, or a name like Paris or Ferro"
        )
    return parse_longitude(text)
