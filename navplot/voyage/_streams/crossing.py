"""The one heading that arrives through changing streams.

On a plane, the streams up to a time T carry the boat by S(T), and she must cover the rest through the water:
|D − S(T)| = vT. Within one stream that is a quadratic in T. On the Earth each hour is a rhumb line, so the answer
is sailed exactly, and D is corrected by what it misses.
"""

import cmath
import datetime
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from navplot import lines, rhumb
from navplot._core.angles import wrap_course
from navplot._core.arrays import Floats, positive, single
from navplot._core.messages import warn
from navplot.earth import Earth, get_earth
from navplot.errors import NoAnswerError
from navplot.notation import format_time
from navplot.voyage._route.route import to_position
from navplot.voyage._streams.streams import Moment, Streams, moment_of, seconds_of


class Clock(NamedTuple):
    """How to name a time in a message."""

    dated: bool
    timezone: Any = None

    def __call__(self, seconds: float) -> str:
        return format_time(moment_of(seconds, self.dated), timezone=self.timezone)


class Sailed(NamedTuple):
    """Vectors are complex, north + i·east. `hours` and `tides` are the length and the velocity of each stream met."""

    heading: float
    hours: Floats
    tides: Any
    lat: Floats
    lon: Floats


def _vector(course: Any, size: Any) -> Any:
    return size * np.exp(1j * np.radians(np.nan_to_num(course)))


def _ahead(streams: Streams, start_s: float, clock: Clock) -> tuple[Floats, Any]:
    if start_s < streams.time_s[0] - 1:
        raise NoAnswerError(
            f"the streams begin at {clock(streams.time_s[0])}, after {clock(start_s)}; add earlier ones"
        )
    hours = np.diff(np.maximum(streams.time_s, start_s)) / 3600
    return hours[hours > 0], _vector(streams.set, streams.drift_kn)[hours > 0]


def _on_the_plane(goal: complex, speed_kn: float, hours: Floats, tides: Any) -> tuple[float, complex] | None:
    """The first time at which she can be there, and the way through the water."""
    elapsed, rest = 0.0, goal
    for length, tide in zip(hours.tolist(), tides.tolist(), strict=True):
        a, b = abs(tide) ** 2 - speed_kn**2, (rest * tide.conjugate()).real + speed_kn**2 * elapsed
        c = abs(rest) ** 2 - (speed_kn * elapsed) ** 2
        if (
            (spare := b * b - a * c) >= 0
            and (below := b + math.sqrt(spare)) > 0
            and (more := c / below) <= length + 1e-9
        ):
            return elapsed + more, rest - tide * more
        elapsed, rest = elapsed + length, rest - tide * length
    return None


def _too_short(goal: complex, speed_kn: float, hours: Floats, tides: Any, end: str) -> NoAnswerError:
    short_nm = abs(goal - hours @ tides) - speed_kn * hours.sum()
    if hours.size and short_nm >= abs(goal):
        return NoAnswerError(
            f"at {speed_kn:g} kn the tide cannot be stemmed: when the streams end at {end}, she is no nearer"
        )
    return NoAnswerError(f"the streams end at {end}, with {short_nm:.1f} NM still to go; add later ones")


def sailed(leg: rhumb.Leg, speed_kn: float, start_s: float, streams: Streams, clock: Clock) -> Sailed:
    """`heading` is that of the way through the water."""
    hours, tides = _ahead(streams, start_s, clock)
    goal = complex(_vector(leg.course, leg.distance_nm))
    for _ in range(12):
        if (found := _on_the_plane(goal, speed_kn, hours, tides)) is None:
            raise _too_short(goal, speed_kn, hours, tides, clock(streams.time_s[-1]))
        spent = np.diff(np.minimum(np.cumsum(hours), found[0]), prepend=0)
        spent, met = spent[spent > 0], tides[spent > 0]
        way = cmath.rect(speed_kn, cmath.phase(found[1]))
        places = [(leg.start_lat, leg.start_lon)]
        if len(spent) < 2:
            places.append((leg.end_lat, leg.end_lon))
            break
        for step in ((way + met) * spent).tolist():
            moved = rhumb.destination(*places[-1], math.degrees(cmath.phase(step)), abs(step), earth=leg.earth)
            places.append((moved.end_lat, moved.end_lon))
        miss = rhumb.between(*places[-1], leg.end_lat, leg.end_lon, earth=leg.earth)
        if not miss.distance_nm > 1e-6:
            break
        goal += complex(_vector(miss.course, miss.distance_nm))
    return Sailed(float(wrap_course(math.degrees(cmath.phase(way)))), spent, met, *np.transpose(places))


