"""One angle: a latitude, a longitude, or a difference."""

import math
import re
from collections.abc import Collection
from typing import NamedTuple

from navplot._core.diagnostics import warn
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation._meridians import from_meridian, meridian_named
from navplot.notation._points import POINT
from navplot.notation._south import unit_or_south
from navplot.notation._text import tidy, without_fractions

_NUMBER = r"(?:[0-9]+(?:[.,][0-9]+|\.)?|\.[0-9]+)"
# These stay strings, compiled on first use, to keep them out of every command's start-up time.
_ANGLE = rf"""(?x)
    (?:(?P<before>[NSEW])[ ]?)? (?P<sign>[-+])?
    (?:
        (?P<scientific>[0-9]+(?:[.,][0-9]+)?E[-+][0-9]{{1,3}})
      | (?P<degrees>{_NUMBER})
        (?:
            (?:[ ]?°[ ]?|[-: ]) (?P<minutes>{_NUMBER})
            (?: (?:[ ]?'[ ]?|[-: ]) (?P<seconds>{_NUMBER}) (?:[ ]?")? | [ ]?' )?
          | [ ]?°
        )?
      | (?P<only_minutes>{_NUMBER}) [ ]?'
    )
    (?:[-, ]?[ ]?(?P<after>[NSEW]))?"""
_SPELLINGS = (
    (r"(?<![A-Z])(?:(N)ORTH|(S)OUTH|(E)AST|(W)EST)(?![A-Z])", r"\1\2\3\4"),
    (r"(?<=[0-9]) ?(?:DEGREES?|DEGS?|D)(?![A-DF-MO-RT-VX-Z])", "°"),
    # After "m" for minutes an "s" means seconds, unless `unit_or_south` has set it apart.
    (r"(°\s?[0-9]+) ?M(?:IN)? ?([0-9.,]+)S(?!EC)", "\\1'\\2\""),
    (r"(?<=[0-9]) ?(?:MINUTES?|MINS?)|(?<=[0-9])M(?=[ ,]?[NSEW]|[ ,0-9])", "'"),
    (r"(?<=[0-9]) ?(?:SECONDS?|SECS?)", '"'),
    # As the books have it: LAT 34° 21' S., LONG 18° 29' E.
    (r"(?<![A-Z])LAT(?:ITUDE)?[.:=]? ?(?=[^,;]*[NS])|(?<![A-Z])LON(?:G|GITUDE)?[.:=]? ?(?=[^,;]*[EW])", ""),
    (r"^LAT(?:ITUDE)?[.:=]? ?(.*?)(?:[,;]? ?LON(?:G|GITUDE)?[.:=]? ?(.*))?$", r"\1, \2"),
    (r", $|(?<=[NSEW])\.(?![0-9])", ""),
    (r"(?<=[0-9]) ?(?:POINTS?|PTS?)\.?", "@"),
    (r"^L\.? ?(?=[0-9])|Λ ?|(?<=[NS,] )LO\.? ?(?=[0-9])", ""),
    # Admiralty style puts the mark before the decimals: 30'.5
    (r"(?<=[0-9])°\.([0-9])'", r".\1°"),
    (r"(?<=[0-9])(['\"°])[.·]([0-9]+)", r".\2\1"),
)
_DOTTED = r"(?<![0-9.])([0-9]{1,3})\.([0-5][0-9])\.([0-5][0-9])(?![0-9.])"
_SIDES = "STARBOARD|STBD|STB|SB|S|PORT|PT|P"


class Angle(NamedTuple):
    """An angle as it was written, before it is known to make sense."""

    parts: tuple[str, ...]
    sign: str
    letter: str
    only_minutes: bool


def normalise(text: str, what: str) -> str:
    text = tidy(text, what).upper()
    if not text.isascii() or what != "position":  # There a stroke parts the two angles.
        text = without_fractions(text)
    if re.search(r"[A-DF-MO-RT-VX-ZΛ]|['\"°NSEW][.·]", text):
        for pattern, replacement in _SPELLINGS:
            text = re.sub(pattern, replacement, text)
    if text.count(".") > 1 and (dotted := re.findall(_DOTTED, text)):
        if any(seconds != "00" for *_, seconds in dotted):
            warn(f"{quote(text)} is read as degrees, minutes and seconds; decimals of a minute go like 50 30.5")
        text = re.sub(_DOTTED, "\\1°\\2'\\3\"", text)
    return text


