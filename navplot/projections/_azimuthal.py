"""The azimuthal family: directions from the centre are true, and only the distance from it changes."""

from abc import abstractmethod
from typing import Any

import numpy as np

from navplot._core.angles import DEGREE
from navplot._core.arrays import Floats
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
        self._sin, self._cos = np.sin(given["centre_lat"]), np.sin(np.pi / 2 - abs(given["centre_lat"]))
        return {}

    @abstractmethod
    def _radius(self, arc: Floats) -> Floats:
        """The distance on the map, from that on the sphere."""

    @abstractmethod
    def _arc(self, radius: Floats) -> Floats: ...

    def _seen(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        """The arc from the centre, and its azimuth."""
        east, out = np.cos(phi) * np.sin(lam), np.cos(phi) * np.cos(lam)
        north, up = self._cos * np.sin(phi) - self._sin * out, self._sin * np.sin(phi) + self._cos * out
        return np.arctan2(np.hypot(east, north), up), np.arctan2(east, north)

    def _shows(self, phi: Floats, lam: Floats) -> Any:
        return self._seen(phi, lam)[0] <= self._horizon * DEGREE + 1e-14

    def _forward(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        arc, azimuth = self._seen(phi, lam)
        radius = self._radius(arc)
        return radius * np.sin(azimuth), radius * np.cos(azimuth)

    def _inverse(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        arc, azimuth = self._arc(np.hypot(x, y)), np.arctan2(x, y)
        east, north, up = np.sin(arc) * np.sin(azimuth), np.sin(arc) * np.cos(azimuth), np.cos(arc)
        out = self._cos * up - self._sin * north
        return np.arctan2(self._sin * up + self._cos * north, np.hypot(east, out)), np.arctan2(east, out)
