"""The one table reader: finds the header, and reads cells with the units and marks that the table uses."""

import itertools
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, time, timedelta
from typing import IO

from navplot._core.diagnostics import record_use, spelled, warn
from navplot._core.instants import to_moment
from navplot._core.messages import quote
from navplot._core.text import unguard_formula
from navplot.errors import InputError
from navplot.formats._io.blocks import SAMPLE_ROWS, WORKBOOK, Block, Row, Sheet, is_blank
from navplot.formats._io.literals import number, unix_seconds
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.rows import sheet_of
from navplot.formats._tables.headings import Heading, headings_of, is_units_row
from navplot.notation import (
    AmbiguousNumberError,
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

_LOOK_AHEAD = 5 * SAMPLE_ROWS
_PLACEHOLDERS = frozenset(("", "-", "--", "—", "–", "***", "n/a", "N/A", "NA", "null", "NULL", "None", "nan", "NaN"))
_ISO_UTC = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}Z")
# What a spreadsheet shows for a formula that failed, in any language; or for a column that is too narrow.
_CELL_ERROR = re.compile(r"#[¡¿]?[A-ZÄÖÜ_/0]{2,12}[!?]|#N/?[AVD]|#{3,}|Err:[0-9]{3}")
TOTAL = r"(?i:(grand )?(totals?|sum|summe|gesamt)( distance| run)?:?)"
_NORTHS = {"t": "true", "m": "magnetic", "c": "compass"}


def is_comment(cells: list[str]) -> bool:
    return cells[0].lstrip().startswith(("#", "//")) and not _CELL_ERROR.fullmatch(cells[0].strip())


def is_total(cells: list[str]) -> bool:
    first = next((cell.strip() for cell in cells if cell.strip()), "")
    return bool(re.fullmatch(TOTAL, first))


def _from_serial(text: str, epoch: datetime) -> str:
    """A spreadsheet's count of days, as it is left when a date loses its format."""
    if not re.fullmatch(r"[2-7][0-9]{4}([.,][0-9]+)?", text):
        return text
    seconds = round(float(text.replace(",", ".")) * 86400)
    return (epoch + timedelta(seconds=seconds)).isoformat()


