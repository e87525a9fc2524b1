"""A route's cross-track corridor and its turns, where the scale lets them be seen."""

import math
from collections.abc import Iterable

import numpy as np
import shapely

from navplot._core.arrays import Floats
from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.tracing import Extent
from navplot.chart._scene.view import View, joined, rings_of
from navplot.earth import Earth
from navplot.voyage import Route, beside, columns_of, divide, measure, turn_arcs

_MOST_LEGS = 5000
# In points: the least that can be seen of a corridor's width, a turn's radius, and its chord.
_NARROWEST_CORRIDOR = 3
_SMALLEST_RADIUS = 2
_SHORTEST_TURN = 7
_HALF_TICK = 3.5
# A corridor's side is drawn in pieces of about so many points, but in no more than so many for a leg.
_PIECE = 20
_MOST_PIECES = 50
_DASHES = (0, (4, 2))
# Beyond this latitude a few miles are so much longitude that the frame is not widened for them.
_HIGHEST_LAT = 85


def with_corridors(extent: Extent, routes: Iterable[Route]) -> Extent:
    """Return an extent widened so that the frame does not cut off the routes' cross-track limits."""
    south, west, north, east = extent
    widest_nm = 0.0
    for route in routes:
        columns = columns_of(route)
        for limits in (columns.xtd_port_nm, columns.xtd_starboard_nm):
            widest_nm = float(np.nanmax(limits, initial=widest_nm))
    # Limits wider than the route is long would leave it a speck.
    margin = min(widest_nm / 60, max(north - south, east - west))
    highest = max(-south, north) + margin
    if not margin or highest > _HIGHEST_LAT:
        return extent
    across = min(margin / math.cos(math.radians(highest)), max(360 - (east - west), 0) / 2)
    return south - margin, west - across, north + margin, east + across


def _centred(view: View, positions: Floats) -> Floats:
    lat, lon = np.transpose(positions)
    return view.centred(lat, np.unwrap(lon, period=360))


def draw_corridor(labels: Labels, route: Route, earth: Earth, nm_per_point: float, colour: str) -> None:
    """Draw the outline of the water within a route's cross-track limits."""
    view = labels.canvas.view
    columns = columns_of(route)
    port_nm = np.nan_to_num(columns.xtd_port_nm[1:])
    starboard_nm = np.nan_to_num(columns.xtd_starboard_nm[1:])
    shows = port_nm + starboard_nm > _NARROWEST_CORRIDOR * nm_per_point
    if not shows.any() or len(route) > _MOST_LEGS:
        return
    legs = measure(route, earth)
    leg, fraction = divide(np.clip(legs.distance_nm / nm_per_point / _PIECE, 1, _MOST_PIECES))
    # Each leg's end is sampled too.
    leg = np.append(leg, np.arange(len(shows)))
    fraction = np.append(fraction, np.ones(len(shows)))
    port = np.column_stack(beside(route, legs, leg, fraction, -port_nm[leg], earth))
    starboard = np.column_stack(beside(route, legs, leg, fraction, starboard_nm[leg], earth))

    strips = []
    for index in np.flatnonzero(shows & (legs.distance_nm > 0)):
        this = leg == index
        outline = _centred(view, np.vstack([port[this], starboard[this][::-1]]))
        strips.append(shapely.make_valid(shapely.Polygon(outline)))
        if index and shows[index - 1]:
            last = leg == index - 1
            wedge_of_the_turn = [port[last][-1], port[this][0], starboard[last][-1], starboard[this][0]]
            strips.append(shapely.MultiPoint(_centred(view, wedge_of_the_turn)).convex_hull)
    # The slight swelling closes any crack between strips.
    whole = shapely.union_all(strips).buffer(1e-7)
    line = joined([view.track(ring) for ring, _ in rings_of(whole)])
    labels.canvas.line(line, "corridor", colour, width=0.5, z=palette.Z_CORRIDOR, dashes=_DASHES)


def draw_turns(labels: Labels, route: Route, earth: Earth, nm_per_point: float, colour: str) -> None:
    """Draw each turn's arc, with a tick across the leg at its wheel-over point."""
    canvas = labels.canvas
    largest_radius_nm = np.nanmax(columns_of(route).turn_radius_nm, initial=0)
    if largest_radius_nm < _SMALLEST_RADIUS * nm_per_point or len(route) > _MOST_LEGS:
        return
    lines = []
    for lat, lon in turn_arcs(route, measure(route, earth), earth):
        arc = canvas.view.points(canvas.view.centred(lat, np.unwrap(lon, period=360)))
        if np.isfinite(arc).all() and np.hypot(*(arc[-1] - arc[0])) > _SHORTEST_TURN * canvas.point:
            ahead = arc[1] - arc[0]
            across = ahead[::-1] * [1, -1] / np.hypot(*ahead) * _HALF_TICK * canvas.point
            lines += [arc, np.array([arc[0] - across, arc[0] + across])]
    if lines:
        canvas.line(joined(lines), "turns", colour, width=0.8, z=palette.Z_LINES)
        labels.avoid_line(joined(lines))
