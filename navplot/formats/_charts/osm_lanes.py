"""Giving OpenStreetMap's lanes a width. Each is mapped as a line that runs with the traffic, between other lines."""

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from navplot._core.angles import course_of
from navplot._core.arrays import Floats
from navplot.earth import METRES_PER_NM
from navplot.waters import Feature, Kind, Plane, shapes_of

# No lane's edge is farther from its middle than the first of these. Where none is mapped, the second is taken.
_WIDEST_HALF_M = 3 * METRES_PER_NM
_USUAL_HALF_M = 0.5 * METRES_PER_NM
# The edges are looked for abeam of these shares of each straight reach. Near its ends, another lane's may be met.
_SHARES = np.array([0.25, 0.5, 0.75])
# A reach shorter than this has no direction worth the name.
_LEAST_M = 5.0
# A curve is thinned by this much, which leaves its reaches some degrees apart. What lies within twice that of a reach
# may be its own line, and is not its edge.
_THINNING_M = 25
_MOST_WIDENING = 1.5
# In degrees. It holds `_WIDEST_HALF_M` in any latitude that has lanes.
_NEAR = 0.3


def _distances_abeam(points: Floats, abeam: Floats, others: np.ndarray) -> Floats:
    """Return how far it is from each point to the first of some shapes in one direction; infinity if none is near."""
    rays = shapely.linestrings(np.stack([points + 2 * _THINNING_M * abeam, points + _WIDEST_HALF_M * abeam], axis=1))
    ray, other = shapely.STRtree(others).query(rays, predicate="intersects")
    distances = np.full(len(points), np.inf)
    met = shapely.intersection(rays[ray], others[other])
    np.minimum.at(distances, ray, shapely.distance(shapely.points(points[ray]), met))
    return distances


def _half_widths(start: Floats, end: Floats, starboard: Floats, limits: np.ndarray, lanes: np.ndarray) -> list[float]:
    """Return a reach's width to port and to starboard: as far as a limit, or half way to another lane."""
    points = start + _SHARES[:, None] * (end - start)
    halves = []
    for abeam in (-starboard, starboard):
        to_a_limit = _distances_abeam(points, abeam, limits)
        to_a_lane = _distances_abeam(points, abeam, lanes)
        halves.append(float(np.median(np.where(to_a_limit < to_a_lane, to_a_limit, to_a_lane / 2))))
    known = min(halves) if np.isfinite(min(halves)) else _USUAL_HALF_M
    return [half if np.isfinite(half) else known for half in halves]


def _reaches(lane: Feature, line: shapely.LineString, limits: np.ndarray, lanes: np.ndarray) -> Iterator[Feature]:
    """Yield each straight reach of a lane as an area, which reaches back to the one before so as to leave no wedge."""
    plane = Plane.round(line)
    limits = plane.placed(limits)
    lanes = plane.placed(lanes)
    points = shapely.get_coordinates(plane.placed(line).simplify(_THINNING_M))
    reaches = [(start, end) for start, end in itertools.pairwise(points) if math.dist(start, end) >= _LEAST_M]
    if not reaches:
        return
    abeams = [(end - start)[::-1] * [1, -1] / math.dist(start, end) for start, end in reaches]
    halves = np.array(
        [_half_widths(*reach, abeam, limits, lanes) for reach, abeam in zip(reaches, abeams, strict=True)]
    )
    # Abeam of a gap in its edge, as at a junction, a lane is not much wider than elsewhere.
    halves = np.minimum(halves, _MOST_WIDENING * np.median(halves, axis=0))

    end_of_last: list[Floats] = []
    for (start, end), starboard, (to_port, to_starboard) in zip(reaches, abeams, halves, strict=True):
        sides = (-to_port * starboard, to_starboard * starboard)
        corners = [point + side for point in (start, end) for side in sides]
        area = shapely.MultiPoint(corners + end_of_last).convex_hull
        end_of_last = corners[2:]
        yield lane._replace(shape=plane.in_degrees(area), direction=float(course_of(*(end - start))))


def with_wide_lanes(features: Sequence[Feature]) -> list[Feature]:
    """Return the features with each lane's line replaced by its reaches."""
    lanes = [feature for feature in features if feature.kind is Kind.LANE]
    limits = [feature for feature in features if feature.kind in (Kind.SCHEME_LIMIT, Kind.SEPARATION_ZONE)]
    lane_index = shapely.STRtree(shapes_of(lanes))
    limit_index = shapely.STRtree(shapes_of(limits))
    result = [feature for feature in features if feature.kind is not Kind.LANE]
    for lane in lanes:
        for line in shapely.get_parts(lane.shape):
            near_limits, near_lanes = (
                index.geometries[index.query(line, predicate="dwithin", distance=_NEAR)]
                for index in (limit_index, lane_index)
            )
            result += _reaches(lane, line, near_limits, near_lanes)
    return result
