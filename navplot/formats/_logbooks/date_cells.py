"""The parts of a date that one row has written. `dates.py` judges them by their neighbours."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from navplot import notation
from navplot._core.diagnostics import record_use, spelled
from navplot._core.messages import quote
from navplot.formats._logbooks import words
from navplot.formats._logbooks.conventions import NeedsOptionError
from navplot.formats._logbooks.layout import DATE_ROLES, Layout

# A year from 1400 to 2099.
PLAIN_YEAR = r"1[4-9][0-9]{2}|20[0-9]{2}"
# Such a year within a text, and the second half of a double one like 1720/1.
YEAR = rf"(?<![0-9])({PLAIN_YEAR})(/[0-9]{{1,2}}(?![0-9/]))?(?![0-9])"
CLOCK_IN_DATE = r"[T ]([0-9]{1,2}:[0-9]{2})(?::[0-9.]+)?(?:Z|\+00:00)?$"
_PART_OF_LETTER = {"d": "day", "m": "month", "y": "year"}
_MONTHS = 12
_LONGEST_MONTH = 31


class DateParts(NamedTuple):
    """As much of a date as is written. A `year` below 100 lacks its century."""

    year: int | None = None
    month: int | None = None
    day: int | None = None

    def updated(self, later: "DateParts") -> "DateParts":
        """Return these parts, with whichever the `later` ones have in their place."""
        return DateParts(*(old if new is None else new for old, new in zip(self, later, strict=True)))

    @property
    def written(self) -> set[str]:
        """Return the names of the parts that are there."""
        return {name for name, value in self._asdict().items() if value is not None}


def _order_by_steps(texts: Sequence[str]) -> str | None:
    """Return "dmy" or "mdy" for dates without a whole year, or None if they do not tell."""
    # Beside a year that is no day, a number over 12 is the day.
    for text in texts:
        match = re.match(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{2})\b", text)
        if match:
            one, other, year = map(int, match.groups())
            if year > _LONGEST_MONTH and min(one, other) <= _MONTHS < max(one, other) <= _LONGEST_MONTH:
                return "dmy" if one > other else "mdy"
    # A log's day changes more often than its month.
    pairs = list(filter(None, (re.match(r"([0-9]{1,2})[-/.]([0-9]{1,2})\b", text) for text in texts)))
    first_values = len({pair[1] for pair in pairs})
    second_values = len({pair[2] for pair in pairs})
    if abs(first_values - second_values) < 2:
        return None
    return "dmy" if first_values > second_values else "mdy"


def _year_of(match: re.Match[str], role: str) -> int:
    """Return the year in a match of `YEAR`. In a column of years, the later of 1720/1 is ours."""
    year = int(match[1])
    is_double = role == "year" and match[2] and int(match[2][-1]) == (year + 1) % 10
    return year + 1 if is_double else year


class DateCells:
    """Reads the cells of a log's dates. `order` is the user's "dmy" or "mdy", if there is one."""

    def __init__(self, layout: Layout, order: str | None) -> None:
        # A whole date has the last word, so it is read last.
        self._fields = sorted(layout.all(*DATE_ROLES), key=lambda field: field.role == "date")
        texts = [field.text(row.cells) for field in layout.all("date") for row in layout.rows]
        self._order = order or notation.settle_date_order(texts) or _order_by_steps(texts)

    def _in_figures(self, numbers: Sequence[str], text: str) -> DateParts:
        """Return the parts of a date like 1790-05-01, 1.5.90 or 1/5."""
        order = "ymd" if len(numbers[0]) == len("1790") else self._order
        if order != "ymd":
            record_use("date_order")
        if order is None and (text.count(".") > 1 or numbers[0] == numbers[1]):
            order = "dmy"
        if order is None:
            raise NeedsOptionError(
                f"the date {quote(text)} may have the day or the month first; give {spelled('date_order')}"
            )
        return DateParts(
            **{_PART_OF_LETTER[letter]: int(number) for letter, number in zip(order, numbers, strict=False)}
        )

    def _parts_in(self, text: str, role: str) -> DateParts:
        """Return the parts that one cell has. A number alone is what its column's `role` is."""
        text = re.sub(CLOCK_IN_DATE, "", text)
        if re.fullmatch(r"[0-9]{1,8}\.0|[0-9]\.[0-9]+[eE]\+0?[0-7]", text):  # A whole number, from a spreadsheet.
            text = str(round(float(text)))
        text = re.sub(r"^([0-9]{4})([0-9]{2})([0-9]{2})$", r"\1-\2-\3", text)
        numbers = re.findall("[0-9]{1,9}", text)
        month = words.month_in(text)
        year = re.search(YEAR, text)
        if month is None and (len(numbers) >= 3 or (len(numbers) == 2 and role == "date" and not year)):
            return self._in_figures(numbers[:3], text)

        parts = DateParts(month=month)
        if year:
            parts = parts._replace(year=_year_of(year, role))
            numbers = re.findall("[0-9]{1,9}", text.replace(year[0] if role == "year" else year[1], "", 1))
        if month is not None or role == "day" or (role == "date" and not year):
            first_number_is = "day"
        else:
            first_number_is = "month" if year else role
        if numbers:
            parts = parts.updated(DateParts(**{first_number_is: int(numbers[0])}))
        if len(numbers) > 1 and parts.year is None:  # 1 May 90.
            parts = parts._replace(year=int(numbers[1]))
        return parts

    def parts_of(self, cells: list[str]) -> DateParts:
        """Return the parts of the date that a row has."""
        parts = DateParts()
        for field in self._fields:
            text = field.text(cells)
            if words.is_missing(text):
                continue
            said = self._parts_in(text, field.role)
            # A lone number in a column of dates does not overrule one that has its own column.
            is_lone = field.role == "date" and len(said.written) < 2
            parts = said.updated(parts) if is_lone else parts.updated(said)
        return parts
