"""Dead reckoning: from a log to positions."""

import datetime as dt
import math
from bisect import bisect
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from navplot import rhumb
from navplot._core.diagnostics import no_effect, record_use, warn
from navplot._core.frames import columns_from
from navplot._core.limits import MOST_TABLE_ROWS
from navplot._core.messages import choose, located
from navplot.compass import Compass
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.notation import Tabulated, format_time, parse_timezone
from navplot.rhumb import winding
from navplot.voyage._reckoning.logbook import NO_DATE, LogEntry, Run, next_moment, read_runs
from navplot.voyage._reckoning.reckoner import ReckonedLeg, ReckonedPosition, Reckoner, checked_position
from navplot.voyage._reckoning.trail import Trail

_HOUR = dt.timedelta(hours=1)


@dataclass(frozen=True)
class Reckoning(Tabulated):
    """A worked log. The end is the last fix, or else the estimated position."""

    earth: Earth
    method: str
    positions: tuple[ReckonedPosition, ...]
    legs: tuple[ReckonedLeg, ...]
    end_lat: float
    end_lon: float
    course_made_good: float
    distance_made_good_nm: float

    def _table(self) -> dict[str, Any]:
        """Each position, with the run that sets out from it."""
        leaving = {leg.start_index: leg for leg in self.legs}
        runs = (
            {name: getattr(leaving.get(at), name, None) for name in ("course", "speed_kn", "distance_nm")}
            for at in range(len(self.positions))
        )
        return columns_from(vars(place) | run for place, run in zip(self.positions, runs, strict=True))

    def _caption(self) -> str:
        return f"Dead reckoning on {self.earth}: {self.distance_made_good_nm:.1f} NM made good"


def _hours_to(when: dt.datetime | dt.time | dt.timedelta, runs: list[Run], dated: bool, zone: dt.tzinfo) -> float:
    """From the start of the log."""
    first = runs[0].start
    if isinstance(when, dt.timedelta):
        return when / _HOUR
    if first is None or (isinstance(when, dt.datetime) and not dated):
        lacks = "date" if first else "times"
        raise InputError(
            f"the log has no {lacks}, so {format_time(when)} cannot be placed in it; give a duration, like 2h30m"
        )
    moment = next_moment(when, first, NO_DATE, zone)
    logged_h = sum(run.hours or 0 for run in runs)
    hours = (moment - first) / _HOUR
    if hours < 0 or (isinstance(when, dt.time) and hours > logged_h + 12):
        raise InputError(f"{format_time(when)} is before the log begins")
    if isinstance(when, dt.time) and hours + 24 <= logged_h:
        raise InputError(f"{format_time(when)} comes more than once in this log; give a date too, or a duration")
    return hours


def _stops(runs: list[Run], every: dt.timedelta | None, asked_h: list[float]) -> tuple[list[Run], list[float]]:
    """The hours at which extra positions are wanted, and the runs, carried on to the last of them."""
    if (every is not None or asked_h) and any(run.distance_nm is not None and run.hours is None for run in runs):
        raise InputError("positions by time need the time that each run takes; give speeds, durations or times")
    logged_h, last = sum(run.hours or 0 for run in runs), runs[-1]
    beyond_h = max(asked_h, default=0) - logged_h
    if beyond_h > 1e-9:
        speed_kn = last.speed_after_kn
        if speed_kn is None or last.entry.course is None:
            raise InputError("that time is after the log ends, and the last row leaves no course and speed to carry on")
        runs = [
            *runs,
            Run(
                replace(last.entry, observed=None),
                last.place,
                None,
                beyond_h,
                beyond_h * speed_kn,
                speed_kn,
                last.defaulted,
            ),
        ]
        logged_h += beyond_h
    if len(set(asked_h)) < len(asked_h):
        warn("one time is asked for more than once, and is given once")
    if every is None:
        return runs, sorted(set(asked_h))
    if every <= dt.timedelta(0) or logged_h / (every / _HOUR) > MOST_TABLE_ROWS:
        raise InputError(f"that interval gives more than {MOST_TABLE_ROWS:,} positions; take a longer one")
    if every / _HOUR >= logged_h:
        no_effect("every", because="the log is no longer than that")
    regular = (step * every / _HOUR for step in range(1, int(logged_h / (every / _HOUR)) + 1))
    return runs, sorted({*asked_h, *regular})


