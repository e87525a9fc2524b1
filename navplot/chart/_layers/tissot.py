"""Tissot's ellipses: what equal small circles on the Earth become on the map."""

import numpy as np
import shapely

from navplot.chart._layers.graticule import LATITUDE, LONGITUDE, Grid, multiples
from navplot.chart._scene import palette
from navplot.chart._scene.canvas import Canvas
from navplot.chart._scene.view import joined
from navplot.projections import Projection, frame_of, miles_on_map

_USUAL_RADIUS = 11


def draw_tissot(canvas: Canvas, projection: Projection, grid: Grid) -> None:
    view = canvas.view
    lon, lat = (multiples(view, axis, grid.steps[axis], grid.zero)[1] for axis in (LONGITUDE, LATITUDE))
    points = np.dstack(np.meshgrid(lon, lat[abs(lat) < 89])).reshape(-1, 2)
    points = points[view.holds(points)]
    if not len(points):
        return
    with np.errstate(all="ignore"):
        east, north = miles_on_map(frame_of(projection).placed, projection.earth, points[:, 1], points[:, 0])
    radius_nm = _USUAL_RADIUS * canvas.point / np.nanmedian(np.maximum(abs(east), abs(north)))
    turn = np.linspace(0, 2 * np.pi, 49)
    rims = (view.project(points) @ [1, 1j])[:, None] + radius_nm * (
        np.outer(east, np.cos(turn)) + np.outer(north, np.sin(turn))
    )
    rings = [ring for ring in np.dstack([rims.real, rims.imag]) if shapely.contains_xy(view.outline, *ring.T).all()]
    if rings:
        canvas.fill([(ring, False) for ring in rings], "tissot", palette.ROSE + "38", palette.Z_ROSE)
        canvas.line(joined(rings), "tissot", palette.ROSE, 0.5, palette.Z_ROSE)
