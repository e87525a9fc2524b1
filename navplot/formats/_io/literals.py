"""Numbers and times as programs write them into route files."""

import math
import re
from datetime import UTC, datetime

from navplot._core.instants import DAY_S, HOUR_S, to_seconds
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation import parse_latitude, parse_longitude, parse_number, parse_time

# A spreadsheet counts its days from 30 December 1899.
_SERIAL_DAY_OF_1970 = 25569
# A Unix time of so many figures is in milliseconds.
MILLISECOND_FIGURES = 13
# JSON's integers may have any size, and one much beyond this cannot be made a float.
_LARGEST = 1e300


def number(value: object, what: str) -> float:
    """Return a finite number from a number or its text, with either decimal mark. `what` names it in an error."""
    if value is None or value == "":
        raise InputError(f"the {what} is missing")
    if isinstance(value, str):
        return parse_number(value, what, "," if "," in value else ".")
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < _LARGEST:
        raise InputError(f"the {what} is {quote(value)}, which is not a number")
    return float(value)


def optional_number(value: object) -> float | None:
    """Return a number that nothing depends on, such as a height, or None if it cannot be read."""
    try:
        return number(value, "value")
    except InputError:
        return None


def position(lat: object, lon: object) -> tuple[float, float]:
    """Return a latitude and a longitude from numbers or from text. Plain decimals take the quick way."""
    try:
        if type(lat) is type(lon) is float:
            north = lat
            east = lon
        elif type(lat) is type(lon) is str and "_" not in lat + lon:
            north = float(lat)
            east = float(lon)
        else:
            raise ValueError
    except ValueError:
        north = parse_latitude(lat) if isinstance(lat, str) and lat else number(lat, "latitude")
        east = parse_longitude(lon) if isinstance(lon, str) and lon else number(lon, "longitude")
    if not abs(north) <= 90:
        hint = "; latitude and longitude may be swapped" if abs(north) <= 180 and abs(east) <= 90 else ""
        raise InputError(f"the latitude {quote(lat)} is not within ±90°{hint}")
    # Some programs count longitude from 0° to 360°, or run on past 180° to keep a line whole.
    if not abs(east) <= 360:
        raise InputError(f"the longitude {quote(lon)} is not within ±360°")
    return north, east


def unix_seconds(text: str) -> float | None:
    """Return the seconds in a text that is Unix seconds or milliseconds, and otherwise None."""
    if not re.fullmatch(r"[0-9]{9,10}(\.[0-9]+)?|[0-9]{13}", text):
        return None
    if text.isdecimal() and len(text) == MILLISECOND_FIGURES:
        return float(text) / 1000
    return float(text)


def seconds(text: str) -> float:
    """Return POSIX seconds from Unix seconds, or from an ISO time, by default in UTC. No text gives NaN."""
    if not text:
        return math.nan
    unix = unix_seconds(text)
    if unix is not None:
        return unix
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        moment = parse_time(text)
    if moment.tzinfo is UTC:
        return moment.timestamp()
    return to_seconds(moment)


def duration_seconds(text: str) -> float:
    """Return the seconds of a duration in ISO's form (PT2H30M) or a clock's (02:30:00, or 1.02:30:00 with a day)."""
    part = r"([0-9]{1,12}(?:\.[0-9]+)?)"
    match = re.fullmatch(rf"P(?:0Y)?(?:0M)?(?:{part}D)?(?:T(?:{part}H)?(?:{part}M)?(?:{part}S)?)?", text)
    match = match or re.fullmatch(rf"(?:([0-9]{{1,5}})[.:](?=.*:.*:))?([0-9]{{1,6}}):([0-9]{{2}})(?::{part})?Z?", text)
    if not match:
        raise InputError(f"cannot read {quote(text)} as a length of time")
    days, hours, minutes, rest = map(float, match.groups("0"))
    return days * DAY_S + hours * HOUR_S + minutes * 60 + rest


def iso_duration(total_s: float) -> str:
    """Return so many seconds like PT2H30M0S."""
    minutes, rest = divmod(total_s, 60)
    return f"PT{int(minutes // 60)}H{int(minutes % 60)}M{rest:.6f}".rstrip("0").rstrip(".") + "S"


def serial_seconds(text: str) -> float:
    """Return POSIX seconds from a spreadsheet's count of days, rounded to what its decimals can tell."""
    days = number(text, "date")
    decimals = len(re.split("[.,]", text + ".")[1])
    # Seven decimals of a day are about a hundredth of a second.
    return round((days - _SERIAL_DAY_OF_1970) * DAY_S, min(max(decimals - 7, 0), 3))
