"""Wording errors and warnings."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from navplot._core.exceptions import InputError, NavplotError, NavplotWarning


def warn(message: str) -> None:
    """Give a `NavplotWarning`."""
    warnings.warn(message, NavplotWarning, stacklevel=3)


def quote(value: object) -> str:
    """A user's value for a message: on one line, and short even if it is a whole file."""
    text = str(value)
    text = text if len(text) <= 60 else text[:57] + "..."
    return "“" + "".join(char if char.isprintable() else repr(char)[1:-1] for char in text) + "”"


def choose(value: str, choices: Iterable[str], what: str) -> str:
    """The choice that `value` names, in any letter case."""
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
    """Names the first of several, so that warnings of one kind take one line: `leg 2 and 3 more`."""
    return first if count == 1 else f"{first} and {count - 1:,} more"
