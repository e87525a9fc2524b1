"""A plan's courses by compass."""

import datetime
import math
from typing import NamedTuple

from navplot.compass import Compass, Headings
from navplot.voyage._planning.passage_plan import PassagePlan

_NO_COURSE = Headings(math.nan, math.nan, math.nan, math.nan, math.nan)


class LegHeadings(NamedTuple):
    """What is steered at the `start` and the `end` of a leg. On a long one the variation changes between them."""

    start: Headings
    end: Headings


def compass_courses(
    plan: PassagePlan, compass: Compass, *, date: datetime.date | None = None
) -> tuple[LegHeadings, ...]:
    """Return the true, magnetic and compass courses of each leg of a `plan` by a `compass`; NaN if it has no length.

    Through streams they are those of the heading. An "auto" variation is that of `date`, by default the day on which
    the leg begins.
    """

    def headings_at(index: int, course: float, day: datetime.date | None) -> Headings:
        if math.isnan(course):
            return _NO_COURSE
        return compass.convert(course, position=(plan.route.lat[index], plan.route.lon[index]), date=date or day)

    day = plan.departure
    headings = []
    for index, leg in enumerate(plan.iter_legs()):
        day = leg.etd or day
        if leg.heading is None:
            first_course = leg.course
            last_course = leg.final_course
        else:
            first_course = last_course = leg.heading
        headings.append(LegHeadings(headings_at(index, first_course, day), headings_at(index + 1, last_course, day)))
    return tuple(headings)
