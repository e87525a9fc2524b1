"""The dates that do not fit their neighbours: a single day, or a stretch that has the wrong month or year."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from navplot._core.diagnostics import warn
from navplot.logbooks._entries import Entry
from navplot.logbooks._mending import Slip
from navplot.logbooks._runs import offset, position_of

_DAY = datetime.timedelta(days=1)
# An entry goes on from another if it is no more than so many days later.
_SOON_DAYS = 3
# Beyond this longitude a date may rightly be kept twice.
_NEAR_180 = 170
# If so many entries repeat a time, and they are this share of all, the log simply has several positions a day.
_MANY_REPEATS = 4
_SHARE_OF_REPEATS = 0.1


def _months_later(time: datetime.datetime, months: int) -> datetime.datetime | None:
    """Return the same day and hour so many months later, or None if there is no such day."""
    year, month = divmod(time.year * 12 + time.month - 1 + months, 12)
    try:
        return time.replace(year=year, month=month + 1)
    except ValueError:
        return None


def _goes_on(earlier: datetime.datetime | None, later: datetime.datetime | None) -> bool:
    return earlier is not None and later is not None and earlier < later <= earlier + _SOON_DAYS * _DAY


def _months_that_close_the_break(before: Entry, entry: Entry, reach_nm: float) -> int:
    """Return by how many months an entry must be moved to go on from the one before; or 0 if it does, or cannot."""
    start = position_of(before)
    end = position_of(entry)
    if start and end and abs(offset(start, end)) > reach_nm * _SOON_DAYS:
        return 0
    months = (before.time.year - entry.time.year) * 12 + before.time.month - entry.time.month
    closing = (shift for shift in (months, months + 1) if _goes_on(before.time, _months_later(entry.time, shift)))
    return next(closing, 0)


def _end_of_stretch(entries: Sequence[Entry], first: int, months: int) -> int:
    """Return the index after the entries from `first` on that must be moved by so many months; `first` for none."""
    for index in range(first + 1, len(entries)):
        time = entries[index].time
        time_before = entries[index - 1].time
        moved = _months_later(time_before, months)
        if moved is None:
            return first
        # The log comes back to its true dates where that leaves a smaller step than going on would.
        if moved < time and time - moved < abs(time - time_before):
            # A pause in port is a step forward too, so only an exact return shows that the stretch ran ahead.
            return index if months > 0 or _goes_on(moved, time) else first
    # With no return, a month ahead is a stay in port. Going back is never right, nor is a pause of whole years.
    is_wrong = months == 1 or months % 12 == 0
    return len(entries) if is_wrong and _months_later(entries[-1].time, months) else first


def wrong_months(entries: Sequence[Entry], reach_nm: float, *, longest: int) -> Iterator[tuple[int, Slip]]:
    """Yield a slip, after its index, for each entry of a stretch that fits only in another month or year.

    `reach_nm` is the most that the ship can do in a day. A stretch of more than the `longest` entries is left.
    """
    first = 1
    while first < len(entries):
        months = _months_that_close_the_break(entries[first - 1], entries[first], reach_nm)
        end = _end_of_stretch(entries, first, months) if months else first
        if end - first > longest:
            end = first
        what = "month" if months % 12 else "year"
        for index in range(first, end):
            meant = _months_later(entries[index].time, months)
            assert meant  # `_end_of_stretch` has tried it.
            offer = f"perhaps {meant.date()} for {entries[index].time.date()} (the wrong {what})"
            yield index, Slip("date", offer, replace(entries[index], time=meant))
        first = max(end, first + 1)


def _may_repeat(before: Entry, entry: Entry) -> bool:
    """Return whether two entries may have one time: going east across 180°, or as a row that adds to the one before."""
    return abs(entry.best("lon") or 0) > _NEAR_180 or position_of(entry) in (None, position_of(before))


def _repeats_by_habit(entries: Sequence[Entry]) -> bool:
    """Return whether so many times repeat that the log must lack its hours, with a warning."""
    repeats = sum(entry.time == before.time and not _may_repeat(before, entry) for before, entry in pairwise(entries))
    if repeats < max(_MANY_REPEATS, _SHARE_OF_REPEATS * len(entries)):
        return False
    warn(f"{repeats} positions have the time of the one before; if the log gives their hours, check its columns")
    return True


def _day_slip(before: Entry, entry: Entry, after: Entry | None) -> Slip | None:
    """Return the slip in an entry's date, if it has one."""
    gap = after.time - before.time if after else datetime.timedelta()
    repeats = entry.time == before.time and not _may_repeat(before, entry)
    if after and entry.time == after.time and gap == 2 * _DAY:
        repeats = not _may_repeat(entry, after)
    is_late = after is not None and entry.time > after.time and gap > _DAY
    if not (repeats or is_late or entry.time < before.time):
        return None
    cause = "the date repeats" if repeats else "the date is out of order"
    if gap == 2 * _DAY:
        meant = before.time + _DAY
        return Slip("date", f"{cause}; perhaps {meant.date()}", replace(entry, time=meant))
    return Slip("date", cause)


def wrong_days(entries: Sequence[Entry]) -> Iterator[tuple[int, Slip]]:
    """Yield a slip, after its index, for each date that repeats or is out of order."""
    repeats_are_usual = _repeats_by_habit(entries)
    before = entries[0]
    for index, entry in enumerate(entries[1:], 1):
        after = entries[index + 1] if index + 1 < len(entries) else None
        slip = _day_slip(before, entry, after)
        if slip and not (repeats_are_usual and "repeats" in slip.cause):
            yield index, slip
        if slip and slip.meant:
            before = slip.meant
        elif not (slip and after and after.time > before.time):  # Otherwise the log goes on without this one.
            before = entry
