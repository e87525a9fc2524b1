"""What the columns of a waypoint list are when it has no header."""

import re
from contextlib import suppress

from navplot._core.diagnostics import spelled, warn
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._tables.headings import Heading
from navplot.formats._tables.places import coordinate
from navplot.formats._tables.table import Table, is_comment
from navplot.notation import parse_position

_NUMBER = r"[-+]?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?"
_FRACTIONAL = r"[-+−]?[0-9]{1,3}[.,][0-9]+(?:[eE][-+]?[0-9]+)?°?"
# What the cells of the other columns look like.
_DETAILS = {
    "time": r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}[T ][0-9].*",
    "sailing": r"(?i)RL|GC|\*\*\*",
    "name": r"(?s)(?!(?:RL|GC|[NSEW])$)(?![0-9]{1,4}[-/.][0-9]).*[^\W\d_].*",
}
# Where each field is.
_Columns = dict[str, int]
# No way of writing a position takes so many words, so longer runs need not be tried.
_TOO_MANY_WORDS = 16
# No list has more columns than this, and no position more characters. The limits keep a wild file quick.
_MOST_COLUMNS = 100
_LONGEST_CELL = 100
# A column holds positions if its cells in so many first rows all read as one.
_ROWS_TRIED = 5
# Degrees, minutes and the hemisphere. In JRC's fullest layout, three limits and the speed follow those.
_CELLS_OF_A_LONGITUDE = 3
_JRC_LONGITUDE_TO_SAILING = _CELLS_OF_A_LONGITUDE + 4


def _lettered(letters: str) -> str:
    """Return the pattern of an angle that has one of these letters before or after it."""
    marks = r"[-0-9.,:°º'′’\"″ ]"
    return rf"(?i)[0-9]{marks}*[{letters}]|[{letters}] ?[0-9]{marks}*"


def _parses(text: str) -> bool:
    """Return whether a text reads as a position."""
    try:
        parse_position(text)
    except InputError:
        return False
    return True


def split_line(text: str) -> tuple[str, tuple[float, float]]:
    """Return the name and the position in a line like "Lizard 49 50N 5 12W".

    The position is the longest run of words that reads as one.
    """
    with suppress(InputError):
        return "", parse_position(text)
    words = text.replace(", ", " , ").split()
    spans = [(start, len(words)) for start in range(len(words))] + [(0, end) for end in range(1, len(words))]
    short_spans = [(start, end) for start, end in spans if end - start < _TOO_MANY_WORDS]
    fitting = [(start, end) for start, end in short_spans if _parses(" ".join(words[start:end]))]
    if not fitting:
        return "", parse_position(text)
    start, end = max(fitting, key=lambda span: span[1] - span[0])
    name = " ".join(words[:start] + words[end:]).replace(" , ", ", ").strip(" ,")
    beside = words[start - 1] if start else "".join(words[end : end + 1])
    # A number beside the position may be a part of it, as in 95 10 30 N.
    if re.fullmatch(_NUMBER + "[°'′]?", beside):
        raise InputError(f"in {quote(text)} it is not clear where the position begins or ends; part it off by a tab")
    return name, parse_position(" ".join(words[start:end]))


class _Sample:
    """The first rows that hold numbers, and what most of them have in each column."""

    def __init__(self, table: Table) -> None:
        rows = [cells for _, cells in table.sample if re.search(r"[0-9]", "".join(cells))]
        rows = [cells for cells in rows if not is_comment(cells)] or rows
        self.width = min(max(map(len, rows), default=0), _MOST_COLUMNS)
        self.delimiter = table.delimiter
        self.rows = [cells for cells in rows if sum(map(bool, cells)) > 1] or rows

    def cells(self, column: int) -> list[str]:
        """Return a column's cells, from the rows that reach it."""
        return [row[column].strip()[:_LONGEST_CELL] for row in self.rows if column < len(row)]

    def has(self, first_column: int, *patterns: str) -> bool:
        """Return whether the columns from `first_column` on mostly match the patterns, in turn."""
        return all(
            2 * sum(bool(re.fullmatch(pattern, cell)) for cell in self.cells(column)) > len(self.rows)
            for column, pattern in enumerate(patterns, first_column)
        )

    def find(self, *patterns: str) -> list[int]:
        """Return each column from which on the patterns match."""
        return [column for column in range(self.width) if self.has(column, *patterns)]


def _with_hemispheres(sample: _Sample) -> _Columns:
    """Return the columns of a position that has N or S and E or W, in cells of their own or with the figures."""
    for numbers in ([_NUMBER, _NUMBER], [_NUMBER]):
        starts = sample.find(*numbers, "[NSns]", *numbers, "[EWew]")
        if starts:
            return {"lat": starts[0], "lon": starts[0] + len(numbers) + 1}
    north = sample.find(_lettered("NS"))
    east = sample.find(_lettered("EW"))
    if len(north) == len(east) == 1:
        return {"lat": north[0], "lon": east[0]}
    return {}


