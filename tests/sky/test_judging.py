"""When a fix is doubted, and what is blamed.

The stars here are invented, and stand on chosen bearings, so that each residual follows from plane geometry. With n
lines evenly round the horizon, an error e in one leaves it a residual of e·(1 − 2/n).
"""

import math
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from pytest import approx

from navplot import NoAnswerError, sky
from navplot.sky import RunLeg, Sight, _almanac
from tests.reference import MINUTES
from tests.sky.observing import NOON, SEA, refracted, sight

SHIP = (0.0, 20.0)
# The sky turns so many degrees an hour.
SIDEREAL_RATE = 15.04107


def away(bearing, minutes, start=SHIP):
    lon, lat, _ = MINUTES.fwd(start[1], start[0], bearing, minutes)
    return lat, lon


def off_nm(fix, position=SHIP):
    return MINUTES.inv(fix.lon, fix.lat, position[1], position[0])[2]


@pytest.fixture
def fix_of(monkeypatch, warned):
    """Works a round that is given as {bearing: error in minutes}, and returns the fix and its warnings."""
    under = {}
    real_numbers_at = _almanac._numbers_at

    def numbers_at(name, time_s):
        if name not in under:
            return real_numbers_at(name, time_s)
        lat, lon = under[name]
        turned = SIDEREAL_RATE * (time_s - NOON.timestamp()) / 3600
        return (turned - lon) % 360, lat, 0.0, 0.0, 0.0

    monkeypatch.setattr(_almanac, "_numbers_at", numbers_at)

    def work(errors, dr=SHIP, altitude=40, slips=None, ship=SHIP):
        """`slips` has, by their bearings, how much too late the times of some sights were written."""
        sights = []
        for name, (bearing, error) in zip(sky.STARS, errors.items(), strict=False):
            under[name] = away(bearing, (90 - altitude) * 60, ship)
            time = NOON + (slips or {}).get(bearing, timedelta(0))
            sights.append(Sight(name, time, refracted(altitude + error / 60)))
        return warned(sky.fix, sights, dr, run=[RunLeg(0, 0)], conditions=SEA)

    return work


def suspects(fix):
    return [index for index, one in enumerate(fix.sights) if one.suspect]


def five(error):
    return {0: error, 72: 0, 144: 0, 216: 0, 288: 0}


def three(error):
    return {0: error, 120: 0, 240: 0}


@pytest.mark.parametrize("error", [3.9, -3.9])
def test_an_error_of_under_four_minutes_is_bad_luck(fix_of, error):
    fix, warnings = fix_of(five(error))
    assert (suspects(fix), warnings, fix.with_all) == ([], [], None)
    assert fix.sights[0].residual_nm == approx(0.6 * error, abs=0.01)
    assert fix.lat == approx(0.4 * error / 60, abs=1e-4)


@pytest.mark.parametrize("error", [4.1, -4.1])
def test_an_error_of_over_four_minutes_is_a_blunder(fix_of, error):
    fix, warnings = fix_of(five(error))
    assert warnings == ["sight 1, Alpheratz at 12:00, is 4.1′ out and is left out of the fix"]
    assert [one.residual_nm for one in fix.sights] == approx([error, 0, 0, 0, 0], abs=0.01)
    assert off_nm(fix) < 0.01
    assert fix.with_all == approx(away(0, 0.4 * error), abs=1e-4)


@pytest.mark.parametrize(("error", "left_out"), [(7.0, []), (7.5, [0])])
def test_no_blunder_is_sought_while_all_four_lines_are_within_two_miles(fix_of, error, left_out):
    # The first line all but decides the latitude, and leaves its neighbours cos 70° / (1 + 2 cos² 70°) = 0.277 of it.
    fix, _ = fix_of({0: error, 70: 0, 90: 0, 110: 0})
    assert suspects(fix) == left_out


@pytest.mark.parametrize(("error", "left_out"), [(5.9, []), (6.1, [4])])
def test_a_blunder_misses_by_four_times_the_scatter_of_the_others(fix_of, error, left_out):
    fix, _ = fix_of({0: 1.5, 90: 1.5, 180: 1.5, 270: 1.5, 45: -error})
    assert suspects(fix) == left_out


