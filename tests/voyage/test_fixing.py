import math
from datetime import timedelta

import pytest
from pytest import approx

from navplot import InputError, NavplotWarning, NoAnswerError, rhumb, voyage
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


def test_the_runs_between_three_bearings_add_up():
    # East along the equator from 0°, to 6′ and then 10′, past a mark at 4′N 6′E.
    mark = (4 / 60, 6 / 60)
    taken = [Bearing(*mark, bearing) for bearing in (math.degrees(math.atan2(6, 4)), 0, 315)]
    by_time = {"speed_kn": 5, "durations": [timedelta(hours=1.5), timedelta(hours=1)], "set": 270, "drift_kn": 1}
    for runs in ({"runs_nm": [6, 4]}, by_time):
        found = voyage.fix(voyage.on_the_run(taken, 90, **runs), earth="sphere")
        assert (found.lat * 60, found.lon * 60, found.error_nm) == approx((0, 10, 0), abs=1e-4)
        assert found.ranges_nm == approx((52**0.5, 4, 32**0.5), abs=1e-4)
    with pytest.warns(NavplotWarning, match="speed_kn has no effect"):
        voyage.on_the_run(taken, 90, runs_nm=[6, 4], speed_kn=5)
    for runs in (
        {},
        {"runs_nm": [6]},
        {"runs_nm": [6, 4], "set": 0, "drift_kn": 1},
        {"durations": by_time["durations"]},
    ):
        with pytest.raises(InputError, match="between each bearing and the next"):
            voyage.on_the_run(taken, 90, **runs)


def test_a_fix_is_never_on_a_mark():
    with pytest.raises(InputError, match="run between them is missing"):
        voyage.fix([Bearing(10, -170, 40, 123), Bearing(10, 190, 100), Bearing(10, -170, 170)])
    with pytest.raises(NoAnswerError, match="on the mark of bearing 2"):
        voyage.fix([Bearing(0, 0.1, 90), Bearing(0, 0, 20)])


def test_a_fix_that_cannot_be_believed_is_doubted():
    with pytest.warns(NavplotWarning, match="mark of bearing 2 would be 180 NM off"):
        voyage.fix([Bearing(0, 0.1, 90), Bearing(3, 0, 0)], earth="sphere")
    with pytest.warns(NavplotWarning, match="bearings disagree"):
        voyage.fix([Bearing(0, 0.1, 90), Bearing(0.1, 0, 0), Bearing(-0.1, -0.1, 245)])
