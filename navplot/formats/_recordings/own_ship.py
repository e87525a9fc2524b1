"""The own ship's fixes, each once, from all that her receivers sent."""

import numpy as np

from navplot._core.arrays import Bools, Floats, Ints
from navplot._core.diagnostics import Diagnostics
from navplot.formats._recordings.readings import OWN_SHIP, Readings, State, groups, neighbours
from navplot.formats._routes.spikes import Track

REPEATS = "# message(s) repeats|repeat a fix"
# Receivers disagree by metres, which would add up to miles. Another fills in only this far from the main one's fixes.
_SILENCE_S = 60
# Two kinds of message give the same fix if their times differ by less than a second, as they may round differently.
_SAME_FIX_S = 0.995
# A message of the same kind and time is a new fix only if it is this many degrees away.
_SAME_PLACE = 0.02
# A position without a time repeats a fix beside it in the file if it is as near as two receivers on one ship may be.
_SAME_SHIP_NM = 0.05
_WORDS = {State.RECKONED: "estimated, manual or simulated", State.VOID: "void"}


def _without_repeats(stream: Ints, track: Track) -> Ints:
    """Return a stream's fixes without those that have the time and the place of the one before."""
    same_time = np.flatnonzero(np.diff(track.time_s[stream]) == 0)
    before = stream[same_time]
    after = stream[same_time + 1]
    apart = abs(track.lat[after] - track.lat[before]) + abs(track.lon[after] - track.lon[before])
    return np.delete(stream, same_time[apart <= _SAME_PLACE] + 1)


def _are_new(fixes: Ints, taken: Ints, track: Track, apart_s: float) -> Bools:
    """Return which fixes are `apart_s` from all that are `taken`; or, without times, lie away from those by them."""
    own_s = track.time_s[fixes]
    taken_s = np.sort(track.time_s[taken])
    earlier, later = neighbours(taken_s, own_s)
    nearest_s = np.fmin(abs(own_s - taken_s[earlier]), abs(taken_s[later] - own_s))
    is_new = nearest_s > apart_s

    untimed = np.flatnonzero(np.isnan(nearest_s))
    before, after = neighbours(taken, fixes[untimed])
    nearest_nm = np.minimum(track.miles(fixes[untimed], taken[before]), track.miles(fixes[untimed], taken[after]))
    is_new[untimed] = nearest_nm > _SAME_SHIP_NM
    return is_new


def _merged(sources: list[Ints], track: Track, apart_s: float) -> Ints:
    """Return the fixes of the source that has the most timed ones, with its silences filled from the others."""

    def merit(fixes: Ints) -> tuple[int, int]:
        return int(np.count_nonzero(~np.isnan(track.time_s[fixes]))), len(fixes)

    taken, *others = sorted(sources, key=merit, reverse=True)
    for fixes in others:
        taken = np.sort(np.concatenate([taken, fixes[_are_new(fixes, taken, track, apart_s)]]))
    return taken


def _each_once(usable: Ints, readings: Readings, track: Track) -> Ints:
    """Return the fixes that neither another kind of message nor another receiver has given."""
    receivers = []
    for of_receiver in groups(readings.receiver, usable):
        kinds = [_without_repeats(stream, track) for stream in groups(readings.kind, of_receiver)]
        receivers.append(_merged(kinds, track, _SAME_FIX_S))
    return _merged(receivers, track, _SILENCE_S)


def _leave_a_hole(skipped: Ints, used: Ints, time_s: Floats) -> Bools:
    """Return which skipped readings stand where the track falls silent. At its ends, a receiver is only warming up."""
    before, after = neighbours(used, skipped)
    return time_s[used[after]] - time_s[used[before]] > _SILENCE_S


def _count_skipped(readings: Readings, used: Ints, time_s: Floats, diagnostics: Diagnostics) -> None:
    """Note the own ship's positions that are worse than those used."""
    best = readings.state[used[0]]
    for state, word in _WORDS.items():
        if state == best:
            diagnostics.warn(f"every fix is marked {word}; they are used for want of others, so check the track")
        if state <= best:
            continue
        skipped = np.flatnonzero((readings.state == state) & (readings.ship == OWN_SHIP))
        matters = state == State.RECKONED or _leave_a_hole(skipped, used, time_s).any()
        diagnostics.count_lines(f"# {word} fix(es) was|were skipped", readings.line[skipped], quiet=not matters)


def own_fixes(readings: Readings, time_s: Floats, diagnostics: Diagnostics) -> Ints:
    """Return the indices of the own ship's track: her positions of the best state that she has, each once."""
    is_own = readings.ship == OWN_SHIP
    is_at_zero = (readings.lat == 0) & (readings.lon == 0)
    is_placed = is_own & ~np.isnan(readings.lat + readings.lon) & (~is_at_zero | (readings.state == State.FIX))
    if not is_placed.any():
        void = readings.line[is_own & (readings.state == State.VOID)]
        diagnostics.count_lines("the own ship's receiver had no fix: # void fix(es) was|were skipped", void)
        return np.flatnonzero(is_placed)

    is_usable = is_placed & (readings.state == readings.state[is_placed].min())
    used = _each_once(np.flatnonzero(is_usable), readings, Track(readings.lat, readings.lon, time_s))
    _count_skipped(readings, used, time_s, diagnostics)
    is_usable[used] = False
    diagnostics.count_lines(REPEATS, readings.line[is_usable], quiet=True)
    return used
