"""Numbers and times as programs write them into route files."""

import math
import re
from datetime import UTC, datetime

from navplot._core.instants import to_seconds
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation import parse_latitude, parse_longitude, parse_number, parse_time


def number(value: object, what: str) -> float:
    """A finite number from a number or its text, with either decimal mark."""
    if value is None or value == "":
        raise InputError(f"the {what} is missing")
    if isinstance(value, str):
        return parse_number(value, what, "," if "," in value else ".")
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
        raise InputError(f"the {what} is {quote(value)}, which is not a number")
    return float(value)


def optional_number(value: object) -> float | None:
    """For a value that nothing depends on, such as a height."""
    try:
        return number(value, "value")
    except InputError:
        return None


def position(lat: object, lon: object) -> tuple[float, float]:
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
    if re.fullmatch(r"[0-9]{9,10}(\.[0-9]+)?|[0-9]{13}", text):
        return float(text) / (1000 if float(text) > 1e11 else 1)
    return None


def seconds(text: str) -> float:
    """POSIX seconds from an ISO time, UTC unless it has a zone, or from Unix seconds. NaN for no text."""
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
    """From an ISO duration (PT2H30M) or a clock's form (02:30:00)."""
    part = r"([0-9]{1,12}(?:\.[0-9]+)?)"
    match = re.fullmatch(rf"P(?:0Y)?(?:0M)?(?:{part}D)?(?:T(?:{part}H)?(?:{part}M)?(?:{part}S)?)?", text)
    match = match or re.fullmatch(rf"(?:([0-9]{{1,5}})[.:](?=.*:.*:))?([0-9]{{1,6}}):([0-9]{{2}})(?::{part})?Z?", text)
    if not match:
        raise InputError(f"cannot read {quote(text)} as a length of time")
    return sum(float(value or 0) * size for value, size in zip(match.groups(), (86400, 3600, 60, 1), strict=True))


def iso_duration(total_s: float) -> str:
    minutes, rest = divmod(total_s, 60)
    return f"PT{int(minutes // 60)}H{int(minutes % 60)}M{rest:.6f}".rstrip("0").rstrip(".") + "S"


def serial_seconds(text: str) -> float:
    """POSIX seconds from days since 30 December 1899, rounded to what their decimals can tell."""
    days = number(text, "date")
    decimals = len(re.split("[.,]", text + ".")[1])
    return round((days - 25569) * 86400, min(max(decimals - 7, 0), 3))
