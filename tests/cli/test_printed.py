"""What the commands print beside their numbers. Values are for the sphere, or along a meridian or the equator."""

import io
import math
import re
import sys
from pathlib import Path

import pytest
from pytest import approx

from navplot.cli import main


@pytest.mark.parametrize(
    ("line", "shown", "not_shown"),
    [
        ("solve --from 60,0 --course 45 --distance 900 --method plane", "NM from this)", "the same"),
        ("solve --from 0,0 --course 90 --distance 60 --method plane --earth sphere", "the same", "from this"),
        ("fix --mark 0,0 --bearing 315 --bearing 20 --course 260 --run 6", "Running fix", "Fix "),
        ("fix --mark 0,0 --bearing 10 --mark 0,0.1 --bearing 70", "Fix ", "Running"),
        ("steer --track 0 --speed 2 --set 10 --drift 3", "\n\nAnswer 2 of 2\n", "Answer 3"),
        ("table traverse --start 10 --stop 11 --step 0.5", "010.5°", "010.50°"),
        ("table traverse --start 10 --stop 10.1 --step 0.05", "010.05°", "010.050°"),
        ("table degrees --start 10 --stop 11 --step 0.5", "10°30.0′N", "10°30.00"),
        ("table degrees --start 10 --stop 10.002 --step 0.001", "10°00.06′N", "10°00.060"),
        ("table degrees --start 10 --stop 10.001 --step 0.0001", "10°00.006′N", "10°00.0060"),
        ("fix --from 0,0 --course 45 --from 0,2 --course 315 --earth sphere", "01°00.0′N 001°00.0′E", "astern"),
        ("solve --from 0,0 --to 1,5", "d.long     5°00.0′E", " 05°00.0′E"),
        ("plot 0,0 0,1 --speed 4,5 --depart 2026-06-01 --leg-table --no-coast -o a.svg", "Wrote", "warning"),
        ("plan --help", "Arguments:\n  FILE|POS", "<str>"),
        ("plan --help", "\n  --speed SPEED", "list["),
    ],
)
def test_the_text(navplot, line, shown, not_shown):
    out = navplot(line).out + navplot(line).err
    assert (shown in out, not_shown in out) == (True, False)


@pytest.mark.parametrize(("size", "mm"), [("40", 40), ("40mm", 40), ("4cm", 40), ("2in", 50.8)])
def test_a_globes_diameter_in_each_unit(navplot, size, mm):
    assert navplot(f"globe cone --diameter {size} --format json").json["diameter_mm"] == approx(mm)


@pytest.mark.parametrize("scale", ["2M", "2000k", "1:2,000,000", "2e6"])
def test_a_scale_in_each_spelling(navplot, scale):
    assert navplot(f"sheet --area 0,0,2,2 --scale {scale} -o a.svg --format json").json["scale"] == approx(
        2e6, rel=1e-9
    )


def test_a_line_from_a_pole_has_its_own_cause(navplot):
    assert "starts at a pole" in navplot("fix --from 90,0 --course 170 --from 0,0 --course 10", status=1).err
    assert "parallel" in navplot("fix --from 1,0 --course 90 --from 0,0 --course 90", status=1).err


def test_only_the_first_errors_of_a_table_are_shown(navplot):
    err = navplot("solve --input -", status=2, stdin=b"lat,lon,course,distance\n" + b"95,0,1,1\n" * 400).err
    assert 5 <= len(re.findall(r"line \d+:", err)) < 200


def test_the_earth_matters_to_a_written_route_only_through_its_times(navplot):
    line = "plan 0,0 1,0 --earth sphere --output-format gpx"
    assert "--earth has no effect" in navplot(line).err
    assert navplot(f"{line} --speed 6 --depart 2026-06-01").err == ""


def test_the_last_of_a_repeated_option_may_be_empty(navplot):
    assert "nothing is given" in navplot("plan 0,0 0,1 --limit-lat 50 --limit-lat ''").err


def test_a_zone_counts_for_a_dated_reckoning(navplot):
    result = navplot("dr --from 0,0 --course 0 --speed 6 --time 1h --depart 2026-06-01T08:00Z --timezone +02:00")
    assert ("11:00" in result.out, result.err) == (True, "")
    log = b"time,course,speed\n08:00Z,0,6\n09:00Z,,\n"
    assert navplot("dr - --from 0,0 --timezone +02:00", stdin=log).err == ""


def test_plot_names_its_voyages(navplot):
    def words(line):
        navplot(f"plot {line} --no-coast --no-land-check -o a.svg")
        return set(re.findall(r">([^<>,]+)[^<>]*</text>", Path("a.svg").read_text(encoding="utf-8")))

    Path("first.csv").write_text("lat,lon\n0,0\n1,1")
    Path("two.csv").write_text("lat,lon,route\n0,0,Out\n1,2,Out\n1,2,Home\n0,1,Home")
    assert "first" not in words("first.csv")
    assert {"first", "Out", "Home"} <= words("first.csv two.csv")
    assert words("two.csv --route Home") & {"Out", "Home"} == {"Home"}


def test_a_leg_over_land_names_its_route_only_among_several(navplot):
    Path("a.csv").write_text(f"name,lat,lon,route\n{'x' * 60},45,-5,Inland\nB,43,5,Inland")
    assert f"leg 1 ({'x' * 40} to B) crosses" in navplot("plan a.csv").err
    err = navplot("plot a.csv 45,-5 43,6 --no-coast -o a.svg").err
    assert ("leg 1 of “Inland”" in err, "leg 1 (WP1 to WP2)" in err) == (True, True)


