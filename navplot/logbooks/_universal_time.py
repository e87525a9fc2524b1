"""From the ship's time to UT."""

import datetime
import math
from collections.abc import Sequence

import numpy as np

from navplot._core.arrays import Floats
from navplot.logbooks._entries import Entry
from navplot.logbooks._runs import days_between

# A date dropped or doubled within so many degrees of 180° is taken for the change of date.
_NEAR_THE_LINE = 15.0


def universal_times(entries: Sequence[Entry], lon: Floats) -> list[datetime.datetime]:
    """A ship that crosses 180° keeps her own date, a day out, until her log drops a day or doubles one."""
    known = np.flatnonzero(~np.isnan(lon))
    east = np.zeros(len(entries))
    if known.size:
        east = np.interp(np.arange(len(entries)), known, np.unwrap(lon[known], period=360))
    times, shift = [], 0.0
    for at, entry in enumerate(entries):
        here = east[at] + shift
        if at and abs(abs(here) - 180) < _NEAR_THE_LINE and (here > 0) == (east[at] > east[at - 1]):
            step = days_between(entries[at - 1], entry)
            if step == (0 if here > 0 else 2):
                shift -= math.copysign(360, here)
        ahead = datetime.timedelta(seconds=round((east[at] + shift) * 240))
        time = entry.time if entry.time.tzinfo else (entry.time - ahead).replace(tzinfo=datetime.UTC)
        times.append(time.astimezone(datetime.UTC))
    return times
