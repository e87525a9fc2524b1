"""Drawing a user's charts. The picture is read back as pixels and as artists."""

import io

import numpy as np
import pytest
import shapely
from matplotlib.colors import to_hex
from PIL import Image

from navplot import chart, formats
from navplot.chart._official import colours
from navplot.chart._official.lettering import sounding_text
from navplot.chart._scene import palette
from tests import cells, seamarks
from tests.cells import HAVEN, at, cell, charts_of, route_through, thing, water


def artists(drawn, gid):
    return [artist for artist in drawn.axes.get_children() if artist.get_gid() == gid]


def texts(drawn, gid):
    return [artist.get_text() for artist in artists(drawn, gid)]


def in_metres(drawn, places):
    places = np.asarray(places)
    return cells.metres_of(*drawn.projection.inverse(*places[~np.isnan(places[:, 0])].T))


def colours_at(drawn, *places):
    """The commonest colour round each place."""
    stream = io.BytesIO()
    drawn.save(stream, dpi=drawn.figure.dpi)
    pixels = np.asarray(Image.open(stream).convert("RGB"))
    result = []
    for place in places:
        x, y = drawn.axes.transData.transform(drawn.projection.forward(*at(*place))).astype(int)
        near, counts = np.unique(pixels[-y - 4 : -y + 4, x - 4 : x + 4].reshape(-1, 3), axis=0, return_counts=True)
        result.append(to_hex(near[counts.argmax()] / 255))
    return result


@pytest.fixture(scope="module")
def haven():
    return chart.plot(charts=charts_of(*HAVEN, scale=40_000), draught_m=3, paper="A4")


def test_a_cell_alone_fills_the_picture_and_says_what_it_is(haven):
    area = haven.area
    assert (area.south, area.west, area.north, area.east) == pytest.approx((*at(0, 0), *at(10_000, 8000)))
    assert texts(haven, "title")[0] == "XX5TEST1"
    (sources,) = texts(haven, "sources")
    assert sources.split("  ·  ") == [
        "XX5TEST1 of 2026-01-01",
        "Depths in metres below chart datum",
        "Not for navigation",
    ]


def test_the_tints(haven):
    places = [(9000, 7500), (7500, 4750), (7800, 4250), (4250, 6600), (5500, 2700), (5200, 1200)]
    expected = [palette.LAND, colours.DRYING, colours.SHOAL, colours.JUST_SAFE, colours.DEEP, palette.LANE]
    assert colours_at(haven, *places) == expected


@pytest.mark.parametrize(("draught_m", "y"), [(3, 4000), (1, 4500)])
def test_the_safety_contour_follows_the_draught(draught_m, y):
    drawn = chart.plot(charts=charts_of(*cells.RIVER), draught_m=draught_m)
    (contour,) = artists(drawn, "chart-safety-contour")
    places = in_metres(drawn, contour.get_xydata())
    assert places[places[:, 0] < 3900, 1] == pytest.approx(y, abs=2)


def test_the_lettering(haven):
    assert {"“1” Fl(3) G 10s 4M", "Oc 8s 31m 15M", "“2”", "Wk"} <= set(texts(haven, "chart-mark-label"))
    assert {"Testhaven", "Outer Road", "West Head"} <= set(texts(haven, "chart-name"))
    assert texts(haven, "chart-clearance") == ["↕27 m", "↕20 m"]


def test_soundings_are_thinned_and_the_shoalest_stay():
    grid = [(x, y, 25) for x in range(3000, 7000, 60) for y in range(3000, 5000, 60)]
    drawn = chart.plot(charts=charts_of(thing("SOUNDG", shapely.MultiPoint([*grid, (5010, 4010, 20.4)]))), rose=False)
    places = np.array([artist.get_position() for artist in artists(drawn, "chart-sounding")])
    in_points = drawn.axes.transData.transform(places) * 72 / drawn.figure.dpi
    apart = np.linalg.norm(in_points[:, None] - in_points, axis=2) + np.eye(len(places)) * 99
    assert len(places) > 30 and apart.min() > 20
    assert "20₄" in texts(drawn, "chart-sounding")


@pytest.mark.parametrize(("depth_m", "text"), [(0.9, "0₉"), (5, "5"), (5.49, "5₄"), (30.9, "30"), (-1.2, "1̲₂")])
def test_how_a_depth_is_written(depth_m, text):
    assert sounding_text(depth_m) == text


def test_buoys_by_shape_and_colour(haven):
    by_colour = {
        to_hex(patch.get_facecolor()): patch
        for patch in artists(haven, "chart-buoy")
        if hasattr(patch, "get_facecolor")
    }
    can, cone = (in_metres(haven, by_colour[colours.MARKS[name]].get_path().vertices) for name in ("red", "green"))
    assert can[:, 0].mean() == pytest.approx(4380, abs=60) and cone[:, 0].mean() == pytest.approx(4900, abs=60)
    assert [len(np.unique(body[body[:, 1] > body[:, 1].max() - 1].round(), axis=0)) for body in (can, cone)] == [2, 1]
    yellow, black = (
        in_metres(haven, by_colour[colours.MARKS[name]].get_path().vertices) for name in ("yellow", "black")
    )
    assert yellow[:, 1].min() > black[:, 1].min()


