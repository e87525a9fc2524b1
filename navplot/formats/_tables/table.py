"""The one table reader: finds the header, and reads cells with the units and marks that the table uses."""

import itertools
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, time, timedelta
from typing import IO

from navplot._core.diagnostics import record_use, spelled, warn
from navplot._core.instants import DAY_S, to_moment
from navplot._core.messages import quote
from navplot._core.text import unguard_formula
from navplot.errors import InputError
from navplot.formats._io.blocks import SAMPLE_ROWS, WORKBOOK, Block, Row, Sheet, is_blank
from navplot.formats._io.literals import number, unix_seconds
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.rows import sheet_of
from navplot.formats._tables.headings import Heading, headings_of, is_units_row
from navplot.geodata import zone_at
from navplot.notation import (
    AmbiguousNumberError,
    Zone,
    is_local,
    parse_clock,
    parse_distance,
    parse_duration,
    parse_heading,
    parse_speed,
    parse_time,
    parse_timezone,
    settle_date_order,
)

# So many rows are read before any is used, to tell the order of dates and the decimal mark.
_LOOK_AHEAD = 5 * SAMPLE_ROWS
# A header is looked for in so many first rows and columns.
_HEADER_ROWS = 50
_HEADER_COLUMNS = 200
_PLACEHOLDERS = frozenset(("", "-", "--", "—", "–", "***", "n/a", "N/A", "NA", "null", "NULL", "None", "nan", "NaN"))
_ISO_UTC = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}Z")
# What a spreadsheet shows for a formula that failed, in any language; or for a column that is too narrow.
_CELL_ERROR = re.compile(r"#[¡¿]?[A-ZÄÖÜ_/0]{2,12}[!?]|#N/?[AVD]|#{3,}|Err:[0-9]{3}")
TOTAL = r"(?i:(grand )?(totals?|sum|summe|gesamt)( distance| run)?:?)"
_NORTHS = {"t": "true", "m": "magnetic", "c": "compass"}


# Says whether some fields are all that a reader needs.
_Enough = Callable[[Collection[str]], bool]


def is_comment(cells: list[str]) -> bool:
    """Return whether a row begins with # or //, and not with a spreadsheet's error like #REF!."""
    return cells[0].lstrip().startswith(("#", "//")) and not _CELL_ERROR.fullmatch(cells[0].strip())


def is_total(cells: list[str]) -> bool:
    """Return whether a row is one of totals."""
    first = next((cell.strip() for cell in cells if cell.strip()), "")
    return bool(re.fullmatch(TOTAL, first))


def _from_serial(text: str, epoch: datetime) -> str:
    """Return a spreadsheet's count of days, as is left when a date loses its format, as a time. Other text stays."""
    if not re.fullmatch(r"[2-7][0-9]{4}([.,][0-9]+)?", text):
        return text
    seconds = round(float(text.replace(",", ".")) * DAY_S)
    return (epoch + timedelta(seconds=seconds)).isoformat()


def _begins_with_a_number(cell: str) -> bool:
    return bool(re.match(r"\s*-?[0-9]", cell))


def _decimal_mark(cells: list[str]) -> str | None:
    """Return the one decimal mark that some cells show. Three digits after a mark may be thousands, and show none."""
    marks = set()
    for cell in cells:
        match = re.fullmatch(r"[-+]?(?:[0-9]+([.,])(?:[0-9]{1,2}|[0-9]{4,})|0([.,])[0-9]+)", cell)
        if match:
            marks.add(match[1] or match[2])
    return marks.pop() if len(marks) == 1 else None


