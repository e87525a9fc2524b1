"""The classes of `navplot.errors`. They stand here so that the core can raise them."""


class NavplotError(Exception):
    """The base of every error that navplot raises."""


class InputError(NavplotError, ValueError):
    """A value or a file is impossible, unreadable or ambiguous. Exit status 2."""


class NoAnswerError(NavplotError):
    """The question is well put, but has no answer, or endless ones. Exit status 1."""


class NavplotWarning(UserWarning):
    """The result stands, but something was assumed, skipped or looks unsafe."""


for _class in (NavplotError, InputError, NoAnswerError, NavplotWarning):
    _class.__module__ = "navplot.errors"  # The name that a traceback shows is the one to import.
