"""Bowditch is quoted from clay-good/geoprims."""

from datetime import date

import pytest
from pytest import approx

from navplot import InputError, NavplotWarning, compass


def test_bowditch_compass():
    instrument = compass.Compass(-7, -1.5)
    assert (instrument.convert(215).magnetic, instrument.convert(215).compass) == (222, 223.5)
    assert instrument.convert(223.5, "compass").true == 215


def test_a_deviation_card_works_both_ways_round_north():
    instrument = compass.Compass(0, compass.DeviationCard([(30, 4), (180, 0), (330, -2)]))
    assert instrument.convert(0, "compass").true == approx(1)
    assert instrument.convert(1).compass % 360 == approx(0, abs=1e-12)


def test_variation_matches_noaas_test_values_for_wmm2025():
    assert compass.variation(80, 0, date(2025, 1, 1)) == approx(1.28, abs=0.005)
    assert compass.variation(-80, -120, date(2025, 1, 1)) == approx(68.78, abs=0.005)
    with pytest.raises(InputError, match="outside the World Magnetic Model"):
        compass.variation(50, 0, date(1882, 1, 1))
    with pytest.warns(NavplotWarning, match="magnetic pole"):
        compass.variation(86, 140, date(2026, 1, 1))
