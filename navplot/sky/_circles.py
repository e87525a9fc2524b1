"""Least squares on the true circles of equal altitude. Positions are unit vectors, so a pole is no special place."""

import itertools
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Floats, Ints
from navplot._core.sphere import NM_PER_RADIAN, arc_nm, cross, degrees_of, normalised, unit_vectors
from navplot.sky._run import Run

# Slopes are taken over this step, which is short beside any circle and long beside the rounding.
_SLOPE_STEP_NM = 0.01
# A step is held to ten degrees, so that a bad start does not jump to the other side of the world.
_LONGEST_STEP_NM = 600
_CONVERGED_NM = 1e-5
_MOST_STEPS = 40
# A direction in which the lines hardly fix the position, by this share of the best, is left alone.
_LEAST_STRENGTH = 1e-4
# The search starts from the DR, and from the crossings that fit best, of the pairs that cut best among the first
# sights.
_MOST_SIGHTS_PAIRED = 30
_MOST_PAIRS = 6
_MOST_STARTS = 3
# A start this near a solution would lead to it again, and two solutions this near are the same.
_SAME_START_NM = 5
_SAME_SOLUTION_NM = 0.5


class Solution(NamedTuple):
    """A position, and each sight's residual there in minutes.

    `slopes` has a row for each sight: how its calculated altitude grows, in minutes a mile to the north and the east.
    """

    point: Floats
    residuals: Floats
    slopes: Floats

    @property
    def rms(self) -> float:
        """The root of the mean square of the residuals."""
        return float(np.sqrt(np.mean(self.residuals**2)))

    @property
    def cut(self) -> float:
        """The widest angle at which two of the lines cross, from 0° to 90°."""
        bearings = np.degrees(np.arctan2(self.slopes[:, 1], self.slopes[:, 0]))
        return float(abs((bearings[:, None] - bearings + 90) % 180 - 90).max())


class Circles(NamedTuple):
    """For each sight: the point under the body, the observed altitude in degrees, and the POSIX time.

    The ship's `run` carries each to `fix_s`, the time of the fix.
    """

    centres: Floats
    ho: Floats
    time_s: Floats
    run: Run
    fix_s: float

    def only(self, chosen: Ints) -> "Circles":
        """Return the circles of the sights with these indices."""
        return self._replace(centres=self.centres[chosen], ho=self.ho[chosen], time_s=self.time_s[chosen])

    def ships(self, point: Floats) -> Floats:
        """Return where the ship was at each sight, if she is at that point at the time of the fix."""
        lat, lon = degrees_of(point)
        return unit_vectors(*self.run.carried(float(lat), float(lon), self.fix_s, self.time_s))

    def intercepts(self, point: Floats) -> Floats:
        """Return each sight's intercept in minutes, toward the body, if the fix is at that point."""
        ships = self.ships(point)
        zenith_distances = np.arctan2(
            np.linalg.norm(cross(ships, self.centres), axis=1), (ships * self.centres).sum(axis=1)
        )
        return (self.ho - 90) * 60 + zenith_distances * NM_PER_RADIAN

    def refined(self, point: Floats) -> Solution | None:
        """Return the best fit that Gauss and Newton's method reaches from a point; None if the run meets a pole."""
        for _ in range(_MOST_STEPS):
            lat, lon = degrees_of(point)
            north_and_east = unit_vectors(np.array([lat + 90, 0]), np.array([lon, lon + 90]))
            residuals = self.intercepts(point)
            nearby = [normalised(point + axis * _SLOPE_STEP_NM / NM_PER_RADIAN) for axis in north_and_east]
            slopes = np.transpose([(residuals - self.intercepts(near)) / _SLOPE_STEP_NM for near in nearby])
            if not np.isfinite(slopes).all():
                return None
            step_nm = np.linalg.lstsq(slopes, residuals, rcond=_LEAST_STRENGTH)[0]
            length_nm = np.hypot(*step_nm)
            if length_nm < _CONVERGED_NM:
                break
            point = normalised(point + step_nm @ north_and_east * min(1, _LONGEST_STEP_NM / length_nm) / NM_PER_RADIAN)
        return Solution(point, residuals, slopes)

    def _crossings_of(self, pair: list[int]) -> list[Floats]:
        """Return the two points at which two circles cross, as if the ship had not moved."""
        centres = self.centres[pair]
        # Each circle lies in a plane. The two planes meet in a line, whose point nearest the Earth's centre is `foot`.
        foot = np.linalg.lstsq(centres, np.sin(np.radians(self.ho[pair])), rcond=None)[0]
        to_the_surface = normalised(cross(*centres)) * np.sqrt(max(1 - foot @ foot, 0))
        return [normalised(foot + to_the_surface), normalised(foot - to_the_surface)]

    def _starts(self, dr: Floats) -> list[Floats]:
        """Return the points to search from. They do not depend on the DR alone, so a wrong one cannot mislead."""
        # From the DR, each line of position runs in this direction. The less two are alike, the better they cut.
        along_line = normalised(cross(dr, self.centres))
        pairs = itertools.combinations(range(min(len(along_line), _MOST_SIGHTS_PAIRED)), 2)
        best_pairs = sorted(pairs, key=lambda pair: abs(along_line[pair[0]] @ along_line[pair[1]]))[:_MOST_PAIRS]
        crossings = [point for pair in best_pairs for point in self._crossings_of(list(pair))]
        crossings.sort(key=lambda point: np.nan_to_num((self.intercepts(point) ** 2).sum(), nan=np.inf))
        return [dr, *crossings[:_MOST_STARTS]]

    def solutions(self, dr: Floats) -> list[Solution]:
        """Return the positions that fit about as well as any, the nearest to the DR first."""
        solutions: list[Solution] = []
        for start in self._starts(dr):
            if any(arc_nm(start, known.point) < _SAME_START_NM for known in solutions):
                continue
            new = self.refined(start)
            if new and all(arc_nm(new.point, known.point) > _SAME_SOLUTION_NM for known in solutions):
                solutions.append(new)
        # About as well means within twice the best's misfit, and a sight's own error of a minute.
        least_rms = min((solution.rms for solution in solutions), default=0)
        fitting = [solution for solution in solutions if solution.rms < 2 * least_rms + 1]
        return sorted(fitting, key=lambda solution: float(arc_nm(solution.point, dr)))
