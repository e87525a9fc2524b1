"""The latitudes and longitudes of a log, which are told by their whole column and not cell by cell."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from navplot._core.diagnostics import Diagnostics
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._logbooks import words
from navplot.formats._logbooks.angle_cells import Written, sign_of, written_in
from navplot.formats._logbooks.conventions import Findings
from navplot.formats._logbooks.dotted import settle_points
from navplot.formats._logbooks.layout import Field, Layout, LogRow

_LIMITS = {"lat": 90, "lon": 360}
_NAMES = {"lat": "latitudes", "lon": "longitudes"}
_OPPOSITES = {"N": "S", "S": "N", "E": "W", "W": "E"}
# Within so many degrees of the equator or the prime meridian, a letter is likely written because it changes.
_NEAR_ZERO = 3


@dataclass
class Position:
    """A row's latitudes and longitudes by their kinds, and by their headings the cells that were `unread` as angles."""

    lat: dict[str, float] = field(default_factory=dict)
    lon: dict[str, float] = field(default_factory=dict)
    unread: dict[str, str] = field(default_factory=dict)


class _Column(NamedTuple):
    """A field of angles, and what each row has in it."""

    field: Field
    cells: list[Written]

    def note_unread(self, row: LogRow, text: str, position: Position, diagnostics: Diagnostics) -> None:
        """Keep a cell that is no angle as a remark. Only one with figures is worth a warning."""
        position.unread[self.field.heading or self.field.role] = text
        if re.search("[0-9]", text):
            diagnostics.count("# position(s) cannot be read, and is|are kept as a remark", row.line, detail=quote(text))


def _with_parts_from_above(parts: list[str], above: list[str]) -> list[str]:
    """Return the cells of an angle with those that say ditto, and degrees that are not repeated, from the row above."""
    parts = [old if words.is_ditto(part) else part for part, old in zip(parts, above, strict=True)]
    if len(parts) > 1 and not parts[0] and parts[1][:1].isdigit():
        parts[0] = above[0]
    return parts


def _angle_of(parts: list[str], given: list[str], role: str) -> Written:
    """Return the angle in the `parts` of a field. `given` are the same, but empty where they say that they are."""
    angle = written_in(" ".join(filter(None, given)), role)
    lacks_minutes = len(parts) > 1 and not given[1] and parts[1].startswith("-9")
    if angle.numbers and (not given[0] or lacks_minutes):
        raise InputError("a part is lacking")
    return angle


def _read_column(field: Field, layout: Layout, positions: Sequence[Position], diagnostics: Diagnostics) -> _Column:
    """Return what each row has in a field. A note above a row may name its hemisphere."""
    # Among signed longitudes near it, -99 is a longitude, and not the sign for nothing.
    passes_99 = any(re.fullmatch(r"-(9[678]|10[012])([.,][0-9]+)?", field.text(row.cells)) for row in layout.rows)

    def is_given(part: str) -> bool:
        return not words.is_missing(part) or (passes_99 and part.startswith("-99"))

    column = _Column(field, [])
    above = [""] * len(field.columns)
    for row, position in zip(layout.rows, positions, strict=True):
        parts = _with_parts_from_above([row.cells[index] for index in field.columns], above)
        given = [part if is_given(part) else "" for part in parts]
        above = [part or old for part, old in zip(given, above, strict=True)]
        try:
            angle = _angle_of(parts, given, field.role)
        except InputError:
            angle = Written([])
            column.note_unread(row, " ".join(filter(None, given)), position, diagnostics)
        if not angle.letter:
            angle.letter = _hemisphere_in_note(field.text(row.above), field.role)
        column.cells.append(angle)
    return column


def _hemisphere_in_note(note: str, role: str) -> str:
    """Return the letter that a note over a column gives, like "West" or "Longitude in West"; or nothing."""
    said = words.words_of(note)
    if words.role_of(said) == role or words.hemisphere_of(said):
        return words.hemisphere_in(note, role)
    return ""


