"""The speed, or the departure, that arrives on time."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.limits import FASTEST_KN
from navplot._core.messages import warn
from navplot.errors import InputError, NoAnswerError
from navplot.voyage._planning.orders import Orders, in_turn
from navplot.voyage._planning.timetable import Anchor, Timetable
from navplot.voyage._route.route import Route, columns_of

_FASTEST_SHIP_KN = 60
_SLOWEST_KN = 1e-9


def _arrival_s(table: Timetable, route: Route, orders: Orders) -> float:
    """Infinite if the streams do not last."""
    try:
        return float(in_turn(table, route, orders)[0].clock().time_s[-1])
    except NoAnswerError:
        return np.inf


def _boundary(is_in_time: Callable[[float], bool], good: float, bad: float, close: float) -> float:
    while abs(good - bad) > close and (middle := (good + bad) / 2) not in (good, bad):
        good, bad = (middle, bad) if is_in_time(middle) else (good, middle)
    return good


def at_needed_speeds(
    table: Timetable, route: Route, distance_nm: Floats, orders: Orders, depart_s: float, arrive_s: float
) -> Timetable:
    """One speed for all legs that have none given, as far as each leg's limits let it."""
    columns, clock = columns_of(route), orders.clock
    if arrive_s <= depart_s:
        raise InputError(f"the arrival, {clock(arrive_s)}, is not after the departure, {clock(depart_s)}; check both")
    given = np.full(distance_nm.shape, np.nan) if orders.speed_kn is None else orders.speed_kn
    free, most = np.isnan(given), np.where(columns.speed_max_kn[1:] > 0, columns.speed_max_kn[1:], np.nan)
    if not distance_nm[free].any():
        raise NoAnswerError("the route has no length, so no speed makes it last until the arrival")

    def timed(log_kn: float) -> Timetable:
        speed_kn = np.where(free, np.fmin(np.fmax(np.exp(log_kn), columns.speed_min_kn[1:]), most), given)
        return replace(replace(table, anchor=Anchor(0, depart_s)).at_speeds(distance_nm, speed_kn), worked_speed=free)

    def arrival_s(log_kn: float) -> float:
        return _arrival_s(timed(log_kn), route, orders)

    slowest, fastest = np.log(_SLOWEST_KN), np.log(1e15)
    if (earliest_s := in_turn(timed(fastest), route, orders)[0].clock().time_s[-1]) >= arrive_s + 0.5 * bool(
        np.nansum(most) or (~free).any()
    ):
        if np.isnan(most[free]).all() and free.all():
            raise NoAnswerError("the stays alone fill the time from departure to arrival; shorten them or arrive later")
        raise NoAnswerError(
            f"the arrival cannot be met within the legs' speeds and limits; the earliest is {clock(earliest_s)}"
        )
    if (latest_s := arrival_s(slowest)) < arrive_s - 0.5:
        raise NoAnswerError(
            f"even at the legs' least speeds she arrives at {clock(latest_s)}; leave later, or add a stay"
        )
    log_kn = _boundary(lambda log_kn: arrival_s(log_kn) <= arrive_s, fastest, slowest, 1e-7 if orders.streams else 0)
    found = timed(log_kn)
    if (speed_kn := float(found.speed_kn[free].max())) > FASTEST_KN:
        raise NoAnswerError(f"to arrive at {clock(arrive_s)} would take {speed_kn:,.0f} kn; check both dates")
    if speed_kn > _FASTEST_SHIP_KN:
        warn(f"to arrive at {clock(arrive_s)} takes {speed_kn:,.0f} kn, which no ship makes; check both dates")
    if (early_s := arrival_s(log_kn)) < arrive_s - 60:
        warn(
            f"she arrives early, at {clock(early_s)}, since any slower she would miss a departure or outlast the "
            "streams"
        )
        return found
    return replace(found, stated=np.append(found.stated[:-1], True))


def latest_departure(table: Timetable, route: Route, orders: Orders, arrive_s: float) -> Timetable:
    """Where streams or waits on the way make the passage's length depend on when it begins."""

    def leaving(depart_s: float) -> Timetable:
        return table.moved_to(0, depart_s)

    plain_s = float(np.nansum(table.seconds) + table.stay_s.sum())
    first_s = orders.streams.time_s[0] if orders.streams else arrive_s - plain_s - 86400 * (len(orders.leaves) + 1)
    if (earliest_s := in_turn(leaving(first_s), route, orders)[0].clock().time_s[-1]) > arrive_s:
        raise NoAnswerError(f"the arrival cannot be met at those speeds; the earliest is {orders.clock(earliest_s)}")
    depart_s = np.floor(
        _boundary(lambda time_s: _arrival_s(leaving(time_s), route, orders) <= arrive_s, first_s, arrive_s, 0.2)
    )
    if (early_s := _arrival_s(leaving(depart_s), route, orders)) < arrive_s - 60:
        warn(
            f"she arrives early, at {orders.clock(early_s)}, since any later she would miss a departure or outlast "
            "the streams"
        )
    return leaving(depart_s)