@pytest.mark.parametrize(
    ("scatter", "error", "left_out"),
    # The misfit of all nine is √((8·scatter² + 0.8·error²) / 9): 14.5′, 15.5′, 16.6′ and 17.0′.
    [(10.6, 35.3, []), (11.4, 37.5, [8]), (14, 34, []), (14, 36, [8])],
)
def test_in_a_gross_misfit_two_and_a_half_times_the_scatter_is_enough(fix_of, scatter, error, left_out):
    fix, _ = fix_of(dict.fromkeys(range(0, 360, 45), scatter) | {20: -error})
    assert suspects(fix) == left_out


def test_two_blunders_are_both_left_out(fix_of):
    errors = dict.fromkeys(range(0, 360, 40), 0) | {40: 600, 160: -60}
    fix, warnings = fix_of(errors)
    assert suspects(fix) == [1, 4]
    assert off_nm(fix) < 0.01
    assert [text.partition("; ")[2] for text in warnings] == [
        "perhaps the sextant was read 10° too high",
        "perhaps the sextant was read 1° too low",
    ]


@pytest.mark.parametrize(("spread", "left_out"), [(9.5, []), (10.5, [0])])
def test_lines_that_hardly_cut_cannot_convict_another(fix_of, spread, left_out):
    fix, _ = fix_of({0: 100, 90 - spread / 2: 0, 90: 0, 90 + spread / 2: 0})
    assert [index for index in suspects(fix) if index == 0] == left_out


def test_three_lines_that_disagree_are_told(fix_of):
    assert fix_of(three(8.9))[1] == []
    assert fix_of(three(9.3))[1] == [
        "the sights disagree by up to 3.1′, and no one of them can be blamed; check them all"
    ]


@pytest.mark.parametrize(
    ("error", "dr_south_nm", "left_out"),
    # Without the wrong line the fix is the ship. Without either other it is e north and e / √3 to one side.
    [(25.6, 0, []), (26.4, 0, [0]), (34.0, 5, []), (35.0, 5, [0])],
)
def test_of_three_lines_one_is_blamed_only_if_the_dr_is_far_nearer_without_it(fix_of, error, dr_south_nm, left_out):
    fix, _ = fix_of(three(error), dr=away(180, dr_south_nm))
    assert suspects(fix) == left_out


@pytest.mark.parametrize(("lat", "left_out"), [(0, [0]), (10, [])])
def test_of_three_lines_a_known_slip_of_over_fifteen_miles_is_blamed(fix_of, lat, left_out):
    # In a minute a body that bears east rises 15.04′ × cos latitude, which in 10° is 14.8′.
    ship = (lat, 20.0)
    fix, _ = fix_of({90: 0, 210: 0, 330: 0}, dr=ship, ship=ship, slips={90: timedelta(minutes=1)})
    assert suspects(fix) == left_out


@pytest.mark.parametrize(("minutes", "size"), [(10, "10′"), (60, "1°"), (300, "5°"), (600, "10°")])
@pytest.mark.parametrize(("sign", "way"), [(1, "high"), (-1, "low")])
def test_a_misreading_is_named_if_it_leaves_under_three_miles(fix_of, minutes, size, sign, way):
    for left_over in (2.7, -2.3):
        fix, _ = fix_of(five(sign * (minutes + left_over)))
        assert fix.sights[0].cause == f"the sextant was read {size} too {way}"
    fix, _ = fix_of(five(sign * (minutes + 3.3)))
    assert fix.sights[0].cause == ""


def test_a_slip_must_explain_two_thirds_of_a_miss(fix_of):
    assert fix_of(five(7.6))[0].sights[0].cause == "the sextant was read 10′ too high"
    assert fix_of(five(7.4))[0].sights[0].cause == ""


@pytest.mark.parametrize(("left_over", "is_named"), [(4.8, True), (5.2, False)])
def test_the_scatter_of_the_other_lines_widens_the_doubt_of_a_slip(fix_of, left_over, is_named):
    fix, _ = fix_of({0: 1, 90: 1, 180: 1, 270: 1, 20: 300 + left_over})
    assert ("5° too high" in fix.sights[4].cause) == is_named


