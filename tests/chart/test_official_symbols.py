"""The symbols of a sea chart. Their shapes are judged by the descriptions in the international chart INT 1."""

import numpy as np
import pytest
import shapely

from navplot.chart._official import colours, symbols
from navplot.chart._scene import palette
from navplot.waters import Kind, Look
from tests.cells import land, thing, water
from tests.chart.drawn import bearing
from tests.chart.sea_chart import FULL, REDUCED, SeaChart

HERE = (5000, 4000)
BESIDE = (5040, 4000)


def pointing(cone):
    """Which way a cone points, by where its weight lies."""
    _, bottom, _, top = cone.bounds
    return "up" if cone.centroid.y < (bottom + top) / 2 else "down"


@pytest.mark.parametrize(
    ("topmark", "from_below"),
    [
        ("cone up", ["up"]),
        ("cone down", ["down"]),
        ("cones up", ["up", "up"]),
        ("cones down", ["down", "down"]),
        ("cones base to base", ["down", "up"]),
        ("cones point to point", ["up", "down"]),
    ],
)
def test_the_cones_of_a_topmark(topmark, from_below):
    (post, _), *cones = symbols.symbol_for(Kind.BEACON, Look("", ("green",), topmark)).fills
    assert [pointing(cone) for cone, _ in sorted(cones, key=lambda cone: cone[0].centroid.y)] == from_below
    assert {colour for _, colour in cones} == {palette.INK if len(cones) == 2 else colours.MARKS["green"]}
    assert min(cone.bounds[1] for cone, _ in cones) == pytest.approx(post.bounds[3])


@pytest.mark.parametrize("topmark", symbols._TOPMARKS)
def test_a_beacon_stands_upright_on_its_position(topmark):
    whole = shapely.union_all(symbols.symbol_for(Kind.BEACON, Look("", (), topmark)).lines)
    assert whole.bounds[1] == 0
    assert shapely.hausdorff_distance(whole, shapely.affinity.scale(whole, -1, origin=(0, 0))) < 1e-9


@pytest.mark.parametrize("form", ["conical", "can", "spherical", "pillar", "spar", "barrel"])
def test_a_buoy_leans_and_has_its_bands_from_the_top(form):
    (top, upper), (foot, lower) = symbols.symbol_for(Kind.BUOY, Look(form, ("black", "yellow"))).fills
    assert (upper, lower) == (colours.MARKS["black"], colours.MARKS["yellow"])
    assert (foot.bounds[1], top.bounds[1]) == pytest.approx((0, top.bounds[3] / 2))
    assert top.centroid.x / top.centroid.y == pytest.approx(np.tan(np.radians(15)))


def test_each_form_of_buoy_looks_different_and_an_unknown_one_is_a_pillar():
    forms = ("conical", "can", "spherical", "pillar", "spar", "barrel")
    bodies = {form: symbols.symbol_for.__wrapped__(Kind.BUOY, Look(form)).lines[0] for form in (*forms, "super")}
    assert len(set(bodies.values())) == len(forms)
    assert bodies["super"] == bodies["pillar"]


def test_a_mark_whose_colour_is_not_known():
    colours_of = [[colour for _, colour in symbols.symbol_for(kind, Look()).fills] for kind in (Kind.BUOY, Kind.BEACON)]
    assert colours_of == [[colours.MARKS["white"]], [colours.MARKS["black"]]]


@pytest.mark.parametrize(
    ("kind", "attributes", "strokes", "fill", "is_ringed", "figure"),
    [
        ("WRECKS", {"WATLEV": 3}, 4, colours.VERY_SHOAL, True, []),
        ("WRECKS", {"WATLEV": 3, "VALSOU": 2.4}, 0, colours.VERY_SHOAL, True, ["2₄"]),
        ("WRECKS", {"WATLEV": 3, "VALSOU": 9}, 0, None, True, ["9"]),
        ("WRECKS", {"WATLEV": 2}, 1, palette.INK, False, []),
        ("WRECKS", {"WATLEV": 4, "VALSOU": -1}, 1, palette.INK, False, []),
        ("UWTROC", {"WATLEV": 3}, 2, None, False, []),
        ("UWTROC", {"WATLEV": 3, "VALSOU": 0}, 0, colours.VERY_SHOAL, True, ["0"]),
        ("UWTROC", {"WATLEV": 4}, 3, None, False, []),
        ("UWTROC", {"WATLEV": 5}, 2, palette.INK, False, []),
        ("OBSTRN", {"WATLEV": 3}, 0, colours.VERY_SHOAL, True, []),
        ("OBSTRN", {"WATLEV": 4}, 0, colours.DRYING, True, []),
    ],
)
def test_each_danger_has_its_symbol(kind, attributes, strokes, fill, is_ringed, figure):
    drawn = SeaChart(thing(kind, HERE, **attributes))
    gid = {"WRECKS": "chart-wreck", "UWTROC": "chart-rock", "OBSTRN": "chart-obstruction"}[kind]
    assert len(drawn.parts(gid)) == strokes
    assert next(iter(drawn.fills(gid)), None) == fill
    assert bool(drawn.parts("chart-danger-line")) == is_ringed
    assert drawn.texts("chart-danger-depth") == figure
    lines = shapely.union(drawn.line(gid), drawn.line("chart-danger-line"))
    assert lines.centroid.coords[0] == pytest.approx(drawn.at(*HERE), abs=0.05)


