"""navplot cpa"""

import datetime
import math
from typing import Annotated, Any

from navplot import lookout, notation
from navplot._core.ledger import no_effect
from navplot.cli import _options as shared
from navplot.cli._arguments import true_bearing
from navplot.cli._declaring import Text, Texts, option
from navplot.cli._options import read, read_all
from navplot.cli._results import report
from navplot.errors import InputError
from navplot.reports import knots, labelled

_HOUR = datetime.timedelta(hours=1)


def _way(course: float, speed_kn: float) -> str:
    return "stopped" if math.isnan(course) else f"{notation.format_course(course)}, {knots(speed_kn)}"


def _pairs(found: lookout.Encounter) -> list[tuple[str, str]]:
    bearing = "a collision" if math.isnan(found.cpa_bearing) else f"bearing {notation.format_course(found.cpa_bearing)}"
    minutes, crossing = 60 * found.time_to_cpa_h, found.bow_crossing_nm
    when = f"in {minutes:.1f} min" if minutes >= 0 else f"{-minutes:.1f} min ago; she is opening"
    return [
        ("CPA", f"{found.cpa_nm:.2f} NM, {bearing}"),
        ("When", "she keeps her station" if math.isnan(found.relative_course) else when),
        (
            "She crosses",
            f"{abs(crossing):.2f} NM {'ahead' if crossing > 0 else 'astern'}"
            if crossing and abs(crossing) > 0.005
            else "",
        ),
        ("Her way", _way(found.target_course, found.target_speed_kn)),
        ("Relative way", _way(found.relative_course, found.relative_speed_kn)),
    ]


def cpa(
    course: Annotated[Text, option("--course", "COURSE", "Our own, true.")] = None,
    speed: Annotated[Text, option("--speed", "SPEED", "Our own.")] = None,
    bearing: Annotated[
        Texts, option("--bearing", "COURSE", "Of the other ship, true or like 045R; twice for a plot.")
    ] = None,
    range_: Annotated[Texts, option("--range", "DISTANCE", "One for each bearing.")] = None,
    time: Annotated[Text, option("--time", "DURATION", "Between the two plots, like 6min.")] = None,
    target_course: Annotated[Text, option("--target-course", "COURSE", "Hers, in place of a second plot.")] = None,
    target_speed: Annotated[Text, option("--target-speed", "SPEED", "Hers.")] = None,
    open_to: Annotated[Text, option("--open", "DISTANCE", "Find the courses that pass this far off.")] = None,
    at_range: Annotated[Text, option("--at-range", "DISTANCE", "Alter when she is this near; by default now.")] = None,
    format: shared.Format = "text",
) -> None:
    """Find another ship's closest approach, and the course that opens it.

    \b
    Examples:
      navplot cpa --course 000 --speed 12 --bearing 040 --range 10 --bearing 039 --range 8 --time 6min --open 2
      navplot cpa --course 000 --speed 12 --bearing 045R --range 8 --target-course 270 --target-speed 14
    """
    own, speed_kn = read("--course", notation.parse_course, course), read("--speed", notation.parse_speed, speed)
    if own is None or speed_kn is None:
        raise InputError("give our own --course and --speed")
    bearings = read_all("--bearing", lambda text: true_bearing(text, own, None, None), bearing)
    ranges, motion = read_all("--range", notation.parse_distance, range_), dict[str, Any]()
    if len(bearings) == len(ranges) == 2 and time:
        no_effect("--target-course --target-speed", "the two plots give her way")
        motion["earlier"] = bearings[0], ranges[0], read("--time", notation.parse_duration, time) / _HOUR
    elif len(bearings) == len(ranges) == 1 and target_course and target_speed:
        no_effect("--time", "there is one plot")
        motion["target"] = (
            read("--target-course", notation.parse_course, target_course),
            read("--target-speed", notation.parse_speed, target_speed),
        )
    else:
        raise InputError(
            "give --bearing and --range twice, with --time; or once, with --target-course and --target-speed"
        )
    found = lookout.encounter(own, speed_kn, bearings[-1], ranges[-1], **motion)
    result, pairs = dict(vars(found)), _pairs(found)
    if open_to:
        miles = read("--open", notation.parse_distance, open_to)
        courses = found.opening_courses(miles, at_range_nm=read("--at-range", notation.parse_distance, at_range))
        result |= {"starboard_course": courses[0], "port_course": courses[1]}
        ways = (
            f"{notation.format_course(way)} to {side}"
            for way, side in zip(courses, ("starboard", "port"), strict=True)
            if way is not None
        )
        pairs.append((f"To pass at {miles:g} NM", "hold on" if courses[0] == found.course else ", or ".join(ways)))
    else:
        no_effect("--at-range", "it goes with --open")
    report(format, result, [result], labelled(pairs))
