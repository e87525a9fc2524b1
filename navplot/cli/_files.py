"""The command line's files: telling them from other words, opening them for a request, and storing what it makes."""

import glob
import io
import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, TextIO

from navplot import app
from navplot._core.input_file import input_file_at
from navplot._core.text import printable
from navplot._core.writing import replacing
from navplot.cli import _console
from navplot.errors import InputError

if TYPE_CHECKING:
    from navplot.app import OutputFile

_STANDARD_STREAM = "-"
_LOOKS_LIKE_A_PATH = re.compile(
    r"""
    \.[A-Za-z][A-Za-z0-9]+$     # It ends in a suffix, like .gpx.
    | ^[.~]?[/\\]               # It starts from the root, the home or this folder.
    | ^[^ ]*[A-Za-z]{2}[/\\]    # It starts with a folder's name.
    """,
    re.VERBOSE,
)


def names_a_file(word: str) -> bool:
    """Return whether a word that could also be a position, a place or an angle is meant as a file.

    A file that exists comes before a place of its name. A word that only looks like a path counts too, unless it is
    a place like St.Malo, so that the error is that the file cannot be read.
    """
    if word == _STANDARD_STREAM:
        return True
    if os.path.exists(word) and not os.path.isdir(word):
        return True
    could_be_a_path = os.path.isdir(word) or (_LOOKS_LIKE_A_PATH.search(word) and "=" not in word)
    return bool(could_be_a_path) and not app.is_a_place(word)


def _input_file(path: str) -> app.InputFile:
    if path == _STANDARD_STREAM:
        return app.InputFile(path, lambda: nullcontext(sys.stdin.buffer), progress=_console.progress_bar)
    return input_file_at(path, _console.progress_bar)


def _word_or_file(declared: app.Declared, word: object) -> object:
    if not isinstance(word, str) or not word:
        return word
    if declared.takes is app.Takes.FILE or (declared.takes is app.Takes.FILE_OR_TEXT and names_a_file(word)):
        return _input_file(word)
    return word


def with_files(typed: Mapping[app.Declared, object]) -> dict[str, object]:
    """Return the typed values by their fields, with an `InputFile` in the place of each word that names a file."""
    values: dict[str, object] = {}
    for declared, value in typed.items():
        if isinstance(value, list):
            values[declared.field] = [_word_or_file(declared, word) for word in value]
        else:
            values[declared.field] = _word_or_file(declared, value)
    return values


def _is_same_file(source: app.InputFile, output: str) -> bool:
    """Return whether an output is that very input, whether by a link, by another spelling, or as standard input."""
    try:
        status = os.fstat(0) if source.name == _STANDARD_STREAM else os.stat(source.name)
        return os.path.isfile(output) and os.path.samestat(status, os.stat(output))
    except (OSError, ValueError):
        return False


def refuse_overwriting(use_case: app.UseCase, values: Mapping[str, object]) -> None:
    """Raise an `InputError` if any file that a command would write is one of its inputs."""
    inputs = []
    for value in values.values():
        items = value if isinstance(value, list) else [value]
        inputs += [item for item in items if isinstance(item, app.InputFile)]
    for declared in use_case.options:
        output = values.get(declared.field, declared.default)
        if declared.takes is not app.Takes.OUTPUT_NAME or not isinstance(output, str):
            continue
        if any(_is_same_file(source, output) for source in inputs):
            raise InputError(f"{printable(output)} is an input and is never overwritten; choose another name")


def store(file: "OutputFile") -> None:
    """Write a file of an answer to its path, and say so; or write it to standard output."""
    if file.name == _STANDARD_STREAM:
        file.copy_to(sys.stdout.buffer)
        return
    with replacing(file.name) as stream:
        file.copy_to(stream)
    if not file.is_in_report:
        _console.tell(f"Wrote {file.name}")


@contextmanager
def live_output(name: str) -> Iterator[TextIO]:
    """Yield the text stream of an output that is written as it is worked out: standard output, or a file."""
    if name == _STANDARD_STREAM:
        _console.keep_every_letter()
        yield sys.stdout
        return
    with replacing(name) as stream:
        text = io.TextIOWrapper(stream, "utf-8", "replace", newline="")
        try:
            yield text
        finally:
            text.detach()  # The stream beneath must stay open until it has replaced the file.


def expanded(words: Sequence[str]) -> list[str]:
    """Return the words as a Unix shell would pass them, with a pattern like *.gpx replaced by its files."""
    result = []
    for word in words:
        if word.startswith("~"):
            word = os.path.expanduser(word)
        matches = []
        if re.search(r"[*?[]", word) and not os.path.exists(word):
            matches = sorted(glob.glob(word, recursive=True))
        result += matches or [word]
    return result
