"""Reworking a logbook, day by day."""

import cmath
import datetime
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from navplot import rhumb
from navplot._core.angles import wrap_course, wrap_longitude
from navplot._core.arrays import Floats
from navplot._core.diagnostics import no_effect, spelled, warn
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.logbooks._days import Day, Reworking
from navplot.logbooks._entries import AXES, Entry, Logbook
from navplot.logbooks._runs import days_between, made_good, sailed
from navplot.logbooks._spreading import runs_on, spread
from navplot.logbooks._suspects import Review, without_strays
from navplot.logbooks._universal_time import universal_times
from navplot.voyage import waypoint_at


def _known(value: Any) -> float | None:
    return None if math.isnan(value) else float(value)


def _first_known(first: Floats, second: Floats) -> Floats:
    return np.where(np.isnan(first), second, first)


def _with_departure(entries: list[Entry], start: Any) -> list[Entry]:
    """Before the first run, or else beside the first position."""
    point, first = waypoint_at(start), entries[0]
    if first.runs:
        time = first.time - datetime.timedelta(days=1)
        return [Entry(time, {"observed": point.lat}, {"observed": point.lon}), *entries]
    lon = {**first.lon, "observed": math.remainder(point.lon - (first.meridian or 0), 360)}
    return [replace(first, lat={**first.lat, "observed": point.lat}, lon=lon), *entries[1:]]


def _columns(entries: Sequence[Entry], unsure: Sequence[str]) -> tuple[Floats, Floats]:
    """The fixes and the account, each with a column for latitude and one for longitude."""
    fix, account = np.full((2, len(entries), 2), np.nan)
    for at, entry in enumerate(entries):
        for column, axis in enumerate(AXES):
            for kind, value in reversed(entry.from_greenwich(axis).items()):
                (account if kind in unsure else fix)[at, column] = value
    return fix, account


def _by_runs(entries: Sequence[Entry], fix: Floats, account: Floats, independent: Floats, earth: Earth) -> Floats:
    """Where each entry's runs lead from the position before."""
    ends = np.full(fix.shape, np.nan)
    for at, entry in enumerate(entries[1:], 1):
        # An account that runs on by itself goes on from itself, and not from a fix.
        own = independent & np.isnan(fix[at]) & ~np.isnan(account[at - 1] + account[at])
        start = np.where(own | np.isnan(fix[at - 1]), account[at - 1], fix[at - 1])
        start = _first_known(start, ends[at - 1])
        if entry.runs and not np.isnan(start).any():
            ends[at] = sailed(entry, (start[0], start[1]), earth) or np.nan
    return ends


def _warn_of_slips(days: Sequence[Day], mend: bool) -> None:
    for chosen, words, remedy in (
        ([day for day in days if day.mended], "mended", ""),
        ([day for day in days if day.suspect], "suspect", f". {spelled('mend')} takes what is offered" * (not mend)),
    ):
        if chosen:
            first, count = chosen[0], "1 day is" if len(chosen) == 1 else f"{len(chosen)} days are"
            where = f"{first.date}" + f" at line {first.entry.line}" * bool(first.entry.line)
            offered = any("perhaps" in day.slip for day in chosen)
            warn(f"{count} {words}, {'the first ' * (len(chosen) > 1)}{where}: {first.slip}{remedy * offered}")


