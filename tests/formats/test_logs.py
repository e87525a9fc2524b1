"""NMEA 0183 and AIS, sentence by sentence."""

from datetime import UTC, datetime
from functools import reduce
from operator import xor

import pyais
import pytest
from pytest import approx

from navplot import InputError
from navplot.formats import read_contents, read_route, read_streams


def log(*bodies):
    """A body may have text before its $."""
    parts = (body.rpartition("$") for body in bodies)
    return "".join(f"{start}${body}*{reduce(xor, body.encode()):02X}\r\n" for start, _, body in parts).encode()


def rmc(time, lat, date="010626", status="A", mode="A"):
    return f"GPRMC,{time},{status},{lat},N,01000.0,W,6,0,{date},,,{mode}"


def gga(time, lat, quality=1):
    return f"GPGGA,{time},{lat},N,01000.0,W,{quality},08,1,5,M,,,,"


def wpl(name, lat):
    return f"GPWPL,{lat}00.0,N,01000.0,W,{name}"


def fixes(content):
    return [(f"{point.time:%d %H:%M}", round(point.lat * 60 - 3000, 6)) for point in read_contents(content).routes[0]]


def test_one_fix_a_day_at_the_same_hour():
    days = [(gga("120000", f"5{day}00.0"), rmc("120000", f"5{day}00.0", f"0{day}0626")) for day in (1, 2, 6)]
    expected = [("01 12:00", 60), ("02 12:00", 120), ("06 12:00", 360)]
    assert fixes(log(*(day[1] for day in days))) == fixes(log(*(body for day in days for body in day))) == expected


@pytest.mark.parametrize("stamp", ["\\s:base,c:{}*00\\", "{}000;I;", "{iso} "])
def test_a_loggers_stamp_gives_the_date(stamp):
    def stamped(moment, body):
        return stamp.format(int(moment.timestamp()), iso=moment.isoformat()) + "$" + body

    early, late = datetime(2026, 6, 2, 0, 0, 2, tzinfo=UTC), datetime(2026, 6, 4, 1, tzinfo=UTC)
    content = log(stamped(early, gga("235958", "5000.0")), stamped(late, gga("010000", "5100.0")))
    assert fixes(content) == [("01 23:59", 0), ("04 01:00", 60)]


@pytest.mark.parametrize(
    "body",
    [
        *(gga("120100", "5000.3", quality) for quality in (6, 7, 8)),
        *(rmc("120100", "5000.3", mode=mode) for mode in "EMS"),
        "GPGLL,5000.3,N,01000.0,W,120100,A,S",
        "GPGNS,120100,5000.3,N,01000.0,W,EN,08",
    ],
)
def test_an_estimated_or_simulated_position_is_no_fix(body):
    content = log(rmc("120000", "5000.0"), body, gga("120200", "5000.2", 2))
    assert fixes(content) == [("01 12:00", 0), ("01 12:02", 0.2)]
    assert read_contents(content).warnings == ("1 estimated, manual or simulated fix was skipped, at line 2",)


def test_void_fixes_serve_when_there_are_no_others():
    content = log(
        rmc("120000", "5000.0", status="V"), gga("120000", "5000.0", 0), rmc("121000", "4960.000", status="V")
    )
    assert fixes(content) == [("01 12:00", 0), ("01 12:10", 0)]
    assert "every fix is marked void" in read_contents(content).warnings[0]
    with pytest.raises(InputError, match="1 void fix was skipped"):
        read_route(log("GPRMC,120000,V,,,,,,,010626,,"))


@pytest.mark.parametrize(
    "body",
    [
        gga("120100", "5061.0"),
        gga("120100", "9100.0"),
        gga("250100", "5000.1"),
        gga("1201", "5000.1"),
        gga("120100", "50x0.1"),
        rmc("120100", "5000.1", "310626"),
    ],
)
def test_every_line_is_accounted_for(body):
    contents = read_contents(
        log(rmc("120000", "5000.0"), body, "IIMWV,338,R,13,N,A", gga("120000", "5000.0")) + b"lost\n"
    )
    assert len(contents.routes[0]) == 1
    assert contents.warnings == ("1 damaged or cut-off sentence was skipped, at line 2",)
    assert {note.rpartition(" ")[2] for note in contents.passed_over} == {"3", "4", "5"}


