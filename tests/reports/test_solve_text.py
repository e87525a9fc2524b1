"""Rhumb lines, great circles and tables in full, mostly on the sphere, where the figures can be worked by hand."""

import pytest
from pytest import approx

from navplot import InputError, crosscheck, great_circle, reports, rhumb, tables


def test_a_textbooks_answer_beside_the_exact_one_with_its_times(prints):
    """The d.long is 180′ over the cosine of 2°."""
    prints(
        "solve --from 0,0 --course 216.8699 --distance 300 --method plane --speed 10 --depart 08:00 --earth sphere",
        """
        Problem 1, from course and distance. Earth sphere, method plane.

        From       00°00.0′N 000°00.0′E
        To         04°00.0′S 003°00.1′W  (-4.000000, -3.001829)
        Course     216.9°
        Distance   300.0 NM
        d.lat      4°00.0′S = 240.0′S
        d.long     3°00.1′W = 180.1′W
        Departure  180.0 NM W
        Exact      to 04°00.0′S 003°00.1′W (0.04 NM from this)
        Speed      10.00 kn
        Time       1d 06h00m
        Departure  08:00
        Arrival    14:00
        """,
    )


@pytest.mark.parametrize(
    ("question", "exact"),
    # On WGS84 a degree of the equator is 60.108 NM, and the first of the meridian 59.705.
    [
        ("--from 60,0 --course 090 --distance 30 --earth sphere", "the same"),
        ("--from 0,0 --to 0,1", "60.1 NM (this is -0.11 NM off)"),
        ("--from 0,0 --to 1,1", "course 045.2° (this is -0.19° off), 84.7 NM (this is +0.13 NM off)"),
    ],
)
def test_only_what_differs_from_the_exact_answer_is_told(navplot, question, exact):
    assert navplot(f"solve {question} --method plane").out.splitlines()[-1] == f"Exact      {exact}"


def test_a_question_that_only_the_textbook_can_answer(navplot):
    # A mile to the minute reaches 1° with 60 NM. On WGS84 in 80° that takes 60.3.
    line = "solve --from 80,0 --distance 60.1 --dlat 1 --method plane"
    assert "Exact      the exact method has no answer" in navplot(line).out
    solution = navplot(f"{line} --format json").json["solutions"][0]
    assert (solution["exact"], solution["error"]) == (None, None)


def test_a_leg_of_no_length_has_a_course_only_if_one_was_given(prints, navplot):
    prints(
        "solve --from 0,0 --to 0,0",
        """
        From       00°00.0′N 000°00.0′E
        To         00°00.0′N 000°00.0′E  (0.000000, 0.000000)
        Course     none
        Distance   0.0 NM
        d.lat      0°00.0′N
        d.long     0°00.0′E
        Departure  0.0 NM
        """,
        after=1,
    )
    assert "Course     045.0°" in navplot("solve --from 0,0 --course 45 --distance 0").out


def test_two_answers_are_numbered(prints):
    prints(
        "solve --from 0,0 --distance 100 --dlat 1.3333333333 --earth sphere",
        """
        Problem 3, from distance and latitude. Earth sphere, method exact.

        Answer 1 of 2
        From       00°00.0′N 000°00.0′E
        To         01°20.0′N 001°00.0′E  (1.333333, 1.000090)
        Course     036.9°
        Distance   100.0 NM
        d.lat      1°20.0′N = 80.0′N
        d.long     1°00.0′E = 60.0′E
        Departure  60.0 NM E

        Answer 2 of 2
        From       00°00.0′N 000°00.0′E
        To         01°20.0′N 001°00.0′W  (1.333333, -1.000090)
        Course     323.1°
        Distance   100.0 NM
        d.lat      1°20.0′N = 80.0′N
        d.long     1°00.0′W = 60.0′W
        Departure  60.0 NM W
        """,
    )


def test_the_working_and_the_checks_come_only_when_asked_for():
    answer = rhumb.solve(0, 0, course=90, distance_nm=60)
    plain = reports.solve_report(answer).as_dict()
    assert "checks" not in plain
    assert "working" not in plain["solutions"][0]
    full = reports.solve_report(answer, explain=True, checks=crosscheck.check_leg(answer.solutions[0]).checks)
    assert full.as_dict()["passed"] is True
    assert full.as_dict()["solutions"][0]["working"] in str(full)
    assert str(full).endswith("checks passed.")


