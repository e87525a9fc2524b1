"""The outcome of cross-checks against pyproj."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from navplot.reports._report import Record, Report, report_of
from navplot.reports._text import aligned

if TYPE_CHECKING:
    from navplot import crosscheck

_HEADER = ("Against pyproj", "Cases", "Worst error", "Tolerance", "")


def checks_record(checks: "Sequence[crosscheck.Check]") -> Record:
    """Return the checks, and whether all of them passed, for JSON."""
    return {
        "passed": all(check.passed for check in checks),
        "checks": [{**vars(check), "passed": check.passed} for check in checks],
    }


def checks_lines(checks: "Sequence[crosscheck.Check]") -> list[str]:
    """Return a table of the checks, and a sentence that counts the failures."""
    rows = [
        (
            check.name,
            str(check.cases),
            f"{check.worst_error:.1e} {check.unit:1}",
            f"{check.tolerance:.1e} {check.unit:1}",
            "ok" if check.passed else "FAILED",
        )
        for check in checks
    ]
    failures = sum(not check.passed for check in checks)
    if failures:
        verdict = f"{failures} of {len(checks)} checks failed."
    else:
        verdict = f"All {len(checks)} checks passed."
    return [*aligned(_HEADER, rows, left=("Against pyproj", "")), verdict]


def check_report(*outcomes: "crosscheck.Report") -> Report:
    """Return one report of the `outcomes` of any functions of `navplot.crosscheck`, which were on the same Earth."""
    checks = [check for outcome in outcomes for check in outcome.checks]
    earth = outcomes[0].earth
    record = checks_record(checks)
    return report_of({"earth": earth, **record}, record["checks"], [f"Earth {earth}", "", *checks_lines(checks)])
