"""Least squares on the true circles of equal altitude."""

import itertools
from typing import Any, NamedTuple

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.sphere import NM_PER_RADIAN, arc_nm, cross, degrees_of, normalised, unit_vectors
from navplot.sky._run import Run

_STEP_NM = 0.01
_MOST_PAIRS = 6


class Solution(NamedTuple):
    """`slopes` has a row for each sight: how its calculated altitude grows, in minutes a mile to the north and east."""

    point: Floats
    residuals: Floats
    slopes: Floats

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean(self.residuals**2)))


class Circles(NamedTuple):
    """For each sight: the point under the body, the observed altitude in degrees, and the time."""

    centres: Floats
    ho: Floats
    time_s: Floats
    run: Run
    fix_s: float

    def only(self, chosen: Any) -> "Circles":
        return self._replace(centres=self.centres[chosen], ho=self.ho[chosen], time_s=self.time_s[chosen])

    def ships(self, point: Floats) -> Floats:
        """Where she was at each sight, if she is at that point at the time of the fix."""
        lat, lon = degrees_of(point)
        return unit_vectors(*self.run.carried(float(lat), float(lon), self.fix_s, self.time_s))

    def intercepts(self, point: Floats) -> Floats:
        """In minutes, toward the body."""
        ships = self.ships(point)
        zenith = np.arctan2(np.linalg.norm(cross(ships, self.centres), axis=1), (ships * self.centres).sum(axis=1))
        return (self.ho - 90) * 60 + zenith * NM_PER_RADIAN

    def refined(self, point: Floats) -> Solution | None:
        """By Gauss and Newton's method, in steps along the ground, so that a pole is no special place."""
        for _ in range(40):
            lat, lon = degrees_of(point)
            axes = unit_vectors(np.array([lat + 90, 0]), np.array([lon, lon + 90]))
            residuals = self.intercepts(point)
            slopes = np.transpose(
                [
                    (residuals - self.intercepts(normalised(point + axis * _STEP_NM / NM_PER_RADIAN))) / _STEP_NM
                    for axis in axes
                ]
            )
            if not np.isfinite(slopes).all():
                return None
            step = np.linalg.lstsq(slopes, residuals, rcond=1e-4)[0]
            if (size := np.hypot(*step)) < 1e-5:
                break
            point = normalised(point + step @ axes * min(1, 600 / size) / NM_PER_RADIAN)
        return Solution(point, residuals, slopes)

    def _crossings(self, near: Floats) -> list[Floats]:
        """Of the pairs that cut best, as if the ship had not moved. A wrong DR then cannot lead to a wrong answer."""
        poles = normalised(cross(near, self.centres))
        pairs = sorted(
            itertools.combinations(range(min(len(poles), 30)), 2), key=lambda pair: abs(poles[pair[0]] @ poles[pair[1]])
        )
        found = []
        for pair in map(list, pairs[: 1 + (_MOST_PAIRS - 1) * (len(poles) > 2)]):
            centres, sines = self.centres[pair], np.sin(np.radians(self.ho[pair]))
            foot = np.linalg.lstsq(centres, sines, rcond=None)[0]
            off = normalised(cross(*centres)) * np.sqrt(max(1 - foot @ foot, 0))
            found += [normalised(foot + off), normalised(foot - off)]
        return found

    def solutions(self, near: Floats) -> list[Solution]:
        """The best first: of those that fit about as well as any, the nearest."""
        starts = sorted(
            self._crossings(near), key=lambda point: np.nan_to_num((self.intercepts(point) ** 2).sum(), nan=np.inf)
        )
        found: list[Solution] = []
        for start in (near, *starts[:3]):
            known = any(arc_nm(start, other.point) < 5 for other in found)
            if (
                not known
                and (new := self.refined(start))
                and all(arc_nm(new.point, other.point) > 0.5 for other in found)
            ):
                found.append(new)
        least = min((solution.rms for solution in found), default=0)
        return sorted((one for one in found if one.rms < 2 * least + 1), key=lambda one: float(arc_nm(one.point, near)))
