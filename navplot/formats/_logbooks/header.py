"""Finding a transcription's headings among its titles and notes.

The packet's log for 1785              a title
             Latitude    Longitude     a row of headings above the main one
Year  Day    Deg   Min   Deg   Min     the main row, which names the most roles
             North       West          a row of headings below it
Note: the day ends at noon             a note
August                                 a heading for the rows below, which is read with them
1785  1      48    0     4     0       the first row of figures
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from navplot.errors import InputError
from navplot.formats._io.blocks import Row
from navplot.formats._logbooks import words
from navplot.formats._logbooks.date_cells import YEAR
from navplot.formats._logbooks.layout import LogRow

_HEADER_WITHIN = 60
# No heading is so long, so a longer cell is a note.
_LONGEST_HEADING = 60
# Headings stand up to so many rows above the main one. There a single word over a column is at most so long.
_ROWS_ABOVE = 2
_LONGEST_LONE_HEADING = 11
# Titles may hold a row or two that look like figures.
_ROWS_OF_FIGURES_IN_TITLES = 2
# A table of fewer rows may be only a header and a day without figures.
_FEWEST_ROWS_TO_JUDGE = 6
# The initials of the year, the month and the day in English, German, Dutch, French and Spanish.
_INITIALS = ("ymd", "jmt", "jmd", "amj", "amd")


class Header(NamedTuple):
    """A table, parted. For each column, `main` has its cell in the main row, and `whole` those of all rows of headings.

    `rows` are those below the headings.
    """

    notes: str
    main: list[str]
    whole: list[str]
    rows: list[LogRow]


def has_figures(cells: Sequence[str]) -> bool:
    """Return whether a row has at least two cells that begin with a number and are no sentences."""
    numbers = (
        re.match(r"(?i)[NSEW]? ?[-+]?[0-9]", cell) and not re.search(r"(?i)[a-z]{2} [a-z]{2}", cell) for cell in cells
    )
    return sum(map(bool, numbers)) >= 2


def _spelled_out(cells: Sequence[str]) -> list[str]:
    """Return a row with the initials of a date as words. Apart from each other, M and D would be parts of an angle."""
    cells = list(cells)
    letters = [cell.strip(" .").lower() for cell in cells]
    for initials in _INITIALS:
        names = dict(zip(initials, ("Year", "Month", "Day"), strict=True))
        for start in range(len(cells) - 2):
            if set(letters[start : start + 3]) == set(initials):
                cells[start : start + 3] = (names[letter] for letter in letters[start : start + 3])
                return cells
    if set(letters[:2]) == {"m", "d"}:
        cells[:2] = ("Month" if letter == "m" else "Day" for letter in letters[:2])
    return cells


def roles_named(cells: Sequence[str]) -> int:
    """Return how many different roles a row names, if it is no row of figures."""
    if has_figures(cells):
        return 0
    headings = (cell for cell in _spelled_out(cells) if len(cell) < _LONGEST_HEADING)
    return len({words.role_of(words.words_of(heading)) for heading in headings} - {None, ""})


def is_a_row_of_headings(cells: Sequence[str]) -> bool:
    """Return whether a row among the days has the headings of a new page. A note may name a role or two by chance."""
    return roles_named(cells) > 2


def suitability(rows: list[list[str]]) -> int:
    """Return how well a delimiter suits: by the roles that its best row names, if there are figures beneath."""
    if len(rows) >= _FEWEST_ROWS_TO_JUDGE and not any(map(has_figures, rows)):
        return 0
    return max(map(roles_named, rows[:_HEADER_WITHIN]), default=0)


def _squared(rows: Sequence[Row]) -> list[LogRow]:
    """Return the rows with single spaces in their cells, and all as wide as the widest."""
    width = max(len(cells) for _, cells in rows)
    return [
        LogRow(line, [" ".join(cell.split()) for cell in cells] + [""] * (width - len(cells))) for line, cells in rows
    ]


def _main_row(rows: Sequence[LogRow]) -> int | None:
    """Return the index of the first row that names the most roles, or None if none names two."""
    counts = [roles_named(row.cells) for row in rows[:_HEADER_WITHIN]]
    if max(counts) < 2:
        return None
    main = counts.index(max(counts))
    belongs_to_a_later_table = sum(has_figures(row.cells) for row in rows[:main]) > _ROWS_OF_FIGURES_IN_TITLES
    if belongs_to_a_later_table:
        return next(index for index, count in enumerate(counts) if count >= 2)
    return main


def _is_a_note(filled: list[str]) -> bool:
    return not filled or filled[0].startswith("#") or len(filled[0]) >= _LONGEST_HEADING


def _is_a_dated_title(filled: list[str]) -> bool:
    """Return whether cells are a title that its commas have parted, like "Voyage of the Swift, March 1790".

    Such a title ends with its date. A row like "March 1790, North, West" does not, and has headings.
    """
    ends_with_a_date = re.search(YEAR, filled[-1]) or words.month_in(filled[-1])
    return bool(ends_with_a_date and re.search(YEAR, " ".join(filled))) and not roles_named(filled)


def _heads_from_above(cells: list[str]) -> bool:
    """Return whether a row just above the main one has headings, and is no title or a line like "Ship: Swift"."""
    filled = list(filter(None, cells))
    if _is_a_note(filled) or _is_a_dated_title(filled):
        return False
    if len(filled) > 1 and not filled[0].endswith(":"):
        return True
    return not cells[0] and len(filled[0]) <= _LONGEST_LONE_HEADING


def _heads_from_below(cells: list[str]) -> bool:
    """Return whether a row between the main one and the figures has headings, and is no note or "1773 February"."""
    filled = list(filter(None, cells))
    if _is_a_note(filled) or all(map(words.month_of, words.words_of(" ".join(filled)).split())):
        return False
    return len(filled) > 1 or not cells[0]


def _heading_rows(rows: Sequence[LogRow], main: int, first_figures: int) -> list[int]:
    """Return the indices of all the rows of headings."""
    above = [index for index in range(max(main - _ROWS_ABOVE, 0), main) if _heads_from_above(rows[index].cells)]
    below = [index for index in range(main + 1, first_figures) if _heads_from_below(rows[index].cells)]
    return [*above, main, *below]


def _without_repeated_headings(rows: Sequence[LogRow], headings: list[list[str]]) -> list[LogRow]:
    """Return rows without the headings where a new page repeats them. Any that differ from the last page's stay."""
    kept = []
    have_changed = False
    for row in rows:
        if row.cells in headings and not have_changed and not has_figures(row.cells):
            continue
        have_changed |= is_a_row_of_headings(row.cells)
        kept.append(row)
    return kept


def header_of(table: Sequence[Row]) -> Header:
    """Return a table parted into its notes, its headings and its rows."""
    rows = _squared(table)
    main = _main_row(rows)
    first_figures = next((index for index in range(main or 0, len(rows)) if has_figures(rows[index].cells)), None)
    if first_figures is None:
        raise InputError("the table has no rows of figures")
    heading_rows = [] if main is None else _heading_rows(rows, main, first_figures)
    note_rows = [index for index in range(first_figures) if index not in heading_rows]
    notes = "\n".join(" ".join(filter(None, rows[index].cells)) for index in note_rows)
    body = _without_repeated_headings(rows[first_figures:], [rows[index].cells for index in heading_rows])
    if main is None:
        blank = [""] * len(rows[0].cells)
        return Header(notes, blank, blank, body)

    columns = zip(*(_spelled_out(rows[index].cells) for index in heading_rows), strict=True)
    whole = [" ".join(dict.fromkeys(filter(None, cells))) for cells in columns]
    between = [rows[index] for index in note_rows if index > main]
    return Header(notes, _spelled_out(rows[main].cells), whole, between + body)
