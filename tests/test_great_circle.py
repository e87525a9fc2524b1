"""Bowditch is quoted from clay-good/geoprims."""

import numpy as np
import pytest
from pyproj import Geod
from pytest import approx

from navplot import NoAnswerError, great_circle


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
