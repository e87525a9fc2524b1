"""One result as text, JSON or CSV. Long lists are streamed."""

import csv
import datetime
import io
import json
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TextIO

from navplot._core.frames import columns_from
from navplot._core.messages import choose
from navplot._core.text import guard_formula, printable
from navplot.earth import Earth
from navplot.notation import Tabulated, iso_time


def chosen_format(format: str) -> str:
    """Checks that it is "text", "json" or "csv"."""
    return choose(format, ("text", "json", "csv"), "format")


def _plain(value: Any) -> Any:
    """Strict JSON has no NaN and no infinity."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | Iterator):
        return [_plain(item) for item in value]
    if isinstance(value, datetime.datetime | datetime.time):
        return iso_time(value)
    return value.name if isinstance(value, Earth) else value


def _write_json(result: Mapping[str, Any], stream: TextIO) -> None:
    """One key a line, and one item a line in a list."""
    for at, (key, value) in enumerate(result.items()):
        stream.write(f"{',' if at else '{'}\n  {json.dumps(key)}: ")
        if isinstance(value, list | tuple | Iterator):
            count = 0
            for count, item in enumerate(value, 1):
                stream.write(f"{',' if count > 1 else '['}\n    {json.dumps(_plain(item))}")
            stream.write("\n  ]" if count else "[]")
        else:
            stream.write(json.dumps(_plain(value)))
    stream.write("\n}\n")


def _write_csv(rows: Iterable[Mapping[str, Any]], stream: TextIO) -> None:
    writer, terminal = csv.writer(stream, lineterminator="\n"), stream.isatty()

    def cell(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        return guard_formula(printable(value) if terminal or "\r" in value else value)

    for at, row in enumerate(rows):
        if not at:
            writer.writerow(row)
        writer.writerow(map(cell, row.values()))


@dataclass(frozen=True)
class Report(Tabulated):
    """A result in the three forms that the command line prints. `str` gives the text.

    Reports come from the functions of `navplot.reports`.
    """

    # Functions, so that a form is worked out only when it is asked for.
    _result: Callable[[], Mapping[str, Any]] = field(repr=False)
    _rows: Callable[[], Iterable[Mapping[str, Any]]] = field(repr=False)
    _lines: Callable[[], Iterable[str]] = field(repr=False)

    def as_dict(self) -> dict[str, Any]:
        """What JSON holds: times as ISO text, and None for what does not exist."""
        return _plain(self._result())

    def rows(self) -> Iterator[dict[str, Any]]:
        """What CSV holds: a dictionary for each row, with the Earth beside it."""
        earth = self._result().get("earth")
        return (_plain(row if earth is None or "earth" in row else {**row, "earth": earth}) for row in self._rows())

    def write(self, stream: TextIO, *, format: str = "text") -> None:
        """As "text", "json" or "csv"."""
        if (format := chosen_format(format)) == "json":
            _write_json(self._result(), stream)
        elif format == "csv":
            _write_csv(self.rows(), stream)
        else:
            stream.writelines(printable(line).rstrip() + "\n" for line in self._lines())

    def __add__(self, other: "Report") -> "Report":
        """One after the other. CSV has the rows of the first."""
        return Report(
            lambda: {**other._result(), **self._result()}, self._rows, lambda: [*self._lines(), "", *other._lines()]
        )

    def _table(self) -> dict[str, Any]:
        return columns_from(self.rows())

    def __reduce__(self) -> tuple[Any, ...]:
        """Its functions do not pickle, so their results go in their place."""
        return Report, (
            partial(dict, self.as_dict()),
            partial(list, list(self.rows())),
            partial(list, list(self._lines())),
        )

    def __str__(self) -> str:
        self.write(text := io.StringIO())
        return text.getvalue().removesuffix("\n")
