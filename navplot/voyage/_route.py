"""A route or a recorded track: positions in order, and what is known about each."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np

from navplot._limits import MOST_POSITIONS
from navplot._numeric.angles import wrap_longitude
from navplot._numeric.arrays import Floats, checked, latitudes
from navplot.errors import InputError, _choose, _quote
from navplot.notation import parse_position
from navplot.notation._times import localise

RHUMB, GREAT_CIRCLE = SAILINGS = ("rhumb", "great-circle")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def to_seconds(moment: datetime | None) -> float:
    """POSIX seconds, the form in which a route keeps its times; NaN for none."""
    if moment is not None and not isinstance(moment, datetime):
        raise InputError(f"the time is {_quote(moment)}; give a datetime (navplot.notation.parse_time reads text)")
    return math.nan if moment is None else (localise(moment, UTC) - _EPOCH).total_seconds()


def to_moment(seconds: float) -> datetime | None:
    try:
        return None if math.isnan(seconds) else _EPOCH + timedelta(seconds=float(seconds))
    except OverflowError:
        raise InputError("a time falls outside the years 1 to 9999; check the speeds and dates") from None


def to_duration(seconds: float) -> timedelta | None:
    try:
        return None if math.isnan(seconds) else timedelta(seconds=float(seconds))
    except OverflowError:
        raise InputError("the voyage would take millions of years; check the speeds") from None


def to_position(position: Any) -> tuple[float, float]:
    if isinstance(position, str):
        return parse_position(position)
    try:
        lat, lon = position
    except (TypeError, ValueError):
        raise InputError(f"{_quote(position)} is not a position; give (lat, lon), or text like 50 30N 4 15W") from None
    return lat, lon


@dataclass(frozen=True)
class Waypoint:
    """A position on a route. `sailing` and `speed_kn` describe the leg that arrives here.

    `time` is the arrival, and `stay` the wait before leaving again.
    """

    lat: float
    lon: float
    name: str = ""
    note: str = ""
    sailing: str = RHUMB
    speed_kn: float | None = None
    time: datetime | None = None
    stay: timedelta = timedelta(0)


@dataclass(frozen=True, eq=False)
class Columns:
    """A route's waypoints as arrays, so that a track of millions of points stays small."""

    lat: Floats
    lon: Floats
    great_circle: Any
    speed_kn: Floats
    time_s: Floats
    stay_s: Floats
    names: Mapping[int, str]
    notes: Mapping[int, str]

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
        return cls(lat, lon, names=others.get("names", {}), notes=others.get("notes", {}), **arrays)

    def take(self, indices: Any) -> "Columns":
        """The waypoints at these indices, in this order."""
        new_index = np.full(self.lat.size, -1)
        new_index[indices] = np.arange(len(indices))
        return self.checked(
            **{
                name: {int(new_index[old]): text for old, text in column.items() if new_index[old] >= 0}
                if isinstance(column, Mapping)
                else column[indices]
                for name, column in vars(self).items()
            }
        )


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Route:
    """An immutable sequence of waypoints. `is_track` marks one that was recorded, not planned."""

    name: str
    note: str
    is_track: bool
    _columns: Columns
    # False when the times are times of day, as in a log without a date.
    _dated: bool

    def __init__(
        self,
        waypoints: Iterable[Waypoint | tuple[float, float] | str],
        *,
        name: str = "",
        note: str = "",
        is_track: bool = False,
    ) -> None:
        """From waypoints, (lat, lon) pairs, or positions as text."""
        points = [point if isinstance(point, Waypoint) else Waypoint(*to_position(point)) for point in waypoints]
        columns = Columns.checked(
            [point.lat for point in points],
            [point.lon for point in points],
            great_circle=[_choose(point.sailing, SAILINGS, "sailing") == GREAT_CIRCLE for point in points],
            speed_kn=checked([math.nan if point.speed_kn is None else point.speed_kn for point in points], "speed_kn"),
            time_s=[to_seconds(point.time) for point in points],
            stay_s=[point.stay.total_seconds() for point in points],
            names={index: point.name for index, point in enumerate(points) if point.name},
            notes={index: point.note for index, point in enumerate(points) if point.note},
        )
        vars(self).update(name=name, note=note, is_track=is_track, _columns=columns, _dated=True)

    @classmethod
    def from_arrays(cls, lat: Floats, lon: Floats, *, name: str = "", is_track: bool = False) -> "Route":
        """From arrays of latitudes and longitudes, joined by rhumb lines."""
        return cls._of(Columns.checked(lat, lon), name, "", is_track)

    @classmethod
    def _of(cls, columns: Columns, name: str, note: str, is_track: bool, dated: bool = True) -> "Route":
        route = cls.__new__(cls)
        vars(route).update(name=name, note=note, is_track=is_track, _columns=columns, _dated=dated)
        return route

    def _with(self, **changes: Any) -> "Route":
        return self._holding(Columns.checked(**vars(replace(self._columns, **changes))))

    def _taken(self, indices: Any) -> "Route":
        return self._holding(self._columns.take(indices))

    def _holding(self, columns: Columns) -> "Route":
        return self._of(columns, self.name, self.note, self.is_track, self._dated)

    @property
    def lat(self) -> Floats:
        """Every waypoint's latitude, as a read-only array."""
        return self._columns.lat

    @property
    def lon(self) -> Floats:
        return self._columns.lon

    def with_name(self, name: str) -> "Route":
        return self._of(self._columns, name, self.note, self.is_track, self._dated)

    def with_sailing(self, sailing: str) -> "Route":
        """The same route with every leg "rhumb" or "great-circle"."""
        curved = _choose(sailing, SAILINGS, "sailing") == GREAT_CIRCLE
        return (
            self if (self._columns.great_circle[1:] == curved).all() else self._with(great_circle=curved)._rescheduled()
        )

    def _rescheduled(self) -> "Route":
        """Once the legs have changed, times that follow from the speeds have to be worked out anew."""
        if np.isnan(self._columns.speed_kn[1:]).any():
            return self
        return self._with(time_s=np.where(np.arange(len(self)) == 0, self._columns.time_s, np.nan))

    def __len__(self) -> int:
        return len(self.lat)

    def __getitem__(self, index: int) -> Waypoint:
        index, columns = range(len(self))[index], self._columns
        speed = float(columns.speed_kn[index])
        return Waypoint(
            float(columns.lat[index]),
            float(columns.lon[index]),
            columns.names.get(index, ""),
            columns.notes.get(index, ""),
            GREAT_CIRCLE if columns.great_circle[index] else RHUMB,
            None if math.isnan(speed) else speed,
            to_moment(columns.time_s[index]) if self._dated else None,
            timedelta(seconds=float(columns.stay_s[index])),
        )

    def __iter__(self) -> Iterator[Waypoint]:
        return map(self.__getitem__, range(len(self)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Route):
            return NotImplemented
        if (self.name, self.note, self.is_track, len(self)) != (
            other.name,
            other.note,
            other.is_track,
            len(other),
        ):
            return False
        return all(mine == theirs for mine, theirs in zip(self, other, strict=True))

    def __repr__(self) -> str:
        return f"<{'Track' if self.is_track else 'Route'} {self.name!r} of {len(self)} positions>"


def label_of(route: Route, index: int) -> str:
    """A waypoint's name, or else its number."""
    return route._columns.names.get(index) or f"WP{index + 1}"