class Table:
    """A table that is being read. `sample` is the first of its rows, by which to look ahead.

    `header` has the cells of the header, `titles` the rows above it, and `headings` what each column means; all are
    empty if no header was found. `columns` has the index of each field's first column.
    """

    def __init__(self, sheet: Sheet, options: ReadOptions) -> None:
        self.delimiter = sheet.delimiter
        self.options = options

        self._epoch = sheet.epoch
        rows: list[Row] = []
        for block in sheet.blocks:
            rows += block
            if len(rows) >= _LOOK_AHEAD:
                break
        self.sample = rows[:_LOOK_AHEAD]
        self._rest = itertools.chain([Block.of_rows(rows[_LOOK_AHEAD:])], sheet.blocks)
        self.titles: list[Row] = []
        self._year = ""
        self._month = ""
        self.header: list[str] = []
        self.headings: list[Heading] = []
        self.columns: dict[str, int] = {}
        cells = [cell.strip() for _, row in self.sample for cell in row]
        self.date_order = options.date_order or settle_date_order(cells)
        self.decimal = options.decimal or _decimal_mark(cells)
        if options.decimal:
            # The option matters if a number has that mark, or a mark that may part thousands; or may, further down.
            in_use = rf"[0-9]\{options.decimal}[0-9]|[0-9][.,][0-9]{{3}}(?![0-9])"
            if len(self.sample) == _LOOK_AHEAD or re.search(in_use, "\n".join(cells)):
                record_use("decimal")

    def name_columns(self, headings: list[Heading]) -> None:
        """Say what each column means. Of two with one meaning, the first is used."""
        self.headings = headings
        self.columns = {
            heading.field: column for column, heading in reversed(list(enumerate(headings))) if heading.field
        }
        if "hour" in self.columns:
            self.columns.setdefault("time", self.columns["hour"])

    def require_header(self, known: dict[str, str], needs: str) -> None:
        """Refuse a table without a usable header.

        `needs` says what it must have, and a table that has part of that is told so.
        """
        if self.headings:
            return
        for line, cells in self.sample[:_HEADER_ROWS]:
            if any(map(_begins_with_a_number, cells)):
                break
            headings = headings_of(cells[:_HEADER_COLUMNS], known)
            names = [quote(cell.strip()) for cell, heading in zip(cells, headings, strict=False) if heading.field]
            if len(cells) > 1 and names:
                raise InputError(
                    f"the header at line {line} lacks a column: navplot knows only {', '.join(names)} in it, "
                    f"and {needs}. Add or rename a column, or give {spelled('columns')}"
                )
        raise InputError(f"no header names the columns; {needs}. Add a header, or give {spelled('columns')}")

    def refuse_twice(self, *fields: str) -> None:
        """Raise an error if any of these fields has two columns."""
        for field in fields:
            same = [column + 1 for column, heading in enumerate(self.headings) if heading.field == field]
            if len(same) > 1:
                raise InputError(
                    f"columns {same[0]} and {same[1]} are both {field}; rename one, or give {spelled('columns')}"
                )

    def _may_repeat_the_header(self, block: Block) -> bool:
        if not self.header:
            return False
        return self.header[0] in block.column(0) and self.header[-1] in block.column(len(self.header) - 1)

    def blocks(self) -> Iterator[Block]:
        """Yield the rows below the header, with the sample as the first block.

        Empty rows are left out, and so is the header where it comes again, as when pages were pasted together.
        """
        for block in itertools.chain([Block.of_rows(self.sample)], self._rest):
            if self._may_repeat_the_header(block):
                block = block.without(lambda cells: cells == self.header)
            if block:
                yield block

    def __iter__(self) -> Iterator[Row]:
        return itertools.chain.from_iterable(self.blocks())

    def warn_of_unused_columns(self, of_what: str) -> None:
        unknown = (name for name, heading in zip(self.header, self.headings, strict=False) if not heading.field)
        names = ", ".join(quote(name) for name in unknown if name.strip())
        if names:
            warn(f"these columns of {of_what} are not used: {names}")

    def check_width(self, cells: list[str]) -> None:
        """Raise an error if a row has more filled cells than the header."""
        if self.header and len(cells) > len(self.header) and not is_blank(cells[len(self.header) :]):
            raise InputError(
                f"it has {len(cells)} cells under {len(self.header)} headings, so they may be shifted; "
                "put quotation marks round a cell that holds the separator"
            )

    def text(self, cells: list[str], field: str) -> str:
        """Return a field's cell as it was typed, or nothing if the table or the row lacks it."""
        column = self.columns.get(field, len(cells))
        text = cells[column].strip() if column < len(cells) else ""
        if self.delimiter == WORKBOOK or not text.startswith("'"):
            return text
        return unguard_formula(text)

    def value(self, cells: list[str], field: str) -> str:
        """Return a cell that should hold a number or a time. A dash or the like counts as empty."""
        if field not in self.columns:
            return ""
        text = self.text(cells, field).lstrip("'")
        if text[:1] in "#E" and _CELL_ERROR.fullmatch(text):
            raise InputError(f"the {field} is {quote(text)}, a spreadsheet's sign of a fault; mend that cell")
        return "" if text in _PLACEHOLDERS else text

    def day(self, cells: list[str]) -> str:
        """Return a row's date, from one column or three. A year or a month holds until another is written."""
        day = self.value(cells, "date")
        if not {"year", "month"} <= self.columns.keys() or not re.fullmatch(r"[0-9]{1,2}", day):
            return day
        year = self._year = self.value(cells, "year") or self._year
        month = self._month = self.value(cells, "month") or self._month
        if len(year) != 4:
            raise InputError(f"the year {quote(year)} needs four digits")
        if month.isdigit():
            return f"{year}-{month:0>2}-{day:0>2}"
        return f"{day} {month} {year}"

    def _time_text(self, cells: list[str], field: str) -> str:
        """Return the text of a date or a time, put together from its columns if it has several."""
        text = self.day(cells) if field == "date" else self.value(cells, field)
        if self.columns.get(field) == self.columns.get("hour") and re.fullmatch(r"[0-9]{1,2}(\.[0-9]+)?", text):
            parts = (text, *(self.value(cells, part) or "0" for part in ("minute", "second")))
            hours, minutes, seconds = (number(part, "time of day") for part in parts)
            if hours >= 24 or not (0 <= minutes < 60 and 0 <= seconds < 60):
                return ":".join(parts)
            return (datetime.min + timedelta(hours=hours, minutes=minutes, seconds=seconds)).time().isoformat()
        return _from_serial(text, self._epoch)

    def unit(self, field: str) -> str:
        """Return the unit that a field's heading names, or nothing."""
        if field in self.columns:
            return self.headings[self.columns[field]].unit
        return ""

    def _with_unit(self, cells: list[str], field: str) -> str:
        """Return a cell with its heading's unit, unless it has its own."""
        text = self.value(cells, field)
        if text[-1:].isdigit() and ":" not in text:
            return f"{text} {self.unit(field)}".rstrip()
        return text

    def speed(self, cells: list[str], field: str) -> float | None:
        """Return a field in knots, or None if it is empty."""
        text = self._with_unit(cells, field)
        if text:
            return parse_speed(text)
        return None

    def distance(self, cells: list[str], field: str) -> float | None:
        """Return a field in NM, or None if it is empty."""
        text = self._with_unit(cells, field)
        if self.options.decimal:
            thousands_mark = "." if self.options.decimal == "," else ","
            text = re.sub(rf"(?<=[0-9])[{thousands_mark}](?=[0-9]{{3}}(?![0-9]))", "", text)
        if not text:
            return None
        try:
            return parse_distance(text, decimal=self.decimal)
        except AmbiguousNumberError as error:
            raise InputError(f"{error}, or give {spelled('decimal')}") from None

    def duration(self, cells: list[str], field: str) -> timedelta | None:
        """Return a field as a length of time, or None if it is empty."""
        text = self._with_unit(cells, field)
        match = re.fullmatch(r"([0-9.]+e-[0-9]+) h", text)
        if match:  # How programs write a fraction of a second.
            text = f"{float(match[1]):.12f} h"
        return parse_duration(text) if text else None

    def direction(self, cells: list[str], field: str) -> tuple[float | None, str | None]:
        """Return a field in degrees, and the north that the cell or its heading names. Either may be None."""
        text = self.value(cells, field)
        unit = self.unit(field)
        if unit and unit not in ("t", "true", "m", "mag", "magnetic", "c", "compass", "points"):
            raise InputError(f"the {field} is in {quote(unit)}; give it in degrees or points")
        course, north = parse_heading(text, language=self.options.language) if text else (None, None)
        return course, north or _NORTHS.get(unit[:1])

    def _zone_of(self, field: str, position: tuple[float, float] | None) -> tuple[Zone, bool]:
        """Return the zone of a field's times at a `position`, and whether it is the heading that states it."""
        unit = self.unit(field)
        name = self.header[self.columns[field]].strip().lower() if self.header else ""
        if unit.startswith(("utc", "gmt", "z", "+", "-")) or name in ("utc", "gmt"):
            return parse_timezone(unit or "utc"), True
        zone = self.options.timezone
        if position and is_local(zone):
            return zone_at(*position), False
        if unit in ("local", "lt") and zone is None:
            warn(f"the times are local, but no zone is given, so they were read as UTC; give {spelled('timezone')}")
        return zone, False

    def moment(
        self, cells: list[str], field: str, day: str = "", position: tuple[float, float] | None = None
    ) -> datetime | time | None:
        """Return a field as a moment; or as a time of day, if neither the cell nor `day` has a date; or None if empty.

        A local time is that at the `position`.
        """
        text = self._time_text(cells, field)
        if not text:
            return None
        if _ISO_UTC.fullmatch(text):  # As programs write it, perhaps a million times.
            with suppress(ValueError):
                return datetime.fromisoformat(text)
        unix = unix_seconds(text)
        if unix is not None:
            return to_moment(unix)

        zone, is_stated = self._zone_of(field, position)
        # A spreadsheet drops the leading zeros of 0830, and of 0015.
        if re.fullmatch(r"[0-9]{3}|0", text) or (day and re.fullmatch(r"[1-5][05]", text)):
            text = text.zfill(4)
        clock = parse_clock(text)
        if clock is not None and not day:
            if is_stated and not clock.tzinfo:
                return clock.replace(tzinfo=parse_timezone(zone))
            return clock
        if clock is not None:
            date = _from_serial(day, self._epoch).removesuffix("T00:00:00").removesuffix(" 00:00:00")
            text = f"{date} {text}"
        return parse_time(text, timezone=zone, date_order=self.date_order)


