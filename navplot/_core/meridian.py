"""Lengths along the meridian, on the Earth and on the Mercator chart.

φ is the latitude, ψ the isometric latitude (the chart's ordinate), χ = gd ψ the conformal latitude and
μ the rectifying latitude (distance from the equator). docs/mathematics.md derives the formulas.
"""

import math
from functools import lru_cache

import numpy as np

from navplot._core.angles import DEGREE, RADIAN, cos_latitude, sine
from navplot._core.arrays import Floats
from navplot._core.elementary import log1p, small_arctanh, small_tan
from navplot._core.ellipsoid import METRES_PER_NM, Ellipsoid
from navplot._core.series import NODES, SineSeries

MINUTES_PER_RADIAN = 10800 / math.pi
# Added to a gap, this turns 0/0 into the limit of the quotient and changes no other result.
_TINY = 1e-100
# No float latitude short of 90° has ψ above 37, so a longer step has reached the pole.
_LONGEST_STEP = 100.0


class _ConformalStep:
    """What a step in ψ does to χ, by the addition theorems of the Gudermannian."""

    def __init__(self, isometric: Floats, step: Floats) -> None:
        self.step = step + np.copysign(_TINY, step)
        self._given = step
        half = np.minimum(np.maximum(self.step, -_LONGEST_STEP), _LONGEST_STEP) / 2
        middle = isometric + half
        tan_half_gap = np.sinh(half) / np.cosh(middle)
        tan_middle = np.sinh(middle) / np.cosh(half)
        self._gap = 2 * np.arctan(tan_half_gap)
        twice_cos_squared = 2 / (1 + tan_half_gap * tan_half_gap)
        self._cos_sum = 2 / (1 + tan_middle * tan_middle) - 1
        self._cos_gap = twice_cos_squared - 1
        self._sinc_gap = tan_half_gap * twice_cos_squared / self._gap

    @property
    def moves(self) -> Floats:
        return self._given != 0

    def change(self, series: SineSeries) -> Floats:
        """Return the change of χ + series(χ)."""
        return self._gap + self._gap * series.mean_slope(self._cos_sum, self._cos_gap, self._sinc_gap)


