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

# In points. For a screen the map is as large as fits in this box, which fills a laptop's window.
_SCREEN_MAP = (760.0, 640.0)
_SMALLEST_MAP = 20
# On a caller's axes, letters and lines shrink if the page would be narrower, or the map lower, than this.
_NARROWEST_PAGE = 420
_LOWEST_MAP = 220
_POINTS_PER_INCH = 72
_SCREEN_MARGIN = 10.0
# A scale that was read back from a message may be this share too large, through rounding.
_ROUNDING = 1e-9


class Page(NamedTuple):
    """In points. `point` is a point's length on the map, and `room` the width that texts may take."""

    width: float
    height: float
    point: float
    room: float


def size_of(view: View) -> tuple[float, float]:
    """Return a map's width and height in its own units."""
    left, bottom, right, top = view.bounds
    return right - left, top - bottom


def map_room(width: float, height: float, margins: Margins) -> tuple[float, float]:
    """Return the width and height that the margins leave for the map on a page."""
    return width - 2 * SIDE, height - margins.above() - margins.below(width)


def _least_point(view: View, width: float, height: float, margins: Margins) -> float:
    """Return a point's length on the map when that is as large as the page allows; infinite if there is no room."""
    room = map_room(width, height, margins)
    if min(room) <= _SMALLEST_MAP:
        return np.inf
    return float(np.max(np.divide(size_of(view), room)))


def screen_page(view: View, margins: Margins) -> Page:
    """Return a page that just holds the map and its margins, at a size for a screen."""
    point = float(np.max(np.divide(size_of(view), _SCREEN_MAP)))
    room = max(size_of(view)[0] / point + 2 * SIDE, margins.least_width)
    height = size_of(view)[1] / point + margins.above() + margins.below(room)
    return Page(room + _SCREEN_MARGIN, height + 2 * _SCREEN_MARGIN, point, room)


def paper_page(view: View, margins: Margins, paper: str | None, scale: float | None, unit: float) -> tuple[Page, float]:
    """Return the first paper that holds the map at that scale, and the scale: by default the largest round one.

    A scale is its denominator. `unit` is a point's length on the map at a scale of 1:1.
    """

    def least_scale(sheet: papers.Sheet) -> float:
        width = sheet.width - 2 * papers.MARGIN
        return _least_point(view, width, sheet.height - 2 * papers.MARGIN, margins) / unit

    def best_of(sheets: list[papers.Sheet]) -> papers.Sheet:
        return min(sheets, key=lambda sheet: (least_scale(sheet), sheet))

    def holds(sheet: papers.Sheet, scale: float) -> bool:
        return least_scale(sheet) * (1 - _ROUNDING) <= scale

    sheets = papers.pages(paper)
    sheet = best_of(sheets)
    if np.isinf(least_scale(sheet)):
        raise InputError(f"the legend and leg table leave no room for the chart on {sheet.name}; take larger paper")
    if scale is None:
        scale = papers.rounded_up(least_scale(sheet), digits=2)
    elif holds(sheet, scale):
        smallest = next(sheet for sheet in sheets if holds(sheet, scale))
        sheet = best_of(papers.pages(smallest.name))
    else:
        largest = papers.rounded_up(least_scale(sheet), digits=3)
        remedies = f"{spelled('scale')} {largest:.0f}, a smaller area"
        if sheet.name != "A0":
            remedies += ", or larger paper"
        raise InputError(
            f"the area does not fit on {sheet.name} at 1:{scale:,.0f}; "
            f"the largest scale that does is 1:{largest:,.0f}. Give {remedies}"
        )
    return Page(sheet.width, sheet.height, scale * unit, sheet.width - 2 * papers.MARGIN), scale


def new_figure(width: float, height: float) -> Figure:
    """Return a white figure of so many points, which is unknown to pyplot."""
    figure = Figure(figsize=(width / _POINTS_PER_INCH, height / _POINTS_PER_INCH), facecolor="white")
    figure.set_layout_engine("none")
    return figure


def new_axes(width: float, height: float) -> Axes:
    """Return axes that fill a new figure of so many points."""
    return new_figure(width, height).add_axes((0, 0, 1, 1))


def page_of(axes: Axes, view: View, margins: Margins) -> tuple[Page, float]:
    """Return the caller's axes as a page, and the factor by which letters and lines shrink there."""
    figure = axes.get_figure()
    assert figure
    box = axes.get_position(original=True).transformed(figure.transSubfigure)
    width = box.width * _POINTS_PER_INCH / figure.dpi
    height = box.height * _POINTS_PER_INCH / figure.dpi
    least_width = max(margins.least_width, _NARROWEST_PAGE)
    least_height = margins.above() + margins.below(_NARROWEST_PAGE) + _LOWEST_MAP
    zoom = min(1.0, width / least_width, height / least_height)
    width /= zoom
    height /= zoom
    return Page(width, height, _least_point(view, width, height, margins), width), zoom


def canvas_on(axes: Axes, view: View, margins: Margins, page: Page, zoom: float = 1.0) -> Canvas:
    """Return a canvas on some axes, with the map and its margins centred on the page."""
    left, bottom, right, top = view.bounds
    middle = (top + bottom + (margins.above() - margins.below(page.room)) * page.point) / 2
    axes.set_xlim((left + right - page.width * page.point) / 2, (left + right + page.width * page.point) / 2)
    axes.set_ylim(middle - page.height * page.point / 2, middle + page.height * page.point / 2)
    axes.set_aspect("equal")
    axes.set_axis_off()
    return Canvas(axes, view, page.point, zoom)
