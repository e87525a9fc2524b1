"""The points of the compass and their fractions, in English, Dutch, German, French and Spanish."""

import re
import unicodedata
from typing import NamedTuple

from navplot._core.diagnostics import spelled
from navplot._core.messages import quote
from navplot.errors import InputError

POINT = 11.25
_POINTS = (
    "N NBE NNE NEBN NE NEBE ENE EBN E EBS ESE SEBE SE SEBS SSE SBE "
    "S SBW SSW SWBS SW SWBW WSW WBS W WBN WNW NWBW NW NWBN NNW NBW"
)
_DEGREES_OF_POINT = {name: index * POINT for index, name in enumerate(_POINTS.split())}
_FRACTIONS = {"¼": 0.25, "½": 0.5, "¾": 0.75}


class AmbiguousCourseError(InputError):
    """A point has two meanings, and naming the language settles which."""


class _Language(NamedTuple):
    """Patterns for north, east, south, west and "by". Where that is `¼`, as in N¼NE, it is a whole point."""

    names: str
    spellings: tuple[str, str, str, str, str]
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
    """Without its accents, but with its fractions."""
    return "".join(char for char in unicodedata.normalize("NFD", text) if not unicodedata.combining(char))


def language_named(text: str) -> str:
    """One of `LANGUAGES`, from its name in English or in itself, or its code."""
    for name, language in _LANGUAGES.items():
        if unaccented(str(text)).strip().lower() in (name, *language.names.split()):
            return name
    raise InputError(f"{quote(text)} is not a known language; choose from {', '.join(LANGUAGES)}")


def _in_english(text: str, language: _Language) -> str | None:
    pattern = "|".join(f"({spelling})" for spelling in language.spellings) + "|([¼½¾]|[0-9]{1,2}°)"
    found = list(re.finditer(pattern, text))
    if sum(len(match[0]) for match in found) != len(text):
        return None
    return "".join(match[6] or "NESWB"[(match.lastindex or 0) - 1] for match in found)


def _towards(course: float, name: str, angle: float) -> float | None:
    turn = (_DEGREES_OF_POINT.get(name, course) - course + 180) % 360 - 180
    return (course + (angle if turn > 0 else -angle)) % 360 if 0 < abs(turn) <= 90 else None


def _point(name: str, language: _Language) -> float | None:
    start, by, end = name.partition("B")
    if by and language.by_quarter and len(start) < 3 and start in _DEGREES_OF_POINT:
        return _towards(_DEGREES_OF_POINT[start], end, POINT)
    return _DEGREES_OF_POINT.get(name)


def point_in(text: str, language: str) -> float | None:
    """Degrees, if the text is a point in that language: perhaps with a fraction, or some degrees, towards another."""
    plain = unaccented(text).upper().replace("ª", "A")
    for written, fraction in (("1/4", "¼"), ("1/2", "½"), ("3/4", "¾"), ("HALF", "½")):
        plain = plain.replace(written, fraction)
    english = _in_english(re.sub(r"[-. ]", "", plain), _LANGUAGES[language])
    match = re.fullmatch(r"([NSEWB]+)(?:([¼½¾]|[0-9]+°)([NSEW]))?", english or "")
    if not match or (course := _point(match[1], _LANGUAGES[language])) is None:
        return None
    if not match[2]:
        return course
    angle = _FRACTIONS[match[2]] * POINT if match[2] in _FRACTIONS else int(match[2][:-1])
    return _towards(course, match[3], angle) if angle <= (90 if len(match[1]) == 1 else 45) else None


def point_of(text: str, language: str | None) -> float | None:
    """Without a language it is English if it can be, and otherwise what all the others make of it."""
    if (course := point_in(text, language or "english")) is not None or language:
        return course
    meanings: dict[float, list[str]] = {}
    for name in LANGUAGES:
        if (course := point_in(text, name)) is not None:
            meanings.setdefault(course, []).append(name.capitalize())
    if len(meanings) > 1:
        listed = ", and ".join(f"{course:03g}° in {' and '.join(names)}" for course, names in meanings.items())
        example = next(iter(meanings.values()))[0].lower()
        raise AmbiguousCourseError(
            f"{quote(text)} is {listed}; name the language, "
            f"with {spelled('language')} or like {quote(f'{text} {example}')}"
        )
    return next(iter(meanings), None)
