"""Deciding what each column of a transcription holds, by its heading and by the cells beneath."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from navplot._core.diagnostics import record_use, spelled
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._logbooks import words
from navplot.formats._logbooks.date_cells import PLAIN_YEAR
from navplot.formats._logbooks.header import Header, has_figures, is_a_row_of_headings
from navplot.formats._logbooks.layout import ANGLE_ROLES, Field, Layout, LogRow

# The heading by which a user passes over a column.
_SKIPPED = "-"
# A column is of a kind if this share of its cells are. The rest may be slips, or words like "At anchor".
_MOST = 0.7
_MOST_COLUMNS_OF_FIGURES = 3
# A voyage does not last longer, so a column with more different values holds no years.
_MOST_YEARS = 8
_LONGEST_DATE = len("Wednesday 30th September")
_LONGEST_HEMISPHERE = len("North.")
_DATE_IN_FIGURES = r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{4}.*|[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}.*"
_DAY = r"(noon )?[0-3]?[0-9](st|nd|rd|th|d)?\.?"
_HOUR = r"([01]?[0-9]|2[0-4]):?[03]0"
_WITH_A_FIGURE = r".*[0-9].*"


class _Column(NamedTuple):
    """A column by its `number` from 0: its `main` and its `whole` heading, the words `said`, and its filled `cells`."""

    number: int
    main: str
    whole: str
    said: str
    cells: list[str]

    def mostly(self, test: str | Callable[[str], object]) -> bool:
        """Return whether most of its cells match a pattern, or pass a test."""
        return _mostly(self.cells, test)


def _mostly(cells: Sequence[str], test: str | Callable[[str], object]) -> bool:
    passes = re.compile(test, re.I).fullmatch if isinstance(test, str) else test
    return bool(cells) and sum(bool(passes(cell)) for cell in cells) >= _MOST * len(cells)


def _filled(rows: Sequence[LogRow], index: int) -> list[str]:
    return [row.cells[index] for row in rows if not words.is_missing(row.cells[index])]


def _role_by_heading(column: _Column, before: Field | None) -> str | None:
    """Return the role that a column's heading names: "" for one of no use, and None for one that is not known."""
    role = words.role_of(column.said)
    main_role = words.role_of(words.words_of(column.main))
    # A heading above may span several columns, so the main row decides, except for an angle or a column of no use.
    if (role != "" and role not in ANGLE_ROLES) or main_role == "ship":
        role = main_role or role
    # After an angle, "Time keeper" and "Lunar distances" say how it was found.
    follows_an_angle = before is not None and before.role in ANGLE_ROLES
    if follows_an_angle and words.kind_of(column.said) and role in ("time", "distance", "knots"):
        return role if column.mostly("[0-9.]+") else None
    return role


def _date_role_by_content(column: _Column, role_before: str | None) -> str | None:
    """Return the part of a date or a time that a column's cells look like, or None."""
    are_hours = column.mostly(_HOUR) and len(set(column.cells)) > 1
    if are_hours and role_before in ("day", "date"):
        return "time"
    if column.mostly(PLAIN_YEAR) and len(set(column.cells)) <= _MOST_YEARS and role_before in (None, "month", "day"):
        return "year"
    if column.mostly(_DATE_IN_FIGURES):
        return "date"
    if column.mostly(lambda cell: words.month_in(cell) and len(cell) <= _LONGEST_DATE):
        return "date" if column.mostly(_WITH_A_FIGURE) else "month"
    if role_before in (None, "year", "month", "date") and column.mostly(_DAY):
        return "month" if role_before == "year" and column.mostly("0?[1-9]|1[0-2]") else "day"
    return None


def _role_by_content(column: _Column, before: Field | None) -> str | None:
    """Return the role of a column that has no heading, or None. A position has its letter at least the first time."""
    role = _date_role_by_content(column, before.role if before else None)
    if role:
        return role
    for axis in ("lat", "lon"):
        if _mostly(column.cells[:1], rf"[0-9][^a-z]*[{words.LETTERS[axis]}]\.?"):
            return axis
    return None


def _holds_hemispheres(column: _Column, role: str) -> bool:
    def is_a_hemisphere(cell: str) -> bool:
        letter = words.hemisphere_of(words.words_of(cell))
        return letter is not None and letter in words.LETTERS[role] and len(cell) <= _LONGEST_HEMISPHERE

    return column.mostly(is_a_hemisphere)


