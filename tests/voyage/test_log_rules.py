"""Where the rules for a log begin and end. The ship starts at 0°, 0° on the sphere, where a minute is a mile."""

from datetime import UTC, date, datetime, time, timedelta

import pytest
from pytest import approx

from navplot import InputError, NoAnswerError, voyage
from navplot.compass import Compass
from navplot.voyage import LogEntry

DAY = date(2026, 6, 1)
START = datetime(2026, 6, 1, 8, tzinfo=UTC)
HOUR = timedelta(hours=1)
MORNING = [LogEntry(time(8), 90, 6), LogEntry(time(10))]


def worked(log, start=(0, 0), **options):
    return voyage.dead_reckoning(start, log, earth="sphere", **options)


def eastings(reckoning):
    return [position.lon * 60 for position in reckoning.positions]


def test_twelve_hours_may_pass_over_midnight():
    assert worked([LogEntry(time(20), 90, 1), LogEntry(time(8))]).legs[0].duration_h == 12
    with pytest.raises(InputError, match="row 2: the time goes backward, from 20:00 to 08:01; if more than 12 hours"):
        worked([LogEntry(time(20), 90, 1), LogEntry(time(8, 1))])
    assert worked([LogEntry(time(1), 90, 1), LogEntry(time(23))]).legs[0].duration_h == 22


def test_a_clock_time_may_repeat_only_after_a_row_that_begins_no_run():
    log = [LogEntry(time(8), observed=(0, 0)), *MORNING]
    assert worked(log, start=None).end_lon * 60 == approx(12)
    with pytest.raises(InputError, match="line 7: 08:00 repeats"):
        worked([LogEntry(time(8), 90, 6), LogEntry(time(8), 0, 6, line=7), LogEntry(time(9))])
    dated = [LogEntry(START, 90, 6), LogEntry(START, 0, 6), LogEntry(START + HOUR)]
    assert (worked(dated).end_lat * 60, worked(dated).end_lon) == approx((6, 0))


def test_the_last_day_of_the_calendar_has_no_morrow():
    assert worked(MORNING, date=date.max).positions[-1].time.hour == 10
    with pytest.raises(InputError, match="after the year 9999"):
        worked([LogEntry(time(23), 90, 6), LogEntry(time(1))], date=date.max)
    with pytest.raises(InputError, match="ends after the year 9999"):
        worked([LogEntry(time(23), 90, 6, duration=2 * HOUR)], date=date.max)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ({"speed_kn": -0.5}, "speed_kn is negative, -0.5"),
        ({"distance_nm": 2e12}, "distance_nm"),
        ({"leeway": 90.5}, "leeway"),
        ({"leeway": -90.5}, "leeway"),
        ({"duration": -timedelta(seconds=1)}, "the duration is negative"),
        ({"drift_kn": 1}, "a drift but no set"),
        ({"set": 1}, "a set but no drift"),
        ({"speed_kn": None}, "no speed or distance"),
        ({"course": None}, "no course"),
        ({"duration": None, "speed_kn": None, "distance_nm": 1, "set": 0, "drift_kn": 1}, "a current needs the time"),
        ({"duration": None}, "this run has no end"),
        ({"north": "magnetic"}, "no variation is given"),
        ({"time": "08:00"}, "give a datetime or a time of day"),
        ({"speed_kn": None, "distance_nm": 2034}, "beyond any vessel"),
        ({"duration": None, "speed_kn": 1e-6, "distance_nm": 8.761}, "more than a thousand years"),
    ],
)
def test_a_row_that_cannot_be_sailed_is_refused(row, cause):
    with pytest.raises(InputError, match=cause):
        worked([LogEntry(**{"course": 90, "speed_kn": 6, "duration": HOUR} | row)])


