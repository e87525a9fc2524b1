"""Solve a rhumb-line problem, a great circle, a plane triangle, or a whole table of questions."""

import math
import re
from dataclasses import replace
from typing import Annotated

from navplot import notation, reports, rhumb
from navplot._core.angles import sin_cos
from navplot._core.diagnostics import Kind, current_diagnostics, no_effect, warn
from navplot._core.input_file import InputFile
from navplot.app._answer import DONE, NO_ANSWER, Answer
from navplot.app._declaring import File, LiveOutput, Option, Output, Text, options, switch
from navplot.app._late import chart, crosscheck
from navplot.app._options.common import ARRIVAL_ZONE, Depart, EarthName, Explain, Format, Language, Method, read
from navplot.app._options.positions import Position, position_of
from navplot.app._options.reading import Reading
from navplot.app._steps.files import picture
from navplot.app._steps.other_sailings import Givens, GreatCircleOptions, great_circle_answer, plane_answer
from navplot.app._steps.question_table import table_answer
from navplot.app._steps.timing import timed
from navplot.earth import get_earth
from navplot.errors import InputError, NoAnswerError

# A start like "50 30N" or "lat. 50N", which has no longitude.
_LATITUDE_ALONE = re.compile(r"(?i)(lat\w*\W+)?[0-9][^a-z,]*[NS]\.?")


@options
class Request:
    """Solve a rhumb-line problem, or a great circle.

    Give the start and any two of course, distance, latitude, longitude and departure. Plane sailing needs no start.

    \b
    Examples:
      navplot solve --from "32 14.7N 66 28.9W" --to "36 58.7N 75 42.2W" --explain
      navplot solve --from -33.9,151.2 --course "NE by E" --distance 600
      navplot solve --from 50N,0E --distance 1600 --dlon 40E --earth sphere
      navplot solve --dlat "289.4' N" --departure "203.2 W"
      navplot solve --from Yokohama --to "San Francisco" --great-circle --every-lon 10
      navplot solve --input questions.csv -o answers.csv
    """

    start: Annotated[Text, Option("POS", "The start; or for parallel sailing its latitude alone.", "--from")] = None
    to: Annotated[Text, Option("POS", "The destination.")] = None
    course: Annotated[Text, Option("COURSE", "True: 45, 045°T, N45E or SW by W.")] = None
    distance: Annotated[Text, Option("DISTANCE", "NM, or with km, m or gm (geographic miles).")] = None
    to_lat: Annotated[Text, Option("LAT", "The latitude to reach.")] = None
    dlat: Annotated[Text, Option("ANGLE", "The change of latitude: degrees, or minutes with '.")] = None
    to_lon: Annotated[Text, Option("LON", "The longitude to reach, the short way round.")] = None
    dlon: Annotated[Text, Option("ANGLE", "The change of longitude, of any size.")] = None
    departure: Annotated[Text, Option("DISTANCE", "The miles made east or west, like 203.2W.")] = None
    circle: GreatCircleOptions
    speed: Annotated[Text, Option("SPEED", "Adds the time taken; it may go with --distance alone.")] = None
    depart: Depart = None
    arrival_timezone: Annotated[Text, ARRIVAL_ZONE] = None
    language: Language = None
    earth: EarthName = "wgs84"
    method: Method = "exact"
    explain: Explain = False
    check: Annotated[bool, switch("Cross-check the exact answer against pyproj.")] = False
    plot: Annotated[Output, Option("FILE", "Draw Möllinger's construction, as PNG, SVG or PDF.")] = None
    format: Format = "text"
    input: Annotated[File, Option("FILE", "Answer a table of questions, a row each; - is standard input.")] = None
    output: Annotated[Output, Option("FILE", "With --input: write the answers here.", short_flag="-o")] = None
    reading: Reading
    live_output: LiveOutput = None

    def asks_for(self, method: str) -> bool:
        return self.method.strip().lower() == method

    @property
    def is_great_circle(self) -> bool:
        return self.circle.any_given or self.asks_for("great-circle")

    @property
    def has_more_than_a_distance(self) -> bool:
        """Whether anything but a distance is given of the leg."""
        of_the_leg = (self.start, self.to, self.course, self.to_lat, self.dlat, self.to_lon, self.dlon, self.departure)
        return any(of_the_leg) or self.is_great_circle


def run(request: Request) -> Answer:
    """Return the answer by whichever sailing the given options call for."""
    if not request.speed or request.input:
        no_effect("--speed", "--depart", "--arrival-timezone", because="times need --speed and a single question")
    if request.input:
        return _table(request, request.input)
    if request.output:
        raise InputError("-o goes with --input; for a picture give --plot")
    if request.distance and request.speed and not request.has_more_than_a_distance:
        return _bare_distance(request, request.distance)
    if request.to and (request.to_lat or request.to_lon):
        raise InputError("--to gives both latitude and longitude; leave out --to-lat and --to-lon")
    if reports.chosen_format(request.format) == "csv":
        no_effect("--explain", because="CSV has no place for the working")
        no_effect("--check", because="CSV has no place for the checks, and only the exit status tells of them")

    start = None
    if not _LATITUDE_ALONE.fullmatch((request.start or "").strip()):
        start = read("--from", position_of, request.start)
    end = read("--to", position_of, request.to)
    given = _givens(request, end)
    if request.is_great_circle:
        return _great_circle(request, start, end, given)
    if start is None:
        return _plane(request, end, given)
    return _rhumb_line(request, start, given)


