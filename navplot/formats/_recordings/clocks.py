"""The one rule for the clocks of a log. It is applied once, to the whole file, so that all its ships keep one time.

A log may have three clocks. Each gives way to the one before it, and times the readings which that one did not:

1. the satellites' time, in messages such as RMC, ZDA or PGN 129029;
2. the time in a message's wrapper, such as a tag block or a Signal K delta;
3. the stamp that the logger wrote beside the message.

A clock that gives way is first moved by its offset from the better one. A reading that no clock timed may then take
the last time that was told before it.
"""

from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Floats, Ints
from navplot._core.diagnostics import Diagnostics, spelled
from navplot._core.instants import HOUR_S
from navplot.formats._recordings.logger_clock import FIRST_DATE_S, logger_seconds
from navplot.formats._recordings.offsets import TOLERANCE_S, offsets_at, steady_offset
from navplot.formats._recordings.readings import Readings, known
from navplot.formats._recordings.satellite_clock import satellite_seconds
from navplot.formats._recordings.wording import ahead_or_behind
from navplot.notation import Zone

# Clocks that differ at fewer of their readings than this share have had a hiccup, or were set soon after the start.
_SHARE_THAT_MATTERS = 0.1
_WIDEST_ZONE_S = 14 * HOUR_S
# After the last time in a log, a reading may take it only within so many of the usual intervals between times.
_INTERVALS_STILL_FRESH = 3


class _Clock(NamedTuple):
    """What a clock is called in a message, and its POSIX time for each reading or NaN."""

    name: str
    seconds: Floats


class Times(NamedTuple):
    """The POSIX `seconds` of each reading, or NaN. Unless they are `dated`, only their differences mean anything."""

    seconds: Floats
    dated: bool


def _is_dated(seconds: Floats) -> bool:
    return bool((seconds >= FIRST_DATE_S).any())


def _name_offset(better: _Clock, worse: _Clock, offsets: Floats, advice: str, diagnostics: Diagnostics) -> None:
    """Say once how far a clock is from the better one. `advice` is added if the offset may be that of a zone."""
    large = offsets[abs(offsets) > TOLERANCE_S]
    if not large.size:
        diagnostics.pass_over(f"{worse.name} agrees with {better.name}, which is used")
        return
    offset_s = float(np.quantile(large, 0.5, method="lower"))
    amount = f"is {ahead_or_behind(-offset_s)}"
    if large.size < offsets.size:
        amount = f"is at times {ahead_or_behind(-offset_s)}"
    elif np.ptp(large) > 2 * TOLERANCE_S:
        amount = f"is unsteady, and about {ahead_or_behind(-offset_s)}"
    message = f"the clocks differ: {worse.name} {amount} {better.name}, which is used"
    if large.size < _SHARE_THAT_MATTERS * offsets.size:
        diagnostics.pass_over(message)
    elif abs(offset_s) <= _WIDEST_ZONE_S:
        diagnostics.warn(message + advice)
    else:
        diagnostics.warn(message)


def _one_clock(better: _Clock, worse: _Clock, diagnostics: Diagnostics, advice: str = "") -> _Clock:
    """Return the better clock, with the times that it lacks taken from the worse one and moved by their offset."""
    better_at = known(better.seconds)
    worse_at = known(worse.seconds)
    if not worse_at.size:
        return better
    if not better_at.size:
        return worse
    both_are_dated = _is_dated(better.seconds) and _is_dated(worse.seconds)
    wanted = worse_at[np.isnan(better.seconds[worse_at])]
    seconds = better.seconds.copy()
    differences = better.seconds[worse_at] - worse.seconds[worse_at]
    offsets = differences[known(differences)]
    if offsets.size:
        seconds[wanted] = worse.seconds[wanted] + offsets_at(wanted, better.seconds, worse.seconds)
    else:
        offset_s = steady_offset(better_at, better.seconds[better_at], worse_at, worse.seconds[worse_at], dated=True)
        offsets = np.array([offset_s])
        if both_are_dated or offset_s:
            seconds[wanted] = worse.seconds[wanted] + offset_s
    if both_are_dated:
        _name_offset(better, worse, offsets, advice, diagnostics)
    else:
        diagnostics.pass_over(f"{worse.name} has no date, and {better.name} is used")
    return _Clock(better.name, seconds)


