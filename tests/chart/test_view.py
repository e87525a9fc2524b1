"""From positions to the map: what a projection can show, and cutting lines and rings to that."""

import numpy as np
import pyproj
import pytest
import shapely
from pytest import approx

from navplot import InputError
from navplot.chart._scene.region import region_of
from navplot.chart._scene.view import View, joined, rings_of, step_lengths
from navplot.projections import WORLD, Area, get_projection
from tests.chart.drawn import broken

SPHERE = pyproj.Geod(a=180 / np.pi, f=0)  # Its distances are degrees.
BOX = shapely.box(-10, 20, 30, 50)
DIAMOND = shapely.Polygon([(-10, 0), (0, -10), (10, 0), (0, 10)])


def flat(region=BOX, centre_lon=0.0, straight=True):
    """Return a view whose map coordinates are dlon and latitude."""
    return View(lambda lat, dlon: (dlon, lat), centre_lon, region, straight=straight)


def rows(*points):
    return np.array(points, float)


def ring_of(shape):
    return shapely.get_coordinates(shape.exterior)


def area_of(rings):
    return sum(shapely.Polygon(ring).area * (-1 if is_hole else 1) for ring, is_hole in rings)


def test_lines_are_joined_with_a_break_that_has_no_length():
    line = joined([rows((0, 0), (3, 4)), rows((9, 9), (9, 11))])
    assert step_lengths(line).tolist() == [5, 0, 0, 2]
    assert joined([]).shape == (0, 2)


def test_the_rings_of_a_shape_tell_its_holes_and_leave_out_its_lines():
    pierced = BOX.difference(shapely.box(0, 30, 5, 35)).difference(shapely.box(10, 30, 15, 35))
    shape = shapely.GeometryCollection([shapely.MultiPolygon([pierced]), DIAMOND.boundary, shapely.Polygon()])
    assert [is_hole for _, is_hole in rings_of(shape)] == [False, True, True]


def test_the_box_of_a_view_counts_from_greenwich():
    view = flat(centre_lon=100)
    assert (view.box(), view.box(1)) == ((20, 90, 50, 130), (19, 89, 51, 131))


@pytest.mark.parametrize("turns", [-2, -1, 0, 1])
@pytest.mark.parametrize("west", [-200, 150])
def test_a_line_is_moved_by_whole_turns_on_to_the_map(turns, west):
    view = flat(shapely.box(west, 0, west + 100, 10), centre_lon=40)
    for start in (west - 130, west + 220):  # Each is just nearer to the map than its copy on the other side.
        lon = 40 + 360 * turns + np.array([start, start + 10.0])
        assert view.centred(np.array([1.0, 2]), lon).tolist() == [[start, 1], [start + 10, 2]]


def test_a_point_is_on_the_map_to_its_very_edge_and_from_any_turn():
    view = flat(shapely.box(150, 20, 210, 50))
    on = view.points(rows((150, 20), (210, 50), (-160, 30), (520, 30), (150 - 1e-12, 20 - 1e-12)))
    assert on == approx(rows((150, 20), (210, 50), (200, 30), (160, 30), (150, 20)))
    assert np.isnan(view.points(rows((149.9, 30), (210.1, 30), (180, 19.9), (180, 50.1)))).all()


def test_on_a_map_of_more_than_a_turn_a_point_stays_on_its_own_copy():
    points = rows((-200, 0), (200, 0), (-200 - 1e-12, 0), (200 + 1e-12, 0))
    assert flat(shapely.box(-200, -9, 200, 9)).points(points) == approx(points)


