"""Where the rules for tidal streams begin and end. On the sphere a minute is a mile."""

from datetime import UTC, date, datetime, time, timedelta, timezone

import numpy as np
import pytest
from pytest import approx

from navplot import InputError, NoAnswerError, rhumb, voyage
from navplot.voyage import Streams

START = datetime(2026, 6, 1, tzinfo=UTC)
HOUR = timedelta(hours=1)
DIAMOND = [(-6, 10, 2, 1), (0, 20, 4, 1), (1, 30, 1, 0.8), (6, 40, 2, 1)]


def hourly(*rows):
    return Streams([(START + hour * HOUR, *row) for hour, row in enumerate(rows)])


def edges_h(streams, origin=START):
    return ((streams.time_s - origin.timestamp()) / 3600).tolist()


def crossing(streams, north_nm=10, **options):
    orders = {"speed_kn": 5, "depart": START, "earth": "sphere"} | options
    return voyage.steer_through((0, 0), (north_nm / 60, 0), streams, **orders)


def test_a_step_back_of_over_three_hours_is_midnight():
    assert np.diff(Streams([(time(12), 0, 1), (time(8, 59), 0, 1)]).time_s)[0] / 60 == 20 * 60 + 59
    for second in (time(9), time(12)):
        with pytest.raises(InputError, match="must run forward"):
            Streams([(time(12), 0, 1), (second, 0, 1)])
    assert len(Streams([(START, 0, 1), (START + timedelta(seconds=0.5), 0, 1)]).set) == 2


def test_slack_water_needs_no_set_and_no_drift_is_negative():
    slack = hourly((None, 0), (10, 0.5))
    assert (slack.set.tolist(), slack.drift_kn.tolist()) == ([0, 10], [0, 0.5])
    with pytest.raises(InputError, match="the drift"):
        hourly((10, -0.5))
    with pytest.raises(InputError, match="no streams"):
        hourly((None, None))


@pytest.mark.parametrize(
    ("springs", "rates"),
    [(0, [1, 1, 0.8, 1]), (1, [2, 4, 1, 2]), (1.5, [2.5, 5.5, 1.1, 2.5]), (-0.5, [0.5, 0, 0.7, 0.5])],
)
def test_a_diamonds_rates_run_from_neaps_to_springs_and_never_below_nothing(springs, rates):
    streams = Streams.of_diamond(DIAMOND, START, springs)
    assert streams.drift_kn.tolist() == approx(rates)
    assert edges_h(streams) == [-6.5, -3, 0.5, 3.5, 6.5]


@pytest.mark.parametrize(
    ("rows", "springs"), [(DIAMOND, 1.6), (DIAMOND, -0.6), (DIAMOND[:1], 1), ([DIAMOND[0], DIAMOND[0]], 1)]
)
def test_a_diamond_that_cannot_be_used_is_refused(rows, springs):
    with pytest.raises(InputError, match="springs|several rows"):
        Streams.of_diamond(rows, START, springs)


def test_each_tide_holds_to_half_way_to_the_next():
    waters = [START + hours * HOUR for hours in (24, 0, 10)]
    streams = Streams.of_diamond(DIAMOND, waters, 1)
    assert edges_h(streams) == [-6.5, -3, 0.5, 3.5, 5, 7, 10.5, 13.5, 17, 21, 24.5, 27.5, 30.5]
    assert streams.set.tolist() == [10, 20, 30, 40] * 3
    assert Streams.of_diamond(DIAMOND[1:3], START, 1).set.tolist() == [20, 30]


def test_a_row_beyond_half_way_to_the_next_tide_is_left_out():
    streams = Streams.of_diamond([(-6, 10, 1, 1), (-5, 20, 1, 1), (5, 30, 1, 1), (6, 40, 1, 1)], [time(20), time(6)], 1)
    assert streams.set.tolist() == [10, 20, 30, 20, 30, 40]


@pytest.mark.parametrize(("apart_h", "is_refused"), [(9.8, True), (10, False), (14.8, False), (15, True)])
def test_high_waters_are_about_twelve_hours_apart(apart_h, is_refused):
    waters = [START, START + apart_h * HOUR]
    if is_refused:
        with pytest.raises(InputError, match="must follow one another"):
            Streams.of_diamond(DIAMOND, waters, 1)
    else:
        assert edges_h(Streams.of_diamond(DIAMOND, waters, 1))[-1] == approx(apart_h + 6.5)


def test_only_plain_times_of_day_are_moved_to_a_zones_clocks():
    def shift_h(streams, zone):
        return (streams.on_clocks_of(zone, date(2026, 3, 29)).time_s[0] - streams.time_s[0]) / 3600

    plain = Streams([(time(8), 0, 1)])
    # Summer time began that morning.
    assert [shift_h(plain, zone) for zone in ("Europe/Paris", "-05:00", "UTC", None)] == [-2, 5, 0, 0]
    zoned = time(8, tzinfo=timezone(HOUR))
    others = (Streams([(zoned, 0, 1)]), hourly((0, 1)), Streams.of_diamond(DIAMOND, zoned, 1))
    assert [shift_h(streams, "-05:00") for streams in others] == [0, 0, 0]
    assert shift_h(Streams.of_diamond(DIAMOND, time(8), 1), "-05:00") == 5


