"""Choosing the area of a chart, so that it holds its voyages and fills its paper."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from navplot._core.arrays import Floats
from navplot.chart._figures.base import Printing, enlargement, round_latitude
from navplot.chart._scene import layout, papers, tracing
from navplot.chart._scene.margins import Margins
from navplot.chart._voyages.corridor import with_corridors
from navplot.chart._voyages.layer import Layer
from navplot.earth import Earth
from navplot.projections import Area, frame_of, get_projection
from navplot.waters import SeaChart

# South, west, north and east of all that is to be drawn.
_Extent = tuple[float, float, float, float]
# Bounds on the ratio of height to width that let an area have any shape.
_ANY_SHAPE = (1e-9, 1e9)
# At a given scale the voyage need only just fit, with this share of it to spare.
_LEAST_PADDING = 0.02
# The area is made a little smaller than the room, so that rounding cannot push it off the paper.
_SAFE_SHARE = 0.999
# In miles of the equator. A Mercator chart this tall reaches 88.5° both ways.
_TALLEST_NM = 30_000
# Only so many charts are read for the limits of their coverage. More are framed by their bounds, which may be wider.
_MOST_CELLS_READ = 4
_EITHER_SIDE = np.array([-0.5, 0.5])


def _rooms(margins: Margins, paper: str | None) -> list[tuple[str, Floats]]:
    """Return each page that may be used, with the width and height in points that it leaves for the map."""
    rooms = []
    for name, width, height in papers.pages(paper):
        room = layout.map_room(width - 2 * papers.MARGIN, height - 2 * papers.MARGIN, margins)
        rooms.append((name, np.maximum(room, 1)))
    return rooms


def _filling_the_paper(extent: _Extent, earth: Earth, margins: Margins, printing: Printing) -> tuple[Area, Printing]:
    """Return a Mercator area that fills a page, and the printing with its latitude of scale and its paper settled."""
    snug = tracing.mercator_area(extent, earth, _ANY_SHAPE, _LEAST_PADDING)
    if printing.scale_lat is None:
        printing = replace(printing, scale_lat=round_latitude(snug.south, snug.north))
    mercator = get_projection("mercator", snug, earth=earth)
    x, y = frame_of(mercator).placed(np.array([snug.south, snug.north]), _EITHER_SIDE * snug.width)
    needed = np.array([x[1] - x[0], y[1] - y[0]])
    rooms = _rooms(margins, printing.paper)

    if printing.scale is None:  # Take the shape of the page on which the voyage comes out largest.
        width, height = min((room for _, room in rooms), key=lambda room: (needed / room).max())
        return tracing.mercator_area(extent, earth, (height / width, height / width)), printing

    map_nm_per_point = enlargement(mercator, printing.scale_lat, 0.0) / papers.POINTS_PER_NM
    for name, room in rooms:
        size = room * map_nm_per_point * printing.scale * _SAFE_SHARE
        if (needed <= size).all():
            (south, north), _ = mercator.inverse(0, y.mean() + _EITHER_SIDE * min(size[1], _TALLEST_NM))
            half_width = min(snug.width * size[0] / needed[0], max(360, snug.width)) / 2
            area = Area(south, snug.centre_lon - half_width, north, snug.centre_lon + half_width)
            return area, replace(printing, paper=name)
    # It fits no page. Laying it out will say what scale would do.
    return snug, printing


def framed(
    layers: Sequence[Layer], earth: Earth, margins: Margins, printing: Printing, *, is_mercator: bool
) -> tuple[Area, Printing]:
    """Return the area that holds all the layers, and the printing with anything that this has settled."""
    routes = [route for layer in layers for route in layer.routes]
    extent = with_corridors(tracing.extent_of([tracing.trace(route, earth) for route in routes]), routes)
    if not is_mercator:
        return tracing.fitted_area(extent, earth), printing
    south, _, north, _ = extent
    tracing.refuse_pole(south, north)
    if printing.on_paper:
        return _filling_the_paper(extent, earth, margins, printing)
    return tracing.mercator_area(extent, earth), printing


def round_charts(charts: Sequence[SeaChart]) -> Area | None:
    """Return the area that holds some sea charts, the short way round; or None if there are none."""
    if not charts:
        return None
    limits = np.array([chart.limits(exactly=len(charts) <= _MOST_CELLS_READ) for chart in charts])
    south, west, north, east = limits.T
    if east.max() - west.min() > 180 and np.ptp(west % 360) < 180:  # They lie on both sides of 180°.
        west, east = west % 360, west % 360 + (east - west)
    return Area(south.min(), west.min(), north.max(), east.max())
