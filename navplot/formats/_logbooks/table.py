"""The steps that turn a transcription's rows into each ship's logbook."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from navplot._core.diagnostics import Diagnostics, record_use, spelled
from navplot._core.instants import HOUR
from navplot._core.messages import plural
from navplot.errors import InputError
from navplot.formats._logbooks import words
from navplot.formats._logbooks.conventions import Findings, Stated
from navplot.formats._logbooks.dates import dated_rows
from navplot.formats._logbooks.header import has_figures, is_a_row_of_headings
from navplot.formats._logbooks.hours import DAYS, times_of
from navplot.formats._logbooks.layout import Field, Layout, LogRow
from navplot.formats._logbooks.meridians import meridians_of
from navplot.formats._logbooks.points import language_of
from navplot.formats._logbooks.positions import Position, positions_of
from navplot.formats._logbooks.run_cells import RunReader, WrittenRun
from navplot.formats._logbooks.run_conventions import Draft, entries_of
from navplot.logbooks import Entry, Logbook

_BRITAIN_CHANGED = datetime.date(1752, 9, 14)
_NAMES = {"lat": "latitude", "lon": "longitude", "halves": "half knots"}
_HOW = {"observed": " observed", "logged": "", "": ""}
# A board has a row at least every watch. After a longer silence, a row stands for the board's usual interval.
_WATCH_H = 4
# On a row without figures, more words than this in the column of ships are a note.
_MOST_WORDS_IN_A_NAME = 4


def _described(field: Field) -> str:
    """Return a field's columns and what it is, like "3–4 latitude by account"."""
    columns = str(field.columns[0] + 1)
    if len(field.columns) > 1:
        columns += f"–{field.columns[-1] + 1}"
    return f"{columns} {_NAMES.get(field.role, field.role)}{_HOW.get(field.kind, f' by {field.kind}')}"


def _tell_columns(layout: Layout, findings: Findings) -> None:
    any_is_guessed = any(field.guessed for field in layout.fields)
    findings.tell("Columns", ", ".join(map(_described, layout.fields)), assumed=any_is_guessed)
    if layout.others:
        findings.tell("Kept as remarks", ", ".join(layout.others.values()))


def _words_on_time(layout: Layout) -> str:
    """Return the words of the titles and headings that may name the calendar or the kind of day."""
    headings = " ".join(field.heading for field in layout.all("date", "day", "year", "time"))
    return words.words_of(f"{layout.notes} {headings}")


def _named_calendar(layout: Layout) -> str | None:
    return "julian" if words.has("old style|o s|julian|oude stijl", _words_on_time(layout)) else None


def _times(layout: Layout, dates: list[datetime.date], stated: Stated, findings: Findings) -> list[datetime.datetime]:
    """Return each row's time, which is the ship's own unless a heading says that it is Greenwich's."""
    titles = _words_on_time(layout)
    # A note that explains another kind of day speaks of the civil one too, so that is tried last.
    in_titles = (day for day in reversed(DAYS) if words.has(f"{day} (day|time|reckoning)s?", titles))
    named = stated.day or next(in_titles, None)
    times, day = times_of(layout, dates, named, findings.diagnostics)
    clock = "local mean time" if layout.get("time") else "positions at local noon"
    if any(words.is_universal(field.heading) for field in layout.all("time", "date")):
        clock = "UT"
        times = [time.replace(tzinfo=datetime.UTC) for time in times]
    record_use("day")
    findings.tell("Day", f"{day}; {clock}", assumed=not named)
    return times


def _tell_calendar(calendar: str | None, first: datetime.date, findings: Findings, *, is_foreign: bool) -> None:
    record_use("calendar")
    findings.tell("Calendar", (calendar or "gregorian").title(), assumed=not calendar)
    if not calendar and not is_foreign and first < _BRITAIN_CHANGED:
        findings.diagnostics.warn(
            f"English logs before September 1752 are in the old style; give {spelled('calendar')} julian, or gregorian"
        )


def _remarks(layout: Layout, row: LogRow) -> dict[str, str]:
    """Return the cells of a row that are kept as they are, by their headings."""
    remarks = {
        name: row.cells[index] for index, name in layout.others.items() if not words.is_missing(row.cells[index])
    }
    if layout.text("wind", row.cells):
        remarks["wind"] = layout.text("wind", row.cells)
    return remarks


def _hours_of_rows(times: Sequence[datetime.datetime]) -> list[float]:
    """Return for how many hours each row of a log board stands."""
    steps = [(later - earlier) / HOUR for earlier, later in pairwise(times)]
    usual = min((step for step in steps if step > 0), default=1.0)
    return [usual, *(step if 0 < step <= _WATCH_H else usual for step in steps)]


