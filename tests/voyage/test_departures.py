"""When to leave: for a bare distance, in a window of tides, and to arrive on time. All worked by hand."""

import re
import warnings
from datetime import UTC, datetime, time, timedelta
from pathlib import Path

import pytest
from pypdf import PdfReader
from pytest import approx

from navplot import InputError, NavplotWarning, NoAnswerError, voyage
from navplot.voyage import Route, Streams, Waypoint, daylight

# Six miles north, on the sphere. At 6 knots that takes 80, 60 and 45 minutes from 06:00, 07:00 and 08:00.
NORTH = Route([(0, 0), (0.1, 0)])
TIDE = "time,set,drift\n0600,180,2\n0700,0,0\n0800,0,2\n0900,180,1\n"
EAST = Route([Waypoint(0, at, name) for at, name in enumerate("ABC")])


def at(hours):
    return datetime(2026, 6, 1, tzinfo=UTC) + timedelta(hours=hours)


def tide():
    return Streams([(at(6), 180, 2), (at(7), 0, 0), (at(8), 0, 2), (at(9), 180, 1)])


def test_a_bare_distance_gives_what_is_missing():
    assert voyage.timing(30, depart=at(1), arrive=at(7)).speed_kn == 5
    assert voyage.timing(30, depart=time(22), arrive=time(2)).speed_kn == 7.5
    assert voyage.timing(30, speed_kn=4, arrive=at(9)).departure == at(1.5)
    assert voyage.timing(30, speed_kn=4, arrive=time(3)).departure == time(19, 30)
    assert voyage.timing(30, speed_kn=4, depart=time(20)).arrival == time(3, 30)
    assert voyage.timing(0, speed_kn=4).duration == timedelta(0)
    assert voyage.timing(0.01, depart=at(0), arrive=at(1 / 3600)).speed_kn == pytest.approx(36)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"depart": at(2), "arrive": at(2)}, "not after"),
        ({"depart": at(2), "arrive": time(9)}, "one of the times has a date"),
        ({"depart": at(2)}, "needs a speed"),
        ({"depart": at(2), "arrive": at(3), "speed_kn": 4}, "cannot all be given"),
    ],
)
def test_a_bare_distance_refuses(given, cause):
    with pytest.raises(InputError, match=cause):
        voyage.timing(30, **given)


def test_a_distance_may_stand_in_a_routes_place(navplot):
    assert (
        navplot("plan 30nm --speed 4 --depart 2026-06-01T01:00 --format json")
        .json["arrival"]
        .startswith("2026-06-01T08:30")
    )


def test_a_window_plans_the_quickest_and_lists_the_rest(navplot):
    Path("s.csv").write_text(TIDE)
    line = "plan 0,0 0.1,0 --speed 6 --streams s.csv --earth sphere --depart 2026-06-01T06:00 --depart-until 09:00"
    found = navplot(f"{line} --format json").json
    assert (found["departure"][11:16], found["arrival"][11:16]) == ("08:00", "08:45")
    rows = [row for row in navplot(line).out.splitlines() if row.startswith("2026")]
    assert ["the quickest" in row for row in rows] == [False, False, True, False]
    assert "1h20m" in rows[0] and "07:20" in rows[0] and "1.0 NM still to go" in rows[3]
    assert len(navplot(f"{line} --every 30 --format csv").out.splitlines()) == 1 + 7
    assert "no departure in the window" in navplot(line.replace("0.1,0", "1,0"), status=1).err


def test_a_window_may_end_after_midnight(navplot):
    line = "plan 0,0 0.1,0 --speed 6 --depart 2026-06-01T23:00 --depart-until 01:00 --format csv"
    assert [row.count("2026-06-02") for row in navplot(line).out.splitlines()[1:]] == [0, 2, 2]


def test_a_window_has_limits():
    assert len(voyage.departures(NORTH, at(3), at(3), speed_kn=6)) == 1
    with pytest.raises(InputError, match="ends before it begins"):
        voyage.departures(NORTH, at(3), at(2), speed_kn=6)
    with pytest.raises(InputError, match="holds over 2000"):
        voyage.departures(NORTH, at(0), at(2000), speed_kn=6)


