"""The rows of a CSV, TSV, text or xlsx file, as text cells with their line numbers."""

import csv
import itertools
import re
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from navplot._core.diagnostics import warn
from navplot.errors import InputError
from navplot.formats._io.blocks import BLOCK_ROWS, SAMPLE_ROWS, Block, Row, Sheet, Suitability
from navplot.formats._io.decoding import Text, decoded, preview, split_lines, whole_lines
from navplot.formats._io.signatures import refuse_known_members
from navplot.formats._io.source import open_archive
from navplot.formats._io.workbook import workbook_sheet

# How the lists that navplot writes begin. Their quotation marks and positions need no second look.
OWN_HEADER = ("name", "lat", "lon", "sailing", "speed_kn", "time_utc", "stay_h", "note", "route")
_DELIMITERS = "\t;,|"


def _split(lines: list[str], delimiter: str) -> list[list[str]]:
    try:
        return list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []


def _delimiter_of(lines: list[str], suitability: Suitability) -> str:
    """Return the delimiter that reveals the best header, or else the first that most lines with digits hold."""
    scores = {delimiter: suitability(_split(lines, delimiter)) for delimiter in _DELIMITERS}
    if max(scores.values()) > 1:
        return max(scores, key=scores.__getitem__)
    if suitability(_split([line.strip() for line in lines], " ")) > 1:
        return " "
    if max(scores.values()):  # A single column, whose cells may hold commas.
        return "\t"
    numeric = [line for line in lines if re.search(r"[0-9]", line) and not line.startswith(("#", "//"))]
    for delimiter in _DELIMITERS:
        if sum(delimiter in line for line in numeric) > len(numeric) / 2:
            return delimiter
    return "\t"


def _swallowed_rows(cells: list[str], delimiter: str) -> bool:
    """Return whether a row of several lines is really several rows, joined by two stray quotation marks."""
    numbers = re.compile(rf"[0-9]\.[0-9]+{re.escape(delimiter)} ?-?[0-9]+\.[0-9]")
    last = delimiter.join(cells).splitlines()[-1]
    inside = any(numbers.search(line) for cell in cells for line in cell.splitlines()[:-1])
    return inside and bool(numbers.search(last)) and last.count(delimiter) >= len(cells) - 1


def _needs_the_csv_module(piece: str, delimiter: str, width: int) -> bool:
    """Return whether a piece holds quotation marks, odd spaces, spaces before a cell, or a row of empty cells."""
    marks = ['"', "\r", "\xa0", "\x1a", f"\n{delimiter * (width - 1)}\n"]
    if delimiter != "\t":
        marks.append("\t")
    if " " in piece:
        marks += ["\n ", delimiter + " "]
    text = "\n" + piece
    return any(mark in text for mark in marks)


def _grid(piece: str, delimiter: str, line: int) -> Block | None:
    """Return a piece of text by columns, the quick way; or None unless its lines are plain and alike in width."""
    if "\r" in piece:
        piece = piece.replace("\r\n", "\n")
    width = piece.count(delimiter, 0, piece.find("\n")) + 1
    count = piece.count("\n")
    if width < 2 or delimiter == " " or piece[-1] != "\n" or _needs_the_csv_module(piece, delimiter, width):
        return None
    # Each line end becomes a cell of its own. If those all fall into one column, every line has the same width.
    cells = piece.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)
    if len(cells) != count * (width + 1) + 1 or cells[width :: width + 1].count("\n") != count:
        return None
    return Block(range(line, line + count), [cells[column : -1 : width + 1] for column in range(width)])


class _TextReader:
    """Reads the blocks of a text table. Only a table that is not `trusted` is searched for stray quotation marks."""

    def __init__(self, pieces: Text, delimiter: str, trusted: bool) -> None:
        self._pieces = pieces
        self._delimiter = delimiter
        self._trusted = trusted
        self._line = 1
        self._waiting: deque[str] = deque()
        self._last_two_widths = deque([0, 0], maxlen=2)
        self._csv = csv.reader(self._lines(), delimiter=delimiter, skipinitialspace=True)

    def _lines(self) -> Iterator[str]:
        """Yield the waiting lines to the csv module. A quoted cell may run on into the next piece."""
        while True:
            if not self._waiting:
                self._waiting.extend(split_lines(next(self._pieces, "")))
            if not self._waiting:
                raise InputError(f"line {self._line}: a quotation mark is not closed; the file may be cut off")
            line = self._waiting.popleft()
            yield line.strip() if self._delimiter == " " else line

    def _row(self) -> Row:
        """Return the next row with the number of its first line. It may take several lines."""
        line = self._line
        before = self._csv.line_num
        try:
            cells = next(self._csv)
        except csv.Error:
            raise InputError(f"line {line}: a cell is too long, or its quotation mark is not closed") from None
        lines_read = self._csv.line_num - before
        if lines_read > 1 and not self._trusted and _swallowed_rows(cells, self._delimiter):
            raise InputError(f"line {line}: a quotation mark is not closed, and hides the rows after it")
        self._line += lines_read
        return line, cells

    def blocks(self) -> Iterator[Block]:
        """Yield each piece of the text as a block: split at once if it is plain, and otherwise row by row."""
        for piece in self._pieces:
            grid = _grid(piece, self._delimiter, self._line)
            if grid:
                yield grid
                self._line += len(grid)
                self._last_two_widths.append(grid.width)
                continue
            self._waiting.extend(split_lines(piece))
            while self._waiting:
                rows: list[Row] = []
                while self._waiting and len(rows) < BLOCK_ROWS:
                    rows.append(self._row())
                self._last_two_widths.extend(len(cells) for _, cells in rows[-2:])
                yield Block.of_rows(rows)
            before_last, last = self._last_two_widths
            ends_within_a_row = piece[-1] in "0123456789." + self._delimiter
            if ends_within_a_row and 1 < last < before_last:
                warn(f"line {self._line - 1} ends early and has no line end; check that the file is not cut off")


def _text_sheet(text: Text, suitability: Suitability) -> Sheet:
    """Return the sheet of a text. Its first line may state the delimiter, as Excel's `sep=;` does."""
    pieces = whole_lines(text)
    start = next(pieces, "").lstrip("\ufeff")
    sample = split_lines(start)[:SAMPLE_ROWS]
    stated = re.fullmatch(r'"?sep=([^\r\n"])"?\s*', "".join(sample[:1]), re.I)
    if stated:
        delimiter = stated[1]
        start = "\n" + start[len(sample[0]) :]
    else:
        delimiter = _delimiter_of(sample, suitability)
    trusted = start.startswith(",".join(OWN_HEADER))
    if start:
        pieces = itertools.chain([start], pieces)
    return Sheet(delimiter, _TextReader(pieces, delimiter, trusted).blocks())


@contextmanager
def sheet_of(stream: IO[bytes], encoding: str | None, suitability: Suitability) -> Iterator[Sheet]:
    """Yield the table in a text or a workbook. `suitability` chooses among delimiters and among sheets."""
    archive = open_archive(stream)
    if archive:
        if "xl/workbook.xml" not in archive.namelist():
            refuse_known_members(archive.namelist())
            raise InputError("this archive is not an xlsx workbook; save the table as xlsx or CSV")
        yield workbook_sheet(stream, archive, suitability)
        return
    preview(stream)
    with decoded(stream, encoding) as text:
        yield _text_sheet(text, suitability)
