"""The way between two places in one pool of safe water."""

from functools import cached_property, partial

import numpy as np
import shapely

from navplot._core.arrays import Floats
from navplot.routing._network.search import Paths, Terminals
from navplot.routing._pilotage.mesh import Mesh
from navplot.routing._pilotage.straightening import Costs, straightened, with_chords, with_fewer_turns
from navplot.routing._pilotage.tolls import Care, EdgeCosts, Tolls

# A route may be this many times as long as the shortest that is found. That is itself a little longer than the true
# shortest, and 15 % is promised.
_MOST_DETOUR = 1.10
# Straightening is slow, and is not tried on a way that is too long by more than it could mend.
_MOST_GAIN_BY_STRAIGHTENING = 1.02
# The preferences are given up in this order, until a route is short enough.
_CARES = (Care(1, True), Care(0.3, True), Care(0.1, True), Care(1, False), Care(0.3, False), Care(0.1, False))
_NO_CARE = Care(0, False)
_TRIFLE_M = 0.01
# The search takes strides of this share of the distance between the ends.
_STRIDE_SHARE = 1 / 8
# A turn is worth making if it saves this share of that distance, within these bounds in metres.
_TURN_SHARE = 0.006
_TURN_COST_M = (15, 250)


def length_of(line: Floats) -> float:
    return float(np.hypot(*np.diff(line, axis=0).T).sum())


def _stub_costs(starts: Floats, ends: Floats, leg_costs: Costs | None) -> Floats:
    """Return the costs of legs that join an end to the mesh. One that rounding puts ashore costs its length."""
    lengths = np.hypot(*(ends - starts).T)
    if leg_costs is None:
        return lengths
    costs = leg_costs(starts, ends)
    return np.where(np.isinf(costs), lengths, costs)


def cheapest_path(mesh: Mesh, edge_costs: Floats, ends: Floats, leg_costs: Costs | None = None) -> Floats:
    """Return the cheapest path through a mesh between two places in its water."""
    start, end = ends
    first = mesh.points_round(start)
    last = mesh.points_round(end)
    if not first.size:  # The water is one triangle.
        return ends
    to_first = _stub_costs(np.tile(start, (len(first), 1)), mesh.points[first], leg_costs)
    from_last = _stub_costs(mesh.points[last], np.tile(end, (len(last), 1)), leg_costs)
    stride = max(_STRIDE_SHARE * length_of(ends), 1)
    paths = Paths(mesh, edge_costs.astype(np.float32), [Terminals(first, to_first)], stride=stride)
    paths.search_until([Terminals(last, from_last)])
    arrival = last[np.argmin(paths.costs_to(last)[0] + from_last)]
    edges, _, departure = paths.edges_to(np.zeros(1, int), np.array([arrival]))
    return np.vstack([start, mesh.points[np.append(departure, mesh.end[edges])], end])


class Search:
    """The ways between two `ends` under some `tolls`."""

    def __init__(self, tolls: Tolls, ends: Floats) -> None:
        self._tolls = tolls
        self._ends = ends
        self._turn_cost = float(np.clip(_TURN_SHARE * length_of(ends), *_TURN_COST_M))

    @cached_property
    def _edge_costs(self) -> EdgeCosts:
        return EdgeCosts(self._tolls, Mesh(self._tolls.pool, self._tolls.zones(), self._tolls.lanes.whole))

    def _leg_costs(self, care: Care) -> Costs:
        return partial(self._tolls.of_legs, care=care)

    def _path(self, care: Care) -> Floats:
        costs = self._edge_costs
        return cheapest_path(costs.mesh, costs.with_care(care), self._ends, self._leg_costs(care))

    @cached_property
    def _shortest_way(self) -> Floats:
        """The shortest safe way, or one that is a little longer. It is a yardstick, and may turn often."""
        costs = self._leg_costs(_NO_CARE)
        if costs(self._ends[:1], self._ends[1:])[0] <= length_of(self._ends) + _TRIFLE_M:
            return self._ends
        return with_fewer_turns(with_chords(self._path(_NO_CARE), costs), costs, turn_cost=0)

    @property
    def shortest(self) -> float:
        """The length of the shortest safe way."""
        return length_of(self._shortest_way)

    def best_way(self) -> Floats:
        """Return the most careful way that is not much longer than the shortest."""
        if self.shortest < _TRIFLE_M:
            return self._ends
        # Giving way on restricted areas is of use only if the shortest way enters one.
        enters_one = self._tolls.restricted.intersects(shapely.LineString(self._shortest_way))
        for care in _CARES:
            if not care.shuns_restricted and not enters_one:
                continue
            way = with_chords(self._path(care), self._leg_costs(care))
            if length_of(way) <= _MOST_GAIN_BY_STRAIGHTENING * _MOST_DETOUR * self.shortest:
                way = straightened(way, self._leg_costs(care), self._turn_cost)
            if length_of(way) <= _MOST_DETOUR * self.shortest:
                return way
        return straightened(self._shortest_way, self._leg_costs(_NO_CARE), _TURN_COST_M[0])
