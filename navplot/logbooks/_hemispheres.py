"""Finding the days, or the months, that a transcription puts in the wrong hemisphere."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Floats, Ints
from navplot.logbooks._entries import Entry
from navplot.logbooks._land import inland
from navplot.logbooks._runs import NEXT_DAY, Position, days_between, made_good, offset, position_of

# The four readings of a position: whether its latitude is mirrored, and whether its longitude is.
_MIRRORS = np.array([(False, False), (True, False), (False, True), (True, True)])
_AS_WRITTEN = 0
# What speaks against a reading, where one day's sail far inland costs 1: each mirrored coordinate, each change from
# one reading to another, each leap beyond the ship's reach, and at most so much for a run that does not fit.
_COST_OF_MIRRORING = 0.02
_COST_OF_CHANGE = 0.3
_COST_OF_LEAP = 25.0
_MOST_COST_OF_RUN = 3.0
# Each so many miles that a reading adds to the track cost 1 too.
_ADDED_NM = 300.0
# Old longitudes are often a degree or two out, so a position near the coast proves little. Only one that is farther
# inland than Paris is from Greenwich can by itself show a wrong hemisphere, and it takes two.
_FAR_INLAND_NM = 90.0
_BEYOND_DOUBT_NM = 180.0
_DAYS_BEYOND_DOUBT = 2
# A ship that moves less may lie far up a river, day after day.
_UNDER_WAY_NM = 20.0
# A run may miss by this much at no cost. Each further degree costs 1.
_FAIR_MISS_NM = 40.0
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


class Mirroring(NamedTuple):
    """The likeliest reading of a log.

    `mirrors` has, by their indices, the entries that make more sense mirrored: whether in latitude, and in longitude.
    `ashore` has the indices of those that lie inland even so.
    """

    mirrors: dict[int, tuple[bool, bool]]
    ashore: list[int]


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
    costs += np.maximum(abs(ways) - abs(ways[_AS_WRITTEN, _AS_WRITTEN]), 0) / _ADDED_NM
    if after.number == before.number + 1 and abs(days_between(before.entry, after.entry)) < NEXT_DAY:
        run = made_good(after.entry, before.position)
        if run is not None:
            costs += np.clip((abs(ways - run) - _FAIR_MISS_NM) / 60, 0, _MOST_COST_OF_RUN)
    return costs


def _mirrored_stretches(chosen: Ints) -> Iterator[Ints]:
    """Yield the places of each run of neighbours that are not read as they are written."""
    for is_mirrored, places in groupby(range(len(chosen)), key=lambda place: chosen[place] != _AS_WRITTEN):
        if is_mirrored:
            yield np.array(list(places))


class Hemispheres:
    """The ways in which a log's positions can be read. `reach_nm` is the most that the ship can do in a day."""

    def __init__(self, entries: Sequence[Entry], reach_nm: float) -> None:
        positions = map(position_of, entries)
        placed = [_Placed(number, entries[number], position) for number, position in enumerate(positions) if position]
        # A position that is out of reach in every hemisphere has a slip of another kind, and would only mislead.
        placed = [
            one
            for place, one in enumerate(placed)
            if _within_reach(one, placed[max(place - 1, 0) : place + 2], reach_nm)
        ]
        self._numbers = np.array([one.number for one in placed], int)
        self._readings = np.array([one.readings() for one in placed]).reshape(-1, len(_MIRRORS), 2)
        self._step_costs = np.array([_costs_of_step(*pair, reach_nm) for pair in pairwise(placed)])
        moves = (abs(offset(before.position, after.position)) > _UNDER_WAY_NM for before, after in pairwise(placed))
        self._is_under_way = np.array([True, *moves])[: len(placed)]

    def _cheapest(self, lat: Floats, lon: Floats) -> Ints:
        """Return a reading for each entry, such that the whole track costs least. This is Viterbi's algorithm."""
        own_costs = _COST_OF_MIRRORING * _MIRRORS.sum(axis=1)
        own_costs = own_costs + (inland(lat, lon, _FAR_INLAND_NM) & self._is_under_way[:, None])
        cost = own_costs[0]
        came_from = []
        for step_costs, own_cost in zip(self._step_costs, own_costs[1:], strict=True):
            through = cost[:, None] + step_costs
            came_from.append(through.argmin(axis=0))
            cost = through.min(axis=0) + own_cost
        backward = [int(cost.argmin())]
        for choices in reversed(came_from):
            backward.append(int(choices[backward[-1]]))
        return np.array(backward[::-1])

    def _is_proven(self, stretch: Ints, chosen: Ints, lat: Floats, lon: Floats) -> bool:
        """Return whether mirroring a stretch mends a leap or a run, or takes it from far inland into the water."""
        steps = np.arange(max(stretch[0] - 1, 0), min(stretch[-1] + 1, len(self._step_costs)))
        as_written = self._step_costs[steps, _AS_WRITTEN, _AS_WRITTEN].sum()
        if as_written > self._step_costs[steps, chosen[steps], chosen[steps + 1]].sum():
            return True
        written = lat[stretch, _AS_WRITTEN], lon[stretch, _AS_WRITTEN]
        mirrored = lat[stretch, chosen[stretch]], lon[stretch, chosen[stretch]]
        is_beyond_doubt = inland(*written, _BEYOND_DOUBT_NM).sum() >= _DAYS_BEYOND_DOUBT
        return bool(is_beyond_doubt and 2 * inland(*mirrored).sum() < inland(*written).sum())

    def likeliest(self, moved_east: float = 0.0) -> Mirroring:
        """Return the likeliest reading, if the log's meridian lay so many degrees east of where it is taken to."""
        lat = self._readings[..., 0]
        lon = self._readings[..., 1] + moved_east
        chosen = np.full(len(lat), _AS_WRITTEN)
        if len(lat) >= 3:  # Of two, either may be the wrong one.
            chosen = self._cheapest(lat, lon)
        for stretch in list(_mirrored_stretches(chosen)):
            if not self._is_proven(stretch, chosen, lat, lon):
                chosen[stretch] = _AS_WRITTEN
        mirrors = {}
        for place in np.flatnonzero(chosen != _AS_WRITTEN).tolist():
            in_lat, in_lon = _MIRRORS[chosen[place]].tolist()
            mirrors[int(self._numbers[place])] = (in_lat, in_lon)
        places = np.arange(len(lat))
        is_ashore = inland(lat[places, chosen], lon[places, chosen]) & self._is_under_way
        return Mirroring(mirrors, self._numbers[is_ashore].tolist())
