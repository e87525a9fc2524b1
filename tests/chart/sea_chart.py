"""Drawing a small cell of our own, and reading it back in the cell's metres."""

import numpy as np
import shapely
from matplotlib.colors import to_hex
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text

from navplot import chart
from tests.cells import at, charts_of
from tests.chart.drawn import OPEN_SEA, Drawn

# The picture is of 1:50,000, at which a point is 17.6 m. It shows a cell of the first scale as that is meant to be
# seen, and one of the second much reduced.
FULL = 50_000
REDUCED = 8000


class SeaChart(Drawn):
    """The picture of a cell that has these things, for a vessel that needs 3.3 m."""

    def __init__(self, *things, scale=FULL, **options):
        drawn = chart.plot(charts=charts_of(*things, scale=scale), draught_m=3, scale=FULL, **OPEN_SEA | options)
        super().__init__(drawn.axes, drawn)

    def at(self, x, y):
        """Return where a place of the cell lies on the page."""
        return self.place(*at(x, y))

    def fills(self, gid):
        """Return what a layer fills, by its colours."""
        by_colour = {}
        for patch in self.artists(PathPatch, gid):
            path = patch.get_path()
            rings = np.split(self.in_points(path.vertices), np.flatnonzero(path.codes == Path.MOVETO)[1:])
            by_colour[to_hex(patch.get_facecolor())] = shapely.union_all([shapely.Polygon(ring) for ring in rings])
        return by_colour

    def colour_at(self, gid, x, y):
        """Return the colour with which a layer fills a place of the cell, or None."""
        point = shapely.Point(self.at(x, y))
        return next((colour for colour, shape in self.fills(gid).items() if shape.intersects(point)), None)

    def passes(self, gid, x, y):
        """Return whether a layer has a line through a place of the cell."""
        return bool(shapely.dwithin(self.line(gid), shapely.Point(self.at(x, y)), 0.5))

    def styles(self, gid):
        """Return the slope of each of a layer's texts."""
        return {text.get_text(): text.get_fontstyle() for text in self.artists(Text, gid)}
