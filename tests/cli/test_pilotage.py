"""What fix, cpa, horizon, steer and compass say, for cases that can be worked in the head. Most are 3, 4, 5."""

import math
from pathlib import Path

import pytest
from pytest import approx

NARROW, WIDE = math.degrees(math.atan2(3, 4)), math.degrees(math.atan2(4, 3))
AHEAD = f"cpa --course 0 --speed 10 --bearing {NARROW} --range 5"
MARK = f"fix --bearing {NARROW} --range 5 --course 0"
STREAM = "steer --from 0,0 --to 0.1,0 --speed 5 --streams s.csv --earth sphere --depart"


@pytest.fixture
def run(navplot):
    Path("s.csv").write_text("time,set,drift\n0600,270,3\n0700,270,3\n")
    return navplot


@pytest.mark.parametrize(
    ("line", "lines"),
    [
        (
            f"{AHEAD} --target-course 180 --target-speed 10",
            "CPA 3.00 NM, bearing 090.0°|When in 12.0 min|Her way 180.0°, 10.0 kn|Relative way 180.0°, 20.0 kn",
        ),
        (f"{AHEAD} --target-course 0 --target-speed 30", "When 12.0 min ago; she is opening"),
        (f"{AHEAD} --target-course 0 --target-speed 10", "When she keeps her station|Relative way stopped"),
        (f"{AHEAD} --target-course 0 --target-speed 0 --open 2", "Her way stopped|To pass at 2 NM hold on"),
        (f"{AHEAD} --target-course 270 --target-speed 7.5", "CPA 0.00 NM, a collision|When in 24.0 min"),
        (f"{AHEAD} --target-course 270 --target-speed 10", "She crosses 1.00 NM ahead"),
        (f"{AHEAD} --target-course 270 --target-speed 6", "She crosses 1.00 NM astern"),
        (f"{AHEAD} --bearing 90 --range 3 --time 15min", "CPA 3.00 NM, bearing 090.0°|Her way 180.0°, 6.0 kn"),
        (
            "cpa --course 10 --speed 10 --bearing 0R --range 4 --target-course 0 --target-speed 0 --open 2",
            "To pass at 2 NM 040.0° to starboard, or 340.0° to port",
        ),
        (f"{MARK} --speed 8", "Distance off 5.00 NM|Abeam 3.00 NM to starboard, in 4.00 NM (30.0 min)"),
        (
            f"fix --bearing {180 + NARROW} --range 5 --course 0 --speed 8",
            "Abeam 3.00 NM to port, 4.00 NM (30.0 min) ago",
        ),
        ("fix --bearing 90 --range 5 --course 0", "Abeam 5.00 NM to starboard, now"),
        ("fix --bearing 0 --range 5 --course 0", "Abeam 0.00 NM as it lies dead ahead, in 5.00 NM"),
        (f"{MARK} --speed 8 --set 270 --drift 6", "Abeam 6.00 NM to starboard, in 5.00 NM (30.0 min)"),
        (
            f"{MARK} --explain",
            "distance abeam = 5.00 × sin 36.9° on the bow = 3.00 NM|run to abeam = 5.00 × cos 36.9° = 4.00 NM",
        ),
        (
            f"fix --bearing {NARROW} --bearing 90 --course 0 --run 4",
            "Off at the first bearing 5.00 NM|Distance off 3.00 NM",
        ),
        (
            f"fix --mark 0:04N,0:03E --bearing {NARROW} --mark 0:04N,0E --bearing 0 --earth sphere --explain",
            "Fix 00°00.00′N 000°00.00′E|Angle of cut 36.9°|00°04.0′N 000°03.0′E 036.9° 5.00|"
            "00°04.0′N 000°00.0′E 000.0° 4.00|Earth sphere.|"
            "distance off the first mark = 3.00 × sin 90.0° / sin 36.9° = 5.00 NM",
        ),
        (
            f"fix --mark 0:04N,0:03E --bearing {NARROW} --range 5 --mark 0:04N,0E --bearing 0 --range - --explain",
            "bearing 1: lay off 216.9° from its mark|range 1: draw a circle of 5.00 NM about its mark",
        ),
        (
            "fix --mark 0N,0:03W --range 5 --mark 0N,0:03E --range 5 --position 1S,0E --earth sphere --explain",
            "Fix 00°04.00′S 000°00.00′E|Angle of cut 73.7°|"
            "the ship is 5.00 NM from the first mark, 53.1° to one side of that line",
        ),
        (
            "horizon --eye 4 --height 25 --factor 2 --nominal-range 12",
            "Your horizon 4.0 NM|The object's horizon 10.0 NM|Geographic range 14.0 NM|First seen at 12.0 NM",
        ),
        (
            "steer --track 0 --speed 5 --set 90 --drift 3 --distance 6 --leeway 3P --variation 5W --deviation 1E",
            "Heading 326.1° true, 331.1° magnetic, 330.1° compass|Leeway 3° to port|Speed made good 4.0 kn|Time 1h30m",
        ),
        ("steer --track 0 --distance 8 --time 2h --set 90 --drift 3", "Heading 323.1° true|Speed 5.0 kn"),
        ("compass 100G --gyro-error 2W", "True 098.0°|Gyro 100.0°"),
        ("compass 100T --gyro-error 2W --variation 10E", "True 100.0°|Magnetic 090.0°|Gyro 102.0°"),
        ("compass 100C --true 95 --variation 7W", "Deviation 2.0°E|Error 5.0°W"),
    ],
)
def test_each_line(run, line, lines):
    result = run(line)
    shown = {" ".join(row.split()) for row in result.out.splitlines()}
    assert (set(lines.split("|")) - shown, result.err) == (set(), ""), result.out


