"""Finding the span of a long bridge.

A chart may give one clearance for a whole bridge, though it holds only for a span of the stated width:

    outside the span    beside   span   beside    outside the span
    ==================|========|======|========|==================

Where that span lies must be inferred, and may be a little out. So a route is laid through the span itself, while the
check also lets a leg pass beside it.
"""

from collections.abc import Sequence

import numpy as np
import shapely

from navplot._core.arrays import Floats
from navplot.waters._charts.features import DEPTH_AREAS, Feature, Kind, shapes_of
from navplot.waters._charts.plane import Plane
from navplot.waters._shapes import parts_of

# A bridge is all span unless it is so many spans long, and so many metres. A shorter one may be a wide road.
_LEAST_SPANS = 2
_LEAST_LENGTH_M = 120
# The span may lie this many times its width from where it is taken to be.
_DOUBT_IN_SPANS = 1.5
# However narrow a span is, a route needs this much room to be laid through it.
_NARROWEST_SPAN_M = 20
# A light so near a bridge is on it.
_ON_THE_BRIDGE_M = 30
# The bridge's direction is taken over this distance either side of the span. No roadway is wider than the second.
_AXIS_REACH_M = 150
_WIDEST_ROAD_M = 100
RADAR_BEACON = "Radar beacon"


def _marks_a_span(feature: Feature) -> bool:
    """Return whether a feature is of a kind that marks the middle of a span: a fixed green light, or a racon."""
    return feature.label == RADAR_BEACON or (feature.kind is Kind.LIGHT and feature.look.character.startswith("F G"))


def _middle_of_span(bridge: shapely.Geometry, near: Sequence[Feature], plane: Plane) -> shapely.Point:
    """Return where a bridge's span most likely is: at its mark, or in the channel, or else over the deepest water."""
    shapes = plane.placed(shapes_of(near))
    is_a_mark = np.array([_marks_a_span(feature) for feature in near], bool)
    marks = shapes[is_a_mark & shapely.dwithin(bridge, shapes, _ON_THE_BRIDGE_M)]
    if marks.size:
        return shapely.multipoints(shapely.centroid(marks)).centroid

    crossed = [(feature, shape) for feature, shape in zip(near, shapes, strict=True) if bridge.intersects(shape)]
    channels = [shape for feature, shape in crossed if feature.kind in (Kind.CHANNEL, Kind.DREDGED)]
    depths = [(one.depth_m, shape) for one, shape in crossed if one.kind in DEPTH_AREAS and one.depth_m is not None]
    greatest_m = max((depth_m for depth_m, _ in depths), default=None)
    deepest = [shape for depth_m, shape in depths if depth_m == greatest_m]
    over_the_way = shapely.intersection(bridge, shapely.union_all(channels or deepest or [bridge]))
    return max(shapely.get_parts(over_the_way), key=lambda part: part.length, default=bridge).centroid


def _axis_at(bridge: shapely.Geometry, middle: shapely.Point) -> Floats:
    """Return the unit vector along which a bridge runs at a point."""
    nearby = shapely.intersection(bridge.buffer(1), middle.buffer(_AXIS_REACH_M))
    sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(nearby)), axis=0)
    longest = sides[np.hypot(*sides.T).argmax()]
    return longest / np.hypot(*longest)


def _cut_at_span(bridge: Feature, span_m: float, near: Sequence[Feature], plane: Plane) -> list[Feature]:
    """Return the parts of a long bridge."""
    shape = plane.placed(bridge.shape)
    on_the_bridge = shapely.get_coordinates(shapely.shortest_line(shape, _middle_of_span(shape, near, plane)))[0]
    axis = _axis_at(shape, shapely.Point(on_the_bridge))

    def strip(half_width_m: float) -> shapely.Geometry:
        along = shapely.LineString([on_the_bridge - half_width_m * axis, on_the_bridge + half_width_m * axis])
        return along.buffer(_WIDEST_ROAD_M, cap_style="flat")

    width_m = max(span_m, _NARROWEST_SPAN_M)
    span = strip(width_m / 2)
    doubt = strip(width_m * _DOUBT_IN_SPANS)
    by_kind = {
        Kind.OVERHEAD: shape.intersection(span),
        Kind.BESIDE_THE_SPAN: shape.intersection(doubt).difference(span),
        Kind.OUTSIDE_THE_SPAN: shape.difference(doubt),
    }
    parts = [
        bridge._replace(kind=kind, shape=plane.in_degrees(parts_of(part, shapely.get_dimensions(shape))))
        for kind, part in by_kind.items()
    ]
    label = f"The chart does not show where the span of {span_m:g} m lies, so look for its marks"
    parts.append(
        Feature(
            Kind.UNSEEN_NOTICE,
            plane.in_degrees(shape.intersection(doubt)),
            label,
            bridge.name or bridge.label,
            source=bridge.source,
        )
    )
    return [part for part in parts if not part.shape.is_empty]


def with_spans(features: Sequence[Feature]) -> list[Feature]:
    """Return a chart's features, with each long bridge that has one narrow span cut into its parts."""
    index = shapely.STRtree(shapes_of(features))
    result = []
    for feature in features:
        if feature.kind is not Kind.OVERHEAD or not feature.span_m or feature.clearance_m is None:
            result.append(feature)
            continue
        plane = Plane.round(feature.shape)
        shape = plane.placed(feature.shape)
        length_m = 2 * shapely.minimum_bounding_radius(shape)
        if length_m <= max(_LEAST_SPANS * feature.span_m, _LEAST_LENGTH_M):
            result.append(feature)
            continue
        near = index.query(plane.in_degrees(shape.buffer(_ON_THE_BRIDGE_M)), predicate="intersects")
        result += _cut_at_span(feature, feature.span_m, [features[number] for number in near], plane)
    return result