def test_plane_sailing(prints):
    prints(
        "solve --course 036.8699 --distance 50",
        """
        Plane sailing, with a mile to the minute.

        Course     036.9°
        Distance   50.0 NM
        d.lat      0°40.0′N
        Departure  30.0 NM E
        """,
    )


def test_parallel_sailing_cannot_tell_the_hemisphere(prints, navplot):
    prints(
        "solve --dlon 1 --departure 30",
        """
        Parallel sailing, with a mile to the minute.

        Course     090.0°
        Distance   30.0 NM
        d.lat      0°00.0′N
        d.long     1°00.0′E = 60.0′E
        Departure  30.0 NM E
        Latitude   60°00.0′N or S
        """,
    )
    assert navplot("solve --from 60N --departure 30W").out.endswith("Latitude   60°00.0′N\n")
    assert navplot("solve --from 60N --dlon 1").out.endswith("Latitude   60°00.0′N\n")


def test_mid_latitude_sailing(prints):
    prints(
        "solve --from 59N --course 036.8699 --distance 150",
        """
        Mid-latitude sailing, with a mile to the minute.

        Course        036.9°
        Distance      150.0 NM
        d.lat         2°00.0′N = 120.0′N
        d.long        3°00.0′E = 180.0′E
        Departure     90.0 NM E
        Mid-latitude  60°00.0′N
        """,
    )


def test_plane_sailings_two_answers_and_their_working():
    legs = rhumb.plane_sailing(distance_nm=50, dlat=40 / 60)
    report = reports.plane_report(legs, explain=True)
    assert "Answer 2 of 2" in str(report)
    assert all(solution["working"] in str(report) for solution in report.as_dict()["solutions"])
    assert [row["departure_nm"] for row in report.rows()] == approx([30, -30])
    assert not {"given", "working"} & set(reports.plane_report(legs).as_dict()["solutions"][0])


def test_a_quarter_circle_to_its_vertex(prints):
    """The tangent of the latitude is the sine of the longitude. The rhumb line has 3029.9 meridional parts."""
    prints(
        "solve --from 0,0 --to 45,90 --great-circle --earth sphere --meridian 45 --meridian 30 --explain",
        """
        Great-circle sailing. Earth sphere.

        From            00°00.0′N 000°00.0′E
        To              45°00.0′N 090°00.0′E
        Initial course  045.0°
        Final course    090.0°
        Distance        5400.0 NM
        Vertex          45°00.0′N 090°00.0′E, 5400.0 NM from the start, on the way
        Rhumb line      060.7°, 5517.7 NM

          Meridian   Latitude  Course  Run NM
        030°00.0′E  26°33.9′N  052.2°  2353.9
        045°00.0′E  35°15.9′N  060.0°  3284.1

        L1 00°00.0′N, L2 45°00.0′N, d.long 90°00.0′E
        cos D = sin L1 sin L2 + cos L1 cos L2 cos d.long
              = 0.00000 × 0.70711 + 1.00000 × 0.70711 × 0.00000 = 0.00000
        D = 90.0000° = 5400.0 NM
        cos C = (sin L2 − sin L1 cos D) / (cos L1 sin D)
              = 0.70711 / 1.00000, so C = N45.0°E = 045.0°
        cos Lv = cos L1 sin C = 1.00000 × 0.70711, so the vertex is in 45°00.0′N
        cos d.long to the vertex = tan L1 / tan Lv = 0.00000 / 1.00000, so 90°00.0′E, in 090°00.0′E
        At 030°00.0′E: tan L = tan Lv cos d.long from the vertex = 1.00000 × 0.50000, so 26°33.9′N
        At 045°00.0′E: tan L = tan Lv cos d.long from the vertex = 1.00000 × 0.70711, so 35°15.9′N
        """,
    )


