"""One result as text, JSON or CSV. Long lists are streamed."""

import csv
import datetime
import io
import json
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TextIO, TypeAlias

from navplot._core.frames import TableColumns, columns_from
from navplot._core.messages import choose
from navplot._core.text import guard_formula, printable
from navplot.earth import Earth
from navplot.notation import Tabulated, iso_time

# Whatever can be written as JSON once its times and its Earths are made text.
JsonValue: TypeAlias = Any
# A JSON object, or a row of CSV.
Record: TypeAlias = dict[str, JsonValue]


def chosen_format(format: str) -> str:
    """Return "text", "json" or "csv" for any spelling of them, or raise an `InputError`."""
    return choose(format, ("text", "json", "csv"), "format")


def _is_list(value: JsonValue) -> bool:
    return isinstance(value, list | tuple | Iterator)


def _plain(value: JsonValue) -> JsonValue:
    """Return a value as strict JSON holds it: with None for NaN and infinity, and text for times and Earths."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if _is_list(value):
        return [_plain(item) for item in value]
    if isinstance(value, datetime.datetime | datetime.time):
        return iso_time(value)
    if isinstance(value, Earth):
        return value.name
    return value


def _write_json_list(items: Iterable[JsonValue], stream: TextIO) -> None:
    """Write a list with one item to a line, without holding it whole."""
    before_item = "["
    for item in items:
        stream.write(f"{before_item}\n    {json.dumps(_plain(item))}")
        before_item = ","
    was_empty = before_item == "["
    stream.write("[]" if was_empty else "\n  ]")


def _write_json(result: Mapping[str, JsonValue], stream: TextIO) -> None:
    """Write an object with one key to a line."""
    before_key = "{"
    for key, value in result.items():
        stream.write(f"{before_key}\n  {json.dumps(key)}: ")
        before_key = ","
        if _is_list(value):
            _write_json_list(value, stream)
        else:
            stream.write(json.dumps(_plain(value)))
    stream.write("\n}\n")


def _write_csv(rows: Iterable[Record], stream: TextIO) -> None:
    """Write rows under a header, which is the keys of the first."""
    writer = csv.writer(stream, lineterminator="\n")
    to_terminal = stream.isatty()

    def safe(value: JsonValue) -> JsonValue:
        if not isinstance(value, str):
            return value
        # The csv module does not quote a lone carriage return, which would then end the row.
        if to_terminal or "\r" in value:
            value = printable(value)
        return guard_formula(value)

    for number, row in enumerate(rows):
        if number == 0:
            writer.writerow(row)
        writer.writerow(map(safe, row.values()))


@dataclass(frozen=True)
class Report(Tabulated):
    """A result in the three forms that the command line prints. `str` gives the text.

    Reports come from the functions of `navplot.reports`.
    """

    # Functions, so that a form is worked out only when it is asked for.
    _result: Callable[[], Mapping[str, JsonValue]] = field(repr=False)
    _rows: Callable[[], Iterable[Mapping[str, JsonValue]]] = field(repr=False)
    _lines: Callable[[], Iterable[str]] = field(repr=False)

    def as_dict(self) -> Record:
        """Return what JSON holds: times as ISO text, and None for what does not exist."""
        return _plain(self._result())

    def rows(self) -> Iterator[Record]:
        """Return what CSV holds: a dictionary for each row, with the Earth beside it."""
        earth = self._result().get("earth")

        def with_earth(row: Mapping[str, JsonValue]) -> Record:
            if earth is None or "earth" in row:
                return _plain(row)
            return _plain({**row, "earth": earth})

        return map(with_earth, self._rows())

    def write(self, stream: TextIO, *, format: str = "text") -> None:
        """Write the report to a text `stream`, in the `format` "text", "json" or "csv"."""
        format = chosen_format(format)
        if format == "json":
            _write_json(self._result(), stream)
        elif format == "csv":
            _write_csv(self.rows(), stream)
        else:
            stream.writelines(printable(line).rstrip() + "\n" for line in self._lines())

    def __add__(self, other: "Report") -> "Report":
        """Return one report after the other. CSV has the rows of the first, and in JSON its keys win."""

        def result() -> Record:
            return {**other._result(), **self._result()}

        def lines() -> list[str]:
            more = list(other._lines())
            if not more:
                return list(self._lines())
            return [*self._lines(), "", *more]

        return Report(result, self._rows, lines)

    def _table(self) -> TableColumns:
        return columns_from(self.rows())

    def __reduce__(self) -> tuple[object, ...]:
        """Return how to pickle it. Its functions do not pickle, so their results go in their place."""
        return report_of, (self.as_dict(), list(self.rows()), list(self._lines()))

    def __str__(self) -> str:
        text = io.StringIO()
        self.write(text)
        return text.getvalue().removesuffix("\n")


def report_of(result: Record, rows: Sequence[Record], lines: Iterable[str]) -> Report:
    """Return a report whose three forms are small, and made already: for JSON, for CSV, and as text."""
    text = list(lines)
    return Report(lambda: result, lambda: rows, lambda: text)
