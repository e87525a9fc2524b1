"""The almanac and the day's events, against the Nautical Almanac."""

import csv
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from navplot import InputError, NavplotWarning, sky

# From the Nautical Almanac for 2025, as quoted in rgleason/celestial_navigation_pi.
PRINTED = [
    ("2025-01-04 05:00", "Sun", 253.76500, -22.69333),
    ("2025-01-09 03:00", "Moon", 110.51333, 20.42333),
    ("2025-03-25 19:00", "Sun", 103.55833, 2.13500),
    ("2025-04-01 23:00", "Moon", 117.15167, 25.12333),
]


def assert_as_printed(ut, body, gha, dec):
    place, minutes = (
        sky.almanac(body, datetime.fromisoformat(ut)),
        {"Sun": 0.2, "Moon": 0.3, "Venus": 0.5}.get(body, 0.1),
    )
    assert abs((place.gha - float(gha) + 180) % 360 - 180) * 60 <= minutes, (ut, body)
    assert not dec or abs(place.dec - float(dec)) * 60 <= minutes, (ut, body)


@pytest.mark.parametrize("row", PRINTED)
def test_some_printed_places(row):
    assert_as_printed(*row)


def test_all_printed_places(samples):
    with open(samples.parent / "figures" / "almanac.tsv") as file:
        for row in list(csv.reader(file, delimiter="\t"))[1:]:
            assert_as_printed(*row)


def test_sizes_are_those_of_perihelion_and_of_a_perigee():
    assert sky.almanac("sun", datetime(2025, 1, 4)).semidiameter_min == approx(16.27, abs=0.02)
    moon = sky.almanac("moon", datetime(2016, 11, 14, 11, 22))  # 356,509 km off.
    assert (moon.parallax_min, moon.semidiameter_min) == approx((61.51, 16.76), abs=0.02)


def test_arrays_of_times_keep_their_shape():
    times = np.array([["2025-01-04T05:00", "NaT"], ["2025-03-25T19:00", "1750-01-01"]], "datetime64[s]")
    gha = sky.almanac("Sun", times).gha
    assert gha[:, 0] == approx([253.765, 103.558], abs=0.004)
    assert np.isnan(gha).tolist() == [[False, True], [False, False]]
    with pytest.raises(InputError, match="1750 to 2050"):
        sky.almanac("Sun", datetime(2052, 1, 1))


def test_dut1_turns_the_earth():
    late, plain = (sky.almanac("Aries", datetime(2025, 1, 1), dut1_s=seconds).gha for seconds in (0.8, 0))
    assert (late - plain) * 60 == approx(0.8 * 15.041 / 60, abs=0.002)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Rigil Kent.", "Rigil Kentaurus"),
        ("Zuben'ubi", "Zubenelgenubi"),
        ("kaus aust.", "Kaus Australis"),
        ("ALNAIR", "Al Na'ir"),
        ("49", "Vega"),
        ("Deneb", "Deneb"),
    ],
)
def test_short_names(text, name):
    assert sky.almanac(text, datetime(2025, 1, 1)).name == name


def test_every_star_is_where_the_almanac_orders_it():
    # They were numbered in the 1950s. Precession has since carried Kochab past its neighbour.
    sha = [sky.almanac(star, datetime(1955, 1, 1)).sha for star in sky.STARS[:57]]
    assert len(sha) == 57 and (np.diff(sha) < 0).all()
    with pytest.raises(InputError, match="Betelgeuse"):
        sky.almanac("Beetlejuse", datetime(2025, 1, 1))


def test_midsummer_at_greenwich():
    day = sky.events(date(2025, 6, 21), 51.48, 0, timezone="Europe/London")
    times = {event.name: event.time for event in day.events}
    for name, clock in {"civil_dawn": (2, 55), "sunrise": (3, 43), "noon": (12, 2), "sunset": (20, 21)}.items():
        assert abs(times[name] - datetime(2025, 6, 21, *clock, tzinfo=UTC)) < timedelta(minutes=1), name


@pytest.mark.parametrize(
    ("lat", "words"),
    [(75, "polar day"), (-75, "polar night"), (62, "Civil twilight lasts"), (57, "Nautical twilight lasts")],
)
def test_what_does_not_happen_is_said(lat, words):
    assert words in " ".join(sky.events(date(2025, 6, 21), lat, 170).remarks)


def test_the_day_is_the_places_own():
    for lon, day in ((179, 20), (-179, 21)):
        (sunrise,) = (event.time for event in sky.events(date(2025, 3, 21), 0, lon).events if event.name == "sunrise")
        assert (sunrise.day, sunrise.hour) == (day, 17 + (lon > 0))


def test_the_best_three_are_spread(navplot):
    found = navplot("almanac --date 2025-06-21 --position 30,-40 --format json").json
    for twilight in ("morning", "evening"):
        own = [target for target in found["targets"] if target["twilight"] == twilight]
        best = sorted(target["azimuth"] for target in own if target["best"])
        assert len(best) == 3 and np.diff(best, append=best[0] + 360).min() > 80
        assert all(15 <= target["altitude"] <= 70 for target in own)
        assert -12 < sky.almanac("Sun", datetime.fromisoformat(own[0]["time"])).seen_from(30, -40)[0] < -6


def test_the_hourly_page(navplot):
    rows = list(csv.DictReader(navplot("almanac sun --date 2025-01-04 --format csv").out.splitlines()))
    assert (len(rows), float(rows[5]["gha"])) == (24, approx(253.765, abs=0.004))
    assert "22°41.6′S" in navplot("almanac --date 2025-01-04").out.splitlines()[8]


def test_a_compass_is_checked_by_azimuth_and_by_amplitude(navplot):
    # The same project's answer for this place and time is 089.4°.
    line = "--body Sun --time 2025-07-20T12:47:00 --position 43.23669,-77.53342 --format json"
    found = navplot(f"compass 103C {line} --variation 11W").json
    assert (found["true"], found["error"], found["deviation"]) == approx((89.4, -13.6, -2.6), abs=0.05)
    assert navplot(f"compass 088pgc {line}").json["error"] == approx(1.4, abs=0.05)
    amplitude = np.degrees(np.arcsin(np.sin(np.radians(23.44)) / np.cos(np.radians(50))))
    for observed, true in (("055C", 90 - amplitude), ("310C", 270 + amplitude)):
        found = navplot(f"compass {observed} --amplitude --date 2025-06-21 --position 50,-20 --format json").json
        assert found["true"] == approx(true, abs=0.02)
    # Bowditch's table corrects by 1.1° there, toward the pole.
    visible = sky.amplitude_bearing("Sun", date(2025, 6, 21), 50, -20, event="rising", horizon="visible")
    assert 90 - amplitude - visible == approx(1.1, abs=0.1)
    with pytest.warns(NavplotWarning, match="below the horizon"):
        sky.azimuth("Sun", datetime(2025, 6, 21), 30, 0)
