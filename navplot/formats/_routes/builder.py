"""Gathers a route's points as a reader meets them."""

import math
from array import array
from collections.abc import Iterator
from typing import Any

import numpy as np

from navplot._core import limits
from navplot._core.arrays import Floats
from navplot._core.diagnostics import Diagnostics
from navplot._core.instants import to_moment
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._io import literals
from navplot.formats._routes.added_points import without_added
from navplot.formats._routes.kept import Kept
from navplot.voyage import BLANKS, Columns, Route, route_of

# Where a format does not say, this many unnamed positions are taken for a recorded track.
_TRACK_POINTS = 100
_TIMED_TRACK_POINTS = 20


def check_count(positions: int) -> None:
    if positions > limits.MOST_POSITIONS:
        raise InputError(f"it holds more than {limits.MOST_POSITIONS:,} positions; split it")


class RouteBuilder:
    """Its fields are those of `Columns`, and any that a reader needs.

    Two are common: `line`, and `added` for a point that navplot put in.
    `is_loose` says that the file gives marks, and no order to sail them in. `diagnostics` is the account of this route.
    """

    def __init__(self, kept: Kept | None = None, *, is_track: bool | None = None, is_loose: bool = False) -> None:
        self.kept = kept
        self.is_track = is_track
        self.is_loose = is_loose
        self.name = ""
        self.note = ""
        self.dated = True
        self.diagnostics = Diagnostics()
        self.names: dict[int, str] = {}
        self.notes: dict[int, str] = {}
        # NaN is no value. A field's array is only as long as its last value needs.
        self._fields: dict[str, array[float]] = {"lat": array("d"), "lon": array("d")}

    def __len__(self) -> int:
        return len(self._fields["lat"])

    def _reaching(self, field: str, length: int) -> "array[float]":
        values = self._fields.get(field) or self._fields.setdefault(field, array("d"))
        if len(values) < length:
            values.extend(array("d", [math.nan]) * (length - len(values)))
        return values

    def put(self, index: int, **values: float | None) -> None:
        for field, value in values.items():
            if value is not None and value == value:
                known = self._reaching(field, index)
                if len(known) == index:
                    known.append(value)
                else:
                    known[index] = value

    def put_limits(self, index: int, unit: float = 1.0, /, **texts: object) -> None:
        """Sizes that a plan can do without, so that a faulty one costs only a warning."""
        for field, text in texts.items():
            try:
                value = literals.number(text, field) * unit if text not in (None, "") else None
            except InputError:
                value = -1
            if value is not None and (not 0 <= value < 1e15 or (field in ("id", "revision") and value % 1)):
                line = int(np.nan_to_num(self.get("line", index)))
                self.diagnostics.count("# impossible value(s) is|are not used", line, detail=f"({field} {quote(text)})")
            else:
                self.put(index, **{field: value})

    def get(self, field: str, index: int) -> float:
        values = self._fields.get(field, ())
        if 0 <= (index := index + len(self) * (index < 0)) < len(values):
            return values[index]
        return math.nan

    def column(self, field: str) -> Floats:
        """A view, which must be let go before another point is added."""
        if field not in self._fields:
            return np.broadcast_to(np.nan, len(self))
        return np.frombuffer(self._reaching(field, len(self)))[: len(self)]

    def marked(self, field: str) -> Any:
        return self.column(field) > 0

    def replace(self, field: str, values: Any) -> None:
        self._fields.pop(field, None)
        if values is not None:
            self._fields[field] = array("d", np.asarray(values, float).tobytes())

    def add(self, lat: object, lon: object, name: str = "", note: str = "", time: str = "", *, line: int = 0) -> int:
        """The new point's index."""
        index = len(self)
        north, east = literals.position(lat, lon)
        check_count(index + 1)
        self.put(index, lat=north, lon=east, line=line or None)
        self.describe(index, name, note, time)
        return index

    def extend(self, **columns: Any) -> None:
        """Many points at once, whose positions are known to be sound."""
        start = len(self)
        check_count(start + len(columns["lat"]))
        for field, values in columns.items():
            if not np.isnan(values := np.asarray(values, float)).all():
                self._reaching(field, start).frombytes(values.tobytes())

    def describe(self, index: int, name: str, note: str, time: str = "") -> None:
        if name:
            self.names[index] = name
        if note:
            self.notes[index] = note
        try:
            if time:
                self.put(index, time_s=literals.seconds(time))
        except InputError:
            line = int(np.nan_to_num(self.get("line", index)))
            self.diagnostics.count("# time(s) cannot be read, and is|are not used", line, detail=f"({quote(time)})")

    def keep(self, index: int, text: str) -> None:
        if text and self.kept:
            self.put(index, origin=self.kept.points.extend([text]))

    def as_leaving(self, *fields: str) -> None:
        """These were given at the waypoint which their leg leaves."""
        for field in fields:
            self.replace(field, np.append(np.nan, self.column(field)[:-1]))

    def only(self, indices: Any) -> None:
        """Keep these points, in this order."""
        new_index = np.full(len(self), -1)
        new_index[indices] = np.arange(len(indices))
        self.names, self.notes = (
            {int(new_index[at]): text for at, text in texts.items() if new_index[at] >= 0}
            for texts in (self.names, self.notes)
        )
        for field in sorted(self._fields, key="lat".__eq__):  # The length is that of the latitudes, so they go last.
            self.replace(field, self.column(field)[indices])

    def split(self, field: str) -> Iterator[tuple[int, "RouteBuilder"]]:
        """A builder for each value of a field, in the order in which they first come."""
        keys = np.nan_to_num(self.column(field))
        self.replace(field, None)
        if keys.size and (keys == keys[0]).all():
            yield int(keys[0]), self
            return
        order = np.argsort(keys, kind="stable")
        for chosen in sorted(np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) * bool(keys.size), key=min):
            part = RouteBuilder(self.kept, is_track=self.is_track, is_loose=self.is_loose)
            part.extend(**{name: self.column(name)[chosen] for name in self._fields})
            for own, texts in ((part.names, self.names), (part.notes, self.notes)):
                own.update(
                    {new: texts[old] for new, old in enumerate(chosen.tolist() if texts else ()) if old in texts}
                )
            part.dated = self.dated
            yield int(keys[chosen[0]]), part

    def looks_recorded(self) -> bool:
        if self.is_track is not None:
            return self.is_track
        timed = not (np.isnan(self.column("time_s")).any() and np.isnan(self.column("leave_s")).any())
        planned = self.marked("great_circle").any() or self.marked("added").any() or len(self.names) > len(self) / 2
        return not planned and len(self) > (_TIMED_TRACK_POINTS if timed else _TRACK_POINTS)

    def build(self) -> Route:
        # Refuse an impossible date here, where the file can still be named.
        for field in ("time_s", "leave_s"):
            to_moment(np.fmin.reduce(self.column(field))), to_moment(np.fmax.reduce(self.column(field)))
        if (self.column("stay_s") > 1e11).any():
            raise InputError("a stay lasts thousands of years; check the times")
        given = {field: self.column(field) for field in self._fields if field in BLANKS}
        for field, values in given.items():
            given[field] = values if np.isnan(BLANKS[field]) else np.where(np.isnan(values), BLANKS[field], values)
        texts = {"names": self.names, "notes": self.notes, "dated": self.dated, "kept": self.kept}
        columns = Columns.checked(
            self.column("lat"), self.column("lon"), leg_origin=given.get("origin", -1), **given | texts
        )
        is_track = self.looks_recorded()
        if is_track and columns.has("leave_s"):
            # A track waits for nothing, so these are simply its times.
            time_s = np.where(np.isnan(columns.time_s), columns.leave_s - columns.stay_s, columns.time_s)
            columns = columns.changed(time_s=time_s, leave_s=np.nan)
        route = route_of(columns, self.name, self.note, is_track)
        added = np.flatnonzero(self.marked("added"))
        if added.size:
            return without_added(route, set(added.tolist()))
        return route
