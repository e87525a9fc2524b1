"""Bracketed root finding for many equations at once."""

from collections.abc import Callable

import numpy as np

from navplot._core.arrays import Floats

EPSILON = float(np.finfo(float).eps)
# Even plain halving reaches the last digit well within so many steps.
_MOST_STEPS = 200


def find_roots(
    function: Callable[..., Floats],
    bracket: tuple[Floats, Floats],
    values: tuple[Floats, Floats],
    arguments: tuple[Floats, ...],
    tolerance: Floats,
) -> Floats:
    """Return for each element the x in its bracket at which function(x, *arguments) is 0.

    It is NaN where the sign does not change.

    `values` are the function's values at the two ends. The method is Chandrupatla's (1997): inverse
    quadratic interpolation where that is safe, else bisection. Finished elements drop out.
    """
    changes = np.sign(values[0]) * np.sign(values[1]) < 0
    roots = np.full(changes.size, np.nan)
    index = np.flatnonzero(changes)
    newest, opposite, f_newest, f_opposite, tolerance, *rest = (
        np.broadcast_to(array, changes.shape)[changes] for array in (*bracket, *values, tolerance, *arguments)
    )
    # The first trial is the secant's, kept well inside the bracket.
    fraction = np.clip(f_newest / (f_newest - f_opposite), 0.1, 0.9)
    for _ in range(_MOST_STEPS):
        if not index.size:
            break
        trial = newest + fraction * (opposite - newest)
        f_trial = function(trial, *rest)
        same_side = (f_trial < 0) == (f_newest < 0)
        oldest = np.where(same_side, newest, opposite)
        f_oldest = np.where(same_side, f_newest, f_opposite)
        opposite = np.where(same_side, opposite, newest)
        f_opposite = np.where(same_side, f_opposite, f_newest)
        newest = trial
        f_newest = f_trial

        # The least step, as a share of the bracket. When it passes a half, the bracket is within the tolerance.
        least = (EPSILON * abs(newest) + tolerance) / abs(opposite - newest)
        fraction = _next_fraction(newest, opposite, oldest, f_newest, f_opposite, f_oldest)
        fraction = np.minimum(np.maximum(fraction, least), 1 - least)
        going = (least < 0.5) & (f_newest != 0)
        if not going.all():
            roots[index] = np.where(abs(f_newest) < abs(f_opposite), newest, opposite)
            keep = np.flatnonzero(going)
            index, newest, opposite, f_newest, f_opposite, fraction, tolerance, *rest = (
                array[keep] for array in (index, newest, opposite, f_newest, f_opposite, fraction, tolerance, *rest)
            )
    return roots.reshape(changes.shape)


def _next_fraction(a: Floats, b: Floats, c: Floats, fa: Floats, fb: Floats, fc: Floats) -> Floats:
    """Return how far from a towards b to try next, given a third point c beyond a, and the function's value at each."""
    along = (a - b) / (c - b)
    rise = (fa - fb) / (fc - fb)
    safe = (rise * rise < along) & ((1 - rise) ** 2 < 1 - along)
    quadratic = fa / (fb - fc) * (fc / (fb - fa) - (c - a) / (b - a) * fb / (fc - fa))
    return np.where(safe, quadratic, 0.5)
