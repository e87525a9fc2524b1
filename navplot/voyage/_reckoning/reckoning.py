"""Dead reckoning: from a log to positions."""

import datetime as dt
import math
from bisect import bisect
from collections.abc import Iterable
from dataclasses import dataclass, replace

from navplot import rhumb
from navplot._core.diagnostics import no_effect, record_use, warn
from navplot._core.frames import TableColumns, columns_from
from navplot._core.instants import HOUR, NO_DATE
from navplot._core.limits import MOST_TABLE_ROWS
from navplot._core.messages import choose, located
from navplot.compass import Compass
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.notation import Tabulated, format_time, parse_timezone
from navplot.rhumb import winding
from navplot.voyage._reckoning.logbook import DEFAULTABLE, LogEntry, LoggedRun, next_moment, read_runs
from navplot.voyage._reckoning.reckoner import (
    SAME_TIME_H,
    ReckonedLeg,
    ReckonedPosition,
    Reckoner,
    Trails,
    checked_position,
)
from navplot.voyage._reckoning.trail import Trail

# A clock time up to this long after a log's end carries it on. A later one is more likely before its start.
_LONGEST_CARRY_ON_H = 12
# A traverse that closes leaves only rounding, which has no course.
_CLOSED_NM = 1e-9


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

    def _table(self) -> TableColumns:
        """Return a row for each position, with the run that sets out from it."""
        leaving = {leg.start_index: leg for leg in self.legs}
        rows = []
        for index, position in enumerate(self.positions):
            run = {name: getattr(leaving.get(index), name, None) for name in ("course", "speed_kn", "distance_nm")}
            rows.append(vars(position) | run)
        return columns_from(rows)

    def _caption(self) -> str:
        return f"Dead reckoning on {self.earth}: {self.distance_made_good_nm:.1f} NM made good"


def _hours_to(when: dt.datetime | dt.time | dt.timedelta, runs: list[LoggedRun], dated: bool, zone: dt.tzinfo) -> float:
    """Return the hours from the start of the log to a time at which a position is asked for."""
    first = runs[0].start
    if isinstance(when, dt.timedelta):
        return when / HOUR
    if first is None or (isinstance(when, dt.datetime) and not dated):
        lacks = "date" if first else "times"
        raise InputError(
            f"the log has no {lacks}, so {format_time(when)} cannot be placed in it; give a duration, like 2h30m"
        )
    moment = next_moment(when, first, NO_DATE, zone)
    logged_h = sum(run.hours or 0 for run in runs)
    hours = (moment - first) / HOUR
    if hours < 0 or (isinstance(when, dt.time) and hours > logged_h + _LONGEST_CARRY_ON_H):
        raise InputError(f"{format_time(when)} is before the log begins")
    if isinstance(when, dt.time) and hours + 24 <= logged_h:
        raise InputError(f"{format_time(when)} comes more than once in this log; give a date too, or a duration")
    return hours


def _carried_on(last: LoggedRun, hours: float) -> LoggedRun:
    """Return a run that goes on for so many hours as the log's last row leaves the ship."""
    speed_kn = last.speed_after_kn
    if speed_kn is None or last.entry.course is None:
        raise InputError("that time is after the log ends, and the last row leaves no course and speed to carry on")
    entry = replace(last.entry, observed=None)
    return replace(last, entry=entry, start=None, hours=hours, distance_nm=hours * speed_kn)


def _regular_stops(every: dt.timedelta, logged_h: float) -> list[float]:
    """Return the hours from the start that are multiples of `every`."""
    every_h = every / HOUR
    if every_h <= 0 or logged_h / every_h > MOST_TABLE_ROWS:
        raise InputError(f"that interval gives more than {MOST_TABLE_ROWS:,} positions; take a longer one")
    if every_h >= logged_h:
        no_effect("every", because="the log is no longer than that")
    return [step * every / HOUR for step in range(1, int(logged_h / every_h) + 1)]


def _stops(
    runs: list[LoggedRun], every: dt.timedelta | None, asked_h: list[float]
) -> tuple[list[LoggedRun], list[float]]:
    """Return the runs, carried on to the last time asked for, and the hours at which more positions are wanted."""
    if (every is not None or asked_h) and any(run.distance_nm is not None and run.hours is None for run in runs):
        raise InputError("positions by time need the time that each run takes; give speeds, durations or times")
    logged_h = sum(run.hours or 0 for run in runs)
    beyond_h = max(asked_h, default=0) - logged_h
    if beyond_h > SAME_TIME_H:
        runs = [*runs, _carried_on(runs[-1], beyond_h)]
        logged_h += beyond_h
    stops_h = set(asked_h)
    if len(stops_h) < len(asked_h):
        warn("one time is asked for more than once, and is given once")
    if every is not None:
        stops_h.update(_regular_stops(every, logged_h))
    return runs, sorted(stops_h)


