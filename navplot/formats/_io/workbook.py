"""The rows of an xlsx workbook."""

import datetime as dt
import itertools
import re
import threading
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from navplot._core.diagnostics import warn
from navplot._core.messages import counted, quote
from navplot.errors import InputError, NavplotError
from navplot.formats._io.blocks import SAMPLE_ROWS, WORKBOOK, Block, Row, Sheet, Suitability
from navplot.formats._io.source import member_of
from navplot.formats._io.xml import refuse_entities

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


def _cell_text(value: Any) -> str:
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if value is None:
        return ""
    if isinstance(value, dt.date | dt.time):
        return value.isoformat()
    return str(value)


# Python has one list of warning filters for all threads, so only one reader at a time may save and restore it.
_WARNING_FILTERS = threading.RLock()


@contextmanager
def _reading_workbook() -> Iterator[None]:
    try:
        with _WARNING_FILTERS, warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # About styles, which do not matter here.
            yield
    except NavplotError:
        raise
    except Exception:  # openpyxl lets through whatever its parsers raise.
        raise InputError("the workbook is damaged; open it and save it again") from None


def _has_formulas(archive: zipfile.ZipFile) -> bool:
    """It refuses entities on the way."""
    found = False
    for name in archive.namelist():
        with member_of(archive, name) as member:
            tail = b""
            while chunk := member.read(1 << 20).replace(b"\x00", b""):
                if b"<!DOCTYPE" in tail + chunk:
                    refuse_entities()
                found = found or bool(_FORMULA.search(tail + chunk))
                tail = chunk[-10:]
    return found


def _values(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs state too small a range.
    return ((line, list(map(_cell_text, row))) for line, row in enumerate(sheet.iter_rows(values_only=True), 1))


def _computed_values(sheet: Any, formulas: Any, never_computed: bool, lacking: list[int]) -> Iterator[Row]:
    """A program that writes a formula without computing it stores no value, or else 0."""
    sheet.reset_dimensions(), formulas.reset_dimensions()
    for line, (row, written) in enumerate(zip(sheet.iter_rows(), formulas.iter_rows(), strict=True), 1):
        cells = [_cell_text(cell.value) for cell in row]
        for at, (cell, source) in enumerate(zip(row, written, strict=True)):
            if (
                source.data_type == "f"
                and cell.data_type == "n"
                and cell.value in (None, 0 if never_computed else None)
            ):
                cells[at] = ""
                lacking.append(line)
        yield line, cells


def _blocks(rows: Iterator[Row], lacking: list[int]) -> Iterator[Block]:
    while True:
        with _reading_workbook():
            block = list(itertools.islice(rows, 1000))
        if not block:
            break
        if block[-1][0] > 1 << 20:
            raise InputError("the sheet has more rows than a workbook can hold")
        yield Block.of_rows(block)
    if lacking:
        where = counted(f"line {lacking[0]}", len(set(lacking)))
        warn(
            f"formulas that were never computed are read as empty, in {where}"
            "; open the workbook in a spreadsheet program and save it again"
        )


def _chosen(sheets: list[Any], suitability: Suitability) -> Any:
    with _reading_workbook():
        starts = {sheet: [cells for _, cells in itertools.islice(_values(sheet), SAMPLE_ROWS)] for sheet in sheets}
    filled = [sheet for sheet, rows in starts.items() if any(map(any, rows))]
    fitting = [sheet for sheet in filled if suitability(starts[sheet])] or filled
    fitting.sort(key=lambda sheet: sheet.sheet_state != "visible")
    titles = [quote(sheet.title) + " (hidden)" * (sheet.sheet_state != "visible") for sheet in fitting]
    if len(fitting) > 1 or (fitting and fitting[0].sheet_state != "visible"):
        others = f", and not {', '.join(titles[1:])}; move the one you want to the front" * (len(titles) > 1)
        warn(f"the sheet {titles[0]} is read{others}")
    return fitting[0] if fitting else None


def workbook_sheet(stream: IO[bytes], archive: zipfile.ZipFile, suitability: Suitability) -> Sheet:
    from openpyxl import load_workbook

    has_formulas = _has_formulas(archive)
    lacking = list[int]()
    with _reading_workbook():
        book = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    sheet = _chosen(book.worksheets, suitability)
    if sheet is None:
        return Sheet(WORKBOOK, iter(()))
    with _reading_workbook():
        rows = _values(sheet)
        if has_formulas:
            formulas = load_workbook(stream, read_only=True, keep_links=False)[sheet.title]
            never_computed = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
            rows = _computed_values(sheet, formulas, never_computed, lacking)
    return Sheet(WORKBOOK, _blocks(rows, lacking), book.epoch)
