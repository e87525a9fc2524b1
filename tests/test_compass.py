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
    with pytest.raises(InputError, match="outside the models"):
        compass.variation(50, 0, date(1582, 1, 1))
    with pytest.warns(NavplotWarning, match="magnetic pole"):
        compass.variation(86, 140, date(2026, 1, 1))


@pytest.mark.parametrize(
    ("day", "expected"), [(date(2020, 1, 1), (-1.28, 0.16, 69.36)), (date(2022, 7, 2), (0.01, -0.06, 69.13))]
)
def test_an_earlier_date_takes_the_model_of_its_time(day, expected):
    """NOAA's test values for WMM2020, at its epoch and at 2022.5."""
    assert [compass.variation(*place, day) for place in ((80, 0), (0, 120), (-80, 240))] == approx(expected, abs=0.006)


def test_a_compass_may_have_its_own_date_which_a_voyages_replaces():
    instrument = compass.Compass("auto", date=date(2020, 1, 1))
    assert instrument.convert(10, position=(80, 0)).magnetic == approx(11.28, abs=0.005)
    assert instrument.convert(10, position=(80, 0), date=date(2025, 1, 1)).magnetic == approx(8.72, abs=0.005)
    for instrument_without, position in ((instrument, None), (compass.Compass("auto"), (80, 0))):
        with pytest.raises(InputError, match="needs a position and a date"):
            instrument_without.convert(10, position=position)


def test_the_models_first_and_last_days():
    assert all(abs(compass.variation(50, 0, day)) < 3 for day in (date(2010, 1, 1), date(2029, 12, 31)))
    for day in (date(1599, 12, 31), date(2030, 1, 1)):
        with pytest.raises(InputError, match="cover 1600 to 2029"):
            compass.variation(50, 0, day)


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ([(0, 1), (360, 2), (9, 0)], "two values"),
        ([(0, 1), (360, 1)], "at least two"),
        ([(0, 10), (10, 0)], "one magnetic heading"),
        ([(0, -6), (350, 5)], "one magnetic heading"),
    ],
)
def test_a_card_that_cannot_be_right_is_refused(entries, cause):
    with pytest.raises(InputError, match=cause):
        compass.DeviationCard(entries)


# As observed in London: none about 1660, and the most about 1818.
@pytest.mark.parametrize(
    ("year", "observed", "model"), [(1660, 0, "gufm1"), (1818, -24.5, "gufm1"), (1900, -16.5, "IGRF-14")]
)
def test_variation_in_the_past(year, observed, model):
    assert compass.variation(51.5, -0.1, date(year, 1, 1)) == approx(observed, abs=0.6)
    assert compass.variation_model(date(year, 1, 1)) == model


def test_variation_takes_arrays_of_places_and_dates():
    days = [date(1700, 1, 1), date(1950, 1, 1), date(2020, 1, 1)]
    singly = [compass.variation(lat, 20, day) for lat, day in zip((-30, 0, 30), days, strict=True)]
    assert compass.variation([-30, 0, 30], 20, days) == approx(singly)


def test_of_many_places_in_a_weak_field_the_first_is_named():
    with pytest.warns(NavplotWarning, match="86°00.0′N.* are in"):
        compass.variation([0, 86, 87], 140, date(2026, 1, 1))


def test_a_deviation_over_thirty_degrees_is_doubted():
    assert compass.check(130, 100, variation=0).deviation == 30
    with pytest.warns(NavplotWarning, match="a deviation of 31°"):
        compass.check(131, 100, variation=0)


def test_the_gyro_chain_adds_easterly_errors_on_the_way_to_true():
    card = compass.Compass(variation=-7, deviation=2)
    for course, north in ((359, "gyro"), (1, "true"), (8, "magnetic"), (6, "compass")):
        chain = compass.directions(course, north, compass=card, gyro_error=2)
        assert (chain.gyro, chain.true, chain.magnetic, chain.compass) == pytest.approx((359, 1, 8, 6))