def test_a_danger_in_safe_water_is_drawn_before_one_on_a_shoal():
    drawn = SeaChart(water((0, 0, 5020, 8000), 1), thing("UWTROC", HERE), thing("WRECKS", BESIDE))
    assert drawn.parts("chart-wreck") and not drawn.parts("chart-rock")


def test_a_lit_mark_is_drawn_before_an_unlit_one():
    drawn = SeaChart(thing("BOYLAT", HERE, COLOUR=3), thing("BOYLAT", BESIDE, COLOUR=4), thing("LIGHTS", BESIDE))
    assert list(drawn.fills("chart-buoy")) == [colours.MARKS["green"]]


def test_a_symbol_that_has_no_room_does_not_stop_the_rest():
    drawn = SeaChart(*(thing("UWTROC", place) for place in (HERE, BESIDE, (10, 4000), (5200, 4000))))
    assert len(drawn.parts("chart-rock")) == 2 * 2


def test_a_reduced_chart_has_smaller_symbols_and_only_those_that_matter():
    things = [
        thing("UWTROC", HERE),
        thing("WRECKS", (2000, 2000), VALSOU=9),
        thing("WRECKS", (3000, 2000), VALSOU=1),
        thing("PILPNT", (4000, 2000)),
        thing("LNDMRK", (6000, 2000), CATLMK=17, CONVIS=1),
        land((7000, 2000)),
    ]
    full, reduced = (SeaChart(*things, scale=scale) for scale in (FULL, REDUCED))
    assert sorted(full.texts("chart-danger-depth")) == ["1", "9"]
    assert reduced.texts("chart-danger-depth") == ["1"]
    for gid, place in (("chart-structure", (4000, 2000)), ("chart-landmark", (6000, 2000))):
        assert (full.colour_at(gid, *place), reduced.colour_at(gid, *place)) == (palette.INK, None)
    assert full.colour_at("chart-land", 7000, 2000) == reduced.colour_at("chart-land", 7000, 2000) == palette.LAND
    assert 0.7 < reduced.line("chart-rock").length / full.line("chart-rock").length < 0.9
    # A circle that holds a figure keeps its size.
    circles = [drawn.fills("chart-wreck")[colours.VERY_SHOAL].area for drawn in (full, reduced)]
    assert circles[0] == pytest.approx(circles[1])


@pytest.mark.parametrize(("code", "colour"), [(1, "yellow"), (3, "red"), (4, "green")])
def test_a_lone_light_is_a_star_with_a_flare_in_its_colour(code, colour):
    drawn = SeaChart(thing("LIGHTS", HERE, COLOUR=code))
    fills = drawn.fills("chart-light")
    assert fills[palette.INK].centroid.coords[0] == pytest.approx(drawn.at(*HERE), abs=0.05)
    assert bearing(drawn.at(*HERE), fills[colours.MARKS[colour]].centroid.coords[0]) == pytest.approx(135, abs=1)


@pytest.mark.parametrize(
    ("place", "scale", "has_arcs"), [(HERE, FULL, True), (HERE, REDUCED, False), ((150, 4000), FULL, False)]
)
def test_sectors_are_drawn_where_they_have_room(place, scale, has_arcs):
    sectors = [
        thing("LIGHTS", place, COLOUR=3, SECTR1=0, SECTR2=90),
        thing("LIGHTS", place, COLOUR=4, SECTR1=90, SECTR2=120),
    ]
    drawn = SeaChart(*sectors, scale=scale)
    assert colours.RULE in drawn.fills("chart-light")
    directions = {
        colour: bearing(drawn.at(*place), arc.centroid.coords[0]) for colour, arc in drawn.fills("chart-sector").items()
    }
    assert directions == pytest.approx(
        {colours.MARKS["red"]: 225, colours.MARKS["green"]: 285} if has_arcs else {}, abs=1
    )
    for colour, arc in drawn.fills("chart-sector").items():
        degrees = 90 if colour == colours.MARKS["red"] else 30
        assert arc.length / 2 == pytest.approx(16 * np.radians(degrees), abs=2)
    limits = sorted(bearing(*ray) for ray in drawn.parts("chart-danger-line"))
    assert limits == pytest.approx([180, 270, 270, 300] if has_arcs else [])
