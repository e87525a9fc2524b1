"""What every projection shares. A net supplies its rule, a forward and an inverse, on an Earth of radius 1."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

import numpy as np

from navplot._core.angles import DEGREE, RADIAN, wrap_longitude
from navplot._core.arrays import Bools, Floats, blockwise, checked, latitudes, single
from navplot._core.frames import labelled_result
from navplot._core.messages import quote
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.projections._area import Area
from navplot.projections._distortion import Distortion, distortion_of

QUARTER = np.pi / 2
# A position is on the map if it leads back to within so many miles of its place, and this share of its distance out.
_LEADS_BACK_NM = 1e-4
_LEADS_BACK_SHARE = 1e-9


class Projection(ABC):
    """From positions to map coordinates in NM at the map's nominal scale, x east and y north, and back.

    `keeps` is "angles", "areas" or "neither". One that is not `ellipsoidal` works on the sphere.
    `parameters` holds those that can be set, and then what follows from them.
    """

    name: str
    source: str
    keeps = "neither"
    ellipsoidal = False
    parameters: Mapping[str, Any]

    # For the chart: the latitudes worth drawing, and whether the map may run on past 180° from its centre.
    _drawn_latitudes = (-90.0, 90.0)
    _repeats = False

    def __init__(self, area: Area, earth: Earth, parameters: Mapping[str, float]) -> None:
        """Fit the projection to an `area` on that `earth` by its own rule. `parameters` override that rule."""
        self.area = area
        self.earth = earth
        if earth.flattening and not self.ellipsoidal:
            self.earth = get_earth("sphere")
        chosen = {"centre_lon": area.centre_lon} | self._rule(area)
        for name, value in parameters.items():
            key = name.replace("center", "centre").replace("-", "_")
            if key not in chosen:
                raise InputError(f"{self.name} has no parameter {quote(name)}; it has {', '.join(chosen)}")
            limit = 90 if "lat" in key else 1e6
            chosen[key] = single(value, key, -limit, limit)
        self._centre_lon = chosen["centre_lon"] = float(wrap_longitude(chosen["centre_lon"]))
        with np.errstate(all="ignore"):
            derived = self._prepare({key: value * DEGREE if "lat" in key else value for key, value in chosen.items()})
        self.parameters = MappingProxyType({key: float(value) + 0.0 for key, value in (chosen | derived).items()})

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"parameters": dict(self.parameters)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, parameters=MappingProxyType(state["parameters"]))

    def __repr__(self) -> str:
        return f"<Projection {self.name} on {self.earth.name}: {dict(self.parameters)}>"

    def _rule(self, area: Area) -> dict[str, float]:
        """Return the parameters that the projection's author would take for this area, with latitudes in degrees."""
        return {}

    def _prepare(self, given: dict[str, float]) -> dict[str, float]:
        """Work out the constants from the parameters, with latitudes in radians, and return those worth reporting."""
        return {}

    @abstractmethod
    def _forward(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        """Return x and y from the latitude and the longitude east of the centre, in radians."""

    @abstractmethod
    def _inverse(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Return the latitude and the longitude east of the centre, in radians, from x and y."""

    def _shows(self, phi: Floats, lam: Floats) -> Bools:
        """Return where the formulas give a point of the map, and not one behind it or at infinity."""
        return True

    def _off_the_cut(self, dlon: Floats) -> Floats:
        """Return longitudes at which derivatives can be taken.

        Our own formulas run on smoothly past 180°, but PROJ's do not.
        """
        return dlon

    def _placed(self, lat: Floats, dlon: Floats) -> tuple[Floats, Floats]:
        """Return x and y in NM, from degrees that are neither checked nor wrapped."""
        with np.errstate(all="ignore"):
            x, y = self._forward(lat * DEGREE, dlon * DEGREE)
        return x * self.earth.equatorial_radius_nm, y * self.earth.equatorial_radius_nm

    def _forward_block(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        dlon = wrap_longitude(lon - self._centre_lon)
        x, y = self._placed(lat, dlon)
        shown = np.isfinite(x + y + lat + lon) & self._shows(lat * DEGREE, dlon * DEGREE)
        return np.where(shown, x, np.nan) + 0.0, np.where(shown, y, np.nan) + 0.0

    @labelled_result
    def forward(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        """Return (x_nm, y_nm) for `lat` and `lon` in degrees, or NaN for what the map cannot show. Arrays broadcast."""
        x, y = blockwise(self._forward_block, latitudes(lat), checked(lon, "lon"))
        return x, y

    @labelled_result
    def inverse(self, x_nm: Floats, y_nm: Floats) -> tuple[Floats, Floats]:
        """Return (lat, lon) in degrees for `x_nm` and `y_nm`, or NaN for a point off the map. Arrays broadcast."""
        radius = self.earth.equatorial_radius_nm

        def kernel(x: Floats, y: Floats) -> tuple[Floats, Floats]:
            phi, lam = self._inverse(x / radius, y / radius)
            lat = np.clip(phi * RADIAN, -90, 90)
            dlon = lam * RADIAN
            if not self._repeats:
                dlon = np.clip(dlon, -180, 180)
            # Off the map the formulas still give a position, but one that does not lead back here.
            back_x, back_y = self._placed(lat, dlon)
            leads_back = np.hypot(back_x - x, back_y - y) < _LEADS_BACK_NM + _LEADS_BACK_SHARE * np.hypot(x, y)
            on_map = leads_back & self._shows(phi, lam)
            return np.where(on_map, lat, np.nan), np.where(on_map, wrap_longitude(dlon + self._centre_lon), np.nan)

        lat, lon = blockwise(kernel, checked(x_nm, "x_nm"), checked(y_nm, "y_nm"))
        return lat, lon

    @labelled_result
    def distortion(self, lat: Floats, lon: Floats) -> Distortion:
        """Return the scales at `lat`, `lon`, good to about 1e-9. Arrays broadcast.

        They are NaN off the map, and where they are infinite.
        """

        def kernel(lat: Floats, lon: Floats) -> tuple[Floats, ...]:
            missing = 0 * self._forward_block(lat, lon)[0]  # NaN off the map, and otherwise 0.
            dlon = self._off_the_cut(wrap_longitude(lon - self._centre_lon))
            return tuple(value + missing for value in distortion_of(self._placed, self.earth, lat, dlon))

        return Distortion(*blockwise(kernel, latitudes(lat), checked(lon, "lon")))
