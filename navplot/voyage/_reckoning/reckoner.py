"""Sailing a log's runs one after another, and taking its fixes."""

import datetime as dt
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from navplot import rhumb
from navplot._core.angles import short_way, wrap_course
from navplot._core.arrays import none_if_nan, single
from navplot._core.diagnostics import warn
from navplot._core.instants import HOUR
from navplot._core.limits import FASTEST_KN
from navplot.compass import Compass, from_gyro
from navplot.errors import InputError, NoAnswerError
from navplot.notation import format_distance
from navplot.voyage._reckoning.logbook import LogEntry, LoggedRun
from navplot.voyage._reckoning.trail import Trail, vector
from navplot.voyage._route.route import to_position

# A fix is doubted if it is farther from the reckoning than the run, and than this much plus the strongest current.
_USUAL_MISS_NM = 30
_STRONGEST_CURRENT_KN = 10
# Times closer than this are the same.
SAME_TIME_H = 1e-9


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


class Trails(NamedTuple):
    """Three reckonings from the last fix."""

    # By course and speed alone: the DR.
    steered: Trail
    # With leeway.
    through_water: Trail
    # With leeway and current: the EP.
    estimated: Trail

    @classmethod
    def at(cls, fix: Trail) -> "Trails":
        return cls(fix, fix, fix)

    def moved(self, moves: Sequence[complex], share: float = 1) -> "Trails":
        """Return the trails, each moved by that share of its own vector."""
        return Trails(*(trail.moved(move * share) for trail, move in zip(self, moves, strict=True)))


@dataclass
class Reckoner:
    """Works through a log's runs and fixes, collecting its `positions` and `legs`."""

    trails: Trails
    compass: Compass | None
    # Whether the log's times have dates. If not, they are given back as clock times in the `zone`.
    dated: bool
    zone: dt.tzinfo
    clock: dt.datetime | None
    # From the start of the log. NaN after a run whose time is not known.
    elapsed_h: float = 0.0
    last_fix_h: float = 0.0
    # The change of longitude from the start to the last fix, which may be more than 180°.
    dlon: float = 0.0
    # Through the water since the last fix.
    run_nm: float = 0.0
    # The row that is being worked, for a warning.
    place: str = ""
    positions: list[ReckonedPosition] = field(default_factory=list)
    legs: list[ReckonedLeg] = field(default_factory=list)

    def position(self, kind: str, trails: Trails, hours: float = 0.0) -> ReckonedPosition:
        """Return the position at the end of some trails, so many `hours` after the present time."""
        when: dt.datetime | dt.time | None = None
        if self.clock:
            when = self.clock + hours * HOUR
            if not self.dated:
                when = when.astimezone(self.zone).time()
        return ReckonedPosition(
            kind,
            when,
            none_if_nan(self.elapsed_h + hours),
            lat=trails.estimated.lat,
            lon=trails.estimated.lon,
            dr_lat=trails.steered.lat,
            dr_lon=trails.steered.lon,
            ep_lat=trails.estimated.lat,
            ep_lon=trails.estimated.lon,
        )

    def _check_fix(self, miss_nm: float, hours: float) -> None:
        """Warn of a fix that no current explains, or refuse it. A wrong hemisphere is the usual cause."""
        where = f"the fix is {format_distance(miss_nm)} from the reckoning"
        explained_nm: float = _USUAL_MISS_NM
        if hours > 0:
            if miss_nm > FASTEST_KN * (hours + 1 / 60):
                raise NoAnswerError(f"{where}, which would take {miss_nm / hours:,.0f} kn; check its position and time")
            explained_nm += _STRONGEST_CURRENT_KN * hours
        if miss_nm > max(self.run_nm, explained_nm):
            warn(f"{self.place}: {where}, more than a current explains; check its position and time")

    def observe(self, observed: tuple[float, float]) -> None:
        """Take a fix: note the current that would explain it, and begin the reckoning again from there."""
        water = self.trails.through_water
        estimated = self.trails.estimated
        lat, lon = checked_position(observed)
        # The current is what is left over once leeway is allowed for.
        current = rhumb.between(water.lat, water.lon, lat, lon, earth=water.earth, method=water.method)
        hours = self.elapsed_h - self.last_fix_h
        self._check_fix(current.distance_nm, hours)

        # The fix takes the place of the end of the run that led to it.
        if self.positions[-1].kind == "change":
            reckoned = self.positions.pop()
        else:
            reckoned = self.position("fix", self.trails)
        fix = replace(reckoned, kind="fix", lat=lat, lon=lon, drift_nm=current.distance_nm)
        if current.distance_nm:
            fix = replace(fix, set=current.course)
        if hours > 0:
            fix = replace(fix, drift_kn=current.distance_nm / hours)
        self.positions.append(fix)

        self.dlon += estimated.dlon + float(short_way(estimated.lon, lon))
        self.trails = Trails.at(Trail.at(lat, lon, water.earth, water.method))
        self.last_fix_h = self.elapsed_h
        self.run_nm = 0.0

    def _true_course(self, entry: LogEntry, day: dt.date | None) -> float:
        """Return a row's course as a true one, or NaN if it has none. `day` dates a log without dates."""
        if entry.course is None:
            return math.nan
        north = entry.north or ("compass" if self.compass else "true")
        if north == "gyro":
            return from_gyro(entry.course, self.compass.gyro_error if self.compass else None)
        if north == "true":
            return float(wrap_course(single(entry.course, "course")))
        if self.compass is None:
            raise InputError(f"the course is a {north} one, but no variation is given")
        here = (self.trails.estimated.lat, self.trails.estimated.lon)
        if self.dated:
            day = self.clock
        return self.compass.convert(entry.course, north, position=here, date=day).true

    def _pass_time(self, hours: float | None) -> None:
        if hours is None:
            self.elapsed_h = math.nan
            self.clock = None
            return
        self.elapsed_h += hours
        if self.clock:
            self.clock += hours * HOUR

    def sail(self, run: LoggedRun, stops_h: Iterable[float], day: dt.date | None) -> None:
        """Sail one run, noting the position at its end and at `stops_h`, which count from the start of the log."""
        entry = run.entry
        hours = run.hours
        distance_nm = run.distance_nm or 0.0
        course = self._true_course(entry, day)
        leeway = entry.leeway or 0.0
        drift_kn = entry.drift_kn or 0.0
        through_water = vector(course + leeway, distance_nm)
        stream = vector(single(entry.set or 0.0, "set"), drift_kn * (hours or 0.0))
        moves = (vector(course, distance_nm), through_water, through_water + stream)

        start = self.position("change", self.trails)
        start_index = len(self.positions) - 1
        arrived = self.trails.moved(moves)
        for stop_h in stops_h:
            into_h = stop_h - self.elapsed_h
            if hours and SAME_TIME_H < into_h < hours - SAME_TIME_H:
                self.positions.append(self.position("interval", self.trails.moved(moves, into_h / hours), into_h))

        self.trails = arrived
        self.run_nm += distance_nm
        self._pass_time(hours)
        end = self.position("change", arrived)
        self.positions.append(end)
        speed_kn = distance_nm / hours if hours else None
        self.legs.append(
            ReckonedLeg(course, distance_nm, speed_kn, hours, leeway, entry.set, drift_kn, start, end, start_index)
        )


def checked_position(position: tuple[float, float] | str) -> tuple[float, float]:
    """Return (lat, lon) as two numbers in range, from any way of giving a position."""
    lat, lon = to_position(position)
    return single(lat, "lat", -90, 90), single(lon, "lon")
