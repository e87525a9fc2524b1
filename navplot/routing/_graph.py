"""The graph of the world's waters that `tools/data/graph.py` builds, and the cheapest path in it."""

from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.sphere import NM_PER_RADIAN, arc_nm, degrees_of, lengths, unit_vectors
from navplot.geodata import CELLS_PER_DEGREE

_FILE = Path(__file__).parent / "data" / "graph.npz"
_PER_DEGREE = 2000
BANK, REEF, ICE = 1, 2, 3
# What a mile costs on top of itself, in open water and in each of those. No hazard is a wall, since a port may
# lie behind it, and the grid gives the Sound a depth of two metres.
HAZARD_COSTS = np.array([0, 3, 40, 40])
# The frontier of the search is advanced so many miles at a time, which makes each step one array operation.
_STRIDE_NM = 120


class Graph(NamedTuple):
    """Each edge is there both ways, and those from point i are at `first[i] : first[i + 1]`.

    `way` numbers the waterway of a point from 1. `narrowest_nm` is an edge's least distance from the shore, and
    `toll` its mean hazard cost. `hazards` has a cell for each of the depth grid's.
    """

    points: Floats
    way: Any
    first: Any
    start: Any
    end: Any
    length_nm: Floats
    narrowest_nm: Floats
    toll: Floats
    hazards: Any


def hazard_cells(points: Floats) -> tuple[Any, Any]:
    lat, lon = degrees_of(points)
    rows, columns = (np.rint(values * CELLS_PER_DEGREE).astype(int) for values in (lat + 90, lon))
    return rows, columns % (360 * CELLS_PER_DEGREE)


def _packed(values: Any) -> Any:
    """Small numbers of either sign, byte by byte, which is how they compress best."""
    values = values.astype(np.int32)
    return ((values << 1) ^ (values >> 31)).astype("<u4").view(np.uint8).reshape(-1, 4).T.copy()


def _unpacked(planes: Any) -> Any:
    values = planes.T.copy().view("<i4").ravel()
    return (values >> 1) ^ -(values & 1)


def save_graph(points: Floats, way: Any, edges: Any, narrowest_nm: Floats, toll: Floats, hazards: Any) -> int:
    """The file's size. The points go in Morton's order, so that neighbours have like numbers and positions."""
    lat, lon = (np.rint((values + 180) * _PER_DEGREE).astype(int) for values in degrees_of(points))
    order = np.argsort(
        sum((lat >> bit & 1) << 2 * bit | (lon >> bit & 1) << 2 * bit + 1 for bit in range(20)), kind="stable"
    )
    start, end = np.sort(np.argsort(order)[edges], axis=0)
    by_start = np.lexsort((end, start))
    np.savez_compressed(
        _FILE,
        lat=_packed(np.diff(lat[order], prepend=0)),
        lon=_packed(np.diff(lon[order], prepend=0)),
        way=way[order].astype(np.uint8),
        degree=np.bincount(start, minlength=len(order)).astype(np.uint8),
        reach=_packed((end - start)[by_start]),
        narrowest=np.clip(np.rint(np.log2(narrowest_nm * 8) * 1.5), 0, 12).astype(np.uint8)[by_start],
        toll=np.ceil(np.sqrt(toll) * 2).astype(np.uint8)[by_start],
        hazards=hazards,
    )
    return _FILE.stat().st_size


@lru_cache
def graph() -> Graph:
    with np.load(_FILE) as file:
        found = dict(file)
    points = unit_vectors(*(np.cumsum(_unpacked(found[key])) / _PER_DEGREE - 180 for key in ("lat", "lon")))
    one = np.repeat(np.arange(len(points), dtype=np.int32), found["degree"])
    other = one + _unpacked(found["reach"])
    order = np.argsort(start := np.append(one, other), kind="stable")
    chords = lengths(points.take(one, axis=0) - points.take(other, axis=0)) * NM_PER_RADIAN
    sizes = (chords, 2 ** (found["narrowest"] / 1.5) / 8, (found["toll"] / 2) ** 2)
    first = np.append(0, np.cumsum(np.bincount(start, minlength=len(points))))
    length_nm, narrowest_nm, toll = (np.tile(values.astype(np.float32), 2)[order] for values in sizes)
    return Graph(
        points,
        found["way"],
        first,
        start[order],
        np.append(other, one)[order],
        length_nm,
        narrowest_nm,
        toll,
        found["hazards"],
    )


def cheapest_path(costs: Floats, starts: dict[int, float], ends: dict[int, float], goal: Floats) -> list[int] | None:
    """A*, from any of the starts to any of the ends, each of which has a cost of its own. None if there is no way."""
    net = graph()
    cost, before, rest = np.full(len(net.points), np.inf), np.full(len(net.points), -1), arc_nm(net.points, goal)
    frontier, last, to_finish = np.array(list(starts)), np.array(list(ends)), np.array(list(ends.values()))
    cost[frontier], waiting = list(starts.values()), np.zeros(len(cost), bool)
    waiting[frontier] = True
    while frontier.size:
        promise = cost[frontier] + rest[frontier]
        if (least := promise.min()) >= (cost[last] + to_finish).min():
            break
        due = promise < least + _STRIDE_NM
        taken, frontier = frontier[due], frontier[~due]
        waiting[taken] = False
        counts = net.first[taken + 1] - net.first[taken]
        edges = np.repeat(net.first[taken] - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())
        reached, total = net.end[edges], np.repeat(cost[taken], counts) + costs[edges]
        edges, reached, total = (values[total < cost[reached]] for values in (edges, reached, total))
        np.minimum.at(cost, reached, total)
        best = total == cost[reached]
        before[reached[best]] = net.start[edges[best]]
        new = reached[best & ~waiting[reached] & (before[reached] == net.start[edges])]
        waiting[new], frontier = True, np.append(frontier, new)
    if np.isinf((totals := cost[last] + to_finish).min()):
        return None
    path = [int(last[totals.argmin()])]
    while before[path[-1]] >= 0:
        path.append(int(before[path[-1]]))
    return path[::-1]
