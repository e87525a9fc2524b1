"""The timetable that a route itself states.

A leg's duration comes from the first of these that gives it: stated times, a stated speed, calculated times,
a calculated speed. Times that agree with the speeds, as far as rounding lets them, are kept.
"""

from datetime import timedelta
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Bools, Floats
from navplot._core.instants import HOUR_S, to_duration
from navplot._core.limits import FASTEST_KN
from navplot._core.messages import counted, quote
from navplot.notation import format_duration
from navplot.voyage._planning.timetable import Anchor, Timetable, running_total
from navplot.voyage._route.route import Route, columns_of, label_of
from navplot.voyage._route.steaming import ROUNDING_S, steaming_s

# A file's times may be rounded to the minute. Its speeds may be rounded to a tenth of a knot, and its distances may
# be on another figure of the Earth, which together make up to about a hundredth.
_COARSE_TIME_S = 60
_COARSE_SHARE = 0.01


def _agree(one_s: Floats, other_s: Floats) -> Bools:
    """Return whether two durations differ by no more than a file's rounding explains."""
    return abs(one_s - other_s) <= _COARSE_TIME_S + _COARSE_SHARE * other_s


class _Spans:
    """The stretches of a route from each known time to the next. A span may have several legs."""

    def __init__(self, time_s: Floats, stay_s: Floats) -> None:
        self._ends = np.flatnonzero(~np.isnan(time_s))
        self._count = max(self._ends.size - 1, 0)
        # The legs between the first known time and the last, and the span that each is in.
        self._legs = slice(self._ends[0], self._ends[-1]) if self._ends.size else slice(0, 0)
        self._span_of_leg = np.repeat(np.arange(self._count), np.diff(self._ends))
        self._under_way_s = np.diff(time_s[self._ends]) - self._total(stay_s[self._legs])

    def _total(self, values: Floats) -> Floats:
        """Return, from a value for each leg, the sum over each span."""
        return np.bincount(self._span_of_leg, values, self._count)

    def fault(self, route: Route, distance_nm: Floats) -> str:
        """Return why no ship can keep these times, or "" if one can."""
        backward = self._under_way_s < -ROUNDING_S
        if backward.any():
            return f"go backward at {self._first_end(route, backward)}"
        too_fast = self._total(distance_nm[self._legs]) * HOUR_S > FASTEST_KN * (self._under_way_s + _COARSE_TIME_S)
        if too_fast.any() and not route.is_track:  # In a recorded track it is the position that is wild.
            return f"leave no time to reach {self._first_end(route, too_fast)}"
        return ""

    def _first_end(self, route: Route, spans: Bools) -> str:
        """Return the quoted name of the waypoint at which the first of these spans ends."""
        return quote(label_of(route, int(self._ends[spans.argmax() + 1])))

    def fitted(self, seconds: Floats, distance_nm: Floats) -> tuple[Floats, Bools]:
        """Return the legs' durations, made to fill their spans; and which legs' own durations that overrules.

        Legs that have no duration share what time is left by their length, so a leg may be cut anywhere.
        """
        span = self._span_of_leg
        own_s = seconds[self._legs]
        length_nm = distance_nm[self._legs]
        is_free = np.isnan(own_s)

        # For each span: the time that there is, what its timed legs take of it, and the length of the others.
        room_s = np.maximum(self._under_way_s, 0)
        taken_s = self._total(np.where(is_free, 0, own_s))
        free_nm = self._total(length_nm * is_free)
        leaves_room = (room_s > taken_s) | (taken_s == 0)
        fits = np.where(free_nm > 0, leaves_room, _agree(room_s, taken_s))

        # Each leg gets a share of its span's time by a weight.
        with np.errstate(all="ignore"):
            free_s_per_nm = np.nan_to_num((room_s - taken_s) / free_nm)
            weights = np.where(is_free, length_nm * free_s_per_nm[span], own_s)
        no_room_for_free_legs = (free_nm > 0) & ~fits
        weights = np.where(no_room_for_free_legs[span], length_nm, weights)
        weights = np.where(self._total(weights)[span] > 0, weights, 1.0)

        fitted_s = seconds.copy()
        fitted_s[self._legs] = room_s[span] * (weights / self._total(weights)[span])
        overruled = np.zeros(seconds.shape, bool)
        overruled[self._legs] = ~fits[span] & ~is_free
        return fitted_s, overruled


class OwnTimes(NamedTuple):
    """A route's timetable, and the warnings that reading it gave."""

    timetable: Timetable
    # Of times that no ship can keep.
    unusable: list[str]
    # Of times and speeds that contradict each other. These are moot once the caller replaces the speeds.
    disagreements: list[str]


