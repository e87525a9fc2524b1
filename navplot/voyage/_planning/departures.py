"""When to leave and when she arrives: for a bare distance, and for each departure of a window."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from navplot._core.arrays import positive, single
from navplot._core.diagnostics import on_trial, spelled
from navplot._core.frames import TableColumns, Tabular, columns_from
from navplot._core.instants import DAY_S, HOUR_S, to_duration
from navplot.errors import InputError, NoAnswerError
from navplot.voyage._planning.arriving import judge_needed_speed
from navplot.voyage._planning.plan import plan
from navplot.voyage._route.route import HasRoute, Route
from navplot.voyage._streams.streams import Moment, TimeWording, moment_of, seconds_of

# Each departure is a whole plan, and this many take some seconds.
_MOST_DEPARTURES = 2000


@dataclass(frozen=True)
class Timing(Tabular):
    """A passage of `distance_nm` at `speed_kn`, which takes `duration` from `departure` to `arrival`.

    What cannot be told is None. If the passage cannot be made, `reason` says why.
    """

    distance_nm: float | None
    speed_kn: float | None
    duration: datetime.timedelta | None
    departure: Moment | None
    arrival: Moment | None
    reason: str = ""

    def _table(self) -> TableColumns:
        return columns_from([vars(self)])


def _has_date(moment: Moment) -> bool:
    return isinstance(moment, datetime.datetime)


def _seconds_between(first: Moment, last: Moment) -> float:
    """Return the time from one moment to another. A time of day is the next that comes."""
    if _has_date(first) != _has_date(last):
        raise InputError("one of the times has a date and the other has none; give it to both")
    seconds = seconds_of(last) - seconds_of(first)
    if _has_date(first):
        return seconds
    return seconds % DAY_S


def _later(moment: Moment, seconds: float) -> Moment:
    return moment_of(seconds_of(moment) + seconds, _has_date(moment))


def timing(
    distance_nm: float, *, speed_kn: float | None = None, depart: Moment | None = None, arrive: Moment | None = None
) -> Timing:
    """Return the times of a bare `distance_nm`: any one of `speed_kn`, `depart` and `arrive` from the other two.

    A speed that no ship makes gives a warning, and one that nothing makes raises `NoAnswerError`, as in a plan.

    >>> timing(30, speed_kn=6, depart=datetime.time(8)).arrival
    datetime.time(13, 0)
    """
    distance_nm = single(distance_nm, "the distance", 0)
    if speed_kn is not None and depart and arrive:
        raise InputError("speed, departure and arrival cannot all be given; leave out the one to be found")
    if speed_kn is None:
        if not (depart and arrive):
            raise InputError("a distance needs a speed, or both a departure and an arrival")
        seconds = _seconds_between(depart, arrive)
        if seconds <= 0:
            raise InputError("the arrival is not after the departure; check both, and their zones")
        speed_kn = distance_nm * HOUR_S / seconds
        judge_needed_speed(speed_kn, TimeWording(_has_date(arrive))(seconds_of(arrive)))
        return Timing(distance_nm, speed_kn, to_duration(seconds), depart, arrive)

    seconds = distance_nm * HOUR_S / positive(speed_kn, "the speed")
    duration = to_duration(seconds)
    if depart:
        arrive = _later(depart, seconds)
    elif arrive:
        depart = _later(arrive, -seconds)
    return Timing(distance_nm, speed_kn, duration, depart, arrive)


def departures(
    route: Route | HasRoute,
    first: Moment,
    last: Moment,
    every: datetime.timedelta = datetime.timedelta(hours=1),
    **planning: Any,
) -> tuple[Timing, ...]:
    """Return the passage along a `route` for each departure from `first` to `last`, at intervals of `every`.

    `planning` takes the other arguments of `plan`. These plans are only trials, so they give no warnings.
    """
    span_s = _seconds_between(first, last)
    step_s = positive(every.total_seconds(), "the time between departures")
    if span_s < 0:
        raise InputError("the window ends before it begins; check its ends and its step")
    if span_s >= step_s * _MOST_DEPARTURES:
        raise InputError(f"the window holds over {_MOST_DEPARTURES} departures; check its ends and its step")

    window = []
    last_step = int(span_s / step_s + 1e-9)  # Rounding must not drop a departure at the very end.
    for step in range(last_step + 1):
        depart = _later(first, step * step_s)
        try:
            with on_trial():
                passage = plan(route, depart=depart, **planning)
        except NoAnswerError as error:
            window.append(Timing(None, None, None, depart, None, str(error)))
        else:
            arrival, _ = passage.times_at(-1)
            window.append(Timing(passage.distance_nm, passage.speed_kn, passage.duration, depart, arrival))
    return tuple(window)


def quickest_departure(window: Iterable[Timing]) -> Timing:
    """Return the shortest passage in a `window` that `departures` gave; of several as short, the first.

    If none of them can be made, it raises `NoAnswerError` with the reason.
    """
    window = list(window)
    if not window:
        raise InputError("the window has no departures")
    possible = [passage for passage in window if passage.duration is not None]
    if not possible:
        reason = window[0].reason or f"give {spelled('speed_kn')}"
        raise NoAnswerError(f"no departure in the window has a passage time; {reason}")
    return min(possible, key=lambda passage: passage.duration or datetime.timedelta(0))
