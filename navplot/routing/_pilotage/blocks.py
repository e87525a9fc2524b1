"""Telling what blocks the way between two places that no safe water joins."""

import bisect
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from navplot import waters
from navplot._core.arrays import Floats
from navplot.notation import format_position
from navplot.routing._pilotage.mesh import Mesh
from navplot.routing._pilotage.orders import Orders
from navplot.routing._pilotage.searching import cheapest_path
from navplot.routing._pilotage.survey import Survey
from navplot.routing._pilotage.water import SafeWater, widened
from navplot.voyage import with_figures
from navplot.waters import Feature, Kind

# The way that is sought here is not to be sailed, and may squeeze through anywhere.
_SQUEEZING_M = 1.5
# What a metre costs in a thing that blocks, under a span that is too low, and where there is only too little room.
# A span is cheaper than the rest of its bridge, so that it is the one that is named.
_BLOCKED_TOLL = 3000.0
_SPAN_TOLL = 300.0
_NARROW_TOLL = 10.0
_MOST_NAMED = 3


class Block(NamedTuple):
    """A `feature` that blocks the way at a `place`. It `is_crossed`, or else only leaves too little room."""

    feature: Feature
    place: Floats
    is_crossed: bool


def _level_of(feature: Feature) -> float:
    """Return an area's depth. One that is not known is tried only after all that dry."""
    return -np.inf if feature.depth_m is None else feature.depth_m


def _deepest_joining_pool(survey: Survey, orders: Orders, ends: Floats) -> shapely.Geometry | None:
    """Return the pool that joins two places if only land and the shoalest water are kept out of, or None."""
    needed_m = orders.needs.depth_m
    areas = survey.of_kind(*waters.DEPTH_AREAS)
    levels = sorted({needed_m, *(_level_of(area) for area in areas if _level_of(area) < needed_m)}, reverse=True)
    pools: dict[float, shapely.Geometry] = {}

    def joins_them(level: float) -> bool:
        def is_in_the_way(feature: Feature) -> bool:
            return feature.kind is Kind.LAND or (feature.kind in waters.DEPTH_AREAS and _level_of(feature) < level)

        water = SafeWater(survey, is_in_the_way, _SQUEEZING_M)
        one, other = map(water.pool_at, ends)
        if one is not None and one == other:
            pools[level] = water.pools[one]
        return level in pools

    # Most often it is a bridge, and then the first level is enough.
    if not joins_them(levels[0]):
        bisect.bisect_left(levels, True, lo=1, key=joins_them)
    return pools[max(pools)] if pools else None


def _least_blocked_path(
    pool: shapely.Geometry, ends: Floats, by_toll: Mapping[float, np.ndarray]
) -> shapely.LineString:
    """Return the cheapest path through a pool, in which some shapes have each toll."""
    zones = {toll: waters.united(shapes) for toll, shapes in by_toll.items()}
    shapely.prepare(list(zones.values()))
    mesh = Mesh(pool, list(zones.values()), shapely.Polygon())
    per_metre = np.ones(len(mesh.middles))
    for toll, zone in zones.items():
        per_metre += toll * shapely.intersects_xy(zone, *mesh.middles.T)
    lengths = np.hypot(*mesh.steps().T)
    return shapely.LineString(cheapest_path(mesh, lengths * per_metre[mesh.triangle], ends))


def blocks_between(survey: Survey, orders: Orders, ends: Floats) -> list[Block] | None:
    """Return what lies on the least blocked way between two places, the worst first; or None if land parts them."""
    pool = _deepest_joining_pool(survey, orders, ends)
    if pool is None:
        return None
    margin = orders.margin_m * survey.stretch
    dangers = list(filter(orders.needs.is_denied_by, survey.features))
    is_near = shapely.dwithin(pool, waters.shapes_of(dangers), margin + np.array([one.reach_m for one in dangers]))
    dangers = [dangers[index] for index in np.flatnonzero(is_near)]
    shapes = widened(dangers, margin, survey.stretch)
    is_a_span = np.array([one.kind is Kind.OVERHEAD and one.clearance_m is not None for one in dangers], bool)
    bare = widened(dangers, _SQUEEZING_M, survey.stretch)
    path = _least_blocked_path(
        pool, ends, {_BLOCKED_TOLL: bare[~is_a_span], _SPAN_TOLL: bare[is_a_span], _NARROW_TOLL: shapes}
    )

    blocks = []
    for index in np.flatnonzero(shapely.intersects(path, shapes)):
        feature = dangers[index]
        place = shapely.get_coordinates(shapely.shortest_line(path, feature.shape))[0]
        blocks.append(Block(feature, place, bool(shapely.dwithin(path, feature.shape, feature.reach_m))))
    crossed = [block for block in blocks if block.is_crossed]
    return sorted(crossed or blocks, key=_badness)


def _badness(block: Block) -> tuple[bool, float]:
    """Return the key that sorts what is overhead first, and then the shoalest."""
    feature = block.feature
    if feature.kind in waters.OVERHEADS:
        return False, np.inf if feature.clearance_m is None else feature.clearance_m
    return True, feature.depth_m or 0


def _as_a_whole(feature: Feature) -> Feature:
    """Return a feature that leaves too little room. If it is a part of a bridge, it is the span that is narrow."""
    if feature.kind is Kind.OUTSIDE_THE_SPAN:
        return feature._replace(kind=Kind.OVERHEAD, label=f"{feature.label} with a span of {feature.span_m:g} m")
    return feature


def blocks_text(blocks: Sequence[Block], survey: Survey, orders: Orders) -> str:
    """Return the words that tell what blocks a way, like "the way is blocked: shoal water, 1.8 m, at …"."""
    by_name: dict[str, str] = {}
    for feature, place, is_crossed in blocks:
        name = orders.needs.name_of(feature if is_crossed else _as_a_whole(feature))
        text = with_figures(name, feature.depth_m, feature.clearance_m)
        position = format_position(*survey.plane.position(place), decimals=2)
        by_name.setdefault(name, f"{text[0].lower()}{text[1:]}, at {position}")
    named = list(by_name.values())[:_MOST_NAMED]
    if blocks and blocks[0].is_crossed:
        return f"the way is blocked: {'; '.join(named)}"
    width = f"she needs {2 * orders.margin_m:.0f} m of width{' with her cross-track limits' if orders.xtd_m else ''}"
    return f"{width}, and has less by this: {'; '.join(named) or 'a buoy'}"
