"""navplot demo"""

from typing import Annotated

from navplot.cli import _console, _options as shared
from navplot.cli._options import option
from navplot.cli._results import chosen_format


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
    from navplot.cli._plan_report import PlanReport

    format, passage = chosen_format(format), voyage.plan(voyage.demo_route(), earth=earth)
    chart.plot(passage, leg_table=True).save(output)
    PlanReport(passage).print(format, chart=output)
    if format == "text":
        print(f"\nWrote the chart to {output}")
    else:
        _console.note(f"Wrote {output}")
