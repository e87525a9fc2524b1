"""An S after a figure may mean south, or be the end of a unit, as in 33d52m10S and 33degS. This tells which."""

import re
from collections.abc import Callable
from typing import TypeVar

from navplot._core.diagnostics import warn
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation._text import LONGEST_TEXT, tidy

_Value = TypeVar("_Value")
# The S ends the seconds that follow `minutes`, or else a `unit` that is written as a word.
_UNIT_AND_S = (
    r"(?i)(?<=[0-9]) ?(?:(?P<minutes>m|min) ?[0-9.,]+|(?P<unit>deg(?:ree)?|min(?:ute)?|sec(?:ond)?))(?P<s>s)(?!ec)"
)


def _reading(parse: Callable[[str], _Value], text: str) -> _Value | None:
    """Return what a text is parsed as, or None if it cannot be."""
    try:
        return parse(text)
    except InputError:
        return None


def _is_plainly_a_unit(match: re.Match[str], matches: list[re.Match[str]], plain: str) -> bool:
    """Return whether an S is followed by another letter, or is written the same way elsewhere in the text."""
    spellings = [other.group("unit", "s") for other in matches]
    return spellings.count(match.group("unit", "s")) > 1 or plain[match.end() :][:1].isalpha()


def _has_east_or_west_in_the_case_of(letter: str, plain: str) -> bool:
    if letter.isupper():
        return bool(re.search(r"(?<![A-Z])[EW]|[EW](?![A-Z])", plain))
    return bool(re.search(r"(?<![a-z])[ew]|[ew](?![a-z])", plain))


def _warn_of_seconds_or_south(text: str, reading: str) -> None:
    warn(f"the last letter of {quote(text)} may mean seconds or south, and is read as {reading}")


def unit_or_south(text: str, parse: Callable[[str], _Value]) -> _Value:
    """Return `parse(text)`, with a doubtful S read as south where its case, or the longitude beside it, says so.

    By itself `parse` takes such an S for the end of a unit.
    """
    if not isinstance(text, str) or len(text) > LONGEST_TEXT or not re.search(_UNIT_AND_S, text):
        return parse(text)
    plain = tidy(text, "angle")
    matches = list(re.finditer(_UNIT_AND_S, plain))
    for match in matches:
        if _is_plainly_a_unit(match, matches, plain):
            continue
        # A space before the S makes it a hemisphere.
        as_south = _reading(parse, f"{plain[: match.start('s')]} {plain[match.start('s') :]}")
        if as_south is None:
            continue
        unit = match["minutes"] or match["unit"]
        letter = match["s"]
        if letter == "S" and unit.islower():
            return as_south
        if len(unit) > len("deg"):  # A whole word in the plural.
            continue
        if _reading(parse, text) is None:
            if _has_east_or_west_in_the_case_of(letter, plain):
                return as_south
        elif match["minutes"] and letter == "s":
            _warn_of_seconds_or_south(text, "seconds; for south add S")
            return parse(text)
        elif match["minutes"]:
            _warn_of_seconds_or_south(text, "south; for north add N")
            return as_south
    return parse(text)
