"""The one channel for all that a call has to say beside its result.

Code anywhere reports through the functions at the foot of this file. Where a report goes depends on the caller:

* In a plain library call, a warning is raised as a `NavplotWarning`, and the rest is dropped.
* Inside `collecting`, everything goes to that call's own `Diagnostics`. The collector is held in a context
  variable, so calls in other threads neither see it nor add to it.

A file reader fills a `Diagnostics` of its own, since only its caller knows which of the file's routes matter.
"""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TYPE_CHECKING

from navplot._core.exceptions import NavplotWarning

if TYPE_CHECKING:
    from navplot._core.arrays import Ints


class Kind(StrEnum):
    """What a note is about."""

    # The result stands, but something was assumed, skipped or looks unsafe.
    WARNING = "warning"
    # An option was given and changed nothing.
    NO_EFFECT = "no effect"
    # Something that the user should see and need not act on, such as which place a name was taken for.
    REMARK = "remark"
    # Content that is normal for its format and of no use to navplot, such as the wind sentences of a log.
    PASSED_OVER = "passed over"
    # A part of the question that has no answer, such as one row of a table.
    PROBLEM = "problem"


@dataclass(frozen=True)
class Note:
    """One message for the user."""

    kind: Kind
    text: str


@dataclass
class _Occurrences:
    """How often a counted note has come up, and the first place. A `line` of 0 is not known."""

    count: int
    line: int
    detail: str


def _in_backquotes(parameter: str) -> str:
    return f"`{parameter}`"


def _inflected(template: str, count: int) -> str:
    """Return a template like `# fix(es) was|were skipped` as "1 fix was skipped" or "3 fixes were skipped"."""
    if count == 1:
        text = re.sub(r"\(e?s\)", "", template)
        text = re.sub(r"(\w+)\|\w+", r"\1", text)
    else:
        text = re.sub(r"\((e?s)\)", r"\1", template)
        text = re.sub(r"\w+\|(\w+)", r"\1", text)
    return text.replace("#", f"{count:,}")


def _counted_text(template: str, occurrences: _Occurrences) -> str:
    """Return a counted note as one line, with its first place between the cause and the remedy."""
    text, _, remedy = _inflected(template, occurrences.count).partition("; ")
    place = occurrences.detail
    if occurrences.line:
        place = f"at line {occurrences.line} {place}".rstrip()
    if place and occurrences.count > 1:
        text += f", the first {place}"
    elif place:
        text += f", {place}"
    if remedy:
        text += f"; {remedy}"
    return text


class Diagnostics:
    """The notes of one call or one file, in the order in which they first came up, and none twice.

    `listener` hears each uncounted note at once. `spelling` turns a parameter's name into the name that the user
    knows it by, such as a flag of the command line.
    """

    def __init__(
        self, listener: Callable[[Note], None] | None = None, spelling: Callable[[str], str] = _in_backquotes
    ) -> None:
        self._listener = listener
        self.spelling = spelling
        # The text of a counted note is a template. An uncounted note has no occurrences.
        self._notes: dict[Note, _Occurrences | None] = {}
        # The parameters that some step of the work depended on.
        self.used: set[str] = set()
        # The parameters that some step was given and had no use for, each with that step's reason.
        self.unused: dict[str, str] = {}
        # What navplot chose by itself, like {"variation_model": ["WMM2025"]}.
        self.choices: dict[str, list[str]] = {}
        # The same for a file that is made beside the result, such as the model of the rose on its chart.
        self.choices_in_files: dict[str, list[str]] = {}

    def add(self, kind: Kind, text: str) -> None:
        """Take a note, unless the same one is there already."""
        note = Note(kind, text)
        if note in self._notes:
            return
        self._notes[note] = None
        if self._listener:
            self._listener(note)

    def warn(self, text: str) -> None:
        """Take a warning that needs no count."""
        self.add(Kind.WARNING, text)

    def pass_over(self, text: str) -> None:
        """Note content that is normal for its format and was not used. It is no warning."""
        self.add(Kind.PASSED_OVER, text)

    def count(self, template: str, line: int = 0, count: int = 1, *, detail: str = "", quiet: bool = False) -> None:
        """Add to a note that may come up many times, and is given once with its count and its first line.

        The template is written like `# void fix(es) was|were skipped`. A user's own text goes into the `detail`.
        A `quiet` note is of content that was passed over, and any other is a warning.
        """
        if not count:
            return
        kind = Kind.PASSED_OVER if quiet else Kind.WARNING
        self._add_occurrences(Note(kind, template), _Occurrences(int(count), int(line), detail))

    def count_lines(self, template: str, lines: "Ints", *, quiet: bool = False) -> None:
        """`count` a note once for each of some `lines`, which are in order. With no lines, nothing is noted."""
        if len(lines):
            self.count(template, lines[0], len(lines), quiet=quiet)

    def _add_occurrences(self, note: Note, more: _Occurrences) -> None:
        known = self._notes.get(note)
        if known is None:
            self._notes[note] = replace(more)
            return
        known.count += more.count
        if 0 < more.line < known.line:
            known.line = more.line
            known.detail = more.detail

    def include(self, other: "Diagnostics", *, quietly: bool = False) -> None:
        """Take over another collector's notes, adding up those that both have counted.

        If they are taken `quietly`, they do not touch the result, and are only passed over.
        """
        for note, occurrences in other._notes.items():
            if quietly:
                note = Note(Kind.PASSED_OVER, note.text)
            if occurrences is None:
                self.add(note.kind, note.text)
            else:
                self._add_occurrences(note, occurrences)

    def notes(self) -> tuple[Note, ...]:
        """Return every note, with the counts written out."""
        worded = []
        for note, occurrences in self._notes.items():
            if occurrences is None:
                worded.append(note)
            else:
                worded.append(Note(note.kind, _counted_text(note.text, occurrences)))
        return tuple(worded)

    def warnings(self) -> list[str]:
        """Return the text of each warning."""
        return [note.text for note in self.notes() if note.kind is Kind.WARNING]

    def passed_over(self) -> list[str]:
        """Return the text of each note of content that was passed over."""
        return [note.text for note in self.notes() if note.kind is Kind.PASSED_OVER]


