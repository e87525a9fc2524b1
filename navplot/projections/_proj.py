"""Any projection that PROJ knows, through pyproj."""

import re
from types import MappingProxyType

import numpy as np
from pyproj import CRS, Proj
from pyproj.exceptions import ProjError

from navplot._core.angles import DEGREE, RADIAN, wrap_longitude
from navplot._core.arrays import Floats
from navplot._core.messages import quote
from navplot.earth import EARTHS, Earth
from navplot.errors import InputError
from navplot.projections._area import Area
from navplot.projections._projection import Projection


def _earth_of(crs: CRS) -> Earth:
    """Return the ellipsoid of a coordinate system, as one of navplot's own if it is the same."""
    assert crs.ellipsoid  # Every projected system has one.
    radius = crs.ellipsoid.semi_major_metre
    inverse = crs.ellipsoid.inverse_flattening
    figure = (radius, 1 / inverse if inverse else 0.0)
    for earth in EARTHS:
        if np.allclose((earth.equatorial_radius_m, earth.flattening), figure, rtol=1e-12, atol=0):
            return earth
    name = crs.ellipsoid.name if inverse else f"sphere of {radius:.0f} m"
    return Earth(name, *figure)


class ProjProjection(Projection):
    """Positions are taken as they are, on the definition's own ellipsoid: no datum is shifted."""

    source = "PROJ"
    keeps = "unknown"
    ellipsoidal = True

    def __init__(self, definition: str, area: Area, earth: Earth) -> None:
        self.name = full = definition.strip()
        if "proj=" in full and not re.search(r"\b(ellps|datum|a|R)=", full):
            full += f" +a={earth.equatorial_radius_m!r} +f={earth.flattening!r}"
        try:
            crs = CRS.from_user_input(full)
            if not crs.is_projected:
                raise InputError(f"{quote(definition)} is not a map projection; for plain degrees take plate")
            self._proj = Proj(crs, preserve_units=False)
        except (ProjError, ValueError) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(f"PROJ does not know {quote(definition)}; write it like EPSG:3413 or +proj=moll") from None
        centre = re.search(r"\blon_0=(-?[0-9.]+)", self._proj.definition)
        super().__init__(area, _earth_of(crs), {"centre_lon": float(centre[1])} if centre else {})
        self.parameters = MappingProxyType({"definition": self._proj.definition})

    def _call(self, first: Floats, second: Floats, inverse: bool) -> Floats:
        """Return what PROJ makes of two arrays of coordinates, with NaN where it has no answer."""
        first, second = np.broadcast_arrays(first, second)
        try:
            results = np.array(self._proj(first.ravel().tolist(), second.ravel().tolist(), inverse=inverse))
        except ProjError:
            raise InputError(f"PROJ has no inverse of {quote(self.name)}") from None
        return np.where(np.isfinite(results), results, np.nan).reshape(2, *first.shape)

    def _forward(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        # Rounding must not throw a point on the map's edge across to the other.
        dlon = lam * RADIAN * (1 - 1e-13)
        x, y = self._call(dlon + self._centre_lon, np.clip(phi * RADIAN, -90, 90), False)
        return x / self.earth.equatorial_radius_m, y / self.earth.equatorial_radius_m

    def _inverse(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        lon, lat = self._call(x * self.earth.equatorial_radius_m, y * self.earth.equatorial_radius_m, True)
        return lat * DEGREE, wrap_longitude(lon - self._centre_lon) * DEGREE

    def _off_the_cut(self, dlon: Floats) -> Floats:
        # Far enough from the cut that no step of a derivative crosses it.
        return np.clip(dlon, -179.97, 179.97)