def test_the_working_of_a_great_circle_westward_from_a_latitude(navplot):
    """cos D is ¼ + ¾ × ½ = ⅝, and tan Lv is tan 30° / cos 30° = ⅔."""
    out = navplot("solve --from 30,10 --to=30,-50 --great-circle --earth sphere --meridian 0 --explain").out
    assert out.splitlines()[-9:] == [
        "L1 30°00.0′N, L2 30°00.0′N, d.long 60°00.0′W",
        "cos D = sin L1 sin L2 + cos L1 cos L2 cos d.long",
        "      = 0.50000 × 0.50000 + 0.86603 × 0.86603 × 0.50000 = 0.62500",
        "D = 51.3178° = 3079.1 NM",
        "cos C = (sin L2 − sin L1 cos D) / (cos L1 sin D)",
        "      = 0.18750 / 0.67604, so C = N73.9°W = 286.1°",
        "cos Lv = cos L1 sin C = 0.86603 × 0.96077, so the vertex is in 33°41.4′N",
        "cos d.long to the vertex = tan L1 / tan Lv = 0.57735 / 0.66667, so 30°00.0′W, in 020°00.0′W",
        "At 000°00.0′E: tan L = tan Lv cos d.long from the vertex = 0.66667 × 0.93969, so 32°03.9′N",
    ]


def test_a_composite_track_in_the_south_and_west(prints):
    """From 30° to a limit of 45°, cos D is 1/√2 and cos d.long is 1/√3."""
    prints(
        "solve --from=-30,0 --to=-30,-120 --great-circle --earth sphere --limit-lat 45S --meridian=-45 "
        "--meridian=-60 --meridian=-75 --explain",
        """
        Composite sailing. Earth sphere.

        From             30°00.0′S 000°00.0′E
        To               30°00.0′S 120°00.0′W
        Initial course   234.7°
        Final course     305.3°
        Distance         5846.7 NM
        Joins the limit  45°00.0′S 054°44.1′W, after 2700.0 NM
        Leaves it        45°00.0′S 065°15.9′W, after 446.7 NM more
        Great circle     5830.8 NM
        Rhumb line       270.0°, 6235.4 NM

          Meridian   Latitude  Course  Run NM
        045°00.0′W  44°35.1′S  263.1°  2285.0
        060°00.0′W  45°00.0′S  270.0°  2923.3
        075°00.0′W  44°35.1′S  276.9°  3561.7

        Each great circle has its vertex on the limit, Lv 45°00.0′S, which makes a right angle there.
        cos d.long = tan L1 / tan Lv = -0.57735 / -1.00000, so 54°44.1′W
        cos D = sin L1 / sin Lv = -0.50000 / -0.70711, so 2700.0 NM
        sin C = cos Lv / cos L1 = 0.70711 / 0.86603, so the initial course is 234.7°
        cos d.long = tan L2 / tan Lv = -0.57735 / -1.00000, so 54°44.1′W
        cos D = sin L2 / sin Lv = -0.50000 / -0.70711, so 2700.0 NM
        sin C = cos Lv / cos L2 = 0.70711 / 0.86603, so the final course is 305.3°
        Along the parallel: d.long × cos Lv = 631.7 × 0.70711 = 446.7 NM
        In all: 2700.0 + 446.7 + 2700.0 = 5846.7 NM
        """,
    )


@pytest.mark.parametrize(("ends", "courses"), [((45, 0, 30, 90), (90, 125.26)), ((30, 90, 45, 0), (305.26, 270))])
def test_an_end_on_the_limit_has_the_course_of_the_parallel(ends, courses):
    result = reports.great_circle_report(great_circle.between(*ends, earth="sphere"), limit_lat=45).as_dict()
    assert (result["initial_course"], result["final_course"]) == approx(courses, abs=0.01)
    assert "working" not in result


def test_a_limit_that_is_not_reached_and_a_working_on_another_earth(navplot):
    out = navplot("solve --from 0,0 --to 30,30 --great-circle --limit-lat 45N --explain").out
    assert "NM from the start, beyond the end\nLimit           the great circle keeps within 45°00.0′N\n" in out
    assert out.endswith("This working is on the sphere, so it differs a little from the answer on wgs84.\n")


@pytest.mark.parametrize(
    ("end", "last_line"),
    [
        ("0,30", "      = 0.00000 / 0.50000, so C = N90.0°E = 090.0°"),
        ("30,0", "      = 0.50000 / 0.50000, so C = N0.0°E = 000.0°"),
        ("90,30", "There is no spherical triangle to work: the ends coincide, or one is a pole."),
        ("0,0", "There is no spherical triangle to work: the ends coincide, or one is a pole."),
    ],
)
def test_a_working_stops_where_there_is_no_vertex_or_no_triangle(navplot, end, last_line):
    assert (
        navplot(f"solve --from 0,0 --to {end} --great-circle --explain --earth sphere").out.splitlines()[-1]
        == last_line
    )


