"""Rhumb lines by the textbook formulas in 50-digit arithmetic, sharing no code with navplot."""

import math

import mpmath
import numpy as np
from pyproj import Geod

mp = mpmath.mp.clone()
mp.dps = 50
NM = 1852
# On this sphere a metre is a minute of arc.
MINUTES = Geod(a=10800 / math.pi, f=0)


class Reference:
    def __init__(self, radius_m="6378137", inverse_flattening="298.257223563"):
        flattening = 1 / mp.mpf(inverse_flattening)
        self.a, self.e2 = mp.mpf(radius_m), flattening * (2 - flattening)

    def arc(self, phi):
        sine = mp.sin(phi)
        return self.a * (mp.ellipe(phi, self.e2) - self.e2 * sine * mp.cos(phi) / mp.sqrt(1 - self.e2 * sine**2))

    def isometric(self, phi):
        e = mp.sqrt(self.e2)
        return mp.asinh(mp.tan(phi)) - e * mp.atanh(e * mp.sin(phi))

    def meridian_radius(self, phi):
        return self.a * (1 - self.e2) / (1 - self.e2 * mp.sin(phi) ** 2) ** mp.mpf(1.5)

    def parallel_radius(self, phi):
        return self.a * mp.cos(phi) / mp.sqrt(1 - self.e2 * mp.sin(phi) ** 2)

    def _mean_radius(self, start, end):
        if abs(start - end) < 1e-30:
            return self.parallel_radius(start)
        return (self.arc(end) - self.arc(start)) / (self.isometric(end) - self.isometric(start))

    def across(self, lat, end_lat, dlon):
        """Course in degrees and distance in metres."""
        start, end = mp.radians(lat), mp.radians(end_lat)
        east, north = mp.radians(dlon) * self._mean_radius(start, end), self.arc(end) - self.arc(start)
        return mp.degrees(mp.atan2(east, north)) % 360, mp.hypot(east, north)

    def between(self, lat, lon, end_lat, end_lon):
        dlon = mp.mpf(end_lon) - mp.mpf(lon)
        return self.across(lat, end_lat, dlon - 360 * mp.nint(dlon / 360))

    def destination(self, lat, course, distance_m):
        """End latitude and change of longitude in degrees."""
        start, turns = mp.radians(lat), mp.mpf(course) / 180
        target = self.arc(start) + distance_m * mp.cospi(turns)
        end = start + distance_m * mp.cospi(turns) / self.a
        for _ in range(5):
            end -= (self.arc(end) - target) / self.meridian_radius(end)
        return mp.degrees(end), mp.degrees(distance_m * mp.sinpi(turns) / self._mean_radius(start, end))

    def gap_m(self, lat, lon, other_lat, other_lon):
        """The distance between two positions that are very near each other."""
        phi, dlon = mp.radians(lat), mp.mpf(other_lon) - lon
        north = mp.radians(mp.mpf(other_lat) - lat) * self.meridian_radius(phi)
        return float(mp.hypot(north, mp.radians(dlon - 360 * mp.nint(dlon / 360)) * self.parallel_radius(phi)))


def hard_legs(count, seed, limit=85.0):
    """lat, lon, end_lat, end_lon: a third anywhere, a third a hair off east or west, the rest short or extreme."""
    random = np.random.default_rng(seed)
    lat, end_lat = random.uniform(-limit, limit, (2, count))
    lon, dlon = random.uniform(-180, 180, (2, count))
    hair = random.choice([-1, 1], count) * 10 ** random.uniform(-15, 0, count)
    kind = np.arange(count) % 6
    end_lat = np.where(np.isin(kind, (2, 3, 4)), np.clip(lat + hair, -limit, limit), end_lat)
    dlon = np.where(kind == 4, dlon * abs(hair), dlon)
    dlon = np.where(kind == 5, np.sign(dlon) * random.uniform(170, 179.999, count), dlon)
    lat = np.where(kind == 5, np.sign(lat) * limit, lat)
    return lat, lon, end_lat, (lon + dlon + 180) % 360 - 180


def worst_errors_nm(rhumb, reference, legs, earth="wgs84"):
    """The worst errors in nanometres of `between` (distance, and sideways by its course) and `destination`."""
    inverse = rhumb.between(*legs, earth=earth)
    moving = np.nan_to_num(inverse.course)
    direct = rhumb.destination(legs[0], legs[1], moving, inverse.distance_nm, earth=earth)
    distance = sideways = position = 0.0
    for index, (lat, lon, end_lat, end_lon) in enumerate(zip(*legs, strict=True)):
        course, metres = reference.between(lat, lon, end_lat, end_lon)
        found_m = mp.mpf(inverse.distance_nm[index]) * NM
        distance = max(distance, float(abs(found_m - metres)))
        sideways = max(sideways, float(abs(mp.radians((course - moving[index] + 180) % 360 - 180)) * metres))
        true_lat, dlon = reference.destination(lat, moving[index], found_m)
        position = max(position, reference.gap_m(true_lat, lon + dlon, direct.end_lat[index], direct.end_lon[index]))
    assert np.isfinite(direct.end_lon).all()
    return {"distance": distance * 1e9, "sideways": sideways * 1e9, "position": position * 1e9}
