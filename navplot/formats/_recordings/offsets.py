"""Measuring how far two clocks are apart. Each is an array of seconds, with NaN for the readings that it did not time.

An offset is what must be added to the other clock to get the main one.
"""

import numpy as np

from navplot._core.arrays import Floats, Ints
from navplot._core.instants import DAY_S, HOUR_S
from navplot.formats._recordings.readings import known, neighbours

# A message may wait some seconds before it is logged. Clocks agree if they differ by no more than this, which is less
# than the 18 s between GPS time and UTC.
TOLERANCE_S = 10
# An offset is the mean of about so many readings: enough to even out the waiting, and few enough to follow a drift.
_READINGS_AVERAGED = 1000


def within_half_a_day(seconds: Floats) -> Floats:
    """Return differences between times of day, taken the short way round the clock."""
    return (seconds + DAY_S / 2) % DAY_S - DAY_S / 2


def steady_offset(main_at: Ints, main_s: Floats, other_at: Ints, other_s: Floats, *, dated: bool) -> float:
    """Return the steady offset of two clocks that never time the same reading; or 0 if they agree, or it varies.

    The clocks' times are those of the readings `main_at` and `other_at`. A reading of the other clock agrees if it
    lies between the main one's before and after it. Unless both are `dated`, only the times of day are compared.
    """
    after: Ints = np.searchsorted(main_at, other_at)
    is_between = (after > 0) & (after < len(main_at))
    after = after[is_between]
    to_before = main_s[after - 1] - other_s[is_between]
    interval_s = main_s[after] - main_s[after - 1]
    if not dated:
        to_before = within_half_a_day(to_before)
        interval_s = interval_s % DAY_S
    # Across a long silence, almost any time would agree.
    is_close = (interval_s >= 0) & (interval_s <= HOUR_S)
    to_before = to_before[is_close]
    interval_s = interval_s[is_close]
    to_after = to_before + interval_s
    disagrees = (to_before > TOLERANCE_S) | (to_after < -TOLERANCE_S)
    if 2 * disagrees.sum() <= disagrees.size:
        return 0.0

    # Messages come in rounds. The clock that is heard first in the file is taken to be first in each round.
    offsets = to_after if other_at[0] < main_at[0] else to_before
    offset_s = float(np.median(offsets))
    is_steady = np.median(abs(offsets - offset_s)) <= max(TOLERANCE_S, np.median(interval_s))
    return offset_s if is_steady else 0.0


def _averaged(offsets: Floats) -> Floats:
    """Return each offset as the mean of its neighbours, but never across a step at which a clock was set."""
    is_step = np.append(True, abs(np.diff(offsets)) > TOLERANCE_S)
    stretch = np.cumsum(is_step) - 1
    starts = np.flatnonzero(is_step)
    lengths = np.diff(starts, append=len(offsets))
    # Each stretch between two steps is cut into blocks of like length.
    block_counts = np.maximum(lengths // _READINGS_AVERAGED, 1)
    blocks_before = np.cumsum(block_counts) - block_counts
    place = np.arange(len(offsets)) - starts[stretch]
    block = blocks_before[stretch] + place * block_counts[stretch] // lengths[stretch]
    means = np.bincount(block, offsets) / np.bincount(block)
    return np.round(means, 3)[block]  # No logger is finer than a millisecond.


def offsets_at(wanted: Ints, main_s: Floats, other_s: Floats) -> Floats:
    """Return the offset at the `wanted` readings, which the other clock timed. Some reading must have both times.

    It is that of the reading with both times which comes before or after, whichever is nearer by the other clock.
    """
    shared = known(main_s - other_s)
    offsets = _averaged(main_s[shared] - other_s[shared])
    before, after = neighbours(shared, wanted)
    since_s = abs(other_s[wanted] - other_s[shared[before]])
    until_s = abs(other_s[shared[after]] - other_s[wanted])
    return np.where(since_s <= until_s, offsets[before], offsets[after])
