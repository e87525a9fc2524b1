"""The steps by which a fix is found and a slip is named, each against the geometry of the sphere."""

import math
from datetime import date, timedelta

import ephem
import numpy as np
import pandas as pd
import pytest
from pytest import approx

from navplot import InputError, sky
from navplot.earth import get_earth
from navplot.sky import RunLeg, _blunders, _circles, _targets
from navplot.sky._almanac import place_at
from navplot.sky._causes import Observation, likely_cause, slip_of_the_round
from navplot.sky._circles import Circles, Solution
from navplot.sky._run import Run
from tests.reference import MINUTES
from tests.sky.observing import NOON, SEA, sight

SHIP = (50.0, 20.0)
NOON_S = NOON.timestamp()


def point(lat, lon):
    lat, lon = np.radians([lat, lon])
    return np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def away(bearing, minutes):
    lon, lat, _ = MINUTES.fwd(SHIP[1], SHIP[0], bearing, minutes)
    return point(lat, lon)


def miles(one, other):
    return math.degrees(math.atan2(np.linalg.norm(np.cross(one, other)), one @ other)) * 60


def circles_of(*bearings, errors=0):
    """Return the circles of stars that stand 40° high on these bearings from the ship."""
    centres = np.array([away(bearing, 3000) for bearing in bearings])
    ho = np.full(len(bearings), 40.0) + np.divide(errors, 60)
    return Circles(centres, ho, np.zeros(len(bearings)), Run((), get_earth("sphere")), 0.0)


def test_an_altitude_grows_by_a_minute_for_each_mile_towards_its_body():
    bearings = np.array([10, 135, 250])
    solution = circles_of(*bearings).refined(away(70, 40))
    assert miles(solution.point, point(*SHIP)) < 1e-4
    toward = np.column_stack([np.cos(np.radians(bearings)), np.sin(np.radians(bearings))])
    assert solution.slopes == approx(toward, abs=1e-5)


@pytest.mark.parametrize(("start_nm", "step_nm"), [(2000, 600), (0.001, 0.001)])
def test_one_step_of_the_search_goes_the_whole_way_but_no_more_than_ten_degrees(monkeypatch, start_nm, step_nm):
    monkeypatch.setattr(_circles, "_MOST_STEPS", 1)
    start = away(180, start_nm)
    along_the_tangent = math.degrees(math.atan(math.radians(step_nm / 60))) * 60
    assert miles(circles_of(0, 120, 240).refined(start).point, start) == approx(along_the_tangent, rel=1e-4)


def test_two_circles_cross_at_the_ship_and_at_one_other_point():
    circles = circles_of(20, 100)
    crossings = circles._crossings_of([0, 1])
    assert [miles(crossing, centre) for crossing in crossings for centre in circles.centres] == approx([3000] * 4)
    assert sorted(miles(crossing, point(*SHIP)) > 1 for crossing in crossings) == [False, True]


@pytest.mark.parametrize("bearings", [(0, 120, 240), (10, 60, 110), (200, 280, 330, 20), (0, 90, 170, 45)])
def test_the_search_starts_from_the_crossing_that_fits_all_the_sights(bearings):
    _dr, best, *_ = circles_of(*bearings)._starts(away(45, 300))
    assert miles(best, point(*SHIP)) < 1e-6


@pytest.mark.parametrize("turn", range(0, 360, 45))
def test_the_search_pairs_the_sights_that_cut_best_wherever_they_stand_in_the_round(turn):
    nearly_parallel = turn + np.arange(8) / 10
    circles = circles_of(*nearly_parallel, turn + 90, errors=[*np.arange(8) / 8, 0])
    assert all(
        miles(start, point(*SHIP)) < 1.1 or miles(start, point(*SHIP)) > 2000 for start in circles._starts(point(*SHIP))
    )


@pytest.mark.parametrize(
    ("best", "other", "is_kept"), [(0, 0.9, True), (0, 1.1, False), (2, 4.9, True), (2, 5.1, False)]
)
def test_a_second_position_is_kept_if_it_fits_within_twice_the_best_and_a_minute(monkeypatch, best, other, is_kept):
    def fitting(_circles, start):
        return Solution(start, np.array([best if miles(start, point(*SHIP)) < 1 else other]), np.eye(2))

    monkeypatch.setattr(Circles, "refined", fitting)
    assert len(circles_of(20, 100).solutions(point(*SHIP))) == 1 + is_kept


@pytest.mark.parametrize(
    ("residuals", "is_doubtful"),
    [([9, 9], False), ([0, 0, -2.9], False), ([0, 0, -3.1], True), ([0, 0, 0, 1.9], False), ([0, 0, 0, 2.1], True)],
)
def test_three_lines_are_doubted_from_three_miles_and_more_lines_from_two(residuals, is_doubtful):
    assert _blunders._is_doubtful(Solution(point(*SHIP), np.array(residuals), np.eye(2))) == is_doubtful


@pytest.mark.parametrize(("second_nm", "is_believed"), [(59, False), (61, True)])
def test_of_three_corners_the_nearest_must_be_far_nearer_than_the_second(second_nm, is_believed):
    corners = [away(0, 10), away(120, second_nm), away(240, 500)]
    trials = [
        _blunders._Trial(index, Solution(corner, np.zeros(2), np.eye(2)), 10) for index, corner in enumerate(corners)
    ]
    assert (_blunders._best_of_three(circles_of(0, 120, 240), [], trials, point(*SHIP)) is trials[0]) == is_believed


