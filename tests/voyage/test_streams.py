"""A course to steer through changing streams, against small steps along geodesics."""

from datetime import UTC, datetime, time, timedelta

import numpy as np
import pytest
from pyproj import Geod
from pytest import approx

from navplot import InputError, NavplotWarning, NoAnswerError, formats, voyage
from navplot.voyage import Route, Streams

GEOD, START = Geod(ellps="WGS84"), datetime(2026, 6, 1, 6, tzinfo=UTC)
DIAMOND = "hours,set,spring,neap\n-2,090,2,1\n-1,100,4,2\nHW,180,0.4,0.2\nHW+1,270,3,1\n2 after,280,2,0\n"


def hourly(rows, start=START):
    return Streams((start + timedelta(hours=hour), *row) for hour, row in enumerate(rows))


def stepped(place, heading, speed_kn, rows, first_h, last_h):
    """Each minute, through the water and then with it."""
    lat, lon = place
    edges = np.unique([first_h, last_h, *np.arange(np.ceil(first_h * 60), last_h * 60) / 60])
    for begins, hours in zip(edges, np.diff(edges), strict=False):
        set_, drift = rows[int(begins + 1e-9)]
        way = speed_kn * np.exp(1j * np.radians(heading)) + drift * np.exp(1j * np.radians(set_))
        lon, lat, _ = GEOD.fwd(lon, lat, np.angle(way, deg=True), abs(way) * hours * 1852)
    return lat, lon


def apart_nm(one, other):
    return GEOD.inv(one[1], one[0], other[1], other[0])[2] / 1852


def tide(random):
    axis, rate, phase = random.uniform(0, 360), random.uniform(1, 3.5), random.uniform(0, 6)
    flows = rate * np.sin(phase + np.arange(40) * 2 * np.pi / 12.4)
    return [((axis + 180 * (flow < 0) + random.uniform(-15, 15)) % 360, abs(flow)) for flow in flows]


@pytest.mark.parametrize("seed", range(12))
def test_the_heading_arrives(seed):
    random = np.random.default_rng(seed)
    start, rows = (random.uniform(-65, 65), random.choice([179.9, -3])), tide(random)
    end = GEOD.fwd(start[1], start[0], random.uniform(0, 360), random.uniform(5, 70) * 1852)[1::-1]
    depart = START + timedelta(minutes=20)
    found = voyage.steer_through(start, end, hourly(rows), speed_kn=5, depart=depart, leeway=4)
    assert apart_nm(stepped(start, found.heading + 4, 5, rows, 1 / 3, 1 / 3 + found.duration_h), end) < 0.005
    assert abs(found.eta - depart - timedelta(hours=found.duration_h)) < timedelta(seconds=1)
    assert found.up_tide_h > found.duration_h - 0.02


def test_a_tide_that_turns_is_not_fought():
    found = voyage.steer_through(
        (0, 0), (1 / 6, 0), hourly([(90, 3), (270, 3), (0, 0)]), speed_kn=5, depart=START, earth="sphere"
    )
    assert (found.heading + 180) % 360 == approx(180, abs=0.01)
    assert (found.duration_h, found.greatest_offset_nm, found.offset_side) == (
        approx(2),
        approx(3, abs=0.001),
        "starboard",
    )
    assert found.up_tide_h == approx(2 + 2 / 5)  # 4 knots made good for two hours, and then 5.


def test_each_leg_of_a_plan_arrives_on_its_heading():
    rows, route = tide(np.random.default_rng(4)), Route([(50, -2), (50.2, -1.8), (50.2, -1.3), (49.9, -1.3)])
    found = voyage.plan(route, speed_kn=6, depart=START, stays={1: timedelta(hours=2)}, streams=hourly(rows))
    for at, leg in enumerate(found.legs):
        hours = [(moment - START) / timedelta(hours=1) for moment in (leg.etd, leg.eta)]
        ends = [(point.lat, point.lon) for point in route[at : at + 2]]
        assert apart_nm(stepped(ends[0], leg.heading, 6, rows, *hours), ends[1]) < 0.01
    assert found.legs[1].etd - found.legs[0].eta == timedelta(hours=2)


