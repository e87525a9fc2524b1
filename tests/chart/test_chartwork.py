"""The navigator's own drawings: reckonings, current triangles, crossings, fixes, sights and old logs.

Most lie at the equator on the sphere, where a mile is a minute each way.
"""

from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta

import numpy as np
import pytest
import shapely
from matplotlib.lines import Line2D
from pytest import approx

from navplot import NavplotWarning, NoAnswerError, chart, current, formats, logbooks, sky, voyage
from navplot.chart._voyages.chartwork import clock_text, laid_off
from navplot.chart._voyages.sketch import arrowheads
from navplot.earth import get_earth
from navplot.voyage import LogEntry, Streams
from tests.chart.drawn import OPEN_SEA, Drawn, bearing, plot
from tests.sky.observing import NOON, SEA, observed, sight

START = datetime(2026, 6, 1, 8, tzinfo=UTC)
HOUR = timedelta(hours=1)


def miles(drawn, places):
    """Return places on the page as miles east and north of 0°, 0°."""
    return 60 * drawn.position(places)[..., ::-1]


def strokes(drawn, gid):
    """Return a layer's lines without their arrowheads, which are three points within ten of one another."""
    return [part for part in drawn.parts(gid) if len(part) != 3 or np.ptp(part, axis=0).max() > 10]


def heads(drawn, gid):
    return [part for part in drawn.parts(gid) if len(part) == 3 and np.ptp(part, axis=0).max() <= 10]


def ends(drawn, gid):
    return np.array([miles(drawn, part[[0, -1]]) for part in strokes(drawn, gid)])


def near(*values):
    return approx(np.array(values, float), abs=2e-3)


@pytest.mark.parametrize(
    ("length", "count", "at_end", "tips"),
    [
        (100, 1, False, [51.5]),
        (100, 2, False, [50, 53]),
        (100, 3, False, [48.5, 51.5, 54.5]),
        (100, 2, True, [100, 97]),
        (18.1, 3, True, [18.1, 15.1, 12.1]),
        (17.9, 3, True, [17.9]),
        (3.1, 1, True, [3.1]),
        (2.9, 1, True, []),
    ],
)
def test_arrowheads_stand_in_a_group_at_the_middle_or_the_end(length, count, at_end, tips):
    way = np.array([0.6, -0.8])
    line = np.array([(np.nan, np.nan), 0 * way, 4 * length * way]) + 7
    drawn = [(head - 7) / 4 for head in arrowheads(line, 4, count, at_end)]
    assert [head[1] for head in drawn] == [approx(tip * way) for tip in tips]
    for one_barb, tip, other_barb in drawn:
        assert (one_barb + other_barb) / 2 == approx(tip - 3.2 * way)
        assert (one_barb - other_barb) @ way == approx(0, abs=1e-9)


def test_a_time_on_the_chart_is_rounded_to_the_minute_and_a_time_of_day_has_no_zone():
    assert clock_text(START + timedelta(seconds=29.9), "+02:00") == "1000"
    assert clock_text(START + timedelta(seconds=30), "+02:00") == "1001"
    assert clock_text(time(23, 59, 40), "+02:00") == "0000"


def test_a_negative_distance_is_laid_off_backwards_and_none_beyond_the_pole():
    lat, lon = laid_off(0, 0, 90, np.array([-0.6, 0, 0.6]), get_earth("sphere"))
    assert (lat, lon) == (approx(0), approx([-0.01, 0, 0.01]))
    assert laid_off(89, 5, 0, np.array([30, 90]), get_earth("sphere"))[0] == approx([89.5, 89])


def reckoned(*log, **options):
    return plot(voyage.dead_reckoning((0, 0), log, earth="sphere"), **options)