def _with_departures(time_s: Floats, stay_s: Floats, leave_s: Floats, seconds: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the times and stays that stated departures imply, and those departures that the ship has to wait for.

    Where nothing tells when she arrives, a departure is simply the time at that waypoint.
    """
    if np.isnan(leave_s).all():
        return time_s, stay_s, leave_s
    time_s = time_s.copy()
    with_waits_s = stay_s.copy()
    leave_s = leave_s.copy()

    known = np.flatnonzero(~np.isnan(time_s) | ~np.isnan(leave_s))
    previous = np.roll(known, 1)
    has_only_a_departure = np.isnan(time_s[known])
    # The arrival can be calculated if every leg since the previous known time has a duration.
    unknown_so_far = running_total(np.isnan(seconds))
    can_be_calculated = (previous < known) & (unknown_so_far[previous] == unknown_so_far[known])

    standing_alone = known[has_only_a_departure & ~can_be_calculated]
    time_s[standing_alone] = leave_s[standing_alone] - stay_s[standing_alone]
    leave_s[standing_alone] = np.nan
    waited_for = has_only_a_departure & can_be_calculated
    for start, end in zip(previous[waited_for], known[waited_for], strict=True):
        time_s[end] = time_s[start] + seconds[start:end].sum() + with_waits_s[start:end].sum()
        with_waits_s[end] = max(stay_s[end], leave_s[end] - time_s[end])
    return time_s, with_waits_s, leave_s


class _Reading:
    """The durations of a route's legs, as its speeds, its calculated times and its stated times are taken in turn."""

    def __init__(self, route: Route, distance_nm: Floats) -> None:
        self._route = route
        self._columns = columns_of(route)
        self._distance_nm = distance_nm
        self._has_speed = ~np.isnan(self._columns.speed_kn[1:])
        self.seconds = steaming_s(distance_nm, self._columns.speed_kn[1:])
        self.speed_is_overruled = np.zeros(self._has_speed.shape, bool)
        self.unusable: list[str] = []
        self.disagreements: list[str] = []

    def _note_disagreement(self, legs: Bools, winner: str, loser: str, won_s: Floats, lost_s: Floats) -> None:
        """Note that on some `legs` the durations by the `winner` are used, and not those by the `loser`."""
        if not legs.any():
            return
        leg = int(legs.argmax())
        won = format_duration(to_duration(won_s[leg]) or timedelta(0))
        lost = format_duration(to_duration(lost_s[leg]) or timedelta(0))
        self.disagreements.append(
            f"the route's {winner} and its {loser} disagree on {counted(f'leg {leg + 1}', legs.sum())} "
            f"({won} against {lost}); the {winner} are used"
        )

    def take_calculated_times(self, time_s: Floats, stay_s: Floats) -> None:
        """Let the times that a program calculated override its calculated speeds, but not the stated ones."""
        # Those times allow for the wait until any stated departure.
        spans = _Spans(time_s, np.fmax(stay_s, self._columns.leave_s - time_s))
        fault = spans.fault(self._route, self._distance_nm)
        if fault:
            self.unusable.append(f"the calculated times {fault}, so they are not used")
            return
        by_speed_s = self.seconds
        by_time_s, differs = spans.fitted(by_speed_s, self._distance_nm)
        speed_is_stated = self._has_speed & ~self._columns.worked_speed[1:]
        speed_wins = differs & speed_is_stated
        self.seconds = np.where(speed_wins, by_speed_s, by_time_s)
        self.speed_is_overruled = differs & self._has_speed & ~speed_is_stated
        self._note_disagreement(speed_wins, "speeds", "calculated times", by_speed_s, by_time_s)
        self._note_disagreement(self.speed_is_overruled, "times", "calculated speeds", by_time_s, by_speed_s)

    def take_stated_times(self, time_s: Floats, stay_s: Floats) -> bool:
        """Let the stated times override all else, and return whether they could be used."""
        spans = _Spans(time_s, stay_s)
        fault = spans.fault(self._route, self._distance_nm)
        if fault:
            self.unusable.append(f"the times {fault}, so they are not used")
            return False
        before_s = self.seconds
        self.seconds, differs = spans.fitted(before_s, self._distance_nm)
        if not self._route.is_track:  # A track's speeds are readings of the log, not a plan.
            loser = "speeds" if (differs & self._has_speed).any() else "calculated times"
            self._note_disagreement(differs, "times", loser, self.seconds, before_s)
        self.speed_is_overruled |= differs
        return True


def own_times(route: Route, distance_nm: Floats) -> OwnTimes:
    """Return the timetable that follows from a route's own speeds, times and stays. Its legs have those lengths."""
    columns = columns_of(route)
    # A timetable starts at the departure, after the first stay.
    time_s = columns.time_s.copy()
    stay_s = columns.stay_s.copy()
    time_s[0] += stay_s[0]
    stay_s[0] = 0

    reading = _Reading(route, distance_nm)
    stated_s = np.where(columns.worked_time, np.nan, time_s)
    is_calculated = columns.worked_time & ~np.isnan(time_s)
    if is_calculated.any():
        reading.take_calculated_times(time_s, stay_s)
        if np.isnan(stated_s).all():  # Then the first calculated time has to place the voyage.
            first = is_calculated.argmax()
            stated_s[first] = time_s[first]
    fixed_s, with_waits_s, leave_s = _with_departures(stated_s, stay_s, columns.leave_s, reading.seconds)
    if not reading.take_stated_times(fixed_s, with_waits_s):
        fixed_s = leave_s = np.full(time_s.shape, np.nan)

    is_known = ~np.isnan(fixed_s)
    anchor = None
    if is_known.any():
        anchor = Anchor(int(is_known.argmax()), float(fixed_s[is_known.argmax()]))
    timetable = Timetable(
        seconds=reading.seconds,
        speed_kn=np.where(reading.speed_is_overruled, np.nan, columns.speed_kn[1:]),
        worked_speed=columns.worked_speed[1:],
        stay_s=stay_s,
        leave_s=leave_s,
        stated=is_known & np.isnan(leave_s),
        anchor=anchor,
    )
    return OwnTimes(timetable, reading.unusable, reading.disagreements)
