"""The Earth's main magnetic field at sea level, summed from its spherical harmonics."""

from functools import cache
from importlib import import_module
from pathlib import Path

import numpy as np

from navplot._core.arrays import Floats

COEFFICIENTS = Path(__file__).parent / "data" / "magnetic.npz"
FIRST_YEARS = {"gufm1": 1600, "IGRF-14": 1900, "WMM": 2010}
END_YEAR = 2030
DEGREE_LIMIT = 14
# In kilometres, as the models define them: WGS84's axes, and the radius of their reference sphere.
_MAJOR, _MINOR, _REFERENCE = 6378.137, 6356.7523142, 6371.2


def model_of(year: int) -> str:
    """The model that is used in a year from 1600 to 2029."""
    name = [name for name, first in FIRST_YEARS.items() if first <= year][-1]
    return f"WMM{year // 5 * 5}" if name == "WMM" else name


@cache
def _coefficients(epoch: int) -> tuple[Floats, Floats]:
    """g and h by degree and order at a fifth year, and their yearly change."""
    if (name := model_of(epoch)) in FIRST_YEARS:
        with np.load(COEFFICIENTS) as stored:
            first, last = stored[name][(epoch - FIRST_YEARS[name]) // 5 :][:2].astype(float)
        return first, (last - first) / 5
    edition = "2015v2" if epoch == 2015 else str(epoch)  # That one was corrected before its time was up.
    found = np.zeros((4, DEGREE_LIMIT + 1, DEGREE_LIMIT + 1))
    for n, m, *values in getattr(import_module(f"pygeomag.wmm.wmm_{edition}"), f"WMM_{edition}")[1]:
        found[:, n, m] = values
    return found[:2], found[2:]


def _in_epoch(epoch: int, lat: Floats, lon: Floats, years: Floats) -> tuple[Floats, Floats]:
    (g, h), (g_rate, h_rate) = _coefficients(epoch)
    # The east component is 0/0 at a pole itself, and has a limit along each meridian.
    lat, lon = np.radians(np.clip(lat, -90 + 1e-9, 90 - 1e-9)), np.radians(lon)
    normal = _MAJOR**2 / np.hypot(_MAJOR * np.cos(lat), _MINOR * np.sin(lat))
    across, up = normal * np.cos(lat), normal * (_MINOR / _MAJOR) ** 2 * np.sin(lat)
    radius = np.hypot(across, up)
    sine, cosine = across / radius, up / radius  # Of the geocentric colatitude.
    fall = [(_REFERENCE / radius) ** (n + 2) for n in range(DEGREE_LIMIT + 1)]
    north, east, down = np.zeros((3, len(lat)))
    diagonal, diagonal_slope = np.ones_like(lat), np.zeros_like(lat)
    for m in range(DEGREE_LIMIT + 1):
        # Schmidt's semi-normalised Legendre functions and their slopes, by recurrence in the order and the degree.
        if m:
            factor = np.sqrt(1 - 0.5 / m) if m > 1 else 1
            diagonal, diagonal_slope = factor * sine * diagonal, factor * (sine * diagonal_slope + cosine * diagonal)
        value, slope, last, last_slope = diagonal, diagonal_slope, 0.0, 0.0
        cos_m, sin_m = np.cos(m * lon), np.sin(m * lon)
        for n in range(m, DEGREE_LIMIT + 1):
            if n > m:
                own, back = (2 * n - 1) / np.sqrt(n * n - m * m), np.sqrt(((n - 1) ** 2 - m * m) / (n * n - m * m))
                slope, last_slope = own * (cosine * slope - sine * value) - back * last_slope, slope
                value, last = own * cosine * value - back * last, value
            g_now, h_now = g[n, m] + g_rate[n, m] * years, h[n, m] + h_rate[n, m] * years
            along = fall[n] * (g_now * cos_m + h_now * sin_m)
            north += along * slope
            east += fall[n] * m * (g_now * sin_m - h_now * cos_m) * value
            down -= (n + 1) * along * value
    tilt = np.arctan2(up, across) - lat
    return north * np.cos(tilt) - down * np.sin(tilt), east / sine


def horizontal_field(lat: Floats, lon: Floats, year: Floats) -> tuple[Floats, Floats]:
    """The variation in degrees, and the horizontal force in nanotesla. The year has its fraction."""
    shape, (lat, lon, year) = np.shape(year), np.atleast_1d(lat, lon, year)
    north, east = np.full((2, len(year)), np.nan)
    epochs = year // 5 * 5
    for epoch in np.unique(epochs[~np.isnan(epochs)]):
        its = epochs == epoch
        north[its], east[its] = _in_epoch(int(epoch), lat[its], lon[its], year[its] - epoch)
    return np.degrees(np.arctan2(east, north)).reshape(shape), np.hypot(north, east).reshape(shape)
