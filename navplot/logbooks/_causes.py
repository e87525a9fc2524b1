"""One cause that explains many days at once. It is tried before the days are blamed one by one."""

import statistics
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from navplot._core.diagnostics import spelled, warn
from navplot.logbooks._entries import Entry
from navplot.logbooks._hemispheres import Hemispheres, Mirroring
from navplot.logbooks._land import inland
from navplot.logbooks._runs import compare_runs, position_of
from navplot.notation import parse_prime_meridian

# The meridians that old logs count from without saying so, the commonest first. One as far off as Washington would put
# almost any short track into some ocean, and so is not tried.
USUAL_MERIDIANS = ("Paris", "Ferro", "Tenerife", "Cadiz", "Lizard", "Amsterdam")
# Fewer days than these are slips. A cause must leave no more than this share of them unexplained.
_MANY_DAYS = 4
_LEFT_UNEXPLAINED = 0.2
# A long voyage has days inland by any meridian, from its own errors. One that puts so many afloat may leave half.
_VERY_MANY_DAYS = 10
_LEFT_OF_VERY_MANY = 0.5
# Days inland with no cause are worth a word if they are this share of all. Fewer are a reckoning's error at landfall.
_SHARE_WORTH_A_WORD = 0.1
# Runs that miss by less than this fit well enough as they stand.
_FAIR_MISS_NM = 10.0


class Explanation(NamedTuple):
    """What is left to blame on single days.

    `mirrors` are as in `Mirroring`. `moved_east` is how many degrees east the log's meridian probably lies of where it
    was taken to, or None if nothing can be told from where the land is.
    """

    mirrors: dict[int, tuple[bool, bool]]
    moved_east: float | None


def _blamed(reading: Mirroring, rival: Mirroring) -> int:
    """Return how many days a reading finds fault with.

    Those that both readings mirror are left out, and however many others it mirrors, that is only one more cause.
    """
    differently_mirrored = len(reading.mirrors.items() - rival.mirrors.items())
    return len(reading.ashore) + min(differently_mirrored, _MANY_DAYS)


def _other_meridian(hemispheres: Hemispheres, as_taken: Mirroring) -> tuple[str, Mirroring] | None:
    """Return the meridian that explains the days which lie inland or seem mirrored, and its reading; or None."""
    if len(as_taken.ashore) + len(as_taken.mirrors) < _MANY_DAYS:
        return None
    for name in USUAL_MERIDIANS:
        reading = hemispheres.likeliest(parse_prime_meridian(name))
        before = _blamed(as_taken, reading)
        left = _blamed(reading, as_taken)
        share = _LEFT_OF_VERY_MANY if before - left >= _VERY_MANY_DAYS else _LEFT_UNEXPLAINED
        if before >= _MANY_DAYS and left <= share * before:
            return name, reading
    return None


def _warn_if_columns_may_be_swapped(entries: Sequence[Entry], as_taken: Mirroring) -> None:
    """Warn if most positions are inland or mirrored, and none is inland with latitude and longitude changed over."""
    positions = list(filter(None, map(position_of, entries)))
    if len(positions) < _MANY_DAYS or 2 * len({*as_taken.ashore, *as_taken.mirrors}) <= len(positions):
        return
    lat, lon = np.array(positions).T
    if (abs(lon) <= 90).all() and not inland(lon, lat).any():
        warn(
            "the track would be afloat with its latitudes and longitudes changed over; "
            f"if that is the cause, give {spelled('columns')}"
        )


def _first_ashore(entries: Sequence[Entry], ashore: Sequence[int]) -> str:
    return f"{len(ashore)} positions lie inland, the first on {entries[ashore[0]].time.date()}"


def explained(entries: Sequence[Entry], reach_nm: float, *, meridian_is_assumed: bool) -> Explanation:
    """Warn of another meridian or of swapped columns, if that puts the track afloat, and return what is left.

    `reach_nm` is the most that the ship can do in a day.
    """
    hemispheres = Hemispheres(entries, reach_nm)
    as_taken = hemispheres.likeliest()
    other = _other_meridian(hemispheres, as_taken) if meridian_is_assumed else None
    if other:
        name, reading = other
        fault = "the track seems to lie in the wrong hemisphere"
        if len(as_taken.ashore) >= _MANY_DAYS:
            fault = _first_ashore(entries, as_taken.ashore)
        afloat = f"only {len(reading.ashore)} do" if len(reading.ashore) >= _MANY_DAYS else "the track is afloat"
        warn(
            f"{fault}, but counted from the meridian of {name} {afloat}; "
            f"if the log was kept so, give {spelled('prime_meridian')} {name.lower()}"
        )
        return Explanation(reading.mirrors, parse_prime_meridian(name))

    _warn_if_columns_may_be_swapped(entries, as_taken)
    if len(as_taken.ashore) < max(_MANY_DAYS, _SHARE_WORTH_A_WORD * len(entries)):
        return Explanation(as_taken.mirrors, 0.0)
    warn(f"{_first_ashore(entries, as_taken.ashore)}; check the meridian and the hemispheres")
    return Explanation(as_taken.mirrors, None)


def _misses_nm(entries: Sequence[Entry]) -> list[float]:
    return [abs(way - run) for run, way in compare_runs(entries)]


def runs_are_a_row_early(entries: Sequence[Entry]) -> bool:
    """Return whether each row has the run that leaves its position, and not the one that arrives; with a warning."""
    as_written = _misses_nm(entries)
    if len(as_written) < _MANY_DAYS or statistics.median(as_written) < _FAIR_MISS_NM:
        return False
    moved_down = _misses_nm([entries[0], *(replace(entry, runs=before.runs) for before, entry in pairwise(entries))])
    good_enough_nm = _LEFT_UNEXPLAINED * statistics.median(as_written)
    if len(moved_down) < _MANY_DAYS or statistics.median(moved_down) > good_enough_nm:
        return False
    warn(
        "each run fits the way to the next position, and not to the one in its own row, so the misses are too large; "
        "move the courses and distances down by one row"
    )
    return True
