"""Lambert's equal-area azimuthal: each point lies at its chord from the centre."""

import numpy as np

from navplot._core.arrays import Floats
from navplot.projections._azimuthal import Azimuthal


class LambertAzimuthal(Azimuthal):
    name = "lambert-azimuthal"
    source = "Raupach §§ 34–36; Euler I § 59"
    keeps = "areas"
    _horizon = 180 - 1e-9
    _drawn_horizon = 150.0

    def _radius(self, arc: Floats) -> Floats:
        return 2 * np.sin(arc / 2)

    def _arc(self, radius: Floats) -> Floats:
        return 2 * np.arcsin(np.minimum(radius / 2, 1))
