"""Printing. Everything is rounded before it is split into parts, so 59.96′ carries into the degree."""

import math
from datetime import datetime, time, timedelta, tzinfo

from navplot._core.diagnostics import record_use
from navplot.earth import METRES_PER_NM
from navplot.errors import InputError
from navplot.notation._times import localise, parse_timezone

_NOTHING = "—"


def _decimal_mark_and_places(decimals: int) -> int:
    """Return how many characters so many decimals take, with their point."""
    if decimals == 0:
        return 0
    return decimals + 1


def _degrees_and_minutes(angle: float, width: int, letters: str, decimals: int) -> str:
    """Return an angle with `width` digits of degrees. It ends in the second of the `letters` if it is negative."""
    if not math.isfinite(angle):
        return _NOTHING
    # The angle is counted in units of its last printed place.
    units_per_minute = 10**decimals
    units = round(abs(angle) * 60 * units_per_minute)
    degrees, rest = divmod(units, 60 * units_per_minute)
    minutes_width = 2 + _decimal_mark_and_places(decimals)
    letter = letters[0]
    if angle < 0 and units > 0:
        letter = letters[1]
    return f"{degrees:0{width}d}°{rest / units_per_minute:0{minutes_width}.{decimals}f}′{letter}"


def format_latitude(lat: float, *, decimals: int = 1) -> str:
    """Return the latitude `lat`, in degrees north, like `50°30.0′N`, with so many `decimals` of a minute."""
    return _degrees_and_minutes(lat, 2, "NS", decimals)


def format_longitude(lon: float, *, decimals: int = 1) -> str:
    """Return the longitude `lon`, in degrees east, like `004°15.0′W`, with so many `decimals` of a minute."""
    if not math.isfinite(lon):
        return _NOTHING
    return _degrees_and_minutes(math.remainder(lon, 360), 3, "EW", decimals)


def format_position(lat: float, lon: float, *, decimals: int = 1) -> str:
    """Return the position `lat`, `lon`, in degrees, like `50°30.0′N 004°15.0′W`, with so many `decimals` of a minute.

    >>> format_position(-33.85, 151.2)
    '33°51.0′S 151°12.0′E'
    """
    return f"{format_latitude(lat, decimals=decimals)} {format_longitude(lon, decimals=decimals)}"


def format_dlat(dlat: float, *, decimals: int = 1) -> str:
    """Return the change of latitude `dlat`, in degrees north, like `4°44.0′N`, with so many `decimals` of a minute."""
    return _degrees_and_minutes(dlat, 1, "NS", decimals)


def format_dlon(dlon: float, *, decimals: int = 1) -> str:
    """Return the change of longitude `dlon`, in degrees east, like `9°13.3′W`, with so many `decimals` of a minute.

    It is never wrapped, so it may pass 180°.
    """
    return _degrees_and_minutes(dlon, 1, "EW", decimals)


def format_course(course: float | None, *, decimals: int = 1) -> str:
    """Return a `course` in degrees like `045.0°`, with so many `decimals`. No course is a dash."""
    if course is None or not math.isfinite(course):
        return _NOTHING
    # The nudge rounds a half up, not to even: the points of the compass end in .25 and .75.
    rounded = round(course + 1e-11, decimals) % 360
    width = 3 + _decimal_mark_and_places(decimals)
    return f"{rounded:0{width}.{decimals}f}°"


def format_variation(variation: float) -> str:
    """Return a `variation` or a deviation, in degrees east, like `4.0°W`."""
    letter = "W" if round(variation, 1) < 0 else "E"
    return f"{abs(variation):.1f}°{letter}"


def format_distance(distance_nm: float) -> str:
    """Return `distance_nm` like `537.3 NM`.

    Under a mile it has two decimals, and under a twentieth it has metres too.
    """
    size = abs(distance_nm)
    if not math.isfinite(size):
        return _NOTHING
    if 0 < size < 0.05:
        return f"{distance_nm:.3f} NM ({distance_nm * METRES_PER_NM:.3g} m)"
    if 0 < size < 1:
        return f"{distance_nm:.2f} NM"
    return f"{distance_nm:.1f} NM"


def format_duration(duration: timedelta) -> str:
    """Return a `duration` to the minute, like `3h20m` or `2d 04h05m`."""
    all_minutes = round(abs(duration.total_seconds()) / 60)
    all_hours, minutes = divmod(all_minutes, 60)
    days, hours = divmod(all_hours, 24)
    sign = "-" if all_minutes and duration < timedelta(0) else ""
    if days:
        return f"{sign}{days}d {hours:02d}h{minutes:02d}m"
    return f"{sign}{hours}h{minutes:02d}m"


def in_zone(moment: datetime, timezone: str | tzinfo | None, rounding: timedelta = timedelta(0)) -> datetime:
    """Return a moment on the clocks of that zone, once `rounding` is added. A moment without a zone is in UTC."""
    if timezone:
        record_use("timezone")
    try:
        return (localise(moment, parse_timezone(None)) + rounding).astimezone(parse_timezone(timezone))
    except OverflowError:
        raise InputError(f"{moment.isoformat()} is outside the years 1 to 9999 in that time zone") from None


def format_time(moment: datetime | time, *, timezone: str | tzinfo | None = None) -> str:
    """Return a `moment` to the minute in that `timezone`, like `2026-06-01 08:00Z` or `2026-06-01 09:00+01:00`.

    A time of day is like `08:00`.
    """
    half_minute = timedelta(seconds=30)
    if isinstance(moment, time):
        return f"{datetime.combine(datetime.min, moment) + half_minute:%H:%M}"
    return in_zone(moment, timezone, half_minute).isoformat(" ", "minutes").replace("+00:00", "Z")


def iso_time(moment: datetime | time, timezone: str | tzinfo | None = None) -> str:
    """Return a moment in ISO 8601, unrounded, for JSON and files."""
    if not isinstance(moment, time):
        moment = in_zone(moment, timezone)
    return moment.isoformat().replace("+00:00", "Z")


def format_arc(angle: float, *, width: int = 2) -> str:
    """Return an altitude or an hour angle like `43°23.8′`, with `width` digits of degrees and any minus sign."""
    if not math.isfinite(angle):
        return _NOTHING
    text = _degrees_and_minutes(angle, width, "+-", 1)
    size = text[:-1].replace("360°", "000°")
    if text.endswith("-"):
        return f"-{size}"
    return size
