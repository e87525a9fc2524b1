import csv
from datetime import UTC, datetime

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
