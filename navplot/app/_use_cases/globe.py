"""Make the net of a paper globe."""

from typing import Annotated

from navplot import reports
from navplot._core.diagnostics import no_effect
from navplot.app._answer import Answer
from navplot.app._declaring import FilesOrTexts, Option, OutputName, argument, options, switch
from navplot.app._late import chart, output_file
from navplot.app._options.charting import Paper
from navplot.app._options.common import Format, read
from navplot.app._options.reading import RouteReading
from navplot.notation import parse_number

_DEFAULT_OUTPUT = OutputName("navplot-globe.pdf")
_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "in": 25.4}


@options
class Request:
    """Print the net of a paper globe, at true size.

    gores are strips to paste on a ball; cone is two cones, base to base; segner is a cylinder, two cut cones
    and two lids; star is a pair of cones with the stars inside.

    \b
    Examples:
      navplot globe gores --diameter 12cm -o gores.pdf
      navplot globe segner route.gpx -o body.pdf
    """

    kind: Annotated[str, argument("gores|cone|segner|star", "The kind of globe.")]
    voyages: Annotated[FilesOrTexts, argument("FILE|POS", "Voyages to draw on it.")] = ()
    output: Annotated[OutputName, Option("FILE", "The PDF.", short_flag="-o")] = _DEFAULT_OUTPUT
    diameter: Annotated[str, Option("SIZE", "Of the finished equator: mm, or with cm or in.")] = "100"
    paper: Paper = None
    gores: Annotated[int, Option("N", "The number of gores.")] = 12
    conformal: Annotated[bool, switch("Cones that keep angles instead of areas.")] = False
    no_tabs: Annotated[bool, switch("Leave out the tabs for glue.")] = False
    format: Format = "text"


def run(request: Request) -> Answer:
    """Return the number of the globe's pages, and their PDF."""
    diameter_mm = read("--diameter", _millimetres, request.diameter)
    routes = RouteReading().all_routes(request.voyages)
    chart.picture_format(request.output, ("pdf",))
    file = output_file.OutputFile(request.output, is_in_report=True)
    with file.filling() as stream:
        pages = chart.globe(
            request.kind,
            stream,
            diameter_mm=diameter_mm,
            voyages=routes,
            paper=request.paper,
            gores=request.gores,
            conformal=request.conformal,
            tabs=not request.no_tabs,
        )
    kind = request.kind.strip().lower()
    if kind != "gores":
        no_effect("--gores", because="it is for the kind gores")
    if kind != "cone":
        no_effect("--conformal", because="it is for the kind cone")
    report = reports.globe_report(request.kind, request.output, diameter_mm=diameter_mm, pages=pages)
    return Answer(pages, report, (file,))


def _millimetres(text: str) -> float:
    text = text.lower()
    for unit, size_mm in _MILLIMETRES.items():
        if text.endswith(unit):
            return parse_number(text.removesuffix(unit), "diameter") * size_mm
    return parse_number(text, "diameter")
