"""A user's charts on one map, drawn in three turns so that the voyage's own labels come between."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from navplot.chart._layers.coastline import Coast
from navplot.chart._official import ground, lettering
from navplot.chart._official.points import Drawn, draw_points
from navplot.chart._official.shown import Shown
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.labels import Labels
from navplot.waters import Needs, SeaArea, Vessel, Waters, needs_of


class Sea(NamedTuple):
    """The `waters` that a picture shows, and the `needs` that tell safe water on their charts."""

    waters: Waters = Waters()
    needs: Needs = needs_of(Vessel(), None)


class ChartsLayer:
    """The charts of a `sea` on a canvas."""

    def __init__(self, canvas: Canvas, nm_per_point: float, sea: Sea) -> None:
        self.shown = Shown(canvas, nm_per_point, sea.waters.charts, sea.needs)
        self._own_areas = sea.waters.own_areas
        self._shore = np.empty((0, 2))
        self._drawn: Sequence[Drawn] = ()

    def draw_ground(self, beyond: Coast | None) -> Coast:
        """Draw the areas and the lines over navplot's own coast, and return the coast as it now shows."""
        coast = ground.draw_ground(self.shown, beyond, self._own_areas)
        self._shore = coast.shore
        return coast

    def hides(self, area: SeaArea) -> bool:
        """Return whether an official chart is drawn over the middle of one of navplot's own areas."""
        (middle,) = self.shown.placed(np.array([area.outline.point_on_surface()]))
        return bool(self.shown.charted.intersects(middle))

    def draw_symbols(self, labels: Labels) -> None:
        ground.draw_lane_arrows(self.shown, labels)
        self._drawn = draw_points(self.shown, labels)

    def draw_lettering(self, labels: Labels, *, names: bool) -> None:
        lettering.label_clearances(self.shown, labels)
        lettering.label_points(self.shown, labels, self._drawn)
        if names:
            lettering.draw_names(self.shown, labels)
        labels.avoid_line(self._shore)
        lettering.draw_soundings(self.shown, labels)