def seen(body, lat, lon, later_s=0):
    """Return a body's altitude from the Earth's centre, by ephem."""
    observer = ephem.Observer()
    observer.date = (NOON + timedelta(seconds=later_s)).replace(tzinfo=None)
    place = getattr(ephem, body)() if hasattr(ephem, body) else ephem.star(body)
    place.compute(observer.date)
    under = point(math.degrees(place.g_dec), math.degrees(place.g_ra - observer.sidereal_time()))
    return 90 - miles(under, point(lat, lon)) / 60


def cause_of(limb, error_min=0, later_s=0, doubt_nm=0.1):
    """The Sun is 30° high and due west, so that it sinks by a quarter of a minute each second."""
    ho = seen("Sun", 0, 62, later_s) + error_min / 60
    return likely_cause(Observation(place_at("Sun", NOON_S), limb, NOON_S, ho), point(0, 62), doubt_nm)


def test_each_slip_is_reckoned_to_a_tenth_of_a_minute():
    sun = ephem.Sun(NOON.replace(tzinfo=None))
    diameter_min = 2 * 60 * math.degrees(sun.radius)
    assert cause_of("lower", diameter_min) == "it was the upper limb"
    assert cause_of("upper", -diameter_min) == "it was the lower limb"
    assert cause_of("upper", diameter_min) == cause_of("lower", -diameter_min) == ""
    assert cause_of("lower", later_s=60) == "the time should be a minute later"
    assert cause_of("lower", later_s=-60) == "the time should be a minute earlier"
    assert cause_of("lower", 60) == "the sextant was read 1° too high"


@pytest.mark.parametrize(
    ("left_min", "doubt_nm", "is_named"), [(19.9, 20, True), (20.1, 20, False), (29.8, 99, True), (30.2, 99, False)]
)
def test_what_a_slip_leaves_is_within_the_doubt_and_under_a_third_of_the_miss(left_min, doubt_nm, is_named):
    assert ("1° too high" in cause_of("upper", 60 + left_min, doubt_nm=doubt_nm)) == is_named


@pytest.mark.parametrize(("share_of_the_slip", "is_named"), [(0.8, True), (0.7, False)])
def test_a_slip_of_the_whole_round_must_explain_two_thirds_of_its_intercepts(share_of_the_slip, is_named):
    ho = seen("Sun", 0, 62, later_s=3600 * share_of_the_slip)
    round_ = [Observation(place_at("Sun", NOON_S), "lower", NOON_S, ho)]
    assert ("1 h later" in slip_of_the_round(round_, point(0, 62)[None], doubt_nm=999)) == is_named


def test_a_dogleg_is_run_back_in_the_reverse_order():
    """Along 60°N a degree is 30 miles, and along 61°N less."""
    run = Run([RunLeg(90, 30), RunLeg(0, 60, NOON)], get_earth("sphere"))
    lats, lons = run.carried(61, 1, NOON_S + 3600, np.array([NOON_S - 3600]))
    assert (lats[0], lons[0]) == approx((60, 0), abs=1e-9)


def test_a_round_may_be_one_sight_or_a_series_of_them():
    vega = sight("Vega", NOON, 20, -160)
    alone, in_a_series = (sky.fix(sights, (20, -160), conditions=SEA) for sights in (vega, pd.Series([vega])))
    assert alone == in_a_series
    assert (alone.kind, "Circles" in repr(alone)) == ("line", False)


def test_two_fixes_from_the_same_sights_are_equal():
    sights = [sight(body, NOON, 20, -160) for body in ("Vega", "Arcturus", "Dubhe")]
    assert sky.fix(sights, (20, -160), conditions=SEA) == sky.fix(sights, (20, -160), conditions=SEA)


def test_conditions_must_be_named_since_they_are_all_numbers():
    with pytest.raises(TypeError):
        sky.Conditions(2.5)


@pytest.mark.parametrize(("azimuths", "cost"), [((10, 130, 250), 0), ((10, 100, 230), 30), ((0, 100, 200), 40)])
def test_three_bodies_cost_the_degrees_by_which_their_worst_gap_misses_a_third_of_the_horizon(azimuths, cost):
    assert _targets._cost([sky.Target("Star", 40, azimuth, 0, False) for azimuth in azimuths]) == approx(cost)


def test_a_day_has_each_event_once():
    names = [event.name for event in sky.events(date(2026, 3, 25), 50, 0).events]
    assert len(names) == len(set(names)) > 7


def test_a_sun_that_only_grazes_the_horizon_is_timed_to_the_second():
    """It rises 20 minutes before noon, when its altitude is far from a straight line in time."""
    (sunrise,) = (event for event in sky.events(date(2026, 12, 21), 67.3, 0).events if event.name == "sunrise")
    assert sunrise.altitude == approx(-50 / 60, abs=1e-4)


@pytest.mark.parametrize("lat", [90.5, -90.5])
def test_a_day_beyond_the_pole_is_refused(lat):
    with pytest.raises(InputError, match="lat"):
        sky.events(date(2026, 3, 20), lat, 0)


def test_a_misspelled_body_is_offered_the_three_nearest_names():
    with pytest.raises(InputError) as refusal:
        sky.almanac("Alhar", NOON)
    assert sum(name in str(refusal.value) for name in sky.STARS) == 3
