"""What is land, and how far inland."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from navplot._core.arrays import Floats
from navplot.geodata._shoreline import Box, shore_edges, shoreline_rings

_TILE = 5


@lru_cache(maxsize=32)
def _shapes(box: Box, resolution: str) -> tuple[Any, Any]:
    import shapely

    rings = list(shoreline_rings(resolution, box))
    owner = np.repeat(np.arange(len(rings)), [len(ring.points) for ring in rings])
    points = np.concatenate([np.empty((0, 2)), *(ring.points for ring in rings)])
    polygons = shapely.polygons(shapely.linearrings(points, indices=owner)) if rings else np.empty(0, object)
    return polygons, np.array([ring.level for ring in rings], int)


def _by_tile(lat: Floats, lon: Floats, size: int) -> Iterator[tuple[Box, Any]]:
    rows, columns = np.floor(np.minimum(lat, 89.9) / size), np.floor(np.minimum(lon, 179.9) / size)
    order = np.argsort(keys := rows * 1000 + columns, kind="stable")
    for chosen in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if keys.size else ():
        south, west = float(rows[chosen[0]] * size), float(columns[chosen[0]] * size)
        yield (south, west, south + size - 1e-9, west + size - 1e-9), chosen


def shore_level(lat: Floats, lon: Floats, resolution: str = "f") -> Any:
    """0 at sea, 1 on land, 2 on a lake, and so on."""
    import shapely

    level = np.zeros(len(lat), int)
    for box, chosen in _by_tile(lat, lon, _TILE):
        polygons, levels = _shapes(box, resolution)
        if len(polygons):
            points = shapely.points(np.clip(lon[chosen], -180 + 1e-9, 180 - 1e-9), np.maximum(lat[chosen], -90 + 1e-9))
            around, inside = shapely.STRtree(points).query(polygons, predicate="intersects")
            np.maximum.at(level, chosen[inside], levels[around])
    return level


def shore_distance_nm(lat: Floats, lon: Floats, most_nm: float) -> Floats:
    """From the nearest shore of the sea or a lake, up to some miles; infinite if it is farther."""
    import shapely

    found = np.full(len(lat), np.inf)
    for (south, west, north, east), chosen in _by_tile(lat, lon, 1):
        squeeze = np.array([max(np.cos(np.radians(south + 0.5)), 0.02), 1]) * 60
        wide, high = (most_nm / squeeze).tolist()
        for shift in (0, *[360] * (east + wide > 180), *[-360] * (west - wide < -180)):
            start, end = shore_edges((south - high, west - wide - shift, north + high, east + wide - shift))
            if len(start):
                tree = shapely.STRtree(shapely.linestrings(np.stack([start, end], axis=1) * squeeze))
                points = shapely.points(np.column_stack([lon[chosen] - shift, lat[chosen]]) * squeeze)
                (near, _), distance = tree.query_nearest(points, most_nm, return_distance=True, all_matches=False)
                np.minimum.at(found, chosen[near], distance)
    return found
