"""Judging each entry by its neighbours. Each test works on the log as the tests before it would mend it."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from navplot.logbooks._causes import explained, runs_are_a_row_early
from navplot.logbooks._columns import Column
from navplot.logbooks._dates import wrong_days, wrong_months
from navplot.logbooks._entries import AXES, KINDS, Entry, with_values
from navplot.logbooks._land import inland
from navplot.logbooks._mending import AXIS_NAMES, Slip, angle_slip, run_slip, written
from navplot.logbooks._runs import NEXT_DAY, Position, compare_runs, days_between, made_good, offset, position_of
from navplot.logbooks._strays import DISAGREEMENT

# Slips, each after the index of its entry.
_Slips = Iterator[tuple[int, Slip]]
# Few sailing ships did more in a day. A log that usually does is given more room.
_REACH_NM = 330.0
# An honest reckoning may miss by this much.
_LEAST_MISS_NM = 30.0
# A good day's run is beaten on no more of her days than this leaves.
_ORDINARY_DAYS = 0.8
# Two entries show a day's run if they are fewer than so many days apart, and she made more than so many miles a day.
_LONGEST_SPAN_DAYS = 5
_UNDER_WAY_NM = 5
# A best day is this many usual ones. A usual day is believed only up to a clipper's best.
_BEST_DAY = 2.5
_LONGEST_USUAL_NM = 400
# A run is doubted if it misses by this many times the log's median miss.
_TIMES_THE_USUAL_MISS = 5
# A gale may set a ship this far. A smaller miss is a slip only if a wrong quadrant or the like explains it.
_GALE_NM = 45.0
# Within three degrees of a pole, a mile is taken as no more minutes of longitude than there.
_LEAST_COSINE = 0.05


class _Miss(NamedTuple):
    """A day's `start`, the `way` between its positions, and the `miss` from the end of its run to the second."""

    start: Position
    way: complex
    miss: complex


def _days_runs_nm(entries: Sequence[Entry]) -> list[float]:
    """Return the days' runs while under way, from the least; or one of 100 NM, if the log does not tell."""
    placed = [(entry, position_of(entry)) for entry in entries]
    whole = [(entry, position) for entry, position in placed if position]
    rates = []
    for (before, start), (entry, end) in pairwise(whole):
        days = days_between(before, entry)
        miles = abs(offset(start, end))
        if 0 < days < _LONGEST_SPAN_DAYS and miles > _UNDER_WAY_NM * days:
            rates.append(miles / days)
    return sorted(rates) or [100.0]


def _mends_the_course(slip: Slip, entry: Entry) -> bool:
    return slip.meant is not None and slip.meant.runs[0].course != entry.runs[0].course


class Review:
    """A log, judged. `entries` are the mended ones, and `slips` says by index what was wrong.

    `usual_nm` is the ship's usual day's run, `brisk_nm` a good one, and `reach_nm` the most that she could do.
    """

    def __init__(self, entries: Sequence[Entry], *, meridian_is_assumed: bool) -> None:
        self.entries = list(entries)
        self.slips: dict[int, list[Slip]] = defaultdict(list)
        runs_nm = _days_runs_nm(entries)
        self.usual_nm = statistics.median_low(runs_nm)
        self.brisk_nm = runs_nm[int(_ORDINARY_DAYS * (len(runs_nm) - 1))]
        self.reach_nm = max(_REACH_NM, _BEST_DAY * min(self.usual_nm, _LONGEST_USUAL_NM))
        # A single wrong month after a stay in port would seem to end a stretch, so those go first.
        self._take(wrong_months(self.entries, self.reach_nm, longest=1))
        self._take(wrong_months(self.entries, self.reach_nm, longest=len(entries)))
        self._take(wrong_days(self.entries))
        runs_mislead = runs_are_a_row_early(self.entries)
        judged = [replace(entry, runs=()) for entry in self.entries] if runs_mislead else self.entries
        mirrors, self._moved_east = explained(judged, self.reach_nm, meridian_is_assumed=meridian_is_assumed)
        self._take(self._hemispheres(mirrors))
        if not runs_mislead:
            self._take(self._without_unlikely_mends(self._runs()))
        self._take(self._without_unlikely_mends(self._series()))

    def _take(self, slips: _Slips) -> None:
        """Note each slip as it comes, and go on with its entry as it was probably meant."""
        for index, slip in slips:
            self.slips[index].append(slip)
            self.entries[index] = slip.meant or self.entries[index]

    def is_inland(self, entry: Entry) -> bool:
        """Return whether an entry lies inland, from the meridian that the log most likely counts from."""
        position = position_of(entry)
        if position is None or self._moved_east is None:
            return False
        return bool(inland([position[0]], position[1] + self._moved_east)[0])

    def _beyond_reach_nm(self, index: int, entry: Entry) -> float:
        """Return how far an entry, if it stood at that index, would be out of reach of the one before or after."""
        position = position_of(entry)
        beyond_nm = []
        for other in (*self.entries[max(index - 1, 0) : index], *self.entries[index + 1 : index + 2]):
            other_position = position_of(other)
            if position and other_position:
                days = max(abs(days_between(other, entry)), 1)
                beyond_nm.append(abs(offset(other_position, position)) - self.reach_nm * days)
        return min(beyond_nm, default=0.0)

    def _without_unlikely_mends(self, slips: _Slips) -> _Slips:
        """Yield the slips, but without any mend that would put the ship ashore, or out of reach of her neighbours."""
        for index, slip in slips:
            entry = self.entries[index]
            if slip.meant and slip.about in AXES:
                goes_ashore = self.is_inland(slip.meant) and not self.is_inland(entry)
                goes_astray = self._beyond_reach_nm(index, slip.meant) > max(self._beyond_reach_nm(index, entry), 0)
                if goes_ashore or goes_astray:
                    slip = Slip(slip.about, slip.cause.partition("; perhaps")[0])
            yield index, slip

    def doubts(self, index: int, axis: str) -> bool:
        """Return whether that coordinate of an entry is wrong, with no mend at hand."""
        return any(slip.about == axis and not slip.meant for slip in self.slips.get(index, ()))

    def miss(self, index: int) -> _Miss | None:
        """Return how an entry's run fits, or None unless it joins two positions that were found in the same way."""
        if not 0 < index < len(self.entries):
            return None
        before, entry = self.entries[index - 1 : index + 1]
        if abs(days_between(before, entry)) > NEXT_DAY:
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

    def _hemispheres(self, mirrored: dict[int, tuple[bool, bool]]) -> _Slips:
        """Yield a slip for each latitude or longitude that is `mirrored`, by its entry's index."""
        for index, mirrors in mirrored.items():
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
        # A position whose own run cannot be worked may be wrong all the same, and the next day is then not to blame.
        stand_out = {index for index, slip in self._series() if slip.about in AXES}
        for index, entry in enumerate(self.entries):
            day = self.miss(index)
            if day is None or abs(day.miss) <= limit_nm or (index - 1 in stand_out and index - 1 not in self.slips):
                continue
            slip = run_slip(entry, day.start, day.way, f"the run misses the positions by {abs(day.miss):.0f} NM")
            if abs(day.miss) < _GALE_NM and not _mends_the_course(slip, entry):
                continue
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
                yield from Column(self, axis, kind).slips()
            for index, entry in enumerate(self.entries):
                values = list(entry.from_greenwich(axis).values())
                apart = max((abs(math.remainder(value - values[0], 360)) for value in values), default=0)
                if apart > DISAGREEMENT[axis] and index not in self.slips:
                    yield index, Slip("kinds", f"its {AXIS_NAMES[axis]}s differ by {apart:.0f}°")
