"""The one schedule, on the sphere's equator, where a degree is 60 NM."""

import io
import itertools
import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given, settings, strategies as st
from pytest import approx

from navplot import InputError, NavplotWarning, NoAnswerError, voyage
from navplot.formats import WRITTEN_FORMATS, read_route, write_route
from navplot.voyage import Route, Shaping, Waypoint

START, HOUR = datetime(2026, 6, 1, tzinfo=UTC), timedelta(hours=1)
forgiving = pytest.mark.filterwarnings("ignore::navplot.NavplotWarning")


def at(hours):
    return None if hours is None else START + hours * HOUR


def equator(*points):
    """Waypoints a degree apart. Times, stays and departures are in hours."""
    return Route(
        Waypoint(
            0,
            lon,
            "ABCDE"[lon],
            "",
            "rhumb",
            own.get("kn"),
            at(own.get("eta")),
            own.get("stay", 0) * HOUR,
            at(own.get("etd")),
        )
        for lon, own in enumerate(points)
    )


def hours(plan):
    """The departure and arrival of each leg in turn."""
    return [time and (time - START) / HOUR for leg in plan.legs for time in (leg.etd, leg.eta)]


TIMED_FORMATS = [format for format in WRITTEN_FORMATS if format != "nmea"]
TIMETABLE = equator({"eta": 0}, {"eta": 12, "stay": 2}, {"eta": 20})
SPEEDS = equator({"eta": 0}, {"kn": 6}, {"kn": 10})
WAITING = equator({"etd": 0}, {"kn": 10, "etd": 18}, {"kn": 10})


@pytest.mark.parametrize(
    ("route", "orders", "expected", "warning"),
    [
        (TIMETABLE, {}, [0, 12, 14, 20], None),
        (TIMETABLE, {"depart": at(0), "stays": {1: 2 * HOUR}}, [0, 12, 14, 20], None),
        (
            TIMETABLE,
            {"depart": at(100)},
            [100, 112, 114, 120],
            "departure given is used, not .* 2026-06-01 00:00Z at “A”",
        ),
        (
            TIMETABLE,
            {"speed_kn": 20},
            [0, 3, 5, 8],
            "speed given is used, not the route's own: 5.0 kn on leg 1 and 1 more",
        ),
        (TIMETABLE, {"speed_kn": [5, 12]}, [0, 12, 14, 19], "10.0 kn on leg 2$"),
        (
            TIMETABLE,
            {"stays": {"b": 5 * HOUR}},
            [0, 12, 17, 23],
            "stay given is used, not the route's own: 2h00m at “B”",
        ),
        (TIMETABLE, {"arrive": at(10)}, [0, 4, 6, 10], "speed that the arrival needs is used"),
        (SPEEDS, {"speed_kn": [6, 10], "arrive": at(20)}, [4, 14, 14, 20], "arrival given is used"),
        (SPEEDS, {"stays": {1: HOUR}}, [0, 10, 11, 17], None),
        (WAITING, {}, [0, 6, 18, 24], None),
        (WAITING, {"speed_kn": 5}, [0, 12, 18, 30], "speed given"),
        (WAITING, {"depart": at(48)}, [48, 54, 66, 72], "whole timetable moves"),
        (WAITING, {"arrive": at(21)}, [0, 3, 18, 21], "arrival needs"),
        (WAITING, {"arrive": at(40)}, [0, 20, 20, 40], "arrival needs|cannot be kept"),
        (WAITING, {"stays": {1: HOUR}}, [0, 6, 7, 13], "12h00m at “B”"),
        (
            equator({"etd": 0}, {"kn": 6, "etd": 9}, {"kn": 6}),
            {},
            [0, 10, 10, 20],
            "from “B” cannot be kept: .* 09:00Z.* 10:00Z",
        ),
        (equator({"etd": 0}, {"kn": 6, "etd": 11, "stay": 3}, {"kn": 6}), {}, [0, 10, 13, 23], "cannot be kept"),
        (
            equator({"etd": 0}, {"kn": 6, "etd": 12}, {"kn": 6, "etd": 30}, {"eta": 33}),
            {},
            [0, 10, 12, 22, 30, 33],
            None,
        ),
        (equator({"etd": 0}, {"etd": 9, "stay": 1}, {"etd": 12}), {}, [0, 8, 9, 12], None),
        (equator({}, {"kn": 6, "etd": 9}, {"kn": 6}), {}, [-1, 9, 9, 19], None),
        (equator({"eta": 0}, {"eta": 5, "etd": 8, "stay": 0}, {"kn": 6}), {}, [0, 5, 8, 18], None),
        (equator({"eta": 0, "stay": 3}, {"kn": 6}), {}, [3, 13], None),
        (equator({"etd": 5, "stay": 3}, {"kn": 6}), {}, [5, 15], None),
        (equator({"eta": 0, "stay": 3}, {"kn": 6}), {"stays": {0: HOUR}}, [3, 13], "3h00m at “A”|delays nothing"),
        # Times beat speeds, but are quiet where only rounding parts them.
        (
            equator({"eta": 0}, {"kn": 6, "eta": 24}),
            {},
            [0, 24],
            "disagree on leg 1 .1d 00h00m against 10h00m.; the times are used",
        ),
        (equator({"eta": 0}, {"kn": 6, "eta": 10.11}), {}, [0, 10.11], None),
        (equator({"eta": 0}, {"kn": 6, "eta": 10.125}), {}, [0, 10.125], "the times are used"),
        (equator({"eta": 0}, {"kn": 6}, {"kn": 12, "eta": 30}), {}, [0, 20, 20, 30], "leg 1 and 1 more"),
        # Legs without a speed share the time that is left, or all of it if none is.
        (equator({"eta": 0}, {"kn": 6}, {}, {"eta": 16}), {}, [0, 10, 10, 13, 13, 16], None),
        (equator({"eta": 0}, {"kn": 6}, {"eta": 8}), {}, [0, 4, 4, 8], "disagree on leg 1 "),
        # Only the arrival is known.
        (equator({}, {"kn": 6}, {"kn": 10, "eta": 20}), {}, [4, 14, 14, 20], None),
        (equator({}, {"kn": 6}, {"kn": 10, "eta": 20}), {"stays": {1: HOUR}}, [4, 14, 15, 21], None),
        (equator({}, {}, {"eta": 20}), {"speed_kn": 10}, [8, 14, 14, 20], None),
        (equator({"stay": 1}, {}, {"eta": 20}), {"depart": at(2)}, [2, 11, 11, 20], None),
        (equator({}, {"kn": 6}, {"kn": 10}), {"arrive": at(20)}, [4, 14, 14, 20], None),
        (equator({"eta": 0}, {"kn": 6}, {}), {}, [0, 10, 10, None], "leg 2 has no speed"),
        (equator({}, {}), {"depart": at(3)}, [3, None], "leg 1 has no speed"),
        (equator({"eta": 9}, {"eta": 8, "kn": 6}), {"depart": at(0)}, [0, 10], "go backward at “B”"),
        (equator({"eta": 0}, {"eta": 5, "stay": 9}, {"eta": 8}), {}, [None] * 4, "go backward at “C”"),
        (equator({"eta": 0}, {"eta": 0}), {}, [None] * 2, "leave no time to reach “B”"),
    ],
)
def test_the_order_of_precedence(route, orders, expected, warning, recwarn):
    assert hours(voyage.plan(route, **orders, earth="sphere")) == approx(expected)
    assert bool(recwarn) == bool(warning)
    for found in recwarn:
        assert NavplotWarning is found.category
        assert re.search(warning, str(found.message)), found.message


