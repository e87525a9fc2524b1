"""A passage plan: each leg's course, distance, time and arrival."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np

from navplot._core.arrays import Floats, positive
from navplot._core.instants import to_duration, to_moment, to_seconds
from navplot._core.messages import quote, warn
from navplot.earth import Earth, get_earth
from navplot.errors import InputError, NoAnswerError
from navplot.notation import format_time
from navplot.voyage._route.geometry import Legs, measure
from navplot.voyage._route.route import GREAT_CIRCLE, RHUMB, Route, columns_of, label_of, with_columns


@dataclass(frozen=True)
class PlanLeg:
    """`course` is the initial one on a great circle. `run_nm`, `to_go_nm` and `eta` hold at the leg's end."""

    sailing: str
    course: float
    final_course: float
    distance_nm: float
    run_nm: float
    to_go_nm: float
    speed_kn: float | None
    duration: timedelta | None
    etd: datetime | None
    eta: datetime | None


@dataclass(frozen=True, eq=False)
class PassagePlan:
    """Leg i runs from `route[i]` to `route[i + 1]`. `route` carries the planned speeds and times."""

    route: Route
    earth: Earth
    distance_nm: float
    # From departure to arrival, stays included.
    duration: timedelta | None
    _legs: Legs = field(repr=False)
    _seconds: Floats = field(repr=False)

    @property
    def departure(self) -> datetime | None:
        first = self.route[0]
        return first.time and first.time + first.stay

    @property
    def arrival(self) -> datetime | None:
        return self.route[-1].time

    @property
    def speed_kn(self) -> float | None:
        """The mean speed under way."""
        seconds = float(self._seconds.sum())
        return self.distance_nm * 3600 / seconds if seconds > 0 else None

    @cached_property
    def legs(self) -> tuple[PlanLeg, ...]:
        return tuple(self.iter_legs())

    def iter_legs(self) -> Iterator[PlanLeg]:
        """The legs one at a time, for tracks too long to hold as objects."""
        columns, legs = columns_of(self.route), self._legs
        times = columns.time_s if columns_of(self.route).dated else np.full(len(self.route), np.nan)
        for index, run_nm in enumerate(np.cumsum(legs.distance_nm).tolist()):
            distance_nm, seconds = float(legs.distance_nm[index]), float(self._seconds[index])
            speed_kn = float(columns.speed_kn[index + 1])
            if math.isnan(speed_kn) and seconds > 0:
                speed_kn = distance_nm * 3600 / seconds
            yield PlanLeg(
                GREAT_CIRCLE if columns.great_circle[index + 1] else RHUMB,
                float(legs.course[index]),
                float(legs.final_course[index]),
                distance_nm,
                run_nm,
                self.distance_nm - run_nm,
                None if math.isnan(speed_kn) else speed_kn,
                to_duration(seconds),
                to_moment(times[index] + columns.stay_s[index]),
                to_moment(times[index + 1]),
            )


def _stays(route: Route, stays: Mapping[str | int, timedelta]) -> Floats:
    seconds = columns_of(route).stay_s.copy()
    for key, stay in stays.items():
        if isinstance(key, str):
            found = [i for i in range(len(route)) if label_of(route, i).casefold() == key.casefold()]
        else:
            found = [key] if 0 <= key < len(route) else []
        if len(found) != 1:
            cause = "several waypoints" if found else "no waypoint"
            raise InputError(f"the stay at {quote(key)} matches {cause}; give a waypoint's name or its number")
        seconds[found[0]] = stay.total_seconds()
    return seconds


def _given_speeds(speed_kn: float | Sequence[float], count: int) -> Floats:
    speeds = [positive(speed, "the speed") for speed in np.atleast_1d(speed_kn)]
    if len(speeds) not in (1, count):
        raise InputError(f"there are {len(speeds)} speeds for {count} legs; give one speed, or one for each leg")
    return np.broadcast_to(speeds, count)


def _own_times(route: Route) -> Floats:
    """The route's times, unless they run backward."""
    times = columns_of(route).time_s
    known = np.flatnonzero(~np.isnan(times))
    backward = np.diff(times[known]) < 0
    if not backward.any():
        return times
    place = label_of(route, int(known[backward.argmax() + 1]))
    warn(f"the times go backward at {quote(place)}, so they are not used")
    return np.full(times.shape, np.nan)


