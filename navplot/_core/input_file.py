"""A user's file as a front end hands it on: a name for messages, and a way to open it."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import IO, NamedTuple

# Hears the share of a file that has been read, from 0 to 1. None if nobody is watching.
ProgressListener = Callable[[float], None] | None


def _unwatched(task: str) -> AbstractContextManager[ProgressListener]:
    return nullcontext()


class InputFile(NamedTuple):
    """A file that is opened only when it is read, so that a long list of them holds none open."""

    # As the user gave it. It is never used as a path. "-" is standard input.
    name: str
    open: Callable[[], AbstractContextManager[IO[bytes]]]
    # Whether the stream can be read again from its start. If not, the reader makes a copy that can.
    can_rewind: bool = False
    # Takes the name of a task, like "Reading", and shows its progress for as long as the context lasts.
    progress: Callable[[str], AbstractContextManager[ProgressListener]] = _unwatched
