"""The shapes of a chart's symbols, after the international chart INT 1. Each stands on its position, in points."""

from functools import cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, MultiLineString, Point, Polygon
from shapely.affinity import rotate, skew, translate

from navplot.chart._official import colours
from navplot.chart._scene import palette
from navplot.waters import Kind, Look


class Symbol(NamedTuple):
    """`fills` are areas with their colours. `lines` are drawn over them in ink, and `dots` as a danger line."""

    fills: tuple[tuple[shapely.Geometry, str], ...] = ()
    lines: tuple[shapely.Geometry, ...] = ()
    dots: tuple[shapely.Geometry, ...] = ()


def _disc(radius: float, y: float = 0) -> Polygon:
    return Point(0, y).buffer(radius, quad_segs=5)


def _cone(y: float, *, up: bool) -> Polygon:
    """Return a topmark's cone whose lowest point is at that height."""
    base, tip = (y, y + 2.4) if up else (y + 2.4, y)
    return Polygon([(-1.5, base), (1.5, base), (0, tip)])


_BUOYS = {
    "conical": Polygon([(-2.6, 0), (2.6, 0), (1.7, 2.9), (0, 5.4), (-1.7, 2.9)]),
    "can": shapely.box(-2.3, 0, 2.3, 4.2),
    "spherical": _disc(2.7, 1.6).intersection(shapely.box(-3, 0, 3, 5)),
    "pillar": Polygon([(-2.8, 0), (2.8, 0), (1.2, 1.6), (0.7, 6.4), (-0.7, 6.4), (-1.2, 1.6)]),
    "spar": shapely.box(-0.7, 0, 0.7, 6.6),
    "barrel": LineString([(-1.5, 1.5), (1.5, 1.5)]).buffer(1.5, quad_segs=4),
}
_BEACON = shapely.box(-0.6, 0, 0.6, 4.6)
# A buoy leans with the stream, which tells it from a beacon.
_LEAN_DEGREES = 15
_TOPMARKS = {
    "cone up": [Polygon([(-2.1, 0), (2.1, 0), (0, 3.6)])],
    "cone down": [Polygon([(-2.1, 3.6), (2.1, 3.6), (0, 0)])],
    "square": [shapely.box(-1.6, 0, 1.6, 3.2)],
    "diamond": [Polygon([(0, 0), (2, 2), (0, 4), (-2, 2)])],
    "sphere": [_disc(1.4, 1.4)],
    "spheres": [_disc(1.1, 1.1), _disc(1.1, 3.7)],
    "cross": [MultiLineString([[(-1.4, 0), (1.4, 2.8)], [(-1.4, 2.8), (1.4, 0)]]).buffer(0.3, cap_style="flat")],
    "cones up": [_cone(0, up=True), _cone(2.6, up=True)],
    "cones down": [_cone(0, up=False), _cone(2.6, up=False)],
    "cones base to base": [_cone(0, up=False), _cone(2.7, up=True)],
    "cones point to point": [_cone(0, up=True), _cone(2.4, up=False)],
}
# A light's flare is a drop that points at it, from the lower right.
FLARE_MIDDLE = (5.4, -5.4)
_FLARE = shapely.union_all([Point(0.8, -0.8), translate(_disc(1.7), *FLARE_MIDDLE)]).convex_hull
_STAR = Polygon(
    [
        (radius * np.sin(angle), radius * np.cos(angle))
        for angle, radius in zip(np.radians(np.arange(0, 360, 36)), [2.6, 1.1] * 5, strict=True)
    ]
)
_CROSS = MultiLineString([[(-2, 0), (2, 0)], [(0, -2), (0, 2)]])
_ASTERISK = MultiLineString([[(-2.2, 0), (2.2, 0)], [(-1.1, -1.9), (1.1, 1.9)], [(-1.1, 1.9), (1.1, -1.9)]])
_AWASH_DOTS = shapely.MultiPoint([(x, y) for x in (-1.2, 1.2) for y in (-1.2, 1.2)]).buffer(0.35, quad_segs=2)
_SUNKEN_WRECK = MultiLineString(
    [[(-3, 0), (3, 0)], [(0, -1.8), (0, 1.8)], [(-1.7, -1), (-1.7, 1)], [(1.7, -1), (1.7, 1)]]
)
_STRANDED_WRECK = Polygon([(-3.2, 0), (3, 0), (3.2, 0.6), (-0.2, 1.9), (0.5, 4), (0, 4.1), (-0.8, 2.1), (-3.9, 3.2)])
# The circle of a danger line. It has room for a depth.
_DANGER_RADIUS = 4.4


