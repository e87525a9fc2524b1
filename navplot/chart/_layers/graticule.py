"""Meridians and parallels at round intervals, and their labels."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from navplot._core.arrays import Floats
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.view import View, joined

# In hundredths of a minute, so that one divides another exactly.
ROUND_STEPS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 3000, 6000, 12000, 30000, 60000, 90000, 120000, 180000)
PER_DEGREE = 6000
LONGITUDE, LATITUDE = 0, 1
_SPACING = 62
_SIZE = 7.5


class Grid(NamedTuple):
    """`steps` are those of longitude and latitude. `zero` is the prime meridian, east of the map's centre.

    The northern border may count from another, `top_zero`.
    """

    steps: tuple[int, int]
    zero: float
    top_zero: float | None = None


def crossing_line(view: View, axis: int, value: float, along: Floats) -> Floats:
    """Points of the meridian or parallel `value`, at these latitudes or longitudes."""
    return np.column_stack([np.full_like(along, value), along][:: 1 if axis == LONGITUDE else -1])


def span_of(view: View, axis: int) -> tuple[float, float]:
    return (view.west, view.east) if axis == LONGITUDE else (view.south, view.north)


def multiples(view: View, axis: int, step: int, zero: float) -> tuple[Floats, Floats]:
    """The round values within the view, in hundredths of a minute, and where they lie."""
    origin = zero if axis == LONGITUDE else 0.0
    low, high = ((edge - origin) * PER_DEGREE / step for edge in span_of(view, axis))
    counts = np.arange(np.ceil(low - 1e-6), np.floor(high + 1e-6) + 1).astype(int) * step
    return counts, np.clip(counts / PER_DEGREE + origin, *span_of(view, axis))


def choose_grid(canvas: Canvas, prime_lon: float, top_lon: float | None = None) -> Grid:
    view, steps = canvas.view, []
    mesh = np.dstack(np.meshgrid(np.linspace(view.west, view.east, 25), np.linspace(view.south, view.north, 25)))
    places = view.points(mesh.reshape(-1, 2)).reshape(mesh.shape)
    for axis in (LONGITUDE, LATITUDE):
        gaps = np.hypot(*np.diff(places, axis=1 - axis).T)
        gaps, (low, high) = gaps[~np.isnan(gaps)], span_of(view, axis)
        per_degree = (np.median(gaps) if gaps.size else 0) * 24 / (high - low) / canvas.point
        # Even a narrow strip should show two lines.
        most = (high - low) * PER_DEGREE / 2
        fitting = [step for step in ROUND_STEPS if step <= most] or [1]
        steps.append(next((step for step in fitting if step * per_degree / PER_DEGREE >= _SPACING), fitting[-1]))
    return Grid(
        (steps[0], steps[1]), prime_lon - view.centre_lon, None if top_lon is None else top_lon - view.centre_lon
    )


def _label(count: int, axis: int, step: int) -> str:
    half_turn = 180 * PER_DEGREE
    count = (count + half_turn) % (2 * half_turn) - half_turn
    degrees, rest = divmod(abs(count), PER_DEGREE)
    letter = "" if count in (0, -half_turn) else ("EW", "NS")[axis][count < 0]
    decimals = 0 if step % 100 == 0 else 1 if step % 10 == 0 else 2
    minutes = f"{rest / 100:0{decimals + 3 if decimals else 2}.{decimals}f}′" if step % PER_DEGREE else ""
    return f"{degrees}°{minutes}{letter}"


def _lines(view: View, grid: Grid) -> Iterator[tuple[int, float, str, list[Floats]]]:
    for axis in (LONGITUDE, LATITUDE):
        for count, value in zip(*multiples(view, axis, grid.steps[axis], grid.zero), strict=True):
            parts = view.clipped([crossing_line(view, axis, value, np.array(span_of(view, 1 - axis)))])
            yield axis, value, _label(int(count), axis, grid.steps[axis]), parts


def draw_graticule(canvas: Canvas, grid: Grid) -> None:
    lines = [part for _, _, _, parts in _lines(canvas.view, grid) for part in parts]
    canvas.line(canvas.view.project(joined(lines)), "graticule", palette.GRATICULE, 0.3, palette.Z_GRATICULE)


def _is_point(canvas: Canvas, lat: float) -> bool:
    """Whether all meridians meet at that parallel, or nearly."""
    view = canvas.view
    places = view.project(crossing_line(view, LATITUDE, lat, np.linspace(view.west, view.east, 5)))
    return bool(np.ptp(places, axis=0).max() < 12 * canvas.point)


def label_graticule(labels: Labels, grid: Grid, gap: float) -> None:
    """Outside the frame wherever a line meets it. A line that never does is labelled on the map."""
    canvas, view = labels.canvas, labels.canvas.view
    rim, outer = view.outline.boundary, view.outline.buffer(9 * canvas.point).boundary
    lines = [(*line, False) for line in _lines(view, grid)]
    if grid.top_zero is not None:
        lines += [(*line, True) for line in _lines(view, grid._replace(zero=grid.top_zero)) if line[0] == LONGITUDE]
    for axis, value, text, parts, for_top in lines:
        if axis == LATITUDE and _is_point(canvas, value):
            continue
        meets = False
        for end, inward in (pair for part in parts for pair in (part[:2], part[:-3:-1])):
            if axis == LONGITUDE and grid.top_zero is not None and for_top != (end[1] > inward[1]):
                continue
            place, behind = view.project(np.array([end, inward]))
            at_pole = axis == LONGITUDE and abs(end[1]) > 85 and _is_point(canvas, end[1])
            if at_pole or rim.distance(shapely.Point(place)) > 0.5 * canvas.point:
                continue
            # Square to the frame; but at a corner only the line's own direction tells which side is meant.
            onward = (place - behind) / (np.hypot(*(place - behind)) or 1)
            way = (
                shapely.get_coordinates(shapely.shortest_line(shapely.Point(place + onward * canvas.point), outer))[1]
                - place
            )
            way = onward if onward @ way > 0.9 * np.hypot(*way) else way
            label = labels.beside(place, text, _SIZE, np.arctan2(way[1], way[0]), gap)
            if not view.outline.intersects(shapely.Point(label.place)):
                labels.place([[label]], "graticule-label", inside=False)
                meets = True
        if parts and not meets and not for_top:
            low, high = span_of(view, 1 - axis)
            step = grid.steps[1 - axis] / PER_DEGREE
            along = (low + high) / 2 + step * np.array([0.5, -0.5, 1.5, -1.5])
            places = view.points(crossing_line(view, axis, value, along))
            options = ([labels.beside(place, text, 6.5, np.pi / 2 * axis, 1)] for place in places)
            labels.place(options, "graticule-label", colour=palette.FAINT_INK)
