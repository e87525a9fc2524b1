"""Printing a command's result."""

import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from navplot._core.ledger import no_effect, stated
from navplot.cli import _console
from navplot.reports import Report, chosen_format


def show(found: Report, format: str) -> None:
    if chosen_format(format) == "csv":
        _console.carry_data()
    if choices := stated():
        lines = [f"{key.replace('_', ' ').capitalize()} {value}." for key, value in choices.items()]
        found += Report(lambda: choices, list, lambda: lines)
    found.write(sys.stdout, format=format)


def report(format: str, result: Mapping[str, Any], rows: Iterable[Mapping[str, Any]], text: Iterable[str]) -> None:
    """`result` as JSON, `rows` as CSV, or the lines of `text`."""
    show(Report(lambda: result, lambda: rows, lambda: text), format)


def explains(explain: bool, format: str) -> bool:
    if chosen_format(format) == "csv":
        no_effect("--explain", "CSV has no place for the working")
        return False
    return explain


def draw(path: str | None, figure: Callable[[Any], Any]) -> None:
    """If a picture is asked for: `figure` makes it from the module `navplot.chart`, which only then is loaded."""
    if path:
        from navplot import chart

        chart.picture_format(path)
        figure(chart).save(path)
        _console.note(f"Wrote {path}")
