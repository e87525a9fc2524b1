"""Fixes and reckonings in full. The ship is at 0°, 0° on the sphere, with one mark 4 NM north and another 3 NM east."""

from pathlib import Path

import pytest
from pytest import approx

from navplot import NoAnswerError, lines, reports, rhumb, voyage


def test_doubling_the_angle_on_the_bow(prints):
    prints(
        "fix --bearing 030R --bearing 060R --run 4 --speed 8 --explain",
        """
        Off at the first bearing  6.93 NM
        Distance off              4.00 NM
        Abeam                     3.46 NM to starboard, in 2.00 NM (15.0 min)

        the run: 000.0°, 4.00 NM
        the bearings make 30.0° and 60.0° with it, and cut at 30.0°
        distance off at the first bearing = 4.00 × sin 60.0° / sin 30.0° = 6.93 NM
        distance off at the second = 4.00 × sin 30.0° / sin 30.0° = 4.00 NM
        distance abeam = 4.00 × sin 60.0° on the bow = 3.46 NM
        run to abeam = 4.00 × cos 60.0° = 2.00 NM
        """,
    )


def test_a_range_and_a_bearing_on_the_beam(prints):
    prints(
        "fix --bearing 270R --range 2 --explain",
        """
        Distance off  2.00 NM
        Abeam         2.00 NM to port, now

        from the mark, the ship bears 270.0° ± 180° = 090.0°
        course N90.0°E = 090.0°
        d.lat = distance × cos course = 2.0 × 0.00000 = 0.0′
        departure = distance × sin course = 2.0 × 1.00000 = 2.0 NM
        d.long = departure / cos latitude 00°00.0′N = 2.0 / 1.00000 = 2.0′
        distance abeam = 2.00 × sin 90.0° on the bow = 2.00 NM
        run to abeam = 2.00 × cos 90.0° = 0.00 NM
        """,
    )


def test_two_bearings(prints):
    prints(
        "fix --mark '0 4N 0 0E' --bearing 000 --mark '0 0N 0 3E' --bearing 090 --earth sphere --explain",
        """
        Fix           00°00.00′N 000°00.00′E
        Angle of cut  90.0°

        Mark                  Bearing  Range NM
        00°04.0′N 000°00.0′E   000.0°      4.00
        00°00.0′N 000°03.0′E   090.0°      3.00

        Earth sphere.

        from the first mark to the second: 143.1°, 5.00 NM
        the bearings make 143.1° and 53.1° with it, and cut at 90.0°
        distance off the first mark = 5.00 × sin 53.1° / sin 90.0° = 4.00 NM
        distance off the second = 5.00 × sin 143.1° / sin 90.0° = 3.00 NM
        """,
    )


def test_two_ranges_meet_at_the_ship_and_at_her_mirror_image(prints):
    prints(
        "fix --mark '0 4N 0 0E' --range 4 --mark '0 0N 0 3E' --range 3 --earth sphere --explain",
        """
        Fix 1 of 2    00°00.00′N 000°00.00′E
        Angle of cut  90.0°

        Mark                  Range NM
        00°04.0′N 000°00.0′E      4.00
        00°00.0′N 000°03.0′E      3.00

        Fix 2 of 2    00°02.88′N 000°03.84′E
        Angle of cut  90.0°

        Mark                  Range NM
        00°04.0′N 000°00.0′E      4.00
        00°00.0′N 000°03.0′E      3.00

        Earth sphere.

        from the first mark to the second: 143.1°, 5.00 NM
        cos angle at the first = (5.00² + 4.00² − 3.00²) / (2 × 5.00 × 4.00) = 0.80000
        the ship is 4.00 NM from the first mark, 36.9° to one side of that line
        """,
    )


