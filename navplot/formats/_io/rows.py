"""The rows of a CSV, TSV, text or xlsx file, as text cells with their line numbers."""

import csv
import datetime as dt
import itertools
import re
import warnings
import zipfile
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any, TextIO

from navplot._core.messages import quote, warn
from navplot.errors import InputError, NavplotError
from navplot.formats._io.decoding import decoded, lines_of, preview
from navplot.formats._io.source import member_of, open_archive, size_of
from navplot.formats._io.xml import refuse_entities

Row = tuple[int, list[str]]
# How well some first rows suit the reader that asks: the number of columns it knows in their best header.
Suitability = Callable[[list[list[str]]], int]

SAMPLE_ROWS = 200
WORKBOOK = "xlsx"
_DELIMITERS = "\t;,|"


def _split(lines: list[str], delimiter: str) -> list[list[str]]:
    try:
        return list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []


def _delimiter_of(lines: list[str], suitability: Suitability) -> str:
    """The one that reveals the best header, or else the first that most lines with digits hold."""
    scores = {delimiter: suitability(_split(lines, delimiter)) for delimiter in _DELIMITERS}
    if max(scores.values()) > 1:
        return max(scores, key=scores.__getitem__)
    if suitability(_split([line.strip() for line in lines], " ")) > 1:
        return " "
    if max(scores.values()):  # A single column, whose cells may hold commas.
        return "\t"
    numeric = [line for line in lines if re.search(r"[0-9]", line) and not line.startswith(("#", "//"))]
    return next((mark for mark in _DELIMITERS if 2 * sum(mark in line for line in numeric) > len(numeric)), "\t")


def _text_rows(text: TextIO, suitability: Suitability, unfinished: bool) -> tuple[str, Iterator[Row]]:
    lines = lines_of(text)
    sample = list(itertools.islice(lines, SAMPLE_ROWS))
    if any("\x00" in line.rstrip("\x00") for line in sample):
        raise InputError("this is a binary file, not a route or a table")
    sample[:1] = [line.lstrip("\ufeff") for line in sample[:1]]
    if stated := re.fullmatch(r'"?sep=([^\r\n"])"?\s*', "".join(sample[:1]), re.I):
        delimiter, sample[0] = stated[1], "\n"
    else:
        delimiter = _delimiter_of(sample, suitability)

    def rows() -> Iterator[Row]:
        source: Iterator[str] = itertools.chain(sample, lines)
        source = map(str.strip, source) if delimiter == " " else source
        # An open quote swallows this last line, which gives it away.
        reader = csv.reader(itertools.chain(source, ["\n"]), delimiter=delimiter, skipinitialspace=True)
        line = 1
        latest: deque[list[str]] = deque(maxlen=3)
        try:
            for cells in reader:
                if reader.line_num > line and any(_swallowed_rows(cell, delimiter) for cell in cells):
                    raise InputError(f"line {line}: a quotation mark is not closed, and hides the rows after it")
                yield line, cells
                latest.append(cells)
                last, line = line, reader.line_num + 1
        except csv.Error:
            raise InputError(f"line {line}: a cell is too long, or its quotation mark is not closed") from None
        if cells:
            raise InputError(f"line {last}: a quotation mark is not closed; the file may be cut off")
        if (
            unfinished
            and len(latest) == 3
            and 1 < len(latest[1]) < len(latest[0])
            and latest[1][-1][-1:] in "0123456789."
        ):
            warn(f"line {last - 1} ends early and has no line end; check that the file is not cut off")

    return delimiter, rows()


def _swallowed_rows(cell: str, delimiter: str) -> bool:
    """Whether a cell of several lines holds whole rows of numbers, as when a stray quote meets a later one."""
    numbers = rf"[0-9]\.[0-9]+{re.escape(delimiter)} ?-?[0-9]+\.[0-9]"
    return any(re.search(numbers, line) for line in cell.splitlines()[:-1])


def _cell_text(value: Any) -> str:
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return "" if value is None else value.isoformat() if isinstance(value, dt.date | dt.time) else str(value)


@contextmanager
def _reading_workbook() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # About styles, which do not matter here.
            yield
    except NavplotError:
        raise
    except Exception:  # openpyxl lets through whatever its parsers raise.
        raise InputError("the workbook is damaged; open it and save it again") from None


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs state too small a range.
    numbered = enumerate(sheet.iter_rows(values_only=True), 1)
    while True:
        with _reading_workbook():
            block = [(line, [_cell_text(value) for value in row]) for line, row in itertools.islice(numbered, 1000)]
        if not block:
            return
        if block[-1][0] > 1 << 20:
            raise InputError("the sheet has more rows than a workbook can hold")
        yield from block


def _workbook_rows(stream: IO[bytes], archive: zipfile.ZipFile, suitability: Suitability) -> Iterator[Row]:
    from openpyxl import load_workbook

    for name in archive.namelist():
        with member_of(archive, name) as member:
            tail = b""
            while chunk := member.read(1 << 20).replace(b"\x00", b""):
                if b"<!DOCTYPE" in tail + chunk:
                    refuse_entities()
                tail = chunk[-10:]
    with _reading_workbook():
        sheets = load_workbook(stream, read_only=True, data_only=True, keep_links=False).worksheets
    starts = {sheet: [cells for _, cells in itertools.islice(_sheet_rows(sheet), SAMPLE_ROWS)] for sheet in sheets}
    filled = [sheet for sheet, rows in starts.items() if any(map(any, rows))]
    fitting = [sheet for sheet in filled if suitability(starts[sheet])] or filled
    if len(fitting) > 1:
        others = ", ".join(quote(sheet.title) for sheet in fitting[1:])
        warn(f"the sheet {quote(fitting[0].title)} is read, and not {others}; move the one you want to the front")
    return _sheet_rows(fitting[0]) if fitting else iter(())


@contextmanager
def rows_of(stream: IO[bytes], encoding: str | None, suitability: Suitability) -> Iterator[tuple[str, Iterator[Row]]]:
    """The delimiter, or WORKBOOK, and every row, empty ones too."""
    if archive := open_archive(stream):
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("this archive is not an xlsx workbook; save the table as xlsx or CSV")
        yield WORKBOOK, _workbook_rows(stream, archive, suitability)
        return
    preview(stream)
    stream.seek(max(size_of(stream) - 4, 0))
    unfinished = not stream.read().rstrip(b"\x00").endswith((b"\n", b"\r"))
    with decoded(stream, encoding) as text:
        yield _text_rows(text, suitability, unfinished)
