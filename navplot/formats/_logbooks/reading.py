"""Opening an old logbook."""

import datetime
import math
from collections.abc import Sequence
from typing import IO, Any

from navplot._core.arrays import single
from navplot._core.diagnostics import Diagnostics, spelled, warn
from navplot._core.messages import choose, first_few, quote
from navplot.errors import InputError
from navplot.formats._io.decoding import decoded, preview
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.rows import sheet_of
from navplot.formats._io.source import Source, open_archive, opened
from navplot.formats._logbooks.columns import layout_of
from navplot.formats._logbooks.conventions import Stated
from navplot.formats._logbooks.dates import CALENDARS
from navplot.formats._logbooks.header import header_of, suitability
from navplot.formats._logbooks.hours import DAYS
from navplot.formats._logbooks.imma import is_imma, read_imma
from navplot.formats._logbooks.meridians import Meridians
from navplot.formats._logbooks.table import logbooks_in
from navplot.formats._logbooks.units import unit_named
from navplot.logbooks import Logbook

_MOST_SHIPS_LISTED = 12


def _checked_meridians(given: str | Sequence[str]) -> tuple[str, ...]:
    texts = (given,) if isinstance(given, str) else tuple(given)
    for text in Meridians(texts).overruled:
        warn(f"{spelled('prime_meridian')} {quote(text)} is not used, since a later one takes its place")
    return texts


def _checked_courses(courses: str | None) -> str | None:
    if not courses:
        return None
    return choose(courses, ("true", "magnetic", "compass"), "kind of course").replace("compass", "magnetic")


def _checked_variation(variation: float | str | None) -> float | None:
    if variation is None:
        return None
    if variation == "auto":
        return math.nan
    return single(variation, "variation", -180, 180)


def _checked_fathoms(fathoms: int | None) -> int | None:
    if fathoms is None:
        return None
    return int(single(fathoms, "the number of fathoms to the knot", 2, 12))


def _books_in(stream: IO[bytes], stated: Stated, diagnostics: Diagnostics) -> list[Logbook]:
    """Return the logbooks in IMMA records or in a table."""
    options = stated.options
    if not open_archive(stream) and is_imma(preview(stream)):
        with decoded(stream, options.encoding) as text:
            return read_imma("".join(text).split("\n"), diagnostics)
    with sheet_of(stream, options.encoding, suitability) as sheet:
        rows = [row for block in sheet.blocks for row in block]
    if not rows:
        return []
    return logbooks_in(layout_of(header_of(rows), options.columns), stated, diagnostics)


def _ships(books: Sequence[Logbook]) -> str:
    return first_few([quote(book.ship) for book in books], _MOST_SHIPS_LISTED)


def _of_ship(books: Sequence[Logbook], ship: str) -> tuple[Logbook, ...]:
    chosen = tuple(book for book in books if book.ship.casefold() == ship.strip().casefold())
    if not chosen:
        raise InputError(f"no ship is called {quote(ship)}; it has {_ships(books)}")
    return chosen


def read_logbooks(
    source: Source,
    options: ReadOptions | None = None,
    *,
    ship: str | None = None,
    prime_meridian: str | Sequence[str] = (),
    unit: str | None = None,
    day: str | None = None,
    calendar: str | None = None,
    date: datetime.date | int | None = None,
    courses: str | None = None,
    variation: float | str | None = None,
    fathoms: int | None = None,
) -> tuple[Logbook, ...]:
    """Return a logbook for each ship in a `source`, read with these `options`; or only for the `ship` named.

    The source is a transcription (CSV, TSV or xlsx) or IMMA1 records.

    Each says in its `interpretation` how it was read, and the other arguments override that. `prime_meridian` is a
    name or a longitude; in a list it may also be `"1771-10-03=Ferro"` for a change, or `"Winter Island=83 10W"`.
    `unit` is like "league". `day` is "civil", "nautical" or "astronomical", and `calendar` "gregorian" or "julian".
    `date` is the first day, or its year, for a log that does not say. `courses` are "true" or "magnetic".
    `variation` is degrees east, or "auto" for the model's. `fathoms` is their number to the knot.
    """
    if unit:
        unit_named(unit)  # It refuses one that it does not know.
    stated = Stated(
        options=options or ReadOptions(),
        prime_meridians=_checked_meridians(prime_meridian),
        unit=unit,
        day=choose(day, DAYS, "kind of day") if day else None,
        calendar=choose(calendar, CALENDARS, "calendar") if calendar else None,
        date=date,
        courses=_checked_courses(courses),
        variation=_checked_variation(variation),
        fathoms=_checked_fathoms(fathoms),
    )
    diagnostics = Diagnostics()
    with opened(source) as stream:
        books = tuple(book for book in _books_in(stream, stated, diagnostics) if book.entries)
        if not books:
            raise InputError("; ".join(["no row has a position or a run", *diagnostics.warnings()]))
        for message in diagnostics.warnings():
            warn(message)
        return books if ship is None else _of_ship(books, ship)


def only_logbook(books: Sequence[Logbook]) -> Logbook:
    """Return the one logbook, or raise an error if there are several."""
    if len(books) > 1:
        raise InputError(f"the file has the logs of {_ships(books)}; choose one with {spelled('ship')}")
    return books[0]


def read_logbook(source: Source, options: ReadOptions | None = None, **reading: Any) -> Logbook:
    """Return one ship's log from a `source`, read with these `options`.

    `reading` takes the other arguments of `read_logbooks`, and needs `ship` if there are several.
    """
    return only_logbook(read_logbooks(source, options, **reading))