_collector: ContextVar[Diagnostics | None] = ContextVar("diagnostics", default=None)


@contextmanager
def collecting(diagnostics: Diagnostics) -> Iterator[Diagnostics]:
    """Send all that is reported inside the block, in this thread, to `diagnostics`."""
    token = _collector.set(diagnostics)
    try:
        yield diagnostics
    finally:
        _collector.reset(token)


def current_diagnostics() -> Diagnostics:
    """Return the collector of the call in progress. A plain library call gets an empty one that nobody reads."""
    return _collector.get() or Diagnostics()


@contextmanager
def on_trial() -> Iterator[None]:
    """Drop all that is reported inside the block. It is for work that is only tried, and is not the answer."""
    with collecting(Diagnostics(spelling=current_diagnostics().spelling)):
        yield


@contextmanager
def for_a_file() -> Iterator[None]:
    """Put the choices that are made inside the block down to a file, and not to the result that is reported."""
    diagnostics = current_diagnostics()
    for_the_result = diagnostics.choices
    diagnostics.choices = diagnostics.choices_in_files
    try:
        yield
    finally:
        diagnostics.choices = for_the_result


def remark(message: str) -> None:
    """Report something that a user should see and need not act on. A plain library call says nothing."""
    current_diagnostics().add(Kind.REMARK, message)


def warn(message: str) -> None:
    """Report that the result stands, but something was assumed, skipped or looks unsafe."""
    diagnostics = _collector.get()
    if diagnostics is None:
        # Level 3 is the caller of the function that warns.
        warnings.warn(message, NavplotWarning, stacklevel=3)
    else:
        diagnostics.warn(message)


def spelled(parameter: str) -> str:
    """Return a parameter's name for a message: `date_order` in a library call, --date-order on the command line."""
    return current_diagnostics().spelling(parameter)


def no_effect(*parameters: str, because: str) -> None:
    """Report that this step of the work has no use for these parameters."""
    diagnostics = _collector.get()
    for parameter in parameters:
        if diagnostics is None:
            warn(f"{parameter} has no effect: {because}")
        else:
            diagnostics.unused[parameter] = because


def record_use(*parameters: str) -> None:
    """Report that this step of the work depends on these parameters.

    Some parameters, like a time zone, matter only if a date happens to be read or printed far down. The front end
    cannot tell that beforehand, so it looks afterwards for a record of their use.
    """
    diagnostics = _collector.get()
    if diagnostics is not None:
        diagnostics.used.update(parameters)


def record_choice(subject: str, choice: str) -> None:
    """Report something that navplot chose by itself, such as a model, to be stated beside the result."""
    choices = current_diagnostics().choices.setdefault(subject, [])
    if choice not in choices:
        choices.append(choice)
