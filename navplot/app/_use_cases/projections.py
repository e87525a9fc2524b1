"""List the projections, or rank them for an area."""

from typing import Annotated

from navplot import reports
from navplot._core.diagnostics import no_effect
from navplot.app._answer import Answer
from navplot.app._declaring import Option, Text, options
from navplot.app._late import projections
from navplot.app._options.charting import AreaText
from navplot.app._options.common import EarthName, Format
from navplot.errors import InputError


@options
class Request:
    """List the projections, or rank them for an area.

    \b
    Examples:
      navplot projections
      navplot projections --area 36N,80W,70N,0E --by angle
    """

    area: AreaText = None
    by: Annotated[Text, Option("MEASURE", "Rank by the worst error of distance (default), area or angle.")] = None
    earth: EarthName = "wgs84"
    format: Format = "text"


def run(request: Request) -> Answer:
    """Return the projections by name, or their ratings over the area."""
    if request.area is None:
        if request.by:
            raise InputError("--by ranks the projections for an area; give --area")
        no_effect("--earth", because="it is for ranking the projections over an --area")
        return Answer(projections.NETS, reports.projections_report())
    area = projections.Area.parse(request.area)
    measure = request.by or "distance"
    ratings = projections.rank(area, by=measure, earth=request.earth)
    return Answer(ratings, reports.ranking_report(ratings, area, by=measure))
