"""Tissot's ellipses: what equal small circles on the Earth become on the map."""

import numpy as np
import shapely

from navplot.chart._layers.graticule import LATITUDE, LONGITUDE, Grid, multiples
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.view import as_complex, as_points, joined, mesh_of
from navplot.projections import Projection, frame_of, miles_on_map

# In points, of the middling ellipse: small enough that neighbours on the graticule do not touch.
_USUAL_RADIUS = 11
_TRANSLUCENT_ROSE = palette.ROSE + "38"
# Nearer a pole, an ellipse would reach over it.
_HIGHEST_LAT = 89


def draw_tissot(canvas: Canvas, projection: Projection, grid: Grid) -> None:
    """Draw an ellipse at each crossing of the graticule where the whole of it is on the map."""
    view = canvas.view
    _, lon = multiples(view, LONGITUDE, grid.steps[LONGITUDE], grid.zero)
    _, lat = multiples(view, LATITUDE, grid.steps[LATITUDE], grid.zero)
    points = mesh_of(lon, lat[abs(lat) < _HIGHEST_LAT])
    points = points[view.holds(points)]
    if not len(points):
        return
    # What a mile east and a mile north become on the map, as complex numbers.
    with np.errstate(all="ignore"):
        east, north = miles_on_map(frame_of(projection).placed, projection.earth, points[:, 1], points[:, 0])
    radius_nm = _USUAL_RADIUS * canvas.point / np.nanmedian(np.maximum(abs(east), abs(north)))
    turn = np.linspace(0, 2 * np.pi, num=49)
    offsets = radius_nm * (np.outer(east, np.cos(turn)) + np.outer(north, np.sin(turn)))
    rims = [as_points(rim) for rim in as_complex(view.project(points))[:, None] + offsets]
    rims = [rim for rim in rims if shapely.contains_xy(view.outline, *rim.T).all()]
    if rims:
        canvas.fill([(rim, False) for rim in rims], "tissot", _TRANSLUCENT_ROSE, palette.Z_ROSE)
        canvas.line(joined(rims), "tissot", palette.ROSE, width=0.5, z=palette.Z_ROSE)
