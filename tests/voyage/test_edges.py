"""Limits, tolerances and the rarer turns of planning, reckoning and fixing."""

import dataclasses
import math
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from pyproj import Geod
from pytest import approx

from navplot import InputError, NavplotWarning, NoAnswerError, current, lines, rhumb, voyage
from navplot.formats import read_route
from navplot.voyage import Bearing, LogEntry, Route, Waypoint

NOON, HOUR = datetime(2026, 6, 1, 12, tzinfo=UTC), timedelta(hours=1)
GEOD = Geod(ellps="WGS84")


def circle(*ends):
    return Route(ends).with_sailing("great-circle")


def test_every_result_is_immutable():
    kinds = [
        kind
        for kind in (*vars(voyage).values(), *vars(lines).values(), current.Triangle)
        if dataclasses.is_dataclass(kind)
    ]
    assert len(kinds) > 10
    assert [kind for kind in kinds if not kind.__dataclass_params__.frozen] == []


def test_a_route_says_what_it_is_and_refuses_unlike_arrays():
    assert repr(Route([(0, 0)], name="A")) == "<Route 'A' of 1 positions>"
    assert repr(Route([(0, 0)], is_track=True)).startswith("<Track")
    for lat, lon in (([0, 1], [0]), ([], []), ([[0]], [[0]])):
        with pytest.raises(InputError, match="as many longitudes"):
            Route.from_arrays(lat, lon)


def test_the_demo_runs_from_the_lizard_to_ambrose_at_one_speed():
    route = voyage.demo_route()
    named = [(point.lat * 60, point.lon * 60) for point in route if not point.name.startswith("GC")]
    assert np.ravel(named) == approx([2990, -312, 2985, -390, 2550, -3000, 2430, -4155, 2427, -4428])
    assert ({point.speed_kn for point in route[1:]} - {None}, route[0].time.isoformat()) == (
        {14},
        "2027-06-01T08:00:00+00:00",
    )
    assert 1 < voyage.plan(route[1:-2]).distance_nm - GEOD.inv(-6.5, 49.75, -50, 42.5)[2] / 1852 <= 2


@pytest.mark.parametrize("ends", [((60, -70), (55, 60)), ((5, 0), (72, 130))])
@pytest.mark.parametrize("legs", [2, 3])
def test_few_legs_are_the_best_that_a_search_finds(ends, legs):
    (lat, lon), (end_lat, end_lon) = ends
    line = GEOD.inv_intermediate(
        lon, lat, end_lon, end_lat, 301, initial_idx=0, terminus_idx=0, return_back_azimuth=True
    )
    lats, lons = np.array(line.lats), np.array(line.lons)
    apart = rhumb.between(lats[:, None], lons[:, None], lats, lons).distance_nm
    best_nm = (apart[0] + apart[-1]).min() if legs == 2 else (apart[0][:, None] + apart + apart[-1]).min()
    route = voyage.steerable(circle(*ends), tolerance_nm=best_nm - line.dist / 1852 + 0.02)
    assert [point.name for point in route[1:-1]] == ["GC1", "GC2"][: legs - 1]


def test_many_legs_are_spaced_by_the_curvature():
    """The least loss of n legs is (∫κ^⅔ ds)³ / 24n², where the course turns by κ a mile."""
    line = GEOD.inv_intermediate(0, 5, 170, 60, 20_001, initial_idx=0, terminus_idx=0, return_back_azimuth=True)
    course = np.unwrap(np.radians(GEOD.inv(line.lons[:-1], line.lats[:-1], line.lons[1:], line.lats[1:])[0]))
    effort = (abs(np.diff(course)) ** (2 / 3)).sum() * (line.del_s / 1852) ** (1 / 3)
    assert len(voyage.steerable(circle((5, 0), (60, 170)), tolerance_nm=0.05)) - 1 == approx(
        math.sqrt(effort**3 / 24 / 0.05), abs=1.5
    )


def test_a_great_circle_is_cut_into_2000_legs_and_no_more():
    route = circle((0, 0), (0, 20))
    assert len(voyage.steerable(route, every_lon=0.01)) == 2001
    with pytest.raises(InputError, match="more than 2000 legs"):
        voyage.steerable(route, every_lon=0.009998)


