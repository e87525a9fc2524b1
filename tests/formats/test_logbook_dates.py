"""The headings, notes and dates of old logs, which are judged by their neighbours."""

import datetime

import pytest
from pytest import approx

from navplot import InputError
from navplot.formats import ReadOptions, read_logbook, read_logbooks


def log(header, *rows):
    """Each row that ends with a comma gets a position."""
    return "\n".join([header, *(f"{row}10 0N,30 0W" if row.endswith(",") else row for row in rows)]).encode()


def dates(header, *rows, **reading):
    return " ".join(f"{entry.time:%Y-%m-%d}" for entry in read_logbook(log(header, *rows), **reading).entries)


@pytest.mark.parametrize(
    "heading",
    ["1779 December", "Dec.", "December 1779 continued", ",DECEMBER", ",,Decr 1779", "The way home in December 1779"],
)
def test_a_heading_sets_the_month_of_the_rows_below(heading):
    assert dates("Date,Lat,Lon", "1779 November", "30,", heading, "1,", "2,") == "1779-11-30 1779-12-01 1779-12-02"


@pytest.mark.parametrize(
    ("rows", "last"),
    [
        (["1779 December", "31,", "January", "1,"], "1780-01-01"),
        (["1779 December", "31,", "1780", "1,"], "1780-01-01"),
        (["1779 December", "31,", "1780", "January", "1,"], "1780-01-01"),
        (["1779 October", "31,", "March", "1,"], "1780-03-01"),
        (["1779 May", "3,", "June", "4,", "5,"], "1779-06-05"),
        (["1779 May", "30,", "1779 May", "31,", "1,"], "1779-06-01"),
        (["1779 May", "20,", "8,", "9,"], "1779-06-09"),
        (["1779 May", "20,", "18,", "19,"], "1779-05-19"),
        (["1779 May", "20,", "8,", "9,", "June", "1,"], "1779-06-01"),
        (["1779 May", "30,", "ADVENTURE - To Van Diemen's Land - TABLE 2.", "31,"], "1779-05-31"),
        (["1779 May", "30,", "Table 2", "31,"], "1779-05-31"),
        (["1779 May", "30,", ",,Land may be near as in March 1774", "31,"], "1779-05-31"),
        (["1779 May", "Noon 30,", "May 31 1600,", "1,"], "1779-06-01"),
    ],
)
def test_the_last_date(rows, last):
    assert dates("Date,Lat,Lon", *rows).endswith(last)


def test_a_page_that_comes_twice_stays_in_its_month():
    assert "1779-05-08" in dates("Date,Lat,Lon", "1779 May", "20,", "8,", "9,", "June", "1,")


@pytest.mark.parametrize(
    ("days", "expected"),
    [
        ("25 6 27", "05-25 05-06 05-27"),
        ("5 26 7", "05-05 05-26 05-07"),
        ("30 13 1", "05-30 05-13 06-01"),
    ],
)
def test_a_slipped_day_never_turns_the_month(days, expected):
    assert dates("Date,Lat,Lon", "May 1790", *(f"{day}," for day in days.split())).replace("1790-", "") == expected


def test_a_slipped_month_never_turns_the_year():
    assert dates("Year,Month,Day,Lat,Lon", "1790,11,5,", ",1,6,", ",11,7,") == "1790-11-05 1790-01-06 1790-11-07"


@pytest.mark.parametrize("hour", ["1600", "1800", "2000", "1830", "1845"])
def test_an_hour_is_never_a_year(hour):
    assert dates("Year,Month,Day,Hour,Lat,Lon", "1837,9,8,800,", f",,,{hour}", ",,9,800,") == "1837-09-08 1837-09-09"


def test_whole_numbers_as_a_spreadsheet_writes_them():
    (entry,) = read_logbook(log("Year,Month,Day,Hour,Lat,Lon", "1.837E+03,9.0,8.0,800.0,")).entries
    assert entry.time.isoformat() == "1837-09-08T08:00:00"


