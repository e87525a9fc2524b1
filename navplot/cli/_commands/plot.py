"""navplot plot"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from navplot import notation
from navplot._core.ledger import heed, no_effect
from navplot._core.writing import refuse_overwriting
from navplot.cli import _options as shared
from navplot.cli._arguments import day_of, files_and_route, parameters_of, parse_scale, speeds_of
from navplot.cli._commands.project import warn_if_spherical
from navplot.cli._declaring import Text, Texts, argument, flag, option
from navplot.cli._groups import Geography, RouteReading, Shape
from navplot.cli._options import read
from navplot.cli._results import report
from navplot.errors import InputError
from navplot.reports import chosen_format

if TYPE_CHECKING:
    from navplot.chart import Chart
    from navplot.voyage import Route


def read_voyages(arguments: Texts, output: str, reading: RouteReading, route_choice: Text = None) -> list["Route"]:
    """Every route of every file, and then the one through the positions."""
    files, own = files_and_route(arguments)
    refuse_overwriting(output, files)
    routes: list[Route] = []
    if not files:
        no_effect("--route", "it chooses among the routes of a file")
    for file in files:
        found = reading.routes(file, route_choice)
        # In a legend, a file's name is better than none.
        routes += [route if route.name or len(files) == 1 else route.with_name(Path(file).stem) for route in found]
    return [*routes, own] if own else routes


def scale_latitude(text: Text, area: Text, routes: list["Route"]) -> float | None:
    """Without N or S it is in the chart's hemisphere."""
    from navplot.projections import Area

    lats = [end for route in routes for end in (route.lat.min(), route.lat.max())]
    if text and area:
        shown = Area.parse(area)
        lats = [shown.south, shown.north]
    return read("--scale-lat", lambda text: notation.parse_latitude_near(text, lats), text)


def save(drawn: "Chart", output: str, dpi: float, format: str) -> None:
    drawn.save(output, dpi=dpi)
    if not output.lower().endswith(".png"):
        no_effect("--dpi", "only a PNG has dots")
    projection, (width, height) = drawn.projection, drawn.figure.get_size_inches() * 25.4
    result = {"output": output, "projection": projection.name, "earth": projection.earth, "scale": drawn.scale}
    result |= {"scale_lat": drawn.scale_lat, "width_mm": width, "height_mm": height} | vars(drawn.area)
    text = f"Wrote {output}: {projection.name} on {projection.earth}, {drawn.area}, {width:.0f} × {height:.0f} mm."
    report(format, result, [result], [text])


def plot(
    *,
    arguments: Annotated[Texts, argument("FILE|POS", "Files, or positions, each perhaps as NAME=POS.")] = None,
    output: Annotated[str, option("-o --output", "FILE", "PNG, SVG or PDF.")] = "navplot-chart.png",
    projection: shared.ProjectionName = "mercator",
    parameters: shared.Parameters = None,
    area: shared.AreaText = None,
    title: shared.Title = None,
    compare: Annotated[bool, flag("--compare", "Add the other sailing.")] = False,
    leg_table: Annotated[bool, flag("--leg-table", "Put the passage plan on the sheet.")] = False,
    speed: Annotated[Text, option("--speed", "SPEED", "For the leg table's times.")] = None,
    depart: shared.Depart = None,
    date: Annotated[Text, option("--date", "DATE", "Or a year, for the variation; by default the departure's.")] = None,
    isogonics: Annotated[
        bool, flag("--isogonics", "Draw lines of equal variation, for any --date since 1600.")
    ] = False,
    tissot: Annotated[bool, flag("--tissot", "Show the distortion by Tissot's ellipses.")] = False,
    prime_meridian: shared.PrimeMeridian = "greenwich",
    scale: shared.Scale = None,
    scale_lat: shared.ScaleLat = None,
    paper: shared.Paper = None,
    dpi: shared.Dpi = 150,
    shape: Shape,
    no_coast: Annotated[bool, flag("--no-coast", "Leave out the land.")] = False,
    geography: Geography,
    no_insets: Annotated[bool, flag("--no-insets", "Draw no closer looks where waypoints crowd.")] = False,
    no_land_check: shared.NoLandCheck = False,
    earth: shared.EarthName = "wgs84",
    format: shared.Format = "text",
    route_choice: shared.RouteChoice = None,
    reading: RouteReading,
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
    if not arguments and not area and not isogonics:
        raise InputError("give route files or positions to draw, or an --area")
    if isogonics and not arguments and projection == "mercator":
        area = area or "70S,180W,78N,180E"
    day = day_of(date, reading.date_order, years=True)
    routes, voyages = read_voyages(arguments, output, reading, route_choice), list[Any]()
    leaves = reading.at(routes[0].lat[0], routes[0].lon[0]).moment("--depart", depart, day) if routes else None
    no_effect("--speed", "it gives the times of a --leg-table")
    no_effect("--depart", "it gives the times of a --leg-table, or the year of the rose")
    if not routes:
        no_effect("--no-land-check", "there is no route to check")
        no_effect("--no-insets", "there is no route")
    for route in routes:
        if speed or depart:
            speed_kn = speeds_of([speed] if speed else None, len(route) - 1, strict=False)
            voyages.append(
                voyage.plan(route, speed_kn=speed_kn, depart=leaves, earth=earth, shaping=shape.shaping(route))
            )
            heed("--speed", when=leg_table)
            heed("--depart", when=leg_table and voyages[-1].departure)
        else:
            voyages.append(shape.shaping(route).applied_to(route, earth=earth))
    drawn = chart.plot(
        voyages,
        projection=projection,
        parameters=parameters_of(parameters),
        area=area,
        earth=earth,
        title=title,
        compare=compare,
        leg_table=leg_table,
        tissot=tissot,
        isogonics=isogonics,
        **geography.layers(coast=not no_coast),
        insets=not no_insets,
        land_check=not no_land_check,
        prime_meridian=prime_meridian,
        date=day,
        timezone=reading.timezone,
        paper=paper,
        scale=read("--scale", parse_scale, scale),
        scale_lat=scale_latitude(scale_lat, area, routes),
    )
    warn_if_spherical(drawn.projection, earth)
    save(drawn, output, dpi, format)
