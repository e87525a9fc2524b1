"""The conformal cone, with equal scale on two parallels."""

import numpy as np

from navplot._core.angles import DEGREE, RADIAN
from navplot._core.arrays import Floats
from navplot._core.meridian import meridian_of
from navplot.projections._area import Area
from navplot.projections._conic import Conic
from navplot.projections._projection import QUARTER


class ConformalConic(Conic):
    name = "conformal-conic"
    source = "Gauss art. 10, 12; Raupach § 41"
    keeps = "angles"
    ellipsoidal = True

    def _rule(self, area: Area) -> dict[str, float]:
        return {"true_lat_1": area.south, "true_lat_2": area.north}

    def _fit(self, *parallels: float) -> dict[str, float]:
        self._meridian = meridian_of(self.earth)
        phi = np.array(parallels)
        radii = np.cos(phi) / np.sqrt(1 - (self.earth.eccentricity * np.sin(phi)) ** 2)
        isometric = self._meridian.isometric(phi * RADIAN)
        if phi[1] == QUARTER and phi[0] < QUARTER:  # The limit as one parallel nears the pole is the plane.
            self._constant = 1.0
        elif phi[1] - phi[0] < 1e-6:  # The two are one, and the formula below would be 0 / 0.
            self._constant = np.sin(phi.mean())
        else:
            self._constant = np.log(radii[0] / radii[1]) / (isometric[1] - isometric[0])
        self._equator_radius = radii[0] / self._constant * np.exp(self._constant * isometric[0])
        # The far pole is endlessly far off, so the map stops well short of it.
        self._drawn_latitudes = (-70, 90) if self._side > 0 else (-90, 70)
        return {}

    def _radius(self, phi: Floats) -> Floats:
        return self._equator_radius * np.exp(-self._constant * self._meridian.isometric(np.float64(RADIAN) * phi))

    def _latitude(self, radius: Floats) -> Floats:
        return self._meridian.latitude(np.log(self._equator_radius / radius) / self._constant) * DEGREE
