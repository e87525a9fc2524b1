"""The cheapest paths in the graph.

Dijkstra's method takes the one cheapest point at a time, which is slow in Python. Here all the points within a stride
of the cheapest are taken at once, as one array operation. Some are then reached again more cheaply, and are simply
taken again. Several searches can run side by side, which shares out the cost of each step.
Elements are chosen by `nonzero` and `take` throughout, which is quicker than by a mask.
"""

import itertools
from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from navplot._core.arrays import Bools, Floats, Ints
from navplot._core.sphere import NM_PER_RADIAN

# A longer stride makes fewer steps, but takes more points twice. These were the quickest over the benchmark's routes.
_STRIDE_TO_A_GOAL_NM = 25
_STRIDE_ALL_ROUND_NM = 60
_STRIDES_TO_THE_HORIZON = 4
# Whether the search is done is asked only every so many steps.
_STEPS_BETWEEN_CHECKS = 12
# A point is taken again only for a path that is this much cheaper, or each trifling gain would run on across an ocean.
_WORTH_TAKING_AGAIN = np.float32(1.0001)
_NO_EDGE = -1


class Searchable(Protocol):
    """A graph whose edges are sorted by the point that they leave. Those of point i begin at `first[i]`."""

    @property
    def points(self) -> Floats: ...
    @property
    def first(self) -> Ints: ...
    @property
    def degree(self) -> Ints: ...
    @property
    def end(self) -> Ints: ...
    def start_of(self, edges: Ints) -> Ints: ...


class Terminals(NamedTuple):
    """Points of the graph at which a path may begin or end, each with what it costs to do so."""

    points: Ints
    costs: Floats


class _Queue:
    """Slots that wait to be taken, each with its cost and its *promise*: the least that a whole path by it can cost.

    Most have a promise far beyond the best, as in the ice or a creek. They are set aside, so as not to be looked at in
    every step.
    """

    def __init__(self, stride: float) -> None:
        self._stride = stride
        # The waiting slots as three arrays: those whose promises are below the horizon, and parcels of the others.
        self._near = (np.empty(0, int), np.empty(0, np.float32), np.empty(0, np.float32))
        self._far = [self._near]
        self._horizon = -np.inf

    def add(self, slots: Ints, costs: Floats, promises: Floats) -> None:
        is_far = promises >= self._horizon
        far = is_far.nonzero()[0]
        if far.size:
            self._far.append((slots.take(far), costs.take(far), promises.take(far)))
            near = (~is_far).nonzero()[0]
            slots, costs, promises = slots.take(near), costs.take(near), promises.take(near)
        old_slots, old_costs, old_promises = self._near
        self._near = (
            np.concatenate((old_slots, slots)),
            np.concatenate((old_costs, costs)),
            np.concatenate((old_promises, promises)),
        )

    def best_promise(self, current_costs: Floats) -> float:
        """Return the least promise, or infinity if nothing waits. If need be, the horizon moves on."""
        if not self._near[0].size:
            slots, costs, promises = map(np.concatenate, zip(*self._far, strict=True))
            # A slot that has been reached more cheaply since it was set aside has been added again.
            is_current = costs == current_costs.take(slots)
            if not is_current.any():
                return np.inf
            self._horizon = promises[is_current].min() + _STRIDES_TO_THE_HORIZON * self._stride
            self._far = [self._near]
            self.add(slots[is_current], costs[is_current], promises[is_current])
        return float(self._near[2].min())

    def take(self, best_promise: float) -> tuple[Ints, Floats]:
        """Return the slots that are within a stride of the best, and their costs. They wait no more."""
        slots, costs, promises = self._near
        is_due = promises < best_promise + self._stride
        stay = (~is_due).nonzero()[0]
        self._near = (slots.take(stay), costs.take(stay), promises.take(stay))
        due = is_due.nonzero()[0]
        return slots.take(due), costs.take(due)


