"""The compass rose, in the widest open water."""

import datetime
from collections.abc import Iterator

import numpy as np
import shapely

from navplot import compass
from navplot._core.arrays import Floats
from navplot._core.diagnostics import warn
from navplot.chart._layers.coastline import Coast
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.labels import Label, Labels
from navplot.chart._scene.view import joined
from navplot.notation import format_variation
from navplot.projections import Projection

_BLOCK = 5
_RIM = 16


def _open_places(labels: Labels, taken: Floats, radius: float) -> Iterator[Floats]:
    """Centres with `radius` points of room, those with the most room first."""
    across, up = (size // _BLOCK for size in taken.shape)
    free = ~taken[: across * _BLOCK, : up * _BLOCK].reshape(across, _BLOCK, up, _BLOCK).any(axis=(1, 3))
    centres = labels.corner + (np.indices(free.shape).transpose(1, 2, 0) + 0.5) * _BLOCK * labels.cell
    free &= shapely.contains_xy(labels.canvas.view.outline, centres[..., 0], centres[..., 1])
    # Wearing the free blocks away, from the sides and the corners in turn, measures the room round each.
    needed = int(radius * labels.canvas.point / (_BLOCK * labels.cell)) + 2
    room = np.zeros(free.shape, int)
    for turn in range(needed + 6):
        room += free
        wide = np.pad(free, 1)
        level = wide[:-2] & wide[1:-1] & wide[2:]
        upright = level if turn % 3 == 1 else wide[1:-1]
        free = level[:, 1:-1] & upright[:, :-2] & upright[:, 2:]
    places, room = centres[room > needed], room[room > needed]
    while len(places):
        best = places[room == room.max()]
        # Of equally open places, the one nearest their middle.
        place = best[np.hypot(*(best - best.mean(axis=0)).T).argmin()]
        yield place
        far = np.hypot(*(places - place).T) > 40 * labels.canvas.point
        places, room = places[far], room[far]


def _find_place(labels: Labels, coast: Coast | None) -> tuple[Floats, float] | None:
    """Wholly on the water, or nowhere."""
    largest = float(np.clip(min(labels.taken.shape) * labels.cell / labels.canvas.point / 7, 44, 110))
    for radius in (largest, (largest + 36) / 2, 36, 27):
        for place in _open_places(labels, labels.taken | labels.coast, radius + _RIM):
            if not coast or coast.is_water(place):
                return place, radius
    return None


def _draw(canvas: Canvas, centre: Floats, radius: float, variation: float | None, year: int) -> None:
    def at(bearing: Floats, out: Floats) -> Floats:
        angle = np.radians(bearing)
        return centre + np.stack(np.broadcast_arrays(out * np.sin(angle), out * np.cos(angle)), axis=-1) * canvas.point

    bearings = np.arange(0, 360, 1 if radius > 75 else 2 if radius > 40 else 5)
    lengths = np.where(bearings % 10 == 0, 6, np.where(bearings % 5 == 0, 4.2, 2.6))
    lines = list(np.stack([at(bearings, radius - 6), at(bearings, radius - 6 + lengths)], axis=1))
    lines += [at(np.linspace(0, 360, 121), out) for out in (radius - 6, 0.62 * radius)]
    points = np.arange(32) * 11.25
    lines += list(np.stack([at(points, 0.62 * radius), at(points, 0.62 * radius - 3)], axis=1))
    halves = []
    for bearing in range(0, 360, 45):
        tip = (0.36 if bearing % 90 else 0.58) * radius
        waist = [at(bearing + side, 0.12 * radius) for side in (-22.5, 22.5)]
        lines.append(np.array([waist[0], at(bearing, tip), waist[1], centre]))
        halves.append((np.array([centre, at(bearing, tip), waist[1], centre]), False))
    canvas.line(joined(lines), "rose", palette.ROSE, 0.35, palette.Z_ROSE)
    canvas.fill(halves, "rose", palette.ROSE, palette.Z_ROSE)
    for bearing in range(0, 360, 30):
        canvas.text(at(bearing, radius + 5), f"{bearing:03}", "rose-label", 5.5, colour=palette.ROSE, angle=-bearing)
    if variation is not None:
        arrow = at(np.array([0, 0, -5]) + variation, np.array([0, radius - 7, radius - 15]))
        canvas.line(arrow, "variation", palette.ROSE, 0.8, palette.Z_ROSE)
        text = f"Var. {format_variation(variation)} ({year})"
        canvas.text(centre - [0, (radius + 15) * canvas.point], text, "rose-label", 6, colour=palette.ROSE)


def draw_rose(labels: Labels, projection: Projection, coast: Coast | None, date: datetime.date | None) -> None:
    found = _find_place(labels, coast)
    if found is None:  # With no open water for it, the variation is still worth stating.
        view = labels.canvas.view
        if date and not compass.outside_the_model(date):
            middle = compass.variation(
                (view.south + view.north) / 2, view.centre_lon + (view.west + view.east) / 2, date
            )
            left, bottom, right, top = view.bounds
            places = (
                np.array([x, y]) for y in np.linspace(bottom, top, 20)[1:-1] for x in np.linspace(right, left, 12)[1:-1]
            )
            text = f"Var. {format_variation(middle)} ({date.year})"
            labels.place(([Label(place, text, 6.5)] for place in places), "rose-label", colour=palette.ROSE)
        return
    (centre, radius), variation = found, None
    lat, lon = projection.inverse(*centre)
    if date and (cause := compass.outside_the_model(date)):
        warn(f"the compass rose shows no variation: {cause}")
    elif date:
        variation = compass.variation(lat, lon, date)
    _draw(labels.canvas, centre, radius, variation, date.year if date else 0)
    reach = (radius + 9) * labels.canvas.point
    labels.avoid_box(centre - [reach, reach + 10 * labels.canvas.point], centre + reach)
