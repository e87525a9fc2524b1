import numpy as np
from pytest import approx

from navplot import lines, rhumb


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


def test_the_far_end_of_a_long_leg_is_not_taken_the_other_way_round():
    leg = rhumb.between(0, -85, 0, 85, earth="sphere")
    offset = lines.track_offset(leg, [1, -1], [105, -105])
    assert offset.along_track_nm == approx([190 * 60, -20 * 60])
    assert (offset.foot_lon, offset.foot_lat) == (approx([105, -105]), approx([0, 0]))


def test_a_crossing_astern_and_the_angle_of_cut():
    met = lines.crossing(0, 0, 90, 1, -2, 0, earth="sphere")
    assert (met.lon, met.distance_nm, met.other_distance_nm, met.angle) == approx((-2, -120, -60, 90))
    assert lines.crossing(0, 0, 10, 1, 2, 160).angle == approx(30)
