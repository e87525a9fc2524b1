"""Finding the sights that are blunders, by leaving each doubtful one out in turn."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from navplot._core.arrays import Floats, Ints
from navplot._core.sphere import arc_nm
from navplot.sky._causes import Observation, likely_cause
from navplot.sky._circles import Circles, Solution

# The standard error of a sight from a ship, in minutes, where too few show a greater one.
SIGHT_ERROR = 1.0
# A DR is seldom worse than this.
DR_ERROR_NM = 30
# So many of the worst sights are tried, since each trial is a whole solution.
_MOST_TRIALS = 6
# Lines that cut more finely fix no position by which to judge another.
_LEAST_CUT = 10
# A miss of over so many minutes is no ordinary error. It is enough to let a slip decide among three sights, and with
# such a misfit the solution itself is far out.
_GROSS_MISS = 15


class _Trial(NamedTuple):
    """The solution without one sight, and how far that sight's line then lies from it."""

    left_out: int
    solution: Solution
    miss_nm: float


def _cause(circles: Circles, sights: Sequence[Observation], index: int, solution: Solution) -> str:
    """Return the likely cause of one sight's miss, from the solution of the others."""
    doubt_nm = 3 * SIGHT_ERROR + 2 * solution.rms
    return likely_cause(sights[index], circles.ships(solution.point)[index], doubt_nm)


def _is_doubtful(solution: Solution) -> bool:
    """Return whether a solution may hide a blunder. Two lines always meet, and three say little."""
    count = len(solution.residuals)
    if count <= 2:
        return False
    limit = 3 * SIGHT_ERROR if count == 3 else 2 * SIGHT_ERROR
    return bool(abs(solution.residuals).max() > limit)


def _trials(circles: Circles, used: Ints, solution: Solution, dr: Floats) -> list[_Trial]:
    start = solution.point if solution.rms < DR_ERROR_NM else dr
    trials = []
    for index in used[np.argsort(-abs(solution.residuals))[:_MOST_TRIALS]].tolist():
        without = circles.only(used[used != index]).refined(start)
        if without and without.cut > _LEAST_CUT:
            trials.append(_Trial(index, without, abs(circles.intercepts(without.point)[index])))
    return trials


def _best_of_three(circles: Circles, sights: Sequence[Observation], trials: list[_Trial], dr: Floats) -> _Trial | None:
    """Return the trial to believe of three sights. Any two lines meet, so only the DR or a slip can tell."""

    def off_dr_nm(trial: _Trial) -> float:
        return float(arc_nm(trial.solution.point, dr))

    nearest, *others = sorted(trials, key=off_dr_nm)
    is_far_the_nearest = bool(others) and off_dr_nm(others[0]) > 3 * off_dr_nm(nearest) + DR_ERROR_NM
    if is_far_the_nearest:
        return nearest
    if nearest.miss_nm > _GROSS_MISS and _cause(circles, sights, nearest.left_out, nearest.solution):
        return nearest
    return None


def _stands_out(trial: _Trial, with_it: Solution) -> bool:
    """Return whether a sight misses by so much more than the others that it is a blunder and not bad luck."""
    # With a gross misfit there may be a second blunder among the others, which swells their own.
    times_the_others = 2.5 if with_it.rms > _GROSS_MISS else 4
    return trial.miss_nm >= max(4 * SIGHT_ERROR, times_the_others * trial.solution.rms)


def without_blunders(
    circles: Circles, solution: Solution, dr: Floats, sights: Sequence[Observation]
) -> tuple[Solution, dict[int, str]]:
    """Return the solution without the blunders, and by the index of each its likely cause, or "" if none is found."""
    used = np.arange(len(sights))
    blunders = []
    while _is_doubtful(solution):
        trials = _trials(circles, used, solution, dr)
        if not trials:
            break
        if len(used) == 3:
            best = _best_of_three(circles, sights, trials, dr)
        else:
            best = min(trials, key=lambda trial: trial.solution.rms)
        if best is None or not _stands_out(best, solution):
            break
        solution = best.solution
        used = used[used != best.left_out]
        blunders.append(best.left_out)
    return solution, {index: _cause(circles, sights, index, solution) for index in blunders}
