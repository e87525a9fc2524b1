"""Meridional parts: the Mercator chart's scale of latitude."""

import math

from navplot._core.arrays import Floats, blockwise, checked, latitudes
from navplot._core.meridian import MINUTES_PER_RADIAN, meridian_of
from navplot.earth import Earth, get_earth


def meridional_parts(lat: Floats, *, earth: str | Earth = "wgs84") -> Floats:
    """Return how far the parallel `lat` is from the equator on the Mercator chart of an `earth`.

    The unit is the minute of the equator.

    The parts are negative in the south, and infinite at the poles.

    >>> round(meridional_parts(60), 1)
    4507.4
    """
    meridian = meridian_of(get_earth(earth))
    return blockwise(lambda block: (meridian.isometric(block) * MINUTES_PER_RADIAN,), latitudes(lat))[0]


def latitude_from_meridional_parts(parts: Floats, *, earth: str | Earth = "wgs84") -> Floats:
    """Return the latitude, in degrees, that has so many meridional `parts` on that `earth`."""
    meridian = meridian_of(get_earth(earth))
    parts = checked(parts, "parts", -math.inf, math.inf)
    return blockwise(lambda block: (meridian.latitude(block / MINUTES_PER_RADIAN),), parts)[0]
