"""Tables as people save them."""

import io
import itertools
from datetime import UTC, datetime, time

import openpyxl
import pytest
from pytest import approx

from navplot import InputError, NavplotWarning, formats
from navplot.formats import ReadOptions, read_deviation_card, read_log, read_route, solve_table

LIST = [["Name", "Lat", "Lon", "Speed (kn)"], ["Île Vierge", "48.75", "-4.5", ""], ["Scilly", "49.875", "-6.25", "6.5"]]
LOG = [["Time", "Course", "Speed", "Remarks"], ["22:00", "225.5", "6.5", "café"], ["01:30", "", "", ""]]
QUESTIONS = [["id", "start_lat", "start_lon", "course", "distance_nm"], ["é", "50.5", "-4.25", "45", "12.5"]]


def answers(content):
    solve_table(content, output := io.StringIO())
    return output.getvalue()


def log_without_lines(content):
    return [vars(entry) | {"line": None} for entry in read_log(content)]


def saved(rows, delimiter=",", ending="\n", encoding="utf-8", before=(), case=str):
    rows = [*before, list(map(case, rows[0])), [], *rows[1:], [""] * len(rows[0])]
    text = "".join(delimiter.join(row) + ending for row in rows)
    return (text.replace(".", ",") if delimiter == ";" else text).encode(encoding)


def workbook(rows):
    book = openpyxl.Workbook()
    book.active.append(["Notes first"])
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@pytest.mark.parametrize(("rows", "read"), [(LIST, read_route), (LOG, log_without_lines), (QUESTIONS, answers)])
def test_every_way_of_saving_gives_the_same(rows, read):
    clean = read(saved(rows))
    titles = [(), (["Summer cruise 2026"], [])]
    ways = itertools.product(
        ",;\t", ["\n", "\r\n", "\r"], ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"], titles
    )
    for way in ways:
        assert read(saved(rows, *way)) == clean, way
    assert read(saved(rows, case=lambda name: name if name == "id" else name.upper())) == clean
    assert read(workbook(rows)) == clean


@pytest.mark.parametrize(
    "text",
    [
        "Longitude,Latitude\n-4.25,50.5\n-6.5,49.75",
        'wp,position\nA,50 30N 4 15W\nB,"49.75, -6.5"',
        "position\n50.5,-4.25\n49.75,-6.5",
        "sep=|\nlat|lon\n5.05e+001|-4.25\n49.75|-6.5",
        "lat   lon\n50.5   -4.25\n49.75  -6.5",
        "Lat (N),Lon (W)\n50.5,4.25\n49.75,6.5",
        "lat,N/S,lon,E/W\n50 30,N,4 15,W\n49 45,N,6 30,W",
        "Lat deg,Lat min,NS,Lon deg,Lon min,EW\n50,30,N,4,15,W\n49,45,N,6,30,W",
        "name,lat,lon\n#1,50.5,-4.25\n# a remark\nname,lat,lon\n#2,49.75,-6.5",
        "Route 66\nA\t50 30.0N\t004 15.0W\nB\t49 45.0N\t006 30.0W",
        "// My list\nRame Head 50 30N 4 15W\n49°45'N 6°30'W Bishop Rock",
        "50.5 -4.25\n49.75 -6.5",
    ],
)
def test_layouts_of_a_list(text):
    assert [(point.lat, point.lon) for point in read_route(text.encode())] == [(50.5, -4.25), (49.75, -6.5)]


@pytest.mark.parametrize(
    "header",
    ["", "// WPT No.,LAT,,,LON,,,PORT[NM],STBD[NM],Arr. Rad[NM],Speed[kn],Sail(RL/GC),ROT,Turn Rad,Time Zone,,Name\n"],
)
def test_jrc_ecdis(header):
    rows = "000,35,00.000,N,140,30.000,E,***,***,***,***,***,***,***,09:00,E,Tokyo\n"
    rows += "001,37,30.000,N,123,00.000,W,0.50,0.50,0.50,020.0,GC,01.00,0.50,08:00,W,Pilot\n"
    start, end = read_route(f"// ROUTE SHEET exported by JRC ECDIS.\n{header}{rows}".encode())
    assert (start.name, start.lon, end.lat, end.lon, end.sailing, end.speed_kn) == (
        "Tokyo",
        140.5,
        37.5,
        -123,
        "great-circle",
        20,
    )


def test_bare_numbers_say_how_they_were_read():
    with pytest.warns(NavplotWarning, match="column 2 was read as latitude"):
        assert read_route(b"151.2,-33.9\n153.1,-27.5")[0].lat == -33.9
    assert read_route(b"10.5,20.5\n11.5,21.5", ReadOptions(columns="lon,lat"))[0].lat == 20.5


def test_units_in_the_header_and_legs_that_leave():
    route = read_route(b"lat,lon,Speed [km/h],sailing\n0,0,18.52,GC\n1,1,37.04,RL\n2,2,,")
    assert [(point.speed_kn, point.sailing) for point in route][1:] == [
        (approx(10), "great-circle"),
        (approx(20), "rhumb"),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("lat,lon\n1,2\n3,\n", "line 3: the longitude is empty"),
        ("lat,lon\n1,2\n95,4\n", "line 3: .*beyond 90"),
        ("A,95 00N,4 15W\nB,50 00N,4 15W\nC,50 00N,4 15W\n", "line 1: .*beyond 90"),
        ("lat,lon\n50,5,4,25\n", "line 2: it has 4 cells"),
        ("lat,lon,lat\n1,2,3\n", "both lat"),
        ('name,lat,lon\n"A,1.5,2.5\nB,3.5,4.5\n', "line 2: a quotation mark is not closed"),
        ('name,lat,lon\n"A,1.5,2.5\nB",3.5,4.5\n', "line 2: a quotation mark is not closed"),
        ("lat,lon,time\n1,2,03/04/2026 08:00\n", "line 2: .*`date_order`"),
        ("lat,lon,sailing\n1,2,\n3,4,zigzag\n", "line 3: the sailing"),
    ],
)
def test_a_doubtful_row_is_refused_by_its_line(text, message):
    with pytest.raises(InputError, match=message):
        read_route(text.encode())


