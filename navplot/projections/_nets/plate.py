"""The plate chart: equal rectangles, in true proportion on the middle parallel."""

import numpy as np

from navplot._core.arrays import Floats
from navplot.errors import InputError
from navplot.projections._area import Area
from navplot.projections._projection import QUARTER, Projection


class Plate(Projection):
    name = "plate"
    source = "Möllinger II"
    _repeats = True

    def _rule(self, area: Area) -> dict[str, float]:
        return {"true_lat": area.centre_lat}

    def _prepare(self, given: dict[str, float]) -> dict[str, float]:
        if abs(given["true_lat"]) >= QUARTER:
            raise InputError("plate cannot be true at a pole; give a true_lat short of 90°")
        self._width = np.cos(given["true_lat"])
        return {}

    def _forward(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        return self._width * lam, phi

    def _inverse(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return y, x / self._width
