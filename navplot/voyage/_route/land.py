"""Where a route crosses the shoreline. It knows nothing of depths or dangers."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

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
    """The first landfall of each leg that goes farther inland than the shoreline's own accuracy.

    That is 0.8 NM, or 0.4 NM with the `hires` extra. Lakes count as water.
    """
    earth = get_earth(earth)
    known = _known.setdefault(columns_of(route), {})
    if earth not in known:
        known[earth] = _crossings(route, earth) if len(route) > 1 else ()
    return known[earth]


def _crossings(route: Route, earth: Earth) -> tuple[LandCrossing, ...]:
    from navplot import geodata

    legs = measure(route, earth)
    spacing_nm = max(_SPACING_NM, legs.distance_nm.sum() / _MOST_SAMPLES)
    leg, fraction = divide(legs.distance_nm / spacing_nm)
    lat, lon = positions_on(route, legs, leg, fraction, earth)
    ashore, inland = geodata.classify_land(lat, lon)

    crossings = []
    for index in np.unique(leg[inland & ~columns_of(route).gap[leg + 1]]):
        first, last = np.searchsorted(leg, [index, index + 1])
        deep = first + inland[first:last].argmax()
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
        )
    if len(crossings) > _MOST_WARNINGS:
        warn(f"{len(crossings) - _MOST_WARNINGS} more legs{owner} cross land")
    return crossings
