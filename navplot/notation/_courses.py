"""Courses: in degrees, by quadrant, or in points."""

import re

from navplot._core.diagnostics import record_use
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation._angles import degrees, normalise, scan
from navplot.notation._points import POINT, language_named, point_of
from navplot.notation._text import tidy, without_fractions

_REFERENCES = {"T": "true", "M": "magnetic", "C": "compass", "G": "gyro", "R": "relative"}
# Per standard, steering or gyro compass, as American books have it.
_PER = {"PSC": "C", "PSTGC": "C", "PSTC": "C", "PMC": "C", "PGC": "G"}


def _in_degrees(plain: str, text: str) -> float | None:
    plain = normalise(plain, "course")
    quadrant = re.fullmatch(r"([NS]) ?(.+?) ?([EW])", plain)
    angle = scan(quadrant[2] if quadrant else plain)
    if angle is None or angle.letter or angle.only_minutes:
        return None
    value, limit = degrees(angle, text), 90 if quadrant else 360
    if not 0 <= value <= limit:
        raise InputError(f"the course {quote(text)} is outside 0° to {limit}°")
    if not quadrant:
        return value
    return {"NE": value, "SE": 180 - value, "SW": 180 + value, "NW": 360 - value}[quadrant[1] + quadrant[3]]


def _from_the_bow(plain: str) -> float | None:
    """`Red 45`, `30° to starboard`, `2 points abaft the port beam`, `broad on the starboard bow`."""
    sides = r"(PORT|RED|STARBOARD|STBD|GREEN)"
    size = r"(?:([0-9.]+) ?(°|POINTS?|PTS?|) )?"
    plain = without_fractions(plain)
    if match := re.fullmatch(rf"{sides} ?([0-9.]+) ?°?", plain):
        plain = f"{match[2]} TO {match[1]}"
    match = re.fullmatch(
        rf"{size}(?:(BROAD ON|ON|TO|ABAFT|FORWARD OF|BEFORE|ABEAM TO) )?(?:THE )?{sides}(?: (BOW|BEAM|QUARTER))?", plain
    )
    if not match or not re.fullmatch(r"[0-9]*\.?[0-9]*", match[1] or ""):
        return None
    number, unit, word, side, part = match.groups()
    part = "BEAM" if word == "ABEAM TO" else part
    if number is None and word != "BROAD ON" and (part != "BEAM" or word in ("ABAFT", "FORWARD OF", "BEFORE")):
        return None
    angle = float(number) * (POINT if unit.startswith("P") else 1) if number else 45.0 * (part != "BEAM")
    angle = {"BEAM": 90 + (angle if word == "ABAFT" else -angle), "QUARTER": 180 - angle}.get(part, angle)
    return (-angle if side in ("PORT", "RED") else angle) % 360 if 0 <= angle <= 180 else None


def parse_heading(text: str, *, language: str | None = None) -> tuple[float, str | None]:
    """Degrees, and the north they count from if the text says: "true", "magnetic" or "compass" (`045°M`, `045 psc`).

    It is "gyro" for `045G` or `045 pgc`, and "relative" for `045R` or `green 45`, which count from the bow.
    """
    plain = tidy(text, "course").upper()
    if len(plain) > 4 and (relative := _from_the_bow(plain)) is not None:
        return relative, "relative"
    if named := re.fullmatch(r"(.+?) \(?(ENGLISH|DUTCH|GERMAN|FRENCH|SPANISH|EN|NL|DE|FR|ES)\)?", plain):
        plain, language = named.groups()
    plain = re.sub(r"(?<=[NSEWTMC])\.(?![0-9])|(?<=^[NS])\.", " ", re.sub(r"P\.([SG])\.C\.?", r"P\1C", plain))
    plain = re.sub("|".join(_PER), lambda match: _PER[match[0]], " ".join(plain.split()))
    marks = "T|TRUE|M|MAG|MAGNETIC|C|COMPASS|G|GYRO|R|REL|RELATIVE"
    marked = re.fullmatch(rf"(.*[^A-Z ]|.*[A-Z](?= )) ?\(?({marks})\)?", plain)
    body = marked[1].rstrip("( ") if marked else plain
    course = point_of(body, language and language_named(language))
    if course is not None:
        record_use("language")
    if course is None and body:
        course = _in_degrees(body, text)
    if course is None:
        raise InputError(f"cannot read {quote(text)} as a course; write it like 045, 045°T, N45E or SW by W")
    return course % 360, _REFERENCES[marked[2][0]] if marked else None


def parse_course(text: str, *, language: str | None = None) -> float:
    """A true course in [0, 360) from `45`, `045°T`, `N45E`, `SW by W` or `NE½E`.

    Points may be Dutch, German, French or Spanish too. The `language` is needed only where they differ.

    >>> parse_course("WtZ"), parse_course("N¼NE"), parse_course("NO", language="french")
    (258.75, 11.25, 315.0)
    """
    course, north = parse_heading(text, language=language)
    if north not in (None, "true"):
        raise InputError(f"{quote(text)} is a {north} course, and a true one is needed; navplot compass converts it")
    return course
