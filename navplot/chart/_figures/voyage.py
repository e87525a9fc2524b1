"""Voyage charts and plotting sheets: from the arguments to layers, margins, an area and a projection."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from matplotlib.axes import Axes

from navplot import waters
from navplot._core.diagnostics import no_effect, spelled, warn
from navplot.chart._figures.base import Base, Printing, draw_base
from navplot.chart._figures.drawing import STEPS, Content
from navplot.chart._figures.framing import framed, round_charts
from navplot.chart._layers import coastline
from navplot.chart._layers.depths import CREDIT as DEPTHS_CREDIT
from navplot.chart._layers.isogonics import isogonic_keys
from navplot.chart._layers.names import CREDIT as NAMES_CREDIT
from navplot.chart._official.ground import keys_for
from navplot.chart._official.layer import Sea
from navplot.chart._scene.chart import Chart
from navplot.chart._scene.leg_table import LegTable
from navplot.chart._scene.margins import Margins
from navplot.chart._voyages.layer import Layer, Setting
from navplot.chart._voyages.registry import Voyage, layer_for, listed
from navplot.chart._voyages.route import crowd_keys
from navplot.earth import Earth, get_earth
from navplot.errors import InputError
from navplot.notation import Zone, parse_prime_meridian
from navplot.projections import WORLD, AnyArea, Area, Projection, advise, get_projection, to_area
from navplot.voyage import HasRoute, PassagePlan, Route, as_route, check_route, greatest_needs, plan
from navplot.waters import SeaArea, SeaChart


class _Meridians:
    """Where a chart's longitudes count from: its prime meridian, and on the top border an old log's own."""

    def __init__(self, prime_meridian: str) -> None:
        self._name = prime_meridian.strip().title()
        self.prime_lon = parse_prime_meridian(prime_meridian)
        self.top_lon: float | None = None
        self._top_name = ""

    def take_top_from(self, layers: Sequence[Layer]) -> None:
        """Give the top border the meridian of the first layer that has its own, if that is another."""
        name, lon = next((layer.own_meridian for layer in layers if layer.own_meridian), ("", 0))
        if lon not in (0, self.prime_lon):
            self._top_name = name
            self.top_lon = lon

    def notes(self) -> list[str]:
        if self.top_lon is not None:
            return [f"Longitude from {self._name} below, from {self._top_name} above"]
        if self.prime_lon:
            return [f"Longitude from {self._name}"]
        return []


def _earth_of(voyages: Sequence[object]) -> str | Earth:
    """Return the Earth on which the first voyage was worked that has one. A bare route has none."""
    earths = (getattr(voyage, "earth", None) for voyage in voyages)
    return next(filter(None, earths), "wgs84")


def _default_title(content: Content, charts: Sequence[SeaChart]) -> str:
    """Return the title of a chart that was given none."""
    if not content.title_block:
        return ""
    if len(content.layers) > 1:
        return "Voyages"
    if content.layers:
        return content.layers[0].title
    if content.isogonics:
        return f"Magnetic chart for {content.isogonics_day().year}"
    return charts[0].name if len(charts) == 1 else ""


def _margins(content: Content, title: str | None, meridians: _Meridians, printing: Printing, sea: Sea) -> Margins:
    """Return the title, the legend and the notes."""
    margins = Margins(_default_title(content, sea.waters.charts) if title is None else title)
    several = len(content.layers) > 1
    margins.keys = [key for layer in content.layers for key in layer.keys(several)]
    margins.keys += crowd_keys(content.route_layers)
    if content.isogonics:
        margins.keys += isogonic_keys(content.isogonics_day())
    if any(chart.is_official for chart in sea.waters.charts):
        margins.keys += keys_for(sea.needs)
    if not content.title_block:
        return margins

    margins.states_sources = bool(sea.waters.charts)

    margins.states_facts = True
    margins.notes = meridians.notes()
    if content.coast:
        margins.notes.append(coastline.CREDIT)
    if content.coast and content.names:
        margins.notes.append(NAMES_CREDIT)
    if content.coast and content.depths:
        margins.notes.append(DEPTHS_CREDIT)
    if printing.on_paper:
        margins.notes.append("Print at 100 %")
    margins.notes.append("Not for navigation")
    return margins


def _leg_table(voyages: Sequence[object], earth: Earth, timezone: Zone, prime_lon: float) -> LegTable | None:
    """Return the table of those voyages that are routes or plans; or None, with a note, if none is."""
    plans = []
    for voyage in voyages:
        if isinstance(voyage, PassagePlan):
            plans.append(voyage)
        elif isinstance(voyage, Route | HasRoute) and len(as_route(voyage)) > 1:
            plans.append(plan(voyage, earth=earth))
    if not plans:
        no_effect("leg_table", because="there is no route to put in it")
        return None
    return LegTable(plans, timezone, prime_lon)


def _name_of(projection: str | Projection) -> str:
    if isinstance(projection, Projection):
        return projection.name
    return str(projection).strip().lower()


def _stated_area(area: AnyArea | None, projection: str | Projection, prime_lon: float) -> Area | None:
    """Return the area that the caller gave, from Greenwich, or that a ready-made projection was fitted to."""
    if area is not None:
        given = to_area(area)
        return Area(given.south, given.west + prime_lon, given.north, given.east + prime_lon)
    if isinstance(projection, Projection) and projection.area != WORLD:
        return projection.area
    return None


def _fitted(
    projection: str | Projection, area: Area, earth: Earth, parameters: Mapping[str, float] | None
) -> Projection:
    if not isinstance(projection, Projection):
        return get_projection(projection, area, earth=earth, **(parameters or {}))
    if parameters:
        no_effect("parameters", because="the projection is already made")
    return projection


def _warn_if_no_chart_shows(base: Base) -> None:
    if base.charts and not base.charts.shown.charts:
        warn(
            "none of the charts shows in the picture: they lie outside it, or are too small for its scale; "
            f"give a smaller {spelled('area')}"
        )


def plot(
    voyages: Voyage | Layer | Iterable[Voyage | Layer] = (),
    *,
    ax: Axes | None = None,
    projection: str | Projection = "mercator",
    parameters: Mapping[str, float] | None = None,
    area: AnyArea | None = None,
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
    timezone: Zone = None,
    paper: str | None = None,
    scale: float | None = None,
    scale_lat: float | None = None,
    names: bool = True,
    depths: bool = True,
    insets: bool = True,
    isogonics: bool = False,
    tropics: bool = True,
    avoided: Iterable[str | SeaArea] = (),
    charts: SeaChart | Iterable[SeaChart] = (),
    draught_m: float | None = None,
    air_draught_m: float | None = None,
    clearance_m: float | None = None,
) -> Chart:
    """Return a chart of some `voyages`: routes, tracks, plans, reckonings, tidal crossings, fixes or reworked logs.

    It is drawn on the matplotlib axes `ax`, or else on a new figure. With a `paper` or a `scale` of 1 : N it is true to
    scale at `scale_lat`. The `projection` takes any `parameters`; "auto" is the one that `projections.advise` names.
    The `area` fits the voyages unless it is given; its longitudes count from the `prime_meridian`. `earth` is by
    default that of the first voyage that has one, else WGS84.

    `compare` adds the other sailing, and `leg_table` the plan's table, with times in the `timezone`. With `land_check`,
    a leg over land gives a `NavplotWarning` and a mark. `insets` are closer looks where a route's waypoints crowd.

    The `names` of places, the known dangers, any `avoided` areas and tints for `depths` come with the `coast`. The
    `rose` shows the variation on the `date`, by default the departure's, and `isogonics` adds lines of equal variation.
    `tissot` shows the distortion. A chart of 15° or more has the `tropics` and the polar circles. The `title_block` is
    the `title`, scale bar and credits.

    `charts`, from `formats.read_charts`, are drawn as paper charts look, and give the area if nothing else does. Their
    safety contour, and the hazards that `land_check` then marks on a route, go by `draught_m`, `air_draught_m` and
    `clearance_m`, as in `voyage.check_route`.
    """
    drawn = listed(voyages)
    printing = Printing(ax, paper, scale, scale_lat)
    earth = get_earth(earth or _earth_of(drawn))
    meridians = _Meridians(prime_meridian)
    avoided = list(avoided)
    charts = waters.listed_charts(charts)
    _, own_areas = waters.passages_and_areas(avoided)
    vessel = waters.Vessel(draught_m, air_draught_m)
    check = partial(
        check_route,
        charts=charts,
        avoid=avoided,
        draught_m=draught_m,
        air_draught_m=air_draught_m,
        clearance_m=clearance_m,
        earth=earth,
    )
    # A leg table numbers the waypoints that have no name, so the chart must too.
    setting = Setting(earth, timezone, 0, len(drawn), compare, land_check, number_waypoints=leg_table)
    if charts:
        setting = setting._replace(check_on_charts=check, is_on_charts=True)
    content = Content(
        layers=[layer_for(voyage, setting._replace(number=number)) for number, voyage in enumerate(drawn)],
        date=date,
        coast=coast,
        names=names,
        depths=depths,
        insets=insets,
        rose=rose,
        title_block=title_block,
        tissot=tissot,
        isogonics=isogonics,
        tropics=tropics,
    )
    if compare and not any(layer.other_sailing for layer in content.route_layers):
        no_effect("compare", because="there is no route to compare")

    needs = greatest_needs((layer.route for layer in content.route_layers), vessel, clearance_m)
    sea = Sea(waters.Waters(tuple(own_areas), charts), needs)

    # The margins come before the area, since they decide how much of the paper is left for the map.
    meridians.take_top_from(content.layers)
    margins = _margins(content, title, meridians, printing, sea)
    if leg_table:
        margins.table = _leg_table(drawn, earth, timezone, meridians.prime_lon)
    shown = _stated_area(area, projection, meridians.prime_lon)
    if shown is None and content.layers:
        is_mercator = _name_of(projection) == "mercator"
        shown, printing = framed(content.layers, earth, margins, printing, is_mercator=is_mercator)
    shown = shown or round_charts(charts) or WORLD
    if title_block and _name_of(projection) == "auto":
        margins.notes.insert(0, f"The net is Raupach’s choice: {advise(shown).reason}")

    base = draw_base(
        _fitted(projection, shown, earth, parameters),
        shown,
        margins,
        printing,
        coast=coast,
        tints=depths and not (tissot or isogonics),  # Either would be lost among the tints.
        prime_lon=meridians.prime_lon,
        top_lon=meridians.top_lon,
        sea=sea,
    )
    _warn_if_no_chart_shows(base)
    for step in STEPS:
        step(base, content)
    return base.chart


def sheet(
    area: AnyArea,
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
    """Return a Mercator plotting sheet of an `area`, true to 1 : `scale` at `scale_lat`, by default about the middle.

    Without a `paper` it takes the smallest that fits; without a scale, the largest that fits the paper or A3.
    `coast`, `names`, `depths`, `title`, `earth`, `prime_meridian` and `date` are as in `plot`.
    """
    area = to_area(area)
    if max(-area.south, area.north) == 90:
        raise InputError("the pole lies infinitely far off on a Mercator sheet; give an area that stops short of it")
    if not paper and not scale:
        paper = "A3"
    if title is None:
        title = "" if coast else "Plotting sheet"
    return plot(
        area=area,
        paper=paper or None,
        scale=scale,
        scale_lat=scale_lat,
        coast=coast,
        title=title,
        earth=earth,
        prime_meridian=prime_meridian,
        date=date,
        names=names,
        depths=depths,
    )
