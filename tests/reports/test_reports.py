import csv
import json
import re
from datetime import UTC, datetime

import pytest
from pytest import approx

from navplot import reports, voyage
from navplot.voyage import LogEntry, Route


def test_the_library_gives_what_the_command_prints(navplot):
    line = "plan 0,0 0,1 1,1 --speed 6 --depart 2026-06-01 --timezone +02:00 --earth sphere --no-land-check"
    depart = datetime(2026, 5, 31, 22, tzinfo=UTC)
    plan = voyage.plan(Route([(0, 0), (0, 1), (1, 1)]), speed_kn=6, depart=depart, earth="sphere")
    report = reports.plan_report(plan, timezone="+02:00")
    assert str(report) + "\n" == navplot(line).out
    assert report.as_dict() | {"land_crossings": None} == navplot(line + " --format json").json
    printed = list(csv.DictReader(navplot(line + " --format csv").out.splitlines()))
    assert [row["eta"] for row in report.rows()] == [row["eta"] for row in printed]
    assert [(row["eta"][11:], row["earth"]) for row in printed] == [
        (f"{hour}:00:00+02:00", "sphere") for hour in ("00", "10", "20")
    ]


def test_each_course_stands_beside_the_position_that_it_leaves():
    log = [
        LogEntry(observed=(0, 1 / 60)),
        LogEntry(course=10, distance_nm=1),
        LogEntry(observed=(2 / 60, 0)),
        LogEntry(observed=(3 / 60, 0)),
        LogEntry(observed=(4 / 60, 0), course=200, distance_nm=2),
    ]
    rows = str(reports.reckoning_report(voyage.dead_reckoning((0, 0), log))).splitlines()[3:8]
    assert [row.split()[-2:] for row in rows] == [
        ["010.0°", "1.0"],
        ["00°02.0′N", "000°00.0′E"],
        ["00°03.0′N", "000°00.0′E"],
        ["200.0°", "2.0"],
        ["00°02.1′N", "000°00.7′W"],
    ]


def test_a_textbook_reckoning_shows_its_error(navplot):
    # A degree of the equator on WGS84 is 60.1077 NM, where plane sailing takes 60.
    result = navplot("dr --from 0,0 --course 90 --distance 600 --method plane --format json").json
    assert result["error_nm"] == approx(1.077, abs=1e-3)


def test_a_ranking_gives_its_errors_in_per_cent(navplot):
    out = navplot("projections --area 0N,10W,60N,10E --earth sphere").out
    ratings = json.loads(navplot("projections --area 0N,10W,60N,10E --earth sphere --format json").out)
    rows = {line.split()[0]: line for line in out.splitlines() if line}
    for rating in ratings["projections"]:
        if rating["reason"]:
            continue
        printed = [float(number) / 100 for number in re.findall(r"([\d.]+) %", rows[rating["name"]])]
        errors = [rating["distance_error"], rating["mean_distance_error"], rating["area_error"]]
        assert printed == approx(errors, abs=1e-5)


@pytest.mark.parametrize(
    ("observations", "by_least_squares"),
    [
        ("--mark 50.1,-4 --bearing 000 --mark 50,-3.8 --bearing 090", False),
        ("--mark 50.1,-4 --bearing 000 --mark 50,-3.8 --bearing 090 --mark 49.9,-4.155 --bearing 225", True),
        ("--mark 50.1,-4 --bearing 000 --mark 50,-3.8 --bearing 090 --course 000 --run 1", True),
    ],
)
def test_a_fix_is_worked_as_a_triangle_only_if_it_makes_one(navplot, observations, by_least_squares):
    working = navplot(f"fix {observations} --explain").out
    assert ("least sum of squares" in working) == by_least_squares
