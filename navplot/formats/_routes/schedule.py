"""The schedule of an ECDIS's route, in which the officer's manual values override the calculated ones."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import NamedTuple

from navplot._core.diagnostics import warn
from navplot._core.messages import counted
from navplot.formats._io import literals
from navplot.formats._routes.builder import RouteBuilder

# How each value of a schedule's element is read.
SCHEDULED: dict[str, Callable[[str], float]] = {
    "eta": literals.seconds,
    "etd": literals.seconds,
    "stay": literals.duration_seconds,
    "speed": partial(literals.number, what="speed"),
}
# The values of one part of a schedule, by the waypoint's index and their key in `SCHEDULED`.
Entries = dict[int, dict[str, float]]


class Element(NamedTuple):
    """What a schedule says on a `line` of the waypoint with that id: `texts` by their keys in `SCHEDULED`."""

    line: int
    waypoint_id: str
    texts: Mapping[str, str]


def entries_of(elements: Iterable[Element], ids: list[str], points: RouteBuilder) -> Entries:
    """Return the times, stays and speeds in one part of a schedule. `ids` are those of the `points`, in order."""
    # Each waypoint's index by its id, or None for an id that comes twice.
    index_of: dict[str, int | None] = {}
    for place, key in enumerate(text.lstrip("0") for text in ids):
        index_of[key] = None if key in index_of else place
    entries: Entries = {}
    for element in elements:
        index = index_of.get(element.waypoint_id.lstrip("0"))
        if index is None:
            template = "# schedule element(s) names|name no single waypoint, and is|are not used"
            points.diagnostics.count(template, element.line)
            continue
        values = {key: SCHEDULED[key](text) for key, text in element.texts.items() if text}
        if values.get("speed") == 0:  # Devices write 0 for "not planned".
            del values["speed"]
        entries.setdefault(index, {}).update(values)
    return entries


def _warn_of_stale_times(manual: Entries, calculated: Entries) -> None:
    """Warn if a manual time or stay differs by over a minute from the calculated one."""
    stale = []
    for index, stated in manual.items():
        worked = calculated.get(index, {})
        if any(abs(stated[key] - worked[key]) > 60 for key in (stated.keys() & worked.keys()) - {"speed"}):
            stale.append(index)
    if stale:
        where = counted(f"waypoint {stale[0] + 1}", len(stale))
        warn(f"the manual and the calculated times disagree at {where}; the manual ones are used")


def put_schedule(points: RouteBuilder, manual: Entries, calculated: Entries) -> None:
    """Give the points a schedule's calculated values, and then its manual ones over them."""
    _warn_of_stale_times(manual, calculated)
    # Times that were calculated from another departure still tell how long the legs take.
    shift_s = 0.0
    if "etd" in manual.get(0, {}) and "etd" in calculated.get(0, {}):
        shift_s = manual[0]["etd"] - calculated[0]["etd"]

    for index, values in calculated.items():
        eta = values.get("eta", math.nan) + shift_s
        etd = values.get("etd", math.nan) + shift_s
        stay_s = values.get("stay", 0.0)
        if etd > eta:
            stay_s = round(etd - eta, 6)  # A datetime has whole microseconds.
        if math.isnan(eta):
            eta = etd - stay_s
        points.put(index, stay_s=stay_s, time_s=eta, worked_time=True)
        points.put(index, speed_kn=values.get("speed"), worked_speed="speed" in values)
    for index, values in manual.items():
        if "etd" in values:  # The wait for it is worked again.
            points.put(index, leave_s=values["etd"], stay_s=0.0)
        points.put(index, stay_s=values.get("stay"))
        if "eta" in values:
            points.put(index, time_s=values["eta"], worked_time=False)
        if "speed" in values:
            points.put(index, speed_kn=values["speed"], worked_speed=False)
