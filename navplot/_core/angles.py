"""Trigonometry in degrees, exact at the cardinal points.

Sines come from a half-angle tangent, which is quick to compute and never gives a sine above 1.
"""

import math

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.elementary import small_tan

# Multiply by RADIAN for degrees, and by DEGREE for radians.
RADIAN = 180 / math.pi
DEGREE = math.pi / 180


def sine(angle: Floats) -> Floats:
    """Return the sine of an angle within ±90°, as 2t / (1 + t²) where t is the tangent of half of it."""
    tangent = small_tan(angle * (DEGREE / 2))
    secant_squared = tangent * tangent
    secant_squared += 1
    tangent += tangent
    tangent /= secant_squared
    return tangent


def cos_latitude(lat: Floats) -> Floats:
    """Return the cosine of a latitude. It goes through the colatitude, which keeps every digit near a pole."""
    return sine(90 - abs(lat))


def sin_cos(angle: Floats) -> tuple[Floats, Floats]:
    """Return the sine and the cosine of any angle, to full relative precision even beside a cardinal point."""
    angle = wrap_longitude(angle)
    size = abs(angle)
    return np.copysign(sine(np.minimum(size, 180 - size)), angle), sine(90 - size)


def wrap_longitude(lon: Floats) -> Floats:
    """Return a longitude in [−180, 180], without rounding."""
    return lon - 360 * np.rint(lon / 360)


def wrap_course(course: Floats) -> Floats:
    """Return a course in [0, 360)."""
    course = course - 360 * np.floor(course / 360)
    # A hair west of north rounds up to 360.
    return np.maximum(course, 0.0) * (course < 360)


def course_of(east: Floats, north: Floats) -> Floats:
    """Return the course of a vector, in [0, 360); NaN for no vector at all."""
    with np.errstate(all="ignore"):
        course = np.arctan(np.divide(east, north))  # Twice as quick as arctan2.
    course *= RADIAN
    course += 90 - np.copysign(90.0, north)  # Half a turn more if it points south.
    course += 360.0 * (course < 0)
    course *= course < 360
    return course


def short_way(lon: Floats, end_lon: Floats) -> Floats:
    """Return the change of longitude, in (−180, 180]. Between opposite meridians it is eastward."""
    change = end_lon - lon
    # Knuth's two-sum recovers what the subtraction rounded off, which matters on short legs over 180°.
    taken = change - end_lon
    lost = (end_lon - (change - taken)) - (lon + taken)
    change = wrap_longitude(change)
    opposite = abs(change) == 180
    if np.count_nonzero(opposite):
        return np.where(opposite, 180.0, change + lost)[()]
    return change + lost
