"""Lambert's equal-area cylinder: each parallel stands at the sine of its latitude."""

import numpy as np

from navplot._core.arrays import Floats
from navplot.projections._projection import Projection


class LambertCylindrical(Projection):
    name = "lambert-cylindrical"
    source = "Euler I § 22; Raupach § 38"
    keeps = "areas"
    _repeats = True

    def _forward(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        return lam, np.sin(phi)

    def _inverse(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return np.arcsin(np.clip(y, -1, 1)), x
