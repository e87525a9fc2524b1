"""The sentences in a piece of an NMEA 0183 log, and their fields, as arrays."""

from collections.abc import Iterable

import numpy as np

from navplot._core.arrays import Bools, Floats, Ints
from navplot.formats._io import bulk
from navplot.formats._recordings.lines import Lines

# The value of each byte as a hexadecimal digit, or −1.
_HEX = np.full(256, -1)
_HEX[list(b"0123456789ABCDEFabcdef")] = [*range(16), *range(10, 16)]


def code(letters: str) -> int:
    """Return a sentence's three letters as one number, which arrays can compare."""
    return int.from_bytes(letters.encode(), "big")


def among(values: Ints, choices: Iterable[int]) -> Bools:
    """Return which values are among the choices. For a few choices it is quicker than `np.isin`."""
    return np.logical_or.reduce([values == choice for choice in choices])


class Sentences:
    """All the sentences in some lines of a log, whose text is the `piece`, with one element of each array for each.

        $GPRMC,120000,A,5030.000,N,00415.000,W,…*6B
        │└┤└─┤ └ field 0                        └ end
        │ │  └ kind, as its `code`; 0 for a maker's own sentence
        │ └ talker
        └ start

    `row` is the sentence's line within the piece, and `line` that in the file. `numbers`, `line_start`, `line_end` and
    `has_sentence` are those of each row. A sentence is `sound` if it is whole and its checksum is right. `summed` says
    whether any sentence so far has had a checksum. Methods take the indices of the `chosen` sentences.
    """

    def __init__(self, lines: Lines, summed: bool) -> None:
        piece = self.piece = lines.text
        self.numbers = lines.numbers
        # One byte for each character, so that an index serves both.
        self._padded = np.frombuffer(bulk.PADDING + piece.encode("ascii", "replace") + bulk.PADDING, np.uint8)
        data = self._data = self._padded[len(bulk.PADDING) :]
        # All the marks that part sentences and fields come before "-" in ASCII, so one pass finds them.
        marks = np.flatnonzero(data[: len(piece) + 1] < ord("-"))
        self._commas = np.append(marks[data[marks] == ord(",")], len(piece))
        marks = marks[data[marks] != ord(",")]
        kinds = data[marks]
        breaks = marks[kinds == ord("\n")]
        start = marks[(kinds == ord("$")) | (kinds == ord("!"))]

        # A $ or a ! begins a sentence if at least two of the next three characters are capitals.
        letters = data[start[:, None] + np.arange(1, 7)].astype(int)
        named = ((letters[:, :3] - ord("A")).astype(np.uint8) < 26).sum(axis=1) > 1
        named &= ~(letters[:, :4] == list(b"PDGY")).all(axis=1)  # These carry NMEA 2000.
        self.start = start[named]
        letters = letters[named]
        stops = np.sort(np.append(marks[among(kinds, b"*$\n\0")], self.start))
        self.end = stops[np.searchsorted(stops, self.start, "right")]
        self.talker = letters[:, 0] << 8 | letters[:, 1]
        is_standard = (letters[:, 5] == ord(",")) & (letters[:, 0] != ord("P"))
        self.kind = np.where(is_standard, letters[:, 2] << 16 | letters[:, 3] << 8 | letters[:, 4], 0)

        row = np.searchsorted(breaks, self.start)
        self.line_start = np.append(0, breaks + 1)[: len(self.numbers)]
        self.line_end = np.append(breaks, len(piece))[: len(self.numbers)]
        self.row = row
        self.line = self.numbers[row]
        self.has_sentence = np.bincount(row, minlength=len(self.numbers)) > 0
        self._first_comma = np.searchsorted(self._commas, self.start)
        self.field_count = np.searchsorted(self._commas, self.end) - self._first_comma
        self.sound, self.summed = self._checked(summed)

    def _checked(self, summed: bool) -> tuple[Bools, bool]:
        """Return which sentences are sound, and whether checksums have been seen by the end of this piece."""
        data = self._data
        end = self.end
        running = np.bitwise_xor.accumulate(data)
        total = running[end - 1] ^ running[self.start]
        high = _HEX[data[end + 1]]
        low = _HEX[data[end + 2]]
        has_sum = data[end] == ord("*")
        stated = np.where(low < 0, high, high * 16 + low)
        sound = stated == total
        if not self.piece.isascii():
            # A name with accents was summed in the bytes of its own encoding.
            for index in np.flatnonzero(has_sum & ~sound).tolist():
                body = self.piece[self.start[index] + 1 : end[index]]
                sums = (np.bitwise_xor.reduce(list(body.encode(name, "replace"))) for name in ("utf-8", "cp1252"))
                sound[index] = stated[index] in sums
        # Among sentences with checksums, one without was cut off.
        expected = np.logical_or.accumulate(has_sum & (self.kind > 0)) | summed
        whole = data[end] == ord("\n")
        return np.where(has_sum, sound, whole & ~expected), summed or bool(expected.any())

    def of_kind(self, *kinds: str) -> Ints:
        """Return the indices of the sound sentences of these kinds."""
        return np.flatnonzero(among(self.kind, map(code, kinds)) & self.sound)

    def text_of_row(self, row: int) -> str:
        """Return one line of the piece."""
        return self.piece[self.line_start[row] : self.line_end[row]]

    def fields(self, index: int) -> list[str]:
        """Return the fields of one sentence as text."""
        return self.piece[self.start[index] + len("$GPRMC,") : self.end[index]].split(",")

    def span(self, chosen: Ints, field: int) -> tuple[Ints, Ints]:
        """Return where a field starts, and its length, which is 0 if there is no such field."""
        comma = self._first_comma[chosen] + field
        last = len(self._commas) - 1
        start = self._commas[np.minimum(comma, last)] + 1
        end = np.minimum(self._commas[np.minimum(comma + 1, last)], self.end[chosen])
        return start, np.where(field < self.field_count[chosen], end - start, 0)

    def characters(self, chosen: Ints, field: int, width: int) -> Ints:
        """Return the first `width` bytes of a field, padded with zeros."""
        start, length = self.span(chosen, field)
        return self._data[start[:, None] + np.arange(width)] * (np.arange(width) < length[:, None])

    def letter(self, chosen: Ints, field: int) -> Ints:
        """Return the first byte of a field, or 0."""
        return self.characters(chosen, field, 1)[:, 0]

    def number(self, chosen: Ints, field: int) -> tuple[Floats, Floats, Ints]:
        """Return a field's hundreds, its rest, and its count of digits before the point.

        The hundreds are NaN if the field is empty, and −1 if it is faulty.
        """
        start, length = self.span(chosen, field)
        start += len(bulk.PADDING)
        figures_read = bulk.figures(self._padded, start, start + np.minimum(length, bulk.WIDEST))
        unit = 10**figures_read.places
        hundreds, rest = np.divmod(figures_read.digits, 100 * unit)
        return (
            np.where(length == 0, np.nan, np.where(figures_read.sound, hundreds, -1)),
            rest / unit,
            figures_read.wholes,
        )

    def angle(self, chosen: Ints, field: int, letters: str) -> Floats:
        """Return degrees from ddmm.mm and the hemisphere after it, which is one of the `letters`; NaN unless sound."""
        degrees, minutes, digits = self.number(chosen, field)
        size = degrees + minutes / 60
        letter = self.letter(chosen, field + 1)
        _, letter_count = self.span(chosen, field + 1)
        limit = 90 if letters == "NS" else 180
        # Some programs round up to 60 minutes.
        sound = (degrees >= 0) & (minutes <= 60) & (digits > 1) & (digits < 6) & (size <= limit)
        sound &= among(letter, letters.encode()) & (letter_count == 1)
        return np.where(sound, np.where(letter == ord(letters[0]), size, -size), np.nan)

    def time_of_day(self, chosen: Ints, field: int) -> Floats:
        """Return the seconds since midnight from hhmmss: NaN if the field is empty, and −1 if it is faulty."""
        hundreds, seconds, figures = self.number(chosen, field)
        hours, minutes = np.divmod(hundreds, 100)
        # A leap second is the 60th, so the seconds may begin with a 6.
        faulty = (hundreds < 0) | (hours > 23) | (minutes > 59) | (seconds >= 70) | (figures != len("hhmmss"))
        return np.where(faulty & ~np.isnan(hundreds), -1, hours * 3600 + minutes * 60 + seconds)
