"""What was drawn: the projection, area and size of a chart, or the pages of a paper globe."""

from typing import TYPE_CHECKING

from navplot._core.messages import plural
from navplot.reports._report import Report, report_of

if TYPE_CHECKING:
    from navplot.chart import Chart

_MM_PER_INCH = 25.4


def chart_report(chart: "Chart", output: str) -> Report:
    """Return the report of a `chart` that was saved under the name `output`."""
    projection = chart.projection
    width_mm, height_mm = chart.figure.get_size_inches() * _MM_PER_INCH
    record = {
        "output": output,
        "projection": projection.name,
        "earth": projection.earth,
        "scale": chart.scale,
        "scale_lat": chart.scale_lat,
        "width_mm": width_mm,
        "height_mm": height_mm,
        **vars(chart.area),
    }
    size = f"{width_mm:.0f} × {height_mm:.0f} mm"
    return report_of(
        record, [record], [f"Wrote {output}: {projection.name} on {projection.earth}, {chart.area}, {size}."]
    )


def globe_report(kind: str, output: str, *, diameter_mm: float, pages: int) -> Report:
    """Return the report of a paper globe of that `kind` and `diameter_mm`, whose `pages` were saved as `output`."""
    record = {"output": output, "kind": kind, "earth": "sphere", "diameter_mm": diameter_mm, "pages": pages}
    text = f"Wrote {output}: {plural(pages, 'page')}. Printed at 100 %, the globe is {diameter_mm:g} mm across."
    return report_of(record, [record], [text])
