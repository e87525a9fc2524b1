"""The figure of the Earth."""

import math
from dataclasses import dataclass, field
from numbers import Real

from navplot._core.ellipsoid import METRES_PER_NM
from navplot._core.messages import quote
from navplot.errors import InputError

__all__ = ["EARTHS", "METRES_PER_NM", "NM_PER_GEOGRAPHIC_MILE", "Earth", "get_earth"]

# The old German mile, of which fifteen make a degree.
NM_PER_GEOGRAPHIC_MILE = 4.0

# The series in navplot._core.meridian reach full precision up to here; Mars is 1/170.
_GREATEST_FLATTENING = 1 / 50


@dataclass(frozen=True)
class Earth:
    """An ellipsoid of revolution, with its `name`, its `equatorial_radius_m` and a `citation` of its source.

    `flattening` is f itself, like 1 / 297, and not its inverse. A sphere has 0.
    """

    name: str
    equatorial_radius_m: float
    flattening: float
    citation: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        radius = self.equatorial_radius_m
        flattening = self.flattening
        if not (isinstance(radius, Real) and 0 < radius < math.inf):
            raise InputError(f"the equatorial radius is {quote(radius)}; give a positive number of metres")
        if not (isinstance(flattening, Real) and 0 <= flattening <= _GREATEST_FLATTENING):
            raise InputError(f"the flattening is {quote(flattening)}; give 0 to 1/50, as f and not as its inverse")

    def __str__(self) -> str:
        return self.name

    @property
    def equatorial_radius_nm(self) -> float:
        return self.equatorial_radius_m / METRES_PER_NM

    @property
    def eccentricity(self) -> float:
        return math.sqrt(self.flattening * (2 - self.flattening))


EARTHS: tuple[Earth, ...] = (
    Earth("wgs84", 6378137.0, 1 / 298.257223563, "World Geodetic System 1984"),
    Earth("sphere", METRES_PER_NM * 10800 / math.pi, 0.0, "Möllinger 1882: one minute of arc is one mile"),
    Earth("bessel", 6377397.155, 1 / 299.1528128, "Bessel 1841"),
    Earth("clarke1866", 6378206.4, (6378206.4 - 6356583.8) / 6378206.4, "Clarke 1866"),
    Earth("clarke1880", 6378249.145, 1 / 293.465, "Clarke 1880, as in British nautical tables"),
    Earth("wgs72", 6378135.0, 1 / 298.26, "World Geodetic System 1972"),
    Earth("international", 6378388.0, 1 / 297, "International 1924 (Hayford)"),
)
_BY_NAME = {earth.name: earth for earth in EARTHS}


def get_earth(earth: str | Earth = "wgs84") -> Earth:
    """Return the `earth` that is named: one of `EARTHS`, or any ellipsoid of pyproj.

    An `Earth` is returned as it is.
    """
    if isinstance(earth, Earth):
        return earth
    if not isinstance(earth, str):
        raise InputError(f"earth is {quote(earth)}; give a name such as wgs84, or a navplot.Earth")
    return _BY_NAME.get(earth) or _BY_NAME.get(_plain(earth)) or _from_pyproj(earth)


def _plain(name: str) -> str:
    """Return a name as it is compared: in lower case, and with only its letters and digits."""
    return "".join(char for char in name.lower() if char.isalnum())


def _from_pyproj(name: str) -> Earth:
    """Return the ellipsoid that pyproj knows by a name, or raise an `InputError` that lists navplot's own."""
    from pyproj import Geod, get_ellps_map

    for key, entry in get_ellps_map().items():
        if _plain(key) == _plain(name):
            geod = Geod(ellps=key)
            return Earth(key, geod.a, geod.f, str(entry["description"]))
    raise InputError(
        f"{quote(name)} is not a known Earth; choose from {', '.join(_BY_NAME)}, "
        "or name an ellipsoid of pyproj such as GRS80 or airy"
    )
