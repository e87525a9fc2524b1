"""Times as POSIX seconds, the form in which arrays hold them. NaN stands for none."""

import math
from datetime import UTC, date, datetime, timedelta

from navplot._core.exceptions import InputError
from navplot._core.messages import quote

HOUR_S = 3600
DAY_S = 86400
HOUR = timedelta(hours=1)
# The day on which times without a date are put, so that they can be reckoned with. It is never shown.
NO_DATE = date(2000, 1, 1)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def to_seconds(moment: datetime | None) -> float:
    """Return a moment in POSIX seconds, or NaN for None. A moment without a zone is UTC."""
    if moment is None:
        return math.nan
    if not isinstance(moment, datetime):
        raise InputError(f"the time is {quote(moment)}; give a datetime (navplot.notation.parse_time reads text)")
    return (moment.replace(tzinfo=moment.tzinfo or UTC) - _EPOCH).total_seconds()


def known_moment(seconds: float) -> datetime:
    """Return POSIX seconds, which must not be NaN, as a moment in UTC."""
    try:
        return _EPOCH + timedelta(seconds=float(seconds))
    except OverflowError:
        raise InputError("a time falls outside the years 1 to 9999; check the speeds and dates") from None


def to_moment(seconds: float) -> datetime | None:
    """Return POSIX seconds as a moment in UTC, or None for NaN."""
    if math.isnan(seconds):
        return None
    return known_moment(seconds)


def to_duration(seconds: float) -> timedelta | None:
    """Return seconds as a length of time, or None for NaN."""
    if math.isnan(seconds):
        return None
    try:
        return timedelta(seconds=float(seconds))
    except OverflowError:
        raise InputError("the voyage would take millions of years; check the speeds") from None


def today() -> date:
    """Return the date at Greenwich."""
    return datetime.now(UTC).date()