class Paths:
    """The cheapest paths from each of some `starts`, as far as they have been found.

    With a `goal`, a unit vector, the search leans towards it, as A* does. A graph whose costs are not miles on the
    globe needs a `stride` of its own.
    """

    def __init__(
        self,
        graph: Searchable,
        costs: Floats,
        starts: Sequence[Terminals],
        goal: Floats | None = None,
        *,
        stride: float | None = None,
    ) -> None:
        self._graph = graph
        self._edge_costs = costs
        self._goal = goal
        # A *slot* is a point in one of the searches: the search's number times the count of points, plus the point's.
        self._point_count = len(graph.points)
        slot_count = len(starts) * self._point_count
        self._cost = np.full(slot_count, np.inf, np.float32)
        self._edge_to = np.full(slot_count, _NO_EDGE, np.int32)
        for number, start in enumerate(starts):
            self._cost[number * self._point_count + start.points] = start.costs
        self._queue = _Queue(stride or (_STRIDE_ALL_ROUND_NM if goal is None else _STRIDE_TO_A_GOAL_NM))
        slots = np.flatnonzero(self._cost < np.inf)
        self._queue.add(slots, self._cost[slots], self._promises(slots, self._cost[slots]))

    def _promises(self, slots: Ints, costs: Floats) -> Floats:
        if self._goal is None:
            return costs
        cosines = self._graph.points.take(slots, axis=0, mode="wrap") @ self._goal
        return costs + NM_PER_RADIAN * np.arccos(np.minimum(cosines, 1))

    def _step(self, best_promise: float) -> None:
        """Follow every edge from the most promising slots, and let each slot that this makes cheaper wait."""
        graph = self._graph
        slots, costs = self._queue.take(best_promise)
        current = (costs == self._cost.take(slots)).nonzero()[0]
        slots = slots.take(current)
        costs = costs.take(current)
        points = slots % self._point_count
        counts = graph.degree.take(points)
        ends_of_runs = counts.cumsum()
        edges = (graph.first.take(points) - ends_of_runs + counts).repeat(counts)
        edges += np.arange(len(edges))
        reached = (slots - points).repeat(counts) + graph.end.take(edges)
        totals = costs.repeat(counts) + self._edge_costs.take(edges)

        cheaper = (totals * _WORTH_TAKING_AGAIN < self._cost.take(reached)).nonzero()[0]
        edges = edges.take(cheaper)
        reached = reached.take(cheaper)
        totals = totals.take(cheaper)
        # Several edges may reach one slot. The cheapest wins, or one of them if they tie.
        np.minimum.at(self._cost, reached, totals)
        cheapest = (totals == self._cost.take(reached)).nonzero()[0]
        self._edge_to[reached.take(cheapest)] = edges.take(cheapest)
        winners = (self._edge_to.take(reached) == edges).nonzero()[0]
        reached = reached.take(winners)
        totals = totals.take(winners)
        self._queue.add(reached, totals, self._promises(reached, totals))

    def costs_to(self, points: Ints) -> Floats:
        """Return what it costs to reach these points, with a row for each search."""
        return self._cost.reshape(-1, self._point_count)[:, points]

    def search_until(self, ends: Sequence[Terminals]) -> None:
        """Go on until every search has its cheapest path to each of the `ends`, or can go no farther."""
        points = np.concatenate([end.points for end in ends])
        costs = np.concatenate([end.costs for end in ends])
        firsts = np.cumsum([0, *(len(end.points) for end in ends[:-1])])
        dearest = np.inf
        for step in itertools.count():
            if step % _STEPS_BETWEEN_CHECKS == 0:
                dearest = np.minimum.reduceat(self.costs_to(points) + costs, firsts, axis=1).max()
            best_promise = self._queue.best_promise(self._cost)
            if best_promise >= dearest:
                return
            self._step(best_promise)

    def reaches_within(self, most: float) -> Bools:
        """Return which points the first search can reach for no more than this."""
        while (best_promise := self._queue.best_promise(self._cost)) <= most:
            self._step(best_promise)
        return self._cost[: self._point_count] <= most

    def edges_to(self, searches: Ints, points: Ints) -> tuple[Ints, Ints, Ints]:
        """Return the paths of these searches to these points: their edges in turn, their counts, and their starts."""
        offsets = searches * self._point_count
        points = points.copy()
        steps = []
        going = np.arange(len(points))
        while going.size:
            edges = self._edge_to.take(offsets[going] + points[going])
            going = going[edges != _NO_EDGE]
            edges = edges[edges != _NO_EDGE]
            steps.append((going, edges))
            points[going] = self._graph.start_of(edges)
        path = np.concatenate([going for going, _ in steps])[::-1]
        edges = np.concatenate([edges for _, edges in steps])[::-1]
        return edges[np.argsort(path, kind="stable")], np.bincount(path, minlength=len(points)), points
