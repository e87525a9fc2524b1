"""Measure a polygon of rhumb lines."""

from typing import Annotated

from navplot import reports, rhumb
from navplot._core.diagnostics import warn
from navplot.app._answer import Answer
from navplot.app._declaring import FilesOrTexts, argument, options
from navplot.app._late import voyage
from navplot.app._options.common import EarthName, Format, RouteChoice
from navplot.app._options.reading import RouteReading
from navplot.errors import InputError


@options
class Request:
    """Give the area and perimeter of a polygon of rhumb lines.

    \b
    Examples:
      navplot area "32 18N 64 47W" "25 46N 80 08W" "18 28N 66 07W"
      navplot area zone.geojson
    """

    corners: Annotated[FilesOrTexts, argument("FILE|POS", "The corners in order, or a route file.")] = ()
    route: RouteChoice = None
    earth: EarthName = "wgs84"
    format: Format = "text"


def run(request: Request) -> Answer:
    """Return the polygon whose corners are typed, or are the waypoints of a file's route."""
    routes = RouteReading().all_routes(request.corners, request.route)
    if not routes:
        raise InputError("give the corners, or one file")
    if len(routes) > 1:
        raise InputError("give the corners, or one file; --route chooses among its routes")
    (outline,) = routes
    polygon = rhumb.polygon(outline.lat, outline.lon, earth=request.earth)
    if voyage.columns_of(outline).has("great_circle"):
        warn("the great-circle legs are taken as rhumb lines")
    if rhumb.crosses_itself(outline.lat, outline.lon):
        warn("the outline crosses itself, so its loops count against each other; check the order of the corners")
    return Answer(polygon, reports.polygon_report(polygon))
