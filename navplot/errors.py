"""What navplot raises, and what it warns with."""

from navplot._core.exceptions import InputError, NavplotError, NavplotWarning, NoAnswerError

__all__ = ["InputError", "NavplotError", "NavplotWarning", "NoAnswerError"]
