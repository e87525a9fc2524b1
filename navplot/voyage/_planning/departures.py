"""When to leave and when she arrives: for a bare distance, and for each departure of a window."""

import datetime
import warnings
from dataclasses import dataclass
from typing import Any

from navplot._core.arrays import positive, single
from navplot._core.instants import to_duration
from navplot.errors import InputError, NavplotWarning, NoAnswerError
from navplot.voyage._planning.plan import plan
from navplot.voyage._route.route import Route
from navplot.voyage._streams.streams import Moment, moment_of, seconds_of

_MOST_DEPARTURES = 2000


@dataclass(frozen=True)
class Timing:
    """What cannot be told is None. If the passage cannot be made, `reason` says why."""

    distance_nm: float | None
    speed_kn: float | None
    duration: datetime.timedelta | None
    departure: Moment | None
    arrival: Moment | None
    reason: str = ""


def _span_s(first: Moment, last: Moment) -> float:
    """A time of day is the next that comes."""
    dated = [isinstance(moment, datetime.datetime) for moment in (first, last)]
    if dated[0] != dated[1]:
        raise InputError("one of the times has a date and the other has none; give it to both")
    span_s = seconds_of(last) - seconds_of(first)
    return span_s if dated[0] else span_s % 86400


def timing(
    distance_nm: float, *, speed_kn: float | None = None, depart: Moment | None = None, arrive: Moment | None = None
) -> Timing:
    """For a distance without a route: the arrival, the departure or the speed, from the other two."""
    distance_nm = single(distance_nm, "the distance", 0)
    if speed_kn is not None and depart and arrive:
        raise InputError("speed, departure and arrival cannot all be given; leave out the one to be found")
    if speed_kn is not None:
        seconds = distance_nm * 3600 / positive(speed_kn, "the speed")
    elif not (depart and arrive):
        raise InputError("a distance needs a speed, or both a departure and an arrival")
    elif (seconds := _span_s(depart, arrive)) <= 0:
        raise InputError("the arrival is not after the departure; check both, and their zones")
    else:
        speed_kn = distance_nm * 3600 / seconds
    duration = to_duration(seconds)
    if depart and not arrive:
        arrive = moment_of(seconds_of(depart) + seconds, isinstance(depart, datetime.datetime))
    elif arrive and not depart:
        depart = moment_of(seconds_of(arrive) - seconds, isinstance(arrive, datetime.datetime))
    return Timing(distance_nm, speed_kn, duration, depart, arrive)


def departures(
    route: Route, first: Moment, last: Moment, every: datetime.timedelta = datetime.timedelta(hours=1), **planning: Any
) -> tuple[Timing, ...]:
    """The passage for each departure from `first` to `last`. `planning` is passed to `plan`, and gives no warnings."""
    span_s, step_s = _span_s(first, last), positive(every.total_seconds(), "the time between departures")
    if not 0 <= span_s < step_s * _MOST_DEPARTURES:
        cause = "ends before it begins" if span_s < 0 else f"holds over {_MOST_DEPARTURES} departures"
        raise InputError(f"the window {cause}; check its ends and its step")
    found = []
    for step in range(int(span_s / step_s + 1e-9) + 1):
        depart = moment_of(seconds_of(first) + step * step_s, isinstance(first, datetime.datetime))
        try:
            with warnings.catch_warnings(action="ignore", category=NavplotWarning):
                passage = plan(route, depart=depart, **planning)
        except NoAnswerError as error:
            found.append(Timing(None, None, None, depart, None, str(error)))
        else:
            arrival = passage.times_at(-1)[0]
            found.append(Timing(passage.distance_nm, passage.speed_kn, passage.duration, depart, arrival))
    return tuple(found)
