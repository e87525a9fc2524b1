"""Shapely's shapes on the globe. Their x is the longitude, and their sides are straight in longitude and latitude."""

import math
from collections.abc import Iterable

import numpy as np
import shapely

from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Floats

# Near a pole, a degree of longitude is taken to be at least this share of one of latitude.
_LEAST_SQUEEZE = 0.05
_COLLECTIONS = (shapely.MultiPoint, shapely.MultiLineString, shapely.MultiPolygon)


def _with_longitudes_wrapped(points: Floats) -> Floats:
    return np.column_stack([wrap_longitude(points[:, 0]), points[:, 1:]])


def on_the_map(shape: shapely.Geometry) -> shapely.Geometry:
    """Return a shape whose longitudes run on past ±180° as the same shape in parts that lie within them."""
    west, _, east, _ = shape.bounds
    if west >= -180 and east <= 180:
        return shape
    if shapely.get_dimensions(shape) == 0:  # Cutting would lose the depths of soundings.
        return shapely.transform(shape, _with_longitudes_wrapped, include_z=None)
    parts = []
    for turn in range(math.floor((west + 180) / 360), math.ceil((east + 180) / 360)):
        shifted = shapely.affinity.translate(shape, xoff=-360 * turn)
        parts.append(shapely.clip_by_rect(shifted, -180, -90, 180, 90))
    return shapely.union_all(parts)


def widened(shape: shapely.Geometry, by_nm: float, *, square_ends: bool = False) -> shapely.Geometry:
    """Return all that lies within so many miles of a shape, by the scale at its middle latitude."""
    _, south, _, north = shape.bounds
    squeeze = max(math.cos(math.radians((south + north) / 2)), _LEAST_SQUEEZE)
    nm_per_degree = np.array([60 * squeeze, 60])
    in_miles = shapely.transform(shape, lambda points: points * nm_per_degree)
    wider = in_miles.buffer(by_nm, quad_segs=3, cap_style="flat" if square_ends else "round")
    return shapely.transform(wider, lambda points: points / nm_per_degree)


def united(areas: Iterable[shapely.Geometry]) -> shapely.Geometry:
    """Return some areas as one polygon or multipolygon, which is empty if there are none."""
    return parts_of(shapely.union_all([shapely.Polygon(), *areas]), 2)


def made_valid(shapes: np.ndarray) -> np.ndarray:
    """Return an array of shapes, with any polygon that crosses itself mended, since shapely cannot cut such a one."""
    mended = shapes.copy()
    is_invalid = ~shapely.is_valid(shapes)
    mended[is_invalid] = shapely.make_valid(shapes[is_invalid], method="structure")
    return mended


def parts_of(shape: shapely.Geometry, dimensions: int) -> shapely.Geometry:
    """Return those parts of a shape that are points (0), lines (1) or polygons (2). A cut may leave all three."""
    if not isinstance(shape, shapely.GeometryCollection):
        return shape if shapely.get_dimensions(shape) == dimensions else _COLLECTIONS[dimensions]()
    # Twice, since a collection may hold multipolygons.
    parts = shapely.get_parts(shapely.get_parts(shape))
    return _COLLECTIONS[dimensions](
        list(parts[(shapely.get_dimensions(parts) == dimensions) & ~shapely.is_empty(parts)])
    )
