"""A boat's log is read anywhere on the earth: on the equator, the prime meridian, the date line and near a pole."""

import struct

import pytest
from pytest import approx

from navplot.formats import read_contents
from tests.formats.passage import canboat, content_of, date_and_time, unix
from tests.formats.test_fit import FIT_EPOCH, fit, message
from tests.formats.test_signalk import delta


def as_nmea2000(places):
    packed = (struct.pack("<ii", round(lat * 1e7), round(lon * 1e7)) for lat, lon in places)
    return content_of(canboat(minute, 129025, data) for minute, data in enumerate(packed))


def as_signalk(places):
    values = ({"latitude": lat, "longitude": lon} for lat, lon in places)
    return content_of(delta(minute, value=value) for minute, value in enumerate(values))


def as_fit(places):
    semicircles = 2**31 / 180
    records = (
        struct.pack("<Iii", unix(minute) - FIT_EPOCH, round(lat * semicircles), round(lon * semicircles))
        for minute, (lat, lon) in enumerate(places)
    )
    return fit(*(message(20, record) for record in records))


@pytest.mark.parametrize("written", [as_nmea2000, as_signalk, as_fit])
@pytest.mark.parametrize(
    "places",
    [
        [(0.002, -30), (0, -30), (-0.002, -30)],
        [(50, -0.002), (50, 0), (50, 0.002)],
        [(-17, 179.997), (-17, 179.999), (-17, -179.999)],
        [(89.996, 20), (89.997, 20), (89.998, 20)],
    ],
    ids=["equator", "prime meridian", "date line", "pole"],
)
def test_every_fix_is_kept(written, places):
    contents = read_contents(written(places))
    (track,) = contents.routes
    assert [(point.lat, point.lon) for point in track] == [approx(place, abs=1e-7) for place in places]
    assert contents.warnings == ()


@pytest.mark.parametrize("written", [as_nmea2000, as_signalk, as_fit])
def test_a_latitude_beyond_the_pole_is_no_fix(written):
    (track,) = read_contents(written([(89.996, 20), (90.001, 20), (89.998, 20)])).routes
    assert list(track.lat) == approx([89.996, 89.998], abs=1e-7)


def test_a_reckoned_position_on_the_prime_meridian_is_kept():
    by_dead_reckoning = 6 << 4

    def line(minute, lon):
        place = struct.pack("<qqqB", 50 * 10**16, round(lon * 1e16), 0, by_dead_reckoning)
        return canboat(minute, 129029, (b"\1" + date_and_time(minute) + place).ljust(43, b"\xff"))

    (track,) = read_contents(content_of([line(0, -0.002), line(1, 0), line(2, 0.002)])).routes
    assert list(track.lon) == approx([-0.002, 0, 0.002])
