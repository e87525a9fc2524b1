"""A route as a finely divided line, and the area that holds such lines."""

from typing import NamedTuple

import numpy as np

from navplot._core.angles import DEGREE, RADIAN, short_way
from navplot._core.arrays import Floats
from navplot._core.diagnostics import spelled
from navplot._core.meridian import meridian_of
from navplot.earth import Earth
from navplot.errors import InputError
from navplot.notation import format_latitude
from navplot.projections import Area
from navplot.voyage import Route, divide, measure, positions_on

_MOST_SAMPLES = 300_000
# So many steps show where a route goes, well enough to frame it. No step is shorter than the second, so none is 0.
_ROUGH_STEPS = 50
_SHORTEST_STEP_NM = 1e-9
_LAST_MERCATOR_LATITUDE = 89.5
# Beyond this latitude a voyage is drawn round the pole, and a Mercator chart's margin ends at the one after.
POLAR_LATITUDE = 84
_MARGIN_ENDS = 82
# In radians on the Mercator chart: the least size of a voyage (a few cables), that of a single position (about 70 NM),
# and the most that the margins add.
_LEAST_VOYAGE = 1e-4
_SINGLE_POSITION = 2e-2
_WIDEST_MARGINS = 0.5
# A voyage goes far round a pole if it runs through so much longitude, all of it above this latitude.
_FAR_ROUND = 150
_FAR_ROUND_ABOVE = 40
# A map that is centred on a pole reaches at most this far into the other hemisphere.
_LOWEST_ROUND_A_POLE = -20
# Its margin is this share of the voyage's distance from the pole, and at least about a mile.
_POLAR_MARGIN = 0.15
_LEAST_POLAR_MARGIN = 0.02

# South, west, north and east. The longitudes are unwrapped, so that east is never less than west.
Extent = tuple[float, float, float, float]


class Trace(NamedTuple):
    """A route's line. Its longitudes run on unwrapped. `waypoints` are the indices of the route's own positions."""

    lat: Floats
    lon: Floats
    waypoints: Floats


def trace(route: Route, earth: Earth, step_nm: float | None = None) -> Trace:
    """Return a route's line in steps of `step_nm`, or by default of a fiftieth of the route."""
    undivided = Trace(route.lat, np.unwrap(route.lon, period=360), np.arange(len(route)))
    if len(route) == 1:
        return undivided
    legs = measure(route, earth)
    total_nm = legs.distance_nm.sum()
    step_nm = max(step_nm or total_nm / _ROUGH_STEPS, total_nm / _MOST_SAMPLES, _SHORTEST_STEP_NM)
    # Near a pole a short leg can turn through much longitude, so no step is more than a degree of that either.
    dlon = abs(short_way(route.lon[:-1], route.lon[1:]))
    pieces = np.maximum(legs.distance_nm / step_nm, dlon / max(1, dlon.sum() / _MOST_SAMPLES))
    if pieces.max() <= 1:
        return undivided
    leg, fraction = divide(pieces)
    lat, lon = positions_on(route, legs, leg, fraction, earth)
    lat = np.append(lat, route.lat[-1])
    lon = np.append(lon, route.lon[-1])
    return Trace(lat, np.unwrap(lon, period=360), np.append(np.flatnonzero(fraction == 0), leg.size))


def extent_of(traces: list[Trace]) -> Extent:
    """Return the extent of some lines. Each is moved by whole turns to lie beside those before it."""
    south = min(line.lat.min() for line in traces)
    north = max(line.lat.max() for line in traces)
    west = traces[0].lon.min()
    east = traces[0].lon.max()
    for line in traces[1:]:
        shift = 360 * np.rint((west + east - line.lon.min() - line.lon.max()) / 720)
        west = min(west, line.lon.min() + shift)
        east = max(east, line.lon.max() + shift)
    shift = 360 * np.rint(west / 360)
    return south, west - shift, north, east - shift


def refuse_pole(south: float, north: float) -> None:
    """Raise an `InputError` if these latitudes come too near a pole for a Mercator chart."""
    if max(-south, north) > _LAST_MERCATOR_LATITUDE:
        raise InputError(
            f"the voyage reaches {format_latitude(max(south, north, key=abs))}, and the pole lies "
            f"infinitely far off on a Mercator chart; take {spelled('projection')} stereographic, "
            f"or give an {spelled('area')} that stops short of it"
        )


def mercator_area(
    extent: Extent, earth: Earth, shapes: tuple[float, float] = (0.5, 1.15), margin: float = 0.13
) -> Area:
    """Return an extent with a `margin`, as a share of its size, widened until height over width is within `shapes`."""
    south, west, north, east = extent
    meridian = meridian_of(earth)
    bottom, top = meridian.isometric(np.array([south, north]))
    width = (east - west) * DEGREE
    height = top - bottom

    least_size = _LEAST_VOYAGE if width + height else _SINGLE_POSITION
    spare = min(2 * margin * max(width, height, least_size * np.cosh(bottom)), _WIDEST_MARGINS)
    width += spare
    height += spare
    flattest, tallest = shapes
    shaped_width = max(width, min(height / tallest, 2 * np.pi))
    shaped_height = max(height, width * flattest)

    # Only a voyage that goes right round the world may have a chart that does so more than once.
    most_degrees = 720 if east - west > 345 else 360
    degrees = min(shaped_width * RADIAN, most_degrees)
    low, high = meridian.latitude((bottom + top) / 2 + np.array([-0.5, 0.5]) * shaped_height)
    # In high latitudes the margin reaches no more than half way to the pole.
    low = max(low, min(-_MARGIN_ENDS, south - (90 + south) / 2))
    high = min(high, max(_MARGIN_ENDS, north + (90 - north) / 2))
    return Area(low, (west + east - degrees) / 2, high, (west + east + degrees) / 2)


def _all_round(south: float, north: float, centre_lon: float) -> Area:
    return Area(south, centre_lon - 180, north, centre_lon + 180)


def fitted_area(extent: Extent, earth: Earth) -> Area:
    """Return the area of an extent for a projection other than Mercator's. It is never more than one turn wide."""
    south, west, north, east = extent
    # The voyage's least and greatest latitude, counted towards the pole that it comes nearer to.
    side = 1 if north > -south else -1
    lowest, highest = sorted((side * south, side * north))
    is_polar = highest > POLAR_LATITUDE
    goes_far_round_the_pole = east - west > _FAR_ROUND and lowest > _FAR_ROUND_ABOVE
    if lowest > _LOWEST_ROUND_A_POLE and (is_polar or goes_far_round_the_pole):
        edge = lowest - max(_POLAR_MARGIN * (90 - lowest), _LEAST_POLAR_MARGIN)
        upright_lon = 90 * round((west + east) / 180)
        if side > 0:
            return _all_round(edge, 90, upright_lon)
        return _all_round(-90, -edge, upright_lon)
    if is_polar:
        return _all_round(-90, 90, (west + east) / 2)
    area = mercator_area(extent, earth)
    if area.width > 360:
        return _all_round(area.south, area.north, area.centre_lon)
    return area
