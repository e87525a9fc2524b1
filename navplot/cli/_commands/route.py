"""navplot route"""

import os
from typing import Annotated, Any

from navplot import notation
from navplot._core.ledger import no_effect
from navplot.cli import _console
from navplot.cli._arguments import stop_of
from navplot.cli._declaring import Text, Texts, argument, option
from navplot.cli._groups import CompassErrors, Geography, RouteReading, Shape
from navplot.cli._options import RouteChoice, read
from navplot.cli._planning import Planning

_CAUTION = "This route knows nothing of dangers, depths or traffic schemes; check it on a chart."


def route(
    *,
    arguments: Annotated[Texts, argument("POS|FILE", "Two or more places or positions, or a file of them.")] = None,
    avoid: Annotated[Texts, option("--avoid", "NAME", "A canal or a strait, like suez, kiel or malacca.")] = None,
    offing: Annotated[Text, option("--offing", "DISTANCE", "How far to keep from the land; by default 3 NM.")] = None,
    planning: Planning,
    shape: Shape,
    errors: CompassErrors,
    geography: Geography,
    route_choice: RouteChoice = None,
    reading: RouteReading,
) -> None:
    """Find a way by sea between places, and make its passage plan.

    \b
    Examples:
      navplot route Rotterdam Singapore --speed 14 --plot voyage.pdf
      navplot route Genoa Mumbai --avoid suez -o cape.rtz
      navplot route Cowes "50 43N 1 59W" --offing 0.5
    """
    from navplot import routing

    files = [given for given in arguments or () if given == "-" or os.path.isfile(given)]
    planning.check_targets([*files, errors.deviation])
    stops: list[Any] = []
    for given in arguments or ():
        stops += (
            reading.routes(given, route_choice, one=True)[0] if given in files else [stop_of(given, len(stops) + 1)]
        )
    if not files:
        no_effect("--route", "it chooses among the routes of a file")
    if planning.limits.reverse:
        stops, planning.limits.reverse = stops[::-1], False
    offing_nm = read("--offing", notation.parse_distance, offing or "3")
    found = routing.sea_route(
        stops, avoid=avoid or (), offing_nm=offing_nm, shaping=shape.shaping(), earth=planning.earth
    )
    _console.note(_CAUTION)
    extra = {"passages": found.passages, "places": [vars(place) for place in found.places]}
    planning.carry_out(found.route, reading, errors, geography, extra=extra)
