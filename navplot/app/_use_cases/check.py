"""Cross-check navplot against pyproj."""

from typing import Annotated

from navplot import reports
from navplot.app._answer import DONE, NO_ANSWER, Answer
from navplot.app._declaring import Option, options
from navplot.app._late import crosscheck
from navplot.app._options.common import EarthName, Format


@options
class Request:
    """Cross-check rhumb lines and projections against pyproj.

    The exit status is 1 if any error exceeds its tolerance.

    \b
    Example:
      navplot check --earth bessel --cases 1000
    """

    earth: EarthName = "wgs84"
    cases: Annotated[int, Option("N", "Random cases for each check.")] = 200
    seed: Annotated[int, Option("N", "The seed of the random cases.")] = 1882
    format: Format = "text"


def run(request: Request) -> Answer:
    """Return the outcome of the checks of rhumb lines, and of those of projections."""
    outcomes = (
        crosscheck.check_rhumb_lines(earth=request.earth, cases=request.cases, seed=request.seed),
        crosscheck.check_projections(earth=request.earth, cases=request.cases, seed=request.seed),
    )
    status = DONE if all(outcome.passed for outcome in outcomes) else NO_ANSWER
    return Answer(outcomes, reports.check_report(*outcomes), status=status)
