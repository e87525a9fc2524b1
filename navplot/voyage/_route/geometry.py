"""Positions along and beside the legs of a route."""

import numpy as np

from navplot import rhumb
from navplot._core import geodesics
from navplot._core.arrays import Floats, Ints
from navplot.earth import Earth
from navplot.voyage._route.legs import Legs, legs_of
from navplot.voyage._route.route import Route, columns_of

# The course at a point of a leg is taken between this fraction of the leg astern and as much ahead.
_SHORT_STEP = 1e-4


def measure(route: Route, earth: Earth) -> Legs:
    """Return the courses and the length of each leg of a route."""
    return legs_of(columns_of(route), earth)


def positions_on(route: Route, legs: Legs, leg: Ints, fraction: Floats, earth: Earth) -> tuple[Floats, Floats]:
    """Return (lat, lon) at fractions of the length of the legs with these indices."""
    start_lat = route.lat[leg]
    start_lon = legs.start_lon[leg]
    course = np.nan_to_num(legs.course[leg])
    along_nm = legs.distance_nm[leg] * fraction
    points = rhumb.destination(start_lat, start_lon, course, along_nm, earth=earth)
    lat = points.end_lat
    lon = points.end_lon
    curved = columns_of(route).great_circle[leg + 1]
    if curved.any():
        lat[curved], lon[curved], _ = geodesics.direct(
            start_lat[curved], start_lon[curved], course[curved], along_nm[curved], earth
        )
    return lat, lon


def divide(pieces: Floats) -> tuple[Ints, Floats]:
    """Return the leg and the fraction at which every piece starts, for legs cut into so many pieces each.

    The numbers are rounded up, and each leg has at least one piece.
    """
    pieces = np.maximum(np.ceil(pieces), 1).astype(int)
    leg = np.repeat(np.arange(pieces.size), pieces)
    first_piece = np.cumsum(pieces) - pieces
    return leg, (np.arange(leg.size) - first_piece[leg]) / pieces[leg]


def beside(
    route: Route, legs: Legs, leg: Ints, fraction: Floats, starboard_nm: Floats, earth: Earth
) -> tuple[Floats, Floats]:
    """Return (lat, lon) so far to starboard of the `positions_on` the legs. Past a pole it stays on the leg."""
    lat, lon = positions_on(route, legs, leg, np.clip(fraction, 0, 1), earth)
    ahead = positions_on(route, legs, leg, np.clip(fraction + _SHORT_STEP, 0, 1), earth)
    astern = positions_on(route, legs, leg, np.clip(fraction - _SHORT_STEP, 0, 1), earth)
    course = np.nan_to_num(rhumb.between(*astern, *ahead, earth=earth).course)
    abeam = rhumb.destination(lat, lon, course + np.copysign(90, starboard_nm), abs(starboard_nm), earth=earth)
    return np.where(abeam.solved, abeam.end_lat, lat), np.where(abeam.solved, abeam.end_lon, lon)
