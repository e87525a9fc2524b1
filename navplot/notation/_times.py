"""Dates, clock times and time zones."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo

from navplot._core.diagnostics import record_use, spelled
from navplot._core.messages import choose, quote
from navplot.errors import InputError
from navplot.notation._text import tidy

_MONTHS = "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER"
_CLOCK = r"([0-9]{1,2})[:H]([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))?(?: ?([AP])\.?M\.?)?"
_FOUR_DIGITS = r"([0-9]{2})([0-5][0-9])()()"
_ZONE = r"(?:,? ?\(?(Z|UTC|GMT|ZD ?0|(?:UTC|GMT|ZD)? ?[-+][0-9]{1,2}(?::?[0-5][0-9])?)\)?)?"
_NUMERIC_DATE = r"([0-9]{1,2})([-/.])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})"


# A time zone, or its name or offset as text. None is UTC.
Zone = str | tzinfo | None


class AmbiguousTimeError(InputError):
    """A date or time has two readings, and an option can settle which."""


def is_local(zone: object) -> bool:
    """Whether it asks for each position's own time."""
    return isinstance(zone, str) and zone.strip().lower() == "local"


def parse_timezone(zone: str | tzinfo | None) -> tzinfo:
    """A zone from its IANA name (`Europe/Lisbon`) or its offset from UTC (`+02:00`). None is UTC.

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
    if offset and int(offset[2]) <= 14:
        size = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(-size if (offset[1] == "-") != plain.upper().startswith("ZD") else size)
    from zoneinfo import ZoneInfo, available_timezones

    try:
        return ZoneInfo(plain)
    except (KeyError, ValueError, OSError):
        for name in available_timezones():
            if name.lower() == plain.lower():
                return ZoneInfo(name)
    raise InputError(f"{quote(zone)} is not a known time zone; write it like Europe/Lisbon or +02:00")


def settle_date_order(texts: Iterable[str]) -> str | None:
    """ "dmy" or "mdy", if the dates of one column allow only one of them."""
    orders = set()
    for text in texts:
        match = re.match(_NUMERIC_DATE, text)
        if match and len(match[4]) == 4 and max(int(match[1]), int(match[3])) > 12:
            orders.add("dmy" if int(match[1]) > 12 else "mdy")
    return orders.pop() if len(orders) == 1 else None


def _date_numbers(plain: str, text: str, order: str | None) -> tuple[int, int, int] | None:
    if match := re.fullmatch(r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})|([0-9]{4})([0-9]{2})([0-9]{2})", plain):
        year, month, day = (int(part) for part in match.groups() if part)
        return year, month, day
    if match := re.fullmatch(_NUMERIC_DATE, plain):
        record_use("date_order")
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        if len(match[4]) == 4:
            order = order or settle_date_order([plain]) or ("dmy" if match[2] == "." or first == second else None)
        else:
            year += 2000 if year < 70 else 1900
        if order is None:
            raise AmbiguousTimeError(
                f"the date in {quote(text)} is ambiguous: day and month may be in either order; "
                f"write it like 2026-04-03, or for a file give {spelled('date_order')} dmy or mdy"
            )
        return (year, second, first) if order == "dmy" else (year, first, second)
    words = re.findall(
        r"[A-Z]+|[0-9]+", re.sub(r"^(MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*|(?<=[0-9])(ST|ND|RD|TH)", "", plain)
    )
    months = [
        n for n, name in enumerate(_MONTHS.split(), 1) for word in words if len(word) > 2 and name.startswith(word)
    ]
    numbers = sorted((word for word in words if word.isdigit()), key=len)
    if len(words) == 3 and len(months) == 1 and len(numbers) == 2 and len(numbers[0]) <= 2 and len(numbers[1]) == 4:
        return int(numbers[1]), months[0], int(numbers[0])
    return None


def _since_midnight(clock: re.Match[str], text: str) -> timedelta:
    hours, minutes, seconds, half = clock.groups()[-5:-1]
    hour = int(hours) % 12 + 12 * (half == "P") if half else int(hours)
    elapsed = timedelta(hours=hour, minutes=int(minutes), seconds=float((seconds or "0").replace(",", ".")))
    if elapsed > timedelta(days=1) or (half and not 1 <= int(hours) <= 12):
        raise InputError(f"{quote(text)} is not a time of day")
    return elapsed


def parse_clock(text: str) -> time | None:
    """The time of day in `08:30`, `0830` or `8:30 pm`; None for anything else, such as a date."""
    plain = tidy(text, "time").upper()
    clock = re.fullmatch(_CLOCK + _ZONE, plain) or re.fullmatch(_FOUR_DIGITS + _ZONE, plain)
    if not clock:
        return None
    zone = parse_timezone(clock[5]) if clock[5] else None
    elapsed = _since_midnight(clock, text)
    return (datetime.min + elapsed).time().replace(tzinfo=zone, fold=elapsed.days)


def ends_the_day(clock: time) -> bool:
    """Whether it was written 2400. Python has no such time, so `parse_clock` gives the later of a day's midnights."""
    return bool(clock.fold) and clock.replace(tzinfo=None) == time()


