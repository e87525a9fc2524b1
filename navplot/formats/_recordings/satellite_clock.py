"""The satellites' times in a log as one clock: from one receiver, in the right epoch, and each with its date."""

import numpy as np

from navplot._core.arrays import Floats, Ints
from navplot._core.diagnostics import Diagnostics
from navplot._core.instants import DAY_S, HOUR_S, known_moment
from navplot.formats._recordings.logger_clock import FIRST_DATE_S
from navplot.formats._recordings.offsets import offsets_at, steady_offset
from navplot.formats._recordings.readings import Readings, State, groups, known
from navplot.formats._recordings.wording import ahead_or_behind

# GPS counts its weeks to 1024 and begins again, which an old receiver does not know.
_EPOCH_WEEKS = 1024
_EPOCH_DAYS = 7 * _EPOCH_WEEKS
# The clock that shows a receiver to be an epoch behind may itself be out by so many days, as a logger is that has no
# battery. Much more would mistake an old log that is only played again.
_WITNESS_DAYS = 60
# A fix's date may follow it in another message, whose time is up to so much later.
_SAME_ROUND_S = 2
# A time that is no more than this after another by the clock is not whole days later as well.
_CLOSELY_S = 120


def _filled(values: Floats) -> Floats:
    """Return values in which each NaN has taken the last value before it, or else the first of all."""
    given = known(values)
    if given.size:
        return values[given[np.maximum(np.cumsum(~np.isnan(values)) - 1, 0)]]
    return values


def _put_epoch_right(day: Floats, stamp_s: Floats, diagnostics: Diagnostics) -> None:
    """Move on each `day` that is a multiple of 1024 weeks behind a stamp, or behind another date near it in the log."""
    dated = known(day)
    if not dated.size:
        return
    witness = np.fmax(day, np.floor(stamp_s / DAY_S).astype(day.dtype))
    latest = np.nanmax(witness)
    if latest - np.nanmin(day) < _EPOCH_DAYS - _WITNESS_DAYS:
        return
    witness[witness < latest - _EPOCH_DAYS / 2] = np.nan
    behind = _filled(witness)[dated] - day[dated]
    epochs = np.round(behind / _EPOCH_DAYS)
    is_behind = (epochs > 0) & (abs(behind - epochs * _EPOCH_DAYS) <= _WITNESS_DAYS)
    if not is_behind.any():
        return
    first = int(is_behind.argmax())
    said = known_moment(float(day[dated[first]]) * DAY_S).date()
    day[dated[is_behind]] += epochs[is_behind] * _EPOCH_DAYS
    meant = known_moment(float(day[dated[first]]) * DAY_S).date()
    diagnostics.warn(
        f"the receiver's date is {epochs[first] * _EPOCH_WEEKS:.0f} weeks behind, as an old receiver's is when GPS "
        f"begins its count of weeks again; {said} is put right to {meant}"
    )


def _main_stream(readings: Readings, streams: list[Ints], day: Floats) -> Ints:
    """Return the stream whose time the others must keep: one of fixes if possible, then one with dates, and long."""

    def merit(stream: Ints) -> tuple[bool, bool, int]:
        return readings.state[stream[0]] != State.TIME, not np.isnan(day[stream]).all(), len(stream)

    return max(streams, key=merit)


def _offset_of(stream: Ints, main: Ints, day: Floats, clock_s: Floats) -> float:
    """Return what must be added to a stream's times to get the main one's. Dates count if both streams have them."""
    dated = stream[known(day[stream])]
    main_dated = main[known(day[main])]
    if not dated.size or not main_dated.size:
        return steady_offset(main, clock_s[main], stream, clock_s[stream], dated=False)

    def seconds(indices: Ints) -> Floats:
        return day[indices].astype(float) * DAY_S + clock_s[indices]

    return steady_offset(main_dated, seconds(main_dated), dated, seconds(dated), dated=True)


