"""Where each body stands over the Earth, from ephem."""

import datetime
import math
from dataclasses import dataclass
from typing import Any

import ephem
import numpy as np

from navplot._core.arrays import Floats, latitudes, single
from navplot._core.frames import Tabular, labelled_result
from navplot._core.instants import to_seconds
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.sky._bodies import STARS, body_named

FIRST_YEAR, LAST_YEAR = 1750, 2050
_SPAN_S = [to_seconds(datetime.datetime(year, 1, 1)) for year in (FIRST_YEAR, LAST_YEAR + 1)]
# ephem counts days from noon of the last day of 1899.
_UNIX_DAY = 25567.5
_EARTH_KM, _AU_KM = 6378.137, 149_597_870.7
_RADIUS_KM = {"Sun": 696_000.0, "Moon": 1737.9}
# ephem's ΔT runs away after its table ends: it has 108 s for 2050. The true one has stood near 69 s since 2018.
_DELTA_T_FROM, _DELTA_T_S, _DELTA_T_GROWTH = 2018, 69.0, 0.07


@dataclass(frozen=True)
class SkyPlace(Tabular):
    """A body's place in the sky, in degrees: apparent, and as seen from the Earth's centre.

    The fields are arrays if the times were. `parallax_min` is the horizontal parallax.
    """

    name: str
    gha: Floats
    dec: Floats
    sha: Floats
    semidiameter_min: Floats
    parallax_min: Floats

    @labelled_result
    def seen_from(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        """The calculated altitude Hc and the true azimuth Zn, which broadcast."""
        north, dec, lha = np.radians(latitudes(lat)), np.radians(self.dec), np.radians(np.add(self.gha, lon))
        up = np.sin(north) * np.sin(dec) + np.cos(north) * np.cos(dec) * np.cos(lha)
        along, east = (
            np.cos(north) * np.sin(dec) - np.sin(north) * np.cos(dec) * np.cos(lha),
            -np.cos(dec) * np.sin(lha),
        )
        found = np.degrees(np.arctan2(up, np.hypot(along, east))), (np.degrees(np.arctan2(east, along)) + 360) % 360
        return found if np.ndim(up) else (float(found[0]), float(found[1]))


def seconds_of(times: Any) -> Floats:
    """POSIX seconds from datetimes or numpy's datetime64, in any shape. A time without a zone is UTC."""
    values = np.asarray(times)
    if values.dtype.kind == "M":
        return np.where(np.isnat(values), np.nan, values.astype("datetime64[us]").astype(np.int64) / 1e6)
    if values.dtype != object and values.size:
        raise InputError(f"the time is {quote(times)}; give a datetime (navplot.notation.parse_time reads text)")
    return np.reshape([to_seconds(moment) for moment in values.ravel()], values.shape)


def _computed(name: str, time_s: float) -> Any:
    day, year = time_s / 86400 + _UNIX_DAY, 1970 + time_s / 31_556_952
    if year > _DELTA_T_FROM:
        day += (_DELTA_T_S + _DELTA_T_GROWTH * (year - _DELTA_T_FROM) - ephem.delta_t(day)) / 86400
    body = ephem.star({"Al Na'ir": "Alnair"}.get(name, name)) if name in STARS else getattr(ephem, name)()
    body.compute(day)
    return body


def magnitude(name: str, time_s: float) -> float:
    return float(_computed(name, time_s).mag)


def _at(name: str, time_s: float) -> tuple[float, ...]:
    if math.isnan(time_s):
        return (math.nan,) * 5
    greenwich = ephem.Observer()
    greenwich.date = time_s / 86400 + _UNIX_DAY
    aries = math.degrees(greenwich.sidereal_time())
    if name == "Aries":
        return aries, 0.0, 0.0, 0.0, 0.0
    body = _computed(name, time_s)
    # Without an observer, the distance is from the Earth's centre.
    distance_km, sha = math.inf if name in STARS else body.earth_distance * _AU_KM, -math.degrees(body.g_ra) % 360
    sizes = (
        60 * math.degrees(math.asin(radius_km / distance_km)) for radius_km in (_RADIUS_KM.get(name, 0), _EARTH_KM)
    )
    return (aries + sha) % 360, math.degrees(body.g_dec), sha, *sizes


def place_at(name: str, time_s: Floats) -> SkyPlace:
    """As `almanac`, for the almanac's own name and POSIX seconds of UT1. A day beyond its years is allowed."""
    if ((np.asarray(time_s) < _SPAN_S[0] - 2 * 86400) | (np.asarray(time_s) > _SPAN_S[1] + 2 * 86400)).any():
        raise InputError(f"the almanac covers {FIRST_YEAR} to {LAST_YEAR}; check the year")
    rows = np.array([_at(name, moment) for moment in np.ravel(time_s).tolist()]).reshape(*np.shape(time_s), 5)
    return SkyPlace(name, *(np.moveaxis(rows, -1, 0) if np.ndim(time_s) else rows.tolist()))


def almanac(body: str, time: Any, *, dut1_s: float = 0.0) -> SkyPlace:
    """A body's place at a time or an array of times, from 1750 to 2050.

    The time is UTC, and `dut1_s` is UT1 − UTC. To leave that out costs up to 0.2′ of hour angle.

    >>> sun = almanac("Sun", datetime.datetime(2026, 6, 21, 12))
    >>> round(sun.gha, 2), round(sun.dec, 2)
    (359.55, 23.44)
    """
    return place_at(body_named(body), seconds_of(time) + single(dut1_s, "DUT1", -60, 60))
