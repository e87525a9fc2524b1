"""The Earth's main magnetic field at sea level, summed from its spherical harmonics."""

from collections.abc import Iterator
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
_MAJOR = 6378.137
_MINOR = 6356.7523142
_REFERENCE = 6371.2
# Each model gives the field at the start of every fifth year.
_EPOCH_YEARS = 5


def model_of(year: int) -> str:
    """Return the name of the model that is used in a year from 1600 to 2029."""
    name = [name for name, first in FIRST_YEARS.items() if first <= year][-1]
    return f"WMM{year - year % _EPOCH_YEARS}" if name == "WMM" else name


@cache
def _coefficients(epoch: int) -> tuple[Floats, Floats]:
    """Return g and h, by degree and order, at an epoch (every fifth year); and their yearly change."""
    name = model_of(epoch)
    if name in FIRST_YEARS:
        with np.load(COEFFICIENTS) as stored:
            first, last = stored[name][(epoch - FIRST_YEARS[name]) // _EPOCH_YEARS :][:2].astype(float)
        return first, (last - first) / _EPOCH_YEARS
    edition = "2015v2" if epoch == 2015 else str(epoch)  # That one was corrected before its time was up.
    table = np.zeros((4, DEGREE_LIMIT + 1, DEGREE_LIMIT + 1))
    for n, m, *values in getattr(import_module(f"pygeomag.wmm.wmm_{edition}"), f"WMM_{edition}")[1]:
        table[:, n, m] = values
    return table[:2], table[2:]


def _legendre(sine: Floats, cosine: Floats) -> Iterator[tuple[int, int, Floats, Floats]]:
    """Yield each degree n and order m, with Schmidt's semi-normalised Legendre function of a colatitude and its slope.

    They follow by recurrence: first along the diagonal n = m, and from there upward in the degree.
    """
    diagonal = np.ones_like(sine)
    diagonal_slope = np.zeros_like(sine)
    for m in range(DEGREE_LIMIT + 1):
        if m:
            factor = np.sqrt(1 - 0.5 / m) if m > 1 else 1
            diagonal_slope = factor * (sine * diagonal_slope + cosine * diagonal)
            diagonal = factor * sine * diagonal
        value = diagonal
        slope = diagonal_slope
        last: Floats = 0.0
        last_slope: Floats = 0.0
        yield m, m, value, slope
        for n in range(m + 1, DEGREE_LIMIT + 1):
            own = (2 * n - 1) / np.sqrt(n * n - m * m)
            back = np.sqrt(((n - 1) ** 2 - m * m) / (n * n - m * m))
            slope, last_slope = own * (cosine * slope - sine * value) - back * last_slope, slope
            value, last = own * cosine * value - back * last, value
            yield n, m, value, slope


def _in_epoch(epoch: int, lat: Floats, lon: Floats, years: Floats) -> tuple[Floats, Floats]:
    """Return the field's north and east parts, in nanotesla, so many `years` after an epoch."""
    (g, h), (g_rate, h_rate) = _coefficients(epoch)
    # The east part is 0/0 at a pole itself, and has a limit along each meridian.
    lat = np.radians(np.clip(lat, -90 + 1e-9, 90 - 1e-9))
    lon = np.radians(lon)

    # The position from the Earth's centre, and the sine and cosine of its colatitude as seen from there.
    normal = _MAJOR**2 / np.hypot(_MAJOR * np.cos(lat), _MINOR * np.sin(lat))
    across = normal * np.cos(lat)
    up = normal * (_MINOR / _MAJOR) ** 2 * np.sin(lat)
    radius = np.hypot(across, up)
    sine = across / radius
    cosine = up / radius

    fall = [(_REFERENCE / radius) ** (n + 2) for n in range(DEGREE_LIMIT + 1)]
    waves = [(np.cos(m * lon), np.sin(m * lon)) for m in range(DEGREE_LIMIT + 1)]
    north, east, down = np.zeros((3, len(lat)))
    for n, m, value, slope in _legendre(sine, cosine):
        cos_m, sin_m = waves[m]
        g_now = g[n, m] + g_rate[n, m] * years
        h_now = h[n, m] + h_rate[n, m] * years
        along = fall[n] * (g_now * cos_m + h_now * sin_m)
        north += along * slope
        east += fall[n] * m * (g_now * sin_m - h_now * cos_m) * value
        down -= (n + 1) * along * value
    # The horizon is tilted from the plane that is square to the radius.
    tilt = np.arctan2(up, across) - lat
    return north * np.cos(tilt) - down * np.sin(tilt), east / sine


def horizontal_field(lat: Floats, lon: Floats, year: Floats) -> tuple[Floats, Floats]:
    """Return the variation in degrees east, and the horizontal force in nanotesla. The year has its fraction."""
    shape = np.shape(year)
    lat, lon, year = np.atleast_1d(lat, lon, year)
    north, east = np.full((2, len(year)), np.nan)
    epochs = year // _EPOCH_YEARS * _EPOCH_YEARS
    for epoch in np.unique(epochs[~np.isnan(epochs)]):
        in_epoch = epochs == epoch
        north[in_epoch], east[in_epoch] = _in_epoch(int(epoch), lat[in_epoch], lon[in_epoch], year[in_epoch] - epoch)
    return np.degrees(np.arctan2(east, north)).reshape(shape), np.hypot(north, east).reshape(shape)
