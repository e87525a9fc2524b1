"""What the columns of a waypoint list are when it has no header."""

import re
from collections.abc import Callable
from contextlib import suppress

from navplot._core.messages import quote, warn
from navplot.errors import InputError
from navplot.formats._tables.headings import Heading
from navplot.formats._tables.places import coordinate
from navplot.formats._tables.table import Table, is_comment
from navplot.notation import parse_position

_NUMBER = r"[-+]?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?"
_FRACTIONAL = r"[-+−]?[0-9]{1,3}[.,][0-9]+(?:[eE][-+]?[0-9]+)?°?"


def _lettered(letters: str) -> str:
    marks = r"[-0-9.,:°º'′’\"″ ]"
    return rf"(?i)[0-9]{marks}*[{letters}]|[{letters}] ?[0-9]{marks}*"


def _parses(text: str) -> bool:
    try:
        parse_position(text)
    except InputError:
        return False
    return True


def split_line(text: str) -> tuple[str, tuple[float, float]]:
    """The name and the position in a line such as "Lizard 49 50N 5 12W": the longest run of words that is one."""
    with suppress(InputError):
        return "", parse_position(text)
    words = text.replace(", ", " , ").split()
    spans = [(start, len(words)) for start in range(len(words))] + [(0, end) for end in range(1, len(words))]
    fitting = [(start, end) for start, end in spans if end - start < 16 and _parses(" ".join(words[start:end]))]
    if not fitting:
        return "", parse_position(text)
    start, end = max(fitting, key=lambda span: span[1] - span[0])
    name = " ".join(words[:start] + words[end:]).replace(" , ", ", ").strip(" ,")
    beside = words[start - 1] if start else "".join(words[end : end + 1])
    # A number beside the position may be a part of it, as in 95 10 30 N.
    if re.fullmatch(_NUMBER + "[°'′]?", beside):
        raise InputError(f"in {quote(text)} it is not clear where the position begins or ends; part it off by a tab")
    return name, parse_position(" ".join(words[start:end]))


def _position_columns(most: Callable[[int, str], bool], width: int) -> dict[str, int]:
    for at in range(width):
        if all(map(most, range(at, at + 6), (_NUMBER, _NUMBER, "[NSns]", _NUMBER, _NUMBER, "[EWew]"))):
            return {"lat": at, "lon": at + 3}
        if all(map(most, range(at, at + 4), (_NUMBER, "[NSns]", _NUMBER, "[EWew]"))):
            return {"lat": at, "lon": at + 2}
    north, east = ([at for at in range(width) if most(at, _lettered(letters))] for letters in ("NS", "EW"))
    return {"lat": north[0], "lon": east[0]} if len(north) == len(east) == 1 else {}


def _number_columns(most: Callable[[int, str], bool], rows: list[list[str]], width: int) -> dict[str, int]:
    numeric = [at for at in range(width) if most(at, _NUMBER)]
    pairs = [at for at in range(width) if most(at, _FRACTIONAL) and most(at + 1, _FRACTIONAL)]
    if not pairs and not (len(numeric) == 2 and numeric[1] == numeric[0] + 1):
        return {}
    first = (pairs or numeric)[0]

    def beyond_90(at: int) -> int:
        cells = (row[at].strip() for row in rows if len(row) > at)
        return sum(abs(float(cell.replace(",", "."))) > 90 for cell in cells if re.fullmatch(_NUMBER, cell))

    # One such value is likelier a slip of the pen, which is then refused.
    lat, lon = (
        (first + 1, first) if 2 * beyond_90(first) > len(rows) and not beyond_90(first + 1) else (first, first + 1)
    )
    warn(
        f"the list has no header that navplot knows, so column {lat + 1} was read as latitude and "
        f"column {lon + 1} as longitude; if that is wrong, give --columns"
    )
    return {"lat": lat, "lon": lon}


def infer_columns(table: Table) -> None:
    """Name the table's columns and drop its title. Without a position in columns, each row is a `line` of text."""
    rows = [cells for _, cells in table.sample if re.search(r"[0-9]", "".join(cells))]
    rows = [cells for cells in rows if not is_comment(cells)] or rows
    width = min(max(map(len, rows), default=0), 100)
    rows = [cells for cells in rows if sum(map(bool, cells)) > 1] or rows

    def most(at: int, pattern: str) -> bool:
        return 2 * sum(at < len(row) and bool(re.fullmatch(pattern, row[at].strip()[:100])) for row in rows) > len(rows)

    columns = _position_columns(most, width)
    whole = [at for at in range(width) if all(at < len(row) and _parses(row[at]) for row in rows[:5])]
    whole = [at for at in whole if not most(at, _NUMBER)]  # 3,6 is a number before it is a position.
    if not columns and whole and width > 1:
        columns = {"position": whole[0]}
    columns = columns or _number_columns(most, rows, width)
    if not columns:
        table.name_columns([Heading("line", "")])
        return
    last = max(columns.values())
    free = [at for at in range(width) if at not in columns.values()]
    kinds = {
        "time": r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}[T ][0-9].*",
        "sailing": r"(?i)RL|GC|\*\*\*",
        "name": r"(?s)(?!(?:RL|GC|[NSEW])$)(?![0-9]{1,4}[-/.][0-9]).*[^\W\d_].*",
    }
    for field, pattern in kinds.items():
        if found := [at for at in free if most(at, pattern) and not most(at, _NUMBER)]:
            columns[field] = found[0]
            free.remove(found[0])
    if "sailing" in columns and columns["lon" if "lon" in columns else "position"] + 3 < columns["sailing"]:
        # JRC ECDIS: the speed stands before RL or GC, and the name, often empty, last.
        columns |= {"speed": columns["sailing"] - 1, "name": width - 1}
    elif (width, last, table.delimiter) == (7, 2, "\t") and most(3, _FRACTIONAL) and most(4, "[12]"):
        # The Danish Maritime Authority's list: speed and sailing (1 or 2) of the leg that leaves.
        columns |= {"name": 0, "leaving_speed": 3, "leaving_sailing": 4}
    field_at = {at: field for field, at in columns.items()}
    table.name_columns([Heading(field_at.get(at, ""), "") for at in range(width)])


def has_place(table: Table, cells: list[str]) -> bool:
    """Whether a row has something like a position where the others have theirs, sound or not."""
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
