"""A fix by ranges, alone or with bearings."""

import cmath
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from navplot import rhumb
from navplot._core.angles import DEGREE, RADIAN, short_way
from navplot._core.arrays import Floats, positive, single
from navplot._core.diagnostics import warn
from navplot.earth import Earth, get_earth
from navplot.errors import InputError, NoAnswerError
from navplot.voyage._fixing.bearings import Bearing, Fix, standard_error_nm, warn_of_poor_cut
from navplot.voyage._route.route import AnyPosition, to_position

_SAME_PLACE_NM = 0.001
# A line that misses the fix by more than this share of its mark's range disagrees.
_WORST_SHARE = 0.09
# The search starts from every second degree round the first circle, a little off the cardinal points.
_TRIAL_BEARINGS = np.arange(0.01, 2 * np.pi, 2 * DEGREE)
_MOST_STARTS = 8
_MOST_STEPS = 60
_SETTLED_NM = 1e-10
# Where the lines are as nearly parallel as this, a step does not try to move along them.
_LEAST_SINGULAR_VALUE = 1e-4

_Position = tuple[float, float]


@dataclass(frozen=True)
class Range:
    """The distance `distance_nm` from the ship to a mark at `lat` and `lon`, as by radar."""

    lat: float
    lon: float
    distance_nm: float


class _View(NamedTuple):
    """How the observations look from a trial position. Each array has the bearings first, and then the ranges."""

    # How far the position is off each line.
    residuals_nm: Floats
    # The direction in which each residual grows, in radians.
    gradients: Floats
    ranges_nm: Floats

    @property
    def misfit_nm(self) -> float:
        return float(np.hypot.reduce(self.residuals_nm))

    @property
    def normals(self) -> Floats:
        """The gradients as unit vectors (north, east)."""
        return np.column_stack([np.cos(self.gradients), np.sin(self.gradients)])


class _Observations:
    """Ranges and bearings that were taken at one time, and the search for the positions that fit them."""

    def __init__(self, ranges: list[Range], bearings: list[Bearing], earth: Earth) -> None:
        self.marks = [(bearing.lat, bearing.lon) for bearing in bearings] + [(ring.lat, ring.lon) for ring in ranges]
        self._lat = np.array([single(lat, "a mark's latitude", -89, 89) for lat, _ in self.marks])
        self._lon = np.array([single(lon, "a mark's longitude") for _, lon in self.marks])
        self._ranges_nm = np.array([positive(ring.distance_nm, "a range") for ring in ranges])
        self._bearings = np.array([single(taken.bearing, "bearing") for taken in bearings])
        self._earth = earth

    def seen_from(self, position: _Position) -> _View:
        count = len(self._bearings)
        legs = rhumb.between(*position, self._lat, self._lon, earth=self._earth)
        course = np.nan_to_num(legs.course)
        off_bearings = legs.distance_nm[:count] * short_way(self._bearings, course[:count]) * DEGREE
        off_ranges = legs.distance_nm[count:] - self._ranges_nm
        # A mark's bearing grows as the ship moves to the left of it, and its range as she moves away.
        gradients = np.append(course[:count] - 90, course[count:] + 180) * DEGREE
        return _View(np.append(off_bearings, off_ranges), gradients, legs.distance_nm)

    def distance_nm(self, first: _Position, second: _Position) -> float:
        return rhumb.between(*first, *second, earth=self._earth).distance_nm

    def _moved(self, position: _Position, step: complex) -> _Position:
        """Return a position moved by miles north + i · miles east. It stays if that would pass a pole."""
        leg = rhumb.destination(*position, cmath.phase(step) * RADIAN, abs(step), earth=self._earth)
        if not leg.solved:
            return position
        return leg.end_lat, leg.end_lon

    def _starts(self) -> list[_Position]:
        """Return the points on the first range's circle that fit better than their neighbours."""
        centre = self.marks[len(self._bearings)]
        circle = [self._moved(centre, cmath.rect(self._ranges_nm[0], turn)) for turn in _TRIAL_BEARINGS]
        misfit = np.array([self.seen_from(position).misfit_nm for position in circle])
        is_least = (misfit <= np.roll(misfit, 1)) & (misfit <= np.roll(misfit, -1))
        return [circle[index] for index in np.flatnonzero(is_least)[:_MOST_STARTS]]

    def _settled(self, position: _Position) -> _Position:
        """Return the nearest best fit, by Gauss–Newton steps that are halved until they do no harm."""
        for _ in range(_MOST_STEPS):
            view = self.seen_from(position)
            step = complex(*np.linalg.lstsq(view.normals, -view.residuals_nm, rcond=_LEAST_SINGULAR_VALUE)[0])
            while (
                abs(step) > _SETTLED_NM / 10 and self.seen_from(self._moved(position, step)).misfit_nm > view.misfit_nm
            ):
                step /= 2
            position = self._moved(position, step)
            if abs(step) < _SETTLED_NM:
                break
        return position

    def best_fits(self) -> list[tuple[float, _Position]]:
        """Return each position that fits better than any near it, after its misfit, and the best first."""
        fits: list[tuple[float, _Position]] = []
        for start in self._starts():
            position = self._settled(start)
            if all(self.distance_nm(position, other) > _SAME_PLACE_NM for _, other in fits):
                fits.append((self.seen_from(position).misfit_nm, position))
        return sorted(fits)

    def fix_at(self, position: _Position) -> Fix:
        """Return the fix at a position, with how well the observations fit there."""
        view = self.seen_from(position)
        best_cut = np.arcsin(abs(np.sin(view.gradients[:, None] - view.gradients)).max()) * RADIAN
        return Fix(
            lat=float(position[0]),
            lon=float(position[1]),
            error_nm=standard_error_nm(view.normals, view.residuals_nm),
            angle=float(best_cut),
            residuals_nm=tuple(abs(view.residuals_nm).tolist()),
            ranges_nm=tuple(view.ranges_nm.tolist()),
            earth=self._earth,
        )


