"""Dates, clock times and time zones."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo

from navplot._core.diagnostics import record_use, spelled
from navplot._core.messages import choose, quote
from navplot.errors import InputError
from navplot.notation._text import tidy

_MONTHS = "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER"
# These two have the same groups: hours, minutes, seconds, and the A or P of a twelve-hour clock.
_CLOCK = r"([0-9]{1,2})[:H]([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))?(?: ?([AP])\.?M\.?)?"
_FOUR_DIGITS = r"([0-9]{2})([0-5][0-9])()()"
_ZONE = r"(?:,? ?\(?(Z|UTC|GMT|ZD ?0|(?:UTC|GMT|ZD)? ?[-+][0-9]{1,2}(?::?[0-5][0-9])?)\)?)?"
_NUMERIC_DATE = r"([0-9]{1,2})([-/.])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})"


# No clocks are farther from UTC than Kiritimati's.
_LARGEST_OFFSET_HOURS = 14
# A year of two digits lies in the century from 1970.
_FIRST_TWO_DIGIT_YEAR = 70

# A time zone, or its name or offset as text. None is UTC.
Zone = str | tzinfo | None


class AmbiguousTimeError(InputError):
    """A date or time has two readings, and an option can settle which."""


def is_local(zone: object) -> bool:
    """Return whether a zone is "local", which asks for each position's own time."""
    return isinstance(zone, str) and zone.strip().lower() == "local"


def parse_timezone(zone: str | tzinfo | None) -> tzinfo:
    """Return a zone from its IANA name (`Europe/Lisbon`) or its offset from UTC (`+02:00`). None is UTC.

    A zone description, as in `ZD -9`, is what is added to get UTC, and so has the other sign.
    """
    if zone is None or isinstance(zone, tzinfo):
        return zone or UTC
    plain = tidy(zone, "time zone")
    if plain.upper().replace(" ", "") in ("Z", "UTC", "GMT", "ZD0"):
        return UTC
    if is_local(plain):
        raise InputError("a local time needs a position, and there is none here; name the zone, like Europe/Lisbon")
    offset = re.fullmatch(r"(?:UTC|GMT|ZD)? ?\(?([-+]) ?([0-9]{1,2}):?([0-5][0-9])?\)?", plain.upper())
    if offset and int(offset[2]) <= _LARGEST_OFFSET_HOURS:
        ahead = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        if offset[1] == "-":
            ahead = -ahead
        if plain.upper().startswith("ZD"):
            ahead = -ahead
        return timezone(ahead)
    from zoneinfo import available_timezones

    from navplot.notation._zone_rules import newest_rules

    try:
        return newest_rules(plain)
    except (KeyError, ValueError, OSError):
        for name in available_timezones():
            if name.lower() == plain.lower():
                return newest_rules(name)
    raise InputError(f"{quote(zone)} is not a known time zone; write it like Europe/Lisbon or +02:00")


def settle_date_order(texts: Iterable[str]) -> str | None:
    """Return "dmy" or "mdy" if the dates of one column allow only one of them, and otherwise None."""
    orders = set()
    for text in texts:
        match = re.match(_NUMERIC_DATE, text)
        if not match or len(match[4]) != 4:
            continue
        if int(match[1]) > 12:
            orders.add("dmy")
        elif int(match[3]) > 12:
            orders.add("mdy")
    if len(orders) != 1:
        return None
    return orders.pop()


def _numeric_date(match: re.Match[str], text: str, order: str | None) -> tuple[int, int, int]:
    """Return the year, month and day of a date like 03/04/2026, or raise an error if its order cannot be told."""
    record_use("date_order")
    first = int(match[1])
    second = int(match[3])
    year = int(match[4])
    if len(match[4]) == 4:
        order = order or settle_date_order([match[0]])
        # Those who write dates with points put the day first.
        if order is None and (match[2] == "." or first == second):
            order = "dmy"
    elif year < _FIRST_TWO_DIGIT_YEAR:
        year += 2000
    else:
        year += 1900
    if order is None:
        raise AmbiguousTimeError(
            f"the date in {quote(text)} is ambiguous: day and month may be in either order; "
            f"write it like 2026-04-03, or for a file give {spelled('date_order')} dmy or mdy"
        )
    if order == "dmy":
        return year, second, first
    return year, first, second


