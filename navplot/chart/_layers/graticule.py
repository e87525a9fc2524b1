"""Meridians and parallels at round intervals, and their labels."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from navplot._core.arrays import Floats, Ints
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.view import View, joined, mesh_of

# In hundredths of a minute, so that one divides another exactly.
ROUND_STEPS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 3000, 6000, 12000, 30000, 60000, 90000, 120000, 180000)
PER_DEGREE = 6000
# The two axes, as they stand in a row of (dlon, lat). The other axis is 1 − axis.
LONGITUDE = 0
LATITUDE = 1
# In points: the least gap between lines, which leaves room for their labels, and the size of those.
_SPACING = 62
_SIZE = 7.5
_SIZE_ON_THE_MAP = 6.5
# A parallel shorter than this is the pole, as far as labels go.
_SHORTEST_PARALLEL = 12
_SAMPLES = 24
# A line that misses the frame by this share of a step, through rounding, is on it.
_ROUNDING = 1e-6
# In points: a line that ends within the first distance of the frame meets it, and its label looks out to the second.
_ON_THE_FRAME = 0.5
_LOOK_OUT = 9
# Only beyond this latitude can meridians end in a point.
_NEAR_THE_POLE = 85
# Where a line is labelled on the map, in steps of the other axis from the middle.
_STEPS_FROM_THE_MIDDLE = np.array([0.5, -0.5, 1.5, -1.5])


class Grid(NamedTuple):
    """`steps` are those of longitude and latitude. `zero` is the prime meridian, east of the map's centre.

    The northern border may count from another, `top_zero`.
    """

    steps: tuple[int, int]
    zero: float
    top_zero: float | None = None


class _Line(NamedTuple):
    """The meridian or parallel at which `axis` has that `value`: its label, and its parts within the view."""

    axis: int
    value: float
    text: str
    parts: list[Floats]


def crossing_line(view: View, axis: int, value: float, along: Floats) -> Floats:
    """Return rows of (dlon, lat) on the line where `axis` has that `value`, at these values of the other axis."""
    fixed = np.full_like(along, value)
    if axis == LONGITUDE:
        return np.column_stack([fixed, along])
    return np.column_stack([along, fixed])


def span_of(view: View, axis: int) -> tuple[float, float]:
    """Return the least and the greatest value of an axis in the view."""
    if axis == LONGITUDE:
        return view.west, view.east
    return view.south, view.north


def multiples(view: View, axis: int, step: int, zero: float) -> tuple[Ints, Floats]:
    """Return the multiples of a step within the view: in hundredths of a minute, and as the view's degrees.

    Longitudes count from `zero`.
    """
    origin = zero if axis == LONGITUDE else 0.0
    low, high = ((edge - origin) * PER_DEGREE / step for edge in span_of(view, axis))
    counts = np.arange(np.ceil(low - _ROUNDING), np.floor(high + _ROUNDING) + 1).astype(int) * step
    return counts, np.clip(counts / PER_DEGREE + origin, *span_of(view, axis))


def _step(canvas: Canvas, places: Floats, axis: int) -> int:
    """Return the finest round step of an axis whose lines are far enough apart. `places` is a mesh over the map."""
    low, high = span_of(canvas.view, axis)
    gaps = np.hypot(*np.diff(places, axis=1 - axis).T)
    gaps = gaps[~np.isnan(gaps)]
    usual_gap = np.median(gaps) if gaps.size else 0
    points_per_degree = usual_gap * _SAMPLES / (high - low) / canvas.point
    # Even a narrow strip should show two lines.
    steps = [step for step in ROUND_STEPS if step <= (high - low) * PER_DEGREE / 2] or [1]
    return next((step for step in steps if step * points_per_degree / PER_DEGREE >= _SPACING), steps[-1])


def choose_grid(canvas: Canvas, prime_lon: float, top_lon: float | None = None) -> Grid:
    """Return the grid that suits a map. Its longitudes count from `prime_lon`, and at the top from any `top_lon`."""
    view = canvas.view
    count = _SAMPLES + 1
    mesh = mesh_of(np.linspace(view.west, view.east, count), np.linspace(view.south, view.north, count))
    places = view.points(mesh).reshape(count, count, 2)
    steps = (_step(canvas, places, LONGITUDE), _step(canvas, places, LATITUDE))
    top_zero = None if top_lon is None else top_lon - view.centre_lon
    return Grid(steps, prime_lon - view.centre_lon, top_zero)


def _label(count: int, axis: int, step: int) -> str:
    """Return the label for so many hundredths of a minute, with no more figures than the step needs."""
    half_turn = 180 * PER_DEGREE
    count = (count + half_turn) % (2 * half_turn) - half_turn
    degrees, hundredths = divmod(abs(count), PER_DEGREE)
    text = f"{degrees}°"
    if step % 10:
        text += f"{hundredths / 100:05.2f}′"
    elif step % 100:
        text += f"{hundredths / 100:04.1f}′"
    elif step % PER_DEGREE:
        text += f"{hundredths / 100:02.0f}′"
    if count in (0, -half_turn):
        return text
    positive, negative = ("E", "W") if axis == LONGITUDE else ("N", "S")
    return text + (negative if count < 0 else positive)


def _lines(view: View, grid: Grid) -> Iterator[_Line]:
    for axis in (LONGITUDE, LATITUDE):
        for count, value in zip(*multiples(view, axis, grid.steps[axis], grid.zero), strict=True):
            parts = view.clipped([crossing_line(view, axis, value, np.array(span_of(view, 1 - axis)))])
            yield _Line(axis, value, _label(int(count), axis, grid.steps[axis]), parts)


def draw_graticule(canvas: Canvas, grid: Grid) -> None:
    """Draw the meridians and parallels of a grid."""
    parts = [part for line in _lines(canvas.view, grid) for part in line.parts]
    line = canvas.view.project(joined(parts))
    canvas.line(line, "graticule", palette.GRATICULE, width=0.3, z=palette.Z_GRATICULE)


def _is_point(canvas: Canvas, lat: float) -> bool:
    """Return whether all meridians meet at that parallel, or nearly."""
    view = canvas.view
    places = view.project(crossing_line(view, LATITUDE, lat, np.linspace(view.west, view.east, num=5)))
    return bool(np.ptp(places, axis=0).max() < _SHORTEST_PARALLEL * canvas.point)


class _Labeller:
    """Labels the lines of one grid, `gap` points outside the frame."""

    def __init__(self, labels: Labels, grid: Grid, gap: float) -> None:
        self._labels = labels
        self._grid = grid
        self._gap = gap
        self._canvas = labels.canvas
        self._view = labels.canvas.view
        self._frame = self._view.outline.boundary
        self._outside = self._view.outline.buffer(_LOOK_OUT * self._canvas.point).boundary

    def _way_out(self, place: Floats, behind: Floats) -> float:
        """Return the direction, in radians, of the label for a line that reaches the frame at `place`."""
        onward = (place - behind) / (np.hypot(*(place - behind)) or 1)
        beyond = shapely.Point(place + onward * self._canvas.point)
        way = shapely.get_coordinates(shapely.shortest_line(beyond, self._outside))[1] - place
        # That is square to the frame. Within about 25° of it, the line's own direction is taken.
        if onward @ way > 0.9 * np.hypot(*way):
            way = onward
        return np.arctan2(way[1], way[0])

    def _at_end(self, line: _Line, end: Floats, inward: Floats) -> bool:
        """Label one end of a line, and return True, if it lies on the frame. `inward` is the line's next point."""
        if line.axis == LONGITUDE and abs(end[1]) > _NEAR_THE_POLE and _is_point(self._canvas, end[1]):
            return False
        place, behind = self._view.project(np.array([end, inward]))
        if self._frame.distance(shapely.Point(place)) > _ON_THE_FRAME * self._canvas.point:
            return False
        label = self._labels.beside(place, line.text, _SIZE, self._way_out(place, behind), self._gap)
        if self._view.outline.intersects(shapely.Point(label.place)):
            return False
        self._labels.place([[label]], "graticule-label", inside=False)
        return True

    def at_the_frame(self, line: _Line, *, for_top: bool = False) -> bool:
        """Label a line wherever it meets the frame, and return whether it does.

        Where the top border counts from another meridian, a meridian is labelled either `for_top` or for the bottom.
        """
        has_two_scales = line.axis == LONGITUDE and self._grid.top_zero is not None
        meets = False
        for part in line.parts:
            for end, inward in ((part[0], part[1]), (part[-1], part[-2])):
                is_top = end[1] > inward[1]
                if not has_two_scales or is_top == for_top:
                    meets |= self._at_end(line, end, inward)
        return meets

    def on_the_map(self, line: _Line) -> None:
        """Label a line near the middle of the map, half a step from there so as to miss the crossing lines."""
        low, high = span_of(self._view, 1 - line.axis)
        step = self._grid.steps[1 - line.axis] / PER_DEGREE
        along = (low + high) / 2 + step * _STEPS_FROM_THE_MIDDLE
        places = self._view.points(crossing_line(self._view, line.axis, line.value, along))
        direction = 0.0 if line.axis == LONGITUDE else np.pi / 2
        options = ([self._labels.beside(place, line.text, _SIZE_ON_THE_MAP, direction, gap=1)] for place in places)
        self._labels.place(options, "graticule-label", colour=palette.FAINT_INK)


def label_graticule(labels: Labels, grid: Grid, gap: float) -> None:
    """Label each line `gap` points outside the frame wherever it meets it, or on the map if it never does."""
    labeller = _Labeller(labels, grid, gap)
    for line in _lines(labels.canvas.view, grid):
        if line.axis == LATITUDE and _is_point(labels.canvas, line.value):
            continue
        if not labeller.at_the_frame(line) and line.parts:
            labeller.on_the_map(line)
    if grid.top_zero is not None:
        for line in _lines(labels.canvas.view, grid._replace(zero=grid.top_zero)):
            if line.axis == LONGITUDE:
                labeller.at_the_frame(line, for_top=True)
