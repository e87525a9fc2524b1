"""What some sea charts are, as text, JSON and CSV."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from navplot._core.angles import wrap_longitude
from navplot._core.messages import plural
from navplot.notation import format_position
from navplot.reports._report import Record, Report, report_of
from navplot.reports._text import aligned_by_heading

if TYPE_CHECKING:
    from navplot.waters import SeaChart

_HEADER = ("Chart", "Kind", "Scale", "Edition", "Update", "Date", "Southwest", "Northeast", "Remarks")
_SET_LEFT = ("Chart", "Kind", "Date", "Southwest", "Northeast", "Remarks")
# Only so many cells are read for the limits of their coverage. More are given by their bounds, which may be wider.
_MOST_CELLS_READ = 20


def _within_180(lon: float) -> float:
    return lon if abs(lon) <= 180 else float(wrap_longitude(lon))


def chart_record(chart: "SeaChart") -> Record:
    """Return a chart as it stands in the JSON."""
    return {
        "name": chart.name,
        "format": chart.format,
        "scale": chart.scale,
        "edition": chart.edition,
        "update": chart.update,
        "date": chart.date and chart.date.isoformat(),
        "faults": list(chart.faults),
    }


def chart_row(chart: "SeaChart", limits: tuple[float, float, float, float]) -> dict[str, str]:
    """Return a chart's cells in a table. Its `limits` are its south, west, north and east."""
    south, west, north, east = limits
    row = {
        "Chart": chart.name,
        "Kind": "OpenStreetMap",
        "Southwest": format_position(south, west),
        "Northeast": format_position(north, east),
        "Remarks": "seamarks only, with no depths",
    }
    if chart.is_official:
        row.update(Kind="S-57", Scale=f"1:{chart.scale:,}", Edition=str(chart.edition), Update=str(chart.update))
        row.update(Date=str(chart.date or ""), Remarks="; ".join(chart.faults))
    return row


def charts_report(charts: "Iterable[SeaChart]") -> Report:
    """Return a row for each of some `charts`, with its scale, edition, date and the limits of its coverage."""
    charts = list(charts)
    limits = [chart.limits(exactly=len(charts) <= _MOST_CELLS_READ) for chart in charts]
    records = []
    rows = []
    for chart, (south, west, north, east) in zip(charts, limits, strict=True):
        coverage = {"south": south, "west": _within_180(west), "north": north, "east": _within_180(east)}
        records.append({**chart_record(chart), "coverage": coverage})
        rows.append({**chart_record(chart), "faults": "; ".join(chart.faults), **coverage})
    table = aligned_by_heading(_HEADER, list(map(chart_row, charts, limits)), _SET_LEFT)
    formats = "+".join(sorted({chart.format for chart in charts}))
    return report_of({"format": formats, "charts": records}, rows, [f"{plural(len(charts), 'chart')}.", "", *table])
