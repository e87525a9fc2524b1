"""The nets against their sources' figures and their defining properties. `test_crosscheck` holds them against PROJ."""

import math

import numpy as np
import pytest
from pyproj import Proj
from pytest import approx

from navplot import Earth, InputError, great_circle, projections
from navplot.projections import NETS, Area, gauss, get_projection, globes, rank

AREAS = [(36, -80, 70, 0), (-60, 160, -20, -130)]


def inside(area, count=200):
    area, random = Area(*area), np.random.default_rng(1816)
    return random.uniform(area.south, area.north, count), (
        random.uniform(area.west, area.east, count) + 180
    ) % 360 - 180


def miles(net, one, other):
    """Geographic miles on the map."""
    return math.dist(net.forward(*one), net.forward(*other)) / 4


@pytest.mark.parametrize("area", AREAS)
@pytest.mark.parametrize("name", NETS)
def test_round_trip_and_what_is_kept(name, area):
    net, (lat, lon) = get_projection(name, area), inside(area)
    assert np.array(net.inverse(*net.forward(lat, lon))) == approx(np.array([lat, lon]), abs=1e-10)
    found = net.distortion(lat, lon)
    assert (found.angular_distortion.max() < 1e-7) == (net.keeps == "angles")
    assert (abs(found.scale_area - 1).max() < 1e-9) == (net.keeps == "areas")
    assert net.earth.name == ("wgs84" if name in ("mercator", "conformal-conic") else "sphere")


@pytest.mark.parametrize("name", NETS)
def test_the_whole_world_gives_numbers_or_nan_and_no_wrong_way_back(name):
    net = get_projection(name, AREAS[0])
    lat, lon = np.meshgrid(np.linspace(-90, 90, 19), np.linspace(-175, 175, 15))
    x, y = net.forward(lat, lon)
    assert not np.isinf(x + y + net.distortion(lat, lon).scale_area).any()
    assert net.inverse(x, y)[0][~np.isnan(x)] == approx(lat[~np.isnan(x)], abs=1e-5)
    if name not in ("mercator", "stereographic", "gnomonic", "conformal-conic"):
        assert math.isnan(net.inverse(0, 90_000)[0])


def test_raupach_6_stereographic_radii():
    net = get_projection("stereographic", earth="sphere", centre_lat=90)
    radii = np.hypot(*net.forward(np.arange(80, -1, -10), 0))
    printed = [87, 176, 272, 364, 470, 577, 705, 839, 1000]
    misprints = {272: 268, 470: 466, 705: 700}
    assert np.rint(1000 * radii / radii[-1]).tolist() == [misprints.get(value, value) for value in printed]


def test_raupach_17_la_hire_halves_the_radius_at_45():
    net = get_projection("la-hire")
    assert net.parameters["eye_distance"] == approx(1.7071068, abs=5e-8)
    assert net.forward(0, 45)[0] == approx(net.forward(0, 90)[0] / 2)


def test_raupach_19_trapezoid_is_true_on_its_edges_with_straight_meridians():
    net = get_projection("trapezoidal", (40, -10, 60, 10))
    assert net.distortion([40, 60], 7).scale_parallel == approx(1)
    assert np.diff(net.forward([40, 50, 60], 7), 2) == approx(0, abs=1e-9)


def test_raupach_21_and_24_cones():
    assert get_projection("delisle", (40, 0, 60, 20)).parameters["cone_constant"] * 60 == approx(45.73, abs=0.005)
    tangent = get_projection("tangent-conic", (40, 0, 60, 20)).parameters
    assert (tangent["middle_radius_nm"] / 60, tangent["cone_constant"] * 60) == approx((48.08, 45.96), abs=0.005)


def test_raupach_26_and_27_distances():
    assert miles(get_projection("bonne", true_lat=40), (10, -60), (60, 60)) == approx(1403.3, abs=0.05)
    assert great_circle.between(10, -60, 60, 60, earth="sphere").distance_nm / 4 == approx(1432.5, abs=0.05)
    assert miles(get_projection("sinusoidal"), (40, -10), (60, 10)) == approx(355.06, abs=0.005)


