"""Judging each entry by its neighbours. Each test works on the log as the tests before it would mend it."""

import datetime
import math
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from navplot.logbooks._entries import AXES, KINDS, Entry, with_values
from navplot.logbooks._hemispheres import mirrored
from navplot.logbooks._mending import AXIS_NAMES, Slip, angle_slip, run_slip, written
from navplot.logbooks._runs import NEXT_DAY, Position, compare_runs, days_between, made_good, offset, position_of
from navplot.logbooks._strays import DISAGREEMENT

# Slips, each after the index of its entry.
_Slips = Iterator[tuple[int, Slip]]
_DAY = datetime.timedelta(days=1)
# Few sailing ships did more in a day. A log that usually does is given more room.
_REACH_NM = 330.0
# An honest reckoning may miss, stand out from its neighbours, or leap, by this much.
_LEAST_MISS_NM = 30.0
_LEAST_DETOUR_NM = 45.0
_LEAST_LEAP_NM = 60.0
# Beyond this longitude a date may rightly be kept twice.
_NEAR_180 = 170
# Entries of the same hour are taken to be this many days apart.
_LEAST_DAYS = 0.04
# Two entries show a day's run if they are fewer than so many days apart, and she made more than so many miles a day.
_LONGEST_SPAN_DAYS = 5
_UNDER_WAY_NM = 5
# A best day is this many usual ones. A usual day is believed only up to a clipper's best.
_BEST_DAY = 2.5
_LONGEST_USUAL_NM = 400
# A run is doubted if it misses by this many times the log's median miss.
_TIMES_THE_USUAL_MISS = 5
# A detour is real if its run misses by less than this share of it. Otherwise it is doubted at so many usual days' pace.
_AGREEING_SHARE = 0.3
_DOUBTED_PACE = 1.8
# Within three degrees of a pole, a mile is taken as no more minutes of longitude than there.
_LEAST_COSINE = 0.05


class _Miss(NamedTuple):
    """A day's `start`, the `way` between its positions, and the `miss` from the end of its run to the second."""

    start: Position
    way: complex
    miss: complex


class _Step(NamedTuple):
    """The change in one coordinate between two entries."""

    degrees: float
    miles: float
    days: float

    @property
    def miles_a_day(self) -> float:
        return self.miles / max(self.days, 1)


def _usual_day_nm(entries: Sequence[Entry]) -> float:
    """Return the median day's run while under way, or 100 NM if the log does not tell."""
    placed = [(entry, position_of(entry)) for entry in entries]
    whole = [(entry, position) for entry, position in placed if position]
    rates = []
    for (before, start), (entry, end) in pairwise(whole):
        days = days_between(before, entry)
        miles = abs(offset(start, end))
        if 0 < days < _LONGEST_SPAN_DAYS and miles > _UNDER_WAY_NM * days:
            rates.append(miles / days)
    return statistics.median_low(rates) if rates else 100.0


def _is_near_180(entry: Entry) -> bool:
    return abs(entry.best("lon") or 0) > _NEAR_180


def _date_slip(before: Entry, entry: Entry, after: Entry | None) -> Slip | None:
    """Return the slip in an entry's date, if it has one."""
    repeats = entry.time == before.time
    # Going east across 180° a date is rightly kept twice, and a row may add to the one before it.
    if repeats and (_is_near_180(entry) or position_of(entry) in (None, position_of(before))):
        return None
    gap = after.time - before.time if after else datetime.timedelta(0)
    is_early = entry.time <= before.time
    is_late = after is not None and entry.time > after.time and gap > _DAY
    if not (is_early or is_late):
        return None
    cause = "the date repeats" if repeats else "the date is out of order"
    if gap == 2 * _DAY:
        meant = before.time + _DAY
        return Slip("date", f"{cause}; perhaps {meant.date()}", replace(entry, time=meant))
    return Slip("date", cause)


