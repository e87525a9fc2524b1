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
    """A solved triangle. A direction is NaN where its speed is 0."""

    heading: float
    speed_kn: float
    set: float
    drift_kn: float
    track: float
    speed_made_good_kn: float
    leeway: float = 0.0


def _sum(course: float, speed: float, other_course: float, other_speed: float) -> tuple[float, float]:
    (sine, cosine), (other_sine, other_cosine) = sin_cos(course), sin_cos(other_course)
    east, north = speed * sine + other_speed * other_sine, speed * cosine + other_speed * other_cosine
    size = math.hypot(east, north)
    if size <= 1e-14 * abs(speed):  # Only rounding is left of two vectors that cancel.
        return math.nan, 0.0
    return float(course_of(east, north)), size


def _headings(track: float, speed: float, set: float, drift: float, leeway: float) -> tuple[Triangle, ...]:
    across, along = (drift * float(part) for part in sin_cos(set - track))
    spare = speed**2 - across**2
    if spare < -1e-14 * speed**2:
        raise NoAnswerError(
            f"the current is too strong: it sets {abs(across):.2f} kn across track {format_course(track)}, "
            f"and you make only {speed:g} kn; you need more than {abs(across) if along > 0 else drift:.2f} kn"
        )
    ahead = math.sqrt(spare) if spare > 1e-14 * speed**2 else 0.0
    triangles = tuple(
        Triangle(
            float(wrap_course(track + course_of(-across, way) - leeway)),
            speed,
            set,
            drift,
            track,
            along + way,
            leeway,
        )
        for way in ((ahead, -ahead) if ahead else (0.0,))
        if along + way > 1e-12 * drift
    )
    if not triangles:
        raise NoAnswerError(
            f"the current is too strong: at {speed:g} kn you make no way along track {format_course(track)}; "
            f"you need more than {drift:g} kn"
        )
    return triangles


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
    """The triangles with the four parts given; the faster first if two headings make the track.

    | Given                                        | Found                     |
    | track, speed_kn, set, drift_kn               | heading, speed made good  |
    | heading, speed_kn, set, drift_kn             | track, speed made good    |
    | track, speed_made_good_kn, set, drift_kn     | heading, speed            |
    | heading, speed_kn, track, speed_made_good_kn | set, drift                |

    Raises `NoAnswerError` when the current is too strong.
    """
    directions = {"heading": heading, "set": set, "track": track}
    speeds = {"speed_kn": speed_kn, "drift_kn": drift_kn, "speed_made_good_kn": speed_made_good_kn}
    given = {name: float(wrap_course(single(value, name))) for name, value in directions.items() if value is not None}
    given |= {name: single(value, name, 0, 1e12) for name, value in speeds.items() if value is not None}
    leeway = single(leeway, "leeway", -90, 90)
    missing = sorted((directions | speeds).keys() - given.keys())
    if missing == ["heading", "speed_made_good_kn"]:
        return _headings(given["track"], given["speed_kn"], given["set"], given["drift_kn"], leeway)
    if missing == ["speed_made_good_kn", "track"]:
        found = _sum(given["heading"] + leeway, given["speed_kn"], given["set"], given["drift_kn"])
        given["track"], given["speed_made_good_kn"] = found
    elif missing == ["heading", "speed_kn"]:
        way, given["speed_kn"] = _sum(given["track"], given["speed_made_good_kn"], given["set"], -given["drift_kn"])
        given["heading"] = float(wrap_course(way - leeway))
    elif missing == ["drift_kn", "set"]:
        found = _sum(given["track"], given["speed_made_good_kn"], given["heading"] + leeway, -given["speed_kn"])
        given["set"], given["drift_kn"] = found
    else:
        raise InputError(
            "give set and drift with track and speed, heading and speed, or track and speed made good; or, to find "
            f"the current, heading, speed, track and speed made good. Found {', '.join(given) or 'nothing'}"
        )
    fastest = max(given[name] for name in speeds if name in missing)
    if fastest > FASTEST_KN + (speed_kn or 0) + (drift_kn or 0):
        raise NoAnswerError(
            f"that would take {fastest:,.0f} kn, which nothing makes; check the speeds, the distance and the time"
        )
    return (Triangle(**given, leeway=leeway),)
