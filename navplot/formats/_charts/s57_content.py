"""Making a cell's objects into features, and settling what one object alone does not tell."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import shapely

from navplot.errors import InputError
from navplot.formats._charts import s57_objects
from navplot.formats._charts.s57_attributes import Attributes
from navplot.formats._charts.s57_marks import TOPMARK
from navplot.waters import (
    DEPTH_AREAS,
    SKIN,
    SUNKEN,
    Content,
    Feature,
    Kind,
    made_valid,
    on_the_map,
    shapes_of,
    with_directed_zones,
    with_spans,
)

# A danger that is charted as a point is taken to reach this far on the paper, in metres, which is about the width of a
# line. The bounds are on the ground: a wreck has some size, and a very small scale should not close a strait.
_REACH_ON_PAPER_M = 0.0003
_DANGER_REACH_M = (10, 50)
# A pile or a beacon is small, and well placed.
_POST_REACH_M = 4.0
_POSTS = (Kind.STRUCTURE, Kind.BEACON, Kind.BUOY)
_COVERED = 1
# In degrees. A sound cell has nothing farther from its coverage than its own size, or than this if that is more.
_LEAST_SURROUNDINGS = 0.5
# Depths are given to a decimetre, so a sounding that is less than this above its area's depth is not.
_ROUNDING_M = 0.05

_Objects = Iterable[tuple[shapely.Geometry, Attributes]]


def _reach_m(kind: Kind, dimensions: int, scale: int) -> float:
    if dimensions == 0 and kind in _POSTS:
        return _POST_REACH_M
    if (dimensions == 0 and kind is Kind.LAND) or (dimensions < 2 and kind in SUNKEN):
        least, most = _DANGER_REACH_M
        return min(max(_REACH_ON_PAPER_M * scale, least), most)
    return 0.0


def features_of(objects: _Objects, makers: Mapping[str, s57_objects.Maker], source: str, scale: int) -> list[Feature]:
    """Return the features of those objects that have a maker, with valid shapes."""
    made = [makers[one.object_class](shape, one) for shape, one in objects if one.object_class in makers]
    features = [feature for feature in made if feature]
    shapes = made_valid(shapes_of(features))
    return [
        feature._replace(shape=shape, source=source, reach_m=_reach_m(feature.kind, dimensions, scale))
        for feature, shape, dimensions in zip(features, shapes, shapely.get_dimensions(shapes).tolist(), strict=True)
    ]


def cut_at_180(features: Sequence[Feature]) -> list[Feature]:
    """Return features with their longitudes within ±180°. A cell that crosses that meridian counts on past it."""
    west, _, east, _ = shapely.bounds(shapes_of(features)).T
    is_beyond = (west < -180) | (east > 180)
    return [
        feature._replace(shape=on_the_map(feature.shape)) if beyond else feature
        for feature, beyond in zip(features, is_beyond.tolist(), strict=True)
    ]


def _with_topmarks(features: Sequence[Feature]) -> list[Feature]:
    """Return the features with each topmark put on its buoy or beacon. A beacon with no colour takes its daymark's."""
    topmarks = {feature.shape: feature.look for feature in features if feature.label == TOPMARK}
    result = []
    for feature in features:
        if feature.kind in (Kind.BUOY, Kind.BEACON) and feature.shape in topmarks:
            top = topmarks[feature.shape]
            look = feature.look._replace(topmark=top.topmark, colours=feature.look.colours or top.colours[:1])
            result.append(feature._replace(look=look))
        elif feature.label != TOPMARK:
            result.append(feature)
    return result


def _with_dredging_cut_out(features: Sequence[Feature]) -> list[Feature]:
    """Return the features without the natural depths under any dredged area. Only a faulty cell has both."""
    dredged = shapes_of([feature for feature in features if feature.kind is Kind.DREDGED])
    within_them = shapely.STRtree(shapely.point_on_surface(dredged))
    result = []
    for feature in features:
        if feature.kind is Kind.WATER and dredged.size:
            over_it = dredged[within_them.query(feature.shape, predicate="contains")]
            if over_it.size:
                feature = feature._replace(shape=feature.shape.difference(shapely.union_all(over_it)))
        result.append(feature)
    return result


def _shoal_soundings(features: Sequence[Feature], source: str, scale: int) -> list[Feature]:
    """Return each sounding that is shoaler than its area is said to be, as a danger."""
    groups = shapes_of([feature for feature in features if feature.kind is Kind.SOUNDINGS])
    lon, lat, depth_m = shapely.get_coordinates(groups, include_z=True).T
    points = shapely.points(lon, lat)
    areas = [feature for feature in features if feature.kind in DEPTH_AREAS and feature.depth_m is not None]
    area, sounding = shapely.STRtree(points).query(shapes_of(areas), predicate="contains")
    is_shoaler = depth_m[sounding] < np.array([one.depth_m for one in areas], float)[area] - _ROUNDING_M
    reach_m = _reach_m(Kind.SHOAL_SOUNDING, 0, scale)
    return [
        Feature(Kind.SHOAL_SOUNDING, points[index], "Shoal sounding", "", round(float(depth_m[index]), 2))._replace(
            reach_m=reach_m, source=source
        )
        for index in sounding[is_shoaler]
    ]


def content_of(objects: Sequence[tuple[shapely.Geometry, Attributes]], source: str, scale: int) -> Content:
    """Return the features and the coverage of a cell. One that states no coverage covers its land and its water."""
    features = features_of(objects, s57_objects.CHECKED, source, scale)
    features = _with_dredging_cut_out(_with_topmarks(features))
    features += _shoal_soundings(features, source, scale)
    features = with_directed_zones(with_spans(features))
    covered = [
        shape
        for shape, attributes in objects
        if attributes.object_class == s57_objects.COVERAGE_CLASS and attributes.code("CATCOV") == _COVERED
    ]
    covered = covered or [feature.shape for feature in features if feature.kind in SKIN and feature.shape.area]
    if not covered:
        raise InputError("the cell shows neither land nor water; download it again")
    coverage = shapely.union_all(made_valid(np.array(covered, object)))
    west, south, east, north = coverage.bounds
    around = coverage.envelope.buffer(max(east - west, north - south, _LEAST_SURROUNDINGS))
    if not shapely.intersects_xy(around, *shapely.get_coordinates(shapes_of(features)).T).all():
        raise InputError("the cell is damaged, for it has positions far outside itself; download it again")
    return Content(cut_at_180(features), on_the_map(coverage))
