"""A fix by bearings and ranges, as it is laid off."""

from collections.abc import Iterable
from typing import Any

from navplot.chart._figures.diagram import diagram
from navplot.chart._figures.voyage import plot
from navplot.chart._layers.chartwork import fix_sketch
from navplot.chart._scene.chart import Chart
from navplot.voyage import Bearing, Fix, Range


def fix(
    found: Fix | Iterable[Fix],
    bearings: Iterable[Bearing] = (),
    ranges: Iterable[Range] = (),
    *,
    charted: bool = True,
    **options: Any,
) -> Chart:
    """A fix with the bearings and ranges that gave it. It takes the options of `plot`.

    If the mark's position is not known, and it was put at 0°, 0°, `charted=False` draws the figure without a chart.
    """
    fixes = [found] if isinstance(found, Fix) else list(found)
    sketch: Any = fix_sketch(fixes, list(bearings), list(ranges), charted)
    options.setdefault("earth", fixes[0].earth)
    return plot([sketch], **options) if charted else diagram(sketch)
