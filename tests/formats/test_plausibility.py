"""What a navigator would not believe. Lengths are along a meridian of the sphere, where a minute is a mile."""

import json
import random
import warnings
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from navplot import InputError, NavplotWarning, chart, voyage
from navplot.formats import ReadOptions, read_contents, read_route

NOON = datetime(2026, 6, 1, 12, tzinfo=UTC)


def at(minutes):
    return (NOON + timedelta(minutes=minutes)).isoformat()


def gpx(*segments):
    """Of (minutes, lat, lon). Each point has a line of its own, from line 2."""
    point = '\n<trkpt lat="{1}" lon="{2}"><time>{0}</time></trkpt>'
    parts = ("".join(point.format(at(minutes), *place) for minutes, *place in segment) for segment in segments)
    return f"<gpx><trk><trkseg>{'</trkseg><trkseg>'.join(parts)}</trkseg></trk></gpx>".encode()


def ais(fixes):
    return "\n".join(["mmsi,time,lat,lon", *(f"7,{at(minutes)},{lat},{lon}" for minutes, lat, lon in fixes)]).encode()


def geojson(fixes):
    line = {"type": "LineString", "coordinates": [[lon, lat] for _, lat, lon in fixes]}
    return json.dumps({"geometry": line, "properties": {"coordTimes": [at(fix[0]) for fix in fixes]}}).encode()


def sailing(count=30):
    """North at six knots, a fix a minute."""
    return [(minute, 50 + minute / 600, -20) for minute in range(count)]


def read(content, **options):
    """The length of the only route, and the warnings."""
    contents = read_contents(content, ReadOptions(**options))
    (route,) = contents.routes
    return voyage.plan(route, earth="sphere").distance_nm, "\n".join(contents.warnings)


@pytest.mark.parametrize("format", [gpx, ais, geojson])
@pytest.mark.parametrize(
    ("wrong", "place"),
    [([9], (0, 0)), ([9], (50.1, -20)), ([9, 10, 11], (-50, -20)), ([9, 11], (50, 20)), ([2], (50, -21))],
)
def test_a_spike_is_left_out_by_every_reader(format, wrong, place):
    content = format([(minute, *place) if minute in wrong else (minute, *own) for minute, *own in sailing()])
    distance_nm, said = read(content)
    assert distance_nm == approx(2.9)
    assert said.startswith(f"{len(wrong)} position")
    assert (f"line {wrong[0] + 2};" if format is not geojson else f"position {wrong[0] + 1};") in said
    distance_nm, said = read(content, raw=True)
    assert (distance_nm > 10, "kept" in said) == (True, True)


@pytest.mark.parametrize(("wrong", "left_nm"), [([0], 2.8), ([0, 1], 2.7), ([29], 2.8)])
def test_a_spike_at_either_end(wrong, left_nm):
    assert read(gpx([(fix[0], 10, 10) if fix[0] in wrong else fix for fix in sailing()]))[0] == approx(left_nm)


def test_a_jump_that_does_not_come_back_is_not_repaired_but_told():
    distance_nm, said = read(gpx([(minute, lat + (minute > 14), lon) for minute, lat, lon in sailing()]))
    assert distance_nm == approx(62.9)
    assert "1 leg is faster than anything travels, at line 17 (60.2 NM)" in said


def test_two_ships_without_a_name_are_not_thinned_to_one():
    distance_nm, said = read(gpx([(minute, lat + minute % 2, lon) for minute, lat, lon in sailing()]))
    assert (distance_nm > 1700, "several vessels" in said) == (True, True)


def test_without_times_only_null_island_is_certain():
    def untimed(place):
        places = [place if minute == 50 else (lat, lon) for minute, lat, lon in sailing(120)]
        return "\n".join(["lat,lon", *(f"{lat},{lon}" for lat, lon in places)]).encode()

    assert read(untimed((0, 0)))[0] == approx(11.9)
    distance_nm, said = read(untimed((55, -20)))
    assert (distance_nm > 500, said) == (True, "1 position lies far off the track, at line 52; check it")


@pytest.mark.parametrize("step_min", [0.2, 1, 30])
def test_an_aircraft_is_left_alone(step_min):
    speeds = [0] * 20 + [15] * 10 + [160, 250] + [620] * 40 + [200, 140] + [10] * 10
    run_nm = np.cumsum(speeds + [-speed for speed in speeds]) * step_min / 60 / (1 + 4 * (step_min > 1))
    fixes = [(step * step_min, 10 + float(miles) / 60, 5) for step, miles in enumerate(run_nm)]
    assert read(gpx(fixes))[1] == ""
    assert read(gpx([(0, 10, 5), (60, 18, 5), (120, 10, 5)])) == (approx(960), "")


