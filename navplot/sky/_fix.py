"""From sights to a fix, a latitude or a line of position."""

import datetime
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from navplot._core.arrays import Floats, single
from navplot._core.diagnostics import no_effect, spelled, warn
from navplot._core.frames import Frame
from navplot._core.instants import DAY_S, HOUR_S, known_moment, to_seconds
from navplot._core.messages import located, quote
from navplot._core.sphere import degrees_of, unit_vectors
from navplot.earth import Earth, get_earth
from navplot.errors import InputError, NoAnswerError
from navplot.notation import parse_position
from navplot.sky._almanac import place_at
from navplot.sky._blunders import DR_ERROR_NM, SIGHT_ERROR, without_blunders
from navplot.sky._bodies import body_named
from navplot.sky._causes import Observation, slip_of_the_round
from navplot.sky._circles import Circles, Solution
from navplot.sky._frames import sights_in
from navplot.sky._judging import judge
from navplot.sky._paths import path_on
from navplot.sky._results import Ellipse, Reduction, SkyFix
from navplot.sky._run import Run, RunLeg
from navplot.sky._sights import Conditions, Sight, corrected, limb_named

# A body within so many degrees of the meridian gives a latitude, whatever the error of the longitude;
# unless it is so near the zenith that its bearing means nothing.
_ON_THE_MERIDIAN = 3
_NEAR_THE_ZENITH = 89.5
# In half an hour any ship under way moves enough to spoil a fix.
_LONGEST_ROUND_S = HOUR_S / 2
# Lines that cut more finely than this, in degrees, are parallel. Two lines that leave this residual do not meet.
_PARALLEL_CUT = 0.5
_MEETING_RMS = 0.01
# In two dimensions, 95 in 100 errors are within this many standard errors: the root of χ² with 2 degrees of freedom.
_TO_95_PERCENT = 2.448
# With more spare sights than this, their own scatter is believed even if it is less than a sight's usual error.
_SPARE_SIGHTS_TO_TRUST = 3
# Newton's method for a latitude takes its slopes over this many degrees, and has long converged after so many steps.
_LATITUDE_STEP = 1e-4
_LATITUDE_STEPS = 30
# Parallel lines have no strength along them. This much gives a vast ellipse, and not a division by 0.
_LEAST_STRENGTH = 1e-12


def _position(point: Floats) -> tuple[float, float]:
    lat, lon = degrees_of(point)
    return float(lat), float(lon)


def _checked_dr(dr: tuple[float, float] | str) -> tuple[float, float]:
    if isinstance(dr, str):
        return parse_position(dr)
    try:
        lat, lon = dr
    except (TypeError, ValueError):
        raise InputError(f"the DR is {quote(dr)}; give (lat, lon), or text like 50 30N 4 15W") from None
    return single(lat, "the latitude", -90, 90), single(lon, "the longitude")


def _with_proper_names(sight: object, conditions: Conditions) -> Sight:
    """Return a sight with the almanac's name for its body, and with a limb if, and only if, the body has one."""
    if not isinstance(sight, Sight):
        raise InputError(f"{quote(sight)} is not a Sight; give Sights, or a DataFrame of time, body and hs")
    body = body_named(sight.body)
    if body == "Aries":
        raise InputError("Aries is a point that cannot be seen")
    limb = limb_named(sight.limb) if sight.limb else None
    if body not in ("Sun", "Moon"):
        limb = None
    elif limb is None:
        limb = "centre" if conditions.artificial_horizon else "lower"
        warn(f"no limb is given for the {body}, so it is taken as the {limb}")
    return replace(sight, body=body, limb=limb)


def _checked_sights(sights: Iterable[Sight] | Frame, conditions: Conditions) -> list[Sight]:
    """Return the sights as a list with the almanac's names, and warn if the height of eye is missing or idle."""
    if hasattr(sights, "iloc") and hasattr(sights, "columns"):
        sights = sights_in(sights)
    elif isinstance(sights, str) or not isinstance(sights, Iterable):
        sights = [sights]
    taken = []
    for number, sight in enumerate(sights, 1):
        with located(f"sight {number}"):
            taken.append(_with_proper_names(sight, conditions))
    if not taken:
        raise InputError("there are no sights")

    if conditions.artificial_horizon:
        if conditions.eye_m is not None:
            no_effect("eye_m", because="an artificial horizon has no dip")
    elif conditions.eye_m is None and any(sight.eye_m is None for sight in taken):
        warn(
            "no height of eye is given, so no dip is allowed for, which puts each line some miles out; "
            f"give {spelled('eye_m')}"
        )
    return taken


