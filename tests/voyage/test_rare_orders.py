"""Orders that are seldom given together, and legs that are seldom met. On the sphere a degree is 60 miles."""

import math
from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from pytest import approx

from navplot import InputError, NavplotWarning, NoAnswerError, great_circle, voyage
from navplot._core.diagnostics import Diagnostics, collecting
from navplot.earth import get_earth
from navplot.voyage import Bearing, LogEntry, PlanTable, Route, Streams, Waypoint
from navplot.voyage._planning.splitting import Arc, fewest_cuts
from tests.reference import MINUTES

START = datetime(2026, 6, 1, 8, tzinfo=UTC)
HOUR = timedelta(hours=1)
NORTH = Route([(0, 0), (0.1, 0), (0.2, 0)])


def plan(route=NORTH, **orders):
    return voyage.plan(route, earth="sphere", **orders)


def test_the_error_of_a_fix_shares_its_residuals_among_the_spare_lines():
    """Two lines run north and two east, each 0.1 NM off the middle: a variance of 0.04 / 2, halved each way."""
    off = 0.1 / 60
    lines = [Bearing(0.1, off, 0), Bearing(-0.1, -off, 180), Bearing(off, 0.1, 90), Bearing(-off, -0.1, 270)]
    assert voyage.fix(lines, earth="sphere").error_nm == approx(math.sqrt(0.02), rel=1e-4)


def test_a_fine_cut_is_told_once_whether_by_bearings_or_by_ranges(warned):
    marks = [(0.1, 0), (0.1, 0.01)]
    for observations in ({"bearings": [0, 5.7]}, {"ranges_nm": [6, 6.03], "near": (0, 0)}):
        _, texts = warned(voyage.fix_by_marks, marks, earth="sphere", **observations)
        assert [text.split(",")[0] for text in texts] == ["the lines cut at only 5.7°"]


def test_through_a_fair_stream_the_speed_is_that_made_good():
    passage = plan(speed_kn=4, depart=START, streams=Streams([(START + hour * HOUR, 0, 2) for hour in range(4)]))
    assert [(leg.water_speed_kn, leg.speed_kn) for leg in passage.legs] == [(4, approx(6))] * 2
    assert [point.speed_kn for point in passage.route] == [None, approx(6), approx(6)]


def test_a_stated_speed_is_kept_exactly_where_the_times_agree_with_it_but_for_rounding():
    route = Route([Waypoint(0, 0, time=START), Waypoint(0.1, 0, speed_kn=7, time=START + timedelta(seconds=3086))])
    assert plan(route).legs[0].speed_kn == 7


def test_a_leg_of_less_than_a_second_keeps_its_speed():
    route = Route([Waypoint(0, 0, time=START), Waypoint(1e-6, 0, speed_kn=7, time=START)])
    passage = plan(route)
    assert (passage.legs[0].speed_kn, passage.speed_kn) == (7, approx(7))


def test_a_route_of_no_length_has_no_mean_speed():
    assert plan(Route([(0, 0), (0, 0)]), speed_kn=5).speed_kn is None


def test_a_dated_time_to_leave_the_start_is_the_departure():
    assert plan(leaves={0: START}, arrive=START + 3 * HOUR).speed_kn == approx(4)
    later = plan(depart=START, leaves={0: START + HOUR}, speed_kn=6)
    assert (later.departure, later.arrival) == (START + HOUR, START + 3 * HOUR)


@pytest.mark.parametrize("by", ["route", "arrival"])
def test_streams_without_a_date_take_the_day_of_the_routes_start_or_of_the_arrival(by):
    streams = Streams([(time(hour), 0, 2) for hour in range(7, 12)])
    if by == "route":
        passage = plan(Route([Waypoint(0, 0, time=START), (0.1, 0), (0.2, 0)]), speed_kn=4, streams=streams)
    else:
        passage = plan(speed_kn=4, arrive=START + 2 * HOUR, streams=streams)
    assert abs(passage.departure - START) <= timedelta(seconds=1)


