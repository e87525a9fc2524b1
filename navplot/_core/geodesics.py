"""pyproj's geodesics in navplot's terms: latitude first, nautical miles, broadcasting."""

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from navplot._core.angles import wrap_course
from navplot._core.arrays import Floats, broadcast, plain
from navplot._core.ellipsoid import METRES_PER_NM, Ellipsoid

if TYPE_CHECKING:
    from pyproj import Geod


@lru_cache(maxsize=64)
def geod_of(earth: Ellipsoid) -> "Geod":
    """Return pyproj's solver for this Earth."""
    from pyproj import Geod

    return Geod(a=earth.equatorial_radius_m, f=earth.flattening)


def _call(function: str, earth: Ellipsoid, *arguments: Floats) -> list[Floats]:
    """Return the results of pyproj's "fwd" or "inv", in the shape to which the arguments broadcast."""
    arrays = broadcast(*arguments)
    # Lists, because pyproj takes an array of one element for a scalar.
    flat = [array.ravel().tolist() if array.size == 1 else array.ravel().astype(float) for array in arrays]
    return [np.reshape(result, arrays[0].shape) for result in getattr(geod_of(earth), function)(*flat)]


def inverse(
    lat: Floats, lon: Floats, end_lat: Floats, end_lon: Floats, earth: Ellipsoid
) -> tuple[Floats, Floats, Floats]:
    """Return the initial course, the final course and the NM of the geodesic between two positions."""
    initial, back, metres = _call("inv", earth, lon, lat, end_lon, end_lat)
    return plain(wrap_course(initial)), plain(wrap_course(back + 180)), plain(metres / METRES_PER_NM)


def direct(
    lat: Floats, lon: Floats, course: Floats, distance_nm: Floats, earth: Ellipsoid
) -> tuple[Floats, Floats, Floats]:
    """Return the latitude, the longitude and the course after so many NM along a geodesic."""
    end_lon, end_lat, back = _call("fwd", earth, lon, lat, course, np.multiply(distance_nm, METRES_PER_NM))
    return plain(end_lat), plain(end_lon), plain(wrap_course(back + 180))