def _ends_of_days(layout: Layout, dates: Sequence[datetime.date], times: Sequence[datetime.datetime]) -> list[bool]:
    """Return which rows end a day, so that the runs so far are worked up. A board without dates does that at noon."""
    ends_at_noon = layout.is_a_board and not layout.is_dated
    ends = []
    for (date, time), (next_date, next_time) in pairwise(zip(dates, times, strict=True)):
        ends.append(next_date != date or (ends_at_noon and time.hour == 12 and next_time != time))
    return [*ends, True]


def _drafts(
    layout: Layout, blanks: Sequence[Entry], ends_of_days: Sequence[bool], reader: RunReader, findings: Findings
) -> list[Draft]:
    """Return a draft at each position and at the end of each day, with the runs since the one before.

    `blanks` has an entry without runs for every row.
    """
    drafts = []
    runs: list[WrittenRun] = []
    idle = 0
    hours_of_rows = _hours_of_rows([entry.time for entry in blanks])
    for row, entry, hours, ends_a_day in zip(layout.rows, blanks, hours_of_rows, ends_of_days, strict=True):
        run = reader.run_of(row, hours)
        if run:
            runs.append(run)
        if entry.lat or entry.lon or (runs and ends_a_day):
            drafts.append(Draft(replace(entry, remarks={**entry.remarks, **reader.unread}), tuple(runs)))
            runs = []
        elif not run:
            idle += 1
    if idle:
        findings.tell("Passed over", f"{plural(idle, 'row')} with neither a position nor a run")
    return drafts


def _blank_entries(
    layout: Layout, times: Sequence[datetime.datetime], positions: Sequence[Position], meridians: Sequence[float | None]
) -> list[Entry]:
    """Return an entry without runs for every row."""
    entries = []
    for row, time, position, meridian in zip(layout.rows, times, positions, meridians, strict=True):
        remarks = _remarks(layout, row) | position.unread
        entries.append(Entry(time, position.lat, position.lon, meridian=meridian, remarks=remarks, line=row.line))
    return entries


def _logbook(layout: Layout, ship: str, stated: Stated, diagnostics: Diagnostics) -> Logbook | None:
    """Return one ship's log from her rows, or None if none of them has a date."""
    findings = Findings(diagnostics)
    _tell_columns(layout, findings)
    calendar = stated.calendar or _named_calendar(layout)
    layout, dates = dated_rows(layout, stated, diagnostics, julian=calendar == "julian")
    if not dates:
        return None

    language = language_of(layout, stated.options.language, findings)
    is_foreign = language != "english" or bool(words.language_of(words.words_of(layout.headings)))
    times = _times(layout, dates, stated, findings)
    _tell_calendar(calendar, dates[0], findings, is_foreign=is_foreign)

    days = [(time - times[0]) / datetime.timedelta(days=1) for time in times]
    positions = positions_of(layout, days, language, stated.options.angles, findings)
    lons = [next(iter(position.lon.values()), None) for position in positions]
    meridians = meridians_of(layout, dates, lons, stated.prime_meridians, findings, is_foreign=is_foreign)

    reader = RunReader(layout, language, stated.fathoms, diagnostics)
    if layout.get("fathoms") and layout.is_a_board:
        record_use("fathoms")
        findings.tell("Fathoms", f"{reader.habits.fathoms} to the knot", assumed=not stated.fathoms)
    blanks = _blank_entries(layout, times, positions, meridians)
    drafts = _drafts(layout, blanks, _ends_of_days(layout, dates, times), reader, findings)
    entries = entries_of(drafts, layout, reader.habits, language, stated, findings)
    return Logbook(tuple(entries), ship, tuple(findings.interpretation))


def _ship_named_in(layout: Layout, row: LogRow) -> str:
    """Return the ship that a row names, or nothing. A note or a month may stand in her column."""
    name = layout.text("ship", row.cells)
    if words.is_ditto(name) or is_a_row_of_headings(row.cells):
        return ""
    is_a_note = len(name.split()) > _MOST_WORDS_IN_A_NAME or ":" in name or words.month_in(name)
    return "" if is_a_note and not has_figures(row.cells) else name


def _rows_by_ship(layout: Layout) -> dict[str, list[LogRow]]:
    """Return each ship's rows. A name stands until another is written, and the rows before any are the first ship's."""
    ships = defaultdict(list)
    names = [_ship_named_in(layout, row) for row in layout.rows]
    ship = next(filter(None, names), "")
    for row, name in zip(layout.rows, names, strict=True):
        ship = name or ship
        ships[ship].append(row)
    return ships


def logbooks_in(layout: Layout, stated: Stated, diagnostics: Diagnostics) -> list[Logbook]:
    """Return a logbook for each ship that a table names, or one if it names none."""
    books = [
        _logbook(replace(layout, rows=rows), ship, stated, diagnostics) for ship, rows in _rows_by_ship(layout).items()
    ]
    if not any(books):
        raise InputError(f"no row has a date; name the columns with {spelled('columns')}")
    return [book for book in books if book]
