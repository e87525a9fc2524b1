"""Say what a file holds."""

from typing import Annotated

from navplot import reports
from navplot._core.diagnostics import no_effect, warn
from navplot._core.input_file import InputFile
from navplot.app._answer import Answer
from navplot.app._declaring import argument, declared_in, options
from navplot.app._late import formats
from navplot.app._options.common import EarthName, Format
from navplot.app._options.reading import RouteReading


@options
class Request:
    """Say what a file is, list its routes, tracks or charts, and say what was passed over.

    \b
    Examples:
      navplot info route.rtz
      navplot info ais.csv --format csv
      navplot info ENC_ROOT
    """

    file: Annotated[InputFile, argument("FILE", "Routes or tracks, or charts as for --chart; - is standard input.")]
    earth: EarthName = "wgs84"
    format: Format = "text"
    reading: RouteReading


def run(request: Request) -> Answer:
    """Return the contents of the file."""
    if formats.holds_charts(request.file):
        charts = formats.read_charts(request.file)
        no_effect("--earth", *(one.flag for one in declared_in(RouteReading)), because="a chart holds no route")
        return Answer(charts, reports.charts_report(charts))
    with request.file.progress("Reading") as on_progress:
        contents = formats.read_contents(request.file, request.reading.read_options(), on_progress=on_progress)
    if reports.chosen_format(request.format) != "text":  # The text lists the warnings itself.
        for message in contents.warnings:
            warn(message)
    report = reports.contents_report(contents, earth=request.earth, timezone=request.reading.timezone)
    # OpenStreetMap's lanes, in GeoJSON, are a chart, though they can be read as routes too.
    seamarks = formats.seamarks_in(request.file) if contents.format == "geojson" else ()
    if seamarks:
        report += reports.charts_report(seamarks)
    return Answer(contents, report)
