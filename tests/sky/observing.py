"""Sights of a known position, made without navplot."""

import math
from datetime import UTC, datetime

import ephem

from navplot.sky import Conditions, Sight

NOON = datetime(2015, 3, 10, 12, tzinfo=UTC)
SEA = Conditions(eye_m=0)


def refracted(airless):
    """Return the altitude at which the air shows a body, by the Nautical Almanac's formula."""
    seen = airless
    for _ in range(30):
        height = max(seen, 0)
        seen = airless + 0.0167 / math.tan(math.radians(height + 7.32 / (height + 4.32)))
    return seen


def observed(body, time, lat, lon, limb=None):
    """Return what a perfect sextant reads at sea level, and the bearing, by ephem's own observer."""
    observer = ephem.Observer()
    observer.lat = math.radians(lat)
    observer.lon = math.radians(lon)
    observer.date = time.astimezone(UTC).replace(tzinfo=None)
    observer.pressure = 0
    seen = getattr(ephem, body)() if hasattr(ephem, body) else ephem.star(body)
    seen.compute(observer)
    to_the_limb = {"lower": -1, "upper": 1, None: 0}[limb] * seen.radius
    if body == "Moon":
        to_the_limb *= 1738 / 1740  # The Nautical Almanac's radius in kilometres, and ephem's.
    return refracted(math.degrees(seen.alt + to_the_limb)), math.degrees(seen.az)


def sight(body, time, lat, lon, limb=None):
    """Return a perfect sight from that position."""
    return Sight(body, time, observed(body, time, lat, lon, limb)[0], limb)
