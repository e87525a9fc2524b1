"""The ship's run between sights, which carries each line of position to the time of the fix."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from navplot import rhumb
from navplot._core.arrays import Floats, single
from navplot._core.instants import to_seconds
from navplot.earth import Earth


class RunLeg(NamedTuple):
    """The true course and the speed over the ground, from a time on. The first leg needs none."""

    course: float
    speed_kn: float
    start: datetime.datetime | None = None


class Run:
    """The first leg reaches back, and the last on, as far as is needed."""

    def __init__(self, legs: Sequence[RunLeg], earth: Earth) -> None:
        self._legs = [(single(leg.course, "the course"), single(leg.speed_kn, "the speed", 0, 2000)) for leg in legs]
        self._changes, self.earth = [-np.inf, *(to_seconds(leg.start) for leg in legs[1:]), np.inf], earth

    def carried(self, lat: float, lon: float, time_s: float, others_s: Floats) -> tuple[Floats, Floats]:
        """Where a ship that is here at that time is at the others. NaN if that takes her over a pole."""
        lats, lons = np.full(len(others_s), lat), np.full(len(others_s), lon)
        order = list(enumerate(self._legs))
        for way, legs in ((1, order), (-1, order[::-1])):
            for at, (course, speed_kn) in legs:
                within = [np.clip(moment, self._changes[at], self._changes[at + 1]) for moment in (others_s, time_s)]
                if (miles := np.maximum(way * (within[0] - within[1]), 0) * speed_kn / 3600).any():
                    moved = rhumb.destination(lats, lons, course + 90 - 90 * way, miles, earth=self.earth)
                    lats, lons = moved.end_lat, moved.end_lon
        return lats, lons
