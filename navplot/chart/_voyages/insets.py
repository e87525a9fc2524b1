"""Insets: a closer look at each end of a route whose waypoints crowd there."""

import copy
from typing import NamedTuple

import numpy as np
import shapely

from navplot._core.arrays import Bools, Floats, Ints
from navplot.chart._layers import coastline, dangers
from navplot.chart._layers.names import draw_names
from navplot.chart._layers.scale_bar import draw_scale_bar
from navplot.chart._official import colours
from navplot.chart._official.layer import ChartsLayer, Sea
from navplot.chart._scene import palette, tracing
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.view import View
from navplot.chart._voyages.layer import TRACING_STEP
from navplot.chart._voyages.route import RouteLayer
from navplot.projections import Area, Projection, frame_of
from navplot.voyage import columns_of

# Waypoints are crowded if so many lie within so many points of an end.
_CROWD = 4
_CROWDED = 22
# They would crowd the inset too, if the first few took less than this share of it.
_LEAST_SHARE = 0.13
# An inset's greatest width, in points and as a share of the map's; its height over its width; and its margin.
_WIDEST = 175
_WIDEST_SHARE = 1 / 3.5
_SHAPE = 0.8
_MARGIN = 0.17
# What counts against a place for an inset, in points of distance from what it shows: each cell of coast that it
# hides, and each cell between it and the frame, against which it cuts up the sea less.
_COST_OF_HIDDEN_COAST = 0.4
_COST_OF_DRIFT = 1.2
# Its leader stops so many points short of the place.
_LEADER_GAP = 5
_LEADER_DASHES = (0, (3, 2))


class _Crowd(NamedTuple):
    """The `area` of an inset, the `place` of the route's end on the map, and the indices of the `waypoints` in it."""

    area: Area
    place: Floats
    waypoints: Ints


def _crowds(layer: RouteLayer, point: float) -> list[_Crowd]:
    """Return the crowd at each end of a route that has one. A round trip has only one."""
    route = layer.route
    crowds: list[_Crowd] = []
    forward = np.arange(len(route))
    for from_the_end in (forward, forward[::-1]):
        end = layer.places[from_the_end[0]]
        distances = np.hypot(*(layer.places[from_the_end] - end).T)
        count = (distances < _CROWDED * point).argmin()
        while count > _CROWD and distances[_CROWD - 1] < _LEAST_SHARE * distances[:count].max():
            count -= 1
        if count < _CROWD or any(np.hypot(*(crowd.place - end)) < _CROWDED * point for crowd in crowds):
            continue
        waypoints = from_the_end[:count]
        lat = route.lat[waypoints]
        lon = np.unwrap(route.lon[waypoints], period=360)
        extent = (lat.min(), lon.min(), lat.max(), lon.max())
        crowds.append(_Crowd(tracing.mercator_area(extent, layer.earth, (_SHAPE, _SHAPE), _MARGIN), end, waypoints))
    return crowds


