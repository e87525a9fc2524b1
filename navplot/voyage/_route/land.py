"""Where a route crosses the shoreline. It knows nothing of depths or dangers."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from navplot import geodata
from navplot._core.arrays import Bools, Floats, Ints
from navplot._core.diagnostics import warn
from navplot._core.messages import quote
from navplot.earth import Earth, get_earth
from navplot.notation import format_distance, format_position
from navplot.voyage._route.columns import LEG_KINDS, Columns
from navplot.voyage._route.geometry import beside, divide, measure, positions_on
from navplot.voyage._route.legs import Legs
from navplot.voyage._route.route import HasRoute, Route, as_route, columns_of, label_of

# A leg is sampled this often, which is about as fine as the shoreline is known.
_SPACING_NM = 0.1
# Bounds the work on a route of great length; the spacing widens instead.
_MOST_SAMPLES = 500_000
_MOST_WARNINGS = 10
_LONGEST_NAME = 40
# A berth or a dredged channel may lie this far inside the shoreline, which is old and good only to some cables.
_ASHORE_NM = 0.4
# So near a waypoint, a leg may be in such a place. Farther from both, any land under it counts.
_PILOTAGE_NM = 2.0


@dataclass(frozen=True)
class LandCrossing:
    """The leg from `route[leg]` to `route[leg + 1]` runs ashore at (lat, lon), and is `overland_nm` on land.

    If it is only `in_corridor`, the leg is clear, but that land lies within its cross-track limits.
    """

    leg: int
    lat: float
    lon: float
    overland_nm: float
    in_corridor: bool = False


# A route cannot change, so a plan and its chart share one search, for as long as the route lives.
_known: WeakKeyDictionary[Columns, dict[Earth, tuple[LandCrossing, ...]]] = WeakKeyDictionary()


def land_crossings(route: Route | HasRoute, *, earth: str | Earth = "wgs84") -> tuple[LandCrossing, ...]:
    """Return the first landfall of each leg of the `route` that crosses land, as it is sailed on that `earth`.

    Lakes and the great canals and rivers count as water. Within 2 NM of a waypoint, where it may be in harbour, a leg
    must go 0.4 NM inland to count.
    """
    route = as_route(route)
    earth = get_earth(earth)
    if len(route) == 1:
        return ()
    known = _known.setdefault(columns_of(route), {})
    if earth not in known:
        known[earth] = _crossings(route, earth)
    return known[earth]


def _on_land(lat: Floats, lon: Floats, from_waypoint_nm: Floats) -> tuple[Bools, Bools]:
    """Return which positions are ashore, and which of those are too far inland or from a waypoint to be a harbour."""
    # The levels run sea, land, lake, island in a lake.
    ashore = geodata.shore_level(lat, lon) % 2 == 1
    ashore[ashore] = ~geodata.on_a_waterway(lat[ashore], lon[ashore])
    surely_ashore = ashore & (from_waypoint_nm > _PILOTAGE_NM)
    doubtful = np.flatnonzero(ashore & ~surely_ashore)
    surely_ashore[doubtful] = np.isinf(geodata.shore_distance_nm(lat[doubtful], lon[doubtful], _ASHORE_NM))
    return ashore, surely_ashore


def _samples(legs: Legs, wanted: Bools, spacing_nm: float) -> tuple[Ints, Floats]:
    """Return points along the wanted legs: the leg of each, and the fraction of it that lies astern."""
    leg, fraction = divide(legs.distance_nm * wanted / spacing_nm)
    return leg[wanted[leg]], fraction[wanted[leg]]


def _from_waypoint_nm(legs: Legs, leg: Ints, fraction: Floats) -> Floats:
    return np.minimum(fraction, 1 - fraction) * legs.distance_nm[leg]


def _in_corridors(route: Route, legs: Legs, wanted: Bools, earth: Earth) -> list[LandCrossing]:
    """Return the first land within the cross-track limits of each wanted leg.

    A corridor is sampled in lanes from one limit to the other, as close together as the samples along them.
    """
    columns = columns_of(route)
    port_nm = np.nan_to_num(columns.xtd_port_nm[1:])
    starboard_nm = np.nan_to_num(columns.xtd_starboard_nm[1:])
    width_nm = (port_nm + starboard_nm) * wanted
    if not width_nm.any():
        return []
    area = width_nm @ legs.distance_nm
    # Even the narrowest corridor has two lanes.
    spacing_nm = max(_SPACING_NM, float(np.sqrt(area / _MOST_SAMPLES)), 2 * legs.distance_nm.sum() / _MOST_SAMPLES)
    leg, fraction = _samples(legs, width_nm > 0, spacing_nm)

    lanes = np.ceil(width_nm[leg] / spacing_nm) + 1
    sample, across = divide(lanes)
    across = across * (lanes / (lanes - 1))[sample]  # So that the last lane lies on the starboard limit.
    leg = leg[sample]
    fraction = fraction[sample]
    lat, lon = beside(route, legs, leg, fraction, across * width_nm[leg] - port_nm[leg], earth)

    _, surely_ashore = _on_land(lat, lon, _from_waypoint_nm(legs, leg, fraction))
    on_land = np.flatnonzero(surely_ashore)
    _, first_of_each_leg = np.unique(leg[on_land], return_index=True)
    return [
        LandCrossing(int(leg[point]), float(lat[point]), float(lon[point]), 0.0, in_corridor=True)
        for point in on_land[first_of_each_leg]
    ]


def _crossings(route: Route, earth: Earth) -> tuple[LandCrossing, ...]:
    """Return where the legs at sea cross land, and where those that are clear have land in their corridors."""
    legs = measure(route, earth)
    columns = columns_of(route)
    wanted = ~columns.gap[1:] & (columns.leg_kind[1:] == LEG_KINDS.index("sea"))
    spacing_nm = max(_SPACING_NM, legs.distance_nm[wanted].sum() / _MOST_SAMPLES)
    leg, fraction = _samples(legs, wanted, spacing_nm)
    lat, lon = positions_on(route, legs, leg, fraction, earth)
    ashore, surely_ashore = _on_land(lat, lon, _from_waypoint_nm(legs, leg, fraction))

    crossings = []
    for index in np.unique(leg[surely_ashore]):
        first, last = np.searchsorted(leg, [index, index + 1])
        # The landfall is just after the last point afloat before the first that is surely ashore.
        inland = first + surely_ashore[first:last].argmax()
        afloat = np.flatnonzero(~ashore[first:inland])
        landfall = first
        if afloat.size:
            landfall += afloat[-1] + 1
        overland_nm = float(ashore[first:last].mean() * legs.distance_nm[index])
        crossings.append(LandCrossing(int(index), float(lat[landfall]), float(lon[landfall]), overland_nm))
        wanted[index] = False
    crossings += _in_corridors(route, legs, wanted, earth)
    return tuple(sorted(crossings, key=lambda crossing: crossing.leg))


def warn_of_land(route: Route, earth: Earth, *, named: bool = False) -> tuple[LandCrossing, ...]:
    """Warn of each crossing, and return them all. With `named` the warnings say which route it is.

    A recorded track is where a vessel really went, and is not checked.
    """
    if route.is_track:
        return ()
    crossings = land_crossings(route, earth=earth)
    owner = ""
    if named and route.name:
        owner = f" of {quote(route.name)}"
    for crossing in crossings[:_MOST_WARNINGS]:
        start = label_of(route, crossing.leg)[:_LONGEST_NAME]
        end = label_of(route, crossing.leg + 1)[:_LONGEST_NAME]
        leg = f"leg {crossing.leg + 1}{owner} ({start} to {end})"
        position = format_position(crossing.lat, crossing.lon)
        if crossing.in_corridor:
            warn(f"{leg} has land within its cross-track limits, at {position}")
            continue
        message = f"{leg} crosses land at {position}, and runs {format_distance(crossing.overland_nm)} over it"
        if crossing is crossings[0]:
            message += "; navplot route finds a way round"
        warn(message)
    if len(crossings) > _MOST_WARNINGS:
        warn(f"{len(crossings) - _MOST_WARNINGS} more legs{owner} cross land or have it within their limits")
    return crossings
