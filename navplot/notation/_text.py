"""The many ways of typing the same mark, reduced to one."""

import re
import unicodedata

from navplot._core.messages import quote
from navplot.errors import InputError

# No single value is longer. The limit keeps the patterns that read values quick on any input.
LONGEST_TEXT = 200
# A whole number, if any, and then ½ or 1/2.
_MIXED_NUMBER = (
    r"(?<![0-9.,/])(?:(?P<whole>[0-9]+)(?: ?(?=[^0-9])|[- ]))?"
    r"(?:(?P<sign>[¼½¾⅓⅔⅛⅜⅝⅞])|(?P<numerator>[1-7])/(?P<denominator>[2348])(?![0-9.,/]))"
)
_MARKS = str.maketrans(
    dict.fromkeys("º˚∘", "°")
    | dict.fromkeys("′’‘´`ʹʼ", "'")
    | dict.fromkeys("″”“ʺ", '"')
    | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {chr(0xFF01 + offset): chr(0x21 + offset) for offset in range(94)}  # Full-width forms.
)


def tidy(text: str, what: str) -> str:
    """Return a text with plain marks and single spaces. `what` names it in the error if it is empty or is no text."""
    if not isinstance(text, str):
        raise InputError(f"the {what} is {quote(text)}; give it as text")
    if len(text) > LONGEST_TEXT:
        raise InputError(f"{quote(text)} is too long to be a {what}")
    tidied = " ".join(text.translate(_MARKS).replace("''", '"').split())
    if not tidied:
        raise InputError(f"the {what} is empty")
    return tidied


def _as_decimal(match: re.Match[str]) -> str:
    if match["sign"]:
        fraction = unicodedata.numeric(match["sign"])
    else:
        fraction = int(match["numerator"]) / int(match["denominator"])
    if fraction >= 1:
        return match[0]
    return f"{int(match['whole'] or 0) + fraction:.12g}"


def without_fractions(text: str) -> str:
    """Return a text with `6½` and `6 1/2` written as 6.5."""
    if text.isascii() and "/" not in text:
        return text
    return re.sub(_MIXED_NUMBER, _as_decimal, text)