def _givens(request: Request, end: Position | None) -> Givens:
    """Return what is known of the leg beside its start."""
    values = {
        "course": read("--course", lambda text: notation.parse_course(text, language=request.language), request.course),
        "distance_nm": read("--distance", notation.parse_long_distance, request.distance),
        "end_lat": read("--to-lat", notation.parse_latitude, request.to_lat),
        "dlat": read("--dlat", notation.parse_dlat, request.dlat),
        "end_lon": read("--to-lon", notation.parse_longitude, request.to_lon),
        "dlon": read("--dlon", notation.parse_dlon, request.dlon),
    }
    if end:
        values["end_lat"], values["end_lon"] = end
    given = {name: value for name, value in values.items() if value is not None}
    if request.departure is not None:
        given["departure_nm"] = _departure_nm(request.departure, given)
    return given


def _departure_nm(text: str, given: Givens) -> float:
    """Return a departure, east positive. Without E or W it goes the way of the course, or of the d.long."""
    miles, names_its_side = read("--departure", notation.parse_departure, text)
    if names_its_side:
        return miles
    if "course" in given:
        return math.copysign(miles, sin_cos(given["course"])[0])
    if "dlon" in given:
        return math.copysign(miles, given["dlon"])
    if miles:
        warn(f"--departure {text} has no E or W, and is read as east")
    return miles


def _table(request: Request, questions: InputFile) -> Answer:
    """Answer each row of a file of questions."""
    if request.has_more_than_a_distance or any((request.distance, request.explain, request.check, request.plot)):
        raise InputError("--input takes its questions from the file; leave out the options of a single question")
    return table_answer(
        questions,
        replace(request.reading.read_options(), language=request.language),
        output=request.output,
        live_output=request.live_output,
        format=reports.chosen_format(request.format),
        earth=request.earth,
        method=request.method,
    )


def _bare_distance(request: Request, distance: str) -> Answer:
    no_effect("--earth", "--method", "--explain", "--check", "--plot", because="there is only a distance")
    distance_nm = read("--distance", notation.parse_long_distance, distance)
    timing, report = timed(
        distance_nm, request.reading, speed=request.speed, depart=request.depart, arrival_zone=request.arrival_timezone
    )
    return Answer(timing, report)


def _times(request: Request, distance_nm: float, start: Position | None, end: Position | None) -> reports.Report:
    """Return the report of the time that a leg takes, on the clocks of its two ends if those are known."""
    at_start = request.reading.at(*start) if start else request.reading
    at_end = request.reading.at(*end) if end else request.reading
    arrival_zone = request.arrival_timezone or at_end.timezone
    _, report = timed(distance_nm, at_start, speed=request.speed, depart=request.depart, arrival_zone=arrival_zone)
    return report


def _great_circle(request: Request, start: Position | None, end: Position | None, given: Givens) -> Answer:
    """Answer with the great circle from the start, and with its times if there is a speed."""
    reason = "a great circle comes from pyproj itself"
    no_effect("--check", because=reason)
    if not request.asks_for("great-circle"):
        no_effect("--method", because=reason)
    answer = great_circle_answer(
        request.circle, start, given, earth=request.earth, explain=request.explain, plot=request.plot
    )
    if not (request.speed and answer.report):
        return answer
    # The report's distance is the composite track's, if there is one.
    distance_nm = answer.report.as_dict()["distance_nm"]
    return replace(answer, report=answer.report + _times(request, distance_nm, start, end))


def _plane(request: Request, end: Position | None, given: Givens) -> Answer:
    """Answer a question that has no position by plane sailing, with its times if there is a speed."""
    reason = "without a position it is plane sailing, with a mile to the minute"
    no_effect("--earth", "--check", "--plot", because=reason)
    if not request.asks_for("plane"):
        no_effect("--method", because=reason)
    answer = plane_answer(read("--from", notation.parse_latitude, request.start), given, request.explain)
    if not (request.speed and answer.report):
        return answer
    distance_nm = answer.report.as_dict()["solutions"][0]["distance_nm"]
    return replace(answer, report=answer.report + _times(request, distance_nm, None, end))


def _rhumb_line(request: Request, start: Position, given: Givens) -> Answer:
    """Answer one of the six problems. If it has no solution, JSON still gets a result that says why."""
    try:
        answer = rhumb.solve(*start, **given, earth=request.earth, method=request.method)
    except NoAnswerError as error:
        if reports.chosen_format(request.format) != "json":
            raise
        return _no_solutions(request, given, error)

    timings = []
    if request.speed:
        timings = [_times(request, leg.distance_nm, start, (leg.end_lat, leg.end_lon)) for leg in answer.solutions]
    checks = _checks(answer) if request.check else None
    report = reports.solve_report(answer, explain=request.explain, timings=timings, checks=checks)
    status = DONE if all(check.passed for check in checks or ()) else NO_ANSWER
    return Answer(answer, report, picture(request.plot, lambda: chart.construction(answer)), status)


def _checks(answer: rhumb.Answer) -> "list[crosscheck.Check]":
    exact_legs = rhumb.exact_solutions(answer)
    if not exact_legs:
        warn("the exact method has no answer, so there is nothing to check")
    return [check for leg in exact_legs for check in crosscheck.check_leg(leg).checks]


def _no_solutions(request: Request, given: Givens, error: NoAnswerError) -> Answer:
    """Return JSON that says why there is no answer, so that a program need not read the messages."""
    current_diagnostics().add(Kind.PROBLEM, str(error))
    problem = 1 if request.departure else rhumb.problem_of(given)
    result = {"problem": problem, "earth": get_earth(request.earth), "solutions": [], "reason": str(error)}
    return Answer(None, reports.report_of(result, [], []), status=NO_ANSWER)
