"""The middle of every channel: the Voronoi diagram of points along the shore, thinned to what joins the waters.

Lengths are miles on a sphere, and a `clearance` is the distance from the nearest shore.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csgraph
from scipy.spatial import ConvexHull, cKDTree

from navplot._core.sphere import NM_PER_RADIAN, arc_nm, degrees_of, lengths, normalised, unit_vectors
from navplot.geodata import coast_of, shore_level, shoreline_rings

# The shore is sampled so closely that nothing slips between two samples; less so where no one lives.
_STEP_NM, _REMOTE_STEP_NM, _REMOTE_NM = 0.15, 0.5, 120
# Water with this clearance is open, and gets a lattice of points.
OPEN_NM = 3.0
_CELL_NM = 7.0


class Net(NamedTuple):
    """`edges` has two rows of indices into `points`. `narrowest` is each edge's least clearance."""

    points: np.ndarray
    clearance: np.ndarray
    edges: np.ndarray
    narrowest: np.ndarray

    def only(self, kept: np.ndarray) -> "Net":
        both = kept[self.edges].all(axis=0)
        return Net(
            self.points[kept], self.clearance[kept], (np.cumsum(kept) - 1)[self.edges[:, both]], self.narrowest[both]
        )


def matrix(count: int, edges: np.ndarray, weights: np.ndarray | None = None):  # noqa: ANN201
    return coo_array((np.ones(edges.shape[1]) if weights is None else weights, edges), shape=(count, count)).tocsr()


def best_of_each(groups: np.ndarray, scores: np.ndarray) -> np.ndarray:
    order = np.lexsort((-scores, groups))
    return order[np.diff(groups[order], prepend=groups[order[0]] - 1) != 0]


def cells(points: np.ndarray, size_nm: np.ndarray) -> np.ndarray:
    """A number for the cube that each point is in. Cubes of different sizes have different numbers."""
    octave = np.floor(np.log2(size_nm) * 2).astype(int)
    x, y, z = np.floor(points * NM_PER_RADIAN / 2.0 ** (octave[:, None] / 2)).astype(int).T + (1 << 15)
    return ((octave + 8) << 48) + (x << 32) + (y << 16) + z


