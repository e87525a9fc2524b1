"""The answer to a rhumb-line problem, on the Earth or by plane sailing."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from navplot import notation, rhumb
from navplot.earth import get_earth
from navplot.reports._checks import checks_lines, checks_record
from navplot.reports._report import Record, Report, report_of
from navplot.reports._text import answer_heading, labelled

if TYPE_CHECKING:
    from navplot.crosscheck import Check

# In degrees or in miles, a textbook's error below this is only rounding.
_ROUNDING = 1e-9


def _also_in_minutes(text: str, angle: float) -> str:
    """Return a d.lat or d.long of a degree or more like `4°44.0′N = 284.0′N`, and a smaller one as it is."""
    if not 1 <= abs(angle) < math.inf:
        return text
    letter = text[-1]
    return f"{text} = {abs(angle) * 60:.1f}′{letter}"


def _differences(dlat: float, dlon: float | None, departure_nm: float) -> list[tuple[str, str]]:
    """Return the names and values of a leg's d.lat, d.long and departure."""
    departure = notation.format_distance(abs(departure_nm))
    if departure_nm:
        departure += " W" if departure_nm < 0 else " E"
    return [
        ("d.lat", _also_in_minutes(notation.format_dlat(dlat), dlat)),
        ("d.long", "" if dlon is None else _also_in_minutes(notation.format_dlon(dlon), dlon)),
        ("Departure", departure),
    ]


def _leg_pairs(leg: rhumb.Leg, problem: int) -> list[tuple[str, str]]:
    """Return the names and values of one solution of that `problem`."""
    # A leg of no length has a course only if one was given, as in problem 1.
    has_course = leg.distance_nm or problem == 1
    return [
        ("From", notation.format_position(leg.start_lat, leg.start_lon)),
        ("To", f"{notation.format_position(leg.end_lat, leg.end_lon)}  ({leg.end_lat:z.6f}, {leg.end_lon:z.6f})"),
        ("Course", notation.format_course(leg.course) if has_course else "none"),
        ("Distance", notation.format_distance(leg.distance_nm)),
        *_differences(leg.dlat, leg.dlon, leg.departure_nm),
    ]


def _error_record(error: rhumb.MethodError | None) -> Record:
    if error is None:
        return {"exact": None, "error": None}
    sizes = {"course": error.course, "distance_nm": error.distance_nm, "position_nm": error.position_nm}
    return {"exact": error.exact.as_dict(), "error": sizes}


def _error_text(error: rhumb.MethodError | None) -> str:
    """Return those parts of the exact answer that differ from the textbook's."""
    if error is None:
        return "the exact method has no answer"
    exact = error.exact
    parts = []
    if error.position_nm > _ROUNDING:
        end = notation.format_position(exact.end_lat, exact.end_lon)
        parts.append(f"to {end} ({error.position_nm:.2f} NM from this)")
    if abs(error.course) > _ROUNDING:
        parts.append(f"course {notation.format_course(exact.course)} (this is {error.course:+.2f}° off)")
    if abs(error.distance_nm) > _ROUNDING:
        parts.append(f"{notation.format_distance(exact.distance_nm)} (this is {error.distance_nm:+.2f} NM off)")
    return ", ".join(parts) or "the same"


def solve_report(
    answer: rhumb.Answer,
    *,
    explain: bool = False,
    timings: Sequence[Report] = (),
    checks: "Sequence[Check] | None" = None,
) -> Report:
    """Return the report of an `answer` of `rhumb.solve`. A textbook method's is shown beside the exact one.

    `explain` adds the working. `timings` has a `timing_report` for each solution, and `checks` are cross-checks of it.
    """
    errors = rhumb.method_errors(answer) if answer.method != "exact" else ()
    workings = rhumb.explain(answer) if explain else ()
    given = rhumb.GIVEN_IN_PROBLEM[answer.problem]
    lines = [f"Problem {answer.problem}, from {given}. Earth {answer.earth}, method {answer.method}."]
    solutions = []
    rows = []
    for index, leg in enumerate(answer.solutions):
        solution = leg.as_dict()
        row = {"problem": answer.problem, **leg.as_dict()}
        pairs = _leg_pairs(leg, answer.problem)
        if errors:
            solution.update(_error_record(errors[index]))
            pairs.append(("Exact", _error_text(errors[index])))
        lines += ["", *answer_heading(index + 1, len(answer.solutions)), *labelled(pairs)]
        if timings:
            solution = {**timings[index].as_dict(), **solution}
            row.update(timings[index].as_dict())
            _distance, *times = str(timings[index]).splitlines()
            lines += times
        if workings:
            solution["working"] = workings[index]
            lines += ["", *workings[index].splitlines()]
        solutions.append(solution)
        rows.append(row)

    result = {"problem": answer.problem, "earth": answer.earth, "method": answer.method, "solutions": solutions}
    if checks is not None:
        result.update(checks_record(checks))
        lines += ["", *checks_lines(checks)]
    return report_of(result, rows, lines)


def _plane_sailing_of(leg: rhumb.PlaneLeg) -> str:
    if leg.dlon is None:
        return "plane"
    if leg.dlat:
        return "mid-latitude"
    return "parallel"


def _plane_pairs(leg: rhumb.PlaneLeg) -> list[tuple[str, str]]:
    """Return the names and values of one solution by plane sailing."""
    pairs = [
        ("Course", notation.format_course(leg.course)),
        ("Distance", notation.format_distance(leg.distance_nm)),
        *_differences(leg.dlat, leg.dlon, leg.departure_nm),
    ]
    if leg.mid_lat is not None:
        latitude = notation.format_latitude(leg.mid_lat)
        # Miles and a d.long give the latitude by its cosine, which is the same in both hemispheres.
        if "dlon" in leg.given and {"departure_nm", "distance_nm"} & set(leg.given):
            latitude += " or S"
        pairs.append(("Mid-latitude" if leg.dlat else "Latitude", latitude))
    return pairs


def plane_report(legs: Sequence[rhumb.PlaneLeg], *, explain: bool = False) -> Report:
    """Return the report of the `legs` that `rhumb.plane_sailing` gave. `explain` adds the working."""
    sailing = _plane_sailing_of(legs[0])
    lines = [f"{sailing.capitalize()} sailing, with a mile to the minute."]
    rows = []
    solutions = []
    for number, leg in enumerate(legs, 1):
        row = {name: value for name, value in vars(leg).items() if name != "given"}
        solution = dict(row)
        lines += ["", *answer_heading(number, len(legs)), *labelled(_plane_pairs(leg))]
        if explain:
            solution["working"] = rhumb.explain_plane(leg)
            lines += ["", *solution["working"].splitlines()]
        rows.append(row)
        solutions.append(solution)
    return report_of({"earth": get_earth("sphere"), "method": sailing, "solutions": solutions}, rows, lines)
