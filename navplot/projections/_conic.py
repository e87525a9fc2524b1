"""The family of cones: meridians are rays from an apex, and parallels circles round it."""

from abc import abstractmethod

import numpy as np

from navplot._core.arrays import Floats
from navplot.errors import InputError
from navplot.projections._projection import Projection

# In radians. Nearer the equator, a cone's apex is so far off that its arcs lose their digits.
LEAST_CONE_LATITUDE = 1e-4


class EquatorialConeError(InputError):
    """A cone that is centred on the equator has no apex."""


class Conic(Projection):
    """A cone. Its subclass works in the northern hemisphere, and a southern cone is the mirror image of that.

    y is 0 at the middle latitude.
    """

    # The angle between two meridians on the map, over that on the Earth.
    _constant: float

    def _prepare(self, given: dict[str, float]) -> dict[str, float]:
        """Fit the cone to the given parallels, as if they were northern, and return what follows from them."""
        parallels = [value for key, value in given.items() if "lat" in key]
        middle = sum(parallels) / len(parallels)
        if abs(middle) < LEAST_CONE_LATITUDE:
            raise EquatorialConeError(
                f"the cone of {self.name} opens into a cylinder when it is centred on the equator; take an area "
                "that lies more to the north or south, or mercator, plate or lambert-cylindrical"
            )
        self._side = np.sign(middle)
        derived = self._fit(*sorted(self._side * parallel for parallel in parallels))
        self._middle_radius = float(self._radius(abs(middle)))
        if not np.isfinite(self._constant + self._middle_radius):
            raise InputError(f"{self.name} has no cone for these latitudes; keep them off the poles")
        parameters = {
            "cone_constant": self._constant,
            "sector": 360 * self._constant,
            "middle_radius_nm": self._middle_radius * self.earth.equatorial_radius_nm,
        }
        for key, value in derived.items():
            parameters[key] = value * self._side if "lat" in key else value
        return parameters

    @abstractmethod
    def _fit(self, *parallels: float) -> dict[str, float]:
        """Set the cone's constant from its parallels, the southern first, and return what is worth reporting."""

    @abstractmethod
    def _radius(self, phi: Floats) -> Floats:
        """Return the radius of a parallel on the map."""

    @abstractmethod
    def _latitude(self, radius: Floats) -> Floats:
        """Return the latitude of the parallel that has that radius."""

    def _forward(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        radius = self._radius(self._side * phi)
        angle = self._constant * lam
        return radius * np.sin(angle), self._side * (self._middle_radius - radius * np.cos(angle))

    def _inverse(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        down = self._middle_radius - self._side * y
        return self._side * self._latitude(np.hypot(x, down)), np.arctan2(x, down) / self._constant


class EquidistantConic(Conic):
    """Degrees of latitude keep their length. `_apex` is the latitude at which the meridians would meet."""

    _apex: float

    def _radius(self, phi: Floats) -> Floats:
        return self._apex - phi

    def _latitude(self, radius: Floats) -> Floats:
        return self._apex - radius


class EqualAreaConic(Conic):
    """Areas are kept, and so are lengths on two parallels."""

    keeps = "areas"

    def _true_at(self, sine: float, other_sine: float) -> None:
        """Fit the cone to the two parallels whose latitudes have these sines."""
        self._constant = (sine + other_sine) / 2
        self._excess = 1 + sine * other_sine

    def _radius(self, phi: Floats) -> Floats:
        return np.sqrt(np.maximum(self._excess - 2 * self._constant * np.sin(phi), 0)) / self._constant

    def _latitude(self, radius: Floats) -> Floats:
        return np.arcsin(np.clip((self._excess - (radius * self._constant) ** 2) / (2 * self._constant), -1, 1))


def chord_constant(south: float, north: float) -> float:
    """Return (cos south − cos north) / (north − south), in a form that also holds when the two coincide."""
    return float(np.sin((south + north) / 2) * np.sinc((north - south) / (2 * np.pi)))
