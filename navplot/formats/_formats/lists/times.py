"""The arrivals and departures in a list."""

import math
from datetime import datetime

import numpy as np

from navplot._core.arrays import Floats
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
    """A column of times that have no year or no date is left out, with a warning."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.day = ""
        self.proven = False
        self.arrival = first_of(table, "arrival", "time", "date")
        self.fields = [field for field in (self.arrival, "departure") if field in table.columns]

    def _read(self, cells: list[str], field: str, day: str, at: tuple[float, float] | None = None) -> float:
        moment = self.table.moment(cells, field, day, at)
        if moment is not None and not isinstance(moment, datetime):
            raise InputError(f"the time {quote(self.table.value(cells, field))} has no date")
        return to_seconds(moment)

    def of_row(self, cells: list[str], at: tuple[float, float]) -> tuple[float, float]:
        """Arrival and departure."""
        self.day = self.table.day(cells) or self.day
        found = {}
        for field in self.fields:
            try:
                found[field] = self._read(cells, field, self.day, at)
            except InputError as error:
                if self.proven or isinstance(error, AmbiguousTimeError):
                    raise
                warn(f"the list's times are not used: {error}")
                self.fields = [other for other in self.fields if other != field]
                continue
            self.proven = self.proven or not math.isnan(found[field])
        return found.get(self.arrival, math.nan), found.get("departure", math.nan)

    def of_block(self, block: Block) -> tuple[Floats, Floats]:
        """The arrivals, and a mask of the rows that need a closer look."""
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

        def carefully(at: int) -> float:
            return self._read(cells := block.row(at), self.arrival, table.value(cells, "date") if dated_apart else "")

        found = bulk.times(texts, carefully, date_order=table.date_order, need_zone=table.options.timezone is not None)
        odd = np.isnan(found)
        return found, odd & np.fromiter(map(bool, texts), bool) if odd.any() else odd
