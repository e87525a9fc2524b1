"""Amounts of less than one, and of none, where a word or a sign turns on which side of nought they lie."""

import datetime
import math
from dataclasses import replace

import pytest
from pytest import approx

from navplot import projections, reports, rhumb, sky, tables, voyage
from navplot.logbooks import Entry, Logbook, rework
from navplot.voyage import LogEntry
from tests.sky.observing import NOON, SEA, observed, sight


def test_half_a_mile_to_port_and_short_of_the_start(navplot):
    out = navplot("fix --from 0,0 --to 0,1 --position '0 0.5N 0 0.5W' --earth sphere").out
    assert out.splitlines()[:2] == ["Cross-track  0.50 NM to port", "Along-track  0.50 NM short of the start"]


@pytest.mark.parametrize(("course", "departure"), [(30, "0.50 NM E"), (330, "0.50 NM W")])
def test_half_a_mile_of_departure_has_its_side(course, departure):
    assert departure in str(reports.plane_report(rhumb.plane_sailing(course=course, distance_nm=1)))


def test_plane_sailings_answers_are_numbered_from_one():
    text = str(reports.plane_report(rhumb.plane_sailing(distance_nm=120, dlat=1)))
    assert [line.split()[1] for line in text.splitlines() if " of 2" in line] == ["1", "2"]


@pytest.mark.parametrize(("error_min", "intercept"), [(0.5, "0.5 toward"), (-0.5, "0.5 away")])
def test_half_a_mile_of_intercept_has_its_direction(error_min, intercept):
    perfect = sight("Vega", NOON, 20, -160)
    fix = sky.fix([replace(perfect, hs=perfect.hs + error_min / 60)], (20, -160), conditions=SEA)
    report = reports.sights_report(fix)
    assert f"{intercept} from the DR" in str(report)
    (row,) = report.rows()
    assert (row["body"], row["zn"]) == ("Vega", approx(observed("Vega", NOON, 20, -160)[1], abs=0.01))


@pytest.mark.parametrize(("set_", "sum_"), [(90, "010.0° − 0.6° = 009.4°"), (270, "010.0° + 0.6° = 010.6°")])
def test_a_correction_of_under_a_degree_has_its_sign(navplot, set_, sum_):
    assert sum_ in navplot(f"steer --track 010 --speed 10 --set {set_} --drift 0.1 --explain").out


def test_a_way_through_the_water_just_past_north_is_worked_as_such(navplot):
    out = navplot("steer --heading 358 --leeway 5 --speed 5 --set 090 --drift 1 --explain").out
    assert "is 003.0° through the water" in out


@pytest.mark.parametrize(("bearing", "when"), [(85, "in 0.5 min"), (95, "0.5 min ago; she is opening")])
def test_half_a_minute_from_the_closest_approach(navplot, bearing, when):
    """At 10 knots past a stopped ship a mile off: cos 85° is 0.087 NM."""
    assert (
        when
        in navplot(f"cpa --course 000 --speed 10 --bearing {bearing} --range 1 --target-course 0 --target-speed 0").out
    )


@pytest.mark.parametrize(("start", "end", "where"), [(0.01, 40, "astern"), (-0.01, -0.005, "beyond the end")])
def test_a_vertex_half_a_mile_from_the_start(navplot, start, end, where):
    """The great circle has its vertex at 45°N 0°."""
    ends = [f"{math.degrees(math.atan(math.cos(math.radians(lon)))):.13f},{lon}" for lon in (start, end)]
    out = navplot(f"solve --from {ends[0]} --to {ends[1]} --great-circle --earth sphere").out
    assert f"0.4 NM from the start, {where}" in out


@pytest.mark.parametrize(("lon", "side"), [(0.2, "E"), (-0.2, "W")])
def test_a_great_circle_half_a_degree_from_south_is_named_east_or_west(navplot, lon, side):
    out = navplot(f"solve --from 20,0 --to 0,{lon} --great-circle --earth sphere --explain").out
    assert f"N 179.4° {side}" in out.replace("N179.4°", "N 179.4° ")


