"""Places by their course and distance from a position."""

from collections.abc import Iterable
from dataclasses import dataclass

from navplot import rhumb
from navplot.earth import Earth
from navplot.geodata._places import Place


@dataclass(frozen=True)
class PlaceDistance:
    """A `place`, and the rhumb line to it: its `distance_nm` and its true `bearing` on an `earth`."""

    place: Place
    distance_nm: float
    bearing: float
    earth: Earth


def by_distance(
    places: Iterable[Place], lat: float, lon: float, *, earth: str | Earth = "wgs84"
) -> tuple[PlaceDistance, ...]:
    """Return the `places` with the rhumb line to each from `lat`, `lon` on that `earth`, the nearest first.

    >>> from navplot.geodata import search
    >>> by_distance(search("Portland"), 50, -2)[0].place.country
    'United Kingdom'
    """
    measured = []
    for place in places:
        leg = rhumb.between(lat, lon, place.lat, place.lon, earth=earth)
        measured.append(PlaceDistance(place, leg.distance_nm, leg.course, leg.earth))
    return tuple(sorted(measured, key=lambda one: one.distance_nm))
