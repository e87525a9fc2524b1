"""The graph that routes are sought in: the channels, a lattice over open water, and the canals and rivers.

It takes some minutes and about 8 GB of memory.
"""

import numpy as np
import shapely
from scipy.sparse import csgraph
from scipy.spatial import ConvexHull, cKDTree

from navplot._core.sphere import NM_PER_RADIAN, along, arc_nm, degrees_of, divided, unit_vectors
from navplot.geodata import (
    CELLS_PER_DEGREE,
    depth_band,
    listed_points,
    places_within,
    shore_level,
    table_rows,
    waterways,
)
from navplot.routing._graph import BANK, HAZARD_COSTS, ICE, REEF, hazard_cells, save_graph
from tools.data.channels import OPEN_NM, Net, best_of_each, cells, channels, matrix, shore_samples, voronoi

_WIDEST_NM = 90
# The grid cannot tell a bank from the shore nearer than this.
_BANK_OFFING_NM = 5


def hazards(shore: cKDTree) -> np.ndarray:
    lat, lon = (
        np.mgrid[-90 * CELLS_PER_DEGREE : 90 * CELLS_PER_DEGREE + 1, 0 : 360 * CELLS_PER_DEGREE] / CELLS_PER_DEGREE
    )
    lon, found = np.where(lon >= 180, lon - 360, lon), np.zeros(lat.shape, np.uint8)
    shoal = depth_band(lat, lon) == 0
    off_nm = (
        shore.query(unit_vectors(lat[shoal], lon[shoal]), distance_upper_bound=100 / NM_PER_RADIAN, workers=-1)[0]
        * NM_PER_RADIAN
    )
    shoal[shoal] = (off_nm > _BANK_OFFING_NM) & (off_nm < 100)
    shoal[shoal] = shore_level(lat[shoal], lon[shoal], "h") == 0
    found[shoal] = BANK
    for kind, _, points in table_rows("barriers.txt"):
        found[shapely.intersects_xy(shapely.Polygon(listed_points(points)).buffer(0.03), lat, lon)] = (
            ICE if kind == "ice" else REEF
        )
    return found


