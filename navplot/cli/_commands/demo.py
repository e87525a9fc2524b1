"""navplot demo"""

from typing import Annotated

from navplot.cli import _console, _options as shared
from navplot.cli._declaring import option
from navplot.cli._results import show
from navplot.reports import chosen_format, plan_report


def demo(
    output: Annotated[str, option("-o --output", "FILE", "The chart: PNG, SVG or PDF.")] = "navplot-demo.png",
    earth: shared.EarthName = "wgs84",
    format: shared.Format = "text",
) -> None:
    """Print the plan of an Atlantic crossing, and write its chart.

    \b
    Example:
      navplot demo
    """
    from navplot import chart, voyage

    format, passage = chosen_format(format), voyage.plan(voyage.demo_route(), earth=earth)
    chart.plot(passage, leg_table=True).save(output)
    show(plan_report(passage, extra={"chart": output}), format)
    if format == "text":
        print(f"\nWrote the chart to {output}")
    else:
        _console.note(f"Wrote {output}")