def test_a_row_without_a_position_is_not_dropped_silently():
    with pytest.warns(NavplotWarning, match="no position in line 3"):
        assert len(read_route(b"name,lat,lon\nA,1,2\nB,,\nC,3,4")) == 2


def test_dates_are_settled_by_the_column_or_the_option():
    text, april = b"lat,lon,time\n1,2,03/04/2026 08:00\n", datetime(2026, 4, 3, 8, tzinfo=UTC)
    assert read_route(text, ReadOptions(date_order="dmy"))[0].time == april
    assert read_route(text + b"1,3,13/04/2026 08:00")[0].time == april
    assert (
        read_route(workbook([["lat", "lon", "date", "time"], [1, 2, datetime(2026, 4, 3), time(8)]]))[0].time == april
    )


def test_thousands_or_decimals_are_settled_by_the_file_or_the_option():
    with pytest.raises(InputError, match="line 2: .*`decimal`"):
        read_log(b"course;distance\n90;1,253\n")
    assert read_log(b"course;distance\n90,5;1,253\n")[0].distance_nm == 1.253
    assert read_log(b"course;distance\n90;1,253\n", ReadOptions(decimal="point"))[0].distance_nm == 1253


def test_another_code_page():
    assert read_route("name,lat,lon\nŁeba,54,17".encode("cp1250"), ReadOptions(encoding="cp1250"))[0].name == "Łeba"


def test_a_log_keeps_the_north_of_its_courses_and_names_unused_columns():
    with pytest.warns(NavplotWarning, match="“Tide”"):
        (entry,) = read_log(b"Course (M),Dist (km),Leeway (points),Tide\nSW by W,1.852,-1,ebb")
    assert (entry.course, entry.north, entry.distance_nm, entry.leeway) == (236.25, "magnetic", approx(1), -11.25)


@pytest.mark.parametrize(
    "text", ["Ship's head,Deviation\nN,2W\nS,1E", "0,-2\n180,1", "compass;magnetic\n0;358\n180;181"]
)
def test_deviation_cards(text):
    assert read_deviation_card(text.encode()).entries == ((0, -2), (180, 1))


def test_a_card_does_not_drop_a_row_whose_deviation_is_missing():
    for text in (b"heading,deviation\n0,\n90,1\n180,2", b"Card\n0,n/a\n90,1\n180,2"):
        with pytest.raises(InputError, match="line 2"):
            read_deviation_card(text)


@pytest.mark.filterwarnings("ignore:the list has no header")
@pytest.mark.parametrize("row", ["3.75E1,-7.625E1,219,3.6", "37,5;-76,25;219;3,6"])
def test_other_numbers_beside_a_bare_position_are_not_taken_for_it(row):
    assert [(point.lat, point.lon) for point in read_route(f"{row}\n{row}".encode())] == [(37.5, -76.25)] * 2


def test_a_total_is_neither_a_waypoint_nor_a_run():
    with pytest.warns(NavplotWarning, match="line 4"):
        assert len(read_route(b"name,lat,lon\nA,1,2\nB,3,4\nTotal,4,6")) == 2
    with pytest.warns(NavplotWarning, match="line 4 is a total"):
        assert len(read_log(b"leg,course,distance\n1,90,5\n2,0,6\nTotal,,11")) == 2
    with pytest.raises(InputError, match="line 4 .*total"):
        read_log(b"course,distance\n90,5\n0,6\n,11")


def test_a_row_of_units_and_a_date_that_lost_its_format():
    (entry,) = read_log(b"time,course,distance\n,deg,km\n46125.25,90,1.852")
    assert (entry.time, entry.distance_nm) == (datetime(2026, 4, 13, 6, tzinfo=UTC), approx(1))


def test_one_stray_byte_does_not_garble_the_other_names():
    with pytest.warns(NavplotWarning, match="but for some bytes"):
        assert [point.name for point in read_route("name,lat,lon\nÎle,1,2\n".encode() + b"Caf\xe9,3,4")] == [
            "Île",
            "Café",
        ]


def test_a_list_that_stops_in_the_middle_of_a_row_is_warned_of():
    with pytest.warns(NavplotWarning, match="line 3 ends early"):
        read_route(b"lat,lon,name\n50.5,-4.25,A\n49.75,-6")


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (
            formats.read_streams,
            "Dover\ntime,set,strength\n0600,085,1\n",
            "line 2 lacks a column: .* only “time”, “set” in",
        ),
        (formats.read_sights, "time,body\n2026-06-01 23:32:10,Vega\n", "line 1 lacks .* sights need time, body and hs"),
        (formats.read_log, "time,speed\n0800,5\n", "line 1 lacks a column: .* only “time”, “speed” in"),
        (formats.read_log, "0800,090,5\n0900,course,5\n", "no header names the columns; a log needs"),
        (formats.read_sights, "time,body,hs\n2026-06-01 23:32:10,,26 37.8\n", "line 2: the sight names no body"),
    ],
)
def test_what_a_table_lacks_is_named(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text.encode())
