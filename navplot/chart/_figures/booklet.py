"""The pages of a printed passage plan."""

import datetime
from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from navplot._core.writing import Target
from navplot.chart._figures.base import Printing, draw_base
from navplot.chart._layers import coastline
from navplot.chart._layers.names import CREDIT as NAMES_CREDIT, draw_names
from navplot.chart._layers.rose import draw_rose
from navplot.chart._layers.scale_bar import draw_scale_bar
from navplot.chart._scene import fonts, layout, papers, tracing
from navplot.chart._scene.canvas import shortened
from navplot.chart._scene.chart import save_pages
from navplot.chart._scene.margins import Margins
from navplot.chart._scene.pages import PageTable, Print, inked, table_pages, wrapped
from navplot.chart._voyages.layer import Setting
from navplot.chart._voyages.route import RouteLayer
from navplot.projections import Area, get_projection
from navplot.voyage import LandCrossing, PassagePlan, Route, columns_of, with_columns

_EDGE, _HEAD, _SUMMARY = 28.0, 24.0, 205.0
# A leg of fewer points has no room for its waypoints' numbers.
_LEGIBLE = 16.0
_MOST_STRETCHES = 6
_Stretch = tuple[int, int]


def crowded_stretches(route: Route, width: float, height: float) -> list[_Stretch]:
    """The first and last waypoint of each part whose legs are too short to be read on a map of that size."""
    places = np.column_stack(
        [np.radians(np.unwrap(route.lon, period=360)), np.arcsinh(np.tan(np.radians(np.clip(route.lat, -89, 89))))]
    )
    lengths = np.hypot(*np.diff(places, axis=0).T)

    def per_point(first: int, last: int) -> float:
        return float((np.ptp(places[first : last + 1], axis=0) / (width, height)).max())

    whole = per_point(0, len(route) - 1)
    crowded = np.flatnonzero((lengths < _LEGIBLE * whole) & (lengths > 0)).tolist()
    legible = 2 * _LEGIBLE
    while True:
        found: list[_Stretch] = []
        for leg in crowded:
            if found:
                first, scale = found[-1][0], per_point(found[-1][0], leg + 1)
                usual = np.quantile(lengths[first : leg + 1][lengths[first : leg + 1] > 0], 0.3)
                if usual >= legible * scale and (scale < whole / 2.5 or legible < 1):
                    found[-1] = first, leg + 1
                    continue
            found.append((leg, leg + 1))
        if len(found) > _MOST_STRETCHES:  # A short leg alone is no crowd.
            found = [stretch for stretch in found if stretch[1] - stretch[0] > 1] or found[:_MOST_STRETCHES]
        if len(found) <= _MOST_STRETCHES:
            return found
        legible /= 1.5


class _Booklet:
    def __init__(
        self,
        plan: PassagePlan,
        paper: str,
        crossings: tuple[LandCrossing, ...],
        names: bool,
        date: datetime.date | None,
    ) -> None:
        _, self.width, self.height = papers.pages(paper)[0]
        self.plan, self._crossings, self._names = plan, crossings, names
        self._date = date or (plan.departure.date() if plan.departure else None)
        own = columns_of(plan.route).names
        numbered = {
            at: f"{at + 1} {own.get(at, '')}".removesuffix(f" WP{at + 1}").strip() for at in range(len(plan.route))
        }
        self._route = with_columns(plan.route, names=numbered)
        self.pages: list[tuple[Figure, str]] = []

    def page(self, heading: str, *prints: Print) -> Figure:
        figure = layout.new_figure(self.width, self.height)
        for found in prints:
            figure.add_artist(found)
        self.pages.append((figure, heading))
        return figure

    def chart(self, figure: Figure, stretch: _Stretch, width: float) -> None:
        earth, height = self.plan.earth, self.height - 2 * _EDGE - _HEAD
        layer = RouteLayer(self._route, Setting(earth, number=3), self._crossings)
        credits = [coastline.CREDIT, *[NAMES_CREDIT] * self._names, "Not for navigation"]
        margins = Margins("", True, credits, layer.keys(False))
        extent = tracing.extent_of([tracing.trace(self._route[stretch[0] : stretch[1] + 1], earth)])
        room, polar = layout.map_room(width, height, margins), max(-extent[0], extent[2]) > 84
        area: Area = (
            tracing.fitted_area(extent, earth)
            if polar
            else tracing.mercator_area(extent, earth, (room[1] / room[0],) * 2, 0.09)
        )
        projection = get_projection("stereographic" if polar else "mercator", area, earth=earth)
        axes = figure.add_axes((_EDGE / self.width, _EDGE / self.height, width / self.width, height / self.height))
        base = draw_base(projection, area, margins, Printing(axes, monochrome=True), coast=True)
        layer.lines(base.labels, projection.earth, 2.5 * base.nm_per_point)
        layer.labels(base.labels)
        base.label_graticule()
        draw_scale_bar(base.labels, projection)
        if not polar:
            draw_rose(base.labels, projection, base.coast, self._date)
        if self._names:
            draw_names(base.labels, base.nm_per_point, columns_of(self.plan.route).names.values())

    def summary(self, pairs: Sequence[tuple[str, str]]) -> Print:
        found, left, y = Print(), self.width - _EDGE - _SUMMARY + 8, self.height - _EDGE - _HEAD - 30
        for name, value in pairs:
            found.text(left, y, name, 8.5, "bold")
            for line in wrapped(value, 8.5, _SUMMARY - 72)[:8]:
                found.text(left + 64, y, line, 8.5)
                y -= 11
            y -= 5
        for name in ("Prepared by", "Checked by", "Date") if y > _EDGE + 110 else ():
            y -= 28
            found.text(left, y, name, 8.5)
            found.rule((left + 64, y - 2), (self.width - _EDGE, y - 2))
        return found

    def heading(self, title: str, heading: str, number: int) -> Print:
        found, y, place = Print(), self.height - _EDGE - 11, f"{heading}  ·  page {number} of {len(self.pages)}"
        room = self.width - 2 * _EDGE - inked(place, 8.5)
        found.text(_EDGE, y, shortened(title, 14, room - 10, fonts.SERIF), 14, family=fonts.SERIF)
        found.text(_EDGE + room, y, place, 8.5)
        return found


def write_booklet(
    plan: PassagePlan,
    path: Target,
    summary: Sequence[tuple[str, str]],
    tables: Sequence[PageTable],
    *,
    paper: str,
    crossings: tuple[LandCrossing, ...],
    names: bool,
    date: datetime.date | None,
) -> None:
    """An overview beside the summary, then the tables, then a chart of each crowded stretch."""
    book, route = _Booklet(plan, paper, crossings, names, date), plan.route
    ends = route[0].name, route[-1].name
    title = route.name or (" to ".join(ends) if all(ends) and ends[0] != "WP1" else "Passage plan")
    width, last = book.width - 2 * _EDGE, len(route) - 1
    book.chart(book.page("Overview", book.summary(summary)), (0, last), width - _SUMMARY)
    for table in (table for table in tables if table.rows):
        for found in table_pages(table, _EDGE, _EDGE, book.width - _EDGE, book.height - _EDGE - _HEAD):
            book.page(table.title, found)
    for first, end in crowded_stretches(route, 0.8 * (width - _SUMMARY - 124), 0.8 * (book.height - 170)):
        book.chart(book.page(f"Waypoints {first + 1} to {end + 1}"), (first, end), width)
    for number, (figure, heading) in enumerate(book.pages, 1):
        figure.add_artist(book.heading(title, heading, number))
    save_pages([figure for figure, _ in book.pages], path, title)
