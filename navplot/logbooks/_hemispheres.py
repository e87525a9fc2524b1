"""Finding the days, or the months, that a transcription puts in the wrong hemisphere."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from navplot import geodata
from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Bools, Floats
from navplot.logbooks._entries import Entry
from navplot.logbooks._runs import NEXT_DAY, Position, days_between, made_good, offset, position_of

# The four readings of a position: whether its latitude is mirrored, and whether its longitude is.
_MIRRORS = np.array([(False, False), (True, False), (False, True), (True, True)])
# What speaks against a reading, where one day's sail far inland costs 1: each mirrored coordinate, each change from
# one reading to another, each leap beyond the ship's reach, and at most so much for a run that does not fit.
_COST_OF_MIRRORING = 0.02
_COST_OF_CHANGE = 0.3
_COST_OF_LEAP = 25.0
_MOST_COST_OF_RUN = 3.0
# Old longitudes are often a degree or two out, so a position near the coast proves nothing.
_FAR_INLAND_NM = 90.0
# A ship that moves less may lie far up a river, day after day.
_UNDER_WAY_NM = 20.0
# A run may miss by this much at no cost. Each further degree costs 1.
_FAIR_MISS_NM = 40.0
# Within six degrees of a pole the step east and west grows no more.
_LEAST_COSINE = 0.1
# The farthest that a ship goes, in her best days' runs: this much at once, and this much more for each day.
_REACH_AT_ONCE = 0.9
_REACH_A_DAY = 0.6


class _Placed(NamedTuple):
    """An entry that has a whole position, with its place in the log."""

    number: int
    entry: Entry
    position: Position

    def readings(self) -> list[Position]:
        """Return the position as it is, and mirrored, in the order of `_MIRRORS`."""
        lat, lon = self.position
        mirrored_lon = 2 * (self.entry.meridian or 0) - lon
        return [(lat, lon), (-lat, lon), (lat, mirrored_lon), (-lat, mirrored_lon)]


def _far_inland(lat: Floats, lon: Floats) -> Bools:
    """Return which positions are on land, and have land 90 NM to the north, south, east and west."""
    step = _FAR_INLAND_NM / 60
    across = step / np.maximum(np.cos(np.radians(lat)), _LEAST_COSINE)
    inland = np.ones(lat.shape, bool)
    for north, east in ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)):
        there_lat = np.clip(lat + north * step, -90, 90).ravel()
        there_lon = wrap_longitude(lon + east * across).ravel()
        inland &= geodata.shore_level(there_lat, there_lon, "c").reshape(lat.shape) == 1
    return inland


def _farthest_nm(first: _Placed, second: _Placed, reach_nm: float) -> float:
    """Return how far a ship can go between two entries: one and a half best days at first, but less each day after."""
    return reach_nm * (_REACH_AT_ONCE + _REACH_A_DAY * abs(days_between(first.entry, second.entry)))


def _within_reach(placed: _Placed, around: Sequence[_Placed], reach_nm: float) -> bool:
    """Return whether a position, or a mirror image of it, is within reach of the entry before or after."""
    return any(
        abs(offset(other.position, reading)) <= _farthest_nm(other, placed, reach_nm)
        for other in around
        if other is not placed
        for reading in placed.readings()
    )


def _costs_of_step(before: _Placed, after: _Placed, reach_nm: float) -> Floats:
    """Return the cost of going from each reading of one entry (the rows) to each of the next (the columns)."""
    ways = np.array([[offset(start, end) for end in after.readings()] for start in before.readings()])
    costs = _COST_OF_CHANGE * (1 - np.eye(4)) + _COST_OF_LEAP * (abs(ways) > _farthest_nm(before, after, reach_nm))
    if after.number == before.number + 1 and abs(days_between(before.entry, after.entry)) < NEXT_DAY:
        run = made_good(after.entry, before.position)
        if run is not None:
            costs += np.clip((abs(ways - run) - _FAIR_MISS_NM) / 60, 0, _MOST_COST_OF_RUN)
    return costs


def _likeliest_readings(placed: Sequence[_Placed], reach_nm: float) -> list[int]:
    """Return a reading for each entry, such that the whole track costs least. This is Viterbi's algorithm."""
    readings = np.array([one.readings() for one in placed])
    inland = _far_inland(readings[..., 0], readings[..., 1])
    cost_of_mirroring = _COST_OF_MIRRORING * _MIRRORS.sum(axis=1)
    cost = cost_of_mirroring + inland[0]
    came_from = []
    for step, (before, after) in enumerate(pairwise(placed), 1):
        through = cost[:, None] + _costs_of_step(before, after, reach_nm)
        came_from.append(through.argmin(axis=0))
        cost = through.min(axis=0) + cost_of_mirroring
        if abs(offset(before.position, after.position)) > _UNDER_WAY_NM:
            cost += inland[step]
    backward = [int(cost.argmin())]
    for choices in reversed(came_from):
        backward.append(int(choices[backward[-1]]))
    return backward[::-1]


def mirrored(entries: Sequence[Entry], reach_nm: float) -> dict[int, tuple[bool, bool]]:
    """Return, by their indices, the entries that make more sense mirrored: whether in latitude, and in longitude.

    `reach_nm` is the most that the ship can do in a day.
    """
    placed = []
    for number, entry in enumerate(entries):
        position = position_of(entry)
        if position:
            placed.append(_Placed(number, entry, position))
    # A position that is out of reach in every hemisphere has a slip of another kind, and would only mislead.
    placed = [
        one for order, one in enumerate(placed) if _within_reach(one, placed[max(order - 1, 0) : order + 2], reach_nm)
    ]
    if len(placed) < 3:
        return {}
    mirrors = {}
    for one, reading in zip(placed, _likeliest_readings(placed, reach_nm), strict=True):
        if reading:
            in_lat, in_lon = _MIRRORS[reading].tolist()
            mirrors[one.number] = (in_lat, in_lon)
    return mirrors
