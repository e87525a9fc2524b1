"""The cone that touches the middle parallel, with true degrees of latitude."""

import numpy as np

from navplot.projections._area import Area
from navplot.projections._conic import EquidistantConic


class TangentConic(EquidistantConic):
    name = "tangent-conic"
    source = "Raupach § 24"

    def _rule(self, area: Area) -> dict[str, float]:
        return {"true_lat": area.centre_lat}

    def _fit(self, *parallels: float) -> dict[str, float]:
        (phi,) = parallels
        self._constant = np.sin(phi)
        self._apex = phi + 1 / np.tan(phi)
        return {}
