"""navplot plan"""

from typing import TYPE_CHECKING, Annotated

from navplot._core.ledger import no_effect
from navplot._core.messages import quote, warn
from navplot.cli import _options as shared
from navplot.cli._arguments import files_and_route
from navplot.cli._declaring import Text, Texts, argument
from navplot.cli._groups import CompassErrors, Geography, RouteReading, Shape
from navplot.cli._planning import Planning
from navplot.errors import InputError, NoAnswerError

if TYPE_CHECKING:
    from navplot.voyage import Comparison, Route


def _comparison(route: "Route", earth: str) -> "Comparison | None":
    from navplot import voyage

    if len(route) != 2:
        return None
    try:
        return voyage.compare(route[0].lat, route[0].lon, route[1].lat, route[1].lon, earth=earth)
    except NoAnswerError as error:
        warn(str(error))
        return None


def _route(files: list[str], typed: "Route | None", reading: RouteReading, route_choice: Text) -> "Route":
    if len(files) == 1 and typed is None:
        return reading.routes(files[0], route_choice, one=True)[0]
    if files or typed is None:
        unknown = f"{quote(files[0])} is not a position; " if files and typed else ""
        raise InputError(
            f"{unknown}give one route file, or two or more positions, each in quotation marks if it has spaces"
        )
    no_effect("--route", "it chooses among the routes of a file")
    return typed


def plan(
    *,
    arguments: Annotated[
        Texts, argument("FILE|POS", "One file, or positions or places, each perhaps as NAME=POS.")
    ] = None,
    planning: Planning,
    shape: Shape,
    errors: CompassErrors,
    geography: Geography,
    route_choice: shared.RouteChoice = None,
    reading: RouteReading,
) -> None:
    """Make a passage plan, and convert route files.

    Reads GPX, RTZ, KML, GeoJSON, NMEA 0183, AIS, lists and several makers' files; - is standard input.

    \b
    Examples:
      navplot plan "Lizard=49 50N 5 12W" "Horta=38 31N 28 36W" --speed 6 --depart 2026-06-01T08:00
      navplot plan 35N,141E 37N,123W --great-circle --limit-lat 45N
      navplot plan route.gpx -o route.rtz
    """
    files, typed = files_and_route(arguments)
    planning.check_targets([*files, errors.deviation])
    route = _route(files, typed, reading, route_choice)
    planning.carry_out(
        route,
        reading,
        errors,
        geography,
        shaping=shape.shaping(route),
        comparison=lambda: _comparison(route, planning.earth),
    )
