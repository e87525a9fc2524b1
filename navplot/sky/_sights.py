"""A sight, and its corrections from the sextant's reading to the observed altitude.

The formulas are those of the Nautical Almanac. Hs is the sextant's reading, Ha the apparent altitude above the true
horizontal, and Ho the altitude of the body's centre as it would be seen from the Earth's, without any air.
"""

import datetime
import math
import re
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

from navplot._core.arrays import single
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.sky._almanac import SkyPlace

_LIMBS = {
    **dict.fromkeys(("l", "ll", "lower"), "lower"),
    **dict.fromkeys(("u", "ul", "upper"), "upper"),
    **dict.fromkeys(("c", "centre", "center"), "centre"),
}
# The centre lies so many semidiameters above each limb.
_SEMIDIAMETERS_TO_CENTRE = {"lower": 1, "upper": -1, "centre": 0}
_FLATTENING = 1 / 298.257
# The dip in minutes is this times the root of the height of eye in metres.
_DIP_FACTOR = 1.76
# Below this altitude Bennett's formula for the refraction turns back.
_LOWEST_FOR_REFRACTION = -1.5


@dataclass(frozen=True)
class Sight:
    """The sextant's reading `hs`, in degrees, of a `body` at a `time`. With a date alone it is the meridian altitude.

    `limb` is "lower", "upper" or "centre", for the Sun and the Moon. `index_correction_min` is added to the reading.
    That, `eye_m`, `temperature_c` and `pressure_hpa` come from the `Conditions` if they are None.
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
    """What holds for every sight that has no `index_correction_min`, `eye_m`, `temperature_c` or `pressure_hpa`.

    `watch_error_s` is how fast the watch is, and `dut1_s` is UT1 − UTC. An `artificial_horizon` doubles the angle.
    """

    index_correction_min: float = 0.0
    eye_m: float | None = None
    temperature_c: float = 10.0
    pressure_hpa: float = 1010.0
    watch_error_s: float = 0.0
    dut1_s: float = 0.0
    artificial_horizon: bool = False


class Corrections(NamedTuple):
    """The corrections in minutes, each to be added; and the apparent and the observed altitude in degrees."""

    instrument: float
    dip: float
    ha: float
    refraction: float
    semidiameter: float
    parallax: float
    ho: float


def limb_named(text: str) -> str:
    """Return "lower", "upper" or "centre" for any usual way of writing it."""
    word = text.strip().lower().removesuffix("limb").strip()
    if word not in _LIMBS:
        raise InputError(f"the limb {quote(text)} is not known; write lower, upper or centre")
    return _LIMBS[word]


def body_and_limb(text: str) -> tuple[str, str | None]:
    """Return the body and the limb of a text like `Sun LL` or `Moon (upper limb)`. Any other text is all body."""
    match = re.fullmatch(r"(?i)(sun|moon)\W+(ll|ul|l|u|lower|upper|centre|center)(?: limb)?\W*", text.strip())
    if not match:
        return text, None
    return match[1], match[2]


def _own_or_usual(own: float | None, usual: float | None, name: str, least: float, most: float) -> float:
    """Return a sight's own value, or else that of the conditions, or else 0, if it is within those bounds."""
    if own is None:
        own = usual or 0.0
    return single(own, name, least, most)


def _refraction_min(ha: float, celsius: float, hpa: float) -> float:
    """Return the correction for refraction by Bennett's formula, scaled for the density of the air."""
    altitude = max(ha, _LOWEST_FOR_REFRACTION)
    # The numbers are the Nautical Almanac's. The density is 1 at 1010 hPa and 10 °C.
    density = 0.28 * hpa / (celsius + 273)
    return -density / math.tan(math.radians(altitude + 7.32 / (altitude + 4.32)))


def _parallax(altitude: float, horizontal_parallax: float, lat: float, azimuth: float) -> float:
    """Return the parallax in altitude, with the part that the Earth's flattening adds. All angles are radians."""
    on_a_sphere = math.asin(math.sin(horizontal_parallax) * math.cos(altitude))
    oblateness = math.sin(2 * lat) * math.cos(azimuth) * math.sin(altitude) - math.sin(lat) ** 2 * math.cos(altitude)
    return on_a_sphere + _FLATTENING * horizontal_parallax * oblateness


def corrected(sight: Sight, place: SkyPlace, conditions: Conditions, lat: float, azimuth: float) -> Corrections:
    """Return the steps from Hs to Ho. The latitude and the azimuth matter only to the Moon's parallax."""
    # The bounds are wider than anything met at sea, and catch only a wrong unit or column.
    index_min = _own_or_usual(
        sight.index_correction_min, conditions.index_correction_min, "the index correction in minutes", -60, 60
    )
    celsius = _own_or_usual(sight.temperature_c, conditions.temperature_c, "the temperature in °C", -70, 60)
    hpa = _own_or_usual(sight.pressure_hpa, conditions.pressure_hpa, "the pressure in hPa", 500, 1100)
    if conditions.artificial_horizon:  # The angle is between the body and its reflection, and has no dip.
        dip_min = 0.0
        ha = (single(sight.hs, "the sextant altitude", -1, 180) + index_min / 60) / 2
    else:
        eye_m = _own_or_usual(sight.eye_m, conditions.eye_m, "the height of eye in metres", 0, 5000)
        dip_min = -_DIP_FACTOR * math.sqrt(eye_m)
        ha = single(sight.hs, "the sextant altitude", -1, 91) + (index_min + dip_min) / 60

    refraction_min = _refraction_min(ha, celsius, hpa)
    altitude = math.radians(ha + refraction_min / 60)
    horizontal_parallax = math.radians(place.parallax_min / 60)
    # The Moon is nearer, and so larger, the higher she stands.
    augmentation = 1 + math.sin(horizontal_parallax) * math.sin(altitude)
    to_centre = _SEMIDIAMETERS_TO_CENTRE[limb_named(sight.limb or "centre")]
    semidiameter_min = to_centre * place.semidiameter_min * augmentation
    altitude += math.radians(semidiameter_min / 60)
    parallax = _parallax(altitude, horizontal_parallax, math.radians(lat), math.radians(azimuth))
    return Corrections(
        instrument=index_min,
        dip=dip_min,
        ha=ha,
        refraction=refraction_min,
        semidiameter=semidiameter_min,
        parallax=60 * math.degrees(parallax),
        ho=math.degrees(altitude + parallax),
    )