def localise(moment: datetime, zone: tzinfo) -> datetime:
    """In UTC. A moment without a zone is read in `zone`, unless a change of the clocks makes it unclear."""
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
    """The zone description that a time ends in, as in `1330 ZD -9`."""
    match = re.search(r"ZD ?[-+]?[0-9:]+(?=\)?$)", tidy(text, "time").upper())
    return parse_timezone(match[0]) if match else None


def with_year(text: str, year: int) -> str | None:
    """`23 July at 1330` with that year put in; None for any other text. Four digits alone are a year if they can be."""
    day = r"[0-9]{1,2}(?:ST|ND|RD|TH)? ?[A-Z]{3,9}|[A-Z]{3,9} [0-9]{1,2}(?:ST|ND|RD|TH)?"
    clock, plain = r"[0-9]{1,2}:[0-9:]+|[0-9]{4}", tidy(text, "time").upper()
    plain = re.sub(rf"^({clock}),? (?:ON )?({day})((?:,? .*)?)$(?<![0-9]{{4}})", r"\2 AT \1\3", plain)
    match = re.fullmatch(rf"({day}),? (AT )?({clock})((?: ?[AP]M)?{_ZONE})", plain)
    if not match or (not match[2] and not match[4] and "1400" <= match[3] < "2200" and match[3].isdigit()):
        return None
    return f"{match[1]} {year} {match[3]}{match[4]}"


def parse_time(text: str, *, timezone: str | tzinfo | None = None, date_order: str | None = None) -> datetime:
    """A moment in UTC from `2026-06-01T08:00Z`, `2026-06-01 08:00`, `1 Jun 2026 8:00 pm` and the like.

    Without a zone of its own it is read in `timezone`, else in UTC. `date_order` ("dmy" or "mdy")
    settles 03/04/2026. A date alone means its midnight.
    """
    plain = tidy(text, "time").upper()
    if " AT " in plain and with_year(text, 2000):
        raise InputError(f"{quote(text)} has no year; write it like 2026-06-01T08:00")
    order = date_order and choose(date_order, ("dmy", "mdy"), "date order")
    plain = re.sub(
        r"^([0-9]{2}:?[0-9]{2}),? (?:ON )?([0-9]{1,2} ?[A-Z]{3,9},? [0-9]{4})", r"\2 \1", plain.replace(" AT ", " ")
    )
    plain = re.sub(r"^([0-9]{8}T[0-9]{2})([0-9]{2})([0-9]{2})", r"\1:\2:\3", plain)
    clock = re.fullmatch(rf"(.+?)(?:T|,? ){_CLOCK}{_ZONE}", plain) or re.fullmatch(
        rf"(.*[0-9]{{4}}.*?)[T ]{_FOUR_DIGITS}{_ZONE}", plain
    )
    numbers = _date_numbers(clock[1] if clock else plain, text, order)
    if numbers is None:
        raise InputError(f"cannot read {quote(text)} as a date and time; write it like 2026-06-01T08:00")
    elapsed = _since_midnight(clock, text) if clock else timedelta(0)
    try:
        moment = datetime.combine(date(*numbers), time()) + elapsed
    except (ValueError, OverflowError):
        raise InputError(f"the date in {quote(text)} is not in the calendar") from None
    if timezone and not (clock and clock[6]):
        record_use("timezone")
    return localise(moment, parse_timezone(clock[6] if clock and clock[6] else timezone))
