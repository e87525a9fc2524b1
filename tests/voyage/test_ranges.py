"""Fixes by ranges and by marks. The marks are laid off from a known ship by pyproj, on a sphere of a mile a minute."""

import math
from datetime import timedelta

import pytest
from pytest import approx

from navplot import InputError, NoAnswerError, rhumb, voyage
from navplot.compass import Compass, DeviationCard
from navplot.voyage import Bearing, Range
from tests.reference import MINUTES

NORTH = (4 / 60, 0)
EAST = (0, 3 / 60)
HALF_HOUR = timedelta(minutes=30)


def mark(bearing, miles, ship=(0, 0)):
    lon, lat, _ = MINUTES.fwd(ship[1], ship[0], bearing, miles)
    return lat, lon


def minutes(fix):
    return fix.lat * 60, fix.lon * 60


@pytest.mark.parametrize("ship", [(0, 0), (-50, 179.99), (60, -30)])
@pytest.mark.parametrize("turn", [0, 77, 200])
def test_three_ranges_give_one_fix(ship, turn):
    sides = ((turn, 4), (turn + 100, 7), (turn + 230, 0.6))
    (fix,) = voyage.fix_by_ranges([Range(*mark(*side, ship), side[1]) for side in sides], earth="sphere")
    assert MINUTES.inv(fix.lon, fix.lat, ship[1], ship[0])[2] < 1e-4
    assert (fix.angle, fix.error_nm) == (approx(80, abs=0.15), approx(0, abs=1e-4))
    assert fix.ranges_nm == approx((4, 7, 0.6), abs=1e-4)


def test_a_fix_by_ranges_is_exact():
    ship = (50.1, -4.2)
    marks = [(50.2, -4.1), (50.15, -4.4), (50.0, -4.25)]
    (fix,) = voyage.fix_by_ranges([Range(*place, rhumb.between(*ship, *place).distance_nm) for place in marks])
    assert (fix.lat, fix.lon) == approx(ship, abs=1e-11)


def test_two_circles_meet_twice_unless_a_position_chooses():
    circles = [Range(*NORTH, 4), Range(*EAST, 3)]
    both = sorted(map(minutes, voyage.fix_by_ranges(circles, earth="sphere")))
    assert both == [approx((0, 0), abs=1e-4), approx((2.88, 3.84), abs=1e-4)]
    for near, expected in (((-1, -1), both[0]), ("1N 1E", both[1])):
        (fix,) = voyage.fix_by_ranges(circles, near=near, earth="sphere")
        (by_marks,) = voyage.fix_by_marks([NORTH, EAST], ranges_nm=[4, 3], near=near, earth="sphere").fixes
        assert minutes(fix) == minutes(by_marks) == approx(expected)


def test_a_bearing_of_another_mark_cuts_a_circle_twice():
    fixes = voyage.fix_by_ranges([Range(*EAST, 5)], [Bearing(*mark(0, 10), 0)], earth="sphere")
    assert sorted(map(minutes, fixes)) == [approx((-4, 0), abs=1e-4), approx((4, 0), abs=1e-4)]
    assert [fix.angle for fix in fixes] == approx([53.13, 53.13], abs=0.01)


@pytest.mark.parametrize(("too_long", "count"), [(0.7, 0), (0.96, 1)])
def test_a_range_that_misses_by_a_tenth_of_itself_disagrees(warned, too_long, count):
    """Two opposite marks share the error. Each then misses by half of it, and the nearer is that much under 5 NM."""
    circles = [Range(*mark(0, 5), 5 + too_long), Range(*mark(180, 5), 5)]
    lines = [Bearing(*mark(0, 100), 0)] * 9
    fixes, warnings = warned(voyage.fix_by_ranges, circles, lines, earth="sphere")
    assert fixes[0].residuals_nm[-2:] == approx((too_long / 2, too_long / 2), abs=1e-3)
    assert warnings == [f"the observations disagree: one misses the fix by {too_long / 2:.2f} NM; check them"] * count


def test_a_second_position_is_given_if_it_fits_half_as_well():
    """A third mark all but in line with the other two hardly tells the ship from her mirror image."""

    def fixes(off_the_line):
        ship = mark(0, 3)
        marks = [mark(270, 4), mark(90, 4), mark(0, off_the_line)]
        exact = [MINUTES.inv(ship[1], ship[0], lon, lat)[2] for lat, lon in marks]
        circles = [Range(*place, miles + error) for place, miles, error in zip(marks, exact, (0, 0, -0.1), strict=True)]
        return voyage.fix_by_ranges(circles, earth="sphere")

    # The third range misses by 0.1 NM here, and by that and twice the mark's distance from the line there.
    assert (len(fixes(0.04)), len(fixes(0.06))) == (2, 1)
    assert fixes(0.04)[0].lat > 0


