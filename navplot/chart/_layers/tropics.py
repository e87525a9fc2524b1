"""The tropics and the polar circles."""

from collections.abc import Iterator

import numpy as np

from navplot._core.arrays import Floats
from navplot.chart._layers.graticule import LATITUDE, crossing_line
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.view import View

OBLIQUITY = 23 + 26 / 60
_CIRCLES = {
    "Arctic Circle": 90 - OBLIQUITY,
    "Tropic of Cancer": OBLIQUITY,
    "Tropic of Capricorn": -OBLIQUITY,
    "Antarctic Circle": OBLIQUITY - 90,
}
# On a chart of fewer degrees, a dotted line would be taken for a boundary or a track.
LEAST_SPAN = 15.0
_DASHES = (0, (2.5, 2.5))


def _lines(view: View) -> Iterator[tuple[str, Floats]]:
    """Yield each part of each circle that is on the map, after its name."""
    for name, lat in _CIRCLES.items():
        if view.south < lat < view.north:
            for part in view.clipped([crossing_line(view, LATITUDE, lat, np.array([view.west, view.east]))]):
                yield name, view.project(part)


def draw_tropics(canvas: Canvas) -> None:
    """Draw the circles as dashed lines."""
    for _, line in _lines(canvas.view):
        canvas.line(line, "tropic", palette.FAINT_INK, width=0.6, z=palette.Z_GRATICULE, dashes=_DASHES)


def name_tropics(labels: Labels) -> None:
    """Write each circle's name along it."""
    for name, line in _lines(labels.canvas.view):
        labels.along(line, name, "", "tropic-label", colour=palette.FAINT_INK, style="italic")
