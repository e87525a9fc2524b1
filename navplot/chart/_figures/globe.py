"""The pieces of a paper globe, laid out on pages at true size."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from matplotlib.axes import Axes

from navplot._core.arrays import Floats
from navplot._core.diagnostics import warn
from navplot._core.writing import Target
from navplot.chart._layers import coastline
from navplot.chart._layers.graticule import PER_DEGREE, Grid, draw_graticule
from navplot.chart._layers.stars import EPOCH, draw_stars
from navplot.chart._layers.tabs import tabs_of
from navplot.chart._layers.tropics import draw_tropics
from navplot.chart._scene import palette, papers
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.chart import picture_format, save_pages
from navplot.chart._scene.layout import new_axes
from navplot.chart._scene.tracing import Trace, trace
from navplot.chart._scene.view import View, joined
from navplot.chart._voyages.route import thinned
from navplot.earth import get_earth
from navplot.errors import InputError
from navplot.projections.globes import Piece, pieces, placed_on
from navplot.voyage import Route

# The pages are drawn in millimetres, and this is a point.
_POINT = 1 / papers.POINTS_PER_MM
_MARGIN = papers.MARGIN * _POINT
# The gap between pieces, and the heights of a piece's caption and of the note at the foot of the page.
_GAP = 1.5
_CAPTION = 4.0
_FOOT = 6.0
# A tab is this wide, or on a small globe this share of the diameter.
_TAB = 5.0
_TAB_SHARE = 1 / 15
_GRID = 15 * PER_DEGREE
_TRACING_STEP_NM = 20


class _Placing(NamedTuple):
    """On which page a piece lies, counting from 0, and how far it is moved there."""

    page: int
    shift: tuple[float, float]


def _view(piece: Piece, corner: Floats = (0.0, 0.0)) -> View:
    """Return the view of a piece that is moved by `corner`."""

    def placed(lat: Floats, dlon: Floats) -> tuple[Floats, Floats]:
        x, y = placed_on(piece, lat, dlon)
        return x + corner[0], y + corner[1]

    area = piece.area
    return View(placed, area.centre_lon, shapely.box(-area.width / 2, area.south, area.width / 2, area.north))


def _bounds(view: View, tabs: list[Floats]) -> Floats:
    """Return the left, bottom, right and top of a piece with its tabs."""
    corners = np.vstack([np.reshape(view.bounds, (2, 2)), *tabs])
    return np.append(corners.min(axis=0), corners.max(axis=0))


def _arrange(bounds: Floats, sheet: papers.Sheet) -> list[_Placing]:
    """Return the places of pieces with these bounds, in rows and page after page; or none, if one is too large."""
    width = sheet.width * _POINT
    height = sheet.height * _POINT
    placings = []
    page = 0
    x = _MARGIN
    top = height - _MARGIN
    row_height = 0.0
    for left, bottom, right, upper in bounds:
        across = right - left
        down = upper - bottom + _CAPTION
        if across > width - 2 * _MARGIN or down > height - 2 * _MARGIN - _FOOT:
            return []
        if x + across > width - _MARGIN:  # A new row.
            top = top - row_height - _GAP
            x = _MARGIN
            row_height = 0.0
        if top - down < _MARGIN + _FOOT:  # A new page.
            page += 1
            top = height - _MARGIN
            x = _MARGIN
            row_height = 0.0
        placings.append(_Placing(page, (x - left, top - upper)))
        x += across + _GAP
        row_height = max(row_height, down)
    return placings


def _best_layout(bounds: Floats, paper: str | None) -> tuple[papers.Sheet, list[_Placing]] | None:
    """Return the smallest paper that holds the pieces, lying the way that takes fewer pages, and their places."""
    layouts = [(sheet, _arrange(bounds, sheet)) for sheet in papers.pages(paper)]
    layouts = [(sheet, placings) for sheet, placings in layouts if placings]
    if not layouts:
        return None
    smallest = layouts[0][0].name
    return min((layout for layout in layouts if layout[0].name == smallest), key=lambda layout: layout[1][-1].page)


def _too_large(bounds: Floats, paper: str | None, diameter_mm: float) -> InputError:
    """Return the error for pieces that fit no paper, with the largest diameter that would."""
    sheets = papers.pages(paper)[-2:]
    remedy = "take a smaller one"
    for share in np.linspace(1, 0, 1000, endpoint=False):
        if any(_arrange(bounds * share, sheet) for sheet in sheets):
            remedy = f"the largest diameter that does is {int(share * diameter_mm)} mm"
            break
    return InputError(f"the pieces of a globe of {diameter_mm:g} mm do not fit on {sheets[0].name}; {remedy}")


def _laid_out(
    parts: Sequence[Piece], diameter_mm: float, paper: str | None, with_tabs: bool
) -> tuple[papers.Sheet, list[_Placing], list[list[Floats]]]:
    """Return the paper, and each piece's place and tabs. The tabs are left out if only that makes them fit."""
    views = [_view(piece) for piece in parts]
    if with_tabs:
        width_mm = min(_TAB, _TAB_SHARE * diameter_mm)
        tabs = [tabs_of(piece, view.outline, width_mm) for piece, view in zip(parts, views, strict=True)]
        layout = _best_layout(np.array(list(map(_bounds, views, tabs))), paper)
        if layout:
            return *layout, tabs
    bounds = np.array([view.bounds for view in views])
    layout = _best_layout(bounds, paper)
    if layout is None:
        raise _too_large(bounds, paper, diameter_mm)
    if with_tabs:
        warn("there is no room on this paper for the glue tabs, so they are left out")
    return *layout, [[] for _ in parts]


