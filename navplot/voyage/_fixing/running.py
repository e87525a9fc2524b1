"""The runs of a running fix."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import timedelta

from navplot import current
from navplot._core.arrays import single
from navplot._core.ledger import no_effect
from navplot.errors import InputError
from navplot.voyage._fixing.bearings import Bearing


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
    """Bearings in the order taken, each with what was made good from then until the last, ready for `fix`.

    Between each and the next, the ship makes `runs_nm` on the true `course`; or steers it at `speed_kn` for
    `durations`, in any current.
    """
    taken, by_time, in_current = (
        list(bearings),
        speed_kn is not None and len(durations) > 0,
        (set, drift_kn) != (None, None),
    )
    runs = [single(run, "a run", 0) for run in runs_nm]
    if len(runs or durations) != len(taken) - 1 or bool(runs) == by_time or (runs and in_current):
        raise InputError(
            "a running fix needs, between each bearing and the next, either a run; "
            "or a speed and a time, which may go with a set and a drift"
        )
    if by_time:
        stream = {"set": set, "drift_kn": drift_kn} if in_current else {"set": 0.0, "drift_kn": 0.0}
        (way,) = current.solve(heading=course, speed_kn=speed_kn, **stream)
        course = 0.0 if math.isnan(way.track) else way.track
        runs = [way.speed_made_good_kn * (duration / timedelta(hours=1)) for duration in durations]
    elif speed_kn is not None or durations:
        no_effect("durations" if durations else "speed_kn", "the runs are given")
    return tuple(replace(found, run_course=course, run_nm=sum(runs[at:])) for at, found in enumerate(taken))
