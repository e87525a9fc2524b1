"""Albers's cone, on which every part of the zone keeps its area."""

import numpy as np

from navplot._core.angles import DEGREE, RADIAN
from navplot.projections._area import Area
from navplot.projections._conic import EqualAreaConic


class Albers(EqualAreaConic):
    name = "albers"
    source = "Raupach § 31"

    def _rule(self, area: Area) -> dict[str, float]:
        """Return the two true parallels of Albers's rule: sin φ = sin(middle) ± cos(middle) · sin δ.

        With h for half the zone's height, cos δ = sin(h) / h. Murdoch's cone has the same δ, but other true parallels.
        """
        delta = np.arccos(np.sinc((area.north - area.south) / 360))
        middle = area.centre_lat * DEGREE
        reach = np.cos(middle) * np.sin(delta)
        southern_sine = max(np.sin(middle) - reach, -1.0)
        northern_sine = min(np.sin(middle) + reach, 1.0)
        return {"true_lat_1": np.arcsin(southern_sine) * RADIAN, "true_lat_2": np.arcsin(northern_sine) * RADIAN}

    def _fit(self, *parallels: float) -> dict[str, float]:
        self._true_at(*np.sin(parallels))
        return {}
