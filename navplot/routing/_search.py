"""The rough way between two positions: into the graph, through it, and out again."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from navplot import geodata
from navplot._core.arrays import Floats
from navplot._core.sphere import along, arc_nm, cross, crossing, degrees_of, divided, lengths
from navplot.errors import NoAnswerError
from navplot.routing._graph import cheapest_path, graph
from navplot.routing._obstacles import Rules
from navplot.routing._passages import Passage
from navplot.routing._shore import clearance_nm, meets_shore

_CANDIDATES = 40
# Of two approaches, one mile over land counts as this many afloat.
_LAND_MILE = 6
# A ship would go this many miles round to avoid one through water that is much too narrow.
_NARROW_MILE = 2.0
_USUAL_OFFING_NM = 3.0
# A port so near a waterway is on it.
_ON_THE_BANK_NM = 1.6


class Stretch(NamedTuple):
    """`way` is the number of a waterway, 0 at sea, or −1 for a straight approach."""

    line: Floats
    way: int


class End(NamedTuple):
    """`farthest_nm` is how far from the water it may be."""

    point: Floats
    name: str
    farthest_nm: float


class _Entry(NamedTuple):
    """The way into the graph: an approach from the end to `afloat`, if that is elsewhere, and on to one of `nodes`."""

    afloat: Floats
    nodes: dict[int, float]


def nearest_nodes(point: Floats, count: int, usable: Any = True) -> Any:
    closeness = np.where(usable, graph().points @ point, -2)
    near = np.argpartition(-closeness, count)[:count]
    return near[np.argsort(-closeness[near], kind="stable")]


class Search:
    def __init__(self, rules: Rules, avoided: Sequence[Passage]) -> None:
        net, self.rules = graph(), rules
        short = np.maximum(1 - net.narrowest_nm / min(rules.offing_nm, _USUAL_OFFING_NM), 0)
        wide_short = np.maximum(1 - net.narrowest_nm / min(rules.offing_nm, 25), 0)
        skerries = np.maximum(0.4 / net.narrowest_nm - 1, 0)
        self.costs = net.length_nm * (1 + net.toll + _NARROW_MILE * short**2 + 0.25 * wide_short + skerries)
        self.usable = ~np.isin(net.way, [passage.way for passage in avoided if passage.way]) & ~rules.beyond_limit(
            net.points
        )
        self.costs[~self.usable[net.end]] = np.inf
        for gate in rules.gates:
            side = net.points @ cross(*gate) > 0
            across = np.flatnonzero(side[net.start] != side[net.end])
            self.costs[across[crossing(net.points[net.start[across]], net.points[net.end[across]], *gate)]] = np.inf

    def _is_open(self, one: Floats, other: Floats) -> bool:
        return not any(crossing(one[None], other[None], *gate)[0] for gate in self.rules.gates)

    def _entry(self, end: End) -> _Entry:
        net, point = graph(), end.point
        near = np.array(
            [node for node in nearest_nodes(point, _CANDIDATES, self.usable) if self._is_open(point, net.points[node])],
            int,
        )
        apart_nm = arc_nm(net.points[near], point)
        if _is_afloat(point):
            seen = (
                at for at, node in enumerate(near) if not net.way[node] and not meets_shore(point, net.points[node])
            )
            if nodes := {int(near[at]): 1.5 * float(apart_nm[at]) for at in itertools.islice(seen, 6)}:
                return _Entry(point, nodes)
        if not near.size or apart_nm[0] > end.farthest_nm + 60:
            raise _inland(end)
        samples = along(point, net.points[near][:, None], np.linspace(0, 1, 60))
        ashore = geodata.shore_level(*degrees_of(samples.reshape(-1, 3))).reshape(len(near), -1) % 2
        # A waterway is itself ashore on the shoreline, and only roughly placed.
        overland_nm = np.maximum(apart_nm * ashore.mean(axis=1) - 2 * _ON_THE_BANK_NM * (net.way[near] > 0), 0)
        best = (apart_nm + _LAND_MILE * overland_nm).argmin()
        node, afloat = int(near[best]), net.points[near[best]]
        if not net.way[node]:  # The approach ends at the first water from which the way on is clear.
            line = divided(np.array([point, afloat]), max(0.1, apart_nm[best] / 100))[0]
            roomy = line[clearance_nm(line, 0.3) > 0.15]
            afloat = next((place for place in roomy if not meets_shore(place, afloat)), afloat)
        if arc_nm(point, afloat) > end.farthest_nm:
            raise _inland(end)
        return _Entry(afloat, {node: 0.0})

    def stretches(self, start: End, end: End) -> Iterator[Stretch]:
        net, ends = graph(), np.array([start.point, end.point])
        # Within sight of each other, even on a lake that the graph does not know.
        if (
            arc_nm(*ends) < max(2 * self.rules.offing_nm, 10)
            and _is_afloat(ends[0])
            and not meets_shore(*ends)
            and self._is_open(*ends)
        ):
            yield Stretch(ends, 0)
            return
        out, home = self._entry(start), self._entry(end)
        if (path := cheapest_path(self.costs, out.nodes, home.nodes, end.point)) is None:
            raise NoAnswerError(f"there is no way by sea from {start.name} to {end.name}")
        points, on_way = (
            np.vstack([ends[0], out.afloat, net.points[path], home.afloat, ends[1]]),
            net.way[path].astype(int),
        )
        for own, inner in ((0, [1, 2]), (-1, [-2, -3])) if len(path) > 1 else ():
            if on_way[own] and arc_nm(points[own], points[inner[1]]) < _ON_THE_BANK_NM:
                points[inner] = points[own]
        ways = np.concatenate([[-1, 0], np.where(on_way[1:] > 0, on_way[1:], on_way[:-1]), [0, -1]])
        legs = np.flatnonzero(lengths(np.diff(points, axis=0)) > 1e-9)
        for way, group in itertools.groupby(legs.tolist(), ways.__getitem__):
            starts = np.array(list(group))
            yield Stretch(points[[starts[0], *starts + 1]], int(way))


def _is_afloat(point: Floats) -> bool:
    return bool(geodata.shore_level(*degrees_of(point[None]))[0] % 2 == 0)


def _inland(end: End) -> NoAnswerError:
    return NoAnswerError(
        f"there is no way by sea to {end.name}: it lies more than {end.farthest_nm:g} NM from navigable water"
    )
