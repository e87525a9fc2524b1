"""Refusals and rarely used ways of giving a route or a log."""

import math
from datetime import UTC, datetime, time, timedelta

import pandas as pd
import pytest
from pytest import approx

from navplot import InputError, NoAnswerError, voyage
from navplot.compass import Compass
from navplot.voyage import Bearing, LogEntry, Range, Route, Waypoint

NOON = datetime(2026, 6, 1, 12, tzinfo=UTC)
HOUR = timedelta(hours=1)


@pytest.mark.parametrize(
    ("log", "options", "cause"),
    [
        ([], {}, "no rows"),
        ([LogEntry("noon", 0, 5)], {}, "give a datetime"),
        ([LogEntry(None, 0, 5, duration=-HOUR)], {}, "duration is negative"),
        ([LogEntry(NOON, 0, 5, duration=HOUR), LogEntry(NOON + 2 * HOUR)], {}, "is 1 h, but the next row is 2 h"),
        ([LogEntry(NOON, 0, 5, duration=3 * HOUR), LogEntry(None, 9), LogEntry(NOON + HOUR)], {}, "before this run"),
        ([LogEntry(None, 0, 5, duration=HOUR)], {"every": timedelta(0)}, "longer one"),
        ([LogEntry(NOON, None, 0), LogEntry(NOON + HOUR)], {"at": [2 * HOUR]}, "no course and speed"),
    ],
)
def test_a_log_that_cannot_be_worked_is_refused(log, options, cause):
    with pytest.raises(InputError, match=cause):
        voyage.dead_reckoning((0, 0), log, **options)


def test_a_duration_may_differ_from_the_times_by_their_rounding():
    log = [LogEntry(NOON, 180, 6, duration=timedelta(minutes=60.9)), LogEntry(NOON + HOUR)]
    assert voyage.dead_reckoning((0, 0), log, earth="sphere").end_lat == approx(-0.1)


def test_a_gyro_course_in_a_log_takes_the_gyros_error():
    log = [LogEntry(course=272, distance_nm=60, north="gyro")]
    reckoning = voyage.dead_reckoning((0, 0), log, compass=Compass(gyro_error=-2), earth="sphere")
    assert (reckoning.end_lat, reckoning.end_lon) == approx((0, -1))


def test_a_ship_hove_to_only_drifts():
    log = [LogEntry(NOON, speed_kn=0, set=180, drift_kn=2), LogEntry(NOON + 3 * HOUR)]
    end = voyage.dead_reckoning((0, 0), log, earth="sphere").positions[-1]
    assert (end.dr_lat, end.ep_lat) == approx((0, -0.1))


def test_the_way_back_swaps_the_ends_in_its_name():
    points = [Waypoint(0, 0, "A"), Waypoint(1, 0, "B")]
    assert Route(points, name="A to B").reversed().name == "B to A"
    assert Route(points, name="Back to work").reversed().name == "Back to work"


@pytest.mark.parametrize("other", [{"name": "x"}, {"note": "x"}, {"is_track": True}])
def test_routes_differ_by_their_name_their_note_or_their_kind(other):
    assert Route([(0, 0)]) == Route([(0, 0)])
    assert Route([(0, 0)]) != Route([(0, 0)], **other)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Route.from_arrays([0, 1, math.nan], [0, 1, 2]), "position 3"),
        (lambda: Route([(0, 0)]).with_limits(draught_m=2), "not a limit"),
        (lambda: Route([5]), "not a position"),
        (lambda: voyage.plan("Dover"), "not a route"),
        (lambda: voyage.fix([Bearing(0, 0, 0)]), "two bearings, not 1"),
        (lambda: voyage.fix_by_ranges([Range(0, 0, 5)]), "another range or a bearing"),
        (lambda: voyage.quickest_departure([]), "no departures"),
    ],
)
def test_what_is_no_route_or_no_fix_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_frame_can_be_planned_and_one_point_is_a_geometry():
    assert voyage.plan(pd.DataFrame({"lat": [0, -2], "lon": -30}), earth="sphere").distance_nm == approx(120)
    assert Route([(-2, -30)]).__geo_interface__ == {"type": "Point", "coordinates": (-30, -2)}


def test_fixes_and_crossings_are_frames():
    fix = voyage.fix_by_marks([(-0.1, -30), (0, -30.1)], bearings=[180, 270]).to_frame()
    assert (fix.lat[0], fix.lon[0], fix.angle[0]) == approx((0, -30, 90))
    off = voyage.fix_by_marks(bearings=["315R", "270R"], runs_nm=[2]).to_frame()
    assert off.distance_off_nm.tolist() == approx([2])

    streams = voyage.Streams([(time(6), 180, 1), (time(9), 180, 1)])
    crossing = voyage.steer_through((0, 0), (-0.1, 0), streams, speed_kn=5, depart=time(6), earth="sphere")
    assert crossing.to_frame().iloc[-1].tolist() == [time(7), approx(-0.1), approx(0)]
    with pytest.raises(NoAnswerError, match="same position"):
        voyage.steer_through((0, 0), (0, 0), streams, speed_kn=5, depart=time(6))
