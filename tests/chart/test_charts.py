"""The geometry of what is drawn. Each layer's artists carry its name as their gid."""

import itertools
import math
from datetime import date, time

import matplotlib
import numpy as np
import pytest
import shapely
from lxml import etree
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.path import Path
from pytest import approx

from navplot import InputError, NavplotWarning, chart, rhumb, voyage
from navplot.projections import NETS
from navplot.voyage import LogEntry, Route, Waypoint

pytestmark = pytest.mark.filterwarnings("ignore:the shoreline is coarse")
ATLANTIC = Route([Waypoint(49.5, -6, "Scilly"), Waypoint(40, -60, "Offing")])
SYDNEY_TO_LOS_ANGELES = Route([(-34, 151.5), (33.5, -118.5)])


def plot(voyages=(), **options):
    return chart.plot(voyages, **{"land_check": False} | options)


def artists(axes, gid):
    return [artist for artist in getattr(axes, "axes", axes).get_children() if artist.get_gid() == gid]


def line(drawn, gid):
    return artists(drawn, gid)[0].get_xydata()


def texts(drawn, gid):
    return [artist.get_text() for artist in artists(drawn, gid)]


def bend(points):
    """How far a line strays from its chord, as a share of the chord."""
    places = points @ [1, 1j]
    return abs(((places - places[0]) / (places[-1] - places[0])).imag).max()


def is_land(drawn, lat, lon):
    path, place = artists(drawn, "land")[0].get_path(), drawn.projection.forward(lat, lon)
    rings = np.split(path.vertices, np.flatnonzero(path.codes == Path.MOVETO)[1:])
    return sum(Path(ring).contains_point(place) for ring in rings) % 2 == 1


def test_rhumb_lines_are_straight_and_great_circles_curve():
    drawn = plot(ATLANTIC, compare=True)
    assert len(line(drawn, "voyage")) > 50
    assert bend(line(drawn, "voyage")) < 1e-9
    assert bend(line(drawn, "compared")) > 0.05
    assert line(drawn, "voyage")[-1] == approx(drawn.projection.forward(40, -60))
    leg = rhumb.between(49.5, -6, 40, -60)
    assert texts(drawn, "leg-label") == [f"{leg.course:.1f}°", f"{leg.distance_nm:.1f} NM"]
    assert sorted(texts(drawn, "waypoint-label")) == ["Offing", "Scilly"]
    assert all(
        words in " ".join(texts(drawn, "title") + texts(drawn, "notes"))
        for words in ("Scale 1:", "WGS84", "GSHHG", "Not for navigation")
    )


def test_a_great_circle_is_straight_on_the_gnomonic():
    drawn = plot(ATLANTIC, compare=True, projection="gnomonic")
    assert bend(line(drawn, "compared")) < 1e-9 < 0.05 < bend(line(drawn, "voyage"))


def test_a_rhumb_line_spirals_on_a_polar_chart():
    drawn = plot(Route([(70, 0), (88, 175)]), projection="stereographic")
    spiral = np.log(line(drawn, "voyage") @ [1, 1j])
    assert bend(np.column_stack([spiral.real, np.unwrap(spiral.imag)])) < 1e-9
    assert np.ptp(np.unwrap(spiral.imag)) == approx(math.radians(175))


@pytest.mark.parametrize(
    "route", [SYDNEY_TO_LOS_ANGELES, Route([(46, -2), (-45, 0), (-50, 120), (-57, -100), (-57, -60), (46, -2)])]
)
def test_a_voyage_over_180_is_one_unbroken_line(route):
    drawn = plot(route)
    points = line(drawn, "voyage")
    assert np.hypot(*np.diff(points, axis=0).T).max() < np.ptp(points[:, 0]) / 50
    # Once on each of the two borders.
    assert texts(drawn, "graticule-label").count("180°") == 2
    assert not {"180°E", "180°W"} & set(texts(drawn, "graticule-label"))


