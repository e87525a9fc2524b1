"""The six problems. Bowditch's figures (2024) are second-hand, as quoted in clay-good/geoprims."""

import math
import tracemalloc

import numpy as np
import pyproj
import pytest
from hypothesis import assume, given, strategies as st
from pytest import approx

import navplot
from navplot import InputError, NoAnswerError, rhumb
from navplot.notation import format_course, format_position, parse_position

JFK, CHANGI = parse_position("40 38 23N 73 46 44W"), parse_position("1 21 33N 103 59 22E")


def test_rhumbsolve_manual(shaped):
    leg = rhumb.between(*map(shaped, JFK + CHANGI))
    assert leg.course == approx(103 + 34 / 60 + 58.2 / 3600, abs=0.05 / 3600)
    assert leg.distance_nm * 1852 == approx(18_523_563, abs=0.5)
    part = rhumb.destination(*JFK, leg.course, 2_000_000 / 1852)
    assert part.end_lat == approx(36 + 24 / 60 + 30.3 / 3600, abs=0.05 / 3600)
    assert part.end_lon == approx(-(51 + 28 / 60 + 26.4 / 3600), abs=0.05 / 3600)


def test_bowditch_mercator_sailing(shaped):
    ends = [shaped(value) for value in (32.245, -(66 + 28.9 / 60), 36 + 58.7 / 60, -(75 + 42.2 / 60))]
    leg = rhumb.between(*ends, method="mercator")
    assert leg.course == approx(301.8, abs=0.05)
    assert leg.distance_nm == approx(538.2, abs=0.05)
    assert rhumb.between(*ends).distance_nm == approx(537.3, abs=0.05)


def test_bowditch_mid_latitude_and_parallel_sailing():
    leg = rhumb.destination(15 + 17 / 60, 151 + 37 / 60, 70, 1253, method="mid-latitude")
    middle = math.radians(15 + 17 / 60 + 1253 * math.cos(math.radians(70)) / 120)
    assert leg.dlon * 60 == approx(1253 * math.sin(math.radians(70)) / math.cos(middle))
    # The book rounds each step, and so has 21.1′.
    assert format_position(leg.end_lat, leg.end_lon) == "22°25.6′N 172°21.2′E"
    for options in ({"earth": "sphere"}, {"method": "mercator"}, {"method": "plane"}):
        assert rhumb.between(49.5, 0, 49.5, 3.5, **options).distance_nm == approx(136.4, abs=0.05)


def test_bowditchs_rule_jumps_on_090():
    on, off = (rhumb.between(0, 0, end_lat, 10, method="mercator").distance_nm for end_lat in (0, 1e-9))
    assert on == approx(600)
    assert off == approx(600 / (1 - navplot.get_earth().eccentricity ** 2))


@pytest.mark.parametrize("course", [90, 89.999999, 90.000001])
def test_due_east_and_a_hair_off(shaped, course):
    assert rhumb.destination(shaped(35), 140, course, 50_000 / 1852).end_lon == approx(140.547716, abs=5e-7)


@pytest.mark.parametrize(
    ("ends", "course", "metres", "within"),
    [
        ((10, 170, 20, -170), "062.7°", 2_416_000, 500),
        ((44.391418, 8.917934, 44.391417, 8.917934), "180.0°", 0.111, 0.0005),
        ((0, 5, 90, 77), "000.0°", 10_001_965.729, 0.001),
        ((-90, 77, 0, 5), "000.0°", 10_001_965.729, 0.001),
        ((0, 90, 0, -90), "090.0°", math.pi * 6378137, 1e-6),
        ((0, -90, 0, 90), "090.0°", math.pi * 6378137, 1e-6),
        ((12, 180, 12, -180), "—", 0, 0),
    ],
)
def test_conventions(ends, course, metres, within):
    leg = rhumb.between(*ends)
    assert format_course(leg.course) == course
    assert leg.distance_nm * 1852 == approx(metres, abs=within)


def test_northward_is_zero_not_360():
    assert rhumb.between(1, 7, 2, 7).course == 0
    assert 0 <= rhumb.between(1, 7, 2, 7 - 1e-15).course < 360