class Review:
    """A log, judged. `entries` are the mended ones, and `slips` says by index what was wrong.

    `usual_nm` is the ship's usual day's run, and `reach_nm` the most that she could do.
    """

    def __init__(self, entries: Sequence[Entry]) -> None:
        self.entries = list(entries)
        self.slips: dict[int, list[Slip]] = defaultdict(list)
        self.usual_nm = _usual_day_nm(entries)
        self.reach_nm = max(_REACH_NM, _BEST_DAY * min(self.usual_nm, _LONGEST_USUAL_NM))
        for test in (self._dates, self._hemispheres, self._runs, self._series):
            for index, slip in test():
                self.slips[index].append(slip)
                self.entries[index] = slip.meant or self.entries[index]

    def doubts(self, index: int, axis: str) -> bool:
        """Return whether that coordinate of an entry is wrong, with no mend at hand."""
        return any(slip.about == axis and not slip.meant for slip in self.slips.get(index, ()))

    def miss(self, index: int) -> _Miss | None:
        """Return how an entry's run fits, or None unless it joins two positions that were found in the same way."""
        if not 0 < index < len(self.entries):
            return None
        before, entry = self.entries[index - 1 : index + 1]
        if days_between(before, entry) > NEXT_DAY:
            return None
        pairs = []
        for axis in AXES:
            first = before.from_greenwich(axis)
            second = entry.from_greenwich(axis)
            shared_kinds = [kind for kind in second if kind in first]
            if not shared_kinds or self.doubts(index - 1, axis):
                return None
            pairs.append((first[shared_kinds[0]], second[shared_kinds[0]]))
        start, end = zip(*pairs, strict=True)
        run = made_good(entry, start)
        if run is None:
            return None
        way = offset(start, end)
        return _Miss(start, way, way - run)

    def _dates(self) -> _Slips:
        """Yield a slip for each date that repeats or is out of order."""
        entries = self.entries
        for index in range(1, len(entries)):
            after = entries[index + 1] if index + 1 < len(entries) else None
            slip = _date_slip(entries[index - 1], entries[index], after)
            if slip:
                yield index, slip

    def _hemispheres(self) -> _Slips:
        """Yield a slip for each latitude or longitude that was written in the wrong hemisphere."""
        for index, mirrors in mirrored(self.entries, self.reach_nm).items():
            for axis, is_mirrored in zip(AXES, mirrors, strict=True):
                if not is_mirrored:
                    continue
                entry = self.entries[index]
                values = getattr(entry, axis)
                best = values[next(iter(entry.from_greenwich(axis)))]
                # Every value on the same side as the most trusted one is turned with it.
                meant = {kind: -value if value * best > 0 else value for kind, value in values.items()}
                offer = f"perhaps {written(axis, -best)} for {written(axis, best)} (the wrong hemisphere)"
                yield index, Slip(axis, offer, with_values(entry, axis, meant))

    def _position_slip(self, entry: Entry, day: _Miss) -> Slip:
        """Return the slip in whichever coordinate is farther from where the run leads."""
        if abs(day.miss.real) > abs(day.miss.imag):
            axis = "lat"
            minutes = day.miss.real
        else:
            axis = "lon"
            minutes = day.miss.imag / max(math.cos(math.radians(day.start[0])), _LEAST_COSINE)
        kind, value = next(iter(entry.from_greenwich(axis).items()))
        cause = f"the {AXIS_NAMES[axis]} is {abs(day.miss):.0f} NM from where the run leads"
        return angle_slip(entry, axis, kind, value - minutes / 60, cause)

    def _runs(self) -> _Slips:
        """Yield a slip for each day whose run misses its positions by far more than is usual in this log."""
        misses = [abs(way - run) for run, way in compare_runs(self.entries)]
        limit_nm = 2 * _LEAST_MISS_NM
        if len(misses) > 3:
            limit_nm = max(_LEAST_MISS_NM, _TIMES_THE_USUAL_MISS * statistics.median_low(misses))
        for index, entry in enumerate(self.entries):
            day = self.miss(index)
            if day is None or abs(day.miss) <= limit_nm:
                continue
            slip = run_slip(entry, day.start, day.way, f"the run misses the positions by {abs(day.miss):.0f} NM")
            # A wrong position spoils two runs, and the second undoes the first.
            next_day = self.miss(index + 1)
            is_undone = next_day and abs(next_day.miss + day.miss) < 0.5 * abs(day.miss)
            if is_undone or not (next_day or slip.meant):
                slip = self._position_slip(entry, day)
            yield index, slip

    def _series(self) -> _Slips:
        """Yield the slips that each column shows by itself, and those of a day whose ways of finding it disagree."""
        for axis in AXES:
            for kind in KINDS:
                yield from _Column(self, axis, kind).slips()
            for index, entry in enumerate(self.entries):
                values = list(entry.from_greenwich(axis).values())
                apart = max((abs(math.remainder(value - values[0], 360)) for value in values), default=0)
                if apart > DISAGREEMENT[axis] and index not in self.slips:
                    yield index, Slip("kinds", f"its {AXIS_NAMES[axis]}s differ by {apart:.0f}°")


