"""pandas, xarray, Dask, pickling, and a real kernel."""

import datetime
import pickle
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import shapely
import xarray as xr
from pytest import approx

from navplot import InputError, NavplotWarning, great_circle, lines, projections, reports, rhumb, tables, voyage
from navplot.voyage import Route, Waypoint

NOON = datetime.datetime(2026, 6, 1, 12, tzinfo=datetime.UTC)
ROUTE = Route([Waypoint(0, -30, "<b>A</b> $x$", "start"), Waypoint(1, -30, "B", sailing="great-circle", speed_kn=6)])


def test_a_result_keeps_the_index_of_a_series():
    lat = pd.Series([0.0, 1.0, None], index=["a", "b", "c"], dtype="Float64")
    for function in (rhumb.between, great_circle.between):
        frame = function(lat, 0, 2, 0, earth="sphere").to_frame()
        assert frame.distance_nm.to_dict() == approx({"a": 120, "b": 60, "c": np.nan}, nan_ok=True)
    assert list(rhumb.by_distance_and_latitude(lat, 0, 200, 2).westward.to_frame().index) == ["a", "b", "c"]
    assert list(lines.track_offset(rhumb.between(lat, 0, 2, 0), 1, 1).to_frame().index) == ["a", "b", "c"]
    assert rhumb.between(0, 0, 1, 0, earth="sphere").to_frame().distance_nm.tolist() == approx([60])


def test_series_that_differ_are_not_paired_in_silence():
    lat = pd.Series([0.0, 1.0, 3.0])
    with pytest.warns(NavplotWarning, match="different indexes"):
        assert rhumb.between(lat[:-1], 0, end_lat=lat[1:], end_lon=0, earth="sphere").distance_nm == approx([60, 120])


def test_data_arrays_broadcast_by_dimension():
    lat, miles = xr.DataArray([0.0, 10.0], {"start": ["p", "q"]}), xr.DataArray([60.0, 120.0], dims="run")
    found = rhumb.destination(lat, 0, 0, miles, earth="sphere")
    assert found.to_xarray().end_lat.sel(start="q").values == approx([11, 12])
    assert found.to_frame().end_lat["p", 1] == approx(2)
    grid = xr.DataArray([[0.0, 1.0], [2.0, 3.0]], dims=("x", "y"))
    assert not rhumb.between(grid, 0, grid.T, 0).distance_nm.any()
    with pytest.warns(NavplotWarning, match="different coordinates"):
        rhumb.between(lat, 0, lat[::-1], 0)


def test_a_bad_value_is_named_with_its_place():
    lat = np.zeros((1000, 50))
    lat[700, 3], lat[900, 0] = 91, -95
    with pytest.raises(InputError, match=r"lat is 91 at index \(700, 3\), and 1 more"):
        rhumb.between(lat, 0, 0, 0)
    with pytest.raises(InputError, match=r"at index 1 \(label b\)"):
        rhumb.between(pd.Series([0, 99], ["a", "b"]), 0, 0, 0)
    with pytest.raises(InputError, match=r"north.* at index 2"):
        rhumb.between([0, 1, "north"], 0, 0, 0)


def test_a_route_goes_to_a_frame_and_back():
    timed = voyage.plan(ROUTE, depart=NOON, earth="sphere")
    assert Route.from_frame(timed.route.to_frame()) == timed.route
    assert timed.to_frame().eta.tolist() == [NOON, NOON + datetime.timedelta(hours=10)]


@pytest.mark.parametrize("time", ["column", "index", "text", "zoned"])
def test_a_track_from_a_frame(time):
    times = pd.date_range("2026-06-01 12:00", periods=2, freq="h")
    frame = pd.DataFrame({"Latitude": [1, 2], "LON": [3, 4]}, index=times if time == "index" else None)
    if time != "index":
        zoned = times.tz_localize("UTC").tz_convert("Asia/Tokyo")
        frame["BaseDateTime"] = {"column": times, "text": times.astype(str), "zoned": zoned}[time]
    track = Route.from_frame(frame)
    assert (track.is_track, track[0]) == (True, Waypoint(1, 3, time=NOON))


def test_many_tracks_by_a_key():
    frame = pd.DataFrame({"mmsi": [7, 8, 7], "y": [2, 5, 1], "x": 0, "time": pd.to_datetime([3, 2, 1], unit="h")})
    tracks = Route.tracks_from_frame(frame, "mmsi", lat="y", lon="x")
    assert {key: track.lat.tolist() for key, track in tracks.items()} == {7: [1, 2], 8: [5]}
    with pytest.warns(NavplotWarning) as said:
        Route.from_frame(frame, lat="y", lon="x")
    assert ["several ships" in str(said[0].message), "sorted" in str(said[1].message)] == [True, True]
    with pytest.raises(InputError, match="lat= and lon="):
        Route.from_frame(frame)


def test_geometries():
    line = shapely.LineString([(-5, 50), (-10, 48)])
    route = Route.from_geometry(line, times=[NOON, "2026-06-02T12:00Z"])
    assert (route[0], route[1].time.day, route.is_track) == (Waypoint(50, -5, time=NOON), 2, True)
    assert shapely.geometry.shape(route) == line
    with pytest.raises(InputError, match="2 points and 1 times"):
        Route.from_geometry(line, times=[NOON])


