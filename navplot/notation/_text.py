"""The many ways of typing the same mark, reduced to one."""

import re
import unicodedata

from navplot._core.messages import quote
from navplot.errors import InputError

LONGEST_TEXT = 200
_MARKS = str.maketrans(
    dict.fromkeys("º˚∘", "°")
    | dict.fromkeys("′’‘´`ʹʼ", "'")
    | dict.fromkeys("″”“ʺ", '"')
    | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {chr(0xFF01 + offset): chr(0x21 + offset) for offset in range(94)}  # Full-width forms.
)


def tidy(text: str, what: str) -> str:
    """With plain marks and single spaces."""
    if not isinstance(text, str):
        raise InputError(f"the {what} is {quote(text)}; give it as text")
    if len(text) > LONGEST_TEXT:
        raise InputError(f"{quote(text)} is too long to be a {what}")
    tidied = " ".join(text.translate(_MARKS).replace("''", '"').split())
    if not tidied:
        raise InputError(f"the {what} is empty")
    return tidied


def without_fractions(text: str) -> str:
    """`6½` and `6 1/2` as 6.5."""

    def decimal(match: re.Match[str]) -> str:
        share = unicodedata.numeric(match[2]) if match[2] else int(match[3]) / int(match[4])
        return f"{int(match[1] or 0) + share:.12g}" if share < 1 else match[0]

    if text.isascii() and "/" not in text:
        return text
    return re.sub(
        r"(?<![0-9.,/])(?:([0-9]+)(?: ?(?=[^0-9])|[- ]))?(?:([¼½¾⅓⅔⅛⅜⅝⅞])|([1-7])/([2348])(?![0-9.,/]))", decimal, text
    )
