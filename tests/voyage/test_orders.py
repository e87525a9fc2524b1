"""Speed limits, waiting for a time, turning round, turns, corridors and zones."""

from datetime import UTC, datetime, time, timedelta

import numpy as np
import pytest
from pytest import approx

from navplot import NavplotWarning, NoAnswerError, geodata, notation, voyage
from navplot.earth import get_earth
from navplot.voyage import Route, Waypoint

START = datetime(2026, 6, 1, tzinfo=UTC)


def along_the_equator(*legs):
    """Each leg is 60 NM on the sphere."""
    return Route([Waypoint(0, 0, "A"), *(Waypoint(0, at, "ABCDEFG"[at], **leg) for at, leg in enumerate(legs, 1))])


def speeds(route, hours, **more):
    found = voyage.plan(route, depart=START, arrive=START + timedelta(hours=hours), earth="sphere", **more)
    assert found.arrival == START + timedelta(hours=hours)
    return [leg.speed_kn for leg in found.legs]


def test_an_arrival_keeps_the_limits_and_solves_the_rest():
    route = along_the_equator({"speed_max_kn": 6}, {}, {"speed_min_kn": 15, "speed_max_kn": 20})
    assert speeds(route, 10 + 6 + 4) == approx([6, 10, 15])
    assert speeds(route, 10 + 2 + 3) == approx([6, 30, 20])
    assert speeds(route, 12 + 12 + 4) == approx([5, 5, 15])


def test_an_arrival_that_cannot_be_met_gives_the_earliest():
    route = along_the_equator({"speed_max_kn": 6}, {"speed_max_kn": 12})
    with pytest.raises(NoAnswerError, match="earliest is 2026-06-01 17:00Z"):
        speeds(route, 16, stays={"B": timedelta(hours=2)})


def test_some_legs_are_fixed(navplot):
    assert speeds(along_the_equator({}, {}, {}, {}), 40, speed_kn=[4, None, None, 4]) == approx([4, 12, 12, 4])
    line = "plan 0,0 0,1 0,2 --speed 4,auto --depart 2026-06-01T00:00 --earth sphere --format json --arrive"
    assert navplot(f"{line} 2026-06-01T21:00").json["legs"][1]["speed_kn"] == approx(10)
    navplot(f"{line} 2026-06-01T14:00", status=1)


def test_a_files_own_speeds_are_not_flattened_in_silence():
    with pytest.warns(NavplotWarning, match="speed"):
        speeds(along_the_equator({"speed_kn": 5}, {"speed_kn": 15}), 20)


def test_a_speed_over_the_limit_is_told():
    with pytest.warns(NavplotWarning, match="limit"):
        voyage.plan(along_the_equator({"speed_max_kn": 6}), speed_kn=9)


@pytest.mark.parametrize(("clock", "hours"), [(time(11), 11), (time(8), 32), (time(10), 10)])
def test_leaving_waits_for_the_next_such_time(clock, hours):
    found = voyage.plan(along_the_equator({}, {}), speed_kn=6, depart=START, leaves={"B": clock}, earth="sphere")
    assert found.legs[1].etd == START + timedelta(hours=hours)


def test_leaving_goes_by_the_zone(navplot):
    line = "plan 0,0 Gedser=0,1 0,2 --speed 6 --depart 2026-06-01T00:00 --leave Gedser=14:00 --timezone +02:00"
    assert navplot(f"{line} --earth sphere --format json").json["arrival"] == "2026-06-02T00:00:00+02:00"


def test_turning_round_swaps_the_sides_and_keeps_each_legs_own():
    route = along_the_equator({"xtd_port_nm": 1, "xtd_starboard_nm": 2, "speed_kn": 4}, {"speed_max_kn": 9})
    back = route.reversed()
    assert [point.name for point in back] == ["C", "B", "A"]
    assert (back[1].speed_max_kn, back[2].xtd_port_nm, back[2].xtd_starboard_nm, back[2].speed_kn) == (9, 2, 1, 4)
    assert back.reversed() == route


@pytest.mark.parametrize(("end", "expected"), [((0.1, 0.1), 2), ((-0.1, 0.1), 2), ((0.1, 0.2), 2 * (2**0.5 - 1))])
def test_wheel_over_is_where_the_circle_touches(end, expected):
    found = voyage.plan(Route([(0, 0), (0, 0.1), end]).with_limits(turn_radius_nm=2), earth="sphere")
    assert found.wheel_over_nm[1] == approx(expected, abs=1e-4)
    assert np.isnan(found.wheel_over_nm[[0, 2]]).all()


