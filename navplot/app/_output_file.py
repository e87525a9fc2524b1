"""A file that a use case has made, for the front end to store or to send."""

import shutil
import tempfile
import weakref
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO

from navplot._core.writing import cannot_be_written

# Any chart or route fits in this. A track of a million positions does not, and goes to a nameless temporary file.
_MOST_BYTES_IN_MEMORY = 16 * 1024 * 1024


class _NamedBuffer(tempfile.SpooledTemporaryFile[bytes]):
    """A stream that carries the name of the file to be, from which writers take its format and its title."""

    def __init__(self, name: str) -> None:
        super().__init__(_MOST_BYTES_IN_MEMORY)
        self._file_name = name

    @property
    def name(self) -> str:
        return self._file_name

    def writelines(self, pieces: Iterable[bytes]) -> None:  # type: ignore[override]
        """Write each piece in turn. The base class may hold them all in memory before it turns to its file."""
        for piece in pieces:
            self.write(piece)


class OutputFile:
    """The bytes of a file, under the `name` that the user asked for. The name "-" is standard output.

    `is_in_report` says that the report itself tells of the file, so that a front end need not.
    """

    def __init__(self, name: str, *, is_in_report: bool = False) -> None:
        self.name = name
        self.is_in_report = is_in_report
        self._buffer = _NamedBuffer(name)
        weakref.finalize(self, self._buffer.close)

    @contextmanager
    def filling(self) -> Iterator[IO[bytes]]:
        """Yield the stream to which the content is written."""
        try:
            yield self._buffer
        except OSError as error:
            raise cannot_be_written(self.name, error) from None

    @property
    def content(self) -> bytes:
        """The whole file."""
        self._buffer.seek(0)
        return self._buffer.read()

    def copy_to(self, stream: IO[bytes]) -> None:
        """Write the whole file to a stream, a piece at a time."""
        self._buffer.seek(0)
        shutil.copyfileobj(self._buffer, stream)
