"""A route's waypoints as arrays, so that a track of millions of points stays small."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from navplot._core.angles import wrap_longitude
from navplot._core.arrays import Floats, checked, latitudes
from navplot._core.diagnostics import warn
from navplot._core.limits import MOST_POSITIONS
from navplot._core.messages import choose, counted
from navplot.errors import InputError

RHUMB = "rhumb"
GREAT_CIRCLE = "great-circle"
SAILINGS = (RHUMB, GREAT_CIRCLE)
# Only the first kind is held to the shoreline.
LEG_KINDS = ("sea", "canal", "approach")
LEG_LIMITS = ("xtd_port_nm", "xtd_starboard_nm", "speed_min_kn", "speed_max_kn", "safety_contour_m", "safety_depth_m")
# What each array holds where nothing is known: those of the leg that arrives, and those of the waypoint itself.
# One that is blank throughout takes no memory.
_OF_LEG: dict[str, Any] = dict.fromkeys(("speed_kn", *LEG_LIMITS), np.nan) | {"leg_origin": -1, "leg_kind": 0}
_OF_LEG |= dict.fromkeys(("great_circle", "worked_speed", "starts_part", "gap"), False)
_STOPS = {"time_s": np.nan, "stay_s": 0.0, "leave_s": np.nan, "worked_time": False}
_OF_WAYPOINT = _STOPS | dict.fromkeys(("wait_s", "turn_radius_nm", "id", "revision", "height_m"), np.nan)
_OF_WAYPOINT |= {"origin": -1}
BLANKS: dict[str, Any] = _OF_LEG | _OF_WAYPOINT
_NEVER_NEGATIVE = ("speed_kn", "stay_s", *LEG_LIMITS, "turn_radius_nm", "id", "revision")


def is_great_circle(sailing: str) -> bool:
    """Return whether a user's word names the great circle, or raise an `InputError` if it names no sailing."""
    return choose(sailing, SAILINGS, "sailing") == GREAT_CIRCLE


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
    segments of a file, and `gap` one that no one sailed. `leg_kind` is an index into `LEG_KINDS`.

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
    leg_kind: Any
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
        lat.flags.writeable = lon.flags.writeable = False
        blanks = {name: np.broadcast_to(blank, lat.shape) for name, blank in BLANKS.items()}
        return cls(lat, lon, kept=None, names={}, notes={}, dated=True, **blanks).changed(**others)

    def __getstate__(self) -> dict[str, Any]:
        """Without the blank arrays, which take no memory and should take no room."""
        return {name: value for name, value in vars(self).items() if name not in BLANKS or self.has(name)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({name: np.broadcast_to(blank, state["lat"].shape) for name, blank in BLANKS.items()} | state)
        for value in state.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    def has(self, *names: str) -> bool:
        """Whether any waypoint has a value in any of these arrays."""
        return not all(_is_blank(getattr(self, name), BLANKS[name]) for name in names)

    def changed(self, **changes: Any) -> "Columns":
        """The arrays that stay as they are, are shared."""
        shape = self.lat.shape
        given = {name: values for name, values in changes.items() if name in BLANKS}
        if not _is_blank(given.get("leave_s", self.leave_s), np.nan):
            arrays = {name: np.full(shape, given.get(name, getattr(self, name)), type(BLANKS[name])) for name in _STOPS}
            _settle_stops(**arrays)
            given |= arrays
        for name, values in given.items():
            if _is_blank(values, blank := BLANKS[name]):
                changes[name] = np.broadcast_to(blank, shape)
                continue
            changes[name] = array = np.full(shape, values, type(blank))
            if name in _NEVER_NEGATIVE:
                checked(array, "a stay in seconds" if name == "stay_s" else name, 0)
            if name in _OF_LEG:  # No leg arrives at the first waypoint.
                array[0] = blank
            if name == "speed_kn":
                array[array == 0] = np.nan  # Devices write 0 for "not planned".
            array.flags.writeable = False
        return replace(self, **changes)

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
        for name in _OF_LEG if backward.size else ():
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
        for name, value in (_OF_WAYPOINT | {"lat": lat, "lon": lon}).items():
            if name in columns:
                columns[name][added] = value
        columns["names"] |= dict(zip(added.tolist(), names, strict=True))
        return self.checked(**columns), old
