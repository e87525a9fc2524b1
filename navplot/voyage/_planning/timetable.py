"""The one model of a schedule: how long each leg and each stay lasts, and one time from which the others follow."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Bools, Floats, Ints
from navplot.voyage._route.steaming import steaming_s

# Times are shown to the minute, so a smaller difference is not worth a warning.
NOTICEABLE_S = 60


class Anchor(NamedTuple):
    """When the ship reaches the waypoint of that index, or leaves the first."""

    waypoint: int
    time_s: float


class WaypointTimes(NamedTuple):
    """For each waypoint the arrival (for the first, the departure), and the stay with any waiting."""

    time_s: Floats
    stay_s: Floats


def running_total(values: Floats) -> Floats:
    """Return, from an amount for each leg, the sum up to each waypoint."""
    return np.concatenate([[0], np.cumsum(values)])


@dataclass(frozen=True)
class Timetable:
    """A schedule as arrays, in which NaN is a value that is not known, and nothing else. Times are POSIX seconds."""

    # For each leg: its duration, its speed as it was stated, and whether that speed was calculated instead.
    seconds: Floats
    speed_kn: Floats
    worked_speed: Bools
    # For each waypoint: the ship waits `stay_s`, and longer if `leave_s` has not yet come.
    # The stay at the first waypoint comes before the voyage, and is 0 here.
    stay_s: Floats
    leave_s: Floats
    # For each waypoint, whether someone gave its time.
    stated: Bools
    anchor: Anchor | None

    def _only(self, waypoint: int) -> Bools:
        """Return an array that is true at that waypoint alone."""
        return np.arange(self.stated.size) == waypoint

    def times(self) -> WaypointTimes:
        """Return the times, which run both ways from the anchor as far as the legs' durations are known."""
        if self.anchor is None:
            return WaypointTimes(np.full(self.stay_s.shape, np.nan), self.stay_s)
        anchor = self.anchor
        steps_s = self.seconds + self.stay_s[:-1]
        elapsed_s = running_total(np.where(np.isnan(steps_s), 0, steps_s))
        unknown_so_far = running_total(np.isnan(steps_s))
        joins_the_anchor = unknown_so_far == unknown_so_far[anchor.waypoint]
        without_waits_s = np.where(joins_the_anchor, anchor.time_s + (elapsed_s - elapsed_s[anchor.waypoint]), np.nan)
        if np.isnan(self.leave_s).all():
            return WaypointTimes(without_waits_s, self.stay_s)

        # On leaving a waypoint, the ship is as late as the worst wait so far has made her.
        delay_s = np.maximum.accumulate(np.fmax(self.leave_s - (without_waits_s + self.stay_s), 0))
        delay_on_arrival_s = np.concatenate([[0], delay_s[:-1]])
        return WaypointTimes(without_waits_s + delay_on_arrival_s, self.stay_s + np.diff(delay_s, prepend=0))

    def at_speeds(self, distance_nm: Floats, speed_kn: Floats) -> "Timetable":
        """Return the timetable at other speeds. Of the times that were stated, only the anchor's still holds."""
        stated = np.zeros(self.stated.size, bool)
        if self.anchor:
            stated = self._only(self.anchor.waypoint)
        return replace(
            self,
            seconds=steaming_s(distance_nm, speed_kn),
            speed_kn=speed_kn,
            worked_speed=np.zeros(speed_kn.shape, bool),
            stated=stated,
        )

    def with_stays(self, waypoints: Ints, stay_s: Floats) -> "Timetable":
        """Return the timetable with these stays, each of which delays what follows and moves nothing before it."""
        anchor = self.anchor
        if anchor:
            time_s = self.times().time_s
            first_known = int(np.isnan(time_s).argmin())
            anchor = Anchor(first_known, time_s[first_known])
        stays = self.stay_s.copy()
        stays[waypoints] = stay_s
        leave_s = self.leave_s.copy()
        leave_s[waypoints] = np.nan
        return replace(self, stay_s=stays, leave_s=leave_s, anchor=anchor)

    def from_the_start(self) -> "Timetable":
        """Return the same times anchored at the departure, so that a change on the way moves only what follows."""
        return replace(self, anchor=Anchor(0, float(self.times().time_s[0])), stated=self._only(0))

    def moved_to(self, waypoint: int, time_s: float) -> "Timetable":
        """Return the whole timetable moved, so that the ship is at that waypoint at that time."""
        stated = self.stated | self._only(waypoint)
        shift_s = time_s - self.times().time_s[waypoint]
        if self.anchor is None or np.isnan(shift_s):
            return replace(self, anchor=Anchor(waypoint, time_s), stated=stated)
        if self.stated.sum() == 1:  # A lone time only placed the voyage, and the new one does that now.
            stated = self._only(waypoint)
        anchor = Anchor(self.anchor.waypoint, self.anchor.time_s + shift_s)
        return replace(self, anchor=anchor, leave_s=self.leave_s + shift_s, stated=stated)