def test_meridians_that_are_missed_are_counted_and_the_rest_are_the_rows(warned):
    circle = great_circle.between(0, 0, 45, 90, earth="sphere")
    report, warnings = warned(reports.great_circle_report, circle, meridians=[-20, 45, 100])
    assert warnings == ["the leg does not cross 020°00.0′W and 1 more"]
    assert [row["lon"] for row in report.rows()] == [45]
    assert [row["distance_nm"] for row in reports.great_circle_report(circle).rows()] == approx([5400])


def test_parts_to_the_pole_with_both_approximations(prints):
    """The parts are 3437.747 ln tan(45° + φ/2), and the secant rule takes 1800′ over the cosine of the row before."""
    prints(
        "table --earth sphere --start 30 --stop 90 --step 30 --secant --delambre",
        """
        Meridional parts in minutes of the equator. Earth sphere.

         Latitude  Meridional parts  Difference  Secant rule  Secant error  Delambre  Delambre error
        30°00.0′N          1888.375                                         1888.375        0.000000
        60°00.0′N          4527.368    2638.992     2078.461      -560.531  4527.368        0.000000
        90°00.0′N          infinite    infinite     3600.000      infinite  infinite
        """,
    )


def test_a_page_holds_ten_degrees(prints):
    prints(
        "table --earth sphere --start '8 59' --stop '10 00' --step 0.5083333333333333 --page",
        """
                  8°     9°
        29.5′         572.1
          59′  541.2

              10°
        0′  603.1
        """,
        after=1,
    )


def test_southern_degrees_have_pages_of_their_own(prints):
    prints(
        "table --earth sphere --start=-10.5 --stop 0.5 --step 5.5 --page",
        """
               0°
        30′  30.0

               5°S
        0′  -300.4

               10°S
        30′  -633.6
        """,
        after=1,
    )


def test_a_page_as_rows_has_all_its_degrees_across():
    table = tables.parts(9, 10, 0.5, earth="sphere")
    first, second = reports.table_report(table, page=True).rows()
    assert (first["minutes"], first["9°"], first["10°"]) == approx((0, 542.2, 603.1), abs=0.05)
    assert (second["minutes"], second["10°"]) == (30, None)
    assert len(list(reports.table_report(table).rows())) == 3


def test_a_traverse_table_ends_at_360(prints):
    prints(
        "table traverse --start 330 --stop 360 --step 30 --distance 10",
        """
        Traverse table in NM. Earth wgs84.

        Course  Distance  d.lat  Departure
        330.0°      10.0    8.7       -5.0
        360.0°      10.0   10.0        0.0
        """,
    )


@pytest.mark.parametrize(
    ("table", "last_angle"),
    [
        ("traverse --start 30 --stop 30.1 --step 0.1", "030.1°"),
        ("traverse --start 30 --stop 30.01 --step 0.01", "030.01°"),
        ("traverse --start 359.5 --stop 359.5", "359.5°"),
        ("--start 30 --stop 30.001 --step 0.001", "30°00.06′N"),
        ("--start 30 --stop 30.0001 --step 0.0001", "30°00.006′N"),
        ("--start 30 --stop 30.000001 --step 0.000001", "30°00.0001′N"),
    ],
)
def test_an_angle_has_the_decimals_that_its_step_needs(navplot, table, last_angle):
    assert navplot(f"table {table}").out.splitlines()[-1].split()[0] == last_angle


def test_the_length_of_a_degree(prints):
    prints(
        "table degrees --earth sphere --start 0 --stop 60 --step 60 --unit km",
        """
        Length of a degree in km. Earth sphere.

         Latitude  Degree of latitude  Degree of longitude
        00°00.0′N             111.120              111.120
        60°00.0′N             111.120               55.560
        """,
    )


def test_only_parts_can_be_a_page():
    with pytest.raises(InputError, match="only a table of meridional parts"):
        reports.table_report(tables.degrees(), page=True)


@pytest.mark.parametrize(("minutes", "area"), [(3.1, "9.61000"), (3.2, "10.24")])
def test_a_small_area_has_more_decimals(minutes, area):
    side = minutes / 60
    report = reports.polygon_report(rhumb.polygon([0, 0, side, side], [0, side, side, 0], earth="sphere"))
    assert str(report).startswith(f"Area       {area} square NM")
    assert not [key for key in report.as_dict() if key.startswith("_")]
    assert report.as_dict()["perimeter_nm"] == approx(4 * minutes, abs=1e-4)