@pytest.mark.parametrize(
    ("row", "miles"),
    [
        ({"leeway": 90}, 6),
        ({"leeway": -90}, 6),
        ({"speed_kn": 0}, 0),
        ({"duration": timedelta(0), "speed_kn": None}, 0),
        ({"drift_kn": 0}, 6),
        ({"speed_kn": None, "distance_nm": 2033}, 2033),
        ({"speed_kn": 3000}, 3000),
        ({"duration": None, "speed_kn": 1e-6, "distance_nm": 8.759}, 8.759),
        ({"duration": None, "speed_kn": None, "distance_nm": 0}, 0),
        ({"distance_nm": 6.75}, 6.75),
        ({"distance_nm": 5.38}, 5.38),
    ],
)
def test_a_row_at_the_edge_of_the_rules_is_sailed(row, miles):
    reckoning = worked([LogEntry(**{"course": 90, "speed_kn": 6, "duration": HOUR} | row)])
    assert (len(reckoning.legs), reckoning.distance_made_good_nm) == (1, approx(miles))


@pytest.mark.parametrize("distance_nm", [6.8, 5.35])
def test_a_distance_beyond_a_tenth_and_a_cable_from_speed_and_time_is_refused(distance_nm):
    with pytest.raises(InputError, match="6 kn for 1 h is not"):
        worked([LogEntry(course=90, speed_kn=6, duration=HOUR, distance_nm=distance_nm)])


def test_a_duration_may_be_a_minute_from_the_times():
    for seconds in (59.5, -59.5):
        assert worked([LogEntry(time(8), 90, 6, duration=HOUR + timedelta(seconds=seconds)), LogEntry(time(9))]).legs
    with pytest.raises(InputError, match="the next row is 1 h later"):
        worked([LogEntry(time(8), 90, 6, duration=HOUR + timedelta(seconds=60.5)), LogEntry(time(9))])


def test_a_row_without_a_time_begins_when_the_last_run_ends():
    log = [LogEntry(time(8), 90, 6, distance_nm=3), LogEntry(course=0), LogEntry(time(10))]
    assert [leg.duration_h for leg in worked(log).legs] == [0.5, 1.5]
    with pytest.raises(InputError, match="row 2: the next row's time is before this run begins"):
        worked([LogEntry(time(8), 90, 6, distance_nm=13), *log[1:]])
    assert worked([LogEntry(time(8), 90, 6, distance_nm=12), *log[1:]]).end_lat == 0


def test_slack_water_in_one_row_does_not_take_the_last_set():
    log = [LogEntry(time(8), 0, 6, set=90, drift_kn=2), LogEntry(time(9), drift_kn=0), LogEntry(time(10))]
    assert eastings(worked(log)) == approx([0, 2, 2], abs=1e-4)
    with pytest.raises(InputError, match="row 2: there is a set but no drift"):
        worked([log[0], LogEntry(time(9), set=80), log[2]])


def test_a_new_distance_begins_a_run_with_the_usual_current_and_leeway():
    log = [LogEntry(course=0, speed_kn=6, distance_nm=6, set=90, drift_kn=2, leeway=5), LogEntry(distance_nm=6)]
    _, second = worked(log, set=270, drift_kn=1, leeway=-3).legs
    assert (second.set, second.drift_kn, second.leeway, second.speed_kn) == (270, 1, -3, 6)


@pytest.mark.parametrize(
    ("log", "is_idle"),
    [
        ([LogEntry(course=90, distance_nm=6)], False),
        ([LogEntry(course=90, duration=HOUR)], False),
        ([LogEntry(course=90, distance_nm=6, duration=HOUR)], True),
        ([LogEntry(time(8), 90, distance_nm=6), LogEntry(time(9), 0), LogEntry(time(10))], True),
    ],
)
def test_a_usual_speed_is_idle_where_a_distance_and_a_time_give_one(warned, log, is_idle):
    assert len(warned(worked, log, speed_kn=5)[1]) == is_idle


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"at": [time(8), time(9, 30), time(10)]}, [0, 9, 12]),
        ({"at": [HOUR / 2]}, [0, 3, 12]),
        ({"at": [time(22)]}, [0, 12, 84]),
        ({"at": [START + 20 * HOUR], "date": DAY}, [0, 12, 120]),
        ({"at": [time(11)], "every": 1.25 * HOUR}, [0, 7.5, 12, 15, 18]),
        ({"every": HOUR / 2}, [0, 3, 6, 9, 12]),
    ],
)
def test_positions_at_other_times(options, expected):
    reckoning = worked(MORNING, **options)
    assert eastings(reckoning) == approx(expected)
    assert [position.elapsed_h * 6 for position in reckoning.positions] == approx(expected)