def test_an_arrival_dates_a_route_that_had_only_times_of_day():
    by_the_clock = plan(speed_kn=6, depart=time(8))
    assert by_the_clock.lights == (None, None, None)
    assert plan(by_the_clock.route, speed_kn=6, arrive=START).route[0].time == START - 2 * HOUR


def test_a_time_to_leave_that_has_passed_by_half_a_minute_is_still_kept():
    passage = plan(speed_kn=6, depart=START + timedelta(seconds=30), leaves={1: time(9)})
    assert passage.arrival - START == 2 * HOUR + timedelta(seconds=30)


def test_a_wait_on_the_way_adds_nothing_to_the_start():
    passage = plan(speed_kn=6, depart=START, leaves={1: time(10)})
    assert [point.stay for point in passage.route] == [timedelta(0), HOUR, timedelta(0)]
    assert [row.elapsed_text() for row in PlanTable(plan(speed_kn=0.1 * 3600))][-1] == "+0h02m"


def test_a_leg_of_no_length_needs_no_speed_through_the_streams():
    route = Route([(0, 0), (0, 0), Waypoint(0.1, 0, speed_kn=4)])
    streams = Streams([(START + hour * HOUR, 0, 2) for hour in range(3)])
    assert plan(route, depart=START, streams=streams).duration == HOUR


def test_a_stay_at_the_start_replaces_the_routes_own_there(warned):
    route = Route([Waypoint(0, 0, "Out", time=START, stay=HOUR), (0.1, 0), (0.2, 0)])
    _, texts = warned(plan, route, speed_kn=6, stays={0: 2 * HOUR})
    assert "the stay given is used, not the route's own: 1h00m at “Out”" in texts


def test_times_that_overrule_the_speeds_say_so_until_new_speeds_are_found(warned):
    route = Route([Waypoint(0, 0, time=START), Waypoint(0.1, 0, speed_kn=3, time=START + HOUR)])
    assert warned(plan, route)[1] == [
        "the route's times and its speeds disagree on leg 1 (1h00m against 2h00m); the times are used"
    ]
    assert not any("disagree" in text for text in warned(plan, route, arrive=START + 3 * HOUR)[1])
    at_once = Route([Waypoint(0, 0, time=START), Waypoint(0.01, 0, speed_kn=3, time=START)])
    assert "(0h00m against 0h12m)" in warned(plan, at_once)[1][0]


@pytest.mark.parametrize(
    ("orders", "zones", "used"),
    [
        ({"depart": START}, {"timezone": "+01:00"}, [True, False]),
        ({"depart": START}, {"arrival_timezone": "+01:00"}, [False, True]),
        ({}, {"timezone": "+01:00", "arrival_timezone": "+01:00"}, [False, False]),
        ({"depart": time(8)}, {"timezone": "+01:00"}, [False, False]),
    ],
)
def test_a_table_uses_a_zone_only_if_it_has_dated_times(orders, zones, used):
    passage = plan(speed_kn=6, **orders)
    with collecting(Diagnostics()) as diagnostics:
        PlanTable(passage, **zones)
        assert ["timezone" in diagnostics.used, "arrival_timezone" in diagnostics.used] == used


@pytest.mark.parametrize(("start", "is_used"), [(START, True), (time(8, tzinfo=UTC), True), (time(8), False)])
def test_a_log_uses_a_zone_only_if_its_times_have_a_date_or_a_zone(start, is_used):
    with collecting(Diagnostics()) as diagnostics:
        voyage.dead_reckoning((0, 0), [LogEntry(start, 0, 6, distance_nm=6)], timezone="+01:00")
        assert ("timezone" in diagnostics.used) == is_used


def test_a_time_of_day_follows_the_last_on_its_own_clock():
    """23:00 in Tokyo is 14:00 in Greenwich, so 15:00 there is an hour later and not a day."""
    log = [LogEntry(datetime(2026, 6, 1, 23, tzinfo=ZoneInfo("Asia/Tokyo")), 0, 6), LogEntry(time(15, tzinfo=UTC))]
    assert voyage.dead_reckoning((0, 0), log, timezone="Asia/Tokyo").distance_made_good_nm == approx(6)


