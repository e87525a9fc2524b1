"""Streams that change by the hour: by the clock, or from a tidal diamond."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Floats, checked, single
from navplot._core.instants import DAY_S, HOUR_S, NO_DATE, known_moment, to_seconds
from navplot.errors import InputError
from navplot.notation import Zone, format_time, parse_timezone

# A date and time, or a time of day alone.
Moment = datetime.datetime | datetime.time
_Row = tuple[Moment, float | None, float | None]

# In a list of times of day, a step back of more than this is midnight; a smaller one is a row out of order.
_LONGEST_STEP_BACK_S = 3 * HOUR_S
# High waters come 12 h 25 min apart, and shallow water may move one by an hour or two.
_BETWEEN_HIGH_WATERS_H = 12.4
_HIGH_WATER_PLAY_H = 2.5
# A departure up to six hours before undated streams begin is too early for them, and not nearly a day late.
_LATEST_DEPARTURE_S = 18 * HOUR_S


def seconds_of(moment: Moment) -> float:
    """Return a moment in POSIX seconds. A time of day is put on `NO_DATE`."""
    if isinstance(moment, datetime.time):
        moment = datetime.datetime.combine(NO_DATE, moment)
    return to_seconds(moment)


def moment_of(seconds: float, dated: bool) -> Moment:
    """Return POSIX seconds as a moment, to the second; as a time of day unless it is `dated`."""
    moment = known_moment(round(seconds))
    if dated:
        return moment
    return moment.time()


class TimeWording(NamedTuple):
    """Turns POSIX seconds into the text of a message, with the date if the voyage has one."""

    dated: bool

    def __call__(self, seconds: float) -> str:
        return format_time(moment_of(seconds, self.dated))


def _past_midnights(time_s: Floats, longest_step_back_s: float) -> Floats:
    """Return times of day, in seconds, with a day added at each step back that is longer than that."""
    passes_midnight = np.diff(time_s, prepend=time_s[:1]) < -longest_step_back_s
    return time_s + DAY_S * np.cumsum(passes_midnight)


def _high_waters_s(high_waters: Sequence[Moment]) -> Floats:
    """Return the high waters in order, in POSIX seconds, or raise unless each follows the last."""
    time_s = np.array([seconds_of(moment) for moment in high_waters])
    if isinstance(high_waters[0], datetime.datetime):
        time_s = np.sort(time_s)
    else:
        time_s = _past_midnights(time_s, 0)
    if (abs(np.diff(time_s) / HOUR_S - _BETWEEN_HIGH_WATERS_H) > _HIGH_WATER_PLAY_H).any():
        raise InputError("the high waters must follow one another, about 12 h 25 min apart")
    return time_s


@dataclass(frozen=True, init=False, eq=False)
class Streams:
    """Tidal streams, each of which holds from its time until the next.

    Times of day run on past midnight. A last row without a drift says when the streams end; otherwise the last lasts
    as long as the one before, or an hour. `time_s` has one element more than `set` and `drift_kn`: that end.
    """

    time_s: Floats
    set: Floats
    drift_kn: Floats
    dated: bool
    # Whether its times of day named their own zone.
    _zoned: bool

    def __init__(self, rows: Iterable[tuple[Moment, float | None, float | None]]) -> None:
        """Make the streams from `rows` of (time, set in degrees true, drift in knots)."""
        streams = list(rows)
        has_date = [isinstance(moment, datetime.datetime) for moment, _, _ in streams]
        if any(has_date) and not all(has_date):
            raise InputError("some of the streams' times have a date and some have none; give it to all")
        time_s = np.array([seconds_of(moment) for moment, _, _ in streams])
        if not any(has_date):
            time_s = _past_midnights(time_s, _LONGEST_STEP_BACK_S)

        last_row_is_the_end = bool(streams) and streams[-1][2] is None
        if last_row_is_the_end:
            streams.pop()
        elif len(streams) > 1:
            time_s = np.append(time_s, 2 * time_s[-1] - time_s[-2])
        elif streams:
            time_s = np.append(time_s, time_s[-1] + HOUR_S)
        if not streams:
            raise InputError("there are no streams")
        if (np.diff(time_s) <= 0).any():
            raise InputError("the streams' times must run forward")
        for moment, set_, drift_kn in streams:
            if drift_kn is None or (drift_kn and set_ is None):
                raise InputError(
                    f"the stream at {format_time(moment)} lacks its set or its drift; write 0 for slack water"
                )

        vars(self).update(  # The class is frozen, so its attributes cannot be set in the usual way.
            time_s=time_s,
            drift_kn=checked([drift_kn for _, _, drift_kn in streams], "the drift", 0),
            set=checked([set_ or 0 for _, set_, _ in streams], "the set"),
            dated=all(has_date),
            _zoned=any(moment.tzinfo for moment, _, _ in streams),
        )

    @classmethod
    def of_diamond(
        cls, rows: Iterable[tuple[float, float, float, float]], high_water: Moment | Sequence[Moment], springs: float
    ) -> "Streams":
        """Return the streams of a tidal diamond, from `rows` of (hours from high water, set, spring rate, neap rate).

        Each row is centred on its hour. `high_water` is one time or several, of which the nearest counts.
        `springs` is 1 at mean springs and 0 at mean neaps.
        """
        hours, sets, spring_kn, neap_kn = np.array(sorted(rows), float).reshape(-1, 4).T
        if len(hours) < 2 or (np.diff(hours) == 0).any():
            raise InputError("a diamond needs several rows, each with an hour of its own")
        # Beyond mean springs and neaps the rates are extrapolated, by up to half the range.
        springs = single(springs, "the nearness to springs", -0.5, 1.5)
        rates_kn = np.maximum(neap_kn + springs * (spring_kn - neap_kn), 0)
        high_waters = list(high_water) if isinstance(high_water, Sequence) else [high_water]
        dated = isinstance(high_waters[0], datetime.datetime)
        waters_s = _high_waters_s(high_waters)

        # A row holds from halfway after the row before, and a high water from halfway after the one before.
        row_edges_s = np.concatenate([[hours[0] - 0.5], (hours[:-1] + hours[1:]) / 2, [hours[-1] + 0.5]]) * HOUR_S
        tide_edges_s = np.concatenate([[-np.inf], (waters_s[:-1] + waters_s[1:]) / 2, [np.inf]])
        by_clock: list[_Row] = []
        for tide, water_s in enumerate(waters_s):
            edges_s = np.clip(water_s + row_edges_s, tide_edges_s[tide], tide_edges_s[tide + 1])
            if tide > 0:  # Leave no gap after the tide before.
                edges_s[0] = tide_edges_s[tide]
            for row in np.flatnonzero(np.diff(edges_s) > 1):  # Rows that were clipped to nothing are left out.
                by_clock.append((moment_of(edges_s[row], dated), sets[row], rates_kn[row]))
        by_clock.append((moment_of(waters_s[-1] + row_edges_s[-1], dated), None, None))

        streams = cls(by_clock)
        vars(streams)["_zoned"] = bool(high_waters[0].tzinfo)
        return streams

    def on_clocks_of(self, timezone: Zone, day: datetime.date) -> "Streams":
        """Return the streams with their times of day read on the clocks of a `timezone` on that `day`, not as UTC."""
        if self.dated or self._zoned or not timezone:
            return self
        noon = datetime.datetime.combine(day, datetime.time(12), parse_timezone(timezone))
        ahead_of_utc = noon.utcoffset() or datetime.timedelta()
        return self._moved(-ahead_of_utc.total_seconds())

    def on_the_day_of(self, depart: Moment) -> "Streams":
        """Return the streams for a departure at `depart`. Undated ones are those that began within the day before."""
        if self.dated:
            if not isinstance(depart, datetime.datetime):
                raise InputError("the streams have dates, so the departure needs one too")
            return self
        depart_s = seconds_of(depart)
        days = (depart_s - self.time_s[0]) // DAY_S
        if depart_s - DAY_S * days > max(self.time_s[-1], self.time_s[0] + _LATEST_DEPARTURE_S):
            days += 1
        return self._moved(DAY_S * days)

    def _moved(self, seconds: float) -> "Streams":
        moved = object.__new__(Streams)
        vars(moved).update(vars(self), time_s=self.time_s + seconds)
        return moved
