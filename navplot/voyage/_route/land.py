"""Where a route crosses the shoreline. It knows nothing of depths or dangers."""

from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from navplot import geodata
from navplot._core.arrays import Floats
from navplot._core.diagnostics import warn
from navplot._core.messages import quote
from navplot.earth import Earth, get_earth
from navplot.notation import format_distance, format_position
from navplot.voyage._route.columns import Columns
from navplot.voyage._route.geometry import beside, divide, measure, positions_on
from navplot.voyage._route.legs import Legs
from navplot.voyage._route.route import HasRoute, Route, as_route, columns_of, label_of

_SPACING_NM = 0.1
# Bounds the work on a route of great length; the spacing widens instead.
_MOST_SAMPLES = 500_000
_MOST_WARNINGS = 10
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
    """The first landfall of each leg that crosses land. Lakes and the great canals and rivers count as water.

    Within 2 NM of a waypoint, where it may be in harbour, a leg must go 0.4 NM inland to count.
    """
    route = as_route(route)
    earth = get_earth(earth)
    known = _known.setdefault(columns_of(route), {})
    if earth not in known:
        known[earth] = _crossings(route, earth) if len(route) > 1 else ()
    return known[earth]


def _on_land(lat: Floats, lon: Floats, from_waypoint_nm: Floats) -> tuple[Any, Any]:
    """Which positions are ashore, and which of those count."""
    ashore = geodata.shore_level(lat, lon) % 2 == 1
    ashore[ashore] = ~geodata.on_a_waterway(lat[ashore], lon[ashore])
    counts = ashore & (from_waypoint_nm > _PILOTAGE_NM)
    doubtful = np.flatnonzero(ashore & ~counts)
    counts[doubtful] = np.isinf(geodata.shore_distance_nm(lat[doubtful], lon[doubtful], _ASHORE_NM))
    return ashore, counts


def _in_corridors(route: Route, legs: Legs, checked: Any, earth: Earth) -> list[LandCrossing]:
    """By lanes from one limit to the other, as close together as the samples along them."""
    port, starboard = (
        np.nan_to_num(getattr(columns_of(route), f"xtd_{side}_nm")[1:]) for side in ("port", "starboard")
    )
    if not (width_nm := (port + starboard) * checked).any():
        return []
    spacing_nm = max(
        _SPACING_NM,
        float(np.sqrt(width_nm @ legs.distance_nm / _MOST_SAMPLES)),
        2 * legs.distance_nm.sum() / _MOST_SAMPLES,
    )
    leg, fraction = divide(legs.distance_nm * (width_nm > 0) / spacing_nm)
    leg, fraction = leg[width_nm[leg] > 0], fraction[width_nm[leg] > 0]
    lanes = np.ceil(width_nm[leg] / spacing_nm) + 1
    sample, across = divide(lanes)
    leg, fraction, across = leg[sample], fraction[sample], across * (lanes / (lanes - 1))[sample]
    lat, lon = beside(route, legs, leg, fraction, across * width_nm[leg] - port[leg], earth)
    counts = np.flatnonzero(_on_land(lat, lon, np.minimum(fraction, 1 - fraction) * legs.distance_nm[leg])[1])
    return [
        LandCrossing(int(leg[at]), float(lat[at]), float(lon[at]), 0.0, True)
        for at in counts[np.unique(leg[counts], return_index=True)[1]]
    ]


def _crossings(route: Route, earth: Earth) -> tuple[LandCrossing, ...]:
    legs, columns = measure(route, earth), columns_of(route)
    checked = ~columns.gap[1:] & (columns.leg_kind[1:] == 0)
    spacing_nm = max(_SPACING_NM, legs.distance_nm[checked].sum() / _MOST_SAMPLES)
    leg, fraction = divide(legs.distance_nm * checked / spacing_nm)
    leg, fraction = leg[checked[leg]], fraction[checked[leg]]
    lat, lon = positions_on(route, legs, leg, fraction, earth)
    ashore, counts = _on_land(lat, lon, np.minimum(fraction, 1 - fraction) * legs.distance_nm[leg])

    crossings = []
    for index in np.unique(leg[counts]):
        first, last = np.searchsorted(leg, [index, index + 1])
        deep = first + counts[first:last].argmax()
        afloat = np.flatnonzero(~ashore[first:deep])
        landfall = first + (afloat[-1] + 1 if afloat.size else 0)
        overland_nm = float(ashore[first:last].mean() * legs.distance_nm[index])
        crossings.append(LandCrossing(int(index), float(lat[landfall]), float(lon[landfall]), overland_nm))
    checked[[found.leg for found in crossings]] = False
    return tuple(sorted([*crossings, *_in_corridors(route, legs, checked, earth)], key=lambda found: found.leg))


def warn_of_land(route: Route, earth: Earth, *, named: bool = False) -> tuple[LandCrossing, ...]:
    """Warn of each crossing. A recorded track is where a vessel really went, and is not checked."""
    crossings = () if route.is_track else land_crossings(route, earth=earth)
    owner = f" of {quote(route.name)}" if named and route.name else ""
    for found in crossings[:_MOST_WARNINGS]:
        ends = " to ".join(label_of(route, found.leg + end)[:40] for end in (0, 1))
        if found.in_corridor:
            warn(
                f"leg {found.leg + 1}{owner} ({ends}) has land within its cross-track limits, at "
                f"{format_position(found.lat, found.lon)}"
            )
            continue
        warn(
            f"leg {found.leg + 1}{owner} ({ends}) crosses land at {format_position(found.lat, found.lon)}, "
            f"and runs {format_distance(found.overland_nm)} over it"
            + "; navplot route finds a way round"
            * (found is crossings[0])
        )
    if len(crossings) > _MOST_WARNINGS:
        warn(f"{len(crossings) - _MOST_WARNINGS} more legs{owner} cross land or have it within their limits")
    return crossings
