"""Reworking a logbook, day by day. An array of positions has a row of (lat, lon) for each entry, with NaN for a gap."""

import cmath
import datetime
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from navplot import rhumb
from navplot._core.angles import wrap_course, wrap_longitude
from navplot._core.arrays import Bools, Floats, none_if_nan
from navplot._core.diagnostics import no_effect, spelled, warn
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.logbooks._days import Day, Reworking
from navplot.logbooks._entries import AXES, Entry, Logbook
from navplot.logbooks._mending import Slip
from navplot.logbooks._runs import days_between, made_good, sailed
from navplot.logbooks._spreading import runs_on, spread
from navplot.logbooks._strays import without_strays
from navplot.logbooks._suspects import Review
from navplot.logbooks._universal_time import universal_times
from navplot.voyage import AnyPosition, Waypoint, waypoint_at


def _known(value: float) -> float | None:
    return none_if_nan(float(value))


def _first_known(first: Floats, second: Floats) -> Floats:
    return np.where(np.isnan(first), second, first)


def _with_departure(entries: list[Entry], start: Waypoint) -> list[Entry]:
    """Return the entries with a start: the day before the first run, or else as a fix in the first entry."""
    first = entries[0]
    if first.runs:
        time = first.time - datetime.timedelta(days=1)
        return [Entry(time, {"observed": start.lat}, {"observed": start.lon}), *entries]
    lat = {**first.lat, "observed": start.lat}
    lon = {**first.lon, "observed": math.remainder(start.lon - (first.meridian or 0), 360)}
    return [replace(first, lat=lat, lon=lon), *entries[1:]]


def _fixes_and_account(entries: Sequence[Entry], reckoned_kinds: Sequence[str]) -> tuple[Floats, Floats]:
    """Return the most trusted position of each entry that is a fix, and the one that is of the reckoned kinds."""
    fix, account = np.full((2, len(entries), 2), np.nan)
    for index, entry in enumerate(entries):
        for column, axis in enumerate(AXES):
            for kind, value in reversed(entry.from_greenwich(axis).items()):
                if kind in reckoned_kinds:
                    account[index, column] = value
                else:
                    fix[index, column] = value
    return fix, account


class _Working:
    """The positions of a log, from what it has to the `best` ones.

    `logged` is what the log has, and `reckoned` where each day's runs lead, or else the account.
    """

    def __init__(self, entries: Sequence[Entry], doubted: Bools, landfall: Waypoint | None, earth: Earth) -> None:
        self.entries = entries
        self.landfall = landfall
        self._earth = earth
        reckoned_kinds = ("account", "logged") if landfall else ("account",)
        self._fix, self._account = _fixes_and_account(entries, reckoned_kinds)
        self._independent = np.array([runs_on(self._fix[:, column], self._account[:, column]) for column in (0, 1)])
        self._by_runs = self._ends_of_runs(self._fix, self._account)
        self.logged = _first_known(self._fix, self._account)
        self.reckoned = _first_known(self._by_runs, self._account)
        self.best = self._best(doubted & ~np.isnan(self.logged))

    def _ends_of_runs(self, fix: Floats, account: Floats) -> Floats:
        """Return where each entry's runs lead from the position before."""
        ends = np.full(fix.shape, np.nan)
        for index, entry in enumerate(self.entries[1:], 1):
            # An account that runs on by itself goes on from itself, and not from a fix.
            runs_on_here = self._independent & np.isnan(fix[index]) & ~np.isnan(account[index - 1] + account[index])
            start = np.where(runs_on_here | np.isnan(fix[index - 1]), account[index - 1], fix[index - 1])
            start = _first_known(start, ends[index - 1])
            if entry.runs and not np.isnan(start).any():
                ends[index] = sailed(entry, (start[0], start[1]), self._earth) or np.nan
        return ends

    def _best(self, doubted: Bools) -> Floats:
        """Return the fixes, with the reckoning adjusted between them. A suspect stays, and adjusts no other day."""
        good_fix = np.where(doubted, np.nan, self._fix)
        if self.landfall:
            good_fix[-1] = self.landfall.lat, self.landfall.lon
            doubted[-1] = False
        good_account = np.where(doubted, np.nan, self._account)
        by_runs = self._ends_of_runs(good_fix, good_account) if doubted.any() else self._by_runs
        reckoned = _first_known(good_account, by_runs)

        days = np.array([days_between(self.entries[0], entry) for entry in self.entries])
        columns = [spread(days, good_fix[:, axis], reckoned[:, axis], self._independent[axis]) for axis in (0, 1)]
        lat, lon = np.where(doubted, self.logged, np.column_stack(columns)).T
        return np.column_stack([np.clip(lat, -90, 90), np.where(abs(lon) > 180, wrap_longitude(lon), lon)])

    def misses(self) -> tuple[Floats, Floats]:
        """Return the miles and the course from each reckoned position to the logged one. The miles may be NaN."""
        start = _first_known(self.reckoned, self.logged)
        end = _first_known(self.logged, self.reckoned)
        has_both = (~np.isnan(self._fix + self._account) | ~np.isnan(self.logged + self._by_runs)).any(axis=1)
        if self.landfall:
            end[-1] = self.best[-1]
            has_both[-1] = True
        # A latitude alone has its miss too, which is taken along a meridian.
        lacks_lon = np.isnan(start[:, 1])
        start[lacks_lon, 1] = 0
        end[lacks_lon, 1] = 0
        legs = rhumb.between(*start.T, *end.T, earth=self._earth)
        return np.where(has_both, legs.distance_nm, np.nan), legs.course

    def distances_nm(self) -> Floats:
        """Return the miles to each best position from the last whole one."""
        placed = np.flatnonzero(~np.isnan(self.best).any(axis=1))
        legs = rhumb.between(*self.best[placed[:-1]].T, *self.best[placed[1:]].T, earth=self._earth)
        distances_nm = np.full(len(self.entries), np.nan)
        distances_nm[placed[1:]] = legs.distance_nm
        return distances_nm

    def source(self, index: int, axis: str) -> str | None:
        """Return how an entry's best "lat" or "lon" was found."""
        if self.landfall and index == len(self.entries) - 1:
            return "landfall"
        kinds = list(self.entries[index].from_greenwich(axis))
        if kinds:
            return kinds[0]
        if math.isnan(self.best[index, AXES.index(axis)]):
            return None
        return "run"

    def course_and_run(self, index: int) -> tuple[float | None, float | None]:
        """Return the true course and the miles that an entry's runs make good. Without courses they have only miles."""
        entry = self.entries[index]
        lat, lon = np.nan_to_num(self.best[max(index - 1, 0)])
        run = made_good(entry, (lat, lon))
        if run is None:
            return None, sum(run.distance_nm for run in entry.runs) or None
        if not run:
            return None, 0.0
        return float(wrap_course(math.degrees(cmath.phase(run)))), abs(run)


