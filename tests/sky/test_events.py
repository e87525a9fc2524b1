"""Rising and setting against ephem's own search, and the sky's results as frames."""

import datetime

import ephem
import pandas as pd
import pytest
from pytest import approx

from navplot import InputError, NavplotWarning, sky

DAY = datetime.date(2026, 3, 10)


@pytest.mark.parametrize(("lat", "lon"), [(50, -5), (-45, 170), (-10, -150)])
def test_the_moon_rises_and_sets_by_her_upper_limb(lat, lon):
    observer = ephem.Observer()
    observer.lat, observer.lon, observer.pressure, observer.horizon = str(lat), str(lon), 0, "-0:34"
    events = [event for event in sky.events(DAY, lat, lon).events if event.name.startswith("moon")]
    assert events
    for event in events:
        observer.date = event.time.replace(tzinfo=None) - datetime.timedelta(hours=1)
        search = observer.next_rising if event.name == "moonrise" else observer.next_setting
        expected = search(ephem.Moon()).datetime().replace(tzinfo=datetime.UTC)
        assert abs((event.time - expected).total_seconds()) < 15


def test_a_day_is_a_frame_of_its_events():
    day = sky.events(DAY, 50, -5)
    assert day.to_frame().time.tolist() == [event.time for event in day.events]


def test_the_almanac_keeps_the_index_of_its_times():
    times = pd.Series(pd.to_datetime(["2026-06-01T12:00Z", "2026-01-01T12:00Z"]), index=["june", "january"])
    frame = sky.almanac("Sun", times).to_frame()
    assert (frame.dec["june"], frame.dec["january"]) == approx((22.1, -23.0), abs=0.1)


def sights_frame(lat, lon):
    time = datetime.datetime(2026, 6, 1, 23, 35)
    observer = ephem.Observer()
    observer.lat, observer.lon, observer.date, observer.temperature = str(lat), str(lon), time, 10
    stars = ["Vega", "Spica", "Regulus"]
    altitudes = [ephem.star(name, observer).alt / ephem.degree for name in stars]
    return pd.DataFrame({"Body": stars, "time": time.replace(tzinfo=datetime.UTC), "hs": altitudes})


def test_a_fix_from_a_frame_of_sights():
    frame = sights_frame(40.25, -50)
    for given in (frame, frame.set_index("time")):
        fix = sky.fix(given, (40, -50.3), conditions=sky.Conditions(eye_m=0))
        assert (fix.lat, fix.lon) == approx((40.25, -50), abs=0.005)


def test_a_frame_of_sights_names_what_it_lacks_and_what_is_not_used():
    frame = sights_frame(40.25, -50)
    with pytest.raises(InputError, match="lacks hs"):
        sky.fix(frame.drop(columns="hs"), (40, -50))
    with pytest.raises(InputError, match="has no hs"):
        sky.fix(frame.assign(hs=[20, None, 30]), (40, -50))
    with pytest.warns(NavplotWarning, match="not used: observer"):
        sky.fix(frame.assign(observer="mate"), (40, -50), conditions=sky.Conditions(eye_m=0))


def test_a_frame_of_sights_may_hold_text_and_its_fix_is_a_frame_too():
    frame = sights_frame(40.25, -50)
    texts = frame.assign(time="2026-06-01 23:35:00", hs=[f"{hs // 1:.0f} {hs % 1 * 60:.2f}" for hs in frame.hs])
    fix = sky.fix(texts, "40 00N 50 18W", conditions=sky.Conditions(eye_m=0))
    assert (fix.lat, fix.lon) == approx((40.25, -50), abs=0.005)
    assert fix.to_frame().body.tolist() == frame.Body.tolist()


@pytest.mark.parametrize(
    ("sights", "dr", "cause"),
    [([], (0, 0), "no sights"), (["Vega"], (0, 0), "not a Sight"), ("Vega", (0, 0), "not a Sight")],
)
def test_what_is_no_round_of_sights_is_refused(sights, dr, cause):
    with pytest.raises(InputError, match=cause):
        sky.fix(sights, dr)


@pytest.mark.parametrize(("month", "lat"), [(12, 85), (6, -85)])
def test_midwinter_near_either_pole_has_no_twilight(month, lat):
    """The Sun is then at least 18° below the horizon."""
    day = sky.events(datetime.date(2026, month, 21), lat, 0)
    assert "without twilight" in day.remarks[0]
    assert sky.light(datetime.datetime(2026, month, 21, 12, tzinfo=datetime.UTC), lat, 0) == "night"


@pytest.mark.parametrize(("twilight", "depression"), [("civil", "-6"), ("nautical", "-12")])
@pytest.mark.parametrize(("lat", "lon"), [(50, -5), (-45, 170)])
def test_twilight_begins_and_ends_with_the_suns_centre_at_its_depression(lat, lon, twilight, depression):
    observer = ephem.Observer()
    observer.lat = str(lat)
    observer.lon = str(lon)
    observer.pressure = 0
    observer.horizon = depression
    times = {event.name: event.time for event in sky.events(DAY, lat, lon).events}
    for end, search in [("dawn", observer.next_rising), ("dusk", observer.next_setting)]:
        time = times[f"{twilight}_{end}"]
        observer.date = time.replace(tzinfo=None) - datetime.timedelta(hours=1)
        expected = search(ephem.Sun(), use_center=True).datetime().replace(tzinfo=datetime.UTC)
        assert abs((time - expected).total_seconds()) < 15


@pytest.mark.filterwarnings("error")
def test_a_body_above_65_degrees_is_too_high_for_a_bearing():
    # At noon on the day of the equinox the Sun's altitude is 90° less the latitude.
    noon = datetime.datetime(2026, 3, 20, 12, 7, tzinfo=datetime.UTC)
    assert sky.azimuth("Sun", noon, 25.5, 0) == approx(180, abs=1)
    with pytest.warns(NavplotWarning, match="too high for a good bearing"):
        sky.azimuth("Sun", noon, 24.5, 0)
