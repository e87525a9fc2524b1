"""The ship's run between sights, which carries each line of position to the time of the fix."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from navplot import rhumb
from navplot._core.arrays import Floats, single
from navplot._core.instants import HOUR_S, to_seconds
from navplot._core.limits import FASTEST_KN
from navplot.earth import Earth


class RunLeg(NamedTuple):
    """The true `course` and the `speed_kn` over the ground, from the time `start` on. The first leg needs no start."""

    course: float
    speed_kn: float
    start: datetime.datetime | None = None


class _TimedLeg(NamedTuple):
    course: float
    speed_kn: float
    start_s: float
    end_s: float


class Run:
    """The legs of a run. The first reaches back, and the last on, as far as is needed."""

    def __init__(self, legs: Sequence[RunLeg], earth: Earth) -> None:
        self.earth = earth
        changes_s = [-np.inf, *(to_seconds(leg.start) for leg in legs[1:]), np.inf]
        self._legs = []
        for index, leg in enumerate(legs):
            course = single(leg.course, "the course")
            speed_kn = single(leg.speed_kn, "the speed", 0, FASTEST_KN)
            self._legs.append(_TimedLeg(course, speed_kn, changes_s[index], changes_s[index + 1]))

    def carried(self, lat: float, lon: float, time_s: float, others_s: Floats) -> tuple[Floats, Floats]:
        """Return where a ship that is here at that time is at the others. It is NaN if that takes her over a pole."""
        lats = np.full(len(others_s), lat)
        lons = np.full(len(others_s), lon)
        # The later times are reached along the legs in order, and the earlier ones back along them in reverse.
        for direction, turn, legs in ((1, 0, self._legs), (-1, 180, self._legs[::-1])):
            for leg in legs:
                on_leg_s = np.clip(others_s, leg.start_s, leg.end_s) - np.clip(time_s, leg.start_s, leg.end_s)
                distance_nm = np.maximum(direction * on_leg_s, 0) * leg.speed_kn / HOUR_S
                if distance_nm.any():
                    moved = rhumb.destination(lats, lons, leg.course + turn, distance_nm, earth=self.earth)
                    lats = moved.end_lat
                    lons = moved.end_lon
        return lats, lons
