"""What a lookout works out: the horizon, the range of a light, a mark abeam, and another ship's closest approach.

Over such distances the sea is taken as a plane.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from navplot._core.angles import sin_cos, wrap_course
from navplot._core.arrays import Floats, checked, plain, positive, single
from navplot._core.frames import Tabular, labelled_result
from navplot._core.messages import warn
from navplot.errors import InputError, NoAnswerError

__all__ = ["Abeam", "Encounter", "abeam", "encounter", "horizon_nm", "luminous_range_nm"]

# Bowditch's 1.17 NM for the root of a height in feet.
HORIZON_FACTOR = 1.17 / math.sqrt(0.3048)
# Visibility is the distance at which the air lets this share of the light through.
_TRANSMITTED = 0.05
_NOMINAL_VISIBILITY_NM = 10.0
_FASTEST_SHIP_KN = 60.0


def _vector(course: float, size: float) -> complex:
    """North is the real part."""
    sine, cosine = sin_cos(course)
    return size * complex(cosine, sine)


def _course(vector: complex) -> float:
    return float(wrap_course(math.degrees(cmath.phase(vector)))) if abs(vector) > 1e-9 else math.nan


@labelled_result
def horizon_nm(height_m: Floats, *, factor: float = HORIZON_FACTOR) -> Floats:
    """The distance of the sea horizon, with ordinary refraction: `factor` times the root of the height.

    A light rises at the sum of its own horizon and the observer's. Tables differ, with factors from 2.03 to 2.12.

    >>> round(horizon_nm(100 * 0.3048), 1)
    11.7
    """
    return plain(single(factor, "factor", 1.5, 3) * np.sqrt(checked(height_m, "height_m", 0)))


def luminous_range_nm(nominal_nm: float, visibility_nm: float) -> float:
    """How far a light carries in that visibility, by Allard's law. Its nominal range is that for 10 NM.

    >>> round(luminous_range_nm(20, 5.5), 1)
    12.7
    """

    def dimming(distance_nm: float, visibility_nm: float) -> float:
        return 2 * math.log(distance_nm) - math.log(_TRANSMITTED) * distance_nm / visibility_nm

    limit, visibility_nm = (
        dimming(positive(nominal_nm, "the nominal range"), _NOMINAL_VISIBILITY_NM),
        positive(visibility_nm, "the visibility"),
    )
    low, high = 0.0, nominal_nm * max(1, visibility_nm / _NOMINAL_VISIBILITY_NM)
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if dimming(middle, visibility_nm) < limit else (low, middle)
    return high


@dataclass(frozen=True)
class Abeam(Tabular):
    """A mark when it is abeam: how far off, on which `side`, and after what run. A negative run is already past."""

    distance_nm: float
    side: str
    run_nm: float


def abeam(bearing: float, range_nm: float, heading: float, *, track: float | None = None) -> Abeam:
    """From the mark's true bearing and its range now. In a current the ship moves along a `track` of its own.

    >>> found = abeam(30, 4, 0)
    >>> round(found.distance_nm, 2), found.side, round(found.run_nm, 2)
    (2.0, 'starboard', 3.46)
    """
    heading = single(heading, "heading")
    mark = _vector(single(bearing, "bearing") - heading, single(range_nm, "range_nm", 0))
    way = _vector(0 if track is None else single(track, "track") - heading, 1)
    if abs(way.real) < 1e-9:
        raise NoAnswerError("the ship makes no headway, so the mark does not come abeam")
    run_nm = mark.real / way.real
    off = mark.imag - run_nm * way.imag
    return Abeam(abs(off), "ahead" if abs(off) < 1e-9 else "port" if off < 0 else "starboard", run_nm + 0.0)


@dataclass(frozen=True)
class Encounter(Tabular):
    """Another ship, from ours. Hours count from when she had this `bearing` and `range_nm`, and are negative if past.

    `bow_crossing_nm` is how far ahead she crosses our heading, negative astern, and None if she will not.
    A direction is NaN where its speed is 0.
    """

    course: float
    speed_kn: float
    bearing: float
    range_nm: float
    target_course: float
    target_speed_kn: float
    relative_course: float
    relative_speed_kn: float
    cpa_nm: float
    cpa_bearing: float
    time_to_cpa_h: float
    bow_crossing_nm: float | None

    def opening_courses(self, cpa_nm: float, *, at_range_nm: float | None = None) -> tuple[float | None, float | None]:
        """The least alterations, to starboard and to port, that pass at `cpa_nm` at our present speed.

        They are made now, or when she has closed to `at_range_nm`. None is a side on which no course within
        150° does it. Which of them the Rules allow is for the officer of the watch to say.
        """
        cpa_nm, place = positive(cpa_nm, "the distance at which to pass"), _vector(self.bearing, self.range_nm)
        if self.cpa_nm >= cpa_nm or (self.time_to_cpa_h <= 0 and self.range_nm >= cpa_nm):
            return self.course, self.course
        if at_range_nm is not None:
            if not self.cpa_nm <= single(at_range_nm, "at_range_nm") <= self.range_nm:
                raise NoAnswerError(
                    f"she will not be at {at_range_nm:g} NM: she closes from {self.range_nm:g} to {self.cpa_nm:.2f}"
                )
            short_nm = math.sqrt(at_range_nm**2 - self.cpa_nm**2)
            place += _vector(self.relative_course, self.time_to_cpa_h * self.relative_speed_kn - short_nm)
        if cpa_nm >= abs(place):
            raise NoAnswerError(f"she is within {cpa_nm:g} NM already")
        target, turns = _vector(np.nan_to_num(self.target_course), self.target_speed_kn), []
        for side in (1, -1):
            # Her relative track must touch the circle, and our way is hers less that.
            tangent = -place / abs(place) * cmath.rect(1, side * math.asin(cpa_nm / abs(place)))
            seen = target / tangent
            if (spare := self.speed_kn**2 - seen.imag**2) >= 0 and self.speed_kn:
                closing = (seen.real + sign * math.sqrt(spare) for sign in (1, -1))
                turns += [(_course(target - rate * tangent) - self.course) % 360 for rate in closing if rate > 1e-9]
        starboard, port = (
            min((turn for turn in turns if turn <= 150), default=None),
            max((turn for turn in turns if turn >= 210), default=None),
        )
        if starboard is None and port is None:
            raise NoAnswerError(
                f"at {self.speed_kn:g} kn no course opens it to {cpa_nm:g} NM; change speed, or act sooner"
            )
        return (
            None if starboard is None else float(wrap_course(self.course + starboard)),
            None if port is None else float(wrap_course(self.course + port)),
        )


def encounter(
    course: float,
    speed_kn: float,
    bearing: float,
    range_nm: float,
    *,
    earlier: tuple[float, float, float] | None = None,
    target: tuple[float, float] | None = None,
) -> Encounter:
    """The closest point of approach of a ship with that true bearing and range, while both hold on.

    Give an `earlier` plot of her, as (bearing, range, hours ago); or the `target`'s own (course, speed).

    >>> found = encounter(0, 10, 45, 8, target=(270, 10))
    >>> round(found.cpa_nm, 6), round(60 * found.time_to_cpa_h)
    (0.0, 34)
    """
    course, speed_kn = float(wrap_course(single(course, "course"))), single(speed_kn, "speed_kn", 0)
    own, place = _vector(course, speed_kn), _vector(single(bearing, "bearing"), positive(range_nm, "the range"))
    if earlier is not None and target is None:
        before = _vector(single(earlier[0], "the earlier bearing"), positive(earlier[1], "the earlier range"))
        relative = (place - before) / positive(earlier[2], "the time between the plots")
    elif target is not None and earlier is None:
        relative = _vector(single(target[0], "the target's course"), single(target[1], "the target's speed", 0)) - own
    else:
        raise InputError("give either an earlier bearing and range, or the other ship's course and speed")
    if abs(own + relative) > _FASTEST_SHIP_KN:
        warn(f"the other ship would be making {abs(own + relative):.0f} kn; check the ranges and the time")
    hours = -(place / relative).real if abs(relative) > 1e-9 else 0.0
    closest, ahead, drift = place + hours * relative, place / _vector(course, 1), relative / _vector(course, 1)
    crosses = -ahead.imag / drift.imag if abs(drift.imag) > 1e-9 else -1.0
    return Encounter(
        course,
        speed_kn,
        float(wrap_course(bearing)),
        float(range_nm),
        _course(own + relative),
        abs(own + relative),
        _course(relative),
        abs(relative),
        abs(closest),
        _course(closest),
        hours + 0.0,
        ahead.real + crosses * drift.real if crosses >= 0 else None,
    )
