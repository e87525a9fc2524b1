"""From the sextant's reading to the observed altitude, and the bounds on what is given."""

import math
from datetime import UTC, date, datetime, timedelta

import pytest
from pytest import approx

from navplot import InputError, NoAnswerError, rhumb, sky
from navplot.sky import Conditions, RunLeg, Sight
from tests.sky.observing import NOON, SEA, observed, sight

pytestmark = pytest.mark.filterwarnings("ignore:a line of position lies", "ignore:sight 1 is under")


def corrections(hs, body="Vega", limb=None, **conditions):
    fix = sky.fix([Sight(body, NOON, hs, limb)], (20, -160), conditions=Conditions(**{"eye_m": 0} | conditions))
    return fix.sights[0].corrections


@pytest.mark.parametrize(("eye_m", "dip"), [(0, 0), (3, -3.0), (10, -5.6), (40, -11.1)])
def test_the_dip_is_that_of_the_almanacs_table(eye_m, dip):
    steps = corrections(30, eye_m=eye_m, index_correction_min=2)
    assert steps.dip == approx(dip, abs=0.05)
    assert (steps.ha - 30) * 60 == approx(steps.dip + 2)


@pytest.mark.parametrize("ha", [-0.9, 0, 1, 10, 45])
@pytest.mark.parametrize(("celsius", "hpa"), [(10, 1010), (-30, 1050), (40, 960)])
def test_refraction_follows_the_almanacs_formula(ha, celsius, hpa):
    standard_degrees = 0.0167 / math.tan(math.radians(ha + 7.32 / (ha + 4.32)))
    # The Almanac rounds a sixtieth to 0.0167.
    expected = -standard_degrees / 0.0167 * 0.28 * hpa / (celsius + 273)
    steps = corrections(ha, temperature_c=celsius, pressure_hpa=hpa)
    assert steps.refraction == approx(expected)
    assert steps.ho == approx(ha + expected / 60)


def test_the_usual_air_is_the_almanacs():
    assert corrections(1) == corrections(1, temperature_c=10, pressure_hpa=1010)


def test_refraction_grows_no_more_below_a_degree_and_a_half():
    at_1_4, at_1_6, at_2 = (corrections(hs, eye_m=(60 / 1.76) ** 2).refraction for hs in (-0.4, -0.6, -1))
    assert at_1_4 > at_1_6 == at_2


def test_an_artificial_horizon_halves_the_angle_after_the_index_correction():
    steps = corrections(100, eye_m=None, index_correction_min=6, artificial_horizon=True)
    assert (steps.dip, steps.ha) == (0, approx(50.05))


@pytest.mark.parametrize("limb", ["lower", "upper", None])
@pytest.mark.parametrize(("lat", "lon"), [(45, -130), (-50, -130), (-55, -170), (30, -90), (0, -180), (-20, -125)])
def test_a_perfect_sight_of_the_moon_has_no_intercept(lat, lon, limb):
    """Her parallax has a part of up to 0.2′ from the Earth's flattening, and her size grows by 0.3′ as she rises."""
    hs, _ = observed("Moon", NOON, lat, lon, limb)
    (reduction,) = sky.fix([Sight("Moon", NOON, hs, limb or "centre")], (lat, lon), conditions=SEA).sights
    assert reduction.intercept_nm == approx(0, abs=0.015)
    steps = reduction.corrections
    assert (steps.ho - steps.ha) * 60 == approx(steps.refraction + steps.semidiameter + steps.parallax)


@pytest.mark.parametrize(
    ("name", "least", "most"),
    [
        ("index_correction_min", -60, 60),
        ("temperature_c", -70, 60),
        ("pressure_hpa", 500, 1100),
        ("eye_m", 0, 5000),
        ("dut1_s", -60, 60),
        ("watch_error_s", -43200, 43200),
    ],
)
def test_each_condition_has_its_bounds(name, least, most):
    for value in (least, most):
        assert math.isfinite(corrections(30, **{name: value}).ho)
    for value in (least - 0.5, most + 0.5):
        with pytest.raises(InputError):
            corrections(30, **{name: value})


