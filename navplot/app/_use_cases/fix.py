"""Find a fix by marks, the crossing of two lines, or a place on or off a leg."""

import math
from collections.abc import Sequence
from typing import Annotated

import numpy as np

from navplot import lines, notation, reports, rhumb
from navplot._core.diagnostics import no_effect, record_use
from navplot._core.limits import MOST_TABLE_ROWS
from navplot.app._answer import Answer
from navplot.app._declaring import FileOrText, Option, Text, Texts, options
from navplot.app._late import chart, voyage
from navplot.app._options.charting import Geography
from navplot.app._options.common import Drift, EarthName, Explain, Format, PlotFile, Set, read, read_all, shows_working
from navplot.app._options.compass_errors import CompassErrors, GyroError, VariationDate, with_gyro
from navplot.app._options.positions import Position, position_of
from navplot.app._steps.files import picture
from navplot.errors import InputError, NoAnswerError


@options
class Marks:
    """Bearings and ranges of marks, and the ship's run between them."""

    mark: Annotated[Texts, Option("POS", "A known mark; one for each bearing, or one for all.")] = ()
    bearing: Annotated[Texts, Option("COURSE", "To the mark, in the order taken; 045R is from the bow.")] = ()
    range: Annotated[Texts, Option("DISTANCE", "To the mark; - for a mark that has none.")] = ()
    run: Annotated[Texts, Option("DISTANCE", "Made good between one bearing and the next.")] = ()
    speed: Annotated[Text, Option("SPEED", "With --time, in place of --run; it times the run to abeam.")] = None
    time: Annotated[Texts, Option("DURATION", "Between one bearing and the next.")] = ()
    set: Set = None
    drift: Drift = None
    variation: Annotated[
        Text,
        Option("ERROR", "Makes the bearings magnetic: like 4W, or auto.", if_unused="every bearing is marked as true"),
    ] = None
    deviation: Annotated[
        FileOrText,
        Option("ERROR|FILE", "Makes them by compass: like 1.5E, or a card.", if_unused="no bearing is by compass"),
    ] = None
    gyro_error: GyroError = None
    date: VariationDate = None

    @property
    def any_given(self) -> bool:
        """Whether any of these is given but the date, which alone does not make the question one of marks."""
        return any(value for name, value in vars(self).items() if name != "date")

    @property
    def has_a_run(self) -> bool:
        return any((self.run, self.speed, self.time, self.set, self.drift))


@options
class Request:
    """Find a fix, a distance off, a crossing, or a place on or off a leg.

    \b
    A fix, and a running fix:
      navplot fix --mark "50 10.8N 4 15.9W" --bearing 320 --mark "50 13.3N 3 38.5W" --bearing 065
      navplot fix --mark "50 10.8N 4 15.9W" --bearing 315 --bearing 020 --course 260 --run 6
    By range and bearing, and by two ranges:
      navplot fix --mark "50 10.8N 4 15.9W" --bearing 320 --range 4.2 --plot fix.png
      navplot fix --mark "50 10.8N 4 15.9W" --range 6 --mark "50 18.0N 4 09.5W" --range 7
    The distance off and abeam, with no position:
      navplot fix --course 168 --speed 18 --bearing 144 --bearing 116 --time 9min
      navplot fix --bearing 045R --bearing 090R --run 3.4
    Where two rhumb lines cross:
      navplot fix --from 10N,56W --course 035 --from 0N,10W --course 310
    Cross-track distance, and points along a leg:
      navplot fix --from 50N,5W --to 48N,10W --position "49 10N 7 30W"
      navplot fix --from 50N,5W --to 48N,10W --points 5
    """

    marks: Marks
    course: Annotated[Texts, Option("COURSE", "True: the ship's, or that of each crossing line.")] = ()
    start: Annotated[Texts, Option("POS", "The start of a leg, or a point of each crossing line.", "--from")] = ()
    to: Annotated[Text, Option("POS", "The end of the leg.")] = None
    position: Annotated[Text, Option("POS", "Find how far off the leg this is; or choose between two fixes.")] = None
    along: Annotated[Texts, Option("DISTANCE", "Find the point this far along the leg.")] = ()
    points: Annotated[int | None, Option("N", "Find so many evenly spaced points, ends included.")] = None
    explain: Explain = False
    plot: PlotFile = None
    geography: Geography
    earth: EarthName = "wgs84"
    format: Format = "text"


