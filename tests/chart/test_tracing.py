"""Dividing a route into steps, and choosing the area that holds it."""

import numpy as np
import pyproj
import pytest
from pytest import approx

from navplot import InputError
from navplot.chart._scene.tracing import Trace, extent_of, fitted_area, mercator_area, refuse_pole, trace
from navplot.chart._voyages.corridor import with_corridors
from navplot.earth import get_earth
from navplot.voyage import Route

SPHERE = get_earth("sphere")
# It counts in degrees of the equator.
MERCATOR = pyproj.Proj(proj="merc", R=180 / np.pi)


def height_of(south, north):
    return MERCATOR(0, north)[1] - MERCATOR(0, south)[1]


def test_a_route_is_traced_in_even_steps_through_its_waypoints():
    traced = trace(Route([(0, 10), (1, 10), (3, 10)]), SPHERE, step_nm=31)
    assert traced.lat == approx([0, 0.5, 1, 1.5, 2, 2.5, 3])
    assert traced.waypoints.tolist() == [0, 2, 6]
    assert len(trace(Route([(0, 10), (1, 10)]), SPHERE).lat) == approx(51, abs=1)


def test_a_leg_is_divided_only_if_it_is_longer_than_a_step():
    route = Route([(0, 179.9), (1, -179.9)])
    assert trace(route, SPHERE, step_nm=62).lon == approx([179.9, 180.1])
    assert trace(route, SPHERE, step_nm=60).lon == approx([179.9, 180, 180.1], abs=1e-4)
    assert trace(route[:1], SPHERE).waypoints.tolist() == [0]
    assert trace(Route([(5, 5), (5, 5)]), SPHERE).lat.tolist() == [5, 5]


def test_no_step_turns_through_more_than_a_degree_round_the_pole():
    route = Route([(89.9, 0), (89.9, 90), (89.9, 100)])
    assert np.diff(trace(route, SPHERE, step_nm=100).lon) == approx(np.ones(100))


def line(west, east, south=0, north=1):
    return Trace(np.array([south, north]), np.array([west, east]), np.arange(2))


@pytest.mark.parametrize(
    ("lines", "extent"),
    [
        ([line(170, 175, -3, 1), line(-178, -170, 0, 7)], (-3, 170, 7, 190)),
        ([line(-178, -170), line(170, 175)], (0, 170, 1, 190)),
        ([line(100, 120), line(-80, -62)], (0, 100, 1, 298)),
        ([line(100, 120), line(-78, -60)], (0, -78, 1, 120)),
        ([line(730, 740)], (0, 10, 1, 20)),
    ],
)
def test_lines_are_brought_together_the_short_way_round(lines, extent):
    assert extent_of(lines) == extent


def test_a_mercator_chart_ends_half_a_degree_from_either_pole():
    refuse_pole(-89.5, 89.5)
    with pytest.raises(InputError, match="reaches 89°36.0′S"):
        refuse_pole(-89.6, 10)
    with pytest.raises(InputError, match="reaches 89°36.0′N"):
        refuse_pole(-10, 89.6)


@pytest.mark.parametrize(("south", "north"), [(40, 46), (-46, -40)])
def test_the_margin_is_a_share_of_the_longer_side_all_round(south, north):
    area = mercator_area((south, 170, north, 180), SPHERE, margin=0.1)
    assert (area.west % 360, area.width) == approx((169, 12))
    assert (height_of(area.south, south), height_of(north, area.north)) == approx((1, 1))


@pytest.mark.parametrize(("extent", "shape"), [((50, 0, 50, 10), 0.5), ((40, 5, 50, 5), 1.15)])
def test_a_chart_is_widened_to_a_shape_that_suits_a_page(extent, shape):
    area = mercator_area(extent, SPHERE)
    assert height_of(area.south, area.north) / area.width == approx(shape)
    assert area.centre_lon == approx(5)


