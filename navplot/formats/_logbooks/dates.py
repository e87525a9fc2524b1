"""Each row's date. A log writes a part only when it changes, if then, so a date is judged by its neighbours."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from navplot._core.diagnostics import Diagnostics, record_use, spelled
from navplot.errors import InputError
from navplot.formats._logbooks import words
from navplot.formats._logbooks.conventions import NeedsOptionError, Stated
from navplot.formats._logbooks.date_cells import YEAR, DateCells, DateParts
from navplot.formats._logbooks.layout import DATE_ROLES, Layout, LogRow
from navplot.formats._logbooks.notes import days_with_notes

CALENDARS = ("gregorian", "julian")
_DAY = datetime.timedelta(days=1)
# If the day falls by more than half a month, another month has begun. A smaller fall shows that only if it is over
# so many days, and the next days go on from there.
_HALF_A_MONTH = 15
_LEAST_FALL = 5
# Likewise for the month and the year.
_HALF_A_YEAR = 6
# Two dates are neighbours if they are no more than so many days apart, where every month is counted as 31.
_NEIGHBOURS = 6
# A number that may be an hour, like 1600, is a year only within so many of the log's own.
_YEARS_AHEAD = 10
# The month of a title stands within so many characters before its year, or after it.
_BEFORE_THE_YEAR = 25
_AFTER_THE_YEAR = 12


class _Written(NamedTuple):
    """A row, the `heading` that notes above it set, and its own `parts`."""

    row: LogRow
    heading: DateParts
    parts: DateParts


def _from_julian(year: int, month: int, day: int) -> datetime.date:
    """Return a Julian date in our calendar, whose first day was the Julian 3 January of the year 1."""
    like_year = 2001 if year % 4 else 2000  # It has the same months.
    day_of_year = datetime.date(like_year, month, day).timetuple().tm_yday
    return datetime.date.fromordinal(365 * (year - 1) + (year - 1) // 4 + day_of_year - 2)


def _rough_days(date: DateParts) -> int:
    """Return a count of days by which dates can be compared, even those that do not exist."""
    return ((date.year or 0) * 12 + (date.month or 0)) * 31 + (date.day or 0)


def _before_the_first_row(layout: Layout, stated: Stated) -> DateParts:
    """Return the year and the month that the user, a title or the heading of the dates gives."""
    titles = f"{layout.notes} {' '.join(field.heading for field in layout.all(*DATE_ROLES))}"
    start = DateParts()
    year = re.search(YEAR, titles)
    if year:
        beside = titles[max(year.start() - _BEFORE_THE_YEAR, 0) : year.end() + _AFTER_THE_YEAR]
        start = DateParts(int(year[1]), words.month_in(beside))
    if isinstance(stated.date, int):
        return start._replace(year=stated.date)
    if stated.date:
        return DateParts(stated.date.year, stated.date.month)
    return start


class _Calendar:
    """Is shown the rows in turn, and remembers the `latest` date that it believed."""

    def __init__(self, start: DateParts, *, julian: bool) -> None:
        self._julian = julian
        self._has_begun = False
        self.latest = start

    def _with_whole_year(self, parts: DateParts) -> DateParts:
        """Return parts whose year has its century, and without a year that is rather an hour."""
        known = self.latest.year
        if parts.year is None:
            return parts
        if parts.year < 100:
            if known is None:
                raise NeedsOptionError(
                    f"the year {parts.year:02} has no century; give the first year with {spelled('date')}"
                )
            record_use("date")
            return parts._replace(year=parts.year + round((known - parts.year) / 100) * 100)
        may_be_an_hour = parts.year % 100 in (0, 30)
        if may_be_an_hour and self._has_begun and known and not -1 <= parts.year - known <= _YEARS_AHEAD:
            return parts._replace(year=None)
        return parts

    def _begins_a_month(self, day: int, following: Sequence[DateParts]) -> bool:
        """Return whether a day that is written without its month is in the month after the latest."""
        fall = (self.latest.day or 0) - day
        if fall <= _LEAST_FALL:
            return False
        # The log may go on to write the next month, and begin it anew. Then this is a page that comes twice.
        for parts in following:
            if parts.month is not None:
                is_next_month = parts.month == (self.latest.month or 0) % 12 + 1
                if is_next_month and (parts.day or 1) <= day:
                    return False
                break
        goes_on = not following or day <= (following[0].day or day) <= day + _NEIGHBOURS
        return fall > _HALF_A_MONTH or goes_on

    def _year_of(self, month: int, written: int | None) -> int | None:
        """Return the year of a month that follows the latest date, for which the log has `written` that or none."""
        if not self._has_begun or self.latest.year is None or self.latest.month is None:
            return written or self.latest.year
        # A fall of one month is likelier a slip than a pause of eleven.
        year = self.latest.year + (month < self.latest.month - 1)
        lags = self._julian and month <= 3 and written == year - 1  # The old English year began on 25 March.
        if written is None or (lags and (year == self.latest.year or month < self.latest.month - _HALF_A_YEAR)):
            return year
        return written

    def _after_the_latest(self, parts: DateParts, following: Sequence[DateParts] = ()) -> DateParts:
        """Return the whole date that some parts mean, if they follow the latest date."""
        parts = self._with_whole_year(parts)
        month = parts.month
        if month is None and parts.day is not None and self._begins_a_month(parts.day, following):
            month = (self.latest.month or 0) % 12 + 1
        if month is not None:
            parts = DateParts(self._year_of(month, parts.year), month, parts.day)
        return self.latest.updated(parts)

    def _is_a_slip(self, parts: DateParts, next_parts: DateParts) -> bool:
        """Return whether the dates before and after a row are neighbours, and its own does not lie between them."""
        if self.latest.day is None or not parts.written <= next_parts.written:
            return False
        before = _rough_days(self.latest)
        after = _rough_days(self._after_the_latest(next_parts))
        return 0 <= after - before <= _NEIGHBOURS and not before <= _rough_days(self._after_the_latest(parts)) <= after

    def turn_to(self, heading: DateParts) -> None:
        """Take a month or a year for the rows below. A new month has no days yet."""
        turned = self._after_the_latest(heading)
        if turned.month != self.latest.month:
            turned = turned._replace(day=None)
        elif heading.month is None and turned.month == 12 and turned.year == (self.latest.year or 0) + 1:
            turned = DateParts(turned.year, 1)  # The year alone, at the end of December.
        self.latest = turned

    def date_of(self, parts: DateParts, following: Sequence[DateParts]) -> DateParts:
        """Return the whole date of a row that has a day. `following` are the parts and headings after it.

        A slip is returned as it is written, and the rows after it do not go on from it.
        """
        if following and self._is_a_slip(parts, following[0]):
            return self.latest.updated(self._with_whole_year(parts))
        self.latest = self._after_the_latest(parts, following)
        lacking = [name for name in ("year", "month") if name not in self.latest.written]
        if lacking:
            example = "1785" if lacking == ["year"] else "1785-08-01"
            raise NeedsOptionError(
                f"the log does not say its {' and '.join(lacking)}; give it like {spelled('date')} {example}"
            )
        self._has_begun = True
        return self.latest

    def in_our_calendar(self, date: DateParts) -> datetime.date | None:
        """Return a whole date as a Gregorian one, or None if there is no such date."""
        year, month, day = (part or 0 for part in date)
        if not 1000 < year < 3000:
            return None
        try:
            return _from_julian(year, month, day) if self._julian else datetime.date(year, month, day)
        except (ValueError, OverflowError):
            return None


def _following(rows: Sequence[_Written], index: int) -> list[DateParts]:
    """Return the next dates that are written after a row, up to the first that has a month."""
    following = []
    for later in range(index + 1, len(rows)):
        parts = rows[later].heading.updated(rows[later].parts)
        if parts.written:
            following.append(parts)
        if parts.month is not None or len(following) > 31:
            break
    return following


def _with_first_day(rows: list[_Written], stated: Stated) -> list[_Written]:
    """Return the rows with the user's first day on the first of them, if that has none."""
    if not rows:
        return rows
    first = rows[0]
    first_with_a_day = next((written for written in rows if written.parts.day is not None), first)
    if len(first_with_a_day.parts.written) < 3:
        record_use("date")
    if isinstance(stated.date, datetime.date) and first.parts.day is None:
        return [first._replace(parts=first.parts._replace(day=stated.date.day)), *rows[1:]]
    return rows