def test_routes_and_results_pickle():
    plan, log = voyage.plan(ROUTE, depart=NOON), [voyage.LogEntry(course=90, distance_nm=6)]
    results = [ROUTE, plan, rhumb.between([0, 1], 0, 2, 2), voyage.dead_reckoning((0, 0), log), tables.parts(0, 3)]
    for found in [
        *results,
        great_circle.between(0, 0, 1, 1),
        reports.plan_report(plan),
        rhumb.solve(0, 0, dlat=1, dlon=1),
    ]:
        assert pickle.loads(pickle.dumps(found)).to_frame().equals(found.to_frame())
    net = projections.get_projection("euler", (40, 0, 70, 40))
    assert pickle.loads(pickle.dumps(net)).forward(50, 10) == net.forward(50, 10)
    packed = pickle.dumps(Route.from_arrays(np.zeros(10_000), np.zeros(10_000)))
    assert len(packed) < 170_000
    assert not pickle.loads(packed).lat.flags.writeable


def test_a_long_table_shows_its_ends():
    shown = Route.from_arrays(np.linspace(0, 50, 5001), np.zeros(5001))._repr_html_()
    assert (shown.count("<tr>"), "4,971 more rows" in shown, "50°00.0′N" in shown) == (32, True, True)


def test_navplot_does_not_load_pandas():
    code = "import sys, navplot.voyage, navplot; navplot.rhumb.between(0, 0, 1, 1); assert 'pandas' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.filterwarnings("ignore")
def test_in_a_real_kernel():
    import nbclient
    import nbformat

    cells = [
        "from navplot import chart, tables, voyage\n"
        f"route = voyage.Route([voyage.Waypoint(0, -30, {ROUTE[0].name!r}), (1, -30)])\n"
        "chart.plot(route, coast=False)",
        "voyage.plan(route, speed_kn=6)",
        "voyage.dead_reckoning((0, 0), [voyage.LogEntry(course=90, distance_nm=6)])",
        "tables.parts(0, 3)",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    nbclient.NotebookClient(notebook, timeout=200).execute()
    (drawn,), (plan,), (reckoning,), (table,) = (
        [out.data for out in cell.outputs if "data" in out] for cell in notebook.cells
    )
    assert drawn["image/png"].startswith("iVBOR")
    assert "&lt;b&gt;A&lt;/b&gt; <span>$</span>x" in plan["text/html"]
    assert "<td>090.0°</td>" in reckoning["text/html"]
    assert "meridional_parts" in table["text/html"]


@pytest.mark.filterwarnings("ignore")
def test_legs_of_a_partitioned_table_on_a_cluster():
    """As in the manual. A leg that joins two partitions must not be lost, nor one made between two ships."""
    import dask.dataframe as dd
    from dask.distributed import Client, LocalCluster

    def legs(ship):
        ship = ship.sort_values("time")
        before = ship.shift()
        return rhumb.between(before.lat, before.lon, ship.lat, ship.lon, earth="sphere").to_frame()[["distance_nm"]]

    step = np.arange(300)
    frame = pd.DataFrame({"mmsi": step % 3, "time": step, "lat": step // 3 * (1 + step % 3) / 60, "lon": step % 3})
    table = dd.from_pandas(frame.sample(frac=1, random_state=1).reset_index(drop=True), npartitions=5)
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None, "host": "127.0.0.1"}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        found = table.groupby("mmsi")[["time", "lat", "lon"]].apply(legs, meta={"distance_nm": float}).compute()
        assert client.submit(voyage.plan, ROUTE, earth="sphere").result().distance_nm == approx(60)
    assert found.groupby(level=0).distance_nm.sum().to_dict() == approx({0: 99, 1: 198, 2: 297})


def cells(result):
    rows = re.findall(r"<tr>(.*?)</tr>", result._repr_html_())
    return [re.findall(r"<t[hd][^>]*>(.*?)</t[hd]>", row) for row in rows]


def test_each_kind_of_cell_in_a_shown_table():
    route = Route(
        [Waypoint(0, -1, "A"), Waypoint(0, 0, "B", stay=datetime.timedelta(hours=2)), Waypoint(-0.5, 0)], name="Out"
    )
    found = voyage.plan(route, speed_kn=8, depart=NOON, earth="sphere")
    header, first, second, _ = cells(found)
    expected = {"lat": "00°00.0′N", "lon": "000°00.0′E", "course": "090.0°", "distance_nm": "60.0", "speed_kn": "8.0"}
    expected |= {"run_nm": "60.0", "to_go_nm": "30.0", "eta": "2026-06-01 19:30Z", "stay": "2h00m"}
    assert dict(zip(header, second, strict=True)).items() >= expected.items()
    assert first[header.index("course")] == first[header.index("stay")] == "" and "note" not in header
    assert "<caption>Out: 90.0 NM on sphere</caption>" in found._repr_html_()
    assert "<caption>Route " in route._repr_html_()
    assert found.__geo_interface__ == found.route.__geo_interface__


@pytest.mark.parametrize(("count", "shown"), [(100, 100), (101, 31)])
def test_a_table_is_cut_beyond_a_hundred_rows(count, shown):
    rows = cells(Route([Waypoint(0, at, f"P{at}") for at in range(count)]))[1:]
    assert (len(rows), rows[0][0], rows[14][0], rows[-15][0]) == (shown, "P0", "P14", f"P{count - 15}")
    assert (rows[15] == ["… 71 more rows …"]) == (count > 100)
