"""Mercator's chart: rhumb lines are straight."""

import numpy as np

from navplot._core.angles import DEGREE, RADIAN
from navplot._core.arrays import Bools, Floats
from navplot._core.meridian import meridian_of
from navplot.errors import InputError
from navplot.projections._area import Area
from navplot.projections._projection import QUARTER, Projection

# A map that is asked to reach a pole ends here, where that of the whole world is about square.
_LAST_LATITUDE = 85


class Mercator(Projection):
    name = "mercator"
    source = "Möllinger II"
    keeps = "angles"
    ellipsoidal = True
    _drawn_latitudes = (-85.0, 85.0)
    _repeats = True

    def _rule(self, area: Area) -> dict[str, float]:
        return {"true_lat": 0.0}

    def _prepare(self, given: dict[str, float]) -> dict[str, float]:
        phi = given["true_lat"]
        if abs(phi) >= QUARTER:
            raise InputError("mercator cannot be true at a pole; give a true_lat short of 90°")
        self._meridian = meridian_of(self.earth)
        self._scale = np.cos(phi) / np.sqrt(1 - (self.earth.eccentricity * np.sin(phi)) ** 2)
        # An area that is asked for is drawn, however near a pole, as long as it stops short of it.
        south = self.area.south
        north = self.area.north
        if south == -90:
            south = min(-_LAST_LATITUDE, self.area.north)
        if north == 90:
            north = max(_LAST_LATITUDE, self.area.south)
        self._drawn_latitudes = (south, north)
        return {}

    def _shows(self, phi: Floats, lam: Floats) -> Bools:
        return abs(phi) < QUARTER

    def _forward(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        return self._scale * lam, self._scale * self._meridian.isometric(phi * RADIAN)

    def _inverse(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return self._meridian.latitude(y / self._scale) * DEGREE, x / self._scale
