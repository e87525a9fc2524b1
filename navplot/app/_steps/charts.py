"""What the use cases share whose result is a chart or a projection."""

from navplot import reports
from navplot._core.diagnostics import current_diagnostics, no_effect, warn
from navplot.app._answer import Answer
from navplot.app._late import chart, projections
from navplot.app._steps.files import made
from navplot.earth import get_earth


def warn_if_spherical(projection: "projections.Projection", earth: str) -> None:
    """Warn if a projection has had to take the sphere in the place of the Earth that was asked for."""
    if projection.earth == get_earth(earth) or projection.source == "PROJ":
        return
    user_chose_neither = earth == "wgs84" and "projection_rule" in current_diagnostics().choices
    if user_chose_neither:
        return
    aspect = " in this aspect" if projection.ellipsoidal else ""
    warn(f"{projection.name} is spherical only{aspect}, so its Earth is the sphere")


def chart_answer(drawn: "chart.Chart", output: str, dpi: float) -> Answer:
    """Return the answer whose value is a chart, saved under the name `output`."""
    if chart.picture_format(output) != "png":
        no_effect("--dpi", because="only a PNG has dots")
    file = made(output, lambda stream: drawn.save(stream, dpi=dpi), is_in_report=True)
    return Answer(drawn, reports.chart_report(drawn, output), (file,))