def lattice(shore: cKDTree, danger: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Points of open water, closer together near land and near the edge of a hazard; and their clearance."""
    edge = (danger != np.roll(danger, 1, 0)) | (danger != np.roll(danger, 1, 1))
    rows, columns = np.nonzero(edge[1:] & (danger[1:] != ICE) & (danger[:-1] != ICE))
    edges = cKDTree(unit_vectors((rows + 1) / CELLS_PER_DEGREE - 90, columns / CELLS_PER_DEGREE))
    # Far from any shore, a search of its every point is slow, and needless.
    rough = cKDTree(shore.data[np.unique(cells(shore.data, np.full(shore.n, 2.0)), return_index=True)[1]])
    count = 8_000_000  # Fibonacci's spiral, 4.3 NM apart.
    lat, lon = np.degrees(np.arcsin(np.linspace(-1, 1, count))), np.arange(count) * 180 * (3 - 5**0.5) % 360 - 180
    points = unit_vectors(lat, lon)
    clearance = (
        np.minimum(rough.query(points, distance_upper_bound=150 / NM_PER_RADIAN, workers=-1)[0] * NM_PER_RADIAN, 150)
        - 1
    )
    clearance[clearance < 12] = shore.query(points[clearance < 12], workers=-1)[0] * NM_PER_RADIAN
    to_hazard = edges.query(points, distance_upper_bound=100 / NM_PER_RADIAN, workers=-1)[0] * NM_PER_RADIAN
    spacing = np.minimum(np.minimum(0.75 * clearance + 2.5, np.maximum(to_hazard, 9)), _WIDEST_NM)
    spacing = np.where(danger[hazard_cells(points)] == ICE, np.minimum(1.2 * clearance, _WIDEST_NM), spacing)
    able = np.flatnonzero(clearance > OPEN_NM + 0.5)
    chosen = able[best_of_each(cells(points[able], 0.7 * spacing[able]), -abs(clearance[able] - spacing[able]))]
    chosen = _thinned(points, spacing, chosen[np.argsort(spacing[chosen])])
    chosen = chosen[shore_level(*degrees_of(points[chosen]), "h") % 2 == 0]
    return points[chosen], clearance[chosen]


def _thinned(points: np.ndarray, spacing: np.ndarray, chosen: np.ndarray) -> np.ndarray:
    near = cKDTree(points[chosen]).query_ball_point(points[chosen], 0.8 * spacing[chosen] / NM_PER_RADIAN)
    free, kept = np.ones(len(chosen), bool), []
    for at, others in enumerate(near):
        if free[at]:
            kept.append(at)
            free[others] = False
    return chosen[kept]


def _in_sight(
    points: np.ndarray, clearance: np.ndarray, one: np.ndarray, other: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The pairs whose circles of clear water overlap well, and half the width of that overlap."""
    apart, near, far = arc_nm(points[one], points[other]) + 1e-9, clearance[one], clearance[other]
    foot = (apart**2 + near**2 - far**2) / (2 * apart)
    width = np.where((foot > 0) & (foot < apart), np.sqrt(np.maximum(near**2 - foot**2, 0)), np.minimum(near, far))
    sound = (one != other) & (width > 0.45 * np.minimum(near, far))
    return np.array([one, other])[:, sound], width[sound]


def _neighbours(points: np.ndarray) -> np.ndarray:
    """The sides of the Delaunay triangles, and the other diagonal of each two, so that a path can hold most courses."""
    hull = ConvexHull(points)
    corners, pairs = hull.simplices, []
    for side in range(3):
        ends = corners[:, [side - 1, side - 2]].T
        pairs += [ends, np.array([corners[:, side], corners[hull.neighbors[:, side]].sum(axis=1) - ends.sum(axis=0)])]
    return np.hstack(pairs)


def with_open_water(net: Net, points: np.ndarray, clearance: np.ndarray) -> Net:
    tree, count = cKDTree(points), len(net.points)
    points, clearance = np.vstack([net.points, points]), np.append(net.clearance, clearance)
    in_open_water, narrow = np.flatnonzero(clearance > OPEN_NM - 1), np.flatnonzero(clearance <= OPEN_NM - 1)
    wide = np.flatnonzero(clearance > 60)
    pairs = (
        in_open_water[_neighbours(points[in_open_water])],
        (narrow, tree.query(points[narrow])[1] + count),
        (np.repeat(wide, 19), tree.query(points[wide], 19)[1].ravel() + count),
    )
    edges, widths = zip(
        (net.edges, net.narrowest), *(_in_sight(points, clearance, *pair) for pair in pairs), strict=True
    )
    return Net(points, clearance, np.hstack(edges), np.concatenate(widths))


def with_waterways(net: Net, shore: cKDTree) -> tuple[Net, np.ndarray]:
    """And for each point the number of its waterway, from 1. The ends of one are points of the sea."""
    tree, sea_count, way = cKDTree(net.points), len(net.points), [0] * len(net.points)
    points, edges, narrowest = list(net.points), [net.edges], [net.narrowest]
    known: dict[tuple[float, ...], int] = {}

    def joined_to_the_sea(point: np.ndarray, name: str) -> None:
        near = tree.query(point, 12)[1]
        lines = [divided(np.array([point, net.points[other]]), 0.05)[0] for other in near]
        room = np.array([shore.query(line)[0].min() * NM_PER_RADIAN for line in lines])
        if not (room > 0.09).any():
            raise SystemExit(f"an end of {name} is not in open water; the nearest is {degrees_of(net.points[near[0]])}")
        edges.append(np.array([near, np.full(12, len(points))])[:, room > 0.09])
        narrowest.append(room[room > 0.09])

    for number, waterway in enumerate(waterways(), 1):
        line, path = divided(unit_vectors(*waterway.points.T), 3.0)[0], []
        for at, point in enumerate(line):
            is_end = at == 0 or (at == len(line) - 1 and waterway.kind == "canal")
            if (key := tuple(point.round(9))) not in known:
                if is_end:
                    joined_to_the_sea(point, waterway.name)
                known[key] = len(points)
                points.append(point), way.append(0 if is_end else number)
            path.append(known[key])
        edges.append(np.array([path[:-1], path[1:]]))
        narrowest.append(np.full(len(path) - 1, OPEN_NM if waterway.kind == "canal" else 1.0))
    clearance = np.append(net.clearance, np.zeros(len(points) - sea_count))
    return Net(np.array(points), clearance, np.hstack(edges), np.concatenate(narrowest)), np.array(way)


def assembled(shore: np.ndarray, narrows: Net) -> None:
    tree = cKDTree(shore, balanced_tree=False)
    danger = hazards(tree)
    net = with_open_water(narrows, *lattice(tree, danger))
    # Only the sea and the great lakes are kept, and no lagoon or scrap that is joined to nothing else.
    body = csgraph.connected_components(matrix(len(net.points), net.edges), directed=False)[1]
    middles, sizes = best_of_each(body, net.clearance), np.bincount(body)
    is_lake = (shore_level(*degrees_of(net.points[middles]), "h") == 2) & (net.clearance[middles] > 10) & (sizes > 20)
    net, way = with_waterways(net.only((is_lake | (sizes == sizes.max()))[body]), tree)
    edges = np.sort(net.edges, axis=0).astype(int)
    once = best_of_each(edges[0] << 32 | edges[1], net.narrowest)
    (start, end), shares = edges[:, once], np.linspace(0.02, 0.98, 16)
    toll = np.mean(
        [HAZARD_COSTS[danger[hazard_cells(along(net.points[start], net.points[end], share))]] for share in shares],
        axis=0,
    )
    toll[(way[start] > 0) | (way[end] > 0)] = 0
    size = save_graph(net.points, way, edges[:, once], net.narrowest[once], toll, danger)
    print(f"graph.npz: {size:,} bytes; {len(net.points):,} points, {len(once):,} edges")


def build() -> None:
    towns = [place for place, _ in places_within(-90, -180, 90, 180, 10**6) if place.kind in ("port", "town")]
    places = unit_vectors(*np.transpose([(place.lat, place.lon) for place in towns]))
    shore, step_nm = shore_samples(places)
    assembled(shore, channels(*voronoi(shore, step_nm), places))
