"""The traffic lanes as the search sees them: cells of water, in each of which some courses are right."""

from collections.abc import Sequence

import numpy as np
import shapely

from navplot import waters
from navplot._core.arrays import Bools, Floats, Ints
from navplot._core.runs import indices_of
from navplot.earth import METRES_PER_NM
from navplot.waters import Feature, Kind

# A route keeps this many degrees within what the check allows.
_SPARE_DEGREES = 10
# A lane's flanks reach this far to either side of it.
_FLANK_M = 4 * METRES_PER_NM
# So near a lane, as in a junction, a vessel still meets its traffic.
_CLOSE_BY_M = 1.5 * METRES_PER_NM


def _with_flanks(lane: Feature) -> shapely.Geometry:
    """Return a lane together with the water abeam of it."""
    direction = np.radians(lane.direction or 0)
    abeam = _FLANK_M * np.array([np.cos(direction), -np.sin(direction)])
    corners = shapely.get_coordinates(lane.shape)
    return shapely.multipoints(np.vstack([corners - abeam, corners + abeam])).convex_hull


class Lanes:
    """The lanes and separation zones among some features, cut into `cells` that do not overlap.

    `whole` is all of them together, `flanks` the water abeam of them, and `edges` the outline of the lanes alone.
    """

    def __init__(self, traffic: Sequence[Feature]) -> None:
        shapes = waters.shapes_of(traffic)
        is_a_lane = np.array([feature.kind is Kind.LANE for feature in traffic], bool)
        self.whole = waters.united(shapes)
        # The parts of one lane may leave hairlines between them, which are no edges.
        self.edges = waters.united(shapely.buffer(shapes[is_a_lane], 1, quad_segs=1)).boundary
        flanks = [_with_flanks(feature) for feature in traffic if feature.kind is Kind.LANE]
        self.flanks = waters.united(flanks).difference(self.whole)
        self._close_by = self.whole.buffer(_CLOSE_BY_M, quad_segs=2).difference(self.whole)
        shapely.prepare([self.whole, self.flanks, self._close_by])
        directions = np.array([feature.direction for feature in traffic], float)
        self._lane_index = shapely.STRtree(shapes[is_a_lane])
        self._lane_directions = directions[is_a_lane]

        faces = shapely.get_parts(shapely.polygonize([shapely.union_all(shapely.boundary(shapes))]))
        face, member = shapely.STRtree(shapes).query(shapely.point_on_surface(faces), predicate="intersects")
        used, cell, counts = np.unique(face, return_inverse=True, return_counts=True)
        self.cells = faces[used]
        self.index = shapely.STRtree(self.cells)
        # A row for each cell, with a column for each lane or zone that it lies in. A short row repeats its first.
        members = np.repeat(member[np.cumsum(counts) - counts, None], counts.max(initial=1), axis=1)
        members[cell, indices_of(np.zeros(len(counts), int), counts)] = member
        self._directions = directions[members]
        self._is_a_lane = is_a_lane[members]

    def cells_at(self, places: Floats) -> Ints:
        """Return the cell that each place lies in, or -1."""
        cells = np.full(len(places), -1)
        within = np.flatnonzero(shapely.intersects_xy(self.whole, *places.T))
        place, cell = self.index.query(shapely.points(places[within]), predicate="intersects")
        cells[within[place]] = cell
        return cells

    def directions_by(self, places: Floats) -> Floats:
        """Return the direction of the lane that each place lies close outside of, or NaN."""
        directions = np.full(len(places), np.nan)
        outside = np.flatnonzero(shapely.intersects_xy(self._close_by, *places.T))
        place, lane = self._lane_index.query_nearest(shapely.points(places[outside]), all_matches=False)
        directions[outside[place]] = self._lane_directions[lane]
        return directions

    def judged(self, cells: Ints, courses: Floats) -> tuple[Bools, Bools, Floats]:
        """Return which courses follow a lane in these cells, which cross squarely, and how far each is askew."""
        angles = waters.angle_to_traffic(courses[:, None], self._directions[cells])
        off_the_lane = np.where(self._is_a_lane[cells], angles, np.inf).min(axis=1)
        follows = waters.follows(off_the_lane, _SPARE_DEGREES)
        crosses = waters.crosses_squarely(angles, _SPARE_DEGREES).all(axis=1)
        return follows, crosses, np.where(follows, off_the_lane, abs(angles - 90).max(axis=1))