def test_a_mark_that_is_past_the_beam(prints):
    prints(
        "fix --mark '0 4N 0 0E' --bearing 000 --range 4 --course 120 --speed 6 --earth sphere --explain",
        """
        Abeam  3.46 NM to port, 2.00 NM (20.0 min) ago

        Earth sphere.

        from the mark, the ship bears 000.0° ± 180° = 180.0°
        course S0.0°E = 180.0°
        d.lat = distance × cos course = 4.0 × 1.00000 = 4.0′
        departure = distance × sin course = 4.0 × 0.00000 = 0.0 NM
        d.long = departure / cos mid-latitude 00°02.0′N = 0.0 / 1.00000 = 0.0′
        distance abeam = 4.00 × sin 120.0° on the bow = 3.46 NM
        run to abeam = 4.00 × cos 120.0° = -2.00 NM
        """,
        after=2,
    )


def test_a_running_fix_of_one_mark(prints):
    prints(
        "fix --mark '0 4N 0 0E' --bearing 045 --bearing 000 --course 090 --run 4 --earth sphere --explain",
        """
        Running fix   00°00.00′N 000°00.00′E
        Angle of cut  45.0°

        Mark                  Bearing  Range NM
        00°04.0′N 000°00.0′E   045.0°      5.66
        00°04.0′N 000°00.0′E   000.0°      4.00

        Abeam  4.00 NM to port, now

        Earth sphere.

        the run: 090.0°, 4.00 NM
        the bearings make 45.0° and 90.0° with it, and cut at 45.0°
        distance off at the first bearing = 4.00 × sin 90.0° / sin 45.0° = 5.66 NM
        distance off at the second = 4.00 × sin 45.0° / sin 45.0° = 4.00 NM
        distance abeam = 4.00 × sin 90.0° on the bow = 4.00 NM
        run to abeam = 4.00 × cos 90.0° = 0.00 NM
        """,
    )


def test_a_running_fix_of_two_marks(prints):
    prints(
        "fix --mark '0 4N 0 0E' --bearing 045 --mark '0 0N 0 3E' --bearing 090 --course 090 --run 4 --earth sphere"
        " --explain",
        """
        bearing 1: lay off 225.0° from its mark, and move it 4.00 NM along 090.0°
        bearing 2: lay off 270.0° from its mark
        the fix is the point whose distances from these have the least sum of squares
        """,
        after=3,
    )


def test_three_lines_share_their_disagreement(prints):
    """The error is the root of 0.02 square miles of residuals, times 1 + ½ for the lines east and north."""
    prints(
        "fix --mark '0 4N 0 0E' --bearing 000 --range 4.2 --mark '0 0N 0 3E' --bearing 090 --range - --earth "
        "sphere --explain",
        """
        Fix           00°00.10′S 000°00.00′E
        Error         0.17 NM
        Angle of cut  90.0°

        Mark                  Bearing  Range NM  Off line NM
        00°04.0′N 000°00.0′E   000.0°      4.10         0.00
        00°00.0′N 000°03.0′E   090.0°      3.01         0.10
        00°04.0′N 000°00.0′E               4.10         0.10

        Earth sphere.

        bearing 1: lay off 180.0° from its mark
        bearing 2: lay off 270.0° from its mark
        range 1: draw a circle of 4.20 NM about its mark
        the fix is the point whose distances from these have the least sum of squares
        """,
    )


@pytest.mark.parametrize(
    ("observed", "abeam"),
    [
        ("--bearing 000R --range 2", "0.00 NM as it lies dead ahead, in 2.00 NM"),
        ("--bearing 060R --range 1", "0.87 NM to starboard, in 0.50 NM"),
        ("--bearing 120R --range 1", "0.87 NM to starboard, 0.50 NM ago"),
    ],
)
def test_how_a_mark_is_passed(navplot, observed, abeam):
    assert navplot(f"fix {observed}").out.splitlines()[-1] == f"Abeam         {abeam}"


def test_in_a_current_the_mark_abeam_has_no_working(navplot):
    out = navplot("fix --bearing 045 --range 2 --course 000 --speed 4 --set 090 --drift 3 --explain").out
    assert "Abeam" in out
    assert "distance abeam =" not in out


