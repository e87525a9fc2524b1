"""navplot dr"""

import contextlib
import datetime
import re
from typing import Annotated, Any

import typer

from navplot import notation
from navplot._core.writing import refuse_overwriting
from navplot.cli import _console, _options as shared
from navplot.cli._arguments import compass_of, variation_day
from navplot.cli._options import Text, Texts, option, read
from navplot.cli._results import show
from navplot.errors import InputError, NoAnswerError
from navplot.notation import parse_clock
from navplot.reports import reckoning_report


def _interval(text: str) -> datetime.timedelta:
    return notation.parse_duration(text + "min" if re.fullmatch(r"[0-9.]+", text) else text)


def _when(text: str, timezone: Text) -> datetime.datetime | datetime.time:
    clock = parse_clock(text)
    return notation.parse_time(text, timezone=timezone) if clock is None else clock


def dr(
    log: Annotated[Text, typer.Argument(metavar="LOG", help="A table of runs; - is standard input.")] = None,
    start: Annotated[Text, option("--from", "POS", "The start, unless the log's first row has it.")] = None,
    course: Annotated[Text, option("--course", "COURSE", "True, or by compass if a compass error is given.")] = None,
    speed: Annotated[Text, option("--speed", "SPEED", "Through the water.")] = None,
    time: Annotated[Text, option("--time", "DURATION", "How long: 3h20m, 03:20 or 90min.")] = None,
    distance: Annotated[Text, option("--distance", "DISTANCE", "Through the water.")] = None,
    depart: Annotated[Text, option("--depart", "TIME", "When a single run begins.")] = None,
    set_: shared.Set = None,
    drift: shared.Drift = None,
    leeway: shared.Leeway = None,
    every: Annotated[Text, option("--every", "MINUTES", "Add a position at this interval.")] = None,
    at: Annotated[
        Texts, option("--at", "TIME", "Add the position at this time, or after a duration like 2h30m.")
    ] = None,
    variation: shared.Variation = None,
    deviation: shared.Deviation = None,
    date: shared.Date = None,
    timezone: shared.Timezone = None,
    earth: shared.EarthName = "wgs84",
    method: shared.Method = "exact",
    plot: shared.PlotFile = None,
    format: shared.Format = "text",
    encoding: shared.Encoding = None,
    date_order: shared.DateOrder = None,
    decimal: shared.Decimal = None,
    columns: shared.Columns = None,
) -> None:
    """Work dead reckoning, for one run or a log.

    A log has rows of time, course and speed, or of course and distance. It may add set, drift, leeway and
    an observed position.

    \b
    Examples:
      navplot dr --from "50 00N 5 00W" --course 225 --speed 6 --time 3h20m --set 090 --drift 1.2
      navplot dr log.csv --from "50 00N 5 00W" --variation 2W --every 60 --plot day.png
    """
    from navplot import voyage

    speed_kn = read("--speed", notation.parse_speed, speed)
    if log is not None:
        from navplot.formats import ReadOptions, read_log

        if any((course, time, distance, depart)):
            raise InputError("the log gives the runs; leave out --course, --time, --distance and --depart")
        options = ReadOptions(
            encoding=encoding, date_order=date_order, decimal=decimal, columns=columns, timezone=timezone
        )
        entries = read_log(log, options)
    elif start is None or course is None or not (distance or (speed and time)):
        raise InputError("give a log, or --from and --course with --speed and --time or with --distance")
    else:
        steered, north = read("--course", notation.parse_heading, course)
        entry = voyage.LogEntry(
            time=read("--depart", lambda text: _when(text, timezone), depart),
            course=steered,
            north=north,
            speed_kn=speed_kn,
            distance_nm=read("--distance", notation.parse_distance, distance),
            duration=read("--time", notation.parse_duration, time),
        )
        entries = (entry,)

    def moment(text: str) -> datetime.datetime | datetime.time | datetime.timedelta:
        is_duration = re.fullmatch(r"\+.*|([0-9.]+ ?(d|h|m|min|s) ?)+", text)
        return notation.parse_duration(text.lstrip("+")) if is_duration else _when(text, timezone)

    compass = compass_of(variation, deviation)
    day = variation_day(date, compass, dated=any(isinstance(row.time, datetime.datetime) for row in entries))
    origin = read("--from", notation.parse_position, start)
    given: dict[str, Any] = {
        "set": read("--set", notation.parse_course, set_),
        "drift_kn": read("--drift", notation.parse_speed, drift),
        "leeway": read("--leeway", notation.parse_angle, leeway),
        "every": read("--every", _interval, every),
        "at": [read("--at", moment, text) for text in at or []],
    }
    given |= {"speed_kn": speed_kn, "compass": compass, "date": day, "timezone": timezone, "earth": earth}
    reckoning, exact = voyage.dead_reckoning(origin, entries, **given, method=method), None
    if reckoning.method != "exact":
        with contextlib.suppress(NoAnswerError):
            exact = voyage.dead_reckoning(origin, entries, **given)
    if plot:
        from navplot import chart

        refuse_overwriting(plot, [log, deviation])
        chart.plot(reckoning, date=day, timezone=timezone).save(plot)
        _console.note(f"Wrote {plot}")
    show(reckoning_report(reckoning, timezone=timezone, exact=exact), format)
