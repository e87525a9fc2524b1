"""The one model of a schedule: how long each leg and each stay lasts, and one time from which the others follow."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from navplot._core.arrays import Floats


class Anchor(NamedTuple):
    """When the ship reaches the waypoint of that index, or leaves the first."""

    waypoint: int
    time_s: float


class Clock(NamedTuple):
    """For each waypoint the arrival (for the first, the departure), and the stay with any waiting."""

    time_s: Floats
    stay_s: Floats


def running_total(values: Floats) -> Floats:
    """From an amount for each leg, the sum up to each waypoint."""
    return np.concatenate([[0], np.cumsum(values)])


def steaming_s(distance_nm: Floats, speed_kn: Floats) -> Floats:
    """How long each leg takes. Where any has a speed, a leg of no length needs none."""
    with np.errstate(over="ignore"):
        return np.where((distance_nm == 0) & ~np.isnan(speed_kn).all(), 0, distance_nm * 3600 / speed_kn)


@dataclass(frozen=True)
class Timetable:
    """NaN is a value that is not known, and nothing else.

    The first three arrays are of the legs: `speed_kn` is as it was stated, and `worked_speed` marks one that was
    calculated. The others are of the waypoints: the ship waits `stay_s`, and longer if `leave_s` has not yet come;
    `stated` marks the times that someone gave. The stay at the first waypoint comes before the voyage, and is 0 here.
    """

    seconds: Floats
    speed_kn: Floats
    worked_speed: Any
    stay_s: Floats
    leave_s: Floats
    stated: Any
    anchor: Anchor | None

    def clock(self) -> Clock:
        """Times run both ways from the anchor, as far as the legs' durations are known."""
        if self.anchor is None:
            return Clock(np.full(self.stay_s.shape, np.nan), self.stay_s)
        steps, (at, time_s) = self.seconds + self.stay_s[:-1], self.anchor
        run, gaps = running_total(np.where(np.isnan(steps), 0, steps)), running_total(np.isnan(steps))
        unhindered = np.where(gaps == gaps[at], time_s + (run - run[at]), np.nan)
        if np.isnan(self.leave_s).all():
            return Clock(unhindered, self.stay_s)
        delay = np.maximum.accumulate(np.fmax(self.leave_s - (unhindered + self.stay_s), 0))
        return Clock(unhindered + np.concatenate([[0], delay[:-1]]), self.stay_s + np.diff(delay, prepend=0))

    def at_speeds(self, distance_nm: Floats, speed_kn: Floats, *, worked: bool = False) -> "Timetable":
        """Of the times that were stated, only the first still holds."""
        stated = np.arange(self.stated.size) == (self.anchor.waypoint if self.anchor else -1)
        seconds, worked_speed = steaming_s(distance_nm, speed_kn), np.full(speed_kn.shape, worked)
        return replace(self, seconds=seconds, speed_kn=speed_kn, worked_speed=worked_speed, stated=stated)

    def with_stays(self, waypoints: Any, stay_s: Floats) -> "Timetable":
        """Counted from the earliest known time, so that a stay delays what follows and moves nothing before it."""
        anchor, times = self.anchor, self.clock().time_s
        if anchor:
            anchor = Anchor(first := int(np.isnan(times).argmin()), times[first])
        stays, leave_s = self.stay_s.copy(), self.leave_s.copy()
        stays[waypoints], leave_s[waypoints] = stay_s, np.nan
        return replace(self, stay_s=stays, leave_s=leave_s, anchor=anchor)

    def from_the_start(self) -> "Timetable":
        """The same, counted from the departure, so that what changes on the way moves only what follows."""
        return replace(self, anchor=Anchor(0, float(self.clock().time_s[0])), stated=np.arange(self.stated.size) == 0)

    def moved_to(self, waypoint: int, time_s: float) -> "Timetable":
        """The whole of it moves, so that the ship is at that waypoint at that time."""
        stated = self.stated | (np.arange(self.stated.size) == waypoint)
        by = time_s - self.clock().time_s[waypoint]
        if self.anchor is None or np.isnan(by):
            return replace(self, anchor=Anchor(waypoint, time_s), stated=stated)
        if self.stated.sum() == 1:  # A lone time only placed the voyage, and the new one does that now.
            stated = np.arange(stated.size) == waypoint
        anchor = Anchor(self.anchor.waypoint, self.anchor.time_s + by)
        return replace(self, anchor=anchor, leave_s=self.leave_s + by, stated=stated)
