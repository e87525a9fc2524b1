"""The elementary functions that stand in for numpy's, against 50-digit arithmetic."""

import numpy as np
import pytest

from navplot._core.angles import course_of
from navplot._core.elementary import log1p, small_arctanh, small_tan
from tests.reference import mp

FRACTIONS = np.concatenate([np.linspace(0, 1, 1001)[1:], np.geomspace(1e-100, 1, 200)])


def worst_ulps(found, exact, arguments):
    return max(abs(mp.mpf(y) - exact(mp.mpf(x))) / np.spacing(abs(y)) for x, y in zip(arguments, found, strict=True))


@pytest.mark.parametrize("sign", [1, -1])
def test_small_tan(sign):
    x = sign * FRACTIONS * np.pi / 4
    assert worst_ulps(small_tan(x), mp.tan, x) < 2


@pytest.mark.parametrize("largest", [1e-6, 1e-3, 0.082, 0.164, 0.4])
def test_small_arctanh(largest):
    x = FRACTIONS * largest
    assert worst_ulps(small_arctanh(x, largest), mp.atanh, x) < 2


def test_log1p():
    x = np.concatenate([3 * FRACTIONS, 1 / FRACTIONS])
    assert worst_ulps(log1p(x), mp.log1p, x) < 2
    with np.errstate(invalid="ignore"):
        np.testing.assert_equal(log1p(np.array([0, np.inf, np.nan])), [0, np.inf, np.nan])


@pytest.mark.parametrize("zero", [0.0, -0.0])
def test_courses_are_exact_on_the_points_whatever_the_sign_of_zero(zero):
    east, north = [zero, 1, 1, 1, zero, -1, -1, -1, -1e-300, zero], [1, 1, zero, -1, -1, -1, zero, 1, 1, zero]
    np.testing.assert_equal(course_of(np.array(east), np.array(north)), [*range(0, 360, 45), 0, np.nan])