def test_a_latitude_a_hair_beyond_the_pole_is_the_pole():
    assert flat().project(rows((0, 90.001), (0, -90.001))).tolist() == [[0, 90], [0, -90]]


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("middle", [0, 70])
def test_a_line_goes_off_one_edge_and_comes_in_at_the_other_at_the_same_height(way, middle):
    view = flat(shapely.box(middle - 180, -50, middle + 180, 50))
    line = rows((160, 0), (170, 10), (210, 30), (400, 30), (530, 30), (550, 20)) * [way, 1] + [middle, 0]
    first, second, third = (part * [way, 1] for part in broken(view.track(line) - [middle, 0]))
    assert first == approx(rows((160, 0), (170, 10), (180, 15)))
    assert second == approx(rows((-180, 15), (-150, 30), (40, 30), (170, 30), (180, 25)))
    assert third == approx(rows((-180, 25), (-170, 20)))


def test_a_line_that_fits_a_wide_map_is_not_broken():
    line = rows((-200, 0), (0, 1), (200, 2))
    assert flat(shapely.box(-200, -9, 200, 9)).track(line) == approx(line)


@pytest.mark.parametrize("start", [-14.25, -4.25])
def test_a_line_is_cut_where_it_meets_a_slanting_edge(start):
    across = np.arange(start, 15)
    there_and_back = rows(*((x, 2) for x in across), *((x, -5) for x in across[across > 0][::-1]))
    there, back = broken(flat(DIAMOND, straight=False).track(there_and_back))
    assert there[[0, -1]] == approx(rows((max(start, -8), 2), (8, 2)), abs=1e-5)
    assert back[[0, -1]] == approx(rows((5, -5), (0.75, -5)), abs=1e-5)


def test_only_a_curved_view_divides_its_lines():
    lines = [rows((0, 30), (20, 30)), rows((5, 25)), rows((90, 0), (95, 0))]
    assert [len(part) for part in flat().clipped(lines)] == [2]
    (part,) = flat(straight=False).clipped(lines)
    assert 40 / 400 < step_lengths(part).max() < 40 / 250
    (part,) = flat(shapely.box(-180, -90, 180, 90), straight=False).clipped(lines[:1])
    assert step_lengths(part).max() <= 0.5
    assert flat().clipped(lines[1:]) == flat().clipped(lines[1:2]) == []


