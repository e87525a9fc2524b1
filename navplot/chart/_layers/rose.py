"""The compass rose, in the widest open water."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from navplot import compass
from navplot._core.arrays import Bools, Floats, Ints
from navplot._core.diagnostics import warn
from navplot.chart._layers.coastline import Coast
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.labels import Label, Labels
from navplot.chart._scene.view import joined, mesh_of
from navplot.notation import POINT, format_variation
from navplot.projections import Projection

# Open water is measured in blocks of so many of the labels' cells.
_BLOCK = 5
# In points: the room for the figures outside the rose, and the least distance between two places that are tried.
_RIM = 16
_TRIES_APART = 40
# Water that is open for so many blocks more than the rose needs is as good as any wider.
_AMPLE_BLOCKS = 6
# The rose takes this share of the map's lesser side as its radius, within these limits, or less if it must.
_RADIUS_SHARE = 1 / 7
_USUAL_RADII = (44, 110)
_SMALL_RADII = (36, 27)
# The graduated ring lies this many points inside the radius.
_RING = 6
# Above these radii the ring has room for a tick at every degree, and at every second; otherwise at every fifth.
_RADIUS_FOR_EVERY_DEGREE = 75
_RADIUS_FOR_EVERY_SECOND = 40
# The lengths of the ticks at each tenth degree, at each fifth, at any other, and at each of the 32 points.
_TEN_TICK = 6
_FIVE_TICK = 4.2
_DEGREE_TICK = 2.6
_POINT_TICK = 3
# In points beyond the radius: the figures, the edge of their letters, and the text of the variation.
_FIGURES_OUT = 5
_FIGURES_REACH = 9
_VARIATION_OUT = 15
_VARIATION_REACH = 19
# The arrow of the variation: how many points its tip and its barb lie inside the radius, and the barb's degrees.
_TIP_IN = 7
_BARB_IN = 15
_BARB_ANGLE = -5
# As shares of the radius: the ring of the 32 points, the star's longer and shorter rays, and its waist.
_POINTS_RING = 0.62
_CARDINAL_RAY = 0.58
_HALF_CARDINAL_RAY = 0.36
_WAIST = 0.12


def _room_round(free: Bools, most: int) -> Ints:
    """Return how many blocks deep each free block lies, up to `most`.

    The free blocks are worn away a layer at a time. Wearing the corners too at every third turn keeps the shape round.
    """
    room = np.zeros(free.shape, int)
    for turn in range(most):
        room += free
        padded = np.pad(free, 1)
        in_a_row = padded[:-2] & padded[1:-1] & padded[2:]
        neighbours = in_a_row if turn % 3 == 1 else padded[1:-1]
        free = in_a_row[:, 1:-1] & neighbours[:, :-2] & neighbours[:, 2:]
    return room


def _open_places(labels: Labels, radius: float) -> Iterator[Floats]:
    """Yield centres with `radius` points free of lines, labels and coast, those with the most room first."""
    taken = labels.taken | labels.coast
    across, up = (size // _BLOCK for size in taken.shape)
    free = ~taken[: across * _BLOCK, : up * _BLOCK].reshape(across, _BLOCK, up, _BLOCK).any(axis=(1, 3))
    centres = labels.corner + (np.indices(free.shape).transpose(1, 2, 0) + 0.5) * _BLOCK * labels.cell
    free &= shapely.contains_xy(labels.canvas.view.outline, centres[..., 0], centres[..., 1])
    needed = int(radius * labels.canvas.point / (_BLOCK * labels.cell)) + 2
    room = _room_round(free, needed + _AMPLE_BLOCKS)
    places = centres[room > needed]
    room = room[room > needed]
    while len(places):
        # Of equally open places, the one nearest their middle.
        best = places[room == room.max()]
        place = best[np.hypot(*(best - best.mean(axis=0)).T).argmin()]
        yield place
        elsewhere = np.hypot(*(places - place).T) > _TRIES_APART * labels.canvas.point
        places = places[elsewhere]
        room = room[elsewhere]


class _Rose(NamedTuple):
    """A rose on a canvas. Its `centre` is on the map, and its `radius` in points."""

    canvas: Canvas
    centre: Floats
    radius: float

    def at(self, bearing: Floats, out: Floats) -> Floats:
        """Return the places that lie so many points out from the centre on these bearings."""
        angle = np.radians(bearing)
        offsets = np.stack(np.broadcast_arrays(out * np.sin(angle), out * np.cos(angle)), axis=-1)
        return self.centre + offsets * self.canvas.point

    def _rays(self, bearings: Floats, start: float, end: Floats) -> list[Floats]:
        return list(np.stack([self.at(bearings, start), self.at(bearings, end)], axis=1))

    def _graduation(self) -> list[Floats]:
        """Return the ring of degrees, as fine as its size allows, and the ring of points."""
        if self.radius > _RADIUS_FOR_EVERY_DEGREE:
            step = 1
        elif self.radius > _RADIUS_FOR_EVERY_SECOND:
            step = 2
        else:
            step = 5
        degrees = np.arange(0, 360, step)
        lengths = np.select([degrees % 10 == 0, degrees % 5 == 0], [_TEN_TICK, _FIVE_TICK], _DEGREE_TICK)
        outer = self.radius - _RING
        inner = _POINTS_RING * self.radius
        circles = [self.at(np.linspace(0, 360, num=121), out) for out in (outer, inner)]
        return [
            *self._rays(degrees, outer, outer + lengths),
            *circles,
            *self._rays(np.arange(32) * POINT, inner, inner - _POINT_TICK),
        ]

    def draw(self) -> None:
        """Draw the rings, their figures, and a star of eight rays, each with one half dark."""
        lines = self._graduation()
        dark_halves = []
        for bearing in range(0, 360, 45):
            length = _HALF_CARDINAL_RAY if bearing % 90 else _CARDINAL_RAY
            tip = self.at(bearing, length * self.radius)
            left = self.at(bearing - 2 * POINT, _WAIST * self.radius)
            right = self.at(bearing + 2 * POINT, _WAIST * self.radius)
            lines.append(np.array([left, tip, right, self.centre]))
            dark_halves.append((np.array([self.centre, tip, right, self.centre]), False))
        self.canvas.line(joined(lines), "rose", palette.ROSE, width=0.35, z=palette.Z_ROSE)
        self.canvas.fill(dark_halves, "rose", palette.ROSE, palette.Z_ROSE)
        for bearing in range(0, 360, 30):
            place = self.at(bearing, self.radius + _FIGURES_OUT)
            self.canvas.text(place, f"{bearing:03}", "rose-label", size=5.5, colour=palette.ROSE, angle=-bearing)

    def draw_variation(self, variation: float, date: datetime.date) -> None:
        """Draw an arrow with one barb to magnetic north, and write the variation under the rose."""
        tip = self.at(variation, self.radius - _TIP_IN)
        barb = self.at(variation + _BARB_ANGLE, self.radius - _BARB_IN)
        self.canvas.line(np.array([self.centre, tip, barb]), "variation", palette.ROSE, width=0.8, z=palette.Z_ROSE)
        place = self.centre - [0, (self.radius + _VARIATION_OUT) * self.canvas.point]
        self.canvas.text(place, _variation_text(variation, date), "rose-label", size=6, colour=palette.ROSE)


def _variation_text(variation: float, date: datetime.date) -> str:
    return f"Var. {format_variation(variation)} ({date.year})"


def _rose_on_open_water(labels: Labels, coast: Coast | None) -> _Rose | None:
    """Return the largest rose that lies wholly on the water, or None if there is no room for any."""
    lesser_side = min(labels.taken.shape) * labels.cell / labels.canvas.point
    largest = float(np.clip(_RADIUS_SHARE * lesser_side, *_USUAL_RADII))
    for radius in (largest, (largest + _SMALL_RADII[0]) / 2, *_SMALL_RADII):
        for place in _open_places(labels, radius + _RIM):
            if not coast or coast.is_water(place):
                return _Rose(labels.canvas, place, radius)
    return None


def _state_variation(labels: Labels, date: datetime.date) -> None:
    """Write the variation at the middle of the map, in the first free place from its lower right corner."""
    view = labels.canvas.view
    variation = compass.variation((view.south + view.north) / 2, view.centre_lon + (view.west + view.east) / 2, date)
    left, bottom, right, top = view.bounds
    places = mesh_of(np.linspace(right, left, num=12)[1:-1], np.linspace(bottom, top, num=20)[1:-1])
    text = _variation_text(variation, date)
    labels.place(([Label(place, text, size=6.5)] for place in places), "rose-label", colour=palette.ROSE)


def draw_rose(labels: Labels, projection: Projection, coast: Coast | None, date: datetime.date | None) -> None:
    """Draw a rose with the variation on that date. With no open water for it, the variation is only stated."""
    rose = _rose_on_open_water(labels, coast)
    if rose is None:
        if date and not compass.outside_the_model(date):
            _state_variation(labels, date)
        return
    rose.draw()
    if date:
        cause = compass.outside_the_model(date)
        if cause:
            warn(f"the compass rose shows no variation: {cause}")
        else:
            lat, lon = projection.inverse(*rose.centre)
            rose.draw_variation(compass.variation(lat, lon, date), date)
    # Labels keep clear of its figures, and of the text beneath.
    reach = (rose.radius + _FIGURES_REACH) * labels.canvas.point
    reach_below = (rose.radius + _VARIATION_REACH) * labels.canvas.point
    labels.avoid_box(rose.centre - [reach, reach_below], rose.centre + reach)
