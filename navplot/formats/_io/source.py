"""Opening a user's file, and unpacking it, within the size limit."""

import gzip
import io
import os
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any, TypeAlias

from navplot._core import limits
from navplot._core.input_file import InputFile
from navplot._core.messages import located, quote
from navplot._core.text import printable
from navplot.errors import InputError

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | InputFile

_CHUNK = 1 << 20
_GZIP_MARK = b"\x1f\x8b"
_ENCRYPTED = 1  # The first of a ZIP member's flags.
_DAMAGED_ARCHIVE = "the archive is damaged or cut off; unpack or copy it again"
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError)


def name_of(source: Source) -> str:
    """Return what a message calls a source."""
    if isinstance(source, InputFile):
        source = source.name
    if not isinstance(source, str | os.PathLike):
        return "the data"
    if source == "-":
        return "standard input"
    return printable(os.fspath(source))


def _too_large() -> InputError:
    return InputError(f"it holds more than {limits.MOST_FILE_BYTES >> 20} MB, counted after unpacking; split it")


def _unreadable(error: Exception) -> InputError:
    return InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}; check the path")


def _spooled(stream: Any, stack: ExitStack, limited: bool) -> IO[bytes]:
    """Return a copy of a stream that can be read twice: once to tell the format, and once in earnest."""
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    while chunk := stream.read(_CHUNK):
        copy.write(chunk.encode() if isinstance(chunk, str) else chunk)
        if limited and copy.tell() > limits.MOST_FILE_BYTES:
            raise _too_large()
    copy.seek(0)
    return copy


def head(stream: IO[bytes], size: int = 1 << 16) -> bytes:
    """Return the first bytes of a stream, and leave it at its start."""
    stream.seek(0)
    start = stream.read(size)
    stream.seek(0)
    return start


def size_of(stream: IO[bytes]) -> int:
    """Return the bytes in a stream, and leave it at its start."""
    size = stream.seek(0, os.SEEK_END)
    stream.seek(0)
    return size


def _rewindable(source: Source, stack: ExitStack, limited: bool) -> IO[bytes]:
    """Return the source as a stream that can be read twice, which is a copy unless it is a plain file."""
    if isinstance(source, bytes):
        return io.BytesIO(source)
    if isinstance(source, InputFile):
        stream = stack.enter_context(source.open())
        can_rewind = source.can_rewind
    elif source == "-":
        standard_input: Any = sys.stdin  # A notebook's has no bytes beneath its text.
        stream = getattr(standard_input, "buffer", standard_input)
        can_rewind = False
    elif isinstance(source, str | os.PathLike):
        stream = stack.enter_context(open(source, "rb"))  # noqa: SIM115
        can_rewind = os.path.isfile(source)
    elif hasattr(source, "read"):
        stream = source
        can_rewind = False
    else:
        raise InputError(f"{quote(source)} is not a file; give a path, bytes or a binary stream")
    if can_rewind:
        return stream
    return _spooled(stream, stack, limited)


@contextmanager
def opened(source: Source, *, limited: bool = True) -> Iterator[IO[bytes]]:
    """Yield a source as a seekable stream, unpacked if it is gzip. Any error inside names it.

    Unless it is `limited`, a plain file may be of any size.
    """
    with located(name_of(source)), ExitStack() as stack:
        try:
            stream = _rewindable(source, stack, limited)
            if head(stream, 2) == _GZIP_MARK:
                stream = _spooled(gzip.GzipFile(fileobj=stream), stack, True)
        except _DAMAGE:
            raise InputError("the packed file is damaged or cut off; copy it again") from None
        except (OSError, ValueError) as error:
            if isinstance(error, InputError):
                raise
            raise _unreadable(error) from None
        if limited and size_of(stream) > limits.MOST_FILE_BYTES:
            raise _too_large()
        if not size_of(stream):
            raise InputError("the file is empty")
        yield stream


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception:  # Each of the decompressors has errors of its own.
        raise InputError(_DAMAGED_ARCHIVE) from None


def open_archive(stream: IO[bytes], *, limited: bool = True) -> zipfile.ZipFile | None:
    """Return a stream as a ZIP archive, or None if it is not one. Unless it is `limited`, it may be of any size."""
    if not head(stream, 4).startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return None
    with _unpacking():
        archive = zipfile.ZipFile(stream)
    # zipfile never reads past a member's stated size, so the statement can be trusted.
    if limited and sum(member.file_size for member in archive.infolist()) > limits.MOST_FILE_BYTES:
        raise _too_large()
    return archive


def _refuse_if_locked(member: zipfile.ZipInfo) -> None:
    if member.flag_bits & _ENCRYPTED:
        raise InputError("the archive needs a password; unpack it first")


@contextmanager
def unpacked_as_read(archive: zipfile.ZipFile, name: str) -> Iterator[IO[bytes]]:
    """Yield a member of an archive as a stream that is unpacked only as far as it is read."""
    _refuse_if_locked(archive.getinfo(name))
    with _unpacking():
        member = archive.open(name)
    try:
        with member:
            yield member
    except _DAMAGE:
        raise InputError(_DAMAGED_ARCHIVE) from None


def start_of(file: InputFile, size: int) -> bytes:
    """Return the first bytes of a file. Unlike `opened`, this never unpacks or copies the rest of it."""
    if file.can_rewind:
        with opened(file) as stream:
            return stream.read(size)
    with located(name_of(file)):
        try:
            with file.open() as stream:
                return stream.read(size)
        except OSError as error:
            raise _unreadable(error) from None


@contextmanager
def member_of(archive: zipfile.ZipFile, name: str) -> Iterator[IO[bytes]]:
    """Yield a member of an archive as a seekable stream. Any error inside names it."""
    with ExitStack() as stack, located(printable(name)):
        _refuse_if_locked(archive.getinfo(name))
        with _unpacking():
            stream = _spooled(stack.enter_context(archive.open(name)), stack, True)
        yield stream
