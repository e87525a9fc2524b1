"""Sailing a log's runs one after another, and taking its fixes."""

import datetime as dt
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from navplot import rhumb
from navplot._core.angles import short_way, wrap_course
from navplot._core.arrays import single
from navplot._core.diagnostics import warn
from navplot._core.limits import FASTEST_KN
from navplot.compass import Compass, from_gyro
from navplot.errors import InputError, NoAnswerError
from navplot.notation import format_distance
from navplot.voyage._reckoning.logbook import LogEntry, Run
from navplot.voyage._reckoning.trail import Trail, vector
from navplot.voyage._route.route import to_position

_HOUR = dt.timedelta(hours=1)
_USUAL_MISS_NM, _STRONGEST_CURRENT_KN = 30, 10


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


@dataclass
class Reckoner:
    """Works through the runs, keeping three trails from the last fix: steered, with leeway, and with current."""

    trails: tuple[Trail, ...]
    compass: Compass | None
    dated: bool
    zone: dt.tzinfo
    clock: dt.datetime | None
    elapsed_h: float = 0.0
    last_fix_h: float = 0.0
    dlon: float = 0.0
    # Through the water since the last fix.
    run_nm: float = 0.0
    place: str = ""
    positions: list[ReckonedPosition] = field(default_factory=list)
    legs: list[ReckonedLeg] = field(default_factory=list)

    def position(self, kind: str, trails: Sequence[Trail], hours: float = 0.0) -> ReckonedPosition:
        steered, _, estimated = trails
        moment = self.clock and self.clock + hours * _HOUR
        when = moment if self.dated or not moment else moment.astimezone(self.zone).time()
        elapsed_h = None if math.isnan(self.elapsed_h) else self.elapsed_h + hours
        best = (estimated.lat, estimated.lon)
        return ReckonedPosition(kind, when, elapsed_h, *best, steered.lat, steered.lon, *best)

    def judge(self, miss_nm: float, hours: float) -> None:
        """Doubt a fix that no current explains; a wrong hemisphere is the usual cause."""
        where = f"the fix is {format_distance(miss_nm)} from the reckoning"
        if hours > 0 and miss_nm > FASTEST_KN * (hours + 1 / 60):
            raise NoAnswerError(f"{where}, which would take {miss_nm / hours:,.0f} kn; check its position and time")
        if miss_nm > max(self.run_nm, _USUAL_MISS_NM + (_STRONGEST_CURRENT_KN * hours if hours > 0 else 0)):
            warn(f"{self.place}: {where}, more than a current explains; check its position and time")

    def observe(self, observed: tuple[float, float]) -> None:
        _, water, estimated = self.trails
        lat, lon = checked_position(observed)
        # The current is what is left over once leeway is allowed for.
        current = rhumb.between(water.lat, water.lon, lat, lon, earth=water.earth, method=water.method)
        hours = self.elapsed_h - self.last_fix_h
        self.judge(current.distance_nm, hours)
        reckoned = self.positions.pop() if self.positions[-1].kind == "change" else self.position("fix", self.trails)
        fix = replace(reckoned, kind="fix", lat=lat, lon=lon, drift_nm=current.distance_nm)
        fix = replace(fix, set=current.course if current.distance_nm else None)
        self.positions.append(replace(fix, drift_kn=current.distance_nm / hours if hours > 0 else None))
        self.dlon += estimated.dlon + float(short_way(estimated.lon, lon))
        self.trails, self.last_fix_h = (Trail.at(lat, lon, water.earth, water.method),) * 3, self.elapsed_h
        self.run_nm = 0.0

    def true_course(self, entry: LogEntry, day: dt.date | None) -> float:
        if entry.course is None:
            return math.nan
        north = entry.north or ("compass" if self.compass else "true")
        if north == "gyro":
            return from_gyro(entry.course, self.compass.gyro_error if self.compass else None)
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
        speed_kn, self.run_nm = distance_nm / hours if hours else None, self.run_nm + distance_nm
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


def checked_position(position: tuple[float, float] | str) -> tuple[float, float]:
    lat, lon = to_position(position)
    return single(lat, "lat", -90, 90), single(lon, "lon")
