"""Problem 6: the legs of a given length that make a given change of longitude.

As the end slides along its meridian from pole to pole, the leg's length rises, falls, rises and
falls; for a large change of longitude the dip is missing. Between the turning points the length is
monotonic, so each stretch holds at most one answer, and a bracketed search cannot miss it. From very
near the equator, with about 99° of longitude, an ellipsoid's flattening adds one more rise and fall.
"""

from abc import ABC, abstractmethod

import numpy as np

from navplot._core.angles import DEGREE, RADIAN, course_of
from navplot._core.arrays import Floats
from navplot._core.roots import EPSILON, find_roots
from navplot.rhumb._methods import Exact, Method

USUAL_ANSWERS, MOST_ANSWERS = 4, 6
_LAST_LATITUDE = 90 - 1e-6


def may_have_six(lat: Floats, dlon: Floats) -> Floats:
    """The window of the extra rise and fall, with room to spare at the greatest flattening."""
    return (abs(lat) < 0.3) & (abs(abs(dlon) - 98) < 1.5)


class _Slide(ABC):
    """The end's place on its meridian, as a `step` north of a start that is mirrored into the north."""

    def __init__(self, method: Method) -> None:
        self.method = method
        self.meridian = method.meridian

    @abstractmethod
    def origin(self, lat: Floats) -> Floats:
        """The start, in the measure that steps are taken in."""

    @abstractmethod
    def length(self, step: Floats, origin: Floats, dlon: Floats) -> Floats: ...

    @abstractmethod
    def knots(self, origin: Floats, dlon: Floats, distance_nm: Floats) -> list[Floats]:
        """Ascending steps between which the length passes `distance_nm` at most once; for NaN, is monotonic."""

    @abstractmethod
    def leg(self, step: Floats, origin: Floats, dlon: Floats) -> tuple[Floats, Floats, Floats]:
        """dlat, and the east and north parts of the course."""


