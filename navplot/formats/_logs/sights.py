"""A table of sights."""

import datetime
import re
from collections.abc import Callable, Collection
from dataclasses import replace

from navplot import notation
from navplot._core.diagnostics import record_use, spelled, warn
from navplot._core.instants import HOUR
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


def _optional(table: Table, cells: list[str], field: str, parse: Callable[[str], float]) -> float | None:
    """Return a cell as it is parsed, with its heading's unit unless it has its own; or None if it is empty."""
    text = table.value(cells, field)
    if not text:
        return None
    if text[-1].isdigit():
        text += table.unit(field)
    return parse(text)


def _time(table: Table, cells: list[str], day: str) -> datetime.date:
    """Return the moment of a sight, or only the date of one that was taken on the meridian."""
    at_noon = table.value(cells, "time").lower() in ("noon", "lan", "meridian", "merpass")
    field = "time" if "time" in table.columns and not at_noon else "date"
    moment = table.moment(cells, field, day)
    if not isinstance(moment, datetime.datetime):
        raise InputError(f"a sight needs a date and a time; add a date column, or give {spelled('date')}")
    if at_noon:
        return notation.in_zone(moment, table.options.timezone).date()
    written = table.value(cells, "time") or table.value(cells, "date")
    if "hour" not in table.columns and not re.search(r":.*:|^[0-9]{5}", written):
        warn("a sight's time has no seconds; four of them are a mile of longitude")
    return moment


def _index_correction(table: Table, cells: list[str]) -> float | None:
    correction = _optional(table, cells, "index_error", notation.parse_index_correction)
    if correction is None:
        return _optional(table, cells, "index", notation.parse_index_correction)
    if correction and not re.search("(?i)on|off", table.value(cells, "index_error")):
        return -correction  # A signed error is the opposite of its correction.
    return correction


def _sight(table: Table, cells: list[str], day: str) -> Sight:
    body, limb = body_and_limb(table.text(cells, "body"))
    if not body.strip():
        raise InputError("the sight names no body; write one, like Sun or Vega")
    return Sight(
        body,
        _time(table, cells, day),
        notation.parse_angle(f"{table.value(cells, 'hs')} {table.value(cells, 'minutes')}".strip()),
        table.value(cells, "limb") or limb,
        index_correction_min=_index_correction(table, cells),
        eye_m=_optional(table, cells, "eye", notation.parse_height),
        temperature_c=_optional(table, cells, "temperature", notation.parse_temperature),
        pressure_hpa=_optional(table, cells, "pressure", notation.parse_pressure),
    )


def _after(sight: Sight, last: Sight) -> Sight:
    """Return a sight on a later day, if its time of day falls more than twelve hours behind the last one's."""
    if (
        isinstance(sight.time, datetime.datetime)
        and isinstance(last.time, datetime.datetime)
        and last.time > sight.time
    ):
        days = (last.time - sight.time + 12 * HOUR).days  # To the nearest day.
        return replace(sight, time=sight.time + datetime.timedelta(days=days))
    return sight


def read_sights(
    source: Source, options: ReadOptions | None = None, *, date: datetime.date | None = None
) -> tuple[Sight, ...]:
    """Return the sights in a `source`, read with these `options`.

    It is a table of time, body and hs, and perhaps of limb, index correction, eye, temperature and pressure. `date` is
    the day of times that have none. They run on past midnight.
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
                    time = table.value(cells, "time")
                    if date and not day and not re.search("[-/A-Za-z]", time[: len("hh:mm")]):
                        record_use("date")
                    if sights and time and not table.day(cells) and notation.parse_clock(time):
                        sight = _after(sight, sights[-1])
                    sights.append(sight)
        if not sights:
            raise InputError("the table has a header but no sights")
    return tuple(sights)
