"""The areas and the lines of a sea chart."""

import pytest
import shapely
from matplotlib.lines import Line2D

from navplot.chart._official import colours
from navplot.chart._scene import palette
from navplot.waters import SeaArea
from tests.cells import SCHEME, at, land, thing, water
from tests.chart.sea_chart import FULL, REDUCED, SeaChart

BOX = (3000, 3000, 5000, 5000)
LINE = [(3000, 3000), (5000, 3000)]
ON_THE_EDGE = (4000, 3000)
WITHIN = (4000, 4000)


@pytest.mark.parametrize(
    ("depth_m", "tint"),
    [(-0.1, "drying"), (0, "very-shoal"), (1.6, "very-shoal"), (1.7, "shoal"), (3.3, "just-safe"), (6.6, "deep")],
)
def test_the_bounds_of_the_tints(depth_m, tint):
    assert SeaChart(water(BOX, depth_m)).colour_at(f"chart-{tint}", *WITHIN)


@pytest.mark.parametrize(
    ("one", "gid", "is_a_detail"),
    [
        (land(BOX), "coast", False),
        (thing("DEPCNT", LINE, VALDCO=10), "contour", False),
        (thing("BRIDGE", LINE), "bridge", False),
        (thing("CBLOHD", LINE), "overhead", False),
        (thing("FAIRWY", BOX), "channel", False),
        (thing("RESARE", BOX, RESTRN=7), "restricted", False),
        (thing("RESARE", BOX, RESTRN=8), "restricted", False),
        (thing("OBSTRN", BOX, VALSOU=12), "danger-line", False),
        (thing("SLCONS", LINE), "structure", True),
        (thing("CBLSUB", LINE), "cable", True),
        (thing("ACHARE", BOX), "area", True),
    ],
)
def test_each_line_is_drawn_and_a_reduced_chart_has_no_details(one, gid, is_a_detail):
    full, reduced = (SeaChart(one, scale=scale) for scale in (FULL, REDUCED))
    assert full.passes(f"chart-{gid}", *ON_THE_EDGE)
    assert reduced.passes(f"chart-{gid}", *ON_THE_EDGE) != is_a_detail
    assert all(0.2 < line.get_linewidth() < 1.5 for line in full.artists(Line2D, f"chart-{gid}"))


@pytest.mark.parametrize(
    ("attributes", "colour"),
    [
        ({"WATLEV": 3}, colours.VERY_SHOAL),
        ({"WATLEV": 3, "VALSOU": 12}, None),
        ({"WATLEV": 4}, colours.DRYING),
        ({"WATLEV": 5}, colours.DRYING),
        ({"WATLEV": 2}, palette.WIND_FARM),
    ],
)
def test_foul_ground_is_tinted_if_it_is_a_danger(attributes, colour):
    assert SeaChart(thing("OBSTRN", BOX, **attributes)).colour_at("chart-foul-ground", *WITHIN) == colour


def test_an_areas_limit_is_not_drawn_along_the_shore():
    drawn = SeaChart(
        land(shapely.Polygon([(0, 0), (9000, 0), (9000, 2900), (4000, 3000), (0, 2900)])), thing("RESARE", BOX)
    )
    assert drawn.passes("chart-restricted", 4000, 5000)
    assert not drawn.passes("chart-restricted", *ON_THE_EDGE)


def test_lanes_are_outlined_only_if_their_chart_has_no_limits_for_them():
    assert SeaChart(*SCHEME).passes("chart-lane-limit", 5000, 6000)
    drawn = SeaChart(
        *SCHEME, thing("TSSBND", [(0, 2000), (10_000, 2000)]), thing("RCTLPT", (0, 7000, 9000, 7500), ORIENT=90)
    )
    assert [drawn.passes("chart-lane-limit", 5000, y) for y in (2000, 6000, 7000)] == [True, False, True]


def test_where_the_chart_ends_is_no_coast_but_has_its_own_line():
    drawn = SeaChart(land((8000, 0, 10_000, 8000)), area=(*at(0, 0), *at(12_000, 8000)))
    assert [drawn.passes("chart-coast", x, 4000) for x in (8000, 10_000)] == [True, False]
    assert drawn.passes("chart-limit", 10_000, 4000)
    assert "Limit of the charts" in drawn.texts("legend")
    assert "Limit of the charts" not in SeaChart().texts("legend")


def test_a_users_own_area_shows_over_the_chart():
    corners = [at(x, y)[::-1] for x, y in shapely.box(*BOX).exterior.coords]
    drawn = SeaChart(avoided=[SeaArea("Regatta", shapely.Polygon(corners))], coast=True)
    assert drawn.passes("chart-own-area", *ON_THE_EDGE)
