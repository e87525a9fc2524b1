"""The azimuthal family: directions from the centre are true, and only the distance from it changes."""

from abc import abstractmethod

import numpy as np

from navplot._core.angles import DEGREE
from navplot._core.arrays import Bools, Floats
from navplot.projections._area import Area
from navplot.projections._projection import Projection


class Azimuthal(Projection):
    """The aspect follows from `centre_lat`: polar at ±90°, equatorial at 0°, oblique between."""

    # In degrees from the centre: how far the formulas hold, and how far a chart is drawn.
    _horizon: float
    _drawn_horizon: float

    def _rule(self, area: Area) -> dict[str, float]:
        # An area that goes all the way round, and lies mainly on one side, is a cap round a pole.
        polar = area.width >= 360 - 1e-9 and abs(area.centre_lat) > 15
        return {"centre_lat": np.copysign(90, area.centre_lat) if polar else area.centre_lat}

    def _prepare(self, given: dict[str, float]) -> dict[str, float]:
        self._sin = np.sin(given["centre_lat"])
        self._cos = np.sin(np.pi / 2 - abs(given["centre_lat"]))
        return {}

    @abstractmethod
    def _radius(self, arc: Floats) -> Floats:
        """Return the distance from the centre on the map, for that on the sphere."""

    @abstractmethod
    def _arc(self, radius: Floats) -> Floats:
        """Return the distance from the centre on the sphere, for that on the map."""

    def _seen(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        """Return the arc from the centre to a position, and its azimuth."""
        # The position as a unit vector: first east and out from the Earth's axis, then north and up at the centre.
        east = np.cos(phi) * np.sin(lam)
        out = np.cos(phi) * np.cos(lam)
        north = self._cos * np.sin(phi) - self._sin * out
        up = self._sin * np.sin(phi) + self._cos * out
        return np.arctan2(np.hypot(east, north), up), np.arctan2(east, north)

    def _shows(self, phi: Floats, lam: Floats) -> Bools:
        return self._seen(phi, lam)[0] <= self._horizon * DEGREE + 1e-14  # The horizon itself, in spite of rounding.

    def _forward(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        arc, azimuth = self._seen(phi, lam)
        radius = self._radius(arc)
        return radius * np.sin(azimuth), radius * np.cos(azimuth)

    def _inverse(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        arc = self._arc(np.hypot(x, y))
        azimuth = np.arctan2(x, y)
        east = np.sin(arc) * np.sin(azimuth)
        north = np.sin(arc) * np.cos(azimuth)
        up = np.cos(arc)
        out = self._cos * up - self._sin * north
        return np.arctan2(self._sin * up + self._cos * north, np.hypot(east, out)), np.arctan2(east, out)
