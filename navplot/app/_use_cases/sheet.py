"""Make a Mercator plotting sheet."""

from typing import Annotated

from navplot.app._answer import Answer
from navplot.app._declaring import Option, OutputName, Text, options, switch
from navplot.app._late import chart
from navplot.app._options import charting
from navplot.app._options.charting import Geography, parse_scale, scale_latitude
from navplot.app._options.common import EarthName, Format, read
from navplot.app._options.times import day_of
from navplot.app._steps.charts import chart_answer

_DEFAULT_OUTPUT = OutputName("navplot-sheet.pdf")


@options
class Request:
    """Write a Mercator plotting sheet at true scale.

    Without --paper it takes the smallest that fits; without --scale, the largest that fits the paper or A3.

    \b
    Example:
      navplot sheet --area 49N,7W,51N,3W --scale 1000000 --paper A3 --coast -o sheet.pdf
    """

    area: Annotated[str, Option("S,W,N,E", "The area, like 49N,7W,51N,3W.")]
    output: Annotated[OutputName, Option("FILE", "PDF, or SVG or PNG.", short_flag="-o")] = _DEFAULT_OUTPUT
    scale: charting.Scale = None
    scale_lat: charting.ScaleLat = None
    paper: charting.Paper = None
    coast: Annotated[bool, switch("Draw the land.")] = False
    geography: Geography
    title: charting.Title = None
    date: Annotated[Text, Option("DATE", "Show that day's variation in the rose.")] = None
    prime_meridian: charting.PrimeMeridian = "greenwich"
    earth: EarthName = "wgs84"
    dpi: charting.Dpi = 150
    format: Format = "text"


def run(request: Request) -> Answer:
    """Return the sheet, and its picture."""
    drawn = chart.sheet(
        request.area,
        scale=read("--scale", parse_scale, request.scale),
        scale_lat=scale_latitude(request.scale_lat, request.area),
        paper=request.paper,
        title=request.title,
        earth=request.earth,
        prime_meridian=request.prime_meridian,
        date=day_of(request.date),
        **request.geography.layers(coast=request.coast),
    )
    return chart_answer(drawn, request.output, request.dpi)