def test_a_stay_that_is_not_the_time_between_arrival_and_departure_loses():
    with pytest.warns(NavplotWarning, match="at waypoint 2 the stay is not the time from arrival to departure"):
        assert equator({}, {"eta": 5, "etd": 8, "stay": 1})[1].stay == 3 * HOUR
    with pytest.warns(NavplotWarning, match="first waypoint is after the departure"):
        assert equator({"eta": 5, "etd": 2}, {})[0].time == at(2)


def test_the_first_stay_is_kept_and_is_no_part_of_the_passage():
    plan = voyage.plan(equator({"stay": 3}, {"kn": 6}), depart=at(5), earth="sphere")
    assert (plan.route[0].time, plan.route[0].stay, plan.departure, plan.duration) == (
        at(2),
        3 * HOUR,
        at(5),
        10 * HOUR,
    )


@pytest.mark.parametrize(
    ("route", "orders", "error", "cause"),
    [
        (TIMETABLE, {"arrive": at(2)}, NoAnswerError, "stays alone"),
        (WAITING, {"arrive": at(17)}, NoAnswerError, "stays alone"),
        (SPEEDS, {"arrive": at(0.05)}, NoAnswerError, "2,400 kn"),
        (SPEEDS, {"arrive": at(0)}, InputError, "not after the departure"),
        (SPEEDS, {"speed_kn": 1e-320}, InputError, "millions of years"),
        (SPEEDS, {"speed_kn": 5, "depart": at(0), "arrive": at(9)}, InputError, "cannot all be given"),
        (SPEEDS, {"stays": {1: 3}}, InputError, "give a timedelta"),
        (SPEEDS, {"stays": {3: HOUR}}, InputError, "no waypoint"),
        (equator({}, {}), {"arrive": at(9)}, InputError, "needs a departure"),
        (Route([(0, 0), (0, 0)]), {"depart": at(0), "arrive": at(9)}, NoAnswerError, "no length"),
    ],
)
def test_what_cannot_be_right_is_refused(route, orders, error, cause):
    with pytest.raises(error, match=cause):
        voyage.plan(route, **orders, earth="sphere")


