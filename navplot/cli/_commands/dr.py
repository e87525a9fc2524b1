"""navplot dr"""

import contextlib
import datetime
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import typer

from navplot import notation, rhumb
from navplot._core.writing import refuse_overwriting
from navplot.cli import _console, _options as shared
from navplot.cli._arguments import compass_of, variation_day
from navplot.cli._options import Text, Texts, option, read
from navplot.cli._results import columns, knots, labelled, report
from navplot.errors import InputError, NoAnswerError
from navplot.notation import iso_time, parse_clock

if TYPE_CHECKING:
    from navplot.voyage import ReckonedLeg, ReckonedPosition, Reckoning


def _interval(text: str) -> datetime.timedelta:
    return notation.parse_duration(text + "min" if re.fullmatch(r"[0-9.]+", text) else text)


def _when(text: str, timezone: Text) -> datetime.datetime | datetime.time:
    clock = parse_clock(text)
    return notation.parse_time(text, timezone=timezone) if clock is None else clock


def _position(position: "ReckonedPosition", timezone: Text) -> dict[str, Any]:
    return vars(position) | {"time": position.time and iso_time(position.time, timezone)}


def _leg(leg: "ReckonedLeg", timezone: Text) -> dict[str, Any]:
    start, end = leg.start, _position(leg.end, timezone)
    run = {key: value for key, value in vars(leg).items() if key not in ("start", "end")}
    ends = {"start_lat": start.lat, "start_lon": start.lon, "end_lat": end["lat"], "end_lon": end["lon"]}
    return run | ends | {key: end[key] for key in ("time", "dr_lat", "dr_lon", "ep_lat", "ep_lon")}


def _text(reckoning: "Reckoning", timezone: Text, off_exact: float | None) -> Iterator[str]:
    def time(position: "ReckonedPosition") -> str:
        if position.time is not None:
            return notation.format_time(position.time, timezone=timezone)
        return (
            "" if position.elapsed_h is None else notation.format_duration(datetime.timedelta(hours=position.elapsed_h))
        )

    def row(position: "ReckonedPosition") -> tuple[str, ...]:
        leg = next(legs, None) if position.kind != "interval" else None
        run = (
            ("", "", "")
            if leg is None
            else (notation.format_course(leg.course), knots(leg.speed_kn), f"{leg.distance_nm:.1f}")
        )
        estimated = notation.format_position(position.ep_lat, position.ep_lon) if apart else ""
        fix = notation.format_position(position.lat, position.lon) if position.kind == "fix" else ""
        return time(position), notation.format_position(position.dr_lat, position.dr_lon), estimated, fix, *run

    apart = any(
        (position.dr_lat, position.dr_lon) != (position.ep_lat, position.ep_lon) for position in reckoning.positions
    )
    positions, legs = list(reckoning.positions), iter(reckoning.legs)
    # A fix before the first run is where that run begins.
    positions = (
        positions[1:]
        if positions[1].kind == "fix" and reckoning.legs[0].start.elapsed_h == positions[1].elapsed_h == 0
        else positions
    )
    yield from (f"Dead reckoning. Earth {reckoning.earth}, method {reckoning.method}.", "")
    header = ("Time", "DR", "Estimated", "Fix", "Then course", "Speed", "NM")
    yield from columns(header, map(row, positions), ("DR", "Estimated", "Fix"))
    yield ""
    for fix in (position for position in positions if position.kind == "fix"):
        rate = f", drift {knots(fix.drift_kn)}" if fix.drift_kn is not None else ""
        stream = f"set {notation.format_course(fix.set)}, {notation.format_distance(fix.drift_nm or 0)}{rate}"
        yield f"Current found by the fix{' at ' + time(fix) if time(fix) else ''}: {stream}"
    made_good = (
        notation.format_course(reckoning.course_made_good),
        notation.format_distance(reckoning.distance_made_good_nm),
    )
    yield from labelled(
        [
            ("Position", notation.format_position(reckoning.end_lat, reckoning.end_lon)),
            ("Made good", ", ".join(made_good)),
            ("Exact", "" if off_exact is None else f"{off_exact:.2f} NM from this position"),
        ]
    )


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
    reckoning, off_exact = voyage.dead_reckoning(origin, entries, **given, method=method), None
    if reckoning.method != "exact":
        with contextlib.suppress(NoAnswerError):
            exact = voyage.dead_reckoning(origin, entries, **given)
            off_exact = rhumb.between(
                reckoning.end_lat, reckoning.end_lon, exact.end_lat, exact.end_lon, earth=earth
            ).distance_nm
    if plot:
        from navplot import chart

        refuse_overwriting(plot, [log, deviation])
        chart.plot(reckoning, date=day, timezone=timezone).save(plot)
        _console.note(f"Wrote {plot}")

    positions = [_position(position, timezone) for position in reckoning.positions]
    result = vars(reckoning) | {"positions": positions, "legs": [_leg(leg, timezone) for leg in reckoning.legs]}
    result |= {} if off_exact is None else {"error_nm": off_exact}
    report(format, result, positions, _text(reckoning, timezone, off_exact))
