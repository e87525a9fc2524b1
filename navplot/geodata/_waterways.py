"""Canals and rivers that ships use, and that the shoreline shows closed or not at all."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Bools, Floats
from navplot.geodata._files import table_rows

# The waterways are drawn about this roughly.
_WIDTH_NM = 1.5


class Waterway(NamedTuple):
    """`kind` is "canal" or "approach". `key` is what `avoid` calls it, and `points` are rows of (lat, lon)."""

    key: str
    name: str
    kind: str
    points: Floats


def listed_points(text: str) -> Floats:
    """Return rows of (lat, lon) from a table's cell like `50.1,-4.2 50.3,-4`."""
    return np.array([point.split(",") for point in text.split()], float)


@lru_cache
def waterways() -> tuple[Waterway, ...]:
    """Return the waterways in the order of their table, by which the routing graph knows them."""
    return tuple(
        Waterway(key, name, kind, listed_points(points)) for key, name, kind, points in table_rows("waterways.txt")
    )


def on_a_waterway(lat: Floats, lon: Floats) -> Bools:
    """Return which positions lie within a mile and a half of a waterway."""
    import shapely

    near = np.zeros(len(lat), bool)
    for way in waterways():
        # No waterway reaches farther than this from its middle.
        boxed = (abs(lat - way.points[:, 0].mean()) < 5) & (abs(lon - way.points[:, 1].mean()) < 7)
        squeeze = np.cos(np.radians(way.points[:, 0].mean()))
        line = shapely.LineString(way.points * [1, squeeze])
        near[boxed] |= shapely.dwithin(line, shapely.points(lat[boxed], lon[boxed] * squeeze), _WIDTH_NM / 60)
    return near
