import contextlib
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given, settings, strategies as st
from pytest import approx

from navplot import InputError, notation


@pytest.mark.parametrize(
    "text",
    [
        "50.5,-4.25",
        "50.5 -4.25",
        "(50.5, -4.25)",
        "50,5 -4,25",
        "50,5; -4,25",
        "50.5N 4.25W",
        "50.5n,4.25w",
        "N50.5 W4.25",
        "4.25W 50.5N",
        "50 30 -4 15",
        "50 30N 4 15W",
        "50 30,0 N 004 15,0 W",
        "N 50 30.0 W 004 15.0",
        "50°30.0′N 004°15.0′W",
        "50°30'00\"N 4°15'00\"W",
        "50º30’00”N, 4º15’00”W",
        "50°30'.0N 4°15'.0W",
        "50-30.0N 004-15.0W",
        "50:30:00N 4:15:00W",
        "5030.0N 00415.0W",
        "503000N0041500W",
        "50d30.0'N 004d15.0'W",
        "50.5 −4.25",
        "50 deg 30 min north 4 deg 15 min west",
    ],
)
def test_positions_as_people_type_them(text):
    assert notation.parse_position(text) == approx((50.5, -4.25), abs=1e-12)


def test_a_sign_covers_the_minutes_too():
    assert notation.parse_latitude("-10 30") == -10.5
    assert notation.parse_latitude("-0 30") == -0.5
    assert notation.parse_position("32 14.7 N 66 28.9 W") == approx((32.245, -66.481667), abs=5e-7)


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (notation.parse_latitude, "-42 17 N", "sign and the hemisphere disagree"),
        (notation.parse_latitude, "102 54 N", "swapped"),
        (notation.parse_latitude, "50 61 N", "less than 60"),
        (notation.parse_latitude, "nan", "cannot read"),
        (notation.parse_longitude, "415.0W", "beyond 180"),
        (notation.parse_position, "50 30 4", "does not part clearly"),
        (notation.parse_position, "50,5,4,25", "does not part clearly"),
        (notation.parse_position, "50N 4N", "swapped"),
        (notation.parse_course, "361", "outside"),
        (notation.parse_course, "N100E", "outside"),
        (notation.parse_course, "045M", "magnetic"),
        (notation.parse_distance, "1,253", "thousands or decimals"),
        (notation.parse_distance, "12 mi", "ambiguous"),
        (notation.parse_distance, "12 sm", "ambiguous"),
        (notation.parse_distance, "-1", "negative"),
        (notation.parse_duration, "3", "units"),
        (notation.parse_time, "03/04/2026 08:00", "`date_order`"),
        (notation.parse_time, "2026-02-30", "calendar"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(parse, text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


@pytest.mark.parametrize(
    ("parse", "expected"),
    [
        (
            notation.parse_course,
            {
                "45": 45,
                "045°T": 45,
                "N45E": 45,
                "S 30 W": 210,
                "SW by W": 236.25,
                "NE½E": 50.625,
                "360": 0,
                "NE½N": 39.375,
                "W¼S": 267.1875,
                "N3/4W": 351.5625,
                "N 10 W": 350,
                "S10E": 170,
            },
        ),
        (
            notation.parse_distance,
            {"12": 12, "1852 m": 1, "3.704km": 2, "15 gm": 60, "3 cables": 0.3, "1,5 NM": 1.5, "1,253.5": 1253.5},
        ),
        (notation.parse_dlat, {"2.5": 2.5, "150'S": -2.5, "-150′": -2.5, "2°30'N": 2.5}),
        (notation.parse_dlon, {"720": 720, "210'W": -3.5}),
        (notation.parse_speed, {"6,5 kn": 6.5, "18.52 km/h": 10, "1852 m/s": 3600, "1852 mph": 1609.344}),
        (notation.parse_variation, {"4W": -4, "1°30'E": 1.5}),
    ],
)
def test_quantities(parse, expected):
    assert {text: parse(text) for text in expected} == approx(expected)


def test_durations_and_times():
    assert {notation.parse_duration(text) for text in ("3h20m", "03:20", "200min", "3h 20")} == {timedelta(minutes=200)}
    texts = ("2026-06-01T08:00Z", "2026-06-01 10:00+02:00", "1 Jun 2026 8:00 am", "01.06.2026 0800")
    assert {notation.parse_time(text) for text in texts} == {datetime(2026, 6, 1, 8, tzinfo=UTC)}
    for text, cause in (("2026-03-29 01:30", "does not exist"), ("2026-10-25 01:30", "comes twice")):
        with pytest.raises(InputError, match=cause):
            notation.parse_time(text, timezone="Europe/London")


def test_printing_rounds_before_it_splits():
    assert notation.format_position(50.5, -4.25) == "50°30.0′N 004°15.0′W"
    assert notation.format_latitude(8.9999999) == "09°00.0′N"
    assert notation.format_position(-1e-9, -1e-9) == "00°00.0′N 000°00.0′E"
    assert [notation.format_course(course) for course in (359.96, 45, 56.25)] == ["000.0°", "045.0°", "056.3°"]


@given(st.floats(-90, 90), st.floats(-179.99, 179.99))
def test_what_is_printed_reads_back(lat, lon):
    assert notation.parse_position(notation.format_position(lat, lon, decimals=4)) == approx((lat, lon), abs=1e-6)


@pytest.mark.filterwarnings("ignore::navplot.NavplotWarning")
@settings(max_examples=400)
@given(st.text(max_size=30) | st.text("0123456789 .,:-+°'\"NSEWeThmd/", max_size=24))
def test_no_text_raises_anything_else(text):
    for name in notation.__all__:
        if name.startswith("parse"):
            with contextlib.suppress(InputError):
                assert "nan" not in repr(getattr(notation, name)(text))


def test_a_year_of_two_digits_lies_between_1970_and_2069():
    assert [notation.parse_time(f"3.4.{year}", date_order="dmy").year for year in (69, 70, 99)] == [2069, 1970, 1999]


def test_the_edges_of_courses_zones_and_latitudes():
    assert notation.parse_position("５０．５Ｎ　４．２５Ｗ") == (50.5, -4.25)
    assert [notation.parse_course(text) for text in ("N1/2E", "N1/2W", "E1/2N")] == [5.625, 354.375, 84.375]
    for text in ("-0.5", "360.5", "N91E", "N1/2N", "N1/2S"):
        with pytest.raises(InputError):
            notation.parse_course(text)
    assert notation.parse_time("2026-06-01 14:00", timezone="+14").hour == 0
    with pytest.raises(InputError, match="time zone"):
        notation.parse_time("2026-06-01 14:00", timezone="+15")
    with pytest.warns(UserWarning, match="read as north"):
        assert notation.parse_latitude_near("0.5", [-1, 2]) == 0.5
    assert (notation.parse_position("4.25W -50.5"), notation.format_distance(0.256)) == ((-50.5, -4.25), "0.26 NM")
    assert notation.parse_time("2026-06-01 1:30 am").hour == 1
    for parse, what in ((notation.parse_angle, "as an angle"), (notation.parse_latitude, "as a latitude")):
        with pytest.raises(InputError, match=what):
            parse("x")
    assert str(notation.parse_number("-0", "size")) == "0.0"


def test_a_side_with_no_number_is_no_bearing():
    with pytest.raises(InputError, match="cannot read"):
        notation.parse_heading(". port")
