"""Sights: published ones, and others made from a known track by ephem's own observer."""

import csv
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import numpy as np
import pytest
from pyproj import Geod
from pytest import approx

from navplot import NavplotWarning, NoAnswerError, chart, formats, notation, rhumb, sky
from navplot.sky import RunLeg, Sight
from tests.sky.observing import NOON, SEA, observed, sight

BRIGHT = [
    "Sirius",
    "Vega",
    "Capella",
    "Arcturus",
    "Rigel",
    "Canopus",
    "Achernar",
    "Altair",
    "Antares",
    "Spica",
    "Deneb",
    "Dubhe",
    "Acrux",
    "Peacock",
    "Hamal",
    "Regulus",
]


def stars(time, lat, lon):
    return [body for body in BRIGHT if 12 < observed(body, time, lat, lon)[0] < 80]


def off_nm(found, lat, lon):
    return Geod(ellps="WGS84").inv(found.lon, found.lat, lon, lat)[2] / 1852


@pytest.mark.parametrize("seed", range(24))
def test_a_known_track_is_recovered(seed):
    random = np.random.default_rng(seed)
    lat = random.choice([random.uniform(-80, 80), 88.5, -88.5], p=[0.6, 0.2, 0.2])
    lon, course, speed = (
        random.choice([random.uniform(-180, 180), 179.95]),
        random.uniform(0, 360),
        random.uniform(4, 20),
    )
    end, taken = datetime(random.integers(1800, 2017), 1, 1, tzinfo=UTC) + timedelta(days=random.uniform(0, 365)), []
    for at, body in enumerate([*stars(end, lat, lon), "Moon", "Sun", "Venus", "Mars"]):
        then, limb = (
            rhumb.destination(lat, lon, course + 180, speed * at / 6),
            "upper" if body in ("Sun", "Moon") else None,
        )
        one = sight(body, end - timedelta(minutes=10 * at), then.end_lat, then.end_lon, limb)
        taken += [one] * (one.hs > 8)
    dr = rhumb.destination(lat, lon, 180 * (lat > 0) + 20, 15)
    found = sky.fix(taken, (dr.end_lat, dr.end_lon), run=[RunLeg(course, speed)], at=end, conditions=SEA)
    assert off_nm(found, lat, lon) < 0.05


def test_sun_run_sun_follows_a_log(navplot):
    bend = rhumb.destination(30, -40, 90, 12)
    end = rhumb.destination(bend.end_lat, bend.end_lon, 180, 16)
    rows = [
        sight("Sun", NOON - timedelta(hours=1), 30, -40, "lower"),
        sight("Sun", NOON + timedelta(hours=3), end.end_lat, end.end_lon, "lower"),
    ]
    Path("s.csv").write_text("time,body,hs\n" + "".join(f"{row.time:%H:%M:%S},Sun LL,{row.hs}\n" for row in rows))
    Path("log.csv").write_text("time,course,speed\n1100,090,6\n1300,180,8\n1600,,\n")
    result = navplot("sights s.csv --log log.csv --date 2015-03-10 --from 30.1,-40.1 --eye 0 --format json")
    assert (result.json["lat"], result.json["lon"], result.err) == (
        approx(end.end_lat, abs=8e-4),
        approx(end.end_lon, abs=8e-4),
        "",
    )


def test_a_sun_near_the_zenith():
    under = sky.almanac("Sun", NOON)
    lat, lon = under.dec + 1, -under.gha
    taken = [sight("Sun", NOON + timedelta(minutes=step), lat, lon, "lower") for step in (-4, 0, 4)]
    assert off_nm(sky.fix(taken, (lat + 0.2, lon - 0.2), conditions=SEA), lat, lon) < 0.05


def test_a_dr_far_out():
    with pytest.warns(NavplotWarning, match="from the DR"):
        found = sky.fix([sight(body, NOON, -35, 150) for body in stars(NOON, -35, 150)], (-28, 144), conditions=SEA)
    assert off_nm(found, -35, 150) < 0.05


def test_noon_and_polaris_give_a_latitude():
    for lat in (43.2, -30):
        highest = max(
            observed("Sun", NOON + timedelta(minutes=step / 2), lat, -20, "lower")[0] for step in range(160, 200)
        )
        found = sky.fix([Sight("Sun", date(2015, 3, 10), highest, "lower")], (lat + 0.2, -20.1), conditions=SEA)
        assert (found.kind, found.lat, found.lon) == ("latitude", approx(lat, abs=0.001), None)
    found = sky.fix([sight("Polaris", NOON, 55, 140)], (55.2, 140), conditions=SEA)
    assert (found.kind, found.lat) == ("latitude", approx(55, abs=0.001))


