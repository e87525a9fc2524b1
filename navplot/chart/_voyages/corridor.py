"""A route's cross-track corridor and its turns, where the scale lets them be seen."""

import math
from collections.abc import Iterable

import numpy as np
import shapely

from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.view import joined
from navplot.earth import Earth
from navplot.voyage import Route, beside, columns_of, divide, measure, turn_arcs

_MOST_LEGS = 5000
Extent = tuple[float, float, float, float]


def with_corridors(extent: Extent, routes: Iterable[Route]) -> Extent:
    """(south, west, north, east), widened so that the frame does not cut the cross-track limits off."""
    south, west, north, east = extent
    sides = (side for route in routes for side in (columns_of(route).xtd_port_nm, columns_of(route).xtd_starboard_nm))
    # Limits wider than the route is long would leave it a speck.
    margin = min(
        max((float(np.nanmax(side, initial=0)) for side in sides), default=0) / 60, max(north - south, east - west)
    )
    if not margin or (highest := max(-south, north) + margin) > 85:
        return extent
    across = min(margin / math.cos(math.radians(highest)), max(360 - (east - west), 0) / 2)
    return south - margin, west - across, north + margin, east + across


def draw_corridor(labels: Labels, route: Route, earth: Earth, nm_per_point: float, colour: str) -> None:
    canvas, view, columns = labels.canvas, labels.canvas.view, columns_of(route)
    port, starboard = np.nan_to_num(columns.xtd_port_nm[1:]), np.nan_to_num(columns.xtd_starboard_nm[1:])
    if not (wide := port + starboard > 3 * nm_per_point).any() or len(route) > _MOST_LEGS:
        return
    legs = measure(route, earth)
    leg, fraction = divide(np.clip(legs.distance_nm / nm_per_point / 20, 1, 50))
    leg, fraction = np.append(leg, np.arange(len(wide))), np.append(fraction, np.ones(len(wide)))
    sides = [np.column_stack(beside(route, legs, leg, fraction, nm[leg], earth)) for nm in (-port, starboard)]
    strips = []
    for at in np.flatnonzero(wide & (legs.distance_nm > 0)):
        lat, lon = np.vstack([sides[0][leg == at], sides[1][leg == at][::-1]]).T
        strips.append(shapely.make_valid(shapely.Polygon(view.centred(lat, np.unwrap(lon, period=360)))))
        if at and wide[at - 1]:  # The wedge on the outside of the turn.
            ends = [side[leg == own][end] for side in sides for own, end in ((at - 1, -1), (at, 0))]
            lat, lon = np.transpose(ends)
            strips.append(shapely.MultiPoint(view.centred(lat, np.unwrap(lon, period=360))).convex_hull)
    whole = shapely.union_all(strips).buffer(1e-7)
    rings = [shapely.get_coordinates(ring) for part in shapely.get_parts(whole) for ring in shapely.get_rings(part)]
    line = joined([view.track(ring) for ring in rings])
    canvas.line(line, "corridor", colour, 0.5, palette.Z_LINES - 0.2, (0, (4, 2)))


def draw_turns(labels: Labels, route: Route, earth: Earth, nm_per_point: float, colour: str) -> None:
    """Each arc, with a tick across the leg at its wheel-over point."""
    canvas, view, lines = labels.canvas, labels.canvas.view, []
    if np.nanmax(columns_of(route).turn_radius_nm, initial=0) < 2 * nm_per_point or len(route) > _MOST_LEGS:
        return
    for lat, lon in turn_arcs(route, measure(route, earth), earth):
        arc = view.points(view.centred(lat, np.unwrap(lon, period=360)))
        if np.isfinite(arc).all() and np.hypot(*(arc[-1] - arc[0])) > 7 * canvas.point:
            across = (arc[1] - arc[0])[::-1] * [1, -1] / np.hypot(*(arc[1] - arc[0])) * 3.5 * canvas.point
            lines += [arc, np.array([arc[0] - across, arc[0] + across])]
    if lines:
        canvas.line(joined(lines), "turns", colour, 0.8, palette.Z_LINES)
        labels.avoid_line(joined(lines))