def test_a_reckoning_shows_the_way_steered_the_stream_and_the_jump_to_the_fix():
    drawn = reckoned(
        LogEntry(START, 90, 6, set=180, drift_kn=1.5),
        LogEntry(START + 2 * HOUR, 0, 5, set=0, drift_kn=0, observed=(-4 / 60, 13 / 60)),
        LogEntry(START + 3 * HOUR),
        timezone="-02:00",
    )
    assert ends(drawn, "dr-track") == near([(0, 0), (12, 0)], [(13, -4), (13, 1)])
    assert ends(drawn, "ep-track") == near([(0, 0), (12, -3)])
    assert ends(drawn, "current") == near([(12, 0), (12, -3)])
    assert ends(drawn, "to-fix") == near([(12, -3), (13, -4)])
    assert [len(heads(drawn, gid)) for gid in ("dr-track", "current")] == [0, 3]
    assert miles(drawn, drawn.points("fix")) == near((0, 0), (13, -4))
    assert miles(drawn, drawn.points("ep")) == near(12, -3)
    assert miles(drawn, drawn.points("dr")) == near((12, 0), (13, 1))
    assert len(drawn.points("dot")) == 5
    assert drawn.texts("leg-label") == ["C 090.0°", "S 6.0", "C 000.0°", "S 5.0"]
    assert drawn.texts("legend") == ["Fix", "DR, as steered", "Estimated position", "Current"]
    assert drawn.texts("time-label") == ["0600", "0800", "0900", "0800", "0800"]
    owners = drawn.place(*np.array([(0, -4, 1, 0, -3), (0, 13, 13, 12, 12)]) / 60)
    assert shapely.distance(drawn.boxes("time-label"), shapely.points(owners)) == approx(np.full(5, 12), abs=4)


def test_a_plain_reckoning_has_no_keys_for_what_it_lacks():
    drawn = reckoned(LogEntry(course=90, distance_nm=6))
    assert (drawn.texts("legend"), drawn.texts("leg-label")) == (["Fix", "DR, as steered"], ["C 090.0°", "6.0 NM"])
    assert (drawn.texts("time-label"), drawn.parts("ep")) == (["+0h00m"], [])


def test_times_are_those_of_the_log_or_else_the_time_run():
    assert reckoned(LogEntry(time(23), 45, 5), LogEntry(time(1, 30)), timezone="+05:00").texts("time-label") == [
        "2300",
        "0130",
    ]
    assert reckoned(LogEntry(course=90, speed_kn=4, distance_nm=6)).texts("time-label")[1] == "+1h30m"


def test_a_fix_keeps_its_symbol_and_its_one_time_where_the_dr_falls_on_it():
    drawn = reckoned(LogEntry(START, 90, 6), LogEntry(START + HOUR, observed=(0, 0.1)))
    assert (len(drawn.points("fix")), drawn.parts("dr"), drawn.texts("time-label")) == (2, [], ["0800", "0900"])


def test_a_reckoning_dates_the_rose_and_is_named_if_it_leaves_the_chart():
    log = (LogEntry(START.replace(year=2019), 90, 6), LogEntry(START.replace(year=2019) + HOUR))
    assert reckoned(*log, rose=True).texts("rose-label")[-1].endswith("(2019)")
    with pytest.warns(NavplotWarning, match="part of “Dead reckoning” lies outside"):
        reckoned(*log, area=(-0.05, -0.05, 0.05, 0.05))


def test_a_current_triangle_closes_and_has_the_customary_arrows():
    drawn = Drawn.of(chart.triangle(current.solve(heading=355, leeway=5, speed_kn=4, set=270, drift_kn=3)))
    assert ends(drawn, "stream") == near([(0, 0), (-3, 0)])
    assert ends(drawn, "water-track") == near([(-3, 0), (-3, 4)])
    assert ends(drawn, "ground-track") == near([(0, 0), (-3, 4)])
    assert [len(heads(drawn, gid)) for gid in ("water-track", "ground-track", "stream")] == [1, 2, 3]
    assert drawn.texts("water-track-label") + drawn.texts("ground-track-label") == [
        "000.0°",
        "4.0 kn",
        "323.1°",
        "5.0 kn",
    ]
    assert drawn.texts("legend") == ["Stream", "Through the water", "Over the ground", "Heading 355.0°, for the leeway"]
    assert miles(drawn, drawn.points("ends")) == near(0, 0)
    left, bottom, right, top = drawn.frame.bounds
    assert (top - bottom) / (right - left) == approx(0.9)
    assert np.ptp(drawn.points("ground-track")[:, 1]) / (top - bottom) == approx(1 / 1.3, rel=1e-3)
    samples = [line.get_linestyle() for line in drawn.artists(Line2D, "legend")]
    assert samples == ["-", "-", "-", "None"]
    mile_mm = np.ptp(strokes(drawn, "stream")[0][:, 0]) / 3 * 25.4 / 72
    assert (drawn.chart.scale, drawn.chart.scale_lat) == (approx(1_852_000 / mile_mm), 0)