def rework(
    logbook: Logbook, *, start: Any = None, landfall: Any = None, mend: bool = False, earth: str | Earth = "wgs84"
) -> Reworking:
    """Work each day's run, set it against the position logged, and spread the error between good fixes.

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
    earth, entries = get_earth(earth), without_strays(logbook.entries)
    if not entries:
        raise InputError("the logbook has no entries")
    if start is not None:
        entries = _with_departure(entries, start)
    if not any(entry.lat or entry.lon for entry in entries):
        raise InputError(
            f"the log has runs but no position; give the one from which they start, with {spelled('start')}"
        )
    review = Review(entries)
    mended = {at for at, slips in review.slips.items() if mend and any(slip.meant for slip in slips)}
    if mend and not mended:
        no_effect("mend", because="no slip was found that has a likely mend")
    entries = review.entries if mend else entries

    fix, account = _columns(entries, ("account",) if landfall is None else ("account", "logged"))
    independent = np.array([runs_on(fix[:, column], account[:, column]) for column in (0, 1)])
    by_runs, logged = _by_runs(entries, fix, account, independent, earth), _first_known(fix, account)
    reckoned = _first_known(by_runs, account)
    # A fix that is in doubt corrects no other day.
    doubted: Floats = np.array(
        [
            [any(s.about == axis and not (mend and s.meant) for s in review.slips.get(at, ())) for axis in AXES]
            for at in range(len(entries))
        ]
    ) & ~np.isnan(logged)
    good = np.where(doubted, np.nan, fix)
    if landfall is not None:
        point = waypoint_at(landfall)
        good[-1], doubted[-1] = (point.lat, point.lon), False
    sound = np.where(doubted, np.nan, account)
    dead = np.where(
        np.isnan(sound), _by_runs(entries, good, sound, independent, earth) if doubted.any() else by_runs, sound
    )
    elapsed = np.array([days_between(entries[0], entry) for entry in entries])
    best: Floats = np.column_stack([spread(elapsed, good[:, at], dead[:, at], independent[at]) for at in (0, 1)])
    best = np.where(doubted, logged, best)
    best[:, 0], best[:, 1] = (
        np.clip(best[:, 0], -90, 90),
        np.where(abs(best[:, 1]) > 180, wrap_longitude(best[:, 1]), best[:, 1]),
    )

    # A latitude alone has its miss too.
    start_of_miss = _first_known(reckoned, logged)
    end_of_miss = _first_known(logged, reckoned)
    compared = (~np.isnan(fix + account) | ~np.isnan(logged + by_runs)).any(axis=1)
    if landfall is not None:
        end_of_miss[-1], compared[-1] = best[-1], True
    lon_unknown = np.isnan(start_of_miss[:, 1])
    start_of_miss[lon_unknown, 1] = end_of_miss[lon_unknown, 1] = 0
    miss = rhumb.between(*start_of_miss.T, *end_of_miss.T, earth=earth)
    placed, distance = np.flatnonzero(~np.isnan(best).any(axis=1)), np.full(len(entries), np.nan)
    distance[placed[1:]] = rhumb.between(*best[placed[:-1]].T, *best[placed[1:]].T, earth=earth).distance_nm

    days = []
    for at, (entry, time) in enumerate(zip(entries, universal_times(entries, best[:, 1]), strict=True)):
        slips, near = review.slips.get(at, []), np.nan_to_num(best[max(at - 1, 0)])
        run, miss_nm = made_good(entry, (near[0], near[1])), _known(miss.distance_nm[at]) if compared[at] else None
        how = [
            next(iter(entry.from_greenwich(axis)), None if math.isnan(value) else "run")
            for axis, value in zip(AXES, best[at], strict=True)
        ]
        how = ["landfall"] * 2 if landfall is not None and at == len(entries) - 1 else how
        days.append(
            Day(
                date=entry.time.date(),
                time=time,
                lat=_known(best[at, 0]),
                lon=_known(best[at, 1]),
                lat_by=how[0],
                lon_by=how[1],
                logged_lat=_known(logged[at, 0]),
                logged_lon=_known(logged[at, 1]),
                reckoned_lat=_known(reckoned[at, 0]),
                reckoned_lon=_known(reckoned[at, 1]),
                course=float(wrap_course(math.degrees(cmath.phase(run)))) if run else None,
                run_nm=abs(run) if run is not None else sum(run.distance_nm for run in entry.runs) or None,
                distance_nm=_known(distance[at]),
                miss_nm=miss_nm,
                set=float(miss.course[at]) if miss_nm else None,
                suspect=any(not (mend and slip.meant) for slip in slips),
                slip=", and ".join(slip.cause for slip in slips),
                mended=at in mended,
                entry=entry,
            )
        )
    _warn_of_slips(days, mend)
    return Reworking(logbook, tuple(days), earth)
