"""The water that a route needs, by the vessel and by the safety depths in its file."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from navplot._core.arrays import none_if_nan
from navplot.voyage._route.route import Route, columns_of

if TYPE_CHECKING:
    from navplot.waters import Needs, Vessel


def safety_depths(route: Route, vessel: "Vessel") -> list[float | None]:
    """Return each leg's own safety depth. Its safety contour stands in for that if nothing else tells her draught."""
    columns = columns_of(route)
    depths = map(none_if_nan, columns.safety_depth_m[1:])
    contours = map(none_if_nan, columns.safety_contour_m[1:])
    return [depth or (None if vessel.draught_m else contour) for depth, contour in zip(depths, contours, strict=True)]


def greatest_needs(routes: Iterable[Route], vessel: "Vessel", clearance_m: float | None) -> "Needs":
    """Return the needs of the leg that wants most water, so that a picture shows as safe only what is so for all."""
    from navplot.waters import needs_of

    depths = {depth_m for route in routes if not route.is_track for depth_m in safety_depths(route, vessel)}
    needs = [needs_of(vessel, clearance_m, depth_m) for depth_m in depths or [None]]
    return max(needs, key=lambda own: own.depth_m)