class Meridian:
    """The meridian of one Earth. Methods take checked float64 values; latitudes are degrees."""

    def __init__(self, earth: Ellipsoid) -> None:
        self.eccentricity = earth.eccentricity
        self.radius_nm = earth.equatorial_radius_nm
        n = earth.flattening / (2 - earth.flattening)
        # Helmert's series for the mean radius, kept as a small excess so that it adds no rounding.
        excess = (n**2 / 4 + n**4 / 64 + n**6 / 256 + 25 * n**8 / 16384 - n) / (1 + n)
        equator_degree_nm = earth.equatorial_radius_m * math.pi / (180 * METRES_PER_NM)
        self.mean_degree_nm = equator_degree_nm + equator_degree_nm * excess

        curvature = np.expm1(-1.5 * np.log1p(n * n + 2 * n * np.cos(2 * NODES)))
        self._mu_from_phi = SineSeries.integrating(curvature / (1 + curvature.mean()))
        self._phi_from_mu = SineSeries.undoing(self._mu_from_phi)
        self._phi_from_chi = SineSeries.undoing(self._chi_from_phi)
        to_phi = self._phi_from_chi(NODES)
        self._mu_from_chi = SineSeries.through(to_phi + self._mu_from_phi(NODES + to_phi))

    def _flattening_term(self, sin_lat: Floats, largest: float = 1.0) -> Floats:
        """Return by how much ψ falls short of the sphere's."""
        return self.eccentricity * small_arctanh(self.eccentricity * sin_lat, self.eccentricity * largest)

    def _chi_from_phi(self, phi: Floats) -> Floats:
        half = self._flattening_term(np.sin(phi)) / 2
        return -2 * np.arctan(np.sinh(half) / np.cosh(np.arcsinh(np.tan(phi)) - half))

    def isometric(self, lat: Floats) -> Floats:
        """Return the isometric latitude ψ in radians; infinite at the poles."""
        sin_lat = sine(abs(lat))
        cos_lat = cos_latitude(lat)
        # tan φ + sec φ − 1, with nothing subtracted.
        excess = (sin_lat + sin_lat * sin_lat / (1 + cos_lat)) / cos_lat
        return np.copysign(log1p(excess) - self._flattening_term(sin_lat), lat)

    def latitude(self, isometric: Floats) -> Floats:
        chi = np.arctan(np.sinh(isometric))
        return (chi + self._phi_from_chi(chi)) * RADIAN

    def parallel_at(self, isometric: Floats) -> tuple[Floats, Floats]:
        """Return the radius in NM of the parallel at ψ, and the sine of its latitude."""
        sin_lat = sine(self.latitude(isometric))
        secant = np.cosh(isometric + self._flattening_term(sin_lat))
        return self.radius_nm / (secant * np.sqrt(1 - (self.eccentricity * sin_lat) ** 2)), sin_lat

    def mean_degrees(self, lat: Floats, end_lat: Floats) -> tuple[Floats, Floats]:
        """Return the mean lengths in NM of a degree of latitude and of longitude between two parallels.

        They are the divided differences Δm/Δφ and Δm/Δψ of the meridian arc m, built from two
        numbers that never cancel: sin(Δφ/2), and the product of the two cosines.
        """
        gap = abs(end_lat - lat) * DEGREE + _TINY
        tangent = small_tan(gap / 4)
        secant_squared = 1 + tangent * tangent
        sin_half = (tangent + tangent) / secant_squared
        sin_half_squared = sin_half * sin_half
        cosines = cos_latitude(lat) * cos_latitude(end_lat)
        cos_middle_squared = cosines + sin_half_squared
        cos_gap = 1 - 2 * sin_half_squared

        sinc_gap = sin_half * (4 / secant_squared - 2) / gap
        slope = self._mu_from_phi.mean_slope(2 * cos_middle_squared - 1, cos_gap, sinc_gap)
        north = self.mean_degree_nm + self.mean_degree_nm * slope

        # atanh a − atanh b = atanh((a − b)/(1 − ab)), with the sines' difference and product.
        sines_apart = 2 * sin_half * np.sqrt(cos_middle_squared)
        shortfall = self._flattening_term(sines_apart / (1 - self.eccentricity**2 * (cos_gap - cosines)), largest=2.0)
        # 2 asinh(h/√c) = ln(1 + 2h(h + √(c + h²))/c).
        isometric_gap = log1p((2 * sin_half_squared + sines_apart) / cosines) - shortfall
        return north, north * (gap / isometric_gap)

    def latitude_after(self, lat: Floats, north_nm: Floats) -> Floats:
        """Return the latitude after that much northing. Past a pole it simply exceeds 90."""
        change = north_nm / self.mean_degree_nm
        to_mu = self._mu_from_phi(lat * DEGREE)
        back = self._phi_from_mu((lat + change) * DEGREE + to_mu)
        return lat + (change + (to_mu + back) * RADIAN * (change != 0))

    def mean_radius(self, isometric: Floats, step: Floats) -> Floats:
        """Return Δm/Δψ in NM, from ψ to ψ + step."""
        return self._mean_radius(_ConformalStep(isometric, step))

    def latitude_change(self, isometric: Floats, step: Floats) -> Floats:
        """Return Δφ in degrees, from ψ to ψ + step."""
        return self._latitude_change(_ConformalStep(isometric, step))

    def latitude_change_and_mean_radius(self, isometric: Floats, step: Floats) -> tuple[Floats, Floats]:
        """Return both `latitude_change` and `mean_radius`, for little more than the cost of one."""
        conformal = _ConformalStep(isometric, step)
        return self._latitude_change(conformal), self._mean_radius(conformal)

    def _latitude_change(self, conformal: _ConformalStep) -> Floats:
        return conformal.change(self._phi_from_chi) * RADIAN * conformal.moves

    def _mean_radius(self, conformal: _ConformalStep) -> Floats:
        return self.mean_degree_nm * RADIAN * conformal.change(self._mu_from_chi) / conformal.step


@lru_cache(maxsize=64)
def meridian_of(earth: Ellipsoid) -> Meridian:
    """Return an Earth's meridian. Its series are worked out once for each Earth."""
    return Meridian(earth)
