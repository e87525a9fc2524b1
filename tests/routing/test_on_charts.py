"""Routes on charts. They are judged against the shapes that the test itself has drawn, in metres."""

import heapq
import itertools
import re

import numpy as np
import pytest
import shapely

from navplot import formats, routing, voyage
from navplot.errors import NoAnswerError
from navplot.routing._pilotage import joining
from navplot.voyage import Shaping, Waypoint
from navplot.waters import SeaArea
from tests import cells, seamarks
from tests.cells import RIVER, SCHEME, at, cell, charts_of, land, line_of, metres_of, thing, water

YACHT = {"draught_m": 3, "air_draught_m": 15}
SHIP = {"draught_m": 9, "air_draught_m": 30}
WEST, EAST = (1000, 4000), (9000, 4000)
OUTSIDE, UP_RIVER = (1000, 3000), (4300, 7000)


def sailed(charts, *places, vessel=YACHT, may_meet=(), **options):
    """The line of a route that is found, which must pass its own check."""
    route = routing.sea_route([at(*place) for place in places], charts=charts, **vessel, **options).route
    xtd_nm = options.get("xtd_nm")
    route = route.with_limits(xtd_port_nm=xtd_nm, xtd_starboard_nm=xtd_nm) if xtd_nm else route
    assert {hazard.kind for hazard in voyage.hazards(route, charts=charts, **vessel)} == set(may_meet)
    return line_of(route)


def x_at(line, y):
    return line.intersection(shapely.LineString([(-1e6, y), (1e6, y)])).x


def y_at(line, x):
    return line.intersection(shapely.LineString([(x, -1e6), (x, 1e6)])).y


def shortest(dangers, start, end):
    """The length of the shortest way round some polygons, by Dijkstra's method on their corners."""
    free = cells.SEA.difference(shapely.union_all(dangers))
    corners = [start, end, *map(tuple, shapely.get_coordinates(free))]
    free = free.buffer(1e-6)
    shapely.prepare(free)
    queue = [(0, start)]
    done = set()
    while queue:
        length, place = heapq.heappop(queue)
        if place == end:
            return length
        if place not in done:
            done.add(place)
            in_sight = shapely.covers(free, shapely.linestrings([(place, other) for other in corners]))
            for other in itertools.compress(corners, in_sight):
                heapq.heappush(queue, (length + np.hypot(*np.subtract(other, place)), other))
    return None


def test_open_water_is_one_leg_with_a_caution_that_names_the_chart():
    route = routing.sea_route([at(*WEST), at(*EAST)], charts=charts_of(), **YACHT).route
    assert len(route) == 2
    assert route.note.startswith("This route was laid on XX5TEST1 of 2026-01-01, for 3.3 m of water at chart datum")


@pytest.mark.parametrize("seed", range(12))
def test_among_random_shoals_it_is_safe_and_nearly_the_shortest(seed):
    random = np.random.default_rng(seed)
    middles = random.uniform((1800, 0), (8200, 8000), (16, 2))
    shoals = [
        shapely.multipoints(middle + random.uniform(-1, 1, (5, 2)) * (600, 1700)).convex_hull for middle in middles
    ]
    shoals = shapely.union_all(shoals).intersection(cells.SEA)
    charts = charts_of(water(shoals, 1.8))
    least = shortest([shoals.buffer(7, join_style="mitre")], WEST, EAST)
    if least is None:
        with pytest.raises(NoAnswerError, match="shoal water, 1.8 m"):
            sailed(charts, WEST, EAST)
        return
    line = sailed(charts, WEST, EAST)
    assert line.distance(shoals) > 3
    assert line.length <= 1.15 * least
    assert len(line.coords) < 16


@pytest.mark.parametrize(
    "danger",
    [
        thing("WRECKS", (5000, 4000)),
        thing("WRECKS", (5000, 4000), VALSOU=3.2),
        thing("OBSTRN", [(5000, 3500), (5000, 4500)]),
        thing("SLCONS", [(5000, 3500), (5000, 4500)]),
        thing("SOUNDG", shapely.Point(5000, 4000, 1)),
        thing("UNSARE", (4500, 3500, 5500, 4500)),
        thing("RESARE", (4500, 3500, 5500, 4500), RESTRN=7),
        thing("RESARE", (4500, 3500, 5500, 4500), RESTRN=8),
        thing("CBLOHD", [(5000, 3500), (5000, 4500)]),
        land((4500, 3500, 5500, 4500)),
    ],
    ids=lambda danger: danger.kind,
)
def test_it_gives_each_danger_a_berth(danger):
    least_m = 4 if danger.attributes.get("RESTRN") == 8 else 100
    assert sailed(charts_of(danger), WEST, EAST).distance(danger.shape) > least_m


