"""Elementary functions on the narrow ranges that the rhumb line needs, to within two units in the last place.

numpy computes its own one element at a time, unless the processor has AVX-512. Arithmetic it vectorises everywhere.
"""

import math
from collections.abc import Sequence

import numpy as np

from navplot._core.arrays import Floats


def _polynomial(x: Floats, coefficients: Sequence[float]) -> Floats:
    """Return a polynomial by Horner's rule, highest power first. It works in place, to spare new arrays."""
    total = x * coefficients[0]
    for coefficient in coefficients[1:-1]:
        total += coefficient
        total *= x
    total += coefficients[-1]
    return total


def small_tan(x: Floats) -> Floats:
    """Return tan x within ±π/4, from Lambert's continued fraction x/(1 − x²/(3 − x²/(5 − … x²/17))).

    The fraction is multiplied out and x taken off it, so that rounding touches only the small excess.
    """
    squared = x * x
    tangent = _polynomial(squared, (-44.0, 12870.0, -810810.0, 11486475.0))
    tangent /= _polynomial(squared, (45.0, -13860.0, 945945.0, -16216200.0, 34459425.0))
    tangent *= squared
    tangent *= x
    tangent += x
    return tangent


def small_arctanh(x: Floats, largest: float) -> Floats:
    """Return atanh x for |x| up to `largest`, well under 1, by as much of its power series as that needs."""
    # Each term is smaller by the square, and those below the last digit are left out.
    terms = math.ceil(math.log(1e-16) / math.log(max(largest * largest, 1e-9)))
    squared = x * x
    total = _polynomial(squared, [1 / (2 * order + 1) for order in range(max(terms - 1, 2), 0, -1)])
    total *= squared
    total *= x
    total += x
    return total


def log1p(x: Floats) -> Floats:
    """Return ln(1 + x) for x from 0 to infinity, from the plain logarithm and what adding 1 rounded off."""
    rounded = 1 + x
    # fmax turns the NaN of ∞ − ∞ into a number; the logarithm is then infinite anyway.
    return np.log(rounded) + np.fmax((x - (rounded - 1)) / rounded, -1.0)
