"""The track in an NMEA 0183 log: fixes from RMC, GGA, GNS and GLL, and dates from RMC, ZDA and time stamps."""

import math
from typing import Any, TypeAlias

import numpy as np

from navplot._core.arrays import Bools, Floats, Ints
from navplot._core.diagnostics import Diagnostics
from navplot._core.instants import DAY_S
from navplot.formats._formats.nmea.sentences import Sentences, among
from navplot.formats._io.bulk import month_bounds
from navplot.formats._routes.builder import RouteBuilder, check_count

KINDS = ("RMC", "GGA", "GNS", "GLL", "ZDA")
DAMAGED = "# damaged or cut-off sentence(s) was|were skipped"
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


# An array of `_EVENT`: what each sentence of the `KINDS` says.
_Events: TypeAlias = Any
# So many events are turned into Python's numbers at once, which keeps a long log out of memory.
_BLOCK = 50_000
_HOUR_IN_DAYS = 1 / 24
# Two kinds of sentence give the same fix if their times differ by less than a second, as they may round differently.
_SAME_FIX_S = 0.995
# A sentence of the same kind and time is a new fix only if it is this many degrees away.
_SAME_PLACE = 0.02


def _states(sentences: Sentences, chosen: Ints, kind: str) -> Ints:
    """Return whether each sentence says that it is a fix, a reckoning or void. An empty field's letter is NUL."""
    if kind == "GGA":
        quality = sentences.letter(chosen, field=5)
        void = among(quality, b"\0" + b"0")
        reckoned = among(quality, b"678")  # Estimated, entered by hand, or simulated.
    elif kind == "GNS":  # One letter for each system of satellites.
        modes = sentences.characters(chosen, field=5, width=6)
        void = among(modes, b"\0N").all(axis=1)
        reckoned = among(modes, b"\0NEMS").all(axis=1)
    else:
        if kind == "RMC":
            has_void_status = sentences.letter(chosen, field=1) != ord("A")
            mode = sentences.letter(chosen, field=11)
        else:  # An old GLL has no status.
            has_void_status = sentences.letter(chosen, field=5) == ord("V")
            mode = sentences.letter(chosen, field=6)
        reckoned = among(mode, b"EMS")
        void = (has_void_status | (mode == ord("N"))) & ~reckoned
    return np.where(void, _VOID, np.where(reckoned, _RECKONED, _FIX))


def _days(year: Floats, month: Floats, day: Floats) -> Floats:
    """Return days since 1970: NaN if a part of the date is missing, and infinite if there is no such date."""
    sound = (year > 0) & (year < 9999) & (month > 0) & (month < 13) & (day > 0)
    first, after = month_bounds(np.where(sound, year, 1970), np.where(sound, month, 1))
    exists = sound & (day <= after - first)
    days = np.where(exists, first + day - 1, np.inf)
    return np.where(np.isnan(year + month + day), np.nan, days)


def _dates(sentences: Sentences, chosen: Ints, kind: str) -> Floats:
    """Return each sentence's date as `_days` does. Only RMC and ZDA have one."""
    if kind == "RMC":
        day_and_month, year, figures = sentences.number(chosen, field=8)
        day, month = np.divmod(np.where(figures == len("ddmmyy"), day_and_month, np.nan), 100)
        # GPS began in 1980.
        return _days(year + np.where(year < 80, 2000, 1900), month, day)
    if kind == "ZDA":
        day, month, year = (
            hundreds * 100 + rest for hundreds, rest, _ in (sentences.number(chosen, field) for field in (1, 2, 3))
        )
        return _days(np.where(year < 100, year + 2000, year), month, day)
    return np.full(len(chosen), np.nan)


def _events(sentences: Sentences, chosen: Ints, kind: str, stamps: Floats, diagnostics: Diagnostics) -> _Events:
    """Return what some sentences of one kind say, and count the damaged ones. `stamps` are a logger's times."""
    events = np.zeros(len(chosen), _EVENT)
    place, time = _LAYOUT.get(kind, (None, 0))
    events["line"] = sentences.line[chosen]
    events["talker"] = sentences.talker[chosen]
    events["kind"] = KINDS.index(kind)
    clock = sentences.time_of_day(chosen, time)
    day = _dates(sentences, chosen, kind)
    state = np.full(len(chosen), _DATE)
    damaged = (clock < 0) | np.isinf(day)
    if place is not None:
        events["lat"] = sentences.angle(chosen, place, "NS")
        events["lon"] = sentences.angle(chosen, place + 2, "EW")
        state = np.where(sentences.span(chosen, place)[1] == 0, _VOID, _states(sentences, chosen, kind))
        damaged |= np.isnan(events["lat"] + events["lon"])
        events["lat"][damaged] = np.nan
        clock[damaged] = np.nan
        damaged &= state != _VOID
    # A logger's stamp gives the date, and the time too if the sentence has none.
    clock = np.where(np.isnan(clock), stamps % DAY_S, clock)
    day = np.where(np.isfinite(day), day, np.round((stamps - clock) / DAY_S))
    events["clock"] = clock
    events["day"] = np.where(np.isnan(clock), np.nan, day)
    events["state"] = state
    if damaged.any():
        diagnostics.count(DAMAGED, sentences.line[chosen][damaged][0], damaged.sum())
    return events[~damaged]


def _filled(values: Floats) -> Floats:
    """Return values in which each NaN has taken the last value before it, or else the first of all."""
    known = np.flatnonzero(~np.isnan(values))
    if known.size:
        return values[known[np.maximum(np.cumsum(~np.isnan(values)) - 1, 0)]]
    return values


