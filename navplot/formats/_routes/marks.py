"""Checks of marks that a file does not say are a route: whether their order is one, and their times a schedule."""

import numpy as np

from navplot._core.angles import short_way
from navplot._core.arrays import Floats
from navplot._core.instants import HOUR_S
from navplot._core.limits import FASTEST_SHIP_KN
from navplot.formats._routes.spikes import Track

# Well over twice round the world.
_LONGEST_VOYAGE_NM = 60_000
# Fewer marks than this show no pattern, and shorter steps are a boat that swings at anchor.
_FEWEST_SCATTERED = 10
_SWINGING_NM = 0.1
# A line doubles back if it turns by more than so many degrees at more than this share of its marks.
_SHARP_TURN = 120
_SHARE_OF_SHARP_TURNS = 0.3
# A way out and home again is twice as long as the shortest net that joins its marks. One much longer goes to and fro.
_TIMES_THE_SHORTEST_NET = 2.5
# That net takes time by the square of the marks, so it is worked for no more than these.
_MOST_MARKS_NETTED = 300
# A race goes to and fro as well, but round the same few marks.
_SHARE_THAT_DIFFER = 0.75
# A voyage that is slower than this from end to end is not one that anybody planned.
_SLOWEST_KN = 0.5


def _shortest_net_nm(marks: Track) -> float:
    """Return the length of the shortest lines that join all the marks, by Prim's method."""
    left = np.arange(1, len(marks.lat))
    reach_nm = marks.miles(0, left)
    total_nm = 0.0
    while left.size:
        nearest = int(reach_nm.argmin())
        total_nm += reach_nm[nearest]
        reach_nm = np.delete(np.minimum(reach_nm, marks.miles(left[nearest], left)), nearest)
        left = np.delete(left, nearest)
    return total_nm


def _doubles_back(marks: Track, steps: Floats) -> bool:
    east = short_way(marks.lon[:-1], marks.lon[1:]) * np.cos(np.radians(marks.lat[1:]))
    heading = np.degrees(np.arctan2(east, np.diff(marks.lat)))[steps > 0]
    if (abs(short_way(heading[:-1], heading[1:])) > _SHARP_TURN).sum() > _SHARE_OF_SHARP_TURNS * len(steps):
        return True
    return len(steps) < _MOST_MARKS_NETTED and steps.sum() > _TIMES_THE_SHORTEST_NET * _shortest_net_nm(marks)


def are_scattered(marks: Track, steps: Floats) -> bool:
    """Return whether the line through some marks, with legs of `steps` NM, is longer than a voyage or doubles back."""
    if len(marks.lat) < _FEWEST_SCATTERED or np.median(steps) < _SWINGING_NM:
        return False
    if steps.sum() > _LONGEST_VOYAGE_NM:
        return True
    most_differ = np.unique(marks.lat + 1j * marks.lon).size > _SHARE_THAT_DIFFER * len(marks.lat)
    return bool(most_differ and _doubles_back(marks, steps))


def mean_speed_kn(marks: Track) -> float:
    """Return the speed that sails from the first timed mark to the last, between their earliest and latest times.

    It is 0 if fewer than two have a time. The times are taken to be a second further apart, as they may be.
    """
    timed = np.flatnonzero(~np.isnan(marks.time_s))
    if timed.size < 2:
        return 0.0
    return float(marks.steps()[timed[0] : timed[-1]].sum() * HOUR_S / (np.ptp(marks.time_s[timed]) + 1))


def rise_at_a_ships_speed(marks: Track) -> bool:
    """Return whether every mark has a time, and a ship could keep them all and would not be idle."""
    if len(marks.lat) < 2 or not (np.diff(marks.time_s) >= 0).all():
        return False
    speeds_kn = marks.knots(marks.steps(), slice(-1), slice(1, None))
    return bool(speeds_kn.max() <= FASTEST_SHIP_KN and mean_speed_kn(marks) >= _SLOWEST_KN)
