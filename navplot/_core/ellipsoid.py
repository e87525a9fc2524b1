"""What the core needs to know of an Earth."""

from typing import Protocol

METRES_PER_NM = 1852.0


class Ellipsoid(Protocol):
    """The measures of a `navplot.Earth`."""

    @property
    def equatorial_radius_m(self) -> float: ...
    @property
    def equatorial_radius_nm(self) -> float: ...
    @property
    def flattening(self) -> float: ...
    @property
    def eccentricity(self) -> float: ...
    def __hash__(self) -> int: ...
