"""IMMA1, the records of the International Comprehensive Ocean-Atmosphere Data Set."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterable

from navplot._core.diagnostics import Diagnostics
from navplot.errors import InputError
from navplot.logbooks import Entry, Interpretation, Logbook

_RECORD = re.compile(
    r"([12][0-9]{3})([ 01][0-9])([ 0-3][ 0-9])([ 0-9]{4})([- 0-9]{5})([- 0-9]{6})[ 0-9]{2}[ 0-9A-Z]{2}"
)
_SHIP = slice(34, 43)


def is_imma(start: str) -> bool:
    lines = [line for line in start.lstrip("\ufeff").split("\n")[:20] if line.strip()]
    return 2 * sum(bool(_RECORD.match(line)) and len(line) > _SHIP.start for line in lines) > len(lines)


def _entry(record: str, line: int) -> Entry:
    if not (match := _RECORD.match(record)):
        raise ValueError
    year, month, day, hour, lat, lon = (int(part) if part.strip() else None for part in match.groups())
    if not (year and month and day) or lat is None or lon is None or (hour or 0) > 2400:
        raise ValueError
    lon -= 36000 * (lon > 18000)
    hours = 12 - lon / 1500 if hour is None else hour / 100
    time = datetime.datetime(year, month, day, tzinfo=datetime.UTC) + datetime.timedelta(minutes=round(60 * hours))
    return Entry(time, {"logged": lat / 100}, {"logged": lon / 100}, line=line)


def read_imma(lines: Iterable[str], diagnostics: Diagnostics) -> list[Logbook]:
    """One logbook for each ship, with her records in the order of their times."""
    ships = defaultdict(list)
    for line, record in enumerate(lines, 1):
        if record.strip(" \r\n\x1a"):
            try:
                entry = _entry(record.lstrip("\ufeff"), line)
            except (ValueError, InputError):
                diagnostics.count("# record(s) without a date or a position was|were skipped", line)
                continue
            ships[record.lstrip("\ufeff")[_SHIP].strip()].append(entry)
    if len(ships.get("", ())) > 1:
        diagnostics.warn("some records name no ship, and are taken as one ship's; they may be of several")
    told = (Interpretation("Format", "IMMA1: UT, from Greenwich; the weather is not read"),)
    return [Logbook(tuple(sorted(found, key=lambda entry: entry.time)), ship, told) for ship, found in ships.items()]