@pytest.mark.parametrize(
    ("line", "lines"),
    [
        (
            "solve --dlat 2S --departure 90W",
            "Plane sailing, with a mile to the minute.|Course 216.9°|Distance 150.0 NM|d.lat 2°00.0′S = 120.0′S|"
            "Departure 90.0 NM W",
        ),
        ("solve --departure 60E --dlon 2E", "Parallel sailing, with a mile to the minute.|Latitude 60°00.0′N or S"),
        ("solve --from 60S --dlon 1W", "Latitude 60°00.0′S|d.long 1°00.0′W = 60.0′W|Departure 30.0 NM W"),
        ("solve --from 59N --to-lat 61N --departure 90E", "Mid-latitude 60°00.0′N|d.long 3°00.0′E = 180.0′E"),
        ("solve --distance 5 --departure 3W", "Answer 1 of 2|Answer 2 of 2|d.lat 0°04.0′N|d.lat 0°04.0′S"),
        ("area 0,0 0,90 90,0 --earth sphere", "Area 18563832.56 square NM, 63672163.56 km²|Perimeter 16200.0 NM"),
    ],
)
def test_the_lines_of_a_sailing(navplot, line, lines):
    shown = {" ".join(row.split()) for row in navplot(line).out.splitlines()}
    assert set(lines.split("|")) <= shown, shown


def test_the_meridians_that_a_great_circle_cuts(navplot):
    line = "solve --from 0,165 --to 0,-160 --great-circle --every-lon 10 --meridian 175 --earth sphere --format json"
    cuts = {
        abs(cut["lon"]) if abs(cut["lon"]) == 180 else cut["lon"]: cut["distance_nm"]
        for cut in navplot(line).json["meridians"]
    }
    assert cuts == approx({170: 300, 175: 600, 180: 900, -170: 1500})
    assert (
        "antipode"
        in navplot("solve --from 0,0 --course 90 --distance 10801 --great-circle --earth sphere", status=1).err
    )


def test_a_page_of_parts_as_csv_has_a_row_for_each_minute(navplot):
    header, *rows = navplot("table parts --page --start 10 --stop 21 --earth sphere --format csv").out.splitlines()
    assert len(rows) == 60 and header.startswith("minutes,10°,11°") and header.endswith("21°,earth")
    parts = [10800 / math.pi * math.asinh(math.tan(math.radians(lat + 0.5))) for lat in range(10, 21)]
    assert [float(cell) for cell in rows[30].split(",")[:12]] == approx([30, *parts])


def test_a_pole_of_a_net_is_one_point(navplot):
    out = navplot("project --projection stereographic --area 60,-180,90,180 --net 30").out
    assert re.search(r"90°00.0′N +point +-?[0-9.]+, -?[0-9.]+\n", out), out


def test_marks_have_stand_ins_on_a_plain_terminal(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert main(["plan", "Höhe=0,0", "港=0,1"]) == 0
    sys.stdout.flush()
    assert all(part in sys.stdout.buffer.getvalue() for part in (b"Hohe", b"00.0'N", b"\\u6e2f"))


def test_what_is_left_of_a_leg(navplot):
    assert re.search(r"To go +45.0 NM", navplot("fix --from 0,0 --to 0,1 --position 0.1,0.25 --earth sphere").out)


def test_a_charts_size_is_its_papers(navplot):
    found = navplot("plot 0,0 0,1 --paper A4 --no-coast -o a.svg --format json").json
    assert sorted((found["width_mm"], found["height_mm"])) == approx([210, 297], abs=0.1)


def test_a_table_of_parts_stops_short_of_the_pole(navplot):
    assert navplot("table parts --start 88 --step 0.5 --format csv").out.splitlines()[-1].startswith("89.0,")


def test_a_globe_has_glue_tabs_unless_told_not_to(navplot):
    navplot("globe cone -o with.pdf"), navplot("globe cone --no-tabs -o without.pdf")
    assert Path("with.pdf").stat().st_size > Path("without.pdf").stat().st_size


def test_an_interrupt_exits_as_a_shell_expects(navplot, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("navplot.lookout.horizon_nm", interrupted)
    assert navplot("horizon --eye 2", status=130).err == ""


@pytest.mark.parametrize(
    ("line", "count"),
    [
        ("solve --from 0,0 --to 1,1", 0),
        ("solve --from 0,0 --distance 100 --to-lat 1", 2),
        ("steer --track 0 --speed 5 --set 90 --drift 3", 0),
    ],
)
def test_answers_are_numbered_only_if_there_are_several(navplot, line, count):
    assert navplot(line).out.count("Answer ") == count


def test_a_day_at_a_place_has_the_hours_only_of_bodies_that_are_named(navplot):
    line = "almanac --date 2026-06-01 --position 40,-50"
    assert ("GHA" in navplot(line).out, "GHA" in navplot(f"{line} Sun").out) == (False, True)


def test_depths_are_tinted_unless_turned_off(navplot):
    line = "plot --area 45,-12,55,2 -o"
    navplot(f"{line} with.svg"), navplot(f"{line} without.svg --no-depths")
    assert Path("with.svg").stat().st_size > Path("without.svg").stat().st_size + 1000
