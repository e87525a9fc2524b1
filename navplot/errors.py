"""What navplot raises, and what it warns with."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

__all__ = ["InputError", "NavplotError", "NavplotWarning", "NoAnswerError"]


class NavplotError(Exception):
    """The base of every error that navplot raises."""


class InputError(NavplotError, ValueError):
    """A value or a file is impossible, unreadable or ambiguous. Exit status 2."""


class NoAnswerError(NavplotError):
    """The question is well put, but has no answer, or endless ones. Exit status 1."""


class NavplotWarning(UserWarning):
    """The result stands, but something was assumed, skipped or looks unsafe."""


def _warn(message: str) -> None:
    warnings.warn(message, NavplotWarning, stacklevel=3)


def _quote(value: object) -> str:
    """A user's value for a message: on one line, and short even if it is a whole file."""
    text = str(value)
    text = text if len(text) <= 60 else text[:57] + "..."
    return "“" + "".join(char if char.isprintable() else repr(char)[1:-1] for char in text) + "”"


def _choose(value: str, choices: Iterable[str], what: str) -> str:
    """The choice that `value` names, in any letter case."""
    choices = list(choices)
    key = str(value).strip().lower().replace("_", "-")
    for choice in choices:
        if choice.lower() == key:
            return choice
    raise InputError(f"{_quote(value)} is not a known {what}; choose from {', '.join(choices)}")


@contextmanager
def _located(place: str) -> Iterator[None]:
    """Put the file, line or option in front of any navplot error raised inside."""
    try:
        yield
    except NavplotError as error:
        error.args = (f"{place}: {error}",)
        raise
