"""Courses: in degrees, by quadrant, or in points."""

import re

from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation._angles import degrees, normalise, scan
from navplot.notation._text import tidy

_POINTS = (
    "N NBE NNE NEBN NE NEBE ENE EBN E EBS ESE SEBE SE SEBS SSE SBE "
    "S SBW SSW SWBS SW SWBW WSW WBS W WBN WNW NWBW NW NWBN NNW NBW"
)
_DEGREES_OF_POINT = {name: index * 11.25 for index, name in enumerate(_POINTS.split())}
_FRACTIONS = {"¼": 0.25, "½": 0.5, "¾": 0.75, "1/4": 0.25, "1/2": 0.5, "3/4": 0.75}
_REFERENCES = {"T": "true", "M": "magnetic", "C": "compass", "G": "gyro", "R": "relative"}
# Per standard, steering or gyro compass, as American books have it.
_PER = {"PSC": "C", "PSTGC": "C", "PSTC": "C", "PMC": "C", "PGC": "G"}


def _in_points(text: str) -> float | None:
    letters = re.sub(r"(N)ORTH|(S)OUTH|(E)AST|(W)EST", r"\1\2\3\4", text)
    letters = re.sub(r"[-. ]", "", letters).replace("BY", "B").replace("X", "B")
    match = re.fullmatch(r"([NSEWB]+)(?:([¼½¾]|1/4|1/2|3/4)([NSEW]))?", letters)
    if not match or match[1] not in _DEGREES_OF_POINT:
        return None
    course = _DEGREES_OF_POINT[match[1]]
    if not match[2]:
        return course
    turn = (_DEGREES_OF_POINT[match[3]] - course + 180) % 360 - 180
    return course + _FRACTIONS[match[2]] * (11.25 if turn > 0 else -11.25) if 0 < abs(turn) <= 90 else None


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


def parse_heading(text: str) -> tuple[float, str | None]:
    """Degrees, and the north they count from if the text says: "true", "magnetic" or "compass" (`045°M`, `045 psc`).

    It is "gyro" for `045G` or `045 pgc`, and "relative" for `045R`, which counts from the bow.
    """
    plain = tidy(text, "course").upper()
    plain = re.sub(r"(?<=[NSEWTMC])\.(?![0-9])|(?<=^[NS])\.", " ", re.sub(r"P\.([SG])\.C\.?", r"P\1C", plain))
    plain = re.sub("|".join(_PER), lambda match: _PER[match[0]], " ".join(plain.split()))
    marks = "T|TRUE|M|MAG|MAGNETIC|C|COMPASS|G|GYRO|R|REL|RELATIVE"
    marked = re.fullmatch(rf"(.*[^A-Z ]|.*[A-Z](?= )) ?\(?({marks})\)?", plain)
    body = marked[1].rstrip("( ") if marked else plain
    course = _in_points(body)
    if course is None and body:
        course = _in_degrees(body, text)
    if course is None:
        raise InputError(f"cannot read {quote(text)} as a course; write it like 045, 045°T, N45E or SW by W")
    return course % 360, _REFERENCES[marked[2][0]] if marked else None


def parse_course(text: str) -> float:
    """A true course in [0, 360) from `45`, `045°T`, `N45E`, `SW by W` or `NE½E`."""
    course, north = parse_heading(text)
    if north not in (None, "true"):
        raise InputError(f"{quote(text)} is a {north} course, and a true one is needed; navplot compass converts it")
    return course