def _counts_in_boxes(cells: Bools, across: int, up: int) -> Ints:
    """Return how many cells are marked in a box of that size, for every place of its lower left corner."""
    sums = np.pad(cells.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
    return sums[across:, up:] - sums[:-across, up:] - sums[across:, :-up] + sums[:-across, :-up]


def _free_corner(labels: Labels, size: Floats, near: Floats) -> Floats | None:
    """Return the lower left corner of the best free place for an inset of that size, or None if there is none."""
    # It keeps about five cells clear all round.
    across, up = np.ceil(size / labels.cell).astype(int) + 10
    if across >= labels.taken.shape[0] or up >= labels.taken.shape[1]:
        return None
    hidden = _counts_in_boxes(labels.coast, across, up)
    cells = np.indices(hidden.shape)
    corners = labels.corner + (cells.transpose(1, 2, 0) + 4) * labels.cell
    away = np.hypot(*(corners + size / 2 - near).transpose(2, 0, 1)) / labels.canvas.point
    adrift = np.minimum(cells, np.array(hidden.shape)[:, None, None] - 1 - cells).sum(axis=0)
    cost = away + _COST_OF_HIDDEN_COAST * hidden + _COST_OF_DRIFT * adrift
    cost[_counts_in_boxes(labels.taken, across, up) > 0] = np.inf
    cost[away < 0.8 * size[0] / labels.canvas.point] = np.inf  # It would all but touch what it shows.
    if np.isinf(cost.min()):
        return None
    return corners.reshape(-1, 2)[cost.argmin()]


def _draw_leader(labels: Labels, place: Floats, corner: Floats, size: Floats) -> None:
    """Join an inset to the place that it shows, stopping a little short of that."""
    nearest = np.clip(place, corner, corner + size)
    start = place + (nearest - place) * _LEADER_GAP * labels.canvas.point / np.hypot(*(nearest - place))
    leader = np.array([start, nearest])
    labels.canvas.line(leader, "inset-leader", palette.FAINT_INK, width=0.5, z=palette.Z_LINES, dashes=_LEADER_DASHES)
    labels.avoid_line(leader)


def _draw(
    outer: Labels, crowd: _Crowd, layer: RouteLayer, projection: Projection, sea: Sea, names: bool, coast: bool
) -> None:
    """Draw one inset, if there is room: the same projection, enlarged and moved to a free place."""
    view = outer.canvas.view
    point = outer.canvas.point
    frame = frame_of(projection)
    area = crowd.area
    west = view.centred(np.zeros(1), np.array([area.west]))[0, 0]
    region = shapely.box(west, area.south, west + area.width, area.north)
    low, high = view.project(np.reshape(region.bounds, (2, 2)))
    left, _, right, _ = view.bounds
    zoom = min(_WIDEST * point, (right - left) * _WIDEST_SHARE) / (high - low)[0]
    size = (high - low) * zoom
    corner = _free_corner(outer, size, crowd.place)
    if corner is None:
        return

    def placed(lat: Floats, dlon: Floats) -> tuple[Floats, Floats]:
        x, y = frame.placed(lat, dlon)
        return corner[0] + (x - low[0]) * zoom, corner[1] + (y - low[1]) * zoom

    inner_view = View(placed, frame.centre_lon, region, straight=True)
    canvas = Canvas(outer.canvas.axes, inner_view, point, outer.canvas.zoom, "inset-")
    nm_per_point = (area.north - area.south) * 60 / (size[1] / point)
    charts = ChartsLayer(canvas, nm_per_point, sea) if sea.waters.charts else None
    charted = charts.shown.charted if charts else shapely.Polygon()
    shore = None
    if coast:
        shore = coastline.draw_coast(canvas, nm_per_point, palette.WATER if charted.is_empty else colours.NO_CHART)
        dangers.draw_dangers(canvas, nm_per_point, sea.waters)
    else:
        canvas.fill(canvas.outline(), "paper", "white", palette.Z_WATER)
    if charts:
        shore = charts.draw_ground(shore)
    labels = coastline.labels_over(canvas, shore)
    # A copy, since a layer remembers where it drew its waypoints.
    enlarged = copy.copy(layer)
    enlarged.lines(labels, projection.earth, TRACING_STEP * nm_per_point)
    if charts:
        charts.draw_symbols(labels)
    draw_scale_bar(labels, projection, zoom, longest=55)
    enlarged.labels(labels)
    if charts:
        charts.draw_lettering(labels, names=names)
    if names and coast:
        draw_names(labels, nm_per_point, columns_of(layer.route).names.values(), charted)
    canvas.edge(0, "frame", width=1.0)

    layer.in_insets = layer.in_insets | set(crowd.waypoints.tolist())
    _draw_leader(outer, crowd.place, corner, size)
    outer.avoid_box(corner - 2 * point, corner + size + 2 * point)


def draw_insets(
    labels: Labels, layer: RouteLayer, projection: Projection, sea: Sea, *, names: bool, coast: bool
) -> None:
    """Draw an inset for each crowded end of a planned route, with the `coast` and places' `names` if asked."""
    if layer.route.is_track:
        return
    for crowd in _crowds(layer, labels.canvas.point):
        _draw(labels, crowd, layer, projection, sea, names, coast)
