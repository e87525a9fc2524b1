"""Wording errors and warnings."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from navplot._core.exceptions import InputError, NavplotError

# Enough to recognise a value by, while the message still fits a line or two.
_LONGEST_QUOTATION = 60
_ELLIPSIS = "..."


def _visible(character: str) -> str:
    """Return a character as it is, or as its escape, like \\n, if it would not show."""
    if character.isprintable():
        return character
    return repr(character)[1:-1]


def quote(value: object) -> str:
    """Return a user's value in quotation marks: on one line, and short even if it is a whole file."""
    text = str(value)
    if len(text) > _LONGEST_QUOTATION:
        text = text[: _LONGEST_QUOTATION - len(_ELLIPSIS)] + _ELLIPSIS
    return "“" + "".join(map(_visible, text)) + "”"


def choose(value: str, choices: Iterable[str], what: str) -> str:
    """Return the choice that `value` names in any letter case, or raise an `InputError` that lists them.

    `what` says what is being chosen, like "format".
    """
    choices = list(choices)
    key = str(value).strip().lower().replace("_", "-")
    for choice in choices:
        if choice.lower() == key:
            return choice
    raise InputError(f"{quote(value)} is not a known {what}; choose from {', '.join(choices)}")


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put the file, line or option in front of any navplot error raised inside."""
    try:
        yield
    except NavplotError as error:
        error.args = (f"{place}: {error}",)
        raise


def counted(first: str, count: int) -> str:
    """Return the first of several things and how many follow, like `leg 2 and 3 more`, to keep a warning short."""
    if count == 1:
        return first
    return f"{first} and {count - 1:,} more"


def first_few(names: Sequence[str], most: int) -> str:
    """Return names with commas between. Those beyond `most` are only counted, like `a, b and 7 more`."""
    text = ", ".join(names[:most])
    if len(names) > most:
        text += f" and {len(names) - most} more"
    return text


def plural(count: int, noun: str) -> str:
    """Return a count with its noun, like `1 page` or `3 pages`."""
    if count == 1:
        return f"1 {noun}"
    return f"{count} {noun}s"
