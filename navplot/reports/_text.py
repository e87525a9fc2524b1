"""Laying out text for a terminal."""

import datetime
import itertools
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from navplot import notation

Zone = str | datetime.tzinfo | None


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(char) else 1 + (unicodedata.east_asian_width(char) in "WF") for char in text)


def aligned(header: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[str] = ()) -> Iterator[str]:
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
    """`6.5 kn`, or nothing."""
    return "" if speed_kn is None else f"{speed_kn:.1f} kn"


def hours(duration: datetime.timedelta | None) -> float | None:
    """A duration as a number, for JSON and CSV."""
    return None if duration is None else duration / datetime.timedelta(hours=1)


def duration(length: datetime.timedelta | None) -> str:
    return "" if length is None else notation.format_duration(length)


def when(moment: datetime.datetime | datetime.time | None, zone: Zone) -> str:
    return "" if moment is None else notation.format_time(moment, timezone=zone)


def iso(moment: datetime.datetime | datetime.time | None, zone: Zone) -> str | None:
    return None if moment is None else notation.iso_time(moment, zone)


def to_the_second(moment: datetime.datetime, zone: Zone) -> str:
    """As a sight is timed."""
    return (
        notation.in_zone(moment, zone, datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds").replace("+00:00", "Z")
    )
