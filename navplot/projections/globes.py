"""Raupach's nets for paper globes (§§ 39–44): the flat pieces, at true size."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from navplot._core.angles import DEGREE, wrap_longitude
from navplot._core.arrays import Floats, blockwise, checked, latitudes, positive, single
from navplot._core.messages import choose
from navplot.errors import InputError
from navplot.projections._area import Area
from navplot.projections._registry import get_projection

__all__ = ["KINDS", "Piece", "pieces"]

KINDS = ("gores", "cone", "segner", "star")
# As it was in Raupach's day.
_TROPIC = 23 + 28 / 60
# From latitude and longitude east of the piece's middle, in degrees, to x and y on a globe of radius 1.
_Shape = Callable[[Floats, Floats], tuple[Floats, Floats]]


@dataclass(frozen=True)
class Piece:
    """One piece to cut out, which shows `area`. `radius_mm` is that of the finished equator."""

    name: str
    area: Area
    radius_mm: float
    _shape: _Shape = field(repr=False)

    def forward(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        """Return (x, y) in millimetres on the paper, for `lat` and `lon` in degrees. Arrays broadcast."""

        def kernel(lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
            return placed_on(self, lat, wrap_longitude(lon - self.area.centre_lon))

        x, y = blockwise(kernel, latitudes(lat), checked(lon, "lon"))
        return x, y


def placed_on(piece: Piece, lat: Floats, dlon: Floats) -> tuple[Floats, Floats]:
    """Return (x, y) as `Piece.forward` does, from a longitude east of the piece's middle. Nothing is checked."""
    with np.errstate(all="ignore"):
        x, y = piece._shape(lat, dlon)
    return x * piece.radius_mm, y * piece.radius_mm


def _gore(lat: Floats, dlon: Floats) -> tuple[Floats, Floats]:
    """Return a point of a gore (§ 44), on which each parallel is an arc of its own tangent cone, of true length."""
    phi = lat * DEGREE
    lam = dlon * DEGREE
    length = lam * np.cos(phi)
    turn = lam * np.sin(phi)
    return length * np.sinc(turn / np.pi), phi + length * np.sin(turn / 2) * np.sinc(turn / (2 * np.pi))


def _fan(side: int, constant: float, radius: Callable[[Floats], Floats]) -> _Shape:
    """Return the shape of a sector round the north pole (`side` 1) or the south (−1), such that both read from outside.

    `constant` is its angle as a share of a full turn, and `radius` gives that of each parallel.
    """

    def shape(lat: Floats, dlon: Floats) -> tuple[Floats, Floats]:
        out = radius(side * lat)
        angle = constant * dlon * DEGREE
        return out * np.sin(angle), -side * out * np.cos(angle)

    return shape


def _band(side: int, near: float, far: float) -> Area:
    """Return the zone between two distances from the equator, in the north (`side` 1) or the south (−1)."""
    if side > 0:
        return Area(near, -180, far, 180)
    return Area(-far, -180, -near, 180)


def _cones(conformal: bool) -> list[tuple[str, Area, _Shape]]:
    """Return two cones: equal in area and true in shape at 40° (§ 40), or else conformal (§ 41).

    The conformal ones have the same scale at 30° and 60°.
    """
    if conformal:
        cone = get_projection("conformal-conic", (30, -180, 60, 180), earth="sphere")
    else:
        cone = get_projection("lambert-equal-area-conic", earth="sphere", true_lat=40)
    constant = cone.parameters["cone_constant"]
    apex = cone.parameters["middle_radius_nm"]

    def radius(lat: Floats) -> Floats:
        return (apex - cone._placed(lat, 0 * lat)[1]) / (apex - cone.forward(0.0, 0.0)[1]) / constant

    sides = {"northern cone": 1, "southern cone": -1}
    return [(name, _band(side, 0, 90), _fan(side, constant, radius)) for name, side in sides.items()]


def _star_cones() -> list[tuple[str, Area, _Shape]]:
    """Return the two cones inside the hemispheres, on which all is thrown from the centre (after § 41)."""

    def radius(lat: Floats) -> Floats:
        return np.cos(lat * DEGREE) / np.sin((45 + lat) * DEGREE)

    sides = {"northern cone": 1, "southern cone": -1}
    return [(name, _band(side, 0, 90), _fan(side, np.sqrt(0.5), radius)) for name, side in sides.items()]


def _segner() -> list[tuple[str, Area, _Shape]]:
    """Return a cylinder, two cut cones and two discs, with everything thrown on them from the centre (§§ 42–43)."""
    # The cones touch the sphere at one latitude and end at the polar circles, where the lids lie this far from the
    # centre.
    touch = 2 * _TROPIC
    circle = 90 - _TROPIC
    lid = np.cos(_TROPIC * DEGREE) / np.cos((circle - touch) * DEGREE)

    def slant(lat: Floats) -> Floats:
        return 1 / np.tan(touch * DEGREE) - np.tan((lat - touch) * DEGREE)

    def on_lid(lat: Floats) -> Floats:
        return lid * np.tan((90 - lat) * DEGREE)

    def belt(lat: Floats, dlon: Floats) -> tuple[Floats, Floats]:
        return dlon * DEGREE, np.tan(lat * DEGREE)

    parts: list[tuple[str, Area, _Shape]] = [("tropical belt", Area(-_TROPIC, -180, _TROPIC, 180), belt)]
    for name, side in (("northern", 1), ("southern", -1)):
        parts.append((f"{name} cone", _band(side, _TROPIC, circle), _fan(side, np.sin(touch * DEGREE), slant)))
        parts.append((f"{name} cap", _band(side, circle, 90), _fan(side, 1, on_lid)))
    return parts


def pieces(kind: str, *, diameter_mm: float = 100, gores: int = 12, conformal: bool = False) -> tuple[Piece, ...]:
    """Return the pieces of a globe of a `kind` in `KINDS`, whose finished equator is `diameter_mm` across.

    `gores` is the number of strips. `conformal` makes the cones keep angles instead of areas.
    """
    kind = choose(kind, KINDS, "kind of globe")
    radius_mm = positive(diameter_mm, "the diameter") / 2
    if single(gores, "the number of gores", 4, 72) % 1:
        raise InputError(f"the number of gores is {gores}; give a whole number")
    parts: list[tuple[str, Area, _Shape]]
    if kind == "gores":
        edges = np.linspace(-180, 180, int(gores) + 1)
        parts = [
            (f"gore {index + 1}", Area(-90, edges[index], 90, edges[index + 1]), _gore) for index in range(int(gores))
        ]
    elif kind == "segner":
        parts = _segner()
    elif kind == "star":
        parts = _star_cones()
    else:
        parts = _cones(conformal)
    return tuple(Piece(name, area, radius_mm, shape) for name, area, shape in parts)
