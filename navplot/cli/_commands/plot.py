"""navplot plot"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from navplot import notation
from navplot._core.writing import refuse_overwriting
from navplot.cli import _options as shared, _shaping
from navplot.cli._arguments import day_of, files_and_route, parameters_of, parse_scale
from navplot.cli._commands.project import warn_if_spherical
from navplot.cli._options import Text, Texts, flag, option, read
from navplot.cli._results import report
from navplot.errors import InputError
from navplot.reports import chosen_format

if TYPE_CHECKING:
    from navplot.chart import Chart
    from navplot.voyage import Route


def read_voyages(arguments: Texts, output: str, route_choice: Text = None, **reading: Text) -> list["Route"]:
    """Every route of every file, and then the one through the positions."""
    files, own = files_and_route(arguments)
    refuse_overwriting(output, files)
    routes: list[Route] = []
    for file in files:
        from navplot import formats

        options = formats.ReadOptions(**reading)
        found = (
            [formats.read_route(file, options, route=route_choice)]
            if route_choice
            else formats.read_routes(file, options)
        )
        # In a legend, a file's name is better than none.
        routes += [route if route.name or len(files) == 1 else route.with_name(Path(file).stem) for route in found]
    return [*routes, own] if own else routes


def save(drawn: "Chart", output: str, dpi: float, format: str) -> None:
    drawn.save(output, dpi=dpi)
    projection, (width, height) = drawn.projection, drawn.figure.get_size_inches() * 25.4
    result = {"output": output, "projection": projection.name, "earth": projection.earth, "scale": drawn.scale}
    result |= {"scale_lat": drawn.scale_lat, "width_mm": width, "height_mm": height} | vars(drawn.area)
    text = f"Wrote {output}: {projection.name} on {projection.earth}, {drawn.area}, {width:.0f} × {height:.0f} mm."
    report(format, result, [result], [text])


def plot(
    arguments: Annotated[
        Texts, typer.Argument(metavar="FILE|POS", help="Files, or positions, each perhaps as NAME=POS.")
    ] = None,
    output: Annotated[str, option("-o --output", "FILE", "PNG, SVG or PDF.")] = "navplot-chart.png",
    projection: shared.ProjectionName = "mercator",
    parameters: shared.Parameters = None,
    area: shared.AreaText = None,
    title: shared.Title = None,
    compare: Annotated[bool, flag("--compare", "Add the other sailing.")] = False,
    leg_table: Annotated[bool, flag("--leg-table", "Put the passage plan on the sheet.")] = False,
    speed: Annotated[Text, option("--speed", "SPEED", "For the leg table's times.")] = None,
    depart: Annotated[Text, option("--depart", "TIME", "For the leg table's times.")] = None,
    timezone: shared.Timezone = None,
    date: Annotated[Text, option("--date", "DATE", "For the rose's variation; by default the departure's.")] = None,
    tissot: Annotated[bool, flag("--tissot", "Show the distortion by Tissot's ellipses.")] = False,
    prime_meridian: shared.PrimeMeridian = "greenwich",
    scale: shared.Scale = None,
    scale_lat: shared.ScaleLat = None,
    paper: shared.Paper = None,
    dpi: shared.Dpi = 150,
    great_circle: _shaping.GreatCircle = False,
    tolerance: _shaping.Tolerance = None,
    every_lon: _shaping.EveryLon = None,
    every_nm: _shaping.EveryNm = None,
    limit_lat: _shaping.LimitLat = None,
    sailing: _shaping.Sailing = None,
    no_coast: Annotated[bool, flag("--no-coast", "Leave out the land.")] = False,
    no_land_check: shared.NoLandCheck = False,
    earth: shared.EarthName = "wgs84",
    format: shared.Format = "text",
    route_choice: shared.RouteChoice = None,
    encoding: shared.Encoding = None,
    date_order: shared.DateOrder = None,
    decimal: shared.Decimal = None,
    columns: shared.Columns = None,
) -> None:
    """Draw voyages on a chart.

    \b
    Examples:
      navplot plot route.gpx -o chart.pdf --leg-table --paper A3
      navplot plot "49 30N 6W" "40N 60W" --compare -o atlantic.png
      navplot plot 75N,0E 75N,170W --sailing great-circle --projection gnomonic -o arctic.svg
    """
    from navplot import chart, voyage
    from navplot.chart import picture_format

    format = chosen_format(format)
    picture_format(output)
    if not arguments and not area:
        raise InputError("give route files or positions to draw, or an --area")
    reading = {
        "encoding": encoding,
        "date_order": date_order,
        "decimal": decimal,
        "columns": columns,
        "timezone": timezone,
    }
    routes = [
        _shaping.shaped(route, earth, sailing, great_circle, limit_lat, tolerance, every_lon, every_nm)
        for route in read_voyages(arguments, output, route_choice, **reading)
    ]
    speed_kn = read("--speed", notation.parse_speed, speed)
    leaves = read("--depart", lambda text: notation.parse_time(text, timezone=timezone, date_order=date_order), depart)
    drawn = chart.plot(
        [
            voyage.plan(route, speed_kn=speed_kn, depart=leaves, earth=earth) if speed or depart else route
            for route in routes
        ],
        projection=projection,
        parameters=parameters_of(parameters),
        area=area,
        earth=earth,
        title=title,
        compare=compare,
        leg_table=leg_table,
        tissot=tissot,
        coast=not no_coast,
        land_check=not no_land_check,
        prime_meridian=prime_meridian,
        date=day_of(date),
        timezone=timezone,
        paper=paper,
        scale=read("--scale", parse_scale, scale),
        scale_lat=read("--scale-lat", notation.parse_latitude, scale_lat),
    )
    warn_if_spherical(drawn.projection, earth)
    save(drawn, output, dpi, format)
