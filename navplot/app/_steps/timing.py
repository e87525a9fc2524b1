"""The time that a distance takes, for the use cases that can be given one without a route."""

import datetime

from navplot import notation, reports
from navplot._core.diagnostics import record_use
from navplot.app._declaring import Text
from navplot.app._late import voyage
from navplot.app._options.common import read
from navplot.app._options.times import Clocks
from navplot.errors import InputError
from navplot.notation import Zone


def _own_zone(text: Text) -> Zone:
    """Return the zone description that a time ends in, like ZD -9, in which its answer is then given too."""
    if not text:
        return None
    return notation.zone_in(text)


def timed(
    distance_nm: float,
    clocks: Clocks,
    *,
    speed: Text,
    depart: Text,
    arrive: Text = None,
    arrival_zone: Zone = None,
    day: datetime.date | None = None,
) -> tuple["voyage.Timing", reports.Report]:
    """Return the timing of a distance from the texts of its options, and its report."""
    leaves = clocks.read_when("--depart", depart, day)
    arrives = clocks.in_zone(arrival_zone).read_when("--arrive", arrive, day)
    speed_kn = read("--speed", notation.parse_speed, speed)
    timing = voyage.timing(distance_nm, speed_kn=speed_kn, depart=leaves, arrive=arrives)
    changes_zone = arrival_zone and arrival_zone != clocks.timezone
    if changes_zone and isinstance(timing.arrival, datetime.time):
        raise InputError("--arrival-timezone needs a departure with its date")
    if timing.arrival:
        record_use("--arrival-timezone")
    report = reports.timing_report(
        timing, timezone=clocks.timezone or _own_zone(depart), arrival_timezone=arrival_zone or _own_zone(arrive)
    )
    return timing, report