@pytest.mark.parametrize(("most", "conditions"), [(91, {}), (180, {"artificial_horizon": True, "eye_m": None})])
def test_a_reading_has_its_bounds(most, conditions):
    for hs in (-1, most):
        assert math.isfinite(corrections(hs, **conditions).ho)
    for hs in (-1.5, most + 0.5):
        with pytest.raises(InputError, match="sight 1: the sextant altitude"):
            corrections(hs, **conditions)


def test_a_sights_own_conditions_win():
    own = Sight("Vega", NOON, 30, eye_m=0, index_correction_min=0)
    (reduction,) = sky.fix([own], (20, -160), conditions=Conditions(eye_m=9, index_correction_min=3)).sights
    assert (reduction.corrections.dip, reduction.corrections.instrument) == (0, 0)


@pytest.mark.parametrize(
    ("conditions", "limb"), [(Conditions(eye_m=0), "lower"), (Conditions(artificial_horizon=True), "centre")]
)
def test_a_missing_limb_is_taken_as_the_usual_one(warned, conditions, limb):
    fix, warnings = warned(sky.fix, [Sight("Sun", NOON, 40)], (45, 30), conditions=conditions)
    assert fix.sights[0].limb == limb
    assert warnings[0] == f"no limb is given for the Sun, so it is taken as the {limb}"


def test_a_star_has_no_limb_and_an_unknown_one_is_refused():
    assert corrections(30, limb="LL").semidiameter == 0
    with pytest.raises(InputError, match="sight 1: the limb “left” is not known"):
        corrections(30, "Sun", "left")


@pytest.mark.parametrize(
    ("conditions", "own_eye_m", "words"),
    [
        (Conditions(), None, "no height of eye"),
        (Conditions(), 0, None),
        (Conditions(eye_m=0), None, None),
        (Conditions(artificial_horizon=True), None, None),
        (Conditions(artificial_horizon=True, eye_m=2), None, "an artificial horizon has no dip"),
    ],
)
def test_a_height_of_eye_that_is_missing_or_idle_is_told(warned, conditions, own_eye_m, words):
    hs = sight("Vega", NOON, 20, -160).hs * (2 if conditions.artificial_horizon else 1)
    _, warnings = warned(sky.fix, [Sight("Vega", NOON, hs, eye_m=own_eye_m)], (20, -160), conditions=conditions)
    assert [words in text for text in warnings] == ([True] if words else [])


def test_dut1_and_the_watch_error_move_the_hour_angle_each_its_own_way():
    def reduction(**conditions):
        return sky.fix([Sight("Vega", NOON, 10)], (20, -160), conditions=Conditions(eye_m=0, **conditions)).sights[0]

    plain = reduction()
    # The sky turns a minute of arc in four seconds.
    assert (reduction(dut1_s=4).gha - plain.gha) * 60 == approx(1, abs=0.005)
    assert (reduction(watch_error_s=4).gha - plain.gha) * 60 == approx(-1, abs=0.005)
    assert reduction(watch_error_s=4).time == NOON - timedelta(seconds=4)


@pytest.mark.parametrize(("minutes", "count"), [(29, 0), (31, 1)])
def test_sights_over_half_an_hour_apart_need_a_run(warned, minutes, count):
    sights = [sight("Arcturus", NOON, 20, -160), sight("Dubhe", NOON + timedelta(minutes=minutes), 20, -160)]
    _, warnings = warned(sky.fix, sights, (20, -160), conditions=SEA)
    assert sum("taken as stopped" in text for text in warnings) == count


