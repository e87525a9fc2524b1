"""De Lisle's cone: true along every meridian and on two parallels."""

import numpy as np

from navplot.projections._area import Area
from navplot.projections._conic import EquidistantConic, chord_constant


class Delisle(EquidistantConic):
    name = "delisle"
    source = "Raupach §§ 21–23"

    def _rule(self, area: Area) -> dict[str, float]:
        return {"true_lat_1": area.south, "true_lat_2": area.north}

    def _fit(self, *parallels: float) -> dict[str, float]:
        south, north = parallels
        self._constant = chord_constant(south, north)
        self._apex = south + np.cos(south) / self._constant
        return {}
