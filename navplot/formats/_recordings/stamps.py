"""The times that loggers and gateways write beside their messages.

A stamp with no date is put on 1 January 1970, where a gateway's count of seconds since it was switched on also falls.
`clocks.py` knows such times by that.
"""

import math
import re
from collections.abc import Sequence
from datetime import UTC
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Bools, Floats
from navplot._core.diagnostics import on_trial
from navplot._core.instants import to_seconds
from navplot.errors import InputError
from navplot.formats._io import bulk, literals
from navplot.notation import parse_time, settle_date_order

_ZONE = r"(?:Z| ?UTC| ?GMT| ?[-+][0-9]{2}:?[0-9]{2}(?![0-9]))"
_CLOCK = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]+)?"
_DATES = (
    r"[0-9]{4}[-/.][0-9]{2}[-/.][0-9]{2}",
    r"[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{4}",
    r"[0-9]{1,2}[/.][0-9]{1,2}[/.][0-9]{2}",
    r"[0-9]{1,2}[ -][A-Z][a-z]{2}[ -][0-9]{4}",
    r"[A-Z][a-z]{2} [0-9]{1,2},? [0-9]{4}",
)
_FORMS = (
    rf"(?:{'|'.join(_DATES)})[-T ,;\t](?:{_CLOCK}|[0-9]{{1,2}}:[0-9]{{2}}(?::[0-9]{{2}})?)(?: ?[AP]M)?{_ZONE}?",
    # Jun  1 10:00:00 2026. A system's log leaves out the year, and is then found but cannot be read.
    rf"[A-Z][a-z]{{2}} +[0-9]{{1,2}} {_CLOCK}(?: UTC)?(?: [0-9]{{4}}\b)?",
    # 20260601_100000
    r"(?:19|20)[0-9]{6}[-T_ ]?[0-9]{6}(?:\.[0-9]+)?Z?(?![0-9])",
    # Unix milliseconds, perhaps with finer figures after them, or seconds; from 2001 on.
    r"[12][0-9]{12}(?=(?:[0-9]{3}){0,2}(?![0-9]))|[12][0-9]{9}(?:\.[0-9]+)?(?![0-9])",
    _CLOCK,
)
# A stamp in any of these forms, which is not the end of a longer number.
STAMP = re.compile(rf"(?<![0-9.])(?:{'|'.join(_FORMS)})")
_ENDS_WITH_ZONE = re.compile(rf":[0-9]{{2}}(?:\.[0-9]+)?(?: ?[AP]M)?{_ZONE}(?: [0-9]{{4}})?$|Z$")
# The milliseconds of a Signal K server whose clock was never set.
_BEFORE_2001 = re.compile(r"([0-9]{1,12});[ANI];")
_DAY_OF_THE_UNDATED = "1970-01-01T"


class Stamps(NamedTuple):
    """POSIX `seconds` or NaN. Those that have a date and no zone are read as if in UTC, and marked `lacks_zone`."""

    seconds: Floats
    lacks_zone: Bools


def as_milliseconds(figures: str) -> str:
    """Return a count of Unix milliseconds with all its figures, by which it is known. Any other stamp is longer."""
    return figures.zfill(literals.MILLISECOND_FIGURES)


def stamp_in(text: str) -> str:
    """Return the stamp in a text, or nothing.

    A serial number may look like Unix seconds, so a date or milliseconds beat those; and of several the last is taken,
    as shore stations put their time at the end.
    """
    stamps = STAMP.findall(text)
    if len(stamps) > 1:
        surer = [stamp for stamp in stamps if not re.fullmatch(rf"[0-9]{{10}}(\.[0-9]+)?|{_CLOCK}", stamp)]
        in_seconds = [stamp for stamp in stamps if ":" not in stamp]
        return surer[0] if surer else (in_seconds or stamps)[-1]
    if stamps:
        return stamps[0]
    unset = _BEFORE_2001.match(text)
    return as_milliseconds(unset[1]) if unset else ""


def _seconds(text: str, date_order: str | None) -> float:
    """Return the POSIX seconds of one stamp, which is in UTC unless it says otherwise."""
    unix = literals.unix_seconds(text)
    if unix is not None:
        return unix
    if re.fullmatch(_CLOCK, text):
        text = _DAY_OF_THE_UNDATED + text
    text = re.sub(r"^([A-Za-z]{3} +[0-9]+) (.+) ([0-9]{4})$", r"\1 \3 \2", text)
    with_a_space = re.sub(r"^([^:]+)[-,;\t](?=[0-9]{1,2}:)", r"\1 ", text)
    return to_seconds(parse_time(with_a_space, timezone=None, date_order=date_order).astimezone(UTC))


def _seconds_or_nan(text: str, date_order: str | None) -> float:
    try:
        return _seconds(text, date_order)
    except InputError:
        return math.nan


def needs_a_date_order(text: str) -> bool:
    """Return whether a stamp that could not be read can be, once it is known whether its day or its month is first."""
    with on_trial():
        return not math.isnan(_seconds_or_nan(text, "dmy"))


def _lacks_zone(text: str) -> bool:
    return literals.unix_seconds(text) is None and not _ENDS_WITH_ZONE.search(text)


def read_stamps(texts: Sequence[str], date_order: str | None = None) -> Stamps:
    """Return the times of some stamps. One that is empty or cannot be read gives NaN."""
    if not any(texts):
        return Stamps(np.broadcast_to(np.nan, len(texts)), np.broadcast_to(False, len(texts)))
    # The dates of so few lines span a day or two, so the first and the last tell as much as all.
    date_order = date_order or settle_date_order([texts[0], texts[-1]])

    def carefully(index: int) -> float:
        return _seconds(texts[index], date_order)

    seconds = bulk.times(texts, carefully, date_order=date_order, need_zone=True)
    lacks_zone = np.zeros(len(texts), bool)
    if not np.isnan(seconds).any():
        return Stamps(seconds, lacks_zone)
    in_any_zone = bulk.times(texts, carefully, date_order=date_order)
    lacks_zone = np.isnan(seconds) & ~np.isnan(in_any_zone)
    for index in np.flatnonzero(np.isnan(in_any_zone)).tolist():
        if texts[index]:
            in_any_zone[index] = _seconds_or_nan(texts[index], date_order)
            lacks_zone[index] = _lacks_zone(texts[index])
    return Stamps(in_any_zone, lacks_zone)