def _worded_date(plain: str) -> tuple[int, int, int] | None:
    """Return the year, month and day of a date like MON 1ST JUNE 2026, or None if it is not one."""
    plain = re.sub(r"^(MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*|(?<=[0-9])(ST|ND|RD|TH)", "", plain)
    words = re.findall(r"[A-Z]+", plain)
    numbers = sorted(re.findall(r"[0-9]+", plain), key=len)
    if len(words) != 1 or len(numbers) != 2:
        return None
    day, year = numbers
    if len(words[0]) < 3 or len(day) > 2 or len(year) != 4:
        return None
    for month, name in enumerate(_MONTHS.split(), 1):
        if name.startswith(words[0]):
            return int(year), month, int(day)
    return None


def _date_numbers(plain: str, text: str, order: str | None) -> tuple[int, int, int] | None:
    """Return the year, month and day of a date in any form, or None. `text` is what the user wrote."""
    year_first = re.fullmatch(r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})|([0-9]{4})([0-9]{2})([0-9]{2})", plain)
    if year_first:
        year, month, day = (int(part) for part in year_first.groups() if part)
        return year, month, day
    numeric = re.fullmatch(_NUMERIC_DATE, plain)
    if numeric:
        return _numeric_date(numeric, text, order)
    return _worded_date(plain)


def _since_midnight(clock: re.Match[str], text: str) -> timedelta:
    """Return the time of day in a match that ends with the groups of `_CLOCK` and of `_ZONE`."""
    hours, minutes, seconds, half = clock.groups()[-5:-1]
    hour = int(hours)
    if half:
        hour %= 12
    if half == "P":
        hour += 12
    elapsed = timedelta(hours=hour, minutes=int(minutes), seconds=float((seconds or "0").replace(",", ".")))
    if elapsed > timedelta(days=1) or (half and not 1 <= int(hours) <= 12):
        raise InputError(f"{quote(text)} is not a time of day")
    return elapsed


def parse_clock(text: str) -> time | None:
    """Return the time of day in `08:30`, `0830` or `8:30 pm`, or None for anything else, such as a date."""
    plain = tidy(text, "time").upper()
    clock = re.fullmatch(_CLOCK + _ZONE, plain) or re.fullmatch(_FOUR_DIGITS + _ZONE, plain)
    if not clock:
        return None
    zone = parse_timezone(clock[5]) if clock[5] else None
    elapsed = _since_midnight(clock, text)
    return (datetime.min + elapsed).time().replace(tzinfo=zone, fold=elapsed.days)


def ends_the_day(clock: time) -> bool:
    """Return whether a time was written 2400.

    Python has no such time, so `parse_clock` marks that midnight by its `fold`.
    """
    return bool(clock.fold) and clock.replace(tzinfo=None) == time()


