"""From bytes to text: the one place that tells an encoding."""

import codecs
import io
import itertools
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, TextIO

from navplot._core import limits
from navplot._core.ledger import heed
from navplot._core.messages import warn
from navplot.errors import InputError
from navplot.formats._io.source import head

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_OTHER_KINDS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\xd0\xcf\x11\xe0": "an old or locked Office file; save it as xlsx or CSV",
}


def _marked(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero that pads each digit and Latin letter.
    even, odd = start[:400:2].count(0), start[1:400:2].count(0)
    if max(even, odd) > len(start[:400]) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def preview(stream: IO[bytes]) -> str:
    """The start of the file, well enough decoded to tell its format."""
    start = head(stream)
    for magic, kind in _OTHER_KINDS.items():
        if start.startswith(magic):
            raise InputError(f"navplot cannot read this kind of file: it is {kind}")
    return start.decode(_marked(start) or "utf-8", "replace").lstrip("\ufeff")


def _is_utf8(stream: IO[bytes]) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        while chunk := stream.read(1 << 20):
            decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    finally:
        stream.seek(0)
    return True


def _stray_bytes(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("navplot-stray", _stray_bytes)


def _encoding_of(stream: IO[bytes], given: str | None) -> tuple[str, str]:
    """The encoding, and what to do with bytes that do not fit it."""
    start = head(stream)
    if encoding := _marked(start) or given:
        return encoding, "strict"
    if _is_utf8(stream):
        return "utf-8", "strict"
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']((?:iso|windows|cp|koi|shift|euc|gb|big)[-\w]*)""", start, re.I)
    if declared:
        try:
            return codecs.lookup(declared[1].decode()).name, "strict"
        except LookupError:
            pass
    sample = head(stream, 1 << 22).decode("utf-8", "replace")
    if len(re.findall("[\0-\x08\x0e-\x19]", sample)) > 2 + len(sample) / 50:
        raise InputError("this is a binary file, not a route or a table")
    if sum(not char.isascii() for char in sample) >= 2 * sample.count("\ufffd"):
        warn("the file is UTF-8 but for some bytes, which were read as Windows-1252; check the names")
        return "utf-8", "navplot-stray"
    warn("the file is not UTF-8, so it was read as Windows-1252; if names look wrong, give --encoding")
    return "cp1252", "strict"


@contextmanager
def decoded(stream: IO[bytes], encoding: str | None, *, noisy: bool = False) -> Iterator[TextIO]:
    """The stream as text with its line ends untouched. A `noisy` one, off a serial line, may hold any byte."""
    heed("encoding", when=encoding and not _marked(head(stream)))
    if noisy:
        encoding, errors = _marked(head(stream)) or encoding or "utf-8", "navplot-stray"
    else:
        encoding, errors = _encoding_of(stream, encoding)
    text = io.TextIOWrapper(stream, encoding, errors, newline="")
    try:
        yield text
    except UnicodeError:
        raise InputError(f"the file is not valid {encoding}: it is cut off or binary, or needs --encoding") from None
    finally:
        text.detach()


def lines_of(text: TextIO) -> Iterator[str]:
    """The lines, refusing one so long that the file cannot be a table or a log."""
    longest = limits.MOST_LINE_CHARACTERS

    def blocks() -> Iterator[list[str]]:
        while block := text.read(1 << 16):
            lines = io.StringIO(block + text.readline(longest), newline="").readlines()
            if len(lines[-1]) >= longest:
                raise InputError(f"a line has {longest:,} characters or more; this is not a table or a log")
            yield lines

    return itertools.chain.from_iterable(blocks())
