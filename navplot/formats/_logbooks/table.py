"""A transcription's rows, made into entries."""

import datetime
import re
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise

from navplot._core.diagnostics import Diagnostics, record_use, spelled
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._io.options import ReadOptions
from navplot.formats._logbooks import dates, words
from navplot.formats._logbooks.angles import positions_of
from navplot.formats._logbooks.layout import Field, Layout
from navplot.formats._logbooks.meridians import Meridians
from navplot.formats._logbooks.runs import RunReader, language_of
from navplot.logbooks import Entry, Interpretation, Logbook, Run

_DAY = datetime.timedelta(days=1)
_BRITAIN_CHANGED = datetime.date(1752, 9, 14)
_NAMES = {"lat": "latitude", "lon": "longitude", "halves": "half knots"}
_HOW = {"observed": " observed", "logged": "", "": ""}


@dataclass(frozen=True)
class Stated:
    """What the user says of a log."""

    meridians: Meridians
    unit: str | None
    day: str | None
    calendar: str | None
    date: datetime.date | int | None
    courses: str | None
    variation: float | None
    fathoms: int | None


def _described(field: Field) -> str:
    first, last = field.columns[0] + 1, field.columns[-1] + 1
    name = _NAMES.get(field.role, field.role) + _HOW.get(field.kind, f" by {field.kind}")
    return f"{first}{f'–{last}' * (last > first)} {name}"


def _is_section(filled: list[str]) -> bool:
    """Whether it is a line like "1773 February", which may stand in any column."""
    rest = re.sub(r"\b1[4-9][0-9]{2}\b", "", " ".join(filled))
    return len(filled) <= 2 and not re.search("[0-9]", rest) and all(map(words.month_of, words.words_of(rest).split()))


def _dates(layout: Layout, calendar: dates.Calendar, stated: Stated, diagnostics: Diagnostics) -> list[datetime.date]:
    """Each row's, and the rows that have none are taken out. Without a column of dates the rows count the days."""
    rows, found, undated = [], list[datetime.date](), not layout.all("date", "day")
    if undated and not isinstance(stated.date, datetime.date):
        raise InputError(
            f"no column holds the date; name it with {spelled('columns')}, "
            f"or give the first like {spelled('date')} 1785-08-01"
        )
    for line, cells in layout.rows:
        filled = list(filter(None, cells))
        if _is_section(filled):
            calendar.turn_to(calendar.parts_in(" ".join(filled)))
            continue
        if words.has("totals?|sum|means?|averages?", words.words_of(filled[0])) and len(filled[0]) < 16:
            diagnostics.count("# row(s) of totals was|were skipped", line)
            continue
        try:
            date = calendar.date_of(cells)
        except dates.NeedsOptionError:
            raise
        except InputError as error:
            diagnostics.count("# row(s) was|were skipped, whose date does not exist", line, detail=f"({error})")
            continue
        if date is None and found:
            date = found[-1] + _DAY * (undated and not layout.get("time"))
        if date is None:
            diagnostics.count(
                "# row(s) before the first date was|were skipped",
                line,
                quiet=not any(map(str.isdigit, "".join(filled))),
            )
            continue
        rows.append((line, cells))
        found.append(date)
    layout.rows = rows
    return found


def _times(
    layout: Layout, days: list[datetime.date], day: str | None, board: bool, diagnostics: Diagnostics
) -> tuple[list[datetime.datetime], str]:
    """Local civil times, and the kind of day. A row without an hour is at noon."""
    texts = [dates.hour_text(layout, cells) for _, cells in layout.rows]
    hours = [dates.hour_of(text) if text else None for text in texts]
    bare = [bool(re.fullmatch(r"[0-9]{1,2}(\.0)?", text)) for text in texts]
    counted = [(date, hour) for date, hour, plain in zip(days, hours, bare, strict=True) if plain and hour]
    twice_twelve = any(a[0] == b[0] and b[1] < a[1] <= 12 for a, b in pairwise(counted))
    elapsed = bool(counted) and (board or twice_twelve)
    day = day or ("nautical" if board and elapsed else "civil")
    times, since = list[datetime.datetime](), 0.0
    for at, (date, hour, text) in enumerate(zip(days, hours, texts, strict=True)):
        since = since if at and date == days[at - 1] else 0.0
        if elapsed and hour is not None and (bare[at] or (hour == 12 and since)):
            # The first row may be the noon from which the board starts.
            hour += 12 * (not at and hour == 12 and day != "civil" and days[1:2] != [date])
            while hour <= since and hour:
                hour += 12 if twice_twelve or not bare[at] else 24
            times.append(dates.moment(date, since := hour, day, elapsed=True))
            continue
        if (
            hour is None
            and text
            and any(found.text(layout.rows[at][1])[:1].isdigit() for found in layout.all("lat", "lon"))
        ):
            diagnostics.count(
                "# hour(s) cannot be read, and is|are taken as noon", layout.rows[at][0], detail=quote(text)
            )
        if hour is None and since:
            times.append(times[-1])
        else:
            times.append(dates.moment(date, 12 if hour is None else hour, day, elapsed=False))
    return times, day


