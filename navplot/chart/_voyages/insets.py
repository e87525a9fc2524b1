"""Insets: a closer look at each end of a route whose waypoints crowd there."""

import copy
from typing import NamedTuple

import numpy as np
import shapely

from navplot._core.arrays import Floats
from navplot.chart._layers import coastline
from navplot.chart._layers.names import draw_names
from navplot.chart._layers.scale_bar import draw_scale_bar
from navplot.chart._scene import palette, tracing
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.view import View
from navplot.chart._voyages.route import RouteLayer
from navplot.projections import Area, Projection, frame_of
from navplot.voyage import columns_of

# Waypoints are crowded if so many lie within so many points of an end.
_CROWD, _CROWDED = 4, 22
_WIDEST, _SHAPE = 175, 0.8


class _Crowd(NamedTuple):
    area: Area
    place: Floats
    waypoints: Floats


def _crowds(layer: RouteLayer, point: float) -> list[_Crowd]:
    route, places, found = layer.route, layer.places, list[_Crowd]()
    for order in (np.arange(len(route)), np.arange(len(route))[::-1]):
        near = np.hypot(*(places[order] - places[order[0]]).T) < _CROWDED * point
        own = order[: near.argmin()]
        apart = np.hypot(*(places[own] - places[order[0]]).T)
        while (
            len(own) > _CROWD and apart[_CROWD - 1] < 0.13 * apart[: len(own)].max()
        ):  # They would crowd the inset too.
            own = own[:-1]
        if len(own) >= _CROWD and not any(
            np.hypot(*(crowd.place - places[order[0]])) < _CROWDED * point for crowd in found
        ):
            lon = np.unwrap(route.lon[own], period=360)
            extent = route.lat[own].min(), lon.min(), route.lat[own].max(), lon.max()
            area = tracing.mercator_area(extent, layer.earth, (_SHAPE, _SHAPE), 0.17)
            found.append(_Crowd(area, places[order[0]], own))
    return found


def _room(labels: Labels, size: Floats, near: Floats) -> Floats | None:
    """The lower left corner of a free place: one that hides little shore, and is not far from what it shows."""
    across, up = np.ceil(size / labels.cell).astype(int) + 10

    def totals(cells: Floats) -> Floats:
        sums = np.pad(cells.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
        return sums[across:, up:] - sums[:-across, up:] - sums[across:, :-up] + sums[:-across, :-up]

    if across >= labels.taken.shape[0] or up >= labels.taken.shape[1]:
        return None
    hidden, blocked = totals(labels.coast), totals(labels.taken)
    corners = labels.corner + (np.indices(hidden.shape).transpose(1, 2, 0) + 4) * labels.cell
    away = np.hypot(*(corners + size / 2 - near).transpose(2, 0, 1)) / labels.canvas.point
    # Against the frame it looks more at home, and cuts the sea up less.
    steps = np.indices(hidden.shape)
    adrift = np.minimum(steps, np.array(hidden.shape)[:, None, None] - 1 - steps).sum(axis=0)
    cost = np.where(
        (blocked > 0) | (away < 0.8 * size[0] / labels.canvas.point), np.inf, away + 0.4 * hidden + 1.2 * adrift
    )
    return corners.reshape(-1, 2)[cost.argmin()] if np.isfinite(cost.min()) else None


def _draw(outer: Labels, crowd: _Crowd, layer: RouteLayer, projection: Projection, names: bool, coast: bool) -> None:
    canvas, point, frame, area = outer.canvas, outer.canvas.point, frame_of(projection), crowd.area
    west = outer.canvas.view.centred(np.zeros(1), np.array([area.west]))[0, 0]
    region = shapely.box(west, area.south, west + area.width, area.north)
    low, high = canvas.view.project(np.reshape(region.bounds, (2, 2)))
    width = min(_WIDEST * point, (canvas.view.bounds[2] - canvas.view.bounds[0]) / 3.5)
    if (corner := _room(outer, (size := (high - low) * (zoom := width / (high - low)[0])), crowd.place)) is None:
        return

    def placed(lat: Floats, dlon: Floats) -> Floats:
        return tuple(corner[axis] + (values - low[axis]) * zoom for axis, values in enumerate(frame.placed(lat, dlon)))

    inner = Canvas(canvas.axes, View(placed, frame.centre_lon, region, straight=True), point, canvas.zoom, "inset-")
    nm_per_point = (area.north - area.south) * 60 / (size[1] / point)
    labels = coastline.labels_over(inner, coastline.draw_coast(inner, nm_per_point) if coast else None)
    if not coast:
        inner.fill(inner.outline(), "paper", "white", palette.Z_WATER)
    again = copy.copy(layer)
    again.lines(labels, projection.earth, 2.5 * nm_per_point)
    draw_scale_bar(labels, projection, zoom, 55)
    again.labels(labels)
    if names and coast:
        draw_names(labels, nm_per_point, columns_of(layer.route).names.values())
    layer.in_insets = layer.in_insets | set(crowd.waypoints.tolist())
    inner.edge(0, "frame", 1.0)
    nearest = np.clip(crowd.place, corner, corner + size)
    leader = np.array([crowd.place + (nearest - crowd.place) * 5 * point / np.hypot(*(nearest - crowd.place)), nearest])
    canvas.line(leader, "inset-leader", palette.FAINT_INK, 0.5, palette.Z_LINES, (0, (3, 2)))
    outer.avoid_line(leader)
    outer.avoid_box(corner - 2 * point, corner + size + 2 * point)


def draw_insets(labels: Labels, layer: RouteLayer, projection: Projection, *, names: bool, coast: bool) -> None:
    for crowd in _crowds(layer, labels.canvas.point) if not layer.route.is_track else ():
        _draw(labels, crowd, layer, projection, names, coast)
