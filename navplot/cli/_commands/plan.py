"""navplot plan"""

import datetime
import re
import sys
from typing import TYPE_CHECKING, Annotated, Any

import typer

from navplot import notation
from navplot._core.messages import quote, warn
from navplot._core.writing import refuse_overwriting
from navplot.cli import _console, _options as shared, _shaping
from navplot.cli._arguments import compass_of, files_and_route, variation_day
from navplot.cli._options import Text, Texts, flag, option, read
from navplot.cli._results import show
from navplot.errors import InputError, NoAnswerError
from navplot.reports import chosen_format, plan_report

if TYPE_CHECKING:
    from navplot.voyage import Comparison, Route


def _speeds(texts: Texts, legs: int) -> list[float] | None:
    """One speed, or one for each leg: repeated, or in a list like 6,6.5,7."""
    parts = []
    for text in texts or []:
        if re.fullmatch(r"\s*[0-9]+,[0-9]+\s*", text) and legs == 2 and len(texts or []) == 1:
            raise InputError(f"--speed: {quote(text)} may be one speed or two; use a decimal point, or repeat --speed")
        one = re.fullmatch(r"\s*[0-9]+,[0-9]+[^0-9,]*", text)
        parts += [text] if one else text.split(";" if ";" in text else ",")
    return [read("--speed", notation.parse_speed, part) for part in parts] or None


def _stays(texts: Texts, route: "Route") -> dict[str | int, datetime.timedelta]:
    from navplot.voyage import columns_of

    stays: dict[str | int, datetime.timedelta] = {}
    for text in texts or []:
        where, equals, duration = (part.strip() for part in text.rpartition("="))
        if not equals:
            raise InputError(f"--stay: write {quote(text)} as a waypoint's name or number and a time, like Horta=2d")
        numbered = where.isdecimal() and where not in columns_of(route).names.values() and 0 < int(where) <= len(route)
        stays[int(where) - 1 if numbered else where] = read("--stay", notation.parse_duration, duration)
    return stays


def _comparison(route: "Route", earth: str) -> "Comparison | None":
    from navplot import voyage

    if len(route) != 2:
        return None
    try:
        return voyage.compare(route[0].lat, route[0].lon, route[1].lat, route[1].lon, earth=earth)
    except NoAnswerError as error:
        warn(str(error))
        return None


def plan(
    arguments: Annotated[
        Texts, typer.Argument(metavar="FILE|POS", help="One file, or positions, each perhaps as NAME=POS.")
    ] = None,
    speed: Annotated[Texts, option("--speed", "SPEED", "For the route, or a list with one for each leg.")] = None,
    depart: Annotated[Text, option("--depart", "TIME", "Like 2026-06-01T08:00.")] = None,
    arrive: Annotated[
        Text, option("--arrive", "TIME", "Finds the speed needed, or with --speed the departure.")
    ] = None,
    stay: Annotated[Texts, option("--stay", "WAYPOINT=TIME", "A wait, by name or number: Horta=2d.")] = None,
    timezone: shared.Timezone = None,
    great_circle: _shaping.GreatCircle = False,
    tolerance: _shaping.Tolerance = None,
    every_lon: _shaping.EveryLon = None,
    every_nm: _shaping.EveryNm = None,
    limit_lat: _shaping.LimitLat = None,
    sailing: _shaping.Sailing = None,
    magnetic: Annotated[bool, flag("--magnetic", "Add magnetic courses; the same as --variation auto.")] = False,
    variation: shared.Variation = None,
    deviation: shared.Deviation = None,
    date: shared.Date = None,
    output: Annotated[
        Text, option("-o --output", "FILE", "Write the route: .gpx .rtz .kml .geojson .csv .xlsx")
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
    encoding: shared.Encoding = None,
    date_order: shared.DateOrder = None,
    decimal: shared.Decimal = None,
    columns: shared.Columns = None,
) -> None:
    """Make a passage plan, and convert route files.

    Reads GPX, RTZ, KML, GeoJSON, NMEA 0183, Transas rt3 and waypoint lists; - is standard input.

    \b
    Examples:
      navplot plan "Lizard=49 50N 5 12W" "Horta=38 31N 28 36W" --speed 6 --depart 2026-06-01T08:00
      navplot plan 35N,141E 37N,123W --great-circle --limit-lat 45N
      navplot plan route.gpx -o route.rtz
    """
    from navplot import formats, voyage
    from navplot.formats import format_for
    from navplot.voyage import warn_of_land

    format, (files, route) = chosen_format(format), files_and_route(arguments)
    for target in filter(None, (output, plot)):
        refuse_overwriting(target, [*files, deviation])
    if output or output_format:
        output_format = format_for(output, output_format)
    if len(files) == 1 and route is None:
        options = formats.ReadOptions(
            encoding=encoding, date_order=date_order, decimal=decimal, columns=columns, timezone=timezone
        )
        route = formats.read_route(files[0], options, route=route_choice)
    elif files or route is None:
        unknown = f"{quote(files[0])} is not a position; " if files and route else ""
        raise InputError(
            f"{unknown}give one route file, or two or more positions, each in quotation marks if it has spaces"
        )

    schedule: dict[str, Any] = {"speed_kn": _speeds(speed, len(route) - 1), "stays": _stays(stay, route)}
    times = {
        name: read(f"--{name}", lambda text: notation.parse_time(text, timezone=timezone, date_order=date_order), text)
        for name, text in (("depart", depart), ("arrive", arrive))
    }
    planned = _shaping.shaped(route, earth, sailing, great_circle, limit_lat, tolerance, every_lon, every_nm)
    if len(planned) != len(route):
        # Speeds and stays were given for the user's own waypoints, so they go in before more are added.
        timed = voyage.plan(route, **schedule, earth=earth).route
        planned = _shaping.shaped(timed, earth, sailing, great_circle, limit_lat, tolerance, every_lon, every_nm)
        schedule = {"speed_kn": [point.speed_kn for point in planned][1:] if speed else None}
    passage = voyage.plan(planned, **schedule, depart=times["depart"], arrive=times["arrive"], earth=earth)

    compass = compass_of(variation or ("auto" if magnetic else None), deviation)
    day = variation_day(date, compass, dated=bool(passage.departure))
    crossings = None if no_land_check else [vars(found) for found in warn_of_land(passage.route, passage.earth)]
    if plot:
        from navplot import chart

        chart.plot(passage, land_check=not no_land_check, date=day, timezone=timezone).save(plot)
        _console.note(f"Wrote {plot}")
    if output_format:
        formats.write_route(
            passage.route, sys.stdout.buffer if output in (None, "-") else str(output), format=output_format
        )
        if output in (None, "-"):
            return
        _console.note(f"Wrote {output}")
    printed = plan_report(
        passage,
        timezone=timezone,
        compass=compass,
        date=day,
        comparison=_comparison(route, earth),
        every_leg=legs,
        extra={"land_crossings": crossings},
    )
    show(printed, format)
