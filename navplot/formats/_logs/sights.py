"""A table of sights."""

import datetime
import re
from collections.abc import Callable, Collection
from dataclasses import replace

from navplot import notation
from navplot._core.diagnostics import record_use, spelled, warn
from navplot._core.messages import located
from navplot.errors import InputError
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.source import Source, opened
from navplot.formats._tables import headings as usual
from navplot.formats._tables.table import Table, is_comment, open_table
from navplot.sky import Sight, body_and_limb as body_and_limb

_KNOWN = usual.vocabulary(
    time=usual.TIME + " ut ut1 watchtime zonetime wt zt",
    date=usual.DATE,
    body="body star object name gestirn astre",
    limb="limb rand",
    hs="hs altitude alt sextant sextantaltitude sextantangle sa hoehe",
    minutes="min minutes",
    index="ic indexcorrection indexcorr",
    index_error="ie indexerror",
    eye="eye heightofeye he hoe eyeheight",
    temperature="temperature temp temperaturec",
    pressure="pressure baro barometer pressurehpa",
    note="note notes remark remarks comment comments no",
    **usual.DATE_PARTS,
)


def _enough(fields: Collection[str]) -> bool:
    return {"body", "hs"} <= set(fields) and ("time" in fields or "date" in fields or "hour" in fields)


def _sight(table: Table, cells: list[str], day: str) -> Sight:
    def optional(field: str, parse: Callable[[str], float]) -> float | None:
        text = table.value(cells, field)
        if text:
            return parse(text + table.unit(field) * text[-1].isdigit())
        return None

    body, limb = body_and_limb(table.text(cells, "body"))
    if not body.strip():
        raise InputError("the sight names no body; write one, like Sun or Vega")
    at_noon = table.value(cells, "time").lower() in ("noon", "lan", "meridian", "merpass")
    moment = table.moment(cells, "time" if "time" in table.columns and not at_noon else "date", day)
    if not isinstance(moment, datetime.datetime):
        raise InputError(f"a sight needs a date and a time; add a date column, or give {spelled('date')}")
    if (
        not at_noon
        and "hour" not in table.columns
        and not re.search(r":.*:|^[0-9]{5}", table.value(cells, "time") or table.value(cells, "date"))
    ):
        warn("a sight's time has no seconds; four of them are a mile of longitude")
    error = optional("index_error", notation.parse_index_correction)
    if error and not re.search("(?i)on|off", table.value(cells, "index_error")):
        error = -error  # A signed error is the opposite of its correction.
    return Sight(
        body,
        notation.in_zone(moment, table.options.timezone).date() if at_noon else moment,
        notation.parse_angle(f"{table.value(cells, 'hs')} {table.value(cells, 'minutes')}".strip()),
        table.value(cells, "limb") or limb,
        index_correction_min=optional("index", notation.parse_index_correction) if error is None else error,
        eye_m=optional("eye", notation.parse_height),
        temperature_c=optional("temperature", notation.parse_temperature),
        pressure_hpa=optional("pressure", notation.parse_pressure),
    )


def _after(sight: Sight, before: list[Sight], written: str) -> Sight:
    """A time of day that falls far behind the last is the next day's."""
    now = sight.time
    last = before[-1].time if before else None
    if isinstance(now, datetime.datetime) and isinstance(last, datetime.datetime) and notation.parse_clock(written):
        return replace(
            sight, time=now + datetime.timedelta(days=(last - now + datetime.timedelta(hours=12)).days * (last > now))
        )
    return sight


def read_sights(
    source: Source, options: ReadOptions | None = None, *, date: datetime.date | None = None
) -> tuple[Sight, ...]:
    """From a table of time, body and hs; perhaps with limb, index correction, eye, temperature and pressure.

    `date` is the day of times that have none. They run on past midnight.
    """
    sights = list[Sight]()
    day = ""
    with opened(source) as stream, open_table(stream, options or ReadOptions(), _KNOWN, _enough) as table:
        table.require_header(_KNOWN, "sights need time, body and hs")
        table.refuse_twice("time", "body", "hs", "limb")
        table.warn_of_unused_columns("the sights")
        for line, cells in table:
            if not is_comment(cells):
                with located(f"line {line}"):
                    table.check_width(cells)
                    day = table.day(cells) or day
                    sight = _sight(table, cells, day or (f"{date:%Y-%m-%d}" if date else ""))
                    if date and not day and not re.search("[-/A-Za-z]", table.value(cells, "time")[:5]):
                        record_use("date")
                    sights.append(sight if table.day(cells) else _after(sight, sights, table.value(cells, "time")))
        if not sights:
            raise InputError("the table has a header but no sights")
    return tuple(sights)
