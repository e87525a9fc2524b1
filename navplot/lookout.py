"""What a lookout works out: the horizon, the range of a light, a mark abeam, and another ship's closest approach.

Over such distances the sea is taken as a plane. A position or a velocity on it is a complex number, with north as
the real part and east as the imaginary one, so that dividing by a direction turns that direction to the north.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from navplot._core.angles import sin_cos, wrap_course
from navplot._core.arrays import Floats, checked, plain, positive, single
from navplot._core.diagnostics import no_effect, spelled, warn
from navplot._core.frames import Tabular, labelled_result
from navplot._core.limits import FASTEST_SHIP_KN
from navplot.errors import InputError, NoAnswerError

__all__ = ["Abeam", "Encounter", "Sighting", "abeam", "encounter", "horizon_nm", "luminous_range_nm", "sighting"]

_METRES_PER_FOOT = 0.3048
# Bowditch's 1.17 NM for the root of a height in feet.
HORIZON_FACTOR = 1.17 / math.sqrt(_METRES_PER_FOOT)
# Visibility is defined as the distance at which the air lets this share of the light through.
_TRANSMITTED = 0.05
# A light's nominal range is its range in this visibility.
_NOMINAL_VISIBILITY_NM = 10.0
# Enough halvings to bring any range down to its last digit.
_HALVINGS = 60
# A distance or a speed below this is only rounding.
_NOTHING = 1e-9
# A greater alteration is no way of passing, but a flight.
_GREATEST_ALTERATION = 150


def _vector(course: float, size: float) -> complex:
    sine, cosine = sin_cos(course)
    return size * complex(cosine, sine)


def _course(vector: complex) -> float:
    """Return the direction of a vector, or NaN if it has no length."""
    if abs(vector) <= _NOTHING:
        return math.nan
    return float(wrap_course(math.degrees(cmath.phase(vector))))


@labelled_result
def horizon_nm(height_m: Floats, *, factor: float = HORIZON_FACTOR) -> Floats:
    """Return the distance of the sea horizon, with ordinary refraction: `factor` times the root of `height_m`.

    A light rises at the sum of its own horizon and the observer's. Tables differ, with factors from 2.03 to 2.12.

    >>> round(horizon_nm(100 * 0.3048), 1)
    11.7
    """
    return plain(single(factor, "factor", 1.5, 3) * np.sqrt(checked(height_m, "height_m", 0)))


def _dimming(distance_nm: float, visibility_nm: float) -> float:
    """Return the logarithm of how much a light is weakened: by the square of the distance, and by the air."""
    return 2 * math.log(distance_nm) - math.log(_TRANSMITTED) * distance_nm / visibility_nm


def luminous_range_nm(nominal_nm: float, visibility_nm: float) -> float:
    """Return how far a light carries in a visibility of `visibility_nm`, by Allard's law.

    `nominal_nm` is its charted range, which holds in a visibility of 10 NM.

    >>> round(luminous_range_nm(20, 5.5), 1)
    12.7
    """
    nominal_nm = positive(nominal_nm, "the nominal range")
    visibility_nm = positive(visibility_nm, "the visibility")
    just_seen = _dimming(nominal_nm, _NOMINAL_VISIBILITY_NM)
    seen_nm = 0.0
    lost_nm = nominal_nm * max(1, visibility_nm / _NOMINAL_VISIBILITY_NM)
    for _ in range(_HALVINGS):
        middle_nm = (seen_nm + lost_nm) / 2
        if _dimming(middle_nm, visibility_nm) < just_seen:
            seen_nm = middle_nm
        else:
            lost_nm = middle_nm
    return lost_nm


@dataclass(frozen=True)
class Sighting(Tabular):
    """How far off a light or the land is first seen. What cannot be told from the given heights is None.

    `geographic_range_nm` is the sum of the observer's `horizon_nm` and the `object_horizon_nm`. `range_nm` is the
    lesser of that and the `luminous_range_nm`.
    """

    horizon_nm: float | None
    object_horizon_nm: float | None
    geographic_range_nm: float | None
    luminous_range_nm: float | None
    range_nm: float | None


def sighting(
    *,
    eye_m: float | None = None,
    height_m: float | None = None,
    nominal_range_nm: float | None = None,
    visibility_nm: float | None = None,
    factor: float = HORIZON_FACTOR,
) -> Sighting:
    """Return the ranges at which an object `height_m` above the water is seen from a height of eye of `eye_m`.

    For a light, give its `nominal_range_nm`, and the `visibility_nm` if that is not 10. `factor` is as in `horizon_nm`.

    >>> round(sighting(eye_m=4, height_m=36, nominal_range_nm=20).range_nm, 1)
    17.0
    """
    if eye_m is None and height_m is None and nominal_range_nm is None:
        raise InputError(f"give {spelled('eye_m')}, {spelled('height_m')} or {spelled('nominal_range_nm')}")
    own_nm = object_nm = geographic_nm = luminous_nm = range_nm = None
    if eye_m is not None:
        own_nm = horizon_nm(eye_m, factor=factor)
    if height_m is not None:
        object_nm = horizon_nm(height_m, factor=factor)
    if own_nm is not None and object_nm is not None:
        geographic_nm = own_nm + object_nm

    if nominal_range_nm is not None:
        if visibility_nm is None:
            visibility_nm = _NOMINAL_VISIBILITY_NM
        luminous_nm = luminous_range_nm(nominal_range_nm, visibility_nm)
        if geographic_nm is not None:
            range_nm = min(luminous_nm, geographic_nm)
    elif visibility_nm is not None:
        no_effect("visibility_nm", because=f"it goes with a light's {spelled('nominal_range_nm')}")
    return Sighting(own_nm, object_nm, geographic_nm, luminous_nm, range_nm)


@dataclass(frozen=True)
class Abeam(Tabular):
    """A mark when it is abeam: its `distance_nm`, on which `side`, and after what `run_nm`, negative if it is past.

    The side is "port" or "starboard", or "ahead" if the ship will run over the mark.
    """

    distance_nm: float
    side: str
    run_nm: float


def abeam(bearing: float, range_nm: float, heading: float, *, track: float | None = None) -> Abeam:
    """Return where a mark will be abeam, from its true `bearing` and `range_nm` now, and the ship's true `heading`.

    In a current the ship moves along a `track` of its own.

    >>> mark = abeam(30, 4, 0)
    >>> round(mark.distance_nm, 2), mark.side, round(mark.run_nm, 2)
    (2.0, 'starboard', 3.46)
    """
    # Seen from the ship, the real part is ahead and the imaginary part to starboard.
    heading = single(heading, "heading")
    mark = _vector(single(bearing, "bearing") - heading, single(range_nm, "range_nm", 0))
    if track is None:
        track = heading
    motion = _vector(single(track, "track") - heading, 1)
    if abs(motion.real) < _NOTHING:
        raise NoAnswerError("the ship makes no headway, so the mark does not come abeam")

    run_nm = mark.real / motion.real + 0.0  # Adding 0 turns −0 into 0.
    to_starboard_nm = mark.imag - run_nm * motion.imag
    if abs(to_starboard_nm) < _NOTHING:
        side = "ahead"
    elif to_starboard_nm < 0:
        side = "port"
    else:
        side = "starboard"
    return Abeam(abs(to_starboard_nm), side, run_nm)


@dataclass(frozen=True)
class Encounter(Tabular):
    """Another ship, seen at a `bearing` and a `range_nm` from ours, which makes `course` and `speed_kn`.

    She makes `target_course` and `target_speed_kn`, and on our radar `relative_course` and `relative_speed_kn`.
    She is nearest at `cpa_nm` on `cpa_bearing` after `time_to_cpa_h`, which is negative if that is past.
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
        """Return the nearest courses to starboard and to port that pass at `cpa_nm`, at our present speed.

        They are steered now, or when she has closed to `at_range_nm`. None is a side on which no course within
        150° does it. Which of them the Rules allow is for the officer of the watch to say.
        """
        cpa_nm = positive(cpa_nm, "the distance at which to pass")
        is_past_and_clear = self.time_to_cpa_h <= 0 and self.range_nm >= cpa_nm
        if self.cpa_nm >= cpa_nm or is_past_and_clear:
            return self.course, self.course
        her_position = self._position_at_range(at_range_nm)
        if cpa_nm >= abs(her_position):
            raise NoAnswerError(f"she is within {cpa_nm:g} NM already")

        # Each alteration counts clockwise, so one to port is a little under 360°.
        alterations = self._alterations_to_pass(her_position, cpa_nm)
        to_starboard = min((turn for turn in alterations if turn <= _GREATEST_ALTERATION), default=None)
        to_port = max((turn for turn in alterations if turn >= 360 - _GREATEST_ALTERATION), default=None)
        if to_starboard is None and to_port is None:
            raise NoAnswerError(
                f"at {self.speed_kn:g} kn no course opens it to {cpa_nm:g} NM; change speed, or act sooner"
            )
        return self._course_after(to_starboard), self._course_after(to_port)

    def _course_after(self, alteration: float | None) -> float | None:
        if alteration is None:
            return None
        return float(wrap_course(self.course + alteration))

    def _position_at_range(self, range_nm: float | None) -> complex:
        """Return where she lies from us when she has closed to that range; for None, where she lies now."""
        position = _vector(self.bearing, self.range_nm)
        if range_nm is None:
            return position
        if not self.cpa_nm <= single(range_nm, "at_range_nm") <= self.range_nm:
            raise NoAnswerError(
                f"she will not be at {range_nm:g} NM: she closes from {self.range_nm:g} to {self.cpa_nm:.2f}"
            )
        short_of_cpa_nm = math.sqrt(range_nm**2 - self.cpa_nm**2)
        return position + _vector(self.relative_course, self.time_to_cpa_h * self.relative_speed_kn - short_of_cpa_nm)

    def _alterations_to_pass(self, her_position: complex, cpa_nm: float) -> list[float]:
        """Return each alteration, clockwise, after which her relative track touches a circle of `cpa_nm` round us."""
        if not self.speed_kn:
            return []
        her_velocity = _vector(np.nan_to_num(self.target_course), self.target_speed_kn)
        toward_us = -her_position / abs(her_position)
        alterations = []
        for side in (1, -1):
            tangent = toward_us * cmath.rect(1, side * math.asin(cpa_nm / abs(her_position)))
            # Our velocity is hers less the relative one, so across the tangent it must equal hers.
            along_tangent = her_velocity / tangent
            our_speed_along_squared = self.speed_kn**2 - along_tangent.imag**2
            if our_speed_along_squared < 0:
                continue
            for sign in (1, -1):
                closing_kn = along_tangent.real + sign * math.sqrt(our_speed_along_squared)
                if closing_kn > _NOTHING:
                    alterations.append((_course(her_velocity - closing_kn * tangent) - self.course) % 360)
        return alterations