def test_problem_3_goes_both_ways(shaped):
    east, west = rhumb.by_distance_and_latitude(shaped(10), 0, 120, 11, earth="sphere")
    assert east.course == approx(60)
    assert west.course == approx(300)
    assert east.end_lon == approx(-west.end_lon)
    assert len(rhumb.solve(10, 0, distance_nm=60, dlat=1, earth="sphere").solutions) == 1


def test_problem_5_winds_round_the_pole():
    leg = rhumb.by_course_and_longitude(0, 0, 80, 900, earth="sphere")
    assert leg.end_lat == approx(math.degrees(math.atan(math.sinh(math.radians(900) / math.tan(math.radians(80))))))
    assert (leg.dlon, abs(leg.end_lon)) == (900, 180)


@pytest.mark.parametrize(
    ("lat", "dlon", "distance_nm", "ends"),
    [
        (50, 40, 1400, []),
        (50, 40, 1600, [46.990905, 67.297930]),
        (-50, -40, 1600, [-46.990905, -67.297930]),
        (0, 90, 5500, [41.397698, -41.397698, 89.962803, -89.962803]),
        (10, 0, 60, [11, 9]),
    ],
)
def test_problem_6_has_every_answer(shaped, lat, dlon, distance_nm, ends):
    legs = rhumb.by_distance_and_longitude(shaped(lat), 0, distance_nm, dlon, earth="sphere")
    for leg, expected in zip(legs, ends + [math.nan] * (4 - len(ends)), strict=True):
        assert leg.end_lat == approx(expected, abs=5e-7, nan_ok=True)


def test_problem_6_finds_as_many_answers_as_a_fine_search():
    random = np.random.default_rng(6)
    isometric = np.linspace(-18.5, 18.5, 20_001)
    lats = np.degrees(np.arctan(np.sinh(isometric)))
    for lat, dlon, distance_nm in random.uniform([-89, 1, 100], [89, 400, 12_000], (150, 3)):
        start = math.asinh(math.tan(math.radians(lat)))
        lengths = 60 * abs(lats - lat) * np.hypot(1, math.radians(dlon) / (isometric - start))
        legs = rhumb.by_distance_and_longitude(lat, 0, distance_nm, dlon, earth="sphere")
        assert sum(leg.solved for leg in legs) == np.count_nonzero(np.diff(lengths > distance_nm))


@given(
    st.floats(-80, 80),
    st.floats(-180, 180),
    st.floats(-80, 80),
    st.floats(-179, 179),
    st.sampled_from(["wgs84", "sphere", "clarke1880"]),
    st.sampled_from(rhumb.METHODS),
)
def test_all_six_problems_agree(lat, lon, end_lat, dlon, earth, method):
    assume(abs(end_lat - lat) > 0.01 and abs(dlon) > 0.01)
    # The flat-Earth methods are not one-to-one on long legs.
    assume(method in ("exact", "mercator") or abs(dlon) < 40)
    options = {"earth": earth, "method": method}
    leg = rhumb.between(lat, lon, end_lat, lon + dlon, **options)
    values = {"course": leg.course, "distance_nm": leg.distance_nm, "end_lat": end_lat, "dlon": dlon}
    for first, second in ((a, b) for a in values for b in values if a < b):
        answer = rhumb.solve(lat, lon, **{first: values[first], second: values[second]}, **options)
        assert any(
            (found.course, found.distance_nm, found.end_lat, found.dlon) == approx(tuple(values.values()), abs=1e-4)
            for found in answer.solutions
        )


@pytest.mark.parametrize(
    ("start", "given", "reason"),
    [
        ((0, 0), {"course": 45, "distance_nm": 10_000}, "pole is reached after 7637.6 NM"),
        ((50, 0), {"course": 90, "dlat": 0}, "endless answers"),
        ((50, 0), {"course": 90, "dlat": 1}, "stays on its parallel"),
        ((50, 0), {"course": 10, "end_lat": 40}, "leads north"),
        ((50, 0), {"course": 10, "dlat": 41}, "passes the pole"),
        ((50, 0), {"distance_nm": 10, "end_lat": 51}, "along the meridian"),
        ((50, 0), {"course": 0, "dlon": 0}, "endless answers"),
        ((50, 0), {"course": 270, "dlon": 10}, "dlon of -350"),
        ((50, 0), {"distance_nm": 1400, "dlon": 40, "earth": "sphere"}, "least possible is 1484.1"),
        ((50, 0), {"distance_nm": 20_000, "dlon": 40}, "greatest possible"),
        ((90, 0), {"course": 135, "distance_nm": 10}, "every longitude meets"),
    ],
)
def test_a_missing_answer_is_explained(start, given, reason):
    with pytest.raises(NoAnswerError, match=reason):
        rhumb.solve(*start, **given)


