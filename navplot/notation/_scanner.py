"""The one scanner of angles: it splits a text into its figures, its sign and its words.

Modern notation and old logbooks spell angles differently, so each first brings its text into a plain form. Both then
scan it here.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

NUMBER = r"(?:[0-9]+(?:[.,][0-9]+|\.)?|\.[0-9]+)"
SCIENTIFIC_NUMBER = r"[0-9]+(?:[.,][0-9]+)?E[-+][0-9]{1,3}"


class WrittenAngle(NamedTuple):
    """An angle as it was written, before it is known to make sense."""

    # The degrees, minutes and seconds, as far as they are given, each with a point for its decimal mark.
    parts: tuple[str, ...]
    # "+", "-" or nothing.
    sign: str
    # Whatever is written in letters, such as the hemisphere.
    words: tuple[str, ...]
    # Whether the one number is marked as minutes, as in 150'.
    only_minutes: bool

    @property
    def letter(self) -> str:
        """The hemisphere of an angle in modern notation, or nothing."""
        return "".join(self.words)


def scan_angle(text: str) -> WrittenAngle:
    """Return the figures, the sign and the words in a text. Any other mark only parts one figure from the next."""
    parts = []
    words = []
    for number, word in re.findall(rf"({SCIENTIFIC_NUMBER}|{NUMBER})|([^\W\d_]+)", text):
        if number:
            parts.append(number.replace(",", "."))
        else:
            words.append(word)
    signed = re.match(r"(?:[NSEW] ?)?([-+])", text)
    sign = signed[1] if signed else ""
    only_minutes = len(parts) == 1 and "'" in text
    return WrittenAngle(tuple(parts), sign, tuple(words), only_minutes)


def sexagesimal(numbers: Sequence[float]) -> float:
    """Return degrees, minutes and seconds, as far as they are given, as decimal degrees."""
    whole, *smaller = numbers
    return whole + sum(number / 60**place for place, number in enumerate(smaller, 1))
