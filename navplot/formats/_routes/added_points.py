"""Extra points that keep a line where it was planned in a viewer that joins points another way.

They are marked in the file, and taken out again on reading unless someone has moved them.
Route files are WGS84 by definition.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from navplot import great_circle, rhumb
from navplot._core import geodesics
from navplot._core.angles import short_way
from navplot._core.arrays import Floats
from navplot._core.diagnostics import warn
from navplot.earth import get_earth
from navplot.errors import NoAnswerError
from navplot.voyage import Route, columns_of, measure, positions_on, with_columns, with_only

_WGS84 = get_earth("wgs84")
_MOST_HALVINGS = 12
# An added point that is farther than this from its leg has been moved on purpose.
_MOVED_NM = 0.1
# From lat, lon, end_lat, end_lon and a fraction, where the viewer draws that part of the line.
Viewer = Callable[[Floats, Floats, Floats, Floats, float], tuple[Floats, Floats]]
# A leg of no length is taken to have this, so that it can be divided by.
_SHORTEST_NM = 1e-9


class Drawn(NamedTuple):
    """The points of a line as it is written. `waypoint` is each one's index in the route, or −1 for an added one."""

    lat: Floats
    lon: Floats
    waypoint: Floats


def as_rhumb(lat: Floats, lon: Floats, end_lat: Floats, end_lon: Floats, share: float) -> tuple[Floats, Floats]:
    """Return where a viewer that joins points by rhumb lines draws that share of a leg."""
    leg = rhumb.between(lat, lon, end_lat, end_lon)
    point = rhumb.destination(lat, leg.start_lon, np.nan_to_num(leg.course), leg.distance_nm * share)
    return point.end_lat, point.end_lon


def as_great_circle(lat: Floats, lon: Floats, end_lat: Floats, end_lon: Floats, share: float) -> tuple[Floats, Floats]:
    """Return where a viewer that joins points by great circles draws that share of a leg."""
    course, _, distance_nm = geodesics.inverse(lat, lon, end_lat, end_lon, _WGS84)
    return geodesics.direct(lat, lon, course, distance_nm * share, _WGS84)[:2]


def as_plate(lat: Floats, lon: Floats, end_lat: Floats, end_lon: Floats, share: float) -> tuple[Floats, Floats]:
    """Return where a viewer that joins points straight, in latitude and longitude, draws that share of a leg."""
    return lat + share * (end_lat - lat), lon + share * short_way(lon, end_lon)


def _gap_nm(one: tuple[Floats, Floats], other: tuple[Floats, Floats]) -> Floats:
    return geodesics.inverse(*one, *other, _WGS84)[2]


def with_added(route: Route, viewer: Viewer, tolerance_nm: float, reason: str) -> Drawn:
    """Return a route's line, with its legs halved until the viewer draws them within the tolerance.

    `reason` begins the warning that points were added.
    """
    own = np.arange(len(route))
    columns = columns_of(route)
    # No degree is longer than 61 NM, so most tracks need no measuring.
    if not (61 * (abs(np.diff(route.lat)) + abs(np.diff(route.lon))) > 2 * tolerance_nm).any():
        return Drawn(route.lat, route.lon, own)
    legs = measure(route, _WGS84)
    # The pieces that are still to be tried: each one's leg, and its start and width as fractions of that leg.
    leg = np.flatnonzero((legs.distance_nm > 2 * tolerance_nm) & ~columns.gap[1:])
    start = np.zeros(leg.size)
    width = 1.0
    cuts = [(leg[:0], np.zeros(0))]
    for _ in range(_MOST_HALVINGS):
        on_leg = [positions_on(route, legs, leg, start + width * quarter / 4, _WGS84) for quarter in range(5)]
        # The quarters too: a line over the equator bends both ways, and its middle does not stray.
        gaps = [_gap_nm(on_leg[quarter], viewer(*on_leg[0], *on_leg[4], quarter / 4)) for quarter in (1, 2, 3)]
        strays = np.max(gaps, axis=0) > tolerance_nm
        if not strays.any():
            break
        leg = leg[strays]
        start = start[strays]
        width = width / 2
        cuts.append((leg, start + width))
        leg = np.tile(leg, 2)
        start = np.concatenate([start, start + width])
    leg, fraction = (np.concatenate(values) for values in zip(*cuts, strict=True))
    lat, lon = positions_on(route, legs, leg, fraction, _WGS84)
    if leg.size:
        warn(f"{reason}, so {leg.size} points were added to keep the line within {tolerance_nm:g} NM of the plan")
    order = np.argsort(np.concatenate([own, leg + fraction]), kind="stable")
    waypoint = np.append(own, np.full(leg.size, -1))
    return Drawn(np.append(route.lat, lat)[order], np.append(route.lon, lon)[order], waypoint[order])


def without_added(route: Route, added: set[int]) -> Route:
    """Return a route without the added points of each leg on which they all still lie.

    An end or a named point stays.
    """
    is_added = np.isin(np.arange(len(route)), list(added - {0, len(route) - 1} - columns_of(route).names.keys()))
    own = np.flatnonzero(~is_added)
    extra = np.flatnonzero(is_added)
    bare = with_only(route, own)
    try:
        legs = measure(bare, _WGS84)
        leg = np.searchsorted(own, extra) - 1
    except NoAnswerError:
        return route.with_sailing("rhumb")
    ends = (bare.lat[leg], bare.lon[leg], route.lat[extra], route.lon[extra])
    curved = columns_of(bare).great_circle[leg + 1]
    along = np.where(curved, great_circle.between(*ends).distance_nm, rhumb.between(*ends).distance_nm)
    fraction = np.minimum(along / np.maximum(legs.distance_nm[leg], _SHORTEST_NM), 1)
    moved = leg[~(_gap_nm(positions_on(bare, legs, leg, fraction, _WGS84), ends[2:]) <= _MOVED_NM)]
    if not moved.size:
        return bare
    # On an edited leg every point counts, and is joined as the device joined it.
    sailing = columns_of(route).great_circle.copy()
    sailing[own[moved + 1]] = False
    return with_only(with_columns(route, great_circle=sailing), np.union1d(own, extra[np.isin(leg, moved)]))
