"""Drawing on matplotlib axes in map coordinates, with sizes in points."""

from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text

from navplot._core.arrays import Floats
from navplot.chart._scene import fonts, palette
from navplot.chart._scene.view import View, joined


def signed_area(ring: Floats) -> float:
    x, y = (ring - ring[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


class Canvas:
    """`point` is the length of a printer's point in map units. Every artist gets a `gid` that names its layer.

    Each property is given outright, so that the caller's matplotlib settings change nothing.
    """

    def __init__(self, axes: Axes, view: View, point: float, zoom: float = 1.0, prefix: str = "") -> None:
        self.axes, self.view, self.point = axes, view, point
        # On small axes everything shrinks together; this is the size of our point in real ones.
        self.zoom = zoom
        # An inset has a `prefix` to its gids, and lies over all of the map that it is set into.
        self._prefix, self._lift = prefix, 10 * bool(prefix)

    def line(
        self, points: Floats, gid: str, colour: str, width: float, z: float, dashes: Any = "solid", **more: Any
    ) -> None:
        style: Any = {"solid_capstyle": "butt", "solid_joinstyle": "round", "marker": "none"} | more
        line = Line2D(
            *points.T,
            color=colour,
            linewidth=width * self.zoom,
            linestyle=dashes,
            zorder=z + self._lift,
            gid=self._prefix + gid,
            **style,
        )
        line.set_snap(False)
        self.axes.add_artist(line)

    def symbols(self, points: Floats, gid: str, colour: str, marker: Any, size: float, face: str = "white") -> None:
        sizes = {"markersize": size * self.zoom, "markeredgewidth": min(1.0, size / 4) * self.zoom}
        colours = {"markerfacecolor": face, "markeredgecolor": colour}
        self.line(points, gid, colour, 0, palette.Z_SYMBOLS, "none", marker=marker, **sizes, **colours)

    def fill(self, rings: list[tuple[Floats, bool]], gid: str, colour: str, z: float) -> Path:
        """Rings, each with whether it is a hole. One path for all leaves no hairline between neighbours."""
        turned = [ring[::-1] if (signed_area(ring) < 0) != hole else ring for ring, hole in rings]
        points = np.concatenate(turned)
        codes = np.full(len(points), Path.LINETO)
        ends = np.cumsum([len(ring) for ring in turned])
        codes[ends - 1], codes[np.concatenate([[0], ends[:-1]])] = Path.CLOSEPOLY, Path.MOVETO
        path = Path(points, codes)
        self.axes.add_artist(
            PathPatch(
                path, facecolor=colour, edgecolor="none", zorder=z + self._lift, gid=self._prefix + gid, snap=False
            )
        )
        return path

    def outline(self, offset: float = 0) -> list[tuple[Floats, bool]]:
        """The map's edge, moved outward by so many points."""
        shape = self.view.outline
        if offset:  # A notch too small to see would grow into a spike.
            shape = shape.simplify(0.03 * self.point).buffer(offset * self.point, join_style="mitre", mitre_limit=2)
        rings = (enumerate(shapely.get_rings(part)) for part in shapely.get_parts(shape))
        return [(shapely.get_coordinates(ring), number > 0) for part in rings for number, ring in part]

    def edge(self, offset: float, gid: str, width: float) -> None:
        # Running on past the start closes the corner.
        rings = [np.vstack([ring, ring[1:2]]) for ring, _ in self.outline(offset)]
        self.line(joined(rings), gid, palette.INK, width, palette.Z_BORDER, solid_joinstyle="miter")

    def text(
        self,
        place: Any,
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
        """One line, with `place` at half its height. A `backed` one pales what lies behind it."""
        text, families = fonts.drawable(text, family)
        # By the baseline, so that texts in a row line up whatever their letters.
        drop = 0.35 * size * self.point * np.array([np.sin(np.radians(angle)), -np.cos(np.radians(angle))])
        font = {"family": list(families), "size": size * self.zoom, "weight": weight, "style": style}
        layout = {"ha": align, "va": "baseline", "rotation": angle, "rotation_mode": "anchor"}
        plain = {"parse_math": False, "usetex": False, "clip_on": False}
        x, y = np.asarray(place) + drop
        artist = Text(x, y, text, color=colour, zorder=palette.Z_TEXT + self._lift, gid=self._prefix + gid)
        artist.update(font | layout | plain)
        if backed:
            artist.set_bbox({"boxstyle": "round,pad=0.1", "facecolor": "white", "edgecolor": "none", "alpha": 0.6})
        self.axes.add_artist(artist)


def text_width(text: str, size: float, family: str = fonts.SANS, weight: str = "normal") -> float:
    return fonts.width(*fonts.drawable(text, family), size, weight)


def shortened(text: str, size: float, room: float, family: str = fonts.SANS) -> str:
    """Cut to fit into so many points."""
    text = fonts.drawable(text[:200], family)[0]
    while len(text) > 1 and text_width(text, size, family) > room:
        text = text[:-2] + "…"
    return text
