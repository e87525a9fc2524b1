"""The trapezoid: straight parallels and meridians, with degrees of longitude true on two parallels."""

import numpy as np

from navplot._core.angles import RADIAN
from navplot._core.arrays import Bools, Floats
from navplot.projections._area import Area
from navplot.projections._conic import chord_constant
from navplot.projections._projection import Projection


class Trapezoidal(Projection):
    name = "trapezoidal"
    source = "Raupach § 19"

    def _rule(self, area: Area) -> dict[str, float]:
        # From pole to pole, the edges would leave the map no width at all.
        share = 0.5 if area.north - area.south == 180 else 1
        return {"true_lat_1": share * area.south, "true_lat_2": share * area.north}

    def _prepare(self, given: dict[str, float]) -> dict[str, float]:
        self._first = given["true_lat_1"]
        second = given["true_lat_2"]
        self._narrowing = chord_constant(self._first, second)
        # Where the meridians meet, the map ends.
        apex = (self._first + np.cos(self._first) / np.float64(self._narrowing)) * RADIAN
        self._drawn_latitudes = (-90, min(apex, 90)) if self._narrowing >= 0 else (max(apex, -90), 90)
        return {}

    def _degree(self, phi: Floats) -> Floats:
        """Return the length of a degree of longitude on a parallel, as a share of one of latitude."""
        return np.cos(self._first) - self._narrowing * (phi - self._first)

    def _shows(self, phi: Floats, lam: Floats) -> Bools:
        return self._degree(phi) > -1e-15  # As far as the meridians' meeting, in spite of rounding.

    def _forward(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        return lam * self._degree(phi), phi

    def _inverse(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return y, np.where(x == 0, 0, x / self._degree(y))
