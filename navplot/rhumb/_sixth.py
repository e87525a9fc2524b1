"""Problem 6: the legs of a given length that make a given change of longitude.

As the end slides along its meridian from pole to pole, the leg's length rises, falls, rises and
falls; for a large change of longitude the dip is missing. Between the turning points the length is
monotonic, so each stretch holds at most one answer, and a bracketed search cannot miss it. From very
near the equator, with about 99° of longitude, an ellipsoid's flattening adds one more rise and fall.

    length      southern crest                  northern crest
       │            ╭──╮                           ╭──╮
       │   ─────────┼──┼───────────────────────────┼──┼──   the distance: four answers
       │          ╭─╯  ╰────╮              ╭───────╯  ╰─
       │        ──╯         ╰──────╮ dip ╭─╯
       │                           ╰─────╯
       └────────┴──────────────┴──────────────┴─────────┴── step
              south          start          rising    north

The steps that part the stretches are called knots.
"""

from abc import ABC, abstractmethod

import numpy as np

from navplot._core.angles import DEGREE, RADIAN, course_of
from navplot._core.arrays import Floats
from navplot._core.roots import EPSILON, find_roots
from navplot.rhumb._methods import Exact, Method

USUAL_ANSWERS = 4
MOST_ANSWERS = 6
_LAST_LATITUDE = 90 - 1e-6
# A turning point is at the start if its step is smaller than these: in radians for the exact method, and in degrees
# for the textbook's. The length is flat to its last digit there.
_AT_THE_START = 1e-4
_AT_THE_START_DEGREES = 1e-5


def may_have_six(lat: Floats, dlon: Floats) -> Floats:
    """Return which questions lie in the window of the extra rise and fall, with room to spare at any flattening."""
    return (abs(lat) < 0.3) & (abs(abs(dlon) - 98) < 1.5)


