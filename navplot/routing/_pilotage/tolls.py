"""What a metre costs beyond itself. A *toll* of 0.2 means that a route goes 20 % farther to be spared it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from navplot import waters
from navplot._core.angles import course_of
from navplot._core.arrays import Bools, Floats, Ints
from navplot._core.runs import indices_of, owners_of
from navplot.routing._pilotage.channels import channels_in
from navplot.routing._pilotage.lanes import Lanes
from navplot.routing._pilotage.mesh import Mesh
from navplot.routing._pilotage.orders import Orders
from navplot.routing._pilotage.survey import Survey
from navplot.routing._pilotage.water import widened
from navplot.waters import Kind

# These hold however short a route must be. The first is for a wrong course in a lane. The second is for the part of
# a bridge beside its span, which is widened by the third.
_WRONG_COURSE_TOLL = 200.0
_BESIDE_THE_SPAN_TOLL = 30.0
_BESIDE_THE_SPAN_M = 6
# So does this one, for leaving navplot's own route where no chart tells the depth, other than in a lane.
_ASTRAY_TOLL = 0.8
# This is given up last.
_RESTRICTED_TOLL = 6.0
# The rest are preferences. They were set by looking at routes on NOAA's cells.
_OUTSIDE_A_CHANNEL_TOLL = 0.25
_UNCHARTED_TOLL = 0.3
# A ship is expected to use a scheme, and not to pass beside it. Small craft are expected to keep out of its way.
_BESIDE_A_SCHEME_TOLL = 0.5
_SMALL_CRAFT_IN_A_LANE_TOLL = 0.5
_CROSSING_TOLL = 0.7
# Close outside a lane, for a course that is straight against its traffic.
_MEETING_TOLL = 2.0
# For a course that is this many degrees from the ideal in a lane, and growing as the square.
_ASKEW_TOLL = 0.6
_ASKEW_DEGREES = 20
# Near a lane's edge, on either side of it, and falling to nothing at this distance.
_LANE_EDGE_TOLL = 0.5
_LANE_EDGE_M = 700
# The toll near a danger is this times the square of the logarithm of the room wanted over the room there is. That
# draws a route to the middle of a creek and of a strait alike. It ends a little beyond the room that is wanted, since a
# route gives way to so small a toll as that near its end.
_ROOM_TOLL = 0.15
_BEYOND_THE_ROOM = 1.5
# An offing that the user has given is kept more strictly, by a toll that rises straight from it to this.
_OFFING_TOLL = 3.0
# Both are less in a channel. They are far more where no chart tells whether a narrow gap has any depth.
_SHARE_IN_A_CHANNEL = 0.4
_SHARE_OFF_THE_CHARTS = 6
# A leg is sampled so many times over the distance between the ends, and at least so often.
_SAMPLES = 100
_FEWEST_SAMPLES = 3


class Care(NamedTuple):
    """How much the preferences weigh, from 0 to 1, and whether the route `shuns_restricted` areas."""

    weight: float
    shuns_restricted: bool


class _Edges:
    """Lines, to which the distance is wanted."""

    def __init__(self, lines: shapely.Geometry) -> None:
        points, line = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
        is_a_side = line[1:] == line[:-1]
        sides = shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1)[is_a_side])
        self._index = shapely.STRtree(sides, node_capacity=4)

    def distances(self, shapes: np.ndarray, most: float) -> Floats:
        """Return how far each shape is from the nearest line, up to a limit."""
        distances = np.full(len(shapes), most)
        (near, _), found = self._index.query_nearest(shapes, most, return_distance=True, all_matches=False)
        distances[near] = np.minimum(found, most)
        return distances


class Tolls:
    """The costs of going about in one `pool` of safe water, on a way between two `ends`."""

    def __init__(self, survey: Survey, pool: shapely.Geometry, orders: Orders, ends: Floats) -> None:
        self.pool = pool
        self.lanes = Lanes([one for one in survey.of_kind(*waters.TRAFFIC) if pool.intersects(one.shape)])
        self._orders = orders
        self._sample_step = max(float(np.hypot(*(ends[1] - ends[0]))) / _SAMPLES, orders.margin_m)
        # The window's own edge is no danger.
        shores = pool.boundary.intersection(survey.window.buffer(-2 * orders.margin_m * survey.stretch))
        self._shores = _Edges(waters.parts_of(shores, 1))
        self._lane_edges = _Edges(self.lanes.edges)
        self._charted = survey.charted
        self._channels = channels_in(survey)
        beside_spans = survey.of_kind(Kind.BESIDE_THE_SPAN)
        self._beside_spans = waters.united(widened(beside_spans, _BESIDE_THE_SPAN_M, 1))
        # An area that holds an end must be entered anyway, and a lane that runs through one is meant to be used.
        restricted = widened(survey.of_kind(Kind.RESTRICTED, Kind.ICE), orders.margin_m * survey.stretch, 1)
        restricted = restricted[~shapely.intersects(restricted, shapely.multipoints(ends))]
        self.restricted = waters.united(restricted).difference(self.lanes.whole)
        self._astray = survey.astray.difference(self.lanes.whole)
        shapely.prepare([self._astray, self._charted, self._channels, self._beside_spans, self.restricted])

    def zones(self) -> list[shapely.Geometry]:
        """Return the areas at whose edges the toll leaps."""
        return [self._channels, self._beside_spans, self.restricted, *self.lanes.cells]

    def _room_toll(self, room: Floats) -> Floats:
        margin = self._orders.margin_m - self._orders.xtd_m
        tolls = _ROOM_TOLL * np.log((_BEYOND_THE_ROOM * self._orders.room_m + margin) / (room + margin)) ** 2
        if self._orders.rules.offing_was_given:
            tolls += _OFFING_TOLL * np.maximum(1 - room / self._orders.room_m, 0)
        return tolls

    def _room(self, shapes: np.ndarray) -> Floats:
        return self._shores.distances(shapes, _BEYOND_THE_ROOM * self._orders.room_m)

    def _near_edges(self, places: Floats) -> Floats:
        """Return the toll at each place for being near a danger or a lane's edge."""
        points = shapely.points(places)
        is_known = shapely.intersects_xy(self._charted, *places.T) | shapely.intersects_xy(self.lanes.whole, *places.T)
        share = np.where(is_known, 1, _SHARE_OFF_THE_CHARTS)
        share = np.where(shapely.intersects_xy(self._channels, *places.T), _SHARE_IN_A_CHANNEL, share)
        nearness = 1 - self._lane_edges.distances(points, _LANE_EDGE_M) / _LANE_EDGE_M
        return share * self._room_toll(self._room(points)) + _LANE_EDGE_TOLL * nearness**2

    def _of_the_water(self, places: Floats) -> Floats:
        """Return the toll at each place for the sort of water that it lies in."""

        def within(area: shapely.Geometry) -> Bools:
            return shapely.intersects_xy(area, *places.T)

        tolls = _UNCHARTED_TOLL * ~within(self._charted)
        if self._orders.rules.vessel.is_small_craft:
            tolls += _SMALL_CRAFT_IN_A_LANE_TOLL * within(self.lanes.whole)
            return tolls + _OUTSIDE_A_CHANNEL_TOLL * ~within(self._channels)
        tolls += _BESIDE_A_SCHEME_TOLL * within(self.lanes.flanks)
        return tolls + _OUTSIDE_A_CHANNEL_TOLL * ~(within(self._channels) | within(self.lanes.whole))

    def _of_courses(self, cells: Ints, courses: Floats) -> tuple[Floats, Floats]:
        """Return the tolls for these courses in these cells of the lanes: those that hold, and the preferences."""
        follows, crosses, askew = self.lanes.judged(cells, courses)
        preferences = _CROSSING_TOLL * ~follows + _ASKEW_TOLL * (askew / _ASKEW_DEGREES) ** 2
        return _WRONG_COURSE_TOLL * ~(follows | crosses), preferences

    def _of_meeting(self, directions: Floats, courses: Floats) -> Floats:
        """Return the toll for these courses close outside lanes of these directions. Small craft belong there."""
        if self._orders.rules.vessel.is_small_craft:
            return np.zeros(len(courses))
        return _MEETING_TOLL * np.fmax(-np.cos(np.radians(courses - directions)), 0)

    def fixed_on_edges(self, mesh: Mesh, cells: Ints, courses: Floats) -> Floats:
        """Return the toll on each edge of a mesh that always holds. Each has its cell of the lanes, or -1."""
        in_triangles = _BESIDE_THE_SPAN_TOLL * shapely.intersects_xy(self._beside_spans, *mesh.middles.T)
        in_triangles += _ASTRAY_TOLL * shapely.intersects_xy(self._astray, *mesh.middles.T)
        tolls = in_triangles[mesh.triangle]
        wrong, _ = self._of_courses(cells[cells >= 0], courses[cells >= 0])
        tolls[cells >= 0] += wrong
        return tolls

    def preferences_on_edges(self, mesh: Mesh, cells: Ints, courses: Floats) -> Floats:
        """Return the toll on each edge of a mesh for the preferences. Each has its cell of the lanes, or -1."""
        at_points = self._near_edges(mesh.points)
        tolls = (at_points[mesh.start] + at_points[mesh.end]) / 2 + self._of_the_water(mesh.middles)[mesh.triangle]
        _, askew = self._of_courses(cells[cells >= 0], courses[cells >= 0])
        tolls[cells >= 0] += askew
        directions = self.lanes.directions_by(mesh.middles)[mesh.triangle]
        by_lanes = np.flatnonzero(~np.isnan(directions))
        tolls[by_lanes] += self._of_meeting(directions[by_lanes], courses[by_lanes])
        return tolls

    def _preferences_along(self, starts: Floats, ends: Floats, legs: np.ndarray) -> Floats:
        """Return what each leg costs by the preferences, apart from those for its course within a lane."""
        lengths = shapely.length(legs)
        counts = np.maximum(np.ceil(lengths / self._sample_step).astype(int), _FEWEST_SAMPLES)
        leg = owners_of(counts)
        shares = (indices_of(np.zeros(len(counts), int), counts) + 0.5) / counts[leg]
        places = starts[leg] + shares[:, None] * (ends - starts)[leg]
        tolls = self._near_edges(places) + self._of_the_water(places)
        tolls += self._of_meeting(self.lanes.directions_by(places), course_of(*(ends - starts).T)[leg])
        sampled = np.bincount(leg, tolls, len(legs)) * lengths / counts
        # The nearest approach to a danger may lie between two samples, and is paid for as one more.
        return sampled + lengths / counts * self._room_toll(self._room(legs))

    def of_legs(self, starts: Floats, ends: Floats, care: Care) -> Floats:
        """Return what each straight leg costs. One that leaves the pool costs infinity."""
        legs = shapely.linestrings(np.stack([starts, ends], axis=1))
        all_costs = np.full(len(legs), np.inf)
        safe = np.flatnonzero(shapely.covers(self.pool, legs))
        starts, ends, legs = starts[safe], ends[safe], legs[safe]
        costs = shapely.length(legs) + _BESIDE_THE_SPAN_TOLL * _lengths_within(self._beside_spans, legs)
        costs += _ASTRAY_TOLL * _lengths_within(self._astray, legs)
        if care.shuns_restricted:
            costs += _RESTRICTED_TOLL * _lengths_within(self.restricted, legs)
        if care.weight:
            costs += care.weight * self._preferences_along(starts, ends, legs)
        leg, cell = self.lanes.index.query(legs, predicate="intersects")
        wrong, askew = self._of_courses(cell, course_of(*(ends - starts)[leg].T))
        lengths = shapely.length(shapely.intersection(legs[leg], self.lanes.cells[cell]))
        costs += np.bincount(leg, lengths * (wrong + care.weight * askew), len(legs))
        all_costs[safe] = costs
        return all_costs


