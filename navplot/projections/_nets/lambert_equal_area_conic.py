"""Lambert's equal-area cone: the pole is its apex, and shapes are true on one parallel."""

import numpy as np

from navplot.projections._area import Area
from navplot.projections._conic import EqualAreaConic


class LambertEqualAreaConic(EqualAreaConic):
    name = "lambert-equal-area-conic"
    source = "Raupach §§ 39–40"

    def _rule(self, area: Area) -> dict[str, float]:
        return {"true_lat": area.centre_lat}

    def _fit(self, *parallels: float) -> dict[str, float]:
        self._true_at(np.sin(parallels[0]), 1.0)
        return {}
