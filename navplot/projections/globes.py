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
        """(x, y) in millimetres on the paper. Broadcasts."""

        def kernel(lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
            return placed_on(self, lat, wrap_longitude(lon - self.area.centre_lon))

        x, y = blockwise(kernel, latitudes(lat), checked(lon, "lon"))
        return x, y


def placed_on(piece: Piece, lat: Floats, dlon: Floats) -> tuple[Floats, Floats]:
    """As `Piece.forward`, from the longitude east of the piece's middle, unchecked and unwrapped."""
    with np.errstate(all="ignore"):
        x, y = piece._shape(lat, dlon)
    return x * piece.radius_mm, y * piece.radius_mm


def _gore(lat: Floats, dlon: Floats) -> tuple[Floats, Floats]:
    """§ 44: each parallel is an arc of its own tangent cone, of true length."""
    phi, lam = lat * DEGREE, dlon * DEGREE
    length, turn = lam * np.cos(phi), lam * np.sin(phi)
    return length * np.sinc(turn / np.pi), phi + length * np.sin(turn / 2) * np.sinc(turn / (2 * np.pi))


def _fan(side: int, constant: float, radius: Callable[[Floats], Floats]) -> _Shape:
    """A sector round a pole. The southern one is turned over, so that both read from outside."""

    def shape(lat: Floats, dlon: Floats) -> tuple[Floats, Floats]:
        out, angle = radius(side * lat), constant * dlon * DEGREE
        return out * np.sin(angle), -side * out * np.cos(angle)

    return shape


def _band(side: int, near: float, far: float) -> Area:
    return Area(near, -180, far, 180) if side > 0 else Area(-far, -180, -near, 180)


def _cones(conformal: bool) -> list[tuple[str, Area, _Shape]]:
    """§ 40: equal in area, and true in shape at 40°. § 41: conformal, with equal scale at 30° and 60°."""
    if conformal:
        cone = get_projection("conformal-conic", (30, -180, 60, 180), earth="sphere")
    else:
        cone = get_projection("lambert-equal-area-conic", earth="sphere", true_lat=40)
    constant, apex = cone.parameters["cone_constant"], cone.parameters["middle_radius_nm"]

    def radius(lat: Floats) -> Floats:
        return (apex - cone._placed(lat, 0 * lat)[1]) / (apex - cone.forward(0.0, 0.0)[1]) / constant

    sides = {"northern cone": 1, "southern cone": -1}
    return [(name, _band(side, 0, 90), _fan(side, constant, radius)) for name, side in sides.items()]


def _star_cones() -> list[tuple[str, Area, _Shape]]:
    """After § 41: the cone that stands inside a hemisphere, with everything thrown on it from the centre."""

    def radius(lat: Floats) -> Floats:
        return np.cos(lat * DEGREE) / np.sin((45 + lat) * DEGREE)

    sides = {"northern cone": 1, "southern cone": -1}
    return [(name, _band(side, 0, 90), _fan(side, np.sqrt(0.5), radius)) for name, side in sides.items()]


def _segner() -> list[tuple[str, Area, _Shape]]:
    """§§ 42–43: a cylinder, two cut cones and two discs, with everything thrown on them from the centre."""
    touch, circle = 2 * _TROPIC, 90 - _TROPIC
    lid = np.cos(_TROPIC * DEGREE) / np.cos((circle - touch) * DEGREE)

    def slant(lat: Floats) -> Floats:
        return 1 / np.tan(touch * DEGREE) - np.tan((lat - touch) * DEGREE)

    def belt(lat: Floats, dlon: Floats) -> tuple[Floats, Floats]:
        return dlon * DEGREE, np.tan(lat * DEGREE)

    found: list[tuple[str, Area, _Shape]] = [("tropical belt", Area(-_TROPIC, -180, _TROPIC, 180), belt)]
    for name, side in (("northern", 1), ("southern", -1)):
        found.append((f"{name} cone", _band(side, _TROPIC, circle), _fan(side, np.sin(touch * DEGREE), slant)))
        found.append(
            (f"{name} cap", _band(side, circle, 90), _fan(side, 1, lambda lat: lid * np.tan((90 - lat) * DEGREE)))
        )
    return found


def pieces(kind: str, *, diameter_mm: float = 100, gores: int = 12, conformal: bool = False) -> tuple[Piece, ...]:
    """The pieces of a globe of one of `KINDS`, whose finished equator has that diameter.

    `gores` is the number of strips. `conformal` makes the cones keep angles instead of areas.
    """
    kind, radius_mm = choose(kind, KINDS, "kind of globe"), positive(diameter_mm, "the diameter") / 2
    if single(gores, "the number of gores", 4, 72) % 1:
        raise InputError(f"the number of gores is {gores}; give a whole number")
    found: list[tuple[str, Area, _Shape]]
    if kind == "gores":
        edges = np.linspace(-180, 180, int(gores) + 1)
        found = [(f"gore {at + 1}", Area(-90, edges[at], 90, edges[at + 1]), _gore) for at in range(int(gores))]
    else:
        found = _segner() if kind == "segner" else _star_cones() if kind == "star" else _cones(conformal)
    return tuple(Piece(name, area, radius_mm, shape) for name, area, shape in found)
