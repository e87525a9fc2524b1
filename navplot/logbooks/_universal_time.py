"""From the ship's time to UT."""

import datetime
from collections.abc import Sequence

import numpy as np

from navplot._core.arrays import Floats
from navplot.logbooks._entries import Entry
from navplot.logbooks._runs import days_between

# A date dropped or doubled within so many degrees of 180° is taken for the change of date.
_NEAR_THE_LINE = 15.0
_SECONDS_PER_DEGREE = 240


def universal_times(entries: Sequence[Entry], lon: Floats) -> list[datetime.datetime]:
    """Return each entry's time in UT.

    A ship that crosses 180° keeps her own date until her log drops a day or doubles one.
    """
    known = np.flatnonzero(~np.isnan(lon))
    east = np.zeros(len(entries))
    if known.size:
        east = np.interp(np.arange(len(entries)), known, np.unwrap(lon[known], period=360))
    times = []
    # Whole turns of longitude, one for each change of date.
    shift = 0.0
    for index, entry in enumerate(entries):
        here = east[index] + shift
        if index and abs(abs(here) - 180) < _NEAR_THE_LINE:
            days = days_between(entries[index - 1], entry)
            is_eastbound = east[index] > east[index - 1]
            if here > 0 and is_eastbound and days == 0:
                shift -= 360
            elif here < 0 and not is_eastbound and days == 2:
                shift += 360
        time = entry.time
        if not time.tzinfo:
            ahead = datetime.timedelta(seconds=round((east[index] + shift) * _SECONDS_PER_DEGREE))
            time = (time - ahead).replace(tzinfo=datetime.UTC)
        times.append(time.astimezone(datetime.UTC))
    return times
