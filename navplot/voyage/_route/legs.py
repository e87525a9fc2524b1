"""The courses and lengths of a route's legs."""

from typing import NamedTuple

import numpy as np

from navplot import great_circle, rhumb
from navplot._core.arrays import Floats
from navplot.earth import Earth
from navplot.voyage._route.columns import Columns


class Legs(NamedTuple):
    """Arrays with an element for each leg, which is measured by its own sailing."""

    course: Floats
    final_course: Floats
    distance_nm: Floats
    # Differs from the route's only where a rhumb line leaves a pole.
    start_lon: Floats


def legs_of(columns: Columns, earth: Earth) -> Legs:
    """Return the courses and the length of each leg. A great circle between antipodes raises `NoAnswerError`."""
    lat = columns.lat
    lon = columns.lon
    lines = rhumb.between(lat[:-1], lon[:-1], lat[1:], lon[1:], earth=earth)
    legs = Legs(lines.course, lines.course.copy(), lines.distance_nm, lines.start_lon)
    curved = np.flatnonzero(columns.great_circle[1:])
    if not curved.size:
        return legs

    circles = great_circle.between(lat[curved], lon[curved], lat[curved + 1], lon[curved + 1], earth=earth)
    for leg in curved[np.isnan(circles.initial_course)]:
        # A leg has no course if it has no length, which is fine, or joins antipodes, for which this raises.
        great_circle.single_circle(lat[leg], lon[leg], lat[leg + 1], lon[leg + 1], earth)
    legs.course[curved] = circles.initial_course
    legs.final_course[curved] = circles.final_course
    legs.distance_nm[curved] = circles.distance_nm
    legs.start_lon[curved] = circles.start_lon
    return legs
