"""The timetable that a route itself states.

A leg's duration comes from the first of these that gives it: stated times, a stated speed, calculated times,
a calculated speed. Times that agree with the speeds, as far as rounding lets them, are kept.
"""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.instants import to_duration
from navplot._core.limits import FASTEST_KN
from navplot._core.messages import counted, quote
from navplot.earth import Earth
from navplot.errors import NoAnswerError
from navplot.notation import format_duration
from navplot.voyage._planning.timetable import Anchor, Timetable, running_total, steaming_s
from navplot.voyage._route.geometry import measure
from navplot.voyage._route.route import Route, columns_of, label_of, with_columns

# Two times, each rounded to the second, are this close to the true interval.
ROUNDING_S = 1.01


def agree(one_s: Floats, other_s: Floats) -> Any:
    """Whether two durations differ only as minutes, tenths of a knot and figures of the Earth make them."""
    return abs(one_s - other_s) <= 60 + 0.01 * other_s


class _Spans:
    """The stretches from each known time to the next."""

    def __init__(self, time_s: Floats, stay_s: Floats) -> None:
        self.ends = np.flatnonzero(~np.isnan(time_s))
        self.legs = slice(self.ends[0], self.ends[-1]) if self.ends.size else slice(0, 0)
        self.of_leg = np.repeat(np.arange(max(self.ends.size - 1, 0)), np.diff(self.ends))
        self.under_way_s = np.diff(time_s[self.ends]) - self.total(stay_s[self.legs])

    def total(self, values: Floats) -> Floats:
        return np.bincount(self.of_leg, values, max(self.ends.size - 1, 0))

    def fault(self, route: Route, distance_nm: Floats) -> str:
        """Why no ship can keep these times; nothing if one can. A recorded track may have a wild position."""
        wild = self.total(distance_nm[self.legs]) * 3600 > FASTEST_KN * (self.under_way_s + 60)
        for wrong, cause in (
            (self.under_way_s < -ROUNDING_S, "go backward at"),
            (wild & (not route.is_track), "leave no time to reach"),
        ):
            if wrong.any():
                return f"{cause} {quote(label_of(route, int(self.ends[wrong.argmax() + 1])))}"
        return ""

    def fitted(self, seconds: Floats, distance_nm: Floats) -> tuple[Floats, Any]:
        """The legs' durations, made to fill their stretches; and the legs whose own duration that overrules.

        Legs that have no duration share what time is left by their length, so a leg may be cut anywhere.
        """
        own, miles, span = seconds[self.legs], distance_nm[self.legs], self.of_leg
        room_s, free = np.maximum(self.under_way_s, 0), np.isnan(own)
        taken_s, free_nm = self.total(np.where(free, 0, own)), self.total(miles * free)
        fits = np.where(free_nm > 0, (room_s > taken_s) | (taken_s == 0), agree(room_s, taken_s))
        with np.errstate(all="ignore"):
            weights = np.where(free, miles * np.nan_to_num((room_s - taken_s) / free_nm)[span], own)
        weights = np.where(((free_nm > 0) & ~fits)[span], miles, weights)
        weights = np.where(self.total(weights)[span] > 0, weights, 1.0)
        seconds, overruled = seconds.copy(), np.zeros(seconds.shape, bool)
        seconds[self.legs] = room_s[span] * (weights / self.total(weights)[span])
        overruled[self.legs] = ~fits[span] & ~free
        return seconds, overruled


class OwnTimes(NamedTuple):
    """`unusable` and `disagreements` are warnings. The second kind is moot once the speeds are replaced."""

    timetable: Timetable
    unusable: list[str]
    disagreements: list[str]


def _with_departures(time_s: Floats, stay_s: Floats, leave_s: Floats, seconds: Floats) -> tuple[Floats, Floats, Floats]:
    """The times and stays that the departures imply, and those departures that the ship has to wait for.

    Where nothing tells when she arrives, a departure is simply the time at that waypoint.
    """
    if np.isnan(leave_s).all():
        return time_s, stay_s, leave_s
    time_s, waits_s, leave_s = time_s.copy(), stay_s.copy(), leave_s.copy()
    known = np.flatnonzero(~np.isnan(time_s) | ~np.isnan(leave_s))
    previous, gaps = np.roll(known, 1), running_total(np.isnan(seconds))
    lone, reached = np.isnan(time_s[known]), (previous < known) & (gaps[previous] == gaps[known])
    plain = known[lone & ~reached]
    time_s[plain], leave_s[plain] = leave_s[plain] - stay_s[plain], np.nan
    for start, at in zip(previous[lone & reached], known[lone & reached], strict=True):
        time_s[at] = time_s[start] + seconds[start:at].sum() + waits_s[start:at].sum()
        waits_s[at] = max(stay_s[at], leave_s[at] - time_s[at])
    return time_s, waits_s, leave_s


