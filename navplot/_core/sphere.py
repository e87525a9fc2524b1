"""Positions as unit vectors, on which great circles need no care at the poles or at 180°."""

from typing import Any

import numpy as np

from navplot._core.arrays import Floats

NM_PER_RADIAN = 10800 / np.pi
_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def unit_vectors(lat: Any, lon: Any) -> Floats:
    """With x, y and z on the last axis."""
    north, east = np.radians(lat), np.radians(lon)
    return np.stack(
        np.broadcast_arrays(np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)), axis=-1
    )


def degrees_of(vectors: Floats) -> tuple[Floats, Floats]:
    """Latitude and longitude. The vectors may have any length."""
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def cross(one: Floats, other: Floats) -> Floats:
    """As `np.cross`, in a tenth of its time for a few vectors."""
    return one.take(_NEXT, -1) * other.take(_LAST, -1) - one.take(_LAST, -1) * other.take(_NEXT, -1)


def lengths(vectors: Floats) -> Floats:
    """Of each."""
    return np.sqrt(np.einsum("...i,...i", vectors, vectors))


def normalised(vectors: Floats) -> Floats:
    """Each of length 1; one of no length stays as it is."""
    return vectors / np.maximum(lengths(vectors), 1e-300)[..., None]


def arc_nm(one: Floats, other: Floats) -> Floats:
    """The great-circle distance, at a mile to the minute."""
    return 2 * np.arcsin(np.minimum(lengths(one - other) / 2, 1)) * NM_PER_RADIAN


def along(one: Floats, other: Floats, share: Any) -> Floats:
    """The points at these shares of the great circles."""
    angle, share = np.maximum(arc_nm(one, other) / NM_PER_RADIAN, 1e-12)[..., None], np.asarray(share)[..., None]
    return normalised(np.sin((1 - share) * angle) * one + np.sin(share * angle) * other)


def divided(line: Floats, step_nm: Any) -> tuple[Floats, Any]:
    """A line with no leg longer than its step; and for each point, the index of the leg that it lies on or begins."""
    pieces = np.maximum(np.ceil(arc_nm(line[:-1], line[1:]) / step_nm), 1).astype(int)
    leg = np.repeat(np.arange(len(pieces)), pieces)
    share = (np.arange(len(leg)) - (np.cumsum(pieces) - pieces)[leg]) / pieces[leg]
    return np.vstack([along(line[leg], line[leg + 1], share), line[-1:]]), np.append(leg, len(pieces))


def crossing(start: Floats, end: Floats, one: Floats, other: Floats) -> Any:
    """Which of the arcs from `start` to `end` cross the arc from `one` to `other`."""
    pole = cross(one, other)
    before, after = start @ pole, end @ pole
    crosses = (before > 0) != (after > 0)
    meeting = start[crosses] * abs(after[crosses, None]) + end[crosses] * abs(before[crosses, None])
    crosses[crosses] = (meeting @ cross(pole, one) >= 0) & (meeting @ cross(other, pole) >= 0)
    return crosses
