"""Bonne's net: the tangent cone's parallels, each divided truly, so that areas are kept."""

import numpy as np

from navplot._core.arrays import Floats
from navplot.projections._conic import LEAST_CONE_LATITUDE, EquatorialConeError
from navplot.projections._nets.tangent_conic import TangentConic


class Bonne(TangentConic):
    name = "bonne"
    source = "Raupach §§ 25–26"
    keeps = "areas"

    def _prepare(self, given: dict[str, float]) -> dict[str, float]:
        if abs(given["true_lat"]) < LEAST_CONE_LATITUDE:
            raise EquatorialConeError(
                "the cone of bonne opens out when it is centred on the equator; there it is sinusoidal"
            )
        return {"middle_radius_nm": super()._prepare(given)["middle_radius_nm"]}

    def _turn(self, phi: Floats) -> Floats:
        """Return the angle at the apex for each radian of longitude on this parallel, over the tangent cone's."""
        radius = np.maximum(self._radius(self._side * phi), 1e-16)  # The apex may be the pole, and 0 / 0 is NaN.
        return np.cos(phi) / radius / self._constant

    def _forward(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        return super()._forward(phi, lam * self._turn(phi))

    def _inverse(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        phi, lam = super()._inverse(x, y)
        return phi, lam / self._turn(phi)
