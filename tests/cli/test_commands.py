"""The commands as a user runs them: their JSON keys, text and exit status."""

import csv
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from navplot.app import COMMANDS

LEG = "start_lat start_lon end_lat end_lon course distance_nm dlat dlon departure_nm"
BOWDITCH = 'solve --from "32 14.7N 66 28.9W" --to "36 58.7N 75 42.2W"'


@pytest.mark.parametrize(
    ("line", "keys", "listed", "item_keys"),
    [
        ("solve --from -33.9,151.2 --to -33.9,151.2", "problem earth", "solutions", LEG),
        ("table --stop 90", "earth", "rows", "lat meridional_parts difference"),
        ("table degrees --step 30", "earth unit", "rows", "lat degree_of_latitude degree_of_longitude"),
        ("table traverse", "earth", "rows", "course dlat_nm departure_nm"),
        (
            "dr --from 0,0 --course 90 --distance 5",
            "earth end_lat end_lon course_made_good distance_made_good_nm",
            "legs",
            "course distance_nm",
        ),
        (
            "steer --track 95 --speed 12 --set 170 --drift 2.5",
            "heading track speed_kn speed_made_good_kn set drift_kn",
            "solutions",
            "heading",
        ),
        ("plan -33.9,152 -30,160", "earth distance_nm comparison", "legs", "course distance_nm sailing eta"),
        ("plan -33.9,152 -30,160", "earth", "waypoints", "name lat lon"),
        (
            "project 50,0 --projection albers",
            "earth parameters",
            "points",
            "x_nm y_nm scale_meridian scale_parallel scale_area angular_distortion",
        ),
        ("projections", "", "projections", "name"),
        ("projections --area -10,0,10,20", "by", "projections", "name distance_error"),
        ("fix --from 0,0 --to 1,1 --points 3", "earth", "points", "lat lon distance_nm"),
        ("check --cases 2", "earth passed", "checks", "name worst_error tolerance"),
    ],
)
def test_every_format_of_every_result(navplot, line, keys, listed, item_keys):
    result = navplot(line + " --format json").json
    assert set(keys.split()) <= result.keys()
    assert set(item_keys.split()) <= result[listed][0].keys()
    header, *rows = csv.reader(navplot(line + " --format csv").out.splitlines())
    assert rows
    assert {len(row) for row in rows} == {len(header)}
    assert not {"nan", "None", "inf"} & set(navplot(line).out.split() + [cell for row in rows for cell in row])


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(navplot, command):
    text = navplot(f"{command} --help").out
    assert f"  navplot {command}" in text.partition("\n")[2]
    assert not re.search(r"<\w|None", text)


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("solve --from 0,0 --course 45 --distance 10000", 1, "7637.6 NM"),
        ("solve --from '102 54N 1E' --to 0,0", 2, "--from: .*swapped"),
        ("solve --from 0,0 --course 45", 2, "exactly two"),
        ("solve --from 50 30N 4 15W", 2, "quotation marks"),
        ("solve --from 0,0 --to 1,1 --format xml", 2, "text, json, csv"),
        ("solve --from 0,0 --to 90,0 --plot a.png", 1, "pole"),
        ("table --step 0", 2, "greater than 0"),
        ("table traverse --secant", 2, "does not go with"),
        ("dr --from 0,0 --course 90 --speed -5 --time 1h", 2, "--speed: .*negative"),
        ("steer --track 0 --speed 1 --set 90 --drift 2", 1, "too strong"),
        ("plan 10,20 -10,-160 --great-circle", 1, "antipodes"),
        ("plan missing.gpx", 2, "missing.gpx: cannot be read"),
        ("plan .", 2, "cannot be read"),
        ("plan 49 50N 5 12W 40N 60W", 2, "quotation marks"),
        ("plot 49.5 -6 40 -60", 2, "quotation marks"),
        ("plan 0,0", 2, "two positions"),
        ("plan 0,0 1,1 2,2 --speed 6,5", 2, "one speed or two"),
        ("plan 0,0 1,1 -o route.doc", 2, "does not tell the format"),
        ("plan 0,0 1,1 -o no/route.gpx", 2, "folder does not exist"),
        ("plot 0,0 1,1 -o chart.doc", 2, ".png or .svg or .pdf"),
        ("plot 0,0 1,1 --area 10,0,5,5", 2, "S,W,N,E"),
        ("project 0,170 --projection orthographic --earth sphere", 1, "not on this map"),
        ("fix --from 0,0 --course 45 --from 0,1 --course 45", 1, "parallel"),
        ("sail", 2, "No such command"),
    ],
)
def test_a_failure_is_one_line_with_its_cause(navplot, line, status, words):
    assert re.fullmatch(f"navplot: .*{words}.*\n", navplot(line, status=status).err)


