"""The water in which a vessel is safe, as polygons on a plane."""

import itertools
from collections.abc import Callable, Sequence

import numpy as np
import shapely

from navplot import waters
from navplot._core.arrays import Floats
from navplot.routing._pilotage.survey import Survey
from navplot.waters import Feature, Kind

# The charts' lines are thinned by this much before and after they are moved by the margin, which is larger than both.
_THINNING_M = 0.8
# With the closing of seams, that may bring the safe water this much nearer to a shoal than the margin.
_SLACK_M = 2.0
# A danger is widened by a polygon with this many sides to a quarter, and so by this much more, to hold the circle.
_SIDES_TO_A_QUARTER = 2
_TO_HOLD_THE_CIRCLE = 1 / np.cos(np.pi / 4 / _SIDES_TO_A_QUARTER)
# Beyond this margin the error of such a polygon would show, and the water's corners are rounded more finely.
_WIDE_MARGIN_M = 10
_SIDES_IF_WIDE = 8
_TO_HOLD_IT_IF_WIDE = 1 / np.cos(1.5 * np.pi / 4 / _SIDES_IF_WIDE)


def widened(features: Sequence[Feature], margin: float, stretch: float) -> np.ndarray:
    """Return the shape of each feature, widened by its own reach and by a margin."""
    reach = np.array([feature.reach_m for feature in features]) * stretch
    shapes = shapely.simplify(waters.shapes_of(features), _THINNING_M)
    if margin > _WIDE_MARGIN_M:
        return shapely.buffer(shapes, (reach + margin) * _TO_HOLD_IT_IF_WIDE, quad_segs=_SIDES_IF_WIDE)
    return shapely.buffer(shapes, (reach + margin) * _TO_HOLD_THE_CIRCLE, quad_segs=_SIDES_TO_A_QUARTER)


def _narrowed(water: shapely.Geometry, margin: float) -> shapely.Geometry:
    """Return water without all that lies within a margin of its edge."""
    thinned = shapely.simplify(water, _THINNING_M)
    if margin > _WIDE_MARGIN_M:
        return thinned.buffer(-margin * _TO_HOLD_IT_IF_WIDE, quad_segs=_SIDES_IF_WIDE)
    return thinned.buffer(-margin, join_style="mitre", mitre_limit=1.5)


class SafeWater:
    """The water of a `survey` that is `margin_m` clear of all that `is_in_the_way`.

    Its `pools` are its polygons. A way can be found between any two places in one pool, and none between two pools.
    """

    def __init__(self, survey: Survey, is_in_the_way: Callable[[Feature], bool], margin_m: float) -> None:
        margin = margin_m * survey.stretch
        dangers = list(filter(is_in_the_way, survey.features))
        self._dangers = waters.shapes_of(dangers)
        self._reaches = np.array([feature.reach_m for feature in dangers]) * survey.stretch
        self._deep = survey.joined([area for area in survey.of_kind(*waters.DEPTH_AREAS) if not is_in_the_way(area)])
        water = _narrowed(self._deep, margin)

        # The land and the shoals are a margin away already, unless a chart has them over its deep water.
        is_an_area = shapely.get_dimensions(self._dangers) == 2
        is_skin = is_an_area & np.array([feature.kind in waters.SKIN for feature in dangers], bool)
        shapely.prepare(water)
        is_near = shapely.dwithin(water, self._dangers, self._reaches + np.maximum(margin - _SLACK_M * is_skin, 0))
        obstacles = widened(list(itertools.compress(dangers, is_near)), margin, survey.stretch)
        # A buoy is no danger to a leg that is laid to it, but a route that is found goes past it.
        buoys = widened(survey.of_kind(Kind.BUOY), 0, survey.stretch)
        water = water.difference(waters.united([*obstacles, *buoys]))

        pools = shapely.get_parts(waters.parts_of(shapely.simplify(water, _THINNING_M), 2))
        self.pools = pools[~shapely.is_empty(pools)]
        shapely.prepare(self.pools)

    def pool_at(self, place: Floats) -> int | None:
        """Return the number of the pool that holds a place, if any does."""
        return next(iter(np.flatnonzero(shapely.contains_xy(self.pools, *place)).tolist()), None)

    def is_clear_without_margin(self, start: Floats, end: Floats) -> bool:
        """Return whether a leg touches no danger, however near it may come to one."""
        leg = shapely.LineString([start, end])
        is_touched = shapely.dwithin(leg, self._dangers, self._reaches + _THINNING_M)
        return bool(self._deep.covers(leg) and not is_touched.any())