def _time_s(sight: Sight, conditions: Conditions, lat: float, lon: float) -> float:
    """Return a sight's true time. For a meridian altitude, that is when the body crosses the meridian there."""
    if isinstance(sight.time, datetime.datetime):
        return to_seconds(sight.time) - single(conditions.watch_error_s, "the watch error", -DAY_S / 2, DAY_S / 2)
    transits = path_on(sight.body, sight.time, lat, lon, None).transits("transit")
    if not transits:
        raise NoAnswerError(f"{sight.body} does not cross the meridian on {sight.time}; check the date")
    return to_seconds(transits[0].time)


class _Round:
    """Sights at their true times, with the place of each one's body. The ship was reckoned at `lats` and `lons`."""

    def __init__(self, sights: list[Sight], conditions: Conditions, lats: Floats, lons: Floats) -> None:
        self._sights = sights
        self._conditions = conditions
        self.time_s = np.array(
            [_time_s(sight, conditions, lat, lon) for sight, lat, lon in zip(sights, lats, lons, strict=True)]
        )
        dut1_s = single(conditions.dut1_s, "DUT1", -60, 60)
        times_s = self.time_s.tolist()
        self._places = [place_at(sight.body, time_s + dut1_s) for sight, time_s in zip(sights, times_s, strict=True)]
        # The point of the Earth that has each body overhead.
        self.centres = unit_vectors([place.dec for place in self._places], [-place.gha for place in self._places])

    def _reduction(self, index: int, lat: float, lon: float) -> Reduction:
        """Return one sight, corrected and reduced from a position."""
        sight = self._sights[index]
        place = self._places[index]
        hc, zn = place.seen_from(lat, lon)
        with located(f"sight {index + 1}"):
            corrections = corrected(sight, place, self._conditions, lat, zn)
        return Reduction(
            body=sight.body,
            limb=sight.limb,
            time=known_moment(self.time_s[index]),
            hs=sight.hs,
            corrections=corrections,
            ho=corrections.ho,
            gha=place.gha,
            dec=place.dec,
            lat=float(lat),
            lon=float(lon),
            hc=hc,
            zn=zn,
            intercept_nm=(corrections.ho - hc) * 60,
        )

    def reduced_from(self, lats: Floats, lons: Floats) -> tuple[Reduction, ...]:
        """Return each sight worked from its own position."""
        return tuple(self._reduction(index, lats[index], lons[index]) for index in range(len(self._sights)))

    def observations(self, circles: Circles) -> list[Observation]:
        """Return the sights, with the altitudes of those circles, as the search for slips takes them."""
        return [
            Observation(place, sight.limb, time_s, ho)
            for place, sight, time_s, ho in zip(self._places, self._sights, self.time_s, circles.ho, strict=True)
        ]


def _gives_only_a_latitude(reductions: Sequence[Reduction]) -> bool:
    def is_on_the_meridian(sight: Reduction) -> bool:
        off_north_or_south = abs((sight.zn + 90) % 180 - 90)
        return off_north_or_south < _ON_THE_MERIDIAN and sight.ho < _NEAR_THE_ZENITH

    return all(map(is_on_the_meridian, reductions)) or all(sight.body == "Polaris" for sight in reductions)


def _latitude(circles: Circles, dr: tuple[float, float]) -> float:
    """Return the latitude on the DR's meridian that fits the circles best."""
    lat, lon = dr
    for _ in range(_LATITUDE_STEPS):
        step = -_LATITUDE_STEP * np.sign(lat or 1)  # Toward the equator, so that it never passes a pole.
        intercepts = circles.intercepts(unit_vectors(lat, lon))
        slopes = (intercepts - circles.intercepts(unit_vectors(lat + step, lon))) / step
        lat = float(np.clip(lat + slopes @ intercepts / (slopes @ slopes), -90, 90))
    return lat


def _ellipse(solution: Solution) -> Ellipse:
    """Return the ellipse that holds the ship 95 times in 100, from the scatter of the sights and their bearings."""
    spare_sights = len(solution.residuals) - 2
    error = math.sqrt((solution.residuals**2).sum() / spare_sights) if spare_sights else 0
    if spare_sights <= _SPARE_SIGHTS_TO_TRUST:
        error = max(error, SIGHT_ERROR)
    # The weakest direction comes first, and is that of the longer axis.
    strengths, axes = np.linalg.eigh(solution.slopes.T @ solution.slopes)
    major_nm, minor_nm = _TO_95_PERCENT * error / np.sqrt(np.maximum(strengths, _LEAST_STRENGTH))
    north, east = axes[:, 0]
    return Ellipse(float(major_nm), float(minor_nm), math.degrees(math.atan2(east, north)) % 180)


