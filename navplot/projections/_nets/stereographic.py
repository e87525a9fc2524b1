"""The stereographic: seen from the antipode of the centre. Circles stay circles."""

import numpy as np

from navplot._core.angles import DEGREE, RADIAN
from navplot._core.arrays import Floats
from navplot._core.meridian import meridian_of
from navplot.earth import get_earth
from navplot.projections._azimuthal import Azimuthal
from navplot.projections._projection import QUARTER


class Stereographic(Azimuthal):
    """In the polar aspect it works on the ellipsoid too, through the conformal latitude."""

    name = "stereographic"
    source = "Raupach §§ 6–14; Euler II"
    keeps = "angles"
    ellipsoidal = True
    _horizon = 180 - 1e-9
    _drawn_horizon = 120.0

    def _prepare(self, given: dict[str, float]) -> dict[str, float]:
        if abs(given["centre_lat"]) < QUARTER and self.earth.flattening:
            self.earth = get_earth("sphere")
        self._meridian = meridian_of(self.earth)
        e = self.earth.eccentricity
        self._diameter = 2 / np.sqrt((1 + e) ** (1 + e) * (1 - e) ** (1 - e))
        return super()._prepare(given)

    def _radius(self, arc: Floats) -> Floats:
        return self._diameter * np.tan(arc / 2)

    def _arc(self, radius: Floats) -> Floats:
        return 2 * np.arctan(radius / self._diameter)

    def _forward(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        if self.earth.flattening:
            phi = np.arctan(np.sinh(self._meridian.isometric(phi * RADIAN)))
        return super()._forward(phi, lam)

    def _inverse(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        chi, lam = super()._inverse(x, y)
        return self._meridian.latitude(np.arcsinh(np.tan(chi))) * DEGREE, lam
