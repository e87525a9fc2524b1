"""From bytes to text: the one place that tells an encoding."""

import codecs
import io
import itertools
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from navplot._core import limits
from navplot._core.diagnostics import record_use, spelled, warn
from navplot.errors import InputError
from navplot.formats._io import progress
from navplot.formats._io.signatures import refuse_known_bytes
from navplot.formats._io.source import head, size_of

# A file's text, in pieces that end with a line unless that is very long.
Text = Iterator[str]

_PIECE = 1 << 17
# The byte-order marks. That of UTF-32 begins like that of UTF-16, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# In bytes: how much of a file's start shows whether it is UTF-16, how much is decoded at a time, and how much decides
# between damaged UTF-8 and another encoding.
_UTF16_SAMPLE = 400
_CHUNK = 1 << 20
_UTF8_SAMPLE = 1 << 22
# A text has no more than one control character in so many.
_CHARACTERS_TO_AN_ODD_ONE = 50


def _marked(start: bytes) -> str | None:
    """Return the encoding that the start of a file shows by its mark or its zeros, or None."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero that pads each digit and Latin letter.
    sample = start[:_UTF16_SAMPLE]
    even = sample[::2].count(0)
    odd = sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def preview(stream: IO[bytes]) -> str:
    """Return the start of a file, well enough decoded to tell its format. A known binary format is refused."""
    start = head(stream)
    refuse_known_bytes(start)
    return start.decode(_marked(start) or "utf-8", "replace").lstrip("\ufeff")


def is_binary(start: bytes) -> bool:
    """Return whether over a fiftieth of a file's start is control codes. Zeros alone may be a logger's padding."""
    marked = _marked(start)
    text = start.decode(marked or "latin-1", "replace").replace("\0", "")
    odd = len(re.findall("[\x01-\x08\x0e-\x19]", text))
    if marked != "utf-8-sig":
        odd += text.count("\ufffd")
    allowed = len(text) / _CHARACTERS_TO_AN_ODD_ONE
    if marked or b"\0" not in start:
        allowed += 2  # So that a short text survives a stray byte.
    return not text or odd > allowed


def _is_utf8(stream: IO[bytes]) -> bool:
    """Return whether a whole stream is valid UTF-8."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        while chunk := stream.read(_CHUNK):
            unfinished_character, _ = decoder.getstate()
            if unfinished_character or not chunk.isascii():
                decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    finally:
        stream.seek(0)
    return True


def _stray_bytes(error: UnicodeError) -> tuple[str, int]:
    """Handle an error of decoding by reading those bytes as Windows-1252."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("navplot-stray", _stray_bytes)


def _encoding_of(stream: IO[bytes], given: str | None) -> tuple[str, str]:
    """Return a stream's encoding, and the handler for bytes that do not fit it. It warns if it has to guess."""
    start = head(stream)
    if is_binary(start):
        raise InputError("this is a binary file, not a route or a table; export it as GPX, RTZ or CSV")
    encoding = _marked(start) or given
    if encoding:
        return encoding, "strict"
    if _is_utf8(stream):
        return "utf-8", "strict"
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']((?:iso|windows|cp|koi|shift|euc|gb|big)[-\w]*)""", start, re.I)
    if declared:
        try:
            return codecs.lookup(declared[1].decode()).name, "strict"
        except LookupError:
            pass
    sample = head(stream, _UTF8_SAMPLE).decode("utf-8", "replace")
    # It is taken for UTF-8 if at least half of its unusual characters are valid.
    if sum(not char.isascii() for char in sample) >= 2 * sample.count("\ufffd"):
        warn("the file is UTF-8 but for some bytes, which were read as Windows-1252; check the names")
        return "utf-8", "navplot-stray"
    warn(f"the file is not UTF-8, so it was read as Windows-1252; if names look wrong, give {spelled('encoding')}")
    return "cp1252", "replace"


@contextmanager
def decoded(stream: IO[bytes], encoding: str | None, *, noisy: bool = False) -> Iterator[Text]:
    """Yield a stream as text, with its line ends untouched. A `noisy` one, off a serial line, may hold any byte."""
    size = size_of(stream)
    given = encoding and not _marked(head(stream))
    if given:
        record_use("encoding")
    if noisy:
        encoding = _marked(head(stream)) or encoding or "utf-8"
        errors = "navplot-stray"
    else:
        encoding, errors = _encoding_of(stream, encoding)
    text = io.TextIOWrapper(stream, encoding, errors, newline="")

    def pieces() -> Text:
        while piece := text.read(_PIECE):
            yield piece + text.readline(_PIECE)
            progress.report(stream.tell() / size)

    try:
        yield pieces()
    except UnicodeError:
        remedy = f"give another {spelled('encoding')}" if given else "it is damaged or cut off, so export it again"
        raise InputError(f"the file is not valid {encoding}; {remedy}") from None
    finally:
        text.detach()


def whole_lines(text: Text) -> Text:
    """Yield a text in pieces that all end with a line. A line too long for a table or a log is refused."""
    longest = limits.MOST_LINE_CHARACTERS
    rest = ""
    for piece in text:
        piece = rest + piece.replace("\0", "")
        if re.match(rf"[^\r\n]{{{longest}}}", piece):
            raise InputError(f"a line has {longest:,} characters or more; this is not a table or a log")
        # A last CR may be half of a line end.
        end = max(piece.rfind("\n"), piece.rfind("\r", 0, -1)) + 1
        piece, rest = piece[:end], piece[end:]
        if piece:
            yield piece
    if rest:
        yield rest


def split_lines(piece: str) -> list[str]:
    """Return the lines of a text with their ends. Unlike `str.splitlines`, it splits only at CR and LF."""
    return io.StringIO(piece, newline="").readlines()


def numbered_lines(text: Text) -> Iterator[tuple[int, str]]:
    """Return each line of a text, stripped, after its number."""
    lines = itertools.chain.from_iterable(map(split_lines, whole_lines(text)))
    return enumerate(map(str.strip, lines), 1)
