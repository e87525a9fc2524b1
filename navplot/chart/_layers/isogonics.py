"""Lines of equal variation: the magnetic chart."""

import datetime
from typing import Any

import numpy as np
from contourpy import contour_generator

from navplot import compass
from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.margins import Key
from navplot.chart._scene.view import joined

_EAST, _WEST, _NONE = palette.VOYAGES[:3]
_STEPS = (1 / 60, 1 / 12, 1 / 6, 0.25, 0.5, 1, 2, 5)
_MOST_LINES = 16
# Beyond this the lines crowd into the poles, and only some are drawn.
_CROWDED = 30


def isogonic_keys(date: datetime.date) -> list[Key]:
    return [
        Key(f"Variation east, {date.year} ({compass.variation_model(date)})", _EAST, "solid"),
        Key("Variation west", _WEST, "solid"),
        Key("No variation", _NONE, "solid"),
    ]


def _levels(variation: Any) -> list[float]:
    low, high = np.percentile(variation, [5, 95])
    step = next((step for step in _STEPS if (high - low) / step <= _MOST_LINES), _STEPS[-1])
    levels = np.arange(np.ceil(variation.min() / step), np.floor(variation.max() / step) + 1) * step
    return [
        level for level in levels if step < 5 or abs(level) <= _CROWDED or level % (10 if abs(level) <= 60 else 30) == 0
    ]


def _name(level: float) -> str:
    degrees, minutes = divmod(round(abs(level) * 60), 60)
    return f"{degrees}°" + f"{minutes:02}′" * bool(minutes) + ("E" if level > 0 else "W" if level else "")


def draw_isogonics(labels: Labels, date: datetime.date) -> None:
    canvas, view = labels.canvas, labels.canvas.view
    south, west, north, east = view.box()
    lat, lon = np.linspace(max(south, -89.9), min(north, 89.9), 161), np.linspace(west, east, 241)
    variation, _ = compass.field_at(lat[:, None], lon, date)
    for level in _levels(variation):
        # The angle jumps from 180°E to 180°W, so its sine is traced, where the cosine is positive.
        turn = np.radians(variation - level)
        traced: Any = contour_generator(lon - view.centre_lon, lat, np.ma.masked_where(np.cos(turn) < 0, np.sin(turn)))
        parts = [view.project(part) for part in view.clipped(traced.lines(0))]
        colour = _EAST if level > 0 else _WEST if level else _NONE
        canvas.line(joined(parts), "isogonic", colour, 0.6 if level else 1.4, palette.Z_GRATICULE + 0.1)
        for part in parts:
            if np.nansum(np.hypot(*np.diff(part, axis=0).T)) > 40 * canvas.point:
                labels.along(part, _name(level), "", "isogonic-label", colour=palette.dark(colour))
