"""The gnomonic: seen from the Earth's centre. Great circles are straight."""

import numpy as np

from navplot._core.arrays import Floats
from navplot.projections._azimuthal import Azimuthal


class Gnomonic(Azimuthal):
    name = "gnomonic"
    source = "Raupach § 16"
    _horizon = 90 - 1e-9
    _drawn_horizon = 70.0

    def _radius(self, arc: Floats) -> Floats:
        return np.tan(arc)

    def _arc(self, radius: Floats) -> Floats:
        return np.arctan(radius)
