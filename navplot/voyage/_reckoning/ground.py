"""A reckoning as the run that carries sights, and as their DR."""

import datetime
from typing import TYPE_CHECKING

from navplot import rhumb
from navplot._core.instants import to_seconds
from navplot.errors import InputError
from navplot.voyage._reckoning.reckoner import ReckonedLeg, ReckonedPosition
from navplot.voyage._reckoning.reckoning import Reckoning

if TYPE_CHECKING:
    from navplot.sky import RunLeg


def _start_time(leg: ReckonedLeg) -> datetime.datetime:
    if not isinstance(leg.start.time, datetime.datetime) or leg.duration_h is None:
        raise InputError("to carry sights, a log needs a date and times")
    return leg.start.time


def ground_run(reckoning: Reckoning) -> tuple["RunLeg", ...]:
    """Return the course and speed over the ground of each leg of a `reckoning`, as `navplot.sky.fix` takes its run."""
    from navplot.sky import RunLeg  # Late, since it loads ephem.

    run = []
    for leg in reckoning.legs:
        start_time = _start_time(leg)
        if not leg.duration_h:
            continue
        # The estimated position has leeway and current in it, and no jump to a fix.
        line = rhumb.between(leg.start.lat, leg.start.lon, leg.end.ep_lat, leg.end.ep_lon, earth=reckoning.earth)
        course = line.course if line.distance_nm else 0.0
        run.append(RunLeg(course, line.distance_nm / leg.duration_h, start_time))
    return tuple(run)


def dr_for_sights(reckoning: Reckoning, time: datetime.datetime) -> ReckonedPosition:
    """Return the position of a `reckoning` from which to work sights, of which the last was taken at `time`.

    It is the start of the last run begun by then, so that it has the benefit of every earlier fix. Give it to
    `navplot.sky.fix` as the DR, with its time as `dr_time`, and with the `ground_run`.
    """
    begun = [leg for leg in reckoning.legs if to_seconds(_start_time(leg)) <= to_seconds(time)]
    if not begun:
        return reckoning.legs[0].start
    return begun[-1].start
