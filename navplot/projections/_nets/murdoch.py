"""Murdoch's cone: true degrees of latitude, and the whole zone keeps its area."""

import numpy as np

from navplot._core.angles import RADIAN
from navplot._core.arrays import Bools, Floats
from navplot.projections._area import Area
from navplot.projections._conic import EquidistantConic


class Murdoch(EquidistantConic):
    name = "murdoch"
    source = "Raupach §§ 28–30"

    def _rule(self, area: Area) -> dict[str, float]:
        return {"edge_lat_1": area.south, "edge_lat_2": area.north}

    def _fit(self, *parallels: float) -> dict[str, float]:
        middle = sum(parallels) / 2
        cos_delta = np.sinc((parallels[1] - parallels[0]) / (2 * np.pi))
        self._constant = np.sin(middle)
        self._apex = middle + cos_delta / np.tan(middle)
        # For a wide zone the apex falls short of the pole, and the map ends there.
        reach = min(self._apex * RADIAN, 90)
        self._drawn_latitudes = (-90, reach) if self._side > 0 else (-reach, 90)
        return {"delta": np.arccos(cos_delta) * RADIAN}

    def _shows(self, phi: Floats, lam: Floats) -> Bools:
        return self._side * phi <= self._apex