def scan(text: str) -> Angle | None:
    """Normalised text as an angle, or None if it has not the shape of one."""
    match = re.fullmatch(_ANGLE, text)
    if not match or (match["before"] and match["after"]):
        return None
    names = ("scientific", "degrees", "minutes", "seconds", "only_minutes")
    parts = tuple(match[name].replace(",", ".") for name in names if match[name])
    if any("." in part for part in parts[:-1]):
        return None
    return Angle(parts, match["sign"] or "", match["before"] or match["after"] or "", bool(match["only_minutes"]))


def degrees(angle: Angle, text: str) -> float:
    numbers = [float(part) for part in angle.parts]
    for number, unit in zip(numbers[1:], ("minutes", "seconds"), strict=False):
        if number >= 60:
            raise InputError(f"{quote(text)} has {number:g} {unit}; they must be less than 60")
    if angle.sign == "-" and angle.letter in ("S", "W"):
        raise InputError(f"{quote(text)} has both a minus sign and {angle.letter}; give one or the other")
    if angle.sign + angle.letter in ("-N", "-E", "+S", "+W"):
        raise InputError(f"in {quote(text)} the sign and the hemisphere disagree; give one or the other")
    size = numbers[0] + sum(number / 60**place for place, number in enumerate(numbers) if place)
    if not math.isfinite(size):
        raise InputError(f"{quote(text)} is too large for an angle")
    size /= 60 if angle.only_minutes else 1
    return (-size if angle.sign == "-" or angle.letter in ("S", "W") else size) + 0.0


def coordinate(angle: Angle, kind: str, text: str) -> float:
    """The angle as a "latitude" or a "longitude"."""
    letters, width, limit = ("NS", 2, 90) if kind == "latitude" else ("EW", 3, 180)
    if angle.letter not in letters:
        raise InputError(
            f"{quote(text)} has {angle.letter}, but a {kind} is {' or '.join(letters)}; "
            "latitude and longitude may be swapped"
        )
    whole = angle.parts[0].partition(".")[0]
    packed = len(angle.parts) == 1 and len(whole) > 3 and whole.isdigit()
    if packed:
        if not angle.letter or len(whole) not in (width + 2, width + 4):
            raise InputError(
                f"{quote(text)} is not a clear {kind}; degrees and minutes run together need "
                "all their digits and a hemisphere, as in 5030.0N 00415.0W"
            )
        rest = angle.parts[0][width:]
        smaller = (rest,) if len(whole) == width + 2 else (rest[:2], rest[2:])
        angle = angle._replace(parts=(whole[:width], *smaller))
    value = degrees(angle, text)
    if abs(value) > limit:
        hint = "; latitude and longitude may be swapped" if limit == 90 and abs(value) <= 180 else ""
        raise InputError(f"the {kind} in {quote(text)} is {abs(value):g}°, beyond {limit}°{hint}")
    return value


def _in_degrees(plain: str) -> str:
    """With points of the compass, which `normalise` has marked, turned into degrees."""
    return re.sub(r"([0-9.]*[0-9])@", lambda match: f"{float(match[1]) * POINT:.12g}", plain) if "@" in plain else plain


def _scanned(text: str, what: str, example: str) -> Angle:
    plain = normalise(text, what)
    angle = scan(_in_degrees(plain) if what in ("compass error", "angle") else plain)
    if angle is None or (angle.only_minutes and what in ("latitude", "longitude")):
        raise InputError(
            f"cannot read {quote(text)} as {'an' if what[0] == 'a' else 'a'} {what}; write it like {example}"
        )
    return angle


def parse_latitude(text: str) -> float:
    """Degrees north from `50.5`, `-10 30`, `50°30.0′N`, `N 50:30:00` or `5030.0N`."""
    return unit_or_south(
        text, lambda read: coordinate(_scanned(read, "latitude", "50 30.0N or -33.9"), "latitude", text)
    )


def parse_latitude_near(text: str, lats: Collection[float]) -> float:
    """As `parse_latitude`, but without a sign or a letter it is on the side where these latitudes reach farther."""
    lat, angle = parse_latitude(text), scan(normalise(text, "latitude"))
    if angle is None or angle.sign or angle.letter or not len(lats):
        return lat
    south, north = min(lats), max(lats)
    lat = -abs(lat) if -south > north else lat
    if south < 0 < north and lat:
        side = "south" if lat < 0 else "north"
        warn(f"the latitude {quote(text)} has no N or S and may be on either side of the equator; it is read as {side}")
    return lat


