"""Days, intervals and moments as a user types them, and the clocks that they are read on."""

import datetime
import re
from dataclasses import replace
from typing import Annotated, Self

from navplot import notation
from navplot._core.diagnostics import record_use, warn
from navplot._core.instants import today
from navplot.app._declaring import Option, Text, options
from navplot.app._late import geodata
from navplot.app._options.common import read
from navplot.errors import InputError
from navplot.notation import Zone

DATE_ORDER = Option("dmy|mdy", "How to read 03/04/2026.", if_unused="no date is written like 03/04/2026")


def day_of(date: Text, date_order: Text = None) -> datetime.date | None:
    """Return the day that --date gives, with a warning if it has a time as well."""
    moment = read("--date", lambda text: notation.parse_time(text, date_order=date_order), date)
    if moment is None:
        return None
    if moment.time() != datetime.time():
        warn(f"--date takes only the day, {moment.date()}, and not the time")
    return moment.date()


def interval_of(text: str) -> datetime.timedelta:
    """Return the interval that --every gives. A bare number is minutes."""
    looks_like_a_clock_time = re.fullmatch(r"0[0-9]{3}", text) and int(text) > 59
    if looks_like_a_clock_time:
        warn(f"--every {text} is read as {int(text)} minutes; write hours and minutes like 1h30")
    if re.fullmatch(r"[0-9.,]+", text):
        text += "min"
    return notation.parse_duration(text)


def seconds_of(text: str) -> float:
    """Return a number of seconds, which may be written with its unit, like 0.3s."""
    return notation.parse_number(text.removesuffix("s"))


@options
class Clocks:
    """How dates and times are read and printed."""

    date_order: Annotated[Text, DATE_ORDER] = None
    timezone: Annotated[
        Zone,
        Option(
            "ZONE",
            "For times read and printed: Europe/Lisbon, +02:00, ZD-9 or local.",
            if_unused="no date and time is read or printed in it",
        ),
    ] = None

    def at(self, lat: float, lon: float) -> Self:
        """Return the clocks at a position, which differ only if the zone is "local"."""
        if not notation.is_local(self.timezone):
            return self
        return self.in_zone(geodata.zone_at(lat, lon))

    def in_zone(self, zone: Zone) -> Self:
        """Return the clocks of another zone, if one is given."""
        return replace(self, timezone=zone or self.timezone)

    def when(self, text: str, day: datetime.date | None = None) -> datetime.datetime | datetime.time:
        """Return the moment that a text gives. A time of day is put on the `day`, or stays as it is without one."""
        time_of_day = notation.parse_clock(text)
        if time_of_day is None:
            year = (day or today()).year
            with_year = notation.with_year(text, year)
            if with_year:
                warn(f"{text} has no year, and is taken to be in {year}")
            return notation.parse_time(with_year or text, timezone=self.timezone, date_order=self.date_order)
        if "h" in text.lower():
            warn(f"{text} is read as the time of day {notation.format_time(time_of_day)}; elsewhere it is a duration")
        if day is None:
            return time_of_day
        record_use("--date")
        return notation.parse_time(f"{day} {text}", timezone=self.timezone)

    def read_when(self, flag: str, text: Text, day: datetime.date | None) -> datetime.datetime | datetime.time | None:
        """Return the moment or the time of day that an option gives, or None if it was not given."""
        return read(flag, lambda text: self.when(text, day), text)

    def read_moment(self, flag: str, text: Text, day: datetime.date | None) -> datetime.datetime | None:
        """Return the moment that an option gives, which must have a date of its own or the `day`."""
        moment = self.read_when(flag, text, day)
        if isinstance(moment, datetime.time):
            raise InputError(f"{flag}: {text} has no date; write it like 2026-06-01T08:00, or give --date")
        return moment

    def day_on_these_clocks(self, moment: datetime.datetime | datetime.time | None) -> datetime.date | None:
        """Return the date that these clocks show at a moment, or None if it has no date."""
        if not isinstance(moment, datetime.datetime):
            return None
        return notation.in_zone(moment, self.timezone).date()
