"""What the caller asks for, laid over a route's own timetable. It wins, and a warning says what it replaced."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.instants import to_duration, to_moment
from navplot._core.limits import FASTEST_KN
from navplot._core.messages import counted, quote, warn
from navplot.errors import InputError, NoAnswerError
from navplot.notation import format_duration, format_time
from navplot.voyage._planning.own_times import ROUNDING_S, own_times
from navplot.voyage._planning.timetable import Anchor, Timetable, running_total
from navplot.voyage._route.route import Route, columns_of, label_of, with_columns

_FASTEST_SHIP_KN = 60


class Orders(NamedTuple):
    """A speed for each leg, stays by the waypoint's index, and POSIX times."""

    speed_kn: Floats | None
    stay_s: Mapping[int, float]
    depart_s: float | None
    arrive_s: float | None


def _time(seconds: float) -> str:
    return format_time(to_moment(seconds))  # type: ignore[arg-type]


def _duration(seconds: float) -> str:
    return format_duration(to_duration(seconds))  # type: ignore[arg-type]


def _own(route: Route, distance_nm: Floats, orders: Orders) -> tuple[Timetable, list[str]]:
    found, columns = own_times(route, distance_nm), columns_of(route)
    unsaid = found.timetable.anchor and np.isnan(found.timetable.clock().time_s[0])
    if unsaid and orders.depart_s is not None and orders.speed_kn is None and columns.dated:
        # The route says when to arrive, but not when to leave or how fast, so the departure completes it.
        time_s = np.append(orders.depart_s - columns.stay_s[0], columns.time_s[1:])
        found = own_times(with_columns(route, time_s=time_s), distance_nm)
    for message in found.unusable:
        warn(message)
    return found.timetable, found.disagreements


def _replacing_speeds(own: Timetable, new: Timetable, distance_nm: Floats, what: str) -> Timetable:
    if (differ := abs(own.seconds - new.seconds) > ROUNDING_S).any():
        leg = int(differ.argmax())
        was = f"{distance_nm[leg] * 3600 / own.seconds[leg]:.1f} kn" if own.seconds[leg] else "no time"
        warn(f"{what} is used, not the route's own: {was} on {counted(f'leg {leg + 1}', differ.sum())}")
    return new


def _with_stays(table: Timetable, route: Route, stay_s: Mapping[int, float]) -> Timetable:
    own_s = np.append(columns_of(route).stay_s[0], table.clock().stay_s[1:])
    if differ := [at for at in sorted(stay_s) if own_s[at] and abs(own_s[at] - stay_s[at]) > ROUNDING_S]:
        where = counted(quote(label_of(route, differ[0])), len(differ))
        warn(f"the stay given is used, not the route's own: {_duration(own_s[differ[0]])} at {where}")
    for end, when in ((0, "before the departure"), (len(route) - 1, "after the arrival")):
        if stay_s.get(end):
            warn(f"the stay at {quote(label_of(route, end))} comes {when}, so it delays nothing")
    later = [at for at in stay_s if at]
    return table.with_stays(np.array(later, int), [stay_s[at] for at in later])


def _moved(table: Timetable, route: Route, waypoint: int, time_s: float) -> Timetable:
    moved, what = table.moved_to(waypoint, time_s), "arrival" if waypoint else "departure"
    if table.anchor and columns_of(route).dated:
        at, was_s = table.anchor
        if not abs(moved.clock().time_s[at] - was_s) <= ROUNDING_S:
            own = f"{_time(was_s)} at {quote(label_of(route, at))}"
            warn(f"the {what} given is used, not the route's own time, {own}; its whole timetable moves")
    return moved


def _needed_speed(table: Timetable, distance_nm: Floats, depart_s: float, arrive_s: float) -> float:
    """The least that arrives on time from the departure, and from each later one that has to be waited for."""
    if arrive_s <= depart_s:
        raise InputError(f"the arrival, {_time(arrive_s)}, is not after the departure, {_time(depart_s)}; check both")
    run_nm, stayed_s = running_total(distance_nm), np.cumsum(table.stay_s[:-1])
    under_way_s = arrive_s - np.append(depart_s, table.leave_s[1:-1]) - (stayed_s[-1] - stayed_s)
    if (under_way_s <= 0).any():
        raise NoAnswerError("the stays alone fill the time from departure to arrival; shorten them or arrive later")
    speed_kn = float(np.nanmax((run_nm[-1] - run_nm[:-1]) * 3600 / under_way_s))
    if not speed_kn:
        raise NoAnswerError("the route has no length, so no speed makes it last until the arrival")
    if speed_kn > FASTEST_KN:
        raise NoAnswerError(f"to arrive at {_time(arrive_s)} would take {speed_kn:,.0f} kn; check both dates")
    if speed_kn > _FASTEST_SHIP_KN:
        warn(f"to arrive at {_time(arrive_s)} takes {speed_kn:,.0f} kn, which no ship makes; check both dates")
    return speed_kn


def _arriving(table: Timetable, distance_nm: Floats, depart_s: float, arrive_s: float) -> Timetable:
    speed_kn = np.full(distance_nm.shape, _needed_speed(table, distance_nm, depart_s, arrive_s))
    found = replace(table, anchor=Anchor(0, depart_s)).at_speeds(distance_nm, speed_kn, worked=True)
    found = replace(found, stated=np.append(found.stated[:-1], True))
    return _replacing_speeds(table, found, distance_nm, "the speed that the arrival needs")


def _warn_of_missed_departures(table: Timetable, route: Route) -> None:
    ready_s = table.clock().time_s + table.stay_s
    if (missed := ready_s > table.leave_s + 60).any():
        at = int(missed.argmax())
        warn(
            f"the departure from {counted(quote(label_of(route, at)), missed.sum())} cannot be kept: it is at "
            f"{_time(table.leave_s[at])}, and the ship is not ready until {_time(ready_s[at])}, which is used"
        )


def scheduled(route: Route, distance_nm: Floats, orders: Orders) -> Timetable:
    """Speeds first, then stays, then the times that were asked for."""
    table, disagreements = _own(route, distance_nm, orders)
    columns, depart_s, arrive_s = columns_of(route), orders.depart_s, orders.arrive_s
    if orders.speed_kn is not None:
        table = _replacing_speeds(table, table.at_speeds(distance_nm, orders.speed_kn), distance_nm, "the speed given")
    if orders.stay_s:
        table = _with_stays(table, route, orders.stay_s)
    if depart_s is not None:
        table = _moved(table, route, 0, depart_s)
    elif columns.dated and not np.isnan(columns.time_s[0] + table.clock().time_s[0]):
        depart_s = float(table.clock().time_s[0])

    keeps_speeds = orders.speed_kn is None
    if arrive_s is not None and keeps_speeds and depart_s is not None:
        table, keeps_speeds = _arriving(table, distance_nm, depart_s, arrive_s), False
    elif arrive_s is not None:
        if np.isnan(table.seconds).any():
            raise InputError("an arrival time needs a departure time, or a speed for every leg; give one of them")
        table = _moved(table, route, len(route) - 1, arrive_s)

    for message in disagreements if keeps_speeds else ():
        warn(message)
    _warn_of_missed_departures(table, route)
    if (unknown := np.isnan(table.seconds)).any() and (
        orders.depart_s is not None or not np.isnan(table.speed_kn).all()
    ):
        warn(f"leg {unknown.argmax() + 1} has no speed, so no arrival time follows from it; give a speed")
    return table