def test_a_shoal_that_a_faulty_cell_lays_over_deep_water():
    shoal = water((4500, 3500, 5500, 4500), 1)
    assert sailed(charts_of(water(cells.SEA, 20), shoal), WEST, EAST).distance(shoal.shape) > 100


def test_it_passes_over_a_deep_wreck_but_beside_a_buoy():
    assert len(sailed(charts_of(thing("WRECKS", (5000, 4000), VALSOU=9)), WEST, EAST).coords) == 2
    assert sailed(charts_of(thing("BOYSAW", (5000, 4000))), WEST, EAST).distance(shapely.Point(5000, 4000)) > 4


def test_an_offing_that_is_given_is_kept():
    wreck = thing("WRECKS", (5000, 4000))
    assert sailed(charts_of(wreck), WEST, EAST, offing_nm=0.5).distance(wreck.shape) > 0.95 * 926


def test_the_dredged_channel_and_the_span():
    line = sailed(charts_of(*RIVER), OUTSIDE, UP_RIVER)
    assert x_at(line, 4250) == pytest.approx(4500, abs=50)
    assert x_at(line, 6000) == pytest.approx(4700, abs=30)


def test_a_channel_of_twenty_metres_through_miles_of_flats():
    channel = shapely.LineString([(2000, 4000), (5000, 6000), (8000, 4000)]).buffer(10, cap_style="square")
    flats = shapely.box(2000, 0, 8000, 8000)
    line = sailed(
        charts_of(water(flats.difference(channel), 0), thing("DRGARE", channel & flats, DRVAL1=4)), WEST, EAST
    )
    assert channel.covers(line.intersection(flats))


def gates(y):
    return [
        thing("BOYLAT", (x, y + side), COLOUR=colour)
        for x in range(2500, 8000, 1000)
        for side, colour in ((100, 3), (-100, 4))
    ]


@pytest.mark.parametrize(
    "channel",
    [gates(4600), [thing("FAIRWY", (2500, 4500, 7500, 4700))], [thing("RECTRC", [(2500, 4600), (7500, 4600)])]],
    ids=["buoys", "fairway", "track"],
)
def test_it_prefers_a_channel(channel):
    assert y_at(sailed(charts_of(*channel), WEST, EAST), 5000) == pytest.approx(4600, abs=100)


def test_no_preference_makes_it_much_longer():
    area = thing("RESARE", (4500, 500, 5500, 7500), RESTRN=8)
    with pytest.warns(match="leg 1 enters an area: entry restricted"):
        assert sailed(charts_of(area), WEST, EAST, may_meet=["area"]).length < 8001


def angles_in(line, area):
    """The angle of each leg in an area, from the east."""
    legs = [shapely.LineString(pair) for pair in itertools.pairwise(line.coords)]
    steps = [np.diff(leg.coords, axis=0)[0] for leg in legs if leg.intersection(area).length > 30]
    return [abs(np.degrees(np.arctan2(north, east))) for east, north in steps]


@pytest.fixture(params=["S-57", "OpenStreetMap"])
def in_a_scheme(request, warned):
    def sail(*places, vessel):
        if request.param == "S-57":
            return sailed(charts_of(*SCHEME, cover=shapely.box(-6000, 0, 16_000, 8000)), *places, vessel=vessel)
        return warned(sailed, seamarks.mapped(*seamarks.SCHEME), *places, vessel=vessel, may_meet=["uncharted"])[0]

    return sail


@pytest.mark.parametrize("y", [1700, 4000, 5200])
def test_a_ship_takes_her_own_lane(in_a_scheme, y):
    assert 2200 < y_at(in_a_scheme((-5000, y), (15_000, y), vessel=SHIP), 5000) < 3300
    assert 4700 < y_at(in_a_scheme((15_000, 8000 - y), (-5000, 8000 - y), vessel=SHIP), 5000) < 5800


