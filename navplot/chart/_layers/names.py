"""The names of places, set as on a sea chart: upright for what is dry, and sloping for water."""

from collections.abc import Collection
from typing import Any

import numpy as np

from navplot import geodata
from navplot._core.arrays import Floats
from navplot.chart._scene import fonts, palette
from navplot.chart._scene.labels import Label, Labels

CREDIT = "Names: NGA, GeoNames"
_WATERS = ("sea", "bay", "strait", "canal")
# One name to so many square points of map, and no two of the land nearer than this.
_AREA_EACH, _APART = 8500, 30
_TRIED = 600


def _water_name(labels: Labels, place: Floats, name: str, rank: float, nm_per_point: float) -> None:
    """Only where the water is about as wide as its name; a sea that is wider than the chart needs none."""
    size = float(np.clip(6.5 + 1.6 * np.log2(10 ** (rank - 4.3) / nm_per_point / 70), 6.5, 11))
    text = name.upper() if size > 9 else name
    first, _, second = (
        text.rpartition(" ")
        if " of " not in name
        else text.replace(" of ", " of|").replace(" OF ", " OF|").partition("|")
    )
    step = np.array([0, 0.62 * size * labels.canvas.point])
    shifts = (
        np.array([(0, 0), (0, 14), (0, -14), (22, 0), (-22, 0), (20, 20), (-20, -20), (0, 30), (0, -30)])
        * labels.canvas.point
        * size
        / 7
    )
    options = [[Label(place + shift, text, size)] for shift in shifts]
    if first:
        stacked = [
            [Label(place + shift + step, first, size), Label(place + shift - step, second, size)] for shift in shifts
        ]
        options = [option for pair in zip(options, stacked, strict=True) for option in pair]
    style: Any = {"colour": palette.WATER_NAME, "family": fonts.SERIF, "style": "italic"}
    labels.place(options, "water-name", afloat=True, **style)


def _land_name(labels: Labels, place: Floats, found: geodata.Place, rank: float, is_large: bool) -> bool:
    canvas, is_town = labels.canvas, found.kind in ("port", "town")
    size = 7.0 if rank > 6.6 and is_town else 6.3
    style: Any = {"colour": palette.LAND_NAME, "family": fonts.SANS if is_town else fonts.SERIF}
    if is_large:
        return labels.place(
            [[Label(np.add(place, [0, shift * canvas.point]), found.name, 7.5)] for shift in (0, 10, -10)],
            "place-name",
            **style,
        )
    if labels.is_taken(place, 4) or not labels.near(place, found.name, "place-name", size, (3,), leader=False, **style):
        return False
    if is_town or found.kind == "rock":
        canvas.symbols(
            place[None], "place", palette.LAND_NAME, "o" if is_town else "+", 2.2 if is_town else 3.5, palette.LAND_NAME
        )
    labels.avoid_symbols(place[None], 2.5)
    return True


def draw_names(labels: Labels, nm_per_point: float, named: Collection[str]) -> None:
    """They come last, so they give way to the voyage's own labels, and leave out the places that it has `named`."""
    canvas, view = labels.canvas, labels.canvas.view
    found = geodata.places_within(*view.box(), most=_TRIED)
    if not found:
        return
    places = view.points(np.array([(place.lon - view.centre_lon, place.lat) for place, _ in found]))
    room, shown = view.outline.area / canvas.point**2 / _AREA_EACH, [np.full(2, np.inf)]
    taken = {geodata.folded(name.removeprefix("Off ")) for name in named}
    # A navigator steers by capes, and cares less for a town that has no harbour.
    order = np.argsort(
        [-rank - {"cape": 0.9, "rock": 0.7, "port": 0, "town": -0.7}.get(place.kind, 0.8) for place, rank in found],
        kind="stable",
    )
    for (place, rank), at in ((found[index], places[index]) for index in order):
        # The size of what has that rank, very roughly, in points.
        span = 10 ** (rank - 4.3) / nm_per_point * 6
        if np.isnan(at).any() or geodata.folded(place.name) in taken:
            continue
        if place.kind in _WATERS:
            if span > 45 and place.kind != "canal":
                _water_name(labels, at, place.name, rank, nm_per_point)
            continue
        has_room = len(shown) <= room and np.hypot(*(np.array(shown) - at).T).min() > _APART * canvas.point
        is_island = place.kind == "island"
        if has_room and (span > 6 or is_island) and _land_name(labels, at, place, rank, is_island and span > 90):
            shown.append(at)
            taken.add(geodata.folded(place.name))
