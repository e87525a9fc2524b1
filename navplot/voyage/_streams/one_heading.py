"""Finding the one heading that sails a leg through changing streams.

On a plane, the streams up to a time T carry the boat by S(T), and she must cover the rest through the water:
|D − S(T)| = vT. Within one stream that is a quadratic in T. On the Earth each hour is a rhumb line, so the answer
is sailed exactly, and D is corrected by what it misses.

Positions and velocities are complex numbers, north + i·east.
"""

import cmath
import math
from typing import NamedTuple, TypeAlias

import numpy as np

from navplot import rhumb
from navplot._core.angles import wrap_course
from navplot._core.arrays import Floats
from navplot._core.diagnostics import warn
from navplot._core.instants import HOUR_S
from navplot.errors import NoAnswerError
from navplot.voyage._streams.streams import Streams, TimeWording

# A complex number, or an array of them.
Vectors: TypeAlias = Floats
# Each correction leaves about a hundredth of the miss, so a few are enough.
_MOST_CORRECTIONS = 12
_CLOSE_ENOUGH_NM = 1e-6
# She arrives within a stream if she is no later than this, which is only rounding.
_ROUNDING_H = 1e-9


class Sailed(NamedTuple):
    """A leg as it is sailed on one `heading`, which is that of the way through the water.

    `hours` and `tides` are the duration and the velocity of each stream met. `lat` and `lon` are the start, and
    where she is at the end of each.
    """

    heading: float
    hours: Floats
    tides: Vectors
    lat: Floats
    lon: Floats


def vector(course: Floats, size: Floats) -> Vectors:
    """Return a size in a direction. Slack water has no direction, which is taken as north."""
    return size * np.exp(1j * np.radians(np.nan_to_num(course)))


def streams_from(streams: Streams, start_s: float, time_text: TimeWording) -> tuple[Floats, Vectors]:
    """Return the hours and the velocity of each stream from that time on. The first may be cut short."""
    if start_s < streams.time_s[0] - 1:  # A second is only rounding.
        raise NoAnswerError(
            f"the streams begin at {time_text(streams.time_s[0])}, after {time_text(start_s)}; add earlier ones"
        )
    hours = np.diff(np.maximum(streams.time_s, start_s)) / HOUR_S
    still_to_come = hours > 0
    return hours[still_to_come], vector(streams.set, streams.drift_kn)[still_to_come]


def _solved_on_the_plane(goal: complex, speed_kn: float, hours: Floats, tides: Vectors) -> tuple[float, complex] | None:
    """Return the first hour at which she can be at the goal, and her way through the water; None if there is none."""
    elapsed_h = 0.0
    # What is left of the goal once the streams so far have carried her.
    rest = goal
    for duration_h, tide in zip(hours.tolist(), tides.tolist(), strict=True):
        # After t hours of this stream, |rest − tide·t| = speed·(elapsed + t), or a·t² − 2b·t + c = 0.
        a = abs(tide) ** 2 - speed_kn**2
        b = (rest * tide.conjugate()).real + speed_kn**2 * elapsed_h
        c = abs(rest) ** 2 - (speed_kn * elapsed_h) ** 2
        discriminant = b * b - a * c
        if discriminant >= 0 and b + math.sqrt(discriminant) > 0:
            more_h = c / (b + math.sqrt(discriminant))  # The lesser root, in the form that holds for a = 0 too.
            if more_h <= duration_h + _ROUNDING_H:
                return elapsed_h + more_h, rest - tide * more_h
        elapsed_h += duration_h
        rest -= tide * duration_h
    return None


def _streams_end_too_soon(goal: complex, speed_kn: float, hours: Floats, tides: Vectors, end: str) -> NoAnswerError:
    short_nm = abs(goal - hours @ tides) - speed_kn * hours.sum()
    if hours.size and short_nm >= abs(goal):
        return NoAnswerError(
            f"at {speed_kn:g} kn the tide cannot be stemmed: when the streams end at {end}, she is no nearer"
        )
    return NoAnswerError(f"the streams end at {end}, with {short_nm:.1f} NM still to go; add later ones")


def _ground_track(leg: rhumb.Leg, steps: Vectors) -> list[tuple[float, float]]:
    """Return the leg's start, and the position after each of these steps over the ground."""
    positions = [(leg.start_lat, leg.start_lon)]
    for step in steps.tolist():
        moved = rhumb.destination(*positions[-1], math.degrees(cmath.phase(step)), abs(step), earth=leg.earth)
        positions.append((moved.end_lat, moved.end_lon))
    return positions


def sail_one_heading(
    leg: rhumb.Leg, speed_kn: float, start_s: float, streams: Streams, time_text: TimeWording
) -> Sailed:
    """Return how a leg is sailed at that speed through the water, or raise `NoAnswerError` if the streams end first."""
    hours, tides = streams_from(streams, start_s, time_text)
    goal = complex(vector(leg.course, leg.distance_nm))
    for _ in range(_MOST_CORRECTIONS):
        solution = _solved_on_the_plane(goal, speed_kn, hours, tides)
        if solution is None:
            raise _streams_end_too_soon(goal, speed_kn, hours, tides, time_text(streams.time_s[-1]))
        passage_h, through_water = solution
        hours_in_each = np.diff(np.minimum(np.cumsum(hours), passage_h), prepend=0)
        is_met = hours_in_each > 0
        velocity = cmath.rect(speed_kn, cmath.phase(through_water))
        if is_met.sum() < 2:  # In one stream she keeps to the rhumb line, and there is nothing to correct.
            positions = [(leg.start_lat, leg.start_lon), (leg.end_lat, leg.end_lon)]
            break
        positions = _ground_track(leg, (velocity + tides[is_met]) * hours_in_each[is_met])
        miss = rhumb.between(*positions[-1], leg.end_lat, leg.end_lon, earth=leg.earth)
        if not miss.distance_nm > _CLOSE_ENOUGH_NM:
            break
        goal += complex(vector(miss.course, miss.distance_nm))
    heading = float(wrap_course(math.degrees(cmath.phase(velocity))))
    lat, lon = np.transpose(positions)
    return Sailed(heading, hours_in_each[is_met], tides[is_met], lat, lon)


def warn_if_set_back(sailed: Sailed, course: float, speed_kn: float, start_s: float, time_text: TimeWording) -> None:
    """Warn if in any stream the boat loses ground along the leg's course."""
    over_ground = vector(sailed.heading, speed_kn) + sailed.tides
    loses_ground = (over_ground * vector(-course, 1)).real < 0
    if loses_ground.any():
        from_s = start_s + HOUR_S * sailed.hours[: loses_ground.argmax()].sum()
        warn(
            f"from {time_text(from_s)} the tide cannot be stemmed, and she loses ground for "
            f"{sailed.hours[loses_ground].sum():.1f} h"
        )
