"""A passage plan: each leg's course, distance, time and arrival."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, time, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from navplot._core.arrays import Floats, positive
from navplot._core.instants import to_duration, to_moment, to_seconds
from navplot._core.messages import quote, warn
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.notation import Tabulated
from navplot.voyage._planning.orders import Orders
from navplot.voyage._planning.own_times import ROUNDING_S
from navplot.voyage._planning.schedule import scheduled
from navplot.voyage._planning.shaping import Shaping, shaped
from navplot.voyage._planning.timetable import Timetable, steaming_s
from navplot.voyage._planning.turns import warn_of_tight_turns, wheel_over_nm
from navplot.voyage._route.geometry import Legs, measure
from navplot.voyage._route.route import GREAT_CIRCLE, RHUMB, Route, columns_of, label_of, with_columns
from navplot.voyage._streams.crossing import Clock
from navplot.voyage._streams.streams import Moment, Streams, moment_of, seconds_of


@dataclass(frozen=True)
class PlanLeg:
    """`course` is the initial one on a great circle. `run_nm`, `to_go_nm` and `eta` hold at the leg's end.

    Through streams, `heading` and `water_speed_kn` are steered, and `speed_kn` is made good.
    """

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
    heading: float | None = None
    water_speed_kn: float | None = None


@dataclass(frozen=True, eq=False)
class PassagePlan(Tabulated):
    """Leg i runs from `route[i]` to `route[i + 1]`. `route` carries the planned speeds and times."""

    route: Route
    earth: Earth
    distance_nm: float
    # From departure to arrival, stays included.
    duration: timedelta | None
    _legs: Legs = field(repr=False)
    _seconds: Floats = field(repr=False)
    _speed_kn: Floats = field(repr=False)
    # The headings and the speeds through the water, if there are streams.
    _steered: Floats | None = field(default=None, repr=False)
    _by_clock: bool = field(default=False, repr=False)

    def _table(self) -> dict[str, Any]:
        """Each waypoint, with the leg that arrives there."""
        own, legs = self.route._table(), self._legs
        run_nm = np.append(0, np.cumsum(legs.distance_nm))
        arriving = {"course": legs.course, "distance_nm": legs.distance_nm, "speed_kn": self._speed_kn}
        arriving |= (
            {} if self._steered is None else dict(zip(("heading", "water_speed_kn"), self._steered, strict=True))
        )
        table = {name: own[name] for name in ("name", "lat", "lon", "sailing")}
        table |= {name: np.append(np.nan, values) for name, values in arriving.items()}
        return table | {
            "run_nm": run_nm,
            "to_go_nm": run_nm[-1] - run_nm,
            "eta": own["time"],
            "stay": own["stay"],
            "note": own["note"],
        }

    def _caption(self) -> str:
        return f"{self.route.name or 'Passage plan'}: {self.distance_nm:.1f} NM on {self.earth}"

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return self.route.__geo_interface__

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

    @property
    def has_streams(self) -> bool:
        return self._steered is not None

    def times_at(self, index: int) -> tuple[Moment | None, Moment | None]:
        """The arrival at a waypoint and the departure from it. They are times of day if the departure was one."""
        columns = columns_of(self.route)
        if math.isnan(time_s := columns.time_s[index]) or not (columns.dated or self._by_clock):
            return None, None
        times = time_s, time_s + columns.stay_s[index]
        arrives, leaves = (to_moment(moment) if columns.dated else moment_of(moment, False) for moment in times)
        return arrives, leaves

    @cached_property
    def wheel_over_nm(self) -> Floats:
        """For each waypoint, how far before it the turn begins; NaN where it has no radius, and at the ends."""
        return wheel_over_nm(self.route, self._legs)

    @cached_property
    def lights(self) -> tuple[str | None, ...]:
        """For each waypoint, whether it is reached by "day", "twilight" or "night"; None without a date."""
        if not ((columns := columns_of(self.route)).dated and columns.has("time_s")):
            return (None,) * len(self.route)
        from navplot import sky

        span = [np.datetime64(f"{year}-01-01") for year in (sky.FIRST_YEAR, sky.LAST_YEAR + 1)]
        times = np.round(columns.time_s).astype("datetime64[s]")
        times[(times < span[0]) | (times >= span[1])] = np.datetime64("NaT", "s")
        return tuple(light or None for light in sky.light(times, self.route.lat, self.route.lon).tolist())

    @cached_property
    def legs(self) -> tuple[PlanLeg, ...]:
        return tuple(self.iter_legs())

    def iter_legs(self) -> Iterator[PlanLeg]:
        """The legs one at a time, for tracks too long to hold as objects."""
        columns, legs = columns_of(self.route), self._legs
        times = columns.time_s if columns.dated else np.full(len(self.route), np.nan)
        for index, run_nm in enumerate(np.cumsum(legs.distance_nm).tolist()):
            distance_nm, seconds = float(legs.distance_nm[index]), float(self._seconds[index])
            speed_kn = float(self._speed_kn[index])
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
                *(() if self._steered is None or not distance_nm else self._steered[:, index].tolist()),
            )


def index_of(route: Route, key: str | int, what: str) -> int:
    """Of the waypoint with that name or index. `what` begins the error if there is none."""
    if isinstance(key, str):
        found = [i for i in range(len(route)) if label_of(route, i).casefold() == key.casefold()]
    else:
        found = [key] if 0 <= key < len(route) else []
    if len(found) != 1:
        cause = "several waypoints" if found else "no waypoint"
        raise InputError(f"{what} {quote(key)} matches {cause}; give a waypoint's name or its number")
    return found[0]


def _leaves(route: Route, leaves: Mapping[str | int, Moment]) -> dict[int, Moment]:
    found = {index_of(route, key, "the departure from"): moment for key, moment in leaves.items()}
    if found.pop(len(route) - 1, None) is not None:
        warn(f"{quote(label_of(route, len(route) - 1))} is the end of the route, so the time to leave it has no effect")
    return found


def _stays(route: Route, stays: Mapping[str | int, timedelta]) -> dict[int, float]:
    seconds: dict[int, float] = {}
    for key, stay in stays.items():
        index = index_of(route, key, "the stay at")
        if not isinstance(stay, timedelta) or stay < timedelta(0):
            raise InputError(f"the stay at {quote(key)} is {quote(stay)}; give a timedelta of 0 or more")
        if index in seconds:
            warn(f"{quote(label_of(route, index))} is given more than one stay; the last is used")
        seconds[index] = stay.total_seconds()
    return seconds


def _given_speeds(speed_kn: float | Sequence[float | None], count: int) -> Floats:
    speeds = [
        math.nan if speed is None else positive(speed, "the speed")
        for speed in np.atleast_1d(np.array(speed_kn, object))
    ]
    if len(speeds) not in (1, count):
        raise InputError(f"there are {len(speeds)} speeds for {count} legs; give one speed, or one for each leg")
    return np.broadcast_to(speeds, count)


def _carrying(route: Route, table: Timetable, first_stay_s: float, dated: bool) -> Route:
    """The route with the timetable written into it. Reckoned times are rounded to the second."""
    exact_s, stay_s = table.clock()
    time_s = np.where(table.stated & (abs(exact_s - np.round(exact_s)) > 1e-4), exact_s, np.round(exact_s))
    to_moment(np.fmax.reduce(time_s)), to_moment(np.fmin.reduce(time_s))  # Refuse an impossible date now.
    stay_s = np.where(stay_s > table.stay_s, np.fmax(np.round(table.leave_s) - time_s, table.stay_s), table.stay_s)
    time_s[0], stay_s[0] = time_s[0] - first_stay_s, first_stay_s
    return with_columns(
        route,
        speed_kn=np.append(np.nan, table.speed_kn),
        worked_speed=np.append(False, table.worked_speed),
        time_s=time_s,
        worked_time=~table.stated & ~np.isnan(time_s),
        stay_s=stay_s,
        wait_s=np.maximum(stay_s - table.stay_s, 0) + 0 * table.leave_s,
        leave_s=np.nan,
        dated=dated,
    )


def plan(
    route: Route,
    *,
    speed_kn: float | Sequence[float | None] | None = None,
    depart: Moment | None = None,
    arrive: datetime | None = None,
    stays: Mapping[str | int, timedelta] | None = None,
    earth: str | Earth = "wgs84",
    shaping: Shaping | None = None,
    leaves: Mapping[str | int, Moment] | None = None,
    streams: Streams | None = None,
) -> PassagePlan:
    """Work out a route's legs and schedule.

    `speed_kn` is one speed or one for each leg; `stays` maps a waypoint's name or index to a wait there. Both
    go by the route as it is given, before any `shaping` adds waypoints. `arrive` with a departure finds the
    speed needed; `arrive` with speeds finds the departure. What is not given comes from the route; what is
    given replaces the route's own, with a warning. Reckoned times are rounded to the second.

    The speed that `arrive` needs keeps within each leg's limits, and is found only for legs whose speed is None.
    `leaves` maps a waypoint to the time, or time of day, that the ship waits for. With `streams` the speeds are
    through the water, and each leg gets its heading.

    >>> found = plan(Route(["49N 6W", "44N 9W"]), speed_kn=6)
    >>> round(found.distance_nm, 1), found.duration.days
    (324.8, 2)
    """
    earth = get_earth(earth)
    route = route if isinstance(route, Route) else Route(route)
    if len(route) < 2:
        raise InputError("a plan needs at least two positions, and this route has one")
    waits = _leaves(route, leaves or {})
    if 0 in waits and depart is None and isinstance(waits[0], datetime):
        depart = waits.pop(0)
    speeds, stay_s = None if speed_kn is None else _given_speeds(speed_kn, len(route) - 1), _stays(route, stays or {})
    if speeds is not None and not np.isnan(speeds).any() and depart and arrive:
        raise InputError("speed, departure and arrival cannot all be given; leave out the one to be found")
    by_clock, placed = isinstance(depart, time), next(filter(None, (depart, route[0].time, arrive)), None)
    route, own = shaped(route, shaping or Shaping(), earth)
    orders = Orders(
        None if speeds is None else np.repeat(speeds, np.diff(own)),
        {int(own[index]): seconds for index, seconds in stay_s.items()},
        None if depart is None else seconds_of(depart),
        to_seconds(arrive) if arrive else None,
        {int(own[index]): moment for index, moment in waits.items()},
        streams.on_the_day_of(placed) if streams and placed is not None else streams,
        earth,
        Clock(not by_clock),
    )
    legs, columns = measure(route, earth), columns_of(route)
    if not np.isfinite(
        np.nansum(steaming_s(legs.distance_nm, columns.speed_kn[1:] if speeds is None else orders.speed_kn))
    ):
        raise InputError("the voyage would take millions of years; check the speeds")
    table, headings = scheduled(route, legs.distance_nm, orders)
    warn_of_tight_turns(route, legs)
    steered = None if streams is None else np.array([headings, table.speed_kn])
    if streams:  # From here on, a speed is the one made good.
        made_good = np.divide(
            legs.distance_nm * 3600, table.seconds, out=table.speed_kn.copy(), where=table.seconds > 0
        )
        table = replace(table, speed_kn=made_good, worked_speed=np.ones(len(made_good), bool))
    duration = to_duration(table.seconds.sum() + table.clock().stay_s[:-1].sum())
    route = _carrying(
        route, table, stay_s.get(0, columns.stay_s[0]), not by_clock and (columns.dated or bool(depart or arrive))
    )

    # A leg keeps its own speed unless the times, beyond their rounding, make it another.
    by_speed = legs.distance_nm * 3600 / table.speed_kn
    keeps = (abs(by_speed - table.seconds) <= ROUNDING_S) | ((table.seconds == 0) & ~np.isnan(by_speed))
    seconds, speeds = np.where(keeps, by_speed, table.seconds), np.where(keeps, table.speed_kn, np.nan)
    return PassagePlan(
        route, earth, float(np.cumsum(legs.distance_nm)[-1]), duration, legs, seconds, speeds, steered, by_clock
    )


def own_plan(route: Route, earth: Earth) -> PassagePlan | None:
    """The plan that follows from the route's own speeds and times, if it has any."""
    return (
        plan(route, earth=earth) if len(route) > 1 and columns_of(route).has("speed_kn", "time_s", "leave_s") else None
    )
