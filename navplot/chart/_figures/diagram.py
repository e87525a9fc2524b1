"""Chartwork that needs no position: north is up, and there is no graticule."""

import math
from collections.abc import Iterable

from navplot.chart._layers import coastline
from navplot.chart._layers.scale_bar import draw_scale_bar
from navplot.chart._scene import layout, papers, tracing
from navplot.chart._scene.chart import Chart
from navplot.chart._scene.margins import Margins
from navplot.chart._scene.view import View
from navplot.chart._voyages.sketch import SketchLayer
from navplot.chart._voyages.triangle import triangle_layer
from navplot.current import Triangle
from navplot.earth import get_earth
from navplot.errors import InputError
from navplot.projections import get_projection


def diagram(layer: SketchLayer, *notes: str) -> Chart:
    """Return a chart of a layer that is laid off near 0°, 0° on the sphere, where the Mercator chart is a plane."""
    earth = get_earth("sphere")
    extent = tracing.extent_of([tracing.trace(route, earth) for route in layer.routes])
    area = tracing.mercator_area(extent, earth, shapes=(0.6, 0.9), margin=0.15)
    projection = get_projection("mercator", area, earth=earth)
    view = View.of(projection, area)
    margins = Margins(layer.name, notes=["North is up", *notes], keys=layer.keys(False))
    page = layout.screen_page(view, margins)
    canvas = layout.canvas_on(layout.new_axes(page.width, page.height), view, margins, page)

    canvas.edge(0, "border", width=0.6)
    margins.draw(canvas, page.room, [])
    labels = coastline.labels_over(canvas, None)
    layer.lines(labels, earth, math.inf)
    layer.labels(labels)
    draw_scale_bar(labels, projection)
    return Chart(canvas.axes.figure.figure, canvas.axes, projection, area, page.point * papers.POINTS_PER_NM, 0.0)


def triangle(triangles: Triangle | Iterable[Triangle]) -> Chart:
    """Return a diagram of one or more current `triangles`, each for one hour."""
    listed = [triangles] if isinstance(triangles, Triangle) else list(triangles)
    if not listed:
        raise InputError("there is no triangle to draw")
    return diagram(triangle_layer(listed), "Each side is one hour's run")
