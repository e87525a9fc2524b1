"""A reckoning as the run that carries sights."""

import datetime
from typing import TYPE_CHECKING

from navplot import rhumb
from navplot.errors import InputError
from navplot.voyage._reckoning.reckoning import Reckoning

if TYPE_CHECKING:
    from navplot.sky import RunLeg


def ground_run(reckoning: Reckoning) -> tuple["RunLeg", ...]:
    """The course and speed over the ground of each leg, with leeway and current, for `navplot.sky.fix`."""
    from navplot.sky import RunLeg

    legs = []
    for leg in reckoning.legs:
        if not isinstance(leg.start.time, datetime.datetime) or leg.duration_h is None:
            raise InputError("to carry sights, a log needs a date and times")
        line = rhumb.between(leg.start.lat, leg.start.lon, leg.end.ep_lat, leg.end.ep_lon, earth=reckoning.earth)
        if leg.duration_h:
            legs.append(
                RunLeg(line.course if line.distance_nm else 0.0, line.distance_nm / leg.duration_h, leg.start.time)
            )
    return tuple(legs)
