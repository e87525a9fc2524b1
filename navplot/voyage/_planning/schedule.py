"""What the caller asks for, laid over a route's own timetable. It wins, and a warning says what it replaced."""

from collections.abc import Mapping
from datetime import datetime

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.instants import to_duration
from navplot._core.messages import counted, quote, warn
from navplot.errors import InputError
from navplot.notation import format_duration
from navplot.voyage._planning.arriving import at_needed_speeds, latest_departure
from navplot.voyage._planning.orders import Orders, in_turn
from navplot.voyage._planning.own_times import ROUNDING_S, own_times
from navplot.voyage._planning.timetable import Timetable
from navplot.voyage._route.route import Route, columns_of, label_of, with_columns
from navplot.voyage._streams.crossing import Clock
from navplot.voyage._streams.streams import seconds_of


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


def _replacing_speeds(own: Timetable, new: Timetable, distance_nm: Floats, what: str, advice: str = "") -> Timetable:
    if (differ := abs(own.seconds - new.seconds) > ROUNDING_S).any():
        leg = int(differ.argmax())
        was = f"{distance_nm[leg] * 3600 / own.seconds[leg]:.1f} kn" if own.seconds[leg] else "no time"
        warn(f"{what} is used, not the route's own: {was} on {counted(f'leg {leg + 1}', differ.sum())}{advice}")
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


def _moved(table: Timetable, route: Route, waypoint: int, time_s: float, clock: Clock) -> Timetable:
    moved, what = table.moved_to(waypoint, time_s), "arrival" if waypoint else "departure"
    if table.anchor and columns_of(route).dated:
        at, was_s = table.anchor
        if not abs(moved.clock().time_s[at] - was_s) <= ROUNDING_S:
            own = f"{clock(was_s)} at {quote(label_of(route, at))}"
            warn(f"the {what} given is used, not the route's own time, {own}; its whole timetable moves")
    return moved


def _warn_of_missed_departures(table: Timetable, route: Route, clock: Clock) -> None:
    ready_s = table.clock().time_s + table.stay_s
    if (missed := ready_s > table.leave_s + 60).any():
        at = int(missed.argmax())
        warn(
            f"the departure from {counted(quote(label_of(route, at)), missed.sum())} cannot be kept: it is at "
            f"{clock(table.leave_s[at])}, and the ship is not ready until {clock(ready_s[at])}, which is used"
        )


def _warn_of_limits(table: Timetable, route: Route, distance_nm: Floats) -> None:
    columns = columns_of(route)
    if not columns.has("speed_max_kn", "speed_min_kn"):
        return
    speed_kn = np.where(np.isnan(table.speed_kn), distance_nm * 3600 / np.maximum(table.seconds, 1e-9), table.speed_kn)
    for limits, way, words in (
        (columns.speed_max_kn[1:], 1, "above its limit"),
        (columns.speed_min_kn[1:], -1, "below its least speed"),
    ):
        if (beyond := (way * (speed_kn - limits) > 0.05) & (limits > 0) & (distance_nm > 0)).any():
            leg = int(beyond.argmax())
            warn(
                f"the speed on {counted(f'leg {leg + 1}', beyond.sum())} is {words}: {speed_kn[leg]:.1f} kn against "
                f"{limits[leg]:g}"
            )


def _with_given_speeds(table: Timetable, distance_nm: Floats, given_kn: Floats) -> Timetable:
    """With no arrival to find them from, the legs that are left open keep the route's own."""
    own_kn = np.where(np.isnan(table.speed_kn), distance_nm * 3600 / np.maximum(table.seconds, 1e-9), table.speed_kn)
    speed_kn = np.where(np.isnan(given_kn), own_kn, given_kn)
    if np.isnan(speed_kn).any():
        raise InputError("a speed of auto is found from the departure and the arrival; give both")
    return _replacing_speeds(table, table.at_speeds(distance_nm, speed_kn), distance_nm, "the speed given")


def scheduled(route: Route, distance_nm: Floats, orders: Orders) -> tuple[Timetable, Floats]:
    """Speeds first, then stays, then the times that were asked for. With streams it gives the headings too."""
    table, disagreements = _own(route, distance_nm, orders)
    columns, depart_s, arrive_s, clock = columns_of(route), orders.depart_s, orders.arrive_s, orders.clock
    keeps_speeds = orders.speed_kn is None
    seeks_speed = arrive_s is not None and (orders.speed_kn is None or bool(np.isnan(orders.speed_kn).any()))
    if not keeps_speeds and not (seeks_speed and (depart_s is not None or table.anchor)):
        table, seeks_speed = _with_given_speeds(table, distance_nm, orders.speed_kn), False
    if orders.stay_s:
        table = _with_stays(table, route, orders.stay_s)
    if depart_s is not None:
        table = _moved(table, route, 0, depart_s, clock)
    elif columns.dated and not np.isnan(columns.time_s[0] + table.clock().time_s[0]):
        depart_s = float(table.clock().time_s[0])
    if dated := [
        at
        for at in orders.leaves
        if table.anchor is None and arrive_s is None and isinstance(orders.leaves[at], datetime)
    ]:
        table = table.moved_to(min(dated), seconds_of(orders.leaves[min(dated)]) - table.stay_s[min(dated)])

    if arrive_s is not None and seeks_speed and depart_s is not None:
        found, keeps_speeds = at_needed_speeds(table, route, distance_nm, orders, depart_s, arrive_s), False
        advice = "; --speed with a list like 4,auto,auto keeps some" * (np.unique(table.speed_kn).size > 1)
        table = _replacing_speeds(table, found, distance_nm, "the speed that the arrival needs", advice)
    elif arrive_s is not None:
        if np.isnan(table.seconds).any():
            raise InputError("an arrival time needs a departure time, or a speed for every leg; give one of them")
        table = _moved(table, route, len(route) - 1, arrive_s, clock)
        if orders.leaves or orders.streams:
            table = latest_departure(table, route, orders, arrive_s)

    for message in disagreements if keeps_speeds else ():
        warn(message)
    _warn_of_limits(table, route, distance_nm)
    table, headings = in_turn(table, route, orders, aloud=True)
    _warn_of_missed_departures(table, route, clock)
    if (unknown := np.isnan(table.seconds)).any() and (
        orders.depart_s is not None or not np.isnan(table.speed_kn).all()
    ):
        warn(f"leg {unknown.argmax() + 1} has no speed, so no arrival time follows from it; give a speed")
    return table, headings