def test_raupach_30_murdoch_keeps_the_zones_area():
    net = get_projection("murdoch", (10, 0, 70, 20))
    assert net.parameters["delta"] == approx(17 + 16 / 60, abs=0.5 / 60)
    assert net.parameters["middle_radius_nm"] / 4 == approx(978.07, abs=0.005)
    on_map = 2 * math.pi * net.parameters["cone_constant"] * net.parameters["middle_radius_nm"] * 3600
    assert on_map == approx(
        2 * math.pi * (10800 / math.pi) ** 2 * (math.sin(math.radians(70)) - math.sin(math.radians(10)))
    )


def test_raupach_40_and_41():
    cone = get_projection("lambert-equal-area-conic", true_lat=40).parameters
    # Misprinted as 0.8113.
    assert (round(cone["cone_constant"], 4), round(cone["sector"], 2)) == (0.8214, 295.70)
    conformal = get_projection("conformal-conic", (30, 0, 60, 20), earth="sphere")
    assert conformal.parameters["cone_constant"] == approx(0.71557, abs=5e-6)


def test_eulers_cone_has_the_least_greatest_error():
    net = get_projection("euler", (40, 0, 70, 20))
    found = net.parameters
    assert found["cone_constant"] == approx(0.809827, abs=5e-7)
    assert (found["apex_beyond_pole"], found["worst_lat"]) == approx((4 + 53.5 / 60, 54 + 4.7 / 60), abs=0.05 / 60)
    assert (found["true_lat_1"], found["true_lat_2"]) == approx((43.98894, 65.06972), abs=5e-6)
    lat = np.array([40, 54 + 4.7 / 60, 70])
    errors = (net.distortion(lat, 10).scale_parallel - 1) * np.cos(np.radians(lat))
    assert errors == approx([0.00981, -0.00981, 0.00981], abs=5e-6)


def test_angular_distortion_matches_pyproj():
    theirs = Proj("+proj=bonne +lat_1=40 +R=1").get_factors(50, 10)
    assert get_projection("bonne", true_lat=40).distortion(10, 50).angular_distortion == approx(
        theirs.angular_distortion
    )


@pytest.mark.parametrize("name", ["delisle", "tangent-conic", "bonne", "murdoch", "albers", "euler", "conformal-conic"])
def test_a_cone_on_the_equator_is_refused(name):
    with pytest.raises(InputError, match="centred on the equator"):
        get_projection(name, (-20, 0, 20, 40))


def test_proj_strings_and_epsg_codes():
    # EPSG:2263 counts in feet.
    for code in ("EPSG:32618", "EPSG:2263", "+proj=moll +lon_0=-60"):
        net = get_projection(code, (40, -75, 42, -73))
        assert np.array(net.forward(40.7, -74)) * 1852 == approx(Proj(code, preserve_units=False)(-74, 40.7), abs=1e-3)
        assert net.inverse(*net.forward(40.7, -74)) == approx((40.7, -74))
    for code, cause in (("EPSG:4326", "not a map projection"), ("+proj=nothing", "does not know")):
        with pytest.raises(InputError, match=cause):
            get_projection(code)


def test_ranking():
    for by, keeps in (("area", "areas"), ("angle", "angles")):
        assert NETS[rank(AREAS[0], by=by)[0].name].keeps == keeps
    ratings = {rating.name: rating for rating in rank((0, 0, 60, 10), earth="sphere")}
    # Its scale runs from 1 to 2, which is 1.5 ± a third.
    assert ratings["mercator"].distance_error == approx(1 / 3)
    assert "equator" in rank((-10, 0, 10, 20))[-1].reason


