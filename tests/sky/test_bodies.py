"""The almanac's edges, the names of its bodies, and the choice of three to shoot."""

import math
from datetime import UTC, date, datetime, timedelta

import ephem
import numpy as np
import pandas as pd
import pytest
from pytest import approx

from navplot import InputError, NoAnswerError, sky
from navplot.sky import _paths, _targets
from tests.sky.observing import NOON, SEA, sight


def observer_at(time, lat, lon):
    observer = ephem.Observer()
    observer.lat = math.radians(lat)
    observer.lon = math.radians(lon)
    observer.date = time.astimezone(UTC).replace(tzinfo=None)
    observer.pressure = 0
    return observer


def test_the_almanac_reaches_two_days_beyond_its_years():
    for edge, beyond in ((datetime(1749, 12, 30), -1), (datetime(2051, 1, 3), 1)):
        assert sky.almanac("Sun", edge).dec == approx(-23, abs=0.3)
        with pytest.raises(InputError, match="1750 to 2050"):
            sky.almanac("Sun", edge + timedelta(seconds=beyond))


def test_aries_and_the_stars_have_no_size():
    aries = sky.almanac("Aries", NOON)
    assert (aries.dec, aries.sha, aries.semidiameter_min, aries.parallax_min) == (0, 0, 0, 0)
    assert (sky.almanac("Vega", NOON).parallax_min, sky.almanac("Venus", NOON).semidiameter_min) == (0, 0)


def test_the_moons_size_is_her_radius_over_her_distance():
    moon = ephem.Moon(NOON.replace(tzinfo=None))
    distance_km = moon.earth_distance * ephem.meters_per_au / 1000
    place = sky.almanac("Moon", NOON)
    assert math.sin(math.radians(place.parallax_min / 60)) * distance_km == approx(6378.14, abs=0.1)
    # The Almanac's own rule.
    assert place.semidiameter_min / place.parallax_min == approx(0.27248, abs=5e-5)


@pytest.mark.parametrize(("year", "delta_t_s"), [(2010, None), (2020, 69.14), (2035, 70.19), (2050, 71.24)])
def test_the_earths_lag_is_ephems_until_2018_and_then_grows_slowly(year, delta_t_s):
    time = datetime(year, 1, 1)
    day = ephem.Date(time)
    if delta_t_s:
        day += (delta_t_s - ephem.delta_t(day)) * ephem.second
    # The Moon moves half a second of arc in a second.
    assert sky.almanac("Moon", time).sha == approx(-math.degrees(ephem.Moon(day).g_ra) % 360, abs=0.02 / 3600)


def test_dut1_is_at_most_a_minute():
    for seconds in (-60, 60):
        assert (
            sky.almanac("Aries", NOON, dut1_s=seconds).gha
            == sky.almanac("Aries", NOON + timedelta(seconds=seconds)).gha
        )
        with pytest.raises(InputError, match="DUT1"):
            sky.almanac("Aries", NOON, dut1_s=seconds * 1.01)


def test_numpys_times_and_pythons_give_the_same_place():
    times = np.array(["2015-03-10T12:00:00"], "datetime64[s]")
    assert sky.almanac("Aries", times).gha[0] == approx(sky.almanac("Aries", NOON).gha, abs=1e-9)
    assert sky.almanac("Aries", []).gha.shape == (0,)
    with pytest.raises(InputError, match="give a datetime"):
        sky.almanac("Aries", "2015-03-10")


def test_a_body_is_named_by_three_letters_or_by_its_number():
    assert [sky.body_named(text) for text in ("veg", "1", "57", "The Sun")] == ["Vega", "Alpheratz", "Markab", "Sun"]


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("su", "did you mean Sun?"),
        ("Alph", "did you mean Alphard or Alphecca or Alpheratz or Polaris or Rigil Kentaurus?"),
        ("58", "it has the Sun, the Moon, four planets and 58 stars"),
        ("0", "it has the Sun, the Moon, four planets and 58 stars"),
        ("Pluto", "it has the Sun, the Moon, four planets and 58 stars"),
    ],
)
def test_an_unknown_body_gets_a_hint(text, hint):
    with pytest.raises(InputError) as error:
        sky.body_named(text)
    assert str(error.value).endswith(hint)


@pytest.mark.parametrize(("lat", "lon"), [(30, -100), (-40, 150), (0, -140), (60, 170)])
def test_the_targets_are_the_stars_between_15_and_70_degrees_by_bearing(lat, lon):
    observer = observer_at(NOON, lat, lon)
    stars = {name: ephem.star(name.replace("Al Na'ir", "Alnair"), observer) for name in sky.STARS}
    expected = [name for name in stars if 15 <= math.degrees(stars[name].alt) <= 70]
    expected.sort(key=lambda name: stars[name].az)
    targets = sky.targets(NOON, lat, lon)
    assert [target.name for target in targets if target.name in stars] == expected
    assert sum(target.best for target in targets) == 3


