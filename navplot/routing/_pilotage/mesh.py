"""A graph of the ways through a polygon of water.

The water is cut into triangles, and points are set along each side that two of them share. An edge joins every two
points on different sides of one triangle. So no edge leaves the water, and none is missing where it is narrow:

        +-----------+
       / \\         / \\        o  a point
      /   o-------o   \\       +  a corner, on the water's edge or on a grid
     /     \\ `.  /     \\
    o-------o   o-------o
"""

import itertools
from collections.abc import Sequence

import numpy as np
import shapely

from navplot._core.arrays import Floats, Ints
from navplot._core.runs import indices_of, owners_of, starts_of

# The water is first cut by a grid of about so many squares, which keeps the triangles in open water well shaped.
_SQUARES = 250
# GEOS now and then fails on a sliver. The grid is then made this much finer, which cuts the water otherwise.
_RETRIES = (1.0, 0.93, 0.81)
# A side has up to so many points, about as far apart as the side of a square over that. The number is odd, so that one
# lies in the middle of a narrow channel. Where courses matter, a side has the second number.
_MOST_POINTS = 5
_POINTS_IN_LANES = 9


def _grid(water: shapely.Geometry, step: float) -> np.ndarray:
    """Return lines up and across a polygon's box."""
    left, bottom, right, top = water.bounds
    up = [[(x, bottom - step), (x, top + step)] for x in np.arange(left + step / 2, right + step, step)]
    across = [[(left - step, y), (right + step, y)] for y in np.arange(bottom + step / 2, top + step, step)]
    return shapely.linestrings(up + across)


def _triangles(water: shapely.Geometry, limits: Sequence[shapely.Geometry], step: float) -> Floats:
    """Return the corners of triangles that fill the water, and that none of the `limits` runs through."""
    for share in _RETRIES:
        lines = shapely.union_all([water.boundary, shapely.multilinestrings(_grid(water, share * step)), *limits])
        faces = shapely.get_parts(shapely.polygonize([lines]))
        faces = faces[shapely.contains(water, shapely.point_on_surface(faces))]
        try:
            triangles = shapely.constrained_delaunay_triangles(faces)
        except shapely.errors.GEOSException:
            if share == _RETRIES[-1]:
                raise
        else:
            break
    return shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]


class Mesh:
    """The graph of some `water`, in which no triangle lies across the edge of any of the `zones`.

    It has the arrays that `Paths` searches. Each edge also has its `start` and its `triangle`, whose `middles` tell in
    which zones it lies. Points are closer in the `lanes`.
    """

    def __init__(self, water: shapely.Geometry, zones: Sequence[shapely.Geometry], lanes: shapely.Geometry) -> None:
        step = float(np.sqrt(water.envelope.area / _SQUARES))
        shapely.prepare(water)
        limits = [zone.boundary for zone in zones if water.intersects(zone)]
        self._corners = _triangles(water, limits, step)
        self.middles = self._corners.mean(axis=1)
        self._set_points(step / _MOST_POINTS, lanes)
        self._join_points()

    def _set_points(self, spacing: float, lanes: shapely.Geometry) -> None:
        """Set the `points`, and note for each side of each triangle the first of its own and how many it has."""
        corners, numbers = np.unique(self._corners @ (1, 1j), return_inverse=True)
        numbers = numbers.reshape(-1, 3)
        following = np.roll(numbers, -1, axis=1)
        keys = np.minimum(numbers, following) * len(corners) + np.maximum(numbers, following)
        keys, side_of, triangles_beside = np.unique(keys, return_inverse=True, return_counts=True)
        one_end = corners[keys // len(corners)]
        other_end = corners[keys % len(corners)]

        counts = np.minimum(np.ceil(abs(other_end - one_end) / spacing).astype(int) | 1, _MOST_POINTS)
        middles = (one_end + other_end) / 2
        counts[(counts > 1) & shapely.dwithin(lanes, shapely.points(middles.real, middles.imag), 1)] = _POINTS_IN_LANES
        counts[triangles_beside < 2] = 0
        side = owners_of(counts)
        shares = (indices_of(np.zeros(len(counts), int), counts) + 0.5) / counts[side]
        places = one_end[side] + shares * (other_end - one_end)[side]
        self.points = np.column_stack([places.real, places.imag])
        self._first_on_side = starts_of(counts)[side_of.reshape(-1, 3)]
        self._count_on_side = counts[side_of.reshape(-1, 3)]

    def _join_points(self) -> None:
        """Make the edges, sorted by the point that they leave."""
        starts = []
        ends = []
        triangles = []
        for one, other in itertools.combinations(range(3), 2):
            counts = self._count_on_side[:, one] * self._count_on_side[:, other]
            triangle = owners_of(counts)
            row, column = np.divmod(
                indices_of(np.zeros(len(counts), int), counts), self._count_on_side[triangle, other]
            )
            pair = [self._first_on_side[triangle, one] + row, self._first_on_side[triangle, other] + column]
            starts += pair
            ends += pair[::-1]
            triangles += [triangle, triangle]
        start = np.concatenate(starts)
        order = np.argsort(start, kind="stable")
        self.start = start[order]
        self.end = np.concatenate(ends)[order]
        self.triangle = np.concatenate(triangles)[order]
        self.degree = np.bincount(start, minlength=len(self.points))
        self.first = starts_of(self.degree)

    def steps(self) -> Floats:
        """Return each edge as a row of (east, north)."""
        return self.points.take(self.end, axis=0) - self.points.take(self.start, axis=0)

    def start_of(self, edges: Ints) -> Ints:
        return self.start[edges]

    def points_round(self, place: Floats) -> Ints:
        """Return the points of the triangle that a place lies in."""
        to_corners = (self._corners - place) @ (1, 1j)
        # Twice the area between the place and each side. Their signs all agree only in the triangle that holds it.
        areas = (to_corners.conj() * np.roll(to_corners, -1, axis=1)).imag
        triangle = np.argmin(abs(areas).sum(axis=1) - abs(areas.sum(axis=1)))
        return indices_of(self._first_on_side[triangle], self._count_on_side[triangle])
