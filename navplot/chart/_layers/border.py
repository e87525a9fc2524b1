"""The graduated border. Its scale of latitude is the navigator's scale of miles. Sizes are in points.

━━━━━━━━━━━━━━━━━━━━━━━━━   WIDTH
─┬───────┬───────┬───────   _BAND
 │▀▀▀▀▀▀▀│       │▀▀▀▀▀▀▀   bars, dark and light in turn
─┴─┴─┴─┴─┴─┴─┴─┴─┴─┴─┴─┴─   the neat line, with the ticks
"""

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
from navplot.chart._scene.view import joined, step_lengths

_BAND = 4.0
WIDTH = 8.0
_SHORTEST_BAR = 8.0
_CLOSEST_TICKS = 2.4
_SHORTEST_SIDE = 5
# A tenth of a minute, a minute, ten minutes and a degree are the easiest bars to count.
_EASY_BARS = (10, 100, 1000, 6000)
# An easy bar is taken if it is up to this many times as long as the shortest that can be seen.
_LONGEST_EASY_BAR = 5
_SAMPLES = 24
# A curved bar is drawn through so many points.
_POINTS_ON_A_BAR = 6
# As shares of the area: the step over which a side's direction is taken, and the step that shows which way is in.
_NUDGE_ALONG = 1e-5
_NUDGE_INWARD = 1e-3


class _Side:
    """One edge of the area, along which `axis` varies. It is the northern or eastern one if it is `high`."""

    def __init__(self, canvas: Canvas, axis: int, high: bool) -> None:
        self.canvas = canvas
        self.view = canvas.view
        self.axis = axis
        self.is_high = high
        self.start, self.end = span_of(self.view, axis)

    def _points(self, along: Floats, inset: float = 0.0) -> Floats:
        """Return (dlon, lat) at some degrees along the side, and `inset` degrees inside it."""
        low, high = span_of(self.view, 1 - self.axis)
        value = high - inset if self.is_high else low + inset
        return crossing_line(self.view, 1 - self.axis, value, along)

    def least_points_per_degree(self) -> float:
        """Return the side's smallest scale, or 0 if it is no part of the frame: a pole, a seam, or out of sight."""
        places = self.view.points(self._points(np.linspace(self.start, self.end, _SAMPLES + 1)))
        if np.isnan(places).any():
            return 0.0
        if shapely.distance(self.view.outline.boundary, shapely.points(places)).max() > self.canvas.point:
            return 0.0
        return float(step_lengths(places).min()) * _SAMPLES / (self.end - self.start) / self.canvas.point

    def beside(self, along: Floats, offset: Floats) -> Floats:
        """Return the places that lie `offset` points outside the side, at some degrees along it."""
        nudge = (self.end - self.start) * _NUDGE_ALONG
        place = self.view.project(self._points(along))
        ahead = self.view.project(self._points(np.clip(along + nudge, self.start, self.end)))
        behind = self.view.project(self._points(np.clip(along - nudge, self.start, self.end)))
        normal = (ahead - behind)[:, ::-1] * [1, -1]
        normal /= np.hypot(*normal.T)[:, None]
        if len(along):
            # The normal is turned to point away from the places just inside.
            inner = self.view.project(self._points(along, np.ptp(span_of(self.view, 1 - self.axis)) * _NUDGE_INWARD))
            normal *= np.sign(np.median(((place - inner) * normal).sum(axis=1)))
        return place + normal * np.reshape(offset, (-1, 1)) * self.canvas.point

    def ticks(self, grid_step: int, bar_step: int, tick_step: int, zero: float) -> list[Floats]:
        """Return the ticks: across the border at the graticule, across the band between bars, and else half that."""
        counts, along = multiples(self.view, self.axis, tick_step, zero)
        reach = np.select([counts % grid_step == 0, counts % bar_step == 0], [WIDTH, _BAND], _BAND / 2)
        return list(np.stack([self.beside(along, 0.0), self.beside(along, reach)], axis=1))

    def bars(self, step: int, zero: float) -> list[Floats]:
        """Return the middle line of each dark bar. Those that begin at an even multiple of the step are dark."""
        counts, along = multiples(self.view, self.axis, step, zero)
        edges = np.concatenate([[self.start], along, [self.end]])
        first = 1 if counts.size and counts[0] // step % 2 == 0 else 0
        points_each = 2 if self.view.straight else _POINTS_ON_A_BAR
        spans = np.linspace(edges[first:-1:2], edges[first + 1 :: 2], points_each, axis=1)
        middle_of_the_outer_half = 0.75 * _BAND
        return list(self.beside(spans.ravel(), middle_of_the_outer_half).reshape(*spans.shape, 2))


def _finest(whole: int, points_per_degree: float, least: float) -> int:
    """Return the smallest round step that divides the `whole` and is at least `least` points long."""
    for step in ROUND_STEPS:
        if whole % step == 0 and step * points_per_degree / PER_DEGREE >= least:
            return step
    return whole


def _bar_step(grid_step: int, points_per_degree: float) -> int:
    """Return the length of the bars: the shortest that can be seen, or an easy one up to five times as long."""
    step = _finest(grid_step, points_per_degree, _SHORTEST_BAR)
    for easy in _EASY_BARS:
        if step <= easy <= _LONGEST_EASY_BAR * step and grid_step % easy == 0 and easy < grid_step:
            return easy
    return step


def draw_border(canvas: Canvas, grid: Grid) -> None:
    """Draw the frame, and graduate each side of it that is a meridian or a parallel."""
    for axis, name in ((LONGITUDE, "longitude"), (LATITUDE, "latitude")):
        ticks = []
        bars = []
        for high in (False, True):
            side = _Side(canvas, axis, high)
            points_per_degree = side.least_points_per_degree()
            if points_per_degree * (side.end - side.start) < _SHORTEST_SIDE:
                continue
            zero = grid.zero
            if high and grid.top_zero is not None:
                zero = grid.top_zero
            bar_step = _bar_step(grid.steps[axis], points_per_degree)
            tick_step = _finest(bar_step, points_per_degree, _CLOSEST_TICKS)
            ticks += side.ticks(grid.steps[axis], bar_step, tick_step, zero)
            bars += side.bars(bar_step, zero)
        canvas.line(joined(ticks), f"{name}-ticks", palette.INK, width=0.35, z=palette.Z_BORDER)
        canvas.line(joined(bars), f"{name}-bars", palette.INK, _BAND / 2, palette.Z_BORDER)
    canvas.edge(0, "neat-line", width=0.6)
    canvas.edge(_BAND, "border", width=0.35)
    canvas.edge(WIDTH, "border", width=1.3)
