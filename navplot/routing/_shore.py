"""The shore near a line, as unit vectors, read by the tile."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from navplot import geodata
from navplot._core.arrays import Floats
from navplot._core.sphere import NM_PER_RADIAN, arc_nm, cross, crossing, lengths, normalised, unit_vectors

# No piece of shore is longer, so that the distance from its ends will do for the distance from it.
PIECE_NM = 0.1
TILE_RADIUS_NM = 43
_RUN = 24


@lru_cache
def tile_middles() -> Floats:
    return unit_vectors(*(np.mgrid[-90:90, -180:180].reshape(2, -1) + 0.5))


def corner_of(tile: int) -> tuple[int, int]:
    return tile // 360 - 90, tile % 360 - 180


@lru_cache
def _rocks() -> Floats:
    """Lighthouse rocks, most of which are too small for the shoreline."""
    rows = (row for row in geodata.table_rows("features.txt") if row[0] == "rock")
    return np.vstack([geodata.listed_points(row[3])[:, ::-1] for row in rows])


@lru_cache(maxsize=4000)
def shore_in(tile: int) -> tuple[Floats, Floats]:
    """The starts and the ends of its pieces."""
    south, west = corner_of(tile)
    rocks = _rocks()[(np.floor(_rocks()) == [west, south]).all(axis=1)]
    edges = (np.vstack([ends, rocks]) for ends in geodata.shore_edges((south, west, south + 0.99999, west + 0.99999)))
    start, end = edges
    if not len(start):
        return np.empty((0, 3)), np.empty((0, 3))
    start, end = (unit_vectors(ends[:, 1], ends[:, 0]) for ends in (start, end))
    pieces = (arc_nm(start, end) // PIECE_NM).astype(int) + 1
    edge, step = np.repeat(np.arange(len(pieces)), pieces), (end - start) / pieces[:, None]
    start = start[edge] + step[edge] * (np.arange(len(edge)) - (np.cumsum(pieces) - pieces)[edge])[:, None]
    return normalised(start), normalised(start + step[edge])


def off_arc(points: Floats, one: Floats, other: Floats) -> Floats:
    """Each point's distance in radians from the arc; or with rows of arcs, from each of them. Good to some degrees."""
    pole = normalised(cross(one, other))
    beside = (points @ cross(pole, one).T > 0) & (points @ cross(other, pole).T > 0)
    to_an_end = np.sqrt(np.maximum(2 - 2 * np.maximum(points @ one.T, points @ other.T), 0))
    return np.where(beside, abs(points @ pole.T), to_an_end)


def tiles_along(one: Floats, other: Floats, reach_nm: float) -> list[int]:
    """Those that may come within so many miles of an arc, from its start on."""
    middles, reach = tile_middles(), (reach_nm + TILE_RADIUS_NM) / NM_PER_RADIAN
    half = float(arc_nm(one, other)) / 2 / NM_PER_RADIAN + reach
    lat = np.degrees(np.arcsin((middle := normalised(one + other))[2]))
    first, last = (360 * int(np.clip(lat + 90 + way * (np.degrees(half) + 1), 0, 180)) for way in (-1, 1))
    near = first + np.flatnonzero(middles[first:last] @ middle > np.cos(min(half, np.pi)))
    near = near[off_arc(middles[near], one, other) < reach]
    return near[np.argsort(-middles[near] @ one)].tolist()


def runs_of(points: Floats) -> Iterator[slice]:
    """Short stretches of a line, so that each needs only the shore that is near it."""
    stretch = np.append(0, np.cumsum(arc_nm(points[:-1], points[1:]))) // 150
    starts = np.union1d(np.flatnonzero(np.diff(stretch, prepend=-1)), np.arange(0, len(points), _RUN))
    return map(slice, starts, [*starts[1:], len(points)])


def within(points: Floats, group: Floats, reach_nm: float) -> Floats:
    """A mask that holds at least those points which lie so near to any of the group."""
    middle = normalised(group.mean(axis=0))
    return points @ middle > np.cos(min(1.05 * lengths(group - middle).max() + reach_nm / NM_PER_RADIAN, np.pi))


def clearance_nm(points: Floats, most_nm: Floats | float) -> Floats:
    """How far each point of a line is from the shore, up to a limit."""
    found = np.array(np.broadcast_to(most_nm, len(points)), float)
    for run in runs_of(points):
        group, reach_nm = points[run], float(found[run].max())
        middle = normalised(group.mean(axis=0))
        for tile in tiles_along(middle, middle, reach_nm + arc_nm(group, middle).max()):
            if len(shore := shore_in(tile)[0]) and len(shore := shore[within(shore, group, found[run].max())]):
                nearest = np.sqrt(np.maximum(2 - 2 * (group @ shore.T).max(axis=1), 0)) * NM_PER_RADIAN
                found[run] = np.minimum(found[run], nearest)
    return found


def meets_shore(one: Floats, other: Floats) -> bool:
    return any(crossing(*shore_in(tile), one, other).any() for tile in tiles_along(one, other, 0))
