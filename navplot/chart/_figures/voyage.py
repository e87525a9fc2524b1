"""Voyage charts and plotting sheets: choosing the area and the layers."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
from matplotlib.axes import Axes

from navplot._core.ledger import heed, no_effect
from navplot._core.messages import quote, warn
from navplot.chart._figures.base import Printing, draw_base, enlargement, round_latitude
from navplot.chart._layers import coastline, tropics as circles
from navplot.chart._layers.chartwork import crossing_sketch, sights_sketch
from navplot.chart._layers.corridor import with_corridors
from navplot.chart._layers.depths import CREDIT as DEPTHS_CREDIT
from navplot.chart._layers.insets import draw_insets
from navplot.chart._layers.isogonics import draw_isogonics, isogonic_keys
from navplot.chart._layers.logbook import logbook_sketch, own_meridian
from navplot.chart._layers.names import CREDIT as NAMES_CREDIT, draw_names
from navplot.chart._layers.reckoning import ReckoningLayer
from navplot.chart._layers.rose import draw_rose
from navplot.chart._layers.routes import MOST_IN_LEGEND, RouteLayer, crowd_keys
from navplot.chart._layers.scale_bar import draw_scale_bar
from navplot.chart._layers.sketch import SketchLayer
from navplot.chart._layers.tissot import draw_tissot
from navplot.chart._scene import layout, papers, tracing
from navplot.chart._scene.chart import Chart
from navplot.chart._scene.leg_table import LegTable
from navplot.chart._scene.margins import Margins
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.logbooks import Reworking
from navplot.notation import parse_prime_meridian
from navplot.projections import WORLD, Area, Projection, advise, frame_of, get_projection, to_area
from navplot.sky import SkyFix
from navplot.voyage import (
    PassagePlan,
    Reckoning,
    Route,
    TidalCrossing,
    columns_of,
    label_of,
    plan,
    warn_of_land,
    with_columns,
)

Voyage: TypeAlias = Route | PassagePlan | Reckoning | TidalCrossing | SkyFix | Reworking
Layer: TypeAlias = RouteLayer | ReckoningLayer | SketchLayer


def _listed(voyages: Any) -> list[Voyage]:
    found = [voyages] if isinstance(voyages, Voyage) else list(voyages) if isinstance(voyages, Iterable) else [voyages]
    for voyage in found:
        if not isinstance(voyage, Voyage | SketchLayer):
            raise InputError(f"{quote(voyage)} is not a Route, PassagePlan or Reckoning; make a Route of positions")
    return found


def _sheet_area(extent: Any, earth: Earth, margins: Margins, printing: Printing) -> tuple[Area, Printing]:
    """A Mercator area that fills the paper."""
    snug = tracing.mercator_area(extent, earth, (1e-9, 1e9), 0.02)
    printing = (
        replace(printing, scale_lat=round_latitude(snug.south, snug.north)) if printing.scale_lat is None else printing
    )
    mercator = get_projection("mercator", snug, earth=earth)
    corners = np.array(
        frame_of(mercator).placed(np.array([snug.south, snug.north]), np.array([-0.5, 0.5]) * snug.width)
    )
    needed, unit = np.diff(corners).ravel(), enlargement(mercator, printing.scale_lat, 0.0) / papers.POINTS_PER_NM
    rooms = [
        (name, np.maximum(layout.map_room(width - 2 * papers.MARGIN, height - 2 * papers.MARGIN, margins), 1))
        for name, width, height in papers.pages(printing.paper)
    ]
    if printing.scale is None:
        room = min((room for _, room in rooms), key=lambda room: (needed / room).max())
        return tracing.mercator_area(extent, earth, (room[1] / room[0],) * 2), printing
    for name, room in rooms:
        size = room * unit * printing.scale * 0.999
        if (needed <= size).all():
            south, north = mercator.inverse(0, corners[1].mean() + np.array([-0.5, 0.5]) * min(size[1], 30_000))[0]
            half = min(snug.width * size[0] / needed[0], max(360, snug.width)) / 2
            area = Area(south, snug.centre_lon - half, north, snug.centre_lon + half)
            return area, replace(printing, paper=name)
    return snug, printing


def _fitted(
    layers: list[Layer], mercator: bool, earth: Earth, margins: Margins, printing: Printing
) -> tuple[Area, Printing]:
    routes = [route for layer in layers for route in layer.routes]
    extent = with_corridors(tracing.extent_of([tracing.trace(route, earth) for route in routes]), routes)
    if not mercator:
        return tracing.fitted_area(extent, earth), printing
    tracing.refuse_pole(extent[0], extent[2])
    return (
        _sheet_area(extent, earth, margins, printing)
        if printing.on_paper
        else (tracing.mercator_area(extent, earth), printing)
    )


def _title(layers: list[Layer]) -> str:
    if len(layers) != 1:
        return "Voyages" if layers else ""
    if not isinstance(layer := layers[0], RouteLayer) or layer.route.name:
        return layer.name
    first, last = layer.route[0].name, layer.route[-1].name
    first = "" if first == "WP1" else first
    return f"{first} to {last}" if first and last and first != last else "Track" if layer.route.is_track else "Passage"


def plot(
    voyages: Voyage | Iterable[Voyage] = (),
    *,
    ax: Axes | None = None,
    projection: str | Projection = "mercator",
    parameters: Mapping[str, float] | None = None,
    area: Any = None,
    earth: str | Earth | None = None,
    title: str | None = None,
    compare: bool = False,
    leg_table: bool = False,
    tissot: bool = False,
    coast: bool = True,
    rose: bool = True,
    title_block: bool = True,
    land_check: bool = True,
    prime_meridian: str = "greenwich",
    date: datetime.date | None = None,
    timezone: str | datetime.tzinfo | None = None,
    paper: str | None = None,
    scale: float | None = None,
    scale_lat: float | None = None,
    names: bool = True,
    depths: bool = True,
    insets: bool = True,
    isogonics: bool = False,
    tropics: bool = True,
) -> Chart:
    """Draw routes, tracks, plans, reckonings, tidal crossings, fixes and reworked logbooks, on `ax` or on a new figure.

    The area fits the voyages unless given; its longitudes count from the `prime_meridian`. `earth` is by
    default that of the first plan or reckoning, else WGS84. `compare` adds the other sailing. The rose
    shows the variation on `date`, by default the departure's. With `paper` or `scale` the chart is true
    to scale at `scale_lat`. A leg over land gives a `NavplotWarning` and a mark.

    `names` of places and tints for `depths` come with the coast, and `insets` where a route's waypoints crowd.
    `isogonics` adds lines of equal variation for the date. A chart of 15° or more has the `tropics` and the
    polar circles. The `projection` "auto" is the one that `projections.advise` names.
    """
    listed, printing = _listed(voyages), Printing(ax, paper, scale, scale_lat)
    earth = get_earth(earth or next((voyage.earth for voyage in listed if not isinstance(voyage, Route)), "wgs84"))
    prime_lon = parse_prime_meridian(prime_meridian)
    top_name, top_lon = next((own_meridian(found) for found in listed if isinstance(found, Reworking)), ("", prime_lon))
    counted_from = [f"Longitude from {prime_meridian.strip().title()}"] * bool(prime_lon)
    if two_borders := top_lon not in (0, prime_lon):
        counted_from = [f"Longitude from {prime_meridian.strip().title()} below, from {top_name} above"]
    layers: list[Layer] = []
    for number, voyage in enumerate(listed):
        if isinstance(voyage, Reckoning):
            layers.append(ReckoningLayer(voyage, timezone))
        elif isinstance(voyage, TidalCrossing):
            layers.append(crossing_sketch(voyage, timezone))
        elif isinstance(voyage, SketchLayer):
            layers.append(voyage)
        elif isinstance(voyage, Reworking):
            layers.append(logbook_sketch(voyage))
        elif isinstance(voyage, SkyFix):
            layers.append(sights_sketch(voyage, timezone))
        else:
            route = voyage if isinstance(voyage, Route) else voyage.route
            crossings = warn_of_land(route, earth, named=len(listed) > 1) if land_check else ()
            if leg_table and not route.is_track:  # The table numbers the unnamed waypoints, so the chart must too.
                route = with_columns(route, names={index: label_of(route, index) for index in range(len(route))})
            layers.append(RouteLayer(route, earth, number, compare, crossings, len(listed) > MOST_IN_LEGEND, timezone))

    margins = Margins(_title(layers) * title_block if title is None else title)
    margins.keys = [key for layer in layers for key in layer.keys(len(layers) > 1)]
    margins.keys += crowd_keys([layer for layer in layers if isinstance(layer, RouteLayer) and layer.crowd])
    departure = next((layer.date for layer in layers if layer.date), None)
    if isogonics:
        margins.keys += isogonic_keys(day := date or departure or datetime.date.today())
        margins.title = margins.title or f"Magnetic chart for {day.year}" * (title_block and title is None)
        heed("date" if date else "depart", when=date or departure)
    if title_block:
        margins.states_facts = True
        margins.notes = counted_from + [coastline.CREDIT] * coast
        margins.notes += [NAMES_CREDIT] * (coast and names) + [DEPTHS_CREDIT] * (coast and depths)
        margins.notes += ["Print at 100 %"] * printing.on_paper + ["Not for navigation"]
    if leg_table:
        plans = [plan(found, earth=earth) if isinstance(found, Route) and len(found) > 1 else found for found in listed]
        tabled = [found for found in plans if isinstance(found, PassagePlan)]
        margins.table = LegTable(tabled, timezone, prime_lon) if tabled else None
        if not tabled:
            no_effect("leg_table", "there is no route to put in it")
    if compare and not any(isinstance(layer, RouteLayer) and layer.other for layer in layers):
        no_effect("compare", "there is no route to compare")

    if area is not None:
        area = to_area(area)
        area = Area(area.south, area.west + prime_lon, area.north, area.east + prime_lon)
    elif isinstance(projection, Projection) and (projection.area != WORLD or not layers):
        area = projection.area
    elif layers:
        name = projection.name if isinstance(projection, Projection) else str(projection).strip().lower()
        area, printing = _fitted(layers, name == "mercator", earth, margins, printing)
    else:
        area = WORLD
    if not isinstance(projection, Projection):
        if title_block and str(projection).strip().lower() == "auto":
            margins.notes.insert(0, f"The net is Raupach’s choice: {advise(area).reason}")
        projection = get_projection(projection, area, earth=earth, **(parameters or {}))
    elif parameters:
        no_effect("parameters", "the projection is already made")

    base = draw_base(
        projection,
        area,
        margins,
        printing,
        coast=coast,
        tints=depths and not (tissot or isogonics),
        prime_lon=prime_lon,
        top_lon=top_lon if two_borders else None,
    )
    if tissot:
        draw_tissot(base.labels.canvas, projection, base.grid)
    for layer in layers:
        if not layer.lines(base.labels, projection.earth, 2.5 * base.nm_per_point):
            warn(f"part of {quote(layer.name)} lies outside the chart")
    routes = [layer for layer in layers if isinstance(layer, RouteLayer)]
    if insets and len(layers) == len(routes) == 1 and projection.name == "mercator":
        routes[0].label_ends(base.labels)
        draw_insets(base.labels, routes[0], projection, names=names, coast=coast)
    for layer in layers:
        layer.labels(base.labels)
    base.label_graticule()
    if title_block:
        draw_scale_bar(base.labels, projection)
    # On any other net, a direction carried across from the rose would be wrong.
    if rose and not tissot and projection.name == "mercator":
        heed("date" if date else "depart", when=date or departure)
        draw_rose(base.labels, projection, base.coast, date or departure)
    elif date and not isogonics:
        no_effect("date", "it dates the compass rose, and this chart has none")
    if isogonics:
        draw_isogonics(base.labels, day)
    if names and coast and not tissot:
        draw_names(
            base.labels,
            base.nm_per_point,
            [name for layer in routes for name in columns_of(layer.route).names.values()],
        )
    if tropics and area.north - area.south >= circles.LEAST_SPAN:
        circles.draw_tropics(base.labels.canvas)
        if names:
            circles.name_tropics(base.labels)
    return base.chart


def sheet(
    area: Any,
    *,
    scale: float | None = None,
    paper: str | None = None,
    scale_lat: float | None = None,
    coast: bool = False,
    title: str | None = None,
    earth: str | Earth = "wgs84",
    prime_meridian: str = "greenwich",
    date: datetime.date | None = None,
    names: bool = True,
    depths: bool = True,
) -> Chart:
    """A Mercator plotting sheet, true to 1 : `scale` at `scale_lat`, by default about the middle latitude.

    Without a paper it takes the smallest that fits; without a scale, the largest that fits the paper or A3.
    """
    area = to_area(area)
    if max(-area.south, area.north) == 90:
        raise InputError("the pole lies infinitely far off on a Mercator sheet; give an area that stops short of it")
    return plot(
        area=area,
        paper=paper or (None if scale else "A3"),
        scale=scale,
        scale_lat=scale_lat,
        coast=coast,
        title=("" if coast else "Plotting sheet") if title is None else title,
        earth=earth,
        prime_meridian=prime_meridian,
        date=date,
        names=names,
        depths=depths,
    )
