"""Look up the almanac: at one moment, for a day's hours, or for the day at a place."""

import datetime
from typing import Annotated

from navplot import reports
from navplot._core.diagnostics import no_effect, warn
from navplot._core.instants import today
from navplot.app._answer import Answer
from navplot.app._declaring import Option, Text, Texts, argument, options
from navplot.app._flags import was_used
from navplot.app._options.common import DATE, Dut1, Format, read
from navplot.app._options.positions import Position, position_of
from navplot.app._options.times import Clocks, day_of, seconds_of


@options
class Request:
    """Look up the Sun, Moon, planets and stars, from 1750 to 2050.

    \b
    At one moment, and a day's hourly page:
      navplot almanac Sun Moon Vega --time 2026-06-01T08:00:30
      navplot almanac --date 2026-06-01
    Sunrise, twilight and the stars to shoot:
      navplot almanac --date 2026-06-01 --position "40 10N 50 15W" --timezone local
    """

    bodies: Annotated[Texts, argument("BODY", "Sun, Moon, a planet, Aries or a star; by default all.")] = ()
    time: Annotated[Text, Option("TIME", "One moment, like 2026-06-01T08:00:30.")] = None
    date: Annotated[Text, DATE] = None
    position: Annotated[Text, Option("POS", "Adds altitudes; or with --date, the day there.")] = None
    dut1: Dut1 = None
    format: Format = "text"
    clocks: Clocks


def run(request: Request) -> Answer:
    """Return the almanac's figures. They are a table and nothing more, so the report is the value too."""
    position = read("--position", position_of, request.position)
    day = day_of(request.date, request.clocks.date_order)
    clocks = request.clocks.at(*position) if position else request.clocks
    dut1_s = read("--dut1", seconds_of, request.dut1) or 0.0
    moment = clocks.read_moment("--time", request.time, day)
    if moment:
        if not was_used("--date"):
            no_effect("--date", because="--time has its own")
        report = reports.almanac_report(
            moment, request.bodies, position=position, dut1_s=dut1_s, timezone=clocks.timezone
        )
        return Answer(report, report)

    if day is None:
        day = today()
        warn(f"no --date or --time is given, so this is for today, {day}")
    if position:
        report = _day_at_a_place(request, day, position, clocks, dut1_s)
    else:
        report = reports.almanac_page(day, request.bodies, dut1_s=dut1_s)
    return Answer(report, report)


def _day_at_a_place(
    request: Request, day: datetime.date, position: Position, clocks: Clocks, dut1_s: float
) -> reports.Report:
    """Return the day's events, and after them the hours of any bodies that are named."""
    events = reports.day_report(day, *position, timezone=clocks.timezone)
    if not request.bodies:
        no_effect("--dut1", because="the day's times are given to the minute")
        return events
    if reports.chosen_format(request.format) == "csv":
        warn("CSV has only the day's events; for the bodies' hours leave out --position")
    return events + reports.almanac_page(day, request.bodies, dut1_s=dut1_s)
