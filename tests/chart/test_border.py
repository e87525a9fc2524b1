"""The graticule, its labels, the graduated border and the scale bar: all that a position or a distance is read from."""

import itertools
import re

import numpy as np
import pyproj
import pytest
import shapely
from matplotlib.text import Text
from pytest import approx

from navplot.chart._layers import border, graticule
from navplot.chart._layers.graticule import Grid
from navplot.chart._layers.scale_bar import draw_scale_bar
from navplot.chart._scene.labels import Labels
from navplot.projections import get_projection
from navplot.voyage import Route
from tests.chart.drawn import Flat, bearing, plot

DEGREE = 6000  # Steps are in hundredths of a minute.
MINUTE = 100


def degrees_in(label):
    degrees, minutes, side = re.fullmatch(r"(\d+)°(?:([\d.]+)′)?([NSEW]?)", label).groups()
    size = int(degrees) + float(minutes or 0) / 60
    return -size if side in ("S", "W") else size


@pytest.mark.parametrize(
    ("degrees", "step", "latitude", "longitude"),
    [
        (5, DEGREE, "5°N", "5°E"),
        (-5.5, 30 * MINUTE, "5°30′S", "5°30′W"),
        (5.05, MINUTE, "5°03′N", "5°03′E"),
        (5 + 59.5 / 60, 50, "5°59.5′N", "5°59.5′E"),
        (5 + 59.1 / 60, 10, "5°59.1′N", "5°59.1′E"),
        (-0.01 / 60, 1, "0°00.01′S", "0°00.01′W"),
        (0.01 / 60, 1, "0°00.01′N", "0°00.01′E"),
        (0, 30 * MINUTE, "0°00′", "0°00′"),
    ],
)
def test_a_label_has_the_figures_that_its_step_needs(degrees, step, latitude, longitude):
    count = round(degrees * DEGREE)
    assert graticule._label(count, graticule.LATITUDE, step) == latitude
    assert graticule._label(count + 360 * DEGREE, graticule.LONGITUDE, step) == longitude


def test_every_step_is_a_round_part_of_a_degree_or_of_a_right_angle():
    steps = graticule.ROUND_STEPS
    assert all(DEGREE % step == 0 or (step % DEGREE == 0 and 180 * DEGREE % step == 0) for step in steps)
    assert all(1 < larger / smaller <= 2.5 for smaller, larger in itertools.pairwise(steps))


@pytest.mark.parametrize(
    "area", [(-40, 170, -30, 190), (50.1, -5.1, 50.2, -4.95), (-0.02, 179.97, 0.02, 180.03), (-70, -180, 70, 180)]
)
@pytest.mark.parametrize(("prime_meridian", "prime_lon"), [("greenwich", 0), ("ferro", -17 - 40 / 60)])
def test_each_line_of_a_mercator_chart_is_labelled_at_both_ends(area, prime_meridian, prime_lon):
    drawn = plot(area=area, prime_meridian=prime_meridian)
    _, bottom, _, top = drawn.frame.bounds
    lines = drawn.parts("graticule")
    assert len(drawn.texts("graticule-label")) == 2 * len(lines)
    for text in drawn.artists(Text, "graticule-label"):
        x, y = drawn.middle(text)
        assert 11 < drawn.frame.distance(drawn.box(text)) < 15
        if bottom - 1 < y < top + 1:
            (line,) = (line for line in lines if abs(line[:, 1] - y).max() < 0.2)
            assert drawn.position(line)[:, 0] == approx(degrees_in(text.get_text()), abs=1e-7)
        else:
            (line,) = (line for line in lines if abs(line[:, 0] - x).max() < 0.2)
            miss = drawn.position(line)[:, 1] - prime_lon - degrees_in(text.get_text())
            assert (miss + 180) % 360 == approx(180, abs=1e-7)
    meridians = sorted(line[0, 0] for line in lines if np.ptp(line[:, 0]) < 1e-6)
    assert 62 <= np.diff(meridians).min() < 2.5 * 62


