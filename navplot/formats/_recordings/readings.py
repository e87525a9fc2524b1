"""What the lines of a log say of time and place, as columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from enum import IntEnum
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from navplot._core.arrays import Bools, Floats, Ints


class State(IntEnum):
    """What a reading gives, best first."""

    FIX = 0
    # Estimated, entered by hand, or simulated.
    RECKONED = 1
    VOID = 2
    # A time, and no position.
    TIME = 3


# The own ship's number. The other ships are counted from 1.
OWN_SHIP = 0
# The type of each column that is not a float, and the value that it has if a reader gives none.
_SMALL_COLUMNS = {
    "line": (np.int32, 0),
    "state": (np.int8, State.FIX),
    "ship": (np.int32, OWN_SHIP),
    "receiver": (np.int32, 0),
    "kind": (np.int8, 0),
    "lacks_zone": (np.bool_, False),
    "day": (np.float32, np.nan),
}


def _type_and_blank(column: str) -> tuple[type, float]:
    return _SMALL_COLUMNS.get(column, (np.float64, np.nan))


def _is_constant(values: np.ndarray) -> bool:
    """Return whether a column is one value that is only broadcast, and so takes no memory."""
    return values.strides == (0,)


@dataclass(frozen=True)
class Readings:
    """Readings in the order of their file, with one element of each array for each. NaN is no value."""

    line: Ints
    state: Ints
    ship: Ints
    # The device that sent it, and its kind of message. Only whether two numbers are the same matters.
    receiver: Ints
    kind: Ints
    lat: Floats
    lon: Floats
    # The satellites' time: the day, counted from 1970, and the seconds since midnight.
    day: Floats
    clock_s: Floats
    # The POSIX time that a message's wrapper gives, such as a tag block.
    sent_s: Floats
    # The time that the logger wrote beside the message, and whether that named no zone.
    logged_s: Floats
    lacks_zone: Bools

    @classmethod
    def of(cls, line: ArrayLike, **given: ArrayLike) -> Self:
        """Return the readings on some lines. A column may be one value for all, and is blank if it is not given."""
        given["line"] = line
        count = np.size(line)
        columns: dict[str, np.ndarray] = {}
        for field in fields(cls):
            dtype, blank = _type_and_blank(field.name)
            columns[field.name] = np.broadcast_to(np.asarray(given.pop(field.name, blank), dtype), count)
        assert not given, given
        return cls(**columns)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """Return the readings of all the parts, in the order of their lines."""
        parts = [part for part in parts if len(part)]
        if not parts:
            return cls.of([])
        if len(parts) == 1:
            return parts[0]
        columns = {field.name: _joined([getattr(part, field.name) for part in parts]) for field in fields(cls)}
        readings = cls.of(**columns)
        if (np.diff(readings.line) < 0).any():
            return readings.only(np.argsort(readings.line, kind="stable"))
        return readings

    def __len__(self) -> int:
        return len(self.line)

    def only(self, wanted: Bools | Ints) -> Self:
        """Return the readings that a mask or some indices pick."""
        if not len(self):
            return self
        columns: dict[str, ArrayLike] = {}
        for field in fields(self):
            values = getattr(self, field.name)
            columns[field.name] = values[0] if _is_constant(values) else values[wanted]
        columns["line"] = self.line[wanted]
        return self.of(**columns)

    @property
    def stream(self) -> Ints:
        """Return a number for each pair of a receiver and a kind of message."""
        return self.receiver.astype(int) << 8 | self.kind


def _joined(parts: list[np.ndarray]) -> np.ndarray:
    """Return the parts of a column as one. If all are the same constant, that is returned alone, to save memory."""
    first = parts[0][:1]
    if all(_is_constant(part) and part[:1].tobytes() == first.tobytes() for part in parts):
        return first
    return np.concatenate(parts)


def groups(keys: Ints, among: Ints) -> Iterator[Ints]:
    """Yield those of the indices `among` that share a key, group by group, in the order that the keys first come."""
    if not among.size:
        return
    keys = keys[among]
    if (keys == keys[0]).all():
        yield among
        return
    order = np.argsort(keys, kind="stable")
    members = np.split(among[order], np.flatnonzero(np.diff(keys[order])) + 1)
    yield from sorted(members, key=lambda indices: indices[0])


def known(values: Floats) -> Ints:
    """Return the indices of the values that are not NaN."""
    return np.flatnonzero(~np.isnan(values))


def neighbours(sorted_values: np.ndarray, values: np.ndarray) -> tuple[Ints, Ints]:
    """Return where the nearest of the sorted values stand, below and above each of some values."""
    above = np.searchsorted(sorted_values, values)
    return np.maximum(above - 1, 0), np.minimum(above, len(sorted_values) - 1)
