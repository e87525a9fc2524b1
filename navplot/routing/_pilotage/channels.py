"""The channels that a route prefers: fairways, dredged water, recommended tracks, and buoyed water."""

import numpy as np
import shapely

from navplot import waters
from navplot.earth import METRES_PER_NM
from navplot.routing._pilotage.survey import Survey
from navplot.waters import Kind

# A track that is charted as a line stands for a channel of this half width.
_BESIDE_A_TRACK_M = 60
# Marks of two colours make a channel if they are no farther apart across it, and along it, than these.
_WIDEST_CHANNEL_M = 0.4 * METRES_PER_NM
_LONGEST_REACH_M = 1.5 * METRES_PER_NM
# A channel's edge is only a preference, and need not be exact.
_THINNING_M = 5


def _between_lateral_marks(survey: Survey) -> np.ndarray:
    """Return the small triangles of neighbouring marks that have a red one and a green one among their corners."""
    is_red = {
        feature.shape.coords[0]: feature.look.colours[0] == "red"
        for feature in survey.of_kind(Kind.BUOY, Kind.BEACON)
        if feature.look.colours[:1] in (("red",), ("green",)) and isinstance(feature.shape, shapely.Point)
        if "white" not in feature.look.colours
    }
    triangles = shapely.get_parts(shapely.delaunay_triangles(shapely.MultiPoint(list(is_red))))
    corners = shapely.get_coordinates(triangles)
    sides = np.linalg.norm(np.diff(corners.reshape(-1, 4, 2), axis=1), axis=2)
    is_across = np.diff(np.array([is_red[x, y] for x, y in corners], bool).reshape(-1, 4), axis=1)
    has_a_gate = (is_across & (sides < _WIDEST_CHANNEL_M)).any(axis=1)
    return triangles[has_a_gate & (sides < _LONGEST_REACH_M).all(axis=1)]


def channels_in(survey: Survey) -> shapely.Geometry:
    """Return all the channels of a survey as one shape."""
    charted = waters.shapes_of(survey.of_kind(Kind.CHANNEL, Kind.DREDGED))
    is_a_line = shapely.get_dimensions(charted) < 2
    charted[is_a_line] = shapely.buffer(charted[is_a_line], _BESIDE_A_TRACK_M, quad_segs=1)
    whole = waters.united([*charted, *_between_lateral_marks(survey)])
    return waters.parts_of(shapely.simplify(whole, _THINNING_M), 2)