@pytest.mark.parametrize(
    ("circles", "lines", "error", "cause"),
    [
        ([], [Bearing(*NORTH, 0), Bearing(*EAST, 90)], InputError, "needs a range"),
        ([Range(*NORTH, 4)], [], InputError, "needs a range, and another"),
        ([Range(*NORTH, 4)], [Bearing(*NORTH, 0, 90, 1)], InputError, "at one time"),
        ([Range(*NORTH, 4), Range(*NORTH, 5)], [], InputError, "all of one mark"),
        ([Range(*NORTH, 2), Range(*EAST, 2.99)], [], NoAnswerError, "the two circles do not meet"),
        ([Range(*EAST, 2.99)], [Bearing(*NORTH, 0)], NoAnswerError, "the two lines do not meet"),
        ([Range(89.1, 0, 4), Range(*EAST, 3)], [], InputError, "a mark's latitude"),
        ([Range(-89.1, 0, 4), Range(*EAST, 3)], [], InputError, "a mark's latitude"),
        ([Range(*NORTH, 0), Range(*EAST, 3)], [], InputError, "a range"),
    ],
)
def test_what_gives_no_fix_by_ranges_is_refused(circles, lines, error, cause):
    with pytest.raises(error, match=cause):
        voyage.fix_by_ranges(circles, lines, earth="sphere")


@pytest.mark.parametrize("side", [1, -1])
def test_marks_may_lie_near_either_pole(side):
    toward_the_pole = 0 if side > 0 else 180
    (fix,) = voyage.fix_by_ranges([Range(89 * side, 0, 90)], [Bearing(89 * side, 0, toward_the_pole)], earth="sphere")
    assert fix.lat == approx(87.5 * side)
    fix = voyage.fix([Bearing(89.9 * side, 0, toward_the_pole), Bearing(89.8 * side, 10, 90)], earth="sphere")
    assert fix.lat == approx(89.8 * side)
    with pytest.raises(InputError, match="a mark's latitude"):
        voyage.fix([Bearing(89.95 * side, 0, 0), Bearing(89.8 * side, 10, 90)])


@pytest.mark.parametrize(("second", "count"), [(29.9, 1), (30, 0), (150, 0), (150.1, 1)])
def test_thirty_degrees_is_still_a_good_cut(warned, second, count):
    lines = [Bearing(*mark(0, 1), 0), Bearing(*mark(second, 1), second)]
    assert len(warned(voyage.fix, lines, earth="sphere")[1]) == count
    circles = [Range(*mark(0, 1), 1), Range(*mark(second - 0.01 if second == 150 else second + 0.01, 1), 1)]
    assert len(warned(voyage.fix_by_ranges, circles, earth="sphere")[1]) == count


@pytest.mark.parametrize(
    ("miles", "warnings"),
    [(149.5, []), (150.6, ["the mark of bearing 2 would be 151 NM off, which is out of sight; check it"])],
)
def test_a_mark_is_seen_to_150_miles(warned, miles, warnings):
    lines = [Bearing(*mark(0, 5), 0), Bearing(*mark(90, miles), 90)]
    assert warned(voyage.fix, lines, earth="sphere")[1] == warnings


@pytest.mark.parametrize(("degrees", "count"), [(4.8, 0), (5.2, 1)])
def test_a_bearing_may_miss_by_five_degrees(warned, degrees, count):
    # Two lines north and south, side by side, share the gap between them. The second's mark is the nearer.
    gap_nm = 2 * 4 * math.tan(math.radians(degrees))
    lines = [Bearing(*mark(90, 9), 90), Bearing(4 / 60, gap_nm / 120, 0), Bearing(-9 / 60, -gap_nm / 120, 180)]
    fix, warnings = warned(voyage.fix, lines, earth="sphere")
    assert warnings == ["the bearings disagree: number 2 misses the fix by 5°; check them"] * count
    assert fix.error_nm == approx(gap_nm / 2 * math.sqrt(2 * 1.5), rel=1e-4)


def test_each_range_of_a_long_running_fix_is_measured_where_it_was_taken():
    ship = (70, 10)
    earlier = rhumb.destination(*ship, 200, 120)
    seen = [((earlier.end_lat, earlier.end_lon), (68.9, 8.5)), (ship, (70.3, 12))]
    lines = [rhumb.between(*place, *light) for place, light in seen]
    first, second = (Bearing(line.end_lat, line.end_lon, line.course) for line in lines)
    fix = voyage.fix(voyage.on_the_run([first, second], 20, runs_nm=[120]))
    assert (fix.lat, fix.lon) == approx(ship, abs=1e-10)
    assert fix.ranges_nm == approx([line.distance_nm for line in lines], abs=1e-7)