def warn_if_set_back(found: Sailed, course: float, speed_kn: float, start_s: float, clock: Clock) -> None:
    along = ((_vector(found.heading, speed_kn) + found.tides) * _vector(-course, 1)).real
    if (along < 0).any():
        first = start_s + 3600 * found.hours[: (along < 0).argmax()].sum()
        warn(
            f"from {clock(first)} the tide cannot be stemmed, and she loses ground for "
            f"{found.hours[along < 0].sum():.1f} h"
        )


def _up_tide_h(leg: rhumb.Leg, speed_kn: float, hours: Floats, tides: Any) -> tuple[float | None, str]:
    """The time taken by keeping to the rhumb line; or why that cannot be done."""
    elapsed, rest = 0.0, leg.distance_nm
    for length, tide in zip(hours.tolist(), (tides * _vector(-leg.course, 1)).tolist(), strict=True):
        if abs(tide.imag) > speed_kn:
            return None, f"the tide sets {abs(tide.imag):.1f} kn across the line"
        if (over_ground := tide.real + math.sqrt(speed_kn**2 - tide.imag**2)) * length >= rest:
            return elapsed + rest / over_ground, ""
        elapsed, rest = elapsed + length, rest - over_ground * length
    return None, f"the streams would end with {rest:.1f} NM still to go"


@dataclass(frozen=True, eq=False)
class TidalCrossing:
    """`greatest_offset_nm` is the farthest that she is set off the rhumb line, to the `offset_side`.

    `up_tide_h` is the time that steering up-tide each hour would take; if None, `why_not_up_tide` says why. `times`,
    `lat` and `lon` are the track over the ground, and `tides` the (set, miles) of each stream met.
    """

    heading: float
    speed_kn: float
    leeway: float
    track: float
    distance_nm: float
    water_distance_nm: float
    duration_h: float
    departure: Moment
    eta: Moment
    greatest_offset_nm: float
    offset_side: str
    up_tide_h: float | None
    why_not_up_tide: str
    earth: Earth
    times: tuple[Moment, ...]
    lat: Floats
    lon: Floats
    tides: tuple[tuple[float, float], ...]


def steer_through(
    start: Any,
    end: Any,
    streams: Streams,
    *,
    speed_kn: float,
    depart: Moment,
    leeway: float = 0.0,
    earth: str | Earth = "wgs84",
) -> TidalCrossing:
    """The one heading that takes a boat from `start` to `end`, at that speed through the water.

    `NoAnswerError` says if the streams end too soon, or the tide cannot be stemmed.
    """
    leg = rhumb.between(*to_position(start), *to_position(end), earth=get_earth(earth))
    if not leg.distance_nm:
        raise NoAnswerError("the start and the end are the same position, so there is no track")
    speed_kn, start_s, streams = positive(speed_kn, "the speed"), seconds_of(depart), streams.on_the_day_of(depart)
    clock = Clock(dated := isinstance(depart, datetime.datetime))
    found = sailed(leg, speed_kn, start_s, streams, clock)
    warn_if_set_back(found, leg.course, speed_kn, start_s, clock)
    offsets, duration_h = lines.track_offset(leg, found.lat, found.lon).cross_track_nm, float(found.hours.sum())
    times = tuple(moment_of(start_s + 3600 * hours, dated) for hours in np.cumsum(np.append(0, found.hours)))
    worst = float(offsets[abs(offsets).argmax()])
    return TidalCrossing(
        float(wrap_course(found.heading - single(leeway, "leeway", -90, 90))),
        speed_kn,
        leeway,
        leg.course,
        leg.distance_nm,
        speed_kn * duration_h,
        duration_h,
        times[0],
        times[-1],
        abs(worst),
        "starboard" if worst > 0 else "port",
        *_up_tide_h(leg, speed_kn, *_ahead(streams, start_s, clock)),
        leg.earth,
        times,
        found.lat,
        found.lon,
        tuple(
            zip(
                wrap_course(np.angle(found.tides, deg=True)).tolist(),
                (abs(found.tides) * found.hours).tolist(),
                strict=True,
            )
        ),
    )
