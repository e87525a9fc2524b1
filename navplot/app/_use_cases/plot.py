"""Draw voyages, or an area, on a chart."""

import datetime
import re
from dataclasses import replace
from typing import Annotated

from navplot._core.diagnostics import no_effect, record_use
from navplot.app._answer import Answer
from navplot.app._declaring import FilesOrTexts, Option, OutputName, Text, argument, options, switch
from navplot.app._flags import was_used
from navplot.app._late import chart, voyage
from navplot.app._options import charting
from navplot.app._options.charting import Geography, parameters_of, parse_scale, scale_latitude
from navplot.app._options.common import Depart, EarthName, Format, NoLandCheck, RouteChoice, read
from navplot.app._options.reading import RouteReading
from navplot.app._options.sea import AirDraught, Charts, Draught, metres
from navplot.app._options.shape import SHAPE_FLAGS, Shape
from navplot.app._options.speeds import speeds_of
from navplot.app._options.times import day_of
from navplot.app._steps.charts import chart_answer, warn_if_spherical
from navplot.errors import InputError

_DEFAULT_OUTPUT = OutputName("navplot-chart.png")
# The world as far as ships go, for a chart of the variation alone.
_NAVIGABLE_WORLD = "70S,180W,78N,180E"
_A_YEAR = re.compile(r"(1[5-9]|20)[0-9]{2}")


@options
class Request:
    """Draw voyages on a chart.

    \b
    Examples:
      navplot plot route.gpx -o chart.pdf --leg-table --paper A3
      navplot plot "49 30N 6W" "40N 60W" --compare -o atlantic.png
      navplot plot 75N,0E 75N,170W --sailing great-circle --projection gnomonic -o arctic.svg
      navplot plot --chart US5MD1MC.000 --draught 2 --paper A4 -o annapolis.pdf
    """

    arguments: Annotated[FilesOrTexts, argument("FILE|POS", "Files, or positions, each perhaps as NAME=POS.")] = ()
    output: Annotated[OutputName, Option("FILE", "PNG, SVG or PDF.", short_flag="-o")] = _DEFAULT_OUTPUT
    projection: charting.ProjectionName = "mercator"
    parameters: charting.Parameters = ()
    area: charting.AreaText = None
    title: charting.Title = None
    compare: Annotated[bool, switch("Add the other sailing.")] = False
    leg_table: Annotated[bool, switch("Put the passage plan on the sheet.")] = False
    speed: Annotated[Text, Option("SPEED", "For the leg table's times.")] = None
    depart: Depart = None
    date: Annotated[Text, Option("DATE", "Or a year, for the variation; by default the departure's.")] = None
    isogonics: Annotated[bool, switch("Draw lines of equal variation, for any --date since 1600.")] = False
    tissot: Annotated[bool, switch("Show the distortion by Tissot's ellipses.")] = False
    prime_meridian: charting.PrimeMeridian = "greenwich"
    scale: charting.Scale = None
    scale_lat: charting.ScaleLat = None
    paper: charting.Paper = None
    dpi: charting.Dpi = 150
    shape: Shape
    no_coast: Annotated[bool, switch("Leave out the land.")] = False
    geography: Geography
    charts: Charts
    draught: Draught = None
    air_draught: AirDraught = None
    no_insets: Annotated[bool, switch("Draw no closer looks where waypoints crowd.")] = False
    no_land_check: NoLandCheck = False
    earth: EarthName = "wgs84"
    format: Format = "text"
    route: RouteChoice = None
    reading: RouteReading


def run(request: Request) -> Answer:
    """Return the chart, and its picture."""
    chart.picture_format(request.output)  # Refuses a wrong suffix before the slow drawing.
    charts, arguments = request.charts.with_those_among(request.arguments)
    request = replace(request, charts=charts, arguments=arguments)
    area = _area(request)
    day = _day(request)
    routes = request.reading.all_routes(request.arguments, request.route)
    on_charts = request.charts.on_charts()
    drawn = chart.plot(
        _voyages(request, routes, day),
        projection=request.projection,
        parameters=parameters_of(request.parameters),
        area=area,
        earth=request.earth,
        title=request.title,
        compare=request.compare,
        leg_table=request.leg_table,
        tissot=request.tissot,
        isogonics=request.isogonics,
        insets=not request.no_insets,
        land_check=not request.no_land_check,
        prime_meridian=request.prime_meridian,
        date=day,
        timezone=request.reading.timezone,
        paper=request.paper,
        scale=read("--scale", parse_scale, request.scale),
        scale_lat=scale_latitude(request.scale_lat, area, routes),
        draught_m=metres("--draught", request.draught),
        air_draught_m=metres("--air-draught", request.air_draught),
        **on_charts,
        **request.geography.layers(coast=not request.no_coast),
    )
    warn_if_spherical(drawn.projection, request.earth)
    _name_unused(request, has_routes=bool(routes))
    return chart_answer(drawn, request.output, request.dpi)


def _area(request: Request) -> Text:
    """Return the area to draw, or None to fit it to the voyages."""
    if request.area or request.arguments or any(request.charts.chart):
        return request.area
    if not request.isogonics:
        raise InputError("give route files or positions to draw, an --area, or a --chart")
    if request.projection == "mercator":
        return _NAVIGABLE_WORLD
    return request.area


def _day(request: Request) -> datetime.date | None:
    """Return the day of --date. A year alone stands for its first day."""
    if request.date and _A_YEAR.fullmatch(request.date.strip()):
        return datetime.date(int(request.date), 1, 1)
    return day_of(request.date, request.reading.date_order)


def _voyages(
    request: Request, routes: "list[voyage.Route]", day: datetime.date | None
) -> "list[voyage.Route | voyage.PassagePlan]":
    """Return the routes as they are sailed; as plans, if a speed or a departure is given."""
    if not routes:
        return []
    at_start = request.reading.at(routes[0].lat[0], routes[0].lon[0])
    depart = at_start.read_moment("--depart", request.depart, day)
    voyages: list[voyage.Route | voyage.PassagePlan] = []
    for route in routes:
        shaping = request.shape.shaping(route)
        if not (request.speed or request.depart):
            voyages.append(shaping.applied_to(route, earth=request.earth))
            continue
        speed_kn = None
        if request.speed:
            speed_kn = speeds_of([request.speed], len(route) - 1, refuse_doubt=False)
        plan = voyage.plan(route, speed_kn=speed_kn, depart=depart, earth=request.earth, shaping=shaping)
        if request.leg_table and plan.departure:
            record_use("--depart")
        voyages.append(plan)
    return voyages


def _name_unused(request: Request, *, has_routes: bool) -> None:
    if not (has_routes and request.leg_table):
        no_effect("--speed", because="it gives the times of a --leg-table")
    if not any(request.charts.chart):
        no_effect("--draught", "--air-draught", because="only a --chart has depths and bridges")
    elif not has_routes or request.no_land_check:
        no_effect("--air-draught", because="no route is checked")
    if not was_used("--depart"):
        no_effect("--depart", because="it gives the times of a --leg-table, or the year of the rose")
    if not has_routes:
        no_effect("--no-land-check", because="there is no route to check")
        no_effect("--no-insets", *SHAPE_FLAGS, because="there is no route")
