"""Standard output and standard error, whatever their encoding."""

import codecs
import io
import sys
import time
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from navplot._core.text import printable

_PATIENCE_S = 0.3
# Every stand-in for a mark of notation is one that navplot reads again.
_STAND_INS = {"′": "'", "″": '"', "°": "d", "“": '"', "”": '"', "—": "-", "–": "-", "×": "x", "±": "+-", "§": "S"}


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    char = error.object[error.start]
    plain = _STAND_INS.get(char) or unicodedata.normalize("NFKD", char).encode("ascii", "ignore").decode()
    return plain or char.encode("ascii", "backslashreplace").decode(), error.start + 1


def tolerate_any_encoding() -> None:
    codecs.register_error("navplot", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="navplot")


def carry_data() -> None:
    """A table that goes to a file or a program must keep every letter, so it is UTF-8."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="navplot")


def note(message: str) -> None:
    print(printable(message), file=sys.stderr)


def complain(message: str) -> None:
    note(f"navplot: {message}")


def warning_printer() -> Callable[..., None]:
    said = set()

    def show(message: Any, *_: Any, **__: Any) -> None:
        if str(message) not in said:
            said.add(str(message))
            note(f"warning: {message}")

    return show


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[float], None] | None]:
    """A function that takes the share done, if someone is watching standard error. A short wait shows no bar."""
    began, bars = time.monotonic(), list[Any]()

    def advance(share: float) -> None:
        if not bars and time.monotonic() - began >= _PATIENCE_S:
            from rich.console import Console
            from rich.progress import Progress

            bars.append(
                stack.enter_context(Progress(console=Console(stderr=True), transient=True, redirect_stdout=False))
            )
            bars[0].add_task(description, total=1)
        for bar in bars:
            bar.update(bar.task_ids[0], completed=share)

    with ExitStack() as stack:
        yield advance if sys.stderr.isatty() else None
