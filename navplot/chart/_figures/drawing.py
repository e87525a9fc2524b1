"""Drawing on a chart's base: the voyages, and then whatever fits round them. `STEPS` gives the order."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from navplot._core.diagnostics import no_effect, record_use, warn
from navplot._core.messages import quote
from navplot.chart._figures.base import Base
from navplot.chart._layers import tropics
from navplot.chart._layers.dangers import name_dangers
from navplot.chart._layers.isogonics import draw_isogonics
from navplot.chart._layers.rose import draw_rose
from navplot.chart._layers.scale_bar import draw_scale_bar
from navplot.chart._layers.tissot import draw_tissot
from navplot.chart._voyages.insets import draw_insets
from navplot.chart._voyages.layer import TRACING_STEP, Layer
from navplot.chart._voyages.route import RouteLayer
from navplot.voyage import columns_of


@dataclass(frozen=True, kw_only=True)
class Content:
    """What a chart is to show: its layers, and the switches of `chart.plot`."""

    layers: Sequence[Layer]
    # The day of the variation that was asked for, if any.
    date: datetime.date | None
    coast: bool
    names: bool
    depths: bool
    insets: bool
    rose: bool
    title_block: bool
    tissot: bool
    isogonics: bool
    tropics: bool

    @property
    def route_layers(self) -> list[RouteLayer]:
        return [layer for layer in self.layers if isinstance(layer, RouteLayer)]

    def variation_day(self) -> datetime.date | None:
        """Return the day whose variation is shown: the one asked for, or else that of the first dated voyage."""
        if self.date:
            record_use("date")
            return self.date
        for layer in self.layers:
            if layer.date:
                record_use("depart")
                return layer.date
        return None

    def isogonics_day(self) -> datetime.date:
        return self.variation_day() or datetime.date.today()


def _is_mercator(base: Base) -> bool:
    return base.chart.projection.name == "mercator"


def _tissot(base: Base, content: Content) -> None:
    if content.tissot:
        draw_tissot(base.labels.canvas, base.chart.projection, base.grid)


def _voyage_lines(base: Base, content: Content) -> None:
    for layer in content.layers:
        is_on_map = layer.lines(base.labels, base.chart.projection.earth, TRACING_STEP * base.nm_per_point)
        if not is_on_map:
            warn(f"part of {quote(layer.name)} lies outside the chart")


def _insets(base: Base, content: Content) -> None:
    is_one_route = len(content.layers) == len(content.route_layers) == 1
    if content.insets and is_one_route and _is_mercator(base):
        (layer,) = content.route_layers
        layer.label_ends(base.labels)  # First, so that no inset takes their room.
        draw_insets(base.labels, layer, base.chart.projection, base.sea, names=content.names, coast=content.coast)


def _voyage_labels(base: Base, content: Content) -> None:
    for layer in content.layers:
        layer.labels(base.labels)


def _graticule_labels(base: Base, _content: Content) -> None:
    base.label_graticule()


def _chart_symbols(base: Base, _content: Content) -> None:
    base.draw_chart_symbols()


def _chart_lettering(base: Base, content: Content) -> None:
    if base.charts:
        base.charts.draw_lettering(base.labels, names=content.names)


def _scale_bar(base: Base, content: Content) -> None:
    if content.title_block:
        draw_scale_bar(base.labels, base.chart.projection)


def _rose(base: Base, content: Content) -> None:
    # On any other net, a direction carried across from the rose would be wrong.
    if content.rose and not content.tissot and _is_mercator(base):
        draw_rose(base.labels, base.chart.projection, base.coast, content.variation_day())
    elif content.date and not content.isogonics:
        no_effect("date", because="it dates the compass rose, and this chart has none")


def _isogonics(base: Base, content: Content) -> None:
    if content.isogonics:
        draw_isogonics(base.labels, content.isogonics_day())


def _place_names(base: Base, content: Content) -> None:
    if content.names and content.coast and not content.tissot:
        waypoint_names = [name for layer in content.route_layers for name in columns_of(layer.route).names.values()]
        base.draw_names(waypoint_names)


def _danger_names(base: Base, content: Content) -> None:
    if content.names and not content.tissot:
        name_dangers(base.labels, base.areas, base.nm_per_point)


def _tropics(base: Base, content: Content) -> None:
    area = base.chart.area
    if content.tropics and area.north - area.south >= tropics.LEAST_SPAN:
        tropics.draw_tropics(base.labels.canvas)
        if content.names:
            tropics.name_tropics(base.labels)


# Each step keeps its labels clear of all that was drawn before, so the more important comes first.
STEPS: tuple[Callable[[Base, Content], None], ...] = (
    _tissot,
    _voyage_lines,
    _chart_symbols,
    _insets,
    _voyage_labels,
    _graticule_labels,
    _scale_bar,
    _rose,
    _isogonics,
    _chart_lettering,
    _danger_names,
    _place_names,
    _tropics,
)
