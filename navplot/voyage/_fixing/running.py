"""The runs of a running fix."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import timedelta

from navplot import current
from navplot._core.arrays import single
from navplot._core.diagnostics import no_effect
from navplot.errors import InputError
from navplot.voyage._fixing.bearings import Bearing


def a_run_is_needed() -> InputError:
    """Return the error for a running fix whose runs are missing, or given in two ways."""
    return InputError(
        "a running fix needs, between each bearing and the next, either a run; "
        "or a speed and a time, which may go with a set and a drift"
    )


def on_the_run(
    bearings: Iterable[Bearing],
    course: float,
    *,
    runs_nm: Sequence[float] = (),
    speed_kn: float | None = None,
    durations: Sequence[timedelta] = (),
    set: float | None = None,
    drift_kn: float | None = None,
) -> tuple[Bearing, ...]:
    """Return `bearings`, which are in the order taken, each with what was made good until the last, ready for `fix`.

    Between each and the next, the ship makes `runs_nm` on the true `course`. Or she steers it at `speed_kn` for
    `durations`, in a current of `set` and `drift_kn` if there is one.
    """
    taken = list(bearings)
    runs = [single(run, "a run", 0) for run in runs_nm]
    by_time = speed_kn is not None and len(durations) > 0
    in_current = (set, drift_kn) != (None, None)
    one_for_each_gap = len(runs or durations) == len(taken) - 1
    by_runs_or_by_time = bool(runs) != by_time
    if not one_for_each_gap or not by_runs_or_by_time or (runs and in_current):
        raise a_run_is_needed()

    if by_time:
        if not in_current:
            set = drift_kn = 0.0
        (triangle,) = current.solve(heading=course, speed_kn=speed_kn, set=set, drift_kn=drift_kn)
        course = 0.0 if math.isnan(triangle.track) else triangle.track  # A ship that stands still has no track.
        runs = [triangle.speed_made_good_kn * (duration / timedelta(hours=1)) for duration in durations]
    elif durations:
        no_effect("durations", because="the runs are given")
    elif speed_kn is not None:
        no_effect("speed_kn", because="the runs are given")
    return tuple(replace(bearing, run_course=course, run_nm=sum(runs[index:])) for index, bearing in enumerate(taken))
