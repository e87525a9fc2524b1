"""A scale of miles, on a chart whose scale is the same all over."""

import numpy as np
import shapely

from navplot._core.arrays import Floats
from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.view import mesh_of
from navplot.projections import Projection

# The scale may vary by this share over the chart.
_VARIES = 0.04
# In points: the bar's height, and its distance from the frame's sides and from its bottom.
_HEIGHT = 3.0
_SIDE_MARGIN = 16
_END_MARGIN = 12
# A bar is 1, 2 or 5 times a power of ten miles long, and has this many parts.
_PARTS = {1: 5, 2: 4, 5: 5}
# Its figures stand so many points above its foot. With them it reaches this far past its left and its right end, and
# this far down and up.
_FIGURES_UP = 9
_PAST_THE_LEFT = 6
_PAST_THE_RIGHT = 16
_DOWN_AND_UP = (-3, 15)
# Where the map does not fill a corner, the bar moves towards the middle by these shares of the way.
_MOVES_INWARD = np.linspace(0, 1, num=41)


def _units_per_nm(labels: Labels, projection: Projection) -> float | None:
    """Return the length of a mile on the map, or None if that is not the same all over it."""
    view = labels.canvas.view
    lat, dlon = np.meshgrid(np.linspace(view.south, view.north, num=5), np.linspace(view.west, view.east, num=5))
    distortion = projection.distortion(lat, dlon + view.centre_lon)
    scales = np.array([distortion.scale_meridian, distortion.scale_parallel])
    if np.ptp(scales) < _VARIES * scales.mean():
        return float(scales.mean())
    return None


def _on_the_map(outline: shapely.Geometry, corner: Floats, cover: Floats) -> Floats | None:
    """Return the start that is nearest to a corner and leaves all of a bar within the map's outline, if any does."""
    to_the_middle = shapely.get_coordinates(outline.centroid)[0] - corner
    for share in _MOVES_INWARD:
        start = corner + share * to_the_middle
        if outline.contains(shapely.box(*(start + cover[0]), *(start + cover[-1]))):
            return start
    return None


def _free_corner(labels: Labels, length: float, cover: Floats) -> Floats | None:
    """Return where a bar may start: in the free corner that has the least coast. `cover` is points all over it."""
    left, bottom, right, top = labels.canvas.view.bounds
    side = _SIDE_MARGIN * labels.canvas.point
    end = _END_MARGIN * labels.canvas.point
    # The right and the top leave more, for the bar's figures.
    corners = mesh_of([left + side, right - length - 1.6 * side], [bottom + end, top - 2.2 * end])
    free = []
    for corner in corners:
        start = _on_the_map(labels.canvas.view.outline, corner, cover)
        if start is not None and not labels.taken[labels.cells_in(start + cover[0], start + cover[-1])].any():
            free.append(start)
    return min(free, key=lambda start: labels.coast[labels.cells_at(start + cover)].sum(), default=None)


def draw_scale_bar(labels: Labels, projection: Projection, zoom: float = 1.0, longest: float = 130) -> None:
    """Draw a bar of up to `longest` points in a corner that has room. `zoom` is an inset's enlargement."""
    canvas = labels.canvas
    point = canvas.point
    left, _, right, _ = canvas.view.bounds
    per_nm = _units_per_nm(labels, projection)
    if per_nm is None or right - left < 2 * longest * point:
        return
    per_nm *= zoom
    most_nm = longest * point / per_nm
    choices = [(size * 10.0**power, parts) for power in range(-3, 4) for size, parts in _PARTS.items()]
    miles, parts = max((miles, parts) for miles, parts in choices if miles <= most_nm)
    length = miles * per_nm
    across = np.linspace(-_PAST_THE_LEFT * point, length + _PAST_THE_RIGHT * point, num=60)
    cover = mesh_of(across, np.linspace(*_DOWN_AND_UP, num=9) * point)
    start = _free_corner(labels, length, cover)
    if start is None:
        return

    box = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]) * [length, _HEIGHT * point]
    dark_parts = [(start + np.add(box, [part * length, 0]) / [parts, 1], False) for part in range(0, parts, 2)]
    canvas.fill([(start + box, False)], "scale-bar", "white", palette.Z_BORDER)
    canvas.fill(dark_parts, "scale-bar", palette.INK, palette.Z_SCALE_BAR)
    canvas.line(start + box, "scale-bar-edge", palette.INK, width=0.4, z=palette.Z_SCALE_BAR_EDGE)
    for along, text in ((0, "0"), (length, f"{miles:g} NM")):
        canvas.text(np.add(start, [along, _FIGURES_UP * point]), text, "scale-bar-label", size=6.3, backed=True)
    labels.avoid_box(start + cover[0], start + cover[-1])
