"""Dead reckoning: from a log to positions."""

import datetime as dt
import math
from bisect import bisect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from navplot import rhumb
from navplot._core.angles import short_way, wrap_course
from navplot._core.arrays import single
from navplot._core.limits import MOST_TABLE_ROWS
from navplot._core.messages import choose, located
from navplot.compass import Compass
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.notation import format_time, parse_timezone
from navplot.rhumb import winding
from navplot.voyage._reckoning.logbook import NO_DATE, LogEntry, Run, next_moment, read_runs
from navplot.voyage._reckoning.trail import Trail, vector
from navplot.voyage._route.route import to_position

_HOUR = dt.timedelta(hours=1)


@dataclass(frozen=True)
class ReckonedPosition:
    """Where the ship was: by course and speed alone (DR), and with leeway and current too (EP).

    `kind` is "start", "change", "interval", "fix" or "end". `lat` and `lon` are the best position. At a
    fix, `set`, `drift_nm` and `drift_kn` are the current that would explain it. `time` is a time of day
    if the log has no date.
    """

    kind: str
    time: dt.datetime | dt.time | None
    elapsed_h: float | None
    lat: float
    lon: float
    dr_lat: float
    dr_lon: float
    ep_lat: float
    ep_lon: float
    set: float | None = None
    drift_nm: float | None = None
    drift_kn: float | None = None


@dataclass(frozen=True)
class ReckonedLeg:
    """One run: the true course steered, the distance through the water, and where it began and ended.

    `start_index` is the place in the reckoning's `positions` of the one from which it sets out.
    """

    course: float
    distance_nm: float
    speed_kn: float | None
    duration_h: float | None
    leeway: float
    set: float | None
    drift_kn: float
    start: ReckonedPosition
    end: ReckonedPosition
    start_index: int = 0


@dataclass(frozen=True)
class Reckoning:
    """A worked log. The end is the last fix, or else the estimated position."""

    earth: Earth
    method: str
    positions: tuple[ReckonedPosition, ...]
    legs: tuple[ReckonedLeg, ...]
    end_lat: float
    end_lon: float
    course_made_good: float
    distance_made_good_nm: float


@dataclass
class _Reckoner:
    """Works through the runs, keeping three trails from the last fix: steered, with leeway, and with current."""

    trails: tuple[Trail, ...]
    compass: Compass | None
    dated: bool
    zone: dt.tzinfo
    clock: dt.datetime | None
    elapsed_h: float = 0.0
    last_fix_h: float = 0.0
    dlon: float = 0.0
    positions: list[ReckonedPosition] = field(default_factory=list)
    legs: list[ReckonedLeg] = field(default_factory=list)

    def position(self, kind: str, trails: Sequence[Trail], hours: float = 0.0) -> ReckonedPosition:
        steered, _, estimated = trails
        moment = self.clock and self.clock + hours * _HOUR
        when = moment if self.dated or not moment else moment.astimezone(self.zone).time()
        elapsed_h = None if math.isnan(self.elapsed_h) else self.elapsed_h + hours
        best = (estimated.lat, estimated.lon)
        return ReckonedPosition(kind, when, elapsed_h, *best, steered.lat, steered.lon, *best)

    def observe(self, observed: tuple[float, float]) -> None:
        _, water, estimated = self.trails
        lat, lon = _position(observed)
        # The current is what is left over once leeway is allowed for.
        current = rhumb.between(water.lat, water.lon, lat, lon, earth=water.earth, method=water.method)
        hours = self.elapsed_h - self.last_fix_h
        reckoned = self.positions.pop() if self.positions[-1].kind == "change" else self.position("fix", self.trails)
        fix = replace(reckoned, kind="fix", lat=lat, lon=lon, drift_nm=current.distance_nm)
        fix = replace(fix, set=current.course if current.distance_nm else None)
        self.positions.append(replace(fix, drift_kn=current.distance_nm / hours if hours > 0 else None))
        self.dlon += estimated.dlon + float(short_way(estimated.lon, lon))
        self.trails, self.last_fix_h = (Trail.at(lat, lon, water.earth, water.method),) * 3, self.elapsed_h

    def true_course(self, entry: LogEntry, day: dt.date | None) -> float:
        if entry.course is None:
            return math.nan
        north = entry.north or ("compass" if self.compass else "true")
        if north == "true":
            return float(wrap_course(single(entry.course, "course")))
        if self.compass is None:
            raise InputError(f"the course is a {north} one, but no variation is given")
        here = (self.trails[2].lat, self.trails[2].lon)
        return self.compass.convert(entry.course, north, position=here, date=self.clock if self.dated else day).true

    def sail(self, run: Run, stops_h: Iterable[float], day: dt.date | None) -> None:
        entry, distance_nm, hours = run.entry, run.distance_nm or 0.0, run.hours
        course, leeway, drift_kn = self.true_course(entry, day), entry.leeway or 0.0, entry.drift_kn or 0.0
        through_water = vector(course + leeway, distance_nm)
        stream = vector(single(entry.set or 0.0, "set"), drift_kn * (hours or 0.0))
        moves = (vector(course, distance_nm), through_water, through_water + stream)

        def after(share: float) -> tuple[Trail, ...]:
            return tuple(trail.moved(move * share) for trail, move in zip(self.trails, moves, strict=True))

        start, start_index, arrived = self.position("change", self.trails), len(self.positions) - 1, after(1)
        for stop_h in stops_h:
            into_h = stop_h - self.elapsed_h
            if hours and 1e-9 < into_h < hours - 1e-9:
                self.positions.append(self.position("interval", after(into_h / hours), into_h))
        self.trails, self.elapsed_h = arrived, self.elapsed_h + (math.nan if hours is None else hours)
        self.clock = self.clock + hours * _HOUR if self.clock and hours is not None else None
        self.positions.append(self.position("change", arrived))
        speed_kn = distance_nm / hours if hours else None
        self.legs.append(
            ReckonedLeg(
                course,
                distance_nm,
                speed_kn,
                hours,
                leeway,
                entry.set,
                drift_kn,
                start,
                self.positions[-1],
                start_index,
            )
        )


