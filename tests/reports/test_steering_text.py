"""A course to steer, in full. Most of the triangles have sides of 3, 4 and 5 knots, whose angle is 36.9°."""

from pathlib import Path

import pytest
from pytest import approx

from navplot import InputError, current, reports

# An hour of stream to the east and an hour back.
STREAMS = "time,set,drift\n00:00,090,3\n01:00,270,3\n02:00,,\n"


def test_the_heading_for_a_track_with_its_time_and_its_compass(prints):
    prints(
        "steer --track 000 --speed 5 --set 090 --drift 3 --distance 6 --leeway 4S --variation 10W --deviation 2E "
        "--explain",
        """
        Heading          319.1° true, 329.1° magnetic, 327.1° compass
        Speed            5.0 kn
        Leeway           4° to starboard
        Set              090.0°
        Drift            3.0 kn
        Track            000.0°
        Speed made good  4.0 kn
        Distance         6.0 NM
        Time             1h30m

        the current sets 90.0° to starboard of the track
        across the track = drift × sin 90.0° = 3.00 kn; along it = drift × cos = +0.00 kn
        sin correction = across / speed = 3.00 / 5, so 36.9° into the current
        000.0° − 36.9° = 323.1°
        heading 319.1° with +4° of leeway is 323.1° through the water
        speed made good = speed × cos correction + along = 4.00 +0.00 = 4.00 kn
        """,
    )


def test_a_current_to_port_and_partly_fair(prints):
    """2 sin 60° is 1.73, which is 5 sin 20.3°, and 5 cos 20.3° is 4.69."""
    prints(
        "steer --track 350 --speed 5 --set 290 --drift 2 --leeway 4P --explain",
        """
        Heading          014.3° true
        Speed            5.0 kn
        Leeway           4° to port
        Set              290.0°
        Drift            2.0 kn
        Track            350.0°
        Speed made good  5.7 kn

        the current sets 60.0° to port of the track
        across the track = drift × sin 60.0° = 1.73 kn; along it = drift × cos = +1.00 kn
        sin correction = across / speed = 1.73 / 5, so 20.3° into the current
        350.0° + 20.3° = 010.3°
        heading 014.3° with -4° of leeway is 010.3° through the water
        speed made good = speed × cos correction + along = 4.69 +1.00 = 5.69 kn
        """,
    )


def test_the_track_from_a_heading_whose_leeway_passes_north(prints):
    prints(
        "steer --heading 350 --leeway 10S --speed 4 --set 270 --drift 3 --explain",
        """
        heading 350.0° with +10° of leeway is 000.0° through the water
                           Course    kn     N     W
        Through the water  000.0°  4.00  4.00
        Current            270.0°  3.00        3.00
        Sum                              4.00  3.00
        tan course = 3.00 / 4.00, so 323.1°
        √(4.00² + 3.00²) = 5.00 kn
        """,
        after=1,
    )


def test_the_current_from_the_two_ways(prints):
    prints(
        "steer --heading 180 --speed 4 --track 143.1301 --speed-made-good 5 --explain",
        """
                                     Course    kn     N     S     E
        Over the ground              143.1°  5.00        4.00  3.00
        Through the water, reversed  000.0°  4.00  4.00
        Sum                                                    3.00
        tan course = 3.00 / 0.00, so 090.0°
        √(0.00² + 3.00²) = 3.00 kn
        """,
        after=1,
    )


def test_the_way_through_the_water_for_a_speed_made_good(prints):
    prints(
        "steer --track 000 --speed-made-good 4 --set 270 --drift 3 --leeway 1S --explain",
        """
                           Course    kn     N     E
        Over the ground    000.0°  4.00  4.00
        Current, reversed  090.0°  3.00        3.00
        Sum                              4.00  3.00
        tan course = 3.00 / 4.00, so 036.9°
        √(4.00² + 3.00²) = 5.00 kn
        heading 035.9° with +1° of leeway is 036.9° through the water
        """,
        after=1,
    )


def test_a_strong_fair_current_has_two_answers(prints):
    """The current is 2 kn across and 3.46 along, and the boat has 1.5 kn left, to go with it or against it."""
    prints(
        "steer --track 000 --speed 2.5 --set 030 --drift 4",
        """
        Answer 1 of 2
        Heading          306.9° true
        Speed            2.5 kn
        Set              030.0°
        Drift            4.0 kn
        Track            000.0°
        Speed made good  5.0 kn

        Answer 2 of 2
        Heading          233.1° true
        Speed            2.5 kn
        Set              030.0°
        Drift            4.0 kn
        Track            000.0°
        Speed made good  2.0 kn
        """,
    )


def test_a_boat_that_is_just_held_has_no_track_and_no_time(prints):
    prints(
        "steer --heading 000 --speed 3 --set 180 --drift 3 --distance 5 --explain",
        """
        Heading          000.0° true
        Speed            3.0 kn
        Set              180.0°
        Drift            3.0 kn
        Track            —
        Speed made good  0.0 kn
        Distance         5.0 NM

                           Course    kn     N     S
        Through the water  000.0°  3.00  3.00
        Current            180.0°  3.00        3.00
        Sum
        """,
    )


def test_one_heading_through_a_tide_that_turns(prints):
    """Up-tide she would make only 4 kn."""
    Path("streams.csv").write_text(STREAMS)
    prints(
        "steer --from 0,0 --to '0 10N 0 0E' --speed 5 --depart 00:00 --streams streams.csv --earth sphere --variation "
        "5E --deviation 1W --leeway 2S",
        """
        Heading            358.0° true, 353.0° magnetic, 354.0° compass
        Speed              5.0 kn
        Leeway             2° to starboard
        Rhumb line         000.0°, 10.0 NM
        Through the water  10.0 NM
        Time               2h00m
        Arrival            02:00
        Off the line       3.0 NM to starboard at most
        Up-tide each hour  cannot be done: the streams would end with 2.0 NM still to go
        """,
    )


def test_a_crossing_in_slack_water_is_never_off_its_line(navplot):
    Path("streams.csv").write_text("time,set,drift\n00:00,000,0\n03:00,,\n")
    line = "steer --from 0,0 --to '0 10N 0 0E' --speed 5 --depart 00:00 --streams streams.csv --earth sphere"
    lines = navplot(f"{line} --variation 5E").out.splitlines()
    assert lines[0] == "Heading            000.0° true, 355.0° magnetic"
    assert lines[-2:] == ["Off the line       never", "Up-tide each hour  would take 2h00m, which is 0h00m more"]


def test_json_has_the_first_answer_and_then_all_of_them():
    triangles = current.solve(track=0, speed_kn=2.5, set=30, drift_kn=4)
    result = reports.triangle_report(triangles, distance_nm=10).as_dict()
    assert "earth" not in result
    assert result["duration_h"] == approx(10 / (12**0.5 + 1.5))
    assert [one["duration_h"] for one in result["solutions"]] == approx([10 / (12**0.5 + way) for way in (1.5, -1.5)])


def test_only_a_part_of_the_triangle_can_be_explained():
    with pytest.raises(InputError, match="part of the triangle"):
        reports.triangle_report(current.solve(track=0, speed_kn=5, set=90, drift_kn=3), explain="wind")
