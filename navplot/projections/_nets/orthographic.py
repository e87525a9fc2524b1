"""The orthographic: the hemisphere as seen from infinitely far."""

import numpy as np

from navplot._core.arrays import Floats
from navplot.projections._azimuthal import Azimuthal


class Orthographic(Azimuthal):
    name = "orthographic"
    source = "Raupach § 15"
    _horizon = _drawn_horizon = 90.0

    def _radius(self, arc: Floats) -> Floats:
        return np.sin(arc)

    def _arc(self, radius: Floats) -> Floats:
        return np.arcsin(np.minimum(radius, 1))
