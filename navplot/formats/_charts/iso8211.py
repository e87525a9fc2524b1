"""Just enough of ISO 8211, the wrapping of S-57, to tell what a cell is and where it lies without reading it.

GDAL reads a cell's features. But it must take in a whole cell to tell its limits, and says nothing if one is cut off.

A file is a row of records. Each has a leader of 24 characters, then a directory, and then its fields:

    00159 D     00049   2204 | 0001 03 00  DSID 71 03  DSSI 36 74 | ...
    length      base    sizes | a tag, a length and a place for each field, which count from the base
"""

import re
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from navplot._core.arrays import Ints
from navplot._core.runs import owners_of, starts_of

_LEADER_SIZE = 24
_TAG_SIZE = 4
# Where a leader has its D, the base, and the number of digits of each field's length and of its place.
_DATA_MARK_AT = 6
_BASE_AT = 12
_LENGTH_DIGITS_AT = 20
_PLACE_DIGITS_AT = 21
_NUMBER_DIGITS = 5
_END_OF_FIELD = 0x1E
END_OF_TEXT = b"\x1f"
# Every record's first field is its number, in two bytes and a terminator. The byte after it tells the record's kind.
_KIND_AT = 3
# A position is two integers of four bytes, the latitude first.
_POSITION_SIZE = 8
_FIRST_LEADER = re.compile(rb"[0-9]{5}[123]L")


class DamageError(Exception):
    """The records do not follow one another as their leaders say."""


def is_iso8211(start: bytes) -> bool:
    """Return whether a file begins as one in this wrapping does."""
    return bool(_FIRST_LEADER.match(start))


def _directory(data: bytes, start: int) -> Iterator[tuple[str, int, int]]:
    """Yield the tag, the start and the end of each field of the record at `start`."""
    base = start + int(data[start + _BASE_AT : start + _BASE_AT + _NUMBER_DIGITS])
    length_digits = int(data[start + _LENGTH_DIGITS_AT : start + _LENGTH_DIGITS_AT + 1])
    place_digits = int(data[start + _PLACE_DIGITS_AT : start + _PLACE_DIGITS_AT + 1])
    entry_size = _TAG_SIZE + length_digits + place_digits
    for entry in range(start + _LEADER_SIZE, base - 1, entry_size):
        place_at = entry + _TAG_SIZE + length_digits
        field = base + int(data[place_at : place_at + place_digits])
        yield data[entry : entry + _TAG_SIZE].decode("latin-1"), field, field + int(data[entry + _TAG_SIZE : place_at])


def _end_of(data: bytes, start: int) -> int:
    """Return where the record at `start` ends. One too long for its leader states 0, and its directory must tell."""
    length = int(data[start : start + _NUMBER_DIGITS])
    if length:
        return start + length
    return max(end for _, _, end in _directory(data, start))


def records(data: bytes) -> Iterator[dict[str, bytes]]:
    """Yield the fields of each record by their tags, apart from the first record, which only describes the others."""
    try:
        start = _end_of(data, 0)
        while start < len(data):
            yield {tag: data[begin : end - 1] for tag, begin, end in _directory(data, start)}
            start = max(_end_of(data, start), start + 1)
    except ValueError:
        raise DamageError from None


def _record_ends(data: bytes) -> Ints:
    """Return where each record ends, or raise `DamageError` unless the last does so with the file."""
    size = len(data.rstrip(b"\0\r\n\x1a "))
    ends = []
    end = 0
    try:
        while end < size:
            length = int(data[end : end + _NUMBER_DIGITS]) or _end_of(data, end) - end
            if length < _LEADER_SIZE:
                raise DamageError
            end += length
            ends.append(end)
    except ValueError:
        raise DamageError from None
    if end > len(data):
        raise DamageError
    return np.array(ends)


