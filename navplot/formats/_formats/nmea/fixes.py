"""The own ship's fixes in RMC, GGA, GNS and GLL sentences, and the times in those and in ZDA."""

from dataclasses import replace

import numpy as np

from navplot._core.arrays import Floats, Ints
from navplot.formats._formats.nmea.sentences import Sentences, among
from navplot.formats._formats.nmea.wrappers import Beside
from navplot.formats._io.bulk import month_bounds
from navplot.formats._recordings.own_ship import REPEATS
from navplot.formats._recordings.readings import Readings, State
from navplot.formats._recordings.recording import Recording

KINDS = ("RMC", "GGA", "GNS", "GLL", "ZDA")
DAMAGED = "# damaged or cut-off sentence(s) was|were skipped"
# The fields of the latitude and of the time.
_LAYOUT = {"RMC": (2, 0), "GGA": (1, 0), "GNS": (1, 0), "GLL": (0, 4)}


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
    return np.where(void, State.VOID, np.where(reckoned, State.RECKONED, State.FIX))


def _days(year: Floats, month: Floats, day: Floats) -> Floats:
    """Return days since 1970: NaN if a part of the date is missing, and infinite if there is no such date."""
    sound = (year > 0) & (year < 9999) & (month > 0) & (month < 13) & (day > 0)
    first, after = month_bounds(np.where(sound, year, 1970), np.where(sound, month, 1))
    exists = sound & (day <= after - first)
    days = np.where(exists, first + day - 1, np.inf)
    # A receiver that does not know the date yet sends zeros.
    return np.where(np.isnan(year + month + day) | (month + day == 0), np.nan, days)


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


def _readings(sentences: Sentences, chosen: Ints, kind: str, beside: Beside, recording: Recording) -> Readings:
    """Return what some sentences of one kind say, and count the damaged ones."""
    place, time = _LAYOUT.get(kind, (None, 0))
    clock_s = sentences.time_of_day(chosen, time)
    day = _dates(sentences, chosen, kind)
    is_damaged = (clock_s < 0) | np.isinf(day)
    state = np.full(len(chosen), State.TIME)
    lat = lon = np.full(len(chosen), np.nan)
    if place is not None:
        lat = sentences.angle(chosen, place, "NS")
        lon = sentences.angle(chosen, place + 2, "EW")
        _, length_of_lat = sentences.span(chosen, place)
        state = np.where(length_of_lat == 0, State.VOID, _states(sentences, chosen, kind))
        is_damaged |= np.isnan(lat + lon)
        # A void fix may well have empty fields. It is kept, to show that the receiver was there.
        lat[is_damaged] = np.nan
        clock_s[is_damaged] = np.nan
        is_damaged &= state != State.VOID
    readings = Readings.of(
        sentences.line[chosen],
        receiver=sentences.talker[chosen],
        kind=KINDS.index(kind),
        state=state,
        lat=lat,
        lon=lon,
        day=day,
        clock_s=clock_s,
        **beside.of(chosen),
    )
    if not is_damaged.any():
        return readings
    recording.of_own_ship.count_lines(DAMAGED, readings.line[is_damaged])
    return readings.only(~is_damaged)


def _repeats(readings: Readings) -> Ints:
    """Return the indices of the fixes that are exactly the one before, in another kind of sentence."""
    is_same = (readings.state[1:] == State.FIX) & (np.diff(readings.kind) != 0) & ~(abs(np.diff(readings.day)) > 0)
    for column in (readings.clock_s, readings.receiver, readings.state, readings.lat, readings.lon):
        is_same &= column[1:] == column[:-1]
    return np.flatnonzero(is_same) + 1


def hear_fixes(sentences: Sentences, beside: Beside, recording: Recording) -> None:
    """Pass the fixes and the times in one piece of a log to its recording."""
    parts = []
    for kind in KINDS:
        chosen = sentences.of_kind(kind)
        if chosen.size:
            parts.append(_readings(sentences, chosen, kind, beside, recording))
    readings = Readings.joined(parts)
    # Most receivers send each fix in two or three sentences. To merge those now halves the memory.
    repeats = _repeats(readings)
    if repeats.size:
        recording.of_own_ship.count_lines(REPEATS, readings.line[repeats], quiet=True)
        day = readings.day.copy()
        # The first of up to three takes the date, whichever of them had it.
        for _ in range(2):
            day[repeats - 1] = np.fmax(day[repeats - 1], day[repeats])
        readings = replace(readings, day=day).only(np.delete(np.arange(len(readings)), repeats))
    recording.add(readings)