def test_a_yacht_crosses_squarely_and_keeps_out_of_the_lanes(in_a_scheme):
    line = in_a_scheme((3000, 500), (7000, 7500), vessel=YACHT)
    angles = angles_in(line, shapely.box(0, 2000, 10_000, 6000))
    assert angles and angles == pytest.approx([90] * len(angles), abs=10.5)
    assert y_at(in_a_scheme((-5000, 1700), (15_000, 1700), vessel=YACHT), 5000) < 2000


def test_from_within_the_wrong_lane(in_a_scheme):
    line = in_a_scheme((2000, 5500), (8000, 5500), vessel=SHIP)
    assert all(abs(angle - 90) < 11 for angle in angles_in(line, SCHEME[2].shape))


def test_the_cross_track_limits_pass_the_check_too():
    wall = [water((4900, 0, 5100, 3950), 1), water((4900, 4050, 5100, 5000), 1), water((4900, 5500, 5100, 8000), 1)]
    assert y_at(sailed(charts_of(*wall), WEST, EAST), 5000) == pytest.approx(4000, abs=50)
    assert y_at(sailed(charts_of(*wall), WEST, EAST, xtd_nm=0.1), 5000) == pytest.approx(5250, abs=65)


def test_the_safety_depth_of_a_stop():
    bank = water((4500, 3500, 5500, 4500), 5)
    route = routing.sea_route(
        [at(*WEST), Waypoint(*at(*EAST), safety_depth_m=6)], charts=charts_of(bank), **YACHT
    ).route
    assert line_of(route).distance(bank.shape) > 100


@pytest.mark.parametrize(
    ("things", "options", "cause", "place"),
    [
        (RIVER, {"air_draught_m": 25}, r"bridge \(High Bridge\), 20 m of clearance", (4700, 6000)),
        (RIVER, {"draught_m": 4}, r"blocked: dredged channel \(Bar Channel\), 4 m", (4500, 4250)),
        (RIVER, {"xtd_nm": 0.05}, r"needs 193 m of width with her cross-track limits.*span of 60 m", (4700, 6000)),
        ([*RIVER, thing("RESARE", (3900, 5200, 5100, 5300), RESTRN=7)], {}, "entry prohibited", (4500, 5250)),
        (
            [*RIVER, thing("BRIDGE", [(3900, 5200), (5100, 5200)], CATBRG=3, VERCCL=5)],
            *({}, "swing bridge, while closed, 5 m.*must be opened", (4500, 5200)),
        ),
    ],
    ids=["bridge", "bar", "span", "area", "swing"],
)
def test_what_blocks_the_way_is_named(things, options, cause, place):
    with pytest.raises(NoAnswerError, match=cause) as refusal:
        routing.sea_route([at(*OUTSIDE), at(*UP_RIVER)], charts=charts_of(*things), **YACHT | options)
    lat, lon = voyage.Route([re.findall(r"at (\S+N \S+W)", str(refusal.value))[0]]).to_frame().loc[0, ["lat", "lon"]]
    assert metres_of([lat], [lon])[0] == pytest.approx(place, abs=300)
    assert "neighbours" not in str(refusal.value)


def test_it_does_not_slip_round_a_bar_off_the_charts():
    with pytest.raises(NoAnswerError, match="shoal water, 1 m.*give their neighbours too"):
        sailed(charts_of(water((4900, 0, 5100, 8000), 1)), WEST, EAST)


def test_but_it_goes_round_land_off_the_charts(warned):
    charts = charts_of(land((4900, 0, 5100, 8000)))
    line, warnings = warned(sailed, charts, WEST, EAST, may_meet=["uncharted"])
    assert not 0 <= y_at(line, 5000) <= 8000
    assert "where no official chart covers" in warnings[0]


def test_a_way_far_longer_than_the_distance():
    assert y_at(sailed(charts_of(land((4950, 0, 5050, 7500))), (4800, 500), (5200, 500)), 5000) > 7500


def test_an_end_in_shoal_water_is_moved(warned):
    line, (warning,) = warned(sailed, charts_of(*RIVER), (2000, 4300), (8000, 1000))
    assert line.coords[0] == pytest.approx((2000, 3975), abs=10)
    assert re.search(r"is not in safe water of 3.3 m on the charts, so it is moved 3[12]\d m", warning)