class _Slide(ABC):
    """The end's place on its meridian, as a `step` north of a start that is mirrored into the north."""

    def __init__(self, method: Method) -> None:
        self.method = method
        self.meridian = method.meridian

    @abstractmethod
    def origin(self, lat: Floats) -> Floats:
        """Return the start, in the measure that steps are taken in."""

    @abstractmethod
    def length(self, step: Floats, origin: Floats, dlon: Floats) -> Floats:
        """Return the length, in NM, of the leg to that step."""

    @abstractmethod
    def knots(self, origin: Floats, dlon: Floats, distance_nm: Floats) -> list[Floats]:
        """Return ascending steps between which the length passes `distance_nm` at most once; for NaN, is monotonic."""

    @abstractmethod
    def leg(self, step: Floats, origin: Floats, dlon: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the dlat of the leg to that step, and the east and north parts of its course."""


class _IsometricSlide(_Slide):
    """For the exact method. Steps are in ψ, in which nothing crowds together at the poles."""

    def origin(self, lat: Floats) -> Floats:
        return self.meridian.isometric(lat)

    def length(self, step: Floats, origin: Floats, dlon: Floats) -> Floats:
        return self.meridian.mean_radius(origin, step) * np.sqrt(step * step + (dlon * DEGREE) ** 2)

    def leg(self, step: Floats, origin: Floats, dlon: Floats) -> tuple[Floats, Floats, Floats]:
        return self.meridian.latitude_change(origin, step), dlon * DEGREE, step

    def _slope(self, step: Floats, origin: Floats, turn_squared: Floats) -> Floats:
        """Return a value with the sign of d length / d step. The asinh tames its exponential growth."""
        ratio = self.meridian.mean_radius(origin, step) / self.meridian.parallel_at(origin + step)[0]
        return np.arcsinh(step - turn_squared * (ratio - 1) / step)

    def _last_to_rise(self, step: Floats, origin: Floats) -> Floats:
        """Return a value that is 0 at the poleward step where, as dlon grows, the length is last to stop rising."""
        radius, sin_lat = self.meridian.parallel_at(origin + step)
        return sin_lat - 3 * (1 - radius / self.meridian.mean_radius(origin, step)) / step

    def _rising_step(self, origin: Floats, turn_squared: Floats, north: Floats) -> Floats:
        """Return a step at which the length rises, if it does anywhere. That parts the dip from the northern crest."""
        # Mostly a guess will do. Otherwise the step lies between 0.001 and 4.
        rising = np.minimum(1.5, north)
        hard = np.flatnonzero(self._slope(rising, origin, turn_squared) <= 0)
        low = np.full(hard.size, 1e-3)
        high = np.minimum(4.0, north[hard])
        at_low = self._last_to_rise(low, origin[hard])
        at_high = self._last_to_rise(high, origin[hard])
        roots = find_roots(self._last_to_rise, (low, high), (at_low, at_high), (origin[hard],), 1e-7)
        rising[hard] = np.where(np.isnan(roots), np.where(at_low < 0, high, low), roots)
        return rising

    def knots(self, origin: Floats, dlon: Floats, distance_nm: Floats) -> list[Floats]:
        limit = self.meridian.isometric(np.float64(_LAST_LATITUDE))
        south = -limit - origin
        start = np.zeros_like(origin)
        north = limit - origin
        turn_squared = (dlon * DEGREE) ** 2
        rising = self._rising_step(origin, turn_squared, north)
        # The length is flat at a turning point, so half the digits place it well enough.
        tolerance = 2e-8 * np.clip(abs(dlon) * DEGREE, 1e-12, 1)

        # The slope's limit at the start, where the formula is 0/0. On the equator it is 0; the offset
        # keeps the search from being drawn to that root, where rounding hides the sign.
        at_start = -turn_squared * (self.meridian.parallel_at(origin)[1] / 2 + 1e-3) - 1e-300
        at_south, at_rising, at_north = (self._slope(step, origin, turn_squared) for step in (south, rising, north))

        def turning(
            bracket: tuple[Floats, Floats], slopes: tuple[Floats, Floats], way: int, otherwise: Floats
        ) -> Floats:
            """Return the crest (`way` 1) or the dip (−1) in a bracket; or `otherwise`, if none matters."""
            # It hides two answers only if the distance lies beyond the length at both ends.
            beyond = [way * (distance_nm / self.length(end, origin, dlon) - 1) for end in bracket]
            slopes = (np.where(np.minimum(*beyond) < -1e-9, np.nan, slopes[0]), slopes[1])
            step = find_roots(self._slope, bracket, slopes, (origin, turn_squared), tolerance)
            return np.where(np.isnan(step), otherwise, step * (abs(step) > 3 * tolerance))

        after_dip = np.where(at_rising > 0, rising, north)
        southern_crest = turning((south, start), (at_south, at_start), 1, south)
        dip = turning((start, rising), (at_start, at_rising), -1, after_dip)
        northern_crest = turning((rising, north), (np.maximum(at_rising, 0), at_north), 1, north)
        knots = [
            np.minimum(knot, north) for knot in (south, southern_crest, start, dip, after_dip, northern_crest, north)
        ]

        rippled = np.flatnonzero(may_have_six(origin * RADIAN, dlon))
        if rippled.size and self.meridian.eccentricity:
            knots.append(north.copy())
            sampled = self._sampled(south[rippled], north[rippled], origin[rippled], turn_squared[rippled])
            for knot, steps in zip(knots, sampled, strict=True):
                knot[rippled] = steps
        return knots

    def _sampled(self, south: Floats, north: Floats, origin: Floats, turn_squared: Floats) -> Floats:
        """Return eight knots: the ends, the start, and up to five turning points, where the slope changes sign."""
        # The samples are closest near the start, where the extra turns are, and reach nearly to the poles.
        steps = 0.1 * np.sinh(np.linspace(-5.8, 5.8, 300))
        slopes = np.array([self._slope(step + 0 * origin, origin, turn_squared) for step in steps])
        turns = np.diff(slopes > 0, axis=0)
        first = np.argsort(~turns, axis=0, kind="stable")[:5]
        columns = np.arange(origin.size)
        values = (slopes[first, columns], slopes[first + 1, columns])
        roots = find_roots(self._slope, (steps[first], steps[first + 1]), values, (origin, turn_squared), 1e-9)
        # Rounding hides the sign right beside the start, where the length is flat to its last digit anyway.
        roots = np.where(np.isnan(roots), north, roots * (abs(roots) > _AT_THE_START))
        return np.sort([south, 0 * origin, *roots, north], axis=0)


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
        # Every degree is sampled, and ever more finely within two of a pole.
        near_pole = 90 - np.geomspace(2, 90 - _LAST_LATITUDE, 24)
        lats = np.concatenate([-near_pole[::-1], np.arange(-87.0, 88), near_pole])
        steps = lats[:, None] - origin
        rises = np.diff([self.length(step, origin, dlon) for step in steps], axis=0) > 0
        turns = rises[1:] != rises[:-1]
        columns = np.arange(origin.size)
        knots = [steps[0], np.minimum(0.0, steps[-1]), steps[-1]]
        while turns.any():
            # The first turn that is left in each column lies within two samples.
            first = turns.argmax(axis=0)
            low = steps[first, columns]
            high = steps[first + 2, columns]
            sign = np.where(rises[first, columns], 1, -1)
            for _ in range(50):  # Ternary search.
                left = (2 * low + high) / 3
                right = (low + 2 * high) / 3
                beyond = sign * (self.length(right, origin, dlon) - self.length(left, origin, dlon)) > 0
                low = np.where(beyond, left, low)
                high = np.where(beyond, high, right)
            knots.append(np.where(turns[first, columns], low * (abs(low) > _AT_THE_START_DEGREES), steps[-1]))
            turns[first, columns] = False
        return list(np.sort(knots, axis=0))


def _prepare(
    method: Method, lat: Floats, dlon: Floats, distance_nm: Floats
) -> tuple[_Slide, Floats, list[Floats], list[Floats]]:
    """Return the slide for a method, the start in its measure, the knots, and the leg's length at each."""
    slide = _IsometricSlide(method) if isinstance(method, Exact) else _SampledSlide(method)
    # From a pole only the meridian leads anywhere.
    start = np.where(abs(lat) < 90, abs(lat), np.where((dlon == 0) & (abs(lat) == 90), 90 - 2e-14, np.nan))
    origin = slide.origin(start)
    knots = slide.knots(origin, dlon, distance_nm)
    return slide, origin, knots, [slide.length(knot, origin, dlon) for knot in knots]


def length_range(method: Method, lat: float, dlon: float) -> tuple[float, float]:
    """Return the lengths of the shortest and the longest leg that make this change of longitude."""
    with np.errstate(all="ignore"):
        lengths = _prepare(method, np.array([lat]), np.array([dlon]), np.nan)[3]
    return float(np.min(lengths)), float(np.max(lengths))


def answers(
    method: Method, lat: Floats, lon: Floats, distance_nm: Floats, dlon: Floats, *, most: int
) -> tuple[Floats, ...]:
    """Return the end_lat and the course of `most` answers in turn, with the smallest change of latitude first."""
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
    low = np.array(knots[:-1])
    high = np.array(knots[1:])
    at_low = np.array(misses[:-1])
    at_high = np.array(misses[1:])
    roots = find_roots(miss, (low, high), (at_low, at_high), (origin, dlon, distance_nm), tolerance)
    roots = np.where((at_high == 0) & (high > low), high, roots)

    rows, columns = np.nonzero(~np.isnan(roots))
    change, east, north = slide.leg(roots[rows, columns], origin[columns], dlon[columns])
    hemisphere = np.where(lat[columns] < 0, -1.0, 1.0)
    dlat, course = np.full((2, max(len(roots), most), lat.size), np.nan)
    dlat[rows, columns] = hemisphere * change
    course[rows, columns] = course_of(east, hemisphere * north)
    # Of two mirror images, the northern comes first.
    order = np.argsort(abs(dlat) * np.where(dlat > 0, 1 - 1e-9, 1), axis=0)[:most]
    end_lat = lat + np.take_along_axis(dlat, order, 0)
    course = np.take_along_axis(course, order, 0)
    return tuple(field.reshape(shape) for pair in zip(end_lat, course, strict=True) for field in pair)