def _position(position: tuple[float, float] | str) -> tuple[float, float]:
    lat, lon = to_position(position)
    return single(lat, "lat", -90, 90), single(lon, "lon")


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
        speed_kn = last.entry.speed_kn
        if speed_kn is None or last.entry.course is None:
            raise InputError("that time is after the log ends, and the last row leaves no course and speed to carry on")
        runs = [
            *runs,
            Run(replace(last.entry, observed=None), last.place, None, beyond_h, beyond_h * speed_kn),
        ]
        logged_h += beyond_h
    if every is None:
        return runs, sorted(set(asked_h))
    if every <= dt.timedelta(0) or logged_h / (every / _HOUR) > MOST_TABLE_ROWS:
        raise InputError(f"that interval gives more than {MOST_TABLE_ROWS:,} positions; take a longer one")
    regular = (step * every / _HOUR for step in range(1, int(logged_h / (every / _HOUR)) + 1))
    return runs, sorted({*asked_h, *regular})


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
    runs = read_runs(entries, LogEntry(speed_kn=speed_kn, set=set, drift_kn=drift_kn, leeway=leeway), date, zone)
    runs, stops_h = _stops(runs, every, [_hours_to(when, runs, dated, zone) for when in at])

    origin = Trail.at(*_position(start), earth, method)
    reckoner = _Reckoner((origin,) * 3, compass, dated, zone, runs[0].start)
    reckoner.positions.append(reckoner.position("start", reckoner.trails))
    for run in runs:
        with located(run.place):
            reckoner.clock = run.start or reckoner.clock
            if run.entry.observed:
                reckoner.observe(run.entry.observed)
            if run.distance_nm or run.hours or run.entry.distance_nm is not None or run.entry.duration is not None:
                first, last = (bisect(stops_h, reckoner.elapsed_h + hours) for hours in (0, run.hours or 0))
                reckoner.sail(run, stops_h[first:last], date)
    if not reckoner.legs:
        raise InputError("the log has no run: a row needs a distance, a duration, or a later row with a time")

    positions, end = reckoner.positions, reckoner.trails[2]
    if positions[-1].kind == "change":
        positions[-1] = replace(positions[-1], kind="end")
    made = winding(origin.lat, origin.lon, end.lat, reckoner.dlon + end.dlon, earth=earth, method=method)
    # A traverse that closes leaves only rounding, which has no course.
    course, distance_nm = (made.course, made.distance_nm) if made.distance_nm > 1e-9 else (math.nan, 0.0)
    return Reckoning(earth, method, tuple(positions), tuple(reckoner.legs), end.lat, end.lon, course, distance_nm)
