"""Where a route crosses the shoreline. It knows nothing of depths or dangers."""

from dataclasses import dataclass

import numpy as np

from navplot.earth import Earth, get_earth
from navplot.voyage._geometry import divide, measure, positions_on
from navplot.voyage._route import Route

_SPACING_NM = 0.1
# Bounds the work on a route of great length; the spacing widens instead.
_MOST_SAMPLES = 500_000


@dataclass(frozen=True)
class LandCrossing:
    """The leg from `route[leg]` to `route[leg + 1]` runs ashore at (lat, lon), and is `overland_nm` on land."""

    leg: int
    lat: float
    lon: float
    overland_nm: float


def land_crossings(route: Route, *, earth: str | Earth = "wgs84") -> tuple[LandCrossing, ...]:
    """The first landfall of each leg that goes farther inland than the shoreline's own accuracy.

    That is 0.8 NM, or 0.4 NM with the `hires` extra. Lakes count as water.
    """
    from navplot import _shoreline

    earth = get_earth(earth)
    if len(route) < 2:
        return ()
    legs = measure(route, earth)
    spacing_nm = max(_SPACING_NM, legs.distance_nm.sum() / _MOST_SAMPLES)
    leg, fraction = divide(legs.distance_nm / spacing_nm)
    lat, lon = positions_on(route, legs, leg, fraction, earth)
    ashore, inland = _shoreline.classify(lat, lon)

    crossings = []
    for index in np.unique(leg[inland]):
        first, last = np.searchsorted(leg, [index, index + 1])
        deep = first + inland[first:last].argmax()
        afloat = np.flatnonzero(~ashore[first:deep])
        landfall = first + (afloat[-1] + 1 if afloat.size else 0)
        overland_nm = float(ashore[first:last].mean() * legs.distance_nm[index])
        crossings.append(LandCrossing(int(index), float(lat[landfall]), float(lon[landfall]), overland_nm))
    return tuple(crossings)
