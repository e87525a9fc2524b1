"""The symbols of a sea chart: marks, lights and dangers. Where they crowd, the lesser ones are left out."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from navplot import waters
from navplot._core.arrays import Floats
from navplot.chart._official import colours, symbols
from navplot.chart._official.shown import Shown
from navplot.chart._official.spacing import Spacing
from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.view import joined
from navplot.waters import Feature, Kind

# A symbol has this much room to itself, and a pile or an islet the second. One must lie so far inside the frame.
_ROOM = 7.5
_ROOM_OF_A_DOT = 1.8
_INSIDE_THE_FRAME = 5
# On a chart that is reduced more than this, symbols are drawn at this share of their size. Piles are then left
# out, and so are dangers that lie deep enough for the vessel.
_MUCH_REDUCED = 4
_SMALLER = 0.78
_EDGE_WIDTH = 0.35
_DOTS_WIDTH = 0.55
_SECTOR_RADIUS = 16
_FLARE_SIZE = 3.5
_MARKS = (Kind.BUOY, Kind.BEACON)
_DOTS = (Kind.STRUCTURE, Kind.LAND)


class Drawn(NamedTuple):
    """A `feature` that has got a symbol at a `place`, with the `lights` that stand on it."""

    feature: Feature
    place: Floats
    lights: list[Feature]


def has_a_figure(feature: Feature) -> bool:
    """Return whether a danger is shown by its depth, in a circle."""
    return feature.kind in waters.SUNKEN and feature.depth_m is not None and feature.look.form in ("", "sunk")


def _dangers(shown: Shown) -> list[Feature]:
    """Return the rocks, wrecks and obstructions to draw. Dangers in water that is otherwise safe come first."""
    needs = shown.needs
    sunken = shown.of_kind(*sorted(waters.SUNKEN))
    dangers = [one for one in sunken if needs.is_denied_by(one)]
    deep_enough = [one for one in sunken if not needs.is_denied_by(one) and shown.reduction_of(one) < _MUCH_REDUCED]
    safe_water = [area for area in shown.of_kind(*waters.DEPTH_AREAS) if not needs.is_denied_by(area)]
    _, isolated = shapely.STRtree(waters.shapes_of(dangers)).query(waters.shapes_of(safe_water), "intersects")
    is_isolated = np.isin(np.arange(len(dangers)), isolated)
    return [*itertools.compress(dangers, is_isolated), *itertools.compress(dangers, ~is_isolated), *deep_enough]


def _candidates(shown: Shown) -> Iterator[Drawn]:
    """Yield all that could get a symbol, the most needed first. A light on a mark is a part of that."""
    lights: dict[shapely.Geometry, list[Feature]] = defaultdict(list)
    for light in shown.of_kind(Kind.LIGHT):
        lights[light.shape].append(light)
    marks = shown.of_kind(*_MARKS)
    marked = {mark.shape for mark in marks}
    lone_lights = [own[0] for shape, own in lights.items() if shape not in marked]

    lesser = [
        feature
        for feature in shown.of_kind(Kind.LANDMARK, *_DOTS)
        if feature.label != waters.RADAR_BEACON
        if feature.kind is Kind.LAND or shown.reduction_of(feature) < _MUCH_REDUCED
    ]
    lit_first = sorted(marks, key=lambda mark: mark.shape not in lights)
    for feature in (*lone_lights, *lit_first, *_dangers(shown), *lesser):
        if shapely.get_dimensions(feature.shape) == 0:
            own_lights = lights.get(feature.shape, []) if feature.kind in (*_MARKS, Kind.LIGHT) else []
            yield Drawn(feature, shapely.get_coordinates(feature.shape)[0], own_lights)


class _Sheet:
    """Gathers symbols, to draw all of one colour at once."""

    def __init__(self, shown: Shown) -> None:
        self._canvas = shown.canvas
        self._fills: dict[tuple[str, str, float], list[Floats]] = defaultdict(list)
        self._lines: dict[str, list[Floats]] = defaultdict(list)
        self._dots: list[Floats] = []

    def add(self, symbol: symbols.Symbol, place: Floats, size: float, gid: str, z: float = colours.Z_SYMBOLS) -> None:
        def placed(shape: shapely.Geometry) -> list[Floats]:
            unit = size * self._canvas.point
            return [place + unit * shapely.get_coordinates(part) for part in shapely.get_parts(shape)]

        for shape, colour in symbol.fills:
            self._fills[gid, colour, z] += placed(shape)
        self._lines[gid] += [line for shape in symbol.lines for line in placed(shape)]
        self._dots += [line for shape in symbol.dots for line in placed(shape)]

    def draw(self) -> None:
        for (gid, colour, z), rings in self._fills.items():
            self._canvas.fill([(ring, False) for ring in rings], gid, colour, z)
        for gid, lines in self._lines.items():
            if lines:
                self._canvas.line(joined(lines), gid, palette.INK, _EDGE_WIDTH, colours.Z_SYMBOL_EDGES)
        if self._dots:
            line = joined(self._dots)
            self._canvas.line(
                line, "chart-danger-line", palette.INK, _DOTS_WIDTH, colours.Z_SYMBOL_EDGES, palette.DOTTED
            )


def _add_lights(sheet: _Sheet, drawn: Drawn, size: float, *, with_sectors: bool) -> None:
    """Add a flare in the colour of a mark's light, and an arc for each sector."""
    all_round = [light for light in drawn.lights if light.look.sector is None]
    for light in (all_round or drawn.lights)[:1]:
        colour = "".join(light.look.colours[:1]) if all_round else ""
        sheet.add(symbols.flare(colour), drawn.place, size, "chart-light", colours.Z_FLARES)
    for light in drawn.lights:
        if light.look.sector and with_sectors:
            arc = symbols.sector(*light.look.sector, "".join(light.look.colours[:1]), _SECTOR_RADIUS)
            sheet.add(arc, drawn.place, size, "chart-sector", colours.Z_FLARES)


