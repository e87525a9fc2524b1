"""Tints for the depth of the sea: the shallower, the bluer, as on a sea chart."""

import numpy as np
from contourpy import contour_generator

from navplot import geodata
from navplot._core.arrays import Floats
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas

CREDIT = "Tints at 50, 200, 1000, 3000 m: ETOPO1"
# A cell of 6′ must not be larger than this on the paper, in points, or the tints would claim what the grid cannot.
_LARGEST_CELL = 9.0
# The first band, to 10 m, is not to be trusted.
_FIRST_BAND = 1
# Each deeper tint lies this much lower in the stack.
_Z_STEP = 0.05
# The depths are sampled about this many points apart. A contour of fewer corners than this is a speck.
_SAMPLE_SPACING = 2.2
_FEWEST_CORNERS = 10


def can_bear(nm_per_point: float) -> bool:
    """Return whether the grid of depths is fine enough for a chart of that scale."""
    return 60 / geodata.CELLS_PER_DEGREE / nm_per_point <= _LARGEST_CELL


def _blurred(values: np.ndarray) -> np.ndarray:
    """Return a grid smoothed along both axes, so that its contours do not follow the cells."""
    for _ in range(2):
        values = np.pad(values, ((1, 1), (0, 0)), "edge")
        values = ((values[:-2] + 2 * values[1:-1] + values[2:]) / 4).T
    return values


def _samples(low: float, high: float, step: float) -> Floats:
    """Return the multiples of a step over a span, and a few beyond it, so that blurring does not show at the edge."""
    return np.arange(low // step - 2, high // step + 4) * step


def draw_depths(canvas: Canvas, nm_per_point: float) -> None:
    """Draw each tint over all the water that is shallower than its depth, the deepest first."""
    view = canvas.view
    south, west, north, east = view.box()
    cells_per_sample = max(round(_SAMPLE_SPACING * nm_per_point / 60 * geodata.CELLS_PER_DEGREE), 1)
    step = cells_per_sample / geodata.CELLS_PER_DEGREE
    lat = _samples(south, north, step)
    lon = _samples(west, east, step)
    bands = geodata.depth_band(lat[:, None], lon)
    for band, colour in reversed(list(enumerate(palette.DEPTHS, _FIRST_BAND))):
        shallower = _blurred((bands <= band).astype(np.float32))
        contours = contour_generator(lon - view.centre_lon, np.clip(lat, -90, 90), shallower, fill_type="OuterOffset")
        rings = []
        # The edge of the tint is where the blurred grid is half shallow.
        # Each polygon is its outer ring and then its holes, parted at the offsets.
        for points, offsets in zip(*contours.filled(0.5, 2), strict=True):
            for number, ring in enumerate(np.split(points, offsets[1:-1])):
                if len(ring) >= _FEWEST_CORNERS:
                    rings.append((view.cut(ring), number > 0))
        rings = view.filled([(ring, is_hole) for ring, is_hole in rings if len(ring) > 3])
        if rings:
            canvas.fill(rings, "depth", colour, palette.Z_SHALLOWEST_TINT - _Z_STEP * (band - _FIRST_BAND))