@pytest.mark.parametrize(
    ("slip", "cause"),
    [
        (timedelta(minutes=1), "the time should be a minute earlier"),
        (timedelta(minutes=-1), "the time should be a minute later"),
        (timedelta(hours=1), "the time should be 1 h earlier; check the zone"),
        (timedelta(hours=-1), "the time should be 1 h later; check the zone"),
        (timedelta(days=1), "the date should be a day earlier"),
        (timedelta(days=-1), "the date should be a day later"),
    ],
)
def test_a_slip_of_one_sights_time_is_named(fix_of, slip, cause):
    fix, _ = fix_of({20: 0, 65: 0, 144: 0, 216: 0, 288: 0}, slips={65: slip})
    assert fix.sights[1].cause.split(", or ")[0] == cause


@pytest.mark.parametrize(
    ("bearing", "cause"),
    # A minute moves these lines by 15.04′ × sin bearing, which is 11.2′ and 11.8′.
    [
        (48, "the sextant was read 10′ too low, or the time should be a minute earlier"),
        (52, "the time should be a minute earlier"),
    ],
)
def test_two_slips_that_fit_about_as_well_are_both_named(fix_of, bearing, cause):
    fix, _ = fix_of({100: 0, bearing: 0, 144: 0, 216: 0, 288: 0}, slips={bearing: timedelta(minutes=1)})
    assert fix.sights[1].cause == cause


@pytest.mark.parametrize(("taken", "written"), [("upper", "lower"), ("lower", "upper")])
def test_the_wrong_limb_is_named(warned, taken, written):
    sights = [sight(body, NOON, 20, -160) for body in ("Vega", "Arcturus", "Spica", "Dubhe", "Regulus")]
    sights.append(replace(sight("Moon", NOON, 20, -160, taken), limb=written))
    fix, _ = warned(sky.fix, sights, (20, -160), conditions=SEA)
    assert fix.sights[-1].cause == f"it was the {taken} limb"


@pytest.mark.parametrize(
    ("hours", "words"), [(1, "1 h earlier"), (-5, "5 h later"), (14, "14 h earlier"), (-14, "14 h later")]
)
def test_a_round_in_the_wrong_zone_is_named(fix_of, hours, words):
    _, warnings = fix_of(three(0), slips=dict.fromkeys(three(0), timedelta(hours=hours)))
    assert any(text.endswith(f"perhaps the time should be {words}; check the zone") for text in warnings)


def test_no_zone_is_fifteen_hours_off(fix_of):
    _, warnings = fix_of(three(0), slips=dict.fromkeys(three(0), timedelta(hours=15)))
    assert any(text.endswith("check the DR, the date and the bodies") for text in warnings)


@pytest.mark.parametrize(("dr_north_nm", "is_named"), [(29.5, True), (30.5, False)])
def test_a_slip_of_the_round_must_bring_it_within_thirty_miles(fix_of, dr_north_nm, is_named):
    slips = dict.fromkeys(three(0), timedelta(hours=1))
    _, (warning,) = fix_of(three(0), dr=away(0, dr_north_nm), slips=slips)
    assert ("1 h earlier" in warning) == is_named


@pytest.mark.parametrize(
    ("miles", "warnings"),
    [(59.5, []), (60.7, ["a line of position lies 61 NM from the DR; check the DR, the date and the bodies"])],
)
def test_three_lines_doubt_the_dr_beyond_sixty_miles(fix_of, miles, warnings):
    assert fix_of(three(0), dr=away(180, miles))[1] == warnings


@pytest.mark.parametrize(
    ("errors", "is_explained"),
    [({90: 0, 0: 311.5}, True), ({90: 0, 0: 312.5}, False), ({90: 19.5, 0: 300}, True), ({90: 20.5, 0: 300}, False)],
)
def test_of_two_lines_the_only_one_far_from_the_dr_may_be_explained(fix_of, errors, is_explained):
    _, (warning,) = fix_of(errors)
    advice = "check the DR, the date and the bodies"
    if is_explained:
        advice = "perhaps in sight 2 the sextant was read 5° too high"
    assert warning.endswith(f"NM from the DR; {advice}")


@pytest.mark.parametrize(("error", "count"), [(19.5, 0), (20.5, 1)])
def test_one_line_is_doubted_from_twenty_miles(fix_of, error, count):
    # A minute's slip of the time would explain 15′ of it.
    assert len(fix_of({90: error})[1]) == count


@pytest.mark.parametrize(("bearing", "cut"), [(39, 29), (161, 29), (219, 29), (341, 29)])
def test_a_cut_of_under_thirty_degrees_is_told(fix_of, bearing, cut):
    fix, warnings = fix_of({10: 0, bearing: 0})
    assert fix.cut == approx(cut, abs=0.01)
    assert warnings == ["the lines cut at only 29°, so the fix is poor along them"]


