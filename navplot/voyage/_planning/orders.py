"""What a caller asks of a plan; and the parts of it that depend on when each waypoint is reached."""

import datetime
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from navplot import rhumb
from navplot._core.arrays import Floats
from navplot._core.instants import to_moment, to_seconds
from navplot.earth import Earth
from navplot.errors import InputError
from navplot.voyage._planning.timetable import Timetable
from navplot.voyage._route.route import Route, columns_of
from navplot.voyage._streams.crossing import Clock, sailed, warn_if_set_back
from navplot.voyage._streams.streams import Moment, Streams


class Orders(NamedTuple):
    """A speed for each leg, NaN where it is to be found; stays and departures by the waypoint's index; POSIX times."""

    speed_kn: Floats | None
    stay_s: Mapping[int, float]
    depart_s: float | None
    arrive_s: float | None
    leaves: Mapping[int, Moment]
    streams: Streams | None
    earth: Earth
    clock: Clock


def _next(moment: Moment, ready_s: float) -> float:
    """A time of day is the first that comes, on the clocks of its own zone."""
    if isinstance(moment, datetime.datetime):
        return to_seconds(moment)
    zone = moment.tzinfo or datetime.UTC
    today = (to_moment(ready_s - 30) or datetime.datetime.min).astimezone(zone).date()
    times = (
        to_seconds(datetime.datetime.combine(today + datetime.timedelta(days), moment, zone)) for days in (0, 1, 2)
    )
    return next(time_s for time_s in times if time_s >= ready_s - 30)


def in_turn(table: Timetable, route: Route, orders: Orders, *, aloud: bool = False) -> tuple[Timetable, Floats]:
    """With the departures to wait for and the time through the streams, leg after leg; and the headings."""
    headings = np.full(len(table.seconds), np.nan)
    if not orders.leaves and orders.streams is None:
        return table, headings
    now, seconds, leave_s = float(table.clock().time_s[0]), table.seconds.copy(), table.leave_s.copy()
    if np.isnan(now) or np.isnan(seconds if orders.streams is None else table.speed_kn[seconds != 0]).any():
        needy = "streams need" if orders.streams else "a time to leave needs"
        raise InputError(f"{needy} a departure or an arrival, and a speed for every leg; give --depart and --speed")
    if orders.streams and columns_of(route).has("great_circle"):
        raise InputError("one heading cannot follow a great circle; cut it into rhumb legs with --great-circle")
    for leg in range(len(seconds)):
        now += table.stay_s[leg]
        if leg in orders.leaves:
            leave_s[leg] = _next(orders.leaves[leg], now)
        now = float(np.fmax(now, leave_s[leg]))
        if orders.streams and seconds[leg]:
            line = rhumb.between(
                route.lat[leg], route.lon[leg], route.lat[leg + 1], route.lon[leg + 1], earth=orders.earth
            )
            found = sailed(line, table.speed_kn[leg], now, orders.streams, orders.clock)
            seconds[leg], headings[leg] = 3600 * found.hours.sum(), found.heading
            if aloud:
                warn_if_set_back(found, line.course, table.speed_kn[leg], now, orders.clock)
        now += seconds[leg]
    return replace(table.from_the_start(), seconds=seconds, leave_s=leave_s), headings
