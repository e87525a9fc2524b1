"""The base of every chart: its page, scale, coast, graticule, border and margins."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from navplot._core.arrays import Floats, single
from navplot.chart._layers import border, coastline, dangers, depths, names
from navplot.chart._layers.graticule import Grid, choose_grid, draw_graticule, label_graticule
from navplot.chart._official import colours
from navplot.chart._official.ground import keys_not_needed
from navplot.chart._official.layer import ChartsLayer, Sea
from navplot.chart._scene import layout, palette, papers
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.chart import Chart
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.margins import Margins
from navplot.chart._scene.view import View
from navplot.errors import InputError
from navplot.notation import format_latitude
from navplot.projections import NETS, Area, Projection
from navplot.waters import SeaArea

_NET_TITLES = {"delisle": "De Lisle", "la-hire": "La Hire"}
# In points, between the border and the graticule's labels.
_LABEL_GAP = 3.5
# A scale is stated at a whole degree if the chart is high enough, or else at half of one, at 10′ or at 1′.
_ROUND_LATITUDES = (1, 0.5, 1 / 6)
# A scale below this is only the rounding of none, as at the edge of an orthographic map.
_NO_SCALE = 1e-6
# A PROJ string may be of any length, and shares its line with the scale.
_LONGEST_NAME = 60
_NO_CHARTS = Sea()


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
    """A chart that is ready for its voyages. It is `tinted` if it shows depths."""

    chart: Chart
    labels: Labels
    grid: Grid
    coast: coastline.Coast | None
    nm_per_point: float
    tinted: bool
    # The dangers and other areas that it shows.
    areas: Sequence[SeaArea] = ()
    sea: Sea = _NO_CHARTS
    charts: ChartsLayer | None = None

    def draw_chart_symbols(self) -> None:
        if self.charts:
            self.charts.draw_symbols(self.labels)

    def draw_names(self, waypoint_names: Collection[str]) -> None:
        """Draw the names of places outside the user's charts, apart from those that the voyage has already."""
        charted = self.charts.shown.charted if self.charts else None
        names.draw_names(self.labels, self.nm_per_point, waypoint_names, charted)

    def label_graticule(self) -> None:
        """Label the meridians and parallels, clear of the border."""
        label_graticule(self.labels, self.grid, border.WIDTH + _LABEL_GAP)


def round_latitude(south: float, north: float) -> float:
    """Return a round latitude near the middle of a zone, or the equator if that is near it."""
    if abs(south + north) < (north - south) / 4:
        return 0.0
    step = next((step for step in _ROUND_LATITUDES if north - south > 2 * step), 1 / 60)
    return round((south + north) / 2 / step) * step


def enlargement(projection: Projection, lat: Floats, lon: float) -> Floats:
    """Return a projection's scale along the meridian, or 1 where it has none."""
    scale = projection.distortion(lat, lon).scale_meridian
    return np.where(np.isnan(scale) | (scale < _NO_SCALE), 1.0, scale)


def _facts(projection: Projection, scale: str, scale_lat: float) -> list[str]:
    """Return what stands under the title: the projection, the scale and the Earth."""
    name = projection.name
    if name in NETS:
        in_words = name.replace("-", " ").replace("equal area", "equal-area").capitalize()
        name = f"{_NET_TITLES.get(name, in_words)} projection"
    earth = projection.earth.name
    if earth.startswith("wgs"):
        earth = earth.upper()
    latitude = format_latitude(scale_lat).replace(".0′", "′").replace("°00′", "°").replace("00°N", "the equator")
    return [name[:_LONGEST_NAME], f"Scale {scale} at {latitude}", f"Earth: {earth}"]


def _usual_scale_lat(projection: Projection, view: View) -> float:
    """Return the latitude at which a scale is stated: Mercator's true one, a polar map's pole, or else the middle."""
    parameters = projection.parameters
    if projection.name == "mercator" and parameters["true_lat"]:
        return parameters["true_lat"]
    if not view.straight and abs(parameters.get("centre_lat", 0)) == 90:
        return parameters["centre_lat"]
    return round_latitude(view.south, view.north)


