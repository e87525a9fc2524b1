"""Times as POSIX seconds, the form in which arrays hold them. NaN stands for none."""

import math
from datetime import UTC, datetime, timedelta

from navplot._core.exceptions import InputError
from navplot._core.messages import quote

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def to_seconds(moment: datetime | None) -> float:
    """A moment without a zone is UTC."""
    if moment is not None and not isinstance(moment, datetime):
        raise InputError(f"the time is {quote(moment)}; give a datetime (navplot.notation.parse_time reads text)")
    return math.nan if moment is None else (moment.replace(tzinfo=moment.tzinfo or UTC) - _EPOCH).total_seconds()


def to_moment(seconds: float) -> datetime | None:
    """In UTC."""
    try:
        return None if math.isnan(seconds) else _EPOCH + timedelta(seconds=float(seconds))
    except OverflowError:
        raise InputError("a time falls outside the years 1 to 9999; check the speeds and dates") from None


def to_duration(seconds: float) -> timedelta | None:
    """A length of time."""
    try:
        return None if math.isnan(seconds) else timedelta(seconds=float(seconds))
    except OverflowError:
        raise InputError("the voyage would take millions of years; check the speeds") from None
