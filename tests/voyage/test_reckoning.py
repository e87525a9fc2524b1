"""Dead reckoning. Most cases lie along the sphere's equator and meridians, where a mile is a minute."""

import cmath
import math
from datetime import date, time, timedelta

import pytest
from pytest import approx

from navplot import InputError, NavplotError, NavplotWarning, NoAnswerError, voyage
from navplot.compass import Compass
from navplot.formats import read_log
from navplot.voyage import LogEntry


def reckon(log, start=(0, 0), **options):
    return voyage.dead_reckoning(start, log, earth="sphere", **options)


def test_bowditch_traverse():
    """As quoted in clay-good/geoprims."""
    runs = [(158, 15.5), (135, 33.7), (259, 16.1), (293, 39.0), (169, 40.4)]
    found = reckon([LogEntry(course=course, distance_nm=miles) for course, miles in runs], (40, -30), method="plane")
    total = sum(cmath.rect(miles, math.radians(course)) for course, miles in runs)
    assert found.course_made_good == approx(192.3, abs=0.05)
    # The book adds table values of one decimal, and so has 67.3 for 67.24.
    assert found.distance_made_good_nm == approx(abs(total)) == approx(67.24, abs=0.005)


def test_clock_times_run_past_midnight_and_over_180():
    log = [LogEntry(time(22), 90, 15), LogEntry(time(2), 180), LogEntry(time(4))]
    found = reckon(log, (0, 179.5), every=timedelta(hours=3), at=[time(3)])
    assert (found.end_lat, found.end_lon) == approx((-0.5, -179.5))
    assert [(position.time.hour, round(position.lon, 6)) for position in found.positions] == [
        (22, 179.5),
        (1, -179.75),
        (2, -179.5),
        (3, -179.5),
        (4, -179.5),
    ]


def test_leeway_is_to_starboard_and_set_is_where_the_water_goes():
    run = [LogEntry(course=0, speed_kn=6, duration=timedelta(hours=1))]
    end = reckon(run, leeway=30).positions[-1]
    assert (end.dr_lat * 60, end.dr_lon, end.ep_lat * 60, end.ep_lon * 60) == approx((6, 0, 27**0.5, 3), abs=1e-5)
    assert reckon(run, set=180, drift_kn=2).end_lat * 60 == approx(4)


def test_a_fix_restarts_the_reckoning_and_shows_the_current():
    log = [
        LogEntry(time(8), 90, 10),
        LogEntry(time(11), observed=(-0.1, 0.5)),
        LogEntry(time(11), 180),
        LogEntry(time(12)),
    ]
    found = reckon(log)
    (fix,) = (position for position in found.positions if position.kind == "fix")
    assert (fix.dr_lat, fix.dr_lon, fix.set, fix.drift_kn) == approx((0, 0.5, 180, 2))
    assert (found.end_lat, found.end_lon) == approx((-16 / 60, 0.5))


def test_compass_courses_become_true():
    log = [LogEntry(course=95.5, distance_nm=60), LogEntry(course=90, distance_nm=60, north="true")]
    found = reckon(log, compass=Compass(-4, -1.5))
    assert (found.end_lat, found.end_lon) == approx((0, 2))
    with pytest.raises(InputError, match="outside the models"):
        reckon(log, compass=Compass("auto"), date=date(1500, 1, 1))


@pytest.mark.parametrize(
    ("log", "message"),
    [
        ([LogEntry(time(8), 0, 5), LogEntry(time(9), 0, -5), LogEntry(time(10))], "row 2: speed_kn is negative"),
        ([LogEntry(time(8), 0, 5), LogEntry(time(7))], "row 2: the time goes backward"),
        ([LogEntry(course=0, distance_nm=5000), LogEntry(course=0, distance_nm=500)], "row 2: .*pole"),
        ([LogEntry(course=0, distance_nm=5, set=90, drift_kn=1)], "row 1: a current needs the time"),
        ([LogEntry(time(8), 0), LogEntry(time(9))], "row 1: there is no speed"),
    ],
)
def test_a_bad_log_names_the_row_and_the_cause(log, message):
    with pytest.raises(NavplotError, match=message):
        reckon(log)


def test_drift_is_timed_from_the_last_fix():
    log = [LogEntry(time(0), 90, 6), LogEntry(time(3), observed=(0, 0.3)), LogEntry(time(5), observed=(0.05, 0.5))]
    first, second = (position for position in reckon(log).positions if position.kind == "fix")
    assert (first.drift_kn, second.set, second.drift_nm, second.drift_kn) == approx((0, 0, 3, 1.5), abs=1e-9)


def test_the_ship_goes_on_at_the_speed_that_she_last_made():
    log = [LogEntry(time(6), 90, 4), LogEntry(time(7), distance_nm=9), LogEntry(time(8), 90), LogEntry(time(10))]
    found = reckon(log, at=[time(11)])
    assert [leg.speed_kn for leg in found.legs] == approx([4, 9, 9, 9])
    run = [LogEntry(course=90, distance_nm=9, duration=timedelta(hours=2))]
    assert reckon(run, at=[timedelta(hours=4)]).end_lon * 60 == approx(18)


