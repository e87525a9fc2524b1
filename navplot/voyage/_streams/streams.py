"""Streams that change by the hour: by the clock, or from a tidal diamond."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from navplot._core.arrays import Floats, checked, single
from navplot._core.instants import to_moment, to_seconds
from navplot.errors import InputError
from navplot.notation import format_time, parse_timezone

# The day on which times without a date are put. It is never shown.
NO_DAY = datetime.date(2000, 1, 1)
Moment = datetime.datetime | datetime.time


def seconds_of(moment: Moment) -> float:
    """POSIX seconds; of `NO_DAY` for a time of day."""
    return to_seconds(datetime.datetime.combine(NO_DAY, moment) if isinstance(moment, datetime.time) else moment)


def moment_of(seconds: float, dated: bool) -> Moment:
    """The inverse of `seconds_of`, to the second."""
    moment = to_moment(round(seconds)) or datetime.datetime.min
    return moment if dated else moment.time()


@dataclass(frozen=True, init=False, eq=False)
class Streams:
    """Each stream holds from its time until the next. `time_s` has one more than the others: the end of the last."""

    time_s: Floats
    set: Floats
    drift_kn: Floats
    dated: bool
    _zoned: bool

    def __init__(self, rows: Iterable[tuple[Moment, float | None, float | None]]) -> None:
        """From (time, set, drift). Times of day run on past midnight.

        A last row without a drift says when they end; otherwise the last lasts as long as the one before, or an hour.
        """
        listed = list(rows)
        dated = [isinstance(row[0], datetime.datetime) for row in listed]
        if any(dated) and not all(dated):
            raise InputError("some of the streams' times have a date and some have none; give it to all")
        time_s = np.array([seconds_of(row[0]) for row in listed])
        if not any(dated):
            time_s += 86400 * np.cumsum(np.diff(time_s, prepend=time_s[:1]) < -3 * 3600)
        if listed and listed[-1][2] is None:
            listed.pop()
        elif listed:
            time_s = np.append(time_s, 2 * time_s[-1] - time_s[-2] if len(listed) > 1 else time_s[-1] + 3600)
        if not listed or (np.diff(time_s) <= 0).any():
            raise InputError("the streams' times must run forward" if listed else "there are no streams")
        for moment, set_, drift_kn in listed:
            if drift_kn is None or (drift_kn and set_ is None):
                raise InputError(
                    f"the stream at {format_time(moment)} lacks its set or its drift; write 0 for slack water"
                )
        vars(self)["_zoned"] = any(row[0].tzinfo for row in listed)
        drifts = checked([row[2] for row in listed], "the drift", 0)
        vars(self).update(
            time_s=time_s, set=checked([row[1] or 0 for row in listed], "the set"), drift_kn=drifts, dated=all(dated)
        )

    @classmethod
    def of_diamond(
        cls, rows: Iterable[tuple[float, float, float, float]], high_water: Moment | Sequence[Moment], springs: float
    ) -> "Streams":
        """From (hours from high water, set, spring rate, neap rate). Each row is centred on its hour.

        `springs` is 1 at mean springs and 0 at mean neaps. Of several high waters, the nearest counts.
        """
        hours, sets, spring_kn, neap_kn = np.array(sorted(rows), float).reshape(-1, 4).T
        if len(hours) < 2 or (np.diff(hours) == 0).any():
            raise InputError("a diamond needs several rows, each with an hour of its own")
        rates = np.maximum(neap_kn + single(springs, "the nearness to springs", -0.5, 1.5) * (spring_kn - neap_kn), 0)
        tides = list(high_water) if isinstance(high_water, Sequence) else [high_water]
        dated, waters = isinstance(tides[0], datetime.datetime), np.array([seconds_of(tide) for tide in tides])
        waters = np.sort(waters) if dated else waters + 86400 * np.cumsum(np.diff(waters, prepend=waters[0]) < 0)
        if (abs(np.diff(waters) / 3600 - 12.4) > 2.5).any():
            raise InputError("the high waters must follow one another, about 12 h 25 min apart")
        edges = np.concatenate([[hours[0] - 0.5], (hours[:-1] + hours[1:]) / 2, [hours[-1] + 0.5]]) * 3600
        halfway = np.concatenate([[-np.inf], (waters[:-1] + waters[1:]) / 2, [np.inf]])
        found: list[tuple[Moment, float | None, float | None]] = []
        for tide, water in enumerate(waters):
            own = np.clip(water + edges, halfway[tide], halfway[tide + 1])
            own[0] = halfway[tide] if tide else own[0]
            found += [(moment_of(own[at], dated), sets[at], rates[at]) for at in np.flatnonzero(np.diff(own) > 1)]
        streams = cls([*found, (moment_of(waters[-1] + edges[-1], dated), None, None)])
        vars(streams)["_zoned"] = bool(tides[0].tzinfo)
        return streams

    def on_clocks_of(self, timezone: str | datetime.tzinfo | None, day: datetime.date) -> "Streams":
        """Streams by the clock, read as the times of that zone on that day. Otherwise they are UTC."""
        if self.dated or self._zoned or not timezone:
            return self
        ahead = datetime.datetime.combine(day, datetime.time(12), parse_timezone(timezone)).utcoffset()
        return self._moved(-(ahead or datetime.timedelta()).total_seconds())

    def _moved(self, seconds: float) -> "Streams":
        moved = object.__new__(Streams)
        vars(moved).update(vars(self), time_s=self.time_s + seconds)
        return moved

    def on_the_day_of(self, depart: Moment) -> "Streams":
        """Streams by the clock are taken as those that begin within the day before the departure."""
        if self.dated:
            if not isinstance(depart, datetime.datetime):
                raise InputError("the streams have dates, so the departure needs one too")
            return self
        days = (seconds_of(depart) - self.time_s[0]) // 86400
        # One that is just before them is too early, not nearly a day late.
        days += seconds_of(depart) - 86400 * days > max(self.time_s[-1], self.time_s[0] + 18 * 3600)
        return self._moved(86400 * days)
