"""Euler's cone: De Lisle's, with the true parallels placed so that the greatest error is least."""

import numpy as np

from navplot._core.angles import RADIAN
from navplot._core.arrays import Floats
from navplot._core.roots import find_roots
from navplot.projections._area import Area
from navplot.projections._conic import EquidistantConic, chord_constant


class Euler(EquidistantConic):
    """A degree of longitude is too long at both edges by as much as it is too short at its worst between."""

    name = "euler"
    source = "Euler III"

    def _rule(self, area: Area) -> dict[str, float]:
        return {"edge_lat_1": area.south, "edge_lat_2": area.north}

    def _fit(self, *parallels: float) -> dict[str, float]:
        south, north = parallels
        self._constant = chord_constant(south, north)
        worst = np.arcsin(self._constant)
        self._apex = (south + worst + (np.cos(south) + np.cos(worst)) / self._constant) / 2

        def error(phi: Floats) -> Floats:
            return self._constant * self._radius(phi) - np.cos(phi)

        edges = np.array(parallels)
        middle = np.full(2, worst)
        true = find_roots(error, (edges, middle), (error(edges), error(middle)), (), 1e-16)
        first, second = np.nan_to_num(true, nan=worst)[:: int(self._side)] * RADIAN
        return {
            "true_lat_1": first,
            "true_lat_2": second,
            "worst_lat": worst * RADIAN,
            "greatest_error": error(south),
            "apex_beyond_pole": self._apex * RADIAN - 90,
        }