@pytest.mark.parametrize(
    ("times", "hours"), [("0700 2400", [17]), ("0000 24:00 0600", [24, 6]), ("2400 2400", [24]), ("2400 0100", [1])]
)
def test_2400_ends_the_day(times, hours):
    log = read_log(("time,course,speed\n" + "".join(f"{clock},90,5\n" for clock in times.split())).encode())
    assert [leg.duration_h for leg in reckon(log).legs] == hours
    assert reckon(log, date=date(2026, 6, 1)).positions[0].time.day == 1 + times.startswith("24")


def test_a_fix_that_no_current_explains_is_doubted_or_refused():
    def fixed(lat, minutes):
        return reckon(
            [LogEntry(time(0), 90, 6), LogEntry(time(minutes // 60, minutes % 60), observed=(lat, minutes / 600))]
        )

    fixed(49 / 60, 120)
    with pytest.warns(NavplotWarning, match="row 2: the fix is 51.0 NM from the reckoning"):
        fixed(51 / 60, 120)
    with pytest.raises(NoAnswerError, match="6,000 kn"):
        fixed(-50, 30)
    runs = [LogEntry(course=90, distance_nm=120), LogEntry(observed=(1.9, 2), course=0, distance_nm=6)]
    with pytest.warns(NavplotWarning, match="row 3") as warned:
        reckon([*runs, LogEntry(observed=(3, 2))])
    assert len(warned) == 1


@pytest.mark.parametrize(
    ("run", "cause"),
    [
        ({"distance_nm": 1e9, "speed_kn": 1e-3}, "thousand years"),
        ({"distance_nm": 900, "duration": timedelta(minutes=9)}, "beyond any vessel"),
    ],
)
def test_a_run_beyond_belief_is_refused(run, cause):
    with pytest.raises(InputError, match=cause):
        reckon([LogEntry(course=90, **run)])


def test_a_default_that_no_row_takes_is_named():
    own = LogEntry(course=0, speed_kn=5, duration=timedelta(hours=1), leeway=2)
    with pytest.warns(NavplotWarning) as warned:
        reckon([own], speed_kn=9, leeway=3, set=90, drift_kn=1, date=date(2026, 1, 1))
    assert [str(found.message).split()[0] for found in warned] == ["date", "speed_kn", "leeway"]


def test_a_logs_leeway_says_its_side_or_is_warned_of():
    assert [row.leeway for row in read_log(b"course,distance,leeway\n0,1,4P\n0,1,3\n")] == [-4, 3]
    with pytest.warns(NavplotWarning, match="read as to starboard"):
        assert read_log(b"course,distance,leeway\n0,1,4\n0,1,\n")[0].leeway == 4


def test_a_traverse_that_closes_makes_nothing_good():
    found = voyage.dead_reckoning((0, 0), [LogEntry(course=course, distance_nm=10) for course in (90, 270)])
    assert found.distance_made_good_nm == 0 and found.course_made_good != found.course_made_good
    assert found.positions[-1].kind == "end"


@pytest.mark.parametrize("runs", [2, 3, 4])
def test_only_the_last_position_is_the_end(runs):
    found = voyage.dead_reckoning((0, 0), [LogEntry(course=10 * run, distance_nm=5) for run in range(runs)])
    assert [place.kind for place in found.positions[1:]] == ["change"] * (runs - 1) + ["end"]
    observed = voyage.dead_reckoning((0, 0), [*[LogEntry(course=0, distance_nm=3)] * runs, LogEntry(observed=(0.1, 0))])
    assert observed.positions[-1].kind == "fix"


def test_the_drift_that_a_fix_shows_within_the_hour():
    log = [LogEntry(time=time(8), course=0, speed_kn=6), LogEntry(time=time(8, 30), observed=(0.05, 1 / 60))]
    assert voyage.dead_reckoning((0, 0), log, earth="sphere").positions[-1].drift_kn == approx(2, abs=1e-4)


def test_a_reckoning_near_the_south_pole():
    found = voyage.dead_reckoning((-89.5, 0), [LogEntry(course=0, distance_nm=30)], earth="sphere")
    assert found.positions[-1].lat == approx(-89)


def test_a_current_holds_until_a_new_course_or_speed():
    first = LogEntry(time=time(8), course=0, speed_kn=6, set=0, drift_kn=2)
    for second, miles in ((LogEntry(time=time(9)), 16), (LogEntry(time=time(9), speed_kn=6), 14)):
        found = voyage.dead_reckoning((0, 0), [first, second, LogEntry(time=time(10))], earth="sphere")
        assert found.distance_made_good_nm == approx(miles)


@pytest.mark.parametrize(("start_lon", "fix_lon", "course"), [(0, 0.25, 90), (0, -0.25, 270), (179.9, -179.85, 90)])
def test_the_distance_made_good_takes_in_a_fix_beyond_the_reckoning(start_lon, fix_lon, course):
    log = [voyage.LogEntry(course=course, distance_nm=12), voyage.LogEntry(observed=(0, fix_lon))]
    reckoning = voyage.dead_reckoning((0, start_lon), log, earth="sphere")
    assert (reckoning.course_made_good, reckoning.distance_made_good_nm) == pytest.approx((course, 15))
