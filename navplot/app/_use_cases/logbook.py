"""Rework an old logbook."""

import datetime
from dataclasses import replace
from typing import Annotated

from navplot import reports
from navplot._core.input_file import InputFile
from navplot.app._answer import Answer
from navplot.app._declaring import File, Option, Output, Text, Texts, argument, options, switch
from navplot.app._late import chart, formats, logbooks, output_file
from navplot.app._options.charting import Geography
from navplot.app._options.common import LANGUAGE, EarthName, Format, PlotFile, read
from navplot.app._options.compass_errors import is_auto, read_error
from navplot.app._options.positions import position_of
from navplot.app._options.reading import ANGLES, TableReading
from navplot.app._options.times import DATE_ORDER, day_of
from navplot.app._steps.files import made, picture
from navplot.errors import InputError

_IMMA = "IMMA records are in UT and our calendar"


@options
class Conventions:
    """How the log was kept, where it does not say so itself."""

    prime_meridian: Annotated[
        Texts,
        Option(
            "NAME",
            "Like paris or 16 39W; DATE=NAME for a change, NAME=LON to define one.",
            if_unused="no table with longitudes was read",
        ),
    ] = ()
    unit: Annotated[
        Text,
        Option("NAME", "Of distance: nm, league, spanish-league or german-mile.", if_unused="no distance lacks a unit"),
    ] = None
    day: Annotated[Text, Option("KIND", "civil, nautical or astronomical.", if_unused=_IMMA)] = None
    calendar: Annotated[Text, Option("KIND", "gregorian or julian.", if_unused=_IMMA)] = None
    date: Annotated[
        Text,
        Option("DATE", "The first day, or its year, if the log does not say.", if_unused="the log has its own dates"),
    ] = None
    courses: Annotated[
        Text, Option("true|magnetic", "By default, whichever fits the positions.", if_unused="the log has no courses")
    ] = None
    variation: Annotated[
        Text, Option("ERROR", "In place of the log's: like 14W, or auto.", if_unused="no course is by compass")
    ] = None
    fathoms: Annotated[
        int | None, Option("N", "How many make a knot on the log board.", if_unused="the log has no fathoms")
    ] = None

    def first_day_or_year(self) -> datetime.date | int | None:
        if self.date and self.date.isdecimal() and len(self.date) == 4:
            return int(self.date)
        return day_of(self.date)

    def variation_or_auto(self) -> float | str | None:
        if is_auto(self.variation):
            return "auto"
        if not self.variation:
            return None
        return read_error("--variation", self.variation)


@options
class Request:
    """Rework an old logbook, and find its slips.

    \b
    Examples:
      navplot logbook log.tsv --plot voyage.pdf
      navplot logbook journal.xlsx --prime-meridian paris --language french -o track.gpx
      navplot logbook log.csv --landfall "Cape Henlopen" --mend
    """

    file: Annotated[File, argument("FILE", "A transcription as CSV, TSV or xlsx, or IMMA1 records.")] = None
    conventions: Conventions
    language: Annotated[Text, LANGUAGE._replace(if_unused="the log has no points of the compass")] = None
    angles: Annotated[Text, ANGLES._replace(if_unused="no position is written like 20.57")] = None
    date_order: Annotated[Text, DATE_ORDER._replace(if_unused="no date is written like 03/04/1785")] = None
    ship: Annotated[Text, Option("NAME", "Which of the file's ships.")] = None
    start: Annotated[Text, Option("POS", "Where the first run began.", "--from")] = None
    landfall: Annotated[Text, Option("POS", "Where the ship really was at the last entry.")] = None
    mend: Annotated[bool, switch("Take the likely slips as meant.")] = False
    output: Annotated[Output, Option("FILE", "Write the track, from Greenwich and in UT.", short_flag="-o")] = None
    plot: PlotFile = None
    geography: Geography
    earth: EarthName = "wgs84"
    format: Format = "text"
    table: TableReading


def run(request: Request) -> Answer:
    """Return the reworking of each ship's log in the file, with the track and the chart if they are asked for."""
    if not request.file:
        raise InputError("give the file of the logbook")
    books = _read(request, request.file)
    if request.output or request.start or request.landfall:  # These can be of one ship only.
        books = (formats.only_logbook(books),)
    start = read("--from", position_of, request.start)
    landfall = read("--landfall", position_of, request.landfall)
    reworked = [
        logbooks.rework(book, start=start, landfall=landfall, mend=request.mend, earth=request.earth) for book in books
    ]

    files: tuple[output_file.OutputFile, ...] = ()
    if request.output:
        track = reworked[0].track()
        format = formats.format_for(request.output, None)
        files = (made(request.output, lambda stream: formats.write_route(track, stream, format=format)),)
    files += picture(request.plot, lambda: chart.plot(reworked, **request.geography.layers()))
    return Answer(reworked, reports.logbook_report(*reworked), files)


def _read(request: Request, file: InputFile) -> "tuple[logbooks.Logbook, ...]":
    """Return the log of each ship in a file, read by whichever conventions the request states."""
    conventions = request.conventions
    read_options = replace(
        request.table.read_options(), language=request.language, angles=request.angles, date_order=request.date_order
    )
    return formats.read_logbooks(
        file,
        read_options,
        ship=request.ship,
        prime_meridian=conventions.prime_meridian,
        unit=conventions.unit,
        day=conventions.day,
        calendar=conventions.calendar,
        date=conventions.first_day_or_year(),
        courses=conventions.courses,
        variation=conventions.variation_or_auto(),
        fathoms=conventions.fathoms,
    )
