"""The sentences in a piece of an NMEA 0183 log, and their fields, as arrays."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from navplot._core.arrays import Floats
from navplot.formats._io import bulk

_HEX = np.full(256, -1)
_HEX[list(b"0123456789ABCDEFabcdef")] = [*range(16), *range(10, 16)]


def code(letters: str) -> int:
    return int.from_bytes(letters.encode(), "big")


def among(values: Any, choices: Iterable[int]) -> Any:
    """As `np.isin`, but quicker for a few choices."""
    return np.logical_or.reduce([values == choice for choice in choices])


class Sentences:
    """`kind` is the `code` of RMC and the like. `summed` says whether a sentence before this piece had a checksum."""

    def __init__(self, piece: str, first_line: int, summed: bool) -> None:
        self.piece = piece
        # One byte for each character, so that an index serves both.
        self._padded = np.frombuffer(bulk.PADDING + piece.encode("ascii", "replace") + bulk.PADDING, np.uint8)
        data = self._data = self._padded[len(bulk.PADDING) :]
        marks = np.flatnonzero(data[: len(piece) + 1] < ord("-"))
        self._commas = np.append(marks[data[marks] == ord(",")], len(piece))
        marks = marks[data[marks] != ord(",")]
        kinds = data[marks]
        breaks = marks[(kinds == ord("\n")) | ((kinds == ord("\r")) & (data[marks + 1] != ord("\n")))]
        start = marks[(kinds == ord("$")) | (kinds == ord("!"))]
        letters = data[start[:, None] + np.arange(1, 7)].astype(int)
        named = ((letters[:, :3] - 65).astype(np.uint8) < 26).sum(axis=1) > 1
        self.start = start[named]
        letters = letters[named]
        stops = np.sort(np.append(marks[among(kinds, b"*$\r\n\0")], self.start))
        self.end = stops[np.searchsorted(stops, self.start, "right")]
        self.talker = letters[:, 0] << 8 | letters[:, 1]
        is_standard = (letters[:, 5] == ord(",")) & (letters[:, 0] != ord("P"))
        self.kind = np.where(is_standard, letters[:, 2] << 16 | letters[:, 3] << 8 | letters[:, 4], 0)
        row = np.searchsorted(breaks, self.start)
        self.line_start = np.append(0, breaks + 1)
        self.line_end = np.append(breaks, len(piece))
        self.row = row
        self.line = first_line + row
        self.line_count = len(breaks)
        self._first_comma = np.searchsorted(self._commas, self.start)
        self.field_count = np.searchsorted(self._commas, self.end) - self._first_comma
        self.sound, self.summed = self._checked(summed)

    def _checked(self, summed: bool) -> tuple[Any, bool]:
        data = self._data
        end = self.end
        running = np.bitwise_xor.accumulate(data)
        total = running[end - 1] ^ running[self.start]
        high = _HEX[data[end + 1]]
        low = _HEX[data[end + 2]]
        has_sum = data[end] == ord("*")
        stated = np.where(low < 0, high, high * 16 + low)
        sound = stated == total
        for at in np.flatnonzero(has_sum & ~sound).tolist() if not self.piece.isascii() else ():
            body = self.piece[self.start[at] + 1 : end[at]]
            sums = (np.bitwise_xor.reduce(list(body.encode(name, "replace"))) for name in ("utf-8", "cp1252"))
            sound[at] = stated[at] in sums
        # Among sentences with checksums, one without was cut off.
        expected = np.logical_or.accumulate(has_sum & (self.kind > 0)) | summed
        whole = (data[end] == ord("\r")) | (data[end] == ord("\n"))
        return np.where(has_sum, sound, whole & ~expected), summed or bool(expected.any())

    def of_kind(self, *kinds: str) -> Any:
        return np.flatnonzero(among(self.kind, map(code, kinds)) & self.sound)

    def fields(self, at: int) -> list[str]:
        return self.piece[self.start[at] + 7 : self.end[at]].split(",")

    def span(self, chosen: Any, field: int) -> tuple[Any, Any]:
        """Where that field of these sentences starts, and its length: 0 if there is no such field."""
        comma = self._first_comma[chosen] + field
        last = len(self._commas) - 1
        start = self._commas[np.minimum(comma, last)] + 1
        end = np.minimum(self._commas[np.minimum(comma + 1, last)], self.end[chosen])
        return start, np.where(field < self.field_count[chosen], end - start, 0)

    def characters(self, chosen: Any, field: int, width: int) -> Any:
        """The first few, padded with zeros."""
        start, length = self.span(chosen, field)
        return self._data[start[:, None] + np.arange(width)] * (np.arange(width) < length[:, None])

    def letter(self, chosen: Any, field: int) -> Any:
        return self.characters(chosen, field, 1)[:, 0]

    def number(self, chosen: Any, field: int) -> tuple[Floats, Floats, Any]:
        """As hundreds, the rest, and the count of digits before the point. NaN if it is empty, and −1 if faulty."""
        start, length = self.span(chosen, field)
        start += len(bulk.PADDING)
        found = bulk.figures(self._padded, start, start + np.minimum(length, bulk.WIDEST))
        unit = 10**found.places
        hundreds, rest = np.divmod(found.digits, 100 * unit)
        return np.where(length == 0, np.nan, np.where(found.sound, hundreds, -1)), rest / unit, found.wholes

    def angle(self, chosen: Any, field: int, letters: str) -> Floats:
        """From ddmm.mm and the hemisphere after it. NaN unless it is sound; some programs round up to 60 minutes."""
        degrees, minutes, figures = self.number(chosen, field)
        size = degrees + minutes / 60
        letter = self.letter(chosen, field + 1)
        sound = (
            (degrees >= 0)
            & (minutes <= 60)
            & (figures > 1)
            & (figures < 6)
            & (size <= (90 if letters == "NS" else 180))
        )
        sound &= among(letter, letters.encode()) & (self.span(chosen, field + 1)[1] == 1)
        return np.where(sound, np.where(letter == ord(letters[0]), size, -size), np.nan)

    def time_of_day(self, chosen: Any, field: int) -> Floats:
        """In seconds. NaN if it is empty, and −1 if faulty."""
        hundreds, seconds, figures = self.number(chosen, field)
        hours, minutes = np.divmod(hundreds, 100)
        faulty = (hundreds < 0) | (hours > 23) | (minutes > 59) | (seconds >= 70) | (figures != 6)
        return np.where(faulty & ~np.isnan(hundreds), -1, hours * 3600 + minutes * 60 + seconds)
