"""Where each body stands over the Earth, from ephem."""

import datetime
import math
from dataclasses import dataclass
from typing import Any

import ephem
import numpy as np

from navplot._core.arrays import Floats, Times, latitudes, single
from navplot._core.frames import Tabular, labelled_result
from navplot._core.instants import DAY_S, to_seconds
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.sky._bodies import STARS, body_named

FIRST_YEAR = 1750
LAST_YEAR = 2050
# A ship's own day may begin before the first year does at Greenwich, and a slip of the date is tried a day off.
_GRACE_S = 2 * DAY_S
_EARLIEST_S = to_seconds(datetime.datetime(FIRST_YEAR, 1, 1)) - _GRACE_S
_LATEST_S = to_seconds(datetime.datetime(LAST_YEAR + 1, 1, 1)) + _GRACE_S
# ephem counts days from noon of the last day of 1899. This is the day on which POSIX time begins.
_POSIX_EPOCH_DAY = 25567.5
_MEAN_YEAR_S = 31_556_952

_EARTH_RADIUS_KM = 6378.137
_ASTRONOMICAL_UNIT_KM = 149_597_870.7
# Only these two show a disc whose limb is observed.
_RADIUS_KM = {"Sun": 696_000.0, "Moon": 1737.9}
_EPHEM_NAMES = {"Al Na'ir": "Alnair"}

# ΔT is how far the Earth's rotation lags behind uniform time. ephem's runs away after its table ends, and has 108 s
# for 2050. The true one has stood near 69 s since 2018, and is let grow slowly from there.
_DELTA_T_FROM_YEAR = 2018
_DELTA_T_S = 69.0
_DELTA_T_GROWTH_S_PER_YEAR = 0.07
# The numbers of a `SkyPlace` at a time that is not known.
_UNKNOWN = (math.nan, math.nan, math.nan, math.nan, math.nan)


@dataclass(frozen=True)
class SkyPlace(Tabular):
    """The place of the body of that `name`: apparent, and as seen from the Earth's centre.

    `gha`, `dec` and `sha` are its Greenwich hour angle, declination and sidereal hour angle in degrees.
    `semidiameter_min` and the horizontal `parallax_min` are in minutes. They are arrays if the times were.
    """

    name: str
    gha: Floats
    dec: Floats
    sha: Floats
    semidiameter_min: Floats
    parallax_min: Floats

    @labelled_result
    def seen_from(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        """Return the calculated altitude Hc and the true azimuth Zn from `lat`, `lon`, which broadcast."""
        latitude = np.radians(latitudes(lat))
        dec = np.radians(self.dec)
        lha = np.radians(np.add(self.gha, lon))
        # The direction to the body, resolved up, north and east.
        up = np.sin(latitude) * np.sin(dec) + np.cos(latitude) * np.cos(dec) * np.cos(lha)
        north = np.cos(latitude) * np.sin(dec) - np.sin(latitude) * np.cos(dec) * np.cos(lha)
        east = -np.cos(dec) * np.sin(lha)
        altitude = np.degrees(np.arctan2(up, np.hypot(north, east)))
        azimuth = (np.degrees(np.arctan2(east, north)) + 360) % 360
        if np.ndim(up):
            return altitude, azimuth
        return float(altitude), float(azimuth)


def seconds_of(times: Times) -> Floats:
    """Return POSIX seconds for datetimes or numpy's datetime64, in any shape. A time without a zone is UTC."""
    values = np.asarray(times)
    if values.dtype.kind == "M":
        microseconds = values.astype("datetime64[us]").astype(np.int64)
        return np.where(np.isnat(values), np.nan, microseconds / 1e6)
    if values.dtype != object and values.size:
        raise InputError(f"the time is {quote(times)}; give a datetime (navplot.notation.parse_time reads text)")
    return np.reshape([to_seconds(moment) for moment in values.ravel()], values.shape)


def _ephem_day(time_s: float) -> float:
    return time_s / DAY_S + _POSIX_EPOCH_DAY


def _computed(name: str, time_s: float) -> Any:
    """Return ephem's body at that time, with its ΔT put right."""
    day = _ephem_day(time_s)
    year = 1970 + time_s / _MEAN_YEAR_S
    if year > _DELTA_T_FROM_YEAR:
        delta_t_s = _DELTA_T_S + _DELTA_T_GROWTH_S_PER_YEAR * (year - _DELTA_T_FROM_YEAR)
        day += (delta_t_s - ephem.delta_t(day)) / DAY_S
    if name in STARS:
        body = ephem.star(_EPHEM_NAMES.get(name, name))
    else:
        body = getattr(ephem, name)()
    body.compute(day)
    return body


def magnitude(name: str, time_s: float) -> float:
    """Return a body's brightness, on the scale on which less is brighter."""
    return float(_computed(name, time_s).mag)


def _subtended_min(radius_km: float, distance_km: float) -> float:
    return 60 * math.degrees(math.asin(radius_km / distance_km))


def _numbers_at(name: str, time_s: float) -> tuple[float, float, float, float, float]:
    """Return the five numbers of a `SkyPlace` for one time, in its order."""
    if math.isnan(time_s):
        return _UNKNOWN
    greenwich = ephem.Observer()
    greenwich.date = _ephem_day(time_s)
    gha_aries = math.degrees(greenwich.sidereal_time())
    if name == "Aries":
        return gha_aries, 0.0, 0.0, 0.0, 0.0
    body = _computed(name, time_s)
    # Computed without an observer, the distance is from the Earth's centre.
    distance_km = math.inf if name in STARS else body.earth_distance * _ASTRONOMICAL_UNIT_KM
    sha = -math.degrees(body.g_ra) % 360
    semidiameter_min = _subtended_min(_RADIUS_KM.get(name, 0), distance_km)
    parallax_min = _subtended_min(_EARTH_RADIUS_KM, distance_km)
    return (gha_aries + sha) % 360, math.degrees(body.g_dec), sha, semidiameter_min, parallax_min


def place_at(name: str, time_s: Floats) -> SkyPlace:
    """Return a body's place as `almanac` does, for the almanac's own name and POSIX seconds of UT1."""
    times_s = np.asarray(time_s)
    if (times_s < _EARLIEST_S).any() or (times_s > _LATEST_S).any():
        raise InputError(f"the almanac covers {FIRST_YEAR} to {LAST_YEAR}; check the year")
    if not times_s.ndim:
        return SkyPlace(name, *_numbers_at(name, float(times_s)))
    rows = np.array([_numbers_at(name, moment) for moment in times_s.ravel().tolist()])
    by_time = rows.reshape(*times_s.shape, len(_UNKNOWN))
    return SkyPlace(name, *np.moveaxis(by_time, -1, 0))


@labelled_result
def almanac(body: str, time: Times, *, dut1_s: float = 0.0) -> SkyPlace:
    """Return the place of a `body` at a `time` or an array of times, from 1750 to 2050.

    The time is UTC, and `dut1_s` is UT1 − UTC. To leave that out costs up to 0.2′ of hour angle.

    >>> sun = almanac("Sun", datetime.datetime(2026, 6, 21, 12))
    >>> round(sun.gha, 2), round(sun.dec, 2)
    (359.55, 23.44)
    """
    return place_at(body_named(body), seconds_of(time) + single(dut1_s, "DUT1", -60, 60))