def test_a_line_that_leaves_the_sheet_does_not_run_back_across_it():
    points = line(plot(SYDNEY_TO_LOS_ANGELES, area=(-60, -180, 60, 180)), "voyage")
    assert np.isnan(points[:, 0]).sum() == 1
    assert np.nanmax(np.hypot(*np.diff(points, axis=0).T)) < 200


LAND = [
    (67, 179.9),
    (67, -179.9),
    (-80, 90),
    (-82, -100),
    (-25, 135),
    (75, -40),
    (10, 25),
    (-10, -55),
    (45, 100),
    (40, -100),
]
WATER = [(60, 179.9), (0, -150), (30, -40), (-50, 90), (-60, -179), (84, 100), (42, 50.5), (-20, 75)]


@pytest.mark.parametrize("name", [*NETS, "+proj=moll +lon_0=150", "+proj=ortho +lat_0=-50"])
def test_land_is_where_it_belongs_on_every_net(name):
    checked = 0
    for area in ((-90, 20, 80, 380), (-70, -150, 90, 210)):
        drawn = plot(area=area, projection=name)
        frame = shapely.MultiPoint(np.nan_to_num(line(drawn, "neat-line"))).convex_hull
        for (lat, lon), ashore in [*zip(LAND, itertools.repeat(True)), *zip(WATER, itertools.repeat(False))]:
            place = drawn.projection.forward(lat, lon)
            on_sheet = area[0] < lat < area[2] and not math.isnan(place[0]) and frame.contains(shapely.Point(place))
            if on_sheet and artists(drawn, "water")[0].get_path().contains_point(place):
                assert is_land(drawn, lat, lon) == ashore, (area, lat, lon)
                checked += 1
    assert checked >= 4


def crowded():
    random = np.random.default_rng(5)
    steps = random.normal((0.02, -0.04), 0.05, (150, 2)).cumsum(axis=0)
    return Route([Waypoint(48 + lat, -8 + lon, f"Waypoint {number}") for number, (lat, lon) in enumerate(steps)])


@pytest.mark.parametrize("make", [crowded, voyage.demo_route])
def test_labels_neither_collide_nor_leave_the_frame(make):
    drawn = plot(make(), leg_table=make is not crowded)
    renderer = FigureCanvasAgg(drawn.figure).get_renderer()
    boxes = [(text.get_gid(), text.get_window_extent(renderer)) for text in drawn.axes.texts]
    for (gid, box), (other_gid, other) in itertools.combinations(boxes, 2):
        # The two halves of one slanting label have upright boxes that overlap.
        assert not box.overlaps(other) or (gid == other_gid and gid.endswith("leg-label")), (gid, other_gid)
    frame = artists(drawn, "water")[0].get_window_extent(renderer)
    for gid, box in boxes:
        bounds = frame if gid in ("leg-label", "waypoint-label", "rose-label") else drawn.figure.bbox
        assert bounds.contains(*box.min) and bounds.contains(*box.max)
    assert 8 <= len(texts(drawn, "waypoint-label")) < 100
    legs = [box for gid, box in boxes if gid == "leg-label"]
    assert sum(box.overlaps(other) for box, other in itertools.combinations(legs, 2)) <= len(legs) / 2


def test_the_rose_stands_in_open_water_and_shows_the_variation():
    drawn = plot(ATLANTIC, date=date(2026, 6, 1))
    rose = line(drawn, "rose")
    lat, lon = drawn.projection.inverse(*rose[~np.isnan(rose[:, 0])][::97].T)
    assert not any(is_land(drawn, *place) for place in zip(lat, lon, strict=True))
    assert any(text.startswith("Var.") and text.endswith("W (2026)") for text in texts(drawn, "rose-label"))


@pytest.mark.parametrize(
    ("area", "label"),
    [((50.14, -5.07, 50.16, -5.03), "50°09.0′N"), ((49, -7, 51, -3), "50°00′N"), ((-80, -180, 80, 180), "60°S")],
)
def test_the_graticule_is_round_from_a_harbour_to_the_world(area, label):
    labels = texts(plot(area=area), "graticule-label")
    assert label in labels
    assert 12 <= len(labels) <= 50


