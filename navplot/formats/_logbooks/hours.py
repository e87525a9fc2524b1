"""The time of each row: by the clock, or in hours since the log's day began, as on a log board."""

import datetime
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from navplot._core.diagnostics import Diagnostics
from navplot._core.messages import quote
from navplot.formats._logbooks import words
from navplot.formats._logbooks.date_cells import CLOCK_IN_DATE
from navplot.formats._logbooks.layout import Layout, LogRow

# When each kind of day begins, in hours from the midnight that begins the civil day of the same date.
_DAY_BEGINS = {"civil": 0, "nautical": -12, "astronomical": 12}
DAYS = tuple(_DAY_BEGINS)
_NOON = 12
_NOON_WORDS = r"noon|midday|middag|mittag|midi|mediodia|meridian|m"
_AFTER_AN_HOUR = ("", "am", "pm", "h", "hrs", "z", "ut", "utc", "gmt")


class _Hour(NamedTuple):
    """A row's `date`, the `text` of its hour, and that as a `value` or None. It `is_bare` if it is a whole number."""

    date: datetime.date
    text: str
    value: float | None
    is_bare: bool


def _hour_text(layout: Layout, row: LogRow) -> str:
    """Return the text in the column of hours, or else at the end of the date. A spreadsheet's midnight is no hour."""
    text = re.sub(r"^([0-9]{3,4})\.0+$", r"\1", layout.text("time", row.cells))  # A spreadsheet's 800.0 is 800.
    clock = re.search(CLOCK_IN_DATE, layout.text("date", row.cells))
    if not text and clock and clock[1] != "00:00":
        return clock[1]
    return text


def _hour_of(text: str) -> float | None:
    """Return the hours by the clock in a text like `Noon`, `8`, `600`, `17:00`, `8.30` or `10am`; or None."""
    said = words.words_of(text).replace(" ", "")
    if re.fullmatch(_NOON_WORDS, said):
        return _NOON
    if said in ("midnight", "midt"):
        return 24
    match = re.fullmatch(r"([0-9]{1,2}?)(?:[:.h]?([0-5][0-9])(?::[0-9.]+)?|\.0)? ?[^0-9]*", text)
    if not match or said not in _AFTER_AN_HOUR or int(match[1]) > 24:
        return None
    hour = int(match[1]) + int(match[2] or 0) / 60
    if said == "am":
        return hour % 12
    if said == "pm":
        return hour % 12 + 12
    return hour


def _moment(date: datetime.date, hours: float) -> datetime.datetime:
    return datetime.datetime.combine(date, datetime.time()) + datetime.timedelta(minutes=round(60 * hours))


def _by_the_clock(date: datetime.date, hour: float, day: str) -> datetime.datetime:
    """Return the civil time of an hour by the clock, on a date of that kind of `day`."""
    if day == "nautical" and hour > _NOON:
        hour -= 24
    elif day == "astronomical" and hour < _NOON:
        hour += 24
    return _moment(date, hour)


def _counts_twice_to_twelve(hours: Sequence[_Hour]) -> bool:
    """Return whether the hours of some day run from 1 to 12, and then begin again."""
    counted = [(hour.date, hour.value) for hour in hours if hour.is_bare and hour.value]
    return any(date == next_date and later < value <= 12 for (date, value), (next_date, later) in pairwise(counted))


class _Clock:
    """Is shown the rows' hours in turn. With `counts`, a bare number is of the hours since the log's `day` began."""

    def __init__(self, day: str, *, counts: bool, twice_to_twelve: bool) -> None:
        self._day = day
        self._counts = counts
        self._twice_to_twelve = twice_to_twelve
        self._date: datetime.date | None = None
        # The hours that have been counted on this date so far.
        self._counted = 0.0

    def _elapsed(self, value: float, is_bare: bool) -> float:
        """Return the first count of hours after the last one that a number can mean."""
        turn = 12 if self._twice_to_twelve or not is_bare else 24
        while value and value <= self._counted:
            value += turn
        return value

    def time_of(self, hour: _Hour) -> datetime.datetime:
        """Return a row's civil time. One without an hour is at noon, or on a board at the hour before."""
        if hour.date != self._date:
            self._date = hour.date
            self._counted = 0.0
        is_counted = hour.is_bare or (hour.value == _NOON and self._counted > 0)
        if self._counts and hour.value is not None and is_counted:
            self._counted = self._elapsed(hour.value, hour.is_bare)
        elif hour.value is not None or not self._counted:
            return _by_the_clock(hour.date, _NOON if hour.value is None else hour.value, self._day)
        return _moment(hour.date, _DAY_BEGINS[self._day] + self._counted)


def _hours(layout: Layout, dates: Sequence[datetime.date], diagnostics: Diagnostics) -> list[_Hour]:
    hours = []
    for row, date in zip(layout.rows, dates, strict=True):
        text = _hour_text(layout, row)
        value = _hour_of(text) if text else None
        if text and value is None and layout.has_a_position(row.cells):
            diagnostics.count("# hour(s) cannot be read, and is|are taken as noon", row.line, detail=quote(text))
        hours.append(_Hour(date, text, value, is_bare=bool(re.fullmatch(r"[0-9]{1,2}(\.0)?", text))))
    return hours


def times_of(
    layout: Layout, dates: Sequence[datetime.date], day: str | None, diagnostics: Diagnostics
) -> tuple[list[datetime.datetime], str]:
    """Return each row's civil time, and the kind of day: that which is given, or else the one that the log shows."""
    hours = _hours(layout, dates, diagnostics)
    twice_to_twelve = _counts_twice_to_twelve(hours)
    counts = any(hour.is_bare and hour.value for hour in hours) and (layout.is_a_board or twice_to_twelve)
    if day is None:
        day = "nautical" if layout.is_a_board and counts else "civil"
    first = hours[0]
    stands_alone = len(dates) < 2 or dates[1] != dates[0]
    if counts and first.is_bare and first.value == _NOON and day != "civil" and stands_alone:
        hours[0] = first._replace(value=24)  # It is the noon that ends its day, from which the board starts.
    clock = _Clock(day, counts=counts, twice_to_twelve=twice_to_twelve)
    return [clock.time_of(hour) for hour in hours], day