def _disagreement(legs: Any, winner: str, loser: str, won_s: Floats, lost_s: Floats) -> list[str]:
    if not legs.any():
        return []
    leg = int(legs.argmax())
    won, lost = (format_duration(to_duration(seconds[leg])) for seconds in (won_s, lost_s))  # type: ignore[arg-type]
    return [
        f"the route's {winner} and its {loser} disagree on {counted(f'leg {leg + 1}', legs.sum())} "
        f"({won} against {lost}); the {winner} are used"
    ]


def own_times(route: Route, distance_nm: Floats) -> OwnTimes:
    columns, unusable, disagreements = columns_of(route), [], []
    stay_s, time_s = columns.stay_s.copy(), columns.time_s.copy()
    time_s[0], stay_s[0] = time_s[0] + stay_s[0], 0
    speed_kn = columns.speed_kn[1:]
    seconds = by_speed = steaming_s(distance_nm, speed_kn)
    has_speed = ~np.isnan(speed_kn)
    dropped = np.zeros(has_speed.shape, bool)

    stated_s = np.where(columns.worked_time, np.nan, time_s)
    if (calculated := columns.worked_time & ~np.isnan(time_s)).any():
        # Those times allow for the wait until any stated departure.
        spans, manual = _Spans(time_s, np.fmax(stay_s, columns.leave_s - time_s)), has_speed & ~columns.worked_speed[1:]
        if fault := spans.fault(route, distance_nm):
            unusable.append(f"the calculated times {fault}, so they are not used")
        else:
            by_time, differ = spans.fitted(by_speed, distance_nm)
            seconds, dropped = np.where(differ & manual, by_speed, by_time), differ & has_speed & ~manual
            disagreements += _disagreement(differ & manual, "speeds", "calculated times", by_speed, by_time)
            disagreements += _disagreement(dropped, "times", "calculated speeds", by_time, by_speed)
        if np.isnan(stated_s).all():
            stated_s[calculated.argmax()] = time_s[calculated.argmax()]

    fixed_s, waits_s, leave_s = _with_departures(stated_s, stay_s, columns.leave_s, seconds)
    spans = _Spans(fixed_s, waits_s)
    if fault := spans.fault(route, distance_nm):
        unusable.append(f"the times {fault}, so they are not used")
        fixed_s = leave_s = np.full(time_s.shape, np.nan)
    else:
        before, (seconds, differ) = seconds, spans.fitted(seconds, distance_nm)
        if not route.is_track:  # A track's speeds are readings of the log, not a plan.
            loser = "speeds" if (differ & has_speed).any() else "calculated times"
            disagreements += _disagreement(differ, "times", loser, seconds, before)
        dropped |= differ

    known = ~np.isnan(fixed_s)
    anchor = Anchor(int(known.argmax()), float(fixed_s[known.argmax()])) if known.any() else None
    speed_kn, stated = np.where(dropped, np.nan, speed_kn), known & np.isnan(leave_s)
    timetable = Timetable(seconds, speed_kn, columns.worked_speed[1:], stay_s, leave_s, stated, anchor)
    return OwnTimes(timetable, unusable, disagreements)


def loosened(route: Route, earth: Earth) -> Route:
    """Without the calculated values that can be worked again, as they must be once the legs change."""
    columns = columns_of(route)
    timed, has_speed, worked = ~np.isnan(columns.time_s), ~np.isnan(columns.speed_kn), columns.worked_time
    if timed[1:].any() and has_speed.any() and not (worked | columns.worked_speed).any():
        # Most formats do not say which times were calculated, but those follow from the speeds to the second.
        with suppress(NoAnswerError):
            by_speed = steaming_s(measure(route, earth).distance_nm, columns.speed_kn[1:])
            worked = np.append(False, abs(np.diff(columns.time_s) - columns.stay_s[:-1] - by_speed) <= ROUNDING_S)
    if not worked.any() and not columns.worked_speed.any():
        return route
    stated = timed & ~worked
    after_one, before_one = np.append(False, np.cumsum(stated)[:-1] > 0), np.cumsum(stated[::-1])[::-1] > 0
    between = after_one & before_one
    loose = worked & (has_speed | between)
    loose[0] = worked[0] and stated.any() and has_speed[1 : stated.argmax() + 1].all()
    speed_kn = np.where(columns.worked_speed & between, np.nan, columns.speed_kn)
    return with_columns(route, time_s=np.where(loose, np.nan, columns.time_s), speed_kn=speed_kn)
