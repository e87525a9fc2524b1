"""Flamsteed's sinusoidal net: straight parallels, each divided truly, so that areas are kept."""

import numpy as np

from navplot._core.arrays import Floats
from navplot.projections._projection import Projection


class Sinusoidal(Projection):
    name = "sinusoidal"
    source = "Raupach § 27"
    keeps = "areas"

    def _forward(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        return lam * np.cos(phi), phi

    def _inverse(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return y, x / np.cos(y)