def rtz(manual, calculated=""):
    def part(entries):
        return "".join(
            f'<scheduleElement waypointId="{number}" {values}/>'
            for number, values in enumerate(entries.replace("@", "2026-06-01T").split("|"), 1)
        )

    points = "".join(f'<waypoint id="{lon + 1}"><position lat="0" lon="{lon}"/></waypoint>' for lon in range(3))
    schedule = f"<manual>{part(manual)}</manual><calculated>{part(calculated)}</calculated>"
    return f"<route>{points}<schedule>{schedule}</schedule></route>"


def gpx(route, second):
    points = f'<rtept lat="0" lon="0"/><rtept lat="0" lon="1"><extensions>{second}</extensions></rtept>'
    return f'<gpx><rte><extensions>{route}</extensions>{points}<rtept lat="0" lon="2"/></rte></gpx>'


CALCULATED = 'etd="@01:00"|eta="@04:00" etd="@05:00" speed="20"|eta="@08:00" speed="20"'
DEPARTS = "<planned_departure>2026-06-01T01:00:00Z</planned_departure>"


@pytest.mark.parametrize(
    ("content", "expected", "warning"),
    [
        (rtz("", CALCULATED), [1, 4, 5, 8], ""),
        (
            rtz('|speed="12"', CALCULATED),
            [1, 6, 7, 10],
            "speeds and its calculated times disagree on leg 1 (5h00m against 3h00m)",
        ),
        (rtz('|speed="0"', CALCULATED), [1, 4, 5, 8], ""),
        (rtz('etd="@03:00"', CALCULATED), [3, 6, 7, 10], "disagree at waypoint 1; the manual ones are used"),
        (
            rtz('|etd="@09:00"', CALCULATED.replace(' speed="20"', "", 1).replace('eta="@08:00" ', "")),
            [1, 4, 9, 12],
            "manual ones",
        ),
        (rtz('etd="@01:00"||eta="@14:00"', CALCULATED), [1, 4, 5, 14], "the times are used"),
        (rtz("", CALCULATED.replace("20", "5")), [1, 4, 5, 8], "times and its calculated speeds disagree"),
        (rtz('etd="@00:00"|speed="15" etd="@07:00"|speed="30"'), [0, 4, 7, 9], ""),
        (
            gpx(DEPARTS + "<planned_speed>15</planned_speed>", '<rte_properties etd="2026-06-01T09:00:00"/>'),
            [1, 5, 9, 13],
            "",
        ),
        (gpx(DEPARTS, '<rte_properties planned_speed="30"/>'), [1, 3, 3, 15], ""),
        (gpx("", ""), [None] * 4, ""),
        ("lat,lon,speed,etd\n0,0,,2026-06-01T01:00\n0,1,15,2026-06-01T09:00\n0,2,15,\n", [1, 5, 9, 13], ""),
    ],
)
def test_every_format_feeds_the_same_model(content, expected, warning, recwarn):
    route = read_route(content.encode())
    assert hours(voyage.plan(route, earth="sphere")) == approx(expected)
    assert warning in (said := "".join(str(found.message) for found in recwarn))
    assert bool(said) == bool(warning)


@forgiving
@pytest.mark.parametrize("format", TIMED_FORMATS)
def test_a_departure_to_wait_for_is_not_lost_in_writing(format):
    write_route(WAITING, stream := io.BytesIO(), format=format)
    assert hours(voyage.plan(read_route(stream.getvalue()))) == approx([0, 6, 18, 24], abs=0.02)


def test_a_slice_is_a_route():
    route = Route(
        [(0, 0), Waypoint(0, 1, "B", speed_kn=6, sailing="great-circle"), Waypoint(0, 2, speed_kn=7)], name="R"
    )
    assert route[1:] == Route([Waypoint(0, 1, "B"), route[2]], name="R")
    assert [(point.lon, point.speed_kn, point.sailing) for point in route[::-1]] == [
        (2, None, "rhumb"),
        (1, 7, "rhumb"),
        (0, 6, "great-circle"),
    ]


def test_a_plan_that_arrives_on_time_still_does_when_its_route_is_cut():
    ocean = Route([(45, -10), (40, -60)]).with_sailing("great-circle")
    for orders in ({"speed_kn": 9}, {"depart": at(0)}):
        cut = voyage.plan(voyage.steerable(voyage.plan(ocean, arrive=at(300), **orders).route, tolerance_nm=20))
        assert (len(cut.route) > 2, cut.arrival) == (True, at(300))