def _days(working: _Working, review: Review, standing: Sequence[Sequence[Slip]]) -> list[Day]:
    """Return a `Day` for each entry. `standing` has each one's slips that are not mended."""
    times = universal_times(working.entries, working.best[:, 1])
    misses_nm, sets = working.misses()
    distances_nm = working.distances_nm()
    days = []
    for index, entry in enumerate(working.entries):
        slips = review.slips.get(index, [])
        course, run_nm = working.course_and_run(index)
        miss_nm = _known(misses_nm[index])
        day = Day(
            date=entry.time.date(),
            time=times[index],
            lat=_known(working.best[index, 0]),
            lon=_known(working.best[index, 1]),
            lat_by=working.source(index, "lat"),
            lon_by=working.source(index, "lon"),
            logged_lat=_known(working.logged[index, 0]),
            logged_lon=_known(working.logged[index, 1]),
            reckoned_lat=_known(working.reckoned[index, 0]),
            reckoned_lon=_known(working.reckoned[index, 1]),
            course=course,
            run_nm=run_nm,
            distance_nm=_known(distances_nm[index]),
            miss_nm=miss_nm,
            set=float(sets[index]) if miss_nm else None,
            suspect=bool(standing[index]),
            slip=", and ".join(slip.cause for slip in slips),
            mended=len(standing[index]) < len(slips),
            entry=entry,
        )
        days.append(day)
    return days


def _slips_text(days: Sequence[Day], verdict: str) -> str:
    """Return how many days are "mended" or "suspect", and what is wrong with the first."""
    first = days[0]
    where = str(first.date)
    if first.entry.line:
        where += f" at line {first.entry.line}"
    if len(days) == 1:
        return f"1 day is {verdict}, {where}: {first.slip}"
    return f"{len(days)} days are {verdict}, the first {where}: {first.slip}"


def _warn_of_slips(days: Sequence[Day], mend: bool) -> None:
    """Warn once of the days that were mended, and once of those that are still suspect."""
    mended = [day for day in days if day.mended]
    if mended:
        warn(_slips_text(mended, "mended"))
    suspect = [day for day in days if day.suspect]
    if suspect:
        message = _slips_text(suspect, "suspect")
        if not mend and any("perhaps" in day.slip for day in suspect):
            message += f". {spelled('mend')} takes what is offered"
        warn(message)


def rework(
    logbook: Logbook,
    *,
    start: Waypoint | AnyPosition | None = None,
    landfall: Waypoint | AnyPosition | None = None,
    mend: bool = False,
    earth: str | Earth = "wgs84",
) -> Reworking:
    """Return a `logbook` reworked on that `earth`: each day's run set against its position, and the error spread.

    `start` is where the first run began. `landfall` is where the ship really was at the last entry; positions of
    which the log does not say how they were found then count as reckoned. Days that do not fit are `suspect`, and
    give a warning. They stay as they were written, unless `mend` takes the likely slips as meant.

    >>> noon = datetime.datetime(1785, 8, 1, 12)
    >>> first = Entry(noon, {"observed": 49.0}, {"observed": -10.0})
    >>> second = Entry(noon.replace(day=2), {"observed": 47.8}, {"account": -10.0}, (Run(180, 60),))
    >>> day = rework(Logbook((first, second))).days[1]
    >>> round(day.miss_nm), round(day.set)
    (12, 180)
    """
    earth = get_earth(earth)
    entries = without_strays(logbook.entries)
    if not entries:
        raise InputError("the logbook has no entries")
    if start is not None:
        entries = _with_departure(entries, waypoint_at(start))
    if not any(entry.lat or entry.lon for entry in entries):
        raise InputError(
            f"the log has runs but no position; give the one from which they start, with {spelled('start')}"
        )

    meridians = [reading for reading in logbook.interpretation if reading.subject.startswith("Meridian")]
    review = Review(entries, meridian_is_assumed=bool(meridians) and all(reading.assumed for reading in meridians))
    slips = [review.slips.get(index, []) for index in range(len(entries))]
    standing = slips
    if mend:
        entries = review.entries
        standing = [[slip for slip in own if not slip.meant] for own in slips]
        if standing == slips:
            no_effect("mend", because="no slip was found that has a likely mend")

    doubted = np.array([[any(slip.about == axis for slip in own) for axis in AXES] for own in standing])
    end = None if landfall is None else waypoint_at(landfall)
    days = _days(_Working(entries, doubted, end, earth), review, standing)
    _warn_of_slips(days, mend)
    return Reworking(logbook, tuple(days), earth)