def test_hours_without_a_heading_are_no_years():
    book = read_logbook(log("Voyage of 1837", "Sept 8,1600,", "Sept 8,2000,", "Sept 9,1600,"))
    assert [f"{entry.time:%Y-%m-%d %H}" for entry in book.entries] == [
        "1837-09-08 16",
        "1837-09-08 20",
        "1837-09-09 16",
    ]


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("Y,M,D,H,Lat,Lon", ["1772,11,24,12,"]),
        ("D,M,Y,Lat,Lon", ["24,11,1772,"]),
        ("J,M,T,Lat,Lon", ["1772,11,24,"]),
        ("Voyage of 1772\nM,D,Lat,Lon", ["11,24,"]),
        ("Time,Lat,Lon", ["1772 Nov", "24,"]),
        ("Time,Lat,Lon", ["1772-11-24,"]),
        ("Noon,Lat,Lon", ["1772 Nov", "Noon 24,"]),
        ("Ship,Year,Month,Day,Lat,Lon", ["Note: the day ends at noon", "Swift,1772,11,23", "Swift,1772,11,24,"]),
        ("Ship,Day,Lat,Lon", ["November 1772", "Swift,24,"]),
    ],
)
def test_the_date_is_found(header, rows):
    assert dates(header, *rows) == "1772-11-24"


def test_a_note_between_two_ships_is_no_third():
    rows = ["Swift,1772-11-24,", "The journal of the tender begins here", "Lark,1772-11-24,"]
    assert [book.ship for book in read_logbooks(log("Ship,Date,Lat,Lon", *rows))] == ["Swift", "Lark"]


def test_a_note_that_explains_the_nautical_day_by_the_civil_one():
    note = "Note: Time on board is the nautical day which is 12 hours in advance of the civil day"
    assert dates("Date,Hour,Lat,Lon", note, "1790-05-02,4pm,") == "1790-05-01"


@pytest.mark.parametrize("header", ["Date,GMT time,Ship's time,Lat,Lon", "Date,Time (UT),Hour,Lat,Lon"])
def test_the_fuller_column_of_times_is_the_clock(header):
    entries = read_logbook(log(header, "1911-12-02,2000,800,", "1911-12-02,,1200,", "1911-12-02,,1600,")).entries
    assert [entry.time.isoformat()[11:] for entry in entries] == ["08:00:00", "12:00:00", "16:00:00"]
    assert list(entries[0].remarks.values()) == ["2000"]


def test_a_full_column_of_greenwich_time_is_used():
    (entry,) = read_logbook(log("Date,Time GMT,Lat,Lon", "1911-12-02,2000,")).entries
    assert entry.time.isoformat() == "1911-12-02T20:00:00+00:00"


@pytest.mark.parametrize("turn", [",,West", ",,Weft.", "1774 January,,West", "Day,Latitude in South,Longitude in West"])
def test_a_note_turns_the_hemisphere(turn):
    text = log("Day,Latitude in South,Longitude in East", "1773 December", "31,50 47,179 29", turn, "2,51 37,177 11")
    entries = read_logbook(text).entries
    assert [entry.best("lon") for entry in entries] == approx([179 + 29 / 60, -177 - 11 / 60])
    assert str(entries[1].time.date()) == "1774-01-02"


@pytest.mark.parametrize(
    "note",
    [
        [",,LONG", ",,from Cape of", ",,Good Hope"],
        [",,from the", ",,Cape of Good Hope"],
        ["Longitude is counted from the", "Cape of Good Hope"],
    ],
)
def test_a_meridian_in_a_note_over_several_rows(note):
    entries = read_logbook(log("Date,Lat,Lon", "1790-04-09,34S,18E", *note, "1790-04-11,34S,1W")).entries
    assert [entry.best("lon") for entry in entries] == approx([18, 17.475])


@pytest.mark.parametrize(
    "rows",
    [
        ["Date,Lat,Lon", ",,from Port", ",,Famine", "1790-04-11,34S,1W"],
        ["Date,Lat,Lon", "1790-04-10,34S", ",,from Port", ",,Famine", "1790-04-11,34S,1W"],
        ["Date,Lat,Longitude from Port Famine", "1790-04-11,34S,1W"],
    ],
)
def test_a_meridian_that_is_not_known_is_asked_for(warned, rows):
    book, said = warned(read_logbook, log(*rows))
    assert (book.entries[-1].best("lon"), "Port Famine is not known" in said[0]) == (None, True)