@pytest.mark.parametrize(("first_nm", "second_nm", "angle"), [(2, 3, "0.0°"), (2, 7, "180.0°")])
@pytest.mark.filterwarnings("ignore:the lines cut")
def test_circles_that_only_touch_have_a_working(first_nm, second_nm, angle):
    fix = voyage.fix_by_marks([(0, 0), (0, 5 / 60)], ranges_nm=[first_nm, second_nm], earth="sphere")
    assert f"{angle} to one side" in str(reports.fix_report(fix, explain=True))


def test_a_distance_off_has_no_position_in_json_or_csv():
    report = reports.fix_report(voyage.fix_by_marks(bearings=["030R", "060R"], runs_nm=[4], speed_kn=8))
    result = report.as_dict()
    assert (result["lat"], result["lon"], result["abeam"]["time_h"]) == (None, None, approx(0.25))
    assert "working" not in result
    (row,) = report.rows()
    assert (row["distance_off_nm"], row["abeam_run_nm"]) == approx((4, 2))


def test_only_a_fix_by_ranges_lists_its_solutions():
    marks = [(4 / 60, 0), (0, 3 / 60)]
    by_ranges = reports.fix_report(voyage.fix_by_marks(marks, ranges_nm=[4, 3], earth="sphere")).as_dict()
    assert [one["lat"] * 60 for one in by_ranges["solutions"]] == approx([0, 2.88], abs=1e-4)
    assert by_ranges["lat"] == approx(0, abs=1e-6)
    assert "solutions" not in reports.fix_report(voyage.fix_by_marks(marks, bearings=[0, 90])).as_dict()


def test_where_two_lines_cross(prints):
    prints(
        "fix --from 0,0 --course 090 --from 1,1 --course 000 --earth sphere",
        """
        Crossing           00°00.0′N 001°00.0′E
        On the first line  60.0 NM ahead
        On the second      60.0 NM astern
        Angle of cut       90.0°

        Earth sphere.
        """,
    )


def test_a_position_off_a_leg(prints):
    prints(
        "fix --from 0,0 --to 0,1 --position '0 3N 0 20W' --earth sphere",
        """
        Cross-track  3.0 NM to port
        Along-track  20.0 NM short of the start
        To go        80.0 NM
        Abeam of     00°00.0′N 000°20.0′W

        Earth sphere.
        """,
    )


def test_a_position_just_within_a_leg_is_on_the_right_sides(navplot):
    out = navplot("fix --from 0,0 --to 0,1 --position '0 0.5S 0 0.5E' --earth sphere").out
    assert out.splitlines()[:2] == ["Cross-track  0.50 NM to starboard", "Along-track  0.50 NM from the start"]


def test_points_along_a_leg(prints):
    prints(
        "fix --from 0,0 --to 0,1 --points 3 --earth sphere",
        """
          NM  Position
         0.0  00°00.0′N 000°00.0′E
        30.0  00°00.0′N 000°30.0′E
        60.0  00°00.0′N 001°00.0′E

        Earth sphere.
        """,
    )


def test_a_point_or_a_perpendicular_that_does_not_exist_says_why():
    northward = rhumb.between(80, 0, 85, 0, earth="sphere")
    with pytest.raises(NoAnswerError, match="ends at the pole before 700.0 NM"):
        reports.leg_points_report(northward, [100, 700, 800])
    no_length = rhumb.between(80, 0, 80, 0)
    with pytest.raises(NoAnswerError, match="a leg of no length has no point at 5.0 NM"):
        reports.leg_points_report(no_length, [5])
    with pytest.raises(NoAnswerError, match="no perpendicular"):
        reports.track_offset_report(no_length, lines.track_offset(no_length, 81, 0))


