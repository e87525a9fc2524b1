"""Where a route sails or crosses the charts' traffic lanes wrongly. Only its middle line counts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from navplot import waters
from navplot.voyage._hazards.hazard import Hazard
from navplot.voyage._hazards.swaths import WORLD, Swaths
from navplot.waters import Feature, Kind

# A leg that is wrong in the lanes for less than this only clips a corner, or turns just inside an edge.
_LEAST_FAULT_NM = 0.05


class _Fault(NamedTuple):
    """The `part` of a `piece` that is wrong in a `feature`."""

    piece: int
    part: shapely.Geometry
    feature: Feature


def _fault_name(feature: Feature, angle: float) -> str | None:
    """Return what is wrong with a course at that angle to a lane or a zone, or None if nothing is."""
    if waters.crosses_squarely(angle):
        return None
    if feature.kind is Kind.SEPARATION_ZONE:
        return "In a separation zone, and not crossing it squarely"
    if waters.follows(angle):
        return None
    lane = f"{feature.label} of {round(feature.direction or 0) % 360:03}°"
    if angle > waters.AGAINST_DEGREES:
        return f"{lane}, against the traffic"
    return f"{lane}, not crossed squarely"


def _faults_of(swaths: Swaths, piece: int, met: Sequence[Feature], shapes: np.ndarray) -> Iterator[tuple[str, _Fault]]:
    """Yield what is wrong with one piece. Where lanes overlap, it is enough to follow one of them."""
    angles = waters.angle_to_traffic(swaths.course[piece], np.array([feature.direction for feature in met]))
    is_followed = waters.follows(angles) & np.array([feature.kind is Kind.LANE for feature in met])
    astray = shapely.difference(swaths.line[piece], shapely.union_all(shapes[is_followed]))
    for feature, shape, angle in zip(met, shapes, angles, strict=True):
        name = _fault_name(feature, angle)
        part = shapely.intersection(astray, shape)
        if name and part.length:
            yield name, _Fault(piece, part, feature)


def lane_hazards(swaths: Swaths, features: Sequence[Feature]) -> Iterator[Hazard]:
    """Yield a hazard for each leg and each way in which it goes wrong in a lane or a separation zone."""
    traffic = [feature for feature in features if feature.kind in waters.TRAFFIC]
    shapes = WORLD.placed(waters.shapes_of(traffic))
    pieces, numbers = shapely.STRtree(shapes).query(swaths.line, predicate="intersects")
    faults: dict[tuple[int, str], list[_Fault]] = defaultdict(list)
    for piece in np.unique(pieces).tolist():
        own = numbers[pieces == piece]
        for name, fault in _faults_of(swaths, piece, [traffic[number] for number in own], shapes[own]):
            faults[int(swaths.leg[piece]), name].append(fault)
    for (leg, name), own_faults in faults.items():
        if sum(swaths.length_nm(fault.piece, fault.part) for fault in own_faults) >= _LEAST_FAULT_NM:
            piece, part, feature = own_faults[0]
            place = swaths.first_place(piece, part.buffer(1))
            yield Hazard(leg, "lane", name, *place, None, None, feature.source, is_charted=True)
