"""The legs of a route as numbers and as lines."""

from typing import NamedTuple

import numpy as np

from navplot import great_circle, rhumb
from navplot._core import geodesics
from navplot._core.arrays import Floats
from navplot.earth import Earth
from navplot.voyage._route.route import Route, columns_of


class Legs(NamedTuple):
    """One element a leg, each by its own sailing."""

    course: Floats
    final_course: Floats
    distance_nm: Floats
    # Differs from the route's only where a rhumb line leaves a pole.
    start_lon: Floats


def measure(route: Route, earth: Earth) -> Legs:
    """The courses and the length of each leg."""
    ends = (route.lat[:-1], route.lon[:-1], route.lat[1:], route.lon[1:])
    lines = rhumb.between(*ends, earth=earth)
    legs = Legs(lines.course, lines.course.copy(), lines.distance_nm, lines.start_lon)
    curved = np.flatnonzero(columns_of(route).great_circle[1:])
    if curved.size:
        circles = great_circle.between(*(end[curved] for end in ends), earth=earth)
        for index in curved[np.isnan(circles.initial_course)]:
            great_circle.single_circle(*(end[index] for end in ends), earth=earth)  # type: ignore[misc]
        legs.course[curved], legs.final_course[curved] = circles.initial_course, circles.final_course
        legs.distance_nm[curved], legs.start_lon[curved] = circles.distance_nm, circles.start_lon
    return legs


def positions_on(route: Route, legs: Legs, leg: Floats, fraction: Floats, earth: Earth) -> tuple[Floats, Floats]:
    """(lat, lon) at fractions of the length of the legs with these indices."""
    course, along = np.nan_to_num(legs.course[leg]), legs.distance_nm[leg] * fraction
    start = (route.lat[leg], legs.start_lon[leg], course, along)
    points = rhumb.destination(*start, earth=earth)
    lat, lon = points.end_lat, points.end_lon
    curved = columns_of(route).great_circle[leg + 1]
    if curved.any():
        lat[curved], lon[curved], _ = geodesics.direct(*(value[curved] for value in start), earth=earth)  # type: ignore[misc]
    return lat, lon


def divide(pieces: Floats) -> tuple[Floats, Floats]:
    """For legs cut into so many pieces each: the leg and the fraction at which every piece starts."""
    pieces = np.maximum(np.ceil(pieces), 1).astype(int)
    leg = np.repeat(np.arange(pieces.size), pieces)
    return leg, (np.arange(leg.size) - (np.cumsum(pieces) - pieces)[leg]) / pieces[leg]


def beside(
    route: Route, legs: Legs, leg: Floats, fraction: Floats, starboard_nm: Floats, earth: Earth
) -> tuple[Floats, Floats]:
    """(lat, lon) so far to starboard of the `positions_on` the legs."""
    here, ahead, astern = (
        positions_on(route, legs, leg, np.clip(fraction + step, 0, 1), earth) for step in (0, 1e-4, -1e-4)
    )
    course = np.nan_to_num(rhumb.between(*astern, *ahead, earth=earth).course)
    found = rhumb.destination(*here, course + np.copysign(90, starboard_nm), abs(starboard_nm), earth=earth)
    return np.where(found.solved, found.end_lat, here[0]), np.where(found.solved, found.end_lon, here[1])