def test_a_long_log_is_read_across_its_pieces():
    clocks = [f"{second // 3600 % 24:02}{second // 60 % 60:02}{second % 60:02}" for second in range(80_000, 90_000, 2)]
    contents = read_contents(
        log(rmc(clocks[0], "5000.0"), *(gga(clock, f"50{at / 500:07.4f}") for at, clock in enumerate(clocks)))
        + b"$GPGGA,0"
    )
    (track,) = contents.routes
    assert list(track.lat) == approx([50 + at / 30_000 for at in range(5000)], abs=1e-12)
    assert (track[-1].time, contents.warnings) == (datetime(2026, 6, 2, 0, 59, 58, tzinfo=UTC), ())
    assert "the log ends within a sentence, at line 5002" in contents.passed_over


MARKS = wpl("A", 40), wpl("B", 41), wpl("C", 42)


def test_a_route_with_a_hole_is_refused_or_left_for_the_track():
    for broken, cause in (
        (["GPRTE,3,1,c,R,A", "GPRTE,3,3,c,R,C"], "sentence 2 of 3"),
        (["GPRTE,1,1,c,R,A,X,C"], "“X”"),
    ):
        with pytest.raises(InputError, match=cause):
            read_route(log(*MARKS, *broken))
        contents = read_contents(log(rmc("120000", "5000.0"), *MARKS, *broken))
        assert ([route.is_track for route in contents.routes], cause in contents.warnings[0]) == ([True], True)


def test_a_whole_route_beats_a_working_one_and_one_that_is_cut_off():
    whole = ["GPRTE,2,1,c,R,A,B", "GPRTE,2,2,c,R,C"]
    for others in (["GPRTE,1,1,w,R,B,C"], whole[:1], whole):
        contents = read_contents(log(*MARKS, *whole, *others))
        assert ([list(route.lat) for route in contents.routes], contents.warnings) == ([[40, 41, 42]], ())


def test_one_name_for_two_places():
    marks = wpl("H", 40), wpl("B", 41), wpl("H", 42)
    contents = read_contents(log(*marks, "GPRTE,1,1,c,R,H,B,H"))
    assert (list(contents.routes[0].lat), "“H”" in contents.warnings[0]) == ([40, 41, 42], True)
    with pytest.raises(InputError, match="several positions"):
        read_route(log(*marks, "GPRTE,1,1,c,R,H,B,H,B,H"))


def test_ais_reports_are_split_by_ship_and_timed_by_the_log():
    def heard(**fields):
        return "".join(f"{line}\n" for line in pyais.encode_dict(fields, radio_channel="A")).encode()

    content = log(rmc("120000", "5000.0")) + heard(type=1, mmsi=219000001, lat=55.5, lon=-11.25)
    content += heard(type=18, mmsi=219000002, lat=-5, lon=7) + heard(type=1, mmsi=219000001, lat=91, lon=181)
    content += heard(type=5, mmsi=219000001, shipname="TERN") + heard(type=4, mmsi=2190001, lat=1, lon=1)
    content += log(rmc("130000", "5006.0")) + heard(type=3, mmsi=219000001, lat=55.75, lon=-11.25)
    contents = read_contents(content)
    assert [(route.name, list(route.lat)) for route in contents.routes[1:]] == [
        ("TERN (219000001)", [55.5, 55.75]),
        ("219000002", [-5]),
    ]
    assert [point.time.hour for point in contents.routes[1]] == [12, 13]
    assert contents.warnings == ()
    assert "1 AIS report says that the position is not available, and is not used, at line 4" in contents.passed_over


@pytest.mark.parametrize(
    "hours",
    [("2 before", "1 before", "HW", "1 after"), ("HW-2", "HW-1", "0", "HW+1"), ("2h before HW", "-1", "HW", "1")],
)
def test_a_diamond_counts_its_hours_from_high_water(hours):
    high_water = datetime(2026, 6, 1, 6, tzinfo=UTC)
    text = "hours,set,spring,neap\n" + "".join(f"{hour},{90 * row},2,1\n" for row, hour in enumerate(hours))
    streams = read_streams(text.encode(), high_water=high_water, springs=1)
    assert ((streams.time_s - high_water.timestamp()) / 3600).tolist() == [-2.5, -1.5, -0.5, 0.5, 1.5]
    assert streams.set.tolist() == [0, 90, 180, 270]