def _keep_one_time(readings: Readings, day: Floats, clock_s: Floats, diagnostics: Diagnostics) -> None:
    """Change the `day` and `clock_s` of any device that is steadily ahead of the main receiver or behind it."""
    streams = list(groups(readings.stream, known(clock_s)))
    main = _main_stream(readings, streams, day)
    for stream in streams:
        offset_s = 0.0 if stream is main else _offset_of(stream, main, day, clock_s)
        if not offset_s:
            continue
        days, clock_s[stream] = np.divmod(clock_s[stream] + offset_s, DAY_S)
        day[stream] += days
        # A device's several kinds of message have the same offset, which is then named once.
        diagnostics.warn(
            f"the clock of a second device is {ahead_or_behind(-offset_s)} the main receiver's, whose time is used"
        )


def _forget_dates_at_midnight(day: Floats, clock_s: Floats) -> None:
    """Remove the `day` of a time at midnight that follows closely on a dated one. Some receivers turn it too late."""
    dated = known(day)
    since_s = np.diff(clock_s[dated]) % DAY_S
    at_midnight = dated[1:][(clock_s[dated[1:]] <= _SAME_ROUND_S) & (since_s > 0) & (since_s <= _CLOSELY_S)]
    day[at_midnight] = np.nan


def _date_by_the_next(day: Floats, clock_s: Floats) -> None:
    """Give a `day` to each time that is sent without its date, and at once again with it."""
    timed = known(clock_s)
    later_s = np.diff(clock_s[timed])
    early = np.flatnonzero(np.isnan(day[timed[:-1]]) & (later_s >= 0) & (later_s <= _SAME_ROUND_S))
    day[timed[early]] = day[timed[early + 1]]


def _date_by_the_stamps(day: Floats, clock_s: Floats, stamp_s: Floats) -> None:
    """Give a `day` to the times that have a stamp: that which brings them nearest to it.

    If the satellites ever give a date, the stamps only count the days from there, since a logger's date may be wrong.
    """
    satellite_s = day.astype(float) * DAY_S + clock_s
    is_wanting = np.isnan(day) & ~np.isnan(clock_s)
    if known(satellite_s - stamp_s).size:
        wanted = np.flatnonzero(is_wanting & ~np.isnan(stamp_s))
        rough_s = stamp_s[wanted] + offsets_at(wanted, satellite_s, stamp_s)
    elif known(day).size:
        return
    else:
        # Where only other messages are stamped, as AIS may be, the stamp of the reading before serves.
        stamp_s = np.where(np.isnan(stamp_s), np.append(np.nan, stamp_s[:-1]), stamp_s)
        wanted = np.flatnonzero(is_wanting & (stamp_s >= FIRST_DATE_S))
        rough_s = stamp_s[wanted]
    day[wanted] = np.round((rough_s - clock_s[wanted]) / DAY_S)


def _run_on(day: Floats, clock_s: Floats) -> Floats:
    """Return POSIX seconds. Between dates the clock runs on: if it goes back by over an hour, midnight has passed."""
    timed = known(clock_s)
    back_s = -np.diff(clock_s[timed], prepend=clock_s[timed[:1]])
    midnights = np.cumsum(np.ceil((back_s - HOUR_S) / DAY_S))
    first_day = np.nan_to_num(_filled(day[timed] - midnights))
    seconds = np.full(len(day), np.nan)
    seconds[timed] = clock_s[timed] + (first_day + midnights) * DAY_S
    return seconds


def satellite_seconds(readings: Readings, stamp_s: Floats, diagnostics: Diagnostics) -> Floats:
    """Return the satellites' time for each reading that has one, and otherwise NaN.

    `stamp_s` is the log's other clock. If nothing gives a date, the times count from the first midnight of 1970.
    """
    # A receiver without a fix may only guess the time.
    is_trusted = readings.state != State.VOID
    if not (readings.state < State.VOID).any():
        is_trusted[:] = True
    clock_s = np.where(is_trusted, readings.clock_s, np.nan)
    if np.isnan(clock_s).all():
        return clock_s
    day = np.where(np.isnan(clock_s), np.nan, readings.day)
    _put_epoch_right(day, stamp_s, diagnostics)
    _keep_one_time(readings, day, clock_s, diagnostics)
    _forget_dates_at_midnight(day, clock_s)
    if (np.isnan(day) & ~np.isnan(clock_s)).any():
        _date_by_the_next(day, clock_s)
        _date_by_the_stamps(day, clock_s, stamp_s)
    return _run_on(day, clock_s)