def run(request: Request) -> Answer:
    """Return the answer to whichever of the questions the given options pose."""
    starts = read_all("--from", position_of, request.start)
    wants_points = bool(request.along) or request.points is not None
    if request.marks.any_given and not (starts or request.to or wants_points):
        return _by_marks(request)

    no_effect("--explain", "--plot", because="it is for bearings and ranges")
    if not request.marks.any_given:
        if len(starts) == len(request.course) == 2 and not (request.to or request.position or wants_points):
            return _crossing(starts, read_all("--course", notation.parse_course, request.course), request.earth)
        if len(starts) == 1 and request.to and not request.course:
            leg = rhumb.between(*starts[0], *read("--to", position_of, request.to), earth=request.earth)
            if request.position and not wants_points:
                offset = lines.track_offset(leg, *read("--position", position_of, request.position))
                return Answer(offset, reports.track_offset_report(leg, offset))
            if wants_points and not request.position:
                return _points_along(leg, request)
    raise InputError(
        "give marks and bearings; or --from and --course twice; or --from and --to with --position, "
        "--along or --points. See navplot fix --help"
    )


def _crossing(starts: Sequence[Position], courses: Sequence[float], earth: str) -> Answer:
    crossing = lines.crossing(*starts[0], courses[0], *starts[1], courses[1], earth=earth)
    if math.isnan(crossing.lat):
        if any(abs(lat) == 90 for lat, _ in starts):
            raise NoAnswerError("no crossing: a line starts at a pole")
        raise NoAnswerError("no crossing: the lines are parallel")
    voyage.warn_of_poor_cut(crossing.angle)
    return Answer(crossing, reports.line_crossing_report(crossing))


def _points_along(leg: rhumb.Leg, request: Request) -> Answer:
    distances_nm = read_all("--along", notation.parse_distance, request.along)
    if request.points is not None:
        if not 2 <= request.points <= MOST_TABLE_ROWS:
            raise InputError(f"--points is {request.points}; give 2 to {MOST_TABLE_ROWS:,}, counting both ends")
        distances_nm += np.linspace(0, leg.distance_nm, request.points).tolist()
    return Answer(lines.position_along(leg, distances_nm), reports.leg_points_report(leg, distances_nm))


def _range_nm(text: str) -> float | None:
    if text == "-":
        return None
    return notation.parse_distance(text)


def _refuse_course_without_run(request: Request) -> None:
    """Refuse a course that can only be meant for a running fix, if the run has been forgotten."""
    marks = request.marks
    if not request.course or marks.has_a_run or marks.range or marks.deviation:
        return
    taken = [text for text in marks.bearing if text.strip() != "-"]
    norths = [north for _, north in read_all("--bearing", notation.parse_heading, taken)]
    if len(taken) > 1 and "relative" not in norths:
        raise voyage.a_run_is_needed()


def _by_marks(request: Request) -> Answer:
    """Answer with the fix from bearings and ranges of marks, or with the distance off a mark that has no position."""
    marks = request.marks
    near = read("--position", position_of, request.position)
    positions = read_all("--mark", position_of, marks.mark)
    if not positions:
        no_effect("--earth", because="there is no position")
    errors = CompassErrors(variation=marks.variation, deviation=marks.deviation, date=marks.date)
    if len(request.course) > 1:
        raise voyage.one_course_is_needed()
    _refuse_course_without_run(request)
    result = voyage.fix_by_marks(
        positions,
        bearings=[text.strip() for text in marks.bearing],
        ranges_nm=read_all("--range", _range_nm, marks.range),
        course=request.course[0].strip() if request.course else None,
        compass=with_gyro(errors.instrument(), marks.gyro_error),
        runs_nm=read_all("--run", notation.parse_distance, marks.run),
        speed_kn=read("--speed", notation.parse_speed, marks.speed),
        durations=read_all("--time", notation.parse_duration, marks.time),
        set=read("--set", notation.parse_course, marks.set),
        drift_kn=read("--drift", notation.parse_speed, marks.drift),
        near=near,
        earth=request.earth,
    )
    explain = shows_working(request.explain, request.format)
    if explain or request.plot:  # Both show the bearings as true ones.
        record_use("--course")

    def draw() -> "chart.Chart":
        if not result.charted:
            return chart.fix(result)
        return chart.fix(result, **request.geography.layers())

    return Answer(result, reports.fix_report(result, explain=explain), picture(request.plot, draw))