def _needed_speed(distance_nm: float, leaves: float, arrives: float, stays_s: float) -> float:
    if arrives <= leaves:
        arrival, departure = (format_time(to_moment(time)) for time in (arrives, leaves))  # type: ignore[arg-type]
        raise InputError(f"the arrival, {arrival}, is not after the departure, {departure}; check both")
    if arrives - leaves <= stays_s:
        raise NoAnswerError("the stays alone fill the time from departure to arrival; shorten them or arrive later")
    return distance_nm * 3600 / (arrives - leaves - stays_s)


def _carry_forward(times: Floats, steps: Floats) -> Floats:
    """Each missing time is the last known one plus the steps since, while those are known."""
    last = np.maximum.accumulate(np.where(np.isnan(times), 0, np.arange(times.size)))
    run, gaps = (np.concatenate([[0], np.cumsum(values)]) for values in (np.nan_to_num(steps), np.isnan(steps)))
    reckoned = np.round(times[last] + (run - run[last]))
    return np.where(np.isnan(times), np.where(gaps == gaps[last], reckoned, np.nan), times)


def plan(
    route: Route,
    *,
    speed_kn: float | Sequence[float] | None = None,
    depart: datetime | None = None,
    arrive: datetime | None = None,
    stays: Mapping[str | int, timedelta] | None = None,
    earth: str | Earth = "wgs84",
) -> PassagePlan:
    """Work out a route's legs and schedule.

    `speed_kn` is one speed or one for each leg; `stays` maps a waypoint's name or index to a wait there.
    What is not given comes from the route. `arrive` with a departure finds the speed needed; `arrive`
    with speeds finds the departure. Reckoned times are rounded to the second.
    """
    earth = get_earth(earth)
    route = route if isinstance(route, Route) else Route(route)
    if len(route) < 2:
        raise InputError("a plan needs at least two positions, and this route has one")
    if speed_kn is not None and depart and arrive:
        raise InputError("speed, departure and arrival cannot all be given; leave out the one to be found")
    legs, own = measure(route, earth), columns_of(route)
    distance_nm = float(np.cumsum(legs.distance_nm)[-1])
    times, stay_s = _own_times(route), _stays(route, stays or {})
    speeds = own.speed_kn[1:] if speed_kn is None else _given_speeds(speed_kn, len(route) - 1)
    timetabled = np.maximum(np.diff(times) - own.stay_s[:-1], 0)

    rescheduled = bool(speed_kn is not None or depart or arrive or stays)
    leaves = to_seconds(depart) if depart else (times[0] + own.stay_s[0] if columns_of(route).dated else math.nan)
    if arrive and speed_kn is None and not math.isnan(leaves):
        speeds = np.full(speeds.shape, _needed_speed(distance_nm, leaves, to_seconds(arrive), stay_s[1:-1].sum()))
    with np.errstate(all="ignore"):
        steamed = np.where((legs.distance_nm == 0) & ~np.isnan(speeds).all(), 0, legs.distance_nm * 3600 / speeds)
    first, second = (steamed, timetabled) if rescheduled else (timetabled, steamed)
    seconds = np.where(np.isnan(first), second, first)
    total_s = seconds.sum() + stay_s[1:-1].sum()

    if rescheduled:
        if arrive and math.isnan(total_s):
            raise InputError("an arrival time needs a departure time, or a speed for every leg; give one of them")
        if arrive and (speed_kn is not None or math.isnan(leaves)):
            leaves = to_seconds(arrive) - total_s
        times = np.round(leaves - stay_s[0] + np.concatenate([[0], np.cumsum(seconds + stay_s[:-1])]))
    else:
        times = _carry_forward(times, seconds + stay_s[:-1])
        total_s = total_s if math.isnan(times[-1] - times[0]) else times[-1] - times[0] - stay_s[0]
    if math.isnan(total_s) and (depart or not np.isnan(speeds).all()):
        warn(f"leg {np.isnan(seconds).argmax() + 1} has no speed, so no arrival time follows from it; give a speed")

    speeds = np.concatenate([[np.nan], speeds])
    planned = with_columns(route, speed_kn=speeds, time_s=times, stay_s=stay_s, dated=own.dated or rescheduled)
    to_moment(np.fmax.reduce(times)), to_moment(np.fmin.reduce(times))  # Refuse an impossible date now.
    return PassagePlan(planned, earth, distance_nm, to_duration(total_s), legs, seconds)
