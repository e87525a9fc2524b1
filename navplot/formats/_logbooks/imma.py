"""IMMA1, the records of the International Comprehensive Ocean-Atmosphere Data Set."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterable

from navplot._core.diagnostics import Diagnostics
from navplot.logbooks import Entry, Interpretation, Logbook

# A record has fixed columns. It begins with the year, month and day, then the hour, latitude and longitude in
# hundredths, and then the format's version and two more codes.
_RECORD = re.compile(
    r"([12][0-9]{3})([ 01][0-9])([ 0-3][ 0-9])([ 0-9]{4})([- 0-9]{5})([- 0-9]{6})[ 0-9]{2}[ 0-9A-Z]{2}"
)
_SHIP = slice(34, 43)
_LINES_TRIED = 20
_DEGREES_AN_HOUR = 15


def is_imma(start: str) -> bool:
    """Return whether most of the first lines of a file are IMMA records."""
    lines = [line for line in start.lstrip("\ufeff").split("\n")[:_LINES_TRIED] if line.strip()]
    records = [line for line in lines if _RECORD.match(line) and len(line) > _SHIP.start]
    return 2 * len(records) > len(lines)


def _entry(record: str, line: int) -> Entry:
    """Return a record's entry, or raise `ValueError` if it lacks a sound date or position."""
    match = _RECORD.match(record)
    if not match:
        raise ValueError
    year, month, day, hour, lat, lon = match.groups()
    east = int(lon) - 36000 if int(lon) > 18000 else int(lon)
    local_noon_h = 12 - east / 100 / _DEGREES_AN_HOUR
    hours = int(hour) / 100 if hour.strip() else local_noon_h
    if hours > 24:
        raise ValueError
    midnight = datetime.datetime(int(year), int(month), int(day), tzinfo=datetime.UTC)
    time = midnight + datetime.timedelta(minutes=round(60 * hours))
    return Entry(time, {"logged": int(lat) / 100}, {"logged": east / 100}, line=line)


def read_imma(lines: Iterable[str], diagnostics: Diagnostics) -> list[Logbook]:
    """Return one logbook for each ship, with her records in the order of their times."""
    ships = defaultdict(list)
    for line, text in enumerate(lines, 1):
        record = text.lstrip("\ufeff")
        if not record.strip(" \r\n\x1a"):
            continue
        try:
            entry = _entry(record, line)
        except ValueError:
            diagnostics.count("# record(s) without a date or a position was|were skipped", line)
        else:
            ships[record[_SHIP].strip()].append(entry)
    if len(ships.get("", ())) > 1:
        diagnostics.warn("some records name no ship, and are taken as one ship's; they may be of several")
    interpretation = (Interpretation("Format", "IMMA1: UT, from Greenwich; the weather is not read"),)
    return [
        Logbook(tuple(sorted(entries, key=lambda entry: entry.time)), ship, interpretation)
        for ship, entries in ships.items()
    ]
