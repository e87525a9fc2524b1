"""Tints for the depth of the sea: the shallower, the bluer, as on a sea chart."""

import numpy as np
from contourpy import contour_generator

from navplot import geodata
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas

CREDIT = "Tints at 50, 200, 1000, 3000 m: ETOPO1"
# A cell of 6′ must not be larger than this on the paper, in points, or the tints would claim what the grid cannot.
_LARGEST_CELL = 9.0
# The first band, to 10 m, is not to be trusted.
_FIRST_BAND = 1


def can_bear(nm_per_point: float) -> bool:
    return 60 / geodata.CELLS_PER_DEGREE / nm_per_point <= _LARGEST_CELL


def _blurred(values: np.ndarray) -> np.ndarray:
    for _ in range(2):
        values = np.pad(values, ((1, 1), (0, 0)), "edge")
        values = ((values[:-2] + 2 * values[1:-1] + values[2:]) / 4).T
    return values


def draw_depths(canvas: Canvas, nm_per_point: float) -> None:
    view, (south, west, north, east) = canvas.view, canvas.view.box()
    step = max(round(2.2 * nm_per_point / 60 * geodata.CELLS_PER_DEGREE), 1) / geodata.CELLS_PER_DEGREE
    lat, lon = (np.arange(low // step - 2, high // step + 4) * step for low, high in ((south, north), (west, east)))
    bands = geodata.depth_band(lat[:, None], lon)
    for band, colour in reversed(list(enumerate(palette.DEPTHS, _FIRST_BAND))):
        shallower = _blurred((bands <= band).astype(np.float32))
        lines = contour_generator(lon - view.centre_lon, np.clip(lat, -90, 90), shallower, fill_type="OuterOffset")
        rings = [
            (view.cut(ring), number > 0)
            for points, offsets in zip(*lines.filled(0.5, 2), strict=True)
            for number, ring in enumerate(np.split(points, offsets[1:-1]))
            if len(ring) > 9
        ]
        if rings := view.filled([ring for ring in rings if len(ring[0]) > 3]):
            canvas.fill(rings, "depth", colour, palette.Z_WATER + 0.5 - band / 20)
