"""Reduce sextant sights."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, NamedTuple

from navplot import notation, reports
from navplot._core.diagnostics import no_effect
from navplot._core.input_file import InputFile
from navplot.app._answer import Answer
from navplot.app._declaring import File, Option, Text, argument, options, switch
from navplot.app._flags import was_used
from navplot.app._late import chart, compass, formats, sky, voyage
from navplot.app._options.charting import Geography
from navplot.app._options.common import EarthName, Format, PlotFile, read
from navplot.app._options.compass_errors import CompassErrors
from navplot.app._options.positions import Position, position_of
from navplot.app._options.reading import Reading
from navplot.app._options.sextant import Observing, OneSight
from navplot.app._options.times import Clocks, day_of
from navplot.app._steps.files import picture
from navplot.errors import InputError


@options
class Request:
    """Reduce sextant sights to a fix, a latitude or a line of position.

    \b
    Examples:
      navplot sights stars.csv --from "40 10N 50 15W" --course 090 --speed 5.5 --eye 7ft --plot fix.pdf
      navplot sights sun.csv --log log.csv --from "40 10N 50 15W" --eye 2.5 --explain
      navplot sights --body "Sun LL" --hs "67 01.0" --date 2025-07-20 --from "43 14N 77 32W" --eye 3.5
    """

    file: Annotated[File, argument("FILE", "A table of time, body, limb and hs; - is standard input.")] = None
    start: Annotated[Text, Option("POS", "The DR; or with --log, where the log begins.", "--from")] = None
    from_time: Annotated[Text, Option("TIME", "When the DR holds; by default at the fix.")] = None
    course: Annotated[Text, Option("COURSE", "Over the ground between the sights, true.")] = None
    speed: Annotated[Text, Option("SPEED", "Over the ground.")] = None
    log: Annotated[File, Option("FILE", "A log as dr reads it, in place of course and speed.")] = None
    at: Annotated[Text, Option("TIME", "The time of the fix; by default the last sight's.")] = None
    one: OneSight
    observing: Observing
    explain: Annotated[bool, switch("Show the working, as a sight form has it.")] = False
    plot: PlotFile = None
    errors: CompassErrors
    earth: EarthName = "wgs84"
    format: Format = "text"
    geography: Geography
    reading: Reading


class _Track(NamedTuple):
    """Where the ship is reckoned to be, when that holds, and how she moves between the sights."""

    dr: Position
    dr_time: datetime.datetime | None
    run: "Sequence[sky.RunLeg]"


def run(request: Request) -> Answer:
    """Return the fix, the latitude or the line that the sights give."""
    start = read("--from", position_of, request.start)
    day = day_of(request.errors.date, request.reading.date_order)
    reading = request.reading.at(*start) if start else request.reading
    if request.file:
        no_effect("--body", "--limb", "--hs", "--time", because="the table has the sights")
        sights = formats.read_sights(request.file, reading.read_options(), date=day)
    else:
        sights = (request.one.sight(reading, day),)

    last = max(map(_rough_time, sights))
    instrument = request.errors.instrument(voyage_is_dated=True)
    if instrument:
        instrument = replace(instrument, date=last.date())
    if request.log:
        track = _from_the_log(request, request.log, reading, start, day, instrument, last)
    else:
        track = _from_course_and_speed(request, reading, start, instrument, last)
    if len(sights) == 1 and not (request.at or track.dr_time):
        no_effect("--course", "--speed", because="one sight has no run, unless it is carried --at another time")
    if reports.chosen_format(request.format) == "csv":
        no_effect("--explain", because="CSV has every step anyway")

    fix = sky.fix(
        sights,
        track.dr,
        conditions=request.observing.conditions(sights),
        run=track.run,
        at=_moment_near("--at", request.at, reading, last),
        dr_time=track.dr_time,
        earth=request.earth,
    )
    files = picture(request.plot, lambda: chart.plot(fix, timezone=reading.timezone, **request.geography.layers()))
    return Answer(fix, reports.sights_report(fix, timezone=reading.timezone, explain=request.explain), files)


def _rough_time(sight: "sky.Sight") -> datetime.datetime:
    """Return a sight's time. A noon sight has only a date, and is put at noon at Greenwich."""
    if isinstance(sight.time, datetime.datetime):
        return sight.time
    return datetime.datetime.combine(sight.time, datetime.time(12, tzinfo=datetime.UTC))


def _moment_near(flag: str, text: Text, clocks: Clocks, last: datetime.datetime) -> datetime.datetime | None:
    """Return the moment that an option gives. A time of day is the one nearest to the `last` sight."""
    if not text or notation.parse_clock(text) is None:
        return clocks.read_moment(flag, text, None)
    day = notation.in_zone(last, clocks.timezone).date()
    days = [day + datetime.timedelta(days=step) for step in (0, -1, 1)]
    moments = [notation.parse_time(f"{day} {text}", timezone=clocks.timezone) for day in days]
    return min(moments, key=lambda moment: abs(moment - last))


def _from_the_log(
    request: Request,
    log: InputFile,
    reading: Reading,
    start: Position | None,
    day: datetime.date | None,
    instrument: "compass.Compass | None",
    last: datetime.datetime,
) -> _Track:
    """Return the ship's DR and her run, by working a log from its `start`. The `last` sight is at that time."""
    no_effect("--course", "--from-time", because="the log has the run")
    entries = formats.read_log(log, reading.read_options())
    is_dated = any(isinstance(entry.time, datetime.datetime) for entry in entries)
    if not is_dated and not day:
        raise InputError("the log's times have no date; give that of its first row with --date")
    reckoning = voyage.dead_reckoning(
        start,
        entries,
        speed_kn=read("--speed", notation.parse_speed, request.speed),
        date=None if is_dated else day,
        compass=instrument,
        timezone=reading.timezone,
        earth=request.earth,
    )
    dr = voyage.dr_for_sights(reckoning, last)
    assert isinstance(dr.time, datetime.datetime)
    return _Track((dr.lat, dr.lon), dr.time, voyage.ground_run(reckoning))


def _from_course_and_speed(
    request: Request,
    clocks: Clocks,
    dr: Position | None,
    instrument: "compass.Compass | None",
    last: datetime.datetime,
) -> _Track:
    """Return the ship's DR and her run, which is one course and speed or none. The `last` sight is at that time."""
    dr_time = _moment_near("--from-time", request.from_time, clocks, last)
    if dr is None:
        raise InputError("give the DR with --from; it may be hundreds of miles out")
    speed_kn = read("--speed", notation.parse_speed, request.speed)
    if (request.course is None) != (speed_kn is None) and speed_kn != 0:
        raise InputError("the run needs both --course and --speed; for a ship that is stopped give --speed 0")

    def true_course(text: str) -> float:
        return compass.true_course(text, instrument, unmarked="true", position=dr)

    course = read("--course", true_course, request.course)
    for flag in ("--variation", "--deviation"):
        if not was_used(flag):
            no_effect(flag, because="no course is by compass")
    if speed_kn is None:
        no_effect("--from-time", because="there is no run")
        return _Track(dr, dr_time, [])
    return _Track(dr, dr_time, [sky.RunLeg(course or 0.0, speed_kn)])
