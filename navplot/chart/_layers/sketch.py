"""Chartwork as lines, symbols and labels, such as a tidal crossing or a round of sights."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib.path import Path

from navplot._core.arrays import Floats
from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.margins import Key
from navplot.chart._scene.tracing import trace
from navplot.chart._scene.view import joined
from navplot.earth import Earth
from navplot.voyage import Route

HALF_CIRCLE = Path(np.vstack([Path.arc(0, 180).vertices, [[1, 0]]]), [*Path.arc(0, 180).codes, Path.CLOSEPOLY])  # type: ignore[misc]
_MOST_LABELS = 250


class Pen(NamedTuple):
    """`arrows` stand at the middle of a line, at its `tip`, or at both `ends` pointing out. The legend has the
    `name`."""

    gid: str
    name: str
    colour: str = palette.INK
    width: float = 1.0
    dashes: Any = "solid"
    arrows: int = 0
    ends: bool = False
    marker: Any = None
    size: float = 9.0
    tip: bool = False


class Stroke(NamedTuple):
    """Rhumb lines through the places, or with a pen that has a marker a symbol at each. A `loose` one may run off."""

    pen: Pen
    lat: Any
    lon: Any
    text: str = ""
    below: str = ""
    loose: bool = False


def arrowheads(line: Floats, point: float, count: int, at_end: bool = False) -> list[Floats]:
    """At the middle of a line, or its end; only one if there is no room."""
    line = line[~np.isnan(line[:, 0])] @ np.array([1, 1j])
    run = np.append(0, np.cumsum(abs(np.diff(line)))) / point
    if run[-1] < 3:
        return []
    count = count if run[-1] > 6 * count else 1
    along = run[-1] - 3 * np.arange(count) if at_end else run[-1] / 2 + 3 * np.arange(count) - 1.5 * count + 3
    tips = np.interp(along, run, line)
    heads = tips[:, None] + (tips - np.interp(along - 1, run, line))[:, None] * np.array([-3.2 + 2.2j, 0, -3.2 - 2.2j])
    return list(np.dstack([heads.real, heads.imag]))


@dataclass
class SketchLayer:
    name: str
    strokes: Sequence[Stroke]
    date: datetime.date | None = None
    remarks: Sequence[str] = ()

    @property
    def routes(self) -> list[Route]:
        return [Route.from_arrays(stroke.lat, stroke.lon) for stroke in self.strokes if not stroke.loose]

    def keys(self, several: bool) -> list[Key]:
        pens = {stroke.pen.name: stroke.pen for stroke in self.strokes if stroke.pen.name}.values()
        keys = [Key(pen.name, pen.colour, pen.dashes if pen.marker is None else "none", pen.marker) for pen in pens]
        return keys + [Key(remark, palette.INK, "none") for remark in self.remarks]

    def lines(self, labels: Labels, net_earth: Earth, step_nm: float) -> bool:
        canvas, view, on_map = labels.canvas, labels.canvas.view, True
        self._drawn: list[Floats] = []
        by_pen: dict[str, tuple[Pen, list[Floats]]] = {}
        for pen, lat, lon, *_, loose in self.strokes:
            traced = trace(Route.from_arrays(lat, lon), net_earth, step_nm)
            centred = view.centred(traced.lat, traced.lon)
            places = view.points(centred[traced.waypoints])
            self._drawn.append(line := view.track(centred) if pen.marker is None else places)
            on_map = on_map and (loose or not np.isnan(places).any())
            parts = by_pen.setdefault(pen.gid, (pen, []))[1]
            parts.append(line)
            for way in (line, line[::-1])[: bool(pen.arrows) + pen.ends]:
                parts += arrowheads(way, canvas.point, pen.arrows, pen.ends or pen.tip)
        for pen, parts in by_pen.values():
            if pen.marker is None:
                canvas.line(joined(parts), pen.gid, pen.colour, pen.width, palette.Z_LINES, pen.dashes)
                labels.avoid_line(joined(parts))
            else:
                canvas.symbols(
                    np.vstack(parts), pen.gid, pen.colour, pen.marker, pen.size, "none" if pen.size > 6 else "white"
                )
                canvas.symbols(np.vstack(parts), "dot", pen.colour, "o", 1.5 * (pen.size > 6), pen.colour)
                labels.avoid_symbols(np.vstack(parts), pen.size)
        return on_map

    def labels(self, labels: Labels) -> None:
        named = [pair for pair in zip(self.strokes, self._drawn, strict=True) if pair[0].text and len(pair[1])]
        for stroke, line in sorted(named, key=lambda pair: -pair[0].pen.size * (pair[0].pen.marker is not None))[
            :_MOST_LABELS
        ]:
            colour = palette.dark(stroke.pen.colour)
            if stroke.pen.marker is None:
                labels.along(line, stroke.text, stroke.below, f"{stroke.pen.gid}-label", squeeze=True, colour=colour)
            else:
                gaps = (8, 13, 22, 34, 50) if stroke.pen.size > 6 else (4, 8)
                labels.near(
                    line[-1],
                    stroke.text,
                    f"{stroke.pen.gid}-label",
                    7.5 if stroke.pen.size > 6 else 6.3,
                    gaps,
                    colour=colour,
                )
