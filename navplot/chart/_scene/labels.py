"""Placing labels so that none touches another, a voyage's line, or the frame. What finds no room is left out."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from navplot._core.arrays import Floats
from navplot.chart._scene import fonts, palette
from navplot.chart._scene.canvas import Canvas, text_width
from navplot.voyage import divide

_CELL = 1.5
_LEADER = 15
_MOST_SAMPLES = 2_000_000
_ROUND = np.radians([25, -25, 155, 205, 0, 180, 90, 270, 55, -55, 125, 235])


class Label(NamedTuple):
    """A text with its middle at `place`, on the map."""

    place: Any
    text: str
    size: float
    angle: float = 0.0


def _extent(label: Label, weight: str) -> tuple[float, float]:
    """Width and height in points, with a little air."""
    return text_width(label.text, label.size, weight=weight) + 2, 1.15 * label.size + 0.6


class Labels:
    """Lines are remembered in a grid of small cells, which costs the same for a track of any length."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas, self._boxes = canvas, np.empty((0, 4))
        left, bottom, right, top = canvas.view.bounds
        self.corner, self.cell = np.array([left, bottom]), _CELL * canvas.point
        self.taken = np.zeros((int((right - left) / self.cell) + 2, int((top - bottom) / self.cell) + 2), bool)
        self.coast = np.zeros_like(self.taken)
        self.is_water: Callable[[Floats], bool] = lambda _: True
        self._inner = canvas.view.outline.buffer(-1.5 * canvas.point)
        shapely.prepare(self._inner)

    def cells_at(self, points: Floats) -> tuple[Any, ...]:
        return tuple(np.clip((points - self.corner) / self.cell, 0, np.array(self.taken.shape) - 1).astype(int).T)

    def cells_of(self, line: Floats) -> tuple[Any, ...]:
        steps = np.diff(line, axis=0)
        lengths = np.nan_to_num(np.hypot(*steps.T))
        piece, fraction = divide(lengths / max(self.cell, lengths.sum() / _MOST_SAMPLES))
        points = line[piece] + steps[piece] * fraction[:, None]
        return self.cells_at(points[~np.isnan(points[:, 0])])

    def avoid_line(self, line: Floats) -> None:
        self.taken[self.cells_of(line)] = True

    def avoid_symbols(self, points: Floats, size: float) -> None:
        points, reach = points[~np.isnan(points[:, 0])], np.linspace(-0.5, 0.5, 5) * size * self.canvas.point
        self.taken[
            self.cells_at((points[:, None] + np.dstack(np.meshgrid(reach, reach)).reshape(-1, 2)).reshape(-1, 2))
        ] = True

    def is_taken(self, place: Floats, size: float) -> bool:
        """Whether anything is drawn within a square of so many points."""
        reach = np.linspace(-0.5, 0.5, 4) * size * self.canvas.point
        return bool(self.taken[self.cells_at(place + np.dstack(np.meshgrid(reach, reach)).reshape(-1, 2))].any())

    def avoid_box(self, low: Floats, high: Floats) -> None:
        (left, right), (bottom, top) = self.cells_at(np.array([low, high]))
        self.taken[left : right + 1, bottom : top + 1] = True

    def _cover(self, label: Label, weight: str) -> Floats:
        """Points all over the label, the corners among them."""
        along, across = (np.linspace(-side / 2, side / 2, int(side / _CELL) + 2) for side in _extent(label, weight))
        cover = (along[:, None] + 1j * across).ravel() * np.exp(1j * np.radians(label.angle)) * self.canvas.point
        return np.column_stack([cover.real, cover.imag]) + label.place

    def place(
        self, options: Iterable[Sequence[Label]], gid: str, *, inside: bool = True, afloat: bool = False, **style: Any
    ) -> bool:
        """Draw the first option that has room for all its labels, or one of the next few if it clears the coast.

        A label that must be `afloat` lies wholly on the water.
        """
        fitting = self._fitting(options, inside, style.get("weight", "normal"))
        if afloat:
            fitting = (
                found
                for found in fitting
                if not self.coast[self.cells_at(found[2])].any() and self.is_water(found[2][0])
            )
        chosen = next(fitting, None)
        if chosen is None:
            return False
        for option in itertools.chain([chosen], itertools.islice(fitting, 3)):
            if clear := not (inside and self.coast[self.cells_at(option[2])].any()):
                chosen = option
                break
        labels, boxes, cover = chosen
        self.taken[self.cells_at(cover)] |= inside
        self._boxes = np.vstack([self._boxes, boxes])
        for label in labels:
            self.canvas.text(label.place, label.text, gid, label.size, angle=label.angle, backed=not clear, **style)
        return True

    def _fitting(
        self, options: Iterable[Sequence[Label]], inside: bool, weight: str
    ) -> Iterator[tuple[Sequence[Label], Floats, Floats]]:
        for labels in options:
            covers = [self._cover(label, weight) for label in labels]
            boxes = np.array([[*cover.min(axis=0), *cover.max(axis=0)] for cover in covers])
            cover = np.concatenate(covers)
            apart = (boxes[:, None, :2] > self._boxes[:, 2:]) | (boxes[:, None, 2:] < self._boxes[:, :2])
            if np.isnan(boxes).any() or not apart.any(axis=2).all():
                continue
            if not inside or (
                not self.taken[self.cells_at(cover)].any() and shapely.contains_xy(self._inner, *cover.T).all()
            ):
                yield labels, boxes, cover

    def beside(
        self, place: Floats, text: str, size: float, direction: float, gap: float, weight: str = "normal"
    ) -> Label:
        """A level label whose edge is `gap` points from a place."""
        half = np.array([text_width(text, size, weight=weight) / 2 + 1, 0.6 * size])
        way = np.array([np.cos(direction), np.sin(direction)])
        return Label(place + (gap * way + half * np.clip(2.5 * way, -1, 1)) * self.canvas.point, text, size)

    def _points_to(self, place: Floats, label: Label, weight: str, rivals: Floats | None) -> bool:
        """Whether a reader would take a level label for this place's."""
        point = self.canvas.point
        half = np.array(_extent(label, weight)) / 2 * point
        nearest = np.clip(place, label.place - half, label.place + half)
        if np.hypot(*(nearest - place)) > _LEADER * point:
            leader = np.linspace(place, nearest, 20)[:, None]
            return not ((leader > self._boxes[:, :2]) & (leader < self._boxes[:, 2:])).all(axis=2).any()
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
        **style: Any,
    ) -> bool:
        """Nearer to its place than to any of the `rivals`; or farther off, with a `leader` that crosses no label."""
        weight = style.get("weight", "normal")
        around = (self.beside(place, text, size, way, gap, weight) for gap in gaps for way in _ROUND)
        options = ([label] for label in around if not leader or self._points_to(place, label, weight, rivals))
        if np.isnan(place).any() or not self.place(options, gid, **style):
            return False
        nearest = np.clip(place, self._boxes[-1, :2], self._boxes[-1, 2:])
        if leader and np.hypot(*(nearest - place)) > _LEADER * self.canvas.point:
            self.canvas.line(np.array([place, nearest]), "leader", palette.FAINT_INK, 0.4, palette.Z_LINES)
            self.avoid_line(np.array([place, nearest]))
        return True

    def along(self, line: Floats, above: str, below: str, gid: str, *, squeeze: bool = False, **style: Any) -> bool:
        """Course above the line and distance below, as navigators write them; else both on one side.

        With `squeeze`, a leg too short for that gets a level label next to it.
        """
        size, point = 7.0, self.canvas.point
        steps = np.diff(line, axis=0)
        run = np.cumsum(np.nan_to_num(np.hypot(*steps.T)))
        if not run.size or not run[-1]:
            return False

        def at(share: float) -> tuple[Floats, Floats]:
            index = min(int(np.searchsorted(run, share * run[-1])), run.size - 1)
            way = steps[index] / np.hypot(*steps[index])
            return line[index + 1] - way * (run[index] - share * run[-1]), way if way[0] >= -1e-9 else -way

        def options() -> Iterable[list[Label]]:
            for offsets in ((7, -7), (16, 7), (-7, -16)):
                for share in (0.5, 0.4, 0.6, 0.28, 0.72):
                    middle, way = at(share)
                    up, angle = np.array([-way[1], way[0]]) * point, float(np.degrees(np.arctan2(way[1], way[0])))
                    rows = zip((above, below), offsets, strict=True)
                    yield [Label(middle + up * offset, text, size, angle) for text, offset in rows if text]

        if run[-1] / point > max(text_width(above, size), text_width(below, size)) + 2 and self.place(
            options(), gid, **style
        ):
            return True
        return squeeze and self.near(at(0.5)[0], f"{above} {below}".strip(), gid, size, (4, 9, 18), **style)
