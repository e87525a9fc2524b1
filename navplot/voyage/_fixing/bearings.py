"""A fix from bearings of known marks, taken together or on the run."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from navplot import rhumb
from navplot._core.angles import DEGREE, RADIAN, short_way, sin_cos, wrap_longitude
from navplot._core.arrays import single
from navplot._core.diagnostics import warn
from navplot._core.frames import Tabular
from navplot._core.meridian import meridian_of
from navplot._core.messages import counted
from navplot.earth import Earth, get_earth
from navplot.errors import InputError, NoAnswerError

POOR_CUT = 30.0
_ON_THE_MARK_NM = 0.001
# A peak of 5,000 m rises at about this range.
_FARTHEST_SEEN_NM = 150
_WORST_BEARING = 5.0


@dataclass(frozen=True)
class Bearing:
    """The true bearing from the ship to a mark at (lat, lon).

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
    if angle < POOR_CUT - 1e-9:
        warn(
            f"the lines cut at only {angle:.1f}°, so a small error in one moves the position far; "
            f"aim for {POOR_CUT:g}° or more"
        )


def fix(bearings: Iterable[Bearing], *, earth: str | Earth = "wgs84") -> Fix:
    """Lay off each bearing as a straight line on the Mercator chart, and find where they meet.

    Raises `NoAnswerError` if they are parallel or meet behind a mark, and warns if they cut poorly.

    >>> found = fix([Bearing(50.18, -4.265, 320), Bearing(50.222, -3.642, 65)])
    >>> round(found.lat, 3), round(found.lon, 3)
    (50.076, -4.129)
    """
    earth = get_earth(earth)
    meridian = meridian_of(earth)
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
    mark_lat, mark_lon, bearing, run_course, run_nm = np.transpose(rows)
    sights = {(lat, lon % 360, course % 360 * bool(run), run) for lat, lon, _, course, run in rows}
    if len(sights) == 1:
        raise InputError(
            "the bearings are all of one mark, and the run between them is missing; give the course and the run"
        )
    angle = float(np.arcsin(np.minimum(abs(sin_cos(bearing[:, None] - bearing)[0]).max(), 1)) * RADIAN)
    if angle < 1e-6:
        raise NoAnswerError("the bearings are parallel, so their lines do not cross; take one of another mark")

    # Chart coordinates, in radians, from the first mark.
    sine, cosine = sin_cos(bearing)
    normals, origin = np.column_stack([cosine, -sine]), meridian.isometric(mark_lat[0])
    marks = np.column_stack([short_way(mark_lon[0], mark_lon) * DEGREE, meridian.isometric(mark_lat) - origin])
    point, lat = np.zeros(2), mark_lat[0]
    for _ in range(200):
        # How long a run is on the chart depends on the latitude that is being sought.
        back = rhumb.destination(lat, 0, run_course + 180, run_nm, earth=earth)
        with np.errstate(all="ignore"):
            runs = np.column_stack([back.dlon * DEGREE, meridian.isometric(back.end_lat) - meridian.isometric(lat)])
            if not np.isfinite(runs).all():
                break
            previous, point = point, np.linalg.lstsq(normals, (normals * (marks - runs)).sum(axis=1))[0]
            lat = meridian.latitude(origin + point[1])
        if abs(point - previous).max() < 1e-13:
            break
    if not np.isfinite(runs).all() or abs(point - previous).max() > 1e-11:
        raise NoAnswerError("the lines do not meet anywhere near the marks; check the bearings and the run")

    to_marks = marks - runs - point
    mile = meridian.mean_radius(origin + point[1] + runs[:, 1], to_marks[:, 1])
    ranges, residuals = (
        (to_marks[:, 0] * sine + to_marks[:, 1] * cosine) * mile,
        (normals * to_marks).sum(axis=1) * mile,
    )
    if ranges.min() < -1e-9:
        raise NoAnswerError(
            f"the lines meet beyond the mark of bearing {ranges.argmin() + 1}, which would lie astern of it; "
            "bearings run from the ship to the mark, so check for a reciprocal"
        )
    if ranges.min() < _ON_THE_MARK_NM:
        raise NoAnswerError(
            f"the lines meet on the mark of bearing {ranges.argmin() + 1}; check the bearings and the run"
        )
    warn_of_poor_cut(angle)
    if (far := ranges > _FARTHEST_SEEN_NM).any():
        which = counted(f"bearing {far.argmax() + 1}", far.sum())
        warn(f"the mark of {which} would be {ranges[far.argmax()]:,.0f} NM off, which is out of sight; check it")
    if (off := np.arctan2(abs(residuals), ranges) * RADIAN).max() > _WORST_BEARING:
        warn(f"the bearings disagree: number {off.argmax() + 1} misses the fix by {off.max():.0f}°; check them")
    error_nm = None
    if len(rows) > 2:
        error_nm = math.sqrt((residuals**2).sum() / (len(rows) - 2) * np.trace(np.linalg.inv(normals.T @ normals)))
    lon = float(wrap_longitude(mark_lon[0] + point[0] * RADIAN))
    return Fix(float(lat), lon, error_nm, angle, tuple(abs(residuals).tolist()), tuple(ranges.tolist()), earth)
