"""Odd cells of old logs, whose misreading would move the ship or the day."""

from datetime import date

import pytest
from pytest import approx

from navplot import InputError, NavplotWarning
from navplot.formats import ReadOptions, read_logbook
from navplot.logbooks import rework


def days(text, options=None, **reading):
    return rework(read_logbook(text.encode(), options, **reading), earth="sphere").days


def places(found):
    return [(day.logged_lat, day.logged_lon) for day in found]


def test_degrees_and_minutes_packed_or_in_a_spreadsheets_notation():
    assert places(days("Date,Lat,Long\n1790-05-01,4030N,03015W\n1790-05-02,4045.6N,03100W")) == [
        approx((40.5, -30.25)),
        approx((40.76, -31)),
    ]
    assert places(days("Date,Lat,Long\n1790-05-01,1.125,-3.0625E+01\n1790-05-02,-2.5E-03,-30.125"))[1] == approx(
        (-0.0025, -30.125)
    )


def test_degrees_that_are_not_repeated_stand():
    found = days("Date,Lat N,,Long W,\n,Deg,Min,Deg,Min\n1790-05-01,40,30,30,15\n1790-05-02,,45,,54")
    assert places(found)[1] == approx((40.75, -30.9))


@pytest.mark.parametrize(("language", "east"), [("dutch", 1), ("german", 1), ("french", -1), ("spanish", -1)])
def test_o_is_east_or_west_by_the_language(language, east):
    text = "Date,Lat,Long from Greenwich\n1790-05-01,10 30N,30 15O\n1790-05-02,11 00N,31 00O"
    assert places(days(text, ReadOptions(language=language)))[1] == approx((11, 31 * east))
    with pytest.raises(InputError, match="`language`"):
        days(text)


def test_a_hemisphere_first_written_at_the_line_was_the_other_before():
    rows = ["1790-05-01,3 00,30 00W", "1790-05-02,1 00,30 00", "1790-05-03,0 30S,30 00"]
    with pytest.warns(NavplotWarning, match="first latitudes have no hemisphere, and are read as N"):
        assert [day.logged_lat for day in days("\n".join(["Date,Lat,Long", *rows]))] == [3, 1, -0.5]


def test_what_is_no_position_or_no_day_is_told_and_not_used():
    text = "Date,Lat,Long,Course,Dist\n1790-05-01,10 00N,30 00W,,\n1790-05-02,11 xx 7N,30 00W,N,6o\n"
    with pytest.warns(NavplotWarning) as said:
        found = days(text + "1790-05-03,12 00N,30 00W,N,60\nTotal,,,,120")
    assert [day.logged_lat for day in found] == [10, None, 12]
    for part in ("“11 xx 7N”", "distance cannot be read", "of totals"):
        assert any(part in str(warning.message) for warning in said), part


@pytest.mark.parametrize(
    ("first", "second", "reading", "expected"),
    [
        ("17900501", "17900502", {}, date(1790, 5, 2)),
        ("1.5.1790", "2.5.1790", {}, date(1790, 5, 2)),
        ("12/30/85", "12/31/85", {"date": 1785}, date(1785, 12, 31)),
        ("31/12/99", "1/1/00", {"date": 1799}, date(1800, 1, 1)),
    ],
)
def test_dates_in_figures(first, second, reading, expected):
    assert days(f"Date,Lat,Long\n{first},10 00N,30 00W\n{second},11 00N,30 00W", **reading)[1].date == expected


def test_a_date_that_cannot_be_told_is_asked_for():
    text = "Date,Lat,Long\n1/5/1790,10 00N,30 00W\n2/5/1790,11 00N,30 00W"
    with pytest.raises(InputError, match="`date_order`"):
        days(text)
    assert days(text, ReadOptions(date_order="mdy"))[1].date == date(1790, 2, 5)
    with pytest.raises(InputError, match="no century"):
        days(text.replace("1790", "90"), ReadOptions(date_order="dmy"))


def test_a_distance_with_its_own_unit_keeps_it():
    text = "Date,Lat,Long,Course,Leagues\n1790-05-01,10 00N,30 00W,,\n1790-05-02,11 00N,30 00W,N,20\n"
    assert [day.run_nm for day in days(text + "1790-05-03,12 00N,30 00W,N,111.12 km")[1:]] == approx([60, 60])


@pytest.mark.parametrize(("variation", "course"), [("-10", 350), ("10W", 350), ("1 pt E", 11.25)])
def test_a_variation_by_sign_letter_or_points(variation, course):
    text = f"Date,Lat,Long,Compass course,Dist,Variation\n1790-05-01,10 00N,30 00W\n1790-05-02,,,N,60,{variation}"
    assert days(text)[1].course == approx(course)


def told(text, options=None, **reading):
    book = read_logbook(text.encode(), options, **reading)
    return {subject: (reading, assumed) for subject, reading, assumed in book.interpretation}


def test_a_plain_position_beside_an_observed_one_is_the_account():
    (entry,) = read_logbook(b"Date,Lat,Lat obs,Lon acct,Lon\n1790-05-01,10N,11N,30W,31W").entries
    assert (entry.lat, entry.lon) == ({"account": 10, "observed": 11}, {"account": -30, "observed": -31})


@pytest.mark.parametrize(("heading", "columns"), [("Depth", None), ("Deg", None), ("", "date,lat N,-,lon W")])
def test_a_column_beside_an_angle_is_not_always_its_minutes(heading, columns):
    text = f"Date,Lat N,{heading},Lon W\n1790-05-01,10,30,20\n1790-05-02,11,40,21"
    assert places(days(text, ReadOptions(columns=columns))) == [(10, -20), (11, -21)]


@pytest.mark.parametrize("cells", ["10,-99", "-99,30", "10 E,30"])
def test_an_angle_that_lacks_a_part_or_has_a_wrong_letter_is_not_used(cells):
    with pytest.warns(NavplotWarning, match="position cannot be read"):
        found = days(f"Date,Lat N,Min,Lon W\n1790-05-01,{cells},20\n1790-05-02,11,40,21")
    assert found[0].logged_lat is None


@pytest.mark.parametrize(
    ("heading", "course", "leeway", "expected"),
    [
        ("Leeway pts", "000", "1", 11.25),
        ("Leeway", "000", "1", 1),
        ("Leeway", "N", "8", 8),
        ("Leeway", "N", "8 P", 352),
    ],
)
def test_leeway_is_in_points_or_degrees(heading, course, leeway, expected):
    text = f"Date,Lat,Lon,True course,NM,Wind,{heading}\n1790-05-01,0N,30W\n1790-05-02,,,{course},60,W,{leeway}"
    assert days(text)[1].course == approx(expected)


def test_the_interpretation_says_what_was_assumed():
    text = "Date,Lat,Lon,Course,NM,Var\n1790-05-01,10.30N,30.15W\n1790-05-02,,,N,60,5"
    options = ReadOptions(angles="minutes")
    said = told(text, options)
    assert [said[subject] for subject in ("Angles", "Language", "Variation", "Courses")] == [
        ("10.30 is degrees and minutes", False),
        ("English", True),
        ("its side is the model's", True),
        ("by compass, with the log’s variation", True),
    ]
    assert told(text, options, variation=-14)["Courses"] == ("by compass, with 14.0°W of variation", False)