@pytest.mark.parametrize(("last", "depart_h", "first_h"), [(9, 25.9, 8), (9, 26.1, 32), (4, 27.9, 8), (4, 28.1, 32)])
def test_undated_streams_are_the_last_begun_for_eighteen_hours_or_while_they_last(last, depart_h, first_h):
    streams = Streams([(time(8), 0, 1), (time(last), None, None)])
    assert edges_h(streams.on_the_day_of(START + depart_h * HOUR))[0] == first_h


def test_she_may_leave_a_second_before_the_streams_and_no_more():
    streams = hourly((90, 0), (90, 0), (90, 0))
    assert crossing(streams, depart=START - timedelta(seconds=0.9)).duration_h == approx(2)
    with pytest.raises(NoAnswerError, match="begin at 2026-06-01 00:00Z, after 2026-06-01 00:00Z"):
        crossing(streams, depart=START - timedelta(seconds=1.5))
    with pytest.raises(InputError, match="the departure needs one too"):
        crossing(streams, depart=time(0))


@pytest.mark.parametrize(("first_set", "side"), [(90, "starboard"), (270, "port")])
def test_a_crossing_tells_its_track_hour_by_hour(first_set, side):
    result = crossing(hourly((first_set, 0.6), (360 - first_set, 0.6)), leeway=3)
    assert (result.heading, result.leeway, result.duration_h) == approx((357, 3, 2), abs=1e-4)
    assert (result.greatest_offset_nm, result.offset_side) == (approx(0.6), side)
    assert result.tides[0] == approx((first_set, 0.6))
    assert result.times == (START, START + HOUR, START + 2 * HOUR)
    assert result.lat * 60 == approx([0, 5, 10], abs=1e-5)
    assert (result.departure, result.eta, result.water_distance_nm) == (START, START + 2 * HOUR, approx(10))


def test_half_a_stream_carries_her_half_as_far():
    result = crossing(hourly((0, 3), (90, 3), (90, 3)), north_nm=6, depart=START + HOUR / 2)
    assert result.up_tide_h == approx(1)
    assert result.tides[0] == approx((0, 1.5))
    assert result.leeway == 0


def test_up_tide_is_worked_along_the_line_whichever_way_it_runs():
    streams = hourly((120, 3), (300, 3), (120, 3))
    end = rhumb.destination(0, 0, 30, 10, earth="sphere")
    result = voyage.steer_through((0, 0), (end.end_lat, end.end_lon), streams, speed_kn=5, depart=START, earth="sphere")
    assert (result.duration_h, result.up_tide_h, result.heading) == approx((2, 2.5, 30), abs=1e-4)


def test_leeway_is_at_most_a_right_angle():
    streams = hourly((0, 0), (0, 0), (0, 0))
    assert [crossing(streams, leeway=leeway).heading for leeway in (90, -90)] == [270, 90]
    for leeway in (90.5, -90.5):
        with pytest.raises(InputError, match="leeway"):
            crossing(streams, leeway=leeway)


def test_a_long_crossing_in_a_high_latitude_ends_on_its_mark():
    streams = Streams([(START, 90, 4), (START + 10 * HOUR, 300, 4), (START + 60 * HOUR, None, None)])
    result = voyage.steer_through((75, 179), (77, -178), streams, speed_kn=6, depart=START)
    assert rhumb.between(result.lat[-1], result.lon[-1], 77, -178).distance_nm < 1e-6


def test_streams_that_end_say_whether_she_has_gained():
    with pytest.raises(NoAnswerError, match="the streams end at 2026-06-01 02:00Z, with 9.8 NM still to go"):
        crossing(hourly((180, 4.9), (180, 4.9)))
    with pytest.raises(NoAnswerError, match="cannot be stemmed"):
        crossing(hourly((180, 5.1), (180, 5.1)))
    with pytest.raises(NoAnswerError, match="with 10.0 NM still to go"):
        crossing(hourly((0, 1)), depart=START + 2 * HOUR)


def test_ground_that_is_lost_is_timed(warned):
    streams = hourly((90, 0), (90, 0), (270, 5.5), (270, 5.5), (90, 0), (90, 0))
    _, warnings = warned(voyage.steer_through, (0, 0), (0, 0.25), streams, speed_kn=5, depart=START, earth="sphere")
    assert warnings == ["from 2026-06-01 02:00Z the tide cannot be stemmed, and she loses ground for 2.0 h"]
    assert crossing(hourly((180, 4.5), (0, 0), (0, 0))).duration_h == approx(2.9)
