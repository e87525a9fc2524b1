"""A user's file as a front end hands it on: a name for messages, and a way to open it."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import IO, NamedTuple

# Hears the share of a file that has been read, from 0 to 1. None if nobody is watching.
ProgressListener = Callable[[float], None] | None
_Progress = Callable[[str], AbstractContextManager[ProgressListener]]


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
    progress: _Progress = _unwatched
    is_folder: bool = False
    # Gives the files that belong with it: all those in a folder, or those beside a file that differ only in the suffix.
    companions: "Callable[[], Iterable[InputFile]]" = tuple


def _files_within(folder: str) -> Iterator[InputFile]:
    """Yield the files in a folder and in all the folders within it. One that a link leads back to is not read again."""
    seen = set()
    for parent, folders, names in os.walk(folder, followlinks=True):
        if os.path.realpath(parent) in seen:
            folders.clear()
            continue
        seen.add(os.path.realpath(parent))
        folders.sort()
        yield from (input_file_at(os.path.join(parent, name)) for name in sorted(names))


def _files_beside(path: str) -> Iterator[InputFile]:
    """Yield the files in the same folder whose names differ from this one's only in the suffix."""
    folder, own_name = os.path.split(path)
    stem = os.path.splitext(own_name)[0].casefold()
    for name in sorted(os.listdir(folder or os.curdir)):
        if name != own_name and os.path.splitext(name)[0].casefold() == stem:
            yield input_file_at(os.path.join(folder, name))


def input_file_at(path: str, progress: _Progress = _unwatched) -> InputFile:
    """Return the file or the folder at a path."""
    is_file = os.path.isfile(path)
    is_folder = not is_file and os.path.isdir(path)
    companions = _files_within if is_folder else _files_beside
    return InputFile(path, lambda: open(path, "rb"), is_file, progress, is_folder, lambda: companions(path))
