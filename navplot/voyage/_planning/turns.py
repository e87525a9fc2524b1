"""Turns of a given radius."""

import numpy as np

from navplot import rhumb
from navplot._core.angles import short_way
from navplot._core.arrays import Floats
from navplot._core.messages import counted, quote, warn
from navplot.earth import Earth
from navplot.voyage._route.geometry import Legs
from navplot.voyage._route.route import Route, columns_of, label_of


def _alterations(legs: Legs) -> Floats:
    """At each waypoint, to starboard."""
    return np.concatenate([[np.nan], short_way(legs.final_course[:-1], legs.course[1:]), [np.nan]])


def wheel_over_nm(route: Route, legs: Legs) -> Floats:
    """Where a circle of the waypoint's radius touches the legs. It allows nothing for the ship's advance."""
    return columns_of(route).turn_radius_nm * np.tan(np.radians(abs(_alterations(legs)) / 2))


def warn_of_tight_turns(route: Route, legs: Legs) -> None:
    if columns_of(route).has("turn_radius_nm"):
        needed = np.nan_to_num(wheel_over_nm(route, legs))
        if (tight := needed[:-1] + needed[1:] > legs.distance_nm * 1.01 + 0.005).any():
            leg = int(tight.argmax())
            ends = " and ".join(quote(label_of(route, at)) for at in (leg, leg + 1) if needed[at])
            warn(
                f"the turns do not fit {counted(f'leg {leg + 1}', tight.sum())}: at {ends} they take "
                f"{min(needed[leg] + needed[leg + 1], 9999):.2f} NM of its {legs.distance_nm[leg]:.2f}; give a "
                "smaller radius"
            )


def turn_arcs(route: Route, legs: Legs, earth: Earth) -> list[tuple[Floats, Floats]]:
    """(lat, lon) along each turn that fits its legs, from its wheel-over point on."""
    arcs, reach, turn = [], wheel_over_nm(route, legs), _alterations(legs)
    for at in np.flatnonzero(reach > 0).tolist():
        if reach[at] <= min(legs.distance_nm[at - 1], legs.distance_nm[at]):
            course, turned = legs.final_course[at - 1], np.linspace(0, turn[at], 17)
            start = rhumb.destination(route.lat[at], route.lon[at], course + 180, reach[at], earth=earth)
            chords = 2 * columns_of(route).turn_radius_nm[at] * np.sin(np.radians(abs(turned) / 2))
            arc = rhumb.destination(start.end_lat, start.end_lon, course + turned / 2, chords, earth=earth)
            arcs.append((arc.end_lat, arc.end_lon))
    return arcs
