"""How long legs take at their speeds; and which of a route's times must be worked again when its legs change."""

from contextlib import suppress

import numpy as np

from navplot._core.arrays import Bools, Floats
from navplot._core.instants import HOUR_S
from navplot.earth import Earth
from navplot.errors import NoAnswerError
from navplot.voyage._route.columns import Columns
from navplot.voyage._route.legs import legs_of

# Two times, each rounded to the second, are this close to the true interval.
ROUNDING_S = 1.01


def steaming_s(distance_nm: Floats, speed_kn: Floats) -> Floats:
    """Return how long each leg takes, or NaN. Where any leg has a speed, a leg of no length needs none."""
    takes_no_time = (distance_nm == 0) & ~np.isnan(speed_kn).all()
    with np.errstate(over="ignore"):
        return np.where(takes_no_time, 0, distance_nm * HOUR_S / speed_kn)


def _calculated_times(columns: Columns, earth: Earth) -> Bools:
    """Return which of the waypoints' times were calculated and not stated."""
    file_says_which = (columns.worked_time | columns.worked_speed).any()
    has_times_and_speeds = not np.isnan(columns.time_s[1:]).all() and columns.has("speed_kn")
    if has_times_and_speeds and not file_says_which:
        # Most formats do not say, but calculated times follow from the speeds to the second.
        with suppress(NoAnswerError):
            by_speed_s = steaming_s(legs_of(columns, earth).distance_nm, columns.speed_kn[1:])
            by_time_s = np.diff(columns.time_s) - columns.stay_s[:-1]
            return np.append(False, abs(by_time_s - by_speed_s) <= ROUNDING_S)
    return columns.worked_time


def without_calculated_values(columns: Columns, earth: Earth) -> Columns:
    """Return the columns without those calculated times and speeds that can be worked again from the rest."""
    is_calculated = _calculated_times(columns, earth)
    if not is_calculated.any() and not columns.worked_speed.any():
        return columns
    has_speed = ~np.isnan(columns.speed_kn)
    is_stated = ~np.isnan(columns.time_s) & ~is_calculated
    follows_a_stated_time = np.append(False, np.cumsum(is_stated)[:-1] > 0)
    reaches_a_stated_time = np.cumsum(is_stated[::-1])[::-1] > 0
    between_stated_times = follows_a_stated_time & reaches_a_stated_time

    can_be_reworked = is_calculated & (has_speed | between_stated_times)
    # The departure can be reworked only backward, from the first stated time.
    can_be_reworked[0] = is_calculated[0] and is_stated.any() and has_speed[1 : is_stated.argmax() + 1].all()
    return columns.changed(
        time_s=np.where(can_be_reworked, np.nan, columns.time_s),
        speed_kn=np.where(columns.worked_speed & between_stated_times, np.nan, columns.speed_kn),
    )


def with_great_circles(columns: Columns, great_circle: Bools, earth: Earth) -> Columns:
    """Return the columns with the marked legs as great circles and the others as rhumb lines."""
    great_circle = np.broadcast_to(great_circle, columns.lat.shape)
    if (columns.great_circle == great_circle)[1:].all():
        return columns
    return without_calculated_values(columns, earth).changed(great_circle=great_circle)
