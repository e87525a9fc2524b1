"""What a use case gives back."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from navplot._core.diagnostics import Note
from navplot.reports import Report

if TYPE_CHECKING:
    from navplot.app._output_file import OutputFile

# The statuses of an answer, which are also the command line's exit statuses.
DONE = 0
NO_ANSWER = 1
BAD_INPUT = 2


@dataclass(frozen=True)
class Answer:
    """The outcome of a request. A request with no outcome at all raises a `NavplotError` instead."""

    # The library's own result, such as a `PassagePlan`.
    value: object
    # None if a file takes the report's place, as a route does that is written to standard output.
    report: Report | None
    files: "tuple[OutputFile, ...]" = ()
    # Not `DONE` if a part of the question failed, or a check did. The notes then say which.
    status: int = DONE
    # These two are filled in once the use case has returned.
    notes: tuple[Note, ...] = ()
    format: str = "text"
