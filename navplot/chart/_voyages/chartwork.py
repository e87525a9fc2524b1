"""The pens and the rule with which a navigator works on a chart, shared by the sketches of several results."""

import datetime

import numpy as np

from navplot import rhumb
from navplot._core.arrays import Floats
from navplot._core.instants import NO_DATE
from navplot.chart._scene import palette
from navplot.chart._voyages.sketch import Pen
from navplot.earth import Earth
from navplot.notation import Zone, in_zone

RED, BLUE, GREEN = palette.VOYAGES[:3]
# By custom, one arrow is the way through the water, two that over the ground, and three the stream.
WATER = Pen("water-track", "Through the water", arrows=1)
GROUND = Pen("ground-track", "Over the ground", RED, width=1.4, arrows=2)
STREAM = Pen("stream", "Stream", BLUE, width=0.9, arrows=3)
RUN = Pen("dr-track", "", width=0.9, arrows=1)
# A line of position has an arrow at each end, and two once it has been carried along the run.
ADVANCED = Pen("advanced-line", "Carried to the time of the fix", RED, width=1.1, arrows=2, at_both_ends=True)
FIX = Pen("fix", "Fix", marker="o", size=11)
END = Pen("ends", "", marker="o")


def clock_text(moment: datetime.datetime | datetime.time, zone: Zone) -> str:
    """Return a time as it is written on a chart, like 0830. A time of day has no zone."""
    if isinstance(moment, datetime.time):
        moment = datetime.datetime.combine(NO_DATE, moment)
        zone = None
    return f"{in_zone(moment, zone, rounding=datetime.timedelta(seconds=30)):%H%M}"


def laid_off(lat: float, lon: float, course: Floats, distance_nm: Floats, earth: Earth) -> tuple[Floats, Floats]:
    """Return (lat, lon) at those courses and distances from a point. A negative distance is the other way."""
    course = np.where(np.less(distance_nm, 0), np.add(course, 180), course)
    leg = rhumb.destination(lat, lon, course, np.abs(distance_nm), earth=earth)
    # What would lie beyond a pole stays at the point.
    return np.where(leg.solved, leg.end_lat, lat), np.where(leg.solved, leg.end_lon, lon)
