"""From bearings and ranges as a navigator writes them down, to a fix, a distance off, and the mark abeam."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeGuard, TypeVar

from navplot import current, lookout
from navplot._core.angles import short_way
from navplot._core.diagnostics import no_effect, spelled
from navplot._core.frames import TableColumns, Tabular, columns_from
from navplot._core.messages import located
from navplot.compass import Compass, DeviationCard, degrees_and_north, true_bearing, true_course
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.voyage._fixing.bearings import Bearing, Fix, fix
from navplot.voyage._fixing.ranges import Range, nearest_fix, possible_fixes, warn_if_doubtful
from navplot.voyage._fixing.running import on_the_run
from navplot.voyage._route.route import AnyPosition, to_position

_Observation = TypeVar("_Observation")
_Position = tuple[float, float]
# A mark whose position is not known is put here, on the sphere, where the chart is all but a plane.
_NOWHERE = (0.0, 0.0)


@dataclass(frozen=True)
class MarkFix(Tabular):
    """What bearings and ranges of marks come to.

    `fixes` has one position, or two where two circles meet. They are real only if the marks are `charted`; otherwise
    they hold for a mark at 0°, 0°. `bearings` are true, with their runs, and `ranges` are as they were given.

    With one mark and the ship's true `heading`, `abeam` tells how she will pass it, after `time_to_abeam_h` if her
    speed is known. `track` is her course over the ground until then.
    """

    fixes: tuple[Fix, ...]
    bearings: tuple[Bearing, ...]
    ranges: tuple[Range, ...]
    charted: bool
    heading: float | None = None
    track: float | None = None
    abeam: lookout.Abeam | None = None
    time_to_abeam_h: float | None = None

    @property
    def distance_off_nm(self) -> float:
        """The distance of the mark at the last bearing; without bearings, that of the last range."""
        return self.fixes[0].ranges_nm[len(self.bearings) - 1]

    def _table(self) -> TableColumns:
        if not self.charted:
            return {"distance_off_nm": [self.distance_off_nm]}
        names = ("lat", "lon", "error_nm", "angle")
        return columns_from({name: getattr(one, name) for name in names} for one in self.fixes)


class _Motion(NamedTuple):
    """What is given of the ship's way between the bearings, and on to the mark abeam."""

    runs_nm: Sequence[float]
    speed_kn: float | None
    durations: Sequence[datetime.timedelta]
    set: float | None
    drift_kn: float | None

    @property
    def has_runs(self) -> bool:
        return bool(self.runs_nm or self.durations)

    @property
    def has_current(self) -> bool:
        return self.set is not None or self.drift_kn is not None

    @property
    def is_given(self) -> bool:
        return self.has_runs or self.has_current or self.speed_kn is not None


def _is_taken(observation: _Observation | None) -> TypeGuard[_Observation]:
    """Return whether there is an observation. None or a dash holds the place of one that was not taken."""
    return observation is not None and str(observation).strip() != "-"


def _with_marks(
    marks: Sequence[_Position], observations: Sequence[_Observation | None], what: str
) -> list[tuple[_Position, _Observation]]:
    """Return each observation with its mark. One mark serves for all."""
    if len(marks) == 1:
        marks = list(marks) * len(observations)
    elif observations and len(marks) != len(observations):
        raise InputError(
            f"there are {len(marks)} marks and {len(observations)} {what}s; give two or more, each with its mark, "
            f"and - for a mark that has no {what}"
        )
    pairs = zip(marks, observations, strict=False)
    return [(mark, observation) for mark, observation in pairs if _is_taken(observation)]


def _with_mark_abeam(result: MarkFix, motion: _Motion) -> MarkFix:
    """Return the result with how its one mark will be passed; or as it is, if the ship makes no headway."""
    assert result.heading is not None
    track = result.heading
    speed_kn = motion.speed_kn
    if speed_kn is not None and motion.has_current:
        (triangle,) = current.solve(heading=track, speed_kn=speed_kn, set=motion.set, drift_kn=motion.drift_kn)
        track = triangle.track
        speed_kn = triangle.speed_made_good_kn
    if not abs(short_way(result.heading, track)) < 90:  # The track is NaN if the current just holds her.
        return result
    abeam = lookout.abeam(result.bearings[-1].bearing, result.distance_off_nm, result.heading, track=track)
    hours = abeam.run_nm / speed_kn if speed_kn else None
    return replace(result, track=track, abeam=abeam, time_to_abeam_h=hours)