def test_a_bearing_has_no_run_unless_it_is_given_and_never_a_negative_one():
    assert (Bearing(0, 0, 10).run_nm, Bearing(0, 0, 10).run_course) == (0, 0)
    with pytest.raises(InputError, match="run_nm"):
        voyage.fix([Bearing(*NORTH, 0, 90, -0.5), Bearing(*EAST, 90)])
    with pytest.raises(InputError, match="a run"):
        voyage.on_the_run([Bearing(*NORTH, 0), Bearing(*EAST, 90)], 0, runs_nm=[-0.5])
    with pytest.raises(InputError, match="all of one mark"):
        voyage.fix([Bearing(0, -170, 0, 10, 1), Bearing(0, 190, 90, 370, 1)])


@pytest.mark.parametrize(
    ("motion", "course", "run_nm", "warning"),
    [
        ({"runs_nm": [0.5]}, 0, 0.5, None),
        ({"speed_kn": 8, "durations": [HALF_HOUR]}, 0, 4, None),
        ({"speed_kn": 8, "durations": [HALF_HOUR], "set": 90, "drift_kn": 6}, 36.8699, 5, None),
        ({"speed_kn": 8, "durations": [HALF_HOUR], "set": 180, "drift_kn": 8}, 0, 0, None),
        ({"runs_nm": [2], "durations": [HALF_HOUR]}, 0, 2, "durations"),
        ({"runs_nm": [2], "speed_kn": 8}, 0, 2, "speed_kn"),
    ],
)
def test_a_run_is_given_or_follows_from_the_speed(warned, motion, course, run_nm, warning):
    (first, last), warnings = warned(voyage.on_the_run, [Bearing(*NORTH, 0), Bearing(*EAST, 90)], 0, **motion)
    assert (first.run_course, first.run_nm, last.run_nm) == approx((course, run_nm, 0), abs=1e-4)
    assert [text.partition(" ")[0] for text in warnings] == ([warning] if warning else [])


@pytest.mark.parametrize(
    "motion",
    [
        {},
        {"speed_kn": 8},
        {"durations": [HALF_HOUR]},
        {"runs_nm": [1, 2]},
        {"runs_nm": [1], "set": 90, "drift_kn": 1},
        {"runs_nm": [1], "speed_kn": 8, "durations": [HALF_HOUR]},
    ],
)
def test_a_run_that_is_missing_or_given_twice_is_refused(motion):
    with pytest.raises(InputError, match="a running fix needs, between"):
        voyage.on_the_run([Bearing(*NORTH, 0), Bearing(*EAST, 90)], 0, **motion)


CARD = Compass(0, DeviationCard([(0, 0), (180, 0)]))
CROSS = {"marks": [NORTH, EAST], "bearings": [0, 90]}
RANGE_AND_BEARING = {"marks": [NORTH], "bearings": [0], "ranges_nm": [4]}
RUNNING = {"marks": [NORTH], "bearings": [45, 0], "course": 90, "runs_nm": [4]}
CURRENT = {"set": 0, "drift_kn": 1}


@pytest.mark.parametrize(
    ("given", "idle"),
    [
        (CROSS, []),
        (CROSS | {"course": 10}, ["course"]),
        (CROSS | {"course": 10, "compass": Compass(0, 0)}, ["course"]),
        (CROSS | {"course": 10, "compass": CARD}, []),
        (CROSS | {"course": 10, "bearings": ["350R", 90]}, []),
        (CROSS | {"course": 90, "runs_nm": [1]}, []),
        (CROSS | {"course": 90, "runs_nm": [1], "speed_kn": 5}, ["speed_kn"]),
        (CROSS | {"near": (0, 0)}, ["near"]),
        (RUNNING | {"speed_kn": 5}, []),
        (RUNNING | {"durations": [HALF_HOUR]}, ["durations"]),
        (RANGE_AND_BEARING | {"near": (0, 0)}, ["near"]),
        (RANGE_AND_BEARING | {"course": 10}, []),
        (RANGE_AND_BEARING | {"speed_kn": 5}, ["speed_kn"]),
        (RANGE_AND_BEARING | CURRENT, ["set", "drift_kn"]),
        (RANGE_AND_BEARING | CURRENT | {"course": 10}, ["set", "drift_kn"]),
        (RANGE_AND_BEARING | CURRENT | {"course": 10, "speed_kn": 5}, []),
        ({"marks": [NORTH], "bearings": [0], "ranges_nm": [4], "course": 10, "speed_kn": 0}, []),
        ({"marks": [NORTH, EAST], "ranges_nm": [4, 3], "course": 10}, ["course"]),
        ({"bearings": ["030R", "060R"], "runs_nm": [4]}, []),
        ({"bearings": ["030R", "060R"], "runs_nm": [4], "course": 10}, ["course"]),
        ({"bearings": ["030R", "060R"], "durations": [HALF_HOUR], "speed_kn": 8, "course": 10} | CURRENT, []),
    ],
)
def test_what_a_fix_does_not_need_is_named(warned, given, idle):
    _, warnings = warned(voyage.fix_by_marks, **given)
    named = " ".join(text.partition("effect")[0] for text in warnings)
    assert [name for name in given if name in named.split()] == idle


