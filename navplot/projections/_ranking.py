"""Which net suits an area: Raupach's closing advice as a calculation."""

import math
from dataclasses import dataclass

import numpy as np

from navplot._core.angles import cos_latitude
from navplot._core.arrays import Floats
from navplot._core.messages import choose
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.projections._area import AnyArea, Area, to_area
from navplot.projections._registry import NETS, get_projection

_SAMPLES = 61


@dataclass(frozen=True)
class Rating:
    """A net's worst errors over an area: of distance and of area as fractions, of angle in degrees.

    Each map is first given the nominal scale that suits it best, since that is the printer's free choice.
    `mean_distance_error` is the root mean square over the area. They are NaN if `reason` says why.
    """

    name: str
    earth: Earth
    distance_error: float = math.nan
    mean_distance_error: float = math.nan
    area_error: float = math.nan
    angle_error: float = math.nan
    reason: str = ""


def _spread(scales: Floats) -> float:
    """Return the worst error of some scales, as a fraction, when the nominal scale is put midway between them."""
    return float((scales.max() - scales.min()) / (scales.max() + scales.min()))


def _rate(name: str, area: Area, earth: Earth) -> Rating:
    """Return the errors of one projection over an area, or the reason why it cannot show that."""
    try:
        projection = get_projection(name, area, earth=earth)
    except InputError as error:
        return Rating(name, earth, reason=str(error).partition(";")[0])
    lat = np.linspace(area.south, area.north, _SAMPLES)[:, None]
    distortion = projection.distortion(lat, area.centre_lon + np.linspace(-0.5, 0.5, _SAMPLES) * min(area.width, 360))
    scales = np.array([distortion.scale_greatest, distortion.scale_least])
    if not np.isfinite(scales).all():
        return Rating(name, projection.earth, reason="part of the area is off the map or infinitely stretched")
    weights = np.broadcast_to(cos_latitude(lat), scales.shape)
    # The nominal scale that makes the mean square of the errors least.
    best = np.average(scales, weights=weights) / np.average(scales**2, weights=weights)
    mean = math.sqrt(np.average((best * scales - 1) ** 2, weights=weights))
    errors = _spread(scales), mean, _spread(distortion.scale_area), float(distortion.angular_distortion.max())
    return Rating(name, projection.earth, *errors)


def rank(area: AnyArea, *, by: str = "distance", earth: str | Earth = "wgs84") -> tuple[Rating, ...]:
    """Return every projection's rating over an `area` on that `earth`, the best first.

    They are ranked `by` their error in "distance", "area" or "angle". Distance breaks ties.
    """
    field = choose(by, ("distance", "area", "angle"), "measure") + "_error"
    area = to_area(area)
    earth = get_earth(earth)
    ratings = [_rate(name, area, earth) for name in NETS]

    def order(rating: Rating) -> tuple[float, float]:
        if rating.reason:
            return (math.inf, 0)
        return (round(getattr(rating, field), 4), rating.distance_error)

    return tuple(sorted(ratings, key=order))
