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


def _swallowed_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a row of several lines is really several rows, as when a stray quote meets a later one."""
    numbers = re.compile(rf"[0-9]\.[0-9]+{re.escape(delimiter)} ?-?[0-9]+\.[0-9]")
    last = delimiter.join(cells).splitlines()[-1]
    inside = any(numbers.search(line) for cell in cells for line in cell.splitlines()[:-1])
    return inside and bool(numbers.search(last)) and last.count(delimiter) >= len(cells) - 1


def _grid(piece: str, delimiter: str, line: int) -> Block | None:
    """The piece by columns, if its lines are alike in width and hold nothing that needs the csv module."""
    if "\r" in piece:
        piece = piece.replace("\r\n", "\n")
    width = piece.count(delimiter, 0, piece.find("\n")) + 1
    count = piece.count("\n")
    odd = ['"', "\r", "\xa0", "\x1a", *["\t"] * (delimiter != "\t")]
    odd += ["\n ", delimiter + " "] * (" " in piece) + [f"\n{delimiter * (width - 1)}\n"]
    if width < 2 or delimiter == " " or piece[-1] != "\n" or any(map(("\n" + piece).__contains__, odd)):
        return None
    cells = piece.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)
    if len(cells) != count * (width + 1) + 1 or cells[width :: width + 1].count("\n") != count:
        return None
    return Block(range(line, line + count), [cells[at : -1 : width + 1] for at in range(width)])


def _text_blocks(pieces: Text, delimiter: str, trusted: bool) -> Iterator[Block]:
    waiting: deque[str] = deque()
    line = 1
    widths = deque([0, 0], maxlen=2)

    def lines() -> Iterator[str]:
        while True:
            if not waiting:  # A quoted cell runs on into the next piece.
                waiting.extend(split_lines(next(pieces, "")))
            if not waiting:
                raise InputError(f"line {line}: a quotation mark is not closed; the file may be cut off")
            yield waiting.popleft().strip() if delimiter == " " else waiting.popleft()

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    for piece in pieces:
        grid = _grid(piece, delimiter, line)
        if grid:
            yield grid
            line += len(grid)
            widths.append(grid.width)
            continue
        waiting.extend(split_lines(piece))
        while waiting:
            rows: list[Row] = []
            while waiting and len(rows) < BLOCK_ROWS:
                before = reader.line_num
                try:
                    cells = next(reader)
                except csv.Error:
                    raise InputError(f"line {line}: a cell is too long, or its quotation mark is not closed") from None
                if reader.line_num > before + 1 and not trusted and _swallowed_rows(cells, delimiter):
                    raise InputError(f"line {line}: a quotation mark is not closed, and hides the rows after it")
                rows.append((line, cells))
                line += reader.line_num - before
            widths.extend(len(cells) for _, cells in rows[-2:])
            yield Block.of_rows(rows)
        if piece[-1] in "0123456789." + delimiter and 1 < widths[1] < widths[0]:
            warn(f"line {line - 1} ends early and has no line end; check that the file is not cut off")


def _text_sheet(text: Text, suitability: Suitability) -> Sheet:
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
    return Sheet(delimiter, _text_blocks(itertools.chain([start] * bool(start), pieces), delimiter, trusted))


@contextmanager
def sheet_of(stream: IO[bytes], encoding: str | None, suitability: Suitability) -> Iterator[Sheet]:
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