def _advice(readings: Readings, zone: Zone) -> str:
    """Return what a user should know if the logger's clock differs from the satellites' by some hours."""
    advice = ""
    if not known(readings.day).size:
        advice += "; the date is the logger's, and may be wrong"
    if readings.lacks_zone.any() and not zone:
        advice += f"; if the logger keeps local time, give {spelled('timezone')}"
    return advice


def _without_unset_stamps(seconds: Floats, diagnostics: Diagnostics) -> Floats:
    """Return a dated log's times without those from before its logger's clock was set."""
    is_unset = seconds < FIRST_DATE_S
    if not is_unset.any():
        return seconds
    diagnostics.count("# stamp(s) has|have no date or one before 1980, and is|are not used", count=is_unset.sum())
    return np.where(is_unset, np.nan, seconds)


def settle_times(readings: Readings, zone: Zone, diagnostics: Diagnostics) -> Times:
    """Return the time of each reading that any clock timed, and say where the clocks differ.

    `zone` is that of the logger's stamps which name none.
    """
    wrappers = _Clock("the time that the messages carry", readings.sent_s)
    logger = _Clock("the logger's clock", logger_seconds(readings, zone))
    stamps = _one_clock(wrappers, logger, diagnostics)
    satellites = _Clock("the satellites' time", satellite_seconds(readings, stamps.seconds, diagnostics))
    seconds = _one_clock(satellites, stamps, diagnostics, _advice(readings, zone)).seconds
    if _is_dated(seconds):
        return Times(_without_unset_stamps(seconds, diagnostics), dated=True)
    return Times(seconds, dated=False)


def with_told_times(positions: Ints, seconds: Floats, told_at: Ints) -> Floats:
    """Return the times of one ship's `positions`. One that has none takes the last that was told before it.

    `seconds` are the times of all readings, and `told_at` the indices of those that have one. Only the first position
    after a time takes it, since nothing says how much later the next ones are.
    """
    own_s = seconds[positions]
    untimed = np.flatnonzero(np.isnan(own_s))
    if not untimed.size or not told_at.size:
        return own_s
    told: Ints = np.searchsorted(told_at, positions, "right") - 1
    # Some instruments send the time after the position. Then each time has exactly one position before it.
    if np.array_equal(told, np.arange(len(told_at)) - 1):
        told += 1
    is_first = np.diff(told, prepend=-1) > 0
    if told_at.size > 1:
        is_first &= positions <= told_at[-1] + _INTERVALS_STILL_FRESH * np.diff(told_at).max()
    taking = untimed[is_first[untimed]]
    own_s[taking] = seconds[told_at[told[taking]]]
    return own_s


def with_ends_timed(time_s: Floats) -> Floats:
    """Return the times of an instrument's positions, with those just before the first time and after the last.

    A log begins and ends anywhere in a round of messages. An instrument sends at a steady rate, so the times run on at
    that rate, for no more positions than ever lie between two times.
    """
    timed = known(time_s)
    if timed.size < 2 or timed.size == time_s.size:
        return time_s
    step_s = np.median(np.diff(time_s[timed]) / np.diff(timed))
    most = np.diff(timed).max()
    first = timed[0]
    last = timed[-1]
    before = np.arange(max(first - most, 0), first)
    after = np.arange(last + 1, min(last + 1 + most, len(time_s)))
    time_s[before] = time_s[first] - (first - before) * step_s
    time_s[after] = time_s[last] + (after - last) * step_s
    return time_s
