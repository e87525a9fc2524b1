"""A passage plan once it is worked: each leg's course, distance, time and arrival."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np

from navplot._core.arrays import Floats, none_if_nan
from navplot._core.frames import TableColumns
from navplot._core.instants import HOUR_S, to_duration, to_moment
from navplot.earth import Earth
from navplot.notation import Tabulated
from navplot.voyage._planning.turns import wheel_over_nm
from navplot.voyage._route.columns import GREAT_CIRCLE, RHUMB
from navplot.voyage._route.legs import Legs
from navplot.voyage._route.route import Route, columns_of
from navplot.voyage._streams.streams import Moment, moment_of


@dataclass(frozen=True)
class PlanLeg:
    """One leg of a plan, `distance_nm` long by its `sailing`. It takes `duration` at `speed_kn`, from `etd` to `eta`.

    `course` and `final_course` differ on a great circle. `run_nm` and `to_go_nm` hold at the leg's end. Through
    streams, `heading` and `water_speed_kn` are steered, and `speed_kn` is made good. What is not known is None.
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
    """A route worked on an `earth`. Leg i runs from `route[i]` to `route[i + 1]`.

    The `route` carries the planned speeds and times. It is `distance_nm` long, and takes `duration` from departure
    to arrival, stays included.
    """

    route: Route
    earth: Earth
    distance_nm: float
    duration: timedelta | None
    _legs: Legs = field(repr=False)
    # For each leg its duration, and its speed if that was stated and still holds.
    _seconds: Floats = field(repr=False)
    _speed_kn: Floats = field(repr=False)
    # Two rows, the headings and the speeds through the water, if there are streams.
    _steered: Floats | None = field(default=None, repr=False)
    # Whether the departure was a time of day, without a date.
    _by_clock: bool = field(default=False, repr=False)

    @cached_property
    def _leg_columns(self) -> dict[str, Floats]:
        """Every number of every leg, with NaN for what is not known. Each form of the plan's table comes from here."""
        distance_nm = self._legs.distance_nm
        run_nm = np.cumsum(distance_nm)
        speed_by_time = np.divide(
            distance_nm * HOUR_S, self._seconds, out=np.full(distance_nm.shape, np.nan), where=self._seconds > 0
        )
        columns = {
            "course": self._legs.course,
            "distance_nm": distance_nm,
            "speed_kn": np.where(np.isnan(self._speed_kn), speed_by_time, self._speed_kn),
        }
        if self._steered is not None:  # Nothing is steered on a leg of no length.
            columns["heading"], columns["water_speed_kn"] = np.where(distance_nm > 0, self._steered, np.nan)
        columns["run_nm"] = run_nm
        columns["to_go_nm"] = self.distance_nm - run_nm
        return columns

    def _table(self) -> TableColumns:
        """Return a row for each waypoint, with the leg that arrives there."""
        waypoints = self.route._table()
        table = {name: waypoints[name] for name in ("name", "lat", "lon", "sailing")}
        at_the_start = {"run_nm": 0.0, "to_go_nm": self.distance_nm}
        for name, values in self._leg_columns.items():
            table[name] = np.append(at_the_start.get(name, np.nan), values)
        table["eta"] = waypoints["time"]
        table["stay"] = waypoints["stay"]
        table["note"] = waypoints["note"]
        return table

    def _caption(self) -> str:
        return f"{self.route.name or 'Passage plan'}: {self.distance_nm:.1f} NM on {self.earth}"

    @property
    def __geo_interface__(self) -> dict[str, object]:
        return self.route.__geo_interface__

    @property
    def departure(self) -> datetime | None:
        """When the ship leaves the first waypoint, if the plan has dates."""
        first = self.route[0]
        if first.time is None:
            return None
        return first.time + first.stay

    @property
    def arrival(self) -> datetime | None:
        """When the ship reaches the last waypoint, if the plan has dates."""
        return self.route[-1].time

    @property
    def speed_kn(self) -> float | None:
        """The mean speed under way."""
        seconds = float(self._seconds.sum())
        if not seconds > 0:
            return None
        return self.distance_nm * HOUR_S / seconds

    @property
    def has_streams(self) -> bool:
        """Whether the plan allows for tidal streams, and so has headings."""
        return self._steered is not None

    def times_at(self, index: int) -> tuple[Moment | None, Moment | None]:
        """Return the arrival at the waypoint of that `index`, and the departure from it.

        They are times of day if the plan's departure was one, and None if they are not known.
        """
        columns = columns_of(self.route)
        arrives_s = columns.time_s[index]
        leaves_s = arrives_s + columns.stay_s[index]
        if columns.dated:
            return to_moment(arrives_s), to_moment(leaves_s)
        if math.isnan(arrives_s) or not self._by_clock:
            return None, None
        return moment_of(arrives_s, dated=False), moment_of(leaves_s, dated=False)

    @cached_property
    def wheel_over_nm(self) -> Floats:
        """For each waypoint, how far before it the turn begins; NaN where it has no radius, and at the ends."""
        return wheel_over_nm(self.route, self._legs)

    @cached_property
    def lights(self) -> tuple[str | None, ...]:
        """For each waypoint, whether it is reached by "day", "twilight" or "night"; None without a date."""
        columns = columns_of(self.route)
        if not (columns.dated and columns.has("time_s")):
            return (None,) * len(self.route)
        from navplot import sky  # Late, since it loads ephem.

        times = np.round(columns.time_s).astype("datetime64[s]")
        before_the_almanac = times < np.datetime64(f"{sky.FIRST_YEAR}-01-01")
        after_the_almanac = times >= np.datetime64(f"{sky.LAST_YEAR + 1}-01-01")
        times[before_the_almanac | after_the_almanac] = np.datetime64("NaT", "s")
        return tuple(light or None for light in sky.light(times, self.route.lat, self.route.lon).tolist())

    @cached_property
    def legs(self) -> tuple[PlanLeg, ...]:
        """Every leg, in order."""
        return tuple(self.iter_legs())

    def iter_legs(self) -> Iterator[PlanLeg]:
        """Yield the legs one at a time, for tracks too long to hold as objects."""
        for index in range(len(self.route) - 1):
            yield leg_at(self, index)


def leg_at(plan: PassagePlan, index: int) -> PlanLeg:
    """Return one leg of a plan, without making all the others."""
    columns = columns_of(plan.route)
    numbers = {name: values.item(index) for name, values in plan._leg_columns.items()}
    etd = eta = None
    if columns.dated:
        etd = to_moment(columns.time_s[index] + columns.stay_s[index])
        eta = to_moment(columns.time_s[index + 1])
    return PlanLeg(
        sailing=GREAT_CIRCLE if columns.great_circle[index + 1] else RHUMB,
        course=numbers["course"],
        final_course=plan._legs.final_course.item(index),
        distance_nm=numbers["distance_nm"],
        run_nm=numbers["run_nm"],
        to_go_nm=numbers["to_go_nm"],
        speed_kn=none_if_nan(numbers["speed_kn"]),
        duration=to_duration(plan._seconds[index]),
        etd=etd,
        eta=eta,
        heading=none_if_nan(numbers.get("heading", math.nan)),
        water_speed_kn=none_if_nan(numbers.get("water_speed_kn", math.nan)),
    )


def elapsed_s(plan: PassagePlan) -> Floats:
    """Return, for each waypoint, the seconds from the departure until the ship reaches it."""
    stays_on_the_way = np.append(0, columns_of(plan.route).stay_s[1:-1])
    return np.append(0, np.cumsum(plan._seconds + stays_on_the_way))