def test_a_call_on_the_way_is_moved_once(warned):
    line, (_,) = warned(sailed, charts_of(*RIVER), (8000, 1000), (2000, 4300), (500, 1000))
    assert shapely.get_coordinates(line)[:, 1].max() < 4000


def test_an_end_is_not_moved_into_a_hole_or_across_land(warned):
    hole = shapely.box(2100, 6500, 2300, 6700)
    flats = shapely.box(0, 6000, 10_000, 8000).difference(hole)
    assert warned(sailed, charts_of(water(flats, 1)), (2000, 6600), EAST)[0].coords[0][1] < 6000
    spit = [land((2100, 3000, 2150, 5000)), water((1700, 3000, 2100, 5000), 1)]
    assert warned(sailed, charts_of(*spit), (2050, 4000), EAST)[0].coords[0][0] < 1700


def test_an_end_is_not_moved_past_a_bridge():
    things = [*RIVER, thing("OBSTRN", (4200, 6900, 4400, 7100))]
    with pytest.raises(NoAnswerError, match="High Bridge"):
        sailed(charts_of(*things), OUTSIDE, UP_RIVER, vessel=YACHT | {"air_draught_m": 25})


def test_an_end_beside_a_quay_stays_where_it_is():
    assert sailed(charts_of(land((0, 5000, 10_000, 8000))), (2000, 4998), EAST).coords[0] == pytest.approx((2000, 4998))


def test_no_safe_water():
    with pytest.raises(NoAnswerError, match="no safe water lies within 5 NM of the start"):
        sailed(charts_of(depth=2), WEST, EAST)
    with pytest.raises(NoAnswerError, match="nearest safe place to both"):
        sailed(charts_of(water((0, 0, 3000, 8000), 1)), (500, 4000), (2500, 4000))


def test_the_same_place_twice():
    assert sailed(charts_of(), WEST, WEST).length == 0


def test_across_the_slanting_seam_of_two_cells():
    one = shapely.Polygon([(0, 0), (4000, 0), (6001, 8000), (0, 8000)])
    other = shapely.Polygon([(4000.3, 0), (10_000, 0), (10_000, 8000), (6001.3, 8000)])
    charts = formats.read_charts([cell(cover=one, name="ONE"), cell(cover=other, name="OTHER")])
    assert sailed(charts, WEST, EAST).length < 8001


def test_across_180_degrees():
    half = shapely.box(0, 0, 7884.68, 8000)
    west = cell(cover=half, origin=(45, 179.9), name="WEST")
    east = cell(land((500, 0, 900, 6000)), cover=half, origin=(45, -180), name="EAST")
    charts = formats.read_charts([west, east])
    route = routing.sea_route([(45.03, 179.95), (45.03, -179.95)], charts=charts, **YACHT).route
    assert route.lat.max() > at(0, 6000)[0] and abs(route.lon).min() > 179.9


def test_own_areas_and_the_limit_of_latitude(warned):
    area = SeaArea("Range", shapely.box(*at(4000, 3000)[::-1], *at(6000, 4500)[::-1]))
    assert y_at(sailed(charts_of(), WEST, EAST, avoid=area), 5000) > 4500
    line, _ = warned(sailed, charts_of(), WEST, EAST, avoid=area, shaping=Shaping(limit_lat=at(0, 4400)[0]))
    assert y_at(line, 5000) < 3000


def test_turns_are_named_for_the_marks_near_them():
    things = [land((4500, 0, 5500, 5000)), thing("BOYLAT", (5000, 5050), OBJNAM="Long Spit Lighted Bell Buoy 7")]
    route = routing.sea_route([at(*WEST), at(*EAST)], charts=charts_of(*things), **YACHT).route
    assert route[1].name.endswith(" Long Spit 7")


def test_it_joins_the_built_in_routing_and_says_which_legs_are_unchecked(warned):
    charts = charts_of(*RIVER)
    found, (warning,) = warned(routing.sea_route, [at(*UP_RIVER), "Horta"], charts=charts, **YACHT)
    route = found.route
    met = voyage.hazards(route, charts=charts, **YACHT)
    first = min(hazard.leg for hazard in met)
    assert {hazard.kind for hazard in met} == {"uncharted"}
    assert f"legs {first + 1}–{len(route) - 1} go where no official chart covers" in warning
    assert f"Legs {first + 1}–" in route.note
    assert x_at(line_of(route[: first + 1]), 6000) == pytest.approx(4700, abs=30)
    plain = routing.sea_route([at(*UP_RIVER), "Horta"], **YACHT).route
    assert voyage.plan(route).distance_nm == pytest.approx(voyage.plan(plain).distance_nm, abs=2)
    assert route[-1] == plain[-1]


