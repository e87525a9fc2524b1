"""The depth of the sea in bands, from ETOPO1 on cells of 6′."""

from functools import lru_cache
from typing import Any

import numpy as np

from navplot._core.arrays import Floats
from navplot.geodata._files import DATA

# The depths at which one band ends and the next begins.
DEPTH_BANDS_M = (10, 50, 200, 1000, 3000)
CELLS_PER_DEGREE = 10


@lru_cache
def _grid() -> Any:
    with np.load(DATA / "depths.npz") as file:
        return file["bands"]


def depth_band(lat: Floats, lon: Floats) -> Any:
    """How many of `DEPTH_BANDS_M` the nearest cell is deeper than. Land is 0, like the shallowest water."""
    rows, columns = (np.rint(np.multiply(values, CELLS_PER_DEGREE)).astype(int) for values in (lat + 90, lon))
    return _grid()[np.clip(rows, 0, 180 * CELLS_PER_DEGREE), columns % (360 * CELLS_PER_DEGREE)]
