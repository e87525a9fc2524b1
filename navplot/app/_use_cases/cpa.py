"""Find another ship's closest approach."""

from typing import Annotated

from navplot import lookout, notation, reports
from navplot._core.diagnostics import no_effect
from navplot._core.instants import HOUR
from navplot.app._answer import Answer
from navplot.app._declaring import Option, Text, Texts, options
from navplot.app._late import compass
from navplot.app._options.common import Format, read, read_all
from navplot.errors import InputError


@options
class Request:
    """Find another ship's closest approach, and the course that opens it.

    \b
    Examples:
      navplot cpa --course 000 --speed 12 --bearing 040 --range 10 --bearing 039 --range 8 --time 6min --open 2
      navplot cpa --course 000 --speed 12 --bearing 045R --range 8 --target-course 270 --target-speed 14
    """

    course: Annotated[Text, Option("COURSE", "Our own, true.")] = None
    speed: Annotated[Text, Option("SPEED", "Our own.")] = None
    bearing: Annotated[Texts, Option("COURSE", "Of the other ship, true or like 045R; twice for a plot.")] = ()
    range: Annotated[Texts, Option("DISTANCE", "One for each bearing.")] = ()
    time: Annotated[Text, Option("DURATION", "Between the two plots, like 6min.")] = None
    target_course: Annotated[Text, Option("COURSE", "Hers, in place of a second plot.")] = None
    target_speed: Annotated[Text, Option("SPEED", "Hers.")] = None
    open: Annotated[Text, Option("DISTANCE", "Find the courses that pass this far off.")] = None
    at_range: Annotated[Text, Option("DISTANCE", "Alter when she is this near; by default now.")] = None
    format: Format = "text"


def run(request: Request) -> Answer:
    """Return the encounter, whose report also has the courses that open it if those are asked for."""
    encounter = _encounter(request)
    if not request.open:
        no_effect("--at-range", because="it goes with --open")
        return Answer(encounter, reports.encounter_report(encounter))
    pass_at_nm = read("--open", notation.parse_distance, request.open)
    at_range_nm = read("--at-range", notation.parse_distance, request.at_range)
    return Answer(encounter, reports.encounter_report(encounter, pass_at_nm=pass_at_nm, at_range_nm=at_range_nm))


def _encounter(request: Request) -> lookout.Encounter:
    """Return the encounter from two plots of the other ship, or from one plot with her course and speed."""
    course = read("--course", notation.parse_course, request.course)
    speed_kn = read("--speed", notation.parse_speed, request.speed)
    if course is None or speed_kn is None:
        raise InputError("give our own --course and --speed")
    bearings = read_all("--bearing", lambda text: compass.true_bearing(text, heading=course), request.bearing)
    ranges_nm = read_all("--range", notation.parse_distance, request.range)

    if len(bearings) == len(ranges_nm) == 2 and request.time:
        no_effect("--target-course", "--target-speed", because="the two plots give her way")
        hours = read("--time", notation.parse_duration, request.time) / HOUR
        earlier = (bearings[0], ranges_nm[0], hours)
        return lookout.encounter(course, speed_kn, bearings[1], ranges_nm[1], earlier=earlier)
    if len(bearings) == len(ranges_nm) == 1 and request.target_course and request.target_speed:
        no_effect("--time", because="there is one plot")
        her_course = read("--target-course", notation.parse_course, request.target_course)
        her_speed_kn = read("--target-speed", notation.parse_speed, request.target_speed)
        return lookout.encounter(course, speed_kn, bearings[0], ranges_nm[0], target=(her_course, her_speed_kn))
    raise InputError("give --bearing and --range twice, with --time; or once, with --target-course and --target-speed")
