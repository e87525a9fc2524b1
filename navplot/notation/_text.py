"""The many ways of typing the same mark, reduced to one."""

import re

from navplot.errors import InputError, _quote

_LONGEST = 200
_MARKS = str.maketrans(
    dict.fromkeys("º˚∘", "°")
    | dict.fromkeys("′’‘´`ʹʼ", "'")
    | dict.fromkeys("″”“ʺ", '"')
    | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {chr(0xFF01 + offset): chr(0x21 + offset) for offset in range(94)}  # Full-width forms.
)
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def tidy(text: str, what: str) -> str:
    """With plain marks and single spaces."""
    if not isinstance(text, str):
        raise InputError(f"the {what} is {_quote(text)}; give it as text")
    if len(text) > _LONGEST:
        raise InputError(f"{_quote(text)} is too long to be a {what}")
    tidied = " ".join(text.translate(_MARKS).replace("''", '"').split())
    if not tidied:
        raise InputError(f"the {what} is empty")
    return tidied


def printable(text: str) -> str:
    """On one line, with nothing that could steer a terminal or break a drawing."""
    return _CONTROL.sub(lambda match: " " if match[0].isspace() else "\ufffd", text)


def guard_formula(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a CSV cell as a formula."""
    return "'" + text if re.match(r"'*[-=+@\t\r]", text) else text


def unguard_formula(text: str) -> str:
    return text[1:] if re.match(r"'+[-=+@\t\r]", text) else text
