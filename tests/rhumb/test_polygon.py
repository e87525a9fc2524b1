import math

import pytest
from pytest import approx

from navplot import InputError, rhumb

# Corners, and the metres and square metres that GeographicLib's `Planimeter -R -p 9` gives. Clockwise is negative.
PLANIMETER = [
    ([(32.3, -64.8), (25.8, -80.1), (18.5, -66.1)], 4842152.518818308, 1125738021178.5552),
    ([(10, 170), (-20, 175), (-5, -160), (30, -170)], 13595253.640286282, 10545005048088.6582),
    ([(70, 0), (75, 120), (60, -120)], 14948488.214768684, 18154579221838.8125),
    ([(-60, 0), (-85, 100), (-70, -150), (-65, -60)], 13723279.461823864, -13969105367860.3438),
    ([(50, -4), (50.001, -4), (50, -3.999)], 315.258047882, -3987.3123),
    ([(-80, 0), (85, 170), (0, 20)], 42076391.969534554, 57672321395476.8750),
]


@pytest.mark.parametrize(("corners", "perimeter_m", "area_m2"), PLANIMETER)
def test_against_planimeter(corners, perimeter_m, area_m2):
    for way in (1, -1):
        found = rhumb.polygon(*zip(*corners[::way], strict=True))
        assert found.area_km2 * 1e6 == approx(abs(area_m2), rel=1e-12, abs=1e-3)
        assert found.perimeter_nm * 1852 == approx(perimeter_m, rel=1e-12, abs=1e-6)
        assert found.clockwise == (way * area_m2 < 0)


def test_an_octant_with_a_corner_at_the_pole():
    found = rhumb.polygon([0, 0, 90], [0, 90, 33], earth="sphere")
    assert (found.area_nm2, found.perimeter_nm) == approx((10800**2 / math.pi / 2, 3 * 5400))


def test_too_few_corners_and_a_crossed_outline(navplot):
    with pytest.raises(InputError, match="three corners"):
        rhumb.polygon([0, 1], [0, 1])
    assert "crosses itself" in navplot("area 0,0 1,1 0,1 1,0").err
    assert not navplot("area 0,0 0,1 1,1 1,0").err
