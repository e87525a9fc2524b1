"""What is made of sights."""

import datetime
import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.frames import columns_from
from navplot._core.sphere import NM_PER_RADIAN, cross, degrees_of, normalised, unit_vectors
from navplot.earth import Earth
from navplot.notation import Tabulated, format_position
from navplot.sky._circles import Circles
from navplot.sky._sights import Corrections


@dataclass(frozen=True)
class Reduction:
    """One sight, worked from the DR at its time, `lat` and `lon`. `residual_nm` is its line's distance from the fix.

    Both that and the intercept are positive toward the body. A `suspect` sight has no part in the fix.
    """

    body: str
    limb: str | None
    time: datetime.datetime
    hs: float
    corrections: Corrections
    ho: float
    gha: float
    dec: float
    lat: float
    lon: float
    hc: float
    zn: float
    intercept_nm: float
    residual_nm: float | None = None
    suspect: bool = False
    cause: str = ""


class Ellipse(NamedTuple):
    """It holds the true position 95 times in 100. Its semi-axes, and the bearing of the longer."""

    major_nm: float
    minor_nm: float
    bearing: float


@dataclass(frozen=True)
class SkyFix(Tabulated):
    """`kind` is "fix", "latitude" or "line". What that does not give is None.

    `other` is the second crossing of two circles, and `with_all` the fix that the suspect sights would make it.
    `dr` is the reckoned position at `time`.
    """

    kind: str
    lat: float | None
    lon: float | None
    time: datetime.datetime
    dr: tuple[float, float]
    sights: tuple[Reduction, ...]
    earth: Earth
    ellipse: Ellipse | None = None
    cut: float | None = None
    other: tuple[float, float] | None = None
    with_all: tuple[float, float] | None = None
    _circles: Circles | None = field(default=None, repr=False, compare=False)

    def _table(self) -> dict[str, Any]:
        return columns_from(
            {name: value for name, value in vars(sight).items() if name != "corrections"} for sight in self.sights
        )

    def _caption(self) -> str:
        return "" if self.lat is None or self.lon is None else f"Fix {format_position(self.lat, self.lon)}"

    def line_of_position(self, index: int, half_nm: float, *, advanced: bool) -> tuple[Floats, Floats]:
        """(lat, lon) along the true circle of that sight, to either side of the ship; or carried to the fix's time."""
        assert self._circles
        here = unit_vectors(*(self.dr if self.lon is None else (self.lat, self.lon)))
        circles, centre = self._circles, self._circles.centres[index]
        ship, radius = circles.ships(here)[index], math.radians(90 - circles.ho[index])
        outward = normalised(ship - centre * (ship @ centre))
        turns = np.linspace(-1, 1, 21)[:, None] * min(half_nm / NM_PER_RADIAN / max(math.sin(radius), 1e-9), math.pi)
        lat, lon = degrees_of(
            centre * math.cos(radius)
            + (outward * np.cos(turns) + cross(centre, outward) * np.sin(turns)) * math.sin(radius)
        )
        if not advanced:
            return lat, lon
        moved = [
            circles.run.carried(*place, circles.time_s[index], np.array([circles.fix_s]))
            for place in zip(lat, lon, strict=True)
        ]
        return tuple(np.array(moved)[:, :, 0].T)
