"""Opening an old logbook."""

import datetime
import math
from collections.abc import Sequence
from typing import Any

from navplot._core.arrays import single
from navplot._core.diagnostics import Diagnostics, spelled, warn
from navplot._core.messages import choose, quote
from navplot.errors import InputError
from navplot.formats._io.decoding import decoded, preview
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.rows import sheet_of
from navplot.formats._io.source import Source, open_archive, opened
from navplot.formats._logbooks import dates
from navplot.formats._logbooks.imma import is_imma, read_imma
from navplot.formats._logbooks.layout import layout_of, suitability
from navplot.formats._logbooks.meridians import Meridians
from navplot.formats._logbooks.runs import unit_named
from navplot.formats._logbooks.table import Stated, logbooks_in
from navplot.logbooks import Logbook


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
    options, diagnostics = options or ReadOptions(), Diagnostics()
    if unit:
        unit_named(unit)
    stated = Stated(
        Meridians([prime_meridian] if isinstance(prime_meridian, str) else prime_meridian),
        unit,
        day and choose(day, dates.DAYS, "kind of day"),
        calendar and choose(calendar, dates.CALENDARS, "calendar"),
        date,
        courses and choose(courses, ("true", "magnetic", "compass"), "kind of course").replace("compass", "magnetic"),
        None if variation is None else math.nan if variation == "auto" else single(variation, "variation", -180, 180),
        None if fathoms is None else int(single(fathoms, "the number of fathoms to the knot", 2, 12)),
    )
    with opened(source) as stream:
        if not open_archive(stream) and is_imma(preview(stream)):
            with decoded(stream, options.encoding) as text:
                books = read_imma("".join(text).split("\n"), diagnostics)
        else:
            with sheet_of(stream, options.encoding, suitability) as sheet:
                rows = [row for block in sheet.blocks for row in block]
            books = logbooks_in(layout_of(rows, options.columns), options, stated, diagnostics) if rows else []
        if not (books := [book for book in books if book.entries]):
            raise InputError("; ".join(["no row has a position or a run", *diagnostics.warnings()]))
        for message in diagnostics.warnings():
            warn(message)
        if ship is None:
            return tuple(books)
        if chosen := tuple(book for book in books if book.ship.casefold() == ship.strip().casefold()):
            return chosen
        raise InputError(f"no ship is called {quote(ship)}; it has {_ships(books)}")


def _ships(books: Sequence[Logbook]) -> str:
    return ", ".join(quote(book.ship) for book in books[:12]) + f" and {len(books) - 12} more" * (len(books) > 12)


def only_logbook(books: Sequence[Logbook]) -> Logbook:
    """The logbook, if there is just one."""
    if len(books) > 1:
        raise InputError(f"the file has the logs of {_ships(books)}; choose one with {spelled('ship')}")
    return books[0]


def read_logbook(source: Source, options: ReadOptions | None = None, **reading: Any) -> Logbook:
    """Return one ship's log from a `source`, read with these `options`.

    `reading` takes the other arguments of `read_logbooks`, and needs `ship` if there are several.
    """
    return only_logbook(read_logbooks(source, options, **reading))
