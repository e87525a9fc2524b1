"""The graduated border. Its scale of latitude is the navigator's scale of miles."""

import numpy as np
import shapely

from navplot._core.arrays import Floats
from navplot.chart._layers.graticule import (
    LATITUDE,
    LONGITUDE,
    PER_DEGREE,
    ROUND_STEPS,
    Grid,
    crossing_line,
    multiples,
    span_of,
)
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.view import joined

_BAND = 4.0
WIDTH = 8.0
_SHORTEST_BAR, _CLOSEST_TICKS = 8.0, 2.4


class _Side:
    """One edge of the area, along which `axis` varies."""

    def __init__(self, canvas: Canvas, axis: int, high: bool) -> None:
        self.canvas, self.axis, self.view = canvas, axis, canvas.view
        self.value, self.outward = span_of(self.view, 1 - axis)[high], 1 if high else -1
        self.low, self.high = span_of(self.view, axis)

    def _points(self, along: Floats, inset: float = 0.0) -> Floats:
        return crossing_line(self.view, 1 - self.axis, self.value - self.outward * inset, along)

    def least_points_per_degree(self) -> float:
        """0 unless the whole side is part of the frame: it may be a pole, a seam, or beyond the horizon."""
        places = self.view.points(self._points(np.linspace(self.low, self.high, 25)))
        if (
            np.isnan(places).any()
            or shapely.distance(self.view.outline.boundary, shapely.points(places)).max() > self.canvas.point
        ):
            return 0.0
        return float(np.hypot(*np.diff(places, axis=0).T).min()) * 24 / (self.high - self.low) / self.canvas.point

    def beside(self, along: Floats, offset: Floats) -> Floats:
        """So many points outside the side."""
        nudge = (self.high - self.low) * 1e-5
        place = self.view.project(self._points(along))
        ahead, behind = (
            self.view.project(self._points(np.clip(along + way, self.low, self.high))) for way in (nudge, -nudge)
        )
        normal = (ahead - behind)[:, ::-1] * [1, -1]
        normal /= np.hypot(*normal.T)[:, None]
        inner = self.view.project(self._points(along, np.ptp(span_of(self.view, 1 - self.axis)) * 1e-3))
        side = np.sign(np.median(((place - inner) * normal).sum(axis=1))) if len(along) else 1
        return place + side * normal * np.reshape(offset, (-1, 1)) * self.canvas.point


def _finest(whole: int, points_per_degree: float, least: float) -> int:
    steps = (step for step in ROUND_STEPS if whole % step == 0 and step * points_per_degree / PER_DEGREE >= least)
    return next(steps, whole)


def _bar_step(grid_step: int, points_per_degree: float) -> int:
    """Bars of one minute, ten minutes or one degree are the easiest to count."""
    step = _finest(grid_step, points_per_degree, _SHORTEST_BAR)
    easy = (
        size
        for size in (10, 100, 1000, 6000)
        if step <= size <= 5 * step and grid_step % size == 0 and size < grid_step
    )
    return next(easy, step)


def draw_border(canvas: Canvas, grid: Grid) -> None:
    for axis, name in ((LONGITUDE, "longitude"), (LATITUDE, "latitude")):
        ticks, bars = [], []
        sides = [
            (side, side.least_points_per_degree()) for side in (_Side(canvas, axis, high) for high in (False, True))
        ]
        for side, density in sides:
            if density * (side.high - side.low) < 5:
                continue
            bar_step = _bar_step(grid.steps[axis], density)
            zero = grid.top_zero if side.outward > 0 and grid.top_zero is not None else grid.zero
            counts, along = multiples(canvas.view, axis, _finest(bar_step, density, _CLOSEST_TICKS), zero)
            reach = np.where(counts % grid.steps[axis] == 0, WIDTH, np.where(counts % bar_step == 0, _BAND, _BAND / 2))
            ticks += list(np.stack([side.beside(along, 0.0), side.beside(along, reach)], axis=1))
            counts, along = multiples(canvas.view, axis, bar_step, zero)
            edges = np.concatenate([[side.low], along, [side.high]])
            first = int(counts[0] // bar_step % 2 == 0) if counts.size else 0
            spans = np.linspace(edges[first:-1:2], edges[first + 1 :: 2], 2 if canvas.view.straight else 6, axis=1)
            bars += list(side.beside(spans.ravel(), 0.75 * _BAND).reshape(*spans.shape, 2))
        canvas.line(joined(ticks), f"{name}-ticks", palette.INK, 0.35, palette.Z_BORDER)
        canvas.line(joined(bars), f"{name}-bars", palette.INK, _BAND / 2, palette.Z_BORDER)
    canvas.edge(0, "neat-line", 0.6)
    canvas.edge(_BAND, "border", 0.35)
    canvas.edge(WIDTH, "border", 1.3)
