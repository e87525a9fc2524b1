"""The points of the compass and their fractions, in English, Dutch, German, French and Spanish."""

import re
import unicodedata
from typing import NamedTuple

from navplot._core.diagnostics import spelled
from navplot._core.messages import quote
from navplot.errors import InputError

# The compass has 32 points. In their names below, B is "by".
POINT = 360 / 32
_POINTS = (
    "N NBE NNE NEBN NE NEBE ENE EBN E EBS ESE SEBE SE SEBS SSE SBE "
    "S SBW SSW SWBS SW SWBW WSW WBS W WBN WNW NWBW NW NWBN NNW NBW"
)
_DEGREES_OF_POINT = {name: index * POINT for index, name in enumerate(_POINTS.split())}
_FRACTIONS = {"¼": 0.25, "½": 0.5, "¾": 0.75}


class AmbiguousCourseError(InputError):
    """A point has two meanings, and naming the language settles which."""


class _Language(NamedTuple):
    """How a language spells the points."""

    # Its code and its own name.
    names: str
    # Patterns for north, east, south, west and "by".
    spellings: tuple[str, str, str, str, str]
    # Whether "by" is written as a quarter, as in the French N¼NE. That is a whole point towards NE.
    by_quarter: bool = False


_LANGUAGES = {
    "english": _Language("en eng", ("NORTH|N", "EAST|E", "SOUTH|S", "WEST|W", "BY|B|X")),
    "dutch": _Language(
        "nl nederlands", ("NOORDEN|NOORD|N", "OOSTEN|OOST|O", "ZUIDEN|ZUID|Z", "WESTEN|WEST|W", "TEN|T")
    ),
    "german": _Language("de deutsch", ("NORDEN|NORD|N", "OSTEN|OST|O", "SUE?DEN|SUE?D|S", "WESTEN|WEST|W", "ZUM?|Z")),
    "french": _Language("fr francais", ("NORD|N", "EST|E", "SUD|S", "OUEST|O|W", "QUART(?:DE|AU)?|¼(?:DE|AU)?"), True),
    "spanish": _Language(
        "es espanol",
        ("NORTE|NORD?|N", "L?ESTE|E", "SU[RD]|S", "OESTE|O|W", "[CQ]UARTA(?:AL)?|4[A]?(?=[NSEO])|¼(?:AL)?"),
        True,
    ),
}
LANGUAGES = tuple(_LANGUAGES)


def unaccented(text: str) -> str:
    """Return a text without its accents. Fractions like ½ stay as they are."""
    return "".join(char for char in unicodedata.normalize("NFD", text) if not unicodedata.combining(char))


def language_named(text: str) -> str:
    """Return the one of `LANGUAGES` that a text names: in English, in the language itself, or by its code."""
    for name, language in _LANGUAGES.items():
        if unaccented(str(text)).strip().lower() in (name, *language.names.split()):
            return name
    raise InputError(f"{quote(text)} is not a known language; choose from {', '.join(LANGUAGES)}")


def _in_english(text: str, language: _Language) -> str | None:
    """Return a point in the letters N, E, S, W and B, or None if anything in it is not of this language."""
    words = [f"(?P<{letter}>{spelling})" for letter, spelling in zip("NESWB", language.spellings, strict=True)]
    pattern = "|".join([*words, "[¼½¾]|[0-9]{1,2}°"])
    matches = list(re.finditer(pattern, text))
    if sum(len(match[0]) for match in matches) != len(text):
        return None
    return "".join(match.lastgroup or match[0] for match in matches)


def _towards(course: float, name: str, angle: float) -> float | None:
    """Return a course turned by an angle towards the named point, or None unless that lies within a quadrant."""
    turn = (_DEGREES_OF_POINT.get(name, course) - course + 180) % 360 - 180
    if not 0 < abs(turn) <= 90:
        return None
    if turn > 0:
        return (course + angle) % 360
    return (course - angle) % 360


def _point(name: str, language: _Language) -> float | None:
    """Return the degrees of a whole point that is spelled in English letters, or None if there is no such point."""
    start, by, end = name.partition("B")
    if by and language.by_quarter and len(start) < 3 and start in _DEGREES_OF_POINT:
        return _towards(_DEGREES_OF_POINT[start], end, POINT)
    return _DEGREES_OF_POINT.get(name)


def point_in(text: str, language: str) -> float | None:
    """Return the degrees of a point in that language, or None. It may have a fraction or degrees towards another."""
    plain = unaccented(text).upper().replace("ª", "A")
    for written, fraction in (("1/4", "¼"), ("1/2", "½"), ("3/4", "¾"), ("HALF", "½")):
        plain = plain.replace(written, fraction)
    english = _in_english(re.sub(r"[-. ]", "", plain), _LANGUAGES[language])
    match = re.fullmatch(r"([NSEWB]+)(?:([¼½¾]|[0-9]+°)([NSEW]))?", english or "")
    if not match:
        return None
    name, offset, cardinal = match.groups()
    course = _point(name, _LANGUAGES[language])
    if course is None or not offset:
        return course

    if offset in _FRACTIONS:
        angle = _FRACTIONS[offset] * POINT
    else:
        angle = int(offset.removesuffix("°"))
    # From N the degrees may run to the next cardinal point; from NE, only half as far.
    limit = 90 if len(name) == 1 else 45
    if angle > limit:
        return None
    return _towards(course, cardinal, angle)


def point_of(text: str, language: str | None) -> float | None:
    """Return the degrees of a point, or None if the text is not one.

    Without a `language` it is read as English if it can be. Otherwise all languages that can read it must agree.
    """
    course = point_in(text, language or "english")
    if course is not None or language:
        return course
    meanings: dict[float, list[str]] = {}
    for name in LANGUAGES:
        course = point_in(text, name)
        if course is not None:
            meanings.setdefault(course, []).append(name.capitalize())
    if len(meanings) > 1:
        listed = ", and ".join(f"{course:03g}° in {' and '.join(names)}" for course, names in meanings.items())
        example = next(iter(meanings.values()))[0].lower()
        raise AmbiguousCourseError(
            f"{quote(text)} is {listed}; name the language, "
            f"with {spelled('language')} or like {quote(f'{text} {example}')}"
        )
    return next(iter(meanings), None)
