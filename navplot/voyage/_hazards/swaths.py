"""The water that a route sweeps: each leg, as wide as its cross-track limits."""

import numpy as np
import shapely

from navplot import waters
from navplot._core.angles import course_of, short_way
from navplot._core.arrays import Floats
from navplot.earth import METRES_PER_NM
from navplot.voyage._hazards.pieces import Pieces
from navplot.voyage._route.route import Route, columns_of

# A great circle strays from a piece of this length by less than a metre.
PIECE_NM = 2.0
# Charts are looked at this far beyond a swath, which is farther than any danger reaches from its charted point.
_BEYOND_M = 120
_METRES_PER_DEGREE = 60 * METRES_PER_NM
# The outside of a turn is drawn through these points, which at a right angle comes within half a percent of the arc.
_SHARES_OF_A_TURN = np.linspace(0, 1, 9)
# One Mercator chart serves a whole route, since every length on it is scaled by its own latitude.
WORLD = waters.Plane(0, 0)


def _widened(ends: Floats, courses: Floats, turns: Floats, to_port: Floats, to_starboard: Floats) -> np.ndarray:
    """Return each line on the plane as wide as its limits, with the wedge that the turn on to it opens at its start."""
    corners = []
    sweeps = [(ends[:, 1], courses), *((ends[:, 0], courses - share * turns) for share in _SHARES_OF_A_TURN)]
    for point, heading in sweeps:
        starboard = np.column_stack([np.cos(np.radians(heading)), -np.sin(np.radians(heading))])
        corners += [point - to_port[:, None] * starboard, point + to_starboard[:, None] * starboard]
    return shapely.convex_hull(shapely.multipoints(np.stack(corners, axis=1)))


class Swaths:
    """The pieces of a route that come near any chart, in order, on the plane `WORLD`.

    Each has its `leg`, its middle `line`, its true `course`, and its `swath`, which is that line if it has no limits.
    The `window` holds them all, in longitude and latitude. `numbers` say which of the route's `pieces` they are.
    """

    def __init__(self, route: Route, pieces: Pieces, charts: tuple[waters.SeaChart, ...]) -> None:
        columns = columns_of(route)
        port_m = np.nan_to_num(columns.xtd_port_nm[pieces.leg + 1]) * METRES_PER_NM
        starboard_m = np.nan_to_num(columns.xtd_starboard_nm[pieces.leg + 1]) * METRES_PER_NM
        stretch = WORLD.stretch_at(abs(pieces.ends[:, :, 1]).max(axis=1))
        reach_degrees = (np.maximum(port_m, starboard_m) + _BEYOND_M) * stretch / _METRES_PER_DEGREE
        boxes = shapely.STRtree(waters.boxes_of(charts))
        near = np.unique(boxes.query(pieces.lines, predicate="dwithin", distance=reach_degrees)[0])

        self.numbers = near
        self.window = shapely.union_all(shapely.buffer(pieces.lines[near], reach_degrees[near], cap_style="square"))
        self.leg = pieces.leg[near]
        self.stretch = stretch[near]
        ends = WORLD.places(pieces.ends[near].reshape(-1, 2)).reshape(-1, 2, 2)
        self.starts = ends[:, 0]
        self.course = course_of(*(ends[:, 1] - ends[:, 0]).T)
        # shapely finds nothing to meet a line of no length.
        has_no_length = (ends[:, 0] == ends[:, 1]).all(axis=1)
        self.line = np.where(has_no_length, shapely.points(self.starts), shapely.linestrings(ends))

        courses = np.nan_to_num(self.course)
        follows_the_last = np.diff(near, prepend=-2) == 1
        turns = np.where(follows_the_last, short_way(np.roll(courses, 1), courses), 0)
        wide = _widened(ends, courses, turns, port_m[near] * self.stretch, starboard_m[near] * self.stretch)
        self.swath = np.where(port_m[near] + starboard_m[near] > 0, wide, self.line)

    def first_place(self, piece: int, shape: shapely.Geometry) -> tuple[float, float]:
        """Return the position at which a piece's swath first meets a shape, or comes nearest to it."""
        met = shapely.intersection(self.line[piece], shape)
        if met.is_empty:
            met = shapely.intersection(self.swath[piece], shape)
        if met.is_empty:
            way = shapely.shortest_line(shape, self.line[piece])
        else:
            way = shapely.shortest_line(met, shapely.Point(self.starts[piece]))
        return WORLD.position(shapely.get_coordinates(way)[0])

    def length_nm(self, piece: int, part: shapely.Geometry) -> float:
        """Return the length of a part of a piece's line."""
        return float(part.length / self.stretch[piece] / METRES_PER_NM)