def test_gauss_maps_are_mercator_and_the_polar_stereographic():
    lat, lon = inside((30, -100, 80, 100))
    assert np.array(gauss.ConformalMap(lambda w: w).forward(lat, lon)) * 1852 == approx(
        np.array(Proj("+proj=merc")(lon, lat)), rel=1e-9, abs=1e-3
    )
    polar = gauss.ConformalMap(lambda w: -2j * np.exp(1j * w), (30, -180, 90, 180), earth="sphere")
    assert polar.scale(lat, lon) == approx(2 / (1 + np.sin(np.radians(lat))))
    assert np.array(polar.inverse(*polar.forward(lat, lon))) == approx(np.array([lat, lon]))
    with pytest.raises(InputError, match="not analytic"):
        gauss.ConformalMap(np.conj)


def test_gauss_13_conformal_sphere():
    sphere = gauss.ConformalSphere(55.5, earth=Earth("Gauss's", 6376900, 1 / 303))
    assert 1 / (sphere.scale([58, 53]) - 1) == approx([528_900, 466_200], abs=50)
    assert (sphere.to_sphere(55.5), sphere.from_sphere(sphere.to_sphere(12))) == approx((55.5, 12))


def test_gauss_8_correction_recovers_a_conformal_distortion():
    def true(place):
        return (1.02 + 0.01j) * place + 1e-4 * place**2 + 3

    measured = np.array([0, 100, 40 + 90j])
    correct = gauss.ChartCorrection(*(np.column_stack([z.real, z.imag]) for z in (measured, true(measured))))
    assert complex(*correct(55, 20)) == approx(true(55 + 20j))


def edge(piece, lat, dlon):
    x, y = piece.forward(lat, piece.area.centre_lon + dlon)
    return np.hypot(np.diff(x), np.diff(y)).sum()


@pytest.mark.parametrize(
    ("kind", "options"),
    [("gores", {}), ("gores", {"gores": 18}), ("cone", {}), ("cone", {"conformal": True}), ("segner", {})],
)
def test_edges_to_be_glued_match(kind, options):
    net, along, rims = globes.pieces(kind, diameter_mm=120, **options), np.linspace(-0.5, 0.5, 4001), {}
    sides = {}
    for piece in net:
        area = piece.area
        for side in (-0.5, 0.5):
            sides.setdefault(area.south, []).append(
                edge(piece, area.centre_lat + along * (area.north - area.south), side * area.width)
            )
        for lat in {area.south, area.north} - {-90, 90}:
            rims.setdefault(round(lat, 9), []).append(edge(piece, lat, along * area.width))
    for lengths in (*sides.values(), *rims.values()):
        assert len(lengths) > 1
        assert np.ptp(lengths) < 0.001
    equator = sum(edge(piece, 0, along * piece.area.width) for piece in net if piece.area.south <= 0 < piece.area.north)
    assert equator == approx(120 * math.pi, abs=0.001)


def test_raupach_42_segners_body():
    net = {piece.name: piece for piece in globes.pieces("segner", diameter_mm=2)}
    x, y = net["northern cone"].forward(23 + 28 / 60, 180)
    assert math.hypot(x, y) == approx(1.3688, abs=5e-5)
    assert 2 * math.degrees(math.atan2(x, -y)) == approx(263.0, abs=0.05)
    assert np.hypot(*net["northern cap"].forward([90 - 23 - 28 / 60, 70], 0)) == approx(
        [0.4227, 0.9737 * math.tan(math.radians(20))], abs=5e-5
    )


def test_albers_is_true_on_the_parallels_that_the_manual_gives():
    half = math.radians(30)
    reach = math.cos(math.radians(40)) * math.sin(math.acos(math.sin(half) / half))
    expected = [math.degrees(math.asin(math.sin(math.radians(40)) + side * reach)) for side in (-1, 1)]
    parameters = projections.get_projection("albers", projections.Area(10, -20, 70, 20)).parameters
    assert [parameters["true_lat_1"], parameters["true_lat_2"]] == pytest.approx(expected)
