"""The base of every chart: its page, scale, coast, graticule, border and margins."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from navplot._core.arrays import single
from navplot.chart._layers import border, coastline, depths
from navplot.chart._layers.graticule import Grid, choose_grid, draw_graticule, label_graticule
from navplot.chart._scene import layout, palette, papers
from navplot.chart._scene.chart import Chart
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.margins import Margins
from navplot.chart._scene.view import View
from navplot.errors import InputError
from navplot.notation import format_latitude
from navplot.projections import NETS, Area, Projection

_NET_TITLES = {"delisle": "De Lisle", "la-hire": "La Hire"}


@dataclass(frozen=True)
class Printing:
    """Where and how large a chart is drawn: on the caller's axes, on paper, or else to suit a screen."""

    axes: Axes | None = None
    paper: str | None = None
    scale: float | None = None
    scale_lat: float | None = None
    # White water, so that the land stands out from it on a printer without colours.
    monochrome: bool = False

    def __post_init__(self) -> None:
        if self.axes is not None and self.on_paper:
            raise InputError("a scale or a paper size needs a page of its own; leave out ax")
        if self.scale is not None:
            single(self.scale, "the scale's denominator", 100, 1e10)
        if self.scale_lat is not None:
            single(self.scale_lat, "the latitude of the scale", -89.9, 89.9)

    @property
    def on_paper(self) -> bool:
        return self.paper is not None or self.scale is not None


@dataclass(frozen=True)
class Base:
    chart: Chart
    labels: Labels
    grid: Grid
    coast: coastline.Coast | None
    nm_per_point: float
    tinted: bool

    def label_graticule(self) -> None:
        label_graticule(self.labels, self.grid, border.WIDTH + 3.5)


def round_latitude(south: float, north: float) -> float:
    """The middle, to the degree if the area is wide enough; or the equator, if that is near it."""
    if abs(south + north) < (north - south) / 4:
        return 0.0
    step = next((step for step in (1, 0.5, 1 / 6) if north - south > 2 * step), 1 / 60)
    return round((south + north) / 2 / step) * step


def enlargement(projection: Projection, lat: Any, lon: float) -> Any:
    scale = projection.distortion(lat, lon).scale_meridian
    return np.where(np.isnan(scale) | (scale < 1e-6), 1.0, scale)


def _facts(projection: Projection, scale: str, scale_lat: float) -> list[str]:
    name, earth = projection.name, projection.earth.name
    if name in NETS:
        name = (
            _NET_TITLES.get(name, name.replace("-", " ").replace("equal area", "equal-area").capitalize())
            + " projection"
        )
    latitude = format_latitude(scale_lat).replace(".0′", "′").replace("°00′", "°").replace("00°N", "the equator")
    return [name[:60], f"Scale {scale} at {latitude}", f"Earth: {earth.upper() if earth.startswith('wgs') else earth}"]


def draw_base(
    projection: Projection,
    area: Area,
    margins: Margins,
    printing: Printing,
    *,
    coast: bool,
    tints: bool = False,
    prime_lon: float = 0.0,
    top_lon: float | None = None,
) -> Base:
    view = View.of(projection, area)
    middle_lon = view.centre_lon + (view.west + view.east) / 2
    scale_lat = printing.scale_lat
    if scale_lat is None:
        scale_lat = projection.parameters.get("centre_lat") if not view.straight else None
        scale_lat = round_latitude(view.south, view.north) if scale_lat is None or abs(scale_lat) < 90 else scale_lat
        if projection.name == "mercator" and projection.parameters["true_lat"]:
            scale_lat = projection.parameters["true_lat"]
    unit = float(enlargement(projection, scale_lat, middle_lon)) / papers.POINTS_PER_NM

    zoom, axes = 1.0, printing.axes
    if axes is not None:
        page, zoom = layout.page_of(axes, view, margins)
        scale = page.point / zoom / unit
    elif printing.on_paper:
        page, scale = layout.paper_page(view, margins, printing.paper, printing.scale, unit)
    else:
        page = layout.screen_page(view, margins)
        scale = page.point / unit
    canvas = layout.canvas_on(axes or layout.new_axes(page.width, page.height), view, margins, page, zoom)

    # The shoreline's detail is a compromise between the middle of the chart and its most enlarged part.
    enlargements = enlargement(projection, np.linspace(view.south, view.north, 9)[1:-1], middle_lon)
    nm_per_point = page.point / float(np.sqrt(np.median(enlargements) * enlargements.max()))
    if tints := tints and coast and depths.can_bear(nm_per_point):
        depths.draw_depths(canvas, nm_per_point)
    else:
        margins.notes = [note for note in margins.notes if note != depths.CREDIT]
    water = "#ffffff" if printing.monochrome else palette.DEEP_WATER if tints else palette.WATER
    drawn_coast = coastline.draw_coast(canvas, nm_per_point, water) if coast else None
    grid = choose_grid(canvas, prime_lon, top_lon)
    draw_graticule(canvas, grid)
    border.draw_border(canvas, grid)
    margins.draw(canvas, page.room, _facts(projection, papers.scale_text(scale, printing.on_paper), scale_lat))
    figure: Any = canvas.axes.get_figure()
    chart = Chart(figure.figure, canvas.axes, projection, area, float(scale), float(scale_lat))
    return Base(chart, coastline.labels_over(canvas, drawn_coast), grid, drawn_coast, nm_per_point, tints)
