"""Spreading the error of a reckoning over the days between two fixes."""

import math
from itertools import zip_longest

import numpy as np

from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Floats

# After so many days without an entry the ship has lain in port, and her reckoning starts afresh.
_LONGEST_PAUSE = 20.0


def runs_on(fix: Floats, account: Floats) -> bool:
    """Whether the account was kept up by itself, as it was beside a chronometer, and not put right at each fix.

    Then one error is much like the one before it, and the account's next step does not take the error in.
    """
    errors, steps = wrap_longitude(fix - account), wrap_longitude(np.diff(account))
    taken_in = (steps[1:-1] - (steps[:-2] + steps[2:]) / 2) * np.sign(errors[1:-2]) - abs(errors[1:-2]) / 2
    taken_in, errors = taken_in[~np.isnan(taken_in)], errors[~np.isnan(errors)]
    if len(errors) < 2 or (len(taken_in) > 1 and taken_in.mean() > 2 * taken_in.std() / math.sqrt(len(taken_in))):
        return False
    return len(errors) > 2 and bool(np.median(abs(np.diff(errors))) < 0.7 * np.median(abs(errors[1:])))


def spread(days: Floats, fix: Floats, reckoned: Floats, independent: bool) -> Floats:
    """The fixes, and between them the reckoning with its error shared out by time. NaN stands for what is not known."""
    best: Floats = np.where(np.isnan(fix), reckoned, fix)
    errors = wrap_longitude(fix - reckoned)
    for part in np.split(np.arange(len(days)), np.flatnonzero(abs(np.diff(days)) > _LONGEST_PAUSE) + 1):
        known = part[~np.isnan(best[part])]
        anchors = part[~np.isnan((errors if independent else fix)[part])]
        starts = sorted({*known[:1], *anchors})
        for start, end in zip_longest(starts, starts[1:]):
            between = np.arange(start + 1, part[-1] + 1 if end is None else end)
            between = between[np.isnan(fix[between])]
            first = np.nan_to_num(errors[start]) * independent
            last = first if end is None or math.isnan(errors[end]) else errors[end]
            span = days[end] - days[start] if end is not None else 0
            share = np.clip((days[between] - days[start]) / span, 0, 1) if span > 0 else 0
            best[between] += first + (last - first) * share
    return best
