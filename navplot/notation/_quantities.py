"""Numbers with units: distances, speeds and durations."""

import math
import re
from datetime import timedelta

from navplot._core.diagnostics import warn
from navplot._core.messages import quote
from navplot.earth import METRES_PER_NM, NM_PER_GEOGRAPHIC_MILE
from navplot.errors import InputError
from navplot.notation._text import tidy, without_fractions


class AmbiguousNumberError(InputError):
    """A mark may part thousands or decimals, and an option can settle which."""


def _by_spelling(*units: tuple[str, float]) -> dict[str, float]:
    """Return the size of each spelling of a unit. The empty spelling is that of a bare number."""
    return {spelling: size for spellings, size in units for spelling in spellings.split("|")}


_METRES = _by_spelling(
    ("|nm|nmi|'|nauticalmile|nauticalmiles|mile|miles|seamile|seamiles|milles|millas", METRES_PER_NM),
    ("statutemile|statutemiles", 1609.344),
    ("league|leagues|lg|lgs|lieue|lieues", 3 * METRES_PER_NM),
    ("spanishleague|spanishleagues|legua|leguas", 60 / 17.5 * METRES_PER_NM),
    ("germanmile|germanmiles|dutchmile|dutchmiles|mijl|mijlen", 4 * METRES_PER_NM),
    ("km|kilometre|kilometres|kilometer|kilometers", 1000.0),
    ("m|metre|metres|meter|meters", 1.0),
    ("gm|gmi|geographicmile|geographicmiles|meile|meilen", NM_PER_GEOGRAPHIC_MILE * METRES_PER_NM),
    ("cable|cables", METRES_PER_NM / 10),
)
_METRES_PER_HOUR = _by_spelling(
    ("|kn|kt|kts|knot|knots", METRES_PER_NM), ("km/h|kmh|kph", 1000.0), ("m/s", 3600.0), ("mph", 1609.344)
)
_SECONDS = _by_spelling(
    ("d|day|days", 86400.0),
    ("h|hr|hrs|hour|hours", 3600.0),
    ("m|min|mins|minute|minutes", 60.0),
    ("s|sec|secs|second|seconds", 1.0),
)
# Beyond these a value is a slip, and would overflow further on.
_LONGEST_SECONDS = 1000 * 365 * 86400
_LARGEST_MEASURE = 1e12
# On the old log line a knot has eight fathoms.
_FATHOMS_PER_KNOT = 8


def _without_grouping(plain: str, text: str, what: str, decimal: str) -> str:
    """Return a number without the marks between its thousands. `decimal` is the mark that cannot be one."""
    one_mark = re.fullmatch(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}", plain)
    if one_mark:
        mark = one_mark[1]
        if mark == decimal:
            return plain
        raise AmbiguousNumberError(
            f"the {what} {quote(text)} is ambiguous: “{mark}” may mark thousands or decimals; "
            f"write {plain.replace(mark, '')} or {plain.replace(mark, decimal)}"
        )
    grouped = re.fullmatch(r"([-+]?[1-9][0-9]{0,2}([,. '])[0-9]{3}(?:\2[0-9]{3})*)(?!\2)([.,][0-9]+|)", plain)
    if not grouped:
        return plain
    whole, mark, decimals = grouped.groups()
    return whole.replace(mark, "") + decimals


def parse_number(text: str, what: str = "number", decimal: str | None = None) -> float:
    """Return a number that is written with either decimal mark and any grouping of thousands.

    `what` names it in an error. `decimal` is the mark that its source is known to use; without it, 1,253 is ambiguous.
    """
    plain = without_fractions(tidy(text, what)).lower()
    plain = _without_grouping(plain, text, what, decimal or ".").replace(",", ".")
    if not re.fullmatch(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?", plain) or math.isinf(float(plain)):
        raise InputError(f"cannot read {quote(text)} as a {what}; write a number like 12.5")
    return float(plain) + 0.0


def _measure(text: str, what: str, sizes: dict[str, float], units: str, decimal: str | None) -> float:
    """Return a distance in NM or a speed in knots. `sizes` has the known units, and `units` lists some for an error."""
    match = re.fullmatch(r"(.*[0-9]\.?) ?([^0-9]*)", without_fractions(tidy(text, what)))
    if not match:
        raise InputError(f"cannot read {quote(text)} as a {what}; write a number, and if you like {units}")
    unit = re.sub(r"[-_. ]", "", match[2])
    if unit == "M" and sizes is _METRES:
        unit = "nm"  # As on a chart.
    if sizes is _METRES and unit.lower() in ("mi", "sm"):
        raise InputError(f"the unit in {quote(text)} is ambiguous: it has several meanings; use {units}")
    if unit.lower() not in sizes:
        raise InputError(f"the {what} {quote(text)} has an unknown unit; use {units}")
    value = parse_number(match[1], what, decimal)
    if value < 0:
        raise InputError(f"the {what} {quote(text)} is negative; it must be 0 or more")
    if value > _LARGEST_MEASURE:
        raise InputError(f"the {what} {quote(text)} is too large")
    size = sizes[unit.lower()]
    if size == METRES_PER_NM:
        return value  # Untouched by rounding.
    return value * size / METRES_PER_NM


def parse_distance(text: str, *, decimal: str | None = None) -> float:
    """Return NM from a `text` like `120`, `120 NM`, `50km`, `800 m` or `15 gm` (geographic miles of 4 NM).

    `300 M` and `300 miles` are nautical. It knows `6½ leagues`, `Spanish leagues` and `German miles` too.
    `decimal` is "," or "." if the source's decimal mark is known.

    >>> parse_distance("2 leagues")
    6.0
    """
    return _measure(text, "distance", _METRES, "NM, km, m or gm (geographic miles)", decimal)


def parse_long_distance(text: str) -> float:
    """Return NM as `parse_distance` does.

    Where miles are named, as in `1,936 nm`, a comma marks thousands, with a warning.
    """
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3} ?(M|(?i:nm|nmi|miles|nautical miles))\.?", tidy(text, "distance")):
        miles = parse_distance(text.replace(",", ""))
        warn(f"the comma in {quote(text)} is taken to mark thousands: {miles:.0f} NM")
        return miles
    return parse_distance(text)