def _bow_crossing_nm(position: complex, relative_velocity: complex, course: float) -> float | None:
    """Return how far ahead a ship crosses the line of our course, or None if she never will."""
    bow = _vector(course, 1)
    from_bow = position / bow
    motion = relative_velocity / bow
    if abs(motion.imag) <= _NOTHING:
        return None
    hours = -from_bow.imag / motion.imag
    if hours < 0:
        return None
    return from_bow.real + hours * motion.real


def encounter(
    course: float,
    speed_kn: float,
    bearing: float,
    range_nm: float,
    *,
    earlier: tuple[float, float, float] | None = None,
    target: tuple[float, float] | None = None,
) -> Encounter:
    """Return the closest approach of a ship at a true `bearing` and `range_nm`, while we hold `course` and `speed_kn`.

    Give an `earlier` plot of her, as (bearing, range, hours ago); or the `target`'s own (course, speed).

    >>> meeting = encounter(0, 10, 45, 8, target=(270, 10))
    >>> round(meeting.cpa_nm, 6), round(60 * meeting.time_to_cpa_h)
    (0.0, 34)
    """
    course = float(wrap_course(single(course, "course")))
    speed_kn = single(speed_kn, "speed_kn", 0)
    our_velocity = _vector(course, speed_kn)
    position = _vector(single(bearing, "bearing"), positive(range_nm, "the range"))
    if earlier is not None and target is None:
        before = _vector(single(earlier[0], "the earlier bearing"), positive(earlier[1], "the earlier range"))
        relative = (position - before) / positive(earlier[2], "the time between the plots")
    elif target is not None and earlier is None:
        stated = _vector(single(target[0], "the target's course"), single(target[1], "the target's speed", 0))
        relative = stated - our_velocity
    else:
        raise InputError("give either an earlier bearing and range, or the other ship's course and speed")
    her_velocity = our_velocity + relative
    if abs(her_velocity) > FASTEST_SHIP_KN:
        warn(f"the other ship would be making {abs(her_velocity):.0f} kn; check the ranges and the time")

    # She is nearest when what is left of her position lies square to her relative motion.
    hours = 0.0
    if abs(relative) > _NOTHING:
        hours -= (position / relative).real
    closest = position + hours * relative
    return Encounter(
        course=course,
        speed_kn=speed_kn,
        bearing=float(wrap_course(bearing)),
        range_nm=float(range_nm),
        target_course=_course(her_velocity),
        target_speed_kn=abs(her_velocity),
        relative_course=_course(relative),
        relative_speed_kn=abs(relative),
        cpa_nm=abs(closest),
        cpa_bearing=_course(closest),
        time_to_cpa_h=hours,
        bow_crossing_nm=_bow_crossing_nm(position, relative, course),
    )
