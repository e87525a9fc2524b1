"""Bowditch is quoted from clay-good/geoprims."""

import math

import pytest
from pytest import approx

from navplot import InputError, NoAnswerError, current


def test_bowditch_current_triangles():
    (made,) = current.solve(heading=80, speed_kn=10, set=140, drift_kn=2)
    # He measures these on a plot. By the cosine rule the speed is √124.
    assert (made.track, made.speed_made_good_kn) == approx((89, 11.2), abs=0.1)
    assert made.speed_made_good_kn == approx(math.sqrt(124))
    (steer,) = current.solve(track=95, speed_kn=12, set=170, drift_kn=2.5)
    assert steer.heading == approx(95 - math.degrees(math.asin(2.5 * math.sin(math.radians(75)) / 12)))
    assert steer.speed_made_good_kn == approx(12.4, abs=0.05)


def test_the_other_two_triangles():
    (needed,) = current.solve(track=0, speed_made_good_kn=4, set=90, drift_kn=3, leeway=5)
    assert (needed.heading, needed.speed_kn) == approx((360 - math.degrees(math.atan(0.75)) - 5, 5))
    (found,) = current.solve(heading=0, speed_kn=4, track=math.degrees(math.atan(0.75)), speed_made_good_kn=5)
    assert (found.set, found.drift_kn) == approx((90, 3))


def test_a_strong_current_gives_two_headings_or_none():
    both = current.solve(track=0, speed_kn=3, set=30, drift_kn=4)
    assert [way.speed_made_good_kn for way in both] == approx([12**0.5 + 5**0.5, 12**0.5 - 5**0.5])
    for set_ in (90, 180):
        with pytest.raises(NoAnswerError, match="too strong"):
            current.solve(track=0, speed_kn=3, set=set_, drift_kn=4)


def test_leeway_to_starboard_turns_the_track_clockwise_in_every_triangle():
    still = {"set": 0, "drift_kn": 0, "leeway": 10}
    assert current.solve(heading=20, speed_kn=5, **still)[0].track == approx(30)
    assert current.solve(track=30, speed_kn=5, **still)[0].heading == approx(20)
    assert current.solve(track=30, speed_made_good_kn=5, **still)[0].heading == approx(20)
    (found,) = current.solve(heading=350, speed_kn=4, track=0, speed_made_good_kn=6, leeway=10)
    assert (math.cos(math.radians(found.set)), found.drift_kn, found.leeway) == approx((1, 2, 10))


def test_a_current_that_just_holds_the_ship():
    (held,) = current.solve(heading=0, speed_kn=3, set=180, drift_kn=3)
    assert (math.isnan(held.track), held.speed_made_good_kn) == (True, 0)
    (abeam,) = current.solve(track=0, speed_kn=2, set=30, drift_kn=4)
    assert (abeam.heading, abeam.speed_made_good_kn) == approx((270, 12**0.5))


def test_too_strong_a_current_names_the_speed_that_would_do():
    for set_, needed in ((30, "2.00"), (150, "4.00"), (180, "4 kn")):
        with pytest.raises(NoAnswerError, match=f"need more than {needed}"):
            current.solve(track=0, speed_kn=1, set=set_, drift_kn=4)


def test_a_speed_beyond_belief_is_refused():
    with pytest.raises(NoAnswerError, match="3,000 kn"):
        current.solve(track=0, speed_made_good_kn=3001, set=0, drift_kn=1)
    assert current.solve(heading=0, speed_kn=3000, set=0, drift_kn=1)[0].speed_made_good_kn == 3001


def test_a_negative_drift_is_refused():
    with pytest.raises(InputError, match="drift"):
        current.solve(heading=0, speed_kn=5, set=90, drift_kn=-0.5)