class _Column:
    """One column of a log by itself, such as the longitudes by chronometer. Entries are named by their indices."""

    def __init__(self, review: Review, axis: str, kind: str) -> None:
        self._review = review
        self._entries = review.entries
        self._axis = axis
        self._kind = kind
        self._name = AXIS_NAMES[axis]
        if kind != "logged":
            self._name += f" by {kind.replace('observed', 'observation')}"

    def _value(self, index: int) -> float:
        return self._entries[index].from_greenwich(self._axis)[self._kind]

    def _step(self, first: int, second: int) -> _Step:
        degrees = math.remainder(self._value(second) - self._value(first), 360)
        miles = 60 * abs(degrees)
        if self._axis == "lon":
            lat = self._entries[second].best("lat") or self._entries[first].best("lat") or 0.0
            miles *= math.cos(math.radians(lat))
        days = abs(days_between(self._entries[first], self._entries[second]))
        return _Step(degrees, miles, max(days, _LEAST_DAYS))

    def _leaps(self, first: int, second: int) -> bool:
        """Return whether the ship cannot have gone so far between two entries."""
        _, miles, days = self._step(first, second)
        if self._entries[first].time.date() == self._entries[second].time.date() and _is_near_180(self._entries[first]):
            days += 1
        return miles > max(self._review.reach_nm * days, _LEAST_LEAP_NM)

    def _stands_out(self, before: int, index: int, after: int) -> bool:
        """Return whether a value is a long way out and back, or a leap, while its neighbours agree."""
        out = self._step(before, index)
        back = self._step(index, after)
        if self._leaps(before, after) or self._step(before, after).miles >= out.miles:
            return False
        if self._leaps(before, index):
            return True
        usual_nm = self._review.usual_nm
        detour_nm = min(out.miles, back.miles)
        if out.degrees * back.degrees >= 0 or detour_nm <= max(_LEAST_DETOUR_NM, usual_nm):
            return False
        # A run that agrees shows that the ship really went there.
        day = self._review.miss(index)
        if day and abs(day.miss) < _AGREEING_SHARE * detour_nm:
            return False
        return max(out.miles_a_day, back.miles_a_day) > _DOUBTED_PACE * usual_nm

    def _slip(self, index: int, first: int, second: int, cause: str) -> Slip:
        """Return the slip in a value that should lie on the line through two others."""
        step = self._step(first, second)
        days_since_first = days_between(self._entries[first], self._entries[index])
        expected = self._value(first) + step.degrees * days_since_first / step.days
        return angle_slip(self._entries[index], self._axis, self._kind, expected, f"the {self._name} {cause}")

    def slips(self) -> _Slips:
        """Yield the values that stand out from those on both sides, or that leap."""
        rows = [index for index, entry in enumerate(self._entries) if self._kind in entry.from_greenwich(self._axis)]
        rows = [index for index in rows if not self._review.doubts(index, self._axis)]
        if len(rows) > 3:
            first, second, third = rows[:3]
            if self._leaps(first, second) and self._leaps(first, third) and not self._leaps(second, third):
                yield first, self._slip(first, second, third, "is out of reach of the days after it")
                rows = rows[1:]

        sound = rows[:1]
        for index, after in zip(rows[1:], [*rows[2:], None], strict=False):
            before = sound[-1]
            miles = self._step(before, index).miles
            if after is not None and self._stands_out(before, index, after):
                out_nm = min(miles, self._step(index, after).miles)
                yield index, self._slip(index, before, after, f"stands {out_nm:.0f} NM out from its neighbours")
                continue
            if self._leaps(before, index) and index not in self._review.slips:
                if after is None and len(sound) > 1:
                    yield index, self._slip(index, sound[-2], before, f"leaps by {miles:.0f} NM")
                else:
                    yield index, Slip("leap", f"the {self._name} leaps by {miles:.0f} NM")
            sound.append(index)
