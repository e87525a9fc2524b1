"""Trigonometry in degrees, exact at the cardinal points.

Sines come from a half-angle tangent, which numpy computes several times faster than a sine.
"""

import math

import numpy as np

from navplot._numeric.arrays import Floats

RADIAN = 180 / math.pi
DEGREE = math.pi / 180


def sine(angle: Floats) -> Floats:
    """The sine of an angle within ±90°."""
    tangent = np.tan(angle * (DEGREE / 2))
    secant_squared = tangent * tangent
    secant_squared += 1
    tangent += tangent
    tangent /= secant_squared
    return tangent


def cos_latitude(lat: Floats) -> Floats:
    """Through the colatitude, which keeps every digit near a pole."""
    return sine(90 - abs(lat))


def sin_cos(angle: Floats) -> tuple[Floats, Floats]:
    """Both to full relative precision, however near the angle is to a cardinal point."""
    angle = wrap_longitude(angle)
    size = abs(angle)
    return np.copysign(sine(np.minimum(size, 180 - size)), angle), sine(90 - size)


def wrap_longitude(lon: Floats) -> Floats:
    """Into [−180, 180], without rounding."""
    return lon - 360 * np.rint(lon / 360)


def wrap_course(course: Floats) -> Floats:
    """Into [0, 360)."""
    course = course - 360 * np.floor(course / 360)
    # A hair west of north rounds up to 360.
    return np.maximum(course, 0.0) * (course < 360)


def course_of(east: Floats, north: Floats) -> Floats:
    """The course of a vector; NaN for no vector at all."""
    course = np.arctan2(east, north)
    course *= RADIAN
    course += 360.0 * (course < 0)
    course *= course < 360
    still = (east == 0) & (north == 0)
    return np.where(still, np.nan, course) if np.count_nonzero(still) else course


def short_way(lon: Floats, end_lon: Floats) -> Floats:
    """The change of longitude in (−180, 180]: between opposite meridians, eastward."""
    change = end_lon - lon
    # Knuth's two-sum recovers what the subtraction rounded off, which matters on short legs over 180°.
    taken = change - end_lon
    lost = (end_lon - (change - taken)) - (lon + taken)
    change = wrap_longitude(change)
    return change + 360 * (change == -180) + lost * (abs(change) < 180)