def _laid_out(view: View, margins: Margins, printing: Printing, unit: float) -> tuple[Canvas, layout.Page, float]:
    """Return the canvas, its page and the scale. `unit` is a point's length on the map at a scale of 1:1."""
    if printing.axes is not None:
        page, zoom = layout.page_of(printing.axes, view, margins)
        return layout.canvas_on(printing.axes, view, margins, page, zoom), page, page.point / zoom / unit
    if printing.on_paper:
        page, scale = layout.paper_page(view, margins, printing.paper, printing.scale, unit)
    else:
        page = layout.screen_page(view, margins)
        scale = page.point / unit
    return layout.canvas_on(layout.new_axes(page.width, page.height), view, margins, page), page, scale


def _water_colour(printing: Printing, tinted: bool, charts: ChartsLayer | None) -> str:
    if charts and not charts.shown.charted.is_empty and not tinted:
        return colours.NO_CHART
    if printing.monochrome:
        return "#ffffff"
    if tinted:
        return palette.DEEP_WATER
    return palette.WATER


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
    sea: Sea = _NO_CHARTS,
) -> Base:
    """Lay out and draw everything but the voyages and the labels on the map.

    The dangers, and `tints` for depths, come only with the `coast`, and at a scale that they suit. The own areas of
    the `sea` are drawn with them, and the ground of its charts over them. Longitudes count from `prime_lon`, and on the
    top border from any `top_lon`.
    """
    view = View.of(projection, area)
    middle_lon = view.centre_lon + (view.west + view.east) / 2
    scale_lat = printing.scale_lat
    if scale_lat is None:
        scale_lat = _usual_scale_lat(projection, view)
    unit = float(enlargement(projection, scale_lat, middle_lon)) / papers.POINTS_PER_NM
    canvas, page, scale = _laid_out(view, margins, printing, unit)

    # The shoreline's detail is a compromise between the middle of the chart and its most enlarged part.
    enlargements = enlargement(projection, np.linspace(view.south, view.north, 9)[1:-1], middle_lon)
    nm_per_point = page.point / float(np.sqrt(np.median(enlargements) * enlargements.max()))
    tinted = tints and coast and depths.can_bear(nm_per_point)
    if tinted:
        depths.draw_depths(canvas, nm_per_point)
    else:
        margins.notes = [note for note in margins.notes if note != depths.CREDIT]
    charts = ChartsLayer(canvas, nm_per_point, sea) if sea.waters.charts else None
    shore = None
    areas = []
    if coast:
        shore = coastline.draw_coast(canvas, nm_per_point, _water_colour(printing, tinted, charts))
        areas = dangers.draw_dangers(canvas, nm_per_point, sea.waters)
    if charts:
        shore = charts.draw_ground(shore)
        margins.keys = [key for key in margins.keys if key not in keys_not_needed(charts.shown)]
        areas = [area for area in areas if area in sea.waters.own_areas or not charts.hides(area)]
    if len(areas) > len(sea.waters.own_areas) and margins.notes:
        margins.notes.insert(-1, dangers.NOTE)
    if charts and charts.shown.charts and margins.states_sources:
        # The last note is the warning. The more a picture looks like a real chart, the plainer that must be.
        margins.sources = [*charts.shown.source_note(), margins.notes.pop()]

    grid = choose_grid(canvas, prime_lon, top_lon)
    draw_graticule(canvas, grid)
    border.draw_border(canvas, grid)
    margins.draw(canvas, page.room, _facts(projection, papers.scale_text(scale, printing.on_paper), scale_lat))
    chart = Chart(canvas.axes.figure.figure, canvas.axes, projection, area, float(scale), float(scale_lat))
    return Base(chart, coastline.labels_over(canvas, shore), grid, shore, nm_per_point, tinted, areas, sea, charts)
