"""The rows of an xlsx workbook."""

import datetime as dt
import html
import itertools
import re
import threading
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, TypeAlias

from navplot._core.diagnostics import warn
from navplot._core.messages import counted, quote
from navplot.errors import InputError, NavplotError
from navplot.formats._io.blocks import SAMPLE_ROWS, WORKBOOK, Block, Row, Sheet, Suitability
from navplot.formats._io.number_formats import as_shown, shows_an_angle
from navplot.formats._io.source import member_of
from navplot.formats._io.xml import refuse_entities

# A sheet and a cell of openpyxl's. Its read-only classes are private.
_Worksheet: TypeAlias = Any
_Cell: TypeAlias = Any
_STYLES = "xl/styles.xml"
_MOST_ROWS = 1 << 20
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


def _cell_text(value: object) -> str:
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if value is None:
        return ""
    if isinstance(value, dt.date | dt.time):
        return value.isoformat()
    return str(value)


def _shown_text(cell: _Cell) -> str:
    """Return a cell's text, with any hemisphere that only its number format gives."""
    if type(cell.value) in (int, float) and shows_an_angle(cell.number_format or ""):
        return as_shown(cell.value, cell.number_format)
    return _cell_text(cell.value)


def _formats_show_angles(archive: zipfile.ZipFile) -> bool:
    """Return whether any of a workbook's number formats shows an angle. To look at each cell's format is slow."""
    if _STYLES not in archive.namelist():
        return False
    with member_of(archive, _STYLES) as member:
        codes = re.findall(r"""formatCode=(["'])(.*?)\1""", member.read().decode("utf-8", "replace"))
    return any(shows_an_angle(html.unescape(code)) for _, code in codes)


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
    """Return whether a workbook has any formula. One that declares entities is refused on the way."""
    has_any = False
    for name in archive.namelist():
        with member_of(archive, name) as member:
            tail = b""
            # Without its zeros, UTF-16 can be searched like any other text.
            while chunk := member.read(1 << 20).replace(b"\x00", b""):
                if b"<!DOCTYPE" in tail + chunk:
                    refuse_entities()
                has_any = has_any or bool(_FORMULA.search(tail + chunk))
                tail = chunk[-10:]
    return has_any


def _values(sheet: _Worksheet) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs state too small a range.
    return ((line, list(map(_cell_text, row))) for line, row in enumerate(sheet.iter_rows(values_only=True), 1))


def _shown_values(sheet: _Worksheet) -> Iterator[Row]:
    sheet.reset_dimensions()
    return ((line, list(map(_shown_text, row))) for line, row in enumerate(sheet.iter_rows(), 1))


def _computed_values(
    sheet: _Worksheet, formulas: _Worksheet, never_computed: bool, lacking: list[int]
) -> Iterator[Row]:
    """Yield a sheet's rows, and add to `lacking` each line that has a formula without a value.

    A program that writes a formula without computing it stores no value. If it marks the book as `never_computed`, it
    may store 0.
    """
    sheet.reset_dimensions()
    formulas.reset_dimensions()
    for line, (row, written) in enumerate(zip(sheet.iter_rows(), formulas.iter_rows(), strict=True), 1):
        cells = list(map(_shown_text, row))
        for column, (cell, source) in enumerate(zip(row, written, strict=True)):
            has_no_value = cell.value is None or (never_computed and cell.value == 0)
            if source.data_type == "f" and cell.data_type == "n" and has_no_value:
                cells[column] = ""
                lacking.append(line)
        yield line, cells


def _blocks(rows: Iterator[Row], lacking: list[int]) -> Iterator[Block]:
    """Yield rows in blocks, and at the end warn of the lines that are `lacking` their formulas' values."""
    while True:
        with _reading_workbook():
            block = list(itertools.islice(rows, 1000))
        if not block:
            break
        if block[-1][0] > _MOST_ROWS:
            raise InputError("the sheet has more rows than a workbook can hold")
        yield Block.of_rows(block)
    if lacking:
        where = counted(f"line {lacking[0]}", len(set(lacking)))
        warn(
            f"formulas that were never computed are read as empty, in {where}"
            "; open the workbook in a spreadsheet program and save it again"
        )


def _is_hidden(sheet: _Worksheet) -> bool:
    return sheet.sheet_state != "visible"


def _title(sheet: _Worksheet) -> str:
    if _is_hidden(sheet):
        return f"{quote(sheet.title)} (hidden)"
    return quote(sheet.title)


def _chosen(sheets: list[_Worksheet], suitability: Suitability) -> _Worksheet | None:
    """Return the first sheet that fits, and a visible one if possible. It warns if that choice is not obvious."""
    with _reading_workbook():
        starts = {sheet: [cells for _, cells in itertools.islice(_values(sheet), SAMPLE_ROWS)] for sheet in sheets}
    filled = [sheet for sheet, rows in starts.items() if any(map(any, rows))]
    fitting = [sheet for sheet in filled if suitability(starts[sheet])] or filled
    if not fitting:
        return None
    chosen, *others = sorted(fitting, key=_is_hidden)
    if others:
        names = ", ".join(map(_title, others))
        warn(f"the sheet {_title(chosen)} is read, and not {names}; move the one you want to the front")
    elif _is_hidden(chosen):
        warn(f"the sheet {_title(chosen)} is read")
    return chosen


def workbook_sheet(stream: IO[bytes], archive: zipfile.ZipFile, suitability: Suitability) -> Sheet:
    """Return the sheet of a workbook that suits the reader best."""
    from openpyxl import load_workbook

    has_formulas = _has_formulas(archive)
    lacking = list[int]()
    with _reading_workbook():
        book = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    sheet = _chosen(book.worksheets, suitability)
    if sheet is None:
        return Sheet(WORKBOOK, iter(()))
    with _reading_workbook():
        rows = _shown_values(sheet) if _formats_show_angles(archive) else _values(sheet)
        if has_formulas:
            formulas = load_workbook(stream, read_only=True, keep_links=False)[sheet.title]
            never_computed = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
            rows = _computed_values(sheet, formulas, never_computed, lacking)
    return Sheet(WORKBOOK, _blocks(rows, lacking), book.epoch)
