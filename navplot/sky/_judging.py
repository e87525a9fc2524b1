"""Finding a blunder among sights, and warning of a fix that should not be trusted."""

from collections.abc import Sequence

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.messages import warn
from navplot._core.sphere import arc_nm, unit_vectors
from navplot.notation import format_position
from navplot.sky._almanac import SkyPlace
from navplot.sky._causes import likely_cause, slip_of_the_round
from navplot.sky._circles import Circles, Solution
from navplot.sky._results import SkyFix

# The standard error of a sight, in minutes, where too few show a greater one.
SIGHT_ERROR = 1.0
_POOR_CUT = 30
# A DR is seldom worse than this.
DR_NM = 30


def cut_of(slopes: Floats) -> float:
    """The widest angle at which two of the lines cross."""
    bearings = np.degrees(np.arctan2(slopes[:, 1], slopes[:, 0]))
    return float(abs((bearings[:, None] - bearings + 90) % 180 - 90).max())


def without_blunders(
    circles: Circles, solution: Solution, dr: Floats, places: Sequence[SkyPlace], limbs: Sequence[str | None]
) -> tuple[Solution, Floats, dict[int, str]]:
    """The fix, the indices of the sights that it rests on, and the likely cause of each that was left out."""
    used, causes = np.arange(len(places)), {}
    while len(used) > 2 and abs(solution.residuals).max() > (2 if len(used) > 3 else 3) * SIGHT_ERROR:
        trials = []
        for at in used[np.argsort(-abs(solution.residuals))[:6]].tolist():
            if (
                trial := circles.only(used[used != at]).refined(solution.point if solution.rms < 30 else dr)
            ) and cut_of(trial.slopes) > 10:
                trials.append((at, trial, abs(circles.intercepts(trial.point)[at])))

        def cause_of(at: int, trial: Solution) -> str:
            return likely_cause(
                places[at],
                limbs[at],
                circles.time_s[at],
                circles.ho[at],
                circles.ships(trial.point)[at],
                3 + 2 * trial.rms,
            )

        # Any two lines meet, so of three only the DR, or a slip that explains it, can tell the wrong one.
        if len(used) == 3:
            trials.sort(key=lambda found: float(arc_nm(found[1].point, dr)))
            off = [float(arc_nm(trial.point, dr)) for _, trial, _ in trials]
            explained = [found for found in trials if found[2] > 15 and cause_of(*found[:2])]
            trials = (
                trials[:1] if len(off) > 1 and off[1] > 3 * off[0] + DR_NM else explained[: explained[:1] == trials[:1]]
            )
        else:
            trials = [min(trials, key=lambda found: found[1].rms)] if trials else []
        if not trials or trials[0][2] < max(4 * SIGHT_ERROR, (2.5 if solution.rms > 15 else 4) * trials[0][1].rms):
            break
        at, solution, _ = trials[0]
        used, causes[at] = used[used != at], ""
    for at in causes:
        causes[at] = likely_cause(
            places[at],
            limbs[at],
            circles.time_s[at],
            circles.ho[at],
            circles.ships(solution.point)[at],
            3 + 2 * solution.rms,
        )
    return solution, used, causes


def judge(found: SkyFix, circles: Circles, places: Sequence[SkyPlace]) -> None:
    dr = unit_vectors(*found.dr)
    for number, sight in enumerate(found.sights, 1):
        if sight.suspect:
            perhaps = f"; perhaps {sight.cause}" * bool(sight.cause)
            warn(
                f"sight {number}, {sight.body} at {sight.time:%H:%M}, is {abs(sight.residual_nm or 0):.1f}′ out and "
                f"is left out of the fix{perhaps}"
            )
        elif sight.corrections.ha < 5:
            warn(f"sight {number} is under 5°, where refraction is uncertain")
    sound = [at for at, sight in enumerate(found.sights) if not sight.suspect]
    worst_nm = max(abs(found.sights[at].residual_nm or 0) for at in sound)
    if worst_nm > 3 * SIGHT_ERROR:
        warn(f"the sights disagree by up to {worst_nm:.1f}′, and no one of them can be blamed; check them all")
    if found.cut is not None and found.cut < _POOR_CUT:
        warn(f"the lines cut at only {found.cut:.0f}°, so the fix is poor along them")
    if (farthest_nm := max(abs(found.sights[at].intercept_nm) for at in sound)) > (DR_NM if len(sound) > 2 else 20):
        own, ships = circles.only(sound), circles.ships(dr)
        cause = slip_of_the_round([places[at].name for at in sound], own.time_s, own.ho, ships[sound], DR_NM)
        far = [at for at in sound if abs(found.sights[at].intercept_nm) > 20]
        if not cause and len(far) == 1 and len(sound) < 3:
            cause = likely_cause(
                places[at := far[0]], found.sights[at].limb, circles.time_s[at], circles.ho[at], ships[at], 12
            )
            cause = cause and f"in sight {at + 1} {cause}"
        if cause or farthest_nm > 2 * DR_NM:
            warn(
                f"a line of position lies {farthest_nm:.0f} NM from the DR; "
                f"{f'perhaps {cause}' if cause else 'check the DR, the date and the bodies'}"
            )
    if (
        found.other
        and arc_nm(unit_vectors(*found.other), dr) < 3 * arc_nm(unit_vectors(found.lat, found.lon), dr) + 2 * DR_NM
    ):
        warn(
            f"the circles also cross at {format_position(*found.other)}; the bearings of the bodies tell which is right"
        )
