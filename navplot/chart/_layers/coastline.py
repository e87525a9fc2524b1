"""Water, land and the shoreline."""

from typing import NamedTuple

import numpy as np
from matplotlib.path import Path

from navplot import geodata
from navplot._core.arrays import Floats
from navplot._core.messages import warn
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas, signed_area
from navplot.chart._scene.view import joined

CREDIT = "Shoreline: GSHHG (Wessel and Smith)"


class Coast(NamedTuple):
    line: Floats
    rings: list[tuple[Floats, bool]]

    def is_water(self, place: Floats) -> bool:
        around = (
            ring for ring, _ in self.rings if (ring.min(axis=0) < place).all() and (place < ring.max(axis=0)).all()
        )
        return sum(Path(ring).contains_point(place) for ring in around) % 2 == 0


def resolution_for(nm_per_point: float) -> str:
    """The coarsest shoreline whose error does not show, or else the finest at hand."""
    installed = geodata.shoreline_resolutions()
    return next((name for name in installed if geodata.GENERALISATION_NM[name] < nm_per_point), installed[-1])


def _mean_width(ring: Floats) -> float:
    return 2 * abs(signed_area(ring)) / np.hypot(*np.diff(ring, axis=0).T).sum()


def draw_coast(canvas: Canvas, nm_per_point: float) -> Coast:
    view, resolution = canvas.view, resolution_for(nm_per_point)
    canvas.fill(canvas.outline(), "water", palette.WATER, palette.Z_WATER)
    box = (view.south, view.centre_lon + view.west, view.north, view.centre_lon + view.east)
    rings: list[tuple[Floats, bool]] = []
    lines: list[Floats] = []
    centre = np.array([view.centre_lon, 0])
    for level, points in geodata.shoreline_rings(resolution, box, nm_per_point / 60):
        is_lake = level % 2 == 0
        # Specks and threads of lake only clutter a sea chart; specks of land matter.
        if level > 1 and _mean_width(points) < 0.7 * nm_per_point / 60:
            continue
        rings.append((points - centre, is_lake))
        lines += [line - centre for line in geodata.coast_of(points)]
    rings = view.filled(rings)
    coast = Coast(view.project(joined(view.clipped(lines))), rings)
    if rings:
        canvas.fill(rings, "land", palette.LAND, palette.Z_LAND)
        canvas.line(coast.line, "coast", palette.COAST, 0.4, palette.Z_LAND + 0.5)
    if rings and resolution != "f" and geodata.GENERALISATION_NM[resolution] > 2.5 * nm_per_point:
        warn('the shoreline is coarse at this scale; for a finer one install the extra: pip install "navplot[hires]"')
    return coast
