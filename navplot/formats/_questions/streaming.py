"""Answering a table of questions as a stream."""

import itertools
import json
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TextIO

import numpy as np

from navplot._core.decimals import as_lines, as_texts
from navplot._core.diagnostics import no_effect
from navplot._core.messages import choose
from navplot._core.text import guard_formula, printable
from navplot.earth import Earth, get_earth
from navplot.errors import InputError, NavplotError
from navplot.formats._io.blocks import Block
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.source import Source, opened, size_of
from navplot.formats._questions.answering import VOCABULARY, Answers, answer_block, states_a_question
from navplot.formats._tables.table import Table, is_comment, open_table
from navplot.rhumb import FIELDS, METHODS

_ADDED = ("problem", "solution", "earth", "error")
# In cells that are joined by U+FFFE: anything to be quoted, any control character, or the start of a formula.
_NEEDS_CARE = re.compile(r"""[",\x00-\x1f\x7f-\x9f]|(?:^|\ufffe)'*[-=+@]""")


# A problem and a solution are each numbered up to 6, or 0 for none.
_NUMBERS = 7


@dataclass(frozen=True)
class TableSummary:
    """How many rows were read, how many of them were bad input, and how many had no answer."""

    rows: int
    bad: int
    unanswered: int


def _csv_cells(texts: Sequence[str], terminal: bool) -> Sequence[str]:
    """Return texts as cells of CSV: quoted if need be, never a formula, and safe to show if they go to a `terminal`."""

    def cell(text: str) -> str:
        is_a_signed_number = re.fullmatch(r"[-+][0-9]*[.,]?[0-9]+(e[-+]?[0-9]+)?", text)
        if not is_a_signed_number:
            text = guard_formula(text)
        if terminal:
            text = printable(text)
        if re.search(r'[",\r\n]', text):
            return '"' + text.replace('"', '""') + '"'
        return text

    if _NEEDS_CARE.search("\ufffe".join(texts)):
        return list(map(cell, texts))
    return texts


def _csv_lines(answers: Answers, block: Block, passed: dict[str, int], earth: Earth, terminal: bool) -> str:
    """Return the CSV of a block's answers, each after the columns that are `passed` through."""
    rows = answers.row.tolist()
    count = len(answers.row)
    columns: list[Iterable[str]] = [
        _csv_cells(list(map(block.column(index).__getitem__, rows)), terminal) for index in passed.values()
    ]
    # Neighbouring columns of numbers are spelled together.
    for is_verbatim, fields in itertools.groupby(FIELDS, lambda field: field in answers.verbatim):
        if is_verbatim:
            columns += [answers.verbatim[field] for field in fields]
        else:
            columns.append(as_lines([answers.values[field] for field in fields], ""))
    # The last four columns take few values, so they are joined once for each.
    name = _csv_cells([earth.name], terminal)[0]
    endings = [
        f"{problem or ''},{solution or ''},{name},\n" for problem in range(_NUMBERS) for solution in range(_NUMBERS)
    ]
    last = np.array(endings, object).take(answers.problem * _NUMBERS + answers.solution).tolist()
    for line in np.flatnonzero(answers.solution == 0).tolist():
        last[line] = last[line][:-1] + _csv_cells([str(answers.errors[rows[line]])], terminal)[0] + "\n"
    # One join for the whole block is quicker than one for each row.
    width = 2 * len(columns) + 1
    pieces = [","] * width * count
    for index, column in enumerate([*columns, last]):
        pieces[2 * index :: width] = column
    return "".join(pieces)


def _json_rows(answers: Answers, block: Block, passed: dict[str, int]) -> str:
    """Return the JSON objects of a block's rows, with commas between. The text is made directly, for speed."""
    leg = "{" + ", ".join(f'"{field}": %s' for field in FIELDS) + "}"
    legs = (leg % values for values in zip(*(as_texts(answers.values[field], "null") for field in FIELDS), strict=True))
    lines = []
    for (row, problem), group in itertools.groupby(
        zip(answers.row.tolist(), answers.problem.tolist(), legs, strict=True), key=lambda item: item[:2]
    ):
        line = block.lines[row]
        error = answers.errors.get(row)
        solutions = "" if error else ", ".join(item[2] for item in group)
        columns = json.dumps({name: block.column(column)[row] for name, column in passed.items()}) if passed else "{}"
        lines.append(
            f'{{"line": {line}, "columns": {columns}, "problem": {problem or "null"}, "solutions": [{solutions}], '
            f'"error": {json.dumps(str(error)) if error else "null"}}}'
        )
    return ",\n".join(lines)


def _passed_through(table: Table) -> dict[str, int]:
    """Return the indices of the user's other columns by their names, changed where one would come twice."""
    passed: dict[str, int] = {}
    for column, heading in enumerate(table.headings):
        name = table.header[column].strip() if column < len(table.header) else ""
        if heading.field not in FIELDS and (name or any(column < len(row) and row[column] for _, row in table.sample)):
            name = name or f"column_{column + 1}"
            while name in (*passed, *FIELDS, *_ADDED):
                name = "input_" + name
            passed[name] = column
    return passed


def solve_table(
    source: Source,
    output: TextIO,
    options: ReadOptions | None = None,
    *,
    format: str = "csv",
    earth: str | Earth = "wgs84",
    method: str = "exact",
    on_error: Callable[[int, NavplotError], None] | None = None,
    on_progress: Callable[[float], None] | None = None,
) -> TableSummary:
    """Answer each row of the table in a `source`, and write the answers to `output` in the `format` "csv" or "json".

    The table is read with these `options`, and its columns are named as a leg's fields. The legs are sailed on that
    `earth` by a `method` of `rhumb.METHODS`. Memory does not grow with the table. A row that fails is written with its
    error, and passed to `on_error` with its line number. `on_progress` hears the share of the file that has been read.
    """
    earth = get_earth(earth)
    method = choose(method, METHODS, "method")
    as_json = choose(format, ("csv", "json"), "format") == "json"
    terminal = output.isatty()
    if options and options.angles == "minutes":
        no_effect("angles", because="a table of questions is read as its cells are written")
    rows = 0
    bad = 0
    unanswered = 0
    with opened(source, limited=False) as stream:
        size = size_of(stream)
        with open_table(stream, options or ReadOptions(), VOCABULARY, states_a_question) as table:
            table.require_header(
                VOCABULARY,
                "questions need start_lat, start_lon and two of course, distance_nm, end_lat or dlat, end_lon or dlon",
            )
            table.refuse_twice(*FIELDS)
            table.header = table.header or str(table.options.columns).split(",")
            passed = _passed_through(table)
            if as_json:
                output.write(f'{{"earth": {json.dumps(earth.name)}, "method": "{method}", "rows": [')
            else:
                output.write(",".join([*_csv_cells(list(passed), terminal), *FIELDS, *_ADDED]) + "\n")
            for block in table.blocks():
                if not all(block.column(1)):
                    block = block.without(lambda cells: len(cells) == 1 and is_comment(cells))
                if not block:
                    continue
                answers = answer_block(table, block, earth, method)
                if as_json:
                    output.write((",\n" if rows else "\n") + _json_rows(answers, block, passed))
                else:
                    output.write(_csv_lines(answers, block, passed, earth, terminal))
                rows += len(block)
                for row, error in sorted(answers.errors.items()):
                    if isinstance(error, InputError):
                        bad += 1
                    else:
                        unanswered += 1
                    if on_error:
                        on_error(block.lines[row], error)
                if on_progress:
                    on_progress(stream.tell() / size)
    if as_json:
        output.write("\n]}\n")
    return TableSummary(rows, bad, unanswered)
