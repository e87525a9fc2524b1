"""navplot solve"""

import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any

from navplot import notation, rhumb
from navplot._core.angles import short_way
from navplot._core.ledger import heed, no_effect
from navplot._core.messages import warn
from navplot.cli import _console, _options as shared
from navplot.cli._arguments import position_of
from navplot.cli._declaring import Text, flag, option
from navplot.cli._groups import Reading, TableReading
from navplot.cli._options import read
from navplot.cli._results import draw, report, show
from navplot.cli._sailings import Circling, departure_of, differences, plane_answer
from navplot.cli._timing import timed
from navplot.earth import get_earth
from navplot.errors import InputError, NavplotError, NoAnswerError
from navplot.reports import chosen_format, labelled
from navplot.rhumb import GIVEN_IN_PROBLEM, problem_of

_MOST_ERRORS_SHOWN = 100


def _against_exact(leg: rhumb.Leg, exact: tuple[rhumb.Leg, ...]) -> dict[str, Any]:
    if not exact:
        return {"exact": None, "error": None}
    nearest = min(exact, key=lambda other: abs(other.dlat - leg.dlat) + abs(short_way(other.end_lon, leg.end_lon)))
    error = {
        "course": float(short_way(nearest.course, leg.course)),
        "distance_nm": leg.distance_nm - nearest.distance_nm,
        "position_nm": rhumb.between(
            leg.end_lat, leg.end_lon, nearest.end_lat, nearest.end_lon, earth=leg.earth
        ).distance_nm,
    }
    return {"exact": nearest.as_dict(), "error": error}


def _comparison(solution: dict[str, Any]) -> str:
    if "exact" not in solution:
        return ""
    if not (exact := solution["exact"]):
        return "the exact method has no answer"
    error, parts = solution["error"], []
    if error["position_nm"] > 1e-9:
        place = notation.format_position(exact["end_lat"], exact["end_lon"])
        parts.append(f"to {place} ({error['position_nm']:.2f} NM from this)")
    if abs(error["course"]) > 1e-9:
        parts.append(f"course {notation.format_course(exact['course'])} (this is {error['course']:+.2f}° off)")
    if abs(error["distance_nm"]) > 1e-9:
        parts.append(f"{notation.format_distance(exact['distance_nm'])} (this is {error['distance_nm']:+.2f} NM off)")
    return ", ".join(parts) or "the same"


def _text(answer: rhumb.Answer, solutions: list[dict[str, Any]], times: list[list[str]]) -> Iterator[str]:
    given = GIVEN_IN_PROBLEM[answer.problem]
    yield f"Problem {answer.problem}, from {given}. Earth {answer.earth}, method {answer.method}."
    for number, (leg, solution) in enumerate(zip(answer.solutions, solutions, strict=True), 1):
        yield from ["", f"Answer {number} of {len(solutions)}"] if len(solutions) > 1 else [""]
        yield from labelled(
            [
                ("From", notation.format_position(leg.start_lat, leg.start_lon)),
                (
                    "To",
                    f"{notation.format_position(leg.end_lat, leg.end_lon)}  ({leg.end_lat:z.6f}, {leg.end_lon:z.6f})",
                ),
                ("Course", notation.format_course(leg.course) if leg.distance_nm or answer.problem == 1 else "none"),
                ("Distance", notation.format_distance(leg.distance_nm)),
                *differences(leg.dlat, leg.dlon, leg.departure_nm),
                ("Exact", _comparison(solution)),
            ]
        )
        yield from times[number - 1]
        if "working" in solution:
            yield from ["", *solution["working"].splitlines()]


