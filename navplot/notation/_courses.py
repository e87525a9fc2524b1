"""Courses: in degrees, by quadrant, or in points."""

import re

from navplot._core.diagnostics import record_use
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation._angles import degrees
from navplot.notation._points import POINT, language_named, point_of
from navplot.notation._spelling import normalise, well_formed_angle
from navplot.notation._text import tidy, without_fractions

_REFERENCES = {"T": "true", "M": "magnetic", "C": "compass", "G": "gyro", "R": "relative"}
# Per standard, steering or gyro compass, as American books have it.
_PER = {"PSC": "C", "PSTGC": "C", "PSTC": "C", "PMC": "C", "PGC": "G"}


_NORTHS = "T|TRUE|M|MAG|MAGNETIC|C|COMPASS|G|GYRO|R|REL|RELATIVE"
_SIDE = "PORT|RED|STARBOARD|STBD|GREEN"
_FROM_THE_BOW = (
    r"(?:(?P<number>[0-9.]+) ?(?P<unit>°|POINTS?|PTS?|) )?"
    r"(?:(?P<relation>BROAD ON|ON|TO|ABAFT|FORWARD OF|BEFORE|ABEAM TO) )?"
    rf"(?:THE )?(?P<side>{_SIDE})(?: (?P<part>BOW|BEAM|QUARTER))?"
)
# "Broad on" the bow or the quarter is four points from the ship's head or stern.
_BROAD = 4 * POINT


def _in_degrees(plain: str, text: str) -> float | None:
    """Return a course that is written in degrees, like 045 or N45E, or None if it is not."""
    plain = normalise(plain, "course")
    quadrant = re.fullmatch(r"([NS]) ?(.+?) ?([EW])", plain)
    limit = 360
    if quadrant:
        plain = quadrant[2]
        limit = 90
    angle = well_formed_angle(plain)
    if angle is None or angle.letter or angle.only_minutes:
        return None
    value = degrees(angle, text)
    if not 0 <= value <= limit:
        raise InputError(f"the course {quote(text)} is outside 0° to {limit}°")
    if not quadrant:
        return value
    return {"NE": value, "SE": 180 - value, "SW": 180 + value, "NW": 360 - value}[quadrant[1] + quadrant[3]]


def _angle_off(match: re.Match[str], part: str | None) -> float | None:
    """Return the degrees that a relative bearing lies off that `part` of the ship, or None if it does not say."""
    if match["number"]:
        if not re.fullmatch(r"[0-9]*\.?[0-9]*", match["number"]) or match["number"] == ".":
            return None
        if match["unit"].startswith("P"):
            return float(match["number"]) * POINT
        return float(match["number"])
    if part == "BEAM" and match["relation"] not in ("ABAFT", "FORWARD OF", "BEFORE"):
        return 0.0
    if match["relation"] == "BROAD ON":
        return _BROAD
    return None


def _from_the_bow(plain: str) -> float | None:
    """Return a bearing from the bow, or None if the text is not one.

    It reads `red 45`, `30° to starboard`, `2 points abaft the port beam` and `broad on the starboard bow`.
    """
    plain = without_fractions(plain)
    side_first = re.fullmatch(rf"({_SIDE}) ?([0-9.]+) ?°?", plain)
    if side_first:
        plain = f"{side_first[2]} TO {side_first[1]}"
    match = re.fullmatch(_FROM_THE_BOW, plain)
    if not match:
        return None
    part = match["part"]
    if match["relation"] == "ABEAM TO":
        part = "BEAM"
    angle = _angle_off(match, part)
    if angle is None:
        return None

    if part == "BEAM" and match["relation"] == "ABAFT":
        angle = 90 + angle
    elif part == "BEAM":
        angle = 90 - angle
    elif part == "QUARTER":
        angle = 180 - angle
    if not 0 <= angle <= 180:
        return None
    if match["side"] in ("PORT", "RED"):
        angle = -angle
    return angle % 360


def _course_and_north(plain: str) -> tuple[str, str | None]:
    """Return the text of a course without the mark for its north, and which north that mark names."""
    # Full stops go from abbreviations: P.S.C., N.E. and 045 T.
    plain = re.sub(r"P\.([SG])\.C\.?", r"P\1C", plain)
    plain = re.sub(r"(?<=[NSEWTMC])\.(?![0-9])|(?<=^[NS])\.", " ", plain)
    plain = re.sub("|".join(_PER), lambda match: _PER[match[0]], " ".join(plain.split()))
    marked = re.fullmatch(rf"(.*[^A-Z ]|.*[A-Z](?= )) ?\(?({_NORTHS})\)?", plain)
    if not marked:
        return plain, None
    return marked[1].rstrip("( "), _REFERENCES[marked[2][0]]


def parse_heading(text: str, *, language: str | None = None) -> tuple[float, str | None]:
    """Return a direction in degrees, and the north that it counts from, or None if the `text` does not say.

    That north is "true" (`045°T`), "magnetic" (`045°M`), "compass" (`045 psc`) or "gyro" (`045G`, `045 pgc`). It is
    "relative" for `045R` or `green 45`, which count from the bow. `language` is that of the points, like "dutch".
    """
    plain = tidy(text, "course").upper()
    relative = _from_the_bow(plain)
    if relative is not None:
        return relative, "relative"
    with_language = re.fullmatch(r"(.+?) \(?(ENGLISH|DUTCH|GERMAN|FRENCH|SPANISH|EN|NL|DE|FR|ES)\)?", plain)
    if with_language:
        plain, language = with_language.groups()
    plain, north = _course_and_north(plain)

    course = point_of(plain, language and language_named(language))
    if course is not None:
        record_use("language")
    elif plain:
        course = _in_degrees(plain, text)
    if course is None:
        raise InputError(f"cannot read {quote(text)} as a course; write it like 045, 045°T, N45E or SW by W")
    return course % 360, north


def parse_course(text: str, *, language: str | None = None) -> float:
    """Return a true course in [0, 360) from a `text` like `45`, `045°T`, `N45E`, `SW by W` or `NE½E`.

    Points may be Dutch, German, French or Spanish too. The `language` is needed only where they differ.

    >>> parse_course("WtZ"), parse_course("N¼NE"), parse_course("NO", language="french")
    (258.75, 11.25, 315.0)
    """
    course, north = parse_heading(text, language=language)
    if north not in (None, "true"):
        raise InputError(f"{quote(text)} is a {north} course, and a true one is needed; navplot compass converts it")
    return course
