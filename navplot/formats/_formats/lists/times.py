"""The arrivals and departures in a list."""

import math
from datetime import datetime

import numpy as np

from navplot._core.arrays import Bools, Floats
from navplot._core.diagnostics import warn
from navplot._core.instants import to_seconds
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._formats.lists.columns import first_of
from navplot.formats._io import bulk
from navplot.formats._io.blocks import Block
from navplot.formats._tables.table import Table
from navplot.notation import AmbiguousTimeError, is_local


class Times:
    """Reads a list's times. A column whose times have no year or no date is left out, with a warning.

    `arrival` names the field of the arrivals, `fields` those that are still read, and `day` is the last date written.
    Once one time has been read the columns are `proven`, and a faulty time is an error.
    """

    def __init__(self, table: Table) -> None:
        self.table = table
        self.day = ""
        self.proven = False
        self.arrival = first_of(table, "arrival", "time", "date")
        self.fields = [field for field in (self.arrival, "departure") if field in table.columns]

    def _read(self, cells: list[str], field: str, day: str, position: tuple[float, float] | None = None) -> float:
        moment = self.table.moment(cells, field, day, position)
        if moment is not None and not isinstance(moment, datetime):
            raise InputError(f"the time {quote(self.table.value(cells, field))} has no date")
        return to_seconds(moment)

    def of_row(self, cells: list[str], position: tuple[float, float]) -> tuple[float, float]:
        """Return a row's arrival and departure in POSIX seconds, or NaN. Local times are those at its `position`."""
        self.day = self.table.day(cells) or self.day
        seconds = {}
        for field in self.fields:
            try:
                seconds[field] = self._read(cells, field, self.day, position)
            except InputError as error:
                if self.proven or isinstance(error, AmbiguousTimeError):
                    raise
                warn(f"the list's times are not used: {error}")
                self.fields = [other for other in self.fields if other != field]
                continue
            self.proven = self.proven or not math.isnan(seconds[field])
        return seconds.get(self.arrival, math.nan), seconds.get("departure", math.nan)

    def of_block(self, block: Block) -> tuple[Floats, Bools]:
        """Return a block's arrivals where they are plain, and which rows need a closer look."""
        table = self.table
        blank = np.full(len(block), np.nan)
        if self.arrival not in self.fields:
            return blank, np.zeros(len(block), bool)
        texts = block.column(table.columns[self.arrival])
        if not self.proven or table.columns.keys() & {"year", "hour"} or is_local(table.options.timezone):
            return blank, np.full(len(block), any(texts))
        dated_apart = "date" in table.columns and self.arrival != "date"
        if dated_apart:
            texts = list(map(" ".join, zip(block.column(table.columns["date"]), texts, strict=True)))

        def carefully(row: int) -> float:
            cells = block.row(row)
            day = table.value(cells, "date") if dated_apart else ""
            return self._read(cells, self.arrival, day)

        seconds = bulk.times(
            texts, carefully, date_order=table.date_order, need_zone=table.options.timezone is not None
        )
        odd = np.isnan(seconds)
        if odd.any():
            odd &= np.fromiter(map(bool, texts), bool)  # An empty cell needs no closer look.
        return seconds, odd