def _in_bands(body: shapely.Geometry, names: tuple[str, ...]) -> list[tuple[shapely.Geometry, str]]:
    """Return a mark's body in level bands of its colours, from the top down."""
    left, bottom, right, top = body.bounds
    edges = np.linspace(top, bottom, max(len(names), 1) + 1)
    return [
        (
            body.intersection(shapely.box(left, edges[number + 1], right, edges[number])),
            colours.MARKS.get(name, "#ffffff"),
        )
        for number, name in enumerate(names or ("white",))
    ]


def _mark(look: Look, *, is_afloat: bool) -> Symbol:
    """Return a buoy or a beacon in its colours, with its topmark. A topmark of two parts is black."""
    body = _BUOYS.get(look.form, _BUOYS["pillar"]) if is_afloat else _BEACON
    fills = _in_bands(body, look.colours or (() if is_afloat else ("black",)))
    parts = [translate(part, 0, body.bounds[3]) for part in _TOPMARKS.get(look.topmark, [])]
    fills += [(part, palette.INK if len(parts) > 1 else fills[0][1]) for part in parts]
    lines = [body, *parts]
    if is_afloat:
        fills = [(skew(part, _LEAN_DEGREES, origin=(0, 0)), colour) for part, colour in fills]
        lines = [skew(part, _LEAN_DEGREES, origin=(0, 0)) for part in lines]
    half_base = 3.6 if is_afloat else 2.0
    return Symbol(tuple(fills), (*lines, LineString([(-half_base, 0), (half_base, 0)])))


def _danger(kind: Kind, level: str, *, is_dangerous: bool, has_a_figure: bool) -> Symbol:
    """Return a rock, a wreck or an obstruction. One that `has_a_figure` is only the circle round its depth."""
    circle = _disc(_DANGER_RADIUS)
    tint = ((circle, colours.VERY_SHOAL),) if is_dangerous else ()
    if has_a_figure:
        return Symbol(tint, dots=(circle,))
    if kind is Kind.WRECK and level in ("dry", "drying"):
        return Symbol(((_STRANDED_WRECK, palette.INK),), (LineString([(-4.5, 0), (4.5, 0)]),))
    if kind is Kind.WRECK:
        return Symbol(tint, (_SUNKEN_WRECK,), (circle,))
    if kind is Kind.ROCK and level == "awash":
        return Symbol(((_AWASH_DOTS, palette.INK),), (_CROSS,))
    if kind is Kind.ROCK:
        return Symbol(lines=(_CROSS if level == "sunk" else _ASTERISK,))
    small = _disc(2.2)
    return Symbol(((small, colours.VERY_SHOAL if level == "sunk" else colours.DRYING),), dots=(small,))


@cache
def symbol_for(kind: Kind, look: Look, *, is_dangerous: bool = False, has_a_figure: bool = False) -> Symbol:
    """Return the symbol of a feature that is a point."""
    if kind in (Kind.BUOY, Kind.BEACON):
        return _mark(look, is_afloat=kind is Kind.BUOY)
    if kind is Kind.LIGHT:
        return Symbol(((_STAR, palette.INK),))
    if kind is Kind.LANDMARK:
        return Symbol(((_disc(0.45), palette.INK),), (_disc(1.7),))
    if kind is Kind.LAND:
        return Symbol(((_disc(0.9), palette.LAND),), (_disc(0.9),))
    if kind is Kind.STRUCTURE:
        return Symbol(((_disc(0.65), palette.INK),))
    return _danger(kind, look.form, is_dangerous=is_dangerous, has_a_figure=has_a_figure)


@cache
def flare(colour: str) -> Symbol:
    """Return the flare of a light of that colour."""
    return Symbol(((_FLARE, colours.LIGHTS.get(colour, colours.RULE)),))


def sector(first: float, last: float, colour: str, radius: float) -> Symbol:
    """Return the arc over which a light shows. Its bearings are towards the light, so the arc lies opposite them."""
    angles = np.radians(180 + first + np.linspace(0, (last - first) % 360 or 360, 24))
    arc = LineString(radius * np.column_stack([np.sin(angles), np.cos(angles)]))
    ray = LineString([(0, 2), (0, radius + 2)])
    limits = tuple(rotate(ray, -(180 + bearing), origin=(0, 0)) for bearing in (first, last))
    return Symbol(((arc.buffer(0.8, cap_style="flat"), colours.LIGHTS.get(colour, colours.RULE)),), dots=limits)
