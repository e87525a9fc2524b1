"""The parts of reports that only some questions reach."""

import datetime
import io
import math

import pytest
from pypdf import PdfReader

from navplot import NavplotWarning, reports, tables, voyage
from navplot.logbooks import Entry, Logbook, rework
from navplot.voyage import Bearing, Route, Waypoint


def printed(plan):
    stream = io.BytesIO()
    reports.write_plan(plan, stream, date=datetime.date(2026, 6, 1), names=False)
    return " ".join(" ".join(page.extract_text() for page in PdfReader(stream).pages).split())


def test_a_printed_plan_has_its_name_each_legs_notes_and_its_land():
    points = [
        Waypoint(-40, 130),
        Waypoint(-42, 143, note="Call the pilot", sailing="great-circle"),
        Waypoint(-42, 150),  # Across Tasmania.
    ]
    with pytest.warns(NavplotWarning, match="crosses land"):
        text = printed(voyage.plan(Route(points, name="Eastbound"), speed_kn=10))
    for words in ("Eastbound", "Call the pilot", "great circle", "CROSSES LAND", "see leg "):
        assert words in text


def test_a_plan_near_the_pole_is_printed_on_a_polar_map():
    with pytest.warns(NavplotWarning, match="magnetic"):
        text = printed(voyage.plan(Route([(86, 0), (86, 150)]), speed_kn=10))
    assert "Stereographic" in text


def test_a_bare_fix_has_a_report():
    report = reports.fix_report(voyage.fix([Bearing(-10.1, -30, 180), Bearing(-10, -30.1, 270)]))
    assert "10°00.00′S 030°00.00′W" in str(report)


def test_a_departure_that_cannot_be_made_gives_its_reason():
    timing = voyage.Timing(None, None, None, datetime.time(6), None, "the streams end")
    assert " ".join(str(reports.timing_report(timing)).split()) == "Departure 06:00 No passage the streams end"


def test_a_stretch_in_the_wrong_hemisphere_is_told_once_and_each_day_is_a_row():
    lats = [25, 24, 23, -22, -21, -20, 19, 18, 17, 16]
    entries = [
        Entry(datetime.datetime(1790, 5, 1 + day, 12), {"observed": lat}, {"observed": -40})
        for day, lat in enumerate(lats)
    ]
    with pytest.warns(NavplotWarning, match="3 days are suspect"):
        report = reports.logbook_report(rework(Logbook(tuple(entries))))
    assert "and so for 2 more, to 1790-05-06" in str(report)
    assert [row["lat"] for row in report.rows()] == lats


def test_a_table_tells_its_step_by_itself():
    text = str(reports.table_report(tables.parts(-1, -0.5, 0.5, earth="sphere")))
    parts = 10800 / math.pi * math.asinh(math.tan(math.radians(0.5)))
    assert "00°30.0′S" in text
    assert f"{-parts:.3f}" in text


def test_the_working_of_a_great_circle_gives_the_latitude_at_a_meridian(navplot):
    """With its vertex at 45°S 0°, a great circle is at 45°W in the latitude whose tangent is cos 45°."""
    line = "solve --from 0,-90 --to -45,0 --great-circle --meridian 45W --earth sphere --explain"
    lat = math.degrees(math.atan(math.sqrt(0.5)))
    assert navplot(line).out.count(f"{lat // 1:.0f}°{lat % 1 * 60:.1f}′S") == 2


def test_a_vertex_behind_the_start_is_astern(navplot):
    assert "astern" in navplot("solve --from -40,10 --to -20,50 --great-circle").out
