"""A plan's courses by compass."""

import datetime
import math
from typing import NamedTuple

from navplot.compass import Compass, Headings
from navplot.voyage._planning.plan import PassagePlan

_NO_COURSE = Headings(*[math.nan] * 5)


class LegHeadings(NamedTuple):
    """What is steered at each end of a leg. On a long one the variation changes, even if the true course does not."""

    start: Headings
    end: Headings


def compass_courses(
    plan: PassagePlan, compass: Compass, *, date: datetime.date | None = None
) -> tuple[LegHeadings, ...]:
    """The true, magnetic and compass courses of each leg; NaN for a leg of no length.

    Through streams they are those of the heading. An "auto" variation is that of `date`, by default the day on which
    the leg begins.
    """
    route, day, found = plan.route, plan.departure, []
    for index, leg in enumerate(plan.iter_legs()):
        day = leg.etd or day
        courses = (leg.course, leg.final_course) if leg.heading is None else (leg.heading, leg.heading)
        ends = (
            _NO_COURSE
            if math.isnan(course)
            else compass.convert(course, position=(route.lat[at], route.lon[at]), date=date or day)
            for at, course in enumerate(courses, index)
        )
        found.append(LegHeadings(*ends))
    return tuple(found)
