"""The time that a distance takes, for the commands that can be given one without a route."""

import datetime

from navplot import notation
from navplot._core.ledger import heed
from navplot.cli._declaring import Text
from navplot.cli._groups import Reading
from navplot.cli._options import read
from navplot.errors import InputError
from navplot.reports import Report, timing_report


def timed(
    distance_nm: float,
    speed: Text,
    depart: Text,
    arrive: Text,
    reading: Reading,
    arrival_zone: Text,
    day: datetime.date | None = None,
) -> Report:
    from navplot.voyage import timing

    leaves = read("--depart", lambda text: reading.when(text, day), depart)
    arrives = read("--arrive", lambda text: reading.in_zone(arrival_zone).when(text, day), arrive)
    found = timing(distance_nm, speed_kn=read("--speed", notation.parse_speed, speed), depart=leaves, arrive=arrives)
    if arrival_zone != reading.timezone and arrival_zone and isinstance(found.arrival, datetime.time):
        raise InputError("--arrival-timezone needs a departure with its date")
    heed("--arrival-timezone", when=found.arrival)
    zone = reading.timezone or (notation.zone_in(depart) if depart else None)
    return timing_report(
        found, timezone=zone, arrival_timezone=arrival_zone or (notation.zone_in(arrive) if arrive else None)
    )