def _first_letter(columns: Sequence[_Column], axis: str, diagnostics: Diagnostics) -> str:
    """Return the letter for the rows before any has one, where the heading has none either."""
    rows = zip(*(column.cells for column in columns), strict=True)
    cells = [cell for row in rows for cell in sorted(row, key=lambda cell: not cell.letter)]
    cells = [cell for cell in cells if cell.numbers or cell.letter]
    first = next((index for index, cell in enumerate(cells) if cell.letter), None)
    if first == 0:
        return cells[0].letter
    if first is None:
        are_signed_or_run_on = any(cell.negative or cell.size() > 180 for cell in cells)
        if are_signed_or_run_on or all(len(cell.numbers) == 1 for cell in cells):
            return ""
        letter = words.LETTERS[axis][0]
    else:
        letter = cells[first].letter
        has_come_down_to_zero = cells[first].size() < _NEAR_ZERO and cells[first - 1].size() < cells[0].size()
        if has_come_down_to_zero:
            letter = _OPPOSITES.get(letter, letter)
    diagnostics.warn(
        f"the first {_NAMES[axis]} have no hemisphere, and are read as {letter}; write it beside the first of them"
    )
    return letter


def _standing_letters(columns: Sequence[_Column], first: str) -> list[str]:
    """Return the hemisphere of each row, which stands until any of the columns writes another."""
    letters = []
    letter = first
    for row in zip(*(column.cells for column in columns), strict=True):
        lettered = sorted((cell for cell in row if cell.letter), key=lambda cell: not cell.numbers)
        if lettered:
            letter = lettered[0].letter
        letters.append(letter)
    return letters


def _signs(column: _Column, headed: str, standing: Sequence[str], language: str | None) -> list[float]:
    """Return the sign of each cell, or NaN if it has none or contradicts itself, as -5 N does.

    In a column with minus signs a letter does not stand, and a minus turns the hemisphere that is `headed`. If all have
    one, it only repeats what the heading says.
    """
    has_minus_signs = any(cell.negative for cell in column.cells)
    all_are_minus = all(cell.negative for cell in column.cells if cell.numbers)
    signs: list[float] = []
    for cell, letter in zip(column.cells, standing, strict=True):
        if not cell.numbers:
            signs.append(math.nan)
            continue
        sign = sign_of(cell.letter or (headed if has_minus_signs else letter), language)
        if not cell.negative:
            signs.append(sign)
        elif cell.letter:
            signs.append(-1 if sign < 0 else math.nan)
        else:
            signs.append(-1 if all_are_minus else -sign)
    return signs


def _signs_of_axis(
    columns: Sequence[_Column], axis: str, language: str | None, diagnostics: Diagnostics
) -> list[list[float]]:
    """Return the `_signs` of each column of latitudes, or of longitudes."""
    headed = next(filter(None, (words.hemisphere_in(column.field.heading, axis) for column in columns)), "")
    standing = _standing_letters(columns, headed or _first_letter(columns, axis, diagnostics))
    return [_signs(column, headed, standing, language) for column in columns]


def positions_of(
    layout: Layout, days: Sequence[float], language: str | None, angles: str | None, findings: Findings
) -> list[Position]:
    """Return the position of each row. `days` are the rows' times, and `angles` the user's "degrees" or "minutes"."""
    diagnostics = findings.diagnostics
    positions = [Position() for _ in layout.rows]
    all_columns = [_read_column(field, layout, positions, diagnostics) for field in layout.all("lat", "lon")]
    dotted = settle_points([column.cells for column in all_columns], days, angles, findings)
    for axis, limit in _LIMITS.items():
        columns = [column for column in all_columns if column.field.role == axis]
        for column, signs in zip(columns, _signs_of_axis(columns, axis, language, diagnostics), strict=True):
            for row, cell, sign, position in zip(layout.rows, column.cells, signs, positions, strict=True):
                degrees = sign * cell.size(dotted=dotted) + 0.0  # Adding 0 turns −0 into 0.
                if abs(degrees) <= limit:
                    getattr(position, axis)[column.field.kind] = degrees
                elif cell.numbers:
                    column.note_unread(row, column.field.text(row.cells), position, diagnostics)
    return positions
