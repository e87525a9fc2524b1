"""Positions as unit vectors, on which great circles need no care at the poles or at 180°."""

import numpy as np

from navplot._core.arrays import Floats

NM_PER_RADIAN = 10800 / np.pi
# For each axis, the next one and the one before it.
_NEXT = np.array([1, 2, 0])
_LAST = np.array([2, 0, 1])
# These stand in for a length and an angle of 0, which cannot be divided by.
_LEAST_LENGTH = 1e-300
_LEAST_ANGLE = 1e-12


def unit_vectors(lat: Floats, lon: Floats) -> Floats:
    """Return positions in degrees as vectors, with x, y and z on the last axis."""
    phi = np.radians(lat)
    lam = np.radians(lon)
    parts = np.broadcast_arrays(np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi))
    return np.stack(parts, axis=-1)


def degrees_of(vectors: Floats) -> tuple[Floats, Floats]:
    """Return the latitudes and the longitudes of vectors of any length."""
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def cross(one: Floats, other: Floats) -> Floats:
    """Return the cross product, in a tenth of the time that `np.cross` takes for a few vectors."""
    return one.take(_NEXT, -1) * other.take(_LAST, -1) - one.take(_LAST, -1) * other.take(_NEXT, -1)


def lengths(vectors: Floats) -> Floats:
    """Return the length of each vector."""
    return np.sqrt(np.einsum("...i,...i", vectors, vectors))


def normalised(vectors: Floats) -> Floats:
    """Return each vector with length 1. One of no length stays as it is."""
    return vectors / np.maximum(lengths(vectors), _LEAST_LENGTH)[..., None]


def arc_nm(one: Floats, other: Floats) -> Floats:
    """Return the great-circle distance between unit vectors, at a mile to the minute."""
    return 2 * np.arcsin(np.minimum(lengths(one - other) / 2, 1)) * NM_PER_RADIAN


def along(one: Floats, other: Floats, share: Floats) -> Floats:
    """Return the points at these shares of the great circles from `one` to `other`."""
    angle = np.maximum(arc_nm(one, other) / NM_PER_RADIAN, _LEAST_ANGLE)[..., None]
    share = np.asarray(share)[..., None]
    return normalised(np.sin((1 - share) * angle) * one + np.sin(share * angle) * other)


def divided(line: Floats, step_nm: Floats) -> tuple[Floats, Floats]:
    """Return a line with no leg longer than the step, and for each point the index of the old leg that it lies on."""
    pieces = np.maximum(np.ceil(arc_nm(line[:-1], line[1:]) / step_nm), 1).astype(int)
    leg = np.repeat(np.arange(len(pieces)), pieces)
    share = (np.arange(len(leg)) - (np.cumsum(pieces) - pieces)[leg]) / pieces[leg]
    return np.vstack([along(line[leg], line[leg + 1], share), line[-1:]]), np.append(leg, len(pieces))


def crossing(start: Floats, end: Floats, one: Floats, other: Floats) -> Floats:
    """Return which of the arcs from `start` to `end` cross the arc from `one` to `other`."""
    pole = cross(one, other)
    before = start @ pole
    after = end @ pole
    crosses = (before > 0) != (after > 0)
    # Where such an arc meets the other's great circle must lie between the other's ends.
    meeting = start[crosses] * abs(after[crosses, None]) + end[crosses] * abs(before[crosses, None])
    crosses[crosses] = (meeting @ cross(pole, one) >= 0) & (meeting @ cross(other, pole) >= 0)
    return crosses
