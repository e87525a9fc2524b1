"""How a traffic lane may be sailed, by Rule 10 of the collision regulations: along it, or squarely across."""

from collections.abc import Sequence

import numpy as np
import shapely

from navplot._core.angles import short_way
from navplot._core.arrays import Bools, Floats
from navplot.waters._charts.features import Feature, Kind, shapes_of
from navplot.waters._charts.plane import Plane
from navplot.waters._shapes import parts_of

# The rule gives no figures. A course within the first of these of the traffic's follows it, or joins it at a small
# angle. One within the second of a right angle crosses squarely. One beyond the third runs against it.
_ALONG_DEGREES = 30
_SQUARE_DEGREES = 20
AGAINST_DEGREES = 120
# A lane's edge is sampled this often, to tell which parts of a zone lie beside it. A lane farther off is not beside it.
_SAMPLE_STEP_M = 400
_BESIDE_M = 5000


def angle_to_traffic(course: Floats, direction: Floats) -> Floats:
    """Return the angle between a course and the traffic's, from 0 to 180°."""
    return abs(short_way(course, direction))


def follows(angle: Floats, spare: float = 0) -> Bools:
    """Return whether a course at that angle to the traffic follows it, with `spare` degrees in hand."""
    return angle <= _ALONG_DEGREES - spare


def crosses_squarely(angle: Floats, spare: float = 0) -> Bools:
    """Return whether a course at that angle to the traffic crosses it squarely, with `spare` degrees in hand."""
    return abs(angle - 90) <= _SQUARE_DEGREES - spare


def _cut_by_lanes(zone: Feature, lanes: Sequence[Feature]) -> list[Feature]:
    """Return a separation zone in parts, each with the direction of the lane that is nearest to it."""
    plane = Plane.round(zone.shape)
    outline = plane.placed(zone.shape)
    shapes = plane.placed(shapes_of(lanes))
    beside = np.flatnonzero(shapely.dwithin(outline, shapes, _BESIDE_M))
    if not beside.size:
        return [zone._replace(kind=Kind.NOTICE)]
    samples, lane_of_sample = shapely.get_coordinates(
        shapely.segmentize(shapes[beside], _SAMPLE_STEP_M), return_index=True
    )
    samples, first = np.unique(samples.round(), axis=0, return_index=True)
    nearest_to = shapely.get_parts(
        shapely.voronoi_polygons(shapely.multipoints(samples), extend_to=outline, ordered=True)
    )
    # Opposite lanes share an axis, and need no cut between them.
    axes = np.array([round(lanes[index].direction or 0) % 180 for index in beside.tolist()])[lane_of_sample[first]]
    parts = []
    for axis in np.unique(axes).tolist():
        part = parts_of(shapely.intersection(outline, shapely.union_all(nearest_to[axes == axis])), 2)
        if not part.is_empty:
            parts.append(zone._replace(shape=plane.in_degrees(part), direction=float(axis)))
    return parts


def with_directed_zones(features: Sequence[Feature]) -> list[Feature]:
    """Return a chart's features, with a direction for each separation zone. One with no lane is only a notice."""
    lanes = [feature for feature in features if feature.kind is Kind.LANE]
    lane_index = shapely.STRtree(shapes_of(lanes))
    directed = []
    for feature in features:
        if feature.kind is not Kind.SEPARATION_ZONE:
            directed.append(feature)
            continue
        # A degree is farther than `_BESIDE_M` in any latitude that has lanes.
        near = lane_index.query(feature.shape, predicate="dwithin", distance=1)
        directed += _cut_by_lanes(feature, [lanes[index] for index in near])
    return directed