def _in_one_cell(sample: _Sample) -> _Columns:
    """Return the column whose cells are whole positions, if the table has other columns too."""
    if sample.width < 2:
        return {}
    for column in range(sample.width):
        are_positions = all(column < len(row) and _parses(row[column]) for row in sample.rows[:_ROWS_TRIED])
        if are_positions and not sample.has(column, _NUMBER):  # 3,6 is a number before it is a position.
            return {"position": column}
    return {}


def _bare_numbers(sample: _Sample) -> _Columns:
    """Return the first two neighbouring columns of decimals as the position, with a warning that this is a guess."""
    numeric = sample.find(_NUMBER)
    pairs = sample.find(_FRACTIONAL, _FRACTIONAL)
    if not pairs and not (len(numeric) == 2 and numeric[1] == numeric[0] + 1):
        return {}
    lat = (pairs or numeric)[0]
    lon = lat + 1

    def beyond_90(column: int) -> int:
        numbers = [cell.replace(",", ".") for cell in sample.cells(column) if re.fullmatch(_NUMBER, cell)]
        return sum(abs(float(number)) > 90 for number in numbers)

    # One such value is likelier a slip of the pen, which is then refused.
    if 2 * beyond_90(lat) > len(sample.rows) and not beyond_90(lon):
        lat, lon = lon, lat
    warn(
        f"the list has no header that navplot knows, so column {lat + 1} was read as latitude and "
        f"column {lon + 1} as longitude; if that is wrong, give {spelled('columns')}"
    )
    return {"lat": lat, "lon": lon}


def _jrc(sample: _Sample, columns: _Columns) -> _Columns:
    """Return the other columns of a list from JRC's ECDIS. Its fullest layout has these from the longitude on:

    degrees, minutes, E or W, port limit, starboard limit, arrival radius, speed, RL or GC, rate of turn, turn's radius

    In every layout the speed comes just before the sailing. The name, which is often empty, is last.
    """
    sailing = columns.get("sailing", 0)
    longitude = columns.get("lon", columns.get("position", 0))
    if sailing <= longitude + _CELLS_OF_A_LONGITUDE:  # There is no room for a speed between them.
        return {}
    fields = {"speed": sailing - 1, "name": sample.width - 1}
    is_fullest = sailing == columns.get("lon", 0) + _JRC_LONGITUDE_TO_SAILING
    if is_fullest:
        fields |= {"xtd_port_nm": sailing - 4, "xtd_starboard_nm": sailing - 3, "turn_radius_nm": sailing + 2}
    return fields


def _danish_maritime_authority(sample: _Sample, columns: _Columns) -> _Columns:
    """Return the other columns of the Danish Maritime Authority's list, which has seven with tabs between.

    They are the name, the position, the leaving leg's speed, sailing (1 or 2) and limits, and the turn's radius.
    """
    if (sample.width, sample.delimiter, columns.get("lon")) != (7, "\t", 2) or not sample.has(3, _FRACTIONAL, "[12]"):
        return {}
    return {"name": 0, "leaving_speed": 3, "leaving_sailing": 4, "leaving_xtd": 5, "turn_radius_nm": 6}


_MAKERS = (_jrc, _danish_maritime_authority)


def infer_columns(table: Table) -> None:
    """Name the table's columns by what they hold. Without a position in columns, each row is a `line` of text."""
    sample = _Sample(table)
    columns = _with_hemispheres(sample) or _in_one_cell(sample) or _bare_numbers(sample)
    if not columns:
        table.name_columns([Heading("line", "")])
        return
    for field, pattern in _DETAILS.items():
        free = [
            column
            for column in sample.find(pattern)
            if column not in columns.values() and not sample.has(column, _NUMBER)
        ]
        if free:
            columns[field] = free[0]
    for maker in _MAKERS:
        makers_columns = maker(sample, columns)
        if makers_columns:
            columns |= makers_columns
            break
    field_at = {column: field for field, column in columns.items()}
    table.name_columns([Heading(field_at.get(column, ""), "") for column in range(sample.width)])


def has_place(table: Table, cells: list[str]) -> bool:
    """Return whether a row has something like a position where the others have theirs, sound or not."""
    if "line" in table.columns:
        text = " ".join(cells)
        return len(re.findall(r"(?i)[0-9][.,][0-9]|[0-9°'′\"] ?[NSEW]\b|\b[NSEW] ?[0-9]", text)) > 1 or _parses(text)
    if "position" in table.columns:
        return bool(re.match(r"(?i)[-+(NSEW ]*[0-9]", table.value(cells, "position")))
    try:
        coordinate(table.value(cells, "lon"), "lon")
    except InputError:
        return all(re.match(r"(?i)[-+−NSEW ]*[0-9]", table.value(cells, field)) for field in ("lat", "lon"))
    return True
