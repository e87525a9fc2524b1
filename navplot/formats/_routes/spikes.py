"""Finding the positions of a track to which the vessel cannot have gone. `steps` are the NM of its legs."""

from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Bools, Floats, Ints
from navplot._core.limits import FASTEST_AIRLINER_KN, FASTEST_KN, FASTEST_SHIP_KN
from navplot._core.sphere import arc_nm, unit_vectors

# Less than this is a receiver's ordinary wander.
_LEAST_NM = 0.25
# How many times faster than the legs round it a leg must be, to be doubted.
_SUDDEN = 10
# In positions. More that lie together are another part of the voyage.
_LONGEST_SPIKE = 10
# No vessel leaps so many miles to 0°, 0° between two positions and is really there.
_LEAST_LEAP_TO_ZERO_NM = 100
# So many first times show whether a track's clock has seconds.
_TIMES_SAMPLED = 1000
# A track mixes vessels if it leaps away and back more often than this, and at more than this share of its legs.
_FEW_LEAPS = 4
_SHARE_OF_LEAPS = 1 / 4
# A long track is measured in blocks, to keep its unit vectors small.
_BLOCK = 50_000
# Without times, a stray lies at least so many miles off, and so many of the track's usual steps.
_LEAST_STRAY_NM = 20
_LEAST_STRAY_STEPS = 100


class Track(NamedTuple):
    """The positions of a track in order, with their POSIX times or NaN."""

    lat: Floats
    lon: Floats
    time_s: Floats

    def miles(self, start: Ints | slice, end: Ints | slice) -> Floats:
        """Return the NM between the positions at these indices, on the sphere, which is near enough to judge by."""
        return arc_nm(unit_vectors(self.lat[start], self.lon[start]), unit_vectors(self.lat[end], self.lon[end]))

    def steps(self) -> Floats:
        """Return the NM of each leg."""
        blocks = (slice(start, start + _BLOCK + 1) for start in range(0, len(self.lat), _BLOCK))
        lines = (unit_vectors(self.lat[block], self.lon[block]) for block in blocks)
        return np.concatenate([arc_nm(line[:-1], line[1:]) for line in lines])

    def tick_s(self) -> float:
        """Return how finely the times are written. Any interval may be longer than it seems by that much."""
        if (np.nan_to_num(self.time_s[:_TIMES_SAMPLED]) % 60).any():
            return 1.0
        return 60.0

    def knots(self, miles: Floats, start: Ints | slice, end: Ints | slice) -> Floats:
        """Return the least speed that makes these miles between the times at these indices."""
        return miles * 3600 / (abs(self.time_s[end] - self.time_s[start]) + self.tick_s())


def _padded_speeds(track: Track, steps: Floats) -> Floats:
    """Return the legs' speeds with a NaN before and after them, so that leg i is at i + 1."""
    return np.concatenate([[np.nan], track.knots(steps, slice(-1), slice(1, None)), [np.nan]])


def _excursions(track: Track, steps: Floats) -> list[tuple[int, int]]:
    """Return the sound positions before and after each run of positions that goes far off and comes back.

             ●─●─●
      out   ╱     ╲   back
    ●──●──●┄┄┄┄┄┄┄┄┄●──●──●
             bypass
    """
    speeds = _padded_speeds(track, steps)
    fast = np.flatnonzero((speeds[1:-1] > FASTEST_SHIP_KN) & (steps > _LEAST_NM))
    if not fast.size:
        return []
    run = np.append(0, np.cumsum(steps))
    excursions: list[tuple[int, int]] = []
    for length in range(1, _LONGEST_SPIKE + 1):
        # Either the leg out or the leg back is fast, and the positions between them lie close together.
        out = np.union1d(fast, fast - length)
        out = out[(out >= 0) & (out + length < len(steps))]
        reach = np.minimum(steps[out], steps[out + length])
        is_compact = run[out + length] - run[out + 1] < reach / 2
        out = out[is_compact]
        reach = reach[is_compact]
        back = out + length

        bypass = track.miles(out, back + 1)
        bypass_kn = track.knots(bypass, out, back + 1)
        around_kn = np.fmax(speeds[out], speeds[back + 2])
        limit_kn = np.clip(_SUDDEN * np.fmax(around_kn, bypass_kn), FASTEST_SHIP_KN, FASTEST_KN)
        limit_kn[np.isnan(around_kn)] = FASTEST_KN
        is_sudden = np.fmax(speeds[out + 1], speeds[back + 1]) > limit_kn
        is_spike = is_sudden & (bypass < reach / 2) & (bypass_kn < FASTEST_KN)
        excursions += zip(out[is_spike].tolist(), (back[is_spike] + 1).tolist(), strict=True)
    return sorted(excursions)


