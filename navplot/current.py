"""The current triangle: way through the water + current = way over the ground.

Set is where the water goes to. Leeway is positive to starboard: the boat moves along heading + leeway.
"""

import math
from dataclasses import dataclass

from navplot._core.angles import course_of, sin_cos, wrap_course
from navplot._core.arrays import single
from navplot._core.frames import Tabular
from navplot._core.limits import FASTEST_KN
from navplot.errors import InputError, NoAnswerError
from navplot.notation import format_course

__all__ = ["Triangle", "solve"]


@dataclass(frozen=True)
class Triangle(Tabular):
    """A solved triangle, whose parts are as in `solve`. A direction is NaN where its speed is 0."""

    heading: float
    speed_kn: float
    set: float
    drift_kn: float
    track: float
    speed_made_good_kn: float
    leeway: float = 0.0


# What is less than this share of a speed, or of its square, is only rounding.
_ROUNDING = 1e-14
_DIRECTIONS = ("heading", "set", "track")


def _sum(course: float, speed: float, other_course: float, other_speed: float) -> tuple[float, float]:
    """Return the direction and the size of the sum of two velocities. If they cancel, it has no direction."""
    sine, cosine = sin_cos(course)
    other_sine, other_cosine = sin_cos(other_course)
    east = speed * sine + other_speed * other_sine
    north = speed * cosine + other_speed * other_cosine
    size = math.hypot(east, north)
    if size <= _ROUNDING * abs(speed):
        return math.nan, 0.0
    return float(course_of(east, north)), size


def _headings(track: float, speed: float, set: float, drift: float, leeway: float) -> tuple[Triangle, ...]:
    """Return the triangles that keep a track, the faster first.

    The boat spends part of her speed on cancelling the current across the track. The rest points along it, ahead or,
    in a fair current that is stronger than she is, astern.
    """
    sine, cosine = sin_cos(set - track)
    across = drift * float(sine)
    along = drift * float(cosine)
    rest_squared = speed**2 - across**2
    if rest_squared < -_ROUNDING * speed**2:
        needed = abs(across) if along > 0 else drift
        raise NoAnswerError(
            f"the current is too strong: it sets {abs(across):.2f} kn across track {format_course(track)}, "
            f"and you make only {speed:g} kn; you need more than {needed:.2f} kn"
        )
    speeds_along = [0.0]
    if rest_squared > _ROUNDING * speed**2:
        speeds_along = [math.sqrt(rest_squared), -math.sqrt(rest_squared)]

    triangles = []
    for own_along in speeds_along:
        made_good = along + own_along
        if made_good > 1e-12 * drift:  # Less is only the rounding of a ship that stands still.
            heading = float(wrap_course(track + course_of(-across, own_along) - leeway))
            triangles.append(Triangle(heading, speed, set, drift, track, made_good, leeway))
    if not triangles:
        raise NoAnswerError(
            f"the current is too strong: at {speed:g} kn you make no way along track {format_course(track)}; "
            f"you need more than {drift:g} kn"
        )
    return tuple(triangles)


def _checked_parts(stated: dict[str, float | None]) -> dict[str, float]:
    """Return the parts that are given, with directions in [0, 360)."""
    parts = {}
    for name, value in stated.items():
        if value is None:
            continue
        if name in _DIRECTIONS:
            parts[name] = float(wrap_course(single(value, name)))
        else:
            parts[name] = single(value, name, 0, 1e12)
    return parts


def solve(
    *,
    heading: float | None = None,
    speed_kn: float | None = None,
    set: float | None = None,
    drift_kn: float | None = None,
    track: float | None = None,
    speed_made_good_kn: float | None = None,
    leeway: float = 0.0,
) -> tuple[Triangle, ...]:
    """Return the triangles that have the four parts given; the faster first, if two headings make the track.

    The boat steers a true `heading` at `speed_kn` through the water, and makes `leeway` degrees to starboard. The
    water runs towards `set` at `drift_kn`. Over the ground she makes the `track` at `speed_made_good_kn`.

    | Given                                        | Found                     |
    | track, speed_kn, set, drift_kn               | heading, speed made good  |
    | heading, speed_kn, set, drift_kn             | track, speed made good    |
    | track, speed_made_good_kn, set, drift_kn     | heading, speed            |
    | heading, speed_kn, track, speed_made_good_kn | set, drift                |

    Raises `NoAnswerError` when the current is too strong.
    """
    stated = {
        "heading": heading,
        "set": set,
        "track": track,
        "speed_kn": speed_kn,
        "drift_kn": drift_kn,
        "speed_made_good_kn": speed_made_good_kn,
    }
    parts = _checked_parts(stated)
    leeway = single(leeway, "leeway", -90, 90)
    missing = sorted(stated.keys() - parts.keys())
    if missing == ["heading", "speed_made_good_kn"]:
        return _headings(parts["track"], parts["speed_kn"], parts["set"], parts["drift_kn"], leeway)
    if missing == ["speed_made_good_kn", "track"]:
        direction, speed = _sum(parts["heading"] + leeway, parts["speed_kn"], parts["set"], parts["drift_kn"])
        parts.update(track=direction, speed_made_good_kn=speed)
    elif missing == ["heading", "speed_kn"]:
        direction, speed = _sum(parts["track"], parts["speed_made_good_kn"], parts["set"], -parts["drift_kn"])
        parts.update(heading=float(wrap_course(direction - leeway)), speed_kn=speed)
    elif missing == ["drift_kn", "set"]:
        through_water = parts["heading"] + leeway
        direction, speed = _sum(parts["track"], parts["speed_made_good_kn"], through_water, -parts["speed_kn"])
        parts.update(set=direction, drift_kn=speed)
    else:
        raise InputError(
            "give set and drift with track and speed, heading and speed, or track and speed made good; or, to find "
            f"the current, heading, speed, track and speed made good. Found {', '.join(parts) or 'nothing'}"
        )
    if speed > FASTEST_KN + (speed_kn or 0) + (drift_kn or 0):
        raise NoAnswerError(
            f"that would take {speed:,.0f} kn, which nothing makes; check the speeds, the distance and the time"
        )
    return (Triangle(**parts, leeway=leeway),)