@pytest.mark.parametrize(
    ("log", "options", "cause"),
    [
        (MORNING, {"at": [time(22, 1)]}, "22:01 is before the log begins"),
        (MORNING, {"at": [START - timedelta(minutes=1)], "date": DAY}, "before the log begins"),
        (MORNING, {"at": [START]}, "the log has no date"),
        ([LogEntry(course=90, speed_kn=6, duration=HOUR)], {"at": [time(8)]}, "the log has no times"),
        ([LogEntry(time(8), 90, 6, duration=25 * HOUR)], {"at": [time(9)]}, "09:00 comes more than once"),
        ([LogEntry(course=90, distance_nm=6)], {"every": HOUR}, "need the time that each run takes"),
        ([LogEntry(course=90, distance_nm=6)], {"at": [HOUR]}, "need the time that each run takes"),
        ([LogEntry(duration=HOUR, distance_nm=0)], {"at": [2 * HOUR]}, "no course and speed to carry on"),
        (MORNING, {"every": timedelta(0)}, "take a longer one"),
        (MORNING, {"every": timedelta(microseconds=1)}, "take a longer one"),
        (MORNING, {"timezone": "Europe/Lisbon"}, "need a date"),
        ([MORNING[0], LogEntry(START)], {}, "has dates later"),
        ([LogEntry(time(8))], {}, "the log has no run"),
        ([], {}, "no rows"),
        (MORNING, {"start": None}, "there is no start"),
        (MORNING, {"start": (90.5, 0)}, "lat"),
        (MORNING, {"start": (-90.5, 0)}, "lat"),
    ],
)
def test_a_time_or_a_start_that_cannot_be_placed_is_refused(log, options, cause):
    with pytest.raises(InputError, match=cause):
        worked(log, **options)


def test_a_clock_time_that_comes_once_in_a_long_log_is_found():
    log = [LogEntry(time(8), 90, 1, duration=25 * HOUR)]
    assert eastings(worked(log, at=[time(9, 30)])) == approx([0, 1.5, 25])
    assert eastings(worked(log, at=[START + HOUR], date=DAY)) == approx([0, 1, 25])


@pytest.mark.parametrize(
    ("log", "options", "words"),
    [
        (MORNING, {"every": 2 * HOUR}, "the log is no longer than that"),
        (MORNING, {"at": [HOUR, time(9)]}, "asked for more than once"),
        (MORNING, {"date": DAY}, None),
        ([LogEntry(START, 90, 6, duration=HOUR)], {"date": DAY}, "the times have their own dates"),
        ([LogEntry(course=90, distance_nm=6)], {"date": DAY}, "no times of day to put on it"),
        ([LogEntry(course=90, distance_nm=6)], {"date": DAY, "compass": Compass(3)}, "no times of day to put on it"),
        ([LogEntry(course=90, distance_nm=6)], {"date": DAY, "compass": Compass("auto")}, None),
    ],
)
def test_what_a_reckoning_does_not_need_is_named(warned, log, options, words):
    assert [words in text for text in warned(worked, log, **options)[1]] == ([True] if words else [])


def test_the_variation_is_that_of_the_logs_own_day():
    def course(entry, **options):
        return worked([entry], compass=Compass("auto"), **options).legs[0].course

    in_1900 = Compass("auto").convert(90, "compass", position=(0, 0), date=date(1900, 1, 1)).true
    assert course(LogEntry(datetime(1900, 1, 1), 90, 6, duration=HOUR)) == approx(in_1900)
    assert course(LogEntry(course=90, distance_nm=6), date=date(1900, 1, 1)) == approx(in_1900)


