"""Say what a file holds."""

from typing import Annotated

from navplot import reports
from navplot._core.diagnostics import warn
from navplot._core.input_file import InputFile
from navplot.app._answer import Answer
from navplot.app._declaring import argument, options
from navplot.app._late import formats
from navplot.app._options.common import EarthName, Format
from navplot.app._options.reading import RouteReading


@options
class Request:
    """Say what a file is, list its routes and tracks, and say what was passed over.

    \b
    Examples:
      navplot info route.rtz
      navplot info ais.csv --format csv
    """

    file: Annotated[InputFile, argument("FILE", "A file of routes or tracks; - is standard input.")]
    earth: EarthName = "wgs84"
    format: Format = "text"
    reading: RouteReading


def run(request: Request) -> Answer:
    """Return the contents of the file."""
    with request.file.progress("Reading") as on_progress:
        contents = formats.read_contents(request.file, request.reading.read_options(), on_progress=on_progress)
    if reports.chosen_format(request.format) != "text":  # The text lists the warnings itself.
        for message in contents.warnings:
            warn(message)
    return Answer(contents, reports.contents_report(contents, earth=request.earth, timezone=request.reading.timezone))