class _IsometricSlide(_Slide):
    """For the exact method. Steps are in ψ, in which nothing crowds together at the poles."""

    def origin(self, lat: Floats) -> Floats:
        return self.meridian.isometric(lat)

    def length(self, step: Floats, origin: Floats, dlon: Floats) -> Floats:
        return self.meridian.mean_radius(origin, step) * np.sqrt(step * step + (dlon * DEGREE) ** 2)

    def leg(self, step: Floats, origin: Floats, dlon: Floats) -> tuple[Floats, Floats, Floats]:
        return self.meridian.latitude_change(origin, step), dlon * DEGREE, step

    def _slope(self, step: Floats, origin: Floats, turn_squared: Floats) -> Floats:
        """Has the sign of d length / d step; the asinh tames its exponential growth."""
        ratio = self.meridian.mean_radius(origin, step) / self.meridian.parallel_at(origin + step)[0]
        return np.arcsinh(step - turn_squared * (ratio - 1) / step)

    def _last_to_rise(self, step: Floats, origin: Floats) -> Floats:
        """Zero at the poleward step where the length still rises when, as dlon grows, it falls at all others."""
        radius, sin_lat = self.meridian.parallel_at(origin + step)
        return sin_lat - 3 * (1 - radius / self.meridian.mean_radius(origin, step)) / step

    def knots(self, origin: Floats, dlon: Floats, distance_nm: Floats) -> list[Floats]:
        limit = self.meridian.isometric(np.float64(_LAST_LATITUDE))
        south, start, north = -limit - origin, np.zeros_like(origin), limit - origin
        turn_squared = (dlon * DEGREE) ** 2
        arguments = (origin, turn_squared)
        # The length is flat at a turning point, so half the digits place it well enough.
        tolerance = 2e-8 * np.clip(abs(dlon) * DEGREE, 1e-12, 1)

        # A step at which the length rises parts the dip from the northern crest. Mostly a guess will do.
        rising = np.minimum(1.5, north)
        hard = np.flatnonzero(self._slope(rising, *arguments) <= 0)
        ends = (np.full(hard.size, 1e-3), np.minimum(4.0, north[hard]))
        values = (self._last_to_rise(ends[0], origin[hard]), self._last_to_rise(ends[1], origin[hard]))
        found = find_roots(self._last_to_rise, ends, values, (origin[hard],), 1e-7)
        rising[hard] = np.where(np.isnan(found), np.where(values[0] < 0, ends[1], ends[0]), found)

        # The slope's limit at the start, where the formula is 0/0. On the equator it is 0; the offset
        # keeps the search from being drawn to that root, where rounding hides the sign.
        at_start = -turn_squared * (self.meridian.parallel_at(origin)[1] / 2 + 1e-3) - 1e-300
        at_south, at_rising, at_north = (self._slope(step, *arguments) for step in (south, rising, north))

        def turning(
            bracket: tuple[Floats, Floats], values: tuple[Floats, Floats], way: int, otherwise: Floats
        ) -> Floats:
            # A crest (way 1) or dip (−1) hides two answers only if the distance lies beyond the length at both ends.
            beyond = [way * (distance_nm / self.length(end, origin, dlon) - 1) for end in bracket]
            values = (np.where(np.minimum(*beyond) < -1e-9, np.nan, values[0]), values[1])
            step = find_roots(self._slope, bracket, values, arguments, tolerance)
            return np.where(np.isnan(step), otherwise, step * (abs(step) > 3 * tolerance))

        after_dip = np.where(at_rising > 0, rising, north)
        knots = [
            south,
            turning((south, start), (at_south, at_start), 1, south),
            start,
            turning((start, rising), (at_start, at_rising), -1, after_dip),
            after_dip,
            turning((rising, north), (np.maximum(at_rising, 0), at_north), 1, north),
            north,
        ]
        knots = [np.minimum(knot, north) for knot in knots]
        rippled = np.flatnonzero(may_have_six(origin * RADIAN, dlon))
        if rippled.size and self.meridian.eccentricity:
            knots += [north.copy()]
            for knot, found in zip(
                knots,
                self._sampled(south[rippled], north[rippled], origin[rippled], turn_squared[rippled]),
                strict=True,
            ):
                knot[rippled] = found
        return knots

    def _sampled(self, south: Floats, north: Floats, origin: Floats, turn_squared: Floats) -> Floats:
        """Eight knots: the ends, the start, and up to five turning points, found where the slope changes sign."""
        steps = 0.1 * np.sinh(np.linspace(-5.8, 5.8, 300))
        slopes = np.array([self._slope(step + 0 * origin, origin, turn_squared) for step in steps])
        turns = np.diff(slopes > 0, axis=0)
        first, columns = np.argsort(~turns, axis=0, kind="stable")[:5], np.arange(origin.size)
        values = (slopes[first, columns], slopes[first + 1, columns])
        found = find_roots(self._slope, (steps[first], steps[first + 1]), values, (origin, turn_squared), 1e-9)
        # Rounding hides the sign right beside the start, where the length is flat to its last digit anyway.
        found = np.where(np.isnan(found), north, found * (abs(found) > 1e-4))
        return np.sort([south, 0 * origin, *found, north], axis=0)


class _SampledSlide(_Slide):
    """For the textbook methods, whose turning points are found by sampling. Steps are degrees."""

    def origin(self, lat: Floats) -> Floats:
        return lat

    def leg(self, step: Floats, origin: Floats, dlon: Floats) -> tuple[Floats, Floats, Floats]:
        north, east = self.method.smooth_degrees(origin, origin + step)
        return step, dlon * east, step * north

    def length(self, step: Floats, origin: Floats, dlon: Floats) -> Floats:
        return np.hypot(*self.leg(step, origin, dlon)[1:])

    def knots(self, origin: Floats, dlon: Floats, distance_nm: Floats) -> list[Floats]:
        near_pole = 90 - np.geomspace(2, 90 - _LAST_LATITUDE, 24)
        lats = np.concatenate([-near_pole[::-1], np.arange(-87.0, 88), near_pole])
        steps = lats[:, None] - origin
        rises = np.diff([self.length(step, origin, dlon) for step in steps], axis=0) > 0
        turns, columns = rises[1:] != rises[:-1], np.arange(origin.size)
        knots = [steps[0], np.minimum(0.0, steps[-1]), steps[-1]]
        while turns.any():
            first = turns.argmax(axis=0)
            low, high = steps[first, columns], steps[first + 2, columns]
            sign = np.where(rises[first, columns], 1, -1)
            for _ in range(50):  # Ternary search.
                left, right = (2 * low + high) / 3, (low + 2 * high) / 3
                beyond = sign * (self.length(right, origin, dlon) - self.length(left, origin, dlon)) > 0
                low, high = np.where(beyond, left, low), np.where(beyond, high, right)
            knots.append(np.where(turns[first, columns], low * (abs(low) > 1e-5), steps[-1]))
            turns[first, columns] = False
        return list(np.sort(knots, axis=0))


