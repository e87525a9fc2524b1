"""The dates and hours of a log, where each part is written only when it changes."""

import datetime
import re
from collections.abc import Sequence

from navplot import notation
from navplot._core.diagnostics import record_use, spelled
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._logbooks import words
from navplot.formats._logbooks.layout import Layout

DAYS, CALENDARS = ("civil", "nautical", "astronomical"), ("gregorian", "julian")
_YEAR = r"(?<![0-9])(1[4-9][0-9]{2}|20[0-9]{2})(/[0-9]{1,2}(?![0-9/]))?(?![0-9])"
_NOON = r"noon|midday|middag|mittag|midi|mediodia|meridian|m"
_CLOCK_IN_DATE = r"[T ]([0-9]{1,2}:[0-9]{2})(?::[0-9.]+)?(?:Z|\+00:00)?$"


def _month_in(text: str) -> dict[str, int]:
    month = next(filter(None, map(words.month_of, words.words_of(text).split())), None)
    return {"month": month} if month else {}


class NeedsOptionError(InputError):
    """The file cannot tell, and so no row of it can be read."""


def _from_julian(year: int, month: int, day: int) -> datetime.date:
    # 2000 or 2001 has the months of any Julian year.
    within = datetime.date(2000 + bool(year % 4), month, day).timetuple().tm_yday
    return datetime.date.fromordinal(365 * (year - 1) + (year - 1) // 4 + within - 2)


class Calendar:
    """It is shown the rows in turn, and remembers the year and the month."""

    def __init__(self, layout: Layout, julian: bool, order: str | None, first: datetime.date | int | None) -> None:
        self._fields, self._julian = layout.all("year", "month", "date", "day"), julian
        texts = [found.text(cells) for found in layout.all("date") for _, cells in layout.rows]
        self._order = order or notation.settle_date_order(texts) or _order_by_steps(texts)
        self._known: dict[str, int] = {}
        titles = f"{layout.notes} {' '.join(found.heading for found in self._fields)}"
        if year := re.search(_YEAR, titles):
            self._known["year"] = int(year[1])
            beside = titles[max(year.start() - 25, 0) : year.end() + 12]
            self._known |= _month_in(beside)
        if first is not None:
            self._known |= {"year": first} if isinstance(first, int) else {"year": first.year, "month": first.month}
        self._first = first
        self._begun = False

    def _numeric(self, numbers: Sequence[str], text: str) -> dict[str, int]:
        order = "ymd" if len(numbers[0]) == 4 else self._order
        if order != "ymd":
            record_use("date_order")
        if order is None and (text.count(".") > 1 or numbers[0] == numbers[1]):
            order = "dmy"
        if order is None:
            raise NeedsOptionError(
                f"the date {quote(text)} may have the day or the month first; give {spelled('date_order')}"
            )
        names = [{"d": "day", "m": "month", "y": "year"}[letter] for letter in order]
        return dict(zip(names, map(int, numbers), strict=False))

    def parts_in(self, text: str, role: str = "date") -> dict[str, int]:
        """The year, month and day that a text has. A number alone is what its column is for."""
        text = re.sub(_CLOCK_IN_DATE, "", text)
        if re.fullmatch(r"[0-9]{8}", text):
            text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
        numbers = re.findall("[0-9]+", text := re.sub(r"^([0-9]+)\.0$", r"\1", text))
        found = _month_in(text)
        if not found and len(numbers) >= 3:
            return self._numeric(numbers[:3], text)
        if year := re.search(_YEAR, text):  # Of 1720/1, the later is our year.
            found["year"] = int(year[1]) + bool(
                year[2] and int(year[2][-1]) == (int(year[1]) + 1) % 10 and role == "year"
            )
            numbers = re.findall("[0-9]+", text.replace(year[0] if role == "year" else year[1], "", 1))
            role = "day" if "month" in found else "month"
        elif not found and len(numbers) == 2 and role == "date":
            return self._numeric(numbers, text)
        role = "day" if role == "date" or "month" in found else role
        return found | dict(
            zip((role, "year" * ("year" not in found)), map(int, numbers[: 2 - ("year" in found)]), strict=False)
        )

    def turn_to(self, parts: dict[str, int]) -> None:
        known = self._known
        if parts.get("year", 100) < 100:
            if "year" not in known:
                raise NeedsOptionError(
                    f"the year {parts['year']:02} has no century; give the first year with {spelled('date')}"
                )
            record_use("date")
            parts["year"] += round((known["year"] - parts["year"]) / 100) * 100
        if self._begun and "month" not in parts and parts.get("day", 99) < known.get("day", 0) - 15:
            parts["month"] = known["month"] % 12 + 1
        if self._begun and "month" in parts:
            new_year = parts["month"] < known["month"] - 6
            # The old English year began on 25 March.
            lags = self._julian and parts["month"] <= 3 and parts.get("year") == known["year"] + new_year - 1
            if "year" not in parts or lags:
                parts["year"] = known["year"] + new_year
        known.update(parts)

    def date_of(self, cells: Sequence[str]) -> datetime.date | None:
        """As the log has it, but in our calendar. None if the row has no part of a date."""
        parts: dict[str, int] = {}
        for found in sorted(self._fields, key=lambda found: found.role == "date"):
            if not words.is_missing(text := found.text(cells)):
                said = self.parts_in(text, found.role)
                parts = parts | said if found.role != "date" or len(said) > 1 else said | parts
        if not self._begun:
            if len(parts) < 3:
                record_use("date")
            if isinstance(self._first, datetime.date):
                parts.setdefault("day", self._first.day)
        self.turn_to(parts)
        if "day" not in parts:
            return None
        if lacking := [name for name in ("year", "month") if name not in self._known]:
            example = "1785" if lacking == ["year"] else "1785-08-01"
            raise NeedsOptionError(
                f"the log does not say its {' and '.join(lacking)}; give it like {spelled('date')} {example}"
            )
        self._begun = True
        year, month, day = (self._known[name] for name in ("year", "month", "day"))
        try:
            if not 1000 < year < 3000:
                raise ValueError
            return _from_julian(year, month, day) if self._julian else datetime.date(year, month, day)
        except (ValueError, OverflowError):
            raise InputError(f"{year}-{month:02}-{day:02}") from None


def _order_by_steps(texts: Sequence[str]) -> str | None:
    """A log's day changes more often than its month; and beside a year that is no day, a number over 12 is the day."""
    for text in texts:
        if match := re.match(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{2})\b", text):
            one, other, year = map(int, match.groups())
            if year > 31 and min(one, other) <= 12 < max(one, other) <= 31:
                return "dmy" if one > other else "mdy"
    pairs = [match.groups() for text in texts if (match := re.match(r"([0-9]{1,2})[-/.]([0-9]{1,2})\b", text))]
    first, second = (len({pair[at] for pair in pairs}) for at in (0, 1))
    return "dmy" if first > second + 1 else "mdy" if second > first + 1 else None


def hour_text(layout: Layout, cells: Sequence[str]) -> str:
    """From the column of hours, or else from the end of the date. A spreadsheet's midnight is no hour."""
    clock = re.search(_CLOCK_IN_DATE, layout.text("date", cells))
    return layout.text("time", cells) or (clock[1] if clock and clock[1] != "00:00" else "")


def hour_of(text: str) -> float | None:
    """Hours by the clock, from `Noon`, `8`, `600`, `17:00`, `8.30` or `10am`."""
    said = words.words_of(text).replace(" ", "")
    if re.fullmatch(_NOON, said):
        return 12.0
    if said in ("midnight", "midt"):
        return 24.0
    match = re.fullmatch(r"([0-9]{1,2}?)(?:[:.h]?([0-5][0-9])(?::[0-9.]+)?|\.0)? ?[^0-9]*", text)
    if not match or said not in ("", "am", "pm", "h", "hrs", "z", "ut", "utc", "gmt") or int(match[1]) > 24:
        return None
    hour = int(match[1]) + int(match[2] or 0) / 60
    return hour % 12 + 12 * (said == "pm") if said in ("am", "pm") else hour


def moment(date: datetime.date, hour: float, day: str, *, elapsed: bool) -> datetime.datetime:
    """The civil time of an hour by the clock, or of so many hours `elapsed` since the log's day began."""
    if elapsed:
        hour += {"civil": 0, "nautical": -12, "astronomical": 12}[day]
    elif day == "nautical" and hour > 12:
        hour -= 24
    elif day == "astronomical" and hour < 12:
        hour += 24
    return datetime.datetime.combine(date, datetime.time()) + datetime.timedelta(minutes=round(60 * hour))