def test_a_chart_in_the_middle_of_a_passage_and_one_that_does_not_matter(warned):
    far = ((-200_000, 4000), (200_000, 4000))
    plain = line_of(routing.sea_route([at(*place) for place in far]).route)
    wreck = thing("WRECKS", (5000, y_at(plain, 5000)))
    cover = shapely.box(0, -5000, 10_000, 15_000)
    line, _ = warned(sailed, charts_of(wreck, cover=cover), *far, may_meet=["uncharted"])
    assert line.distance(wreck.shape) > 500
    assert warned(sailed, charts_of(cover=cover), *far, may_meet=["uncharted"])[0].equals(plain)


def test_a_long_coast_is_laid_in_pieces(monkeypatch, warned):
    monkeypatch.setattr(joining, "_PIECE_NM", 30)
    shoals = [water((x, -3000 + x % 7000, x + 9000, 4000 + x % 5000), 1) for x in range(10_000, 240_000, 19_000)]
    charts = charts_of(*shoals, cover=shapely.box(0, -20_000, 260_000, 30_000), scale=150_000)
    line = sailed(charts, (1000, 3000), (255_000, 3000))
    assert line.length < 1.05 * 254_000


def test_off_the_charts_a_closed_canal_stays_closed(warned):
    wreck = b'<osm><node id="1" lat="55.33" lon="12.74"><tag k="seamark:type" v="wreck"/></node></osm>'
    places = [(55.5, 12.8), (55.33, 13.1)]
    plain = routing.sea_route(places, draught_m=6).route
    wreck = wreck.replace(b"55.33", b"%.4f" % plain.lat[1]).replace(b"12.74", b"%.4f" % plain.lon[1])
    found, _ = warned(routing.sea_route, places, charts=formats.read_charts(wreck), draught_m=6)
    assert found.passages == () and list(found.route.lat) != list(plain.lat)


def test_a_start_just_off_the_charts_near_a_real_coast(warned):
    charts = charts_of(land((2000, 0, 2500, 6000)), origin=(50.5, -1.3))
    found, _ = warned(routing.sea_route, [(50.53, -1.33), (50.53, -1.2)], charts=charts, **YACHT)
    assert {hazard.kind for hazard in voyage.hazards(found.route, charts=charts, **YACHT)} == {"uncharted"}


def test_a_call_that_the_next_stage_moves_is_reached_safely(warned):
    wreck = thing("WRECKS", (3000, 3760))
    charts = charts_of(water((0, 3500, 10_000, 8000), 5), wreck)
    stops = [at(*WEST), at(5000, 4000), Waypoint(*at(9000, 1000), safety_depth_m=6)]
    found, (warning,) = warned(routing.sea_route, stops, charts=charts, **YACHT)
    assert "is not in safe water of 6 m" in warning
    assert line_of(found.route).distance(wreck.shape) > 50


def wreck_at(lat, lon):
    node = f'<node id="1" lat="{lat}" lon="{lon}"><tag k="seamark:type" v="wreck"/></node>'
    return formats.read_charts(f"<osm>{node}</osm>".encode())


def test_a_canal_that_no_chart_shows_stays_as_it_is(warned):
    plain = routing.sea_route(["Cuxhaven", "Kiel"], draught_m=5)
    middle = np.flatnonzero(np.array(plain.kinds) == "canal")[6]
    charts = wreck_at(plain.route.lat[middle] + 0.002, plain.route.lon[middle])
    found, _ = warned(routing.sea_route, ["Cuxhaven", "Kiel"], charts=charts, draught_m=5)
    assert (found.kinds, list(found.route.lat)) == (plain.kinds, list(plain.route.lat))


