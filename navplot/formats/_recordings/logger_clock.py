"""A logger's stamps as one clock: in UTC, and running on past midnight."""

from datetime import timedelta, tzinfo

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.diagnostics import record_use
from navplot._core.instants import DAY_S, HOUR_S, known_moment
from navplot.formats._recordings.readings import Readings, known
from navplot.geodata import zone_at
from navplot.notation import Zone, is_local, parse_timezone

# GPS began in 1980. An earlier stamp is a time of day, or counts the seconds since the logger was switched on.
FIRST_DATE_S = 10 * 365 * DAY_S
# An iKonvert gateway's timer begins again after so many seconds.
_TIMER_S = 1000
# Every zone's clocks change at a whole quarter of an hour.
_QUARTER_S = HOUR_S / 4
# Stamps that were only written out of turn go back by less than this.
_OUT_OF_TURN_S = 60


def _zone_of(readings: Readings, zone: Zone) -> tzinfo:
    """Return the zone that was named. "local" is that of the log's first position, since a logger is seldom reset."""
    placed = known(readings.lat)
    if is_local(zone):
        zone = zone_at(readings.lat[placed[0]], readings.lon[placed[0]]) if placed.size else None
    return parse_timezone(zone)


def _ahead_s(wall_s: Floats, zone: tzinfo, fold: int) -> Floats:
    """Return how far a zone is ahead of UTC at these times on its clocks. An hour that comes twice has two `fold`s."""
    quarters, quarter_of_time = np.unique(wall_s // _QUARTER_S, return_inverse=True)
    moments = (known_moment(quarter * _QUARTER_S).replace(tzinfo=zone, fold=fold) for quarter in quarters)
    return np.array([(moment.utcoffset() or timedelta()).total_seconds() for moment in moments])[quarter_of_time]


def _in_utc(wall_s: Floats, zone: tzinfo) -> Floats:
    """Return POSIX seconds from times on a zone's clocks. An hour comes the second time once the stamps go back."""
    first_time = _ahead_s(wall_s, zone, fold=0)
    second_time = _ahead_s(wall_s, zone, fold=1)
    goes_back = np.diff(wall_s, prepend=wall_s[0]) < -_OUT_OF_TURN_S
    went_back_to_s = np.maximum.accumulate(np.where(goes_back, wall_s, -np.inf))
    is_second_time = wall_s < went_back_to_s + HOUR_S
    return wall_s - np.where(is_second_time, second_time, first_time)


def _running_on(count_s: Floats) -> Floats:
    """Return stamps that have no date as one count of seconds, though they begin again at midnight or with a timer."""
    before = count_s[:-1]
    period_s = np.where(before < _TIMER_S, _TIMER_S, DAY_S)
    begins_again = count_s[1:] < before - period_s / 2
    return count_s + np.append(0, np.cumsum(np.where(begins_again, period_s, 0)))


def logger_seconds(readings: Readings, zone: Zone) -> Floats:
    """Return the logger's time for each reading, or NaN. A stamp that names no zone is in `zone`."""
    stamped = known(readings.logged_s)
    if not stamped.size:
        return readings.logged_s
    seconds = readings.logged_s.copy()
    is_undated = seconds[stamped] < FIRST_DATE_S
    undated = stamped[is_undated]
    if undated.size:
        seconds[undated] = _running_on(seconds[undated])
    local = stamped[readings.lacks_zone[stamped] & ~is_undated]
    if local.size and zone:
        record_use("timezone")
        seconds[local] = _in_utc(seconds[local], _zone_of(readings, zone))
    return seconds