def test_a_reckoning_with_a_current_and_a_fix(prints):
    Path("log.csv").write_text(
        "time,course,speed,set,drift,observed\n08:00,000,4,090,3,\n09:00,090,6,,,0 04.0N 0 04.0E\n10:00,,,,,\n"
    )
    prints(
        "dr log.csv --from 0,0 --earth sphere --explain",
        """
        Dead reckoning. Earth sphere, method exact.

         Time  DR                    Estimated             Fix                   Then course   Speed   NM
        08:00  00°00.0′N 000°00.0′E  00°00.0′N 000°00.0′E                             000.0°  4.0 kn  4.0
        09:00  00°04.0′N 000°00.0′E  00°04.0′N 000°03.0′E  00°04.0′N 000°04.0′E       090.0°  6.0 kn  6.0
        10:00  00°04.0′N 000°10.0′E  00°04.0′N 000°10.0′E

        Current found by the fix at 09:00: set 090.0°, 4.0 NM, drift 4.0 kn
        Position   00°04.0′N 000°10.0′E
        Made good  068.2°, 10.8 NM

        Traverse from 00°00.0′N 000°00.0′E
                 Course    NM     N     E
        Run 1    000.0°  4.00  4.00
        Current  090.0°  3.00        3.00
        Sum                    4.00  3.00
        tan course = 3.00 / 4.00, so 036.9°
        √(4.00² + 3.00²) = 5.00 NM
        d.long = departure / cos mid-latitude = 3.00 / 1.00000 = 3.0′
        That leads to 00°04.0′N 000°03.0′E.

        Traverse from 00°04.0′N 000°04.0′E
               Course    NM     E
        Run 2  090.0°  6.00  6.00
        Sum                  6.00
        tan course = 6.00 / 0.00, so 090.0°
        √(0.00² + 6.00²) = 6.00 NM
        d.long = departure / cos mid-latitude = 6.00 / 1.00000 = 6.0′
        That leads to 00°04.0′N 000°10.0′E.
        """,
    )


def test_a_reckoning_with_leeway_by_plane_sailing(prints):
    """30 sin 120° is 25.98, and the cosine of 59°52.5′ is 0.50189."""
    prints(
        "dr --from 60,0 --course 090 --distance 30 --leeway 30S --method plane --explain",
        """
        Position   59°45.0′N 000°51.8′E
        Made good  120.0°, 30.0 NM
        Exact      0.12 NM from this position

        Traverse from 60°00.0′N 000°00.0′E
                            Course     NM      S      E
        Run 1, with leeway  120.0°  30.00  15.00  25.98
        Sum                                15.00  25.98
        tan course = 25.98 / 15.00, so 120.0°
        √(15.00² + 25.98²) = 30.00 NM
        d.long = departure / cos mid-latitude = 25.98 / 0.50189 = 51.8′
        That leads to 59°45.0′N 000°51.8′E.
        """,
        after=2,
    )


def test_a_traverse_gives_the_answers_own_difference_of_longitude_where_that_differs(navplot):
    # A minute of the equator on WGS84 is 1.0018 NM.
    out = navplot("dr --from 0,0 --course 270 --distance 600 --explain").out
    assert "= 600.00 / 1.00000 = 600.0′\nThe answer, by the exact method on wgs84, has 598.9′.\n" in out
    assert "d.long" not in navplot("dr --from 0,0 --course 180 --distance 600 --explain").out


def test_a_current_is_as_long_as_its_run_lasts(navplot):
    out = navplot("dr --from 0,0 --course 350 --leeway 20S --speed 2 --time 2h --set 100 --drift 1.5 --explain").out
    rows = [line.split() for line in out.splitlines()]
    assert ["Run", "1,", "with", "leeway", "010.0°", "4.00"] in [row[:6] for row in rows]
    assert ["Current", "100.0°", "3.00"] in [row[:3] for row in rows]


