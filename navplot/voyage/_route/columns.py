"""A route's waypoints as arrays, so that a track of millions of points stays small."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Floats, checked, latitudes
from navplot._core.limits import MOST_POSITIONS
from navplot.errors import InputError


@dataclass(frozen=True, eq=False)
class Columns:
    """Read-only, with one element for each waypoint. `dated` is false when the times are only times of day."""

    lat: Floats
    lon: Floats
    great_circle: Any
    speed_kn: Floats
    time_s: Floats
    stay_s: Floats
    names: Mapping[int, str]
    notes: Mapping[int, str]
    dated: bool

    @classmethod
    def checked(cls, lat: Floats, lon: Floats, **others: Any) -> "Columns":
        lat, lon = np.array(latitudes(lat)), wrap_longitude(checked(lon, "lon"))
        if lat.ndim != 1 or lat.shape != lon.shape or not lat.size:
            raise InputError("a route needs at least one position, and as many longitudes as latitudes")
        if lat.size > MOST_POSITIONS:
            raise InputError(f"a route may hold {MOST_POSITIONS:,} positions, and this has {lat.size:,}; split it")
        if np.isnan(lat + lon).any():
            raise InputError(f"position {np.isnan(lat + lon).argmax() + 1} of the route is NaN; remove it")
        blanks = {"great_circle": False, "speed_kn": np.nan, "time_s": np.nan, "stay_s": 0.0}
        arrays = {name: np.full(lat.shape, others.get(name, blank), type(blank)) for name, blank in blanks.items()}
        checked(arrays["speed_kn"], "speed_kn", 0), checked(arrays["stay_s"], "a stay in seconds", 0)
        # No leg arrives at the first waypoint, and devices write a speed of 0 for "not planned".
        arrays["great_circle"][0], arrays["speed_kn"][0] = False, np.nan
        arrays["speed_kn"][arrays["speed_kn"] == 0] = np.nan
        for array in (lat, lon, *arrays.values()):
            array.flags.writeable = False
        names, notes, dated = others.get("names", {}), others.get("notes", {}), others.get("dated", True)
        return cls(lat, lon, names=names, notes=notes, dated=dated, **arrays)

    def changed(self, **changes: Any) -> "Columns":
        return self.checked(**vars(self) | changes)

    def take(self, indices: Any) -> "Columns":
        """The waypoints at these indices, in this order."""
        new_index = np.full(self.lat.size, -1)
        new_index[indices] = np.arange(len(indices))

        def taken(column: Any) -> Any:
            if isinstance(column, Mapping):
                return {int(new_index[old]): text for old, text in column.items() if new_index[old] >= 0}
            return column[indices] if isinstance(column, np.ndarray) else column

        return self.checked(**{name: taken(column) for name, column in vars(self).items()})
