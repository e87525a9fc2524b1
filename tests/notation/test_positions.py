"""Positions are printed here, in every notation that is read, and read back by navplot."""

import warnings

import pytest
from hypothesis import given, settings, strategies as st
from pytest import approx

from navplot import InputError, NavplotWarning, notation
from navplot.formats import read_route
from navplot.projections import Area

# d, m and s are whole; D and M run to the end in decimals; P is the padded degrees; H the letter; G the sign.
FORMS = [
    "{G}{D}", "{G}{D}°", "{D}{H}", "{D} {H}", "{H}{D}", "{H} {D}°", "{D}{h}", "{D} {word}", "{G}{E}",
    "{G}{d} {M}", "{d} {M}{H}", "{H}{d} {M}", "{H} {P}°{M}'", "{P}°{M}′{H}", "{d}º {M}’ {H}", "{d}-{M}{H}",
    "{d}:{M}{H}",
    "{d}d{M}'{H}", "{d}d{M}m{H}", "{d}°{m}'.{tenths}{H}", "{d} deg {M} min {word}", "{P}{M}{H}", "{H}{P}{M}",
    "{G}{d} {m} {s}", "{d} {m} {s} {H}", "{G}{d}:{m}:{s}", "{d}:{m}:{s}{H}", "{d}-{m}-{s}{H}", "{P}{m}{s}{H}",
    "{d}°{m}'{s}\"{H}", "{d}°{m}'{s}''{H}", "{H}{d}°{m}′{s}″", "{G}{d}°{m}'{s}\"", "{d}°{m}'{s}{H}", "{d}°{m}'{s}{h}",
    "{d}d{m}m{s}{H}", "{d}d{m}m{s}s{H}", "{d}d{m}m{s}s {H}", "{H}{d}d{m}m{s}s", "{d}d {m}m {s}{H}", "{d}d{m}m{s} {H}",
    "{d}d{m}min{s}{H}", "{d}deg{m}min{s}sec{H}", "{d} degrees {m} minutes {s} seconds {word}", "{d}d{m}m{s}.0{H}",
    "{D}deg{H}", "{d}deg{M}min{H}", "{G}{D} degrees", "{G}{d} degs {M} mins", "{D} degree{H}",
]  # fmt: skip
# Alone, these latitudes may end in seconds or in south; the longitude beside them settles it.
ONLY_IN_PAIRS = ["{G}{d}d{m}m{s}s", "{G}{d}D{m}M{s}S", "{d}d{m}m{s}{h}", "{d}D{m}M{s}{H}", "{D}deg{h}"]
WORDS = {"N": "north", "S": "south", "E": "east", "W": "west"}


def printed(form, seconds, letter):
    (d, rest), width = divmod(seconds, 3600), 2 if letter in "NS" else 3
    minutes = f"{rest / 60:09.6f}"
    return form.format(
        d=d, m=f"{rest // 60:02}", s=f"{rest % 60:02}", D=f"{seconds / 3600:.8f}", E=f"{seconds / 3600:.9e}", M=minutes,
        tenths=minutes[3:], P=f"{d:0{width}}", H=letter, h=letter.lower(), word=WORDS[letter], G="-" * (letter in "SW"),
    )  # fmt: skip


@pytest.mark.parametrize("form", FORMS + ONLY_IN_PAIRS)
@settings(max_examples=12)
@given(st.integers(0, 90 * 3600), st.integers(0, 180 * 3600), st.sampled_from([" ", ", ", ";", " / "]), st.booleans())
def test_every_notation_reads_back_in_every_hemisphere(form, north_s, east_s, between, comma):
    for ns, ew in ("NE", "NW", "SE", "SW"):
        lat, lon = printed(form, north_s, ns), printed(form, east_s, ew)
        if comma and "tenths" not in form:
            lat, lon = lat.replace(".", ","), lon.replace(".", ",")
        expected = approx(
            (north_s / 3600 * (1 if ns == "N" else -1), east_s / 3600 * (1 if ew == "E" else -1)), abs=1e-6
        )
        assert notation.parse_position(lat + between + lon) == expected
        if "{G}" not in form:
            assert notation.parse_position(lon + between + lat) == expected
        table = "lat\tlon\n" + "\t".join('"' + cell.replace('"', '""') + '"' for cell in (lat, lon))
        assert [(point.lat, point.lon) for point in read_route(table.encode())] == [expected]
        if form in FORMS:
            assert (notation.parse_latitude(lat), notation.parse_longitude(lon)) == expected


@pytest.mark.parametrize("parse", [notation.parse_latitude, notation.parse_dlat])
def test_a_lone_s_that_may_be_either_is_warned_of(parse):
    with pytest.warns(NavplotWarning, match="seconds or south, and is read as seconds"):
        assert parse("12d30m36s") == approx(12.51)
    with pytest.warns(NavplotWarning, match="read as south"):
        assert parse("12D30M36S") == approx(-12.51)
    with warnings.catch_warnings(action="error"):
        assert [parse(text) for text in ("12d30m36S", "-12d30m36s", "+12d30m36s")] == approx([-12.51, -12.51, 12.51])


def test_run_together_minutes_mean_the_same_in_every_kind_of_angle():
    assert (notation.parse_dlon("00415.0W"), notation.parse_dlat("1030S"), notation.parse_dlon("1080E")) == (
        -4.25,
        -10.5,
        1080,
    )
    assert Area.parse("5030N,12015W,5100N,00415W") == Area(50.5, -120.25, 51, -4.25)
    assert Area.parse("0,170,10,190").east == 190


def test_leeway_takes_its_side():
    sides = {"5P": -5, "5 port": -5, "P5": -5, "2°30' to port": -2.5, "-5": -5, "5s": 5, "5° stbd.": 5, "+5": 5, "0": 0}
    assert {text: notation.parse_leeway(text) for text in sides} == sides
    for text in ("-5P", "5E", "port"):
        with pytest.raises(InputError, match="as a leeway"):
            notation.parse_leeway(text)


@pytest.mark.parametrize(
    "text", ["12d30m36s 151d17m30sE", "12d30m36s 151d17m30E", "12 degrees 151.2e", "12degs 151degs e"]
)
def test_a_forgotten_hemisphere_is_not_found_in_a_unit(text):
    with pytest.raises(InputError, match="does not part clearly"):
        notation.parse_position(text)