def _lengths_within(area: shapely.Geometry, legs: np.ndarray) -> Floats:
    """Return how much of each leg lies in an area."""
    lengths = np.zeros(len(legs))
    enters = shapely.intersects(area, legs)
    lengths[enters] = shapely.length(shapely.intersection(legs[enters], area))
    return lengths


class EdgeCosts:
    """What each edge of a `mesh` costs under some tolls. The preferences are slow, and wait until they are needed."""

    def __init__(self, tolls: Tolls, mesh: Mesh) -> None:
        self.mesh = mesh
        self._tolls = tolls
        east, north = mesh.steps().T
        self._lengths = np.hypot(east, north)
        self._courses = np.degrees(np.arctan2(east, north))
        self._cells = tolls.lanes.cells_at(mesh.middles)[mesh.triangle]
        self._fixed = tolls.fixed_on_edges(mesh, self._cells, self._courses)
        self._is_restricted = shapely.intersects_xy(tolls.restricted, *mesh.middles.T)[mesh.triangle]

    @cached_property
    def _preferences(self) -> Floats:
        return self._tolls.preferences_on_edges(self.mesh, self._cells, self._courses)

    def with_care(self, care: Care) -> Floats:
        per_metre = 1 + self._fixed
        if care.weight:
            per_metre += care.weight * self._preferences
        if care.shuns_restricted:
            per_metre += _RESTRICTED_TOLL * self._is_restricted
        return self._lengths * per_metre
