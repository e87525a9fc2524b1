"""A fix by bearings and ranges, as it is laid off."""

from collections.abc import Iterable
from typing import Any

from navplot.chart._figures.diagram import diagram
from navplot.chart._figures.voyage import plot
from navplot.chart._scene.chart import Chart
from navplot.chart._voyages.fix import fix_layer
from navplot.voyage import Bearing, Fix, MarkFix, Range


def fix(
    found: MarkFix | Fix | Iterable[Fix],
    bearings: Iterable[Bearing] = (),
    ranges: Iterable[Range] = (),
    *,
    charted: bool = True,
    **options: Any,
) -> Chart:
    """Return the chart of the fix that was `found`, with the `bearings` and `ranges` that gave it.

    If the mark's position is not known, and it was put at 0°, 0°, `charted=False` draws the figure without a chart.
    A `MarkFix` knows all that itself. The other `options` are those of `plot`.
    """
    if isinstance(found, MarkFix):
        return fix(found.fixes, found.bearings, found.ranges, charted=found.charted, **options)
    fixes = [found] if isinstance(found, Fix) else list(found)
    layer = fix_layer(fixes, list(bearings), list(ranges), charted)
    if not charted:
        return diagram(layer)
    options.setdefault("earth", fixes[0].earth)
    return plot([layer], **options)
