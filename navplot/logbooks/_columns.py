"""The slips that one column of a log shows by itself: values that stand out from their neighbours, or that leap."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from navplot.logbooks._causes import USUAL_MERIDIANS
from navplot.logbooks._entries import Entry
from navplot.logbooks._mending import AXIS_NAMES, Slip, angle_slip
from navplot.logbooks._runs import days_between, made_good
from navplot.notation import parse_prime_meridian

# An honest reckoning may stand out from its neighbours, or leap, by this much.
_LEAST_DETOUR_NM = 45.0
_LEAST_LEAP_NM = 60.0
# Entries of the same hour are taken to be this many days apart.
_LEAST_DAYS = 0.04
# A detour is real if a run misses it by less than this share. Otherwise it is doubted only if the ship would have to
# go out and back at so many times her usual pace, and faster than on a good day.
_AGREEING_SHARE = 0.3
_DOUBTED_PACE = 1.8
# Positions that are more days apart than this say little of one between them.
_NEIGHBOURS_DAYS = 2.5
# A wrong figure may be copied on for so many positions. More that lie together are another part of the voyage.
_LONGEST_EXCURSION = 4


class _Review(Protocol):
    """What a column needs to know of the whole log. `Review` in `_suspects.py` describes each part."""

    entries: list[Entry]
    slips: dict[int, list[Slip]]
    usual_nm: float
    brisk_nm: float
    reach_nm: float

    def doubts(self, index: int, axis: str) -> bool: ...

    def is_inland(self, entry: Entry) -> bool: ...


class _Step(NamedTuple):
    """The change in one coordinate between two entries."""

    degrees: float
    miles: float
    days: float

    @property
    def miles_a_day(self) -> float:
        return self.miles / max(self.days, 1)


class Column:
    """One column of a log by itself, such as the longitudes by chronometer. Entries are named by their indices."""

    def __init__(self, review: _Review, axis: str, kind: str) -> None:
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
        if self._entries[first].time == self._entries[second].time:  # The hours are lacking, or the date is kept twice.
            days = 1
        return miles > max(self._review.reach_nm * days, _LEAST_LEAP_NM)

    def _run_agrees(self, first: int, second: int) -> bool:
        """Return whether the run between two entries shows that the ship really made the step between their values."""
        entry = self._entries[second]
        run = made_good(entry, (entry.best("lat") or 0.0, entry.best("lon") or 0.0))
        step = self._step(first, second)
        if run is None or second != first + 1:
            return False
        run_nm = run.real if self._axis == "lat" else run.imag
        return abs(math.copysign(step.miles, step.degrees) - run_nm) < _AGREEING_SHARE * step.miles

    def _stands_out(self, before: int, index: int, after: int) -> bool:
        """Return whether a value is a long way out and back, or a leap, while its neighbours agree."""
        out = self._step(before, index)
        back = self._step(index, after)
        if self._leaps(before, after) or self._step(before, after).miles >= out.miles:
            return False
        if self._leaps(before, index):
            return True
        # Across a gap in the positions, she may have been anywhere.
        if max(out.days, back.days) > _NEIGHBOURS_DAYS:
            return False
        usual_nm = self._review.usual_nm
        detour_nm = min(out.miles, back.miles)
        if out.degrees * back.degrees >= 0 or detour_nm <= max(_LEAST_DETOUR_NM, usual_nm):
            return False
        if self._run_agrees(before, index) or self._run_agrees(index, after):
            return False
        if [self._review.is_inland(self._entries[place]) for place in (before, index, after)] == [False, True, False]:
            return True
        slower, faster = sorted([out.miles_a_day, back.miles_a_day])
        return slower > self._review.brisk_nm and faster > _DOUBTED_PACE * usual_nm

    def _slip(self, index: int, first: int, second: int, cause: str) -> Slip:
        """Return the slip in a value that should lie on the line through two others."""
        step = self._step(first, second)
        days_since_first = days_between(self._entries[first], self._entries[index])
        expected = self._value(first) + step.degrees * days_since_first / step.days
        return angle_slip(self._entries[index], self._axis, self._kind, expected, f"the {self._name} {cause}")

    def _excursion(self, before: int, rows: Sequence[int]) -> Sequence[int]:
        """Return the first few `rows` if they leap away from the entry `before`, and the next one leaps back."""
        for length in range(2, len(rows)):
            if self._leaps(rows[length - 1], rows[length]):
                return () if self._leaps(before, rows[length]) else rows[:length]
        return ()

    def _leap(self, before: int, index: int) -> Slip:
        """Return the slip in a value that leaps and stays there. A longitude may count from another meridian."""
        step = self._step(before, index)
        cause = f"the {self._name} leaps by {step.miles:.0f} NM"
        if self._axis == "lon":
            meridian = self._entries[index].meridian or 0.0
            for name in ("Greenwich", *USUAL_MERIDIANS):
                # Counted from there, only this share of the step would be left.
                share_left = abs(1 + (parse_prime_meridian(name) - meridian) / step.degrees)
                if share_left * step.miles <= self._review.usual_nm * max(step.days, 1):
                    return Slip("leap", f"{cause}, as if it counted from {name} from here on")
        return Slip("leap", cause)

    def _first_is_astray(self, rows: Sequence[int]) -> bool:
        """Return whether the first value is out of reach of the next two, which agree."""
        if len(rows) <= 3:
            return False
        first, second, third = rows[:3]
        return self._leaps(first, second) and self._leaps(first, third) and not self._leaps(second, third)

    def _slips_from(self, sound: Sequence[int], rows: Sequence[int]) -> list[tuple[int, Slip]]:
        """Return the slips in the first of some `rows`, or in the first few, which follow those found `sound`."""
        before = sound[-1]
        index = rows[0]
        miles = self._step(before, index).miles
        if len(rows) > 1 and self._stands_out(before, index, rows[1]):
            out_nm = min(miles, self._step(index, rows[1]).miles)
            return [(index, self._slip(index, before, rows[1], f"stands {out_nm:.0f} NM out from its neighbours"))]
        if not self._leaps(before, index) or index in self._review.slips:
            return []
        excursion = self._excursion(before, rows)
        if excursion:
            cause = "is out of reach of the days before and after"
            return [(away, self._slip(away, before, rows[len(excursion)], cause)) for away in excursion]
        if len(rows) == 1 and len(sound) > 1:
            return [(index, self._slip(index, sound[-2], before, f"leaps by {miles:.0f} NM"))]
        return [(index, self._leap(before, index))]

    def slips(self) -> Iterator[tuple[int, Slip]]:
        """Yield the values that stand out from those on both sides, or that leap."""
        rows = [index for index, entry in enumerate(self._entries) if self._kind in entry.from_greenwich(self._axis)]
        rows = [index for index in rows if not self._review.doubts(index, self._axis)]
        if self._first_is_astray(rows):
            yield rows[0], self._slip(rows[0], rows[1], rows[2], "is out of reach of the days after it")
            rows = rows[1:]

        sound = rows[:1]
        place = 1
        while place < len(rows):
            slips = self._slips_from(sound, rows[place : place + _LONGEST_EXCURSION + 1])
            yield from slips
            # After a leap the log goes on from the new place.
            if all(slip.about == "leap" for _, slip in slips):
                sound.append(rows[place])
            place += max(len(slips), 1)