def _keep_labels_off(labels: Labels, drawn: Drawn, symbol: symbols.Symbol, size: float) -> None:
    unit = size * labels.canvas.point
    shapes = [*symbol.lines, *symbol.dots, *(shape for shape, _ in symbol.fills)]
    low, high = drawn.place + unit * shapely.total_bounds(shapes).reshape(2, 2)
    labels.avoid_box(low, high)
    if drawn.lights:
        labels.avoid_symbols(drawn.place + unit * np.array([symbols.FLARE_MIDDLE]), size * _FLARE_SIZE)


def draw_points(shown: Shown, labels: Labels) -> list[Drawn]:
    """Draw as many symbols as have room, and return them."""
    point = shown.canvas.point
    inner = shown.canvas.view.outline.buffer(-_INSIDE_THE_FRAME * point)
    shapely.prepare(inner)
    spacing = Spacing(_ROOM * point)
    sheet = _Sheet(shown)
    all_drawn = []
    for drawn in _candidates(shown):
        feature = drawn.feature
        size = _SMALLER if shown.reduction_of(feature) > _MUCH_REDUCED and not has_a_figure(feature) else 1
        room = _ROOM_OF_A_DOT if feature.kind in _DOTS else size * _ROOM
        if not shapely.contains_xy(inner, *drawn.place) or not spacing.claim(drawn.place, room * point):
            continue
        symbol = symbols.symbol_for(
            feature.kind,
            feature.look._replace(character="", sector=None),
            is_dangerous=shown.needs.is_denied_by(feature),
            has_a_figure=has_a_figure(feature),
        )
        sheet.add(symbol, drawn.place, size, f"chart-{feature.kind.replace(' ', '-')}")
        reach = shapely.Point(drawn.place).buffer(_SECTOR_RADIUS * point)
        _add_lights(sheet, drawn, size, with_sectors=bool(drawn.lights) and size == 1 and inner.contains(reach))
        if feature.kind not in _DOTS:
            _keep_labels_off(labels, drawn, symbol, size)
            all_drawn.append(drawn)
    sheet.draw()
    return all_drawn
