"""A fix from bearings of known marks, taken together or on the run."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from navplot import rhumb
from navplot._core.angles import DEGREE, RADIAN, short_way, sin_cos, wrap_longitude
from navplot._core.arrays import Floats, single
from navplot._core.diagnostics import warn
from navplot._core.frames import Tabular
from navplot._core.meridian import meridian_of
from navplot._core.messages import counted
from navplot.earth import Earth, get_earth
from navplot.errors import InputError, NoAnswerError
from navplot.voyage._reckoning.trail import vector

# The textbooks' least angle between two lines. At it, an error in one line moves the fix twice as far.
POOR_CUT = 30.0
_ON_THE_MARK_NM = 0.001
# A peak of 5,000 m rises at about this range.
_FARTHEST_SEEN_NM = 150
# A hand-bearing compass in a seaway is good to about this many degrees.
_WORST_BEARING = 5.0
_PARALLEL = 1e-6
# A running fix is iterated until it moves less than `_SETTLED` radians, and refused if it never comes within
# `_NEARLY_SETTLED`.
_MOST_STEPS = 200
_SETTLED = 1e-13
_NEARLY_SETTLED = 1e-11
# In degrees or in miles, a smaller difference is only rounding.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Bearing:
    """The true `bearing` from the ship to a mark at `lat` and `lon`.

    For a running fix, `run_course` and `run_nm` are what the ship made good from then until the fix.
    """

    lat: float
    lon: float
    bearing: float
    run_course: float = 0.0
    run_nm: float = 0.0


@dataclass(frozen=True)
class Fix(Tabular):
    """The position nearest to all the lines, by least squares.

    `residuals_nm` is its distance from each line, and `ranges_nm` that of each mark when it was observed.
    `error_nm` is the standard error of the position, and None with two lines, which always meet.
    `angle` is the best angle of cut.
    """

    lat: float
    lon: float
    error_nm: float | None
    angle: float
    residuals_nm: tuple[float, ...]
    ranges_nm: tuple[float, ...]
    earth: Earth


def warn_of_poor_cut(angle: float) -> None:
    """Warn if two lines of position cut at too fine an angle."""
    if angle < POOR_CUT - _ROUNDING:
        warn(
            f"the lines cut at only {angle:.1f}°, so a small error in one moves the position far; "
            f"aim for {POOR_CUT:g}° or more"
        )


class _Lines(NamedTuple):
    """Bearings as arrays."""

    mark_lat: Floats
    mark_lon: Floats
    bearing: Floats
    run_course: Floats
    run_nm: Floats


def _checked_lines(bearings: Iterable[Bearing]) -> _Lines:
    """Return the bearings as arrays, or raise an `InputError` if they cannot give a fix."""
    rows = [
        (
            single(taken.lat, "a mark's latitude", -89.9, 89.9),
            single(taken.lon, "a mark's longitude"),
            single(taken.bearing, "bearing"),
            single(taken.run_course, "run_course"),
            single(taken.run_nm, "run_nm", 0),
        )
        for taken in bearings
    ]
    if len(rows) < 2:
        raise InputError(f"a fix needs at least two bearings, not {len(rows)}")
    different_marks = {(lat, lon % 360, vector(course % 360, run_nm)) for lat, lon, _, course, run_nm in rows}
    if len(different_marks) == 1:
        raise InputError(
            "the bearings are all of one mark, and the run between them is missing; give the course and the run"
        )
    return _Lines(*np.transpose(rows))


def _meeting(lines: _Lines, marks: Floats, normals: Floats, earth: Earth) -> tuple[Floats, Floats]:
    """Return the point nearest to all the lines, and the run back from it to where each bearing was taken.

    Like the `marks`, they are (east, north) on the Mercator chart, in radians, from the first mark.
    """
    meridian = meridian_of(earth)
    origin = meridian.isometric(lines.mark_lat[0])
    point = np.zeros(2)
    lat = lines.mark_lat[0]
    for _ in range(_MOST_STEPS):
        # How long a run is on the chart depends on the latitude that is being sought.
        back = rhumb.destination(lat, 0, lines.run_course + 180, lines.run_nm, earth=earth)
        with np.errstate(all="ignore"):
            runs = np.column_stack([back.dlon * DEGREE, meridian.isometric(back.end_lat) - meridian.isometric(lat)])
            if not np.isfinite(runs).all():
                break
            previous = point
            point = np.linalg.lstsq(normals, (normals * (marks - runs)).sum(axis=1))[0]
            lat = meridian.latitude(origin + point[1])
        if abs(point - previous).max() < _SETTLED:
            break
    if not np.isfinite(runs).all() or abs(point - previous).max() > _NEARLY_SETTLED:
        raise NoAnswerError("the lines do not meet anywhere near the marks; check the bearings and the run")
    return point, runs


def _check_marks_lie_ahead(ranges_nm: Floats) -> None:
    number = ranges_nm.argmin() + 1
    if ranges_nm.min() < -_ROUNDING:
        raise NoAnswerError(
            f"the lines meet beyond the mark of bearing {number}, which would lie astern of it; "
            "bearings run from the ship to the mark, so check for a reciprocal"
        )
    if ranges_nm.min() < _ON_THE_MARK_NM:
        raise NoAnswerError(f"the lines meet on the mark of bearing {number}; check the bearings and the run")


def _warn_of_unlikely_bearings(ranges_nm: Floats, residuals_nm: Floats) -> None:
    too_far = ranges_nm > _FARTHEST_SEEN_NM
    if too_far.any():
        first = too_far.argmax()
        which = counted(f"bearing {first + 1}", too_far.sum())
        warn(f"the mark of {which} would be {ranges_nm[first]:,.0f} NM off, which is out of sight; check it")
    misses = np.arctan2(residuals_nm, ranges_nm) * RADIAN
    if misses.max() > _WORST_BEARING:
        warn(f"the bearings disagree: number {misses.argmax() + 1} misses the fix by {misses.max():.0f}°; check them")


def standard_error_nm(normals: Floats, residuals_nm: Floats) -> float | None:
    """Return the standard error of a fix, from the unit normals of its lines; or None if it has only two."""
    spare_lines = len(residuals_nm) - 2
    if spare_lines == 0:
        return None
    variance = (residuals_nm**2).sum() / spare_lines
    return math.sqrt(variance * np.trace(np.linalg.pinv(normals.T @ normals)))


def fix(bearings: Iterable[Bearing], *, earth: str | Earth = "wgs84") -> Fix:
    """Return where the `bearings` meet, each laid off as a straight line on the Mercator chart of that `earth`.

    Raises `NoAnswerError` if they are parallel or meet behind a mark, and warns if they cut poorly.

    >>> position = fix([Bearing(50.18, -4.265, 320), Bearing(50.222, -3.642, 65)])
    >>> round(position.lat, 3), round(position.lon, 3)
    (50.076, -4.129)
    """
    earth = get_earth(earth)
    meridian = meridian_of(earth)
    lines = _checked_lines(bearings)
    sines_of_cuts, _ = sin_cos(lines.bearing[:, None] - lines.bearing)
    best_cut = float(np.arcsin(np.minimum(abs(sines_of_cuts).max(), 1)) * RADIAN)
    if best_cut < _PARALLEL:
        raise NoAnswerError("the bearings are parallel, so their lines do not cross; take one of another mark")

    sine, cosine = sin_cos(lines.bearing)
    normals = np.column_stack([cosine, -sine])
    origin = meridian.isometric(lines.mark_lat[0])
    marks_east = short_way(lines.mark_lon[0], lines.mark_lon) * DEGREE
    marks = np.column_stack([marks_east, meridian.isometric(lines.mark_lat) - origin])
    point, runs = _meeting(lines, marks, normals, earth)

    # The way to each mark, split into its parts along the bearing and across it.
    to_marks = marks - runs - point
    nm_per_radian = meridian.mean_radius(origin + point[1] + runs[:, 1], to_marks[:, 1])
    ranges_nm = (to_marks[:, 0] * sine + to_marks[:, 1] * cosine) * nm_per_radian
    residuals_nm = abs((normals * to_marks).sum(axis=1) * nm_per_radian)
    _check_marks_lie_ahead(ranges_nm)
    warn_of_poor_cut(best_cut)
    _warn_of_unlikely_bearings(ranges_nm, residuals_nm)

    lat = float(meridian.latitude(origin + point[1]))
    lon = float(wrap_longitude(lines.mark_lon[0] + point[0] * RADIAN))
    error_nm = standard_error_nm(normals, residuals_nm)
    return Fix(lat, lon, error_nm, best_cut, tuple(residuals_nm.tolist()), tuple(ranges_nm.tolist()), earth)
