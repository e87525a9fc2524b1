"""navplot places"""

from typing import Annotated, Any

from navplot import notation, rhumb
from navplot._core.ledger import no_effect
from navplot._core.messages import quote
from navplot.cli import _options as shared
from navplot.cli._arguments import position_of
from navplot.cli._declaring import Text, Texts, argument, option
from navplot.cli._options import read
from navplot.cli._results import report
from navplot.errors import InputError, NoAnswerError
from navplot.reports import aligned, chosen_format

_HEADER = ("Name", "Country", "Kind", "Code", "Position", "NM", "Bearing")


def _row(place: dict[str, Any]) -> tuple[str, ...]:
    land = ", ".join(filter(None, (place["region"], place["country"])))
    off = (f"{place['distance_nm']:.1f}", notation.format_course(place["bearing"])) if "bearing" in place else ("", "")
    return (
        place["name"],
        land,
        place["kind"],
        place["locode"] or "",
        notation.format_position(place["lat"], place["lon"]),
        *off,
    )


def places(
    *,
    words: Annotated[Texts, argument("TEXT", "A name or a part of one, or a UN/LOCODE.")] = None,
    near: Annotated[Text, option("--near", "POS", "List what is nearest to this position or place.")] = None,
    limit: Annotated[int, option("--limit", "N", "The most to list.")] = 10,
    earth: shared.EarthName = "wgs84",
    format: shared.Format = "text",
) -> None:
    """Look up ports, coastal towns, capes, straits, islands and seas.

    \b
    Examples:
      navplot places Portland
      navplot places --near "50 46N 1 18W"
    """
    from navplot import geodata

    format, text, origin = chosen_format(format), " ".join(words or ()), read("--near", position_of, near)
    if limit < 1 or not (text or origin):
        raise InputError("--limit must be 1 or more" if limit < 1 else "give a name to look for, or --near a position")
    found = (
        geodata.search(text, limit=1000 if origin else limit) if text else geodata.near(*origin or (0, 0), limit=limit)
    )
    if not found:
        raise NoAnswerError(f"no place has a name like {quote(text)}")
    rows = [dict(vars(place)) for place in found]
    if origin:
        for row in rows:
            leg = rhumb.between(*origin, row["lat"], row["lon"], earth=earth)
            row |= {"distance_nm": leg.distance_nm, "bearing": leg.course}
        rows = sorted(rows, key=lambda row: row["distance_nm"])[:limit]
    else:
        no_effect("--earth", "no distance is worked without --near")
    result: dict[str, Any] = {"earth": leg.earth} if origin else {}
    report(format, result | {"places": rows}, rows, aligned(_HEADER, map(_row, rows), _HEADER[:5]))