@pytest.mark.parametrize(("bearing", "cut"), [(40.5, 30.5), (100, 90), (99.5, 89.5), (100.5, 89.5), (250, 60)])
def test_a_good_cut_is_given_without_a_warning(fix_of, bearing, cut):
    fix, warnings = fix_of({10: 0, bearing: 0})
    assert (fix.cut, warnings) == (approx(cut, abs=0.01), [])


def test_lines_within_half_a_degree_of_parallel_give_no_fix(fix_of):
    assert fix_of({60: 0, 60.6: 0})[0].kind == "fix"
    with pytest.raises(NoAnswerError, match="do not cross; check the sights, or take one on another bearing"):
        fix_of({60: 0, 60.4: 0})


@pytest.mark.parametrize(("altitude", "count"), [(4.8, 1), (4.9, 0)])
def test_a_sight_that_appears_under_five_degrees_is_told(fix_of, altitude, count):
    # Refraction adds 0.165° there.
    assert len(fix_of({45: 0}, altitude=altitude)[1]) == count


@pytest.mark.parametrize(("apart_nm", "dr_out_nm", "count"), [(59, 0, 1), (61, 0, 0), (79, 10, 1), (81, 10, 0)])
def test_the_other_crossing_is_told_unless_it_is_far_the_farther_from_the_dr(fix_of, apart_nm, dr_out_nm, count):
    # Two circles whose centres bear 045° and 135° cross again √2 radii to the east.
    altitude = 90 - apart_nm / math.sqrt(2) / 60
    fix, warnings = fix_of({45: 0, 135: 0}, altitude=altitude, dr=away(270, dr_out_nm))
    assert fix.other == approx(away(90, apart_nm), abs=0.002)
    assert sum("also cross" in text for text in warnings) == count


@pytest.mark.parametrize(
    ("bearing", "kind"),
    [
        *((bearing, "latitude") for bearing in (2.5, 357.5, 177.5, 182.5)),
        *((bearing, "line") for bearing in (3.5, 356.5, 176.5, 183.5)),
    ],
)
def test_a_body_within_three_degrees_of_the_meridian_gives_a_latitude(fix_of, bearing, kind):
    fix, _ = fix_of({bearing: 0}, dr=away(0, 10))
    assert fix.kind == kind
    assert fix.lat == (approx(0, abs=1e-4) if kind == "latitude" else None)
    assert fix.lon is None


@pytest.mark.parametrize(("altitude", "kind"), [(89.4, "latitude"), (89.6, "line")])
def test_a_body_in_the_zenith_has_no_bearing_to_trust(fix_of, altitude, kind):
    assert fix_of({0: 0}, altitude=altitude)[0].kind == kind


@pytest.mark.parametrize("lat", [89.7, -89.7])
def test_a_latitude_is_found_beside_either_pole(fix_of, lat):
    toward_the_equator = 180 if lat > 0 else 0
    fix, _ = fix_of({toward_the_equator: 0}, ship=(lat, 20.0), dr=(math.copysign(89.9, lat), 20.0))
    assert fix.lat == approx(lat, abs=1e-4)


def test_two_meridian_sights_give_their_mean_latitude(fix_of):
    fix, _ = fix_of({0: 2, 180: 0})
    assert fix.lat * 60 == approx(1, abs=0.005)
    assert [one.residual_nm for one in fix.sights] == approx([1, 1], abs=0.005)


@pytest.mark.parametrize(
    ("count", "each", "standard_error"),
    # An error that all the lines share is left as the residual of each. Up to three spare lines are not trusted to
    # show an error of under a minute.
    [(3, 0.1, 1), (3, 1.5, 1.5 * 3**0.5), (5, 0.3, 1), (6, 0.6, 0.6 * 1.5**0.5), (6, 1.5, 1.5 * 1.5**0.5)],
)
def test_the_ellipse_of_an_even_round_is_a_circle_by_its_scatter(fix_of, count, each, standard_error):
    fix, _ = fix_of({10 + 360 * index / count: each for index in range(count)})
    radius_nm = math.sqrt(-2 * math.log(0.05)) * standard_error / math.sqrt(count / 2)
    assert fix.ellipse[:2] == approx((radius_nm, radius_nm), rel=0.01)