@pytest.mark.parametrize("projection", ["conformal-conic", "sinusoidal", "bonne"])
@pytest.mark.parametrize("area", [(30, -40, 70, 40), (-70, -40, -30, 40)])
def test_a_label_stands_outside_the_end_of_its_own_line_on_a_curved_map(projection, area):
    drawn = plot(area=area, projection=projection)
    ends = np.array([end for line in drawn.parts("graticule") for end in line[[0, -1]]])
    assert len(drawn.texts("graticule-label")) >= 16
    for text in drawn.artists(Text, "graticule-label"):
        box = drawn.box(text)
        assert 8 < drawn.frame.distance(box) < 16
        close = ends[shapely.distance(box, shapely.points(ends)) < 17]
        axis = 0 if text.get_text()[-1] in "NS" else 1
        assert approx(degrees_in(text.get_text()), abs=1e-5) in drawn.position(close).reshape(-1, 2)[:, axis].tolist()


@pytest.mark.parametrize("side", [1, -1])
def test_round_a_pole_the_parallels_are_labelled_on_the_map_between_two_meridians(side):
    south, north = sorted((side * 60, side * 90))
    drawn = plot(area=(south, -180, north, 180), projection="stereographic")
    labels = drawn.artists(Text, "graticule-label")
    parallels = [text for text in labels if drawn.frame.contains(drawn.box(text))]
    assert [degrees_in(text.get_text()) * side for text in parallels][::side] == [70, 80]
    for text in parallels:
        lat, _ = drawn.position(drawn.middle(text))
        assert lat == approx(degrees_in(text.get_text()), abs=0.8)
        assert not drawn.box(text).intersects(drawn.line("graticule"))
    outside = sorted(degrees_in(text.get_text()) for text in labels if text.get_text()[-1] not in "NS")
    assert outside == list(range(-150, 181, 30))
    # The seam and the pole are no part of the frame.
    assert (drawn.parts("latitude-ticks"), drawn.parts("latitude-bars")) == ([], [])
    assert drawn.position(np.array(drawn.parts("longitude-ticks"))[:, 0])[:, 0] == approx(side * 60)


def test_meridians_that_meet_in_a_pole_are_labelled_on_the_map():
    drawn = plot(area=(-90, -180, 90, 180), projection="sinusoidal")
    meridians = [text for text in drawn.artists(Text, "graticule-label") if text.get_text()[-1] in "EW"]
    assert len(meridians) >= 8
    for text in meridians:
        lat, lon = drawn.position((drawn.box(text).bounds[0] - 2, drawn.middle(text)[1]))
        assert (abs(lat) < 20, lon) == (True, approx(degrees_in(text.get_text()), abs=0.5))
    assert not {"90°N", "90°S"} & set(drawn.texts("graticule-label"))


def test_even_a_narrow_strip_has_two_lines():
    drawn = plot(area=(0.01, 0, 0.99, 30))
    parallels = [line[0] for line in drawn.parts("graticule") if np.ptp(line[:, 1]) < 1e-6]
    assert 60 * drawn.position(parallels)[:, 0] == approx([20, 40])


def test_the_top_border_may_count_from_another_meridian():
    flat = Flat()
    grid = graticule.choose_grid(flat.canvas, prime_lon=0, top_lon=23)
    graticule.label_graticule(Labels(flat.canvas), grid, gap=10)
    border.draw_border(flat.canvas, grid)
    places = [(text.get_text(), *flat.middle(text)) for text in flat.artists(Text)]
    assert {(text, round(x)) for text, x, y in places if y > 305} == {("20°W", 130), ("10°W", 230), ("0°", 330)}
    below = {(text, round(x)) for text, x, y in places if y < 95}
    assert below == {("0°", 100), ("10°E", 200), ("20°E", 300), ("30°E", 400)}
    assert len([text for text, _, y in places if 95 < y < 305]) == 6
    longest = [tick for tick in flat.parts("longitude-ticks") if np.ptp(tick[:, 1]) > 7]
    assert [round(x) for (x, y), _ in longest if y > 200] == [130, 230, 330]


