"""Finding the positions of a track to which the vessel cannot have gone."""

from typing import Any, NamedTuple

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.limits import FASTEST_KN
from navplot._core.sphere import arc_nm, unit_vectors

# Less than this is a receiver's ordinary wander.
_LEAST_NM = 0.25
_SHIP_KN = 60
_AIRLINER_KN = 700
# How many times faster than the legs round it a leg must be, to be doubted.
_SUDDEN = 10
_LONGEST_SPIKE = 10


class Track(NamedTuple):
    lat: Floats
    lon: Floats
    time_s: Floats

    def miles(self, start: Any, end: Any) -> Floats:
        """On the sphere, which is near enough to judge by."""
        return arc_nm(unit_vectors(self.lat[start], self.lon[start]), unit_vectors(self.lat[end], self.lon[end]))

    def steps(self) -> Floats:
        blocks = (slice(start, start + 50_001) for start in range(0, len(self.lat), 50_000))
        lines = (unit_vectors(self.lat[block], self.lon[block]) for block in blocks)
        return np.concatenate([arc_nm(line[:-1], line[1:]) for line in lines])

    def tick_s(self) -> float:
        """How finely the times are written, by which any interval may be longer than it seems."""
        if (np.nan_to_num(self.time_s[:1000]) % 60).any():
            return 1.0
        return 60.0

    def knots(self, miles: Floats, start: Any, end: Any) -> Floats:
        return miles * 3600 / (abs(self.time_s[end] - self.time_s[start]) + self.tick_s())


def _padded_speeds(track: Track, steps: Floats) -> Floats:
    """Leg i is at i + 1, with NaN beyond the ends."""
    return np.concatenate([[np.nan], track.knots(steps, slice(-1), slice(1, None)), [np.nan]])


def _excursions(track: Track, steps: Floats) -> list[tuple[int, int]]:
    """The sound positions before and after each run that goes far off and comes back."""
    speeds = _padded_speeds(track, steps)
    last = len(steps)
    found = list[tuple[int, int]]()
    fast = np.flatnonzero((speeds[1:-1] > _SHIP_KN) & (steps > _LEAST_NM))
    run = np.append(0, np.cumsum(steps)) if fast.size else steps
    for length in range(1, _LONGEST_SPIKE + 1) if fast.size else ():
        out = np.union1d(fast, fast - length)
        out = out[(out >= 0) & (out + length < last)]
        reach = np.minimum(steps[out], steps[out + length])
        out, reach = (values[run[out + length] - run[out + 1] < reach / 2] for values in (out, reach))
        back = out + length
        bypass = track.miles(out, back + 1)
        direct = track.knots(bypass, out, back + 1)
        around = np.fmax(speeds[out], speeds[back + 2])
        limit = np.clip(_SUDDEN * np.fmax(around, direct), _SHIP_KN, FASTEST_KN)
        limit[np.isnan(around)] = FASTEST_KN
        wild = (np.fmax(speeds[out + 1], speeds[back + 1]) > limit) & (bypass < reach / 2) & (direct < FASTEST_KN)
        found += zip(out[wild].tolist(), (back[wild] + 1).tolist(), strict=True)
    return sorted(found)


def spikes(track: Track, steps: Floats) -> Any:
    """A mask of the positions that are certainly wrong."""
    count = len(track.lat)
    wrong = (track.lat == 0) & (track.lon == 0)
    # A receiver without a fix says 0, 0. A vessel that is really there has come from near by.
    border = np.flatnonzero(wrong[:-1] != wrong[1:])
    rest = steps[~wrong[:-1] & ~wrong[1:]]
    if not (border.size and rest.size and steps[border].min() > max(100, _SUDDEN * rest.max())):
        wrong[:] = False
    for before, after in _excursions(track, steps):
        if not wrong[before]:
            wrong[before + 1 : after] = True
    # At either end there is no way back to judge by, so only an impossible speed counts.
    impossible = np.flatnonzero((_padded_speeds(track, steps)[1:-1] > FASTEST_KN) & (steps > _LEAST_NM))
    impossible = impossible[~wrong[impossible] & ~wrong[impossible + 1]]
    few = min(_LONGEST_SPIKE, count // 3)
    if impossible.size and impossible[0] < few:
        wrong[: impossible[0] + 1] = True
    if impossible.size and impossible[-1] >= count - 1 - few:
        wrong[impossible[-1] + 1 :] = True
    return wrong


def jumps(track: Track, steps: Floats) -> Any:
    """A mask of the legs that nothing could have made."""
    speeds = _padded_speeds(track, steps)
    limit = np.clip(_SUDDEN * np.fmax(speeds[:-2], speeds[2:]), _AIRLINER_KN, FASTEST_KN)
    return (speeds[1:-1] > np.nan_to_num(limit, nan=FASTEST_KN)) & (steps > _LEAST_NM)


def strays(track: Track, steps: Floats) -> Any:
    """Without times nothing is certain. These indices lie far off a track whose other steps are short."""
    reach = np.minimum(steps[:-1], steps[1:])
    far = np.flatnonzero(reach > max(20, 100 * np.median(steps)))
    return far[track.miles(far, far + 2) < reach[far] / _SUDDEN] + 1


def mixes_vessels(track: Track, steps: Floats) -> bool:
    """Whether it leaps away and back at so many of its positions that they cannot all be faults."""
    fast = (_padded_speeds(track, steps)[1:-1] > _SHIP_KN) & (steps > _LEAST_NM)
    out = np.flatnonzero(fast[:-1] & fast[1:])
    returns = track.miles(out, out + 2) < np.minimum(steps[out], steps[out + 1]) / 2
    return bool(returns.sum() > max(4, len(steps) / 4))
