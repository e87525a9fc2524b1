"""Writing to a stream, or to a file in such a way that a failure leaves the old one whole."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TypeAlias

from navplot._core.exceptions import InputError
from navplot._core.messages import quote
from navplot._core.text import printable

# Where something is written: a path, or an open binary stream.
Target: TypeAlias = str | os.PathLike[str] | IO[bytes]


def file_name_of(target: Target) -> str | None:
    """Return the path of a target, or the name that a stream carries. A stream in memory has none."""
    if isinstance(target, str | os.PathLike):
        return os.fspath(target)
    name = getattr(target, "name", None)
    # Standard output calls itself <stdout>, and on a command line it is called -.
    if isinstance(name, str) and name != "-" and not name.startswith("<"):
        return name
    return None


@contextmanager
def writing_to(target: Target) -> Iterator[IO[bytes]]:
    """Yield a binary stream for a target. The caller's own stream is left open; a path is written by `replacing`."""
    if isinstance(target, str | os.PathLike):
        with replacing(target) as stream:
            yield stream
        return
    try:
        target.write(b"")
    except (AttributeError, TypeError, ValueError):
        raise InputError(f"{quote(target)} cannot be written to; give a path, or an open binary stream") from None
    yield target


def cannot_be_written(path: str | os.PathLike[str], error: OSError) -> InputError:
    """Return the error that tells a user why a file could not be written."""
    cause = error.strerror or str(error)
    if isinstance(error, FileNotFoundError):
        cause = "its folder does not exist"
    return InputError(f"{printable(os.fspath(path))} cannot be written: {cause}; choose another place")


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """Yield a stream whose content takes the place of the file at `path`, once it is complete."""
    is_device_or_pipe = os.path.exists(path) and not os.path.isfile(path)
    try:
        if is_device_or_pipe:
            with open(path, "wb") as stream:
                yield stream
        else:
            # Through a link, it is the file linked to that is replaced.
            with _temporary_beside(Path(os.path.realpath(path))) as stream:
                yield stream
    except BrokenPipeError:  # The reader has all that it wants, which is no fault of the file.
        raise
    except OSError as error:
        raise cannot_be_written(path, error) from None


@contextmanager
def _temporary_beside(path: Path) -> Iterator[IO[bytes]]:
    """Yield a new file in the folder of `path`, and rename it to `path` if the block ends without an error."""
    temporary = path.with_name(f".navplot-{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if path.exists():
            shutil.copymode(path, temporary)
        os.replace(temporary, path)
    finally:
        temporary.unlink(missing_ok=True)
