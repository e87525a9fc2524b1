"""What is land, and how far inland."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from navplot._core.arrays import Floats, Ints
from navplot.geodata._shoreline import Box, shore_edges, shoreline_rings

# Positions are looked up in tiles of so many degrees, so that only the shore near them is read.
_TILE = 5
# A position on the very edge of a tile, or of the world, is moved this far inside.
_HAIR = 1e-9


@lru_cache(maxsize=32)
def _shapes(box: Box, resolution: str) -> tuple[np.ndarray, Ints]:
    """Return the shoreline's rings in a box as shapely's polygons, and the level of each."""
    import shapely

    rings = list(shoreline_rings(resolution, box))
    levels = np.array([ring.level for ring in rings], int)
    if not rings:
        return np.empty(0, object), levels
    ring_of_point = np.repeat(np.arange(len(rings)), [len(ring.points) for ring in rings])
    points = np.concatenate([ring.points for ring in rings])
    return shapely.polygons(shapely.linearrings(points, indices=ring_of_point)), levels


def _by_tile(lat: Floats, lon: Floats, size: int) -> Iterator[tuple[Box, Ints]]:
    """Yield each tile of that size which holds any of the positions, with their indices."""
    if not len(lat):
        return
    # The north pole and 180°E belong to the last tile, and not to one beyond it.
    rows = np.floor(np.minimum(lat, 89.9) / size)
    columns = np.floor(np.minimum(lon, 179.9) / size)
    tile_numbers = rows * 1000 + columns
    order = np.argsort(tile_numbers, kind="stable")
    for chosen in np.split(order, np.flatnonzero(np.diff(tile_numbers[order])) + 1):
        south = float(rows[chosen[0]] * size)
        west = float(columns[chosen[0]] * size)
        yield (south, west, south + size - _HAIR, west + size - _HAIR), chosen


def shore_level(lat: Floats, lon: Floats, resolution: str = "f") -> Ints:
    """Return for each position 0 at sea, 1 on land, 2 on a lake, 3 on an island in that, and so on."""
    import shapely

    level = np.zeros(len(lat), int)
    for box, chosen in _by_tile(lat, lon, _TILE):
        polygons, levels = _shapes(box, resolution)
        if len(polygons):
            points = shapely.points(
                np.clip(lon[chosen], -180 + _HAIR, 180 - _HAIR), np.maximum(lat[chosen], -90 + _HAIR)
            )
            around, inside = shapely.STRtree(points).query(polygons, predicate="intersects")
            np.maximum.at(level, chosen[inside], levels[around])
    return level


def shore_distance_nm(lat: Floats, lon: Floats, most_nm: float) -> Floats:
    """Return each position's distance from the nearest shore of the sea or a lake; infinite beyond `most_nm`."""
    import shapely

    distance_nm = np.full(len(lat), np.inf)
    for (south, west, north, east), chosen in _by_tile(lat, lon, 1):
        # Within one degree the Earth is taken as flat.
        nm_per_degree = np.array([max(np.cos(np.radians(south + 0.5)), 0.02), 1]) * 60
        wide, high = (most_nm / nm_per_degree).tolist()
        # Near 180° the shore may lie on the other side of it.
        shifts = [0]
        if east + wide > 180:
            shifts.append(360)
        if west - wide < -180:
            shifts.append(-360)
        for shift in shifts:
            start, end = shore_edges((south - high, west - wide - shift, north + high, east + wide - shift))
            if len(start):
                tree = shapely.STRtree(shapely.linestrings(np.stack([start, end], axis=1) * nm_per_degree))
                points = shapely.points(np.column_stack([lon[chosen] - shift, lat[chosen]]) * nm_per_degree)
                (near, _), near_nm = tree.query_nearest(points, most_nm, return_distance=True, all_matches=False)
                np.minimum.at(distance_nm, chosen[near], near_nm)
    return distance_nm
