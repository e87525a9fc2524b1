"""The four NMEA 2000 messages that give the own ship's position or the time. Their layouts are from canboat's tables.

Numbers are little-endian, and the largest values of each mean that it is not known.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.instants import DAY_S
from navplot.formats._recordings.readings import State

RAPID_POSITION = 129025
GNSS_POSITION = 129029
_TICKS_A_SECOND = 10_000
_UNKNOWN_DAY = 0xFFFD
# The methods of a GNSS position that are no fix: none at all; and estimated, entered by hand or simulated.
_NO_GNSS = 0
_RECKONED_METHODS = (6, 7, 8)
# A system time from this source is a device's own, and not the satellites'.
_LOCAL_CRYSTAL = 5

_Columns = dict[str, np.ndarray]


def _place(fields: np.ndarray, units_a_degree: float) -> _Columns:
    """Return the columns of a position, which is void if it is not known."""
    lat = fields["lat"] / units_a_degree
    lon = fields["lon"] / units_a_degree
    is_known = (abs(lat) <= 90) & (abs(lon) <= 180)
    return {
        "lat": np.where(is_known, lat, np.nan),
        "lon": np.where(is_known, lon, np.nan),
        "state": np.where(is_known, State.FIX, State.VOID),
    }


def _time(fields: np.ndarray) -> _Columns:
    """Return the columns of a date and a time of day. A receiver that knows no date yet may send day 0."""
    clock_s: Floats = fields["ticks"] / _TICKS_A_SECOND
    day = fields["day"]
    return {
        "clock_s": np.where(clock_s <= DAY_S + 1, clock_s, np.nan),  # A day may have a leap second.
        "day": np.where((day > 0) & (day < _UNKNOWN_DAY), day, np.nan),
    }


def _rapid_position(fields: np.ndarray) -> _Columns:
    return _place(fields, 1e7)


def _gnss_position(fields: np.ndarray) -> _Columns:
    columns = _place(fields, 1e16) | _time(fields)
    method = fields["system_and_method"] >> 4
    columns["state"][(columns["state"] == State.FIX) & np.isin(method, _RECKONED_METHODS)] = State.RECKONED
    columns["state"][method == _NO_GNSS] = State.VOID
    return columns


def _date_and_time(fields: np.ndarray) -> _Columns:
    return _time(fields) | {"state": np.full(len(fields), State.TIME)}


def _system_time(fields: np.ndarray) -> _Columns:
    columns = _date_and_time(fields)
    columns["clock_s"][fields["source"] & 0x0F == _LOCAL_CRYSTAL] = np.nan
    return columns


class Message(NamedTuple):
    """The `layout` of a message's first bytes, and how those become `columns` of `Readings`."""

    layout: np.dtype
    columns: Callable[[np.ndarray], _Columns]


_TIME = [("day", "<u2"), ("ticks", "<u4")]
_GNSS = [("lat", "<i8"), ("lon", "<i8"), ("height", "<i8"), ("system_and_method", "u1")]
MESSAGES = {
    GNSS_POSITION: Message(np.dtype([("sequence", "u1"), *_TIME, *_GNSS]), _gnss_position),
    RAPID_POSITION: Message(np.dtype([("lat", "<i4"), ("lon", "<i4")]), _rapid_position),
    126992: Message(np.dtype([("sequence", "u1"), ("source", "u1"), *_TIME]), _system_time),
    129033: Message(np.dtype(_TIME), _date_and_time),
}
# The positions of other ships, in classes A and B.
AIS_POSITIONS = (129038, 129039, 129040)
