"""Placing labels so that none touches another, a voyage's line, or the frame. What finds no room is left out.

Sizes are in points, and places in map coordinates.
"""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypedDict, Unpack

import numpy as np
import shapely

from navplot._core.arrays import Floats, Ints
from navplot.chart._scene import fonts, palette
from navplot.chart._scene.canvas import Canvas, text_width
from navplot.chart._scene.view import as_points, mesh_of, step_lengths
from navplot.voyage import divide

# The side of a cell of the grid. It is finer than the gap between two letters' strokes.
_CELL = 1.5
_FRAME_CLEARANCE = 1.5
# A label farther than this from its place is joined to it by a leader line.
_LEADER = 15
_MOST_SAMPLES = 2_000_000
# A label that lies over the coast gives way to one of the next so many options, if that is clear of it.
_OPTIONS_TO_CLEAR_THE_COAST = 3
# Where a label is tried round its place, from the east: up to the right first, as cartographers prefer.
_DIRECTIONS = np.radians([25, -25, 155, 205, 0, 180, 90, 270, 55, -55, 125, 235])
# A leg's two labels: their size, how far above the line each may stand, and how far along it.
_LEG_LABEL_SIZE = 7.0
_LEG_OFFSETS = ((7, -7), (16, 7), (-7, -16))
_LEG_SHARES = (0.5, 0.4, 0.6, 0.28, 0.72)
# Where it is squeezed in beside a short leg, the distances at which room is sought.
_SQUEEZED_GAPS = (4, 9, 18)
# A label has this much air at each end, and in all this much above and below. Its letters are so many sizes high.
_AIR_AT_AN_END = 1
_AIR_UP_AND_DOWN = 0.6
_LETTERS_HEIGHT = 1.15
# A line that leans left by less than this is upright, and its label reads upward.
_UPRIGHT = 1e-9


class Label(NamedTuple):
    """A text with its middle at `place`, turned anticlockwise by `angle` degrees."""

    place: Floats
    text: str
    size: float
    angle: float = 0.0


class Style(TypedDict, total=False):
    """How a label is lettered, as `Canvas.text` takes it."""

    colour: str
    family: str
    weight: str
    style: str


class _Fit(NamedTuple):
    """Labels that have room, with the box of each (left, bottom, right, top) and points all over them."""

    labels: Sequence[Label]
    boxes: Floats
    cover: Floats


def _extent(label: Label, weight: str) -> tuple[float, float]:
    """Return a label's width and height, with a little air."""
    width = text_width(label.text, label.size, weight=weight)
    return width + 2 * _AIR_AT_AN_END, _LETTERS_HEIGHT * label.size + _AIR_UP_AND_DOWN


def _along(line: Floats, share: float) -> tuple[Floats, Floats]:
    """Return the point at that share of a line's length, and the line's direction there, turned to read rightward."""
    run = np.cumsum(step_lengths(line))
    index = min(int(np.searchsorted(run, share * run[-1])), run.size - 1)
    step = line[index + 1] - line[index]
    way = step / np.hypot(*step)
    place = line[index + 1] - way * (run[index] - share * run[-1])
    if way[0] < -_UPRIGHT:
        way = -way
    return place, way


