"""Make a passage plan of a file or of typed positions, or time a bare distance."""

import re
from typing import Annotated

from navplot._core.diagnostics import no_effect
from navplot._core.input_file import InputFile
from navplot._core.messages import quote
from navplot.app._answer import Answer
from navplot.app._declaring import FilesOrTexts, Option, Text, argument, declared_in, options
from navplot.app._flags import was_used
from navplot.app._late import voyage
from navplot.app._options.common import read
from navplot.app._options.positions import files_and_route
from navplot.app._options.reading import route_choice_has_no_file
from navplot.app._options.times import day_of
from navplot.app._steps.planning import Planning, planned
from navplot.app._steps.timing import timed
from navplot.errors import InputError
from navplot.notation import parse_distance

_A_DISTANCE = re.compile(r"(?i)[0-9][0-9.]* ?(nm|miles|km)?")
_OF_A_DISTANCE = ("--speed", "--depart", "--arrive", "--format")


@options
class Request:
    """Make a passage plan, and convert route files.

    Reads GPX, RTZ, S-421, KML, GeoJSON, NMEA 0183 and 2000, AIS, Signal K, FIT, lists and more; - is standard input.

    \b
    Examples:
      navplot plan "Lizard=49 50N 5 12W" "Horta=38 31N 28 36W" --speed 6 --depart 2026-06-01T08:00
      navplot plan 35N,141E 37N,123W --great-circle --limit-lat 45N
      navplot plan route.gpx -o route.rtz
      navplot plan route.rtz --depart 2026-06-01T08:00 --timezone local -o plan.pdf
      navplot plan route.gpx --chart ENC_ROOT --draught 3 --air-draught 15 --xtd 0.05
      navplot plan --distance 4245 --speed 13.6 --depart 2026-07-23T13:30
    """

    arguments: Annotated[
        FilesOrTexts, argument("FILE|POS", "One file, or positions or places, each perhaps as NAME=POS.")
    ] = ()
    distance: Annotated[Text, Option("DISTANCE", "In place of a route, for the times alone.")] = None
    planning: Planning


def run(request: Request) -> Answer:
    """Return the plan of the route, or the times of the distance that is given in its place."""
    distance = _distance_alone(request)
    if distance:
        return _bare_distance(distance, request.planning)
    no_effect("--distance", because="the route has its own length")
    asked = request.planning
    charts, arguments = asked.charts.with_those_among(request.arguments)
    files, typed_route = files_and_route(arguments)
    asked.written_format()  # Refuses a wrong name before a long file is read.
    route = _the_route(files, typed_route, asked)
    shaping = asked.shape.shaping(route)
    if asked.limits.reverse:
        route = route.reversed()
    return planned(route, asked, asked.vessel.restrictions(), charts.on_charts(), shaping=shaping)


def _distance_alone(request: Request) -> Text:
    """Return the distance that stands in for a route: that of --distance, or a lone argument like 4245."""
    if not request.arguments:
        return request.distance
    first, *others = request.arguments
    if isinstance(first, str) and _A_DISTANCE.fullmatch(first) and not others and not request.distance:
        return first
    return None


def _the_route(files: list[InputFile], typed_route: "voyage.Route | None", asked: Planning) -> "voyage.Route":
    """Return the route to plan: the typed positions, or the chosen route of the one file."""
    remedy = "give one route file, or two or more positions, each in quotation marks if it has spaces"
    if files and typed_route:
        raise InputError(f"{quote(files[0].name)} is not a position; {remedy}")
    if typed_route:
        route_choice_has_no_file()
        return typed_route
    if len(files) != 1:
        raise InputError(remedy)
    return asked.reading.one_route(files[0], asked.route)


def _bare_distance(distance: str, asked: Planning) -> Answer:
    """Answer with the timing of a distance that has no route, and name the options that would need one."""
    schedule = asked.schedule
    day = day_of(asked.errors.date, asked.reading.date_order)
    if len(schedule.speed) > 1:
        raise InputError("a distance has one speed; give --speed once")
    timing, report = timed(
        read("--distance", parse_distance, distance),
        asked.reading,
        speed=schedule.speed[0] if schedule.speed else None,
        depart=schedule.depart,
        arrive=schedule.arrive,
        arrival_zone=schedule.arrival_timezone,
        day=day,
    )
    for declared in declared_in(Planning):
        if declared.flag not in _OF_A_DISTANCE and not was_used(declared.flag):
            no_effect(declared.flag, because="there is only a distance, and no route")
    return Answer(timing, report)
