"""Water, land and the shoreline."""

from functools import cached_property

import numpy as np
from matplotlib.path import Path

from navplot import geodata
from navplot._core.arrays import Floats
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas, signed_area
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.view import Ring, View, joined, step_lengths

CREDIT = "Shoreline: GSHHG (Wessel and Smith)"
# With fewer miles to the point than this, the steps of the shoreline's grid would show.
_STEPS_SHOW_NM = 0.08
_WATERWAYS_SHOW_NM = 3
# In points: the greatest error of a shoreline that does not show, and the narrowest lake that is drawn.
_UNSEEN_ERROR = 0.8
_NARROWEST_LAKE = 0.7
# The corners of the shoreline's grid are cut twice: by a little more than one step of it, then by a third of that.
_FIRST_CUT_NM = 0.06
_SECOND_CUT_NM = 0.02
# A ring of no more points than this is an islet.
_ISLET_POINTS = 12
# In degrees or miles, points as near as this are the same.
_NO_LENGTH = 1e-9
# The shore is read so many degrees beyond the map, so that where it is cut off does not show.
_OVERLAP = 0.01


class Coast:
    """The shoreline as it is drawn: its `line` on the map, and the rings that tell land from water."""

    def __init__(self, line: Floats, rings: list[Ring]) -> None:
        self.line = line
        self._rings = [points for points, _ in rings]

    @cached_property
    def _bounds(self) -> Floats:
        return np.array([(ring.min(axis=0), ring.max(axis=0)) for ring in self._rings]).reshape(-1, 2, 2)

    def is_water(self, place: Floats) -> bool:
        """Return whether a place on the map lies within an even number of rings."""
        around = np.flatnonzero(((self._bounds[:, 0] < place) & (place < self._bounds[:, 1])).all(axis=1))
        return sum(Path(self._rings[index]).contains_point(place) for index in around) % 2 == 0


def resolution_for(nm_per_point: float) -> str:
    """Return the coarsest shoreline whose error does not show, or else the finest."""
    for name, error_nm in geodata.GENERALISATION_NM.items():
        if error_nm < _UNSEEN_ERROR * nm_per_point:
            return name
    return "f"


def _corners_cut(ring: Floats, most_nm: float, most_share: float) -> Floats:
    """Return a ring of (lon, lat) with each corner cut off, by at most so many miles and that share of a side."""
    steps = np.diff(ring, axis=0)
    length_nm = 60 * np.hypot(steps[:, 0] * np.cos(np.radians(ring[0, 1])), steps[:, 1])
    cuts = steps * np.minimum(most_nm / np.maximum(length_nm, _NO_LENGTH), most_share)[:, None]
    # Land is split at 180°, and its two halves must still meet there.
    may_move = abs(ring[:, :1]) % 360 != 180
    points = np.stack([ring[:-1] + cuts * may_move[:-1], ring[1:] - cuts * may_move[1:]], axis=1).reshape(-1, 2)
    is_new = np.append(True, abs(np.diff(points, axis=0)).max(axis=1) > _NO_LENGTH)
    return np.vstack([points[is_new], points[:1]])


def _rounded(ring: Floats) -> Floats:
    """Return a ring of the finest shoreline without the steps of the grid, of about 90 m, on which it was traced."""
    # Cut to the middles of its sides, an islet of a few points would shrink too much.
    most_share = 0.5 if len(ring) > _ISLET_POINTS else 0.25
    cut_once = _corners_cut(ring, _FIRST_CUT_NM, most_share)
    return _corners_cut(cut_once, _SECOND_CUT_NM, most_share=0.25)


def _mean_width(ring: Floats) -> float:
    return 2 * abs(signed_area(ring)) / step_lengths(ring).sum()


def _shore_in(view: View, nm_per_point: float) -> tuple[Floats, list[Ring]]:
    """Return the shoreline on the map, and the rings of the land."""
    rings = []
    lines = []
    centre = np.array([view.centre_lon, 0])
    degrees_per_point = nm_per_point / 60
    resolution = resolution_for(nm_per_point)
    for level, points, abridged in geodata.shoreline_rings(resolution, view.box(_OVERLAP), degrees_per_point):
        # Specks and threads of lake only clutter a sea chart; specks of land matter.
        if level > 1 and _mean_width(points) < _NARROWEST_LAKE * degrees_per_point:
            continue
        if nm_per_point < _STEPS_SHOW_NM:
            points = _rounded(points)
        shown = points - centre
        if abridged:
            shown = view.cut(shown)
        if len(shown) > 3:
            is_lake = level % 2 == 0
            rings.append((shown, is_lake))
        lines += [line - centre for line in geodata.coast_of(points)]
    return view.project(joined(view.clipped(lines))), view.filled(rings)


def _draw_waterways(canvas: Canvas, nm_per_point: float, colour: str) -> None:
    """Draw the canals and rivers under the shoreline, and only as lines, since they are known only roughly."""
    view = canvas.view
    line = view.project(joined(view.clipped([view.centred(*way.points.T) for way in geodata.waterways()])))
    if len(line):
        width = float(np.clip(0.3 / nm_per_point, 1.0, 4))  # Three cables, within what reads as a line.
        canvas.line(line, "waterways", colour, width, palette.Z_WATERWAYS)


def draw_coast(canvas: Canvas, nm_per_point: float, water: str = palette.WATER) -> Coast:
    """Draw the sea in the colour `water`, and the land over it, in as much detail as the scale shows."""
    canvas.fill(canvas.outline(), "water", water, palette.Z_WATER)
    line, rings = _shore_in(canvas.view, nm_per_point)
    if rings:
        canvas.fill(rings, "land", palette.LAND, palette.Z_LAND)
        canvas.line(line, "coast", palette.COAST, width=0.4, z=palette.Z_COAST)
        if nm_per_point < _WATERWAYS_SHOW_NM:
            _draw_waterways(canvas, nm_per_point, water)
    return Coast(line, rings)


def labels_over(canvas: Canvas, coast: Coast | None) -> Labels:
    """Return the labels for a canvas, which know where its shore is."""
    labels = Labels(canvas)
    if coast:
        labels.coast[labels.cells_of(coast.line)] = True
        labels.is_water = coast.is_water
    return labels
