"""What part of an area a projection can draw, as a shape in longitude east of its centre, and latitude."""

import numpy as np
import shapely
import shapely.affinity

from navplot._core.angles import DEGREE, RADIAN, wrap_longitude
from navplot.errors import InputError
from navplot.projections import NETS, Area, Projection, frame_of

_WHOLE = shapely.box(-180, -90, 180, 90)
# An area all round the Earth, and higher than this, is the world.
_WORLD_HEIGHT = 150
# In degrees. A map stops this short of its horizon, where the projection may have no value.
_SHORT_OF_THE_HORIZON = 1e-3
# A projection from PROJ is probed in so many cells across and up.
_CELLS_ACROSS = 240
_CELLS_UP = 120
# A cell is left out if it is this many times the usual size, or if one half of it is so many times the other.
_MOST_ENLARGEMENT = 15
_MOST_UNEVENNESS = 4


def _cap(centre_lat: float, radius: float) -> shapely.Geometry:
    """Return everything within `radius` degrees of the point (0, centre_lat)."""
    if radius > 90 + abs(centre_lat):  # It holds both poles, so it is the rest that is a simple shape.
        rest = _cap(-centre_lat, 180 - radius)
        return _WHOLE.difference(shapely.union_all([shapely.affinity.translate(rest, shift) for shift in (-180, 180)]))

    # The eastern half of the rim of a northern cap, as unit vectors seen from its centre.
    phi = abs(centre_lat) * DEGREE
    arc = radius * DEGREE
    azimuth = np.linspace(0, np.pi, num=721)
    north = np.sin(arc) * np.cos(azimuth)
    east = np.sin(arc) * np.sin(azimuth)
    up = np.cos(arc)
    # The same vectors, along the Earth's axis and out from it.
    poleward = np.sin(phi) * up + np.cos(phi) * north
    outward = np.cos(phi) * up - np.sin(phi) * north
    half = np.column_stack([np.arctan2(east, outward), np.arctan2(poleward, np.hypot(east, outward))]) * RADIAN
    if abs(centre_lat) + radius > 90:  # It holds the pole.
        half = np.vstack([[180, 90], half])
    rim = np.vstack([half, half[::-1] * [-1, 1]])
    return shapely.make_valid(shapely.Polygon(rim * [1, np.copysign(1, centre_lat)]))


def _probed(projection: Projection, box: shapely.Geometry) -> shapely.Geometry:
    """Return what a projection of unknown make can show of a box: the cells that stay whole, and of a sane size."""
    west, south, east, north = box.bounds
    lon = np.linspace(west, east, 2 * _CELLS_ACROSS + 1)
    lat = np.linspace(south, north, 2 * _CELLS_UP + 1)
    x, y = frame_of(projection).placed(*np.meshgrid(lat, lon, indexing="ij"))
    place = np.where(np.isfinite(x + y), x + 1j * y, np.nan)
    # Each cell has nine points. Over a cut, one half of a row or column is far longer than the other.
    cells = np.lib.stride_tricks.sliding_window_view(place, (3, 3))[::2, ::2]
    steps = np.concatenate([abs(np.diff(cells, axis=3)), abs(np.diff(cells, axis=2)).swapaxes(2, 3)], axis=2)
    size = steps.max(axis=(2, 3))
    if not np.isfinite(size).any():
        return shapely.Polygon()
    usual = np.nanmedian(size)
    is_even = (steps.max(axis=3) < _MOST_UNEVENNESS * steps.min(axis=3) + usual).all(axis=2)
    good = (size < _MOST_ENLARGEMENT * usual) & is_even
    if good.all():
        return box
    # Each run of good cells in a row becomes one box.
    rows, edges = np.nonzero(np.diff(np.pad(good, ((0, 0), (1, 1))), axis=1))
    runs = shapely.box(lon[2 * edges[::2]], lat[2 * rows[::2]], lon[2 * edges[1::2]], lat[2 * rows[::2] + 2])
    return shapely.union_all(runs).intersection(box)


def region_of(projection: Projection, area: Area) -> shapely.Geometry:
    """Return the part of an area that a projection can show, or raise an `InputError` if there is none."""
    frame = frame_of(projection)
    south = max(area.south, frame.latitudes[0])
    north = min(area.north, frame.latitudes[1])
    middle = float(wrap_longitude(area.centre_lon - frame.centre_lon))
    half = area.width / 2
    if frame.repeats:
        region = shapely.box(middle - half, south, middle + half, north)
    else:
        boxes = [shapely.box(middle + turn - half, south, middle + turn + half, north) for turn in (-360, 0, 360)]
        region = shapely.union_all(boxes).intersection(_WHOLE).buffer(0)
    if frame.horizon is not None:
        # The whole world on one disc is by custom a hemisphere.
        world = area.width >= 360 and north - south > _WORLD_HEIGHT and projection.keeps != "areas"
        radius = min(frame.horizon, 90) if world else frame.horizon
        region = region.intersection(_cap(projection.parameters["centre_lat"], radius - _SHORT_OF_THE_HORIZON))
    elif type(projection) not in NETS.values():
        region = _probed(projection, region)
    if south >= north or region.area == 0:
        raise InputError(f"{projection.name} shows nothing of the area {area}; choose another area or projection")
    return region
