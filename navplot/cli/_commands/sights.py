"""navplot sights"""

import datetime
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any

from navplot import notation
from navplot._core.ledger import heed, no_effect
from navplot._core.writing import refuse_overwriting
from navplot.cli import _options as shared
from navplot.cli._arguments import day_of, position_of, true_course
from navplot.cli._declaring import Text, argument, flag, option
from navplot.cli._groups import CompassErrors, Geography, Reading
from navplot.cli._options import read
from navplot.cli._results import draw, show
from navplot.errors import InputError
from navplot.reports import chosen_format, sights_report

if TYPE_CHECKING:
    from collections.abc import Sequence

    from navplot.sky import Conditions, Sight


@dataclass(eq=False, repr=False)
class OneSight:
    body: Annotated[Text, option("--body", "NAME", "For one sight, in place of a file.")] = None
    limb: Annotated[Text, option("--limb", "lower|upper", "Of the Sun or the Moon.")] = None
    hs: Annotated[Text, option("--hs", "ANGLE", 'The sextant\'s reading, like "43 23.8".')] = None
    time: Annotated[Text, option("--time", "TIME", "To the second; or noon, with --date.")] = None

    def sight(self, reading: Reading, day: datetime.date | None) -> "Sight":
        from navplot.formats import body_and_limb
        from navplot.sky import Sight, body_named

        at_noon = (self.time or "noon").strip().lower() in ("noon", "lan")
        time = day if at_noon else reading.moment("--time", self.time, day)
        if not (self.body and self.hs and time):
            raise InputError("give a table of sights; or --body, --hs and --time, or for a noon sight --date")
        heed("--date", when=at_noon)
        body, limb = body_and_limb(self.body)
        if read("--body", body_named, body) not in ("Sun", "Moon"):
            no_effect("--limb", "only the Sun and the Moon have one")
        return Sight(body, time, read("--hs", notation.parse_angle, self.hs), self.limb or limb)


@dataclass(eq=False, repr=False)
class Observing:
    eye: Annotated[Text, option("--eye", "HEIGHT", "The height of eye, like 2.5m or 8ft.")] = None
    index_correction: Annotated[
        Text, option("--index-correction", "MINUTES", "To be added, like -1.2; or 1.2 on, 1.2 off.")
    ] = None
    temperature: Annotated[Text, option("--temperature", "DEGREES", "Like 25C or 77F; by default 10C.")] = None
    pressure: Annotated[Text, option("--pressure", "HPA", "Like 1020 or 30.1inHg; by default 1010.")] = None
    watch_error: Annotated[Text, option("--watch-error", "SECONDS", "Like 12s fast, or 1m05s slow.")] = None
    artificial_horizon: Annotated[bool, flag("--artificial-horizon", "The readings are double altitudes.")] = False
    dut1: shared.Dut1 = None

    def conditions(self, taken: "Sequence[Sight]") -> "Conditions":
        from navplot.sky import Conditions

        given: dict[str, Any] = {}
        for name, field, parse, text in (
            ("--eye", "eye_m", notation.parse_height, self.eye),
            ("--index-correction", "index_correction_min", notation.parse_index_correction, self.index_correction),
            ("--temperature", "temperature_c", notation.parse_temperature, self.temperature),
            ("--pressure", "pressure_hpa", notation.parse_pressure, self.pressure),
            ("--watch-error", "watch_error_s", notation.parse_watch_error, self.watch_error),
            ("--dut1", "dut1_s", lambda text: notation.parse_number(text.removesuffix("s")), self.dut1),
        ):
            if text:
                given[field] = read(name, parse, text)
                if all(getattr(sight, field, None) is not None for sight in taken):
                    no_effect(name, "every sight has its own")
        if not any(isinstance(sight.time, datetime.datetime) for sight in taken):
            no_effect("--watch-error", "a noon sight has no time")
        return Conditions(**given, artificial_horizon=self.artificial_horizon)


def _near(name: str, text: Text, reading: Reading, last: datetime.datetime) -> datetime.datetime | None:
    """A time of day is the one nearest to the last sight."""
    if not text or notation.parse_clock(text) is None:
        return reading.moment(name, text, None)
    day = notation.in_zone(last, reading.timezone).date()
    days = (day + datetime.timedelta(days=step) for step in (0, -1, 1))
    moments = (notation.parse_time(f"{day} {text}", timezone=reading.timezone) for day in days)
    return min(moments, key=lambda moment: abs(moment - last))


