"""What a route meets, and the charts that say so, as rows and as JSON."""

from collections.abc import Sequence

from navplot.notation import format_position
from navplot.reports._charts import chart_record
from navplot.reports._report import Record
from navplot.voyage import Hazard, PlanRow, RouteCheck, findings_of

HEADER = ("No", "Leg", "Kind", "Hazard", "Position", "Source")
NOTICES_HEADER = ("Leg", "Also on the way", "Position", "Source")
SET_LEFT = ("Kind", "Hazard", "Also on the way", "Position", "Source")
DEPTH_HEADING = "Least m"
# A thousandth of a minute is about 2 m. In a narrow channel, a coarser waypoint would lie on the bank.
_DECIMALS_ON_CHARTS = 3
DEPTH_LEGEND = "A least depth with ? is that of the part whose depth is known."


def _hazard_record(hazard: Hazard) -> Record:
    """Return a hazard as it stands in the JSON, where legs are counted from 1."""
    return {**vars(hazard), "leg": hazard.leg + 1}


def check_record(check: RouteCheck | None) -> Record:
    """Return what a check adds to a plan's JSON. Each value is null if the route was not checked."""
    if check is None:
        return dict.fromkeys(("hazards", "notices", "charts"))
    return {
        "hazards": list(map(_hazard_record, check.hazards)),
        "notices": list(map(_hazard_record, check.notices)),
        "charts": list(map(chart_record, check.charts)),
    }


def depth_record(check: RouteCheck | None, leg: int) -> Record:
    """Return what a check adds to a leg's JSON."""
    if check is None or not check.depths:
        return {"least_depth_m": None, "depth_is_complete": False, "depth_needed_m": None}
    depth = check.depths[leg]
    return {"least_depth_m": depth.least_m, "depth_is_complete": depth.is_complete, "depth_needed_m": depth.needed_m}


def charted_cells(check: RouteCheck | None, row: PlanRow) -> dict[str, str]:
    """Return the cells that charts give a row: a finer position, and the least depth of its leg."""
    if check is None or not check.depths:
        return {}
    cells = {"Position": format_position(row.waypoint.lat, row.waypoint.lon, decimals=_DECIMALS_ON_CHARTS)}
    if row.index:
        depth = check.depths[row.index - 1]
        figure = "" if depth.least_m is None else f"{depth.least_m:.1f}"
        cells[DEPTH_HEADING] = figure if depth.is_complete else f"{figure}?"
    return cells


def _rows(hazards: Sequence[Hazard], heading: str) -> list[dict[str, str]]:
    """Return a row for each hazard. One that legs in a row meet has one row."""
    return [
        {
            "Leg": finding.legs_text,
            "Kind": finding.hazard.kind,
            heading: str(finding.hazard),
            "Position": format_position(finding.hazard.lat, finding.hazard.lon, decimals=1 + finding.hazard.is_charted),
            "Source": finding.hazard.source,
        }
        for finding in findings_of(hazards)
    ]


def hazard_rows(check: RouteCheck | None) -> list[dict[str, str]]:
    """Return the rows of the hazards. On charts, each has the number of its mark in the picture."""
    if check is None:
        return []
    rows = _rows(check.hazards, "Hazard")
    if check.depths:
        for number, row in enumerate(rows, 1):
            row["No"] = str(number)
    return rows


def notice_rows(check: RouteCheck | None) -> list[dict[str, str]]:
    return _rows(check.notices if check else (), "Also on the way")


def check_totals(check: RouteCheck | None) -> list[tuple[str, str]]:
    """Return the names and values that say on what charts a route was checked, for what, and with what outcome."""
    if check is None or not check.depths:
        return []
    outcome = "" if check.hazards else " No hazard was found."
    if any(chart.is_official for chart in check.charts):
        outcome += " The tide is not allowed for."
    return [
        ("Checked for", f"{check.needs_text()}.{outcome}"),
        *(("Chart", str(chart)) for chart in check.charts),
    ]