def test_meridians_are_counted_from_the_start_however_fine():
    assert voyage.steerable(circle((40, 10.5), (41, 13)), every_lon=1).lon.tolist() == [10.5, 11, 12, 13]
    assert len(voyage.steerable(circle((40, 10), (40, 10 + 1e-7 * 30)), every_lon=1e-7)) > 20


def test_a_limit_that_is_only_just_passed_is_kept():
    vertex = math.degrees(math.atan(math.tan(math.radians(40)) / math.cos(math.radians(30))))
    route = voyage.limit_latitude(circle((40, -30), (40, 30)), vertex - 0.0002, earth="sphere")
    assert (len(route), 0 < route.lon[2] - route.lon[1] < 1) == (4, True)


def test_a_leg_of_no_length_needs_no_speed():
    route = Route([Waypoint(0, 0, time=NOON), Waypoint(0, 0), Waypoint(1, 0, speed_kn=6)])
    assert voyage.plan(route, earth="sphere").arrival == NOON + 10 * HOUR
    assert voyage.plan([(0, 0), (0, 0)]).duration is None


def test_a_manual_departure_replaces_a_calculated_one_whatever_the_last_time_is():
    def rtz(manual, calculated):
        points = "".join(f'<waypoint id="{at}"><position lat="{at}" lon="0"/></waypoint>' for at in (1, 2))
        parts = f"<manual>{manual}</manual><calculated>{calculated}</calculated>".replace(
            "<e ", "<scheduleElement waypointId="
        )
        return read_route(f"<route>{points}<schedule>{parts}</schedule></route>".encode())

    last = '<e "2" eta="2026-06-01T22:00:00Z"/>'
    route = rtz('<e "1" eta="2026-06-01T10:00:00Z" etd="2026-06-01T12:00:00Z"/>', last)
    assert (route[0].time, route[0].stay) == (NOON - 2 * HOUR, 2 * HOUR)


def test_positions_on_the_way_are_each_given_once_with_their_hours():
    log = [LogEntry(course=0, speed_kn=6, duration=1.5 * HOUR), LogEntry(course=0, speed_kn=4, duration=1.5 * HOUR)]
    log.insert(0, LogEntry(course=0, speed_kn=1, duration=HOUR))
    positions = voyage.dead_reckoning((0, 0), log, every=HOUR, earth="sphere").positions
    assert [(found.elapsed_h, round(found.lat * 60, 9)) for found in positions] == [
        (0, 0),
        (1, 1),
        (2, 7),
        (2.5, 10),
        (3, 12),
        (4, 16),
    ]


def test_a_logged_distance_may_differ_a_tenth_from_speed_and_time():
    def run(**entry):
        return voyage.dead_reckoning((0, 0), [LogEntry(course=0, **entry)], earth="sphere").positions[-1].lat * 60

    assert run(speed_kn=6, duration=10 * HOUR, distance_nm=65) == approx(65)
    with pytest.raises(InputError, match="is not 68 NM"):
        run(speed_kn=6, duration=10 * HOUR, distance_nm=68)
    assert run(duration=HOUR / 60, distance_nm=2) == approx(2)  # Times are written to the minute.


def test_the_bearing_that_disagrees_is_named():
    marks = [(0.1, 0, 0), (0, 0.1, 90), (-0.01, -0.01, 200), (-0.1, 0, 180), (0, -0.1, 270)]
    with pytest.warns(NavplotWarning, match="number 3 misses"):
        voyage.fix([Bearing(*mark) for mark in marks])


def test_a_run_that_passes_the_pole_gives_no_fix():
    with pytest.raises(NoAnswerError, match="do not meet"):
        voyage.fix([Bearing(89, 0, 10, run_course=180, run_nm=500), Bearing(89, 0, 100)])


def test_the_ranges_of_a_running_fix_in_a_high_latitude():
    """The marks are put where pyproj's geodesics have them, which over a few miles are the rhumb lines."""
    marks = [(*GEOD.fwd(10, 70, bearing, 3 * 1852)[1::-1], bearing) for bearing in (0, 180)]
    east = rhumb.destination(70, 10, 90, 20)
    found = voyage.fix([Bearing(east.end_lat, east.end_lon, 90), *(Bearing(*mark) for mark in marks)])
    assert found.ranges_nm == approx((20, 3, 3), rel=1e-6)
