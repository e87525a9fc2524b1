"""La Hire's perspective: the eye stands so far out that 45° falls halfway to the hemisphere's edge."""

import numpy as np

from navplot._core.arrays import Floats
from navplot.projections._azimuthal import Azimuthal

_EYE = 1 + np.sqrt(0.5)


class LaHire(Azimuthal):
    name = "la-hire"
    source = "Raupach § 17"
    _horizon = float(np.degrees(np.arccos(-1 / _EYE)))
    _drawn_horizon = 110.0

    def _prepare(self, given: dict[str, float]) -> dict[str, float]:
        return super()._prepare(given) | {"eye_distance": _EYE}

    def _radius(self, arc: Floats) -> Floats:
        return (_EYE + 1) * np.sin(arc) / (_EYE + np.cos(arc))

    def _arc(self, radius: Floats) -> Floats:
        at_eye = np.arctan(radius / (_EYE + 1))
        return at_eye + np.arcsin(np.minimum(_EYE * np.sin(at_eye), 1))