def test_how_a_longitude_was_found_is_no_meridian():
    assert read_logbook(log("Date,Lat,Longitude from observation", "1790-04-11,34S,1W")).entries[0].best("lon") == -1


@pytest.mark.parametrize(("cell", "lon"), [(".18 E", 0.3), ("E .18", 0.3), ("-.18", -0.3), ("E.18", 18)])
def test_a_leading_point(cell, lon):
    book = read_logbook(log("Date,Lat,Lon", f"1822-04-20,69.30 N,{cell}"), ReadOptions(angles="minutes"))
    assert book.entries[0].best("lon") == approx(lon)


def test_rows_count_the_days_from_a_given_date():
    first = datetime.date(1790, 5, 31)
    assert dates("Note,Lat,Lon", "a,", "b,", date=first) == "1790-05-31 1790-06-01"
    assert dates("Day,Lat,Lon", "30,", "1,", date=first) == "1790-05-30 1790-06-01"


def test_a_count_is_not_taken_for_the_day_without_a_month():
    with pytest.raises(InputError, match="no column holds the date"):
        dates("Sheet,Lat,Lon", "1,", "2,")


@pytest.mark.parametrize("title", ["Voyage begun in March 1790", "Voyage of 1790, March", "The Swift, March 1790"])
def test_a_title_gives_the_month(title):
    assert dates(f"{title}\nDay,Lat,Lon", "3,") == "1790-03-03"


def test_a_date_beside_headings_does_not_make_them_a_title():
    (entry,) = read_logbook(log("March 1790,South,West", "Day,Lat,Lon", "3,48 30,6 15")).entries
    assert f"{entry.time:%Y-%m-%d}" == "1790-03-03"
    assert (*entry.lat.values(), *entry.lon.values()) == (-48.5, -6.25)


def test_a_title_between_the_days_gives_the_month():
    assert dates("Day,Lat,Lon", "May 1790", "3,", "The way home in August 1790", "4,").endswith("1790-08-04")


def test_a_double_year_is_the_later_and_a_written_year_stands():
    assert dates("Year,Month,Day,Lat,Lon", "1760/1,2,3,", "1763,5,4,") == "1761-02-03 1763-05-04"


def test_a_whole_date_beats_its_parts_and_a_lone_number_does_not():
    assert dates("Year,Month,Day,Date,Lat,Lon", "1790,5,3,17,", "1790,5,9,1790-05-04,") == "1790-05-03 1790-05-04"


def test_a_small_fall_that_does_not_go_on_keeps_the_month():
    assert "1779-05-08" in dates("Date,Lat,Lon", "1779 May", "20,", "8,", "29,")


def test_a_row_before_the_first_date_matters_if_it_has_a_position(warned):
    book, said = warned(read_logbook, log("Date,Lat,Lon", ",", "1790-05-01,"))
    assert (len(book.entries), said) == (1, ["1 row before the first date was skipped, at line 2"])
    assert dates("Date,Lat,Lon,Bar,Therm", ",AT 1200,AT 1200,600,900", "1790-05-01,") == "1790-05-01"


def test_a_lone_column_of_sparse_greenwich_time_is_a_remark():
    entries = read_logbook(log("Date,Time GMT,Lat,Lon", "1911-12-01,,", "1911-12-02,2000,", "1911-12-03,,")).entries
    assert {entry.time.isoformat()[11:] for entry in entries} == {"12:00:00"}


@pytest.mark.parametrize("since", ["", "1790-05-01="])
def test_a_meridian_that_a_later_one_overrules_is_named(warned, since):
    content = log("Date,Lat,Lon", "1790-05-01,")
    book, said = warned(read_logbook, content, prime_meridian=[f"{since}paris", f"{since}ferro"])
    assert book.entries[0].meridian == approx(-17 - 40 / 60)
    assert said == [f"`prime_meridian` “{since}paris” is not used, since a later one takes its place"]
