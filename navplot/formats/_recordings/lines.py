"""Some lines of a log, which the listeners for its kinds of message take in turn."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np

from navplot._core.arrays import Bools, Ints
from navplot.formats._io.decoding import Text, whole_lines


class Lines(NamedTuple):
    """A `text` whose lines are parted by LF, and their `numbers` in the file.

    Only a file's last line may lack its line end, and is then perhaps cut off.
    """

    text: str
    numbers: Ints

    def split(self) -> list[str]:
        """Return the text of each line."""
        return self.text.split("\n")[: len(self.numbers)]

    def without(self, taken: Bools) -> "Lines":
        """Return the lines that are not taken."""
        if not taken.any():
            return self
        if taken.all():
            return Lines("", self.numbers[:0])
        text = "\n".join(itertools.compress(self.split(), (~taken).tolist()))
        if taken[-1] or self.text.endswith("\n"):
            text += "\n"
        return Lines(text, self.numbers[~taken])

    def none_taken(self) -> Bools:
        """Return a mask with False for every line."""
        return np.zeros(len(self.numbers), bool)


class Listener(Protocol):
    """Reads one kind of message in a log."""

    def hear(self, lines: Lines) -> Bools:
        """Read the lines of its own kind, and return which those are."""


def pieces_of(text: Text) -> Iterator[Lines]:
    """Yield the lines of a text, some thousands at a time."""
    first = 1
    for piece in whole_lines(text):
        if "\r" in piece:
            piece = piece.replace("\r\n", "\n").replace("\r", "\n")
        if not piece.isascii():
            piece = piece.replace("\xa0", " ")  # Text that was copied from a page may have these for spaces.
        count = piece.removesuffix("\n").count("\n") + 1
        yield Lines(piece, np.arange(first, first + count))
        first += count