def test_off_the_charts_it_keeps_to_the_built_in_way_among_the_islands(warned):
    """The built-in route stands 3 NM off Bornholm, where a shorter one would graze it."""
    places = [(55.45, 14.6), (54.85, 15.05)]
    plain = routing.sea_route(places, draught_m=6).route
    found, _ = warned(routing.sea_route, places, charts=wreck_at(plain.lat[1], plain.lon[1]), draught_m=6)
    before, after = (
        shapely.LineString(np.column_stack([one.lon * 0.57, one.lat]) * 60) for one in (plain, found.route)
    )
    assert not voyage.land_crossings(found.route)
    assert 0 < shapely.hausdorff_distance(before, after, densify=0.05) < 1.7


def test_a_ship_keeps_near_the_middle_of_her_lane_and_does_not_pass_beside_it():
    charts = charts_of(SCHEME[0], cover=shapely.box(-9000, -9000, 19_000, 15_000))
    for y in (1000, 4500):
        assert y_at(sailed(charts, (-8000, y), (18_000, y), vessel=SHIP), 5000) == pytest.approx(2750, abs=350)


@pytest.mark.parametrize("places", [(OUTSIDE, UP_RIVER), (UP_RIVER, OUTSIDE)])
def test_of_several_blocks_what_is_overhead_is_named_first_and_then_the_shoalest(places):
    things = [*RIVER, thing("OBSTRN", [(3900, 5300), (5100, 5300)], VALSOU=2)]
    with pytest.raises(NoAnswerError, match=r"High Bridge.*obstruction, 2 m.*Bar Channel"):
        sailed(charts_of(*things), *places, vessel={"draught_m": 4, "air_draught_m": 25})


def test_a_gap_between_two_wrecks_that_is_too_narrow():
    things = [land((4000, 0, 6000, 3975)), land((4000, 4025, 6000, 8000))]
    things += [thing("WRECKS", (5000, y)) for y in (3987, 4013)]
    with pytest.raises(NoAnswerError, match="needs 9 m of width, and has less by this: wreck"):
        sailed(charts_of(*things), WEST, EAST)


def test_a_short_way_out_of_a_shut_in_harbour_reads_no_distant_chart():
    (far,) = charts_of(origin=(45, -29.6), name="FAR")
    object.__setattr__(far, "read_content", pytest.fail)
    for places in ((OUTSIDE, UP_RIVER), (UP_RIVER, OUTSIDE)):
        with pytest.raises(NoAnswerError, match="High Bridge"):
            sailed(
                [*charts_of(*RIVER, cover=shapely.box(0, -50_000, 10_000, 8000)), far],
                *places,
                vessel=YACHT | {"air_draught_m": 25},
            )


def test_a_passage_that_is_asked_for_is_still_gone_through(warned):
    places = [(50.9, 0.9), (51.3, 1.9)]
    plain = routing.sea_route(places, through="dover", draught_m=6).route
    charts = wreck_at(plain.lat[2], plain.lon[2])
    found, _ = warned(routing.sea_route, places, through="dover", charts=charts, draught_m=6)
    assert found.passages == ("dover",)
    assert [
        one.kind for one in voyage.hazards(found.route, charts=charts, draught_m=6) if one.kind != "uncharted"
    ] == []


def test_marks_of_one_colour_make_no_channel():
    green = [thing("BOYLAT", one.shape, COLOUR=4) for one in gates(4600)]
    assert y_at(sailed(charts_of(*green), WEST, EAST), 5000) == pytest.approx(4000, abs=1)


def test_a_strait_that_is_to_be_avoided_is_closed_on_a_chart_too():
    kent = land((0, 80_000, 50_000, 130_000))
    france = land((75_000, 0, 160_000, 55_000))
    charts = charts_of(kent, france, cover=shapely.box(0, 0, 160_000, 130_000), origin=(50.4, 0.7), scale=300_000)
    places = [(50.8, 1.0), (51.25, 1.9)]
    assert routing.sea_route(places, charts=charts, **YACHT).passages == ("dover",)
    with pytest.raises(NoAnswerError, match="what is to be avoided"):
        routing.sea_route(places, charts=charts, avoid="dover", **YACHT)


def test_from_just_off_the_charts_it_goes_round_a_real_island(warned):
    """Anholt lies between the start and a chart to the south of it."""
    charts = charts_of(origin=(56.58, 11.52))
    found, _ = warned(routing.sea_route, [(56.76, 11.57), (56.63, 11.57)], charts=charts, **YACHT)
    assert len(found.route) > 2
    assert not voyage.land_crossings(found.route)
