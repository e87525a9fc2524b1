"""The track in an NMEA 0183 log: fixes from RMC, GGA, GNS and GLL, and dates from RMC, ZDA and time stamps."""

import math
from typing import Any

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.diagnostics import Diagnostics
from navplot.formats._formats.nmea.sentences import Sentences, among
from navplot.formats._io.bulk import month_bounds
from navplot.formats._routes.builder import RouteBuilder, check_count

KINDS = ("RMC", "GGA", "GNS", "GLL", "ZDA")
DAMAGED = "# damaged or cut-off sentence(s) was|were skipped"
_DAY = 86400
# Receivers disagree by metres, which would add up to miles. Another takes over only after this silence.
_SILENCE_S = 60
# What a sentence gives, best first.
_FIX, _RECKONED, _VOID, _DATE = range(4)
_NOT_FIXES = {_RECKONED: "estimated, manual or simulated", _VOID: "void"}
# The fields of the latitude and of the time.
_LAYOUT = {"RMC": (2, 0), "GGA": (1, 0), "GNS": (1, 0), "GLL": (0, 4)}
# `clock` is the time of day, and `day` counts from 1970. Either is NaN if the sentence has none.
_EVENT = np.dtype(
    [
        ("line", "i4"),
        ("talker", "i2"),
        ("kind", "i1"),
        ("state", "i1"),
        ("day", "f4"),
        ("clock", "f8"),
        ("lat", "f8"),
        ("lon", "f8"),
    ]
)


def _states(found: Sentences, chosen: Any, kind: str) -> Any:
    if kind == "GGA":
        quality = found.letter(chosen, 5)
        void = among(quality, b"\x000")
        reckoned = among(quality, b"678")
    elif kind == "GNS":  # One letter for each system of satellites.
        modes = found.characters(chosen, 5, 6)
        void = among(modes, b"\0N").all(axis=1)
        reckoned = among(modes, b"\0NEMS").all(axis=1)
    else:
        status, mode = (found.letter(chosen, field) for field in ((1, 11) if kind == "RMC" else (5, 6)))
        reckoned = among(mode, b"EMS")
        void = ((status != ord("A") if kind == "RMC" else status == ord("V")) | (mode == ord("N"))) & ~reckoned
    return np.where(void, _VOID, np.where(reckoned, _RECKONED, _FIX))


def _days(year: Floats, month: Floats, day: Floats) -> Floats:
    """NaN if a part is missing, and infinite if there is no such date."""
    sound = (year > 0) & (year < 9999) & (month > 0) & (month < 13) & (day > 0)
    first, after = month_bounds(np.where(sound, year, 1970), np.where(sound, month, 1))
    return np.where(
        np.isnan(year + month + day), np.nan, np.where(sound & (day <= after - first), first + day - 1, np.inf)
    )


def _dates(found: Sentences, chosen: Any, kind: str) -> Floats:
    if kind == "RMC":
        day_and_month, year, figures = found.number(chosen, 8)
        day, month = np.divmod(np.where(figures == 6, day_and_month, np.nan), 100)
        return _days(year + np.where(year < 80, 2000, 1900), month, day)
    if kind == "ZDA":
        day, month, year = (
            hundreds * 100 + rest for hundreds, rest, _ in (found.number(chosen, at) for at in (1, 2, 3))
        )
        return _days(year + 2000 * (year < 100), month, day)
    return np.full(len(chosen), np.nan)


def _events(found: Sentences, chosen: Any, kind: str, stamps: Floats, diagnostics: Diagnostics) -> Any:
    events = np.zeros(len(chosen), _EVENT)
    place, time = _LAYOUT.get(kind, (None, 0))
    events["line"], events["talker"], events["kind"] = found.line[chosen], found.talker[chosen], KINDS.index(kind)
    clock = found.time_of_day(chosen, time)
    day = _dates(found, chosen, kind)
    state = np.full(len(chosen), _DATE)
    damaged = (clock < 0) | np.isinf(day)
    if place is not None:
        events["lat"], events["lon"] = found.angle(chosen, place, "NS"), found.angle(chosen, place + 2, "EW")
        state = np.where(found.span(chosen, place)[1] == 0, _VOID, _states(found, chosen, kind))
        damaged |= np.isnan(events["lat"] + events["lon"])
        events["lat"][damaged] = np.nan
        clock[damaged] = np.nan
        damaged &= state != _VOID
    # A logger's stamp gives the date, and the time too if the sentence has none.
    clock = np.where(np.isnan(clock), stamps % _DAY, clock)
    day = np.where(np.isfinite(day), day, np.round((stamps - clock) / _DAY))
    events["clock"], events["day"], events["state"] = clock, np.where(np.isnan(clock), np.nan, day), state
    if damaged.any():
        diagnostics.count(DAMAGED, found.line[chosen][damaged][0], damaged.sum())
    return events[~damaged]


