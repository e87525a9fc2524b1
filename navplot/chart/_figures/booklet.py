"""The pages of a printed passage plan."""

import datetime
from collections.abc import Sequence

from matplotlib.figure import Figure

from navplot._core.writing import Target
from navplot.chart._figures.base import Printing, draw_base
from navplot.chart._figures.close_ups import Stretch, close_ups
from navplot.chart._layers import coastline
from navplot.chart._layers.dangers import name_dangers
from navplot.chart._layers.names import CREDIT as NAMES_CREDIT
from navplot.chart._layers.rose import draw_rose
from navplot.chart._layers.scale_bar import draw_scale_bar
from navplot.chart._official.ground import keys_for
from navplot.chart._official.layer import Sea
from navplot.chart._scene import fonts, layout, palette, papers, tracing
from navplot.chart._scene.canvas import shortened
from navplot.chart._scene.chart import save_pages
from navplot.chart._scene.margins import SIDE, Margins
from navplot.chart._scene.pages import PageTable, Print, inked, table_pages, wrapped
from navplot.chart._voyages.layer import TRACING_STEP, Setting
from navplot.chart._voyages.route import RouteLayer
from navplot.projections import get_projection
from navplot.voyage import PassagePlan, Route, RouteCheck, columns_of, findings_of
from navplot.waters import Needs, Waters

# In points: the page's margin, the height of its heading, and the widths of the summary and of its names.
_EDGE = 28.0
_HEAD = 24.0
_SUMMARY = 205.0
_SUMMARY_NAMES = 64
_TEXT_SIZE = 8.5
_TITLE_SIZE = 14
# In the summary: the air at its left and above it, from one line to the next, and more between two entries.
_SUMMARY_INDENT = 8
_SUMMARY_DROP = 30
_LINE_HEIGHT = 11
_ENTRY_GAP = 5
# A longer entry would push the rest off the page.
_MOST_LINES_OF_AN_ENTRY = 8
_MOST_LINES_OF_A_CAUTION = 16
# Each signature has room for a hand, and all three take this much with the air round them.
_SIGNATURE_HEIGHT = 28
_SIGNATURES_HEIGHT = 110
# Between the title and the page's heading.
_TITLE_GAP = 10
# A map's margin round its route, as a share of that. It is narrower than on a screen, since paper is short.
_MAP_MARGIN = 0.09
# The route takes about this share of the overview's map, which is the page less so much for its margins and texts.
_ROUTE_SHARE = 0.8
_TEXTS_HEIGHT = 170


def _title_of(route: Route) -> str:
    if route.name:
        return route.name
    start = route[0].name
    end = route[-1].name
    if start and end and start != "WP1":
        return f"{start} to {end}"
    return "Passage plan"


