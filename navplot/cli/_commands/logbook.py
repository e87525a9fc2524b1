"""navplot logbook"""

from dataclasses import dataclass
from typing import Annotated, Any

from navplot._core.ledger import no_effect
from navplot._core.writing import refuse_overwriting
from navplot.cli import _console, _options as shared
from navplot.cli._arguments import day_of, position_of
from navplot.cli._declaring import Text, Texts, argument, flag, option
from navplot.cli._groups import Geography, TableReading, compass_error
from navplot.cli._options import read
from navplot.cli._results import draw, show
from navplot.errors import InputError
from navplot.reports import chosen_format, logbook_report


@dataclass(eq=False, repr=False)
class Customs:
    """How the log was kept."""

    prime_meridian: Annotated[
        Texts,
        option("--prime-meridian", "NAME", "Like paris or 16 39W; DATE=NAME for a change, NAME=LON to define one."),
    ] = None
    unit: Annotated[Text, option("--unit", "NAME", "Of distance: nm, league, spanish-league or german-mile.")] = None
    day: Annotated[Text, option("--day", "KIND", "civil, nautical or astronomical.")] = None
    calendar: Annotated[Text, option("--calendar", "KIND", "gregorian or julian.")] = None
    date: Annotated[Text, option("--date", "DATE", "The first day, or its year, if the log does not say.")] = None
    courses: Annotated[Text, option("--courses", "true|magnetic", "By default, whichever fits the positions.")] = None
    variation: Annotated[Text, option("--variation", "ERROR", "In place of the log's: like 14W, or auto.")] = None
    fathoms: Annotated[int | None, option("--fathoms", "N", "How many make a knot on the log board.")] = None

    def keywords(self) -> dict[str, Any]:
        no_effect("--prime-meridian", "no table with longitudes was read")
        no_effect("--unit", "no distance lacks a unit")
        no_effect("--date", "the log has its own dates")
        no_effect("--courses", "the log has no courses")
        no_effect("--variation", "no course is by compass")
        no_effect("--fathoms", "the log has no fathoms")
        auto = str(self.variation).strip().lower() == "auto"
        return vars(self) | {
            "prime_meridian": self.prime_meridian or (),
            "date": int(self.date)
            if self.date and self.date.isdecimal() and len(self.date) == 4
            else day_of(self.date),
            "variation": "auto" if auto else compass_error("--variation", self.variation) if self.variation else None,
        }


def logbook(
    *,
    file: Annotated[Text, argument("FILE", "A transcription as CSV, TSV or xlsx, or IMMA1 records.")] = None,
    customs: Customs,
    language: shared.Language = None,
    angles: shared.Angles = None,
    date_order: shared.DateOrder = None,
    ship: Annotated[Text, option("--ship", "NAME", "Which of the file's ships.")] = None,
    start: Annotated[Text, option("--from", "POS", "Where the first run began.")] = None,
    landfall: Annotated[Text, option("--landfall", "POS", "Where the ship really was at the last entry.")] = None,
    mend: Annotated[bool, flag("--mend", "Take the likely slips as meant.")] = False,
    output: Annotated[Text, option("-o --output", "FILE", "Write the track, from Greenwich and in UT.")] = None,
    plot: shared.PlotFile = None,
    geography: Geography,
    earth: shared.EarthName = "wgs84",
    format: shared.Format = "text",
    table: TableReading,
) -> None:
    """Rework an old logbook, and find its slips.

    \b
    Examples:
      navplot logbook log.tsv --plot voyage.pdf
      navplot logbook journal.xlsx --prime-meridian paris --language french -o track.gpx
      navplot logbook log.csv --landfall "Cape Henlopen" --mend
    """
    from navplot import formats, logbooks

    format = chosen_format(format)
    if not file:
        raise InputError("give the file of the logbook")
    for written in filter(None, (output, plot)):
        refuse_overwriting(written, [file])
    no_effect("--language", "the log has no points of the compass")
    no_effect("--angles", "no position is written like 20.57")
    no_effect("--date-order", "no date is written like 03/04/1785")
    no_effect("--day --calendar", "IMMA records are in UT and our calendar")
    options = formats.ReadOptions(**vars(table), language=language, angles=angles, date_order=date_order)
    books = formats.read_logbooks(file, options, ship=ship, **customs.keywords())
    if output or start or landfall:
        formats.only_logbook(books)
    ends = {"start": read("--from", position_of, start), "landfall": read("--landfall", position_of, landfall)}
    reworked = [logbooks.rework(book, **ends, mend=mend, earth=earth) for book in books]
    if output:
        formats.write_route(reworked[0].track(), output)
        _console.note(f"Wrote {output}")
    draw(plot, lambda chart: chart.plot(reworked, **geography.layers()))
    show(logbook_report(*reworked), format)
