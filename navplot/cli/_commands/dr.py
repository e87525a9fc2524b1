"""navplot dr"""

import contextlib
import datetime
import re
from dataclasses import replace
from functools import partial
from typing import Annotated, Any

from navplot import notation
from navplot._core.ledger import no_effect
from navplot._core.writing import refuse_overwriting
from navplot.cli import _options as shared
from navplot.cli._arguments import day_of, interval_of, position_of
from navplot.cli._declaring import Text, Texts, argument, option
from navplot.cli._groups import CompassErrors, Geography, Reading, with_gyro
from navplot.cli._options import read, read_all
from navplot.cli._results import draw, explains, show
from navplot.errors import InputError, NoAnswerError
from navplot.reports import reckoning_report, traverse_report


def _instant(text: str, reading: Reading) -> datetime.datetime | datetime.time | datetime.timedelta:
    """What has a plus or a unit is a duration; 01:30 is a time of day."""
    if text.startswith("+"):
        return notation.parse_duration(text[1:])
    if not re.fullmatch(r"[0-9:.,]+", text):
        with contextlib.suppress(InputError):
            return notation.parse_duration(text)
    return reading.when(text)


def dr(
    *,
    log: Annotated[Text, argument("LOG", "A table of runs; - is standard input.")] = None,
    start: Annotated[Text, option("--from", "POS", "The start, unless the log's first row has it.")] = None,
    course: Annotated[Text, option("--course", "COURSE", "True, or by compass if a compass error is given.")] = None,
    speed: Annotated[Text, option("--speed", "SPEED", "Through the water.")] = None,
    time: Annotated[Text, option("--time", "DURATION", "How long: 3h20m, 03:20 or 90min.")] = None,
    distance: Annotated[Text, option("--distance", "DISTANCE", "Through the water.")] = None,
    depart: shared.Depart = None,
    set_: shared.Set = None,
    drift: shared.Drift = None,
    leeway: shared.Leeway = None,
    language: shared.Language = None,
    every: Annotated[Text, option("--every", "MINUTES", "Add a position at this interval.")] = None,
    at: Annotated[
        Texts, option("--at", "TIME", "Add the position at this time, or after a duration like 2h30m.")
    ] = None,
    errors: CompassErrors,
    gyro_error: shared.GyroError = None,
    explain: shared.Explain = False,
    earth: shared.EarthName = "wgs84",
    method: shared.Method = "exact",
    plot: shared.PlotFile = None,
    format: shared.Format = "text",
    geography: Geography,
    reading: Reading,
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

    no_effect("--language", "no course is in points")
    speed_kn = read("--speed", notation.parse_speed, speed)
    if log is not None:
        from navplot.formats import read_log

        if any((course, time, distance, depart)):
            raise InputError("the log gives the runs; leave out --course, --time, --distance and --depart")
        entries = read_log(log, replace(reading.options(), language=language))
    elif start is None or course is None or not (distance or (speed and time)):
        raise InputError("give a log, or --from and --course with --speed and --time or with --distance")
    else:
        steered, north = read("--course", partial(notation.parse_heading, language=language), course)
        entry = voyage.LogEntry(
            time=read("--depart", reading.when, depart),
            course=steered,
            north=north,
            speed_kn=speed_kn,
            distance_nm=read("--distance", notation.parse_long_distance, distance),
            duration=read("--time", notation.parse_duration, time),
        )
        entries, speed_kn = (entry,), None
        if speed and time and distance:
            no_effect("--speed", "--distance and --time give the run")

    dated = any(isinstance(row.time, datetime.datetime) for row in entries)
    compass, day = errors.compass(dated=dated, date_order=reading.date_order), day_of(errors.date, reading.date_order)
    if not any(row.course is not None and row.north != "true" for row in entries):
        no_effect("--variation --deviation", "every course is marked as true")
    elif not any(row.course is not None and row.north in (None, "compass") for row in entries):
        no_effect("--deviation", "no course is by compass")
    compass = with_gyro(compass, gyro_error)
    origin = read("--from", position_of, start)
    given: dict[str, Any] = {
        "set": read("--set", partial(notation.parse_course, language=language), set_),
        "drift_kn": read("--drift", notation.parse_speed, drift),
        "leeway": read("--leeway", notation.parse_leeway, leeway),
        "every": read("--every", interval_of, every),
        "at": read_all("--at", lambda text: _instant(text, reading), at),
    }
    given |= {"speed_kn": speed_kn, "compass": compass, "date": day, "timezone": reading.timezone, "earth": earth}
    reckoning, exact = voyage.dead_reckoning(origin, entries, **given, method=method), None
    if reckoning.method != "exact":
        with contextlib.suppress(NoAnswerError):
            exact = voyage.dead_reckoning(origin, entries, **given)
    refuse_overwriting(plot or "", [log, errors.deviation])
    day = day or (compass.date if compass else None)
    draw(plot, lambda chart: chart.plot(reckoning, date=day, timezone=reading.timezone, **geography.layers()))
    found = reckoning_report(reckoning, timezone=reading.timezone, exact=exact)
    show(found + traverse_report(reckoning) if explains(explain, format) else found, format)
