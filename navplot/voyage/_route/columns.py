"""A route's waypoints as arrays, so that a track of millions of points stays small."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Floats, checked, latitudes
from navplot._core.limits import MOST_POSITIONS
from navplot._core.messages import counted, warn
from navplot.errors import InputError

# What each array holds where nothing is known: those of the leg that arrives, and those of the waypoint itself.
_OF_LEG = {"great_circle": False, "speed_kn": np.nan, "worked_speed": False}
_OF_WAYPOINT = {"time_s": np.nan, "stay_s": 0.0, "leave_s": np.nan, "worked_time": False}
# The same for what most routes lack. A column that is blank throughout takes no memory.
LEG_LIMITS = ("xtd_port_nm", "xtd_starboard_nm", "speed_min_kn", "speed_max_kn", "safety_contour_m", "safety_depth_m")
_RARE_OF_LEG = dict.fromkeys(LEG_LIMITS, np.nan) | {"gap": False, "starts_part": False, "leg_origin": -1}
_RARE_OF_WAYPOINT = dict.fromkeys(("turn_radius_nm", "id", "revision", "height_m", "wait_s"), np.nan) | {"origin": -1}
BLANKS: dict[str, Any] = _OF_LEG | _OF_WAYPOINT | _RARE_OF_LEG | _RARE_OF_WAYPOINT


def _is_blank(column: Any, blank: Any) -> bool:
    values = np.asarray(column, type(blank))
    values = values[:1] if values.strides == (0,) else values
    return bool((np.isnan(values) if blank != blank else values == blank).all())


def _settle_stops(time_s: Floats, stay_s: Floats, leave_s: Floats, worked_time: Any) -> None:
    """A departure beside a stated arrival is a stay. At the first waypoint, it gives the time."""
    if not np.isnan(leave_s[0]) and (worked_time[0] or not time_s[0] <= leave_s[0]):
        if time_s[0] > leave_s[0] and not worked_time[0]:
            warn("the time at the first waypoint is after the departure from it; the departure is used")
        time_s[0], leave_s[0], worked_time[0] = leave_s[0] - stay_s[0], np.nan, False
    both = np.flatnonzero((leave_s >= time_s) & ~worked_time)
    between = np.round(leave_s[both] - time_s[both], 6)
    if (differ := both[(stay_s[both] > 0) & (abs(stay_s[both] - between) > 60)]).size:
        where = counted(f"waypoint {differ[0] + 1}", differ.size)
        warn(f"at {where} the stay is not the time from arrival to departure; those times are used, not the stay")
    stay_s[both], leave_s[both] = between, np.nan


@dataclass(frozen=True, eq=False)
class Columns:
    """Read-only, with one element for each waypoint, and NaN for what is not known.

    `time_s` is the arrival, and `leave_s` a departure to wait for. `worked_time` and `worked_speed` mark the
    values that a program calculated. `dated` is false when the times are only times of day. `wait_s` is the
    part of a planned stay that is spent waiting for a stated departure. `starts_part` marks a leg between two
    segments of a file, and `gap` one that no one sailed.

    `kept` is what a file held that navplot does not understand. `origin` and `leg_origin` say which of its entries
    belongs to each waypoint and each leg, so that it follows them when the route is cut or turned.
    """

    lat: Floats
    lon: Floats
    great_circle: Any
    speed_kn: Floats
    worked_speed: Any
    time_s: Floats
    stay_s: Floats
    leave_s: Floats
    worked_time: Any
    xtd_port_nm: Floats
    xtd_starboard_nm: Floats
    speed_min_kn: Floats
    speed_max_kn: Floats
    safety_contour_m: Floats
    safety_depth_m: Floats
    gap: Any
    starts_part: Any
    leg_origin: Any
    turn_radius_nm: Floats
    id: Floats
    revision: Floats
    height_m: Floats
    wait_s: Floats
    origin: Any
    kept: Any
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
        blanks = _OF_LEG | _OF_WAYPOINT
        arrays = {name: np.full(lat.shape, others.get(name, blank), type(blank)) for name, blank in blanks.items()}
        checked(arrays["speed_kn"], "speed_kn", 0), checked(arrays["stay_s"], "a stay in seconds", 0)
        for name, blank in (_RARE_OF_LEG | _RARE_OF_WAYPOINT).items():
            if not _is_blank(others.get(name, blank), blank):
                arrays[name] = np.full(lat.shape, others[name], type(blank))
        for name in arrays.keys() & {*LEG_LIMITS, "turn_radius_nm", "id", "revision"}:
            checked(arrays[name], name, 0)
        for name in arrays.keys() & (_OF_LEG | _RARE_OF_LEG):  # No leg arrives at the first waypoint.
            arrays[name][0] = BLANKS[name]
        arrays["speed_kn"][arrays["speed_kn"] == 0] = np.nan  # Devices write 0 for "not planned".
        _settle_stops(*(arrays[name] for name in _OF_WAYPOINT))
        for array in (lat, lon, *arrays.values()):
            array.flags.writeable = False
        names, notes, dated = others.get("names", {}), others.get("notes", {}), others.get("dated", True)
        arrays |= {name: np.broadcast_to(blank, lat.shape) for name, blank in BLANKS.items() if name not in arrays}
        return cls(lat, lon, names=names, notes=notes, dated=dated, kept=others.get("kept"), **arrays)

    def has(self, *names: str) -> bool:
        """Whether any waypoint has a value in any of these arrays."""
        return not all(_is_blank(getattr(self, name), BLANKS[name]) for name in names)

    def changed(self, **changes: Any) -> "Columns":
        return self.checked(**vars(self) | changes)

    def _picked(self, indices: Any) -> dict[str, Any]:
        """Of a waypoint that is picked more than once, the last copy has the name and the note."""
        new_index = np.full(self.lat.size, -1)
        np.maximum.at(new_index, indices, np.arange(len(indices)))

        def picked(column: Any) -> Any:
            if isinstance(column, Mapping):
                return {int(new_index[old]): text for old, text in column.items() if new_index[old] >= 0}
            return column[indices] if isinstance(column, np.ndarray) else column

        return {name: picked(column) for name, column in vars(self).items() if name not in BLANKS or self.has(name)}

    def take(self, indices: Any) -> "Columns":
        """The waypoints at these indices, in this order. A leg that is sailed the other way keeps what it has."""
        columns = self._picked(indices)
        backward = np.flatnonzero(np.diff(indices) == -1)
        other_side = {"xtd_port_nm": "xtd_starboard_nm", "xtd_starboard_nm": "xtd_port_nm"}
        for name in (_OF_LEG | _RARE_OF_LEG) if backward.size else ():
            if self.has(name, source := other_side.get(name, name)):
                columns[name] = getattr(self, name)[indices]
                columns[name][backward + 1] = getattr(self, source)[indices[backward]]
        return self.checked(**columns)

    def cut(self, leg: Any, lat: Floats, lon: Floats, names: list[str]) -> tuple["Columns", Any]:
        """With more waypoints on these legs, which are in order; and where the old ones now are.

        Each piece of a leg has what the whole had.
        """
        copies = 1 + np.bincount(leg + 1, minlength=self.lat.size)
        columns, old = self._picked(np.repeat(np.arange(self.lat.size), copies)), np.cumsum(copies) - 1
        added = np.setdiff1d(np.arange(copies.sum()), old)
        for name, value in (_OF_WAYPOINT | _RARE_OF_WAYPOINT | {"lat": lat, "lon": lon}).items():
            if name in columns:
                columns[name][added] = value
        columns["names"] |= dict(zip(added.tolist(), names, strict=True))
        return self.checked(**columns), old
