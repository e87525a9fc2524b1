import io
import json
import warnings
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import assume, given, settings, strategies as st
from lxml import etree
from pyproj import Geod
from pytest import approx

from navplot import NavplotWarning, NoAnswerError, rhumb, voyage
from navplot.formats import WRITTEN_FORMATS, read_route, write_route
from navplot.voyage import Route, Waypoint

pytestmark = pytest.mark.filterwarnings("ignore:.*points were added")
GEOD = Geod(ellps="WGS84")
PACIFIC = Route([Waypoint(35, 140, "A"), Waypoint(37, -122, "B")])

names = st.text(
    st.characters(exclude_categories=["Cc", "Cs", "Cn"]) | st.sampled_from("=+-@'\"<&,;#/\n"), max_size=8
).map(str.strip)
waypoints = st.builds(
    Waypoint,
    st.floats(-90, 90),
    st.floats(-180, 180),
    names,
    names,
    st.sampled_from(["rhumb", "great-circle"]),
    st.none() | st.floats(0.1, 50),
    st.none()
    | st.integers(0, 2**34).map(lambda seconds: datetime(1700, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)),
    st.integers(0, 500_000).map(lambda seconds: timedelta(seconds=seconds)),
)


def written(route, format):
    write_route(route, stream := io.BytesIO(), format=format)
    return stream.getvalue()


@pytest.mark.parametrize("format", [format for format in WRITTEN_FORMATS if format != "nmea"])
@settings(max_examples=60)
@given(points=st.lists(waypoints, min_size=2, max_size=5), name=names)
def test_what_is_written_reads_back(format, points, name):
    route = Route(points, name=name)
    try:
        back = read_route(written(route, format))
    except NoAnswerError:
        assume(False)
    assert (len(back), back.name) == (len(route), route.name)
    for mine, theirs in zip(route, back, strict=True):
        assert (theirs.lat, (theirs.lon - mine.lon + 180) % 360 - 180) == approx((mine.lat, 0), abs=1e-8)
        assert (theirs.name, theirs.note, theirs.sailing, theirs.time) == (
            mine.name,
            mine.note,
            mine.sailing,
            mine.time,
        )
        assert (theirs.speed_kn, theirs.stay) == (mine.speed_kn and approx(mine.speed_kn, rel=1e-15), mine.stay)


@pytest.mark.parametrize("format", ["gpx", "kml", "geojson"])
def test_a_track_stays_a_track_with_its_times(format):
    track = read_route(Path(__file__).parent / "written" / "route.csv")
    track = Route([Waypoint(point.lat, point.lon, time=point.time) for point in track], is_track=True)
    assert read_route(written(track, format)) == track


def test_gpx_follows_a_great_circle_and_says_so():
    with pytest.warns(NavplotWarning, match="cannot mark a leg as a great circle"):
        content = written(PACIFIC.with_sailing("great-circle"), "gpx")
    lat, lon = np.array(
        [(point.get("lat"), point.get("lon")) for point in etree.fromstring(content).iter("{*}rtept")], float
    ).T
    assert rhumb.between(lat[:-1], lon[:-1], lat[1:], lon[1:]).distance_nm.sum() == approx(
        GEOD.inv(140, 35, -122, 37)[2] / 1852, abs=0.5
    )


def test_kml_follows_a_rhumb_line():
    text = next(etree.fromstring(written(PACIFIC, "kml")).iter("{*}coordinates")).text
    lon, lat = np.array([pair.split(",") for pair in text.split()], float).T
    assert GEOD.line_length(lon, lat) / 1852 == approx(rhumb.between(35, 140, 37, -122).distance_nm, abs=0.05)


def test_geojson_is_cut_at_180():
    west, east = json.loads(written(PACIFIC, "geojson"))["features"][0]["geometry"]["coordinates"]
    assert (west[-1][0], east[0][0], west[-1][1]) == (180, -180, east[0][1])
    assert west[-1][1] == approx(
        rhumb.by_course_and_longitude(35, 140, rhumb.between(35, 140, 37, -122).course, 40).end_lat, abs=1e-3
    )


def test_an_added_point_that_was_moved_is_kept():
    tree = etree.fromstring(written(PACIFIC.with_sailing("great-circle"), "gpx"))
    points = list(tree.iter("{*}rtept"))
    points[5].set("lat", "20")
    route = read_route(etree.tostring(tree))
    assert (len(route), route[5].lat, route[-1].sailing) == (len(points), 20, "rhumb")


def test_a_name_is_never_a_formula():
    route = Route([Waypoint(1, 2, "=1+1"), Waypoint(3, 4, "@x")])
    assert written(route, "csv").splitlines()[1].startswith(b"'=1+1,")
    cell = openpyxl.load_workbook(io.BytesIO(written(route, "xlsx"))).active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.mark.parametrize("path", sorted((Path(__file__).parent / "written").iterdir()), ids=lambda path: path.name)
def test_files_of_released_versions_still_open(path):
    """These files are never regenerated. A new format version adds its own."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        route = read_route(path)
    assert route.name == "Sample"
    assert [(point.name, point.lat, point.lon, point.sailing) for point in route] == [
        ("=Start", 50, 175, "rhumb"),
        ("Île <2>", 51, -175, "great-circle"),
        ("", 50, -174, "rhumb"),
    ]
    assert (route[1].note, route[2].time.isoformat()) == ("Wait for daylight", "2026-06-05T06:00:00+00:00")
    if path.suffix not in (".kml", ".geojson"):
        assert (route[1].speed_kn, route[1].stay) == (12.5, timedelta(hours=30))
        with pytest.warns(NavplotWarning, match="the times are used"):  # Its times were not worked from its speeds.
            assert voyage.plan(route).duration == timedelta(hours=94)
