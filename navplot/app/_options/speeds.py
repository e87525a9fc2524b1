"""Reading --speed, which may be one speed or a list with one for each leg."""

import re

from navplot._core.diagnostics import warn
from navplot._core.messages import quote
from navplot.app._declaring import Texts
from navplot.app._options.common import read
from navplot.errors import InputError
from navplot.notation import parse_speed

# Like 6,5 or 6,5kn, which may be one speed with a decimal comma, or two.
_TWO_NUMBERS = re.compile(r"\s*[0-9]+,[0-9]+(?P<unit>[^0-9,;]*)")


def _listed(text: str) -> list[str]:
    """Return the speeds of a list like 6,auto,7km/h. A unit after the last is that of them all."""
    separator = ";" if ";" in text else ","
    *others, last = (part.strip() for part in text.split(separator))
    unit = re.sub(r"^.*[0-9]\.?", "", last)
    others_are_bare = all(part[-1:].isdigit() or part.lower() == "auto" for part in others)
    if others_are_bare and unit.lower() != "auto":
        others = [part + unit for part in others]
    return [*others, last]


def _speed_or_none(text: str) -> float | None:
    if text.lower().startswith("auto"):
        return None
    return read("--speed", parse_speed, text)


def speeds_of(texts: Texts, leg_count: int, *, refuse_doubt: bool = True) -> list[float | None] | None:
    """Return the speeds for a route of so many legs, with None for one that is "auto"; None if none is given.

    Two numbers with a comma are one speed, with a warning. On a route of two legs they might as well be two, which is
    an error if `refuse_doubt`.
    """
    parts = []
    for text in texts:
        two_numbers = _TWO_NUMBERS.fullmatch(text)
        if not two_numbers:
            parts += _listed(text)
            continue
        parts.append(text)
        if leg_count <= 1 or len(texts) > 1:  # Then it cannot be a list.
            continue
        if refuse_doubt and leg_count == 2 and not two_numbers["unit"].strip():
            raise InputError(f"--speed: {quote(text)} may be one speed or two; use a decimal point, or repeat --speed")
        speed_kn = read("--speed", parse_speed, text)
        warn(f"--speed {text} is read as one speed, {speed_kn:g} kn; for a list repeat --speed, once for each leg")
    return [_speed_or_none(part) for part in parts] or None
