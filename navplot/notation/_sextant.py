"""What goes with a sight: index correction, height of eye, the weather and the watch."""

import re

from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation._quantities import parse_duration, parse_number
from navplot.notation._text import tidy

_NUMBER = r"([-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+))"


def _with_unit(text: str, what: str, units: str, example: str) -> tuple[float, str]:
    match = re.fullmatch(rf"{_NUMBER} ?°? ?({units}|)", tidy(text, what).lower())
    if not match:
        raise InputError(f"cannot read {quote(text)} as {what}; write it like {example}")
    return parse_number(match[1], what, "," if "," in match[1] else "."), match[2]


def parse_index_correction(text: str) -> float:
    """Minutes to be added, from `-1.2'`; or from the index error: `1.2 on` the arc is −1.2, and `1.2 off` is +1.2."""
    units = r"(?:'|min)? ?(?:on|off)(?: the arc| arc)?|'|min"
    size, unit = _with_unit(text, "an index correction", units, "-1.2, 1.2 on or 1.2 off")
    if "o" in unit and size < 0:
        raise InputError(f"the index error {quote(text)} has both a sign and a side; give one")
    return -size if "on" in unit else size


def parse_height(text: str) -> float:
    """Metres from `2.5`, `2.5 m`, `8 ft` or `8'`."""
    size, unit = _with_unit(text, "a height", "m|metres?|meters?|ft|feet|foot|'", "2.5m or 8ft")
    if size < 0:
        raise InputError(f"the height {quote(text)} is negative")
    return size * (0.3048 if unit[:1] in ("f", "'") else 1)


def parse_temperature(text: str) -> float:
    """°C from `12`, `12C` or `54F`."""
    size, unit = _with_unit(text, "a temperature", "c|f", "12C or 54F")
    return (size - 32) / 1.8 if unit == "f" else size


def parse_pressure(text: str) -> float:
    """hPa from `1013`, `1013 mb`, `29.92 inHg` or `760 mmHg`. A bare number near 30 can only be inches."""
    size, unit = _with_unit(text, "a pressure", "hpa|mb|mbar|in|inhg|mmhg|mm", "1013 or 29.92inHg")
    return size * (33.8639 if unit[:2] == "in" or (not unit and 25 < size < 33) else 1.33322 if unit[:2] == "mm" else 1)


def parse_watch_error(text: str) -> float:
    """Seconds by which the watch is fast, from `12s fast`, `1m05s slow` or `+12`."""
    match = re.fullmatch(r"([-+]?)(.*?) ?(fast|slow|)", tidy(text, "watch error").lower())
    assert match
    if bool(match[1]) == bool(match[3]) and match[2].strip("0s"):
        raise InputError(f"say which way the watch is wrong: write {quote(text)} like 12s fast or 12s slow")
    size = re.sub(r"^([0-9]+):([0-9]{2})$", r"\1m\2s", match[2])
    seconds = parse_duration(size + "s" * size[-1:].isdigit()).total_seconds()
    return -seconds if match[1] == "-" or match[3] == "slow" else seconds
