"""From sights to a fix, a latitude or a line of position."""

import datetime
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from navplot._core.arrays import Floats, single
from navplot._core.instants import to_moment, to_seconds
from navplot._core.ledger import no_effect
from navplot._core.messages import located, warn
from navplot._core.sphere import degrees_of, unit_vectors
from navplot.earth import Earth, get_earth
from navplot.errors import InputError, NoAnswerError
from navplot.sky._almanac import place_at
from navplot.sky._bodies import body_named
from navplot.sky._causes import slip_of_the_round
from navplot.sky._circles import Circles, Solution
from navplot.sky._events import course_on
from navplot.sky._judging import DR_NM, SIGHT_ERROR, cut_of, judge, without_blunders
from navplot.sky._results import Ellipse, Reduction, SkyFix
from navplot.sky._run import Run, RunLeg
from navplot.sky._sights import Conditions, Sight, corrected, limb_named

# A body within so many degrees of the meridian gives a latitude, whatever the error of the longitude.
_ON_THE_MERIDIAN = 3


def _position(point: Floats) -> tuple[float, float]:
    lat, lon = degrees_of(point)
    return float(lat), float(lon)


def _moment(seconds: float) -> datetime.datetime:
    return to_moment(seconds) or datetime.datetime.min


def _checked(sights: Iterable[Sight], conditions: Conditions) -> list[Sight]:
    found = []
    for number, sight in enumerate(sights, 1):
        with located(f"sight {number}"):
            if (body := body_named(sight.body)) == "Aries":
                raise InputError("Aries is a point that cannot be seen")
            limb = limb_named(sight.limb) if sight.limb else None
        if body in ("Sun", "Moon") and not limb:
            limb = "centre" if conditions.artificial_horizon else "lower"
            warn(f"no limb is given for the {body}, so it is taken as the {limb}")
        elif body not in ("Sun", "Moon"):
            limb = None
        found.append(replace(sight, body=body, limb=limb))
    if not found:
        raise InputError("there are no sights")
    if conditions.artificial_horizon and conditions.eye_m is not None:
        no_effect("eye", "an artificial horizon has no dip")
    if not conditions.artificial_horizon and conditions.eye_m is None and any(sight.eye_m is None for sight in found):
        warn("no height of eye is given, so no dip is allowed for, which puts each line some miles out; give --eye")
    return found


def _time_of(sight: Sight, conditions: Conditions, lat: float, lon: float) -> float:
    if isinstance(sight.time, datetime.datetime):
        return to_seconds(sight.time) - single(conditions.watch_error_s, "the watch error", -43200, 43200)
    if not (passages := course_on(sight.body, sight.time, lat, lon, None).transits("")):
        raise NoAnswerError(f"{sight.body} does not cross the meridian on {sight.time}; check the date")
    return to_seconds(passages[0].time)


def _ellipse(solution: Solution) -> Ellipse:
    spare = len(solution.residuals) - 2
    shown = math.sqrt((solution.residuals**2).sum() / spare) if spare else 0
    error = shown if spare > 3 else max(shown, SIGHT_ERROR)
    strengths, axes = np.linalg.eigh(solution.slopes.T @ solution.slopes)
    major, minor = 2.448 * error / np.sqrt(np.maximum(strengths, 1e-12))
    return Ellipse(float(major), float(minor), math.degrees(math.atan2(axes[1, 0], axes[0, 0])) % 180)


def _latitude(circles: Circles, dr: tuple[float, float]) -> float:
    lat = dr[0]
    for _ in range(30):
        here, north = (circles.intercepts(unit_vectors(lat + step, dr[1])) for step in (0, -1e-4 * np.sign(lat or 1)))
        slopes = (here - north) / (-1e-4 * np.sign(lat or 1))
        lat = float(np.clip(lat + slopes @ here / (slopes @ slopes), -90, 90))
    return lat


