"""What is made of sights: each one's reduction, and the fix."""

import datetime
import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.frames import TableColumns, columns_from
from navplot._core.sphere import NM_PER_RADIAN, cross, degrees_of, normalised, unit_vectors
from navplot.earth import Earth
from navplot.notation import Tabulated, format_position
from navplot.sky._circles import Circles
from navplot.sky._sights import Corrections

_POINTS_ON_A_LINE = 21
# In radians. A body in the zenith has a circle of no size, by which nothing can be divided.
_SMALLEST_CIRCLE = 1e-9


@dataclass(frozen=True)
class Reduction:
    """One sight of a `body` and `limb` at a `time`, worked from the DR at that time, `lat` and `lon`.

    The `corrections` lead from the reading `hs` to the observed altitude `ho`. The body's `gha` and `dec` give the
    calculated altitude `hc` and the azimuth `zn`. `intercept_nm` is the line's distance from the DR, and `residual_nm`
    from the fix, both positive toward the body. A `suspect` sight has no part in the fix, and may have a `cause`.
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
    """What holds the true position 95 times in 100: semi-axes `major_nm` and `minor_nm`, and the longer's `bearing`."""

    major_nm: float
    minor_nm: float
    bearing: float


@dataclass(frozen=True)
class SkyFix(Tabulated):
    """What some `sights` give at a `time`, for a ship that runs on an `earth`. `dr` is her reckoned position then.

    Its `kind` is "fix", "latitude" or "line", and whichever of `lat` and `lon` that does not give is None. A fix has an
    `ellipse` and a best angle of `cut`. `other` is the second crossing of two circles, and `with_all` the position
    that the suspect sights would make it.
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

    def _table(self) -> TableColumns:
        table = columns_from(vars(sight) for sight in self.sights)
        del table["corrections"]
        return table

    def _caption(self) -> str:
        if self.lat is None or self.lon is None:
            return ""
        return f"Fix {format_position(self.lat, self.lon)}"

    def line_of_position(self, index: int, half_nm: float, *, advanced: bool) -> tuple[Floats, Floats]:
        """Return (lat, lon) along the true circle of the sight of that `index`, `half_nm` to either side of the ship.

        If it is `advanced`, it is carried along her run to the time of the fix.
        """
        circles = self._circles
        assert circles is not None
        position = self.dr if self.lon is None else (self.lat, self.lon)
        ship = circles.ships(unit_vectors(*position))[index]
        centre = circles.centres[index]
        radius = math.radians(90 - circles.ho[index])

        # Go round the circle's centre, from the direction of the ship.
        toward_ship = normalised(ship - centre * (ship @ centre))
        half_angle = min(half_nm / NM_PER_RADIAN / max(math.sin(radius), _SMALLEST_CIRCLE), math.pi)
        angles = np.linspace(-1, 1, _POINTS_ON_A_LINE)[:, None] * half_angle
        directions = toward_ship * np.cos(angles) + cross(centre, toward_ship) * np.sin(angles)
        lats, lons = degrees_of(centre * math.cos(radius) + directions * math.sin(radius))
        if not advanced:
            return lats, lons
        at_the_fix = np.array([circles.fix_s])
        carried = [
            circles.run.carried(lat, lon, circles.time_s[index], at_the_fix)
            for lat, lon in zip(lats, lons, strict=True)
        ]
        return np.concatenate([lat for lat, _ in carried]), np.concatenate([lon for _, lon in carried])
