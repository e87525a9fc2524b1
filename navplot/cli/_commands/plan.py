"""navplot plan"""

import os
import re
from typing import TYPE_CHECKING, Annotated

from navplot._core.ledger import no_effect
from navplot._core.messages import quote, warn
from navplot.cli import _options as shared
from navplot.cli._arguments import day_of, files_and_route
from navplot.cli._declaring import Text, Texts, argument, declared, option
from navplot.cli._groups import CompassErrors, Geography, RouteReading, Shape
from navplot.cli._options import read
from navplot.cli._planning import Planning
from navplot.cli._results import show
from navplot.cli._timing import timed
from navplot.errors import InputError, NoAnswerError
from navplot.notation import parse_distance

if TYPE_CHECKING:
    from navplot.voyage import Comparison, Route

_OF_A_DISTANCE = ("--distance", "--speed", "--depart", "--arrive", "--format")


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


def _is_a_distance(text: str) -> bool:
    return bool(re.fullmatch(r"(?i)[0-9][0-9.]* ?(nm|miles|km)?", text)) and not os.path.exists(text)


def _bare_distance(distance: str, planning: Planning, reading: RouteReading, errors: CompassErrors) -> None:
    times, day = planning.schedule, day_of(errors.date, reading.date_order)
    of_a_route = (found.names[-1] for found in declared(plan) if found.names)
    no_effect(
        " ".join(name for name in of_a_route if name not in _OF_A_DISTANCE), "there is only a distance, and no route"
    )
    if len(times.speed or ()) > 1:
        raise InputError("a distance has one speed; give --speed once")
    given = times.speed[0] if times.speed else None, times.depart, times.arrive, reading, times.arrival_timezone, day
    show(timed(read("--distance", parse_distance, distance), *given), planning.format)


def plan(
    *,
    arguments: Annotated[
        Texts, argument("FILE|POS", "One file, or positions or places, each perhaps as NAME=POS.")
    ] = None,
    distance: Annotated[Text, option("--distance", "DISTANCE", "In place of a route, for the times alone.")] = None,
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
      navplot plan route.rtz --depart 2026-06-01T08:00 --timezone local -o plan.pdf
      navplot plan --distance 4245 --speed 13.6 --depart 2026-07-23T13:30
    """
    if not distance and arguments and len(arguments) == 1 and _is_a_distance(arguments[0]):
        distance, arguments = arguments[0], None
    if distance and not arguments:
        _bare_distance(distance, planning, reading, errors)
        return
    no_effect("--distance", "the route has its own length")
    files, typed = files_and_route(arguments)
    planning.check_targets([*files, errors.deviation])
    route = _route(files, typed, reading, route_choice)
    planning.carry_out(
        route,
        reading,
        errors,
        geography,
        shaping=shape.shaping(route),
        comparison=lambda route: _comparison(route, planning.earth),
    )