def test_in_still_water_the_triangle_has_no_stream():
    drawn = Drawn.of(chart.triangle(current.solve(heading=90, leeway=0, speed_kn=4, set=0, drift_kn=0)))
    assert drawn.texts("legend") == ["Through the water", "Over the ground"]


@pytest.mark.parametrize(("north_nm", "clocks"), [(8, ["1000", "1100", "1200"]), (9, ["1000", "1100", "1200", "1212"])])
def test_a_crossing_lays_the_streams_end_to_end_and_steers_from_there(north_nm, clocks):
    """The streams cancel across the way, and set her back 2 miles. She makes 5 knots."""
    streams = Streams([(START, 90, 2), (START + HOUR, 225, 8**0.5), (START + 2 * HOUR, 0, 0), (START + 3 * HOUR, 0, 0)])
    crossing = voyage.steer_through((0, 0), (north_nm / 60, 0), streams, speed_kn=5, depart=START, earth="sphere")
    drawn = plot(crossing, timezone="+02:00", rose=True)
    assert ends(drawn, "stream")[:2] == near([(0, 0), (2, 0)], [(2, 0), (0, -2)])
    assert ends(drawn, "water-track") == near([(0, -2), (0, north_nm)])
    for gid in ("rhumb-line", "ground-track"):
        assert ends(drawn, gid) == near([(0, 0), (0, north_nm)])
    assert miles(drawn, drawn.points("ends")) == near((0, 0), (0, north_nm))
    assert miles(drawn, drawn.points("hours")[0]) == near(2, 5)
    assert (drawn.texts("ends-label"), drawn.texts("hours-label")) == ([clocks[0], clocks[-1]], clocks[1:-1])
    assert drawn.texts("water-track-label") == ["Steer 000.0°", f"{north_nm + 2}.0 NM"]
    assert (drawn.texts("title")[0], drawn.texts("rose-label")[-1][-6:]) == ("Course to steer: 000.0°", "(2026)")


def fixed(marks, **observations):
    fix = voyage.fix_by_marks([(north / 60, east / 60) for east, north in marks], earth="sphere", **observations)
    return Drawn.of(chart.fix(fix, **OPEN_SEA))


def test_bearings_run_from_their_marks_a_little_past_the_fix():
    drawn = fixed([(0, 4), (-8, 0)], bearings=[0, 270])
    assert ends(drawn, "bearing") == near([(0, 4), (0, -1)], [(-8, 0), (2, 0)])
    assert [miles(drawn, head[1]) for head in heads(drawn, "bearing")] == [near(0, -1), near(2, 0)]
    assert miles(drawn, drawn.points("mark")) == near((0, 4), (-8, 0))
    assert miles(drawn, drawn.points("fix")) == near(0, 0)
    assert (drawn.texts("bearing-label"), drawn.texts("legend")) == (["000.0°", "270.0°"], ["Bearing", "Mark", "Fix"])
    assert (drawn.texts("title")[0], drawn.texts("title")[1][-6:]) == ("Fix", "sphere")
    assert drawn.texts("fix-label")[0].startswith("00°00.0′")


def test_a_range_is_an_arc_round_its_mark_with_the_fix_at_its_middle():
    drawn = fixed([(3, 0)], bearings=[90], ranges_nm=[3])
    (arc,) = strokes(drawn, "range")
    assert np.hypot(*(miles(drawn, arc) - (3, 0)).T) == approx(3, abs=2e-3)
    assert bearing(drawn.points("mark")[0], arc[[0, -1]]) == approx([245, 295], abs=0.01)
    assert np.array([head[1] for head in heads(drawn, "range")]) == approx(arc[[-1, 0]])
    assert (drawn.texts("range-label"), drawn.texts("bearing-label"), len(drawn.points("mark"))) == (
        ["3.0 NM"],
        ["090.0°"],
        1,
    )


