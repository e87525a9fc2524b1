"""Reefs, banks, wind farms, traffic schemes and a user's own areas. Broken outlines say that they are rough."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from navplot import waters
from navplot._core.arrays import Floats
from navplot.chart._scene import fonts, palette
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.labels import Label, Labels
from navplot.chart._scene.view import Ring, View, joined, rings_of

NOTE = "Dangers and lanes are rough, and few"
# With more miles to the point than these, the dangers and the schemes would be mere specks.
_DANGERS_SHOW_NM = 3.0
_SCHEMES_SHOW_NM = 1.2
# In points: the smallest area that is drawn, and the smallest that is named.
_SMALLEST_DRAWN = 1.5
_SMALLEST_NAMED = 14
_NAME_SIZE = 6.0
# A name that does not fit in its area may stand so many points above or below it.
_NAME_GAP = 6
_EDGE_WIDTH = 0.5
# A lane that is so many points wide has arrows of this length, about so far apart, with barbs of this share.
_NARROWEST_ARROWED_LANE = 4.0
_ARROW_LENGTH = 12.0
_ARROWS_APART = 70.0
_BARB = 0.3 * np.exp(np.radians(155) * 1j)


class _Style(NamedTuple):
    """How one kind of area is drawn."""

    fill: str
    edge: str
    dashes: palette.Dashes


# From the bottom up.
_STYLES = {
    "lane": _Style(palette.LANE, palette.ROSE, palette.COMPARED),
    "reef": _Style(palette.REEF, palette.DANGER_EDGE, palette.DOTTED),
    "shoal": _Style(palette.SHOAL, palette.DANGER_EDGE, palette.DOTTED),
    "obstruction": _Style(palette.WIND_FARM, palette.FAINT_INK, palette.COMPARED),
    waters.OWN_KIND: _Style(palette.OWN_AREA, palette.DANGER, palette.COMPARED),
}


def _copies(view: View, outline: shapely.Geometry) -> Iterator[list[Ring]]:
    """Yield an outline as rings of (dlon, lat), once for each turn of the globe on which the map shows it."""
    west, _, east, _ = outline.bounds
    for shift in (-720, -360, 0, 360, 720):
        offset = np.array([shift - view.centre_lon, 0])
        if west + offset[0] < view.east and east + offset[0] > view.west:
            yield [(ring + offset, is_hole) for ring, is_hole in rings_of(outline)]


def _span_nm(area: waters.SeaArea) -> float:
    west, south, east, north = area.outline.bounds
    return 60 * max(north - south, (east - west) * np.cos(np.radians(south)))


def _draw_kind(canvas: Canvas, kind: str, areas: Sequence[waters.SeaArea]) -> None:
    view = canvas.view
    style = _STYLES[kind]
    rings = [ring for area in areas for copy in _copies(view, area.outline) for ring in copy]
    filled = view.filled(rings)
    if filled:
        canvas.fill(filled, f"danger-{kind}", style.fill, palette.Z_DANGERS)
        edges = view.project(joined(view.clipped([ring for ring, _ in rings])))
        canvas.line(edges, f"danger-{kind}-edge", style.edge, _EDGE_WIDTH, palette.Z_DANGER_EDGES, style.dashes)


def arrows_along(lane: Floats, point: float) -> list[Floats]:
    """Return arrows along a line on the map, each as one stroke."""
    places = lane[~np.isnan(lane[:, 0])] @ (1, 1j)
    run = np.append(0, np.cumsum(abs(np.diff(places))))
    if run[-1] < _ARROW_LENGTH * point:
        return []
    count = max(round(run[-1] / (_ARROWS_APART * point)), 1)
    arrows = []
    for middle in (np.arange(count) + 0.5) / count * run[-1]:
        tail, head = np.interp(middle + np.array([-0.5, 0.5]) * _ARROW_LENGTH * point, run, places)
        stroke = np.array([tail, head, head + (head - tail) * _BARB, head, head + (head - tail) * np.conj(_BARB)])
        arrows.append(np.column_stack([stroke.real, stroke.imag]))
    return arrows


def _draw_arrows(canvas: Canvas, schemes: Sequence[waters.Scheme], nm_per_point: float) -> None:
    view = canvas.view
    arrows = []
    for scheme in schemes:
        if scheme.width_nm >= _NARROWEST_ARROWED_LANE * nm_per_point:
            for lane in scheme.lanes:
                for part in view.clipped([view.centred(*lane.T)]):
                    arrows += arrows_along(view.project(part), canvas.point)
    if arrows:
        canvas.line(joined(arrows), "lane-arrows", palette.ROSE, _EDGE_WIDTH, palette.Z_DANGER_EDGES)


def draw_dangers(canvas: Canvas, nm_per_point: float, sea: waters.Waters) -> list[waters.SeaArea]:
    """Draw the known dangers and schemes that the scale can show, and the user's own areas. Return those drawn."""
    south, west, north, east = canvas.view.box()
    window = waters.on_the_map(shapely.box(west, south, east, north))
    known = []
    if nm_per_point < _DANGERS_SHOW_NM:
        # The depth grid's banks are left to the tints, and the ice has no fixed edge.
        known = [one for one in waters.Waters().areas_meeting(window) if one.kind != "ice" and one.depth_m is None]
    schemes = waters.schemes(window) if nm_per_point < _SCHEMES_SHOW_NM else []
    schemes = [scheme for scheme in schemes if not (sea.charts and sea.has_mapped_lanes_by(scheme.area.outline))]
    known += [scheme.area for scheme in schemes if scheme.area.outline.intersects(window)]
    known = [area for area in known if _span_nm(area) >= _SMALLEST_DRAWN * nm_per_point]
    for kind in _STYLES:
        own = sea.own_areas if kind == waters.OWN_KIND else ()
        _draw_kind(canvas, kind, [*(area for area in known if area.kind == kind), *own])
    _draw_arrows(canvas, schemes, nm_per_point)
    return [*sea.own_areas, *known]


def name_dangers(labels: Labels, areas: Sequence[waters.SeaArea], nm_per_point: float) -> None:
    """Write the names of the larger areas, in them or beside them, wherever there is room."""
    view = labels.canvas.view
    point = labels.canvas.point
    for area in areas:
        is_named = area.kind != "lane" and area.source != waters.FROM_SHORELINE
        if not is_named or _span_nm(area) < _SMALLEST_NAMED * nm_per_point:
            continue
        for rings in _copies(view, area.outline):
            shown = view.filled(rings)
            if not shown:
                continue
            shape = shapely.make_valid(shapely.Polygon(max((ring for ring, _ in shown), key=len)))
            x, y = shapely.get_coordinates(shape.representative_point())[0]
            _, bottom, _, top = shape.bounds
            places = ((x, y), (x, bottom - _NAME_GAP * point), (x, top + _NAME_GAP * point))
            options = [[Label(np.array(place), area.name.partition(",")[0], _NAME_SIZE)] for place in places]
            labels.place(
                options, "danger-name", afloat=True, colour=palette.WATER_NAME, family=fonts.SERIF, style="italic"
            )