def nearest_fix(fixes: Iterable[Fix], near: AnyPosition) -> Fix:
    """Return that one of some fixes which is nearest to a position."""
    position = to_position(near)
    return min(fixes, key=lambda fix: rhumb.between(*position, fix.lat, fix.lon, earth=fix.earth).distance_nm)


def possible_fixes(ranges: list[Range], bearings: list[Bearing], earth: Earth) -> tuple[Fix, ...]:
    """Return each position that fits the observations about as well as any, the best first. It gives no warning."""
    if not ranges or len(ranges) + len(bearings) < 2 or any(bearing.run_nm for bearing in bearings):
        raise InputError("this fix needs a range, and another range or a bearing, all taken at one time")
    observations = _Observations(ranges, bearings, earth)
    if len(set(observations.marks)) == 1 and not bearings:
        raise InputError("the ranges are all of one mark; take a bearing too, or the range of another")

    fits = observations.best_fits()
    least_misfit_nm = fits[0][0]
    if len(observations.marks) == 2 and least_misfit_nm > _SAME_PLACE_NM:
        shapes = "lines" if bearings else "circles"
        raise NoAnswerError(f"the two {shapes} do not meet; check the ranges and the marks")
    # A position that fits nearly as well as the best cannot be ruled out.
    positions = [position for misfit_nm, position in fits if misfit_nm <= 2 * least_misfit_nm + _SAME_PLACE_NM]
    return tuple(map(observations.fix_at, positions))


def warn_if_doubtful(fix: Fix) -> None:
    """Warn if the lines of a fix by ranges cut finely, or if one of them misses it."""
    warn_of_poor_cut(fix.angle)
    if (np.array(fix.residuals_nm) > _WORST_SHARE * np.array(fix.ranges_nm)).any():
        warn(f"the observations disagree: one misses the fix by {max(fix.residuals_nm):.2f} NM; check them")


def fix_by_ranges(
    ranges: Iterable[Range],
    bearings: Iterable[Bearing] = (),
    *,
    near: AnyPosition | None = None,
    earth: str | Earth = "wgs84",
) -> tuple[Fix, ...]:
    """Return the positions on that `earth` which best fit the `ranges` and any `bearings`, by least squares.

    Two circles meet twice, unless a position `near` one of the points chooses it. Each fix lists the bearings first,
    and then the ranges.

    >>> (position,) = fix_by_ranges([Range(0, 0, 6)], [Bearing(0, 0, 180)], earth="sphere")
    >>> round(position.lat, 6)
    0.1
    """
    fixes = possible_fixes(list(ranges), list(bearings), get_earth(earth))
    if near is not None:
        fixes = (nearest_fix(fixes, near),)
    warn_if_doubtful(fixes[0])
    return fixes