def _solve_table(
    path: str, output: Text, format: str, earth: str, method: str, reading: TableReading, language: Text
) -> int:
    import io
    from contextlib import ExitStack

    from navplot._core.writing import refuse_overwriting, replacing
    from navplot.formats import solve_table

    shown = 0

    def complain(line: int, error: NavplotError) -> None:
        nonlocal shown
        if (shown := shown + 1) <= _MOST_ERRORS_SHOWN:
            _console.complain(f"line {line}: {error}")

    if format == "text":
        no_effect("--format", "the answers to a table are CSV or JSON")
    with ExitStack() as stack:
        _console.carry_data()
        stream: Any = sys.stdout
        if output and output != "-":
            if not output.lower().endswith((".csv", ".json", ".txt")):
                raise InputError("-o: the answers are written as CSV or JSON; end the name in .csv or .json")
            refuse_overwriting(output, [path])
            if output.lower().endswith(".json") and format != "json":
                format = "json"
                no_effect("--format", "the name of the output asks for JSON")
            stream = io.TextIOWrapper(stack.enter_context(replacing(output)), "utf-8", "replace", newline="")
            stack.callback(stream.detach)
        # Rows that scroll by on the same terminal would tear the bar apart.
        progress = None if stream.isatty() else stack.enter_context(_console.progress_bar("Solving"))
        choices: Any = {"format": "json" if format == "json" else "csv", "earth": earth, "method": method}
        summary = solve_table(
            path,
            stream,
            replace(reading.options(), language=language),
            **choices,
            on_error=complain,
            on_progress=progress,
        )
    if shown:
        rest = "; the error column tells of each" if shown > _MOST_ERRORS_SHOWN else ""
        _console.complain(
            f"of {summary.rows} rows, {summary.bad} are bad and {summary.unanswered} have no answer{rest}"
        )
    return 2 if summary.bad else 1 if summary.unanswered else 0


