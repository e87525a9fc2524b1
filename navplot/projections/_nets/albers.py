"""Albers's cone: it cuts the sphere where Murdoch's does, but every part keeps its area."""

import numpy as np

from navplot._core.angles import DEGREE, RADIAN
from navplot.projections._area import Area
from navplot.projections._conic import EqualAreaConic


class Albers(EqualAreaConic):
    name, source = "albers", "Raupach § 31"

    def _rule(self, area: Area) -> dict[str, float]:
        delta = np.arccos(np.sinc((area.north - area.south) / 360))
        middle = area.centre_lat * DEGREE
        sines = np.clip(np.sin(middle) + np.array([-1, 1]) * np.cos(middle) * np.sin(delta), -1, 1)
        return dict(zip(("true_lat_1", "true_lat_2"), np.arcsin(sines) * RADIAN, strict=True))

    def _fit(self, *parallels: float) -> dict[str, float]:
        self._true_at(*np.sin(parallels))
        return {}
