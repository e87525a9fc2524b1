"""The tabs by which the pieces of a paper globe are glued together."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from navplot._core.arrays import Floats
from navplot.projections.globes import Piece, placed_on

# Short teeth let a curved edge bend.
_TOOTH_MM = 12.0


def _glued_edges(piece: Piece) -> Iterator[tuple[Floats, Floats, bool]]:
    """(lat, dlon) along one edge of each join, and whether it stays straight."""
    area, half, share = piece.area, piece.area.width / 2, np.linspace(0, 1, 181)
    if piece.name.endswith("cap"):
        return
    is_gore = piece.name.startswith("gore")
    south, north = (
        (-78, 78)
        if is_gore
        else (area.south, min(area.north, 80))
        if area.north > 0
        else (max(area.south, -80), area.north)
    )
    yield south + share * (north - south), np.full_like(share, half), not is_gore
    if piece.name == "tropical belt":
        rims = [area.south, area.north]
    elif 90 not in (-area.south, area.north):  # A cut cone takes its cap.
        rims = [max(area.south, area.north, key=abs)]
    else:
        rims = [0.0] * (area.south == 0)
    for lat in rims:
        yield np.full_like(share, lat), (2 * share - 1) * half, False


def tabs_of(piece: Piece, outline: shapely.Geometry, width_mm: float) -> list[Floats]:
    """Each tab's four corners, in the piece's own millimetres."""
    tabs = []
    for lat, dlon, straight in _glued_edges(piece):
        edge = np.column_stack(placed_on(piece, lat, dlon)) @ np.array([1, 1j])
        run = np.append(0, np.cumsum(abs(np.diff(edge))))
        count = 1 if straight else max(round(run[-1] / _TOOTH_MM), 12)
        for start, end in pairwise(np.interp(np.linspace(0, run[-1], count + 1), run, edge)):
            along = (end - start) / abs(end - start)
            depth = min(width_mm, abs(end - start) / 2.2)
            middle = (start + end) / 2 + 1j * along * depth
            out = 1j * along * depth * (-1 if outline.contains(shapely.Point(middle.real, middle.imag)) else 1)
            corners = np.array([start, start + out + 0.8 * depth * along, end + out - 0.8 * depth * along, end])
            tabs.append(np.column_stack([corners.real, corners.imag]))
    return tabs