def _prepare(
    method: Method, lat: Floats, dlon: Floats, distance_nm: Floats
) -> tuple[_Slide, Floats, list[Floats], list[Floats]]:
    slide = _IsometricSlide(method) if isinstance(method, Exact) else _SampledSlide(method)
    # From a pole only the meridian leads anywhere.
    start = np.where(abs(lat) < 90, abs(lat), np.where((dlon == 0) & (abs(lat) == 90), 90 - 2e-14, np.nan))
    origin = slide.origin(start)
    knots = slide.knots(origin, dlon, distance_nm)
    return slide, origin, knots, [slide.length(knot, origin, dlon) for knot in knots]


def length_range(method: Method, lat: float, dlon: float) -> tuple[float, float]:
    """The shortest and the longest leg that make this change of longitude."""
    with np.errstate(all="ignore"):
        lengths = _prepare(method, np.array([lat]), np.array([dlon]), np.nan)[3]
    return float(np.min(lengths)), float(np.max(lengths))


def answers(
    method: Method, lat: Floats, lon: Floats, distance_nm: Floats, dlon: Floats, *, most: int
) -> tuple[Floats, ...]:
    """end_lat and course of each answer in turn, the smallest change of latitude first. `most` is how many to give."""
    shape = np.shape(lat)
    lat, distance_nm, dlon = np.atleast_1d(lat + 0 * lon, distance_nm, dlon)
    slide, origin, knots, lengths = _prepare(method, lat, dlon, distance_nm)

    def miss(step: Floats, origin: Floats, dlon: Floats, distance_nm: Floats) -> Floats:
        return slide.length(step, origin, dlon) - distance_nm

    # A length that only touches the distance at a knot is one answer, not two or none.
    misses = [length - distance_nm for length in lengths]
    misses = [value * (abs(value) > 4 * EPSILON * distance_nm) for value in misses]
    tolerance = EPSILON / 4 * np.minimum(distance_nm / slide.meridian.radius_nm, 1)
    # One search over every stretch at once: a row for each.
    (low, high), (at_low, at_high) = ((np.array(values[:-1]), np.array(values[1:])) for values in (knots, misses))
    found = find_roots(miss, (low, high), (at_low, at_high), (origin, dlon, distance_nm), tolerance)
    found = np.where((at_high == 0) & (high > low), high, found)

    rows, columns = np.nonzero(~np.isnan(found))
    change, east, north = slide.leg(found[rows, columns], origin[columns], dlon[columns])
    hemisphere = np.where(lat[columns] < 0, -1.0, 1.0)
    dlat, course = np.full((2, max(len(found), most), lat.size), np.nan)
    dlat[rows, columns], course[rows, columns] = hemisphere * change, course_of(east, hemisphere * north)
    # Of two mirror images, the northern comes first.
    order = np.argsort(abs(dlat) * np.where(dlat > 0, 1 - 1e-9, 1), axis=0)[:most]
    end_lat, course = lat + np.take_along_axis(dlat, order, 0), np.take_along_axis(course, order, 0)
    return tuple(field.reshape(shape) for pair in zip(end_lat, course, strict=True) for field in pair)
