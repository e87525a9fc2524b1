"""Water, land and the shoreline."""

from functools import cached_property

import numpy as np
from matplotlib.path import Path

from navplot import geodata
from navplot._core.arrays import Floats
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas, signed_area
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.view import joined

CREDIT = "Shoreline: GSHHG (Wessel and Smith)"
# With fewer miles to the point than this, the steps of the shoreline's grid would show.
_STEPS_SHOW_NM = 0.08
_WATERWAYS_SHOW_NM = 3


class Coast:
    def __init__(self, line: Floats, rings: list[tuple[Floats, bool]]) -> None:
        self.line, self._rings = line, [ring for ring, _ in rings]

    @cached_property
    def _bounds(self) -> Floats:
        return np.array([(ring.min(axis=0), ring.max(axis=0)) for ring in self._rings]).reshape(-1, 2, 2)

    def is_water(self, place: Floats) -> bool:
        around = np.flatnonzero(((self._bounds[:, 0] < place) & (place < self._bounds[:, 1])).all(axis=1))
        return sum(Path(self._rings[at]).contains_point(place) for at in around) % 2 == 0


def resolution_for(nm_per_point: float) -> str:
    """The coarsest shoreline whose error does not show, or else the finest."""
    return next((name for name, error_nm in geodata.GENERALISATION_NM.items() if error_nm < 0.8 * nm_per_point), "f")


def _rounded(ring: Floats) -> Floats:
    """The finest shoreline was traced on a grid of about 90 m. Cutting each corner twice takes out its steps."""
    for most_nm in (0.06, 0.02):
        steps = np.diff(ring, axis=0)
        length_nm = 60 * np.hypot(steps[:, 0] * np.cos(np.radians(ring[0, 1])), steps[:, 1])
        share = np.minimum(most_nm / np.maximum(length_nm, 1e-9), 0.5 if most_nm > 0.05 and len(ring) > 12 else 0.25)[
            :, None
        ]
        on_seam = abs(ring[:, :1]) % 360 == 180
        points = np.stack(
            [ring[:-1] + steps * share * ~on_seam[:-1], ring[1:] - steps * share * ~on_seam[1:]], axis=1
        ).reshape(-1, 2)
        points = points[np.append(True, abs(np.diff(points, axis=0)).max(axis=1) > 1e-9)]
        ring = np.vstack([points, points[:1]])
    return ring


def _mean_width(ring: Floats) -> float:
    return 2 * abs(signed_area(ring)) / np.hypot(*np.diff(ring, axis=0).T).sum()


def draw_coast(canvas: Canvas, nm_per_point: float, water: str = palette.WATER) -> Coast:
    view, resolution = canvas.view, resolution_for(nm_per_point)
    canvas.fill(canvas.outline(), "water", water, palette.Z_WATER)
    box = view.box(0.01)
    rings: list[tuple[Floats, bool]] = []
    lines: list[Floats] = []
    centre = np.array([view.centre_lon, 0])
    for level, points, abridged in geodata.shoreline_rings(resolution, box, nm_per_point / 60):
        is_lake = level % 2 == 0
        # Specks and threads of lake only clutter a sea chart; specks of land matter.
        if level > 1 and _mean_width(points) < 0.7 * nm_per_point / 60:
            continue
        if nm_per_point < _STEPS_SHOW_NM:
            points = _rounded(points)
        shown = view.cut(points - centre) if abridged else points - centre
        rings += [(shown, is_lake)] * (len(shown) > 3)
        lines += [line - centre for line in geodata.coast_of(points)]
    rings = view.filled(rings)
    coast = Coast(view.project(joined(view.clipped(lines))), rings)
    if rings:
        canvas.fill(rings, "land", palette.LAND, palette.Z_LAND)
        canvas.line(coast.line, "coast", palette.COAST, 0.4, palette.Z_LAND + 0.5)
        if nm_per_point < _WATERWAYS_SHOW_NM:
            ways = [view.centred(*way.points.T) for way in geodata.waterways()]
            if len(line := view.project(joined(view.clipped(ways)))):
                # Under the shoreline and only as wide as a line, since they are known only roughly.
                canvas.line(line, "waterways", water, float(np.clip(0.3 / nm_per_point, 1.0, 4)), palette.Z_LAND + 0.2)
    return coast


def labels_over(canvas: Canvas, coast: Coast | None) -> Labels:
    """A place for labels that knows where the shore is."""
    labels = Labels(canvas)
    if coast:
        labels.coast[labels.cells_of(coast.line)], labels.is_water = True, coast.is_water
    return labels
