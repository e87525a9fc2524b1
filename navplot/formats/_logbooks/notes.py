"""The rows between a log's days that only say something of the days below: a month, a hemisphere or a meridian."""

import re
from dataclasses import replace

from navplot._core.diagnostics import Diagnostics
from navplot.formats._logbooks import words
from navplot.formats._logbooks.date_cells import YEAR, DateParts
from navplot.formats._logbooks.header import is_a_row_of_headings
from navplot.formats._logbooks.layout import DATE_ROLES, Layout, LogRow

_LONGEST_TOTAL = len("Monthly average")
_RUN_ROLES = ("course", "wind", "knots", "distance")
# Beside a month, these words leave a heading a heading.
_FILLERS = r"of|the|month|year|anno|ad|a|d|in|cont\w*|o|n|s|old|new|style|de|du|van"
# A date like "Noon, Monday 1st May" has no more words. A longer cell is a title.
_MOST_WORDS_IN_A_DATE = 4
# A month and a year belong together if no more than so many characters part them.
_BESIDE = 12


def _is_a_total(filled: list[str]) -> bool:
    return words.has("totals?|sum|means?|averages?", words.words_of(filled[0])) and len(filled[0]) <= _LONGEST_TOTAL


def _is_a_title(cell: str) -> bool:
    """Return whether a cell is a sentence, or a heading like "Table 2", whose figures are no day."""
    said = words.words_of(cell)
    return len(said.split()) > _MOST_WORDS_IN_A_DATE or words.has("tables?|page|pg|p|no|sheet|vol", said)


def _is_a_note(layout: Layout, cells: list[str]) -> bool:
    """Return whether a row has no day, hour, position or run of its own."""
    if is_a_row_of_headings(cells):
        return True
    hours = {index for field in layout.all("time") for index in field.columns}
    months = {index for field in layout.all("month") for index in field.columns}
    runs = {index for field in layout.all(*_RUN_ROLES) for index in field.columns}
    for index, cell in enumerate(cells):
        if words.is_missing(cell) or _is_a_title(cell):
            continue
        if words.month_in(cell) is None and index in hours | runs:
            return False
        if re.search("[0-9]", re.sub(YEAR, "", cell)) or (index in months and cell.isdecimal()):
            return False
    return True


def _joined(above: list[str], cells: list[str]) -> list[str]:
    """Return the notes of each column so far, with those of one more row."""
    if not above:
        return cells
    return [f"{earlier} {later}".strip() for earlier, later in zip(above, cells, strict=True)]


def _month_and_year(cell: str, may_be_a_title: bool) -> DateParts:
    """Return what one cell of a note says of the date. In a sentence, "may" is a month only beside a year."""
    year = re.search(YEAR, cell)
    other_words = [word for word in words.words_of(cell).split() if not words.month_of(word)]
    if all(re.fullmatch(_FILLERS, word) for word in other_words):
        return DateParts(year=int(year[1]) if year else None, month=words.month_in(cell))
    if not year or not may_be_a_title:
        return DateParts()
    beside = cell[max(year.start() - _BESIDE, 0) : year.end() + _BESIDE]
    return DateParts(year=int(year[1]), month=words.month_in(beside))


def heading_in(layout: Layout, cells: list[str]) -> DateParts:
    """Return the month and the year that a row of notes sets for the rows below, as far as it does."""
    # A sentence among the remarks may speak of any date.
    for_titles = {0, 1, *(index for field in layout.all(*DATE_ROLES) for index in field.columns)}
    heading = DateParts()
    for index, cell in enumerate(cells):
        heading = heading.updated(_month_and_year(cell, may_be_a_title=index in for_titles))
    return heading


def days_with_notes(layout: Layout, diagnostics: Diagnostics) -> list[tuple[LogRow, DateParts]]:
    """Return the rows that are no notes or totals, each with the notes above it and the heading that those set.

    In a log without dates every row is a day, whatever it says.
    """
    days = []
    above: list[str] = []
    heading = DateParts()
    for row in layout.rows:
        filled = list(filter(None, row.cells))
        if filled and _is_a_total(filled):
            diagnostics.count("# row(s) of totals was|were skipped", row.line)
        elif _is_a_note(layout, row.cells) and (layout.is_dated or heading_in(layout, row.cells) != DateParts()):
            above = _joined(above, row.cells)
            heading = heading.updated(heading_in(layout, row.cells))
        else:
            days.append((replace(row, above=above), heading))
            above = []
            heading = DateParts()
    return days
