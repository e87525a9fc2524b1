"""Laying out text for a terminal, and wording the values that many reports share."""

import datetime
import itertools
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence

from navplot import notation
from navplot._core.instants import HOUR
from navplot.notation import Zone

# So many rows settle the widths of a table's columns, so that a longer one need not be held whole.
_ROWS_MEASURED = 10_000
# A length that is shown with two decimals is 0.00 below this.
ROUNDS_TO_NOTHING = 0.005


def _width(text: str) -> int:
    """Return how many columns of a terminal a text takes. An accent takes none, and a Chinese character two."""
    if text.isascii():
        return len(text)
    width = 0
    for character in text:
        if not unicodedata.combining(character):
            is_wide = unicodedata.east_asian_width(character) in ("W", "F")
            width += 2 if is_wide else 1
    return width


def aligned(header: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[str] = ()) -> Iterator[str]:
    """Yield the lines of a table. Columns are set to the right unless named in `left`, and left out if empty."""
    rows = iter(rows)
    first_rows = list(itertools.islice(rows, _ROWS_MEASURED))
    more_may_follow = len(first_rows) == _ROWS_MEASURED
    widths = [max(map(_width, column)) for column in zip(header, *first_rows, strict=True)]
    shown = [column for column in range(len(header)) if more_may_follow or any(row[column] for row in first_rows)]

    def padded(cell: str, column: int) -> str:
        padding = " " * (widths[column] - _width(cell))
        if header[column] in left:
            return cell + padding
        return padding + cell

    for row in itertools.chain([header], first_rows, rows):
        yield "  ".join([padded(row[column], column) for column in shown])


def aligned_by_heading(
    header: Sequence[str], rows: Iterable[Mapping[str, str]], left: Sequence[str] = ()
) -> Iterator[str]:
    """Yield the lines of a table as `aligned` does, for rows that name their cells and leave out the empty ones."""
    return aligned(header, ([row.get(heading, "") for heading in header] for row in rows), left)


def labelled(pairs: Iterable[tuple[str, str]]) -> list[str]:
    """Return a line for each name and its value. A pair without a value is left out."""
    filled = [(name, value) for name, value in pairs if value]
    width = max(len(name) for name, _ in filled)
    return [f"{name:{width}}  {value}" for name, value in filled]


def answer_heading(number: int, count: int) -> list[str]:
    """Return the line that numbers one of several answers; no line if there is only one."""
    if count == 1:
        return []
    return [f"Answer {number} of {count}"]


def tenths(value: float | None) -> str:
    """Return a number with one decimal, or "" for None."""
    if value is None:
        return ""
    return f"{value:.1f}"


def knots(speed_kn: float | None) -> str:
    """Return a speed like `6.5 kn`, or "" for None."""
    if speed_kn is None:
        return ""
    return f"{speed_kn:.1f} kn"


def side_of(to_starboard: float) -> str:
    """Return "port" for a negative angle or distance, and otherwise "starboard"."""
    if to_starboard < 0:
        return "port"
    return "starboard"


def hours(length: datetime.timedelta | None) -> float | None:
    """Return a duration as a number of hours, for JSON and CSV."""
    if length is None:
        return None
    return length / HOUR


def duration_text(length: datetime.timedelta | None) -> str:
    """Return a duration like `3h20m`, or "" for None."""
    if length is None:
        return ""
    return notation.format_duration(length)


def time_text(moment: datetime.datetime | datetime.time | None, zone: Zone) -> str:
    """Return a time in that zone to the minute, or "" for None."""
    if moment is None:
        return ""
    return notation.format_time(moment, timezone=zone)


def iso(moment: datetime.datetime | datetime.time | None, zone: Zone) -> str | None:
    """Return a time in that zone unrounded, for JSON and CSV."""
    if moment is None:
        return None
    return notation.iso_time(moment, zone)


def to_the_second(moment: datetime.datetime, zone: Zone) -> str:
    """Return a time as a sight is timed, like `2026-06-01 08:00:30Z`."""
    rounded = notation.in_zone(moment, zone, rounding=datetime.timedelta(seconds=0.5))
    return rounded.isoformat(" ", "seconds").replace("+00:00", "Z")