def _logbook(layout: Layout, ship: str, options: ReadOptions, stated: Stated, diagnostics: Diagnostics) -> Logbook:
    told = [Interpretation("Columns", ", ".join(map(_described, layout.fields)), any(f.guessed for f in layout.fields))]
    if layout.others:
        told.append(Interpretation("Kept as remarks", ", ".join(layout.others.values())))
    titles = words.words_of(f"{layout.notes} {' '.join(f.heading for f in layout.all('date', 'day', 'year', 'time'))}")
    julian = words.has("old style|o s|julian|oude stijl", titles)
    calendar = stated.calendar or ("julian" if julian else None)
    days = _dates(
        layout, dates.Calendar(layout, calendar == "julian", options.date_order, stated.date), stated, diagnostics
    )
    if not days:
        raise InputError(f"no row has a date; name the columns with {spelled('columns')}")

    language = language_of(layout, options.language, told)
    reader = RunReader(layout, language, stated.fathoms, diagnostics)
    named = next((day for day in dates.DAYS if words.has(f"{day} (day|time|reckoning)s?", titles)), None)
    times, day = _times(layout, days, stated.day or named, reader.is_board, diagnostics)
    in_ut = any(words.has("ut|utc|gmt", words.words_of(found.heading)) for found in layout.all("time", "date"))
    times = [time.replace(tzinfo=datetime.UTC) for time in times] if in_ut else times
    clock = "UT" if in_ut else "local mean time" if layout.get("time") else "positions at local noon"
    told.append(Interpretation("Day", f"{day}; {clock}", not (stated.day or named)))
    record_use("day", "calendar")
    told.append(Interpretation("Calendar", (calendar or "gregorian").title(), not calendar))
    foreign = language != "english" or bool(words.language_of(words.words_of(layout.headings)))
    if not calendar and not foreign and days[0] < _BRITAIN_CHANGED:
        diagnostics.warn(
            f"English logs before September 1752 are in the old style; give {spelled('calendar')} julian, or gregorian"
        )

    remarks = [
        {name: cells[at] for at, name in layout.others.items() if not words.is_missing(cells[at])}
        | ({"wind": wind} if (wind := layout.text("wind", cells)) else {})
        for _, cells in layout.rows
    ]
    elapsed = [(time - times[0]) / _DAY for time in times]
    positions = positions_of(layout, elapsed, remarks, language, options.angles, diagnostics, told)
    lons = [next(iter(found["lon"].values()), None) for found in positions]
    meridians = stated.meridians.of_rows(layout, days, lons, foreign, diagnostics, told)
    if layout.get("fathoms") and reader.is_board:
        record_use("fathoms")
        told.append(Interpretation("Fathoms", f"{reader.fathoms} to the knot", not stated.fathoms))

    steps = [24 * (later - earlier) for earlier, later in pairwise(elapsed)]
    usual = min((step for step in steps if step > 0), default=1.0)
    entries, runs, idle = [], list[Run](), 0
    for at, (line, cells) in enumerate(layout.rows):
        hours = steps[at - 1] if at and 0 < steps[at - 1] <= 4.01 else usual
        run, placed = reader.run_of(line, cells, round(hours, 6), remarks[at]), any(positions[at].values())
        runs += [run] if run else []
        last = at + 1 == len(days)
        # A log board is worked up at each position, and at the end of each day.
        ends = (
            last
            or days[at + 1] != days[at]
            or (reader.is_board and not layout.all("date", "day") and times[at].hour == 12)
        )
        if not last and not placed and days[at + 1] == days[at] and times[at + 1] == times[at]:
            ends = False
        if placed or (runs and ends):
            lat, lon = positions[at]["lat"], positions[at]["lon"]
            entries.append(
                Entry(times[at], lat, lon, tuple(runs), meridian=meridians[at], remarks=remarks[at], line=line)
            )
            runs = []
        else:
            idle += not run
    if idle:
        told.append(Interpretation("Passed over", f"{idle} row{'s' * (idle > 1)} with neither a position nor a run"))
    entries = reader.settled(entries, stated.unit, stated.courses, stated.variation, told)
    return Logbook(tuple(entries), ship, tuple(told))


def logbooks_in(layout: Layout, options: ReadOptions, stated: Stated, diagnostics: Diagnostics) -> list[Logbook]:
    """One for each ship that the table names."""
    ships, ship = defaultdict(list), ""
    for line, cells in layout.rows:
        named = layout.text("ship", cells)
        ship = named if named and not words.DITTO.fullmatch(named) else ship
        ships[ship].append((line, cells))
    if len(ships) > 1 and (nameless := ships.pop("", None)):
        next(iter(ships.values()))[:0] = nameless
    return [_logbook(replace(layout, rows=rows), ship, options, stated, diagnostics) for ship, rows in ships.items()]
