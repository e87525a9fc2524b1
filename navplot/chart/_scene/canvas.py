"""Drawing on matplotlib axes in map coordinates, with sizes in points."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from numpy.typing import ArrayLike

from navplot._core.arrays import Floats
from navplot.chart._scene import fonts, palette
from navplot.chart._scene.palette import Dashes, Marker
from navplot.chart._scene.view import Ring, View, joined, rings_of

# An inset lies over every layer of the map that it is set into.
_INSET_LIFT = 10
# The middle of a capital letter is about this share of the font's size above the baseline.
_MIDDLE_OF_LETTERS = 0.35
_LONGEST_TEXT = 200
_BACKING = {"boxstyle": "round,pad=0.1", "facecolor": "white", "edgecolor": "none", "alpha": 0.6}
# In points: a notch in the map's edge that is too small to see, and the widest outline of a symbol.
_UNSEEN_NOTCH = 0.03
_WIDEST_SYMBOL_EDGE = 1.0


def signed_area(ring: Floats) -> float:
    """Return the area within a closed ring: positive if it runs anticlockwise."""
    x, y = (ring - ring[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


class Canvas:
    """`point` is the length of a printer's point in map units. Every artist gets a `gid` that names its layer.

    Each property is given outright, so that the caller's matplotlib settings change nothing.
    """

    def __init__(self, axes: Axes, view: View, point: float, zoom: float = 1.0, prefix: str = "") -> None:
        self.axes = axes
        self.view = view
        self.point = point
        # On small axes everything shrinks together; this is the size of our point in real ones.
        self.zoom = zoom
        # Only an inset has a prefix to its gids.
        self._prefix = prefix
        self._lift = _INSET_LIFT if prefix else 0

    def line(self, points: Floats, gid: str, colour: str, width: float, z: float, dashes: Dashes = "solid") -> Line2D:
        """Draw a line through rows of (x, y), broken at each NaN, and return it. `z` is its place in the stack."""
        line = Line2D(
            *points.T,
            color=colour,
            linewidth=width * self.zoom,
            linestyle=dashes,
            solid_capstyle="butt",
            solid_joinstyle="round",
            marker="none",
            zorder=z + self._lift,
            gid=self._prefix + gid,
        )
        line.set_snap(False)
        self.axes.add_artist(line)
        return line

    def symbols(self, points: Floats, gid: str, colour: str, marker: Marker, size: float, face: str = "white") -> None:
        """Draw a symbol at each point, outlined in the `colour` and filled with the `face`."""
        self.line(points, gid, colour, 0, palette.Z_SYMBOLS, "none").set(
            marker=marker,
            markersize=size * self.zoom,
            markeredgewidth=min(_WIDEST_SYMBOL_EDGE, size / 4) * self.zoom,
            markerfacecolor=face,
            markeredgecolor=colour,
        )

    def fill(self, rings: list[Ring], gid: str, colour: str, z: float) -> None:
        """Fill some rings. They become one path, which leaves no hairline between neighbours."""
        turned = []
        for points, is_hole in rings:
            # matplotlib tells a hole by its running clockwise.
            is_clockwise = signed_area(points) < 0
            turned.append(points if is_clockwise == is_hole else points[::-1])
        ends = np.cumsum([len(points) for points in turned])
        codes = np.full(ends[-1], Path.LINETO)
        codes[ends - 1] = Path.CLOSEPOLY
        codes[[0, *ends[:-1]]] = Path.MOVETO
        path = Path(np.concatenate(turned), codes)
        patch = PathPatch(path, facecolor=colour, edgecolor="none", zorder=z + self._lift, gid=self._prefix + gid)
        patch.set_snap(False)
        self.axes.add_artist(patch)

    def outline(self, offset: float = 0) -> list[Ring]:
        """Return the map's edge, moved outward by so many points."""
        shape = self.view.outline
        if offset:
            # A notch too small to see would grow into a spike, so it is smoothed away first.
            smooth = shape.simplify(_UNSEEN_NOTCH * self.point)
            shape = smooth.buffer(offset * self.point, join_style="mitre", mitre_limit=2)
        return rings_of(shape)

    def edge(self, offset: float, gid: str, width: float) -> None:
        """Draw a line round the map, so many points outside it."""
        # Running on past the start closes the corner.
        rings = [np.vstack([ring, ring[1:2]]) for ring, _ in self.outline(offset)]
        self.line(joined(rings), gid, palette.INK, width, palette.Z_BORDER).set_solid_joinstyle("miter")

    def text(
        self,
        place: ArrayLike,
        text: str,
        gid: str,
        size: float,
        *,
        colour: str = palette.INK,
        align: str = "center",
        angle: float = 0,
        family: str = fonts.SANS,
        weight: str = "normal",
        style: str = "normal",
        backed: bool = False,
    ) -> None:
        """Draw one line of text, with `place` at half its height. A `backed` one pales what lies behind it."""
        text, families = fonts.drawable(text, family)
        # By the baseline, so that texts in a row line up whatever their letters.
        down = np.array([np.sin(np.radians(angle)), -np.cos(np.radians(angle))])
        x, y = np.asarray(place) + _MIDDLE_OF_LETTERS * size * self.point * down
        artist = Text(x, y, text, color=colour, zorder=palette.Z_TEXT + self._lift, gid=self._prefix + gid)
        artist.set(family=list(families), size=size * self.zoom, weight=weight, style=style)
        artist.set(ha=align, va="baseline", rotation=angle, rotation_mode="anchor")
        artist.set(parse_math=False, usetex=False, clip_on=False)
        if backed:
            artist.set_bbox(_BACKING)
        self.axes.add_artist(artist)


def text_width(text: str, size: float, family: str = fonts.SANS, weight: str = "normal") -> float:
    """Return how many points a text takes, with a little to spare."""
    return fonts.width(*fonts.drawable(text, family), size, weight)


def shortened(text: str, size: float, room: float, family: str = fonts.SANS) -> str:
    """Return a text that is cut, if need be, to fit into `room` points."""
    text = fonts.drawable(text[:_LONGEST_TEXT], family)[0]
    while len(text) > 1 and text_width(text, size, family) > room:
        text = text[:-2] + "…"
    return text
