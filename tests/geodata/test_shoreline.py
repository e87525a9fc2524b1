import numpy as np
import pytest
import shapely
from pyproj import Geod
from pytest import approx

from navplot import geodata
from navplot.geodata import _shoreline


def test_land_sea_and_lake():
    # Paris, the middle of Biscay, Lake Superior, Chukotka beyond 180°, and the Antarctic plateau.
    lat, lon = np.transpose([(48.86, 2.35), (45.5, -5), (47.6, -87.3), (67, -178), (-80, 10)])
    assert geodata.shore_level(lat, lon).tolist() == [1, 0, 2, 1, 1]


def test_the_shipped_index_is_that_of_the_installed_shoreline():
    with np.load(_shoreline.DATA / "shoreline-h.npz") as shipped:
        assert all(np.array_equal(shipped[key], values) for key, values in geodata.shoreline_index("h").items())


@pytest.mark.parametrize("box", [(50.2, -2.1, 51.4, 0.3), (65.5, -179.9, 67.2, -177), (-56, -69, -54.5, -66.5)])
def test_a_window_has_the_land_and_the_shore_of_the_whole_rings(box):
    south, west, north, east = box
    lat, lon = np.random.default_rng(1).uniform(box[:2], box[2:], (400, 2)).T
    window = shapely.box(west, south, east, north)
    whole = [
        ring
        for ring in geodata.shoreline_rings("i", (-90, -180, 90, 179.99))
        if shapely.box(*ring.points.min(axis=0), *ring.points.max(axis=0)).intersects(window)
    ]
    assert not any(ring.abridged for ring in whole)
    level = np.max([shapely.contains_xy(shapely.Polygon(ring.points), lon, lat) * ring.level for ring in whole], axis=0)
    assert geodata.shore_level(lat, lon, "i").tolist() == level.tolist()
    length = sum(shapely.LineString(ring.points).intersection(window).length for ring in whole)
    edges = shapely.linestrings(np.stack(geodata.shore_edges(box, "i"), axis=1))
    assert shapely.length(shapely.intersection(edges, window)).sum() == approx(length, rel=1e-3)


def test_the_distance_from_the_shore():
    start, _ = geodata.shore_edges((49, -6, 50.5, -4.5))
    metres = Geod(ellps="WGS84").inv(*start.T, *np.broadcast_to([[-5.2], [49.85]], (2, len(start))))[2].min()
    found = geodata.shore_distance_nm(np.array([49.85, 49.0]), np.array([-5.2, -8.0]), 10)
    assert found.tolist() == [approx(metres / 1852, rel=0.01), np.inf]


def test_depths():
    # The Dogger Bank, the Celtic Sea, the Puerto Rico Trench, the Tonga Trench beyond 180°, and the Sahara.
    lat, lon = np.transpose([(54.7, 2.2), (49.5, -8), (19.7, -66), (-23, -174.8), (25, 10)])
    assert geodata.depth_band(lat, lon).tolist() == [1, 2, 5, 5, 0]
