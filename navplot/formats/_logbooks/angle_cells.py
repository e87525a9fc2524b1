"""An angle as one cell has it. What its figures mean, and its sign, only its whole column can tell."""

import math
import re
from dataclasses import dataclass

from navplot import notation
from navplot._core.diagnostics import record_use, spelled
from navplot.errors import InputError
from navplot.formats._logbooks import words
from navplot.formats._logbooks.conventions import NeedsOptionError

# Words beside an angle that say nothing of its hemisphere.
_MARKS = r"d|deg\w*|m|min\w*|sec\w*|obs\w*|by|about"
_DEGREES_MINUTES_SECONDS = 3


@dataclass
class Written:
    """An angle's `numbers` and its `letter`. Either may be lacking."""

    numbers: list[str]
    letter: str = ""
    negative: bool = False

    @property
    def fraction(self) -> str:
        """Return what follows the point, if the angle is one number."""
        if len(self.numbers) != 1:
            return ""
        return self.numbers[0].partition(".")[2]

    def size(self, *, dotted: bool = False) -> float:
        """Return the degrees, or NaN if there are no figures or they make no angle. If `dotted`, 11.43 is 11°43′."""
        numbers = self.numbers
        if dotted and self.fraction:
            numbers = [numbers[0].partition(".")[0], f"{self.fraction[:2]}.{self.fraction[2:]}"]
        values = list(map(float, numbers))
        if not values or any(value > 60 for value in values[1:]) or any(value % 1 for value in values[:-1]):
            return math.nan
        return sum(value / 60**place for place, value in enumerate(values))


def _plain_spelling(text: str) -> str:
    """Return an old or a spreadsheet's spelling of an angle in the form that the scanner takes."""
    plain = notation.without_fractions(notation.tidy(text, "angle"))
    if re.fullmatch(r"(?i)-?[0-9.]+e[-+][0-9]{1,2}", plain):
        plain = f"{notation.parse_number(plain):.10f}".rstrip("0").rstrip(".")
    # A spreadsheet may show a negative number as (12.5) or 12.5-.
    plain = re.sub(r"^\(([0-9]+[.,][0-9]+)\)$|^([0-9]+[.,][0-9]+)-$", r"-\1\2", plain)
    # The prime meridian, as in "W of Paris", is read elsewhere.
    plain = re.sub(r"(?i) (of|from) .*", "", plain)
    # .18 is 0.18, 30'.5 is 30.5', 12,5 is 12.5, and 12.30.15 has three parts.
    plain = re.sub(r"^([^0-9]*[- ]|)[.,](?=[0-9])", r"\g<1>0.", plain)
    plain = re.sub(r"(?<=[0-9])([°'])\.([0-9])", r".\2\1", plain)
    plain = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", plain)
    plain = re.sub(r"\b([0-9]+)\.([0-9]+)\.([0-9]+)", r"\1 \2 \3", plain)
    # Any other point only ends an abbreviation.
    plain = re.sub(r"(?<![0-9])\.|\.(?![0-9])", " ", plain)
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).lower()


def written_in(text: str, role: str) -> Written:
    """Return the angle in a cell of a `role` like "lat". It raises `InputError` for words that are no hemisphere."""
    if not text:
        return Written([])
    angle = notation.scan_angle(_plain_spelling(text))
    said = [word for word in words.words_of(" ".join(angle.words)).split() if not re.fullmatch(_MARKS, word)]
    letters = {words.hemisphere_of(word) or "?" for word in said}
    numbers = list(angle.parts)
    if len(letters) > 1 or not letters <= set(words.LETTERS[role]) or len(numbers) > _DEGREES_MINUTES_SECONDS:
        raise InputError("it is not an angle")
    if len(numbers) == 1:
        run_together = re.fullmatch(r"([0-9]{2,3})([0-5][0-9](?:\.[0-9]+)?)", numbers[0])
        if run_together:
            numbers = list(run_together.groups())
    return Written(numbers, "".join(letters), angle.sign == "-")


def sign_of(letter: str, language: str | None) -> int:
    """Return −1 for a letter that is south or west in that language, and 1 for any other or for none."""
    if letter != "O":
        return -1 if letter in ("S", "W") else 1
    if language in (None, "english"):
        raise NeedsOptionError(
            f"“O” is east in Dutch and German, and west in French and Spanish; give {spelled('language')}"
        )
    record_use("language")
    return 1 if language in ("dutch", "german") else -1
