"""Gauss's general solution (1825): every conformal map is an analytic function of w = λ + iψ.

λ is the longitude east of the map's centre and ψ the isometric latitude, both in radians.
"""

from collections.abc import Callable

import numpy as np

from navplot._core.angles import DEGREE, RADIAN
from navplot._core.arrays import Bools, Floats, blockwise, checked, latitudes, single
from navplot._core.meridian import meridian_of
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.projections._area import WORLD, AnyArea, to_area
from navplot.projections._projection import Projection

__all__ = ["ChartCorrection", "ConformalMap", "ConformalSphere"]

_MOST_CONTROL_POINTS = 30
# In radians, the steps over which slopes are taken: to test a function, and in Newton's method.
_TEST_STEP = 1e-5
_NEWTON_STEP = 1e-6
# The slopes to the east and the north may differ by this share, which such a step leaves of any curve.
_SAME_SLOPE = 1e-4
# A function has a limit at a pole if it changes by less than this between two isometric latitudes, both all but there.
_SETTLED = 1e-6
_ALL_BUT_THE_POLE = (30, 40)


class ConformalMap(Projection):
    """The map x + iy = function(w), in equatorial radii (art. 5–12). The identity is Mercator's.

    `function` takes and returns complex numpy arrays. Without an `inverse`, Newton's method finds the
    way back from the nearest point of the area.
    """

    source = "Gauss art. 5–12"
    keeps = "angles"
    ellipsoidal = True

    def __init__(
        self,
        function: Callable[[Floats], Floats],
        area: AnyArea | None = None,
        *,
        inverse: Callable[[Floats], Floats] | None = None,
        name: str = "conformal",
        earth: str | Earth = "wgs84",
    ) -> None:
        """Make the map of that `name` from an analytic `function`, and from its `inverse` if that is known.

        It is a map of that `earth`, centred on the `area`, which is by default the world.
        """
        self.name = name
        self._function = function
        self._undo = inverse
        self._meridian = meridian_of(get_earth(earth))
        super().__init__(WORLD if area is None else to_area(area), get_earth(earth), {})
        # The seeds are 12 × 12 values of w inside the area. A function is analytic if its slope is the same every way.
        lat = np.linspace(self.area.south, self.area.north, 14)[1:-1, None]
        dlon = np.linspace(-0.5, 0.5, 14)[1:-1] * min(self.area.width, 360)
        self._seeds = (dlon * DEGREE + 1j * self._meridian.isometric(lat)).ravel()
        try:
            with np.errstate(all="ignore"):
                east = self._slope(self._seeds, _TEST_STEP)
                north = self._slope(self._seeds, 1j * _TEST_STEP)
                analytic = abs(east - north) < _SAME_SLOPE * abs(east)
        except (TypeError, ValueError) as error:
            raise InputError(f"the function must take and return complex numpy arrays, but: {error}") from None
        # Most, not all: a pole or a branch cut may fall on a sample.
        if np.mean(analytic) < 0.75:
            raise InputError(
                "the function is not analytic, so its map would not be conformal; avoid abs, conj and real"
            )

    def _slope(self, w: Floats, step: complex) -> Floats:
        return (self._function(w + step) - self._function(w - step)) / (2 * step)

    def _forward(self, phi: Floats, lam: Floats) -> tuple[Floats, Floats]:
        # ψ is infinite at a pole; a very large one gives the function's limit there.
        place = self._function(lam + 1j * np.clip(self._meridian.isometric(phi * RADIAN), -40, 40))
        return np.real(place), np.imag(place)

    def _shows(self, phi: Floats, lam: Floats) -> Bools:
        # A pole is on the map only if the function has a limit there.
        near, nearer = (self._function(lam + 1j * np.copysign(far, phi)) for far in _ALL_BUT_THE_POLE)
        return (abs(phi) < np.pi / 2) | (abs(nearer - near) < _SETTLED)

    def _inverse(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        place = np.asarray(x + 1j * y)
        if self._undo:
            w = self._undo(place)
        else:
            from_seeds = np.nan_to_num(abs(place[..., None] - self._function(self._seeds)), nan=np.inf)
            w = self._seeds[from_seeds.argmin(-1)]
            # Newton's method, in steps of at most half a radian.
            for _ in range(50):
                step = (self._function(w) - place) / self._slope(w, _NEWTON_STEP)
                w = w - step / np.maximum(1, 2 * abs(step))
        return self._meridian.latitude(np.imag(w)) * DEGREE, np.real(w)

    def scale(self, lat: Floats, lon: Floats) -> Floats:
        """Return the enlargement at `lat`, `lon`: |f′(w)| over the radius of the parallel, the same every way."""
        return self.distortion(lat, lon).scale_parallel


class ConformalSphere:
    """The ellipsoid mapped conformally on a sphere (art. 13), true to scale and latitude at `true_lat`.

    Longitudes stay as they are, and ψ changes by a constant.
    """

    def __init__(self, true_lat: float, *, earth: str | Earth = "wgs84") -> None:
        """Map the ellipsoid of that `earth` so that scale and latitude are true at `true_lat`, in degrees."""
        self.true_lat = single(true_lat, "true_lat", -89.999, 89.999)
        self.earth = get_earth(earth)
        self._ellipsoid = meridian_of(get_earth(earth))
        self._sphere = meridian_of(get_earth("sphere"))
        self._shift = self._sphere.isometric(self.true_lat) - self._ellipsoid.isometric(self.true_lat)
        self.radius_nm = float(self._normal_nm(self.true_lat))

    def _normal_nm(self, lat: Floats) -> Floats:
        """Return the ellipsoid's radius of curvature across the meridian."""
        return self.earth.equatorial_radius_nm / np.sqrt(1 - (self.earth.eccentricity * np.sin(lat * DEGREE)) ** 2)

    def to_sphere(self, lat: Floats) -> Floats:
        """Return the latitude on the sphere for the latitude `lat` on the ellipsoid, in degrees."""
        ellipsoid = self._ellipsoid
        sphere = self._sphere
        return blockwise(lambda lat: (sphere.latitude(ellipsoid.isometric(lat) + self._shift),), latitudes(lat))[0]

    def from_sphere(self, lat: Floats) -> Floats:
        """Return the latitude on the ellipsoid for the latitude `lat` on the sphere, in degrees."""
        ellipsoid = self._ellipsoid
        sphere = self._sphere
        return blockwise(lambda lat: (ellipsoid.latitude(sphere.isometric(lat) - self._shift),), latitudes(lat))[0]

    def scale(self, lat: Floats) -> Floats:
        """Return the enlargement at the latitude `lat` of the ellipsoid."""

        def kernel(lat: Floats) -> tuple[Floats]:
            # The cosine of a latitude on the sphere is 1/cosh ψ. Written so, the ratio holds at the poles too.
            e = self.earth.eccentricity
            sine = np.sin(lat * DEGREE)
            gain = self._shift - e * np.arctanh(e * sine)
            return (self.radius_nm / self._normal_nm(lat) / (np.cosh(gain) + sine * np.sinh(gain)),)

        return blockwise(kernel, latitudes(lat))[0]


class ChartCorrection:
    """The conformal correction of a distorted chart that puts every control point right (art. 8).

    One point shifts the chart, two also turn and scale it, and more
    bend it. A polynomial swings widely outside its points, so use few, and spread them round the area.
    """

    def __init__(self, measured: Floats, true: Floats) -> None:
        """Take the control points as they are `measured` on the chart, and their `true` places, as lists of (x, y)."""
        given = checked(measured, "measured")
        wanted = checked(true, "true")
        if given.shape != wanted.shape or given.shape[1:] != (2,) or np.isnan(given + wanted).any():
            raise InputError("give the control points as two lists of (x, y), of equal length")
        self._measured = given @ [1, 1j]
        self._true = wanted @ [1, 1j]
        if not 1 <= len(np.unique(self._measured)) == len(given) <= _MOST_CONTROL_POINTS:
            raise InputError(f"give 1 to {_MOST_CONTROL_POINTS} control points, no two of them measured at one place")

    def __call__(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Return where the point that is measured at `x`, `y` on the chart truly lies. Arrays broadcast."""

        def kernel(x: Floats, y: Floats) -> tuple[Floats, Floats]:
            place = corrected = x + 1j * y
            for index, (point, true) in enumerate(zip(self._measured, self._true, strict=True)):
                # Lagrange's formula for the correction: each term is 1 at its own point and 0 at the others.
                others = np.delete(self._measured, index)
                weight = np.prod((np.asarray(place)[..., None] - others) / (point - others), axis=-1)
                corrected = corrected + (true - point) * weight
            return corrected.real, corrected.imag

        true_x, true_y = blockwise(kernel, checked(x, "x"), checked(y, "y"))
        return true_x, true_y
