"""Sunrise and sunset along a plan."""

from typing import TYPE_CHECKING

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.instants import DAY_S, to_seconds
from navplot.voyage._planning.passage_plan import PassagePlan
from navplot.voyage._route.geometry import measure, positions_on
from navplot.voyage._route.route import columns_of

if TYPE_CHECKING:
    from navplot.sky import Event


def daylight(plan: PassagePlan, *, most_days: float = 400) -> list[tuple["Event", float, float]]:
    """Return each sunrise and sunset with the ship's latitude and longitude then, for at most so many days.

    They run from half a day before she leaves to as long after she arrives. A plan outside the almanac has none.
    """
    if not (plan.departure and plan.arrival and plan.lights[0] and plan.lights[-1]):
        return []
    from navplot import sky  # Late, since it loads ephem.

    columns = columns_of(plan.route)
    legs = measure(plan.route, plan.earth)
    # Each waypoint comes twice: as she arrives, and as she leaves.
    known_times_s = np.column_stack([columns.time_s, columns.time_s + columns.stay_s]).ravel()
    known_waypoints = np.repeat(np.arange(len(plan.route)), 2)

    def position_at(time_s: Floats) -> tuple[Floats, Floats]:
        legs_sailed = np.interp(time_s, known_times_s, known_waypoints)
        leg = np.minimum(legs_sailed.astype(int), len(plan.route) - 2)
        return positions_on(plan.route, legs, leg, legs_sailed - leg, plan.earth)

    start_s = to_seconds(plan.departure) - DAY_S / 2
    end_s = min(to_seconds(plan.arrival) + DAY_S / 2, start_s + DAY_S * most_days)
    events = sky.sunrises_along(position_at, start_s, end_s)
    if not events:
        return []
    lats, lons = position_at(np.array([to_seconds(event.time) for event in events]))
    return list(zip(events, lats.tolist(), lons.tolist(), strict=True))