def test_a_meridian_before_the_start_of_a_composite_track_is_not_crossed(navplot):
    run = navplot("solve --from 35,-70 --to 35,70 --great-circle --limit-lat 40 --meridian 75W --meridian 0")
    assert "does not cross 075°00.0′W" in run.err


@pytest.mark.parametrize(
    ("start", "end", "step", "last"),
    [
        (10, 10, 1, "10°00.0′N"),
        (10, 10 + 1 / 6000, 1 / 6000, "10°00.01′N"),
        (10, 10 + 10 / 6000, 1 / 6000, "10°00.10′N"),
    ],
)
def test_a_table_tells_its_step_from_its_first_two_rows(start, end, step, last):
    assert str(reports.table_report(tables.parts(start, end, step))).splitlines()[-1].startswith(last)


def test_half_a_degree_south_is_on_a_southern_page():
    _, at_30_minutes = reports.table_report(tables.parts(-0.5, 0, 0.5, earth="sphere"), page=True).rows()
    assert at_30_minutes["0°S"] == approx(-30, abs=0.001)


def working_of(*log, start=(0, 0), **options):
    return str(reports.traverse_report(voyage.dead_reckoning(start, log, **{"earth": "sphere"} | options)))


def test_a_run_of_no_length_adds_nothing_and_half_a_mile_has_a_course():
    working = working_of(
        LogEntry(course=0, speed_kn=0, duration=datetime.timedelta(hours=1)), LogEntry(course=30, distance_nm=0.5)
    )
    assert "tan course = 0.25 / 0.43, so 030.0°" in working


def test_slack_water_has_no_line_in_a_traverse():
    assert "Current" not in working_of(LogEntry(course=0, speed_kn=5, distance_nm=5, set=90, drift_kn=0))


def test_a_traverse_starts_anew_only_at_a_fix():
    runs = [LogEntry(course=90, distance_nm=6), LogEntry(course=0, distance_nm=6)]
    assert working_of(*runs).count("Traverse from") == 1
    assert working_of(*runs, LogEntry(course=0, distance_nm=1, observed=(0.1, 0.1))).count("Traverse from") == 2


def test_a_tenth_of_a_minute_between_the_working_and_the_answer_is_told():
    """A minute of WGS84's equator is 1855.3 m, so 60 NM are 59.9′."""
    assert "has 59.9′." in working_of(LogEntry(course=90, distance_nm=60), earth="wgs84")


def test_a_fix_on_the_reckoning_finds_no_current():
    log = [LogEntry(course=0, distance_nm=0), LogEntry(observed=(0, 0))]
    assert (
        ", 0.0"
        in str(reports.reckoning_report(voyage.dead_reckoning((0, 0), log))).split("Current found")[1].splitlines()[0]
    )


def test_three_bearings_are_each_laid_off_as_their_reciprocal():
    fix = voyage.fix_by_marks([(0.1, 0), (0, -0.1), (-0.1, -0.1)], bearings=[0, 270, 225], earth="sphere")
    text = str(reports.fix_report(fix, explain=True))
    assert [line.split()[4] for line in text.splitlines() if "lay off" in line] == ["180.0°", "090.0°", "045.0°"]


@pytest.mark.parametrize(("ranges_nm", "angle"), [((1, 7.0005), "180.0°"), ((7.0005, 1), "0.0°")])
@pytest.mark.filterwarnings("ignore:the lines cut")
def test_circles_that_miss_by_a_metre_are_worked_as_touching(ranges_nm, angle):
    fix = voyage.fix_by_marks([(0, 0), (0, 0.1)], ranges_nm=ranges_nm, earth="sphere")
    assert f" {angle} to one side" in str(reports.fix_report(fix, explain=True))


