"""A patch of the Mercator chart in metres, on which shapely can measure. A rhumb line is straight on it."""

import numpy as np
import shapely

from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Floats
from navplot._core.meridian import meridian_of
from navplot.earth import METRES_PER_NM, get_earth

# No chart comes nearer to a pole, which lies endlessly far off.
_HIGHEST_LAT = 89.9
# A longitude that is farther than this from the origin's lies across 180° from it, and is brought round.
_FARTHEST_DLON = 270


class Plane:
    """Mercator's projection of WGS84, with its origin at `lat`, `lon`, where a unit is a metre."""

    def __init__(self, lat: float, lon: float) -> None:
        self._meridian = meridian_of(get_earth("wgs84"))
        self._lon = lon
        self._isometric = self._isometric_of(np.array([lat]))[0]
        self._radius_m = self._radius_of(np.array([lat]))[0]

    @classmethod
    def round(cls, shape: shapely.Geometry) -> "Plane":
        """Return the plane whose origin is the middle of a shape that does not cross 180°."""
        west, south, east, north = shape.bounds
        return cls((south + north) / 2, (west + east) / 2)

    def _isometric_of(self, lat: Floats) -> Floats:
        return self._meridian.isometric(np.clip(lat, -_HIGHEST_LAT, _HIGHEST_LAT))

    def _radius_of(self, lat: Floats) -> Floats:
        radius_nm, _ = self._meridian.parallel_at(self._isometric_of(lat))
        return radius_nm * METRES_PER_NM

    def stretch_at(self, lat: Floats) -> Floats:
        """Return how many units a metre takes at each of some latitudes."""
        return self._radius_m / self._radius_of(lat)

    def places(self, points: Floats) -> Floats:
        """Return rows of (lon, lat) as rows of (x, y)."""
        dlon = points[:, 0] - self._lon
        x = np.radians(np.where(abs(dlon) > _FARTHEST_DLON, wrap_longitude(dlon), dlon))
        y = self._isometric_of(points[:, 1]) - self._isometric
        return self._radius_m * np.column_stack([x, y])

    def degrees(self, places: Floats) -> Floats:
        """Return rows of (x, y) as rows of (lon, lat). The longitudes run on past ±180°."""
        x, y = (places / self._radius_m).T
        return np.column_stack([self._lon + np.degrees(x), self._meridian.latitude(self._isometric + y)])

    def position(self, place: Floats) -> tuple[float, float]:
        """Return the latitude and the longitude of one (x, y)."""
        lon, lat = self.degrees(np.reshape(place, (1, 2)))[0]
        return float(lat), float(wrap_longitude(lon))

    def placed(self, shapes: shapely.Geometry) -> shapely.Geometry:
        """Return a shape, or an array of them, on the plane."""
        return shapely.transform(shapes, self.places)

    def in_degrees(self, shapes: shapely.Geometry) -> shapely.Geometry:
        """Return a shape on the plane, or an array of them, in longitude and latitude."""
        return shapely.transform(shapes, self.degrees)