def solve(
    *,
    start: Annotated[Text, option("--from", "POS", "The start; or for parallel sailing its latitude alone.")] = None,
    to: Annotated[Text, option("--to", "POS", "The destination.")] = None,
    course: Annotated[Text, option("--course", "COURSE", "True: 45, 045°T, N45E or SW by W.")] = None,
    distance: Annotated[Text, option("--distance", "DISTANCE", "NM, or with km, m or gm (geographic miles).")] = None,
    to_lat: Annotated[Text, option("--to-lat", "LAT", "The latitude to reach.")] = None,
    dlat: Annotated[Text, option("--dlat", "ANGLE", "The change of latitude: degrees, or minutes with '.")] = None,
    to_lon: Annotated[Text, option("--to-lon", "LON", "The longitude to reach, the short way round.")] = None,
    dlon: Annotated[Text, option("--dlon", "ANGLE", "The change of longitude, of any size.")] = None,
    departure: Annotated[Text, option("--departure", "DISTANCE", "The miles made east or west, like 203.2W.")] = None,
    circling: Circling,
    speed: Annotated[Text, option("--speed", "SPEED", "Adds the time taken; it may go with --distance alone.")] = None,
    depart: shared.Depart = None,
    arrival_timezone: shared.ArrivalZone = None,
    language: shared.Language = None,
    earth: shared.EarthName = "wgs84",
    method: shared.Method = "exact",
    explain: shared.Explain = False,
    check: Annotated[bool, flag("--check", "Cross-check the exact answer against pyproj.")] = False,
    plot: Annotated[Text, option("--plot", "FILE", "Draw Möllinger's construction, as PNG, SVG or PDF.")] = None,
    format: shared.Format = "text",
    table: Annotated[
        Text, option("--input", "FILE", "Answer a table of questions, a row each; - is standard input.")
    ] = None,
    output: Annotated[Text, option("-o --output", "FILE", "With --input: write the answers here.")] = None,
    reading: Reading,
) -> int:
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
    format = chosen_format(format)
    circles = any(vars(circling).values()) or method.strip().lower() == "great-circle"
    no_effect("--language", "no course is in points")
    if not speed or table is not None:
        no_effect("--speed --depart --arrival-timezone", "times need --speed and a single question")
    if table is not None:
        if any((start, to, course, distance, to_lat, dlat, to_lon, dlon, departure, circles, explain, check, plot)):
            raise InputError("--input takes its questions from the file; leave out the options of a single question")
        return _solve_table(table, output, format, earth, method, reading, language)
    if distance and speed and not any((start, to, course, to_lat, dlat, to_lon, dlon, departure, circles, output)):
        no_effect("--earth --method --explain --check --plot", "there is only a distance")
        show(
            timed(
                read("--distance", notation.parse_long_distance, distance),
                speed,
                depart,
                None,
                reading,
                arrival_timezone,
            ),
            format,
        )
        return 0
    if output:
        raise InputError("-o goes with --input; for a picture give --plot")
    if to and (to_lat or to_lon):
        raise InputError("--to gives both latitude and longitude; leave out --to-lat and --to-lon")
    if format == "csv":
        no_effect("--explain", "CSV has no place for the working")
        no_effect("--check", "CSV has no place for the checks, and only the exit status tells of them")
    on_parallel = bool(start and re.fullmatch(r"(?i)(lat\w*\W+)?[0-9][^a-z,]*[NS]\.?", start.strip()))
    origin, end = None if on_parallel else read("--from", position_of, start), read("--to", position_of, to)
    given = {
        "course": read("--course", lambda text: notation.parse_course(text, language=language), course),
        "distance_nm": read("--distance", notation.parse_long_distance, distance),
        "end_lat": end[0] if end else read("--to-lat", notation.parse_latitude, to_lat),
        "dlat": read("--dlat", notation.parse_dlat, dlat),
        "end_lon": end[1] if end else read("--to-lon", notation.parse_longitude, to_lon),
        "dlon": read("--dlon", notation.parse_dlon, dlon),
    }
    posed: Any = {name: value for name, value in given.items() if value is not None}
    posed |= {} if departure is None else {"departure_nm": departure_of(departure, posed)}
    if circles or origin is None:
        if circles:
            heed("--method", when=method.strip().lower() == "great-circle")
            found, miles = circling.answer(origin, posed, earth, explain, plot)
        else:
            heed("--method", when=method.strip().lower() == "plane")
            found, miles = plane_answer(read("--from", notation.parse_latitude, start), posed, explain)
        if speed:
            zone = arrival_timezone or (reading.at(*end) if end else reading).timezone
            found += timed(miles, speed, depart, None, reading.at(*origin) if origin else reading, zone)
        show(found, format)
        return 0
    try:
        answer = rhumb.solve(*origin, **posed, earth=earth, method=method)
    except NoAnswerError as error:
        if format == "json":
            report(
                format,
                {
                    "problem": 1 if departure else problem_of(posed),
                    "earth": get_earth(earth),
                    "solutions": [],
                    "reason": str(error),
                },
                [],
                [],
            )
        raise

    solutions: list[dict[str, Any]] = [leg.as_dict() for leg in answer.solutions]
    exact = answer.solutions
    if answer.method != "exact":
        try:
            exact = rhumb.solve(*origin, **posed, earth=earth).solutions
        except NoAnswerError:
            exact = ()
        solutions = [
            solution | _against_exact(leg, exact) for solution, leg in zip(solutions, answer.solutions, strict=True)
        ]
    if explain:
        solutions = [
            solution | {"working": text} for solution, text in zip(solutions, rhumb.explain(answer), strict=True)
        ]
    rows = [{"problem": answer.problem} | leg.as_dict() for leg in answer.solutions]
    times: list[list[str]] = [[] for _ in solutions]
    for at, leg in enumerate(answer.solutions if speed else ()):
        zone = arrival_timezone or reading.at(leg.end_lat, leg.end_lon).timezone
        timing = timed(leg.distance_nm, speed, depart, None, reading.at(*origin), zone)
        solutions[at], rows[at] = timing.as_dict() | solutions[at], rows[at] | timing.as_dict()
        times[at] = str(timing).splitlines()[1:]
    result = {"problem": answer.problem, "earth": answer.earth, "method": answer.method, "solutions": solutions}
    text = list(_text(answer, solutions, times))
    if check:
        from navplot.cli._commands.check import described
        from navplot.crosscheck import check_leg

        if not exact:
            warn("the exact method has no answer, so there is nothing to check")
        checked, lines = described([found for leg in exact for found in check_leg(leg).checks])
        result, text = result | checked, [*text, "", *lines]
    draw(plot, lambda chart: chart.construction(answer))
    report(format, result, rows, text)
    return 0 if result.get("passed", True) else 1