@pytest.fixture
def best_of(monkeypatch):
    """Chooses in a sky that has only some bodies, given as {name: (altitude, bearing, magnitude)}."""

    def choose(bodies):
        class Place:
            def __init__(self, name, _time_s):
                self.seen = bodies.get(name, (-10, 0))[:2]

            def seen_from(self, _lat, _lon):
                return self.seen

        monkeypatch.setattr(_targets, "place_at", Place)
        monkeypatch.setattr(_targets, "magnitude", lambda name, _time_s: bodies[name][2])
        return {target.name: target.best for target in sky.targets(NOON, 0, 0)}

    return choose


def test_a_target_may_stand_at_exactly_15_or_70_degrees(best_of):
    bodies = {"Vega": (14.9, 0, 0), "Deneb": (15, 10, 0), "Spica": (70, 20, 0), "Rigel": (70.1, 30, 0)}
    assert best_of(bodies) == {"Deneb": False, "Spica": False}


@pytest.mark.parametrize(
    ("rival", "magnitude", "worth"),
    [("Sirius", 2, 10), ("Sirius", 0.5, 2.5), ("Moon", -12, 30)],
)
def test_a_faint_star_or_the_moon_must_make_up_for_it_by_its_bearing(best_of, rival, magnitude, worth):
    """The rival stands where it makes the spread perfect. Venus is as bright as can matter, and some degrees out."""
    for degrees_out, venus_wins in ((worth - 0.3, True), (worth + 0.3, False)):
        bodies = {
            "Vega": (40, 125, 0),
            "Deneb": (40, 245, 0),
            rival: (40, 5, magnitude),
            "Venus": (40, 5 + degrees_out, -4),
        }
        assert best_of(bodies) == {"Vega": True, "Deneb": True, "Venus": venus_wins, rival: not venus_wins}


@pytest.mark.parametrize(("lat", "lon"), [(50, -5), (-62, 179), (10, -179)])
def test_the_suns_events_are_ephems_to_two_seconds(lat, lon):
    events = {event.name: event for event in sky.events(date(2015, 3, 10), lat, lon).events}
    for name, search in (("sunrise", "next_rising"), ("sunset", "next_setting"), ("noon", "next_transit")):
        event = events[name]
        observer = observer_at(event.time - timedelta(hours=1), lat, lon)
        # The almanac's altitude is seen from the Earth's centre, and ephem's from the surface, 0.15′ lower.
        observer.horizon = math.radians(-(50 + 0.147) / 60)
        sun = ephem.Sun()
        options = {} if name == "noon" else {"use_center": True}
        expected = getattr(observer, search)(sun, **options).datetime().replace(tzinfo=UTC)
        assert abs((event.time - expected).total_seconds()) < 2
        assert abs(math.remainder(event.azimuth - math.degrees(sun.az), 360)) < 0.03
        assert event.altitude == approx(math.degrees(sun.alt), abs=0.01)


@pytest.mark.parametrize(("lat", "lon"), [(60, -5), (-55, 170)])
def test_the_moons_events_have_her_upper_limb_34_minutes_down(lat, lon):
    events = [event for event in sky.events(date(2015, 3, 10), lat, lon).events if event.name.startswith("moon")]
    assert len(events) == 2
    for event in events:
        observer = observer_at(event.time, lat, lon)
        moon = ephem.Moon(observer)
        # Her parallax changes by up to 0.5′ in the day, and the flattening makes 0.15′.
        assert math.degrees(moon.alt + moon.radius) * 60 == approx(-34, abs=0.5)


@pytest.mark.parametrize(("lat", "side"), [(-85, "above"), (85, "below")])
def test_a_moon_that_neither_rises_nor_sets_is_told(lat, side):
    # Her declination was 14°S.
    assert sky.events(date(2015, 3, 10), lat, 0).remarks[-1] == f"The Moon stays {side} the horizon."


@pytest.mark.parametrize(
    ("lat", "remark"),
    # At midsummer the Sun's altitude is latitude − 66.56° at midnight, and in the south 66.56° − latitude at noon.
    [
        (65.8, "The Sun does not set: it is polar day."),
        (65.6, "Civil twilight lasts all night."),
        (60.7, "Civil twilight lasts all night."),
        (60.4, "Nautical twilight lasts all night."),
        (54.7, "Nautical twilight lasts all night."),
        (54.4, None),
        (-67.3, None),
        (-67.5, "The Sun does not rise: it is polar night."),
        (-78.4, "The Sun does not rise: it is polar night."),
        (-78.7, "The Sun does not rise: it is polar night, without twilight."),
        (90, "The Sun does not set: it is polar day."),
        (-90, "The Sun does not rise: it is polar night, without twilight."),
    ],
)
def test_each_remark_begins_at_its_latitude(lat, remark):
    remarks = [text for text in sky.events(date(2015, 6, 21), lat, 0).remarks if "Moon" not in text]
    assert remarks == ([remark] if remark else [])


