"""Moving an end that is not in safe water to the nearest place that is."""

from typing import NamedTuple

import numpy as np
import shapely

from navplot import waters
from navplot._core.arrays import Floats
from navplot.routing._pilotage.survey import Survey
from navplot.routing._pilotage.water import SafeWater
from navplot.waters import Kind

# A place that is in sight over the water is taken before a nearer one beyond land, up to so many times as far off.
_FARTHER_IN_SIGHT = 6
# The water's edge is sampled at this share of the distance, and only so many of the nearest samples are tried.
_SAMPLE_SHARE = 0.2
_MOST_TRIED = 200
# An end is set this far into the safe water, if there is room; or else the first of these that there is room for.
_INWARD_M = (20, 8, 3, 1, 0.1)


class Berth(NamedTuple):
    """A `place` in the `pool` of that number, and how far an end was `moved` to get there."""

    place: Floats
    pool: int
    moved: float


def _inside(pool: shapely.Geometry, on_its_edge: shapely.Point) -> Floats:
    """Return a place a little within a pool, near a point on its edge."""
    for inward in _INWARD_M:
        inner = pool.intersection(on_its_edge.buffer(4 * inward)).buffer(-inward)
        if not inner.is_empty:
            return shapely.get_coordinates(shapely.shortest_line(inner, on_its_edge))[0]
    return shapely.get_coordinates(pool.point_on_surface())[0]


def _nearest_in_sight(survey: Survey, pools: np.ndarray, end: shapely.Point) -> shapely.Point:
    """Return the nearest point of some pools that no land or bridge hides from an end; or else the nearest."""
    nearest = shapely.get_point(shapely.shortest_line(shapely.multipolygons(pools), end), 0)
    distance = end.distance(nearest)
    land = shapely.STRtree(waters.shapes_of(survey.of_kind(Kind.LAND, *waters.OVERHEADS)))
    edges = shapely.intersection(shapely.boundary(pools), end.buffer(_FARTHER_IN_SIGHT * distance))
    samples = shapely.points(shapely.get_coordinates(shapely.segmentize(edges, max(_SAMPLE_SHARE * distance, 1))))
    samples = np.append(nearest, samples[np.argsort(shapely.distance(end, samples))])
    samples = samples[np.unique(np.geomspace(1, len(samples), _MOST_TRIED).astype(int)) - 1]
    over_land, _ = land.query(shapely.shortest_line(end, samples), predicate="intersects")
    return next(iter(np.delete(samples, over_land)), nearest)


def berth_for(survey: Survey, water: SafeWater, end: Floats, only_in: int | None = None) -> Berth | None:
    """Return where an end lies, or is moved to, in any pool or `only_in` one. It is None if there is no safe water."""
    own_pool = water.pool_at(end)
    if own_pool is not None and only_in in (None, own_pool):
        return Berth(end, own_pool, 0.0)
    numbers = np.arange(len(water.pools)) if only_in is None else np.array([only_in])
    if not numbers.size:
        return None
    on_the_edge = _nearest_in_sight(survey, water.pools[numbers], shapely.Point(end))
    pool = int(numbers[shapely.distance(water.pools[numbers], on_the_edge).argmin()])
    place = _inside(water.pools[pool], on_the_edge)
    return Berth(place, pool, float(np.hypot(*(place - end))))
