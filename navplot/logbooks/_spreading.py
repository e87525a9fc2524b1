"""Spreading the error of a reckoning over the days between two fixes."""

import math
from itertools import zip_longest

import numpy as np

from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Floats

# After so many days without an entry the ship has lain in port, and her reckoning starts afresh.
_LONGEST_PAUSE = 20.0


def runs_on(fix: Floats, account: Floats) -> bool:
    """Return whether the account was kept up by itself, as it was beside a chronometer, and not put right at each fix.

    Then each error is much like the one before it, and the account's next step does not take the error in.
    """
    errors = wrap_longitude(fix - account)
    steps = wrap_longitude(np.diff(account))
    # A step that takes in an error differs from the mean of its neighbours by that error. This is positive if it does
    # so by more than half.
    surplus = steps[1:-1] - (steps[:-2] + steps[2:]) / 2
    taken_in = surplus * np.sign(errors[1:-2]) - abs(errors[1:-2]) / 2
    taken_in = taken_in[~np.isnan(taken_in)]
    errors = errors[~np.isnan(errors)]
    if len(errors) < 3:
        return False
    # It takes two standard errors to show that the account was put right.
    if len(taken_in) > 1 and taken_in.mean() > 2 * taken_in.std() / math.sqrt(len(taken_in)):
        return False
    # Unrelated errors would differ from one day to the next by more than their own size.
    return bool(np.median(abs(np.diff(errors))) < 0.7 * np.median(abs(errors[1:])))


def spread(days: Floats, fix: Floats, reckoned: Floats, independent: bool) -> Floats:
    """Return one coordinate for each day: the fix, or else the reckoning with its share of the error, by time.

    NaN stands for what is not known. An `independent` reckoning carries its error on past a fix; any other starts
    afresh there.
    """
    best: Floats = np.where(np.isnan(fix), reckoned, fix)
    errors = wrap_longitude(fix - reckoned)
    is_anchor = ~np.isnan(errors if independent else fix)
    for passage in np.split(np.arange(len(days)), np.flatnonzero(abs(np.diff(days)) > _LONGEST_PAUSE) + 1):
        known = passage[~np.isnan(best[passage])]
        starts = sorted({*known[:1], *passage[is_anchor[passage]]})
        for start, end in zip_longest(starts, starts[1:]):
            between = np.arange(start + 1, passage[-1] + 1 if end is None else end)
            between = between[np.isnan(fix[between])]
            first_error = np.nan_to_num(errors[start]) if independent else 0.0
            correction = first_error
            if end is not None and not math.isnan(errors[end]) and days[end] > days[start]:
                share = np.clip((days[between] - days[start]) / (days[end] - days[start]), 0, 1)
                correction = first_error + (errors[end] - first_error) * share
            best[between] += correction
    return best