class _Booklet:
    """The `pages` of one plan, each a figure with its heading."""

    def __init__(
        self,
        plan: PassagePlan,
        paper: str,
        check: RouteCheck | None,
        names: bool,
        date: datetime.date | None,
        sea: Sea,
    ) -> None:
        _, self.width, self.height = papers.pages(paper)[0]
        self.plan = plan
        self._crossings = check.land_crossings if check else ()
        self._findings = findings_of(check.hazards) if check and check.depths else []
        self._names = names
        self._date = date
        if date is None and plan.departure:
            self._date = plan.departure.date()
        self._sea = sea
        self.pages: list[tuple[Figure, str]] = []

    def page(self, heading: str, *prints: Print) -> Figure:
        """Add a page with these prints on it, and return its figure."""
        figure = layout.new_figure(self.width, self.height)
        for printed in prints:
            figure.add_artist(printed)
        self.pages.append((figure, heading))
        return figure

    def chart(self, figure: Figure, stretch: Stretch, width: float) -> None:
        """Draw a chart of a stretch at the left of a page, in black on white for any printer."""
        earth = self.plan.earth
        height = self.height - 2 * _EDGE - _HEAD
        route = self.plan.route
        setting = Setting(earth, number=palette.VOYAGES.index("#000000"), is_on_charts=bool(self._sea.waters.charts))
        layer = RouteLayer(route, setting, self._crossings, numbered=True, findings=self._findings)
        credits = [coastline.CREDIT]
        if self._names:
            credits.append(NAMES_CREDIT)
        keys = layer.keys(False, has_a_table_of_hazards=True)
        charts = self._sea.waters.charts
        if any(chart.is_official for chart in charts):
            keys += keys_for(self._sea.needs)
        margins = Margins(
            states_facts=True, notes=[*credits, "Not for navigation"], keys=keys, states_sources=bool(charts)
        )

        first, last = stretch
        extent = tracing.extent_of([tracing.trace(route[first : last + 1], earth)])
        south, _, north, _ = extent
        is_polar = max(-south, north) > tracing.POLAR_LATITUDE
        if is_polar:
            area = tracing.fitted_area(extent, earth)
            projection = get_projection("stereographic", area, earth=earth)
        else:
            across, up = layout.map_room(width, height, margins)
            area = tracing.mercator_area(extent, earth, shapes=(up / across, up / across), margin=_MAP_MARGIN)
            projection = get_projection("mercator", area, earth=earth)

        axes = figure.add_axes((_EDGE / self.width, _EDGE / self.height, width / self.width, height / self.height))
        base = draw_base(projection, area, margins, Printing(axes, monochrome=True), coast=True, sea=self._sea)
        layer.lines(base.labels, projection.earth, TRACING_STEP * base.nm_per_point)
        base.draw_chart_symbols()
        layer.labels(base.labels)
        base.label_graticule()
        draw_scale_bar(base.labels, projection)
        if not is_polar:
            draw_rose(base.labels, projection, base.coast, self._date)
        if base.charts:
            base.charts.draw_lettering(base.labels, names=self._names)
        if self._names:
            name_dangers(base.labels, base.areas, base.nm_per_point)
            base.draw_names(columns_of(self.plan.route).names.values())

    def summary(self, pairs: Sequence[tuple[str, str]]) -> Print:
        """Return the names and values at the right of the first page, and lines for signatures if there is room."""
        printed = Print()
        left = self.width - _EDGE - _SUMMARY + _SUMMARY_INDENT
        y = self.height - _EDGE - _HEAD - _SUMMARY_DROP
        room = _SUMMARY - _SUMMARY_NAMES - _SUMMARY_INDENT
        for name, value in pairs:
            printed.text(left, y, name, _TEXT_SIZE, "bold")
            most_lines = _MOST_LINES_OF_A_CAUTION if name == "Caution" else _MOST_LINES_OF_AN_ENTRY
            for line in wrapped(value, _TEXT_SIZE, room, most_lines=most_lines):
                printed.text(left + _SUMMARY_NAMES, y, line, _TEXT_SIZE)
                y -= _LINE_HEIGHT
            y -= _ENTRY_GAP
        if y > _EDGE + _SIGNATURES_HEIGHT:
            for name in ("Prepared by", "Checked by", "Date"):
                y -= _SIGNATURE_HEIGHT
                printed.text(left, y, name, _TEXT_SIZE)
                under_the_letters = y - 2
                printed.rule((left + _SUMMARY_NAMES, under_the_letters), (self.width - _EDGE, under_the_letters))
        return printed

    def heading(self, title: str, heading: str, number: int) -> Print:
        """Return the top line of a page: the plan's title at the left, its heading and number at the right."""
        printed = Print()
        y = self.height - _EDGE - _LINE_HEIGHT
        at_the_right = f"{heading}  ·  page {number} of {len(self.pages)}"
        room = self.width - 2 * _EDGE - inked(at_the_right, _TEXT_SIZE)
        title = shortened(title, _TITLE_SIZE, room - _TITLE_GAP, fonts.SERIF)
        printed.text(_EDGE, y, title, _TITLE_SIZE, family=fonts.SERIF)
        printed.text(_EDGE + room, y, at_the_right, _TEXT_SIZE)
        return printed


def write_booklet(
    plan: PassagePlan,
    path: Target,
    summary: Sequence[tuple[str, str]],
    tables: Sequence[PageTable],
    *,
    paper: str,
    check: RouteCheck | None,
    names: bool,
    date: datetime.date | None,
    waters: Waters,
    needs: Needs,
) -> None:
    """Write a plan as a PDF: an overview beside the summary, then the tables, then the close-ups."""
    book = _Booklet(plan, paper, check, names, date, Sea(waters, needs))
    route = plan.route
    title = _title_of(route)
    width = book.width - 2 * _EDGE
    book.chart(book.page("Overview", book.summary(summary)), (0, len(route) - 1), width - _SUMMARY)
    for table in tables:
        if not table.rows:
            continue
        for printed in table_pages(table, _EDGE, _EDGE, book.width - _EDGE, book.height - _EDGE - _HEAD):
            book.page(table.title, printed)
    route_width = _ROUTE_SHARE * (width - _SUMMARY - 2 * SIDE)
    route_height = _ROUTE_SHARE * (book.height - _TEXTS_HEIGHT)
    for first, end in close_ups(route, plan.earth, route_width, route_height, on_charts=bool(check and check.charts)):
        book.chart(book.page(f"Waypoints {first + 1} to {end + 1}"), (first, end), width)
    for number, (figure, heading) in enumerate(book.pages, 1):
        figure.add_artist(book.heading(title, heading, number))
    save_pages([figure for figure, _ in book.pages], path, title)