def test_a_running_fix_carries_the_earlier_bearings_along_the_run():
    drawn = fixed([(0, 4)], bearings=[60, 45, 0], course=90, runs_nm=[48**0.5 - 4, 4])
    assert ends(drawn, "dr-track") == near([(-(48**0.5), 0), (0, 0)], [(-4, 0), (0, 0)])
    assert drawn.texts("dr-track-label") == ["090.0°", "6.9 NM"]
    for line, course in zip(ends(drawn, "advanced-line"), (60, 45), strict=True):
        assert (line.mean(axis=0), bearing(*line) % 180) == (near(0, 0), approx(course, abs=0.01))
        assert 2 < np.hypot(*(line[1] - line[0])) < 6
    assert (len(heads(drawn, "advanced-line")), len(heads(drawn, "dr-track"))) == (8, 2)
    assert drawn.texts("title")[0] == "Running fix"


def test_a_distance_off_has_distances_and_no_position():
    """Doubling the angle on the bow: the run is the distance off."""
    drawn = Drawn.of(chart.fix(voyage.fix_by_marks(bearings=["030R", "060R"], runs_nm=[4])))
    assert drawn.texts("bearing-label") == ["030.0°", "6.93 NM", "060.0°", "4.00 NM"]
    assert (drawn.texts("title"), drawn.texts("fix-label"), drawn.parts("graticule")) == (["Distance off"], [], [])


STARS = ("Vega", "Arcturus", "Spica", "Dubhe", "Regulus")
SHIP = (20, -160)


def from_the_ship(drawn, places):
    """Return places on the page as miles east and north of the ship."""
    return 60 * (drawn.position(places) - SHIP)[..., ::-1] * (np.cos(np.radians(SHIP[0])), 1)


def round_of(dr, count=3, **options):
    return plot(sky.fix([sight(body, NOON, *SHIP) for body in STARS[:count]], dr, conditions=SEA), **options)


@pytest.mark.filterwarnings("ignore:a line of position lies")
@pytest.mark.parametrize(("dr_north_nm", "half_line_nm"), [(3, 5), (20, 21), (59, 62), (80, 40)])
def test_each_line_of_position_passes_through_the_ship_square_to_its_body(dr_north_nm, half_line_nm):
    drawn = round_of((SHIP[0] + dr_north_nm / 60, SHIP[1]), timezone="-10:00")
    lines = strokes(drawn, "position-line")
    ship = drawn.place(*SHIP)
    for body, line in zip(STARS, lines, strict=False):
        assert shapely.LineString(line).distance(shapely.Point(ship)) < 3
        assert (bearing(line[0], line[-1]) - observed(body, NOON, *SHIP)[1]) % 180 == approx(90, abs=0.5)
        assert np.hypot(*from_the_ship(drawn, line[[0, -1]]).T) == approx(half_line_nm, rel=0.03)
    assert len(heads(drawn, "position-line")) == 6
    assert drawn.texts("position-line-label") == [f"{body} 0200" for body in STARS[:3]]
    assert (drawn.texts("dr-label"), drawn.texts("fix-label")) == (["DR 0200"], ["Fix 0200"])
    assert drawn.points("fix")[0] == approx(ship, abs=3)
    assert (drawn.texts("title")[0], drawn.texts("legend")[-1][:8]) == ("Sights of 2015-03-10", "Fix 20°0")

    intercepts = strokes(drawn, "intercept")
    assert len(intercepts) == (3 if dr_north_nm < 60 else 0)
    for intercept, line in zip(intercepts, lines, strict=False):
        assert intercept[0] == approx(drawn.points("dr")[0])
        assert shapely.LineString(line).distance(shapely.Point(intercept[-1])) < 3


