"""The many ways of typing the same mark, reduced to one."""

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