def test_map_points_that_were_given_are_shown_as_they_were():
    mercator = projections.get_projection("mercator", earth="sphere")
    (given,) = reports.projection_report(mercator, 0, 1, map_points=(21660, 0)).rows()
    (worked,) = reports.projection_report(mercator, 0, 1).rows()
    assert (given["x_nm"], worked["x_nm"]) == (21660, approx(60))


def test_a_nets_centres_are_scaled_like_its_points():
    net = projections.get_projection("stereographic", (0, -60, 60, 60), centre_lat=0, centre_lon=0, earth="sphere")
    arcs = [line for line in reports.net_report(net, 30, scale=1e8).rows() if line["radius_mm"]]
    assert any(abs(line["centre_x_mm"]) > 1 for line in arcs)
    for line in arcs:
        centre = (line["centre_x_mm"], line["centre_y_mm"])
        assert math.dist(centre, line["points_mm"][0]) == approx(line["radius_mm"])


def old_log(*positions):
    entries = [
        Entry(
            datetime.datetime(1790, 5, 1 + day, 12), *({} if part is None else {"observed": part} for part in position)
        )
        for day, position in enumerate(positions)
    ]
    return rework(Logbook(tuple(entries)))


@pytest.mark.filterwarnings("ignore::navplot.NavplotWarning")
@pytest.mark.parametrize(
    ("slips", "lines"),
    [
        ("MM-", ["1790-05-01: mirrored (the wrong hemisphere); and so for 1 more, to 1790-05-02."]),
        ("M-M", ["1790-05-01: mirrored (the wrong hemisphere).", "1790-05-03: mirrored (the wrong hemisphere)."]),
        ("MaM", ["1790-05-01: mirrored (the wrong hemisphere); and so for 1 more, to 1790-05-03."]),
        ("MoM", ["1790-05-01: mirrored (the wrong hemisphere); and so for 1 more, to 1790-05-03."]),
        (
            "SMM",
            [
                "1790-05-01: swapped (digits).",
                "1790-05-02: mirrored (the wrong hemisphere); and so for 1 more, to 1790-05-03.",
            ],
        ),
        ("SS-", ["1790-05-01: swapped (digits).", "1790-05-02: swapped (digits)."]),
        (
            "ME-",
            ["1790-05-01: mirrored (the wrong hemisphere).", "1790-05-02: either (digits) or (the wrong hemisphere)."],
        ),
    ],
)
def test_only_days_in_a_row_that_are_simply_mirrored_share_a_line(slips, lines):
    changes = {
        "M": {"slip": "mirrored (the wrong hemisphere)"},
        "S": {"slip": "swapped (digits)"},
        "E": {"slip": "either (digits) or (the wrong hemisphere)"},
        "a": {"lat": None},
        "o": {"lon": None},
        "-": {},
    }
    reworked = old_log((10, -30), (11, -30), (12, -30))
    days = tuple(replace(day, **changes[slip]) for day, slip in zip(reworked.days, slips, strict=True))
    assert str(reports.logbook_report(replace(reworked, days=days))).strip().split("\n\n")[-1].splitlines() == lines


@pytest.mark.parametrize(
    ("set_", "miss_nm", "is_shown"), [(77, 0.06, True), (77, 0.04, False), (77, None, False), (None, 5, False)]
)
def test_a_days_set_is_shown_only_with_a_miss_that_shows(set_, miss_nm, is_shown):
    reworked = old_log((10, -30), (11, -30))
    days = (reworked.days[0], replace(reworked.days[1], set=set_, miss_nm=miss_nm))
    assert ("Set" in str(reports.logbook_report(replace(reworked, days=days)))) == is_shown


def test_a_window_of_departures_arrives_in_the_last_ports_zone_and_not_the_seconds(navplot):
    line = (
        "plan 0,0 0,1 0,30 --speed 60 --depart 2026-06-01T00:00 --depart-until 01:00 --timezone local --no-land-check"
    )
    assert "2026-06-02 08:03+02:00" in navplot(line).out
    assert navplot(f"{line} --format json").out.count("+02:00") >= 4