@pytest.mark.parametrize("lat", [0, 60])
def test_one_position_gets_some_miles_round_it_and_a_few_metres_get_a_cable(lat):
    def miles_high(extent):
        area = mercator_area(extent, SPHERE, margin=0.5)
        return 60 * (area.north - area.south)

    assert miles_high((lat, 0, lat, 0)) == approx(70, abs=2)
    assert miles_high((lat, 0, lat + 1e-6, 0)) == approx(0.35, abs=0.02)
    assert miles_high((lat, 0, lat, 1e-6)) == approx(0.35, abs=0.02)


def test_only_a_voyage_round_the_world_gets_more_than_one_turn():
    assert mercator_area((0, 0, 1, 340), SPHERE).width == 360
    assert mercator_area((0, 20, 1, 380), SPHERE).width == approx(360 + np.degrees(0.5))
    assert mercator_area((-89, 0, 89, 1), SPHERE).width == approx(360)


@pytest.mark.parametrize("side", [1, -1])
def test_the_margin_goes_no_more_than_half_way_to_the_pole(side):
    def highest(lat):
        area = mercator_area((side * lat, 0, side * lat, 300), SPHERE)
        return max(side * area.south, side * area.north)

    assert (highest(70), highest(86)) == (82, 88)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(
    ("lowest", "highest", "dlon", "edge"),
    [(70, 84.5, 10, 67), (50, 60, 151, 44), (40.5, 60, 200, 33.075), (-19.5, 85, 0, -35.925), (89.99, 90, 0, 89.97)],
)
def test_a_voyage_near_or_far_round_a_pole_gets_its_cap(side, lowest, highest, dlon, edge):
    south, north = sorted((side * lowest, side * highest))
    area = fitted_area((south, 80 - dlon / 2, north, 80 + dlon / 2), SPHERE)
    assert sorted((side * area.south, side * area.north)) == approx([edge, 90])
    assert (area.width, area.centre_lon) == (360, 90)


@pytest.mark.parametrize("extent", [(70, 0, 84, 10), (50, 10, 60, 160), (40, 0, 60, 200), (-60, 0, -40, 200)])
def test_any_other_voyage_is_framed_as_on_a_mercator_chart(extent):
    assert fitted_area(extent, SPHERE) == mercator_area(extent, SPHERE)


def test_no_other_projection_shows_more_than_the_world():
    from_afar = fitted_area((-20, 10, 85, 30), SPHERE)
    assert (from_afar.south, from_afar.north, from_afar.width, from_afar.centre_lon) == (-90, 90, 360, 20)
    round_the_world = fitted_area((0, 0, 10, 332), SPHERE), fitted_area((0, 0, 10, 360), SPHERE)
    assert [(area.width, area.centre_lon % 360) for area in round_the_world] == [(360, 166), (360, 180)]


@pytest.mark.parametrize(
    ("extent", "limit_nm", "widened"),
    [
        ((58, 10, 59.5, 11), 30, (57.5, 9, 60, 12)),
        ((-59.5, 10, -58, 11), 30, (-60, 9, -57.5, 12)),
        ((59, 10, 59.5, 10.2), 600, (58.5, 9, 60, 11.2)),
        ((59.5, 10, 59.5, 10.5), 600, (59, 9, 60, 11.5)),
        ((0, 10, 1, 369.5), 60, (-1, 9.75, 2, 369.75)),
        ((0, 0, 1, 400), 60, (-1, 0, 2, 400)),
        ((84, 0, 84.9, 9), 30, (84, 0, 84.9, 9)),
    ],
)
def test_the_frame_makes_room_for_the_widest_limit(extent, limit_nm, widened):
    route = Route([(0, 0), (1, 1)])
    routes = [route.with_limits(xtd_port_nm=1, xtd_starboard_nm=limit_nm), route]
    assert with_corridors(extent, routes) == approx(widened)
    assert with_corridors(extent, [route]) == extent
