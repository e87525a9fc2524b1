"""The navigator's stars and the ecliptic, for the inside of a star cone."""

import datetime

import numpy as np

from navplot import sky
from navplot._core.angles import wrap_longitude
from navplot.chart._layers.tropics import OBLIQUITY
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.labels import Labels

EPOCH = datetime.datetime(2025, 1, 1)
_STAR_SIZE = 5


def draw_stars(canvas: Canvas) -> None:
    """Draw the stars with their names, and the ecliptic.

    The sidereal hour angle grows westward, so laid off as a longitude east it shows the sky as seen from within.
    """
    view = canvas.view
    labels = Labels(canvas)
    canvas.fill([(np.array(view.outline.exterior.coords), False)], "sky", palette.DEEP_WATER, palette.Z_WATER)
    hour_angle = np.arange(-180.0, 181)
    ecliptic = np.degrees(np.arctan(-np.tan(np.radians(OBLIQUITY)) * np.sin(np.radians(hour_angle))))
    line = view.track(view.centred(ecliptic, hour_angle))
    canvas.line(line, "ecliptic", palette.VOYAGES[0], width=0.6, z=palette.Z_LINES, dashes=palette.COMPARED)
    stars = [sky.almanac(name, EPOCH) for name in sky.STARS]
    stars = [star for star in stars if view.south <= star.dec <= view.north]
    places = view.project(np.array([(wrap_longitude(star.sha), star.dec) for star in stars]))
    canvas.symbols(places, "star", palette.INK, "*", _STAR_SIZE, palette.INK)
    labels.avoid_symbols(places, _STAR_SIZE)
    for star, place in zip(stars, places, strict=True):
        labels.near(place, star.name, "star-name", size=5.5, gaps=(2, 5, 9))
