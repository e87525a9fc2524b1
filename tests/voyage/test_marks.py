"""Fixes by marks as a navigator writes them, and distance off, against plane trigonometry on the equator."""

import math
from datetime import UTC, datetime, timedelta

import pytest
from pytest import approx

from navplot import reports, voyage
from navplot.compass import Compass
from navplot.voyage import LogEntry

NORTH_MARK = (0.1, 0)
WEST_MARK = (0, -0.1)


@pytest.mark.parametrize(
    "observed",
    [
        {"bearings": [0, 270]},
        {"bearings": ["007M", "277M"], "compass": Compass(variation=-7)},
        {"bearings": [351, 261], "compass": Compass(variation=7, deviation=2)},
        {"bearings": ["red 30", "240R"], "course": 30},
        {"bearings": ["358G", "268G"], "compass": Compass(gyro_error=2)},
        {"bearings": [0, None], "ranges_nm": [6, 6]},
    ],
)
def test_every_kind_of_bearing_gives_the_same_fix(observed):
    (fix,) = voyage.fix_by_marks([NORTH_MARK, WEST_MARK], earth="sphere", **observed).fixes
    assert (fix.lat, fix.lon) == approx((0, 0), abs=1e-3)


@pytest.mark.parametrize(("bearings", "side"), [(["030R", "070R"], "starboard"), (["330R", "290R"], "port")])
def test_distance_off_follows_the_sine_rule(bearings, side):
    passing = voyage.fix_by_marks(bearings=bearings, speed_kn=8, durations=[timedelta(minutes=30)])
    off_nm = 4 * math.sin(math.radians(30)) / math.sin(math.radians(40))
    assert passing.distance_off_nm == approx(off_nm, rel=1e-4)
    assert passing.abeam.side == side
    assert passing.time_to_abeam_h == approx(off_nm * math.cos(math.radians(70)) / 8, rel=1e-3)
    assert f"{off_nm * math.sin(math.radians(70)):.2f} NM to {side}" in str(reports.fix_report(passing))


def test_the_dr_for_sights_starts_the_last_run_begun_by_then():
    noon = datetime(2026, 6, 1, 12, tzinfo=UTC)
    log = [LogEntry(noon + timedelta(hours=hour), course, 6) for hour, course in ((0, 180), (2, 270), (5, 0))]
    reckoning = voyage.dead_reckoning((0, 0), log, earth="sphere")
    dr = voyage.dr_for_sights(reckoning, noon + timedelta(hours=3))
    assert (dr.time, dr.lat, dr.lon) == (noon + timedelta(hours=2), approx(-0.2), approx(0))