def localise(moment: datetime, zone: tzinfo) -> datetime:
    """Return a moment in UTC. One without a zone is read in `zone`, unless a change of the clocks makes it unclear."""
    try:
        if moment.tzinfo is not None:
            return moment.astimezone(UTC)
        early, late = (moment.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
    except (OverflowError, ValueError):
        raise InputError(f"{moment.isoformat()} is outside the years 1 to 9999") from None
    if early != late:
        cause = "comes twice" if early < late else "does not exist"
        raise AmbiguousTimeError(
            f"{moment:%Y-%m-%d %H:%M} {cause} in {zone}, where the clocks change; add its offset, like +01:00"
        )
    return early


def zone_in(text: str) -> tzinfo | None:
    """Return the zone whose description ends a time, as in `1330 ZD -9`, or None."""
    match = re.search(r"ZD ?[-+]?[0-9:]+(?=\)?$)", tidy(text, "time").upper())
    return parse_timezone(match[0]) if match else None


def with_year(text: str, year: int) -> str | None:
    """Return a time that lacks its year, like `23 July at 1330`, with that year put in. Any other text gives None."""
    day_pattern = r"[0-9]{1,2}(?:ST|ND|RD|TH)? ?[A-Z]{3,9}|[A-Z]{3,9} [0-9]{1,2}(?:ST|ND|RD|TH)?"
    clock_pattern = r"[0-9]{1,2}:[0-9:]+|[0-9]{4}"
    plain = tidy(text, "time").upper()
    # 1330 ON 23 JULY is turned round.
    plain = re.sub(rf"^({clock_pattern}),? (?:ON )?({day_pattern})((?:,? .*)?)$(?<![0-9]{{4}})", r"\2 AT \1\3", plain)
    match = re.fullmatch(rf"({day_pattern}),? (AT )?({clock_pattern})((?: ?[AP]M)?{_ZONE})", plain)
    if not match:
        return None
    day, before_clock, clock, ending = match.groups()[:4]
    # In 23 JULY 1830, with nothing to say that they are a time, four digits are a year if they can be.
    if not before_clock and not ending and clock.isdigit() and "1400" <= clock < "2200":
        return None
    return f"{day} {year} {clock}{ending}"


def _date_and_clock(plain: str) -> re.Match[str] | None:
    """Return a match whose groups are the date, those of `_CLOCK`, and the zone; or None if there is no clock."""
    plain = plain.replace(" AT ", " ")
    # 0800 ON 1 JUNE 2026 is turned round, and 20260601T080000 or 20260601_080000 gets its colons.
    plain = re.sub(r"^([0-9]{2}:?[0-9]{2}),? (?:ON )?([0-9]{1,2} ?[A-Z]{3,9},? [0-9]{4})", r"\2 \1", plain)
    plain = re.sub(r"^([0-9]{8})[-T_ ]?([0-9]{2})([0-9]{2})([0-9]{2})", r"\1T\2:\3:\4", plain)
    with_colon = re.fullmatch(rf"(.+?)(?:T|,? ){_CLOCK}{_ZONE}", plain)
    return with_colon or re.fullmatch(rf"(.*[0-9]{{4}}.*?)[T ]{_FOUR_DIGITS}{_ZONE}", plain)


def parse_time(text: str, *, timezone: str | tzinfo | None = None, date_order: str | None = None) -> datetime:
    """Return a moment in UTC from a `text` like `2026-06-01T08:00Z`, `2026-06-01 08:00` or `1 Jun 2026 8:00 pm`.

    Without a zone of its own it is read in `timezone`, else in UTC. `date_order` ("dmy" or "mdy")
    settles 03/04/2026. A date alone means its midnight.
    """
    plain = tidy(text, "time").upper()
    if " AT " in plain and with_year(text, 2000):
        raise InputError(f"{quote(text)} has no year; write it like 2026-06-01T08:00")
    order = date_order and choose(date_order, ("dmy", "mdy"), "date order")
    clock = _date_and_clock(plain)
    date_text = clock[1] if clock else plain.replace(" AT ", " ")
    numbers = _date_numbers(date_text, text, order)
    if numbers is None:
        raise InputError(f"cannot read {quote(text)} as a date and time; write it like 2026-06-01T08:00")

    elapsed = timedelta(0)
    own_zone = None
    if clock:
        elapsed = _since_midnight(clock, text)
        own_zone = clock[6]
    try:
        moment = datetime.combine(date(*numbers), time()) + elapsed
    except (ValueError, OverflowError):
        raise InputError(f"the date in {quote(text)} is not in the calendar") from None
    if timezone and not own_zone:
        record_use("timezone")
    return localise(moment, parse_timezone(own_zone or timezone))
