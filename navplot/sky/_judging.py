"""Warning of a fix from sights that should not be trusted."""

from collections.abc import Sequence

from navplot._core.diagnostics import warn
from navplot._core.sphere import arc_nm, unit_vectors
from navplot.notation import format_position
from navplot.sky._blunders import DR_ERROR_NM, SIGHT_ERROR
from navplot.sky._causes import Observation, likely_cause, slip_of_the_round
from navplot.sky._circles import Circles
from navplot.sky._results import SkyFix

_POOR_CUT = 30
# In degrees. Below it the refraction may differ from its formula by minutes.
_LOW_ALTITUDE = 5
# One or two lines cannot check each other, so they are doubted sooner than a DR's own error would warrant.
_LONG_INTERCEPT_NM = 20
# When a slip is sought for such a line, the DR has to be taken as this good.
_GOOD_DR_NM = 12


def judge(fix: SkyFix, circles: Circles, sights: Sequence[Observation]) -> None:
    """Give every warning that a fix deserves."""
    _warn_of_each_sight(fix)
    sound = [index for index, sight in enumerate(fix.sights) if not sight.suspect]
    worst_nm = max(abs(fix.sights[index].residual_nm or 0) for index in sound)
    if worst_nm > 3 * SIGHT_ERROR:
        warn(f"the sights disagree by up to {worst_nm:.1f}′, and no one of them can be blamed; check them all")
    if fix.cut is not None and fix.cut < _POOR_CUT:
        warn(f"the lines cut at only {fix.cut:.0f}°, so the fix is poor along them")
    _warn_if_far_from_dr(fix, circles, sights, sound)
    _warn_of_other_crossing(fix)


def _warn_of_each_sight(fix: SkyFix) -> None:
    """Warn of each sight that is left out, and of each that is too low to be trusted."""
    for number, sight in enumerate(fix.sights, 1):
        if sight.suspect:
            message = (
                f"sight {number}, {sight.body} at {sight.time:%H:%M}, is {abs(sight.residual_nm or 0):.1f}′ out and "
                "is left out of the fix"
            )
            if sight.cause:
                message += f"; perhaps {sight.cause}"
            warn(message)
        elif sight.corrections.ha < _LOW_ALTITUDE:
            warn(f"sight {number} is under {_LOW_ALTITUDE}°, where refraction is uncertain")


def _warn_if_far_from_dr(fix: SkyFix, circles: Circles, sights: Sequence[Observation], sound: list[int]) -> None:
    """Warn of long intercepts among the `sound` sights, if a slip explains them or no DR is so far out."""
    intercepts_nm = {index: abs(fix.sights[index].intercept_nm) for index in sound}
    longest_nm = max(intercepts_nm.values())
    check_each_other = len(sound) > 2
    if longest_nm <= (DR_ERROR_NM if check_each_other else _LONG_INTERCEPT_NM):
        return

    ships = circles.ships(unit_vectors(*fix.dr))
    cause = slip_of_the_round([sights[index] for index in sound], ships[sound], DR_ERROR_NM)
    far = [index for index, intercept_nm in intercepts_nm.items() if intercept_nm > _LONG_INTERCEPT_NM]
    if not cause and not check_each_other and len(far) == 1:
        (index,) = far
        own_cause = likely_cause(sights[index], ships[index], _GOOD_DR_NM)
        if own_cause:
            cause = f"in sight {index + 1} {own_cause}"

    fault = f"a line of position lies {longest_nm:.0f} NM from the DR"
    if cause:
        warn(f"{fault}; perhaps {cause}")
    elif longest_nm > 2 * DR_ERROR_NM:
        warn(f"{fault}; check the DR, the date and the bodies")


def _warn_of_other_crossing(fix: SkyFix) -> None:
    """Warn of the circles' second crossing, unless it is so much farther from the DR that it cannot be meant."""
    if not fix.other:
        return
    dr = unit_vectors(*fix.dr)
    fix_off_nm = arc_nm(unit_vectors(fix.lat, fix.lon), dr)
    other_off_nm = arc_nm(unit_vectors(*fix.other), dr)
    if other_off_nm < 3 * fix_off_nm + 2 * DR_ERROR_NM:
        warn(f"the circles also cross at {format_position(*fix.other)}; the bearings of the bodies tell which is right")
