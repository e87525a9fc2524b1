"""The exact sailing and the textbooks'. They differ only in how long they take a degree to be."""

from abc import ABC, abstractmethod
from functools import lru_cache

import numpy as np

from navplot._core.angles import DEGREE, cos_latitude
from navplot._core.arrays import Floats
from navplot._core.meridian import meridian_of
from navplot._core.messages import choose
from navplot._core.roots import find_roots
from navplot.earth import Earth, get_earth


class Method(ABC):
    """A way of sailing. As the textbooks have it, a minute of latitude is a mile; `Exact` overrides that."""

    name: str

    def __init__(self, earth: Earth) -> None:
        self.earth = earth
        self.meridian = meridian_of(earth)

    @abstractmethod
    def mean_degrees(self, lat: Floats, end_lat: Floats) -> tuple[Floats, Floats]:
        """Return the NM in a degree of latitude and in a degree of longitude, on a leg between two parallels."""

    def smooth_degrees(self, lat: Floats, end_lat: Floats) -> tuple[Floats, Floats]:
        """Return `mean_degrees` without any jump, for root finding."""
        return self.mean_degrees(lat, end_lat)

    def latitude_after(self, lat: Floats, north_nm: Floats) -> Floats:
        """Return the latitude after so many miles of northing."""
        return lat + north_nm / 60

    def reach_meridian(self, lat: Floats, dlon: Floats, sine: Floats, cosine: Floats) -> tuple[Floats, Floats]:
        """Return the latitude and the distance at which a course, of that sine and cosine, has made `dlon`.

        The latitude is searched for, between the start and the pole that the course leads to.
        """

        def miss(end_lat: Floats, lat: Floats, northing: Floats) -> Floats:
            """Return the northing to a latitude, less what the course makes over the departure to there."""
            north, east = self.mean_degrees(lat, end_lat)
            return (end_lat - lat) * north - northing * east

        shape = np.shape(lat)
        start, northing = np.atleast_1d(lat, dlon * cosine / sine)
        pole = np.copysign(90.0, northing)
        values = (miss(start, start, northing), miss(pole, start, northing))
        roots = find_roots(miss, (start, pole), values, (start, northing), 1e-15)
        end_lat = np.reshape(np.where(northing == 0, start, roots), shape)
        return end_lat, dlon * self.mean_degrees(lat, end_lat)[1] / sine


class Exact(Method):
    """The true rhumb line on the ellipsoid."""

    name = "exact"

    def mean_degrees(self, lat: Floats, end_lat: Floats) -> tuple[Floats, Floats]:
        return self.meridian.mean_degrees(lat, end_lat)

    def latitude_after(self, lat: Floats, north_nm: Floats) -> Floats:
        return self.meridian.latitude_after(lat, north_nm)

    def reach_meridian(self, lat: Floats, dlon: Floats, sine: Floats, cosine: Floats) -> tuple[Floats, Floats]:
        chart_length = dlon * DEGREE / sine
        origin = self.meridian.isometric(lat)
        dlat, radius = self.meridian.latitude_change_and_mean_radius(origin, chart_length * cosine)
        return lat + dlat, chart_length * radius


class Mercator(Method):
    """Bowditch's rule: the ellipsoid's meridional parts give the course, but 090 and 270 are parallel sailing."""

    name = "mercator"

    def smooth_degrees(self, lat: Floats, end_lat: Floats) -> tuple[Floats, Floats]:
        north, east = self.meridian.mean_degrees(lat, end_lat)
        return 60.0, 60 * east / north

    def mean_degrees(self, lat: Floats, end_lat: Floats) -> tuple[Floats, Floats]:
        return 60.0, np.where(lat == end_lat, 60 * cos_latitude(lat), self.smooth_degrees(lat, end_lat)[1])

    def reach_meridian(self, lat: Floats, dlon: Floats, sine: Floats, cosine: Floats) -> tuple[Floats, Floats]:
        dlat = self.meridian.latitude_change(self.meridian.isometric(lat), dlon * DEGREE * cosine / sine)
        return lat + dlat, np.where(cosine == 0, 60 * dlon * cos_latitude(lat) / sine, 60 * dlat / cosine)


class Plane(Method):
    """A flat Earth, on which departure becomes longitude at the mean latitude."""

    name = "plane"

    def mean_degrees(self, lat: Floats, end_lat: Floats) -> tuple[Floats, Floats]:
        return 60.0, 60 * cos_latitude((lat + end_lat) / 2)


class MidLatitude(Plane):
    """Plane sailing in which a leg over the equator is worked in two parts, each with its own middle latitude."""

    name = "mid-latitude"

    def mean_degrees(self, lat: Floats, end_lat: Floats) -> tuple[Floats, Floats]:
        # The two parts' d.lat, each divided by the cosine of its own middle latitude.
        stretched = end_lat / cos_latitude(end_lat / 2) - lat / cos_latitude(lat / 2)
        in_one = super().mean_degrees(lat, end_lat)[1]
        return 60.0, np.where(lat * end_lat < 0, 60 * (end_lat - lat) / stretched, in_one)


_CLASSES: dict[str, type[Method]] = {kind.name: kind for kind in (Exact, Mercator, MidLatitude, Plane)}
METHODS: tuple[str, ...] = tuple(_CLASSES)


@lru_cache(maxsize=64)
def _build(name: str, earth: Earth) -> Method:
    return _CLASSES[choose(name, METHODS, "method")](earth)


def method_of(name: str, earth: str | Earth) -> Method:
    """Return the method of that name, one of `METHODS`, on that Earth."""
    return _build(str(name), get_earth(earth))