def test_two_turns_that_overlap_are_told():
    route = Route([(0, 0), (0, 0.2), (0.1, 0.2), (0.1, 0.4)])
    voyage.plan(route.with_limits(turn_radius_nm=2.9))
    with pytest.warns(NavplotWarning, match="do not fit leg 2"):
        voyage.plan(route.with_limits(turn_radius_nm=3.1))


def test_the_land_check_covers_the_corridor_on_the_right_side():
    westward = Route([(49.9, -4.9), (49.9, -5.5)])  # The Lizard is 3.5 NM to starboard.
    assert not voyage.land_crossings(westward.with_limits(xtd_port_nm=6, xtd_starboard_nm=2))
    (found,) = voyage.land_crossings(westward.with_limits(xtd_port_nm=2, xtd_starboard_nm=6))
    assert found.in_corridor


def test_options_give_limits_only_where_there_are_none(navplot):
    found = navplot("plan 0,0 0,1 1,1 --xtd 0.1/0.3 --turn-radius 1 --speed-limit 9 --format json").json
    assert [found["legs"][1][key] for key in ("xtd_port_nm", "xtd_starboard_nm", "speed_max_kn")] == [0.1, 0.3, 9]
    assert found["waypoints"][1]["wheel_over_nm"] == approx(1)
    assert along_the_equator({"xtd_port_nm": 1}, {}).with_limits(xtd_port_nm=3)[1].xtd_port_nm == 1


@pytest.mark.parametrize(
    ("place", "hours"),
    [
        ((20, 179), 12),
        ((20, -179), -12),
        ((20, -172), -11),
        ((40, -7.4 - 15), -1),
        ((40, -22.6), -2),
        ((18.93, 72.84), 5.5),
        ((36.53, -6.3), 2),
    ],
)
def test_the_zone_of_a_position(place, hours):
    assert START.astimezone(geodata.zone_at(*place)).utcoffset() == timedelta(hours=hours)


def test_local_time_loses_a_day_at_the_date_line(navplot):
    found = navplot(
        "plan 0,-179 0,179 --speed 12 --depart 2026-06-01T08:00 --timezone local --earth sphere --format json"
    )
    assert (found.json["departure"], found.json["arrival"]) == (
        "2026-06-01T08:00:00-12:00",
        "2026-06-02T18:00:00+12:00",
    )


@pytest.mark.parametrize("command", ["plan", "solve"])
def test_an_eta_for_a_bare_distance(navplot, command):
    assert notation.parse_timezone("ZD -9").utcoffset(None) == timedelta(hours=9)
    line = "--distance 4245 --speed 13.6 --depart '23 July 2026 at 1330' --timezone 'ZD -9' --arrival-timezone 'ZD +8'"
    assert "2026-08-04 20:38-08:00" in navplot(f"{command} {line}").out  # A US Coast Guard question.


def test_a_plan_tells_day_from_night():
    route = along_the_equator({}, {}, {})  # At the equinox the Sun sets there at about 18:07.
    found = voyage.plan(route, speed_kn=[10, 120, 60], depart=datetime(2026, 3, 20, 11, 45), earth="sphere")
    assert found.lights == ("day", "day", "twilight", "night")


@pytest.mark.parametrize("side", [1, -1])
def test_a_turn_is_drawn_on_its_circle(side):
    """Eastward, and then north or south, on a radius of 1.2 NM or 0.02°."""
    route = Route([(0, 0), (0, 0.1), (side * 0.1, 0.1), (side * 0.1, 0.11)]).with_limits(turn_radius_nm=1.2)
    sphere = get_earth("sphere")
    ((lat, lon),) = voyage.turn_arcs(route, voyage.measure(route, sphere), sphere)  # The second does not fit.
    back = Route(route.reversed()[:3])
    assert not voyage.turn_arcs(back, voyage.measure(back, sphere), sphere)
    assert np.hypot(lat - side * 0.02, lon - 0.08) == approx(0.02, abs=1e-6)
    assert (lat[0], lon[0], lat[-1], lon[-1]) == approx((0, 0.08, side * 0.02, 0.1), abs=1e-6)


def test_land_is_told_by_leg_and_then_counted(navplot):
    assert "leg 1 (1 to 2) has land within" in navplot("plan 49.9,-4.9 49.9,-5.5 --xtd 2/6").err.replace("WP", "")
    said = navplot("plan " + " ".join(f"20,{lon}" for lon in range(26))).err.splitlines()
    assert f"warning: {25 - (len(said) - 1)} more legs cross land" in said[-1]