@pytest.mark.parametrize("prime_meridian", ["greenwich", "paris"])
def test_labels_at_the_corners_stand_in_line_with_their_own_meridian_or_parallel(prime_meridian):
    drawn = plot(area=(30, -80, 70, 0), prime_meridian=prime_meridian, coast=False)
    for text, axis in (("80°W", 0), ("0°", 0), ("30°N", 1), ("70°N", 1)):
        one, other = (label.get_position() for label in artists(drawn, "graticule-label") if label.get_text() == text)
        assert one[axis] == approx(other[axis], abs=1e-6)


def coasting():
    places = [
        (34.58, -76.69),
        (33.43, -77.55),
        (33, -78.89),
        (32.62, -79.58),
        (32.05, -80.54),
        (31, -81.1),
        (30.7, -81.3),
    ]
    return Route([*(Waypoint(*place, f"Harbour {number}") for number, place in enumerate(places)), (48, -6)])


@pytest.mark.parametrize("make", [voyage.demo_route, coasting, crowded])
def test_a_name_is_nearest_its_own_waypoint_or_has_a_clear_line_to_it(make):
    route = make()
    drawn = plot(route)
    renderer, to_pixels = FigureCanvasAgg(drawn.figure).get_renderer(), drawn.axes.transData.transform
    places = shapely.points(to_pixels(np.column_stack(drawn.projection.forward(route.lat, route.lon))))
    leaders = [shapely.LineString(to_pixels(leader.get_xydata())) for leader in artists(drawn, "leader")]
    boxes = {
        text.get_text(): shapely.box(*text.get_window_extent(renderer).extents)
        for text in artists(drawn, "waypoint-label")
    }
    assert len(boxes) >= 5
    for name, box in boxes.items():
        own, gaps = [point.name for point in route].index(name), shapely.distance(box, places)
        led = [leader for leader in leaders if leader.distance(places[own]) < 0.01]
        assert led or gaps[own] < gaps.min() + 3, name
        assert not any(leader.intersects(other) for leader in led for other in boxes.values() if other is not box), name


def test_the_meridian_of_paris_is_labelled_zero():
    drawn = plot(area=(36, -80, 70, 0), prime_meridian="paris")
    zero = next(text for text in artists(drawn, "graticule-label") if text.get_text() == "0°")
    assert drawn.projection.inverse(zero.get_position()[0], 4000)[1] == approx(2.33723, abs=1e-5)


def test_several_voyages_get_a_legend_and_a_crossing_gets_a_mark():
    overland = Route(["49 50N 5 12W", "51 20N 4 00W"], name="Overland")
    with pytest.warns(NavplotWarning, match="leg 1 of “Overland”.*crosses land at 50°"):
        drawn = chart.plot([ATLANTIC, overland])
    assert len({artist.get_color() for artist in artists(drawn, "voyage")}) == 2
    assert [
        text.split(",")[0]
        for text in (artist.get_text() for artist in drawn.axes.texts if artist.get_gid() == "legend")
    ] == ["Voyage 1", "Overland", "Crosses land"]
    assert drawn.projection.inverse(*line(drawn, "land-crossing")[0]) == approx((50.1, -5.0), abs=0.25)


def test_dead_reckoning_has_its_symbols():
    log = [LogEntry(time(8), 90, 6, set=180, drift_kn=2), LogEntry(time(11), observed=(39.85, -29.6))]
    reckoning = voyage.dead_reckoning((40, -30), log)
    drawn, end = plot(reckoning), reckoning.positions[-1]
    for gid, place in (("dr", (end.dr_lat, end.dr_lon)), ("ep", (end.ep_lat, end.ep_lon)), ("fix", (39.85, -29.6))):
        assert line(drawn, gid)[-1] == approx(drawn.projection.forward(*place))
    assert [artists(drawn, gid)[0].get_marker() for gid in ("ep", "fix")] == ["s", "o"]
    assert line(drawn, "current")[0] == approx(line(drawn, "dr")[0], abs=0.05)
    assert set(texts(drawn, "time-label")) == {"0800", "1100"}


