"""How large the map is drawn, and where on the page."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from navplot._core.diagnostics import spelled
from navplot.chart._scene import papers
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.margins import SIDE, Margins
from navplot.chart._scene.view import View
from navplot.errors import InputError

_SCREEN_MAP = (760.0, 640.0)
_SCREEN_MARGIN = 10.0


class Page(NamedTuple):
    """In points. `point` is a point's length on the map, and `room` the width that texts may take."""

    width: float
    height: float
    point: float
    room: float


def size_of(view: View) -> tuple[float, float]:
    left, bottom, right, top = view.bounds
    return right - left, top - bottom


def map_room(width: float, height: float, margins: Margins) -> tuple[float, float]:
    return width - 2 * SIDE, height - margins.above() - margins.below(width)


def _least_point(view: View, width: float, height: float, margins: Margins) -> float:
    room = map_room(width, height, margins)
    return float(np.max(np.divide(size_of(view), room))) if min(room) > 20 else np.inf


def screen_page(view: View, margins: Margins) -> Page:
    point = float(np.max(np.divide(size_of(view), _SCREEN_MAP)))
    room = max(size_of(view)[0] / point + 2 * SIDE, margins.least_width)
    height = size_of(view)[1] / point + margins.above() + margins.below(room)
    return Page(room + _SCREEN_MARGIN, height + 2 * _SCREEN_MARGIN, point, room)


def paper_page(view: View, margins: Margins, paper: str | None, scale: float | None, unit: float) -> tuple[Page, float]:
    """The first paper that holds the map at that scale, and the scale; by default the largest round one.

    `unit` is a point's length on the map at a scale of 1:1.
    """
    options = []
    for name, width, height in papers.pages(paper):
        room = width - 2 * papers.MARGIN
        options.append(
            (_least_point(view, room, height - 2 * papers.MARGIN, margins) / unit, name, width, height, room)
        )
    least, name, width, height, room = min(options)
    if np.isinf(least):
        raise InputError(f"the legend and leg table leave no room for the chart on {name}; take larger paper")
    if scale is None:
        scale = papers.rounded_up(least, 2)
    elif scale < least * (1 - 1e-9):
        largest = papers.rounded_up(least, 3)
        raise InputError(
            f"the area does not fit on {name} at 1:{scale:,.0f}; the largest scale that does is 1:{largest:,.0f}. "
            f"Give {spelled('scale')} {largest:.0f}, a smaller area{'' if name == 'A0' else ', or larger paper'}"
        )
    else:
        name = next(option[1] for option in options if option[0] * (1 - 1e-9) <= scale)
        _, _, width, height, room = min(option for option in options if option[1] == name)
    return Page(width, height, scale * unit, room), scale


def new_figure(width: float, height: float) -> Figure:
    figure = Figure(figsize=(width / 72, height / 72), facecolor="white")
    figure.set_layout_engine("none")
    return figure


def new_axes(width: float, height: float) -> Axes:
    return new_figure(width, height).add_axes((0, 0, 1, 1))


def page_of(axes: Axes, view: View, margins: Margins) -> tuple[Page, float]:
    """The caller's axes as a page, and by how much sizes shrink there."""
    figure = axes.get_figure()
    assert figure
    box = axes.get_position(original=True).transformed(figure.transSubfigure)
    width, height = box.width * 72 / figure.dpi, box.height * 72 / figure.dpi
    zoom = min(1.0, width / max(margins.least_width, 420), height / (margins.above() + margins.below(420) + 220))
    width, height = width / zoom, height / zoom
    return Page(width, height, _least_point(view, width, height, margins), width), zoom


def canvas_on(axes: Axes, view: View, margins: Margins, page: Page, zoom: float = 1.0) -> Canvas:
    """Centre the map and its margins on the page."""
    left, bottom, right, top = view.bounds
    middle = (top + bottom + (margins.above() - margins.below(page.room)) * page.point) / 2
    axes.set_xlim((left + right - page.width * page.point) / 2, (left + right + page.width * page.point) / 2)
    axes.set_ylim(middle - page.height * page.point / 2, middle + page.height * page.point / 2)
    axes.set_aspect("equal")
    axes.set_axis_off()
    return Canvas(axes, view, page.point, zoom)