def fix(
    sights: Iterable[Sight],
    dr: tuple[float, float],
    *,
    run: Sequence[RunLeg] = (),
    at: datetime.datetime | None = None,
    dr_time: datetime.datetime | None = None,
    conditions: Conditions | None = None,
    earth: str | Earth = "wgs84",
) -> SkyFix:
    """The position `at` a time, by default that of the last sight, by least squares on the true circles.

    Each circle is carried along the ship's `run`. `dr` holds at `dr_time`, by default that of the fix; it may be
    hundreds of miles out, and only chooses between two crossings. Sights near the meridian alone give a latitude,
    and any other single sight only its line. A blunder is left out, with a warning that gives its likely cause.
    """
    conditions, earth = conditions or Conditions(), get_earth(earth)
    taken, way = _checked(sights, conditions), Run(run, earth)
    dr = single(dr[0], "the latitude", -90, 90), single(dr[1], "the longitude")
    time_s = np.array([_time_of(sight, conditions, *dr) for sight in taken])
    fix_s = to_seconds(at) if at else float(time_s.max())
    if not run and np.ptp([*time_s, fix_s]) > 1800:
        warn("the sights are over half an hour apart, and the ship is taken as stopped; give --course and --speed")
    lats, lons = way.carried(*dr, to_seconds(dr_time) if dr_time else fix_s, np.append(time_s, fix_s))
    if np.isnan(lats).any():
        raise NoAnswerError("the run passes over a pole; check the course and the times")
    time_s = np.array(
        [_time_of(sight, conditions, lat, lon) for sight, lat, lon in zip(taken, lats, lons, strict=False)]
    )
    dr, dut1_s = (float(lats[-1]), float(lons[-1])), single(conditions.dut1_s, "DUT1", -60, 60)
    places = [place_at(sight.body, moment + dut1_s) for sight, moment in zip(taken, time_s.tolist(), strict=True)]
    centres = unit_vectors([place.dec for place in places], [-place.gha for place in places])

    def reduced(lats: Floats, lons: Floats) -> list[Reduction]:
        rows = []
        for number, (sight, place, moment, lat, lon) in enumerate(
            zip(taken, places, time_s, lats, lons, strict=False), 1
        ):
            hc, zn = place.seen_from(lat, lon)
            with located(f"sight {number}"):
                steps = corrected(sight, place, conditions, lat, zn)
            given = sight.body, sight.limb, _moment(moment), sight.hs, steps, steps.ho, place.gha, place.dec
            rows.append(Reduction(*given, float(lat), float(lon), hc, zn, (steps.ho - hc) * 60))
        return rows

    rows, near = reduced(lats, lons), unit_vectors(*dr)
    circles = Circles(centres, np.array([row.ho for row in rows]), time_s, way, fix_s)
    found = SkyFix("line", None, None, _moment(fix_s), dr, tuple(rows), earth, _circles=circles)
    causes: dict[int, str] = {}
    if all(abs((row.zn + 90) % 180 - 90) < _ON_THE_MERIDIAN and row.ho < 89.5 for row in rows) or all(
        row.body == "Polaris" for row in rows
    ):
        found = replace(found, kind="latitude", lat=(lat := _latitude(circles, dr)))
        residuals = circles.intercepts(unit_vectors(lat, dr[1]))
    elif len(rows) == 1:
        residuals = [None]
    else:
        solutions = circles.solutions(near)
        # Two lines that cross leave no residual.
        if not solutions or cut_of(solutions[0].slopes) < 0.5 or (len(rows) == 2 and solutions[0].rms > 0.01):
            cause = slip_of_the_round([place.name for place in places], time_s, circles.ho, circles.ships(near), DR_NM)
            raise NoAnswerError(
                "the lines of position do not cross; "
                f"{f'perhaps {cause}' if cause else 'check the sights, or take one on another bearing'}"
            )
        # The Moon's parallax depends a little on where the ship really is.
        circles = circles._replace(
            ho=np.array([row.ho for row in reduced(*degrees_of(circles.ships(solutions[0].point)))])
        )
        whole = circles.refined(solutions[0].point) or solutions[0]
        best, _, causes = without_blunders(circles, whole, near, places, [sight.limb for sight in taken])
        (lat, lon), residuals = _position(best.point), circles.intercepts(best.point)
        found = replace(found, kind="fix", lat=lat, lon=lon, ellipse=_ellipse(best), cut=cut_of(best.slopes))
        found = replace(
            found,
            with_all=_position(whole.point) if causes else None,
            other=_position(solutions[1].point) if solutions[1:] and not causes else None,
        )
    judged = (
        replace(
            row, residual_nm=None if off is None else float(off), suspect=index in causes, cause=causes.get(index, "")
        )
        for index, (row, off) in enumerate(zip(rows, residuals, strict=True))
    )
    judge(found := replace(found, sights=tuple(judged)), circles, places)
    return found
