"""Mercator's chart: rhumb lines are straight."""

from typing import Any

import numpy as np

from navplot._core.angles import DEGREE, RADIAN
from navplot._core.arrays import Floats
from navplot._core.meridian import meridian_of
from navplot.errors import InputError
from navplot.projections._area import Area
from navplot.projections._projection import QUARTER, Projection


class Mercator(Projection):
    name, source = "mercator", "Möllinger II"
    keeps, ellipsoidal = "angles", True
    _drawn_latitudes, _repeats = (-85.0, 85.0), True

    def _rule(self, area: Area) -> dict[str, float]:
        return {"true_lat": 0.0}

    def _prepare(self, given: dict[str, float]) -> dict[str, float]:
        if abs(phi := given["true_lat"]) >= QUARTER:
            raise InputError("mercator cannot be true at a pole; give a true_lat short of 90°")
        self._meridian = meridian_of(self.earth)
        self._scale = np.cos(phi) / np.sqrt(1 - (self.earth.eccentricity * np.sin(phi)) ** 2)
        # An area that is asked for is drawn, however near a pole, as long as it stops short of it.
        south, north = self.area.south, self.area.north
        self._drawn_latitudes = (south if south > -90 else min(-85, north), north if north < 90 else max(85, south))
        return {}

    def _shows(self, phi: Floats, lam: Floats) -> Any:
        return abs(phi) < QUARTER

    def _forward(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        return self._scale * lam, self._scale * self._meridian.isometric(phi * RADIAN)

    def _inverse(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return self._meridian.latitude(y / self._scale) * DEGREE, x / self._scale