@pytest.mark.parametrize(("zero", "first_dark"), [(0, 0), (1, 1), (2, 0)])
def test_the_border_has_a_bar_for_each_degree_with_ticks_in_it(zero, first_dark):
    """A degree is 10 points, so the ticks are 20′ apart, the finest round step that is over 2.4 points."""
    flat = Flat()
    border.draw_border(flat.canvas, Grid((10 * DEGREE, 5 * DEGREE), zero))
    ticks = np.array(flat.parts("longitude-ticks"))
    bottom, top = np.split(ticks, 2)
    assert bottom[:, 0] == approx(np.column_stack([np.linspace(100, 400, 91), np.full(91, 100)]))
    thirds = np.arange(91) - 3 * zero
    reach = np.where(thirds % 30 == 0, 8, np.where(thirds % 3 == 0, 4, 2))
    assert bottom[:, 1] - bottom[:, 0] == approx(np.outer(reach, [0, -1]))
    assert top[:, 1] - top[:, 0] == approx(np.outer(reach, [0, 1]))

    bars = [bar for bar in flat.parts("longitude-bars") if np.ptp(bar[:, 0]) > 0 and bar[0, 1] < 200]
    assert np.array(bars) == approx(np.array([[(x, 97), (x + 10, 97)] for x in range(100 + 10 * first_dark, 400, 20)]))
    left, right = np.split(np.array(flat.parts("latitude-ticks")), 2)
    assert (left[::15, 1, 0], right[::15, 1, 0]) == (approx(92), approx(408))
    offsets = [100 - edge[:, 0].min() for edge in flat.parts("neat-line") + flat.parts("border")]
    assert offsets == approx([0, 4, 8])


@pytest.mark.parametrize(
    ("grid_minutes", "points_per_minute", "bar_minutes"),
    [
        (10, 8, 1),
        (10, 7.9, 2),
        (30, 1.7, 10),
        (60, 4, 10),
        (10, 4, 2),
        (5, 1.7, 5),
        (5, 1, 5),
        (5, 20, 1),
        (1, 90, 0.1),
        (1, 200, 0.1),
        (600, 0.4, 60),
        (1200, 0.1, 120),
    ],
)
def test_a_bar_is_long_enough_to_see_and_easy_to_count(grid_minutes, points_per_minute, bar_minutes):
    assert border._bar_step(grid_minutes * MINUTE, 60 * points_per_minute) == approx(bar_minutes * MINUTE)


@pytest.mark.parametrize("area", [(30, -40, 70, 40), (-70, -40, -30, 40)])
def test_the_ticks_of_a_curved_border_stand_square_to_it_and_the_bars_follow_it(area):
    drawn = plot(area=area, projection="conformal-conic")
    for name in ("longitude", "latitude"):
        ticks = np.array(drawn.parts(f"{name}-ticks"))
        lengths = np.hypot(*(ticks[:, 1] - ticks[:, 0]).T)
        assert shapely.distance(drawn.frame, shapely.points(ticks[:, 1])) == approx(lengths, abs=0.01)
        assert shapely.distance(drawn.frame, shapely.points(drawn.points(f"{name}-bars"))) == approx(3, abs=0.01)
    assert min(map(len, drawn.parts("longitude-bars"))) > 2


def scale_bar(nm_per_point, *, blocked=(), coast=(), lines=(), **options):
    """Return a flat map with a scale bar, where nothing is `blocked`. The map reaches from (100, 100) to (400, 300)."""
    flat = Flat()
    labels = Labels(flat.canvas)
    for x, y in blocked:
        labels.avoid_box(flat.on_map((x - 20, y - 20)), flat.on_map((x + 20, y + 20)))
    for x, y in coast:
        labels.coast[labels.cells_of(flat.on_map([(x - 20, y - 20), (x + 20, y + 20)]))] = True
    for line in lines:
        labels.avoid_line(flat.on_map(line))
    true_to_scale = get_projection("stereographic", centre_lat=10, centre_lon=15, earth="sphere")
    draw_scale_bar(labels, true_to_scale, zoom=Flat.POINT / nm_per_point, **options)
    return flat, labels