def test_the_ellipse_of_a_fix_has_its_axes_and_its_bearing():
    fix = sky.fix([sight(body, NOON, *SHIP) for body in ("Dubhe", "Regulus")], SHIP, conditions=SEA)
    drawn = plot(fix)
    (rim,) = drawn.parts("ellipse")
    offsets = from_the_ship(drawn, rim) - from_the_ship(drawn, drawn.points("fix"))
    reach = np.hypot(*offsets.T)
    assert (reach.max(), reach.min()) == approx((fix.ellipse.major_nm, fix.ellipse.minor_nm), rel=0.01)
    assert bearing((0, 0), offsets[reach.argmax()]) % 180 == approx(fix.ellipse.bearing % 180, abs=0.5)
    assert shapely.Polygon(offsets).area == approx(np.pi * reach.max() * reach.min(), rel=0.01)
    assert rim[0] == approx(rim[-1])


@pytest.mark.filterwarnings("ignore::navplot.NavplotWarning")
@pytest.mark.parametrize(("error_min", "intercepts"), [(12, 5), (20, 4)])
def test_a_blunder_is_dotted_and_does_not_widen_the_chart_if_it_is_far_off(error_min, intercepts):
    sights = [sight(body, NOON, *SHIP) for body in STARS]
    sights[4] = replace(sights[4], hs=sights[4].hs + error_min / 60)
    drawn = plot(sky.fix(sights, (20.02, -160.02), conditions=SEA))
    assert [len(strokes(drawn, gid)) for gid in ("position-line", "intercept")] == [4, intercepts]
    assert "Left out" in drawn.texts("legend")
    assert bool(drawn.parts("suspect-line")) == (intercepts == 5)


@pytest.mark.parametrize(("hours", "has_own_dr"), [(4, True), (0.45, True), (0.4, False)])
def test_a_line_is_carried_along_the_run_and_after_a_long_one_is_also_shown_as_taken(hours, has_own_dr):
    earlier = (SHIP[0] - 6 * hours / 60, SHIP[1])
    sights = [sight("Arcturus", NOON - hours * HOUR, *earlier), sight("Dubhe", NOON, *SHIP)]
    fix = sky.fix(sights, SHIP, run=[sky.RunLeg(0, 6)], conditions=SEA)
    # A small ellipse and a large paper leave room for every label.
    drawn = plot(replace(fix, ellipse=fix.ellipse._replace(major_nm=0.1, minor_nm=0.1)), paper="A2")
    (run,) = strokes(drawn, "dr-track")
    assert from_the_ship(drawn, run[[0, -1]]) == approx(np.array([(0, -6 * hours), (0, 0)]), abs=0.15)
    (carried,) = strokes(drawn, "advanced-line")
    assert shapely.LineString(carried).distance(shapely.Point(drawn.points("fix")[0])) < 0.5
    taken = strokes(drawn, "position-line")
    assert (len(taken), len(drawn.points("dr"))) == (1 + has_own_dr, 1 + has_own_dr)
    if has_own_dr:
        assert shapely.LineString(taken[0]).distance(shapely.Point(run[0])) < 0.05 * np.ptp(run[:, 1])
    if hours > 1:
        assert drawn.texts("position-line-label") == ["Arcturus 0800", "Dubhe 1200"]
        assert drawn.texts("dr-label") == ["DR 0800", "DR 1200"]
        assert drawn.texts("advanced-line-label") == ["Arcturus 0800–1200"]
        assert np.hypot(*from_the_ship(drawn, carried[0])) == approx(0.3 * 24, rel=0.05)


@pytest.mark.filterwarnings("ignore::navplot.NavplotWarning")
def test_a_latitude_or_a_single_line_is_drawn_without_a_fix():
    polaris = plot(sky.fix([sight("Polaris", NOON, *SHIP)], (20.2, -160), conditions=SEA))
    assert from_the_ship(polaris, strokes(polaris, "position-line")[0][[0, -1]])[:, 0] ** 2 == approx(12.6**2, rel=0.05)
    for drawn in (polaris, round_of((20.02, -160), count=1)):
        assert (drawn.parts("fix"), drawn.parts("ellipse"), len(strokes(drawn, "position-line"))) == ([], [], 1)


def reworked(text, **options):
    return logbooks.rework(formats.read_logbook(text.encode()), **options)


