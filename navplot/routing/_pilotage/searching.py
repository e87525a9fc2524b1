"""The way between two places in one pool of safe water."""

from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from navplot._core.arrays import Floats
from navplot.routing._network.search import Paths, Terminals
from navplot.routing._pilotage.mesh import Mesh
from navplot.routing._pilotage.straightening import Costs, straightened
from navplot.routing._pilotage.tolls import Care, Tolls

# A route may be this many times as long as the shortest that is found. That is itself a little longer than the true
# shortest, and 15 % is promised.
_MOST_DETOUR = 1.11
# The preferences are given up in this order, until a route is short enough.
_CARES = (Care(1, True), Care(0.3, True), Care(0.1, True), Care(1, False), Care(0.3, False), Care(0.1, False))
_NO_CARE = Care(0, False)
# The search takes strides of this share of the distance between the ends.
_STRIDE_SHARE = 1 / 40
# A turn is worth making if it saves this share of that distance, within these bounds in metres.
_TURN_SHARE = 0.006
_TURN_COST_M = (15, 250)


class Found(NamedTuple):
    """The `line` of a way, and the length of the `shortest` that is safe, or of one that is near enough to that."""

    line: Floats
    shortest: float


def length_of(line: Floats) -> float:
    return float(np.hypot(*np.diff(line, axis=0).T).sum())


def cheapest_path(mesh: Mesh, edge_costs: Floats, ends: Floats, leg_costs: Costs | None = None) -> Floats:
    """Return the cheapest path through a mesh between two places in its water."""
    start, end = ends
    first = mesh.points_round(start)
    last = mesh.points_round(end)
    if not first.size:  # The water is one triangle.
        return ends
    outward = (np.tile(start, (len(first), 1)), mesh.points[first])
    homeward = (mesh.points[last], np.tile(end, (len(last), 1)))
    to_first, from_last = (np.hypot(*(leg_ends - leg_starts).T) for leg_starts, leg_ends in (outward, homeward))
    if leg_costs:
        # A leg that rounding puts just outside the water costs its length.
        to_first, from_last = (
            np.where(np.isinf(costs), lengths, costs)
            for costs, lengths in ((leg_costs(*outward), to_first), (leg_costs(*homeward), from_last))
        )
    stride = max(_STRIDE_SHARE * length_of(ends), 1)
    paths = Paths(mesh, edge_costs.astype(np.float32), [Terminals(first, to_first)], stride=stride)
    paths.search_until([Terminals(last, from_last)])
    arrival = last[np.argmin(paths.costs_to(last)[0] + from_last)]
    edges, _, departure = paths.edges_to(np.zeros(1, int), np.array([arrival]))
    return np.vstack([start, mesh.points[np.append(departure, mesh.end[edges])], end])


class _Search:
    """The ways between two `ends` under some `tolls`."""

    def __init__(self, tolls: Tolls, ends: Floats) -> None:
        self._tolls = tolls
        self._ends = ends
        self._mesh = Mesh(tolls.pool, tolls.zones(), tolls.lanes.whole)
        self._edge_costs = tolls.of_edges(self._mesh)
        self._turn_cost = float(np.clip(_TURN_SHARE * length_of(ends), *_TURN_COST_M))

    def way(self, care: Care) -> Floats:
        leg_costs = partial(self._tolls.of_legs, care=care)
        path = cheapest_path(self._mesh, self._edge_costs.with_care(care), self._ends, leg_costs)
        # The shortest way is only a yardstick, and may turn as often as it likes.
        return straightened(path, leg_costs, self._turn_cost if care.weight else 0)


def way_between(tolls: Tolls, ends: Floats) -> Found:
    """Return the most careful way between two ends that is not much longer than the shortest."""
    search = _Search(tolls, ends)
    best = search.way(_CARES[0])
    if length_of(best) <= _MOST_DETOUR * length_of(ends):
        return Found(best, length_of(ends))
    shortest = search.way(_NO_CARE)
    # Giving way on restricted areas is of use only if the shortest way enters one.
    enters_one = tolls.restricted.intersects(shapely.LineString(shortest))
    for care in _CARES[1:]:
        if length_of(best) <= _MOST_DETOUR * length_of(shortest):
            break
        if care.shuns_restricted or enters_one:
            best = search.way(care)
    if length_of(best) > _MOST_DETOUR * length_of(shortest):
        best = shortest
    return Found(best, length_of(shortest))
