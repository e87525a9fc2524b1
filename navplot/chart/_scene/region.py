"""What part of an area a projection can draw, as a shape in longitude east of its centre, and latitude."""

from typing import Any

import numpy as np
import shapely
import shapely.affinity

from navplot._core.angles import DEGREE, RADIAN, wrap_longitude
from navplot.errors import InputError
from navplot.projections import NETS, Area, Projection, frame_of

_WHOLE = shapely.box(-180, -90, 180, 90)


def _cap(centre_lat: float, radius: float) -> Any:
    """Everything within `radius` degrees of (centre_lat, 0)."""
    if radius > 90 + abs(centre_lat):  # It holds both poles, so it is the rest that is a simple shape.
        rest = _cap(-centre_lat, 180 - radius)
        return _WHOLE.difference(shapely.union_all([shapely.affinity.translate(rest, shift) for shift in (-180, 180)]))
    phi, arc, azimuth = abs(centre_lat) * DEGREE, radius * DEGREE, np.linspace(0, np.pi, 721)
    north, up = np.sin(arc) * np.cos(azimuth), np.cos(arc)
    east, out = np.sin(arc) * np.sin(azimuth), np.cos(phi) * up - np.sin(phi) * north
    lat, lon = np.arctan2(np.sin(phi) * up + np.cos(phi) * north, np.hypot(east, out)), np.arctan2(east, out)
    half = np.column_stack([lon, lat]) * RADIAN
    if abs(centre_lat) + radius > 90:
        half = np.vstack([[180, 90], half])
    return shapely.make_valid(
        shapely.Polygon(np.vstack([half, half[::-1] * [-1, 1]]) * [1, np.copysign(1, centre_lat)])
    )


def _probed(projection: Projection, box: Any) -> Any:
    """For a map of unknown make: the cells that stay in one piece, and of a sane size."""
    west, south, east, north = box.bounds
    lon, lat = np.linspace(west, east, 481), np.linspace(south, north, 241)
    x, y = frame_of(projection).placed(*np.meshgrid(lat, lon, indexing="ij"))
    place = np.where(np.isfinite(x + y), x + 1j * y, np.nan)
    # Each cell has nine points. Over a cut, one half of a row or column is far longer than the other.
    cells = np.lib.stride_tricks.sliding_window_view(place, (3, 3))[::2, ::2]
    steps = np.concatenate([abs(np.diff(cells, axis=3)), abs(np.diff(cells, axis=2)).swapaxes(2, 3)], axis=2)
    size = steps.max(axis=(2, 3))
    if not np.isfinite(size).any():
        return shapely.Polygon()
    usual = np.nanmedian(size)
    good = (size < 15 * usual) & ((steps.max(axis=3) < 4 * steps.min(axis=3) + usual).all(axis=2))
    if good.all():
        return box
    rows, edges = np.nonzero(np.diff(np.pad(good, ((0, 0), (1, 1))), axis=1))
    runs = shapely.box(lon[2 * edges[::2]], lat[2 * rows[::2]], lon[2 * edges[1::2]], lat[2 * rows[::2] + 2])
    return shapely.union_all(runs).intersection(box)


def region_of(projection: Projection, area: Area) -> Any:
    frame = frame_of(projection)
    south, north = max(area.south, frame.latitudes[0]), min(area.north, frame.latitudes[1])
    middle, half = float(wrap_longitude(area.centre_lon - frame.centre_lon)), area.width / 2
    if frame.repeats:
        region = shapely.box(middle - half, south, middle + half, north)
    else:
        boxes = [shapely.box(middle + turn - half, south, middle + turn + half, north) for turn in (-360, 0, 360)]
        region = shapely.union_all(boxes).intersection(_WHOLE).buffer(0)
    if frame.horizon is not None:
        # The whole world on one disc is by custom a hemisphere.
        world = area.width >= 360 and north - south > 150 and projection.keeps != "areas"
        radius = min(frame.horizon, 90 if world else 180) - 1e-3
        region = region.intersection(_cap(projection.parameters["centre_lat"], radius))
    elif type(projection) not in NETS.values():
        region = _probed(projection, region)
    if south >= north or region.area == 0:
        raise InputError(f"{projection.name} shows nothing of the area {area}; choose another area or projection")
    return region