def test_a_current_beside_ranges_says_what_it_lacks(warned):
    assert "needs one mark and a `course`" in warned(voyage.fix_by_marks, **RANGE_AND_BEARING, **CURRENT)[1][0]
    assert "needs the `speed_kn`" in warned(voyage.fix_by_marks, **RANGE_AND_BEARING, **CURRENT, course=10)[1][0]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"marks": [NORTH], "bearings": [0]}, "there are 1 marks and 1 bearings"),
        ({"marks": [NORTH, EAST], "bearings": [0, "-"]}, "there are 2 marks and 1 bearings"),
        ({"marks": [NORTH, EAST], "bearings": [0, 90, 5]}, "there are 2 marks and 3 bearings"),
        ({"marks": [NORTH, EAST], "bearings": [0, None], "ranges_nm": [3]}, "there are 2 marks and 1 ranges"),
        (RANGE_AND_BEARING | {"runs_nm": [1]}, "ranges are taken together"),
        (RANGE_AND_BEARING | {"durations": [HALF_HOUR]}, "ranges are taken together"),
        (CROSS | {"runs_nm": [1]}, "needs one `course`"),
        (CROSS | {"speed_kn": 1}, "needs one `course`"),
        (CROSS | {"set": 1}, "needs one `course`"),
        (CROSS | {"drift_kn": 1}, "needs one `course`"),
        ({"bearings": [30, 60], "course": 0, "runs_nm": [4], "compass": Compass("auto")}, "needs the position"),
    ],
)
def test_observations_that_make_no_fix_are_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        voyage.fix_by_marks(**given)


def test_only_a_distance_off_is_worked_on_the_sphere():
    assert voyage.fix_by_marks(**CROSS).fixes[0].earth.name == "wgs84"
    off = voyage.fix_by_marks(bearings=["030R", "060R"], runs_nm=[4])
    assert (off.fixes[0].earth.name, off.charted, off.heading) == ("sphere", False, 0)
    assert off.to_frame().distance_off_nm.tolist() == approx([4])
    # The mark stands in at 0°, 0°, and she is 2 NM short of it and 3.46 to its left.
    assert minutes(off.fixes[0]) == approx((-2, -(12**0.5)), abs=1e-4)


def test_the_mark_comes_abeam_along_the_track_at_the_speed_made_good():
    """She heads east at 4 kn and is set north at 3. The mark is 4 NM ahead and 5 to port."""
    seen = {"marks": [(5 / 60, 4 / 60)], "bearings": [math.degrees(math.atan2(4, 5))], "ranges_nm": [41**0.5]}
    result = voyage.fix_by_marks(**seen, course=90, speed_kn=4, set=0, drift_kn=3, earth="sphere")
    assert (result.track, result.time_to_abeam_h) == approx((53.1301, 1), abs=1e-4)
    assert (result.abeam.distance_nm, result.abeam.run_nm, result.abeam.side) == (approx(2), approx(5), "port")
    assert voyage.fix_by_marks(**seen, course=90, earth="sphere").time_to_abeam_h is None


@pytest.mark.filterwarnings("ignore:.*no effect")
@pytest.mark.parametrize(("drift_kn", "comes_abeam"), [(7.99, True), (8, False), (8.01, False)])
def test_a_ship_that_makes_no_headway_brings_no_mark_abeam(drift_kn, comes_abeam):
    # Half of a current that sets 120° from her head is against her.
    current = {"set": 180, "drift_kn": 4} if drift_kn == 8 else {"set": 120, "drift_kn": drift_kn}
    result = voyage.fix_by_marks(**RANGE_AND_BEARING, course=0, speed_kn=4, **current)
    assert (result.abeam is not None) == comes_abeam