class Labels:
    """The labels of one map, and what they must keep clear of.

    Lines and symbols are remembered in a grid of small cells, which costs the same for a track of any length. `taken`
    marks the cells that no label may cover, and `coast` those that it should not.
    """

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        left, bottom, right, top = canvas.view.bounds
        self.corner = np.array([left, bottom])
        self.cell = _CELL * canvas.point
        self.taken = np.zeros((int((right - left) / self.cell) + 2, int((top - bottom) / self.cell) + 2), bool)
        self.coast = np.zeros_like(self.taken)
        self.is_water: Callable[[Floats], bool] = lambda _: True
        self._boxes = np.empty((0, 4))
        self._inner = canvas.view.outline.buffer(-_FRAME_CLEARANCE * canvas.point)
        shapely.prepare(self._inner)

    def cells_at(self, points: Floats) -> tuple[Ints, ...]:
        """Return the cells under some points, as an index into the grid."""
        last = np.array(self.taken.shape) - 1
        return tuple(np.clip((points - self.corner) / self.cell, 0, last).astype(int).T)

    def cells_of(self, line: Floats) -> tuple[Ints, ...]:
        """Return the cells that a line passes through, as an index into the grid."""
        lengths = step_lengths(line)
        step, fraction = divide(lengths / max(self.cell, lengths.sum() / _MOST_SAMPLES))
        points = line[step] + np.diff(line, axis=0)[step] * fraction[:, None]
        return self.cells_at(points[~np.isnan(points[:, 0])])

    def _square(self, size: float, count: int) -> Floats:
        """Return count × count offsets that fill a square of that size."""
        reach = np.linspace(-0.5, 0.5, count) * size * self.canvas.point
        return mesh_of(reach, reach)

    def avoid_line(self, line: Floats) -> None:
        self.taken[self.cells_of(line)] = True

    def avoid_symbols(self, points: Floats, size: float) -> None:
        points = points[~np.isnan(points[:, 0])]
        covered = points[:, None] + self._square(size, count=5)
        self.taken[self.cells_at(covered.reshape(-1, 2))] = True

    def cells_in(self, low: Floats, high: Floats) -> tuple[slice, slice]:
        """Return the cells of the box between a lower left and an upper right corner, as an index into the grid."""
        (left, right), (bottom, top) = self.cells_at(np.array([low, high]))
        return slice(left, right + 1), slice(bottom, top + 1)

    def avoid_box(self, low: Floats, high: Floats) -> None:
        """Keep labels out of the box between a lower left and an upper right corner."""
        self.taken[self.cells_in(low, high)] = True

    def is_taken(self, place: Floats, size: float) -> bool:
        """Return whether anything is drawn within a square of that size."""
        return bool(self.taken[self.cells_at(place + self._square(size, count=4))].any())

    def _cover(self, label: Label, weight: str) -> Floats:
        """Return points all over a label, with its corners among them."""
        along, across = (np.linspace(-side / 2, side / 2, int(side / _CELL) + 2) for side in _extent(label, weight))
        level = (along[:, None] + 1j * across).ravel()
        return as_points(level * np.exp(1j * np.radians(label.angle)) * self.canvas.point) + label.place

    def _fits(self, options: Iterable[Sequence[Label]], inside: bool, weight: str) -> Iterator[_Fit]:
        """Yield the options that touch no label; and if they are `inside` the frame, nothing else either."""
        for labels in options:
            covers = [self._cover(label, weight) for label in labels]
            boxes = np.array([[*cover.min(axis=0), *cover.max(axis=0)] for cover in covers])
            cover = np.concatenate(covers)
            apart = (boxes[:, None, :2] > self._boxes[:, 2:]) | (boxes[:, None, 2:] < self._boxes[:, :2])
            if np.isnan(boxes).any() or not apart.any(axis=2).all():
                continue
            if inside and self.taken[self.cells_at(cover)].any():
                continue
            if inside and not shapely.contains_xy(self._inner, *cover.T).all():
                continue
            yield _Fit(labels, boxes, cover)

    def _is_on_the_coast(self, fit: _Fit) -> bool:
        return bool(self.coast[self.cells_at(fit.cover)].any())

    def place(
        self,
        options: Iterable[Sequence[Label]],
        gid: str,
        *,
        inside: bool = True,
        afloat: bool = False,
        **style: Unpack[Style],
    ) -> bool:
        """Draw the first option that has room for all its labels, and return whether there was one.

        The labels are `inside` the frame, or else in the margin. Those that must be `afloat` lie wholly on the water.
        """
        fits = self._fits(options, inside, style.get("weight", "normal"))
        if afloat:
            fits = (fit for fit in fits if not self._is_on_the_coast(fit) and self.is_water(fit.cover[0]))
        chosen = next(fits, None)
        if chosen is None:
            return False
        if inside and self._is_on_the_coast(chosen):
            others = itertools.islice(fits, _OPTIONS_TO_CLEAR_THE_COAST)
            chosen = next((fit for fit in others if not self._is_on_the_coast(fit)), chosen)

        if inside:
            self.taken[self.cells_at(chosen.cover)] = True
        self._boxes = np.vstack([self._boxes, chosen.boxes])
        backed = inside and self._is_on_the_coast(chosen)
        for label in chosen.labels:
            self.canvas.text(label.place, label.text, gid, label.size, angle=label.angle, backed=backed, **style)
        return True

    def beside(
        self, place: Floats, text: str, size: float, direction: float, gap: float, weight: str = "normal"
    ) -> Label:
        """Return a level label whose edge is `gap` from a place, in a `direction` in radians from the east."""
        half_height = 0.6 * size
        half = np.array([text_width(text, size, weight=weight) / 2 + _AIR_AT_AN_END, half_height])
        way = np.array([np.cos(direction), np.sin(direction)])
        # Unless the direction is within about 25° of an axis, it is the label's corner that faces the place.
        to_middle = half * np.clip(2.5 * way, -1, 1)
        return Label(place + (gap * way + to_middle) * self.canvas.point, text, size)

    def _points_to(self, place: Floats, label: Label, weight: str, rivals: Floats | None) -> bool:
        """Return whether a reader would take a level label for this place's, and not for one of the `rivals`."""
        point = self.canvas.point
        half = np.array(_extent(label, weight)) / 2 * point
        nearest = np.clip(place, label.place - half, label.place + half)
        if np.hypot(*(nearest - place)) > _LEADER * point:
            leader = np.linspace(place, nearest, num=20)[:, None]
            in_a_label = ((leader > self._boxes[:, :2]) & (leader < self._boxes[:, 2:])).all(axis=2)
            return not in_a_label.any()
        if rivals is None:
            return True
        # The eye measures from the letters, not from the air round them.
        ink = np.array([text_width(label.text, label.size, weight=weight) / fonts.ALLOWANCE, label.size]) / 2 * point
        gaps = np.hypot(*np.maximum(abs(np.vstack([place, rivals]) - label.place) - ink, 0).T)
        return bool(gaps[0] <= gaps.min())

    def near(
        self,
        place: Floats,
        text: str,
        gid: str,
        size: float,
        gaps: Sequence[float] = (6, 11),
        *,
        rivals: Floats | None = None,
        leader: bool = True,
        **style: Unpack[Style],
    ) -> bool:
        """Draw a label at one of the `gaps` from a place, and return whether there was room.

        It is nearer to its place than to any of the `rivals`; or farther off, with a `leader` that crosses no label.
        """
        if np.isnan(place).any():
            return False
        weight = style.get("weight", "normal")
        around = (self.beside(place, text, size, way, gap, weight) for gap in gaps for way in _DIRECTIONS)
        options = ([label] for label in around if not leader or self._points_to(place, label, weight, rivals))
        if not self.place(options, gid, **style):
            return False
        nearest = np.clip(place, self._boxes[-1, :2], self._boxes[-1, 2:])
        if leader and np.hypot(*(nearest - place)) > _LEADER * self.canvas.point:
            line = np.array([place, nearest])
            self.canvas.line(line, "leader", palette.FAINT_INK, width=0.4, z=palette.Z_LINES)
            self.avoid_line(line)
        return True

    def _options_along(self, line: Floats, texts: tuple[str, str]) -> Iterator[list[Label]]:
        for offsets in _LEG_OFFSETS:
            for share in _LEG_SHARES:
                middle, way = _along(line, share)
                up = np.array([-way[1], way[0]]) * self.canvas.point
                angle = float(np.degrees(np.arctan2(way[1], way[0])))
                rows = zip(texts, offsets, strict=True)
                yield [Label(middle + up * offset, text, _LEG_LABEL_SIZE, angle) for text, offset in rows if text]

    def along(
        self, line: Floats, above: str, below: str, gid: str, *, squeeze: bool = False, **style: Unpack[Style]
    ) -> bool:
        """Draw one text above a line and one below, or else both on one side, and return whether there was room.

        With `squeeze`, a line too short for that gets a level label next to it.
        """
        length = step_lengths(line).sum() / self.canvas.point
        if not length:
            return False
        needed = max(text_width(above, _LEG_LABEL_SIZE), text_width(below, _LEG_LABEL_SIZE)) + 2 * _AIR_AT_AN_END
        if length > needed and self.place(self._options_along(line, (above, below)), gid, **style):
            return True
        if not squeeze:
            return False
        middle, _ = _along(line, 0.5)
        return self.near(middle, f"{above} {below}".strip(), gid, _LEG_LABEL_SIZE, _SQUEEZED_GAPS, **style)