@pytest.mark.parametrize(("arrive", "depart"), [(8.75, 8), (8, 7), (7.5, 6.25)])
def test_the_departure_that_arrives_on_time_through_streams(arrive, depart):
    found = voyage.plan(NORTH, speed_kn=6, arrive=at(arrive), streams=tide(), earth="sphere")
    assert timedelta(0) <= at(depart) - found.departure <= timedelta(seconds=1)
    assert timedelta(0) <= at(arrive) - found.arrival <= timedelta(seconds=2)


def test_an_arrival_outside_the_streams():
    with pytest.raises(NoAnswerError, match="the earliest is 2026-06-01 07:20Z"):
        voyage.plan(NORTH, speed_kn=6, arrive=at(7), streams=tide(), earth="sphere")
    with pytest.warns(NavplotWarning, match="arrives early, at 2026-06-01 10:00Z"):
        found = voyage.plan(NORTH, speed_kn=6, arrive=at(12), streams=tide(), earth="sphere")
    assert abs(found.departure - at(8.875)) <= timedelta(seconds=1)  # A mile at 8 knots, and five at 5.


def test_the_speed_that_arrives_on_time_through_streams(navplot):
    """At 4 knots she makes two miles against the tide, and four in slack water."""
    found = voyage.plan(NORTH, depart=at(6), arrive=at(8), streams=tide(), earth="sphere")
    assert (found.legs[0].water_speed_kn, found.legs[0].speed_kn) == approx((4, 3), abs=1e-4)
    assert found.to_frame()["water_speed_kn"].iloc[1] == approx(4, abs=1e-4)
    Path("s.csv").write_text(TIDE)
    line = "plan 0,0 0.1,0 --streams s.csv --earth sphere --depart 2026-06-01T06:00 --arrive 2026-06-01T08:00"
    for text in (navplot(f"{line} -o p.pdf").out, " ".join(page.extract_text() for page in PdfReader("p.pdf").pages)):
        assert re.search(r"Water\s+kn\s+Knots", text) and re.search(r"\s4\.0\s+3\.0\s", text)


def test_the_latest_departure_catches_a_wait_on_the_way():
    with pytest.warns(NavplotWarning, match="arrives early, at 2026-06-02 18:00Z"):
        found = voyage.plan(EAST, speed_kn=6, arrive=at(45), leaves={"B": time(8)}, earth="sphere")
    assert abs(found.departure - at(22)) <= timedelta(seconds=30)


def test_a_dated_wait_alone_sets_the_clock():
    for name, depart, arrive in (("A", 20, 42), ("B", 8, 30)):
        stays = {"B": timedelta(hours=2)}
        found = voyage.plan(EAST, speed_kn=6, leaves={name: at(20)}, stays=stays, earth="sphere")
        assert (found.departure, found.arrival) == (at(depart), at(arrive))


def test_the_least_speed_may_just_meet_the_arrival_or_be_too_quick():
    route = Route([Waypoint(0, 0), Waypoint(0, 1, speed_min_kn=6)])
    assert voyage.plan(route, depart=at(0), arrive=at(10), earth="sphere").speed_kn == approx(6)
    with pytest.raises(NoAnswerError, match="least speeds she arrives at 2026-06-01 10:00Z"):
        voyage.plan(route, depart=at(0), arrive=at(10 + 1 / 3600), earth="sphere")


def test_sunrise_and_sunset_follow_the_ship():
    """On 13 June the Sun is on time. On the equator it rises at 05:56.4, and four minutes earlier a degree east."""
    found = daylight(voyage.plan(EAST, speed_kn=6, depart=at(12 * 24 + 1), earth="sphere"))
    assert [event.name for event, *_ in found] == ["sunset", "sunrise", "sunset", "sunrise"]
    for (event, lat, lon), hour in zip(found, (-5.94, 5.94, 18.06, 29.94), strict=True):
        hours = (event.time - at(12 * 24)) / timedelta(hours=1)
        assert (lat, lon) == approx((0, min(max(hours - 1, 0), 20) / 10), abs=1e-4)
        assert hours == approx(hour - lon / 15, abs=0.01)


