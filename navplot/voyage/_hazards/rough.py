"""Checking a route against what ships with navplot: the shoreline, and the rough dangers, lanes and canals."""

from collections.abc import Iterable, Iterator

from navplot import waters
from navplot._core.sphere import unit_vectors
from navplot.earth import Earth
from navplot.voyage._hazards.hazard import Hazard
from navplot.voyage._hazards.pieces import Pieces
from navplot.voyage._route.columns import LEG_KINDS
from navplot.voyage._route.geometry import measure
from navplot.voyage._route.land import land_crossings, overland
from navplot.voyage._route.route import Route, columns_of

_SHORELINE = "OpenStreetMap and GSHHG"
# An approach that is ashore for less than this only begins at a position that was given roughly.
_LEAST_APPROACH_ASHORE_NM = 0.1


def _on_land(route: Route, earth: Earth) -> Iterator[Hazard]:
    """Yield the land that the legs at sea cross, and that which an approach does where it follows no river."""
    columns = columns_of(route)
    is_an_approach = (columns.leg_kind[1:] == LEG_KINDS.index("approach")) & ~columns.gap[1:]
    approaches = overland(route, measure(route, earth), is_an_approach, earth, in_harbour_too=True)
    approaches = [crossing for crossing in approaches if crossing.overland_nm >= _LEAST_APPROACH_ASHORE_NM]
    for crossing in (*land_crossings(route, earth=earth), *approaches):
        name = "Land within the cross-track limits" if crossing.in_corridor else "Land"
        yield Hazard(crossing.leg, "land", name, crossing.lat, crossing.lon, None, None, _SHORELINE)


def in_order(route: Route, hazards: Iterable[Hazard]) -> tuple[Hazard, ...]:
    """Return hazards in the order in which they are met."""

    def place_on_route(hazard: Hazard) -> tuple[int, float]:
        start = unit_vectors(route.lat[hazard.leg], route.lon[hazard.leg])
        return hazard.leg, -float(start @ unit_vectors(hazard.lat, hazard.lon))

    return tuple(sorted(hazards, key=place_on_route))


def rough_hazards(route: Route, earth: Earth, pieces: Pieces, sea: waters.Waters) -> list[Hazard]:
    """Return the land, the areas and the opposing traffic that a route meets."""
    return [*_on_land(route, earth), *pieces.in_areas(sea), *pieces.against_the_traffic(sea)]
