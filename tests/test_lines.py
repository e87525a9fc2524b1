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