def test_times_that_only_follow_from_a_files_speeds_are_worked_again():
    write_route(
        voyage.plan(Route([(45, -10), (40, -60)]), speed_kn=9, depart=at(0)).route, stream := io.BytesIO(), format="csv"
    )
    plan = voyage.plan(read_route(stream.getvalue()), shaping=Shaping(steerable=True))
    assert {leg.speed_kn for leg in plan.legs} == {9}


def maybe(values):
    return st.none() | values


@st.composite
def routes(draw):
    """Times mostly run forward, but need not suit the speeds."""
    points, clock = [], 0
    for number in range(draw(st.integers(2, 5))):
        clock += draw(st.integers(-5, 300))
        lat, stay = draw(st.sampled_from([30, 41, 50])), draw(st.sampled_from([0, 0, 1, 30])) * HOUR
        when = {draw(st.sampled_from(["time", "time", "leave"])): at(draw(maybe(st.just(clock))))}
        speed_kn = draw(maybe(st.floats(2, 30)))
        points.append(Waypoint(lat, -20 * number, f"P{number}", "", "great-circle", speed_kn, stay=stay, **when))
    return Route(points)


ORDERS = st.fixed_dictionaries({}, optional={"speed_kn": st.floats(2, 30), "depart": st.integers(-50, 50).map(at)})


def timetable(plan):
    """When the ship reaches and leaves each of its own waypoints, in seconds."""
    own = [point for point in plan.route if point.name.startswith("P")]
    return [
        point.time and (point.time + stay - START).total_seconds() for point in own for stay in (0 * HOUR, point.stay)
    ]


@forgiving
@given(routes(), ORDERS, st.booleans())
def test_every_row_adds_up_and_time_runs_forward(route, orders, arrives):
    if arrives and len(orders) == 1:
        orders["arrive"] = at(3000)
    plan = voyage.plan(route, **orders)
    for leg, end in zip(plan.legs, plan.route[1:], strict=True):
        assert (leg.speed_kn is None) == (leg.duration is None)
        if leg.duration is not None:
            assert leg.distance_nm == approx(leg.speed_kn * (leg.duration / HOUR), rel=1e-9)
        if leg.etd and leg.eta:
            assert abs(leg.eta - leg.etd - leg.duration) <= timedelta(seconds=2.02)
        assert (leg.eta, leg.speed_kn) == (end.time, orders.get("speed_kn", leg.speed_kn))
    times = [time for time in timetable(plan) if time is not None]
    assert times == sorted(times)
    assert (plan.departure, plan.arrival) == (orders.get("depart", plan.departure), orders.get("arrive", plan.arrival))
    if plan.departure and plan.arrival:
        assert abs(plan.arrival - plan.departure - plan.duration) <= timedelta(seconds=1)


@forgiving
@given(routes(), ORDERS, st.integers(0, 4), st.integers(1, 99))
def test_a_longer_stay_never_hastens_an_arrival(route, orders, where, more):
    plan, where = voyage.plan(route, **orders), where % len(route)
    later = voyage.plan(route, **orders, stays={where: plan.route[where].stay + more * HOUR})
    for index, (before, after) in enumerate(zip(plan.legs, later.legs, strict=True)):
        assert (before.eta is None) == (after.eta is None)
        if before.eta:
            assert -1 <= (after.eta - before.eta).total_seconds() <= more * 3600 * (0 < where <= index) + 1


@forgiving
@settings(max_examples=40)
@given(routes(), ORDERS)
def test_cutting_a_leg_keeps_the_timetable(route, orders):
    whole, cut = (voyage.plan(route, **orders, shaping=shaping) for shaping in (None, Shaping(every_nm=40)))
    assert len(cut.route) > 10
    # The pieces are a little longer, which at 2 knots is all that may show.
    slack_s = (cut.distance_nm - whole.distance_nm) / 2 * 3600 + 2
    assert timetable(cut) == approx(timetable(whole), abs=slack_s)


@forgiving
@settings(max_examples=25)
@given(routes(), ORDERS, st.permutations(TIMED_FORMATS))
def test_converting_a_file_keeps_the_timetable(route, orders, formats):
    first = plan = voyage.plan(Route(replace(point, lon=point.lon / 10) for point in route), **orders)
    for format in formats:
        write_route(plan.route, stream := io.BytesIO(), format=format)
        plan = voyage.plan(read_route(stream.getvalue()))
        assert timetable(plan) == approx(timetable(first), abs=1e-3)
        for old, new in itertools.zip_longest(first.legs, plan.legs):
            assert new.speed_kn == (old.speed_kn and approx(old.speed_kn, rel=1e-3))
