"""Answering a table of questions for `solve`, a row at a time."""

import io
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import TextIO

from navplot._core.diagnostics import Kind, current_diagnostics, no_effect
from navplot._core.input_file import InputFile
from navplot.app._answer import BAD_INPUT, DONE, NO_ANSWER, Answer
from navplot.app._declaring import LiveOutput, Text
from navplot.app._late import formats, output_file
from navplot.errors import InputError, NavplotError

# The rest are in the answers' own error column.
_MOST_ROWS_NAMED = 100


def _answers_format(output: str, format: str) -> str:
    """Return "csv" or "json", from --format and the name of the output."""
    if output != "-" and not output.lower().endswith((".csv", ".json", ".txt")):
        raise InputError("-o: the answers are written as CSV or JSON; end the name in .csv or .json")
    if output.lower().endswith(".json") and format != "json":
        no_effect("--format", because="the name of the output asks for JSON")
        return "json"
    if format == "text":
        no_effect("--format", because="the answers to a table are CSV or JSON")
        return "csv"
    return format


@contextmanager
def _as_text(file: "output_file.OutputFile") -> Iterator[TextIO]:
    with file.filling() as stream:
        text = io.TextIOWrapper(stream, "utf-8", "replace", newline="")
        try:
            yield text
        finally:
            text.detach()


def _status(summary: "formats.TableSummary") -> int:
    if summary.bad:
        return BAD_INPUT
    if summary.unanswered:
        return NO_ANSWER
    return DONE


def table_answer(
    questions: InputFile,
    read_options: "formats.ReadOptions",
    *,
    output: Text,
    live_output: LiveOutput,
    format: str,
    earth: str,
    method: str,
) -> Answer:
    """Return the summary of a table's answers.

    The answers go to the `live_output` as they are worked, if the front end offers one. Otherwise they are a file.
    """
    output = output or "-"
    format = _answers_format(output, format)
    diagnostics = current_diagnostics()
    failures = 0

    def name_failure(line: int, error: NavplotError) -> None:
        nonlocal failures
        failures += 1
        if failures <= _MOST_ROWS_NAMED:
            diagnostics.add(Kind.PROBLEM, f"line {line}: {error}")

    files: tuple[output_file.OutputFile, ...] = ()
    if live_output:
        answers = live_output(output)
    else:
        files = (output_file.OutputFile(output),)
        answers = _as_text(files[0])
    with answers as stream:
        # Rows that scroll by on the same terminal would tear a progress bar apart.
        progress = nullcontext() if stream.isatty() else questions.progress("Solving")
        with progress as on_progress:
            summary = formats.solve_table(
                questions,
                stream,
                read_options,
                format=format,
                earth=earth,
                method=method,
                on_error=name_failure,
                on_progress=on_progress,
            )

    if failures:
        total = f"of {summary.rows} rows, {summary.bad} are bad and {summary.unanswered} have no answer"
        if failures > _MOST_ROWS_NAMED:
            total += "; the error column tells of each"
        diagnostics.add(Kind.PROBLEM, total)
    return Answer(summary, None, files, _status(summary))
