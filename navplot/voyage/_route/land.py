"""Where a route crosses the shoreline. It knows nothing of depths or dangers."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from navplot import geodata
from navplot._core.messages import quote, warn
from navplot.earth import Earth, get_earth
from navplot.notation import format_distance, format_position
from navplot.voyage._route.columns import Columns
from navplot.voyage._route.geometry import divide, measure, positions_on
from navplot.voyage._route.route import Route, columns_of, label_of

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
    """The leg from `route[leg]` to `route[leg + 1]` runs ashore at (lat, lon), and is `overland_nm` on land."""

    leg: int
    lat: float
    lon: float
    overland_nm: float


# A route cannot change, so a plan and its chart share one search, for as long as the route lives.
_known: WeakKeyDictionary[Columns, dict[Earth, tuple[LandCrossing, ...]]] = WeakKeyDictionary()


def land_crossings(route: Route, *, earth: str | Earth = "wgs84") -> tuple[LandCrossing, ...]:
    """The first landfall of each leg that crosses land. Lakes and the great canals and rivers count as water.

    Within 2 NM of a waypoint, where it may be in harbour, a leg must go 0.4 NM inland to count.
    """
    earth = get_earth(earth)
    known = _known.setdefault(columns_of(route), {})
    if earth not in known:
        known[earth] = _crossings(route, earth) if len(route) > 1 else ()
    return known[earth]


def _crossings(route: Route, earth: Earth) -> tuple[LandCrossing, ...]:
    legs, columns = measure(route, earth), columns_of(route)
    checked = ~columns.gap[1:] & (columns.leg_kind[1:] == 0)
    spacing_nm = max(_SPACING_NM, legs.distance_nm[checked].sum() / _MOST_SAMPLES)
    leg, fraction = divide(legs.distance_nm * checked / spacing_nm)
    leg, fraction = leg[checked[leg]], fraction[checked[leg]]
    lat, lon = positions_on(route, legs, leg, fraction, earth)
    ashore = geodata.shore_level(lat, lon) % 2 == 1
    ashore[ashore] = ~geodata.on_a_waterway(lat[ashore], lon[ashore])
    counts = ashore & (np.minimum(fraction, 1 - fraction) * legs.distance_nm[leg] > _PILOTAGE_NM)
    doubtful = np.flatnonzero(ashore & ~counts)
    counts[doubtful] = np.isinf(geodata.shore_distance_nm(lat[doubtful], lon[doubtful], _ASHORE_NM))

    crossings = []
    for index in np.unique(leg[counts]):
        first, last = np.searchsorted(leg, [index, index + 1])
        deep = first + counts[first:last].argmax()
        afloat = np.flatnonzero(~ashore[first:deep])
        landfall = first + (afloat[-1] + 1 if afloat.size else 0)
        overland_nm = float(ashore[first:last].mean() * legs.distance_nm[index])
        crossings.append(LandCrossing(int(index), float(lat[landfall]), float(lon[landfall]), overland_nm))
    return tuple(crossings)


def warn_of_land(route: Route, earth: Earth, *, named: bool = False) -> tuple[LandCrossing, ...]:
    """Warn of each crossing. A recorded track is where a vessel really went, and is not checked."""
    crossings = () if route.is_track else land_crossings(route, earth=earth)
    owner = f" of {quote(route.name)}" if named and route.name else ""
    for found in crossings[:_MOST_WARNINGS]:
        ends = " to ".join(label_of(route, found.leg + end)[:40] for end in (0, 1))
        warn(
            f"leg {found.leg + 1}{owner} ({ends}) crosses land at {format_position(found.lat, found.lon)}, "
            f"and runs {format_distance(found.overland_nm)} over it"
            + "; navplot route finds a way round"
            * (found is crossings[0])
        )
    if len(crossings) > _MOST_WARNINGS:
        warn(f"{len(crossings) - _MOST_WARNINGS} more legs{owner} cross land")
    return crossings
