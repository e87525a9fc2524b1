"""Reading a chart back: its lines, fills and texts, by the gid of their layer, in points on the page."""

import functools

import numpy as np
import shapely
import shapely.affinity
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from navplot import chart
from navplot.chart._scene import layout
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.view import View

# The height of DejaVu's capitals and figures, as a share of the font's size.
CAPITALS = 0.73
# The shoreline takes most of a chart's time, and few tests need it.
OPEN_SEA = {"coast": False, "land_check": False, "rose": False, "tropics": False}


@functools.cache
def ink_width(text, family="DejaVu Sans", weight="normal"):
    """Return the width of a text at size 1, as matplotlib sets it."""
    font = FontProperties(family=[family], weight=weight, size=100)
    return text_to_path.get_text_width_height_descent(text, font, False)[0] / 100


def broken(points):
    """Return the parts of a line that is broken at each NaN."""
    parts = np.split(points, np.flatnonzero(np.isnan(points[:, 0])))
    parts = [part[~np.isnan(part[:, 0])] for part in parts]
    return [part for part in parts if len(part)]


def bearing(start, end):
    """Return the direction from one place on the page to another, clockwise from its top."""
    return np.degrees(np.arctan2(*np.subtract(end, start).T)) % 360


class Drawn:
    """What stands on some axes. Places are in points from the lower left corner of the page."""

    def __init__(self, axes, chart=None):
        axes.apply_aspect()
        self.axes = axes
        self.chart = chart
        self.page = shapely.box(0, 0, *axes.figure.get_size_inches() * 72)

    @classmethod
    def of(cls, chart):
        return cls(chart.axes, chart)

    def in_points(self, places):
        """Return map coordinates as places on the page."""
        return self.axes.transData.transform(np.reshape(places, (-1, 2))) * 72 / self.axes.figure.dpi

    def place(self, lat, lon):
        """Return where a position lies on the page."""
        return self.in_points(np.column_stack(self.chart.projection.forward(lat, lon))).squeeze()

    def position(self, places):
        """Return places on the page as rows of latitude and longitude."""
        pixels = np.reshape(places, (-1, 2)) * self.axes.figure.dpi / 72
        on_the_map = self.axes.transData.inverted().transform(pixels)
        return np.column_stack(self.chart.projection.inverse(*on_the_map.T)).squeeze()

    def artists(self, kind, gid=None):
        """Return the artists of a kind in one layer, or in all."""
        ours = [artist for artist in self.axes.get_children() if isinstance(artist, kind) and artist.get_gid()]
        return [artist for artist in ours if gid in (None, artist.get_gid())]

    def parts(self, gid):
        """Return each unbroken part of a layer's lines."""
        return [part for line in self.artists(Line2D, gid) for part in broken(self.in_points(line.get_xydata()))]

    def points(self, gid):
        """Return all the points of a layer's lines or symbols."""
        return np.vstack([np.empty((0, 2)), *self.parts(gid)])

    def line(self, gid):
        return shapely.MultiLineString([part for part in self.parts(gid) if len(part) > 1])

    def rings(self, gid):
        """Return the edge of each of a layer's fills, and of each hole in them."""
        rings = []
        for patch in self.artists(PathPatch, gid):
            path = patch.get_path()
            rings += np.split(self.in_points(path.vertices), np.flatnonzero(path.codes == Path.MOVETO)[1:])
        return rings

    @property
    def frame(self):
        """The map itself."""
        edges = self.parts("neat-line") or self.parts("border")
        # Each runs on past its start, to close the corner.
        return shapely.union_all([shapely.Polygon(edge[:-1]) for edge in edges])

    def texts(self, gid):
        return [text.get_text() for text in self.artists(Text, gid)]

    def text(self, words):
        """Return the one text that has these words."""
        (text,) = (text for text in self.artists(Text) if text.get_text() == words)
        return text

    def box(self, text):
        """Return the outline of a text's capitals, turned as it is. The text may be given by its words."""
        if isinstance(text, str):
            text = self.text(text)
        size = text.get_fontsize()
        width = size * ink_width(text.get_text(), text.get_fontfamily()[0], text.get_fontweight())
        left = {"left": 0, "center": -width / 2, "right": -width}[text.get_horizontalalignment()]
        level = shapely.box(left, 0, left + width, CAPITALS * size)
        turned = shapely.affinity.rotate(level, text.get_rotation(), origin=(0, 0))
        return shapely.affinity.translate(turned, *self.in_points(text.get_position())[0])

    def boxes(self, gid):
        return [self.box(text) for text in self.artists(Text, gid)]

    def middle(self, text):
        return np.array(self.box(text).centroid.coords[0])


def plot(voyages=(), **options):
    """Return a chart of the open sea, to be read back."""
    return Drawn.of(chart.plot(voyages, **OPEN_SEA | options))


class Flat(Drawn):
    """An empty canvas, whose map of 300 by 200 points has its lower left corner at (100, 100) on the page.

    A degree is 10 points, and a point is not one unit of the map, so that a slip between them shows.
    """

    POINT = 4.0
    ORIGIN = np.array([700.0, -300.0])

    def __init__(self, zoom=1.0):
        def placed(lat, dlon):
            return self.on_map(np.column_stack([100 + 10 * dlon, 100 + 10 * lat])).T

        axes = layout.new_axes(500, 400)
        low, high = self.on_map([(0, 0), (500, 400)])
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        super().__init__(axes)
        self.canvas = Canvas(axes, View(placed, 0.0, shapely.box(0, 0, 30, 20), straight=True), self.POINT, zoom)

    def on_map(self, places):
        """Return places on the page as map coordinates."""
        return self.ORIGIN + self.POINT * np.array(places, float)
