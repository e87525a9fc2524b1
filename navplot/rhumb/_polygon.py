"""The area and perimeter of a polygon whose sides are rhumb lines.

The area is summed side by side, as the strip between each side and the equator. Strips under eastward sides count
against those under westward ones, and what is left is the polygon.
"""

import math
from dataclasses import dataclass

import numpy as np

from navplot._core.angles import DEGREE, short_way, sine
from navplot._core.arrays import Floats, checked, latitudes
from navplot._core.frames import Tabular, labelled_result
from navplot._core.meridian import meridian_of
from navplot.earth import METRES_PER_NM, Earth, get_earth
from navplot.errors import InputError
from navplot.rhumb._parts import meridional_parts
from navplot.rhumb._problems import between

# Eight of Gauss's nodes integrate a stretch of half a radian of ψ, the isometric latitude, to the last digit.
_NODES = 8
_LONGEST_STRETCH = 0.5


@dataclass(frozen=True)
class Polygon(Tabular):
    """The smaller of the two parts into which an outline cuts the `earth`.

    It has `area_nm2` square miles or `area_km2`, and a `perimeter_nm`. `clockwise` is the way the corners go round it.
    """

    area_nm2: float
    area_km2: float
    perimeter_nm: float
    clockwise: bool
    earth: Earth


def _corners(lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
    lat = latitudes(lat)
    lon = checked(lon, "lon")
    if lat.ndim != 1 or lat.shape != lon.shape or lat.size < 3 or np.isnan(lat + lon).any():
        raise InputError("a polygon needs three corners or more, each with a latitude and a longitude")
    return lat, lon


def _zone(lat: Floats, earth: Earth) -> Floats:
    """Return the square miles between the equator and a parallel, for one radian of longitude."""
    sin_lat = sine(lat)
    e = earth.eccentricity
    # On a sphere, atanh(e x)/e becomes x.
    logarithmic_term = np.arctanh(e * sin_lat) / e if e else sin_lat
    return earth.equatorial_radius_nm**2 * (1 - e**2) / 2 * (sin_lat / (1 - (e * sin_lat) ** 2) + logarithmic_term)


def _mean_zones(lat: Floats, end_lat: Floats, earth: Earth) -> Floats:
    """Return the mean of `_zone` over the longitude of each side. That is its mean over ψ, since both grow evenly."""
    meridian = meridian_of(earth)
    at_pole = (abs(lat) == 90) | (abs(end_lat) == 90)
    start = meridian.isometric(np.where(at_pole, 0.0, lat))
    rise = meridian.isometric(np.where(at_pole, 0.0, end_lat)) - start

    # Cut each side into stretches, and integrate each stretch by Gauss's rule.
    stretches = np.ceil(abs(rise) / _LONGEST_STRETCH).astype(int).clip(1)
    side = np.repeat(np.arange(lat.size), stretches)
    number_in_side = np.arange(side.size) - np.repeat(np.cumsum(stretches) - stretches, stretches)
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    shares = (number_in_side[:, None] + (nodes + 1) / 2) / stretches[side, None]
    zones = _zone(meridian.latitude(start[side, None] + shares * rise[side, None]), earth) @ weights / 2

    # A side that touches a pole makes all its longitude there.
    poles = np.where(abs(lat) == 90, lat, 0) + np.where(abs(end_lat) == 90, end_lat, 0)
    return np.where(at_pole, _zone(90 * np.sign(poles), earth), np.bincount(side, zones) / stretches)


@labelled_result
def polygon(lat: Floats, lon: Floats, *, earth: str | Earth = "wgs84") -> Polygon:
    """Return the size of the polygon on the `earth` whose corners are at `lat` and `lon`.

    Each corner is joined to the next the short way, and the last to the first. The outline may cross 180° or go
    round a pole. If it `crosses_itself`, loops that turn opposite ways count against each other.

    >>> round(polygon([0, 0, 1, 1], [0, 1, 1, 0], earth="sphere").area_nm2, 1)
    3599.8
    """
    earth = get_earth(earth)
    lat, lon = _corners(lat, lon)
    next_lat = np.roll(lat, -1)
    next_lon = np.roll(lon, -1)
    dlon = short_way(lon, next_lon)
    strips_nm2 = math.fsum(_mean_zones(lat, next_lat, earth) * dlon * DEGREE)

    # Round a pole, the strips cover the hemisphere less the polygon.
    hemisphere_nm2 = 2 * math.pi * _zone(90.0, earth)
    times_round_a_pole = round(dlon.sum() / 360) % 2
    signed_nm2 = math.remainder(hemisphere_nm2 * times_round_a_pole - strips_nm2, 2 * hemisphere_nm2)
    return Polygon(
        area_nm2=abs(signed_nm2),
        area_km2=abs(signed_nm2) * (METRES_PER_NM / 1000) ** 2,
        perimeter_nm=math.fsum(between(lat, lon, next_lat, next_lon, earth=earth).distance_nm),
        clockwise=signed_nm2 < 0,
        earth=earth,
    )


def crosses_itself(lat: Floats, lon: Floats) -> bool:
    """Return whether two sides cross, in the polygon of rhumb lines whose corners are at `lat` and `lon`.

    The test is made on the Mercator chart. An outline that touches a pole or goes round one is off it, and gives False.

    >>> crosses_itself([0, 1, 0, 1], [0, 1, 1, 0])
    True
    """
    import shapely  # Late, since no other rhumb-line function needs more than numpy.

    lat, lon = _corners(lat, lon)
    east = np.unwrap(np.append(lon, lon[0]), period=360)
    goes_round_a_pole = abs(east[-1] - east[0]) >= 180
    if goes_round_a_pole or abs(lat).max() == 90:
        return False
    return not shapely.LinearRing(np.column_stack([east[:-1], meridional_parts(lat)])).is_simple
