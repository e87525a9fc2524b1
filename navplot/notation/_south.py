"""The S that may be south, or the end of a unit: 33d52m10S, 33degS."""

import re
from collections.abc import Callable
from typing import TypeVar

from navplot._core.diagnostics import warn
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation._text import LONGEST_TEXT, tidy

_Value = TypeVar("_Value")
_UNIT_AND_S = r"(?i)(?<=[0-9]) ?(?:(m|min) ?[0-9.,]+|(deg(?:ree)?|min(?:ute)?|sec(?:ond)?))(s)(?!ec)"


def _reading(parse: Callable[[str], _Value], text: str) -> list[_Value]:
    try:
        return [parse(text)]
    except InputError:
        return []


def unit_or_south(text: str, parse: Callable[[str], _Value]) -> _Value:
    """`parse` takes such an S for the unit's. It is south instead where its case or the longitude beside it tells."""
    if not isinstance(text, str) or len(text) > LONGEST_TEXT or not re.search(_UNIT_AND_S, text):
        return parse(text)
    found = list(re.finditer(_UNIT_AND_S, plain := tidy(text, "angle")))
    for match in found:
        unit, letter, is_seconds = match[1] or match[2], match[3], bool(match[1])
        has_twin = any(other is not match and (other[2], other[3]) == (match[2], letter) for other in found)
        if has_twin or plain[match.end() :][:1].isalpha():
            continue
        if not (south := _reading(parse, f"{plain[: match.start(3)]} {plain[match.start(3) :]}")):
            continue
        if letter == "S" and unit.islower():
            return south[0]
        if len(unit) > len("deg"):  # A whole word in the plural.
            continue
        if not _reading(parse, text):
            if re.search(r"(?<![A-Z])[EW]|[EW](?![A-Z])" if letter == "S" else r"(?<![a-z])[ew]|[ew](?![a-z])", plain):
                return south[0]
        elif is_seconds:
            reading = "seconds; for south add S" if letter == "s" else "south; for north add N"
            warn(f"the last letter of {quote(text)} may mean seconds or south, and is read as {reading}")
            return parse(text) if letter == "s" else south[0]
    return parse(text)
