"""Gathers a route's points as a reader meets them."""

import math
from array import array

import numpy as np

from navplot._core import limits
from navplot._core.instants import to_moment
from navplot._core.messages import warn
from navplot.errors import InputError
from navplot.formats._io import literals
from navplot.formats._routes.added_points import without_added
from navplot.voyage import Columns, Route, route_of

# Where a format does not say, this many unnamed positions are taken for a recorded track.
_TRACK_POINTS, _TIMED_TRACK_POINTS = 100, 20


def check_count(positions: int) -> None:
    if positions > limits.MOST_POSITIONS:
        raise InputError(f"it holds more than {limits.MOST_POSITIONS:,} positions; split it")


class RouteBuilder:
    """Details are rare on a long track, so they are kept by the point's index."""

    def __init__(self) -> None:
        self.lat, self.lon, self.time_s = array("d"), array("d"), array("d")
        self.names: dict[int, str] = {}
        self.notes: dict[int, str] = {}
        self.speeds: dict[int, float] = {}
        self.stays: dict[int, float] = {}
        self.departures: dict[int, float] = {}
        # The waypoints whose time or speed a program calculated.
        self.worked_times: set[int] = set()
        self.worked_speeds: set[int] = set()
        self.great_circles: set[int] = set()
        self.added: set[int] = set()
        self._unread_time: InputError | None = None

    def __len__(self) -> int:
        return len(self.lat)

    def add(self, lat: object, lon: object, name: str = "", note: str = "", time: str | float = math.nan) -> int:
        """The new point's index."""
        index, (north, east) = len(self.lat), literals.position(lat, lon)
        check_count(index + 1)
        self.lat.append(north)
        self.lon.append(east)
        self.time_s.append(math.nan)
        self.describe(index, name, note, time)
        return index

    def describe(self, index: int, name: str, note: str, time: str | float) -> None:
        if name:
            self.names[index] = name
        if note:
            self.notes[index] = note
        try:
            self.time_s[index] = literals.seconds(time) if isinstance(time, str) else time
        except InputError as error:
            self._unread_time = self._unread_time or error

    def looks_recorded(self) -> bool:
        timed = not np.isnan(self.time_s).any() or len(self.departures) == len(self)
        planned = self.great_circles or self.added or len(self.names) > len(self) / 2
        return not planned and len(self) > (_TIMED_TRACK_POINTS if timed else _TRACK_POINTS)

    def _column(self, values: dict[int, float], blank: float) -> np.ndarray:
        column = np.full(len(self), blank)
        column[list(values)] = list(values.values())
        return column

    def _marks(self, indices: set[int]) -> np.ndarray:
        return self._column(dict.fromkeys(indices, 1), 0) == 1

    def build(self, name: str = "", note: str = "", *, is_track: bool | None = None, dated: bool = True) -> Route:
        if self._unread_time:
            warn(f"some times are not used: {self._unread_time}")
        is_track = self.looks_recorded() if is_track is None else is_track
        time_s, leave_s = np.array(self.time_s), self._column(self.departures, math.nan)
        # Refuse an impossible date here, where the file can still be named.
        for times in (time_s, leave_s):
            to_moment(np.fmin.reduce(times)), to_moment(np.fmax.reduce(times))
        if max(self.stays.values(), default=0) > 1e11:
            raise InputError("a stay lasts thousands of years; check the times")
        columns = Columns.checked(
            np.array(self.lat),
            np.array(self.lon),
            great_circle=self._marks(self.great_circles),
            speed_kn=self._column(self.speeds, math.nan),
            time_s=time_s,
            stay_s=self._column(self.stays, 0.0),
            leave_s=leave_s,
            worked_time=self._marks(self.worked_times),
            worked_speed=self._marks(self.worked_speeds),
            names=self.names,
            notes=self.notes,
            dated=dated,
        )
        if is_track and self.departures:  # A track waits for nothing, so these are simply its times.
            time_s = np.where(np.isnan(columns.time_s), columns.leave_s - columns.stay_s, columns.time_s)
            columns = columns.changed(time_s=time_s, leave_s=np.nan)
        steps = np.diff(time_s[~np.isnan(time_s)])
        if is_track and (steps <= 0).all() and (steps < 0).any():
            warn("the track is stored newest first, so it was turned round")
            columns = columns.take(np.arange(len(self))[::-1])
        route = route_of(columns, name, note, is_track)
        return without_added(route, self.added) if self.added else route
