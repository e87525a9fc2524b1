"""Plan and draw the built-in voyage."""

from typing import Annotated

from navplot import reports
from navplot.app._answer import Answer
from navplot.app._declaring import Option, OutputName, options
from navplot.app._late import chart, voyage
from navplot.app._options.common import EarthName, Format
from navplot.app._steps.files import picture

_DEFAULT_OUTPUT = OutputName("navplot-demo.png")


@options
class Request:
    """Print the plan of an Atlantic crossing, and write its chart.

    \b
    Example:
      navplot demo
    """

    output: Annotated[OutputName, Option("FILE", "The chart: PNG, SVG or PDF.", short_flag="-o")] = _DEFAULT_OUTPUT
    earth: EarthName = "wgs84"
    format: Format = "text"


def run(request: Request) -> Answer:
    """Return the plan of the demonstration voyage, and its chart."""
    chart.picture_format(request.output)
    plan = voyage.plan(voyage.demo_route(), earth=request.earth)
    (file,) = picture(request.output, lambda: chart.plot(plan, leg_table=True))
    file.is_in_report = reports.chosen_format(request.format) == "text"
    last_line = reports.report_of({}, [], [f"Wrote the chart to {request.output}"])
    return Answer(plan, reports.plan_report(plan, extra={"chart": request.output}) + last_line, (file,))
