"""Printing. Everything is rounded before it is split into parts, so 59.96′ carries into the degree."""

import math
from datetime import datetime, time, timedelta, tzinfo

from navplot._core.diagnostics import record_use
from navplot.errors import InputError
from navplot.notation._times import localise, parse_timezone

_NOTHING = "—"


def _degrees_and_minutes(angle: float, width: int, letters: str, decimals: int) -> str:
    if not math.isfinite(angle):
        return _NOTHING
    per_minute = 10**decimals
    units = round(abs(angle) * 60 * per_minute)
    degrees, rest = divmod(units, 60 * per_minute)
    minutes = f"{rest / per_minute:0{decimals + 3 if decimals else 2}.{decimals}f}"
    return f"{degrees:0{width}d}°{minutes}′{letters[bool(angle < 0 and units > 0)]}"


def format_latitude(lat: float, *, decimals: int = 1) -> str:
    """`50°30.0′N`; `decimals` counts those of the minutes."""
    return _degrees_and_minutes(lat, 2, "NS", decimals)


def format_longitude(lon: float, *, decimals: int = 1) -> str:
    """`004°15.0′W`."""
    return _degrees_and_minutes(math.remainder(lon, 360) if math.isfinite(lon) else lon, 3, "EW", decimals)


def format_position(lat: float, lon: float, *, decimals: int = 1) -> str:
    """`50°30.0′N 004°15.0′W`.

    >>> format_position(-33.85, 151.2)
    '33°51.0′S 151°12.0′E'
    """
    return f"{format_latitude(lat, decimals=decimals)} {format_longitude(lon, decimals=decimals)}"


def format_dlat(dlat: float, *, decimals: int = 1) -> str:
    """`4°44.0′N`."""
    return _degrees_and_minutes(dlat, 1, "NS", decimals)


def format_dlon(dlon: float, *, decimals: int = 1) -> str:
    """`9°13.3′W`, never wrapped."""
    return _degrees_and_minutes(dlon, 1, "EW", decimals)


def format_course(course: float | None, *, decimals: int = 1) -> str:
    """`045.0°`, or a dash for no course."""
    if course is None or not math.isfinite(course):
        return _NOTHING
    # Half up: the points of the compass end in .25 and .75.
    return f"{round(course + 1e-11, decimals) % 360:0{decimals + 4 if decimals else 3}.{decimals}f}°"


def format_variation(variation: float) -> str:
    """`4.0°W`."""
    return f"{abs(variation):.1f}°{'W' if round(variation, 1) < 0 else 'E'}"


def format_distance(distance_nm: float) -> str:
    """`537.3 NM`; under a mile with two decimals, and under a twentieth of one in metres too."""
    size = abs(distance_nm)
    if not math.isfinite(size):
        return _NOTHING
    if 0 < size < 0.05:
        return f"{distance_nm:.3f} NM ({distance_nm * 1852:.3g} m)"
    return f"{distance_nm:.{2 if 0 < size < 1 else 1}f} NM"


def format_duration(duration: timedelta) -> str:
    """`3h20m` or `2d 04h05m`, to the minute."""
    minutes = round(abs(duration.total_seconds()) / 60)
    days, hours = divmod(minutes // 60, 24)
    sign = "-" if minutes and duration < timedelta(0) else ""
    return sign + (f"{days}d {hours:02d}h" if days else f"{hours}h") + f"{minutes % 60:02d}m"


def in_zone(moment: datetime, timezone: str | tzinfo | None, rounding: timedelta = timedelta(0)) -> datetime:
    """The moment on the clocks of that zone, once `rounding` is added."""
    if timezone:
        record_use("timezone")
    try:
        return (localise(moment, parse_timezone(None)) + rounding).astimezone(parse_timezone(timezone))
    except OverflowError:
        raise InputError(f"{moment.isoformat()} is outside the years 1 to 9999 in that time zone") from None


def format_time(moment: datetime | time, *, timezone: str | tzinfo | None = None) -> str:
    """`2026-06-01 08:00Z` or `2026-06-01 09:00+01:00`, to the minute; a clock time as `08:00`."""
    half_minute = timedelta(seconds=30)
    if isinstance(moment, time):
        return f"{datetime.combine(datetime.min, moment) + half_minute:%H:%M}"
    return in_zone(moment, timezone, half_minute).isoformat(" ", "minutes").replace("+00:00", "Z")


def iso_time(moment: datetime | time, timezone: str | tzinfo | None = None) -> str:
    """Unrounded, for JSON and files."""
    return (moment if isinstance(moment, time) else in_zone(moment, timezone)).isoformat().replace("+00:00", "Z")


def format_arc(angle: float, *, width: int = 2) -> str:
    """An altitude or an hour angle: `43°23.8′`, with a sign if it is negative."""
    text = _degrees_and_minutes(angle, width, "+-", 1)
    return text if text == _NOTHING else "-" * (text[-1] == "-") + text[:-1].replace("360°", "000°")