@pytest.mark.parametrize(
    ("slip", "cause"),
    [
        (lambda one: replace(one, limb="upper"), "it was the lower limb"),
        (lambda one: replace(one, time=one.time - timedelta(days=1)), "a day later"),
        (lambda one: replace(one, hs=one.hs + 1), "1° too high"),
        (lambda _: replace(sight("Pollux", NOON, 20, -160), body="Procyon"), "the body was Pollux"),
    ],
)
def test_a_blunder_is_named_and_left_out(slip, cause):
    taken = [
        *(sight(body, NOON, 20, -160) for body in stars(NOON, 20, -160)),
        slip(sight("Moon", NOON, 20, -160, "lower")),
    ]
    with pytest.warns(NavplotWarning, match=cause):
        found = sky.fix(taken, (20.1, -160.1), run=[RunLeg(0, 0)], conditions=SEA)
    assert [one.suspect for one in found.sights] == [False] * (len(taken) - 1) + [True]
    assert off_nm(found, 20, -160) < 0.05 and found.with_all


def test_a_round_on_the_wrong_date_is_neat_and_doubted():
    taken = [replace(sight(body, NOON, 20, -160), time=NOON + timedelta(days=1)) for body in stars(NOON, 20, -160)]
    with pytest.warns(NavplotWarning, match="a day earlier"):
        sky.fix(taken, (20, -160), conditions=SEA)


def test_two_sights_with_a_poor_cut_and_another_crossing():
    under = sky.almanac("Sun", NOON)
    lat, lon = under.dec + 0.2, -under.gha
    taken = [sight("Sun", NOON + timedelta(minutes=step), lat, lon, "lower") for step in (-5, 5)]
    with pytest.warns(NavplotWarning) as said:
        found = sky.fix(taken, (lat, lon), conditions=SEA)
    assert "cut at only" in str(said[0].message) and "also cross" in str(said[1].message)
    assert found.other[0] == approx(under.dec - 0.2, abs=0.01)
    with pytest.raises(NoAnswerError, match="do not cross"):
        sky.fix([replace(one, hs=89.6) for one in taken], (lat, lon), conditions=SEA)


def test_the_ellipse_is_long_along_the_lines():
    taken = [sight("Sun", NOON + timedelta(hours=step), 50, 0, "lower") for step in (-1, 1.3)]
    found = sky.fix(taken, (50, 0), run=[RunLeg(0, 0)], conditions=SEA)
    half_cut = np.radians(found.sights[1].zn - found.sights[0].zn) / 2
    assert found.ellipse[:2] == approx([2.448 / 2**0.5 / part(half_cut) for part in (np.sin, np.cos)], rel=0.01)
    assert found.ellipse.bearing == approx(90, abs=2)


def test_every_way_of_saying_a_sight(navplot):
    def ho(line, hs="30 00", time="2025-07-20T12:47:00"):
        result = navplot(
            f"sights --body 'Sun LL' --hs '{hs}' --time {time} --from 43.23669,-77.53342 {line} --format json"
        )
        (one,) = result.json["sights"]
        assert (one["hc"], one["zn"], result.err) == (approx(30.18183, abs=0.1 / 60), approx(89.398, abs=0.1), "")
        return one["ho"]

    # The answers of rgleason/celestial_navigation_pi.
    assert (plain := ho("--eye 3.5 --index-correction -1.5")) == approx(30.15710, abs=0.15 / 60)
    assert ho("--eye 11.483ft --index-correction '1.5 on' --temperature 50F --pressure 29.825inHg") == approx(
        plain, abs=1e-5
    )
    assert ho("--eye 3.5 --index-correction '1.5 off'") == approx(plain + 3 / 60, abs=1e-4)
    assert ho("--eye 0 --watch-error '12s fast' --timezone ZD+5", time="2025-07-20T07:47:12") == approx(
        ho("--artificial-horizon", "60 00")
    )
    assert (ho("--eye 0 --temperature -20 --pressure 1040") - ho("--eye 0")) * 60 == approx(-0.26, abs=0.01)
    assert "no height of eye" in navplot("sights --body Sun --hs 30 --time 2025-07-20T12:47:00 --from 43.2,-77.5").err


@pytest.mark.filterwarnings("ignore:a line of position lies")
def test_published_reductions(samples):
    with open(samples.parent / "figures" / "reductions.tsv") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            given = {key: float(row[key]) for key in ("index_correction_min", "eye_m", "temperature_c", "pressure_hpa")}
            one = Sight("Sun", datetime.fromisoformat(row["ut"]), float(row["hs"]), row["limb"], **given)
            (found,) = sky.fix([one], (float(row["lat"]), float(row["lon"]))).sights
            assert (found.ho, found.hc) == (
                approx(float(row["ho"]), abs=0.15 / 60),
                approx(float(row["hc"]), abs=0.1 / 60),
            )
            assert abs((found.zn - float(row["zn"]) + 180) % 360 - 180) < 0.1