def _holds_minutes_of(angle: Field, column: _Column, rows: Sequence[LogRow]) -> bool:
    """Return whether a column has numbers below 60 after one of whole numbers, or is empty."""
    if len(angle.columns) >= _MOST_COLUMNS_OF_FIGURES:
        return False
    follows_whole_numbers = _mostly(_filled(rows, angle.columns[-1]), r"-?[0-9]{1,3}(\.0)? ?[°']?")
    are_minutes = column.mostly(r"[0-5]?[0-9]([.,][0-9]+| ?[¼½¾])? ?['′]? ?[NSEW]?")
    return not column.cells or (follows_whole_numbers and are_minutes)


def _continues(angle: Field, column: _Column, role: str | None, rows: Sequence[LogRow]) -> bool:
    """Return whether a column, whose heading names that `role`, holds more of an angle that began before it."""
    if angle.role not in ANGLE_ROLES or role not in (None, angle.role):
        return False
    if _holds_hemispheres(column, angle.role):
        return not column.mostly(_WITH_A_FIGURE)
    is_another_kind = words.kind_of(column.said) not in (None, angle.kind)
    if is_another_kind and angle.kind:
        return False
    part = words.part_of(column.said)
    if part in ("minutes", "seconds"):
        return True
    names_nothing_else = role or all(words.hemisphere_of(word) or words.kind_of(word) for word in column.said.split())
    if not names_nothing_else or is_another_kind or part == "degrees":
        return False
    return _holds_minutes_of(angle, column, rows)


class _Assigner:
    """Goes through the columns from left to right, and gathers the `fields`. With `guessing`, content counts too."""

    def __init__(self, rows: Sequence[LogRow], *, guessing: bool) -> None:
        self._rows = rows
        self._guessing = guessing
        # The field of the column before, if it has one; and whether that column held bearings.
        self._before: Field | None = None
        self._after_bearings = False
        self.fields: list[Field] = []

    def _new_role(self, column: _Column, role: str | None) -> str | None:
        """Return the role of a column that does not continue the one before, from the `role` that its heading names."""
        before = self._before
        if self._guessing and not column.said:
            return _role_by_content(column, before)
        if role is None and before and before.role in ("lat", "lon") and words.kind_of(column.said):
            return before.role  # "Chronometer", beside "Longitude by account".
        if role == "distance" and self._after_bearings:  # It is that of the land, and not a run.
            return None
        return role

    def _new_field(self, column: _Column, role: str | None) -> Field | None:
        """Return a column's field; or None if it has no role, if that is taken, or if it is empty."""
        if not role or not (column.cells or role in ANGLE_ROLES):
            return None
        kind = ""
        if role in ("lat", "lon"):
            kind = words.kind_of(column.said) or "logged"
        may_come_twice = role in ("date", "time")
        if not may_come_twice and any((field.role, field.kind) == (role, kind) for field in self.fields):
            return None
        return Field(role, [column.number], column.whole, kind, guessed=self._guessing and not column.said)

    def take(self, column: _Column) -> None:
        """Add a column to the field before it, or make it a field of its own, or pass it over."""
        before = self._before
        role = _role_by_heading(column, before)
        is_skipped = column.whole == _SKIPPED and not self._guessing
        if before and not is_skipped and _continues(before, column, role, self._rows):
            before.columns.append(column.number)
            before.heading = f"{before.heading} {column.whole}".strip()
            return
        self._before = self._new_field(column, self._new_role(column, role))
        self._after_bearings = words.has("bearings?", column.said)
        if self._before:
            self.fields.append(self._before)


def _name_plain_positions(layout: Layout) -> None:
    """Beside a position that was observed, take a plain one for the account; and the other way about."""
    for axis in ("lat", "lon"):
        kinds = {field.kind for field in layout.all(axis)}
        for field in layout.all(axis):
            if field.kind == "logged" and len(kinds) > 1:
                field.kind = next((kind for kind in ("account", "observed") if kind not in kinds), "logged")


