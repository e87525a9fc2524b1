"""Measure a polygon of rhumb lines."""

from dataclasses import replace
from typing import Annotated

from navplot import reports, rhumb
from navplot._core.diagnostics import warn
from navplot.app._answer import Answer
from navplot.app._declaring import FilesOrTexts, argument, options
from navplot.app._late import formats, voyage
from navplot.app._options.common import EarthName, Format, RouteChoice
from navplot.app._options.positions import files_and_route
from navplot.app._options.reading import route_choice_has_no_file
from navplot.errors import InputError


@options
class Request:
    """Give the area and perimeter of a polygon of rhumb lines.

    \b
    Examples:
      navplot area "32 18N 64 47W" "25 46N 80 08W" "18 28N 66 07W"
      navplot area zone.geojson
    """

    corners: Annotated[
        FilesOrTexts, argument("FILE|POS", "The corners in order, or a file with a polygon or a route.")
    ] = ()
    route: RouteChoice = None
    earth: EarthName = "wgs84"
    format: Format = "text"


def _rings(request: Request) -> "tuple[voyage.Route, list[formats.Ring]]":
    """Return the outline that is typed or is in the file, and all the rings of its area."""
    files, typed = files_and_route(request.corners)
    if typed and not files:
        route_choice_has_no_file()
        return typed, [formats.Ring(typed.lat, typed.lon, is_hole=False)]
    if typed or len(files) != 1:
        raise InputError("give the corners, or one file")
    return formats.read_area(files[0], route=request.route)


def _measured(rings: "list[formats.Ring]", earth: str) -> rhumb.Polygon:
    """Return the size of an area: that of its parts less its holes. The perimeter is that of all its rings."""
    polygons = [rhumb.polygon(ring.lat, ring.lon, earth=earth) for ring in rings]
    signs = [-1 if ring.is_hole else 1 for ring in rings]
    return replace(
        polygons[0],
        area_nm2=sum(sign * polygon.area_nm2 for sign, polygon in zip(signs, polygons, strict=True)),
        area_km2=sum(sign * polygon.area_km2 for sign, polygon in zip(signs, polygons, strict=True)),
        perimeter_nm=sum(polygon.perimeter_nm for polygon in polygons),
    )


def run(request: Request) -> Answer:
    """Return the polygon whose corners are typed, or that a file has as a polygon or a route."""
    outline, rings = _rings(request)
    polygon = _measured(rings, request.earth)
    if voyage.columns_of(outline).has("great_circle"):
        warn("the great-circle legs are taken as rhumb lines")
    if any(rhumb.crosses_itself(ring.lat, ring.lon) for ring in rings):
        warn("the outline crosses itself, so its loops count against each other; check the order of the corners")
    return Answer(polygon, reports.polygon_report(polygon))
