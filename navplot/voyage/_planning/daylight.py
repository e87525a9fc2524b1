"""Sunrise and sunset along a plan."""

from typing import TYPE_CHECKING, Any

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.instants import to_seconds
from navplot.voyage._planning.plan import PassagePlan
from navplot.voyage._route.geometry import measure, positions_on
from navplot.voyage._route.route import columns_of

if TYPE_CHECKING:
    from navplot.sky import Event


def daylight(plan: PassagePlan, *, most_days: float = 400) -> list[tuple["Event", float, float]]:
    """Each sunrise and sunset with the ship's (lat, lon) then, from half a day before she leaves to as long after."""
    if not (plan.departure and plan.arrival and all(plan.lights[end] for end in (0, -1))):
        return []
    from navplot import sky

    columns, legs = columns_of(plan.route), measure(plan.route, plan.earth)
    times = np.column_stack([columns.time_s, columns.time_s + columns.stay_s]).ravel()

    def place(time_s: Any) -> tuple[Floats, Floats]:
        reached = np.interp(time_s, times, np.arange(len(times)) // 2)
        leg = np.minimum(reached.astype(int), len(plan.route) - 2)
        return positions_on(plan.route, legs, leg, reached - leg, plan.earth)

    start_s = to_seconds(plan.departure) - 43200
    found = sky.sunrises_along(place, start_s, min(to_seconds(plan.arrival) + 43200, start_s + 86400 * most_days))
    places = place(np.array([to_seconds(event.time) for event in found])) if found else ((), ())
    return [(event, float(lat), float(lon)) for event, lat, lon in zip(found, *places, strict=True)]
