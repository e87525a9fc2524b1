"""Listing all that a route meets. shapely and the waters are loaded only when a route is checked."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from navplot._core.diagnostics import no_effect
from navplot.earth import Earth, get_earth
from navplot.voyage._hazards.hazard import Hazard
from navplot.voyage._hazards.result import RouteCheck
from navplot.voyage._route.land import land_crossings
from navplot.voyage._route.route import HasRoute, Route, as_route

if TYPE_CHECKING:
    from navplot.waters import SeaArea, SeaChart, Waters


def dangers_met(route: Route, earth: Earth, waters: "Waters") -> tuple[Hazard, ...]:
    """Return the dangers and own areas of those `waters` that a route enters, and the lanes that it sails against."""
    from navplot.voyage._hazards.pieces import Pieces
    from navplot.voyage._hazards.rough import in_order

    pieces = Pieces(route, earth)
    return in_order(route, [*pieces.in_areas(waters), *pieces.against_the_traffic(waters)])


def schemes_passed(route: Route) -> tuple[str, ...]:
    """Return the names of the traffic separation schemes that a route goes through or close by, in order."""
    from navplot.voyage._hazards.pieces import Pieces

    return Pieces(route, get_earth("wgs84")).schemes_passed()


def check_route(
    route: Route | HasRoute,
    *,
    charts: "SeaChart | Iterable[SeaChart]" = (),
    avoid: "str | SeaArea | Iterable[str | SeaArea]" = (),
    draught_m: float | None = None,
    air_draught_m: float | None = None,
    clearance_m: float | None = None,
    earth: str | Earth = "wgs84",
) -> RouteCheck:
    """Return what the legs of a `route` meet as they are sailed on that `earth`.

    Without `charts`, that is land, the dangers that navplot knows, and lanes whose traffic runs the other way; the
    canals and straits that are too small for `draught_m` or `air_draught_m`; and the passages and areas that `avoid`
    gives. They are listed in order. The dangers are rough and few, so a route with no hazards is not thereby safe.

    On `charts`, from `formats.read_charts`, each leg is checked to the width of its cross-track limits, and the worst
    hazards come first. It needs `clearance_m` under the keel, by default a tenth of the draught and at least 0.3 m; or
    its own safety depth, if that is more. An unknown depth or clearance is a hazard, and so is water off the charts.

    >>> check_route(Route(["51 19N 1 30E", "51 10N 1 35E"])).hazards[0].kind
    'shoal'
    """
    from navplot import waters
    from navplot.voyage._hazards.charted import check_on_charts
    from navplot.voyage._hazards.pieces import Pieces
    from navplot.voyage._hazards.rough import in_order, rough_hazards

    route = as_route(route)
    earth = get_earth(earth)
    avoided, own_areas = waters.passages_and_areas(avoid)
    sea = waters.Waters(tuple(own_areas), waters.listed_charts(charts))
    vessel = waters.Vessel(draught_m, air_draught_m)
    if len(route) == 1:
        return RouteCheck((), ())
    if sea.charts:
        return check_on_charts(route, earth, sea, vessel, clearance_m, avoided)
    if clearance_m is not None:
        no_effect("clearance_m", because="only a chart has depths")
    pieces = Pieces(route, earth)
    met = [*rough_hazards(route, earth, pieces, sea), *pieces.at_gates(vessel, avoided)]
    return RouteCheck(in_order(route, met), land_crossings(route, earth=earth))


def hazards(
    route: Route | HasRoute,
    *,
    charts: "SeaChart | Iterable[SeaChart]" = (),
    avoid: "str | SeaArea | Iterable[str | SeaArea]" = (),
    draught_m: float | None = None,
    air_draught_m: float | None = None,
    clearance_m: float | None = None,
    earth: str | Earth = "wgs84",
) -> tuple[Hazard, ...]:
    """Return only the hazards of a `route`.

    `charts`, `avoid`, `draught_m`, `air_draught_m`, `clearance_m` and `earth` are as in `check_route`.

    >>> [hazard.name for hazard in hazards(Route(["51 19N 1 30E", "51 10N 1 35E"]))]
    ['Goodwin Sands']
    """
    check = check_route(
        route,
        charts=charts,
        avoid=avoid,
        draught_m=draught_m,
        air_draught_m=air_draught_m,
        clearance_m=clearance_m,
        earth=earth,
    )
    return check.hazards
