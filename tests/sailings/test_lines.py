"""Great circles, crossings, the current triangle and the compass. Bowditch is quoted from clay-good/geoprims."""

import math
from datetime import date

import numpy as np
import pytest
from pyproj import Geod
from pytest import approx

from navplot import InputError, NavplotWarning, NoAnswerError, compass, current, great_circle, lines, rhumb


def test_bowditch_great_circle(shaped):
    circle = great_circle.between(shaped(-22), 116, -20, 31, earth="sphere")
    assert circle.distance_nm == approx(4693.5, abs=0.05)
    assert circle.initial_course == approx(253.0, abs=0.05)
    assert circle.final_course == approx(289.4, abs=0.05)


def test_the_vertex_is_the_highest_point():
    lon, lat = np.transpose(Geod(ellps="WGS84").npts(140, 35, -122, 37, 20_000))
    top = great_circle.vertex(35, 140, 37, -122)
    assert top.on_leg
    assert top.lat == approx(lat.max(), abs=1e-7)
    assert top.lon == approx(lon[lat.argmax()], abs=0.01)
    with pytest.raises(NoAnswerError, match="antipodes"):
        great_circle.vertex(10, 20, -10, -160)


def test_matlabs_crossing(shaped):
    met = lines.crossing(shaped(10), -56, 35, 0, -10, 310, earth="sphere")
    assert met.lat == approx(26.9774, abs=5e-5)
    assert met.lon == approx(-43.4088, abs=5e-5)
    assert np.isnan(lines.crossing(shaped(10), -56, 35, 0, -10, 215).lat).all()


def test_crossing_over_180():
    met = lines.crossing(0, 179, 90, -1, -178, 0, earth="sphere")
    assert (met.lat, met.lon, met.distance_nm, met.other_distance_nm) == approx((0, -178, 180, 60))


def test_cross_track_is_positive_to_starboard():
    leg = rhumb.between(0, 170, 0, -170, earth="sphere")
    offset = lines.track_offset(leg, [-1, 0.5], [-175, 169])
    assert offset.cross_track_nm == approx([60, -30])
    assert offset.along_track_nm == approx([900, -60])
    assert np.array(lines.position_along(leg, [900, -60])) == approx(np.array([[0, 0], [-175, 169]]))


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
