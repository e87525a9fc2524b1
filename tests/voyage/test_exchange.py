"""Routes from frames and geometries, in their less usual shapes."""

from datetime import UTC, datetime
from types import SimpleNamespace

import pandas as pd
import pytest

from navplot import InputError, NavplotWarning
from navplot.voyage import Route

LINE = {"type": "LineString", "coordinates": [[10, 50], [11, 51]]}
TIMES = ["2026-06-01T08:00:00Z", "2026-06-01T18:00:00Z"]


def places(route):
    return [(point.lat, point.lon) for point in route]


@pytest.mark.parametrize("key", ["coordTimes", "times"])
def test_a_feature_gives_its_name_and_times_unless_others_are_given(key):
    feature = {"type": "Feature", "geometry": LINE, "properties": {"name": "Out", key: TIMES}}
    found = Route.from_geometry({"type": "FeatureCollection", "features": [feature]})
    assert (found.name, found.is_track, places(found)) == ("Out", True, [(50, 10), (51, 11)])
    assert found[1].time == datetime(2026, 6, 1, 18, tzinfo=UTC)
    found = Route.from_geometry(feature, name="Home", times=[text.replace("06-01", "07-01") for text in TIMES])
    assert (found.name, found[0].time.month) == ("Home", 7)


def test_what_a_geometry_loses_is_told():
    ring, hole = [[0, 0], [4, 0], [0, 4], [0, 0]], [[1, 1], [2, 1], [1, 2], [1, 1]]
    assert len(Route.from_geometry({"type": "Polygon", "coordinates": [ring]})) == 4
    with pytest.warns(NavplotWarning, match="holes"):
        assert places(Route.from_geometry({"type": "Polygon", "coordinates": [ring, hole]})) == [
            (y, x) for x, y in ring
        ]
    with pytest.warns(NavplotWarning, match="the 2 lines are joined"):
        assert len(Route.from_geometry({"type": "MultiLineString", "coordinates": [ring, hole]})) == 8
    assert places(Route.from_geometry(SimpleNamespace(__geo_interface__={"type": "Point", "coordinates": (1, 2)}))) == [
        (2, 1)
    ]


def test_a_frames_index_may_hold_the_key_and_the_times():
    frame = pd.DataFrame(
        {
            "ship": ["b", None, "a", "b"],
            "time": pd.to_datetime(TIMES[::-1] + TIMES[:1] * 2),
            "lat": [1, 2, 3, 4],
            "lon": 0,
        }
    )
    with pytest.warns(NavplotWarning, match="rows without a “ship” are left out: 1 of 4"):
        tracks = Route.tracks_from_frame(frame.set_index(["ship", "time"]), "ship")
    assert {ship: track.lat.tolist() for ship, track in tracks.items()} == {"a": [3], "b": [4, 1]}


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Route.from_geometry({"type": "MultiPolygon", "coordinates": []}), "not one line"),
        (lambda: Route.from_geometry({"type": "FeatureCollection", "features": [LINE, LINE]}), "not one line"),
        (lambda: Route.from_geometry({"type": "LineString", "coordinates": [[1, 2], [3]]}), "lacks a coordinate"),
        (lambda: Route.from_geometry(LINE, times=[0, 60]), "plain numbers"),
        (lambda: Route.from_frame({"lat": [1], "lon": [2]}), "not a pandas DataFrame"),
        (lambda: Route.from_frame(pd.DataFrame({"lat": [1], "lon": [2]}), time="t"), "no column “t”; it has lat, lon"),
        (lambda: Route.from_frame(pd.DataFrame({"lat": [1], "b": [2]})), "name the columns"),
        (lambda: Route.from_frame(pd.DataFrame({"lat": [1, None], "lon": 2}, index=["p", "q"])), "“q” has no position"),
    ],
)
def test_what_is_no_route_is_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