def test_a_sector_lies_opposite_its_bearings(haven):
    (arc,) = artists(haven, "chart-sector")
    east, north = in_metres(haven, arc.get_path().vertices).mean(axis=0) - (3000, 5400)
    assert np.degrees(np.arctan2(east, north)) == pytest.approx(160, abs=5)


@pytest.mark.parametrize("make", [lambda: charts_of(*cells.SCHEME), lambda: seamarks.mapped(*seamarks.SCHEME)])
def test_arrows_point_with_the_traffic(make):
    drawn = chart.plot(charts=make())
    (arrows,) = artists(drawn, "chart-lane-arrows")
    tails, heads = in_metres(drawn, arrows.get_xydata()).reshape(-1, 5, 2).transpose(1, 0, 2)[:2]
    assert len(tails) > 4
    assert list(heads[:, 0] > tails[:, 0]) == list(tails[:, 1] < 4000)


def test_the_larger_scale_shows_and_what_no_chart_covers_is_grey():
    harbour = cell(cover=shapely.box(3000, 3000, 6000, 6000), name="HARBOUR")
    charts = formats.read_charts([harbour, cell(depth=0, scale=80_000)])
    drawn = chart.plot(charts=charts, area=(*at(0, 0), *at(14_000, 8000)), rose=False)
    assert colours_at(drawn, (4500, 4400), (8000, 4400), (12_500, 4400)) == [
        colours.DEEP,
        colours.VERY_SHOAL,
        colours.NO_CHART,
    ]


def test_findings_are_marked_and_numbered(warned):
    charts = charts_of(water((3000, 0, 4000, 2000), 1), thing("WRECKS", (7000, 1000)))
    drawn, (warning,) = warned(chart.plot, route_through((1000, 1000), (9000, 1000)), charts=charts, draught_m=3)
    (rings,) = artists(drawn, "hazard")
    assert in_metres(drawn, rings.get_xydata()) == pytest.approx(np.array([(7000, 1000), (3000, 1000)]), abs=2)
    assert texts(drawn, "hazard-number") == ["1", "2"]
    assert "1 Wreck, depth unknown" in [
        artist.get_text() for artist in artists(drawn, "legend") if hasattr(artist, "get_text")
    ]
    assert "wreck, depth unknown" in warning


def test_a_chart_too_small_to_show_is_not_read(warned):
    (unreadable,) = charts_of()
    object.__setattr__(unreadable, "read_content", pytest.fail)
    _, (warning,) = warned(chart.plot, charts=unreadable, area=(30, -60, 55, 0), coast=False)
    assert warning.startswith("none of the charts shows")


@pytest.mark.parametrize("projection", ["stereographic", "delisle"])
def test_other_projections(projection):
    drawn = chart.plot(charts=charts_of(*cells.RIVER), projection=projection)
    assert colours_at(drawn, (9000, 7000), (7500, 4750)) == [palette.LAND, colours.DRYING]


def test_an_enlarged_chart_says_so():
    drawn = chart.plot(charts=charts_of(scale=250_000), paper="A4", scale=50_000, area=(*at(0, 0), *at(5000, 5000)))
    assert "Overscale, up to 5 times" in texts(drawn, "sources")[0]


def test_openstreetmap_is_credited_only_where_its_seamarks_show():
    (with_them,) = texts(chart.plot(charts=seamarks.mapped(*seamarks.SCHEME), coast=False), "sources")
    (without,) = texts(chart.plot(charts=charts_of(), coast=False), "sources")
    assert "Seamarks © OpenStreetMap contributors" in with_them
    assert "Seamarks" not in without


@pytest.mark.parametrize(("draught_m", "text"), [(3, "7 m"), (None, "7 m"), (10, "11 m")])
def test_the_safety_contour_is_that_of_the_route_that_needs_most_water(draught_m, text):
    routes = [route_through((1000, y), (9000, y), safety_depth_m=depth_m) for y, depth_m in ((1000, 7), (2000, 4))]
    drawn = chart.plot(routes, charts=charts_of(), draught_m=draught_m, coast=False)
    legend = [artist.get_text() for artist in artists(drawn, "legend") if hasattr(artist, "get_text")]
    assert f"Safety contour for {text}" in legend


def test_a_cell_that_crosses_180_degrees_has_its_arrows_and_its_towns():
    drawn = chart.plot(charts=charts_of(*HAVEN, origin=(-17.6, 179.94)), coast=False)
    assert artists(drawn, "chart-lane-arrows")
    assert "Testhaven" in texts(drawn, "chart-name")
