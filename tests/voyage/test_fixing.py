import math

import pytest
from pytest import approx

from navplot import NavplotWarning, NoAnswerError, rhumb, voyage
from navplot.voyage import Bearing


def seen(ship, mark, error=0, **run):
    return Bearing(*mark, rhumb.between(*ship, *mark).course + error, **run)


def test_a_fix_from_bearings_over_180():
    ship, marks = (-16.8, 179.95), [(-16.7, -179.9), (-16.6, 179.9), (-16.9, 179.7)]
    two, three = (voyage.fix(seen(ship, mark) for mark in marks[:count]) for count in (2, 3))
    assert (two.lat, two.lon) == approx(ship, abs=1e-10)
    assert (two.error_nm, three.error_nm) == (None, approx(0, abs=1e-9))


def test_a_cocked_hat_has_the_error_of_its_size():
    # Three lines, 120° apart, each of which passes the ship at 10 NM · sin 1°.
    marks = [rhumb.destination(0, 0, bearing, 10, earth="sphere") for bearing in (0, 120, 240)]
    found = voyage.fix((Bearing(mark.end_lat, mark.end_lon, mark.course + 1) for mark in marks), earth="sphere")
    assert (found.lat, found.lon) == approx((0, 0), abs=1e-7)
    assert found.error_nm == approx(2 * 10 * math.sin(math.radians(1)), rel=1e-4)


def test_doubling_the_angle_on_the_bow():
    found = voyage.fix([Bearing(0, 0, 60, 90, 6), Bearing(0, 0, 30)], earth="sphere")
    assert found.ranges_nm[1] == approx(6, rel=1e-5)


def test_poor_bearings_get_a_message():
    with pytest.raises(NoAnswerError, match="parallel"):
        voyage.fix([Bearing(0, 0, 10), Bearing(0, 1, 190)])
    with pytest.raises(NoAnswerError, match="reciprocal"):
        voyage.fix([Bearing(0, 0, 135), Bearing(0, 1, 45)])
    with pytest.warns(NavplotWarning, match="cut at only 10"):
        voyage.fix([Bearing(0, 0, 355), Bearing(0, 0.1, 5)])