def test_the_start_may_be_the_first_rows_position_or_a_pole():
    reckoning = worked([LogEntry(time(8), 90, 6, observed=(0, 1)), LogEntry(time(9), observed=(0, 1.1))], start=None)
    assert [position.kind for position in reckoning.positions] == ["start", "fix"]
    assert reckoning.positions[1].drift_nm == approx(0, abs=1e-9)
    for lat, course in ((90, 180), (-90, 0)):
        assert abs(worked([LogEntry(course=course, distance_nm=60)], start=(lat, 0)).end_lat) == approx(89)


@pytest.mark.parametrize(
    ("run", "limit_nm"),
    [
        ([], 30),
        ([LogEntry(course=90, distance_nm=10)], 30),
        ([LogEntry(course=90, distance_nm=20), LogEntry(course=90, distance_nm=25)], 45),
        ([LogEntry(course=90, speed_kn=1, duration=HOUR / 2)], 35),
        (
            [LogEntry(course=90, distance_nm=50), LogEntry(observed=(0, 50 / 60)), LogEntry(course=90, distance_nm=40)],
            40,
        ),
    ],
)
def test_a_fix_is_doubted_beyond_the_run_or_what_a_current_explains(warned, run, limit_nm):
    lon = sum(entry.distance_nm or 0 for entry in run) / 60 or (0.5 / 60 if run else 0)
    for miss_nm, count in ((limit_nm - 0.4, 0), (limit_nm + 0.4, 1)):
        log = [*run, LogEntry(observed=(miss_nm / 60, lon)), LogEntry(course=0, distance_nm=1)]
        assert len(warned(worked, log)[1]) == count


@pytest.mark.filterwarnings("ignore:row 2. the fix is")
def test_a_fix_is_refused_beyond_two_thousand_knots_and_a_minute():
    def fix_at(miles):
        return worked([LogEntry(time(8), 0, 0), LogEntry(time(8, 30), observed=(miles / 60, 0))])

    assert fix_at(1033).positions[-1].drift_kn == approx(2066)
    with pytest.raises(NoAnswerError, match="which would take 2,067 kn"):
        fix_at(1033.5)


def test_a_reckoning_as_a_frame_has_the_run_from_each_position():
    frame = worked(MORNING, every=HOUR).to_frame()
    assert frame.distance_nm.fillna(-1).tolist() == [12, -1, -1]


def test_a_reckoning_may_go_more_than_half_way_round():
    log = [LogEntry(course=90, distance_nm=6000), LogEntry(observed=(0, 101)), LogEntry(course=90, distance_nm=6000)]
    for method in ("exact", "plane"):
        reckoning = worked(log, method=method)
        assert (reckoning.course_made_good, reckoning.distance_made_good_nm) == approx((90, 12060))


def test_plane_sailing_may_come_back_to_its_start_on_the_way():
    log = [LogEntry(course=course, distance_nm=6) for course in (90, 270, 0)]
    assert eastings(worked(log, method="plane")) == approx([0, 6, 0, 0])
    assert worked([LogEntry(course=0, distance_nm=0.5)]).distance_made_good_nm == approx(0.5)


def test_the_run_over_the_ground_has_the_current_and_no_jump_to_a_fix():
    log = [
        LogEntry(START, 0, 4, set=90, drift_kn=3),
        LogEntry(START + HOUR, 0, 4, duration=timedelta(0), observed=(0.1, 0.1)),
        LogEntry(START + HOUR, 0, 0),
        LogEntry(START + 2 * HOUR, 180, 6),
        LogEntry(START + 4 * HOUR),
    ]
    reckoning = worked(log)
    run = voyage.ground_run(reckoning)
    assert [leg[:2] for leg in run] == [approx((36.87, 5), abs=0.01), (0, 0), approx((180, 6))]
    assert [leg.start for leg in run] == [START + hours * HOUR for hours in (0, 1, 2)]
    assert voyage.dr_for_sights(reckoning, START + 2 * HOUR).time == START + 2 * HOUR
    assert voyage.dr_for_sights(reckoning, START - HOUR).time == START
    for undated in (MORNING, [LogEntry(START, 90, distance_nm=6)]):
        with pytest.raises(InputError, match="needs a date and times"):
            voyage.ground_run(worked(undated))
