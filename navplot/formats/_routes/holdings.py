"""What each written format can hold, and so what a route loses in it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from navplot.voyage import Route, columns_of


def _any_of(*fields: str) -> Callable[[Route], object]:
    return lambda route: columns_of(route).has(*fields)


# What a route may have beside its positions and names, and how to tell that it does.
FEATURES: dict[str, Callable[[Route], object]] = {
    "notes": lambda route: route.note or columns_of(route).notes,
    "sailings": _any_of("great_circle"),
    "times": lambda route: columns_of(route).dated and columns_of(route).has("time_s"),
    "speeds": _any_of("speed_kn"),
    "stays": _any_of("stay_s"),
    "cross-track limits": _any_of("xtd_port_nm", "xtd_starboard_nm"),
    "turn radii": _any_of("turn_radius_nm"),
    "speed limits": _any_of("speed_min_kn", "speed_max_kn"),
    "safety contours and depths": _any_of("safety_contour_m", "safety_depth_m"),
    # Waypoints that are simply counted, and were never revised, get the same numbers again.
    "ids and revisions": lambda route: (
        np.nansum(columns_of(route).revision) or np.nansum(abs(columns_of(route).id - np.arange(1, len(route) + 1)))
    ),
    "heights": lambda route: np.nansum(abs(columns_of(route).height_m)),
    "gaps": _any_of("gap"),
}


class Holding(NamedTuple):
    """A format takes back what was kept from a file of its own `family`."""

    title: str
    family: str
    features: frozenset[str]


_PLAN = frozenset(("notes", "sailings", "times", "speeds", "stays"))
_OF_ECDIS = _PLAN | {
    "cross-track limits",
    "turn radii",
    "speed limits",
    "safety contours and depths",
    "ids and revisions",
}
_OF_MAPS = _PLAN | {"heights", "gaps"}
HOLDINGS = {
    "gpx": Holding("GPX", "gpx", _OF_MAPS),
    "rtz": Holding("RTZ", "rtz", _OF_ECDIS),
    "rtz-1.0": Holding("RTZ 1.0", "rtz", _OF_ECDIS),
    "kml": Holding("KML", "kml", _OF_MAPS),
    "geojson": Holding("GeoJSON", "geojson", _OF_MAPS),
    "csv": Holding("CSV", "table", _OF_ECDIS),
    "xlsx": Holding("xlsx", "table", _OF_ECDIS),
    "nmea": Holding("NMEA", "", frozenset()),
}


def losses(route: Route, format: str) -> list[str]:
    holding, kept = HOLDINGS[format], columns_of(route).kept
    lost = [name for name, has in FEATURES.items() if name not in holding.features and has(route)]
    return [*lost, *([*kept.lost, *(kept.carried if kept.family != holding.family else ())] if kept else ())]