def test_a_receivers_wander_and_times_to_the_minute_are_left_alone():
    chance = random.Random(1)
    assert read(gpx([(step / 60, 50 + chance.gauss(0, 4e-4), 5) for step in range(300)]))[1] == ""
    assert read(gpx([(step // 3, 50 + step / 200, 5) for step in range(60)]))[1] == ""


def test_times_out_of_order_are_sorted_unless_it_is_the_clock_that_is_wrong():
    fixes = sailing()
    distance_nm, said = read(gpx(fixes[:5] + fixes[20:] + fixes[5:20]))
    assert (distance_nm, said.partition(";")[0]) == (
        approx(2.9),
        "1 position was out of order, and is sorted by time, at line 17",
    )
    route = read_contents(ais([(minute - 20 * (minute > 24), *place) for minute, *place in fixes]))
    assert list(route.routes[0].lat) == [lat for _, lat, _ in fixes]
    assert "1 time runs backward" in route.warnings[0]
    assert read_contents(ais(fixes[::-1]), ReadOptions(raw=True)).routes[0][0].lat == fixes[-1][1]


def test_a_gap_is_told_with_its_length_and_left_open_on_the_chart():
    later = [(minute + 3000, lat + 2, lon) for minute, lat, lon in sailing()]
    for content in (gpx(sailing(), later), gpx(sailing() + later)):
        with pytest.warns(NavplotWarning, match=r"no one sailed, at line 32 \(117.\d NM\)"):
            route = read_route(content)
        (line,) = (artist for artist in chart.plot(route, coast=False).axes.lines if artist.get_gid() == "voyage")
        assert np.isnan(line.get_xdata()).sum() == 1
    assert read(gpx(sailing()[:10], sailing()[20:]))[1] == ""
    assert read(gpx([(day * 1500, 10 + 2 * day, 5) for day in range(9)]))[1] == ""


def test_loose_marks_are_not_taken_for_a_voyage_in_silence():
    def table(places):
        return "\n".join(["name,lat,lon", *(f"P{lat},{lat},{lon}" for lat, lon in places)]).encode()

    chance = random.Random(2)
    for size in (0.5, 60):
        assert (
            "loose marks" in read(table((chance.uniform(0, size) + 0.7, chance.uniform(0, size)) for _ in range(40)))[1]
        )
    assert read(table([(50.7, 1), (50.8, 1)] * 8))[1] == ""  # A race.
    assert read(table((50.7 + tack / 9, 1 + tack % 2 / 6) for tack in range(20)))[1] == ""


def test_marks_made_at_one_moment_have_no_schedule():
    marks = [{"geometry": {"type": "Point", "coordinates": [5, lat]}, "properties": {"time": at(0)}} for lat in (1, 2)]
    with pytest.warns(NavplotWarning, match="same time"):
        assert voyage.plan(read_route(json.dumps({"features": marks}).encode())).duration is None


@pytest.mark.parametrize(
    "text",
    [
        "Datum: {}\nlat,lon\n50,1\n51,1",
        "lat ({0}),lon ({0})\n50,1\n51,1",
        "lat,lon,datum\n50,1,{0}\n51,1,{0}",
        "OziExplorer Waypoint File Version 1.1\n{}\n\n\n1,A,50,1\n2,B,51,1",
        "$GPDTM,{},,0.1,N,0.1,E,0,W84\n$GPGLL,5000.0,N,00100.0,E,120000,A\n$GPGLL,5100.0,N,00100.0,E,220000,A\n",
    ],
)
def test_another_datum_is_told(text):
    assert read(text.format("WGS84").encode()) == (approx(60), "")
    assert "datum “ED50”" in read(text.format("ED50").encode())[1]


def test_decimals_that_look_like_minutes():
    minutes = [1207 + 47 * day for day in range(14)]
    table = "\n".join(["lat,lon", *(f"{run // 60}.{run % 60:02}S,100.00W" for run in minutes)]).encode()
    assert "`angles` minutes" in read(table)[1]
    assert read(table, angles="minutes") == (approx(47 * 13), "")
    assert read(table, angles="degrees")[1] == ""
    assert read(table + b"\n30.61S,100.00W")[1] == ""
    with pytest.raises(InputError, match="line 16: .*61 minutes"):
        read(table + b"\n30.61S,100.00W", angles="minutes")
    assert read("\n".join(["lat,lon", *(f"{lat}.5,{lat}.25" for lat in range(20))]).encode())[1] == ""


def test_a_single_figure_is_minutes_only_beside_a_kept_zero():
    assert read(b"lat,lon\n9.4,0\n9.55,0", angles="minutes")[0] == approx(15)
    with pytest.warns(NavplotWarning, match="single figure"):
        assert read(b"lat,lon\n9.4,0\n9.50,0", angles="minutes")[0] == approx(46)


def test_no_clean_sample_is_doubted(samples):
    paths = [
        path for folder in ("rtz", "gpx", "kml", "geojson", "nmea", "lists") for path in (samples / folder).iterdir()
    ]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Of a list's missing header and years.
        assert {path.name: found for path in paths if (found := read_contents(path).warnings)} == {}
