"""Checking a route on charts. Places are in metres, so each expected figure can be read off the test's own chart."""

import numpy as np
import pytest
import shapely

from navplot import formats, voyage
from navplot.errors import InputError
from navplot.voyage import Route, Waypoint
from navplot.waters import SeaArea
from tests import cells, seamarks
from tests.cells import RIVER, SCHEME, at, cell, charts_of, land, metres_of, route_through, thing, water

ALONG = ((1000, 1000), (9000, 1000))
METRE_NM = 1 / 1852


def check(things, places=ALONG, limits=None, **vessel):
    vessel = {"draught_m": 3, "air_draught_m": 15} | vessel
    return voyage.check_route(route_through(*places, **limits or {}), charts=charts_of(*things), **vessel)


def texts(hazards):
    return list(map(str, hazards))


def place_of(hazard):
    return metres_of([hazard.lat], [hazard.lon])[0]


def test_open_water_has_only_its_depth():
    result = check([])
    assert (result.hazards, result.notices, result.land_crossings) == ((), (), ())
    assert result.depths == (voyage.LegDepth(3.3, 20, True),)
    assert [chart.name for chart in result.charts] == ["XX5TEST1"]


@pytest.mark.parametrize(
    ("vessel", "is_too_shoal"),
    [
        ({"draught_m": 3.3, "clearance_m": 0.3}, False),
        ({"draught_m": 3.31, "clearance_m": 0.3}, True),
        ({"draught_m": 3.6, "clearance_m": 0}, False),
        ({"draught_m": 3.27}, False),
        ({"draught_m": 3.28}, True),
    ],
)
def test_the_draught_and_the_clearance(vessel, is_too_shoal):
    assert bool(check([water((4000, 0, 5000, 2000), 3.6)], **vessel).hazards) == is_too_shoal


def test_the_least_default_clearance():
    assert check([], draught_m=1).depths[0].needed_m == 1.3


@pytest.mark.parametrize(
    ("limits", "draught_m", "needed_m"),
    [
        ({"safety_depth_m": 6}, 3, 6),
        ({"safety_depth_m": 2}, 3, 3.3),
        ({"safety_depth_m": 1.5}, None, 1.5),
        ({"safety_contour_m": 10}, None, 10),
        ({"safety_contour_m": 10}, 3, 3.3),
    ],
)
def test_the_safety_depth_of_the_file(limits, draught_m, needed_m):
    result = check([water((4000, 0, 5000, 2000), 5.4)], limits=limits, draught_m=draught_m)
    assert (result.depths[0].needed_m, bool(result.hazards)) == (needed_m, needed_m > 5.4)


def test_each_leg_has_its_own_safety_depth_and_least_depth():
    route = Route([at(1000, 1000), Waypoint(*at(4500, 1000), safety_depth_m=6), at(9000, 1000), at(9000, 3000)])
    result = voyage.check_route(route, charts=charts_of(water((4000, 0, 5000, 2000), 5.4)), draught_m=3)
    assert [hazard.leg for hazard in result.hazards] == [0]
    assert [depth.least_m for depth in result.depths] == [5.4, 5.4, 20]


def test_many_shoals_are_one_hazard_at_the_worst():
    bands = [water((x, 0, x + 500, 2000), depth) for x, depth in ((2000, 1.8), (2500, 0), (3000, -0.4), (7000, 0.9))]
    (hazard,) = check(bands).hazards
    assert (hazard.kind, hazard.depth_m, hazard.source) == ("shoal", -0.4, "XX5TEST1")
    assert str(hazard) == "Shoal water, drying 0.4 m"
    assert place_of(hazard) == pytest.approx((3000, 1000), abs=1)


