"""Work dead reckoning."""

import contextlib
import datetime
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated

from navplot import notation, reports
from navplot._core.diagnostics import no_effect
from navplot.app._answer import Answer
from navplot.app._declaring import File, Option, Text, Texts, argument, options
from navplot.app._late import chart, formats, voyage
from navplot.app._options.charting import Geography
from navplot.app._options.common import (
    Depart,
    Drift,
    EarthName,
    Explain,
    Format,
    Language,
    Leeway,
    Method,
    PlotFile,
    Set,
    read,
    read_all,
    shows_working,
)
from navplot.app._options.compass_errors import CompassErrors, GyroError, with_gyro
from navplot.app._options.positions import position_of
from navplot.app._options.reading import Reading
from navplot.app._options.times import Clocks, day_of, interval_of
from navplot.app._steps.files import picture
from navplot.errors import InputError, NoAnswerError


@options
class Request:
    """Work dead reckoning, for one run or a log.

    A log has rows of time, course and speed, or of course and distance. It may add set, drift, leeway and
    an observed position.

    \b
    Examples:
      navplot dr --from "50 00N 5 00W" --course 225 --speed 6 --time 3h20m --set 090 --drift 1.2
      navplot dr log.csv --from "50 00N 5 00W" --variation 2W --every 60 --plot day.png
    """

    log: Annotated[File, argument("LOG", "A table of runs; - is standard input.")] = None
    start: Annotated[Text, Option("POS", "The start, unless the log's first row has it.", "--from")] = None
    course: Annotated[Text, Option("COURSE", "True, or by compass if a compass error is given.")] = None
    speed: Annotated[Text, Option("SPEED", "Through the water.")] = None
    time: Annotated[Text, Option("DURATION", "How long: 3h20m, 03:20 or 90min.")] = None
    distance: Annotated[Text, Option("DISTANCE", "Through the water.")] = None
    depart: Depart = None
    set: Set = None
    drift: Drift = None
    leeway: Leeway = None
    language: Language = None
    every: Annotated[Text, Option("MINUTES", "Add a position at this interval.")] = None
    at: Annotated[Texts, Option("TIME", "Add the position at this time, or after a duration like 2h30m.")] = ()
    errors: CompassErrors
    gyro_error: GyroError = None
    explain: Explain = False
    earth: EarthName = "wgs84"
    method: Method = "exact"
    plot: PlotFile = None
    format: Format = "text"
    geography: Geography
    reading: Reading


def run(request: Request) -> Answer:
    """Return the reckoning. If it is by a textbook's method, the report says how far off the exact one ends."""
    reading = request.reading
    speed_kn = read("--speed", notation.parse_speed, request.speed)
    entries = _entries(request, speed_kn)
    is_dated = any(isinstance(entry.time, datetime.datetime) for entry in entries)
    instrument = request.errors.instrument(voyage_is_dated=is_dated, date_order=reading.date_order)
    instrument = with_gyro(instrument, request.gyro_error)
    _name_unused_errors(entries)
    day = day_of(request.errors.date, reading.date_order)

    reckon = partial(
        voyage.dead_reckoning,
        read("--from", position_of, request.start),
        entries,
        set=read("--set", partial(notation.parse_course, language=request.language), request.set),
        drift_kn=read("--drift", notation.parse_speed, request.drift),
        leeway=read("--leeway", notation.parse_leeway, request.leeway),
        every=read("--every", interval_of, request.every),
        at=read_all("--at", lambda text: _time_or_duration(text, reading), request.at),
        # For a log it serves the rows that have none. A single run has it in its one entry.
        speed_kn=speed_kn if request.log else None,
        compass=instrument,
        date=day,
        timezone=reading.timezone,
        earth=request.earth,
    )
    reckoning = reckon(method=request.method)
    exact = None
    if reckoning.method != "exact":
        with contextlib.suppress(NoAnswerError):
            exact = reckon(method="exact")

    def draw() -> "chart.Chart":
        rose_day = day
        if rose_day is None and instrument:
            rose_day = instrument.date
        return chart.plot(reckoning, date=rose_day, timezone=reading.timezone, **request.geography.layers())

    report = reports.reckoning_report(reckoning, timezone=reading.timezone, exact=exact)
    if shows_working(request.explain, request.format):
        report += reports.traverse_report(reckoning)
    return Answer(reckoning, report, picture(request.plot, draw))


def _entries(request: Request, speed_kn: float | None) -> "Sequence[voyage.LogEntry]":
    """Return the rows of the log, or the one run that the options give."""
    if request.log:
        if any((request.course, request.time, request.distance, request.depart)):
            raise InputError("the log gives the runs; leave out --course, --time, --distance and --depart")
        return formats.read_log(request.log, replace(request.reading.read_options(), language=request.language))

    has_a_length = request.distance or (request.speed and request.time)
    if request.start is None or request.course is None or not has_a_length:
        raise InputError("give a log, or --from and --course with --speed and --time or with --distance")
    if request.time and request.distance:
        no_effect("--speed", because="--distance and --time give the run")
    course, north = read("--course", partial(notation.parse_heading, language=request.language), request.course)
    entry = voyage.LogEntry(
        time=read("--depart", request.reading.when, request.depart),
        course=course,
        north=north,
        speed_kn=speed_kn,
        distance_nm=read("--distance", notation.parse_long_distance, request.distance),
        duration=read("--time", notation.parse_duration, request.time),
    )
    return [entry]


def _name_unused_errors(entries: "Sequence[voyage.LogEntry]") -> None:
    norths = {entry.north for entry in entries if entry.course is not None}
    if norths <= {"true"}:
        no_effect("--variation", "--deviation", because="every course is marked as true")
    elif not norths & {None, "compass"}:
        no_effect("--deviation", because="no course is by compass")


def _time_or_duration(text: str, clocks: Clocks) -> datetime.datetime | datetime.time | datetime.timedelta:
    """Return what --at gives. With a plus or a unit it is a duration, while 01:30 is a time of day."""
    if text.startswith("+"):
        return notation.parse_duration(text[1:])
    if not re.fullmatch(r"[0-9:.,]+", text):
        with contextlib.suppress(InputError):
            return notation.parse_duration(text)
    return clocks.when(text)