def test_a_window_lists_each_departure():
    streams, route = hourly([(180, 2), (0, 0), (0, 2), (180, 1)]), Route([(0, 0), (0.1, 0)])
    window = voyage.departures(route, START, START + timedelta(hours=3), speed_kn=6, streams=streams, earth="sphere")
    assert [found.duration for found in window] == [*(timedelta(minutes=count) for count in (80, 60, 45)), None]
    assert "1.0 NM still to go" in window[3].reason


def test_what_cannot_be_done_is_said():
    with pytest.raises(NoAnswerError, match="the streams end at 2026-06-01 08:00Z"):
        voyage.steer_through((0, 0), (1, 0), hourly([(90, 1)] * 2), speed_kn=5, depart=START)
    with pytest.raises(NoAnswerError, match="stem"):
        voyage.steer_through((0, 0), (0.1, 0), hourly([(180, 4)] * 6), speed_kn=3, depart=START)
    with pytest.raises(NoAnswerError, match="begin"):
        voyage.steer_through((0, 0), (0.1, 0), hourly([(0, 1)] * 6), speed_kn=3, depart=START - timedelta(hours=1))


def test_a_diamond_is_centred_on_its_hours():
    streams = formats.read_streams(DIAMOND.encode(), high_water=START, springs=0.25)
    assert (streams.time_s - START.timestamp()).tolist() == [1800 * half for half in (-5, -3, -1, 1, 3, 5)]
    assert streams.drift_kn.tolist() == approx([1.25, 2.5, 0.25, 1.5, 0.5])
    assert streams.set.tolist() == [90, 100, 180, 270, 280]
    with pytest.raises(InputError, match="`springs`"):
        formats.read_streams(DIAMOND.encode(), high_water=START)
    with pytest.warns(NavplotWarning, match="swapped"):
        formats.read_streams(DIAMOND.replace("spring,neap", "neap,spring").encode(), high_water=START, springs=1)


def test_times_of_day_run_past_midnight_and_keep_the_zone(navplot, tmp_path):
    text = "time,set,drift\n2300,0,1\n0000,0,3\n0100,,\n"
    (tmp_path / "s.csv").write_text(text)
    found = voyage.steer_through(
        (0, 0), (0.1, 0), formats.read_streams(text.encode()), speed_kn=3, depart=time(23), earth="sphere"
    )
    assert found.eta == time(0, 20)
    line = "steer --from 0,0 --to 0.1,0 --speed 3 --streams s.csv --earth sphere --format json"
    assert navplot(f"{line} --depart 2026-06-01T23:00 --timezone +02:00").json["eta"] == "2026-06-02T00:20:00+02:00"


def test_of_several_high_waters_the_nearest_counts():
    rows = [(hour, 100 + hour, 2, 1) for hour in range(-6, 7)]
    for second_h, turn in ((12.5, [4.5, 5.5, 6.25, 7, 8]), (13.5, [4.5, 5.5, 6.75, 8, 9])):
        streams = Streams.of_diamond(rows, [START + timedelta(hours=second_h), START], 1)
        hours = (streams.time_s - START.timestamp()) / 3600
        assert (hours[0], hours[11:16].tolist(), hours[-1]) == (-6.5, turn, second_h + 6.5)
        assert streams.set.tolist() == [*range(94, 107)] * 2
    by_clock = Streams.of_diamond(rows, [time(18), time(6, 30)], 0)
    assert (by_clock.time_s[-1] - by_clock.time_s[0], by_clock.dated, set(by_clock.drift_kn)) == (
        25.5 * 3600,
        False,
        {1},
    )