@pytest.mark.parametrize("middle", [20, 70, 110, 160, 250, 340])
def test_the_ellipse_lies_along_two_lines(fix_of, middle):
    fix, _ = fix_of({middle - 17: 0, middle + 17: 0})
    assert fix.ellipse.bearing == approx((middle + 90) % 180, abs=0.05)


@pytest.mark.parametrize("dr", [(-50, 20), (40, -100), (0, -160), (89, 0)])
@pytest.mark.parametrize("errors", [three(0), five(0)])
def test_three_lines_find_the_ship_from_any_dr(fix_of, dr, errors):
    fix, _ = fix_of(errors, dr=dr)
    assert (off_nm(fix) < 0.01, fix.other) == (True, None)


@pytest.mark.parametrize("altitude", [40, 88])
def test_a_line_of_position_is_an_arc_of_its_circle_about_the_ship(fix_of, altitude):
    fix, _ = fix_of({30: 0, 120: 0}, altitude=altitude)
    lats, lons = fix.line_of_position(1, 20, advanced=False)
    centre_lat, centre_lon = away(120, (90 - altitude) * 60)
    _, _, radii = MINUTES.inv(lons, lats, np.full_like(lons, centre_lon), np.full_like(lats, centre_lat))
    assert radii == approx((90 - altitude) * 60, abs=0.01)
    assert MINUTES.line_length(lons, lats) == approx(40, abs=0.01)
    assert (lats[len(lats) // 2], lons[len(lons) // 2]) == approx(SHIP, abs=1e-4)


def test_only_a_fix_has_a_caption_in_a_notebook(fix_of):
    assert "Fix 00°00.0′" in fix_of(three(0))[0]._repr_html_()
    assert "Fix" not in fix_of({0: 0})[0]._repr_html_()
    assert "Fix" not in fix_of({45: 0})[0]._repr_html_()


@pytest.mark.parametrize(("miles", "count"), [(29.5, 0), (30.5, 1)])
def test_three_lines_are_doubted_from_thirty_miles_if_a_slip_explains_them(fix_of, miles, count):
    """After a day the sky has turned 59.1′ more, which in this latitude moves a line east or west by so many miles."""
    ship = (math.degrees(math.acos(miles / 59.14)), 20.0)
    errors = {90: 0, 210: 0, 330: 0}
    _, warnings = fix_of(errors, dr=ship, ship=ship, slips=dict.fromkeys(errors, timedelta(days=1)))
    assert [text.partition("; ")[2] for text in warnings] == ["perhaps the date should be a day earlier"] * count


@pytest.mark.parametrize(("dr_east_nm", "fix_east_nm", "other_east_nm"), [(4, 0, 12), (8, 12, 0)])
def test_of_two_crossings_the_nearer_to_the_dr_is_the_fix(fix_of, dr_east_nm, fix_east_nm, other_east_nm):
    fix, _ = fix_of({45: 0, 135: 0}, altitude=90 - 12 / math.sqrt(2) / 60, dr=away(90, dr_east_nm))
    assert off_nm(fix, away(90, fix_east_nm)) < 0.01
    assert fix.other == approx(away(90, other_east_nm), abs=1e-3)


@pytest.mark.parametrize("bearings", [(45, 135), (135, 45), (225, 315), (315, 225)])
def test_the_other_crossing_is_found_on_either_side(fix_of, bearings):
    fix, _ = fix_of(dict.fromkeys(bearings, 0), altitude=88)
    assert fix.other == approx(away(sum(bearings) / 2, 120 * math.sqrt(2)), abs=0.005)


def test_a_line_is_drawn_about_the_fix_or_else_about_the_dr(fix_of):
    dr = away(120, 10)
    for errors, middle in (({30: 0, 120: 0}, SHIP), ({30: 0}, dr)):
        lats, lons = fix_of(errors, dr=dr)[0].line_of_position(0, 20, advanced=False)
        assert (lats[len(lats) // 2], lons[len(lons) // 2]) == approx(middle, abs=1e-3)


def test_a_blunder_far_out_does_not_lead_the_search_astray(fix_of):
    fix, _ = fix_of({0: 2400, 72: 0, 144: 0, 216: 0, 288: 0}, dr=away(45, 20))
    assert (suspects(fix), off_nm(fix) < 0.01) == ([0], True)
