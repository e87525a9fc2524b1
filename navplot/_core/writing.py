"""Writing a file so that a failure leaves the old one whole."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from navplot._core.exceptions import InputError
from navplot._core.text import printable


def refuse_overwriting(output: str | os.PathLike[str], inputs: Iterable[object]) -> None:
    """Links and other spellings of the path count as the same file."""
    for source in inputs:
        if not isinstance(source, str | os.PathLike) or not os.path.isfile(output):
            continue
        try:
            same = os.path.samestat(os.fstat(0) if source == "-" else os.stat(source), os.stat(output))
        except (OSError, ValueError):
            continue
        if same:
            raise InputError(
                f"{printable(os.fspath(output))} is an input and is never overwritten; choose another name"
            )


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A temporary file beside `path`, which takes its place once it is complete."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # A device or a pipe cannot be replaced.
            with open(path, "wb") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        temporary = target.with_name(f".navplot-{os.urandom(6).hex()}.tmp")
        try:
            with open(temporary, "xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
            os.replace(temporary, target)
        finally:
            temporary.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = "its folder does not exist" if isinstance(error, FileNotFoundError) else error.strerror or error
        raise InputError(f"{printable(os.fspath(path))} cannot be written: {cause}; choose another place") from None
