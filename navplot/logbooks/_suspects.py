"""Judging each entry by its neighbours. Each test works on the log as the tests before it would mend it."""

import datetime
import math
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from navplot._core.diagnostics import warn
from navplot.logbooks._entries import AXES, KINDS, Entry, with_values
from navplot.logbooks._hemispheres import mirrored
from navplot.logbooks._mending import AXIS_NAMES, Slip, angle_slip, run_slip, written
from navplot.logbooks._runs import Place, compare_runs, days_between, made_good, offset, place_of

Found = Iterator[tuple[int, Slip]]
_DAY = datetime.timedelta(days=1)
# Few sailing ships did more in a day. A log that usually does is given more room.
_REACH_NM = 330.0
_LEAST_MISS_NM, _LEAST_DETOUR_NM, _LEAST_LEAP_NM = 30.0, 45.0, 60.0
# Two ways of finding one longitude do not differ by so many degrees.
_DISAGREEMENT = {"lat": 3.0, "lon": 12.0}
_DAY_AFTER_DAY = 10


class Review:
    """`entries` are the mended ones, and `slips` says by index what was wrong."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self.entries, self.slips = list(entries), defaultdict[int, list[Slip]](list)
        placed = [(entry, place) for entry in entries if (place := place_of(entry))]
        rates = [
            miles / days
            for (before, start), (entry, end) in pairwise(placed)
            if 0 < (days := days_between(before, entry)) < 5 and (miles := abs(offset(start, end))) > 5 * days
        ]
        self._usual_nm = statistics.median_low(rates) if rates else 100.0
        self._reach_nm = max(_REACH_NM, 2.5 * min(self._usual_nm, 400))
        for test in (self._dates, self._hemispheres, self._runs, self._series):
            for at, slip in test():
                self.slips[at].append(slip)
                self.entries[at] = slip.meant or self.entries[at]

    def doubts(self, at: int, axis: str) -> bool:
        """Whether that coordinate is wrong, with no mend at hand."""
        return any(slip.about == axis and not slip.meant for slip in self.slips.get(at, ()))

    def _dates(self) -> Found:
        entries = self.entries
        for at in range(1, len(entries)):
            before, entry, after = entries[at - 1], entries[at], entries[min(at + 1, len(entries) - 1)]
            bridged = before.time < after.time and entry is not after
            early = entry.time <= before.time
            late = bridged and entry.time > after.time and after.time - before.time > _DAY
            # Going east across 180° a date is rightly kept twice, and a row may add to the one before it.
            if entry.time == before.time and (
                abs(entry.best("lon") or 0) > 170 or not place_of(entry) or place_of(entry) == place_of(before)
            ):
                continue
            if early or late:
                cause = f"the date {'repeats' if entry.time == before.time else 'is out of order'}"
                meant = before.time + _DAY
                if bridged and after.time - before.time == 2 * _DAY:
                    yield at, Slip("date", f"{cause}; perhaps {meant.date()}", replace(entry, time=meant))
                else:
                    yield at, Slip("date", cause)

    def _hemispheres(self) -> Found:
        for at, mirrors in mirrored(self.entries, self._reach_nm).items():
            for axis in (axis for axis, mirror in zip(AXES, mirrors, strict=True) if mirror):
                values = getattr(entry := self.entries[at], axis)
                best = values[next(iter(entry.from_greenwich(axis)))]
                meant = {kind: -value if value * best > 0 else value for kind, value in values.items()}
                offer = f"perhaps {written(axis, -best)} for {written(axis, best)} (the wrong hemisphere)"
                yield at, Slip(axis, offer, with_values(entry, axis, meant))

    def _miss(self, at: int) -> tuple[Place, complex, complex] | None:
        """The start, the way made good and the miss, if the run joins two positions that were found alike."""
        if not 0 < at < len(self.entries) or days_between(*self.entries[at - 1 : at + 1]) > 1.5:
            return None
        before, entry, ends = self.entries[at - 1], self.entries[at], []
        for axis in AXES:
            first, second = before.from_greenwich(axis), entry.from_greenwich(axis)
            shared = next(((first[kind], second[kind]) for kind in second if kind in first), None)
            if shared is None or self.doubts(at - 1, axis):
                return None
            ends.append(shared)
        start, end = zip(*ends, strict=True)
        run = made_good(entry, start)
        return None if run is None else (start, way := offset(start, end), way - run)

    def _runs(self) -> Found:
        misses = [abs(way - run) for run, way in compare_runs(self.entries)]
        limit = max(_LEAST_MISS_NM, 5 * statistics.median_low(misses) if len(misses) > 3 else 60)
        for at in range(len(self.entries)):
            if not (found := self._miss(at)) or abs(found[2]) <= limit:
                continue
            (start, way, miss), following, entry = found, self._miss(at + 1), self.entries[at]
            cause = f"the run misses the positions by {abs(miss):.0f} NM"
            axis = "lat" if abs(miss.real) > abs(miss.imag) else "lon"
            # A wrong position spoils two runs, and the second undoes the first.
            undone = following and abs(following[2] + miss) < 0.5 * abs(miss)
            slip = run_slip(entry, start, way, cause)
            if undone or not (following or slip.meant):
                kind, value = next(iter(entry.from_greenwich(axis).items()))
                error = miss.real if axis == "lat" else miss.imag / max(math.cos(math.radians(start[0])), 0.05)
                cause = f"the {AXIS_NAMES[axis]} is {abs(miss):.0f} NM from where the run leads"
                slip = angle_slip(entry, axis, kind, value - error / 60, cause)
            yield at, slip

    def _series(self) -> Found:
        for axis in AXES:
            for kind in KINDS:
                yield from self._along(axis, kind)
            for at, entry in enumerate(self.entries):
                values = list(entry.from_greenwich(axis).values())
                apart = max((abs(math.remainder(value - values[0], 360)) for value in values), default=0)
                if apart > _DISAGREEMENT[axis] and at not in self.slips:
                    yield at, Slip("kinds", f"its {AXIS_NAMES[axis]}s differ by {apart:.0f}°")

    def _along(self, axis: str, kind: str) -> Found:
        """One column by itself: a value that stands out from those on both sides, or leaps."""
        entries = self.entries
        rows = [at for at, entry in enumerate(entries) if kind in entry.from_greenwich(axis)]
        rows = [at for at in rows if not self.doubts(at, axis)]
        name = AXIS_NAMES[axis] + f" by {kind.replace('observed', 'observation')}" * (kind != "logged")

        def leg(first: int, second: int) -> tuple[float, float, float]:
            """Degrees, miles and days."""
            start, end = (entries[at].from_greenwich(axis)[kind] for at in (first, second))
            lat = entries[second].best("lat") or entries[first].best("lat") or 0.0
            turn = math.remainder(end - start, 360)
            miles = 60 * abs(turn) * (math.cos(math.radians(lat)) if axis == "lon" else 1)
            return turn, miles, max(abs(days_between(entries[first], entries[second])), 0.04)

        def leaps(first: int, second: int) -> bool:
            _, miles, days = leg(first, second)
            days += (
                entries[first].time.date() == entries[second].time.date() and abs(entries[first].best("lon") or 0) > 170
            )
            return miles > max(self._reach_nm * days, _LEAST_LEAP_NM)

        def slip(at: int, first: int, second: int, cause: str) -> tuple[int, Slip]:
            turn, _, days = leg(first, second)
            expected = (
                entries[first].from_greenwich(axis)[kind] + turn * days_between(entries[first], entries[at]) / days
            )
            return at, angle_slip(entries[at], axis, kind, expected, f"the {name} {cause}")

        if len(rows) > 3 and leaps(*rows[:2]) and leaps(rows[0], rows[2]) and not leaps(*rows[1:3]):
            yield slip(rows[0], rows[1], rows[2], "is out of reach of the days after it")
            rows = rows[1:]
        kept = rows[:1]
        for at, after in zip(rows[1:], [*rows[2:], None], strict=False):
            turn, miles, days = leg(before := kept[-1], at)
            if after is not None:
                back, miles_back, days_after = leg(at, after)
                detour = min(miles, miles_back) * (turn * back < 0)
                hurried = max(miles / max(days, 1), miles_back / max(days_after, 1)) > 1.8 * self._usual_nm
                # A run that agrees shows that the ship really went there.
                borne_out = (found := self._miss(at)) and abs(found[2]) < 0.3 * detour
                stands_out = detour > max(_LEAST_DETOUR_NM, self._usual_nm) and hurried and not borne_out
                if (stands_out or leaps(before, at)) and not leaps(before, after) and leg(before, after)[1] < miles:
                    yield slip(at, before, after, f"stands {min(miles, miles_back):.0f} NM out from its neighbours")
                    continue
            if leaps(before, at) and at not in self.slips:
                if after is None and len(kept) > 1:
                    yield slip(at, kept[-2], before, f"leaps by {miles:.0f} NM")
                else:
                    yield at, Slip("leap", f"the {name} leaps by {miles:.0f} NM")
            kept.append(at)


def without_strays(entries: Sequence[Entry]) -> list[Entry]:
    """A column that is far from the others day after day holds something else, such as a correction."""
    kept, strays, last, astray = list(entries), defaultdict[str, list[int]](list), None, set[str]()

    def far(first: float, second: float) -> bool:
        return abs(math.remainder(first - second, 360)) > _DISAGREEMENT["lon"]

    for at, entry in enumerate(entries):
        values = entry.from_greenwich("lon")
        if trusted := [value for kind, value in values.items() if kind not in astray]:
            # The majority decides, then the day before, and then the more trusted kind.
            ranks = [
                (sum(far(value, other) for other in trusted), last is not None and far(value, last))
                for value in trusted
            ]
            last = trusted[ranks.index(min(ranks))]
        for kind, value in values.items():
            astray.discard(kind)
            if last is not None and far(value, last):
                strays[kind].append(at)
                astray.add(kind)
    for kind, rows in strays.items():
        if len(rows) >= _DAY_AFTER_DAY:
            # It may begin on a day when it stands alone.
            first_value = entries[rows[0]].lon[kind]
            for at in range(rows[0] - 1, -1, -1):
                if entries[at].lon and (set(entries[at].lon) != {kind} or far(entries[at].lon[kind], first_value)):
                    break
                rows[:0] = [at] * bool(entries[at].lon)
            first = entries[rows[0]].time.date()
            warn(
                f"{len(rows)} longitudes by {kind} are far from those beside them and are not used, the first "
                f"on {first}"
            )
            for at in rows:
                kept[at] = replace(kept[at], lon={other: lon for other, lon in kept[at].lon.items() if other != kind})
    return kept
