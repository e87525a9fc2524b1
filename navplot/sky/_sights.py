"""A sight, and its corrections from the sextant's reading to the observed altitude."""

import datetime
import math
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

from navplot._core.arrays import single
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.sky._almanac import SkyPlace

_LIMBS = {"l": "lower", "u": "upper", "c": "centre"}
_FLATTENING = 1 / 298.257


@dataclass(frozen=True)
class Sight:
    """`hs` is the sextant's reading in degrees. `limb` is "lower", "upper" or "centre", for the Sun and the Moon.

    A sight whose `time` is a date is the meridian altitude on that day. The index correction is added. What is None
    comes from the `Conditions`.
    """

    body: str
    time: datetime.datetime | datetime.date
    hs: float
    limb: str | None = None
    _: KW_ONLY
    index_correction_min: float | None = None
    eye_m: float | None = None
    temperature_c: float | None = None
    pressure_hpa: float | None = None


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """What holds for all sights. `watch_error_s` is how fast the watch is. An artificial horizon doubles the angle."""

    index_correction_min: float = 0.0
    eye_m: float | None = None
    temperature_c: float = 10.0
    pressure_hpa: float = 1010.0
    watch_error_s: float = 0.0
    dut1_s: float = 0.0
    artificial_horizon: bool = False


class Corrections(NamedTuple):
    """In minutes, each to be added; and the apparent and the observed altitude in degrees."""

    instrument: float
    dip: float
    ha: float
    refraction: float
    semidiameter: float
    parallax: float
    ho: float


def limb_named(text: str) -> str:
    word = text.strip().lower().removesuffix("limb").strip()
    if word not in ("l", "ll", "lower", "u", "ul", "upper", "c", "centre", "center"):
        raise InputError(f"the limb {quote(text)} is not known; write lower, upper or centre")
    return _LIMBS[word[0]]


def _own(own: float | None, usual: float | None, name: str, least: float, most: float) -> float:
    return single((usual or 0.0) if own is None else own, name, least, most)


def corrected(sight: Sight, place: SkyPlace, conditions: Conditions, lat: float, azimuth: float) -> Corrections:
    """By the formulas of the Nautical Almanac. The latitude and azimuth matter only to the Moon's parallax."""
    index = _own(
        sight.index_correction_min, conditions.index_correction_min, "the index correction in minutes", -60, 60
    )
    celsius = _own(sight.temperature_c, conditions.temperature_c, "the temperature in °C", -70, 60)
    hpa = _own(sight.pressure_hpa, conditions.pressure_hpa, "the pressure in hPa", 500, 1100)
    doubled = conditions.artificial_horizon
    dip = (
        0.0
        if doubled
        else -1.76 * math.sqrt(_own(sight.eye_m, conditions.eye_m, "the height of eye in metres", 0, 5000))
    )
    ha = (single(sight.hs, "the sextant altitude", -1, 180 if doubled else 91) + (index + dip) / 60) / (1 + doubled)
    low = max(ha, -1.5)  # Bennett's formula turns back below that.
    refraction = -0.28 * hpa / (celsius + 273) / math.tan(math.radians(low + 7.32 / (low + 4.32)))
    height, parallax = math.radians(ha + refraction / 60), math.radians(place.parallax_min / 60)
    # The Moon is nearer, and so larger, the higher she stands.
    side = {"lower": 1, "upper": -1, "centre": 0}[limb_named(sight.limb or "centre")]
    semidiameter = side * place.semidiameter_min * (1 + math.sin(parallax) * math.sin(height))
    height += math.radians(semidiameter / 60)
    north, bearing = math.radians(lat), math.radians(azimuth)
    oblate = math.sin(2 * north) * math.cos(bearing) * math.sin(height) - math.sin(north) ** 2 * math.cos(height)
    lift = math.asin(math.sin(parallax) * math.cos(height)) + _FLATTENING * parallax * oblate
    return Corrections(index, dip, ha, refraction, semidiameter, 60 * math.degrees(lift), math.degrees(height + lift))
