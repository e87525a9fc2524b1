"""A route or a recorded track: positions in order, and what is known about each."""

import math
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, field
from datetime import datetime, timedelta
from typing import Any, Protocol, overload, runtime_checkable

import numpy as np

from navplot._core.arrays import Floats, Ints, Times, checked, nan_if_none, none_if_nan, single
from navplot._core.diagnostics import warn
from navplot._core.frames import Frame, TableColumns
from navplot._core.instants import to_moment, to_seconds
from navplot._core.messages import quote
from navplot.earth import get_earth
from navplot.errors import InputError
from navplot.geodata import Place, place_or_position
from navplot.notation import Tabulated
from navplot.voyage._route import exchange
from navplot.voyage._route.columns import GREAT_CIRCLE, LEG_LIMITS, RHUMB, Columns, is_great_circle
from navplot.voyage._route.steaming import with_great_circles

_DETAILS = (*LEG_LIMITS, "turn_radius_nm", "id", "revision")


# A (lat, lon) pair, a place, or a position or a place's name as text.
AnyPosition = tuple[float, float] | Place | str


def to_position(position: Any) -> tuple[float, float]:
    """Return (lat, lon) from any way of giving a position."""
    if isinstance(position, str):
        position = place_or_position(position)
    if isinstance(position, Place):
        return position.lat, position.lon
    try:
        lat, lon = position
    except (TypeError, ValueError):
        raise InputError(f"{quote(position)} is not a position; give (lat, lon), or text like 50 30N 4 15W") from None
    return lat, lon


@dataclass(frozen=True)
class Waypoint:
    """A position on a route, at `lat` and `lon` in degrees, with its `name` and a `note`.

    `sailing` ("rhumb" or "great-circle") and `speed_kn` describe the leg that arrives here.

    `time` is the arrival, and `stay` the wait before leaving again. `leave` is a departure to wait for, however
    early the ship comes; beside a `time`, a route keeps it as a stay.

    The limits are those of the arriving leg too: `xtd_port_nm` and `xtd_starboard_nm` for the cross-track distance,
    `speed_min_kn` and `speed_max_kn`, and the ECDIS's `safety_contour_m` and `safety_depth_m`. `turn_radius_nm` is
    that of the turn here.
    `id` and `revision` are an ECDIS's numbers for the waypoint, and do not count when waypoints are compared.
    """

    lat: float
    lon: float
    name: str = ""
    note: str = ""
    sailing: str = RHUMB
    speed_kn: float | None = None
    time: datetime | None = None
    stay: timedelta = timedelta(0)
    leave: datetime | None = None
    _: KW_ONLY
    xtd_port_nm: float | None = None
    xtd_starboard_nm: float | None = None
    speed_min_kn: float | None = None
    speed_max_kn: float | None = None
    safety_contour_m: float | None = None
    safety_depth_m: float | None = None
    turn_radius_nm: float | None = None
    id: int | None = field(default=None, compare=False)
    revision: int | None = field(default=None, compare=False)


def waypoint_at(given: Waypoint | AnyPosition) -> Waypoint:
    """Return a waypoint from any way of giving a position. A place lends its name, and its country as a note."""
    if isinstance(given, str):
        given = place_or_position(given)
    if isinstance(given, Place):
        return Waypoint(given.lat, given.lon, given.name, str(given))
    if isinstance(given, Waypoint):
        return given
    return Waypoint(*to_position(given))


