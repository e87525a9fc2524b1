"""navplot info"""

from typing import Annotated

from navplot._core.messages import warn
from navplot.cli import _console, _options as shared
from navplot.cli._declaring import argument
from navplot.cli._groups import RouteReading
from navplot.cli._results import show
from navplot.reports import chosen_format, contents_report


def info(
    *,
    file: Annotated[str, argument("FILE", "A file of routes or tracks; - is standard input.")],
    earth: shared.EarthName = "wgs84",
    format: shared.Format = "text",
    reading: RouteReading,
) -> None:
    """Say what a file is, list its routes and tracks, and say what was passed over.

    \b
    Examples:
      navplot info route.rtz
      navplot info ais.csv --format csv
    """
    from navplot import formats

    format = chosen_format(format)
    with _console.progress_bar("Reading") as on_progress:
        contents = formats.read_contents(file, reading.options(), on_progress=on_progress)
    for message in contents.warnings if format != "text" else ():  # The text has them itself.
        warn(message)
    show(contents_report(contents, earth=earth, timezone=reading.timezone), format)