def parse_departure(text: str) -> tuple[float, bool]:
    """Return miles east from a text like `203.2 W` or `-203.2`, and whether the text says which way."""
    plain = tidy(text, "departure")
    match = re.fullmatch(r"(?i)([-+]?)(.*?[0-9].*?)(?:(?<![a-z]) ?(e|w|east|west)\.?)?", plain)
    if not match or (match[1] and match[3]):
        raise InputError(f"cannot read {quote(text)} as a departure; write it like 203.2 W")
    sign, size, direction = match.groups("")
    miles = parse_long_distance(size.strip())
    if sign == "-" or direction.lower().startswith("w"):
        miles = -miles
    return miles, bool(sign or direction)


def parse_speed(text: str) -> float:
    """Return knots from a `text` like `6.5`, `6,5 kn`, `12 km/h` or `3 m/s`; or in knots and fathoms, `6k 4f`."""
    plain = tidy(text, "speed")
    logged = re.fullmatch(r"(?i)([0-9]{1,2}) ?(?:k|kn|knots?)\.?,? ?([0-7]) ?(?:f|fms?|fathoms?)\.?", plain)
    if logged:
        return int(logged[1]) + int(logged[2]) / _FATHOMS_PER_KNOT
    # No vessel makes thousands of knots, so any mark is the decimal mark.
    decimal = "," if "," in text else "."
    return _measure(text, "speed", _METRES_PER_HOUR, "kn, km/h, m/s or mph", decimal)


def _seconds_in(plain: str) -> float | None:
    """Return the seconds of a duration that is written as on a clock or with units, or None if it is neither."""
    clock = re.fullmatch(r"(?:([0-9]+) ?d(?:ays?)?\.? ?)?([0-9]+):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?", plain)
    if clock:
        days, hours, minutes, seconds = map(float, clock.groups("0"))
        return days * 86400 + hours * 3600 + minutes * 60 + seconds
    plain = re.sub(r"(h ?[0-5][0-9])$", r"\1m", plain)  # 3h20 is 3h20m.
    term = r"([0-9]+(?:\.[0-9]+)?|\.[0-9]+) ?([a-z]+) ?"
    terms = re.findall(term, plain)
    left_over = re.sub(term, "", plain)
    if left_over or any(unit not in _SECONDS for _, unit in terms):
        return None
    return sum(float(number) * _SECONDS[unit] for number, unit in terms)


def parse_duration(text: str) -> timedelta:
    """Return a length of time from a `text` like `3h20m`, `03:20` (hours and minutes), `90min`, `1.5h` or `2d 4h`.

    >>> parse_duration("1h30m").total_seconds()
    5400.0
    """
    plain = tidy(text, "duration").lower().replace(",", ".")
    seconds = _seconds_in(plain)
    if seconds is None:
        cause = "it is negative" if plain[0] == "-" else "it needs known units"
        raise InputError(f"cannot read {quote(text)} as a duration: {cause}; write it like 3h20m, 03:20 or 90min")
    if seconds > _LONGEST_SECONDS:
        raise InputError(f"the duration {quote(text)} is longer than a thousand years")
    return timedelta(seconds=seconds)


def parse_springs(text: str) -> float:
    """Return how near springs it is: 1 for `springs` and 0 for `neaps`, or between them, from `0.6` or `60%`."""
    plain = tidy(text, "nearness to springs").lower()
    if re.fullmatch(r"springs?|sp|neaps?|np", plain):
        return float(plain[0] == "s")
    share = parse_number(plain.removesuffix("%").strip(), "the nearness to springs")
    if "%" in plain:
        share /= 100
    # A tide may be somewhat beyond mean springs, or short of mean neaps.
    if not -0.5 <= share <= 1.5:
        raise InputError(f"{quote(text)} is not a share of the way from neaps to springs; write it like 0.6 or 60%")
    return share