def test_arrays_broadcast_across_blocks_and_pass_nan():
    lat = np.linspace(-80, 80, 9001)[:, None]
    legs = rhumb.destination(lat, [0, 100, np.nan], 45, 300)
    assert legs.end_lat.shape == (9001, 3)
    assert legs.end_lon[8500, 1] == approx(rhumb.destination(float(lat[8500, 0]), 100, 45, 300).end_lon, abs=1e-13)
    assert np.isnan(legs.end_lat[:, 2]).all()
    assert rhumb.between([], [], [], []).course.shape == (0,)
    assert all(type(value) is float for value in rhumb.between(1, 2, 3, 4).as_dict().values())


def test_a_leg_does_not_change_when_the_callers_array_does():
    lat = np.array([10.0, 20.0])
    leg = rhumb.between(lat, 0, 30, 0)
    lat[:] = 0
    assert leg.dlat.tolist() == [20, 10]


@pytest.mark.parametrize(
    "call",
    [
        lambda: rhumb.between(91, 0, 0, 0),
        lambda: rhumb.between([0, 1], [0, 1, 2], 0, 0),
        lambda: rhumb.between("50N", 0, 0, 0),
        lambda: rhumb.destination(0, math.inf, 0, 1),
        lambda: rhumb.destination(0, 0, 0, -1),
        lambda: rhumb.destination(0, 0, 0, 1, earth="flat"),
        lambda: rhumb.destination(0, 0, 0, 1, method="guess"),
        lambda: rhumb.solve(0, 0, course=1),
        lambda: navplot.Earth("inverse", 6378137, 298.257),
    ],
)
def test_impossible_arguments_raise(call):
    with pytest.raises(InputError):
        call()


def test_earths_match_pyprojs():
    from pyproj import Geod

    names = {
        "wgs84": "WGS84",
        "bessel": "bessel",
        "clarke1866": "clrk66",
        "wgs72": "WGS72",
        "international": "intl",
        "airy": "airy",
    }
    for ours, theirs in names.items():
        earth, geod = navplot.get_earth(ours), Geod(ellps=theirs)
        assert (earth.equatorial_radius_m, earth.flattening) == approx((geod.a, geod.f), rel=1e-12)


@pytest.mark.parametrize("count", [3, 2_100_000])
def test_a_leg_does_not_change_when_its_caller_reuses_an_array(count):
    lat, lon = np.full(count, 10.0), np.full(count, 20.0)
    view = lon[:]
    view.flags.writeable = False  # Read-only, but not what it is a view of.
    leg = rhumb.between(lat, view, 12, np.broadcast_to(lon[:1], count))
    lat[:], lon[:] = -50, -60
    assert [field[-1] for field in (leg.start_lat, leg.start_lon, leg.end_lon, leg.dlat)] == [10, 20, 20, 2]


def test_a_read_only_array_is_not_copied():
    lat = np.zeros(500_000)
    lat.flags.writeable = False
    tracemalloc.start()
    leg = rhumb.between(lat, lat, 1, 1)
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 1.1 * (leg.course.nbytes + leg.distance_nm.nbytes)


def test_a_methods_error_is_its_result_less_the_exact_one():
    """Mercator sailing takes a minute of latitude for a mile; on the equator it is 1842.9 m."""
    (error,) = rhumb.method_errors(rhumb.solve(0, 0, end_lat=-1, end_lon=0, method="mercator"))
    exact_nm = pyproj.Geod(ellps="WGS84").inv(0, 0, 0, -1)[2] / 1852
    assert (error.course, error.distance_nm) == pytest.approx((0, 60 - exact_nm))