@pytest.mark.parametrize("depart", [datetime(1749, 12, 31, 20), datetime(2050, 12, 31, 20), None])
def test_there_is_no_daylight_table_beyond_the_almanac(depart):
    assert daylight(voyage.plan(EAST, speed_kn=6, depart=depart)) == []


def test_a_window_that_ends_the_same_day_is_not_drawn_out(navplot):
    line = "plan 0,0 0.1,0 --speed 6 --depart 2026-06-01T06:00 --depart-until 08:00 --format json"
    assert len(navplot(line).json["departures"]) == 3


def test_the_first_stay_that_is_replaced_is_named():
    points = [Waypoint(0, lon, "ABCD"[lon], stay=timedelta(hours=lon % 3)) for lon in range(4)]
    with pytest.warns(NavplotWarning, match="1h00m at “B”"):
        voyage.plan(Route(points), speed_kn=6, stays={"B": timedelta(hours=5), "C": timedelta(hours=5)})


def test_a_stated_time_keeps_its_fraction_and_a_reckoned_one_is_rounded():
    depart = at(0) + timedelta(seconds=0.25)
    found = voyage.plan(EAST, speed_kn=6, depart=depart, earth="sphere")
    assert (found.departure, found.arrival) == (depart, at(20))


def test_the_almanacs_last_year_has_its_daylight():
    assert voyage.plan(NORTH, speed_kn=6, depart=datetime(2050, 12, 31, 12)).lights == ("day", "day")


def test_the_greatest_speed_may_just_meet_the_arrival():
    route = Route([Waypoint(0, 0), Waypoint(0, 1, speed_max_kn=6)])
    assert voyage.plan(route, depart=at(0), arrive=at(10), earth="sphere").speed_kn == approx(6)


def test_a_departure_dates_a_route_that_had_only_clock_times():
    route = voyage.plan(EAST, speed_kn=12, depart=time(8), earth="sphere").route
    with warnings.catch_warnings(action="ignore"):
        assert voyage.plan(route, depart=at(8), earth="sphere").arrival == at(18)


def test_a_window_without_a_passage_gives_the_first_reason(navplot):
    Path("s.csv").write_text(TIDE)
    line = "plan 0,0 1,0 --speed 6 --streams s.csv --depart 2026-06-01T05:00 --depart-until 07:00"
    assert "begin" in navplot(line, status=1).err


def test_a_bare_distance_at_an_impossible_speed_is_refused():
    with pytest.raises(NoAnswerError, match="2,500 kn"):
        voyage.timing(5000, depart=at(1), arrive=at(3))


def test_a_timing_is_a_frame_of_one_row():
    frame = voyage.timing(30, speed_kn=4, depart=at(1)).to_frame()
    assert (frame.speed_kn.tolist(), frame.arrival.tolist()) == ([4], [at(8.5)])


def test_the_quickest_departure_is_the_first_of_the_shortest():
    window = [voyage.timing(30, speed_kn=speed, depart=at(hour)) for hour, speed in enumerate((4, 6, 5, 6))]
    assert voyage.quickest_departure(window).departure == at(1)


def test_a_track_has_its_speeds_in_the_frame():
    points = [voyage.Waypoint(lat, -40, time=at(hour)) for lat, hour in ((0, 0), (0.1, 1), (0.3, 5))]
    plan = voyage.plan(voyage.Route(points, is_track=True), earth="sphere")
    assert plan.to_frame().speed_kn.dropna().tolist() == pytest.approx([6, 3])


def test_each_departure_of_a_window_arrives_at_the_last_waypoint():
    route = voyage.Route([(0, -30), (0.5, -30), (2, -30)])
    window = voyage.departures(route, at(0), at(1), speed_kn=10, earth="sphere")
    assert [(timing.arrival - at(0)) / timedelta(hours=1) for timing in window] == pytest.approx([12, 13])
