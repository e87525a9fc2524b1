"""Rows of a table that follow one another, to be taken by the row or by the column."""

import datetime
import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

# A row's line number, and its cells.
Row = tuple[int, list[str]]
# How well some first rows suit the reader that asks: the number of columns it knows in their best header.
Suitability = Callable[[list[list[str]]], int]

# A table is judged by its first rows, and then read in blocks that are long enough for numpy to pay.
SAMPLE_ROWS = 200
BLOCK_ROWS = 4000
WORKBOOK = "xlsx"
EXCEL_EPOCH = datetime.datetime(1899, 12, 30)


def is_blank(cells: Sequence[str]) -> bool:
    """Return whether a row holds nothing but space and padding."""
    return not "".join(cells).strip(" \t\r\n\xa0\x00\x1a")


class Block:
    """Some rows that are not blank, with their `lines`. Made from `columns`, it builds its rows only when asked."""

    def __init__(self, lines: Sequence[int], columns: Sequence[Sequence[str]] = ()) -> None:
        self.lines = lines
        self._columns = columns

    @classmethod
    def of_rows(cls, rows: Sequence[Row]) -> "Block":
        """Return a block of the rows that are not blank."""
        # Most rows begin with a visible character, which spares the closer look.
        rows = [(line, cells) for line, cells in rows if cells and ("!" <= cells[0] < "~" or not is_blank(cells))]
        block = cls([line for line, _ in rows])
        block.cells = [cells for _, cells in rows]
        return block

    def __len__(self) -> int:
        return len(self.lines)

    def __iter__(self) -> Iterator[Row]:
        return zip(self.lines, self.cells, strict=True)

    @cached_property
    def cells(self) -> list[list[str]]:
        return list(map(list, zip(*self._columns, strict=True)))

    def row(self, index: int) -> list[str]:
        if self._columns:
            return [column[index] for column in self._columns]
        return self.cells[index]

    def column(self, index: int) -> Sequence[str]:
        """Return the column of that index. A row that is too short has an empty cell there."""
        if index < len(self._padded):
            return self._padded[index]
        return [""] * len(self)

    @property
    def width(self) -> int:
        return len(self._padded)

    @cached_property
    def _padded(self) -> Sequence[Sequence[str]]:
        return self._columns or list(itertools.zip_longest(*self.cells, fillvalue=""))

    def without(self, unwanted: Callable[[list[str]], bool]) -> "Block":
        return Block.of_rows([row for row in self if not unwanted(row[1])])


class Sheet(NamedTuple):
    """The rows of a table.

    A workbook's `delimiter` is `WORKBOOK`, and its `epoch` the day from which it counts dates.
    """

    delimiter: str
    blocks: Iterator[Block]
    epoch: datetime.datetime = EXCEL_EPOCH
