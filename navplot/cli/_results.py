"""Printing a result as text, JSON or CSV. Long lists are streamed."""

import csv
import datetime
import itertools
import json
import math
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from navplot._core.messages import choose
from navplot._core.text import guard_formula, printable
from navplot.cli import _console
from navplot.earth import Earth
from navplot.notation import iso_time


def chosen_format(format: str) -> str:
    return choose(format, ("text", "json", "csv"), "format")


def _plain(value: Any) -> Any:
    """Strict JSON has no NaN and no infinity."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, datetime.datetime | datetime.time):
        return iso_time(value)
    return value.name if isinstance(value, Earth) else value


def print_json(result: Mapping[str, Any]) -> None:
    """One key a line, and one item a line in a list."""
    write = sys.stdout.write
    for at, (key, value) in enumerate(result.items()):
        write(f"{',' if at else '{'}\n  {json.dumps(key)}: ")
        if isinstance(value, list | tuple | Iterator):
            count = 0
            for count, item in enumerate(value, 1):
                write(f"{',' if count > 1 else '['}\n    {json.dumps(_plain(item))}")
            write("\n  ]" if count else "[]")
        else:
            write(json.dumps(_plain(value)))
    write("\n}\n")


def print_csv(rows: Iterable[Mapping[str, Any]]) -> None:
    _console.carry_data()
    writer, terminal = csv.writer(sys.stdout, lineterminator="\n"), sys.stdout.isatty()

    def cell(value: Any) -> Any:
        if not isinstance(value, str):
            return _plain(value)
        return guard_formula(printable(value) if terminal or "\r" in value else value)

    for at, row in enumerate(rows):
        if not at:
            writer.writerow(row)
        writer.writerow(map(cell, row.values()))


def report(format: str, result: Mapping[str, Any], rows: Iterable[Mapping[str, Any]], text: Iterable[str]) -> None:
    """`result` as JSON, `rows` as CSV with the result's Earth beside them, or the lines of `text`."""
    if (format := chosen_format(format)) == "json":
        print_json(result)
    elif format == "csv":
        earth = {"earth": result["earth"]} if "earth" in result else {}
        print_csv({**row, **{key: row.get(key, value) for key, value in earth.items()}} for row in rows)
    else:
        for line in text:
            print(printable(line).rstrip())


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(char) else 1 + (unicodedata.east_asian_width(char) in "WF") for char in text)


def columns(header: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[str] = ()) -> Iterator[str]:
    """An aligned table. Columns are set to the right unless named in `left`, and left out if empty."""
    rows = iter(rows)
    # The first rows settle the widths, so that a long table need not be held.
    first = list(itertools.islice(rows, 10_000))
    widths = [max(map(_width, column)) for column in zip(header, *first, strict=True)]
    shown = [at for at in range(len(header)) if len(first) == 10_000 or any(row[at] for row in first)]
    for row in itertools.chain([header], first, rows):
        cells = ((row[at], " " * (widths[at] - _width(row[at])), header[at] in left) for at in shown)
        yield "  ".join(cell + room if to_left else room + cell for cell, room, to_left in cells)


def labelled(pairs: Iterable[tuple[str, str]]) -> Iterator[str]:
    """Names and values, one pair a line. A pair without a value is left out."""
    pairs = [pair for pair in pairs if pair[1]]
    width = max(len(name) for name, _ in pairs)
    return (f"{name:{width}}  {value}" for name, value in pairs)


def knots(speed_kn: float | None) -> str:
    return "" if speed_kn is None else f"{speed_kn:.1f} kn"


def hours(duration: datetime.timedelta | None) -> float | None:
    return None if duration is None else duration / datetime.timedelta(hours=1)