def _name_unused_defaults(defaults: LogEntry, runs: list[LoggedRun]) -> None:
    used = {name for run in runs if run.distance_nm is not None for name in run.defaulted}
    for name in DEFAULTABLE:
        if getattr(defaults, name) is not None and name not in used:
            no_effect(name, because="every run of the log has its own")


def _is_dated(times: list[dt.datetime | dt.time], date: dt.date | None, zone: dt.tzinfo) -> bool:
    """Return whether a log's times can be placed in the calendar. Raise an error if they must be, and cannot."""
    if not times:
        return False
    if date is not None or isinstance(times[0], dt.datetime):
        return True
    if any(isinstance(time, dt.datetime) for time in times):
        raise InputError("the log starts with a clock time but has dates later; give the first row its date")
    if zone.utcoffset(None) is None:
        raise InputError(f"clock times in {zone} need a date, because its offset changes; give the date")
    return False


def _note_use_of_date(times: list[dt.datetime | dt.time], date: dt.date | None, compass: Compass | None) -> None:
    """Note whether the date is used: it dates clock times, or else the variation of a log without times."""
    if times and isinstance(times[0], dt.time):
        record_use("date")
    elif date and times:
        no_effect("date", because="the times have their own dates")
    elif date and not (compass and compass.variation == "auto"):
        no_effect("date", because="there are no times of day to put on it")


def _work(reckoner: Reckoner, runs: list[LoggedRun], stops_h: list[float], date: dt.date | None) -> None:
    """Take each row's fix, and sail its run."""
    reckoner.positions.append(reckoner.position("start", reckoner.trails))
    for run in runs:
        reckoner.clock = run.start or reckoner.clock
        reckoner.place = run.place
        with located(run.place):
            if run.entry.observed:
                reckoner.observe(run.entry.observed)
            if run.distance_nm or run.hours or run.entry.distance_nm is not None or run.entry.duration is not None:
                first = bisect(stops_h, reckoner.elapsed_h)
                last = bisect(stops_h, reckoner.elapsed_h + (run.hours or 0))
                reckoner.sail(run, stops_h[first:last], date)
    if not reckoner.legs:
        raise InputError("the log has no run: a row needs a distance, a duration, or a later row with a time")
    if reckoner.positions[-1].kind == "change":
        reckoner.positions[-1] = replace(reckoner.positions[-1], kind="end")


def _result(reckoner: Reckoner, origin: Trail) -> Reckoning:
    """Return the finished reckoning, with what was made good from the `origin`. A round trip has no course."""
    end = reckoner.trails.estimated
    dlon = reckoner.dlon + end.dlon
    made_good = winding(origin.lat, origin.lon, end.lat, dlon, earth=origin.earth, method=origin.method)
    course = made_good.course
    distance_nm = made_good.distance_nm
    if not distance_nm > _CLOSED_NM:
        course = math.nan
        distance_nm = 0.0
    positions = tuple(reckoner.positions)
    return Reckoning(
        origin.earth, origin.method, positions, tuple(reckoner.legs), end.lat, end.lon, course, distance_nm
    )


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
    """Return a `log` worked from the position `start`, or from its first row's observed position.

    `set`, `drift_kn`, `leeway` and `speed_kn` serve rows that give none. With a `compass`, courses are compass courses
    unless a row says otherwise. Clock times are in the `timezone`, and begin on the `date`. `every` and `at` ask for
    more positions; a time after the log's end carries the last run on. The runs are sailed on that `earth` by a
    `method` of `rhumb.METHODS`. By "plane" the runs since the last fix are summed first, as in a traverse table.
    """
    entries = list(log)
    zone = parse_timezone(timezone)
    earth = get_earth(earth)
    method = choose(method, rhumb.METHODS, "method")
    if not entries:
        raise InputError("the log has no rows")
    if start is None:
        start = entries[0].observed
        entries[0] = replace(entries[0], observed=None)
    if start is None:
        raise InputError("there is no start; give one, or an observed position in the first row")

    times = [entry.time for entry in entries if entry.time is not None]
    dated = _is_dated(times, date, zone)
    defaults = LogEntry(speed_kn=speed_kn, set=set, drift_kn=drift_kn, leeway=leeway)
    runs = read_runs(entries, defaults, date, zone)
    runs, stops_h = _stops(runs, every, [_hours_to(when, runs, dated, zone) for when in at])
    if dated or any(time.tzinfo for time in times):
        record_use("timezone")
    _note_use_of_date(times, date, compass)

    origin = Trail.at(*checked_position(start), earth, method)
    reckoner = Reckoner(Trails.at(origin), compass, dated, zone, runs[0].start)
    _work(reckoner, runs, stops_h, date)
    _name_unused_defaults(defaults, runs)
    return _result(reckoner, origin)