def _draw_piece(axes: Axes, piece: Piece, view: View, traces: list[Trace], tabs: list[Floats], of_sky: bool) -> None:
    """Draw one piece: the sky or the Earth with its voyages, its tabs, the line to cut along, and its name."""
    canvas = Canvas(axes, view, _POINT)
    if of_sky:
        draw_stars(canvas)
    else:
        coastline.draw_coast(canvas, _POINT * get_earth("sphere").equatorial_radius_nm / piece.radius_mm)
    draw_tropics(canvas)
    if tabs:
        axes.plot(*joined(tabs).T, color=palette.FAINT_INK, linewidth=0.4, gid="glue-tab", clip_on=False)
    draw_graticule(canvas, Grid((_GRID, _GRID), -view.centre_lon))
    for number, traced in enumerate(traces):
        line = thinned(view.track(view.centred(traced.lat, traced.lon)), _POINT)
        colour = palette.VOYAGES[number % len(palette.VOYAGES)]
        canvas.line(line, "voyage", colour, width=1.2, z=palette.Z_LINES)
    canvas.edge(0, "cut", width=0.4)
    left, bottom, right, _ = _bounds(view, tabs)
    caption = piece.name.removeprefix("gore ")
    canvas.text(((left + right) / 2, bottom - _CAPTION / 2), caption, "caption", size=6, colour=palette.FAINT_INK)


def globe(
    kind: str,
    path: Target,
    *,
    diameter_mm: float = 100,
    voyages: Route | Iterable[Route] = (),
    paper: str | None = None,
    gores: int = 12,
    conformal: bool = False,
    tabs: bool = True,
) -> int:
    """Write a paper globe with some `voyages` on it as a PDF, to a `path` or a stream, and return its count of pages.

    `kind`, `diameter_mm`, `gores` and `conformal` are as in `projections.globes.pieces`. The `paper` is by default the
    smallest that holds the largest piece. The pieces have `tabs` for glue. A "star" cone shows the sky, to be rolled
    with the print inside; but it shows the Earth if there are voyages to draw.
    """
    picture_format(path, ("pdf",))
    parts = pieces(kind, diameter_mm=diameter_mm, gores=gores, conformal=conformal)
    sheet, placings, tabs_by_piece = _laid_out(parts, diameter_mm, paper, tabs)
    routes = [voyages] if isinstance(voyages, Route) else voyages
    traces = [trace(route, get_earth("wgs84"), _TRACING_STEP_NM) for route in routes]
    of_sky = kind.strip().lower() == "star" and not traces
    credit = f"The stars of {EPOCH.year}: roll it with the print inside" if of_sky else coastline.CREDIT
    notes = (f"Globe of {diameter_mm:g} mm after Raupach, 1816", "Print at 100 %", credit)

    count = placings[-1].page + 1
    figures = []
    for page in range(count):
        axes = new_axes(sheet.width, sheet.height)
        axes.set(xlim=(0, sheet.width * _POINT), ylim=(0, sheet.height * _POINT))
        axes.set_axis_off()
        for piece, own_tabs, placing in zip(parts, tabs_by_piece, placings, strict=True):
            if placing.page == page:
                view = _view(piece, placing.shift)
                _draw_piece(axes, piece, view, traces, [tab + placing.shift for tab in own_tabs], of_sky)
        note = "  ·  ".join([*notes, f"{page + 1} of {count}"])
        Canvas(axes, view, _POINT).text((sheet.width * _POINT / 2, _MARGIN + _FOOT / 3), note, "notes", size=7)
        figures.append(axes.figure.figure)
    save_pages(figures, path)
    return count