def parse_longitude(text: str) -> float:
    """Degrees east from `-4.25`, `4 15 W`, `W004°15′00″` or `00415.0W`; or `7 33 W of Paris`."""
    if counted := from_meridian(text):
        return math.remainder(parse_meridian(counted[0]) + counted[1], 360)
    return coordinate(_scanned(text, "longitude", "004 15.0W or 151.2"), "longitude", text)


def _difference(text: str, what: str, letters: str, example: str) -> float:
    angle = _scanned(text, what, example)
    if angle.letter not in letters:
        raise InputError(f"{quote(text)} has {angle.letter}, which does not suit the {what}; write it like {example}")
    if angle.only_minutes and re.fullmatch(r"[^0-9]*[1-9][0-9]{0,2},[0-9]{3}[^0-9]*", text):
        raise InputError(f"in {quote(text)} the comma may mark thousands or decimals; leave it out, or use a point")
    # Degrees and minutes run together mean what they do in a position. No plain number of degrees is written so.
    if (
        angle.letter
        and re.match(r"0[0-9]{3}" if letters == "EW" else r"[0-9]{4}", angle.parts[0])
        and not angle.only_minutes
    ):
        return coordinate(angle, "longitude" if letters == "EW" else "latitude", text)
    return degrees(angle, text)


def parse_angle(text: str) -> float:
    """Signed degrees from `2.5`, `2°30′` or, with a prime alone, minutes: `150'`."""
    return _difference(text, "angle", "", "2.5, 2°30' or 150'")


def parse_dlat(text: str) -> float:
    """A change of latitude in degrees: as `parse_angle`, and it may carry N or S."""
    return unit_or_south(text, lambda read: _difference(read, "change of latitude", "NS", "2.5, 2°30'S or 150'N"))


def parse_dlon(text: str) -> float:
    """A change of longitude in degrees, of any size: as `parse_angle`, and it may carry E or W."""
    return _difference(text, "change of longitude", "EW", "40, 3°30'W or 210'E")


def parse_variation(text: str) -> float:
    """Variation or deviation in degrees, east positive: `4W`, `1°30′E`, `-4` or `1½ points W`."""
    value = _difference(text, "compass error", "EW", "4W or 1.5E")
    if abs(value) > 180:
        raise InputError(f"the compass error {quote(text)} is beyond 180°")
    return value


def sided_leeway(text: str) -> tuple[float, bool]:
    """Degrees to starboard, and whether the text says which side."""
    plain = tidy(text, "leeway").upper()
    plain = _in_degrees(re.sub(r" ?(?:POINTS?|PTS)\b", "@", without_fractions(plain)))  # Its S is no side.
    side = re.fullmatch(rf"({_SIDES})\.? ?([0-9.].*)", plain) or re.fullmatch(rf"(.*?) ?(?:TO )?({_SIDES})\.?", plain)
    word, size = sorted(side.groups(), key=lambda part: not part.isalpha()) if side else ("", plain)
    angle = scan(_in_degrees(normalise(size, "leeway"))) if size else None
    if angle is None or angle.letter or (angle.sign and word):
        raise InputError(f"cannot read {quote(text)} as a leeway; write it like 5S to starboard or 5P to port")
    return degrees(angle, text) * (-1 if word.startswith("P") else 1) + 0.0, bool(word or angle.sign)


def parse_leeway(text: str) -> float:
    """Degrees to starboard from `5S`, `5 stbd` or `+5`; `5P`, `5 port` or `-5`. Without a side it warns."""
    leeway, sided = sided_leeway(text)
    if leeway and not sided:
        warn(f"the leeway {quote(text)} has no side, and is read as to starboard; add S for starboard or P for port")
    return leeway


def parse_meridian(text: str) -> float:
    """A longitude that may run on past 180°, as the edge of an area does."""
    try:
        return parse_longitude(text)
    except InputError:
        return parse_dlon(text)


def parse_prime_meridian(text: str) -> float:
    """Degrees east of Greenwich, from a name like `Paris`, `Ferro` or `Tenerife`, or a longitude like `16 39W`.

    >>> round(parse_prime_meridian("Cádiz"), 2)
    -6.3
    """
    if (lon := meridian_named(tidy(text, "prime meridian"))) is not None:
        return lon
    if not re.search("[0-9]", text):
        raise InputError(
            f"{quote(text)} is not a known prime meridian; give its longitude, like 16 39W, or a name like Paris "
            f"or Ferro"
        )
    return parse_longitude(text)