def test_a_point_on_mercator_and_one_that_is_not(navplot):
    assert navplot("project 60N,10E 90N,0E --earth sphere", status=1).out.splitlines() == [
        "Projection mercator. Earth sphere.",
        "",
        "centre_lon  0",
        "true_lat    0",
        "",
        "Position                 x NM      y NM  Meridian  Parallel      Area  Angle °",
        "60°00.0′N 010°00.0′E  600.000  4527.368  2.000000  2.000000  4.000000    0.000",
        "90°00.0′N 000°00.0′E        —         —         —         —         —        —",
    ]


def test_a_polar_net_in_millimetres(prints):
    """The equator lies a diameter of the Earth from the pole: 40,003.2 km over π."""
    prints(
        "project --net 90 --projection stereographic --area 0,-180,90,180 --earth sphere --scale 100M",
        """
        Projection stereographic. Earth sphere. x is east and y north, in mm.

        Line        Shape         Centre  Radius  Through
        00°00.0′N   circle    0.00, 0.00  127.33  0.00, 127.33; 0.00, 127.33
        90°00.0′N   point                         0.00, 0.00
        180°00.0′W  straight                      0.00, 127.33; 0.00, 0.00
        090°00.0′W  straight                      -127.33, 0.00; 0.00, 0.00
        000°00.0′E  straight                      0.00, -127.33; 0.00, 0.00
        090°00.0′E  straight                      127.33, 0.00; 0.00, 0.00
        180°00.0′E  straight                      0.00, 127.33; 0.00, 0.00
        """,
    )


def test_a_net_with_curves_in_miles(prints):
    prints(
        "project --net 30 --projection sinusoidal --area 0,-30,30,30 --earth sphere",
        """
        Projection sinusoidal. Earth sphere. x is east and y north, in NM.

        Line        Shape     Through
        00°00.0′N   straight  -1800.00, 0.00; 1800.00, 0.00
        30°00.0′N   straight  -1558.85, 1800.00; 1558.85, 1800.00
        030°00.0′W  curve     -1800.00, 0.00; -1558.85, 1800.00
        000°00.0′E  straight  0.00, 0.00; 0.00, 1800.00
        030°00.0′E  curve     1800.00, 0.00; 1558.85, 1800.00
        """,
    )


def test_a_nets_json_has_its_unit_in_its_keys(navplot):
    """The cone that touches in 45° has its apex one radius of the Earth from there."""
    line = "project --net 45 --projection tangent-conic --area 30,-45,60,45 --earth sphere --format json"
    for scale, unit, per_nm in (("", "nm", 1), ("--scale 18520000", "mm", 0.1)):
        parallel, meridian, *_ = navplot(f"{line} {scale}").json["lines"]
        radius = 3437.747 * per_nm
        centre = (parallel[f"centre_x_{unit}"], parallel[f"centre_y_{unit}"])
        assert (*centre, parallel[f"radius_{unit}"]) == approx((0, radius, radius), abs=1e-3)
        # The parallel's end has turned through 45° × sin 45° about the apex.
        assert parallel[f"points_{unit}"][-1] == approx([0.52725 * radius, 0.15029 * radius], rel=1e-4)
        assert (meridian[f"centre_x_{unit}"], meridian[f"radius_{unit}"]) == (None, None)


def test_the_list_of_projections_says_which_take_an_ellipsoid():
    rows = {line.split()[0]: line for line in str(reports.projections_report()).splitlines() if line}
    assert ("  any  " in rows["mercator"], "  sphere only  " in rows["gnomonic"]) == (True, True)


def test_failed_checks_are_counted():
    outcome = crosscheck.check_leg(rhumb.between(0, 0, 1, 1))
    failed = type(outcome.checks[0])(**vars(outcome.checks[0]) | {"worst_error": 5.0})
    report = reports.check_report(type(outcome)(outcome.earth, (failed, *outcome.checks)))
    assert report.as_dict()["passed"] is False
    assert [row["passed"] for row in report.rows()] == [False, *[True] * len(outcome.checks)]
    _, _, _, first, second, *_, verdict = str(report).splitlines()
    assert (first.split()[-1], second.split()[-1]) == ("FAILED", "ok")
    assert verdict == f"1 of {len(outcome.checks) + 1} checks failed."
