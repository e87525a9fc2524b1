"""The nautical time zones: each reaches 7½° either side of a multiple of 15°."""

from datetime import timedelta

import pytest

from navplot import geodata


@pytest.mark.parametrize(
    ("lon", "hours"),
    [(-7.4, 0), (-7.6, -1), (7.4, 0), (7.6, 1), (-127.4, -8), (-127.6, -9), (172.6, 12), (-172.6, -12), (-172.4, -11)],
)
def test_a_zone_at_sea_is_that_of_the_nearest_meridian(lon, hours):
    assert geodata.zone_for("local", -58, lon).utcoffset(None) == timedelta(hours=hours)
