"""Problems 1 to 5 on one block of checked values.

Each is the plane triangle north = distance · cos course, east = distance · sin course, with the
method's mean degrees turning miles into latitude and longitude.
"""

import numpy as np

from navplot._core.angles import course_of, sin_cos, wrap_course, wrap_longitude
from navplot._core.arrays import Floats
from navplot._core.roots import EPSILON
from navplot.rhumb._leg import dlon_between
from navplot.rhumb._methods import Method

Results = tuple[Floats, ...]

# What rounding alone can add to a latitude near 90°, and to a difference of two latitudes.
_POLE = 90 + 1e-13
_LATITUDE_ROUNDING_NM = 2e-12


def _arrive(lat: Floats, lon: Floats, east_nm: Floats, east_degree_nm: Floats) -> Results:
    """Return a leg's end_lon and its dlon."""
    dlon = east_nm / east_degree_nm + 0.0
    polar = east_degree_nm == 0
    if not np.count_nonzero(polar):
        return wrap_longitude(lon + dlon), dlon
    # Off the meridian a line winds endlessly round a pole. One that ends there has arrived,
    # at any longitude; one that starts there could end anywhere.
    winds = polar & (abs(east_nm) > 0)
    dlon = np.where(polar & (east_nm == 0), 0.0, np.where(winds, np.nan, dlon))
    return wrap_longitude(np.where(winds & (abs(lat) < 90), lon, lon + dlon)), dlon


def _unless(missing: Floats, *results: Floats) -> Results:
    if np.count_nonzero(missing):
        return tuple(np.where(missing, np.nan, result) for result in results)
    return results


def destination(method: Method, lat: Floats, lon: Floats, course: Floats, distance_nm: Floats) -> Results:
    """Problem 1: return end_lon, dlon and end_lat."""
    sine, cosine = sin_cos(course)
    reached = method.latitude_after(lat, distance_nm * cosine)
    end_lat = np.minimum(np.maximum(reached, -90.0), 90.0)
    end_lon, dlon = _arrive(lat, lon, distance_nm * sine, method.mean_degrees(lat, end_lat)[1])
    return _unless((abs(reached) > _POLE) | np.isnan(end_lon), end_lon, dlon, end_lat)


def by_course_and_latitude(method: Method, lat: Floats, lon: Floats, course: Floats, end_lat: Floats) -> Results:
    """Problem 2: return end_lon, dlon and distance_nm."""
    sine, cosine = sin_cos(course)
    north, east = method.mean_degrees(lat, end_lat)
    distance_nm = (end_lat - lat) * north / cosine + 0.0
    end_lon, dlon = _arrive(lat, lon, distance_nm * sine, east)
    return _unless((distance_nm < 0) | (cosine == 0) | np.isnan(end_lon), end_lon, dlon, distance_nm)


def by_distance_and_latitude(method: Method, lat: Floats, lon: Floats, distance_nm: Floats, end_lat: Floats) -> Results:
    """Problem 3: return end_lon, dlon and course of the eastward leg, and then of the westward."""
    north, east = method.mean_degrees(lat, end_lat)
    north_nm = (end_lat - lat) * north
    spare = distance_nm - abs(north_nm)
    # A distance that equals the change of latitude but for rounding runs along the meridian.
    spare = spare * ((abs(spare) > 4 * EPSILON * distance_nm + _LATITUDE_ROUNDING_NM) | (north_nm == 0))
    east_nm = np.sqrt(spare * (distance_nm + abs(north_nm)))
    course = course_of(east_nm, north_nm)
    results: Results = ()
    for side in (1.0, -1.0):
        end_lon, dlon = _arrive(lat, lon, side * east_nm, east)
        results += _unless(np.isnan(end_lon), end_lon, dlon, wrap_course(side * course))
    return results


def across(method: Method, lat: Floats, end_lat: Floats, dlon: Floats) -> Results:
    """Problem 4: return distance_nm and course."""
    north, east = method.mean_degrees(lat, end_lat)
    north_nm = (end_lat - lat) * north
    east_nm = dlon * east
    return np.sqrt(north_nm * north_nm + east_nm * east_nm), course_of(east_nm, north_nm)


def between(method: Method, lat: Floats, lon: Floats, end_lat: Floats, end_lon: Floats) -> Results:
    """Problem 4: return distance_nm and course."""
    return across(method, lat, end_lat, dlon_between(lat, lon, end_lat, end_lon))


def by_course_and_longitude(method: Method, lat: Floats, lon: Floats, course: Floats, dlon: Floats) -> Results:
    """Problem 5: return distance_nm and end_lat."""
    sine, cosine = sin_cos(course)
    end_lat, distance_nm = method.reach_meridian(lat, dlon, sine, cosine)
    missing = (dlon * sine < 0) | (sine == 0) | (abs(lat) == 90) | np.isnan(distance_nm + lon)
    return _unless(missing, abs(distance_nm), np.minimum(np.maximum(end_lat, -90.0), 90.0))
