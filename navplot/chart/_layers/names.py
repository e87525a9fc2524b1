"""The names of places, set as on a sea chart: upright for what is dry, and sloping for water."""

import re
from collections.abc import Collection

import numpy as np
import shapely

from navplot import geodata
from navplot._core.arrays import Floats
from navplot.chart._scene import fonts, palette
from navplot.chart._scene.labels import Label, Labels

CREDIT = "Names: NGA, GeoNames"
_WATERS = ("sea", "bay", "strait", "canal")
# One name to so many square points of map, and no two of the land nearer than this.
_AREA_EACH = 8500
_APART = 30
_MOST_TRIED = 600
# What is added to a place's rank. A navigator steers by capes, and cares less for a town that has no harbour.
_PREFERENCE = {"cape": 0.9, "rock": 0.7, "port": 0, "town": -0.7}
_USUAL_PREFERENCE = 0.8
# A town of this rank, about four million people, has larger letters.
_CITY_RANK = 6.6
# In points across: the least place and the least water that are named, and the least island whose name lies on it.
_LEAST_PLACE = 6
_LEAST_WATER = 45
_LARGE_ISLAND = 90
# Where an island's name is tried, in points above its middle.
_ISLAND_SHIFTS = (0, 10, -10)
# Where a water's name is tried, in points from its middle, for letters of this size.
_SHIFTS_SIZE = 7
_SHIFTS = np.array([(0, 0), (0, 14), (0, -14), (22, 0), (-22, 0), (20, 20), (-20, -20), (0, 30), (0, -30)])
# A feature of this rank is about so many miles across, and ten times as many for each rank more.
_KNOWN_RANK = 4.3
_KNOWN_SPAN_NM = 6
# The sizes of letters: of a city, of any other place, and across a large island.
_CITY_SIZE = 7.0
_PLACE_SIZE = 6.3
_ISLAND_SIZE = 7.5
# A water's name is in capitals above this size. On two lines, each stands this share of the size from the middle.
_CAPITALS_SIZE = 9
_HALF_LINE = 0.62


def _span(rank: float, nm_per_point: float) -> float:
    """Return the size, very roughly and in points, of a feature of that rank."""
    return 10 ** (rank - _KNOWN_RANK) / nm_per_point * _KNOWN_SPAN_NM


def _two_lines(text: str) -> tuple[str, str]:
    """Return a name broken after its "of", or else before its last word. One word leaves the first line empty."""
    after_of = re.fullmatch(r"(.*? (?:of|OF)) (.*)", text)
    if after_of:
        return after_of[1], after_of[2]
    first, _, second = text.rpartition(" ")
    return first, second


def _water_name(labels: Labels, place: Floats, name: str, span: float) -> None:
    """Draw the name of a water that is `span` points across, if it fits between the shores on one line or two."""
    # The letters grow by 1.6 points each time that the water doubles from 420 points, and the largest are capitals.
    size = float(np.clip(6.5 + 1.6 * np.log2(span / 420), 6.5, 11))
    text = name.upper() if size > _CAPITALS_SIZE else name
    first, second = _two_lines(text)
    half_line = np.array([0, _HALF_LINE * size * labels.canvas.point])
    options = []
    for middle in place + _SHIFTS * labels.canvas.point * size / _SHIFTS_SIZE:
        options.append([Label(middle, text, size)])
        if first:
            options.append([Label(middle + half_line, first, size), Label(middle - half_line, second, size)])
    labels.place(options, "water-name", afloat=True, colour=palette.WATER_NAME, family=fonts.SERIF, style="italic")


def _island_name(labels: Labels, place: Floats, name: str) -> bool:
    """Draw a large island's name across it, and return whether there was room."""
    middles = [np.add(place, [0, shift * labels.canvas.point]) for shift in _ISLAND_SHIFTS]
    options = [[Label(middle, name, _ISLAND_SIZE)] for middle in middles]
    return labels.place(options, "place-name", colour=palette.LAND_NAME, family=fonts.SERIF)


def _land_name(labels: Labels, point: Floats, place: geodata.Place, rank: float) -> bool:
    """Draw a place's name beside its point on the map, with any symbol, and return whether there was room."""
    if labels.is_taken(point, size=4):
        return False
    colour = palette.LAND_NAME
    is_town = place.kind in ("port", "town")
    size = _CITY_SIZE if is_town and rank > _CITY_RANK else _PLACE_SIZE
    family = fonts.SANS if is_town else fonts.SERIF
    if not labels.near(point, place.name, "place-name", size, gaps=(3,), leader=False, colour=colour, family=family):
        return False
    if is_town:
        labels.canvas.symbols(point[None], "place", colour, "o", size=2.2, face=colour)
    elif place.kind == "rock":
        labels.canvas.symbols(point[None], "place", colour, "+", size=3.5, face=colour)
    labels.avoid_symbols(point[None], size=2.5)
    return True


def draw_names(
    labels: Labels, nm_per_point: float, named: Collection[str], charted: shapely.Geometry | None = None
) -> None:
    """Draw the names of the most useful places, except those that the voyage has `named` and those in `charted` water.

    They are drawn last, so that they give way to the voyage's own labels.
    """
    canvas = labels.canvas
    view = canvas.view
    ranked = geodata.places_within(*view.box(), most=_MOST_TRIED)
    if not ranked:
        return
    ranked = sorted(ranked, key=lambda pair: -pair[1] - _PREFERENCE.get(pair[0].kind, _USUAL_PREFERENCE))
    points = view.points(np.array([(place.lon - view.centre_lon, place.lat) for place, _ in ranked]))
    if charted is not None:
        points[shapely.intersects_xy(charted, *points.T)] = np.nan
    most_names = int(view.outline.area / canvas.point**2 / _AREA_EACH)
    names_used = {geodata.folded(name.removeprefix("Off ")) for name in named}
    shown = np.empty((0, 2))
    for (place, rank), point in zip(ranked, points, strict=True):
        if np.isnan(point).any() or geodata.folded(place.name) in names_used:
            continue
        span = _span(rank, nm_per_point)
        if place.kind in _WATERS:
            if span > _LEAST_WATER and place.kind != "canal":
                _water_name(labels, point, place.name, span)
            continue
        if len(shown) >= most_names or (np.hypot(*(shown - point).T) <= _APART * canvas.point).any():
            continue
        if place.kind == "island" and span > _LARGE_ISLAND:
            is_drawn = _island_name(labels, point, place.name)
        else:
            is_drawn = (place.kind == "island" or span > _LEAST_PLACE) and _land_name(labels, point, place, rank)
        if is_drawn:
            shown = np.vstack([shown, point])
            names_used.add(geodata.folded(place.name))