@pytest.mark.parametrize("row", [LogEntry(course=90), LogEntry(speed_kn=4)])
def test_a_new_course_or_speed_alone_begins_a_run_that_needs_an_end(row):
    with pytest.raises(InputError, match="no end"):
        voyage.dead_reckoning((0, 0), [LogEntry(course=0, speed_kn=6, distance_nm=6), row])


@pytest.mark.parametrize("lat", [90.5, -90.5])
def test_a_reckoning_cannot_start_beyond_a_pole(lat):
    with pytest.raises(InputError, match="lat"):
        voyage.dead_reckoning((lat, 0), [LogEntry(course=0, distance_nm=0)])


def test_a_tight_turn_names_the_waypoint_at_the_legs_far_end_too():
    route = Route([Waypoint(0, 0, "A"), Waypoint(0, 1, "B"), Waypoint(0.01, 1, "C"), Waypoint(0.01, 2, "D")])
    with pytest.warns(NavplotWarning, match="at “B” and “C” they take"):
        plan(route.with_limits(turn_radius_nm=1))


def test_a_straight_waypoint_has_no_arc():
    route = NORTH.with_limits(turn_radius_nm=1)
    assert voyage.turn_arcs(route, voyage.measure(route, get_earth("sphere")), get_earth("sphere")) == []


@pytest.mark.parametrize("side", [1, -1])
def test_a_rhumb_lines_waypoint_beyond_the_limit_is_refused(side):
    with pytest.raises((InputError, NoAnswerError), match="limit"):
        voyage.limit_latitude(Route([(0, 0), (side * 50, 10), (0, 20)]), side * 40)


def test_a_later_leg_is_limited_though_an_earlier_one_keeps_clear():
    route = Route([(20, -100), (35, -70), (35, 70)]).with_sailing("great-circle")
    limited = voyage.limit_latitude(route, 40, earth="sphere")
    to_the_limit = math.degrees(math.acos(math.tan(math.radians(35)) / math.tan(math.radians(40))))
    assert limited.lon[1:] == approx([-70, -70 + to_the_limit, 70 - to_the_limit, 70])


def test_the_way_of_shaping_must_be_named():
    with pytest.raises(TypeError):
        voyage.Shaping(40)


class Costs:
    """An arc whose extra distance in one leg, in two, and so on, is given."""

    def __init__(self, *extras_nm):
        self._extras_nm = extras_nm

    def best(self, count):
        return self._extras_nm[count - 1], count


@pytest.mark.parametrize(
    ("arcs", "tolerance_nm", "counts"),
    [
        ([Costs(10, 9.5, 9.4, 9.3, 9.2), Costs(4, 0)], 10, [1, 2]),
        ([Costs(10, 9.5, 9.4, 9.3, 9.2), Costs(4, 0)], 9.6, [2, 2]),
        ([Costs(10, 2.5), Costs(4, 1)], 7, [2, 1]),
    ],
)
def test_legs_that_were_added_in_vain_are_taken_away_again(arcs, tolerance_nm, counts):
    assert fewest_cuts(arcs, tolerance_nm) == counts


@pytest.mark.parametrize(("lat", "is_the_pole"), [(90, True), (89.5, False)])
def test_only_a_cut_on_the_pole_itself_is_put_there(lat, is_the_pole):
    lon, start_lat, _ = MINUTES.fwd(0, lat, 90, 600)
    arc = Arc(great_circle.between(start_lat, lon, start_lat, -lon, earth="sphere"))
    (cut_lat,), _ = arc.positions(np.array([600.0]))
    assert (cut_lat == 90, cut_lat) == (is_the_pole, approx(lat))


def test_cuts_begin_at_the_start_and_a_very_fine_interval_reaches_every_meridian():
    arc = Arc(great_circle.between(50, 10.00005, 50, 10.19995, earth="sphere"))
    cuts = arc.at_meridians(1e-4)
    assert (cuts[0], cuts[-1], len(cuts)) == (0, arc.length_nm, 2001)
    westward = Arc(great_circle.between(50, 10.19995, 50, 10.00005, earth="sphere"))
    assert len(westward.at_meridians(1e-4)) == 2001
