"""Leaving out a column of longitudes that is far from the others day after day, and so holds something else."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from navplot._core.diagnostics import warn
from navplot.logbooks._entries import Entry

# Two ways of finding one latitude, or one longitude, do not differ by so many degrees.
DISAGREEMENT = {"lat": 3.0, "lon": 12.0}
# Fewer strays than this are slips, and are judged one by one.
_DAY_AFTER_DAY = 10


def _far(first: float, second: float) -> bool:
    return abs(math.remainder(first - second, 360)) > DISAGREEMENT["lon"]


def _likeliest(longitudes: list[float], day_before: float | None) -> float:
    """Return one of a day's longitudes. The majority decides, then the day before, and then the more trusted kind."""

    def doubt(lon: float) -> tuple[int, bool]:
        return sum(_far(lon, other) for other in longitudes), day_before is not None and _far(lon, day_before)

    return min(longitudes, key=doubt)


def _strays(entries: Sequence[Entry]) -> dict[str, list[int]]:
    """Return, for each kind of longitude, the entries in which it is far from the ship."""
    strays = defaultdict(list)
    astray = set()
    ship_lon = None
    for index, entry in enumerate(entries):
        longitudes = entry.from_greenwich("lon")
        trusted = [lon for kind, lon in longitudes.items() if kind not in astray]
        if trusted:
            ship_lon = _likeliest(trusted, ship_lon)
        for kind, lon in longitudes.items():
            if ship_lon is not None and _far(lon, ship_lon):
                strays[kind].append(index)
                astray.add(kind)
            else:
                astray.discard(kind)
    return strays


def _earlier_strays(entries: Sequence[Entry], kind: str, first: int) -> list[int]:
    """Return the entries just before the first stray which have a like value, but nothing to compare it with."""
    earlier: list[int] = []
    for index in reversed(range(first)):
        longitudes = entries[index].lon
        if not longitudes:
            continue
        if set(longitudes) != {kind} or _far(longitudes[kind], entries[first].lon[kind]):
            break
        earlier.insert(0, index)
    return earlier


def without_strays(entries: Sequence[Entry]) -> list[Entry]:
    """Return the entries without such longitudes, with a warning. They may be a chronometer's correction, say."""
    kept = list(entries)
    for kind, indices in _strays(entries).items():
        if len(indices) < _DAY_AFTER_DAY:
            continue
        indices = _earlier_strays(entries, kind, indices[0]) + indices
        first_day = entries[indices[0]].time.date()
        warn(
            f"{len(indices)} longitudes by {kind} are far from those beside them and are not used, "
            f"the first on {first_day}"
        )
        for index in indices:
            others = {other: lon for other, lon in kept[index].lon.items() if other != kind}
            kept[index] = replace(kept[index], lon=others)
    return kept
