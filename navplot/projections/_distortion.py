"""Tissot's measures of distortion, from the derivatives of any forward projection."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from navplot._core.angles import RADIAN
from navplot._core.arrays import Floats
from navplot._core.frames import Tabular
from navplot._core.meridian import meridian_of
from navplot.earth import Earth

# From a latitude and a longitude east of the map's centre to x and y in NM.
Placing = Callable[[Floats, Floats], tuple[Floats, Floats]]
# In degrees. At this step the five-point rule's own error and that of rounding are both below 1e-9.
_STEP = 0.01
# The values at a pole are taken this far from it.
_OFF_POLE = 1e-4
# Near a pole the step northward is at most this share of the way there, since the map changes ever faster.
_SHARE_TO_THE_POLE = 1 / 200
# A measure that changes by more than this between two places just off the pole has no limit there.
_SETTLED = 1e-3


@dataclass(frozen=True)
class Distortion(Tabular):
    """Scales are map over Earth. `angular_distortion` is the most that an angle changes, in degrees.

    `scale_greatest` and `scale_least` are the half axes of Tissot's ellipse.
    """

    scale_meridian: Floats
    scale_parallel: Floats
    scale_area: Floats
    angular_distortion: Floats
    scale_greatest: Floats
    scale_least: Floats


def miles_on_map(placed: Placing, earth: Earth, lat: Floats, dlon: Floats) -> tuple[Floats, Floats]:
    """Return what a mile east and a mile north become on the map, as x + iy."""

    def slope(north: Floats, east: Floats) -> Floats:
        # The five-point rule, whose error falls with the fourth power of the step.
        points = (placed(lat + count * north, dlon + count * east) for count in (-2, -1, 1, 2))
        return sum(weight * (x + 1j * y) for weight, (x, y) in zip((1, -8, 8, -1), points, strict=True)) / 12

    step = np.minimum(_STEP, (90 - abs(lat)) * _SHARE_TO_THE_POLE)
    north_nm, east_nm = meridian_of(earth).mean_degrees(lat, lat)
    return slope(0, _STEP) / (_STEP * east_nm), slope(step, 0) / (step * north_nm)


def _measures(placed: Placing, earth: Earth, lat: Floats, dlon: Floats) -> Floats:
    """Return the fields of `Distortion`, away from the poles."""
    east, north = miles_on_map(placed, earth, lat, dlon)
    # The parts of the mapping that keep and that mirror shapes.
    kept = abs(east - 1j * north) / 2
    mirrored = abs(east + 1j * north) / 2
    greatest = kept + mirrored
    least = abs(kept - mirrored)
    angle = 2 * RADIAN * np.arcsin(np.minimum(kept, mirrored) / np.maximum(kept, mirrored))
    return np.array([abs(north), abs(east), greatest * least, angle, greatest, least])


def distortion_of(placed: Placing, earth: Earth, lat: Floats, dlon: Floats) -> Floats:
    """Return the fields of `Distortion`. At a pole they are the limits along the meridian, where those exist."""
    at_pole = abs(lat) > 90 - _OFF_POLE
    values = _measures(placed, earth, np.clip(lat, _OFF_POLE - 90, 90 - _OFF_POLE), dlon)
    if np.any(at_pole):
        farther = _measures(placed, earth, np.clip(lat, 2 * _OFF_POLE - 90, 90 - 2 * _OFF_POLE), dlon)
        values = np.where(at_pole & (abs(farther - values) > _SETTLED), np.nan, values)
    return values
