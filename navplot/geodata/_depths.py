"""The depth of the sea in bands, from ETOPO1 on cells of 6′."""

from functools import lru_cache

import numpy as np

from navplot._core.arrays import Floats, Ints
from navplot.geodata._files import DATA

# The depths at which one band ends and the next begins.
DEPTH_BANDS_M = (10, 50, 200, 1000, 3000)
CELLS_PER_DEGREE = 10


@lru_cache
def _grid() -> Ints:
    """Return each cell's band, in rows from the south pole and in columns eastward from Greenwich."""
    with np.load(DATA / "depths.npz") as file:
        return file["bands"]


def depth_band(lat: Floats, lon: Floats) -> Ints:
    """Return how many of `DEPTH_BANDS_M` the nearest cell is deeper than. Land is 0, like the shallowest water."""
    rows = np.rint((lat + 90) * CELLS_PER_DEGREE).astype(int)
    columns = np.rint(lon * CELLS_PER_DEGREE).astype(int)
    return _grid()[np.clip(rows, 0, 180 * CELLS_PER_DEGREE), columns % (360 * CELLS_PER_DEGREE)]