@pytest.mark.filterwarnings("ignore::navplot.NavplotWarning")
def test_an_old_log_shows_the_account_the_observations_and_the_misses():
    log = """Longitude from Paris.
Ship,Date,Course,Distance,Latitude observed,Latitude by account,Longitude by account,Longitude by lunars
Hope,1799-12-30,,,0 00 N,,30 00 W,30 00 W
,1799-12-31,N,60,1 10 N,1 00 N,30 00 W,
,1800-01-01,N,60,2 10 N,2 10 N,30 00 W,30 20 W
"""
    drawn = plot(reworked(log))
    paris = 2.33723

    def positions(places):
        return drawn.position(places) - (0, paris)

    assert positions(drawn.points("ends")) == near((0, -30), (2 + 1 / 6, -30 - 1 / 3))
    assert positions(drawn.points("reckoned-track")[[0, -1]]) == near((0, -30), (2 + 1 / 6, -30))
    first, second = (positions(miss[[0, -1]]) for miss in strokes(drawn, "miss"))
    assert (first[:, 0], second) == (near(1, 1 + 1 / 6), near((2 + 1 / 6, -30), (2 + 1 / 6, -30 - 1 / 3)))
    assert heads(drawn, "miss")[1][1] == approx(drawn.points("ends")[1])
    assert (drawn.texts("ends-label"), drawn.texts("logged-day-label")) == (["30 Dec 1799", "1 Jan 1800"], ["31 Dec"])
    assert drawn.texts("title")[0] == "Hope, 1799–1800"
    assert drawn.texts("notes")[0].startswith("Longitude from Greenwich below, from Paris above")
    assert plot(reworked(log), prime_meridian="paris").texts("notes")[0].startswith("Longitude from Paris  ·")


def northward(count, slipped=()):
    days = [date(1799, 12, 1) + timedelta(days=number) for number in range(count)]
    rows = [f"{day},{-(10 + number) if number in slipped else 10 + number / 2},-30" for number, day in enumerate(days)]
    return reworked("\n".join(["date,lat,lon", *rows]))


@pytest.mark.filterwarnings("ignore::navplot.NavplotWarning")
def test_a_long_log_dates_every_other_day_and_each_suspect_and_names_a_new_year_once():
    drawn = plot(northward(40, slipped=[7]), area=(-20, -50, 35, -10))
    assert drawn.texts("suspect-day-label") == ["8 Dec"]
    dates = drawn.texts("logged-day-label")
    assert (dates[:2], dates[-4:]) == (["3 Dec", "5 Dec"], ["2 Jan 1800", "4 Jan", "6 Jan", "8 Jan"])
    assert (drawn.parts("reckoned-track"), drawn.texts("title")[0]) == ([], "The log, 1799–1800")
    assert "Longitude" not in drawn.texts("notes")[0]
    assert plot(northward(3)).texts("title")[0] == "The log, 1799"


@pytest.mark.filterwarnings("ignore::navplot.NavplotWarning")
def test_a_log_without_longitudes_cannot_be_drawn():
    with pytest.raises(NoAnswerError, match="nothing to draw"):
        plot(reworked("date,lat,lon\n1799-12-01,10,\n1799-12-02,11,\n"))


def test_a_large_symbol_is_open_round_a_dot_and_a_small_one_is_the_dot_itself():
    drawn = plot(northward(3))
    faces = [line.get_markerfacecolor() for gid in ("ends", "logged-day") for line in drawn.artists(Line2D, gid)]
    assert (faces, [line.get_markersize() > 0 for line in drawn.artists(Line2D, "dot")]) == (
        ["none", "white"],
        [True, False],
    )
    assert drawn.text("1 Dec 1799").get_fontsize() > drawn.text("2 Dec").get_fontsize()


def test_a_crossings_rhumb_line_joins_its_ends_on_any_course():
    streams = Streams([(START + hour * HOUR, 90, 1) for hour in range(3)])
    crossing = voyage.steer_through((0, 0), (-0.05, -0.1), streams, speed_kn=5, depart=START, earth="sphere")
    assert ends(plot(crossing), "rhumb-line") == near([(0, 0), (-6, -3)])
