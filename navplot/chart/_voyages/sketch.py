"""A layer made of strokes: the lines, symbols and labels of any piece of chartwork. Sizes are in points."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path

from navplot._core.arrays import Floats
from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.margins import Key
from navplot.chart._scene.palette import Dashes, Marker
from navplot.chart._scene.tracing import trace
from navplot.chart._scene.view import View, joined
from navplot.chart._voyages.layer import MOST_LABELS, Layer
from navplot.earth import Earth
from navplot.voyage import Route

_UPPER_ARC = Path.arc(0, 180)
# The symbol of a position by dead reckoning.
HALF_CIRCLE = Path(np.vstack([_UPPER_ARC.vertices, [[1, 0]]]), np.append(np.asarray(_UPPER_ARC.codes), Path.CLOSEPOLY))
# The two barbs and the tip of an arrowhead, as complex numbers for a line that runs along the real axis.
_ARROWHEAD = np.array([-3.2 + 2.2j, 0, -3.2 - 2.2j])
# From one arrowhead to the next in a group. A line shorter than this gets none.
_ARROW_SPACING = 3
# A symbol over this size is open, with a dot at its position and a larger label. A smaller one is the dot itself.
_LARGE_SYMBOL = 6
DOT_SIZE = 1.5
# The size of a symbol's label, and the distances from the symbol at which room is sought for it.
_LARGE_LABEL = (7.5, (8, 13, 22, 34, 50))
_SMALL_LABEL = (6.3, (4, 8))


class Pen(NamedTuple):
    """How a stroke is drawn: as a line, or with a `marker` as a symbol of that `size`. The legend shows its `name`."""

    # Names the artist, so that a test or a user's own code can find it.
    gid: str
    name: str
    colour: str = palette.INK
    width: float = 1.0
    dashes: Dashes = "solid"
    # So many arrowheads stand at the middle of a line; or at its tip; or at both its ends, pointing out.
    arrows: int = 0
    at_tip: bool = False
    at_both_ends: bool = False
    marker: Marker | None = None
    size: float = 9.0

    @property
    def is_large(self) -> bool:
        return self.size > _LARGE_SYMBOL


class Stroke(NamedTuple):
    """Rhumb lines through some positions, or a symbol at each, with a `text` beside it and another `below` a line."""

    pen: Pen
    lat: Floats
    lon: Floats
    text: str = ""
    below: str = ""
    # The chart is not framed to hold such a stroke, and there is no warning if it does not.
    may_run_off: bool = False
    # The index of the position on the layer's `spine` at which the stroke ends. A map of a voyage round the world shows
    # some places twice, and this says which of the two is meant.
    on_spine: int | None = None


def arrowheads(line: Floats, point: float, count: int, at_end: bool = False) -> list[Floats]:
    """Return so many arrowheads at the middle of a line, or at its end; only one if there is no room for more.

    The line is (x, y) in map units, of which `point` make one printer's point.
    """
    line = line[~np.isnan(line[:, 0])] @ np.array([1, 1j])
    run = np.append(0, np.cumsum(abs(np.diff(line)))) / point
    length = run[-1]
    if length < _ARROW_SPACING:
        return []
    if length <= 2 * _ARROW_SPACING * count:
        count = 1
    offsets = _ARROW_SPACING * np.arange(count)
    if at_end:
        along = length - offsets
    else:  # The group is centred, allowing for the length of one head behind its tip.
        along = length / 2 + offsets - _ARROW_SPACING / 2 * count + _ARROW_SPACING
    tips = np.interp(along, run, line)
    directions = tips - np.interp(along - 1, run, line)
    heads = tips[:, None] + directions[:, None] * _ARROWHEAD
    return list(np.dstack([heads.real, heads.imag]))


def _with_arrows(line: Floats, pen: Pen, point: float) -> list[Floats]:
    parts = [line]
    if pen.arrows:
        parts += arrowheads(line, point, pen.arrows, at_end=pen.at_both_ends or pen.at_tip)
    if pen.at_both_ends:
        parts += arrowheads(line[::-1], point, pen.arrows, at_end=True)
    return parts


def _draw(labels: Labels, pen: Pen, parts: list[Floats]) -> None:
    """Draw all that one pen has to draw as one artist, and keep the labels clear of it."""
    canvas = labels.canvas
    if pen.marker is None:
        canvas.line(joined(parts), pen.gid, pen.colour, pen.width, palette.Z_LINES, pen.dashes)
        labels.avoid_line(joined(parts))
        return
    points = np.vstack(parts)
    canvas.symbols(points, pen.gid, pen.colour, pen.marker, pen.size, "none" if pen.is_large else "white")
    canvas.symbols(points, "dot", pen.colour, "o", DOT_SIZE if pen.is_large else 0, pen.colour)
    labels.avoid_symbols(points, pen.size)


def _label_rank(stroke: Stroke) -> float:
    """Return a key by which the largest symbols are labelled first, and the lines last."""
    if stroke.pen.marker is None:
        return 0
    return -stroke.pen.size


class SketchLayer(Layer):
    """Some `strokes`, with `remarks` that go into the legend. One of them may be the `spine` that others belong to."""

    def __init__(
        self, name: str, strokes: Sequence[Stroke], date: datetime.date | None = None, remarks: Sequence[str] = ()
    ) -> None:
        self.name = name
        self.date = date
        self.routes = [Route.from_arrays(stroke.lat, stroke.lon) for stroke in strokes if not stroke.may_run_off]
        self._strokes = strokes
        self._remarks = remarks
        self.spine: Stroke | None = None
        # Each stroke in map coordinates, once it is drawn.
        self._drawn: list[Floats] = []

    def keys(self, several: bool) -> list[Key]:
        keys = []
        for pen in {stroke.pen.name: stroke.pen for stroke in self._strokes if stroke.pen.name}.values():
            dashes = pen.dashes if pen.marker is None else "none"
            keys.append(Key(pen.name, pen.colour, dashes, pen.marker))
        return keys + [Key(remark, palette.INK, "none") for remark in self._remarks]

    def _spine_dlon(self, view: View, net_earth: Earth, step_nm: float) -> Floats | None:
        """Return where each position of the spine lies across the map, or None unless it is drawn in one piece."""
        if self.spine is None:
            return None
        traced = trace(Route.from_arrays(self.spine.lat, self.spine.lon), net_earth, step_nm)
        centred = view.centred(traced.lat, traced.lon)
        return centred[traced.waypoints, 0] if view.fits(centred) else None

    def lines(self, labels: Labels, net_earth: Earth, step_nm: float) -> bool:
        view = labels.canvas.view
        all_on_map = True
        pens: dict[str, Pen] = {}
        parts: dict[str, list[Floats]] = {}
        self._drawn = []
        spine_dlon = self._spine_dlon(view, net_earth, step_nm)
        for stroke in self._strokes:
            traced = trace(Route.from_arrays(stroke.lat, stroke.lon), net_earth, step_nm)
            centred = view.centred(traced.lat, traced.lon)
            if spine_dlon is not None and stroke.on_spine is not None:
                centred[:, 0] += 360 * round((spine_dlon[stroke.on_spine] - centred[-1, 0]) / 360)
            corners = view.points(centred[traced.waypoints])
            if np.isnan(corners).any() and not stroke.may_run_off:
                all_on_map = False
            pen = stroke.pen
            drawn = view.track(centred) if pen.marker is None else corners
            self._drawn.append(drawn)
            pens.setdefault(pen.gid, pen)
            parts.setdefault(pen.gid, []).extend(_with_arrows(drawn, pen, labels.canvas.point))
        for gid, pen in pens.items():
            _draw(labels, pen, parts[gid])
        return all_on_map

    def labels(self, labels: Labels) -> None:
        pairs = zip(self._strokes, self._drawn, strict=True)
        with_text = [(stroke, drawn) for stroke, drawn in pairs if stroke.text and len(drawn)]
        with_text.sort(key=lambda pair: _label_rank(pair[0]))
        for stroke, drawn in with_text[:MOST_LABELS]:
            pen = stroke.pen
            gid = f"{pen.gid}-label"
            colour = palette.dark(pen.colour)
            if pen.marker is None:
                labels.along(drawn, stroke.text, stroke.below, gid, squeeze=True, colour=colour)
            else:
                size, gaps = _LARGE_LABEL if pen.is_large else _SMALL_LABEL
                labels.near(drawn[-1], stroke.text, gid, size, gaps, colour=colour)