@pytest.mark.parametrize("line", ["plan -", "dr - --from 0,0", "solve --input -"])
def test_a_binary_file_gets_one_line(navplot, line):
    assert re.fullmatch("navplot: .*a binary file.*\n", navplot(line, status=2, stdin=bytes(range(256)) * 8).err)


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("solve --from -1,-2 --course 45 --dlat 30 --explain --earth=sphere", 0),
        ("solve --from 1,2 --to 3,4 --method", 2),
        ("plan -10,-20 --speed 6 -- -11,-21 -12,-21", 0),
        ("cpa --course 0 --speed 12 --bearing 40 --range 10 --bearing 39 --range 8 --time 6min", 0),
        ("compass 100C --variation 5W", 0),
        ("compass --variation 5W", 2),
        ("compass 100 200", 2),
        ("sheet --paper A3", 2),
        ("projections", 0),
    ],
)
def test_the_parser_takes_negative_numbers_and_refuses_an_incomplete_line(navplot, line, status):
    result = navplot(line, status=status)
    assert bool(result.out) == (status == 0)
    assert result.err.startswith("navplot: ") == (status == 2)


def test_no_answer_is_json_too(navplot):
    result = navplot("solve --from 50,0 --distance 1400 --dlon 40 --earth sphere --format json", status=1).json
    assert (result["problem"], result["solutions"]) == (6, [])
    assert "1484.1" in result["reason"]


def test_a_textbook_method_shows_its_error_and_its_working(navplot):
    text = navplot(BOWDITCH + " --method mercator --explain").out
    for words in (
        "538.2 NM",
        "537.3 NM",
        "d.lat 284.0′N",
        "2377.1N",
        "DMP 343.7N",
        "d.long 553.3′W",
        "N58.2°W = 301.8°",
    ):
        assert words in text
    (found,) = navplot(BOWDITCH + " --method mercator --format json").json["solutions"]
    assert found["error"]["distance_nm"] == approx(538.2 - 537.3, abs=0.1)


@pytest.mark.parametrize("method", ["exact", "mercator", "mid-latitude", "plane"])
@pytest.mark.parametrize(
    "given",
    [
        "--course 90 --distance 60",
        "--course 0 --dlat 1",
        "--distance 900 --dlat -9",
        "--to 90,0",
        "--to 5,0",
        "--course 45 --to-lat 90",
        "--course 45 --dlon 3",
        "--distance 900 --dlon 9",
    ],
)
def test_the_working_of_every_kind_of_leg_ends_in_its_figures(navplot, given, method):
    for found in navplot(f"solve --from 5,0 {given} --method {method} --explain --format json").json["solutions"]:
        assert f"{found['distance_nm']:.1f}" in found["working"] or not found["distance_nm"]
        assert "nan" not in found["working"]


def test_a_page_has_degrees_across_and_minutes_down(navplot):
    rows = [
        line.split()
        for line in navplot("table --start 50 --stop '59 59' --page --earth clarke1880").out.splitlines()[2:]
    ]
    assert (len(rows), rows[0][-1], rows[56][0], rows[56][-1]) == (61, "59°", "55′", "4497.1")


def test_a_log_with_a_deviation_card(navplot):
    Path("card.csv").write_text("heading,deviation\n000,1E\n090,2W\n180,0\n")
    log = b"time,course,speed\n2300,090,30\n0100,,\n"
    result = navplot(
        "dr - --from 0,0 --variation 2E --deviation card.csv --at 0000 --at 3h --earth sphere --format json", stdin=log
    ).json
    assert [position["lon"] for position in result["positions"]] == approx([0, 0.5, 1, 1.5])


def test_arrival_times_cross_into_summer_time(navplot):
    line = "plan 0,0 0,2 --earth sphere --speed 10 --depart '2026-03-28 20:00' --timezone Europe/London"
    assert navplot(line + " --format json").json["legs"][0]["eta"] == "2026-03-29T09:00:00+01:00"
    assert "2026-03-29 09:00+01:00" in navplot(line).out


def test_speeds_and_stays_belong_to_the_users_waypoints_when_legs_are_cut(navplot):
    line = "plan 49.5,-6 Offing=42,-50 35,-60 --great-circle --speed 10,20,30 --stay Offing=1d --format json"
    assert "3 speeds for 2 legs" in navplot(line, status=2).err
    plan = navplot(line.replace("10,20,30", "10 --speed 20")).json
    turn = [point["name"] for point in plan["waypoints"]].index("Offing")
    assert [leg["speed_kn"] for leg in plan["legs"]] == [10] * turn + [20] * (len(plan["legs"]) - turn)
    assert plan["duration_h"] == approx(24 + sum(leg["distance_nm"] / leg["speed_kn"] for leg in plan["legs"]))