def _take_header(table: Table, row: int, known: dict[str, str]) -> None:
    """Make that row of the sample the header, with any row of units below it. The rows above it are titles."""
    table.titles = table.sample[:row]
    for line, cells in table.titles:
        if sum(map(_begins_with_a_number, cells)) > 1 and not is_comment(cells):
            warn(f"line {line} holds numbers, but stands above the header, and is not used")
    _, table.header = table.sample[row]
    table.sample = table.sample[row + 1 :]
    names = list(table.header)
    if table.sample and is_units_row(table.sample[0][1]):
        _, units = table.sample.pop(0)
        for column, unit in enumerate(units[: len(names)]):
            if unit.strip():
                names[column] += f" ({unit.strip(' ()[]')})"
    table.name_columns(headings_of(names, known))


def _take_named_columns(table: Table, columns: str, known: dict[str, str], enough: _Enough) -> None:
    """Name the columns as the user says. A header that was not understood is passed over."""
    record_use("columns")
    table.name_columns(headings_of([name.strip() for name in columns.split(",")], known))
    if not enough(table.columns):
        raise InputError(f"{spelled('columns')} {quote(columns)} leaves out a column that is needed")
    while not table.header and table.sample and not re.search(r"[0-9]", "".join(table.sample[0][1])):
        del table.sample[0]


@contextmanager
def open_table(stream: IO[bytes], options: ReadOptions, known: dict[str, str], enough: _Enough) -> Iterator[Table]:
    """Yield the table in a stream.

    Its header is the first row that has the most `known` fields, if those are `enough`.
    """

    def fields_in(cells: list[str]) -> int:
        fields = {heading.field for heading in headings_of(cells[:_HEADER_COLUMNS], known)} - {""}
        return len(fields) if enough(fields) else 0

    def suitability(rows: list[list[str]]) -> int:
        return max(map(fields_in, rows[:_HEADER_ROWS]), default=0)

    with sheet_of(stream, options.encoding, suitability) as sheet:
        table = Table(sheet, options)
        counts = [fields_in(cells) for _, cells in table.sample[:_HEADER_ROWS]]
        if any(counts):
            _take_header(table, counts.index(max(counts)), known)
        if options.columns:
            _take_named_columns(table, options.columns, known, enough)
        yield table