class Table:
    """`headings` is empty when no header was found. `sample` is the first of the rows, to look ahead."""

    def __init__(self, sheet: Sheet, options: ReadOptions) -> None:
        self.delimiter = sheet.delimiter
        self.options = options
        self._rest = sheet.blocks
        self._epoch = sheet.epoch
        rows: list[Row] = []
        while len(rows) < _LOOK_AHEAD and (block := next(sheet.blocks, None)) is not None:
            rows += block
        self.sample = rows[:_LOOK_AHEAD]
        self._rest = itertools.chain([Block.of_rows(rows[_LOOK_AHEAD:])], sheet.blocks)
        self.titles: list[Row] = []
        self._year_and_month = ["", ""]
        self.header: list[str] = []
        self.headings: list[Heading] = []
        self.columns: dict[str, int] = {}
        cells = [cell.strip() for _, row in self.sample for cell in row]
        self.date_order = options.date_order or settle_date_order(cells)
        # Three digits after the mark prove nothing, since they may be thousands.
        clear = (re.fullmatch(r"[-+]?(?:[0-9]+([.,])(?:[0-9]{1,2}|[0-9]{4,})|0([.,])[0-9]+)", cell) for cell in cells)
        marks = {match[1] or match[2] for match in clear if match}
        self.decimal = options.decimal or (marks.pop() if len(marks) == 1 else None)
        if options.decimal:
            in_use = rf"[0-9]\{options.decimal}[0-9]|[0-9][.,][0-9]{{3}}(?![0-9])"
            if len(self.sample) == _LOOK_AHEAD or re.search(in_use, "\n".join(cells)):
                record_use("decimal")

    def name_columns(self, headings: list[Heading]) -> None:
        self.headings = headings
        self.columns = {heading.field: at for at, heading in reversed(list(enumerate(headings))) if heading.field}
        if "hour" in self.columns:
            self.columns.setdefault("time", self.columns["hour"])

    def require_header(self, known: dict[str, str], needs: str) -> None:
        """Refuse a table without a header that will do. One that only lacks a column is told what it has."""
        if self.headings:
            return
        for line, cells in self.sample[:50]:
            if any(re.match(r"\s*-?[0-9]", cell) for cell in cells):
                break
            found = zip(cells, headings_of(cells[:200], known), strict=False)
            if len(cells) > 1 and (names := [quote(cell.strip()) for cell, heading in found if heading.field]):
                raise InputError(
                    f"the header at line {line} lacks a column: navplot knows only {', '.join(names)} in it, "
                    f"and {needs}. Add or rename a column, or give {spelled('columns')}"
                )
        raise InputError(f"no header names the columns; {needs}. Add a header, or give {spelled('columns')}")

    def refuse_twice(self, *fields: str) -> None:
        for field in fields:
            same = [at + 1 for at, heading in enumerate(self.headings) if heading.field == field]
            if len(same) > 1:
                raise InputError(
                    f"columns {same[0]} and {same[1]} are both {field}; rename one, or give {spelled('columns')}"
                )

    def blocks(self) -> Iterator[Block]:
        """Every row below the header but empty ones, and the header again where pages were pasted together.

        The first block is the sample.
        """
        for block in itertools.chain([Block.of_rows(self.sample)], self._rest):
            if (
                self.header
                and self.header[0] in block.column(0)
                and self.header[-1] in block.column(len(self.header) - 1)
            ):
                block = block.without(self.header.__eq__)
            if block:
                yield block

    def __iter__(self) -> Iterator[Row]:
        return itertools.chain.from_iterable(self.blocks())

    def warn_of_unused_columns(self, of_what: str) -> None:
        unknown = (name for name, found in zip(self.header, self.headings, strict=False) if not found.field)
        names = ", ".join(quote(name) for name in unknown if name.strip())
        if names:
            warn(f"these columns of {of_what} are not used: {names}")

    def check_width(self, cells: list[str]) -> None:
        if self.header and len(cells) > len(self.header) and not is_blank(cells[len(self.header) :]):
            raise InputError(
                f"it has {len(cells)} cells under {len(self.header)} headings, so they may be shifted; "
                "put quotation marks round a cell that holds the separator"
            )

    def text(self, cells: list[str], field: str) -> str:
        """A cell as it was typed."""
        at = self.columns.get(field, len(cells))
        text = cells[at].strip() if at < len(cells) else ""
        if self.delimiter == WORKBOOK or not text.startswith("'"):
            return text
        return unguard_formula(text)

    def value(self, cells: list[str], field: str) -> str:
        """A cell that should hold a number or a time; empty for a dash or the like."""
        if field not in self.columns:
            return ""
        text = self.text(cells, field).lstrip("'")
        if text[:1] in "#E" and _CELL_ERROR.fullmatch(text):
            raise InputError(f"the {field} is {quote(text)}, a spreadsheet's sign of a fault; mend that cell")
        return "" if text in _PLACEHOLDERS else text

    def day(self, cells: list[str]) -> str:
        """The date, from one column or three. A year or a month holds until another is written."""
        day = self.value(cells, "date")
        if not {"year", "month"} <= self.columns.keys() or not re.fullmatch(r"[0-9]{1,2}", day):
            return day
        written = (self.value(cells, field) for field in ("year", "month"))
        year, month = self._year_and_month = [
            new or old for new, old in zip(written, self._year_and_month, strict=True)
        ]
        if len(year) != 4:
            raise InputError(f"the year {quote(year)} needs four digits")
        if month.isdigit():
            return f"{year}-{month:0>2}-{day:0>2}"
        return f"{day} {month} {year}"

    def _time_text(self, cells: list[str], field: str) -> str:
        text = self.day(cells) if field == "date" else self.value(cells, field)
        if self.columns.get(field) == self.columns.get("hour") and re.fullmatch(r"[0-9]{1,2}(\.[0-9]+)?", text):
            parts = (text, *(self.value(cells, part) or "0" for part in ("minute", "second")))
            hours, minutes, seconds = (number(part, "time of day") for part in parts)
            if hours >= 24 or not (0 <= minutes < 60 and 0 <= seconds < 60):
                return ":".join(parts)
            return (datetime.min + timedelta(hours=hours, minutes=minutes, seconds=seconds)).time().isoformat()
        return _from_serial(text, self._epoch)

    def unit(self, field: str) -> str:
        if field in self.columns:
            return self.headings[self.columns[field]].unit
        return ""

    def _with_unit(self, cells: list[str], field: str) -> str:
        text = self.value(cells, field)
        if text[-1:].isdigit() and ":" not in text:
            return f"{text} {self.unit(field)}".rstrip()
        return text

    def speed(self, cells: list[str], field: str) -> float | None:
        text = self._with_unit(cells, field)
        if text:
            return parse_speed(text)
        return None

    def distance(self, cells: list[str], field: str) -> float | None:
        text = self._with_unit(cells, field)
        if self.options.decimal:
            text = re.sub(rf"(?<=[0-9])[{'.,'.replace(self.options.decimal, '')}](?=[0-9]{{3}}(?![0-9]))", "", text)
        try:
            if text:
                return parse_distance(text, decimal=self.decimal)
            return None
        except AmbiguousNumberError as error:
            raise InputError(f"{error}, or give {spelled('decimal')}") from None

    def duration(self, cells: list[str], field: str) -> timedelta | None:
        text = self._with_unit(cells, field)
        match = re.fullmatch(r"([0-9.]+e-[0-9]+) h", text)
        if match:  # How programs write a fraction of a second.
            text = f"{float(match[1]):.12f} h"
        return parse_duration(text) if text else None

    def direction(self, cells: list[str], field: str) -> tuple[float | None, str | None]:
        """Degrees, and the north that the cell or its heading names."""
        text = self.value(cells, field)
        unit = self.unit(field)
        if unit and unit not in ("t", "true", "m", "mag", "magnetic", "c", "compass", "points"):
            raise InputError(f"the {field} is in {quote(unit)}; give it in degrees or points")
        course, north = parse_heading(text, language=self.options.language) if text else (None, None)
        return course, north or _NORTHS.get(unit[:1])

    def moment(
        self, cells: list[str], field: str, day: str = "", at: tuple[float, float] | None = None
    ) -> datetime | time | None:
        """A moment, or a time of day if neither the cell nor `day` has a date. A local time is that `at` a position."""
        text = self._time_text(cells, field)
        unit = self.unit(field)
        zone = self.options.timezone
        if not text:
            return None
        if _ISO_UTC.fullmatch(text):  # As programs write it, perhaps a million times.
            with suppress(ValueError):
                return datetime.fromisoformat(text)
        unix = unix_seconds(text)
        if unix is not None:
            return to_moment(unix)
        if at and is_local(zone):
            from navplot.geodata import zone_at

            zone = zone_at(*at)
        named = self.header[self.columns[field]].strip().lower() if self.header else ""
        stated = unit.startswith(("utc", "gmt", "z", "+", "-")) or named in ("utc", "gmt")
        if stated:
            zone = parse_timezone(unit or "utc")
        elif unit in ("local", "lt") and zone is None:
            warn(f"the times are local, but no zone is given, so they were read as UTC; give {spelled('timezone')}")
        # A spreadsheet drops the leading zero of 0830.
        if re.fullmatch(r"[0-9]{3}|0|[1-5][05]" if day else r"[0-9]{3}|0", text):
            text = text.zfill(4)
        clock = parse_clock(text)
        if clock is not None:
            if not day:
                return clock.replace(tzinfo=clock.tzinfo or (parse_timezone(zone) if stated else None))
            text = f"{_from_serial(day, self._epoch).removesuffix('T00:00:00').removesuffix(' 00:00:00')} {text}"
        return parse_time(text, timezone=zone, date_order=self.date_order)