def test_magnetic_courses(navplot):
    (leg,) = navplot("plan 0,-30 1,-30 --variation 4W --deviation 1E --format json").json["legs"]
    assert (leg["course"], leg["magnetic_course"], leg["compass_course"]) == (0, 4, 3)


@pytest.mark.parametrize("format", ["csv", "json"])
def test_a_printed_plan_reads_back(navplot, format):
    line = "plan A=35,141 B=37,-123 --limit-lat 45N --speed 15 --depart 2026-06-01 --format "
    again = navplot("plan - --format json", stdin=navplot(line + format).out.encode())
    assert (again.json["waypoints"], again.err) == (navplot(line + "json").json["waypoints"], "")


def test_land_is_warned_of_unless_told_not_to(navplot):
    line = "plan 'Lizard=49 50N 5 12W' '51 20N 4 00W'"
    assert "leg 1 (Lizard to WP2) crosses land at 50°" in navplot(line).err
    assert navplot(line + " --no-land-check").err == ""


def test_a_track_gets_a_summary(navplot):
    points = "".join(
        f'<trkpt lat="{at / 60}" lon="0"><time>2026-06-01T00:{at:02}:00Z</time></trkpt>' for at in range(31)
    )
    text = navplot("plan - --earth sphere", stdin=f"<gpx><trk>{points}</trk></gpx>".encode()).out
    assert len(text.splitlines()) < 12
    assert all(words in text for words in ("31 positions", "30.0 NM", "0h30m", "60.00 kn"))


@pytest.mark.parametrize(("name", "magic"), [("a.png", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.PDF", b"%PDF")])
def test_demo(navplot, name, magic):
    result = navplot(f"demo -o {name}")
    assert ("Ambrose" in result.out, result.err) == (True, "")
    assert Path(name).read_bytes().startswith(magic)


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [("ascii", b"50d30.0'N 004d15.0'W"), ("cp1252", b"50\xb030.0'N"), ("utf-8", "50°30.0′N".encode())],
)
def test_any_console_encoding(encoding, expected):
    command = [sys.executable, "-m", "navplot", "solve", "--from", "50.5,-4.25", "--to", "-1,1", "--explain"]
    assert (
        expected
        in subprocess.run(
            command, capture_output=True, check=True, env=os.environ | {"PYTHONIOENCODING": encoding}
        ).stdout
    )


def test_a_closed_pipe_is_no_error():
    command = [sys.executable, "-m", "navplot", "table", "--step", "0.001"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_fix_turns_magnetic_bearings_into_true_ones(navplot):
    line = "fix --mark 0.1,0 --bearing 010 --mark 0,0.1 --bearing {} --variation 10W --format json"
    for second in ("100", "100M", "090T"):
        found = navplot(line.format(second)).json
        assert (found["lat"], found["lon"]) == approx((0, 0), abs=1e-9)


def test_a_heading_is_by_compass_beside_a_compass_error(navplot):
    line = "steer --heading {} --speed 5 --set 0 --drift 0 --variation 10W --deviation 3E --format json"
    assert [navplot(line.format(heading)).json["track"] for heading in ("100", "100M", "100T")] == approx([93, 90, 100])
    found = navplot(line.format("100")).json
    assert (found["magnetic_heading"], found["compass_heading"]) == approx((103, 100))


@pytest.mark.parametrize(("at", "miles"), [("2h30", 15), ("2 hours", 12), ("+02:30", 15), ("02:30", 27), ("2400", 12)])
def test_a_time_with_a_unit_is_a_duration(navplot, at, miles):
    line = f"dr --from 0,0 --course 0 --speed 6 --time 1h --depart 2200 --at '{at}' --earth sphere --format json"
    assert navplot(line).json["end_lat"] * 60 == approx(miles)


def test_todays_variation_gives_a_log_no_date(navplot):
    result = navplot("dr - --from 0,0 --variation auto --format json", stdin=b"time,course,speed\n0700,9,5\n0900,,\n")
    assert ([place["time"] for place in result.json["positions"]], "today" in result.err) == (
        ["07:00:00", "09:00:00"],
        True,
    )


def test_the_unit_after_a_list_of_speeds_is_that_of_them_all(navplot):
    legs = navplot("plan 0,0 0,1 0,2 0,3 --speed 18.52,37.04,9.26km/h --format json").json["legs"]
    assert [leg["speed_kn"] for leg in legs] == approx([10, 20, 5])


def test_a_scale_latitude_without_a_letter_is_in_the_charts_hemisphere(navplot):
    assert navplot("sheet --area 42S,0,40S,3 --scale-lat 41 --format json").json["scale_lat"] == -41
