"""Standard output and standard error, whatever their encoding."""

import codecs
import io
import sys
import time
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from navplot import app
from navplot._core.input_file import ProgressListener
from navplot._core.text import printable
from navplot.reports import Report

if TYPE_CHECKING:
    from rich.progress import Progress

# A wait shorter than this is not noticed, and a bar would only flicker.
_PATIENCE_S = 0.3
# For a terminal that lacks these marks. Every stand-in for a mark of notation is one that navplot reads again.
_STAND_INS = {"′": "'", "″": '"', "°": "d", "“": '"', "”": '"', "—": "-", "–": "-", "×": "x", "±": "+-", "§": "S"}
_PREFIXES = {app.Kind.WARNING: "warning: ", app.Kind.NO_EFFECT: "warning: ", app.Kind.PROBLEM: "navplot: "}


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    """Return what to write for a character that the encoding lacks: its stand-in, its bare letter, or its escape."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    without_accent = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    escape = character.encode("ascii", "backslashreplace").decode()
    return _STAND_INS.get(character) or without_accent or escape, error.start + 1


def tolerate_any_encoding() -> None:
    """Make both streams write stand-ins for the characters that their encodings lack."""
    codecs.register_error("navplot", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="navplot")


def keep_every_letter() -> None:
    """Make standard output UTF-8 if it goes to a file or a program, since a table of data must lose nothing."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="navplot")


def show_report(report: Report, format: str) -> None:
    """Print a result on standard output."""
    if format == "csv":
        keep_every_letter()
    report.write(sys.stdout, format=format)


def tell(message: str) -> None:
    """Print one line on standard error."""
    print(printable(message), file=sys.stderr)


def complain(message: str) -> None:
    """Print an error."""
    show(app.Note(app.Kind.PROBLEM, message))


def show(note: app.Note) -> None:
    """Print a note on standard error, with the word that marks its kind."""
    tell(_PREFIXES.get(note.kind, "") + note.text)


def comes_last(note: app.Note) -> bool:
    """Return whether a note is shown after the result, where a long table cannot scroll it out of sight."""
    return note.kind is app.Kind.NO_EFFECT


def show_unless_it_comes_last(note: app.Note) -> None:
    """Print a note as soon as it comes up, unless it is kept for the end."""
    if not comes_last(note):
        show(note)


def warning_printer() -> Callable[..., None]:
    """Return a stand-in for `warnings.showwarning` that prints each warning once, without its place in the code."""
    shown = set()

    def show_warning(message: Warning | str, *_place: object, **_more: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            show(app.Note(app.Kind.WARNING, str(message)))

    return show_warning


class _PatientBar:
    """A progress bar that appears only once the work has taken long enough to be noticed."""

    def __init__(self, task: str) -> None:
        self._task = task
        self._began = time.monotonic()
        self._bar: Progress | None = None

    def advance(self, share: float) -> None:
        if self._bar is None:
            if time.monotonic() - self._began < _PATIENCE_S:
                return
            self._bar = self._started()
        self._bar.update(self._bar.task_ids[0], completed=share)

    def _started(self) -> "Progress":
        from rich.console import Console
        from rich.progress import Progress

        bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
        bar.start()
        bar.add_task(self._task, total=1)
        return bar

    def remove(self) -> None:
        if self._bar is not None:
            self._bar.stop()


@contextmanager
def progress_bar(task: str) -> Iterator[ProgressListener]:
    """Yield a function that takes the share of a task that is done, or None if nobody is watching standard error."""
    if not sys.stderr.isatty():
        yield None
        return
    bar = _PatientBar(task)
    try:
        yield bar.advance
    finally:
        bar.remove()