def shore_samples(places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Points along the shores of the sea and the great lakes, and how far apart they are."""
    lat, lon = np.mgrid[-90:91, -180:181]
    remote = cKDTree(places).query(unit_vectors(lat, lon))[0] * NM_PER_RADIAN > _REMOTE_NM
    samples = []
    for ring in shoreline_rings("f", (-90, -180, 90, 179.9999)):
        if ring.level > 3 or (ring.level == 2 and np.ptp(ring.points, axis=0).min() < 1.2):
            continue
        for line in coast_of(ring.points):
            points = unit_vectors(line[:, 1], line[:, 0])
            step = np.where(remote[tuple(np.rint(line[:, ::-1] + [90, 180]).astype(int).T)], _REMOTE_STEP_NM, _STEP_NM)
            run = np.append(0, np.cumsum(arc_nm(points[:-1], points[1:]) / step[1:]))
            at = np.linspace(0, run[-1], int(run[-1]) + 2)[: -1 if (line[0] == line[-1]).all() else None]
            samples.append(np.column_stack([np.interp(at, run, column) for column in (*points.T, step)]))
    found = np.concatenate(samples)
    # The shoreline lies on a grid, which would put four points on one circle everywhere.
    return normalised(found[:, :3] + np.random.default_rng(0).normal(0, 3e-8, (len(found), 3))), found[:, 3]


def voronoi(shore: np.ndarray, step_nm: np.ndarray) -> tuple[Net, np.ndarray]:
    """Its part in the water; and which of its points have shore on opposite sides, and so are in a channel."""
    hull = ConvexHull(shore, qhull_options="Qt Q12")
    centres, corners = hull.equations[:, :3], hull.simplices
    clearance, parts = arc_nm(centres, shore[corners[:, 0]]), []
    for side in range(3):
        one, other, beyond = corners[:, side - 1], corners[:, side - 2], hull.neighbors[:, side]
        gap = arc_nm(shore[one], shore[other])
        at = np.flatnonzero((gap > 1.6 * np.maximum(step_nm[one], step_nm[other])) & (beyond > np.arange(len(beyond))))
        pole = np.cross(shore[one[at]], shore[other[at]])
        through = (centres[at] * pole).sum(axis=1) * (centres[beyond[at]] * pole).sum(axis=1) < 0
        parts.append(
            (at, beyond[at], np.where(through, gap[at] / 2, np.minimum(clearance[at], clearance[beyond[at]])), gap[at])
        )
    start, end, narrowest, gap = map(np.concatenate, zip(*parts, strict=True))
    net = Net(centres, clearance, np.array([start, end]), narrowest)
    widest = np.zeros(len(centres))
    for ends in net.edges:
        np.maximum.at(widest, ends, gap)
    body = csgraph.connected_components(matrix(len(centres), net.edges), directed=False)[1]
    middles = best_of_each(body, clearance)
    middles = middles[clearance[middles] > 10]
    wet = np.isin(body, body[middles[shore_level(*degrees_of(centres[middles])) % 2 == 0]])
    return net.only(wet), (widest > 1.8 * clearance)[wet]


def _keys(net: Net, in_channel: np.ndarray, places: np.ndarray) -> np.ndarray:
    """The points to be joined: the clearest of each channel within each cell, and the nearest to each place."""
    cell = cells(net.points, np.maximum(_CELL_NM, 1.5 * net.clearance))
    inner = net.edges[:, cell[net.edges[0]] == cell[net.edges[1]]]
    reach = csgraph.connected_components(matrix(len(cell), inner), directed=False)[1]
    able = np.flatnonzero(in_channel & (net.clearance > 0.2))
    keys = able[best_of_each(reach[able], net.clearance[able])]
    # A creek that merely reaches into a cell is not worth a point of its own.
    size = np.bincount(reach[able])[reach[keys]]
    keys = keys[(size > 6) | (net.clearance[keys] > 1)]
    distance, near = cKDTree(net.points).query(places, 12)
    served = cKDTree(net.points[keys]).query(places)
    nearest = near[np.arange(len(near)), (distance * NM_PER_RADIAN - net.clearance[near]).argmin(axis=1)]
    needy = (served[0] * NM_PER_RADIAN > 1.5 + net.clearance[keys][served[1]]) & (distance[:, 0] * NM_PER_RADIAN < 30)
    return np.union1d(keys, nearest[needy])


def _paths(net: Net, keys: np.ndarray) -> list[np.ndarray]:
    """The best way between each two keys whose waters adjoin."""
    start, end = net.edges
    cost = (arc_nm(net.points[start], net.points[end]) + 1e-9) * (1 + 0.5 / net.narrowest)
    far, before, source = csgraph.dijkstra(matrix(len(net.points), net.edges, cost), False, keys, True, min_only=True)
    border = np.flatnonzero(source[start] != source[end])
    pair = np.sort(source[net.edges[:, border]].astype(int), axis=0)
    border = border[best_of_each(pair[0] << 32 | pair[1], -(far[start] + far[end] + cost)[border])]
    earlier = before.tolist()

    def home(at: int) -> list[int]:
        path = [at]
        while (at := earlier[at]) >= 0:
            path.append(at)
        return path

    return [np.array(home(one)[::-1] + home(other)) for one, other in net.edges[:, border].T.tolist()]


def _simplified(net: Net, paths: list[np.ndarray]) -> Net:
    """Douglas and Peucker's method, on all paths at once. A short cut may take up half of the clearance."""
    node, sizes = np.concatenate(paths), np.array(list(map(len, paths)))
    kept, index = np.zeros(len(node), bool), np.arange(len(node))
    kept[np.cumsum(sizes) - 1] = kept[np.cumsum(sizes) - sizes] = True
    narrowest = matrix(len(net.points), net.edges, net.narrowest)
    onward = np.append((narrowest + narrowest.T)[node[:-1], node[1:]], 0)
    onward[np.cumsum(sizes) - 1] = np.inf
    room = np.minimum(np.minimum(onward, np.roll(onward, 1)), net.clearance[node])
    while True:
        before, after = (
            np.maximum.accumulate(index * kept),
            np.minimum.accumulate(np.where(kept, index, len(node))[::-1])[::-1],
        )
        start, way = net.points[node[before]], net.points[node[after]] - net.points[node[before]]
        offset = net.points[node] - start
        share = np.clip((offset * way).sum(axis=1) / np.maximum(lengths(way) ** 2, 1e-30), 0, 1)
        strays = lengths(offset - share[:, None] * way) * NM_PER_RADIAN / room
        worst = best_of_each(before, strays)
        if not (worst := worst[strays[worst] > 0.5]).size:
            break
        kept[worst] = True
    at = np.flatnonzero(kept)
    joined = np.isfinite(onward[at[:-1]])
    edges = np.array([node[at[:-1]], node[at[1:]]])[:, joined]
    used = np.isin(np.arange(len(net.points)), edges)
    return Net(net.points, net.clearance, edges, np.minimum.reduceat(onward, at)[:-1][joined]).only(used)


def channels(net: Net, in_channel: np.ndarray, places: np.ndarray) -> Net:
    paths = _paths(net, _keys(net, in_channel, places))
    return _simplified(net, [path for path in paths if net.clearance[path].min() < 5 * OPEN_NM])