def test_a_voyage_to_the_pole_gets_a_message():
    with pytest.raises(InputError, match="pole.*stereographic"):
        plot(Route([(80, 0), (90, 0)]))
    assert line(plot(Route([(80, 0), (90, 0)]), projection="stereographic"), "voyage")[-1] == approx((0, 0), abs=1e-9)


def test_a_name_stays_text(tmp_path):
    plot(Route([Waypoint(40, -30, "$x^$"), Waypoint(41, -31, "<b>&")], name="$\\bad{$")).save(tmp_path / "chart.svg")
    assert {"$x^$", "<b>&", "$\\bad{$"} <= {text.text for text in etree.parse(tmp_path / "chart.svg").iter("{*}text")}


def test_drawing_on_the_callers_axes_changes_nothing_else(tmp_path):
    before, figure = dict(matplotlib.rcParams), Figure()
    left, right = figure.subplots(1, 2)
    drawn = plot(ATLANTIC, ax=right, tissot=True)
    drawn.save(tmp_path / "chart.png")
    assert (drawn.figure, len(left.lines)) == (figure, 0)
    assert artists(right, "voyage")
    assert dict(matplotlib.rcParams) == before


def test_tissots_circles_grow_with_the_secant_on_mercator():
    drawn = plot(area=(-70, -90, 70, 90), tissot=True, earth="sphere")
    points = artists(drawn, "tissot")[1].get_xydata()
    rings = np.vstack([points, [np.nan, np.nan]]).reshape(-1, 50, 2)[:, :48]
    lat, radius = drawn.projection.inverse(*rings.mean(axis=1).T)[0], np.ptp(rings, axis=1)
    assert radius * np.cos(np.radians(lat))[:, None] == approx(radius.min(), rel=1e-6)


@pytest.mark.parametrize(
    "given",
    [
        {"course": 60, "distance_nm": 900},
        {"course": 200, "dlat": -9},
        {"distance_nm": 900, "dlat": 9},
        {"dlat": 9, "dlon": -20},
        {"course": 60, "dlon": 20},
        {"distance_nm": 1600, "dlon": 40},
    ],
)
def test_moellingers_constructions(given):
    answer = rhumb.solve(50, 170, **given, earth="sphere")
    panels = chart.construction(answer).figure.axes
    for axes, leg in zip(panels, answer.solutions, strict=True):
        (start, corner, end, _), (_, small_corner, small_end, _) = (
            line(axes, f"triangle-{name}") for name in ("PRQ", "Prq")
        )
        assert math.dist(start, small_end) == approx(leg.distance_nm)
        assert small_corner[1] - start[1] == approx(60 * leg.dlat)
        assert end[0] - corner[0] == approx(60 * leg.dlon)
        assert bend(np.array([start, small_end, end])) < 1e-9
        assert bool(artists(axes, "compass-arc")) == (answer.problem in (3, 6))
        assert set("PQRqrABD") <= set(texts(axes, "letter"))


def test_a_line_runs_to_its_legs_far_end():
    drawn = plot(Route([(10, -40), (20, -30), (15, -20)]))
    points = line(drawn, "voyage")
    assert np.array(drawn.projection.inverse(*points[[0, -1]].T)) == approx(np.array([[10, 15], [-40, -20]]))


@pytest.mark.parametrize(("lat", "lon", "side"), [(42, -55, -1), (-40, -160, 1)])
def test_the_rose_points_to_the_side_of_its_variation(lat, lon, side):
    """Variation is about 17°W south of Newfoundland, and 22°E east of New Zealand."""
    drawn = plot(Route([(lat, lon), (lat + 0.5, lon + 0.5)]), rose=True, date=date(2026, 6, 1))
    centre, tip = line(drawn, "variation")[:2]
    assert 12 < side * math.degrees(math.atan2(*(tip - centre))) < 27


def test_on_a_world_chart_every_fifth_degree_of_small_variation_has_its_line():
    drawn = plot(isogonics=True, date=date(2026, 6, 1), coast=False)
    assert {"0°", "5°E", "5°W", "10°E", "15°W", "25°W"} <= set(texts(drawn, "isogonic-label"))