def _without_a_fix(track: Track, steps: Floats) -> Bools:
    """Return which positions are the 0°, 0° of a receiver without a fix. A vessel that is there came from near by."""
    at_zero = (track.lat == 0) & (track.lon == 0)
    leaps_nm = steps[at_zero[:-1] != at_zero[1:]]
    others_nm = steps[~at_zero[:-1] & ~at_zero[1:]]
    if leaps_nm.size and others_nm.size and leaps_nm.min() > max(_LEAST_LEAP_TO_ZERO_NM, _SUDDEN * others_nm.max()):
        return at_zero
    return np.zeros_like(at_zero)


def _wild_ends(track: Track, steps: Floats, wrong: Bools) -> Bools:
    """Return the first or last few positions, if an impossible leg parts them from the rest.

    There is no way back to judge them by. Legs that touch a position which is already known to be `wrong` do not count.
    """
    count = len(track.lat)
    impossible = np.flatnonzero((_padded_speeds(track, steps)[1:-1] > FASTEST_KN) & (steps > _LEAST_NM))
    impossible = impossible[~wrong[impossible] & ~wrong[impossible + 1]]
    few = min(_LONGEST_SPIKE, count // 3)  # The rest must outnumber them.
    is_wild = np.zeros(count, bool)
    if impossible.size and impossible[0] < few:
        is_wild[: impossible[0] + 1] = True
    if impossible.size and impossible[-1] >= count - 1 - few:
        is_wild[impossible[-1] + 1 :] = True
    return is_wild


def spikes(track: Track, steps: Floats) -> Bools:
    """Return which positions are certainly wrong."""
    wrong = _without_a_fix(track, steps)
    for before, after in _excursions(track, steps):
        if not wrong[before]:
            wrong[before + 1 : after] = True
    return wrong | _wild_ends(track, steps, wrong)


def jumps(track: Track, steps: Floats) -> Bools:
    """Return which legs nothing could have made."""
    speeds = _padded_speeds(track, steps)
    limit = np.clip(_SUDDEN * np.fmax(speeds[:-2], speeds[2:]), FASTEST_AIRLINER_KN, FASTEST_KN)
    return (speeds[1:-1] > np.nan_to_num(limit, nan=FASTEST_KN)) & (steps > _LEAST_NM)


def strays(track: Track, steps: Floats) -> Ints:
    """Return the indices of positions far off a track whose other steps are short.

    Without times, they are only doubtful.
    """
    reach = np.minimum(steps[:-1], steps[1:])
    far = np.flatnonzero(reach > max(_LEAST_STRAY_NM, _LEAST_STRAY_STEPS * np.median(steps)))
    return far[track.miles(far, far + 2) < reach[far] / _SUDDEN] + 1


def mixes_vessels(track: Track, steps: Floats) -> bool:
    """Return whether a track leaps away and back at so many of its positions that they cannot all be faults."""
    fast = (_padded_speeds(track, steps)[1:-1] > FASTEST_SHIP_KN) & (steps > _LEAST_NM)
    out = np.flatnonzero(fast[:-1] & fast[1:])
    returns = track.miles(out, out + 2) < np.minimum(steps[out], steps[out + 1]) / 2
    return bool(returns.sum() > max(_FEW_LEAPS, _SHARE_OF_LEAPS * len(steps)))
