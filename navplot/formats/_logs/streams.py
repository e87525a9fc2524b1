"""A table of tidal streams: by the clock, or a tidal diamond's."""

import datetime
import re
from collections.abc import Collection, Sequence
from typing import Any

from navplot._core.diagnostics import no_effect, spelled, warn
from navplot._core.messages import located, quote
from navplot.errors import InputError
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.source import Source, opened
from navplot.formats._tables import headings as usual
from navplot.formats._tables.table import Table, is_comment, open_table
from navplot.notation import parse_number, tidy
from navplot.voyage import Streams

_KNOWN = usual.vocabulary(
    time=usual.TIME + " from",
    date=usual.DATE,
    hours="hours hour hrs hw hoursfromhw fromhw hoursfromhighwater hwhours",
    set="set direction dir dirn towards currentset tideset",
    drift="drift rate speed knots kn currentdrift tiderate",
    spring="spring springs sp springrate springsrate ratesprings ratesp sprate",
    neap="neap neaps np neaprate neapsrate rateneaps ratenp nprate",
    note="note notes remark remarks",
)


def _enough(fields: Collection[str]) -> bool:
    return "set" in fields and ("drift" in fields or "spring" in fields) and ("time" in fields or "hours" in fields)


def _hours(text: str) -> float:
    """Return the hours after high water in a text like `-3`, `HW+2`, `HW` or `3 before`."""
    match = re.fullmatch(
        r"(?:hw)? ?([-+]?) ?([0-9]+(?:[.,][0-9]+)?)? ?(?:h|hrs?|hours?)? ?(before|after)? ?(?:hw)?",
        tidy(text, "hour").lower(),
    )
    if not match:
        raise InputError(f"cannot read {quote(text)} as hours from high water; write it like -3, HW or HW+2")
    sign, size, word = match.groups()
    hours = parse_number(size or "0")
    if sign == "-" or word == "before":
        return -hours
    return hours


def _set_and_rates(table: Table, cells: list[str]) -> tuple[float | None, float | None, float | None]:
    """Return a row's set, and its rates at springs and at neaps. A table with one rate has it for both."""
    set_ = None
    if table.value(cells, "set").lower() != "slack":
        set_, north = table.direction(cells, "set")
        if north not in (None, "true"):
            raise InputError("the set must be a true direction")
    if set_ is None and "slack" in " ".join(cells).lower():
        return None, 0.0, 0.0
    if "spring" in table.columns:
        return set_, table.speed(cells, "spring"), table.speed(cells, "neap")
    drift_kn = table.speed(cells, "drift")
    return set_, drift_kn, drift_kn


def _clock_row(table: Table, cells: list[str], day: str) -> tuple[Any, float | None, float | None]:
    """Return the time, the set and the drift of a stream that goes by the clock."""
    set_, drift_kn, _ = _set_and_rates(table, cells)
    moment = table.moment(cells, "time" if "time" in table.columns else "hours", day)
    if moment is None:
        raise InputError("the stream has no time")
    return moment, set_, drift_kn


def _diamond_row(table: Table, cells: list[str]) -> tuple[float, float, float, float]:
    """Return the hours after high water, the set, and the rates at springs and at neaps."""
    set_, spring_kn, neap_kn = _set_and_rates(table, cells)
    if spring_kn is None or neap_kn is None or (set_ is None and (spring_kn or neap_kn)):
        raise InputError("a diamond's row needs its set, and its rates at springs and at neaps")
    return _hours(table.value(cells, "hours") or table.value(cells, "time")), set_ or 0.0, spring_kn, neap_kn


def read_streams(
    source: Source,
    options: ReadOptions | None = None,
    *,
    high_water: datetime.datetime | datetime.time | Sequence[datetime.datetime | datetime.time] | None = None,
    springs: float | None = None,
) -> Streams:
    """Return the streams in a `source`, read with these `options`.

    It is a table of time, set and drift; or a diamond's hours, set, spring rate and neap rate. A diamond needs the time
    of `high_water`, and `springs`: 1 at mean springs and 0 at mean neaps.
    """
    rows = list[Any]()
    day = ""
    with opened(source) as stream, open_table(stream, options or ReadOptions(), _KNOWN, _enough) as table:
        table.require_header(_KNOWN, "streams need time, set and drift, or hours, set, spring and neap")
        table.refuse_twice("time", "hours", "set", "drift", "spring", "neap")
        table.warn_of_unused_columns("the streams")
        when = [table.value(cells, "hours") or table.value(cells, "time") for _, cells in table.sample]
        is_diamond = "spring" in table.columns or any(re.match(r"(?i)hw|[-−+]", text) for text in when)
        for line, cells in table:
            if not is_comment(cells):
                with located(f"line {line}"):
                    table.check_width(cells)
                    day = table.day(cells) or day
                    if is_diamond:
                        rows.append(_diamond_row(table, cells))
                    else:
                        rows.append(_clock_row(table, cells, day))
        if not is_diamond:
            if high_water is not None:
                no_effect("high_water", because="the streams go by the clock")
            if springs is not None:
                no_effect("springs", because="the streams go by the clock")
            return Streams(rows)
        if high_water is None or (springs is None and "spring" in table.columns):
            raise InputError(
                f"these are a tidal diamond's streams; give {spelled('high_water')}, "
                f"and how near springs it is with {spelled('springs')}"
            )
        if any(neap_kn > spring_kn for _, _, spring_kn, neap_kn in rows):
            warn("a neap rate is greater than its spring rate; check that the columns are not swapped")
        return Streams.of_diamond(rows, high_water, 1.0 if springs is None else springs)