def _name_unused(defaults: LogEntry, runs: list[Run]) -> None:
    used = {name for run in runs if run.distance_nm is not None for name in run.defaulted}
    for name in ("speed_kn", "set", "drift_kn", "leeway"):
        if getattr(defaults, name) is not None and name not in used:
            no_effect(name, because="every run of the log has its own")


def dead_reckoning(
    start: tuple[float, float] | str | None,
    log: Iterable[LogEntry],
    *,
    set: float | None = None,
    drift_kn: float | None = None,
    leeway: float | None = None,
    speed_kn: float | None = None,
    compass: Compass | None = None,
    date: dt.date | None = None,
    timezone: str | dt.tzinfo | None = None,
    every: dt.timedelta | None = None,
    at: Iterable[dt.datetime | dt.time | dt.timedelta] = (),
    earth: str | Earth = "wgs84",
    method: str = "exact",
) -> Reckoning:
    """Work a log from `start`, or from the first row's observed position.

    `set`, `drift_kn`, `leeway` and `speed_kn` serve rows that give none. With a `compass`, courses are
    compass courses unless a row says otherwise. `date` is the day on which clock times begin. `every`
    and `at` ask for more positions; a time after the log's end carries the last run on. By the "plane"
    method the runs since the last fix are summed first, as in a traverse table.
    """
    entries, zone = list(log), parse_timezone(timezone)
    earth, method = get_earth(earth), choose(method, rhumb.METHODS, "method")
    if not entries:
        raise InputError("the log has no rows")
    if start is None:
        start, entries[0] = entries[0].observed, replace(entries[0], observed=None)
    if start is None:
        raise InputError("there is no start; give one, or an observed position in the first row")
    stamped = [entry.time for entry in entries if entry.time is not None]
    if (
        date is None
        and stamped
        and isinstance(stamped[0], dt.time)
        and any(isinstance(t, dt.datetime) for t in stamped)
    ):
        raise InputError("the log starts with a clock time but has dates later; give the first row its date")
    dated = bool(stamped) and (date is not None or isinstance(stamped[0], dt.datetime))
    if stamped and not dated and zone.utcoffset(None) is None:
        raise InputError(f"clock times in {zone} need a date, because its offset changes; give the date")
    defaults = LogEntry(speed_kn=speed_kn, set=set, drift_kn=drift_kn, leeway=leeway)
    runs = read_runs(entries, defaults, date, zone)
    runs, stops_h = _stops(runs, every, [_hours_to(when, runs, dated, zone) for when in at])

    if dated or any(time.tzinfo for time in stamped):
        record_use("timezone")
    if stamped and isinstance(stamped[0], dt.time):
        record_use("date")
    elif date and (stamped or not compass or compass.variation != "auto"):
        no_effect(
            "date", because="the times have their own dates" if stamped else "there are no times of day to put on it"
        )

    origin = Trail.at(*checked_position(start), earth, method)
    reckoner = Reckoner((origin,) * 3, compass, dated, zone, runs[0].start)
    reckoner.positions.append(reckoner.position("start", reckoner.trails))
    for run in runs:
        with located(run.place):
            reckoner.clock, reckoner.place = run.start or reckoner.clock, run.place
            if run.entry.observed:
                reckoner.observe(run.entry.observed)
            if run.distance_nm or run.hours or run.entry.distance_nm is not None or run.entry.duration is not None:
                first, last = (bisect(stops_h, reckoner.elapsed_h + hours) for hours in (0, run.hours or 0))
                reckoner.sail(run, stops_h[first:last], date)
    if not reckoner.legs:
        raise InputError("the log has no run: a row needs a distance, a duration, or a later row with a time")

    _name_unused(defaults, runs)

    positions, end = reckoner.positions, reckoner.trails[2]
    if positions[-1].kind == "change":
        positions[-1] = replace(positions[-1], kind="end")
    made = winding(origin.lat, origin.lon, end.lat, reckoner.dlon + end.dlon, earth=earth, method=method)
    # A traverse that closes leaves only rounding, which has no course.
    course, distance_nm = (made.course, made.distance_nm) if made.distance_nm > 1e-9 else (math.nan, 0.0)
    return Reckoning(earth, method, tuple(positions), tuple(reckoner.legs), end.lat, end.lon, course, distance_nm)