def _numbers(points: list[Waypoint], name: str) -> Floats:
    """Return one field of every waypoint, with NaN for None."""
    return checked([nan_if_none(getattr(point, name)) for point in points], name)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Route(Tabulated):
    """An immutable sequence of waypoints, of which a slice is a route too.

    `is_track` marks one that was recorded, not planned.
    """

    name: str
    note: str
    is_track: bool
    _columns: Columns

    def __init__(
        self,
        waypoints: Iterable[Waypoint | Place | tuple[float, float] | str],
        *,
        name: str = "",
        note: str = "",
        is_track: bool = False,
    ) -> None:
        """Make a route from `waypoints`, which may also be (lat, lon) pairs, places, or positions and names as text.

        `name` and `note` are the route's own. `is_track` says that it was recorded, not planned.
        """
        points = list(map(waypoint_at, waypoints))
        columns = Columns.checked(
            [point.lat for point in points],
            [point.lon for point in points],
            great_circle=[is_great_circle(point.sailing) for point in points],
            speed_kn=_numbers(points, "speed_kn"),
            time_s=[to_seconds(point.time) for point in points],
            stay_s=[point.stay.total_seconds() for point in points],
            leave_s=[to_seconds(point.leave) for point in points],
            names={index: point.name for index, point in enumerate(points) if point.name},
            notes={index: point.note for index, point in enumerate(points) if point.note},
            **{name: _numbers(points, name) for name in _DETAILS},
        )
        vars(self).update(name=name, note=note, is_track=is_track, _columns=columns)

    @classmethod
    def from_arrays(cls, lat: Floats, lon: Floats, *, name: str = "", is_track: bool = False) -> "Route":
        """Return a route of that `name` by rhumb lines through the arrays `lat` and `lon`.

        `is_track` marks it as recorded.
        """
        return route_of(Columns.checked(lat, lon), name, "", is_track)

    @classmethod
    def from_frame(
        cls,
        frame: Frame,
        *,
        lat: Hashable = None,
        lon: Hashable = None,
        time: Hashable = None,
        name: str = "",
        is_track: bool | None = None,
    ) -> "Route":
        """Return a route of that `name` from a `frame`: a pandas DataFrame, or a GeoDataFrame of points.

        `lat`, `lon` and `time` name its columns. By default they are found by the usual names, and the times may be the
        index. A time without a zone is UTC. The other columns of `to_frame` are read too. A frame with times and no
        names is a track, unless `is_track` says otherwise.
        """
        columns, is_track = exchange.from_frame(frame, exchange.ColumnNames(lat, lon, time), is_track)
        return route_of(columns, name, is_track=is_track)

    @classmethod
    def tracks_from_frame(
        cls, frame: Frame, by: Hashable, *, lat: Hashable = None, lon: Hashable = None, time: Hashable = None
    ) -> "dict[Any, Route]":
        """Return a track for each value of a `frame`'s column `by`, such as an MMSI, with its rows in order of time.

        `lat`, `lon` and `time` name the other columns, as in `from_frame`.
        """
        groups = exchange.by_key(frame, by, exchange.ColumnNames(lat, lon, time))
        return {key: route_of(columns, str(key), is_track=True) for key, columns in groups}

    @classmethod
    def from_geometry(
        cls, geometry: object, *, times: Times | None = None, name: str = "", is_track: bool | None = None
    ) -> "Route":
        """Return a route of that `name` from a line, points or a polygon's outline.

        The `geometry` is shapely's, GeoJSON, or anything with a `__geo_interface__`. Its x is the longitude. `times`
        has one for each point, and makes it a track unless `is_track` says otherwise.

        >>> Route.from_geometry({"type": "LineString", "coordinates": [(-5, 50), (-10, 48)]}).lat.tolist()
        [50.0, 48.0]
        """
        line = exchange.from_geometry(geometry, times)
        if is_track is None:
            is_track = line.has_times
        return route_of(line.columns, name or line.name, is_track=is_track)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The waypoints as a line, longitude first. Whoever draws it joins them straight, whatever the sailing."""
        points = tuple(zip(self.lon.tolist(), self.lat.tolist(), strict=True))
        if len(self) == 1:
            return {"type": "Point", "coordinates": points[0]}
        return {"type": "LineString", "coordinates": points}

    def _table(self) -> TableColumns:
        return exchange.table_of(self._columns)

    def _caption(self) -> str:
        return repr(self)[1:-1]

    @property
    def lat(self) -> Floats:
        """Every waypoint's latitude, as a read-only array."""
        return self._columns.lat

    @property
    def lon(self) -> Floats:
        """Every waypoint's longitude, as a read-only array."""
        return self._columns.lon

    def with_name(self, name: str) -> "Route":
        """Return the same route under another `name`."""
        return route_of(self._columns, name, self.note, self.is_track)

    def reversed(self) -> "Route":
        """Return the way back, without times. Each leg keeps its speed and limits, with port and starboard swapped."""
        if self._columns.has("time_s", "leave_s"):
            warn("the route's times are those of the way out, and are not used")
        stay_s = self._columns.stay_s - np.nan_to_num(self._columns.wait_s)
        plain = with_columns(
            self, time_s=np.nan, leave_s=np.nan, wait_s=np.nan, worked_time=False, stay_s=stay_s, dated=True
        )
        way_back = plain[::-1]
        start, to, end = self.name.partition(" to ")
        if to and (start, end) == (self[0].name, self[-1].name):
            return way_back.with_name(f"{end} to {start}")
        return way_back

    def with_limits(self, **sizes: float) -> "Route":
        """Return the route with these `sizes` wherever it has none: a `turn_radius_nm`, or any limit of `Waypoint`."""
        filled = {}
        for name, size in sizes.items():
            if name not in (*LEG_LIMITS, "turn_radius_nm"):
                raise InputError(f"{quote(name)} is not a limit; choose from turn_radius_nm, {', '.join(LEG_LIMITS)}")
            own = getattr(self._columns, name)
            filled[name] = np.where(np.isnan(own), single(size, name, 0), own)
        return with_columns(self, **filled)

    def with_sailing(self, sailing: str) -> "Route":
        """Return the route with every leg's `sailing` "rhumb" or "great-circle".

        Times that were worked from its speeds are dropped.
        """
        return on_columns(self, with_great_circles(self._columns, is_great_circle(sailing), get_earth("wgs84")))

    def __len__(self) -> int:
        return len(self.lat)

    @overload
    def __getitem__(self, index: int) -> Waypoint: ...
    @overload
    def __getitem__(self, index: slice) -> "Route": ...
    def __getitem__(self, index: int | slice) -> "Waypoint | Route":
        if isinstance(index, slice):
            return with_only(self, np.arange(len(self))[index])
        index = range(len(self))[index]  # As in a list, it may count from the end.
        columns = self._columns
        details = {}
        for name in _DETAILS:
            value = getattr(columns, name).item(index)
            if not math.isnan(value):
                details[name] = int(value) if name in ("id", "revision") else value
        return Waypoint(
            float(columns.lat[index]),
            float(columns.lon[index]),
            columns.names.get(index, ""),
            columns.notes.get(index, ""),
            GREAT_CIRCLE if columns.great_circle[index] else RHUMB,
            none_if_nan(columns.speed_kn.item(index)),
            to_moment(columns.time_s[index]) if columns.dated else None,
            timedelta(seconds=float(columns.stay_s[index])),
            to_moment(columns.leave_s[index]),
            **details,
        )

    def __iter__(self) -> Iterator[Waypoint]:
        return (self[index] for index in range(len(self)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Route):
            return NotImplemented
        if (self.name, self.note, self.is_track) != (other.name, other.note, other.is_track) or len(self) != len(other):
            return False
        return all(mine == theirs for mine, theirs in zip(self, other, strict=True))

    def __repr__(self) -> str:
        return f"<{'Track' if self.is_track else 'Route'} {self.name!r} of {len(self)} positions>"


@runtime_checkable
class HasRoute(Protocol):
    """A result that holds a route, as a plan and a way by sea do."""

    @property
    def route(self) -> Route: ...


def as_route(given: Route | HasRoute | Iterable[Waypoint | AnyPosition]) -> Route:
    """Return a route as it is, the route that a result holds, or the route through some positions."""
    if isinstance(given, Route):
        return given
    if isinstance(given, HasRoute) and isinstance(given.route, Route):
        return given.route
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"{quote(given)} is not a route; give a Route, or a list of positions")
    if hasattr(given, "iloc") and hasattr(given, "columns"):  # A DataFrame would yield its columns' names.
        return Route.from_frame(given)
    return Route(given)


def label_of(route: Route, index: int) -> str:
    """Return a waypoint's name, or else its number, like WP3."""
    return route._columns.names.get(index) or f"WP{index + 1}"


def columns_of(route: Route) -> Columns:
    """Return a route's waypoints as arrays."""
    return route._columns


def route_of(columns: Columns, name: str = "", note: str = "", is_track: bool = False) -> Route:
    """Return the route that has these columns."""
    route = Route.__new__(Route)
    vars(route).update(name=name, note=note, is_track=is_track, _columns=columns)
    return route


def on_columns(route: Route, columns: Columns) -> Route:
    """Return a route of the same name and kind with these columns; the very same route if they are its own."""
    if columns is route._columns:
        return route
    return route_of(columns, route.name, route.note, route.is_track)


def with_columns(route: Route, **changes: Any) -> Route:
    """Return the route with some of its `Columns` replaced."""
    return route_of(route._columns.changed(**changes), route.name, route.note, route.is_track)


def with_only(route: Route, indices: Ints) -> Route:
    """Return the route through the waypoints at these indices, in this order."""
    return route_of(route._columns.take(indices), route.name, route.note, route.is_track)
