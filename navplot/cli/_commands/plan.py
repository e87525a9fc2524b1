"""navplot plan"""

import sys
from typing import TYPE_CHECKING, Annotated

from navplot._core.ledger import no_effect
from navplot._core.messages import quote, warn
from navplot._core.writing import refuse_overwriting
from navplot.cli import _console, _options as shared
from navplot.cli._arguments import day_of, files_and_route, speeds_of, stays_of
from navplot.cli._declaring import Text, Texts, argument, flag, option
from navplot.cli._groups import CompassErrors, RouteReading, Shape
from navplot.cli._results import show
from navplot.errors import InputError, NoAnswerError
from navplot.reports import chosen_format, plan_report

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
    arguments: Annotated[Texts, argument("FILE|POS", "One file, or positions, each perhaps as NAME=POS.")] = None,
    speed: Annotated[Texts, option("--speed", "SPEED", "For the route, or a list with one for each leg.")] = None,
    depart: shared.Depart = None,
    arrive: Annotated[
        Text, option("--arrive", "TIME", "Finds the speed needed, or with --speed the departure.")
    ] = None,
    stay: Annotated[Texts, option("--stay", "WAYPOINT=TIME", "A wait, by name or number: Horta=2d.")] = None,
    shape: Shape,
    magnetic: Annotated[bool, flag("--magnetic", "Add magnetic courses; the same as --variation auto.")] = False,
    errors: CompassErrors,
    output: Annotated[
        Text, option("-o --output", "FILE", "Write the route: .gpx .rtz .kml .geojson .csv .xlsx .nmea")
    ] = None,
    output_format: Annotated[
        Text, option("--output-format", "KIND", "Overrides the suffix; rtz-1.0 for older ECDIS.")
    ] = None,
    plot: shared.PlotFile = None,
    legs: Annotated[bool, flag("--legs", "List every leg of a recorded track.")] = False,
    no_land_check: shared.NoLandCheck = False,
    earth: shared.EarthName = "wgs84",
    format: shared.Format = "text",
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
    from navplot import formats, voyage

    format, (files, typed) = chosen_format(format), files_and_route(arguments)
    for target in filter(None, (output, plot)):
        refuse_overwriting(target, [*files, errors.deviation])
    if output or output_format:
        output_format = formats.format_for(output, output_format)
    route, day = _route(files, typed, reading, route_choice), day_of(errors.date, reading.date_order)
    passage = voyage.plan(
        route,
        speed_kn=speeds_of(speed, len(route) - 1),
        depart=reading.moment("--depart", depart, day),
        arrive=reading.moment("--arrive", arrive, day),
        stays=stays_of(stay, route),
        earth=earth,
        shaping=shape.shaping(route),
    )

    if errors.variation and not errors.is_auto:
        no_effect("--magnetic", "--variation gives the variation")
    errors.variation = errors.variation or ("auto" if magnetic else None)
    compass = errors.compass(dated=bool(passage.departure) and day is None, date_order=reading.date_order)
    crossings = None if no_land_check else [vars(found) for found in voyage.warn_of_land(passage.route, passage.earth)]
    if plot:
        from navplot import chart

        rose_day = day or (compass.date if compass else None)
        chart.plot(passage, land_check=not no_land_check, date=rose_day, timezone=reading.timezone).save(plot)
        _console.note(f"Wrote {plot}")
    if output_format and output in (None, "-"):
        no_effect(
            "--format --legs --magnetic --variation --deviation", "the route takes the plan's place in the output"
        )
        if not passage.arrival and len(passage.route) == len(route):
            no_effect("--earth", "a route file holds no distances")
        formats.write_route(passage.route, sys.stdout.buffer, format=output_format)
        return
    if output:
        formats.write_route(passage.route, output, format=output_format)
        _console.note(f"Wrote {output}")

    if not route.is_track:
        no_effect("--legs", "every leg of a planned route is listed anyway")
    elif format == "text" and not legs:
        no_effect("--magnetic --variation --deviation", "a track's summary has no courses; --legs lists them")
        compass = None
    printed = plan_report(
        passage,
        timezone=reading.timezone,
        compass=compass,
        date=day,
        comparison=_comparison(route, earth),
        every_leg=legs,
        extra={"land_crossings": crossings},
    )
    show(printed, format)