def _refuse_without_dates(layout: Layout, stated: Stated) -> None:
    if not layout.is_dated and not isinstance(stated.date, datetime.date):
        raise InputError(
            f"no column holds the date; name it with {spelled('columns')}, "
            f"or give the first like {spelled('date')} 1785-08-01"
        )


def dated_rows(
    layout: Layout, stated: Stated, diagnostics: Diagnostics, *, julian: bool
) -> tuple[Layout, list[datetime.date]]:
    """Return a layout with only the rows that have a date, and those dates: as the log has them, but in our calendar.

    A row without a day is of the day before it. If no column has dates or hours, the rows count the days.
    """
    _refuse_without_dates(layout, stated)
    days = days_with_notes(layout, diagnostics)
    cells = DateCells(replace(layout, rows=[row for row, _ in days]), stated.options.date_order)
    written = _with_first_day([_Written(row, heading, cells.parts_of(row.cells)) for row, heading in days], stated)
    calendar = _Calendar(_before_the_first_row(layout, stated), julian=julian)
    step = datetime.timedelta() if layout.is_dated or layout.get("time") else _DAY
    rows = []
    dates: list[datetime.date] = []
    for index, (row, heading, parts) in enumerate(written):
        calendar.turn_to(heading)
        if parts.day is not None:
            whole = calendar.date_of(parts, _following(written, index))
            date = calendar.in_our_calendar(whole)
            if date is None:
                detail = f"({whole.year}-{whole.month:02}-{whole.day:02})"
                diagnostics.count("# row(s) was|were skipped, whose date does not exist", row.line, detail=detail)
                continue
        elif dates:
            calendar.turn_to(parts)
            date = dates[-1] + step
        else:
            calendar.turn_to(parts)
            matters = layout.has_a_position(row.cells) or bool(layout.text("course", row.cells))
            diagnostics.count("# row(s) before the first date was|were skipped", row.line, quiet=not matters)
            continue
        rows.append(row)
        dates.append(date)
    return replace(layout, rows=rows), dates