def _keep_one_clock(layout: Layout) -> None:
    """Keep the column of times that most positions have. Greenwich's is often written only now and then."""
    rows = [row for row in layout.rows if layout.has_a_position(row.cells)] or layout.rows

    def count(field: Field) -> int:
        return len(_filled(rows, field.columns[0]))

    dates = layout.all("date", "day")
    ships_dates = [field for field in dates if not words.is_universal(field.heading)]
    times = layout.all("time")
    usable = [field for field in times if not words.is_universal(field.heading) or 2 * count(field) > len(rows)]
    # Beside the ship's own dates, her own times are better than Greenwich's.
    best = max(usable, key=lambda field: (count(field), not words.is_universal(field.heading)), default=None)
    unwanted = [field for field in times if field is not best]
    if ships_dates and not (best and words.is_universal(best.heading)):
        unwanted += [field for field in dates if field not in ships_dates]
    layout.fields = [field for field in layout.fields if field not in unwanted]


def _find_the_days(layout: Layout, columns: Sequence[_Column], all_rows: Sequence[LogRow]) -> None:
    """If no heading names the day, take the first column that holds dates, such as one that is headed "Time"."""
    if layout.is_dated:
        return
    unfigured = (" ".join(row.cells) for row in all_rows if not has_figures(row.cells))
    names_a_month = layout.get("month") or any(map(words.month_in, (layout.notes, layout.headings, *unfigured)))
    time = layout.get("time")
    taken = {index for field in layout.fields if field is not time for index in field.columns}
    # Unless it is headed so, the date stands before the position.
    first_angle = min((field.columns[0] for field in layout.all("lat", "lon")), default=len(columns))
    headed = [columns[time.columns[0]]] if time else []
    for column in (*columns[:first_angle], *headed):
        role = None if column.number in taken else _date_role_by_content(column, None)
        if role == "date" or (role == "day" and names_a_month and not layout.is_a_board):
            layout.fields = [field for field in layout.fields if column.number not in field.columns]
            layout.fields.append(Field("date", [column.number], column.whole, guessed=True))
            layout.fields.sort(key=lambda field: field.columns)
            return


def _named_by_the_user(names: str, width: int) -> list[str]:
    record_use("columns")
    headings = [name.strip() or _SKIPPED for name in names.split(",")]
    if len(headings) > width:
        raise InputError(f"{spelled('columns')} names {len(headings)} columns, but the table has {width}")
    return headings + [_SKIPPED] * (width - len(headings))


def _refuse_without_positions_or_runs(layout: Layout, headings: Sequence[str]) -> None:
    if layout.all("lat", "lon") or (layout.all("course") and layout.all("distance", "knots")):
        return
    seen = "it has no headings"
    if any(headings):
        seen = f"its headings are {quote(', '.join(filter(None, headings)))}"
    raise InputError(
        f"no column holds a position or a run: {seen}; "
        f"name them with {spelled('columns')}, like date,lat,lon,course,distance"
    )


def layout_of(header: Header, names: str | None) -> Layout:
    """Return the layout of a table. A user's `names` for its columns, with commas between, replace its headings."""
    main = header.main
    whole = header.whole
    if names:
        main = whole = _named_by_the_user(names, len(whole))
    # The rows of notes before the figures, and the headings of later pages, would only mislead.
    first_figures = next(index for index, row in enumerate(header.rows) if has_figures(row.cells))
    rows = [row for row in header.rows[first_figures:] if not is_a_row_of_headings(row.cells)]
    columns = [
        _Column(index, main[index], heading, words.words_of(heading), _filled(rows, index))
        for index, heading in enumerate(whole)
    ]
    assigner = _Assigner(rows, guessing=not names)
    for column in columns:
        assigner.take(column)

    fields = [field for field in assigner.fields if any(field.text(row.cells) for row in rows)]
    layout = Layout(header.notes, " ".join(header.whole), header.rows, fields, others={})
    _refuse_without_positions_or_runs(layout, whole)
    _name_plain_positions(layout)
    _keep_one_clock(layout)
    if not names:
        _find_the_days(layout, columns, header.rows)
    used = {index for field in layout.fields for index in field.columns}
    for column in columns:
        if column.cells and column.number not in used:
            layout.others[column.number] = (
                column.whole if column.whole.strip(_SKIPPED) else f"column {column.number + 1}"
            )
    return layout
