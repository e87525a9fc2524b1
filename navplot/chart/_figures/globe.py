"""The pieces of a paper globe, laid out on pages at true size."""

from collections.abc import Iterable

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

_POINT = 1 / papers.POINTS_PER_MM
# In millimetres: round each piece, and for the note at the foot of the page.
_GAP, _CAPTION, _FOOT = 1.5, 4.0, 6.0
_TAB = 5.0
_GRID = 15 * PER_DEGREE


def _view(piece: Piece, corner: Floats = (0.0, 0.0)) -> View:
    def placed(lat: Floats, dlon: Floats) -> tuple[Floats, Floats]:
        x, y = placed_on(piece, lat, dlon)
        return x + corner[0], y + corner[1]

    area = piece.area
    return View(placed, area.centre_lon, shapely.box(-area.width / 2, area.south, area.width / 2, area.north))


def _bounds(view: View, tabs: list[Floats]) -> Floats:
    corners = np.vstack([np.reshape(view.bounds, (2, 2)), *tabs])
    return np.append(corners.min(axis=0), corners.max(axis=0))


def _arrange(bounds: Floats, width: float, height: float) -> list[tuple[int, float, float]] | None:
    """In rows, page after page: for each piece its page and how far to move it. None if one is too large."""
    margin = papers.MARGIN * _POINT
    page, x, top, row, moves = 0, margin, height - margin, 0.0, []
    for left, bottom, right, upper in bounds:
        across, down = right - left, upper - bottom + _CAPTION
        if across > width - 2 * margin or down > height - 2 * margin - _FOOT:
            return None
        if x + across > width - margin:
            x, top, row = margin, top - row - _GAP, 0.0
        if top - down < margin + _FOOT:
            page, x, top, row = page + 1, margin, height - margin, 0.0
        moves.append((page, x - left, top - upper))
        x, row = x + across + _GAP, max(row, down)
    return moves


def _draw_piece(axes: Axes, piece: Piece, view: View, traces: list[Trace], tabs: list[Floats], of_sky: bool) -> None:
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
        canvas.line(line, "voyage", palette.VOYAGES[number % len(palette.VOYAGES)], 1.2, palette.Z_LINES)
    canvas.edge(0, "cut", 0.4)
    left, bottom, right, _ = _bounds(view, tabs)
    caption = piece.name.removeprefix("gore ")
    canvas.text(((left + right) / 2, bottom - _CAPTION / 2), caption, "caption", 6, colour=palette.FAINT_INK)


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
    """Write the net of a globe (see `projections.globes.pieces`) as a PDF, and return the number of its pages.

    The paper is by default the smallest that holds the largest piece. The pieces have `tabs` for glue.
    A "star" cone shows the sky, to be rolled with the print inside; but the Earth, if there are voyages to draw.
    """
    picture_format(path, ("pdf",))
    net = pieces(kind, diameter_mm=diameter_mm, gores=gores, conformal=conformal)
    views = [_view(piece) for piece in net]
    flaps = [
        tabs_of(piece, view.outline, min(_TAB, diameter_mm / 15)) * tabs for piece, view in zip(net, views, strict=True)
    ]
    bounds = np.array(list(map(_bounds, views, flaps)))
    layouts = [
        (*page, moves)
        for page in papers.pages(paper)
        if (moves := _arrange(bounds, page[1] * _POINT, page[2] * _POINT))
    ]
    if not layouts and tabs:
        pages = globe(
            kind,
            path,
            diameter_mm=diameter_mm,
            voyages=voyages,
            paper=paper,
            gores=gores,
            conformal=conformal,
            tabs=False,
        )
        warn("there is no room on this paper for the glue tabs, so they are left out")
        return pages
    if not layouts:
        name, *sides = papers.pages(paper)[-1]
        shares = np.linspace(1, 0, 1000, endpoint=False)
        fits = (
            share for share in shares for turn in (1, -1) if _arrange(bounds * share, *np.array(sides)[::turn] * _POINT)
        )
        largest = (
            f"the largest diameter that does is {int(share * diameter_mm)} mm"
            if (share := next(fits, 0))
            else "take a smaller one"
        )
        raise InputError(f"the pieces of a globe of {diameter_mm:g} mm do not fit on {name}; {largest}")
    _, width, height, moves = min(
        (layout for layout in layouts if layout[0] == layouts[0][0]), key=lambda layout: layout[3][-1][0]
    )
    traces = [trace(route, get_earth("wgs84"), 20) for route in ([voyages] if isinstance(voyages, Route) else voyages)]

    count = moves[-1][0] + 1
    of_sky = kind.strip().lower() == "star" and not traces
    credit = f"The stars of {EPOCH.year}: roll it with the print inside" if of_sky else coastline.CREDIT
    notes = (f"Globe of {diameter_mm:g} mm after Raupach, 1816", "Print at 100 %", credit)
    figures = []
    for page in range(count):
        axes = new_axes(width, height)
        axes.set(xlim=(0, width * _POINT), ylim=(0, height * _POINT))
        axes.set_axis_off()
        for piece, own, (on_page, *corner) in zip(net, flaps, moves, strict=True):
            if on_page == page:
                view = _view(piece, corner)
                _draw_piece(axes, piece, view, traces, [tab + corner for tab in own], of_sky)
        note = "  ·  ".join([*notes, f"{page + 1} of {count}"])
        Canvas(axes, view, _POINT).text((width * _POINT / 2, papers.MARGIN * _POINT + 2), note, "notes", 7)
        figures.append(axes.figure.figure)
    save_pages(figures, path)
    return count
