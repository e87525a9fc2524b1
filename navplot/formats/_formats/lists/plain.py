"""The quick way through a long list: whole columns at once, for the rows whose cells are all plain."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from navplot._core.arrays import Bools, Floats
from navplot.formats._io import bulk
from navplot.formats._io.blocks import Block
from navplot.formats._tables.table import TOTAL, Table

_KNOTS = ("", "kn", "kt", "kts", "knots")
_FASTEST_PLAIN_KN = 1000
# AIS's longitude for "not available".
_NO_LONGITUDE = 181


def cells_of(table: Table, block: Block, field: str) -> Sequence[str]:
    """Return a field's column, or no cells if the table has none."""
    if field in table.columns:
        return block.column(table.columns[field])
    return ()


def _where(cells: Sequence[str], is_odd: Callable[[str], object]) -> Bools:
    """Return which cells are odd, or simply False if none is. Each different text is tested only once."""
    odd = set(filter(is_odd, set(cells)))
    if not odd:
        return False
    return np.fromiter(map(odd.__contains__, cells), bool, len(cells))


def _is_total(text: str) -> bool:
    return bool(re.search(TOTAL, text))


def plain_numbers(table: Table, block: Block) -> tuple[dict[str, Floats], Bools]:
    """Return a block's positions, speeds and sailings by their fields, and which rows have one that is not plain."""
    comma = table.delimiter != ","
    lat = bulk.numbers(cells_of(table, block, "lat"), comma=comma)
    lon = bulk.numbers(cells_of(table, block, "lon"), comma=comma)
    values = {"lat": lat, "lon": lon, "line": np.array(block.lines)}
    odd = ~((abs(lat) <= 90) & (abs(lon) <= 360)) | (lon == _NO_LONGITUDE)

    speeds = cells_of(table, block, "speed")
    if any(speeds):
        speed_kn = np.full(len(block), np.nan)
        if table.unit("speed") in _KNOTS:
            speed_kn = bulk.numbers(speeds)
        odd |= ~((speed_kn >= 0) & (speed_kn < _FASTEST_PLAIN_KN)) & np.fromiter(map(bool, speeds), bool)
        values["speed_kn"] = np.where(speed_kn > 0, speed_kn, np.nan)
    if "sailing" in table.columns:
        odd |= _where(cells_of(table, block, "sailing"), lambda text: text != "rhumb")
        values["great_circle"] = np.zeros(len(block))
    return values, odd


def odd_rows(table: Table, block: Block, rare_fields: Sequence[str], text_fields: Sequence[str]) -> Bools:
    """Return which rows have a rare field, a guarded formula, a word like Total, or more cells than the header."""
    odd = np.zeros(len(block), bool)
    for field in rare_fields:
        odd |= _where(cells_of(table, block, field), bool)
    for field in text_fields:
        cells = cells_of(table, block, field)
        joined = "\n".join(cells)
        if "'" in joined or _is_total(joined):
            odd |= _where(cells, lambda text: "'" in text[:2] or _is_total(text))
    if table.header:
        for column in range(len(table.header), block.width):
            odd |= _where(block.column(column), bool)
    first_is_a_coordinate = 0 in (table.columns["lat"], table.columns["lon"])
    if not first_is_a_coordinate and re.search(f"(?m)^ *{TOTAL}", "\n".join(set(block.column(0)))):
        odd |= _where(block.column(0), _is_total)
    return odd