@pytest.mark.parametrize("seed", range(8))
def test_rings_are_cut_to_the_map_as_shapely_cuts_them(seed):
    random = np.random.default_rng(seed)
    angles = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    corners = random.uniform(4, 30, 12)[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    star = shapely.Polygon(corners + random.uniform((-10, 20), (30, 50)))
    cut = flat().cut(ring_of(star))
    assert cut[0] == approx(cut[-1])
    assert shapely.Polygon(cut).area == approx(star.intersection(BOX).area)
    for region in (BOX, shapely.Point(10, 35).buffer(15)):
        filled = flat(region, straight=False).filled([(ring_of(star), False)])
        assert area_of(filled) == approx(star.intersection(region).area)


@pytest.mark.parametrize("corner", [(-11, 30), (29, 30), (0, 19), (0, 49)])
def test_an_island_on_any_edge_is_cut_in_half(corner):
    island = ring_of(shapely.box(*corner, *np.add(corner, 2)))
    assert area_of(flat().filled([(island, False)])) == approx(2)


def test_a_lake_stays_a_hole_and_land_off_the_map_is_dropped():
    rings = [(ring_of(shapely.box(20, 30, 40, 40)), False), (ring_of(shapely.box(28, 32, 32, 34)), True)]
    assert area_of(flat().filled(rings)) == approx(100 - 4)
    assert flat().filled([(ring_of(shapely.box(60, 30, 70, 40)), False)]) == []


def test_a_long_edge_bends_with_the_map():
    view = View(lambda lat, dlon: (dlon, lat + dlon**2 / 10), 0.0, BOX)
    for island in (shapely.box(-5, 30, 5, 30.1), shapely.box(-5, 30, 5, 40)):
        ((ring, _),) = view.filled([(ring_of(island), False)])
        assert ring[:, 1].min() == approx(30, abs=0.01)


def test_a_map_that_meets_itself_round_the_pole_has_no_seam():
    area = Area(60, -180, 90, 180)
    outline = View.of(get_projection("stereographic", area), area).outline
    assert outline.length**2 / outline.area == approx(4 * np.pi, rel=1e-3)


@pytest.mark.parametrize("centre_lat", [-90, -50, 0, 0.5, 20, 90])
@pytest.mark.parametrize("name", ["orthographic", "stereographic"])
def test_the_world_on_a_disc_is_the_hemisphere_round_its_centre(name, centre_lat):
    region = region_of(get_projection(name, centre_lat=centre_lat, centre_lon=0, earth="sphere"), WORLD)
    lon, lat = np.random.default_rng(0).uniform((-180, -90), (180, 90), (2000, 2)).T
    away = SPHERE.inv(np.zeros(2000), np.full(2000, centre_lat), lon, lat)[2]
    is_clear = abs(away - 90) > 0.1
    assert (shapely.contains_xy(region, lon, lat) == (away < 90))[is_clear].all()


@pytest.mark.parametrize("centre_lat", [-30, 0, 10, 60])
@pytest.mark.parametrize("name", ["gnomonic", "stereographic"])
def test_less_than_the_world_is_shown_out_to_a_circle_round_the_centre(name, centre_lat):
    projection = get_projection(name, centre_lat=centre_lat, centre_lon=0, earth="sphere")
    region = region_of(projection, Area(-90, -179.9, 90, 179.9))
    lon, lat = np.random.default_rng(0).uniform((-179, -90), (179, 90), (3000, 2)).T
    away = SPHERE.inv(np.zeros(3000), np.full(3000, centre_lat), lon, lat)[2]
    is_shown = shapely.contains_xy(region, lon, lat)
    assert away[is_shown].max() == approx(away[~is_shown].min(), abs=2)
    assert (away[is_shown].max() > 90) == (name == "stereographic")


def test_an_equal_area_disc_shows_more_than_a_hemisphere():
    region = region_of(get_projection("lambert-azimuthal", WORLD), WORLD)
    assert shapely.contains_xy(region, [-140, 140], 0).all()


@pytest.mark.parametrize("side", [1, -1])
def test_an_area_across_the_back_of_a_map_is_shown_at_both_edges(side):
    west, east = sorted((side * 160, side * 190))
    region = region_of(get_projection("sinusoidal", centre_lon=0), Area(0, west, 10, east))
    parts = sorted(sorted(side * np.array(part.bounds[::2])) for part in shapely.get_parts(region))
    assert parts == [[-180, -170], [160, 180]]


def test_a_projection_from_proj_is_probed_for_its_horizon():
    region = region_of(get_projection("+proj=ortho +lat_0=0 +lon_0=0"), Area(-60, -60, 60, 120))
    assert region.bounds == approx((-60, -60, 90, 60), abs=0.76)
    assert region.area == approx(150 * 120, rel=0.01)
    whole = region_of(get_projection("+proj=moll"), Area(-60, -60, 60, 120))
    assert whole.equals(shapely.box(-60, -60, 120, 60))


def test_a_projection_from_proj_is_not_drawn_across_its_cuts_or_where_it_runs_away():
    interrupted = region_of(get_projection("+proj=igh"), WORLD)
    assert shapely.intersects_xy(interrupted, [-40, -30, -50], 60).tolist() == [False, True, True]
    gnomonic = region_of(get_projection("+proj=gnom +lat_0=90 +R=6371000"), Area(1, -180, 90, 180))
    assert 5 < gnomonic.bounds[1] < 15


@pytest.mark.parametrize("name", ["+proj=ortho +lat_0=90", "orthographic"])
def test_an_area_wholly_out_of_sight_is_refused(name):
    parameters = {} if "+" in name else {"centre_lat": 90}
    with pytest.raises(InputError, match="shows nothing of the area"):
        region_of(get_projection(name, **parameters), Area(-40, 0, -30, 10))