def fix_by_marks(
    marks: Sequence[AnyPosition] = (),
    *,
    bearings: Sequence[str | float | None] = (),
    ranges_nm: Sequence[float | None] = (),
    course: str | float | None = None,
    compass: Compass | None = None,
    runs_nm: Sequence[float] = (),
    speed_kn: float | None = None,
    durations: Sequence[datetime.timedelta] = (),
    set: float | None = None,
    drift_kn: float | None = None,
    near: AnyPosition | None = None,
    earth: str | Earth = "wgs84",
) -> MarkFix:
    """Return the fix that `bearings` and `ranges_nm` of `marks` give on an `earth`. With no marks, the distance off.

    There is one mark for all, or one for each; None stands for a bearing or a range that was not taken. Bearings
    are read as `compass.true_bearing` reads them with that `compass`, and relative ones count from the `course`.

    For a running fix, give the `runs_nm` between the bearings; or the `speed_kn` and the `durations`, with any
    current's `set` and `drift_kn`. Two circles meet twice, unless a position `near` the ship chooses.

    >>> passing = fix_by_marks(bearings=["045R", "090R"], runs_nm=[3.4])
    >>> round(passing.distance_off_nm, 2), passing.abeam.side
    (3.4, 'starboard')
    """
    motion = _Motion(runs_nm, speed_kn, durations, set, drift_kn)
    places = [to_position(mark) for mark in marks] or [_NOWHERE]
    if not marks:
        earth = "sphere"
        _refuse_variation_without_a_place(compass)
    heading = _true_heading(course, compass, places[0])
    norths = _norths_of(bearings)
    # If everything counts from the bow, the figure is the same whichever way the ship heads.
    only_from_the_bow = norths == {"relative"} and not marks and set is None
    if heading is None and only_from_the_bow:
        heading = 0.0

    lines = _true_bearings(_with_marks(places, bearings, "bearing"), heading, compass)
    circles = tuple(Range(*mark, range_nm) for mark, range_nm in _with_marks(places, ranges_nm, "range"))
    _check_observations(len(marks), len(lines), len(circles), has_runs=motion.has_runs)
    is_running = motion.is_given and not circles
    if is_running:
        lines = _with_runs(lines, heading, motion)

    result = MarkFix(_fixes(lines, circles, near, earth), lines, circles, bool(marks), heading)
    passes_one_mark = heading is not None and bool(lines) and all(place == places[0] for place in places)
    if passes_one_mark:
        result = _with_mark_abeam(result, motion)

    turns_on_heading = "relative" in norths or is_running or result.abeam is not None
    if course is not None and (only_from_the_bow or not turns_on_heading):
        _name_unused_course(compass)
    _name_unused_motion(result, motion, passes_one_mark)
    return result


def _refuse_variation_without_a_place(compass: Compass | None) -> None:
    if compass and compass.variation == "auto":
        raise InputError(f"{spelled('variation')} auto needs the position of the {spelled('marks')}")


def _true_heading(course: str | float | None, compass: Compass | None, position: _Position) -> float | None:
    if course is None:
        return None
    with located(spelled("course")):
        return true_course(course, compass, unmarked="true", position=position)


def _norths_of(bearings: Sequence[str | float | None]) -> set[str | None]:
    """Return what the bearings are marked as counting from, such as "true" or "relative"."""
    with located(spelled("bearings")):
        return {degrees_and_north(bearing)[1] for bearing in bearings if _is_taken(bearing)}


def _with_runs(lines: Sequence[Bearing], heading: float | None, motion: _Motion) -> tuple[Bearing, ...]:
    """Return the bearings of a running fix. Runs that are given win over a speed and durations."""
    if heading is None:
        raise one_course_is_needed()
    if motion.runs_nm:
        motion = motion._replace(speed_kn=None, durations=())
    return on_the_run(
        lines,
        heading,
        runs_nm=motion.runs_nm,
        speed_kn=motion.speed_kn,
        durations=motion.durations,
        set=motion.set,
        drift_kn=motion.drift_kn,
    )


def _check_observations(marks: int, bearings: int, ranges: int, *, has_runs: bool) -> None:
    """Raise an error unless so many bearings and ranges can make a fix."""
    if bearings + ranges < 2:
        raise InputError(
            f"there are {marks} marks and {bearings} bearings; give two or more, or a {spelled('ranges_nm')} too"
        )
    if ranges and has_runs:
        raise InputError(
            f"ranges are taken together, so there is no {spelled('runs_nm')} or {spelled('durations')} between them"
        )


def one_course_is_needed() -> InputError:
    """Return the error for a running fix that has no course, or several."""
    return InputError(f"a running fix needs one {spelled('course')}, which holds from the first bearing to the last")


def _true_bearings(
    observed: Sequence[tuple[_Position, str | float]], heading: float | None, compass: Compass | None
) -> tuple[Bearing, ...]:
    with located(spelled("bearings")):
        return tuple(
            Bearing(*mark, true_bearing(bearing, compass, heading=heading, position=mark)) for mark, bearing in observed
        )


def _fixes(
    lines: Sequence[Bearing], circles: Sequence[Range], near: AnyPosition | None, earth: str | Earth
) -> tuple[Fix, ...]:
    """Return the one fix; or the two where circles meet, unless `near` chooses."""
    if circles:
        fixes = possible_fixes(list(circles), list(lines), get_earth(earth))
    else:
        fixes = (fix(lines, earth=earth),)
    is_ambiguous = len(fixes) > 1
    if near is not None and is_ambiguous:
        fixes = (nearest_fix(fixes, near),)
    if circles:
        warn_if_doubtful(fixes[0])
    if near is not None and not is_ambiguous:
        no_effect("near", because="it chooses between the two places where circles meet")
    return fixes


def _name_unused_course(compass: Compass | None) -> None:
    """Report a course that the figure does not need, unless it chose the deviation from a card."""
    has_card = compass is not None and isinstance(compass.deviation, DeviationCard)
    if not has_card:
        no_effect("course", because="the answer does not depend on it")


def _name_unused_motion(result: MarkFix, motion: _Motion, passes_one_mark: bool) -> None:
    """Report the parts of the ship's motion that were given, and that neither the fix nor the mark abeam needs."""
    speed_is_spare = motion.speed_kn is not None and result.abeam is None
    if motion.runs_nm:
        runs_are_given = f"{spelled('runs_nm')} gives the distance"
        if speed_is_spare:
            no_effect("speed_kn", because=runs_are_given)
        if motion.durations:
            no_effect("durations", because=runs_are_given)
    if result.ranges:
        only_for_abeam = f"it times the run to abeam, which needs one mark and a {spelled('course')}"
        if speed_is_spare:
            no_effect("speed_kn", because=only_for_abeam)
        if motion.has_current and not passes_one_mark:
            no_effect("set", "drift_kn", because=only_for_abeam)
        elif motion.has_current and motion.speed_kn is None:
            no_effect("set", "drift_kn", because=f"a current needs the {spelled('speed_kn')}")