@contextmanager
def open_table(
    stream: IO[bytes], options: ReadOptions, known: dict[str, str], enough: Callable[[Collection[str]], bool]
) -> Iterator[Table]:
    """The header is the first row whose `known` fields are `enough`. What stands above it is a title."""

    def fields_of(cells: list[str]) -> set[str]:
        fields = {heading.field for heading in headings_of(cells[:200], known)} - {""}
        return fields if enough(fields) else set()

    def suitability(rows: list[list[str]]) -> int:
        return max(map(len, map(fields_of, rows[:50])), default=0)

    with sheet_of(stream, options.encoding, suitability) as sheet:
        table = Table(sheet, options)
        starts = [cells for _, cells in table.sample[:50]]
        best = suitability(starts)
        found = next((at for at, cells in enumerate(starts) if best and len(fields_of(cells)) == best), None)
        if found is not None:
            for line, cells in table.sample[:found]:
                if sum(bool(re.match(r"\s*-?[0-9]", cell)) for cell in cells) > 1 and not is_comment(cells):
                    warn(f"line {line} holds numbers, but stands above the header, and is not used")
            table.titles = table.sample[:found]
            table.header = starts[found]
            table.sample = table.sample[found + 1 :]
            names = table.header
            if table.sample and is_units_row(units := table.sample[0][1]):
                pairs = itertools.zip_longest(names, units[: len(names)], fillvalue="")
                names = [f"{name} ({unit.strip(' ()[]')})" if unit.strip() else name for name, unit in pairs]
                del table.sample[0]
            table.name_columns(headings_of(names, known))
        if options.columns:
            record_use("columns")
            names = [name.strip() for name in options.columns.split(",")]
            table.name_columns(headings_of(names, known))
            if not enough(table.columns):
                raise InputError(f"{spelled('columns')} {quote(options.columns)} leaves out a column that is needed")
            while not table.header and table.sample and not re.search(r"[0-9]", "".join(table.sample[0][1])):
                del table.sample[0]
        yield table