def test_a_reckonings_json_has_each_legs_ends():
    log = [voyage.LogEntry(course=0, speed_kn=4, distance_nm=4, set=90, drift_kn=3)]
    result = reports.reckoning_report(voyage.dead_reckoning((0, 0), log, earth="sphere")).as_dict()
    (leg,) = result["legs"]
    assert [leg[name] * 60 for name in ("dr_lat", "dr_lon", "ep_lat", "ep_lon")] == approx([4, 0, 4, 3], abs=1e-5)
    assert not {"start", "end"} & set(leg)
    assert "error_nm" not in result


def test_a_fix_without_times_gives_a_set_and_no_rate():
    log = [voyage.LogEntry(course=0, distance_nm=4), voyage.LogEntry(observed=(4 / 60, 2 / 60))]
    text = str(reports.reckoning_report(voyage.dead_reckoning((0, 0), log, earth="sphere")))
    assert "\nCurrent found by the fix: set 090.0°, 2.0 NM\n" in text
    assert "Estimated" not in text


def test_a_ship_that_crosses_ahead(navplot):
    """She is 4 NM north and 3 east, and comes down at 12√2 kn on 225°."""
    out = navplot("cpa --course 000 --speed 12 --bearing 036.8699 --range 5 --target-course 270 --target-speed 12").out
    assert out.splitlines() == [
        "CPA           0.71 NM, bearing 315.0°",
        "When          in 17.5 min",
        "She crosses   1.00 NM ahead",
        "Her way       270.0°, 12.0 kn",
        "Relative way  225.0°, 17.0 kn",
    ]


def test_a_ship_that_crosses_astern(navplot):
    out = navplot("cpa --course 000 --speed 12 --bearing 053.1301 --range 5 --target-course 270 --target-speed 12").out
    assert "She crosses   1.00 NM astern" in out


def test_a_stopped_ship_dead_ahead(prints):
    """To pass at half her range takes 30°."""
    prints(
        "cpa --course 000 --speed 12 --bearing 000 --range 6 --target-course 000 --target-speed 0 --open 3",
        """
        CPA              0.00 NM, a collision
        When             in 30.0 min
        Her way          stopped
        Relative way     180.0°, 12.0 kn
        To pass at 3 NM  030.0° to starboard, or 330.0° to port
        """,
    )


def test_a_ship_that_has_been_overtaken(prints):
    prints(
        "cpa --course 000 --speed 12 --bearing 143.1301 --range 5 --target-course 000 --target-speed 4 --open 1",
        """
        CPA              3.00 NM, bearing 090.0°
        When             30.0 min ago; she is opening
        Her way          000.0°, 4.0 kn
        Relative way     180.0°, 8.0 kn
        To pass at 1 NM  hold on
        """,
    )


def test_a_ship_in_company(prints):
    prints(
        "cpa --course 000 --speed 12 --bearing 090 --range 5 --target-course 000 --target-speed 12",
        """
        CPA           5.00 NM, bearing 090.0°
        When          she keeps her station
        Her way       000.0°, 12.0 kn
        Relative way  stopped
        """,
    )


def test_a_light_that_is_too_faint_for_its_height(navplot):
    rows = navplot("horizon --eye 9 --height 36 --nominal-range 10").out.splitlines()
    assert rows[-2:] == ["Luminous range        10.0 NM", "First seen at         10.0 NM"]
    assert len(navplot("horizon --eye 9").out.splitlines()) == 1


def test_a_compass_course_step_by_step(prints):
    prints(
        "compass 100T --variation 4W --deviation 1E",
        """
        True       100.0°
        Variation  4.0°W
        Magnetic   104.0°
        Deviation  1.0°E
        Compass    103.0°
        """,
    )


def test_only_a_check_of_the_compass_keeps_its_empty_keys(navplot):
    assert None not in navplot("compass 100T --variation 4W --format json").json.values()
    check = navplot("compass 088pgc --body Sun --time 2025-07-20T12:47:00 --position 43.2,-77.5 --format json").json
    assert check["deviation"] is None
