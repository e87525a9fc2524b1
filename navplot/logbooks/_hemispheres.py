"""Finding the days, or the months, that a transcription puts in the wrong hemisphere."""

from collections.abc import Sequence

import numpy as np

from navplot import geodata
from navplot._core.angles import wrap_longitude
from navplot.logbooks._entries import Entry
from navplot.logbooks._runs import Place, days_between, made_good, offset, place_of

_Placed = tuple[int, Entry, Place]
# Whether the latitude is mirrored, and whether the longitude is.
_MIRRORS = np.array([(False, False), (True, False), (False, True), (True, True)])
# What speaks against a reading, in units of one day's sail far inland.
_MIRRORED_DAY, _CHANGE, _LEAP, _WORST_RUN = 0.02, 0.3, 25.0, 3.0
# Old longitudes are often a degree or two out, so a position near the coast proves nothing.
_FAR_INLAND_NM, _UNDER_WAY_NM, _FAIR_MISS_NM = 90.0, 20.0, 40.0


def _far_inland(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    step = _FAR_INLAND_NM / 60
    across = step / np.maximum(np.cos(np.radians(lat)), 0.1)
    inland = np.ones(lat.shape, bool)
    for north, east in ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)):
        around = np.clip(lat + north * step, -90, 90), wrap_longitude(lon + east * across)
        inland &= geodata.shore_level(around[0].ravel(), around[1].ravel(), "c").reshape(lat.shape) == 1
    return inland


def _farthest(reach_nm: float, days: float) -> float:
    """No ship keeps up her best day's run."""
    return reach_nm * (0.9 + 0.6 * days)


def _within_reach(around: Sequence[_Placed], found: _Placed, reach_nm: float) -> bool:
    """Of a neighbour, in some hemisphere. If not, the slip is of another kind, and would only mislead."""
    at, entry, (lat, lon) = found
    return any(
        abs(offset(place, (side, end))) <= _farthest(reach_nm, abs(days_between(other, entry)))
        for index, other, place in around
        if index != at
        for side in (lat, -lat)
        for end in (lon, 2 * (entry.meridian or 0) - lon)
    )


def mirrored(entries: Sequence[Entry], reach_nm: float) -> dict[int, tuple[bool, bool]]:
    """The entries that make more sense mirrored, in latitude and in longitude. `reach_nm` is the most a day can do.

    Each entry has four readings. Viterbi's algorithm finds the likeliest way through them all.
    """
    placed = [(at, entry, place) for at, entry in enumerate(entries) if (place := place_of(entry))]
    placed = [
        found for at, found in enumerate(placed) if _within_reach(placed[max(at - 1, 0) : at + 2], found, reach_nm)
    ]
    if len(placed) < 3:
        return {}
    lat, lon, zero = np.array([(*place, entry.meridian) for _, entry, place in placed]).T[..., None]
    lat, lon = np.where(_MIRRORS[:, 0], -lat, lat), np.where(_MIRRORS[:, 1], 2 * zero - lon, lon)
    inland, own = _far_inland(lat, lon), _MIRRORED_DAY * _MIRRORS.sum(axis=1)
    places = np.dstack([lat, lon]).tolist()
    cost, came_from = own + inland[0], []
    for step in range(1, len(placed)):
        (at_before, before, start), (at, entry, _) = placed[step - 1 : step + 1]
        ways = np.array([[offset(first, second) for second in places[step]] for first in places[step - 1]])
        days = abs(days_between(before, entry))
        through = cost[:, None] + _CHANGE * (1 - np.eye(4)) + _LEAP * (abs(ways) > _farthest(reach_nm, days))
        if at == at_before + 1 and days < 1.5 and (run := made_good(entry, start)) is not None:
            through += np.clip((abs(ways - run) - _FAIR_MISS_NM) / 60, 0, _WORST_RUN)
        came_from.append(through.argmin(axis=0))
        cost = through.min(axis=0) + own + inland[step] * (abs(ways[0, 0]) > _UNDER_WAY_NM)
    readings = [int(cost.argmin())]
    for choices in reversed(came_from):
        readings.append(int(choices[readings[-1]]))
    return {
        at: (bool(_MIRRORS[reading, 0]), bool(_MIRRORS[reading, 1]))
        for (at, *_), reading in zip(placed, reversed(readings), strict=True)
        if reading
    }
