"""Find a way by sea between places, and make its passage plan."""

from typing import Annotated

from navplot import notation
from navplot._core.diagnostics import remark
from navplot._core.input_file import InputFile
from navplot.app._answer import Answer
from navplot.app._declaring import FilesOrTexts, Option, Text, Texts, argument, options
from navplot.app._late import geodata, routing, voyage
from navplot.app._options.common import read
from navplot.app._options.positions import stop_of
from navplot.app._options.reading import route_choice_has_no_file
from navplot.app._steps.planning import Planning, planned

_CAUTION = "This route knows nothing of dangers, depths or traffic schemes; check it on a chart."


@options
class Request:
    """Find a way by sea between places, and make its passage plan.

    \b
    Examples:
      navplot route Rotterdam Singapore --speed 14 --plot voyage.pdf
      navplot route Genoa Mumbai --avoid suez -o cape.rtz
      navplot route Cowes "50 43N 1 59W" --offing 0.5
    """

    arguments: Annotated[FilesOrTexts, argument("POS|FILE", "Two or more places or positions, or a file of them.")] = ()
    avoid: Annotated[Texts, Option("NAME", "A canal or a strait, like suez, kiel or malacca.")] = ()
    offing: Annotated[Text, Option("DISTANCE", "How far to keep from the land; by default 3 NM.")] = None
    planning: Planning


def run(request: Request) -> Answer:
    """Return the plan of a way by sea through the stops."""
    asked = request.planning
    asked.written_format()  # Refuses a wrong name before the search.
    stops = _stops(request)
    if asked.limits.reverse:
        stops.reverse()
    sea_route = routing.sea_route(
        stops,
        avoid=request.avoid,
        offing_nm=read("--offing", notation.parse_distance, request.offing or "3"),
        shaping=asked.shape.shaping(),
        earth=asked.earth,
    )
    remark(_CAUTION)
    return planned(sea_route.route, asked, sea_route=sea_route)


def _stops(request: Request) -> "list[voyage.Waypoint | geodata.Place]":
    """Return the places to call at, in order. A file gives all the waypoints of its route."""
    asked = request.planning
    if not any(isinstance(given, InputFile) for given in request.arguments):
        route_choice_has_no_file()
    stops: list[voyage.Waypoint | geodata.Place] = []
    for given in request.arguments:
        if isinstance(given, InputFile):
            stops.extend(asked.reading.one_route(given, asked.route))
        else:
            stops.append(stop_of(given, len(stops) + 1))
    return stops