def _with_residuals(result: SkyFix, residuals: Floats, causes: Mapping[int, str]) -> SkyFix:
    """Return the result with each sight's residual, and with those that have an entry in `causes` marked as suspect."""
    sights = [
        replace(sight, residual_nm=float(residuals[index]), suspect=index in causes, cause=causes.get(index, ""))
        for index, sight in enumerate(result.sights)
    ]
    return replace(result, sights=tuple(sights))


def _crossing_solutions(round_: _Round, circles: Circles, dr: Floats) -> list[Solution]:
    """Return where the circles cross, the nearest first, or raise `NoAnswerError` if they do not."""
    solutions = circles.solutions(dr)
    if solutions:
        two_lines_miss = len(circles.ho) == 2 and solutions[0].rms > _MEETING_RMS
        if solutions[0].cut >= _PARALLEL_CUT and not two_lines_miss:
            return solutions
    cause = slip_of_the_round(round_.observations(circles), circles.ships(dr), DR_ERROR_NM)
    remedy = f"perhaps {cause}" if cause else "check the sights, or take one on another bearing"
    raise NoAnswerError(f"the lines of position do not cross; {remedy}")


def _as_a_fix(result: SkyFix, round_: _Round, circles: Circles) -> tuple[SkyFix, Circles]:
    """Return the result as a fix without its blunders, and the circles on which it rests."""
    dr = unit_vectors(*result.dr)
    nearest, *others = _crossing_solutions(round_, circles, dr)
    # The Moon's parallax depends a little on where the ship really is, so the sights are worked again from there.
    from_the_fix = round_.reduced_from(*degrees_of(circles.ships(nearest.point)))
    circles = circles._replace(ho=np.array([sight.ho for sight in from_the_fix]))
    with_all = circles.refined(nearest.point) or nearest
    best, causes = without_blunders(circles, with_all, dr, round_.observations(circles))

    lat, lon = _position(best.point)
    result = replace(result, kind="fix", lat=lat, lon=lon, ellipse=_ellipse(best), cut=best.cut)
    if causes:
        result = replace(result, with_all=_position(with_all.point))
    elif others:
        result = replace(result, other=_position(others[0].point))
    return _with_residuals(result, circles.intercepts(best.point), causes), circles


def fix(
    sights: Iterable[Sight] | Frame,
    dr: tuple[float, float] | str,
    *,
    run: Sequence[RunLeg] = (),
    at: datetime.datetime | None = None,
    dr_time: datetime.datetime | None = None,
    conditions: Conditions | None = None,
    earth: str | Earth = "wgs84",
) -> SkyFix:
    """Return the position that some `sights` give `at` a time, by default the last one's, by least squares.

    The sights may be a DataFrame whose columns are named as a `Sight`'s fields. They were taken under `conditions`,
    and each true circle is carried along the ship's `run` on that `earth`. `dr` holds at `dr_time`, by default that of
    the fix; it may be hundreds of miles out, and only chooses between two crossings.

    Sights near the meridian alone give a latitude, and any other single sight only its line. A blunder is left out,
    with a warning that gives its likely cause.
    """
    conditions = conditions or Conditions()
    earth = get_earth(earth)
    taken = _checked_sights(sights, conditions)
    ships_run = Run(run, earth)
    dr = _checked_dr(dr)

    # Carry the DR to each sight and to the fix. A meridian altitude's time is only rough until that is done.
    rough_s = np.array([_time_s(sight, conditions, *dr) for sight in taken])
    fix_s = to_seconds(at) if at else float(rough_s.max())
    if not run and np.ptp([*rough_s, fix_s]) > _LONGEST_ROUND_S:
        warn(f"the sights are over half an hour apart, and the ship is taken as stopped; give {spelled('run')}")
    dr_s = to_seconds(dr_time) if dr_time else fix_s
    lats, lons = ships_run.carried(*dr, dr_s, np.append(rough_s, fix_s))
    if np.isnan(lats).any():
        raise NoAnswerError("the run passes over a pole; check the course and the times")
    dr = float(lats[-1]), float(lons[-1])

    round_ = _Round(taken, conditions, lats[:-1], lons[:-1])
    reductions = round_.reduced_from(lats, lons)
    circles = Circles(round_.centres, np.array([sight.ho for sight in reductions]), round_.time_s, ships_run, fix_s)
    result = SkyFix("line", None, None, known_moment(fix_s), dr, reductions, earth, _circles=circles)
    if _gives_only_a_latitude(reductions):
        lat = _latitude(circles, dr)
        residuals = circles.intercepts(unit_vectors(lat, dr[1]))
        result = _with_residuals(replace(result, kind="latitude", lat=lat), residuals, {})
    elif len(reductions) > 1:
        result, circles = _as_a_fix(result, round_, circles)
    judge(result, circles, round_.observations(circles))
    return result
