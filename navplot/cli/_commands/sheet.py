"""navplot sheet"""

from typing import Annotated

from navplot.cli import _options as shared
from navplot.cli._arguments import day_of, parse_scale
from navplot.cli._commands.plot import save, scale_latitude
from navplot.cli._declaring import Text, flag, option
from navplot.cli._groups import Geography
from navplot.cli._options import read
from navplot.reports import chosen_format


def sheet(
    *,
    area: Annotated[str, option("--area", "S,W,N,E", "The area, like 49N,7W,51N,3W.")],
    output: Annotated[str, option("-o --output", "FILE", "PDF, or SVG or PNG.")] = "navplot-sheet.pdf",
    scale: shared.Scale = None,
    scale_lat: shared.ScaleLat = None,
    paper: shared.Paper = None,
    coast: Annotated[bool, flag("--coast", "Draw the land.")] = False,
    geography: Geography,
    title: shared.Title = None,
    date: Annotated[Text, option("--date", "DATE", "Show that day's variation in the rose.")] = None,
    prime_meridian: shared.PrimeMeridian = "greenwich",
    earth: shared.EarthName = "wgs84",
    dpi: shared.Dpi = 150,
    format: shared.Format = "text",
) -> None:
    """Write a Mercator plotting sheet at true scale.

    Without --paper it takes the smallest that fits; without --scale, the largest that fits the paper or A3.

    \b
    Example:
      navplot sheet --area 49N,7W,51N,3W --scale 1000000 --paper A3 --coast -o sheet.pdf
    """
    from navplot import chart

    format = chosen_format(format)
    drawn = chart.sheet(
        area,
        scale=read("--scale", parse_scale, scale),
        scale_lat=scale_latitude(scale_lat, area, []),
        paper=paper,
        **geography.layers(coast=coast),
        title=title,
        earth=earth,
        prime_meridian=prime_meridian,
        date=day_of(date),
    )
    save(drawn, output, dpi, format)
