"""What a workbook's number format adds to a cell's meaning: 20.25 may be shown as 20.250°W, and 4930.5 as 49°30.5′N."""

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

# Text in a format is quoted or escaped. Colours, conditions and padding stand in brackets, or after _ and *.
_PIECE = re.compile(r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[[^]]*\]|[_*].|(?P<plain>.)')
_HEMISPHERE = re.compile(r"(?<![A-Za-z])[NSEW](?![A-Za-z+-])")
# Stands for the semicolon that parts the formats of positive and negative numbers, and for a digit.
_NEXT_SECTION = "\n"
_DIGIT = "\0"


class _Shown(NamedTuple):
    """How a number is shown: with a hemisphere's `letter`, and perhaps with its last two digits as minutes."""

    letter: str
    has_minutes: bool


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Shown]:
    """Return how a format shows positive numbers, and then negative ones if it says."""
    text = ""
    for piece in _PIECE.finditer(number_format):
        if piece["plain"] == ";":
            text += _NEXT_SECTION
        elif piece["plain"] in ("0", "#", "?"):
            text += _DIGIT
        else:
            text += piece["quoted"] or piece["escaped"] or piece["plain"] or ""
    sections = []
    for section in text.replace("General", _DIGIT).split(_NEXT_SECTION):
        letter = _HEMISPHERE.search(section)
        has_minutes = re.search(f"{_DIGIT}[°º] ?{_DIGIT}{{2}}(?![^.]*{_DIGIT})", section)
        sections.append(_Shown(letter[0] if letter else "", bool(has_minutes)))
    return sections


def shows_an_angle(number_format: str) -> bool:
    """Return whether a format adds a hemisphere to a number, or parts it into degrees and minutes."""
    return any(shown.letter or shown.has_minutes for shown in _sections(number_format))


def as_shown(value: float, number_format: str) -> str:
    """Return a number with the hemisphere and the degree sign that its format shows, but with all its decimals."""
    shown, *others = _sections(number_format)
    sign = "-" if value < 0 else ""
    if sign and others:
        shown = others[0]
        if shown.letter:  # The letter takes the place of the sign.
            sign = ""
    text = np.format_float_positional(abs(value), trim="-")
    if shown.has_minutes:
        whole, point, fraction = text.partition(".")
        text = f"{whole[:-2] or 0}°{whole[-2:]}{point}{fraction}′"
    return f"{sign}{text}{shown.letter}"