@pytest.mark.parametrize("lat", [90.5, -90.5])
def test_no_day_is_beyond_a_pole(lat):
    with pytest.raises(InputError, match="lat"):
        sky.events(date(2015, 6, 21), lat, 0)


@pytest.mark.parametrize("lon", [179.5, -179.5, 180.5, 100, -260])
def test_a_day_without_a_zone_runs_from_local_midnight_to_midnight(lon):
    ahead = timedelta(hours=math.remainder(lon, 360) / 15)
    noon = next(event.time for event in sky.events(date(2015, 1, 1), 0, lon).events if event.name == "noon")
    assert (noon + ahead).date() == date(2015, 1, 1)
    path = _paths.path_on("Sun", date(2015, 1, 1), 0, lon, None)
    # The Sun's hour angle at mean midnight is 180°, less the 3 minutes by which it is slow.
    assert (path.hourly.gha[[0, -1]] + lon) % 360 == approx([179.2, 179.1], abs=0.1)


def test_sunrises_along_a_voyage_are_where_the_ship_then_is():
    start_s = NOON.timestamp()

    def ship(time_s):
        return np.full(np.shape(time_s), -40.0), 170 + 8 * (time_s - start_s) / 86400

    events = sky.sunrises_along(ship, start_s, start_s + 4 * 86400)
    assert [event.name for event in events] == ["sunrise", "sunset"] * 4
    for event in events:
        sun = ephem.Sun(observer_at(event.time, *ship(event.time.timestamp())))
        assert math.degrees(sun.alt) * 60 == approx(-50.15, abs=0.2)


def test_a_few_minutes_can_hold_a_sunrise():
    sunrise = next(event.time for event in sky.events(date(2015, 3, 10), 0, 0).events if event.name == "sunrise")
    (event,) = sky.sunrises_along(lambda _: (0, 0), sunrise.timestamp() - 300, sunrise.timestamp() + 300)
    assert event.time == sunrise


def test_light_changes_at_sunrise_and_at_nautical_dawn():
    times = {event.name: event.time for event in sky.events(date(2015, 3, 10), 50, -5).events}
    moments = [times[name] + timedelta(seconds=step) for name in ("nautical_dawn", "sunrise") for step in (-3, 3)]
    assert sky.light(moments, 50, -5).tolist() == ["night", "twilight", "twilight", "day"]


@pytest.mark.parametrize(
    ("lat", "warning"),
    # At midwinter's noon the Sun's altitude is 66.56° less the latitude.
    [(68.4, None), (68.9, "Sun is then 2° below the horizon; check the time, its zone and the body")],
)
def test_a_bearing_is_doubted_from_two_degrees_below_the_horizon(warned, lat, warning):
    _, warnings = warned(sky.azimuth, "Sun", datetime(2015, 12, 22, 11, 58), lat, 0)
    assert warnings == ([warning] if warning else [])


@pytest.mark.parametrize(("body", "lat"), [("Sun", 55), ("Moon", -55), ("Vega", 30)])
@pytest.mark.parametrize("event", ["rising", "setting"])
def test_a_body_on_the_visible_horizon_is_42_minutes_below_the_true(body, lat, event):
    observer = observer_at(datetime(2015, 3, 10, tzinfo=UTC), lat, 0)
    observer.horizon = "-0:42"
    seen = ephem.star(body) if body == "Vega" else getattr(ephem, body)()
    getattr(observer, f"next_{event}")(seen, use_center=True)
    bearing = sky.amplitude_bearing(body, date(2015, 3, 10), lat, 0, event=event, horizon="visible")
    assert bearing == approx(math.degrees(seen.az), abs=0.015)


def test_a_body_that_does_not_rise_has_no_amplitude():
    with pytest.raises(NoAnswerError, match="Polaris has no rising there on 2015-03-10"):
        sky.amplitude_bearing("Polaris", date(2015, 3, 10), 50, 0, event="rising")


@pytest.mark.parametrize(
    ("body", "limb", "taken_as"), [("Sun UL", None, "upper"), ("Sun UL", "lower", "lower"), ("Sun", "c", "centre")]
)
def test_a_frame_gives_the_limb_in_its_own_column_or_with_the_body(body, limb, taken_as):
    frame = pd.DataFrame({"time": [NOON], "body": [body], "hs": [sight("Sun", NOON, 50, 30).hs], "limb": [limb]})
    frame["eye_m"] = ""
    (reduction,) = sky.fix(frame, (50, 30), conditions=SEA).sights
    assert (reduction.body, reduction.limb) == ("Sun", taken_as)


def test_a_frames_faulty_row_is_named():
    frame = pd.DataFrame({"time": [NOON, 5], "body": "Vega", "hs": 30})
    with pytest.raises(InputError, match="sight 2: the time is"):
        sky.fix(frame, (50, 30), conditions=SEA)
    with pytest.raises(InputError, match="the frame lacks time"):
        sky.fix(frame.drop(columns="time"), (50, 30), conditions=SEA)