@pytest.mark.parametrize(
    ("nm_per_point", "text", "parts"), [(0.1, "10 NM", 5), (0.2, "20 NM", 4), (0.005, "0.5 NM", 5), (40, "5000 NM", 5)]
)
def test_a_scale_bar_is_a_round_length_in_dark_and_light_parts(nm_per_point, text, parts):
    flat, labels = scale_bar(nm_per_point)
    left, bottom, right, top = flat.line("scale-bar-edge").bounds
    assert right - left == approx(float(text.split()[0]) / nm_per_point, rel=0.03)
    assert flat.texts("scale-bar-label") == ["0", text]
    for words, x in (("0", left), (text, right)):
        assert flat.middle(words)[0] == approx(x)
        assert 1 < flat.box(words).bounds[1] - top < 6
        assert labels.is_taken(flat.on_map(flat.box(words).bounds[2:]), 0)
    whole, *dark = (shapely.Polygon(ring) for ring in flat.rings("scale-bar"))
    assert whole.area == approx((right - left) * (top - bottom))
    edges = np.linspace(left, right, parts + 1)
    expected = [approx((edges[part], bottom, edges[part + 1], top)) for part in range(0, parts, 2)]
    assert [part.bounds for part in dark] == expected


CORNERS = [(150, 115), (350, 115), (150, 285), (350, 285)]


@pytest.mark.parametrize("corner", CORNERS)
@pytest.mark.parametrize("hindrance", ["blocked", "coast"])
def test_a_scale_bar_takes_the_corner_that_is_free(corner, hindrance):
    flat, _ = scale_bar(0.1, **{hindrance: [other for other in CORNERS if other != corner]})
    whole = shapely.union_all([flat.line("scale-bar-edge"), *flat.boxes("scale-bar-label")])
    assert whole.distance(shapely.Point(corner)) < 10
    assert shapely.box(108, 108, 392, 292).contains(whole)


def test_a_scale_bar_never_lies_across_a_line_that_runs_due_north_or_east():
    upright = [[(x, 100), (x, 140)] for x in np.arange(150, 156, 0.5)]
    level = [[(100, y), (200, y)] for y in np.arange(110, 126, 0.5)]
    for line in upright + level:
        flat, _ = scale_bar(0.1, lines=[line])
        assert flat.points("scale-bar-edge")[0, 0] > 250, line


@pytest.mark.parametrize("options", [{"blocked": CORNERS}, {"longest": 151}])
def test_without_a_free_corner_or_on_a_narrow_map_there_is_no_scale_bar(options):
    assert not scale_bar(0.1, **options)[0].parts("scale-bar-edge")


def test_a_scale_bar_needs_a_scale_that_varies_by_less_than_four_in_a_hundred():
    """At 60°N, Mercator's scale grows by 3 % in a degree."""
    assert plot(area=(59.5, 0, 60.7, 2)).parts("scale-bar-edge")
    assert not plot(area=(59.3, 0, 60.7, 2)).parts("scale-bar-edge")


def test_on_a_round_map_the_scale_bar_moves_in_from_its_corner_and_stays_true():
    drawn = plot(Route([(80, 10), (88, 100)]), projection="stereographic")
    (edge,) = drawn.parts("scale-bar-edge")
    assert drawn.frame.contains(shapely.Polygon(edge))
    assert drawn.frame.boundary.distance(shapely.Polygon(edge)) < 25
    assert 180 < bearing(drawn.frame.centroid.coords[0], edge[0]) < 270
    (lat1, lon1), (lat2, lon2) = drawn.position(edge[:2])
    assert pyproj.Geod(ellps="WGS84").inv(lon1, lat1, lon2, lat2)[2] / 1852 == approx(200, rel=0.01)


@pytest.mark.parametrize(("slant", "follows_its_line"), [(20, True), (35, False), (-35, False)])
def test_a_label_follows_its_line_out_unless_that_meets_the_frame_at_a_slant(slant, follows_its_line):
    flat = Flat()
    labeller = graticule._Labeller(Labels(flat.canvas), Grid((DEGREE, DEGREE), 0), gap=10)
    behind = np.array([250, 300]) - 30 * np.array([np.sin(np.radians(slant)), np.cos(np.radians(slant))])
    way = 90 - np.degrees(labeller._way_out(flat.on_map((250, 300)), flat.on_map(behind)))
    assert way == approx(slant if follows_its_line else 0, abs=4)


@pytest.mark.parametrize(("point", "degrees"), [(0.8, 5), (0.81, 10), (1.6, 10), (1.62, 15)])
def test_the_graticule_is_the_finest_whose_lines_are_62_points_apart(point, degrees):
    flat = Flat()
    flat.canvas.point *= point
    assert graticule.choose_grid(flat.canvas, 0).steps[graticule.LONGITUDE] == degrees * DEGREE
