"""Find a way by sea between places, and make its passage plan."""

from typing import Annotated

from navplot._core.diagnostics import remark
from navplot._core.input_file import InputFile
from navplot.app._answer import Answer
from navplot.app._declaring import FilesOrTexts, argument, options
from navplot.app._late import routing
from navplot.app._options.positions import stops_of
from navplot.app._options.reading import route_choice_has_no_file
from navplot.app._options.sea import Way
from navplot.app._steps.planning import Planning, planned


@options
class Request:
    """Find a way by sea between places, and make its passage plan.

    \b
    Examples:
      navplot route Rotterdam Singapore --speed 14 --plot voyage.pdf
      navplot route Genoa Mumbai --avoid suez -o cape.rtz
      navplot route Cowes "50 43N 1 59W" --offing 0.5
      navplot route Ardrishaig Oban --draught 1.8 --speed 5 --stay crinan=2h
      navplot route 38.978,-76.476 38.929,-76.44 --chart ENC_ROOT --draught 3 --air-draught 15
    """

    arguments: Annotated[FilesOrTexts, argument("POS|FILE", "Two or more places or positions, or a file of them.")] = ()
    way: Way
    planning: Planning


def run(request: Request) -> Answer:
    """Return the plan of a way by sea through the stops."""
    asked = request.planning
    asked.written_format()  # Refuses a wrong name before the search.
    charts, arguments = asked.charts.with_those_among(request.arguments)
    if not any(isinstance(given, InputFile) for given in arguments):
        route_choice_has_no_file()
    stops = stops_of(arguments, lambda file: asked.reading.one_route(file, asked.route))
    if asked.limits.reverse:
        stops.reverse()
    restrictions = asked.vessel.restrictions()
    on_charts = charts.on_charts()
    sea_route = routing.sea_route(
        stops,
        through=request.way.passages(),
        offing_nm=request.way.offing_nm(),
        shaping=asked.shape.shaping(),
        earth=asked.earth,
        xtd_nm=asked.limits.widest_xtd_nm() if on_charts["charts"] else 0.0,
        **restrictions,
        **on_charts,
    )
    remark(sea_route.route.note)
    return planned(sea_route.route, asked, restrictions, on_charts, sea_route=sea_route)