def test_the_opening_courses_have_their_sides(run):
    line = "cpa --course 10 --speed 10 --bearing 10 --range 8 --target-course 0 --target-speed 0 --open 2 --at-range 4"
    found = run(f"{line} --format json").json
    assert (found["starboard_course"], found["port_course"]) == approx((40, 340))


def test_a_ship_set_astern_never_has_the_mark_abeam(run):
    for set_ in (180, 143.5):  # Her track is 180°, and then 090.5°.
        assert "Abeam" not in run(f"{MARK} --speed 4 --set {set_} --drift 5").out


def test_a_crossing_of_streams(run):
    found = run(f"{STREAM} 2026-06-01T06:15 --variation 10W --format json").json
    assert (found["heading"], found["duration_h"]) == approx((NARROW, 1.5), abs=1e-4)
    assert (found["departure"][11:16], found["eta"][11:16]) == ("06:15", "07:45")
    assert found["magnetic_heading"] == approx(NARROW + 10, abs=1e-4)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("compass 100G --variation 5W", "no gyro error is given"),
        ("compass 100G --true 111", "seldom so far out"),
        ("compass 100G --true 110", ""),
        ("fix --mark 0,0 --bearing 0 --mark 0,0.1 --bearing 29.5", "cut at only 29.5°"),
        ("fix --mark 0,0 --bearing 0 --mark 0,0.1 --bearing 30", ""),
        ("fix --mark 0,0.1 --range 6 --mark 0.1,0 --range 6 --mark 0,-0.1 --range 9", "observations disagree"),
    ],
)
def test_a_doubt(run, line, said):
    err = run(line).err
    assert said in err and bool(said) == bool(err)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("cpa --course 0 --bearing 10 --range 4", "our own"),
        (f"{AHEAD} --target-course 10", "twice, with --time"),
        (f"{AHEAD} --bearing 10 --range 4", "twice, with --time"),
        ("horizon", "give --eye"),
        ("fix --mark 0,0 --bearing 10", "1 marks and 1 bearings"),
        ("fix --mark 0,0 --mark 1,1 --bearing 10 --bearing 20 --bearing 30", "2 marks and 3 bearings"),
        ("fix --bearing 10 --bearing 50 --run 2", "needs one --course"),
        ("fix --bearing 10 --bearing 50 --run 2 --course 0 --course 5", "needs one --course"),
        (f"{MARK} --run 2", "taken together"),
        (f"{MARK} --variation auto", "position of the --mark"),
        ("steer --to 0,0 --speed 5 --set 0 --drift 1", "--to needs --from"),
        ("steer --track 0 --time 1h --set 0 --drift 1", "needs a distance"),
        ("steer --from 0,0 --to 1,1 --speed 5 --streams s.csv", "--depart"),
        ("compass 100T --true 95", "as the compass showed it"),
        ("compass 100C --body Sun --position 0,0", "needs --position, and --time"),
        ("plan 0,0 95N,0E", "position 2:"),
    ],
)
def test_a_refusal(run, line, said):
    assert said in run(line, status=2).err