def _filled(values: Floats) -> Floats:
    """Each NaN takes the last value before it, or else the first."""
    known = np.flatnonzero(~np.isnan(values))
    if known.size:
        return values[known[np.maximum(np.cumsum(~np.isnan(values)) - 1, 0)]]
    return values


def _times(events: Any) -> tuple[Floats, bool]:
    """Between dates the clock runs on, past midnight unless it goes back by less than an hour."""
    timed = np.flatnonzero(~np.isnan(events["clock"]))
    clock = events["clock"][timed]
    passed = np.cumsum(np.ceil(-np.diff(clock, prepend=clock[:1]) / _DAY - 1 / 24))
    first_day = events["day"][timed] - passed
    # A fix may be sent first without its date, and then with it.
    early = np.flatnonzero(np.isnan(first_day[:-1]) & (clock[:-1] == clock[1:]))
    first_day[early] = first_day[early + 1]
    times = np.full(len(events), np.nan)
    times[timed] = clock + (passed + np.nan_to_num(_filled(first_day))) * _DAY
    return times, not np.isnan(first_day).all()


def _each_once(events: Any, times: Floats) -> Any:
    """Which fixes are new: not those that another sentence or another talker has just given."""
    used = np.zeros(len(events), bool)
    talker = -1
    kind = -1
    last = math.nan
    lat = 0.0
    lon = 0.0
    for start in range(0, len(events), 50_000):
        block = events[start : start + 50_000]
        chosen = []
        columns = (block["talker"], block["kind"], times[start : start + 50_000], block["lat"], block["lon"])
        for at, fix in enumerate(zip(*(column.tolist() for column in columns), strict=True), start):
            since = abs(fix[2] - last)
            if fix[0] != talker:
                is_new = talker < 0 or since > _SILENCE_S
            elif fix[1] != kind:
                is_new = since >= 0.995
            else:
                is_new = since != 0 or abs(fix[3] - lat) + abs(fix[4] - lon) > 0.02
            if is_new:
                talker, kind, last, lat, lon = fix
                chosen.append(at)
        used[chosen] = True
    return used


class Fixes:
    def __init__(self, diagnostics: Diagnostics) -> None:
        self._diagnostics = diagnostics
        self._pieces = [np.zeros(0, _EVENT)]
        self._count = 0

    def hear(self, found: Sentences, stamps: Floats) -> None:
        kinds = ((kind, chosen) for kind in KINDS if (chosen := found.of_kind(kind)).size)
        parts = [_events(found, chosen, kind, stamps[chosen], self._diagnostics) for kind, chosen in kinds]
        events = np.concatenate([self._pieces[0], *parts])
        events = events[np.argsort(events["line"], kind="stable")]
        # Most receivers send each fix in two or three sentences. To merge those now halves the memory.
        one = events[:-1]
        other = events[1:]
        same = np.logical_and.reduce([one[key] == other[key] for key in ("clock", "talker", "state", "lat", "lon")])
        same &= (other["state"] == _FIX) & (one["kind"] != other["kind"]) & ~(abs(one["day"] - other["day"]) > 0)
        repeats = np.flatnonzero(same) + 1
        for _ in range(2):
            events["day"][repeats - 1] = np.fmax(events["day"][repeats - 1], events["day"][repeats])
        self._repeated(events["line"][repeats])
        self._pieces.append(np.delete(events, repeats))
        self._count += int(np.count_nonzero(np.diff(self._pieces[-1]["clock"])))
        check_count(self._count)

    def _repeated(self, lines: Any) -> None:
        if lines.size:
            self._diagnostics.count("# sentence(s) repeats|repeat a fix", lines[0], lines.size, quiet=True)

    def finish(self) -> tuple[RouteBuilder, Floats, Floats]:
        """The track; and the lines that tell the date and time, with those times."""
        events = np.concatenate(self._pieces)
        diagnostics = self._diagnostics
        track = RouteBuilder(is_track=True)
        del self._pieces[1:]
        placed = ~np.isnan(events["lat"] + events["lon"]) & (
            (events["lat"] != 0) | (events["lon"] != 0) | (events["state"] == _FIX)
        )
        best = events["state"][placed].min(initial=_DATE)
        usable = placed & (events["state"] == best)
        for state, word in _NOT_FIXES.items():
            lines = events["line"][(events["state"] == state) & ~usable]
            if lines.size:
                diagnostics.count(f"# {word} fix(es) was|were skipped", lines[0], lines.size)
            if state == best:
                diagnostics.warn(f"every fix is marked {word}; they are used for want of others, so check the track")
        wanted = usable | (events["state"] == _DATE)
        if not wanted.all():
            events = events[wanted]
            usable = usable[wanted]
        times, track.dated = _times(events)
        clock = events["line"][~np.isnan(times) & track.dated], times[~np.isnan(times) & track.dated]
        if not usable.all():
            events = events[usable]
            times = times[usable]
        used = _each_once(events, times)
        self._repeated(events["line"][~used])
        for field in ("time_s", "line", "lon", "lat"):
            track.replace(field, (times if field == "time_s" else events[field])[used])
        return track, *clock