def sights(
    *,
    file: Annotated[Text, argument("FILE", "A table of time, body, limb and hs; - is standard input.")] = None,
    start: Annotated[Text, option("--from", "POS", "The DR; or with --log, where the log begins.")] = None,
    start_time: Annotated[Text, option("--from-time", "TIME", "When the DR holds; by default at the fix.")] = None,
    course: Annotated[Text, option("--course", "COURSE", "Over the ground between the sights, true.")] = None,
    speed: Annotated[Text, option("--speed", "SPEED", "Over the ground.")] = None,
    log: Annotated[Text, option("--log", "FILE", "A log as dr reads it, in place of course and speed.")] = None,
    at: Annotated[Text, option("--at", "TIME", "The time of the fix; by default the last sight's.")] = None,
    one: OneSight,
    observing: Observing,
    explain: Annotated[bool, flag("--explain", "Show the working, as a sight form has it.")] = False,
    plot: shared.PlotFile = None,
    errors: CompassErrors,
    earth: shared.EarthName = "wgs84",
    format: shared.Format = "text",
    geography: Geography,
    reading: Reading,
) -> None:
    """Reduce sextant sights to a fix, a latitude or a line of position.

    \b
    Examples:
      navplot sights stars.csv --from "40 10N 50 15W" --course 090 --speed 5.5 --eye 7ft --plot fix.pdf
      navplot sights sun.csv --log log.csv --from "40 10N 50 15W" --eye 2.5 --explain
      navplot sights --body "Sun LL" --hs "67 01.0" --date 2025-07-20 --from "43 14N 77 32W" --eye 3.5
    """
    from navplot import formats, sky, voyage

    refuse_overwriting(plot or "", [file, log, errors.deviation])
    dr, day = read("--from", position_of, start), day_of(errors.date, reading.date_order)
    reading = reading.at(*dr) if dr else reading
    if file:
        no_effect("--body --limb --hs --time", "the table has the sights")
    taken = formats.read_sights(file, reading.options(), date=day) if file else (one.sight(reading, day),)
    noon = datetime.time(12, tzinfo=datetime.UTC)
    last = max(
        time if isinstance(time := sight.time, datetime.datetime) else datetime.datetime.combine(time, noon)
        for sight in taken
    )
    compass, run = errors.compass(dated=True), list[sky.RunLeg]()
    compass = compass and replace(compass, date=last.date())
    dr_time = _near("--from-time", start_time, reading, last)
    if log:
        no_effect("--course --from-time", "the log has the run")
        entries = formats.read_log(log, reading.options())
        dated = any(isinstance(entry.time, datetime.datetime) for entry in entries)
        if not dated and not day:
            raise InputError("the log's times have no date; give that of its first row with --date")
        given: dict[str, Any] = {
            "speed_kn": read("--speed", notation.parse_speed, speed),
            "date": None if dated else day,
        }
        reckoning = voyage.dead_reckoning(dr, entries, compass=compass, timezone=reading.timezone, earth=earth, **given)
        run += voyage.ground_run(reckoning)
        begun = [
            leg.start
            for leg in reckoning.legs
            if isinstance(leg.start.time, datetime.datetime) and leg.start.time <= last
        ]
        latest: Any = begun[-1] if begun else reckoning.legs[0].start
        dr, dr_time = (latest.lat, latest.lon), latest.time
    elif dr is None:
        raise InputError("give the DR with --from; it may be hundreds of miles out")
    else:
        no_effect("--variation --deviation", "no course is by compass")
        speed_kn = read("--speed", notation.parse_speed, speed)
        if (course is None) != (speed_kn is None) and speed_kn != 0:
            raise InputError("the run needs both --course and --speed; for a ship that is stopped give --speed 0")
        if speed_kn is not None:
            run.append(
                sky.RunLeg(
                    read("--course", lambda text: true_course(text, compass, "true", dr), course) or 0.0, speed_kn
                )
            )
    if len(taken) == 1 and not (at or dr_time):
        no_effect("--course --speed", "one sight has no run, unless it is carried --at another time")
    if not run:
        no_effect("--from-time", "there is no run")
    if not any(isinstance(sight.time, datetime.datetime) for sight in taken):
        no_effect("--dut1", "a noon sight has no time")
        observing.dut1 = None
    if chosen_format(format) == "csv":
        no_effect("--explain", "CSV has every step anyway")
    conditions = observing.conditions(taken)
    found = sky.fix(
        taken, dr, run=run, at=_near("--at", at, reading, last), dr_time=dr_time, conditions=conditions, earth=earth
    )
    draw(plot, lambda chart: chart.plot(found, timezone=reading.timezone, **geography.layers()))
    show(sights_report(found, timezone=reading.timezone, explain=explain), format)