@pytest.mark.parametrize(
    ("given", "kind", "text", "least_m", "is_complete"),
    [
        (thing("WRECKS", (5000, 1008), VALSOU=2), "wreck", "Wreck, 2 m", 2, True),
        (thing("WRECKS", (5000, 1012), VALSOU=2), None, None, 20, True),
        (thing("WRECKS", (5000, 1000), VALSOU=9), None, None, 9, True),
        (thing("WRECKS", (5000, 1000), CATWRK=1), "wreck", "Wreck, depth unknown", 20, False),
        (thing("WRECKS", (5000, 1000), CATWRK=4), "wreck", "Wreck above water", 20, False),
        (thing("UWTROC", (5000, 1000), WATLEV=5), "rock", "Rock awash, 0 m", 0, True),
        (thing("UWTROC", (5000, 1000), WATLEV=4), "rock", "Rock that dries, depth unknown", 20, False),
        (thing("OBSTRN", [(5000, 0), (5000, 995)]), "obstruction", "Obstruction, depth unknown", 20, False),
        (thing("OBSTRN", (4000, 0, 5000, 2000), CATOBS=5, VALSOU=3), "obstruction", "Fish haven, 3 m", 3, True),
        (thing("UNSARE", (4000, 0, 5000, 2000)), "shoal", "Unsurveyed water, depth unknown", 20, False),
        (thing("DRGARE", (4000, 0, 5000, 2000), DRVAL1=3), "shoal", "Dredged channel, 3 m", 3, True),
        (thing("DRGARE", (4000, 0, 5000, 2000)), "shoal", "Dredged channel, depth unknown", 20, False),
        (thing("SOUNDG", shapely.Point(5000, 1000, 2.7)), "shoal", "Shoal sounding, 2.7 m", 2.7, True),
        (thing("SOUNDG", shapely.Point(5000, 1000, 22)), None, None, 20, True),
        (thing("SLCONS", [(5000, 0), (5000, 1001)], CATSLC=1), "obstruction", "Breakwater", 20, True),
        (thing("PILPNT", (5000, 1003)), "obstruction", "Pile", 20, True),
        (thing("BOYLAT", (5000, 1000)), None, None, 20, True),
        (thing("OSPARE", (4000, 0, 5000, 2000), CATPRA=9), "obstruction", "Wind farm", 20, False),
        (land((5000, 1005)), "land", "Land", 20, False),
        (thing("BRIDGE", [(5000, 0), (5000, 2000)]), "overhead", "Bridge, clearance unknown", 20, True),
        (thing("BRIDGE", [(5000, 0), (5000, 2000)], VERCLR=15), None, None, 20, True),
        (thing("BRIDGE", [(5000, 0), (5000, 2000)], VERCLR=14.9), "overhead", "Bridge, 14.9 m of clearance", 20, True),
        (
            thing("BRIDGE", [(5000, 0), (5000, 2000)], CATBRG=5, VERCCL=4, VERCOP=40),
            *("overhead", "Bascule bridge, while closed, 4 m of clearance", 20, True),
        ),
        (
            thing("CBLOHD", [(5000, 0), (5000, 2000)], VERCLR=17, VERCSA=14),
            *("overhead", "Overhead cable, 14 m of clearance", 20, True),
        ),
        (thing("RESARE", (4000, 0, 5000, 2000), RESTRN="1,7"), "area", "Entry prohibited", 20, True),
        (thing("RESARE", (4000, 0, 5000, 2000), INFORM="Rule 9: see"), "area", "Restricted area (Rule 9)", 20, True),
        (thing("RESARE", (4000, 0, 5000, 2000), RESTRN=1), None, None, 20, True),
        (
            thing("MIPARE", (4000, 0, 5000, 2000), RESTRN=8),
            "area",
            "Military practice area, entry restricted",
            20,
            True,
        ),
        (thing("ICEARE", (4000, 0, 5000, 2000)), "ice", "Ice", 20, True),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_sort_of_thing(given, kind, text, least_m, is_complete):
    result = check([given])
    assert [(hazard.kind, str(hazard)) for hazard in result.hazards] == ([(kind, text)] if kind else [])
    assert result.depths[0] == voyage.LegDepth(3.3, least_m, is_complete)


def test_a_danger_on_a_small_scale_reaches_farther():
    charts = charts_of(thing("WRECKS", (5000, 1040)), scale=150_000)
    assert [one.kind for one in voyage.hazards(route_through(*ALONG), charts=charts, draught_m=3)] == ["wreck"]


def test_what_a_chart_leaves_blank_is_of_unknown_depth():
    charts = charts_of(water((0, 0, 4000, 8000), 20), water((4010, 0, 10_000, 8000), 20), depth=None)
    assert texts(voyage.hazards(route_through(*ALONG), charts=charts, draught_m=3)) == ["Water, depth unknown"]


def test_dredging_counts_over_a_shoal_that_a_faulty_cell_has_under_it():
    things = [water((4000, 0, 5000, 2000), 1), thing("DRGARE", (4000, 900, 5000, 1100), DRVAL1=6)]
    assert check(things).depths[0].least_m == 6


def test_the_worst_come_first_and_alike_ones_are_counted():
    things = [
        thing("RESARE", (1500, 0, 1600, 2000), RESTRN=8),
        thing("BRIDGE", [(2000, 0), (2000, 2000)], VERCLR=9),
        *(thing("WRECKS", (x, 1000), VALSOU=depth) for x, depth in ((3000, 2), (3500, 1), (4000, 3), (4500, 4))),
        thing("WRECKS", (5000, 1000)),
        land((8000, 0, 8100, 2000)),
    ]
    result = check(things, ((1000, 1000), (11_000, 1000)))
    assert texts(result.hazards) == [
        "Land",
        "Wreck, depth unknown",
        "Wreck, 1 m, and 2 more",
        "Bridge, 9 m of clearance",
        "Entry restricted",
        "Water that no official chart covers",
    ]
    assert place_of(result.hazards[2]) == pytest.approx((3500, 1000), abs=1)
    (crossing,) = result.land_crossings
    assert crossing.overland_nm * 1852 == pytest.approx(100, abs=0.5)


@pytest.mark.parametrize(("y", "is_met"), [(1105, True), (1115, False), (695, True), (685, False)])
def test_the_corridor_is_as_wide_as_each_limit(y, is_met):
    limits = {"xtd_port_nm": 100 * METRE_NM, "xtd_starboard_nm": 300 * METRE_NM}
    result = check([thing("WRECKS", (5000, y), VALSOU=1)], limits=limits)
    assert texts(result.hazards) == ["Wreck, 1 m, within the cross-track limits"] * is_met


def test_the_corridor_holds_the_outside_of_a_turn_but_not_what_lies_beyond_the_ends():
    limits = {"xtd_port_nm": 0.2, "xtd_starboard_nm": 0.2}
    places = ((1000, 1000), (5000, 1000), (5000, 5000))
    assert check([thing("WRECKS", (5255, 745))], places, limits).hazards
    assert not check([thing("WRECKS", (950, 1000)), thing("WRECKS", (5000, 5050))], places, limits).hazards


def test_land_in_the_corridor():
    result = check([land((4000, 1100, 5000, 2000))], limits={"xtd_port_nm": 0.1})
    assert [(one.overland_nm, one.in_corridor) for one in result.land_crossings] == [(0, True)]


@pytest.mark.parametrize(("x", "is_clear"), [(4700, True), (4620, True), (4600, False), (4200, False)])
def test_a_long_bridge_has_its_clearance_only_near_its_span(x, is_clear):
    result = check(RIVER, ((x, 5500), (x, 6500)))
    outside = "Bridge (High Bridge), outside the span that has its clearance, 20 m of clearance"
    assert texts(result.hazards) == ([] if is_clear else [outside])
    assert any("span of 60 m" in notice.name for notice in result.notices) == is_clear


@pytest.mark.parametrize(
    "evidence",
    [
        thing("LIGHTS", (4200, 6010), LITCHR=1, COLOUR=4),
        thing("RTPBCN", (4200, 6000)),
        thing("FAIRWY", (4150, 5000, 4250, 7000)),
    ],
)
def test_a_mark_or_a_fairway_tells_where_the_span_is(evidence):
    assert not check([*RIVER, evidence], ((4200, 5500), (4200, 6500))).hazards
    assert check([*RIVER, evidence], ((4700, 5500), (4700, 6500))).hazards


def test_a_bridge_that_is_too_low_is_that_wherever_it_is_passed():
    result = check(RIVER, ((4200, 5500), (4200, 6500)), air_draught_m=25)
    assert texts(result.hazards) == ["Bridge (High Bridge), 20 m of clearance"]


LANE_CASES = [
    (((1000, 2700), (9000, 2700)), []),
    (((9000, 5200), (1000, 5200)), []),
    (((1000, 1000), (6000, 3000)), []),
    (((5000, 1000), (5500, 7000)), []),
    (((9000, 2700), (1000, 2700)), ["Traffic lane of 090°, against the traffic"]),
    (((1000, 4000), (9000, 4000)), ["In a separation zone, and not crossing it squarely"]),
    (((1000, 1500), (3000, 3400)), ["Traffic lane of 090°, not crossed squarely"]),
    (((3000, 1500), (2400, 2900)), ["Traffic lane of 090°, not crossed squarely"]),
    (((3000, 1000), (2000, 2030)), []),
]


@pytest.mark.parametrize(("places", "faults"), LANE_CASES)
@pytest.mark.parametrize("make", [lambda: charts_of(*SCHEME), lambda: seamarks.mapped(*seamarks.SCHEME)])
def test_lanes(make, places, faults):
    met = voyage.hazards(route_through(*places), charts=make(), draught_m=3)
    assert [hazard.name for hazard in met if hazard.kind == "lane"] == faults


def test_where_lanes_cross_it_is_enough_to_follow_one():
    crossing = thing("TSSLPT", shapely.LineString([(3000, 500), (6000, 3400)]).buffer(300, cap_style="flat"), ORIENT=45)
    assert not check([SCHEME[0], crossing], ((3100, 600), (5900, 3300))).hazards


def test_the_larger_scale_wins_in_either_order():
    harbour = cell(cover=shapely.box(3000, 0, 6000, 3000), depth=3.6, name="HARBOUR")
    coast = cell(water((4000, 0, 5000, 2000), 0), thing("WRECKS", (5500, 1000)), name="COAST", scale=80_000)
    for first, second in ((harbour, coast), (coast, harbour)):
        result = voyage.check_route(route_through(*ALONG), charts=formats.read_charts([first, second]), draught_m=3)
        assert (result.hazards, result.depths[0].least_m) == ((), 3.6)
        assert [chart.name for chart in result.charts] == ["HARBOUR", "COAST"]


def test_openstreetmap_counts_only_off_the_official_charts():
    wrecks = seamarks.mapped(seamarks.seamark("wreck", (5000, 1000)), seamarks.seamark("rock", (11_000, 1000)))
    met = voyage.hazards(route_through((1000, 1000), (12_000, 1000)), charts=[*wrecks, *charts_of()], draught_m=3)
    assert [hazard.kind for hazard in met] == ["rock", "uncharted"]


def test_where_a_route_leaves_the_charts():
    result = check([], ((1000, 1000), (9000, 1000), (12_000, 1000), (90_000, 1000)))
    assert [(hazard.leg, hazard.kind) for hazard in result.hazards] == [(1, "uncharted"), (2, "uncharted")]
    assert place_of(result.hazards[0]) == pytest.approx((10_000, 1000), abs=2)
    assert [(depth.least_m, depth.is_complete) for depth in result.depths] == [(20, True), (20, False), (None, False)]


def test_a_corridor_that_leaves_the_charts():
    assert [one.kind for one in check([], limits={"xtd_starboard_nm": 0.6}).hazards] == ["uncharted"]


def test_a_chart_overrules_the_built_in_data_but_only_where_it_covers():
    """The leg crosses the Goodwin Sands and then Kent, and the chart says that the Sands are deep water."""
    route = Route([(51.25, 1.7), (51.25, 1.2)])
    assert {hazard.name for hazard in voyage.hazards(route)} == {"Goodwin Sands", "Land"}
    charts = charts_of(origin=(51.2, 1.44), cover=shapely.box(0, 0, 25_000, 9000))
    result = voyage.check_route(route, charts=charts, draught_m=3)
    assert [hazard.kind for hazard in result.hazards] == ["land", "uncharted"]
    assert result.land_crossings[0].lon == pytest.approx(voyage.land_crossings(route)[0].lon, abs=1e-4)


def test_mapped_lanes_take_the_place_of_the_built_in_ones():
    wrong_way = Route([(50.96, 1.22), (51.045, 1.4)])
    rough = [one for one in voyage.hazards(wrong_way) if one.kind == "lane"]
    lane = (
        b'<osm><node id="1" lat="50.96" lon="1.22"/><node id="2" lat="51.045" lon="1.4"/>'
        b'<way id="1"><nd ref="1"/><nd ref="2"/><tag k="seamark:type" v="separation_lane"/></way></osm>'
    )
    assert rough
    assert [one.kind for one in voyage.hazards(wrong_way, charts=formats.read_charts(lane))] == ["uncharted"]


def test_across_180_degrees():
    half = shapely.box(0, 0, 7884.68, 8000)
    west = cell(cover=half, origin=(45, 179.9), name="WEST")
    east = cell(thing("WRECKS", (500, 1000)), cover=half, origin=(45, -180), name="EAST")
    lat, _ = at(0, 1000)
    met = voyage.hazards(Route([(lat, 179.95), (lat, -179.95)]), charts=formats.read_charts([west, east]), draught_m=3)
    assert [(one.kind, one.lon) for one in met] == [("wreck", pytest.approx(-180 + 500 / 78846.8))]


def test_a_great_circle_is_checked_where_it_runs():
    """Half way along, it lies 1.1° north of its ends: tan φ = tan 45° / cos 16°, on the sphere."""
    vertex = np.degrees(np.arctan(1 / np.cos(np.radians(16))))
    route = Route([(45, -46), Waypoint(45, -14, sailing="great-circle")])
    charts = charts_of(thing("WRECKS", (0, 0)), cover=shapely.box(-5000, -5000, 5000, 5000), origin=(vertex, -30))
    assert "wreck" in [one.kind for one in voyage.hazards(route, charts=charts, draught_m=3, earth="sphere")]


def test_a_leg_of_no_length():
    assert texts(check([water((0, 0, 2000, 2000), 1)], ((1000, 1000), (1000, 1000))).hazards) == ["Shoal water, 1 m"]


def test_own_areas_hold_on_charts_too():
    area = SeaArea("Range", shapely.Point(at(5000, 1000)[::-1]).buffer(0.001))
    assert texts(check([], avoid=area).hazards) == ["Range"]


def test_notices():
    things = [thing("CTNARE", (0, 0, 2000, 2000), INFORM="Shoaling reported"), thing("M_QUAL", cells.SEA, CATZOC=5)]
    names = [notice.name for notice in check(things).notices]
    assert names[0] == "Caution (Shoaling reported)" and "zone of confidence D" in names[1]


def test_what_had_to_be_assumed_is_said(warned):
    things = [water((4000, 0, 5000, 2000), 2.2), thing("BRIDGE", [(6000, 0), (6000, 2000)], VERCLR=9)]
    result, warnings = warned(check, things, draught_m=None, air_draught_m=None)
    assert texts(result.hazards) == ["Shoal water, 2.2 m"]
    assert "for a draught of 2 m" in warnings[0]
    assert "leg 1 passes under something with 9 m of clearance" in warnings[1]


def test_charts_that_the_route_misses_and_a_clearance_without_any(warned):
    _, warnings = warned(check, [], ((50_000, 0), (60_000, 0)))
    assert warnings == ["the route touches nothing on the charts that are given: XX5TEST1"]
    _, warnings = warned(voyage.check_route, route_through(*ALONG), clearance_m=1)
    assert warnings == ["clearance_m has no effect: only a chart has depths"]


@pytest.mark.parametrize(
    ("options", "cause"), [({"charts": "ENC_ROOT"}, "formats.read_charts"), ({"clearance_m": -1}, "under the keel")]
)
def test_refusals(options, cause):
    with pytest.raises(InputError, match=cause):
        voyage.check_route(route_through(*ALONG), **{"charts": charts_of()} | options)


def test_legs_in_a_row_share_a_finding_at_the_worst():
    things = [water((2000, 0, 5000, 2000), 2), water((5000, 0, 6000, 2000), 1), water((8000, 0, 8500, 2000), 3)]
    places = [(x, 1000) for x in (1000, 3000, 7000, 7500, 9000)]
    findings = voyage.findings_of(check(things, places).hazards)
    assert [(one.legs_text, one.hazard.depth_m) for one in findings] == [("1–2", 1), ("4", 3)]


def test_a_turn_that_cuts_inside_its_corner():
    """An arc of 1852 m between legs at a right angle passes 1852 (1 − 1/√2) = 542 m inside each of them."""
    corner = ((1000, 1000), (5000, 1000), (5000, 5000))
    things = [thing("WRECKS", (5000 - 542, 1000 + 542), VALSOU=2), water((3000, 900, 3500, 1100), 1)]
    assert texts(check(things, corner).hazards) == ["Shoal water, 1 m"]
    result = check(things, corner, {"turn_radius_nm": 1})
    assert [(one.leg, str(one)) for one in result.hazards] == [(0, "Shoal water, 1 m"), (0, "Wreck, 2 m, in the turn")]
    assert check(things[:1], corner, {"turn_radius_nm": 1}).depths[0].least_m == 2


def test_of_two_charts_of_one_scale_the_newer_wins():
    charts = formats.read_charts([cell(depth=9, name="A", date=20200101), cell(depth=7, name="B", date=20250101)])
    assert voyage.check_route(route_through(*ALONG), charts=charts, draught_m=3).depths[0].least_m == 7


@pytest.mark.parametrize(("length", "span"), [(110, 20), (390, 200)])
def test_a_bridge_that_is_short_for_its_span_is_all_span(length, span):
    bridge = thing("BRIDGE", [(5000, 990), (5000, 990 + length)], VERCLR=20, HORCLR=span)
    result = check([bridge, thing("WRECKS", (7000, 1000))])
    assert texts(result.hazards) == ["Wreck, depth unknown"]
    assert texts(result.notices) == ["Bridge, 20 m of clearance"]


def test_not_every_light_marks_a_span():
    assert not check([*RIVER, thing("LIGHTS", (4200, 6000), LITCHR=1, COLOUR=3)], ((4700, 5500), (4700, 6500))).hazards


def test_a_zone_that_bends_is_crossed_squarely_to_the_lane_beside_it():
    """The lanes lie 50 m off the zone, which runs east and then north."""
    things = [
        thing("TSEZNE", shapely.box(0, 2000, 7000, 3000) | shapely.box(6000, 2000, 7000, 8000)),
        thing("TSSLPT", (0, 1000, 7000, 1950), ORIENT=90),
        thing("TSSLPT", (7050, 2000, 8000, 8000), ORIENT=0),
    ]
    assert not check(things, ((2000, 500), (2000, 6000), (9000, 6000))).hazards
    assert [one.leg for one in check(things, ((1000, 2500), (3000, 2500), (6500, 5000), (6500, 7000))).hazards] == [
        0,
        1,
        2,
    ]


@pytest.mark.parametrize(
    ("angle", "is_right"), [(29.5, True), (30.5, False), (69.5, False), (70.5, True), (110.5, False)]
)
def test_the_angles_that_a_lane_allows(angle, is_right):
    end = (5000 + 900 * np.cos(np.radians(angle)), 2200 + 900 * np.sin(np.radians(angle)))
    assert (not check(SCHEME, ((5000, 2200), end)).hazards) == is_right


def test_a_leg_is_cut_where_it_leaves_a_chart():
    """The chart says that the first 3 NM of Kent are water, so the land begins at its edge."""
    charts = charts_of(origin=(51.2, 1.33), cover=shapely.box(0, 0, 25_000, 9000))
    (crossing,) = voyage.check_route(Route([(51.25, 1.6), (51.25, 1.2)]), charts=charts, draught_m=3).land_crossings
    assert crossing.lon == pytest.approx(1.33, abs=1e-4)


def test_a_route_that_only_begins_off_the_charts():
    charts = charts_of(origin=(51.2, 1.44), cover=shapely.box(0, 0, 25_000, 9000))
    assert voyage.check_route(Route([(51.25, 1.2), (51.25, 1.6)]), charts=charts, draught_m=3).land_crossings


def test_a_canals_rough_limits_hold_only_off_the_charts():
    through_corinth = Route([(37.96, 22.95), (37.91, 23.02)])

    def limits_met(origin):
        charts = charts_of(origin=origin, cover=shapely.box(0, 0, 5000, 6000))
        return [one.name for one in voyage.hazards(through_corinth, charts=charts, draught_m=9) if one.kind == "shoal"]

    assert limits_met((37.95, 22.9)) == ["Corinth Canal"]
    assert limits_met((37.91, 22.955)) == []


def test_openstreetmap_alone_claims_no_depth():
    result = voyage.check_route(route_through((9000, 2700), (1000, 2700)), charts=seamarks.mapped(*seamarks.SCHEME))
    assert result.needs_text() == "mapped seamarks only, and not the depth of the water"
    assert [hazard.is_charted for hazard in result.hazards] == [True, False]


@pytest.mark.parametrize(("lat", "is_named"), [(45.05, True), (45.2, False)])
def test_seamarks_that_the_route_stands_off_are_still_its_chart(lat, is_named, warned):
    charts = formats.read_charts(b'<osm><node id="1" lat="45" lon="-30"><tag k="seamark:type" v="wreck"/></node></osm>')
    route = voyage.Route([(lat, -30.5), (lat, -29.5)])
    result, warnings = warned(voyage.check_route, route, charts=charts, draught_m=2)
    assert (len(result.charts), len(warnings)) == ((1, 0) if is_named else (0, 1))
