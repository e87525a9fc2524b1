"""Fractions, and what goes with a sight or a tide."""

import re

import pytest
from pytest import approx

from navplot import InputError, notation


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (notation.parse_distance, "6 3/4", 6.75),
        (notation.parse_distance, "6-1/2 NM", 6.5),
        (notation.parse_distance, "5/8", 0.625),
        (notation.parse_speed, "7 ⅜", 7.375),
        (notation.parse_watch_error, "12s slow", -12),
        (notation.parse_watch_error, "1:05 fast", 65),
        (notation.parse_watch_error, "1m05s slow", -65),
        (notation.parse_watch_error, "-7", -7),
        (notation.parse_watch_error, "+7", 7),
        (notation.parse_watch_error, "0", 0),
        (notation.parse_index_correction, "1,2' on the arc", -1.2),
        (notation.parse_index_correction, "0.4 off", 0.4),
        (notation.parse_index_correction, "-0.4", -0.4),
        (notation.parse_height, "10'", 3.048),
        (notation.parse_height, "0", 0),
        (notation.parse_temperature, "-40°F", -40),
        (notation.parse_temperature, "212F", 100),
        (notation.parse_pressure, "760 mmHg", 1013.25),
        (notation.parse_pressure, "29.921", 1013.25),
        (notation.parse_pressure, "990", 990),
    ],
)
def test_a_measure_is_read(parse, text, value):
    assert parse(text) == approx(value, rel=1e-5)


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (notation.parse_distance, "6 3/2", "cannot read"),
        (notation.parse_watch_error, "12s", "which way"),
        (notation.parse_watch_error, "-12s slow", "which way"),
        (notation.parse_index_correction, "-0.5 off", "both a sign and a side"),
        (notation.parse_height, "-0.5m", "negative"),
        (notation.parse_height, "2 fathoms", "like 2.5m or 8ft"),
        (notation.parse_height, 2.5, "give it as text"),
        (notation.parse_height, "1" * 201, "too long"),
        (notation.parse_duration, "400000d", "thousand years"),
    ],
)
def test_a_measure_is_refused(parse, text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


def test_only_distances_under_a_mile_have_two_decimals():
    assert [notation.format_distance(size) for size in (0, 0.25, 1, 1.54)] == ["0.0 NM", "0.25 NM", "1.0 NM", "1.5 NM"]


def test_arcs_and_differences_are_printed():
    arcs = [notation.format_arc(angle) for angle in (43.5, -0.25, float("nan"))]
    assert [*arcs, notation.format_arc(359.9999, width=3)] == ["43°30.0′", "-00°15.0′", "—", "000°00.0′"]
    assert (notation.format_dlat(-4.5), notation.format_dlon(4.5)) == ("4°30.0′S", "4°30.0′E")


@pytest.mark.parametrize(
    ("text", "dated"),
    [
        ("23 July at 1530", "23 JULY 2026 1530"),
        ("23 July 1330", "23 JULY 2026 1330"),
        ("23 July 15:30", "23 JULY 2026 15:30"),
        ("23 July 1530Z", "23 JULY 2026 1530Z"),
        ("0800 on July 4th", "JULY 4TH 2026 0800"),
        ("23 July 1530", None),
        ("23 July 2026 at 1330", None),
    ],
)
def test_four_digits_are_a_year_if_they_can_be(text, dated):
    assert notation.with_year(text, 2026) == dated


@pytest.mark.parametrize("parse", [notation.parse_position, notation.parse_latitude])
def test_a_position_must_be_text(parse):
    with pytest.raises(InputError, match="give it as text"):
        parse(50.5)


def test_springs_and_neaps_by_name():
    assert [notation.parse_springs(text) for text in ("springs", "neaps", "60%")] == [1, 0, 0.6]


def test_a_distance_that_would_round_to_nothing_is_still_shown():
    assert re.search("[1-9]", notation.format_distance(0.002))


@pytest.mark.parametrize("text", ["25:00", "13:00 pm", "0:30 am"])
def test_what_is_no_time_of_day(text):
    with pytest.raises(InputError):
        notation.parse_time(f"2026-06-01 {text}")


def test_the_meridian_of_st_pauls():
    assert notation.parse_prime_meridian("London") * 60 == approx(-5.9)
