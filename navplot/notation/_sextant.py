"""What goes with a sight: index correction, height of eye, the weather and the watch."""

import re

from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation._quantities import parse_duration, parse_number
from navplot.notation._text import tidy

_NUMBER = r"([-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+))"


_METRES_PER_FOOT = 0.3048
_HPA_PER_INCH_OF_MERCURY = 33.8639
_HPA_PER_MM_OF_MERCURY = 1.33322


def _with_unit(text: str, what: str, units: str, example: str) -> tuple[float, str]:
    """Return a number and its unit in lower case, which is nothing or matches the pattern `units`."""
    match = re.fullmatch(rf"{_NUMBER} ?°? ?({units}|)", tidy(text, what).lower())
    if not match:
        raise InputError(f"cannot read {quote(text)} as {what}; write it like {example}")
    # None of these measures has a mark between thousands.
    decimal = "," if "," in match[1] else "."
    return parse_number(match[1], what, decimal), match[2]


def parse_index_correction(text: str) -> float:
    """Return the minutes to be added, from `-1.2'` or from the index error.

    An error of `1.2 on` the arc gives −1.2, and `1.2 off` gives +1.2.
    """
    units = r"(?:'|min)? ?(?:on|off)(?: the arc| arc)?|'|min"
    size, unit = _with_unit(text, "an index correction", units, "-1.2, 1.2 on or 1.2 off")
    if ("on" in unit or "off" in unit) and size < 0:
        raise InputError(f"the index error {quote(text)} has both a sign and a side; give one")
    return -size if "on" in unit else size


def parse_height(text: str) -> float:
    """Return metres from a text like `2.5`, `2.5 m`, `8 ft` or `8'`."""
    size, unit = _with_unit(text, "a height", "m|metres?|meters?|ft|feet|foot|'", "2.5m or 8ft")
    if size < 0:
        raise InputError(f"the height {quote(text)} is negative")
    if unit in ("ft", "feet", "foot", "'"):
        return size * _METRES_PER_FOOT
    return size


def parse_temperature(text: str) -> float:
    """Return °C from a text like `12`, `12C` or `54F`."""
    size, unit = _with_unit(text, "a temperature", "c|f", "12C or 54F")
    if unit == "f":
        return (size - 32) / 1.8
    return size


def parse_pressure(text: str) -> float:
    """Return hPa from `1013`, `1013 mb`, `29.92 inHg` or `760 mmHg`. A bare number near 30 can only be inches."""
    size, unit = _with_unit(text, "a pressure", "hpa|mb|mbar|in|inhg|mmhg|mm", "1013 or 29.92inHg")
    if unit.startswith("in") or (not unit and 25 < size < 33):
        return size * _HPA_PER_INCH_OF_MERCURY
    if unit.startswith("mm"):
        return size * _HPA_PER_MM_OF_MERCURY
    return size


def parse_watch_error(text: str) -> float:
    """Return the seconds by which the watch is fast, from a text like `12s fast`, `1m05s slow` or `+12`."""
    match = re.fullmatch(r"([-+]?)(.*?) ?(fast|slow|)", tidy(text, "watch error").lower())
    assert match
    sign, size, word = match.groups()
    is_zero = not size.strip("0s")
    if bool(sign) == bool(word) and not is_zero:
        raise InputError(f"say which way the watch is wrong: write {quote(text)} like 12s fast or 12s slow")
    # A watch is out by minutes and seconds, not by hours: 1:05 is 65 seconds, and so is 65.
    size = re.sub(r"^([0-9]+):([0-9]{2})$", r"\1m\2s", size)
    if size[-1:].isdigit():
        size += "s"
    seconds = parse_duration(size).total_seconds()
    if sign == "-" or word == "slow":
        return -seconds
    return seconds
