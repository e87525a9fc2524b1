"""The tabs by which the pieces of a paper globe are glued together."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from navplot._core.arrays import Floats
from navplot.chart._scene.view import as_complex, as_points
from navplot.projections.globes import Piece, placed_on

# Short teeth let a curved edge bend.
_TOOTH_MM = 12.0
_FEWEST_TEETH = 12
# Nearer the pole a gore, or a cone, is too narrow for a tab.
_LAST_LATITUDE_OF_GORE = 78
_LAST_LATITUDE_OF_CONE = 80
# A tab's ends come in by this share of its depth. It is at least so many times as long as deep, so that it keeps a top.
_SLOPE = 0.8
_LEAST_LENGTH = 2.2


def _glued_rims(piece: Piece) -> list[float]:
    """Return the latitudes at which another piece is glued to this one."""
    area = piece.area
    if piece.name == "tropical belt":
        return [area.south, area.north]
    if 90 not in (-area.south, area.north):  # A cut cone takes its cap.
        return [max(area.south, area.north, key=abs)]
    if area.south == 0:  # The northern half takes the southern.
        return [0.0]
    return []


def _glued_edges(piece: Piece) -> Iterator[tuple[Floats, Floats, bool]]:
    """Yield the latitudes and dlons along one edge of each join, and whether that edge stays straight."""
    if piece.name.endswith("cap"):
        return
    area = piece.area
    share = np.linspace(0, 1, num=181)
    is_gore = piece.name.startswith("gore")
    last = _LAST_LATITUDE_OF_GORE if is_gore else _LAST_LATITUDE_OF_CONE
    south = max(area.south, -last)
    north = min(area.north, last)
    yield south + share * (north - south), np.full_like(share, area.width / 2), not is_gore
    for lat in _glued_rims(piece):
        yield np.full_like(share, lat), (2 * share - 1) * area.width / 2, False


def _tab(start: complex, end: complex, outline: shapely.Geometry, width_mm: float) -> Floats:
    """Return the corners of a tab between two points of a piece's outline. Its ends slope, so as to clear the next."""
    along = (end - start) / abs(end - start)
    depth = min(width_mm, abs(end - start) / _LEAST_LENGTH)
    out = 1j * along * depth
    middle = (start + end) / 2 + out
    if outline.contains(shapely.Point(middle.real, middle.imag)):
        out = -out
    slope = _SLOPE * depth * along
    return as_points(np.array([start, start + out + slope, end + out - slope, end]))


def tabs_of(piece: Piece, outline: shapely.Geometry, width_mm: float) -> list[Floats]:
    """Return the four corners of each of a piece's tabs, in its own millimetres."""
    tabs = []
    for lat, dlon, is_straight in _glued_edges(piece):
        edge = as_complex(np.column_stack(placed_on(piece, lat, dlon)))
        run = np.append(0, np.cumsum(abs(np.diff(edge))))
        count = 1 if is_straight else max(round(run[-1] / _TOOTH_MM), _FEWEST_TEETH)
        for start, end in pairwise(np.interp(np.linspace(0, run[-1], count + 1), run, edge)):
            tabs.append(_tab(start, end, outline, width_mm))
    return tabs