class Skim:
    """A whole file, of which only the leaders are read. It raises `DamageError` if they do not add up."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._bytes = np.frombuffer(data, np.uint8)
        ends = self._likely_ends()
        if ends is None:
            ends = _record_ends(data)
        self._starts = ends[:-1]
        self._ends = ends[1:]
        self._bases = self._starts + self._numbers(self._starts + _BASE_AT, _NUMBER_DIGITS)
        has_fields = (self._starts + _LEADER_SIZE < self._bases) & (self._bases + _KIND_AT < self._ends)
        if not has_fields.all() or (self._bytes[np.append(ends, self._bases) - 1] != _END_OF_FIELD).any():
            raise DamageError

    def _numbers(self, at: Ints, digits: Ints | int) -> Ints:
        """Return the numbers that are written at these places, each with so many digits."""
        numbers = np.zeros(len(at), int)
        for place in range(np.max(digits, initial=0)):
            digit = self._bytes.take(at + place, mode="clip").astype(int) - ord("0")
            numbers = np.where(place < digits, 10 * numbers + digit, numbers)
        return numbers

    def _likely_ends(self) -> Ints | None:
        """Return where the records end, from all that looks like a leader; or None unless their lengths agree.

        That is much quicker than going from one record to the next, and fails only if some data looks like one too.
        """
        starts = np.flatnonzero(self._bytes[_DATA_MARK_AT + 1 :] == ord("D")) + 1
        starts = starts[
            (self._bytes[starts - 1] == _END_OF_FIELD) & (self._bytes[starts + _DATA_MARK_AT - 1] == ord(" "))
        ]
        for place in range(_NUMBER_DIGITS):
            starts = starts[(self._bytes[starts + place] >= ord("0")) & (self._bytes[starts + place] <= ord("9"))]
        ends = np.append(starts, len(self._bytes))
        starts = np.append(0, starts)
        return ends if (starts + self._numbers(starts, _NUMBER_DIGITS) == ends).all() else None

    def count_of(self, kind: int) -> int:
        """Return how many records are of a kind, by its code in S-57."""
        return int(np.count_nonzero(self._bytes[self._bases + _KIND_AT] == kind))

    @cached_property
    def _integers(self) -> Ints:
        """The integer of four bytes that begins at each byte."""
        return np.ndarray(len(self._data) - 3, "<i4", self._data, strides=(1,))

    def _fields(self, tag: bytes) -> tuple[Ints, Ints]:
        """Return where each field with a tag begins, and how long it is."""
        length_digits = self._numbers(self._starts + _LENGTH_DIGITS_AT, 1)
        place_digits = self._numbers(self._starts + _PLACE_DIGITS_AT, 1)
        entry_sizes = np.maximum(_TAG_SIZE + length_digits + place_digits, _TAG_SIZE)
        entry_counts = (self._bases - self._starts - _LEADER_SIZE) // entry_sizes
        record = owners_of(entry_counts)
        entries = (self._starts + _LEADER_SIZE)[record] + entry_sizes[record] * (
            np.arange(len(record)) - starts_of(entry_counts)[record]
        )
        has_the_tag = self._integers[entries] == int.from_bytes(tag, "little")
        record = record[has_the_tag]
        lengths_at = entries[has_the_tag] + _TAG_SIZE
        lengths = self._numbers(lengths_at, length_digits[record])
        starts = self._bases[record] + self._numbers(lengths_at + length_digits[record], place_digits[record])
        if ((lengths < 0) | (starts < self._bases[record]) | (starts + lengths > self._ends[record])).any():
            raise DamageError
        return starts, lengths

    def positions(self) -> tuple[Ints, Ints]:
        """Return the latitudes and the longitudes of all the points and lines, as the file's integers."""
        starts, lengths = self._fields(b"SG2D")
        counts = lengths // _POSITION_SIZE
        at = np.repeat(starts - _POSITION_SIZE * starts_of(counts), counts) + _POSITION_SIZE * np.arange(counts.sum())
        return self._integers[at], self._integers[at + _POSITION_SIZE // 2]
