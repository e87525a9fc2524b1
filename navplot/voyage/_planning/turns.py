"""Turns of a given radius: where each begins, and whether it fits its legs."""

import numpy as np

from navplot import rhumb
from navplot._core.angles import short_way
from navplot._core.arrays import Floats
from navplot._core.diagnostics import warn
from navplot._core.messages import counted, quote
from navplot.earth import Earth
from navplot.voyage._route.legs import Legs
from navplot.voyage._route.route import Route, columns_of, label_of

# A turn right round begins endlessly far off, which would not fit a column.
LONGEST_TURN_SHOWN_NM = 9999
# Turns that were planned to fill a leg exactly may overrun it by rounding: a hundredth of it, or half a printed digit.
_OVERRUN_FACTOR = 1.01
_OVERRUN_NM = 0.005
_POINTS_ON_AN_ARC = 17
_BACK_OUT_DEGREES = 90


def _alterations(legs: Legs) -> Floats:
    """Return the change of course at each waypoint, positive to starboard, and NaN at the ends."""
    return np.concatenate([[np.nan], short_way(legs.final_course[:-1], legs.course[1:]), [np.nan]])


def wheel_over_nm(route: Route, legs: Legs) -> Floats:
    """Return how far from each waypoint a circle of its radius touches the legs. It allows nothing for advance.

    There is none where the ship stops, or where she calls at a port and goes back out.
    """
    columns = columns_of(route)
    alterations = abs(_alterations(legs))
    is_stopped = (columns.stay_s > 0) | (columns.is_call & (alterations > _BACK_OUT_DEGREES))
    return np.where(is_stopped, np.nan, columns.turn_radius_nm * np.tan(np.radians(alterations / 2)))


def warn_of_tight_turns(route: Route, legs: Legs) -> None:
    """Warn if the turns at the two ends of a leg need more than its length."""
    if not columns_of(route).has("turn_radius_nm"):
        return
    at_waypoint_nm = np.nan_to_num(wheel_over_nm(route, legs))
    needed_nm = at_waypoint_nm[:-1] + at_waypoint_nm[1:]
    is_tight = needed_nm > legs.distance_nm * _OVERRUN_FACTOR + _OVERRUN_NM
    if not is_tight.any():
        return
    leg = int(is_tight.argmax())
    ends = " and ".join(quote(label_of(route, end)) for end in (leg, leg + 1) if at_waypoint_nm[end])
    warn(
        f"the turns do not fit {counted(f'leg {leg + 1}', is_tight.sum())}: at {ends} they take "
        f"{min(needed_nm[leg], LONGEST_TURN_SHOWN_NM):.2f} NM of its {legs.distance_nm[leg]:.2f}; give a smaller radius"
    )


def turn_arcs(route: Route, legs: Legs, earth: Earth) -> list[tuple[Floats, Floats]]:
    """Return (lat, lon) along each turn that fits its legs, from its wheel-over point on."""
    return list(arcs_by_waypoint(route, legs, earth).values())


def arcs_by_waypoint(route: Route, legs: Legs, earth: Earth) -> dict[int, tuple[Floats, Floats]]:
    """Return the `turn_arcs`, each by the index of its waypoint."""
    before_nm = wheel_over_nm(route, legs)
    alterations = _alterations(legs)
    arcs = {}
    for index in np.flatnonzero(before_nm > 0).tolist():
        if before_nm[index] > min(legs.distance_nm[index - 1], legs.distance_nm[index]):
            continue
        course = legs.final_course[index - 1]
        start = rhumb.destination(route.lat[index], route.lon[index], course + 180, before_nm[index], earth=earth)
        # The chord to a point of the arc makes half the angle that the ship has turned by then.
        turned = np.linspace(0, alterations[index], _POINTS_ON_AN_ARC)
        chords_nm = 2 * columns_of(route).turn_radius_nm[index] * np.sin(np.radians(abs(turned) / 2))
        arc = rhumb.destination(start.end_lat, start.end_lon, course + turned / 2, chords_nm, earth=earth)
        arcs[index] = (arc.end_lat, arc.end_lon)
    return arcs