def _times(events: _Events) -> tuple[Floats, bool]:
    """Return each event's POSIX seconds, and whether any date is known.

    Between dates the clock runs on. If it goes back by more than an hour, midnight has passed.
    """
    timed = np.flatnonzero(~np.isnan(events["clock"]))
    clock = events["clock"][timed]
    days_back = -np.diff(clock, prepend=clock[:1]) / DAY_S
    midnights = np.cumsum(np.ceil(days_back - _HOUR_IN_DAYS))
    first_day = events["day"][timed] - midnights
    # A fix may be sent first without its date, and then with it.
    early = np.flatnonzero(np.isnan(first_day[:-1]) & (clock[:-1] == clock[1:]))
    first_day[early] = first_day[early + 1]
    times = np.full(len(events), np.nan)
    times[timed] = clock + (midnights + np.nan_to_num(_filled(first_day))) * DAY_S
    return times, not np.isnan(first_day).all()


def _each_once(events: _Events, times: Floats) -> Bools:
    """Return which fixes are new: not those that another sentence or another talker has just given."""
    is_used = np.zeros(len(events), bool)
    last_talker = -1
    last_kind = -1
    last_time_s = math.nan
    last_lat = 0.0
    last_lon = 0.0
    for start in range(0, len(events), _BLOCK):
        block = events[start : start + _BLOCK]
        columns = (block["talker"], block["kind"], times[start : start + _BLOCK], block["lat"], block["lon"])
        used = []
        for index, fix in enumerate(zip(*(column.tolist() for column in columns), strict=True), start):
            talker, kind, time_s, lat, lon = fix
            since_s = abs(time_s - last_time_s)
            if talker != last_talker:
                is_new = last_talker < 0 or since_s > _SILENCE_S
            elif kind != last_kind:
                is_new = since_s >= _SAME_FIX_S
            else:
                is_new = since_s != 0 or abs(lat - last_lat) + abs(lon - last_lon) > _SAME_PLACE
            if is_new:
                last_talker, last_kind, last_time_s, last_lat, last_lon = fix
                used.append(index)
        is_used[used] = True
    return is_used


class Fixes:
    """Gathers the own ship's fixes and the log's dates, piece by piece."""

    def __init__(self, diagnostics: Diagnostics) -> None:
        self._diagnostics = diagnostics
        self._pieces = [np.zeros(0, _EVENT)]
        self._count = 0

    def hear(self, sentences: Sentences, stamps: Floats) -> None:
        """Take the fixes and dates in one piece. `stamps` has a logger's time for each sentence, or NaN."""
        parts = [np.zeros(0, _EVENT)]
        for kind in KINDS:
            chosen = sentences.of_kind(kind)
            if chosen.size:
                parts.append(_events(sentences, chosen, kind, stamps[chosen], self._diagnostics))
        events = np.concatenate(parts)
        events = events[np.argsort(events["line"], kind="stable")]
        # Most receivers send each fix in two or three sentences. To merge those now halves the memory.
        one = events[:-1]
        other = events[1:]
        same = np.logical_and.reduce([one[key] == other[key] for key in ("clock", "talker", "state", "lat", "lon")])
        same &= (other["state"] == _FIX) & (one["kind"] != other["kind"]) & ~(abs(one["day"] - other["day"]) > 0)
        repeats = np.flatnonzero(same) + 1
        # The first of up to three takes the date, whichever of them had it.
        for _ in range(2):
            events["day"][repeats - 1] = np.fmax(events["day"][repeats - 1], events["day"][repeats])
        self._repeated(events["line"][repeats])
        self._pieces.append(np.delete(events, repeats))
        self._count += int(np.count_nonzero(np.diff(self._pieces[-1]["clock"])))
        check_count(self._count)

    def _repeated(self, lines: Ints) -> None:
        """Count the sentences on these lines as repeats, which are normal and no cause for a warning."""
        if lines.size:
            self._diagnostics.count("# sentence(s) repeats|repeat a fix", lines[0], lines.size, quiet=True)

    def _usable(self, events: _Events) -> Bools:
        """Return which events are positions of the best state that the log has, and note the others."""
        state = events["state"]
        is_at_zero = (events["lat"] == 0) & (events["lon"] == 0)
        is_placed = ~np.isnan(events["lat"] + events["lon"]) & (~is_at_zero | (state == _FIX))
        best = state[is_placed].min(initial=_DATE)
        usable = is_placed & (state == best)
        for other, word in _NOT_FIXES.items():
            lines = events["line"][(state == other) & ~usable]
            if lines.size:
                self._diagnostics.count(f"# {word} fix(es) was|were skipped", lines[0], lines.size)
            if other == best:
                self._diagnostics.warn(
                    f"every fix is marked {word}; they are used for want of others, so check the track"
                )
        return usable

    def finish(self) -> tuple[RouteBuilder, Floats, Floats]:
        """Return the track; and the lines that tell the date and the time, with those times."""
        events = np.concatenate(self._pieces)
        del self._pieces[1:]
        usable = self._usable(events)
        # The events are copied only if some must go, since there may be millions.
        wanted = usable | (events["state"] == _DATE)
        if not wanted.all():
            events = events[wanted]
            usable = usable[wanted]

        track = RouteBuilder(is_track=True)
        times, track.dated = _times(events)
        tells_the_time = ~np.isnan(times) & track.dated
        clock_lines = events["line"][tells_the_time]
        clock_s = times[tells_the_time]
        if not usable.all():
            events = events[usable]
            times = times[usable]

        used = _each_once(events, times)
        self._repeated(events["line"][~used])
        track.replace("time_s", times[used])
        for field in ("line", "lon", "lat"):
            track.replace(field, events[field][used])
        return track, clock_lines, clock_s