@pytest.mark.parametrize(
    ("name", "line", "fix", "within_nm"),
    [
        (
            "six-bodies",
            "'40 10N 50 15W' --course 90 --speed 5.5 --eye 2.13 --index-correction -1.2 --at 07:44:00",
            "40 14.0N 49 58.0W",
            0.3,
        ),
        (
            "four-stars-at-16-knots",
            "'6 02.5N 90 40E' --course 110 --speed 16 --eye 23 --at 12:30",
            "6 09.7N 90 30.2E",
            0.6,
        ),
        (
            "two-stars-far-from-the-dr",
            "'21 18N 157 49W' --course 252 --speed 6.9 --eye 2.74",
            "25 15.0N 150 25.9W",
            2.1,
        ),
        ("one-blunder", "'21 12N 157 30W' --eye 0", "21 12.0N 157 31.5W", 1),
    ],
)
def test_published_fixes(navplot, samples, name, line, fix, within_nm):
    found = navplot(f"sights {samples.parent}/figures/sights-{name}.csv --from {line} --format json").json
    assert rhumb.between(found["lat"], found["lon"], *notation.parse_position(fix)).distance_nm < within_nm
    assert [one["time"][11:16] for one in found["sights"] if one["suspect"]] == ["03:07"] * (name == "one-blunder")


def test_a_table_by_the_clock_runs_past_midnight():
    text = b"Star;Time;Hs;IE;Eye (ft)\nVega;23:58:10;40 01,5;1,0;10\nDeneb;00:02:00;30 00;;\n"
    first, second = formats.read_sights(text, date=date(2025, 1, 31))
    assert (first.hs, first.index_correction_min, first.eye_m) == approx((40.025, -1, 3.048))
    assert (second.time, second.eye_m) == (datetime(2025, 2, 1, 0, 2, tzinfo=UTC), None)


def test_the_plotted_lines_pass_through_the_fix():
    start = rhumb.destination(30, -40, 270, 24)
    taken = [
        sight("Sun", NOON - timedelta(hours=1), 30, start.end_lon, "lower"),
        sight("Sun", NOON + timedelta(hours=3), 30, -40, "lower"),
    ]
    drawn = chart.plot(sky.fix(taken, (30.1, -40.1), run=[RunLeg(90, 6)], conditions=SEA), coast=False)
    lines = {line.get_gid(): line.get_xydata() for line in drawn.axes.lines}
    for gid, lon in (("fix", -40), ("advanced-line", -40), ("position-line", -40), ("position-line", start.end_lon)):
        lats, lons = drawn.projection.inverse(*lines[gid].T)
        assert np.nanmin(np.hypot(lats - 30, lons - lon)) < 0.002, gid
    assert {"dr", "intercept", "ellipse"} <= lines.keys()


def test_of_three_sights_the_dr_tells_the_wrong_one():
    taken = [sight(body, NOON, 20, -160) for body in stars(NOON, 20, -160)]
    taken.sort(key=lambda one: observed(one.body, NOON, 20, -160)[1] % 180)
    three = [taken[0], taken[len(taken) // 2], taken[-1]]
    for wrong in range(3):
        slipped = [replace(one, hs=one.hs + (at == wrong)) for at, one in enumerate(three)]
        with pytest.warns(NavplotWarning) as said:
            found = sky.fix(slipped, (20.05, -160.05), conditions=SEA)
        assert f"sight {wrong + 1}," in str(said[0].message) and "1° too high" in str(said[0].message)
        assert off_nm(found, 20, -160) < 0.1
    with pytest.warns(NavplotWarning, match="no one of them can be blamed"):
        found = sky.fix(
            [replace(one, hs=one.hs + (at == 1) / 5) for at, one in enumerate(three)], (20, -160), conditions=SEA
        )
    assert not any(one.suspect for one in found.sights)


def test_what_makes_a_fix_doubtful_is_told():
    taken = [sight("Sun", NOON + timedelta(hours=hours), 50, 0, "lower") for hours in (0, 5.5)]
    with pytest.warns(NavplotWarning) as said:
        sky.fix(taken, (50, 0), conditions=SEA)
    assert "taken as stopped" in str(said[0].message) and "sight 2 is under 5°" in str(said[1].message)


def test_a_sight_before_the_log_goes_by_its_start(navplot):
    Path("log.csv").write_text("time,course,speed\n1200,090,6\n1300,180,8\n1600,,\n")
    line = f"sights --body 'Sun LL' --hs {sight('Sun', NOON, 30, -40, 'lower').hs} --eye 0 --date 2015-03-10"
    found = navplot(f"{line} --time 11:59:59.99 --log log.csv --from 30,-40 --format json").json
    assert found["sights"][0]["intercept_nm"] == approx(0, abs=0.05)


def test_one_sight_has_a_run_only_if_it_is_carried(navplot):
    line = f"sights --body 'Sun LL' --hs {sight('Sun', NOON, 30, -40, 'lower').hs} --eye 0 --time 2015-03-10T12:00:00"
    line += " --course 90 --speed 6 --format json"
    assert "one sight has no run" in navplot(f"{line} --from 30,-40").err
    for option, hours in (("--at 14:00", 2), ("--from-time 09:00", -3)):
        dr = rhumb.destination(30, -40, 90 + 180 * (hours < 0), 6 * abs(hours))
        result = navplot(f"{line} --from 30,{dr.end_lon} {option}")
        assert (result.json["sights"][0]["intercept_nm"], result.err) == (approx(0, abs=0.05), "")
