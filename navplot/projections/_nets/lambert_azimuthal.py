"""Lambert's equal-area azimuthal: each point lies at its chord from the centre."""

import numpy as np

from navplot._core.arrays import Floats
from navplot.projections._azimuthal import Azimuthal


class LambertAzimuthal(Azimuthal):
    name, source = "lambert-azimuthal", "Raupach §§ 34–36; Euler I § 59"
    keeps = "areas"
    _horizon, _drawn_horizon = 180 - 1e-9, 150.0

    def _radius(self, arc: Floats) -> Floats:
        return 2 * np.sin(arc / 2)

    def _arc(self, radius: Floats) -> Floats:
        return 2 * np.arcsin(np.minimum(radius / 2, 1))