def test_the_last_stream_lasts_as_long_as_the_one_before():
    assert np.diff(Streams([(time(6), 0, 1), (time(6, 30), 0, 1)]).time_s).tolist() == [1800, 1800]
    assert np.diff(Streams([(time(6), None, 0)]).time_s).tolist() == [3600]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Streams([(START, 0, 1), (time(9), 0, 1)]), "some have none"),
        (lambda: Streams([(time(9), 0, 1), (time(8), 0, 1)]), "must run forward"),
        (lambda: Streams([(time(9), 0, 1), (time(9), 0, 1)]), "must run forward"),
        (lambda: Streams([]), "no streams"),
        (lambda: Streams([(time(9), 0, -0.5)]), "the drift"),
        (lambda: Streams([(time(9), None, 1)]), "09:00 lacks its set"),
        (lambda: Streams([(time(9), 0, None), (time(10), 0, 1)]), "09:00 lacks its set or its drift"),
        (lambda: Streams.of_diamond([(0, 0, 2, 1)], START, 1), "several rows"),
        (lambda: Streams.of_diamond([(0, 0, 2, 1)] * 2, START, 1), "an hour of its own"),
        (lambda: Streams.of_diamond([(0, 0, 2, 1), (1, 0, 2, 1)], [time(1), time(7)], 1), "12 h 25 min apart"),
        (lambda: hourly([(0, 1)]).on_the_day_of(time(6)), "the departure needs one too"),
    ],
)
def test_streams_that_make_no_sense_are_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_losing_ground_is_told():
    streams = hourly([(0, 0), (180, 4), (180, 4), (0, 2), (0, 2)])
    with pytest.warns(NavplotWarning, match="from 2026-06-01 07:00Z .* loses ground for 2.0 h"):
        found = voyage.steer_through((0, 0), (0.1, 0), streams, speed_kn=3, depart=START, earth="sphere")
    assert found.duration_h == approx(4)  # 3, -1, -1 and 5 miles.


@pytest.mark.parametrize(("drift_kn", "why"), [(4, "sets 4.0 kn across"), (2.4, "1.4 NM still to go")])
def test_why_she_cannot_steer_up_tide(drift_kn, why):
    """Three knots across 2.4 make good 1.8, so 3.6 of the 5 miles in the two hours."""
    streams = hourly([(90, drift_kn), (270, drift_kn)])
    found = voyage.steer_through((0, 0), (1 / 12, 0), streams, speed_kn=3, depart=START, earth="sphere")
    assert found.up_tide_h is None and why in found.why_not_up_tide


@pytest.mark.parametrize("set_", [0, 180, 360])
@pytest.mark.parametrize("leeway", [0, 1e-15])
def test_due_north_is_never_360(set_, leeway):
    found = voyage.steer_through((0, 0), (0.1, 0), hourly([(set_, 2)] * 3), speed_kn=6, depart=START, leeway=leeway)
    assert (found.heading, found.tides[0][0]) == approx((0, set_ % 360), abs=1e-9)


def test_a_tide_that_carries_her_away_gives_no_time_in_the_past():
    with pytest.raises(NoAnswerError, match="stem"):
        voyage.steer_through((0, 0), (0.001, 0), hourly([(180, 4)] * 2), speed_kn=3, depart=START)


def test_a_plans_table_has_the_headings():
    found = voyage.plan(Route([(0, 0), (0.05, 0)]), speed_kn=5, depart=START, streams=hourly([(90, 3)]), earth="sphere")
    assert found.to_frame()["heading"].iloc[1] == approx(360 - np.degrees(np.arcsin(3 / 5)))


@pytest.mark.parametrize(("hour", "cause"), [(20, "end"), (3, "begin")])
def test_a_departure_outside_undated_streams_is_late_or_early_whichever_is_nearer(hour, cause):
    streams = Streams([(time(6), 0, 1), (time(7), 0, 1)])
    with pytest.raises(NoAnswerError, match=f"streams {cause}"):
        voyage.steer_through((0, 0), (0.01, 0), streams, speed_kn=5, depart=time(hour))
