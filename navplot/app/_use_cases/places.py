"""Look up places by name, or by how near they are."""

from typing import Annotated

from navplot import reports
from navplot._core.diagnostics import no_effect
from navplot._core.messages import quote
from navplot.app._answer import Answer
from navplot.app._declaring import Option, Text, Texts, argument, options
from navplot.app._late import geodata
from navplot.app._options.common import EarthName, Format, read
from navplot.app._options.positions import position_of
from navplot.errors import InputError, NoAnswerError

# To find the nearest of a name, all that have it must be measured, and no name has more than this.
_MOST_OF_A_NAME = 1000


@options
class Request:
    """Look up ports, coastal towns, capes, straits, islands and seas.

    \b
    Examples:
      navplot places Portland
      navplot places --near "50 46N 1 18W"
    """

    words: Annotated[Texts, argument("TEXT", "A name or a part of one, or a UN/LOCODE.")] = ()
    near: Annotated[Text, Option("POS", "List what is nearest to this position or place.")] = None
    limit: Annotated[int, Option("N", "The most to list.")] = 10
    earth: EarthName = "wgs84"
    format: Format = "text"


def run(request: Request) -> Answer:
    """Return the places that fit the name best, or that are nearest, with their distances."""
    name = " ".join(request.words)
    origin = read("--near", position_of, request.near)
    if request.limit < 1:
        raise InputError("--limit must be 1 or more")
    if origin is None:
        if not name:
            raise InputError("give a name to look for, or --near a position")
        no_effect("--earth", because="no distance is worked without --near")
        places = _called(name, request.limit)
        return Answer(places, reports.places_report(places))

    if name:
        places = _called(name, _MOST_OF_A_NAME)
    else:
        places = geodata.near(*origin, limit=request.limit)
    nearest = geodata.by_distance(places, *origin, earth=request.earth)[: request.limit]
    return Answer(nearest, reports.places_report(nearest))


def _called(name: str, limit: int) -> "tuple[geodata.Place, ...]":
    places = geodata.search(name, limit=limit)
    if not places:
        raise NoAnswerError(f"no place has a name like {quote(name)}")
    return places