def test_each_sight_is_worked_from_the_dr_at_its_own_time():
    """She runs north at 6 kn until 13:00, and then east at 12. The DR is that of noon, and the fix that of 15:00."""
    times = [NOON + timedelta(hours=hours) for hours in (-1, 0.5, 2)]
    run = [RunLeg(0, 6), RunLeg(90, 12, NOON + timedelta(hours=1))]
    positions = [(-0.1, -160), (0.05, -160), (0.1, -159.8)]
    sights = [
        sight(body, time, *at) for body, time, at in zip(("Spica", "Dubhe", "Vega"), times, positions, strict=True)
    ]
    at = NOON + timedelta(hours=3)
    fix = sky.fix(sights, (0, -160), run=run, dr_time=NOON, at=at, conditions=SEA, earth="sphere")
    assert [(one.lat, one.lon) for one in fix.sights] == [approx(position, abs=1e-5) for position in positions]
    assert (fix.time, fix.dr) == (at, approx((0.1, -159.6), abs=1e-5))
    assert (fix.lat, fix.lon) == approx((0.1, -159.6), abs=5e-4)


def test_a_meridian_altitude_is_timed_where_the_ship_then_is():
    """At 20 kn she is 2° east of her DR by noon, which brings it eight minutes sooner."""
    noon_sight = [Sight("Sun", date(2015, 3, 10), 80, "lower")]
    stopped = sky.fix(noon_sight, (0, 0), conditions=SEA).sights[0].time
    dr_time = stopped - timedelta(hours=6)
    under_way = sky.fix(noon_sight, (0, 0), run=[RunLeg(90, 20)], dr_time=dr_time, conditions=SEA).sights[0].time
    assert (stopped - under_way).total_seconds() == approx(480, abs=3)


def test_a_run_over_the_pole_has_no_answer():
    with pytest.raises(NoAnswerError, match="passes over a pole"):
        sky.fix(
            [Sight("Vega", NOON, 40)], (89.9, 0), run=[RunLeg(0, 20)], dr_time=NOON - timedelta(hours=1), conditions=SEA
        )


def test_a_slow_run_is_a_run_and_a_negative_one_is_refused():
    at = NOON + timedelta(hours=10)
    fix = sky.fix([Sight("Vega", NOON, 40)], (0, 0), run=[RunLeg(45, 0.5)], dr_time=NOON, at=at, conditions=SEA)
    assert rhumb.between(0, 0, *fix.dr).distance_nm == approx(5)
    with pytest.raises(InputError, match="the speed"):
        sky.fix([Sight("Vega", NOON, 40)], (0, 0), run=[RunLeg(45, -0.5)], conditions=SEA)


@pytest.mark.parametrize("dr", [(90.5, 0), (-90.5, 0), (1, 2, 3), 5])
def test_an_impossible_dr_is_refused(dr):
    with pytest.raises(InputError, match="the latitude|the DR is"):
        sky.fix([Sight("Vega", NOON, 40)], dr, conditions=SEA)


@pytest.mark.parametrize("lat", [90, -90])
def test_a_dr_may_be_a_pole(lat):
    (reduction,) = sky.fix([Sight("Vega", NOON, 40)], (lat, 0), conditions=SEA).sights
    assert reduction.hc == approx(math.copysign(38.8, lat), abs=0.05)


def test_aries_cannot_be_shot_and_the_sight_is_named():
    with pytest.raises(InputError, match="sight 2: Aries"):
        sky.fix([Sight("Vega", NOON, 40), Sight("Aries", NOON, 40)], (0, 0), conditions=SEA)


def test_a_day_on_which_the_moon_does_not_cross_the_meridian_has_no_meridian_altitude():
    # She was full on 5 March 2015, and crossed at Greenwich just before that day began and just after it ended.
    with pytest.raises(NoAnswerError, match="does not cross the meridian on 2015-03-05"):
        sky.fix([Sight("Moon", date(2015, 3, 5), 40, "lower")], (50, 0), conditions=SEA)


def test_a_fix_compares_and_prints_without_its_circles():
    first, second = (
        sky.fix([Sight("Vega", datetime(2015, 3, 10, tzinfo=UTC), 40)], (0, 0), conditions=SEA) for _ in "12"
    )
    assert first == second
    assert "Circles" not in repr(first)
