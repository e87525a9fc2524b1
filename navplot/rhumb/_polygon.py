"""The area and perimeter of a polygon whose sides are rhumb lines."""

import math
from dataclasses import dataclass

import numpy as np

from navplot._core.angles import DEGREE, short_way, sine
from navplot._core.arrays import Floats, checked, latitudes
from navplot._core.frames import Tabular, labelled_result
from navplot._core.meridian import meridian_of
from navplot.earth import METRES_PER_NM, Earth, get_earth
from navplot.errors import InputError
from navplot.rhumb._problems import between

# So many of Gauss's nodes integrate a stretch of half a radian of ψ to the last digit.
_NODES, _STRETCH = 8, 0.5


@dataclass(frozen=True)
class Polygon(Tabular):
    """The smaller of the two parts into which the outline cuts the Earth, and which way the outline goes round it."""

    area_nm2: float
    area_km2: float
    perimeter_nm: float
    clockwise: bool
    earth: Earth


def _zone(lat: Floats, earth: Earth) -> Floats:
    """Square miles between the equator and that parallel, for a radian of longitude."""
    sin_lat, e = sine(lat), earth.eccentricity
    shape = sin_lat / (1 - (e * sin_lat) ** 2) + (np.arctanh(e * sin_lat) / e if e else sin_lat)
    return earth.equatorial_radius_nm**2 * (1 - e**2) / 2 * shape


@labelled_result
def polygon(lat: Floats, lon: Floats, *, earth: str | Earth = "wgs84") -> Polygon:
    """The polygon with these corners, each joined to the next the short way, and the last to the first.

    It may cross 180° or go round a pole. If it crosses itself, loops that turn opposite ways count against each other.

    >>> round(polygon([0, 0, 1, 1], [0, 1, 1, 0], earth="sphere").area_nm2, 1)
    3599.8
    """
    earth, lat, lon = get_earth(earth), latitudes(lat), checked(lon, "lon")
    if lat.ndim != 1 or lat.shape != lon.shape or lat.size < 3 or np.isnan(lat + lon).any():
        raise InputError("a polygon needs three corners or more, each with a latitude and a longitude")
    next_lat, next_lon, meridian = np.roll(lat, -1), np.roll(lon, -1), meridian_of(earth)
    # The longitude of a rhumb line grows evenly with ψ, so a side's area is its mean zone over ψ times its d.long.
    at_pole = (abs(lat) == 90) | (abs(next_lat) == 90)
    start, end = (meridian.isometric(np.where(at_pole, 0.0, ends)) for ends in (lat, next_lat))
    stretches = np.ceil(abs(end - start) / _STRETCH).astype(int).clip(1)
    side = np.repeat(np.arange(lat.size), stretches)
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    number = np.arange(side.size) - np.repeat(np.cumsum(stretches) - stretches, stretches)
    shares = (number[:, None] + (nodes + 1) / 2) / stretches[side, None]
    zones = _zone(meridian.latitude(start[side, None] + shares * (end - start)[side, None]), earth) @ weights / 2
    # A side that touches a pole makes all its longitude there.
    poles = np.where(abs(lat) == 90, lat, 0) + np.where(abs(next_lat) == 90, next_lat, 0)
    means = np.where(at_pole, _zone(90 * np.sign(poles), earth), np.bincount(side, zones) / stretches)
    dlon, hemisphere = short_way(lon, next_lon), 2 * math.pi * _zone(90.0, earth)
    area = math.remainder(hemisphere * (round(dlon.sum() / 360) % 2) - math.fsum(means * dlon * DEGREE), 2 * hemisphere)
    perimeter_nm = math.fsum(between(lat, lon, next_lat, next_lon, earth=earth).distance_nm)
    return Polygon(abs(area), abs(area) * (METRES_PER_NM / 1000) ** 2, perimeter_nm, area < 0, earth)
