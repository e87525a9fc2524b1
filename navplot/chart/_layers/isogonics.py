"""Lines of equal variation: the magnetic chart."""

import datetime

import numpy as np
from contourpy import contour_generator

from navplot import compass
from navplot._core.arrays import Floats
from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.margins import Key
from navplot.chart._scene.view import joined, step_lengths

# The colours of easterly variation, of westerly, and of none.
_EAST, _WEST, _NONE = palette.VOYAGES[:3]
_SHORTEST_LABELLED_LINE = 40
# In degrees between lines.
_STEPS = (1 / 60, 1 / 12, 1 / 6, 0.25, 0.5, 1, 2, 5)
_MOST_LINES = 16
# Beyond this the lines crowd into the poles, and only some are drawn.
_CROWDED = 30
# The step suits the variation between these percentiles of the chart.
_MOST_OF_THE_CHART = (5, 95)
# The variation is worked at so many points up and across, which is every degree or two on a chart of the world.
_SAMPLES_UP = 161
_SAMPLES_ACROSS = 241
# At a pole there is no north to vary from.
_HIGHEST_LAT = 89.9


def isogonic_keys(date: datetime.date) -> list[Key]:
    """Return the legend's entries for the lines of that date."""
    return [
        Key(f"Variation east, {date.year} ({compass.variation_model(date)})", _EAST, "solid"),
        Key("Variation west", _WEST, "solid"),
        Key("No variation", _NONE, "solid"),
    ]


def _is_drawn_on_a_wide_chart(level: float) -> bool:
    """Return whether a multiple of 5° gets a line. Towards a magnetic pole only each 10° does, and then each 30°."""
    if abs(level) <= _CROWDED:
        return True
    if abs(level) <= 2 * _CROWDED:
        return level % 10 == 0
    return level % 30 == 0


def _levels(variation: Floats) -> list[float]:
    """Return the variations that get a line. The step suits most of the chart, whatever a magnetic pole does."""
    low, high = np.percentile(variation, _MOST_OF_THE_CHART)
    step = next((step for step in _STEPS if (high - low) / step <= _MOST_LINES), _STEPS[-1])
    levels = np.arange(np.ceil(variation.min() / step), np.floor(variation.max() / step) + 1) * step
    return [level for level in levels if step < _STEPS[-1] or _is_drawn_on_a_wide_chart(level)]


def _name_and_colour(level: float) -> tuple[str, str]:
    """Return the label of a line of that variation, like 2°30′W, and its colour."""
    degrees, minutes = divmod(round(abs(level) * 60), 60)
    size = f"{degrees}°"
    if minutes:
        size += f"{minutes:02}′"
    if level > 0:
        return f"{size}E", _EAST
    if level < 0:
        return f"{size}W", _WEST
    return size, _NONE


def draw_isogonics(labels: Labels, date: datetime.date) -> None:
    """Draw and label the lines of equal variation on that date. The line of none is heavier."""
    canvas = labels.canvas
    view = canvas.view
    south, west, north, east = view.box()
    lat = np.linspace(max(south, -_HIGHEST_LAT), min(north, _HIGHEST_LAT), _SAMPLES_UP)
    lon = np.linspace(west, east, _SAMPLES_ACROSS)
    variation, _ = compass.field_at(lat[:, None], lon, date)
    for level in _levels(variation):
        # The angle jumps from 180°E to 180°W, so its sine is traced, where the cosine is positive.
        turn = np.radians(variation - level)
        contours = contour_generator(lon - view.centre_lon, lat, np.ma.masked_where(np.cos(turn) < 0, np.sin(turn)))
        parts = [view.project(part) for part in view.clipped(list(contours.lines(0)))]
        name, colour = _name_and_colour(level)
        width = 0.6 if level else 1.4
        canvas.line(joined(parts), "isogonic", colour, width, palette.Z_ISOGONICS)
        for part in parts:
            if step_lengths(part).sum() > _SHORTEST_LABELLED_LINE * canvas.point:
                labels.along(part, name, "", "isogonic-label", colour=palette.dark(colour))
