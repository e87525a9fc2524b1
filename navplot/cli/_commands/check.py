"""navplot check"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

from navplot.cli import _options as shared
from navplot.cli._declaring import option
from navplot.cli._results import report
from navplot.reports import aligned

if TYPE_CHECKING:
    from navplot.crosscheck import Check


def described(checks: Sequence["Check"]) -> tuple[dict[str, Any], list[str]]:
    """As JSON keys and as text."""
    failed = sum(not found.passed for found in checks)
    rows = (
        (
            found.name,
            str(found.cases),
            *(f"{size:.1e} {found.unit:1}" for size in (found.worst_error, found.tolerance)),
            "ok" if found.passed else "FAILED",
        )
        for found in checks
    )
    lines = list(aligned(("Against pyproj", "Cases", "Worst error", "Tolerance", ""), rows, ("Against pyproj", "")))
    lines.append(f"{failed} of {len(checks)} checks failed." if failed else f"All {len(checks)} checks passed.")
    return {"passed": not failed, "checks": [vars(found) | {"passed": found.passed} for found in checks]}, lines


def check(
    earth: shared.EarthName = "wgs84",
    cases: Annotated[int, option("--cases", "N", "Random cases for each check.")] = 200,
    seed: Annotated[int, option("--seed", "N", "The seed of the random cases.")] = 1882,
    format: shared.Format = "text",
) -> int:
    """Cross-check rhumb lines and projections against pyproj.

    The exit status is 1 if any error exceeds its tolerance.

    \b
    Example:
      navplot check --earth bessel --cases 1000
    """
    from navplot.crosscheck import check_projections, check_rhumb_lines

    reports = [run(earth=earth, cases=cases, seed=seed) for run in (check_rhumb_lines, check_projections)]
    result, lines = described([found for each in reports for found in each.checks])
    report(format, {"earth": reports[0].earth} | result, result["checks"], [f"Earth {reports[0].earth}", "", *lines])
    return 0 if result["passed"] else 1
